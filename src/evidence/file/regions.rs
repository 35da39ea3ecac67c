//! Invariants as they are written.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::names::{ByReal, Names, Number, coefficients};
use crate::evidence::{Invariant, Rejection};
use crate::model::{Comparison, Constraint, Cube, Linear, Network, Region, Relation};
use crate::number::Rational;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InvariantRecord {
    form: Form,
    regions: Vec<RegionRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    Inside,
    Outside,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RegionRecord {
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    modes: BTreeMap<String, Vec<String>>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    integers: BTreeMap<String, Vec<i64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    constraints: Vec<ConstraintRecord>,
}

/// `[{"x": "1", "y": "-2"}, "<=", "5"]`.
#[derive(Serialize, Deserialize)]
pub struct ConstraintRecord(ByReal, #[serde(with = "Sign")] Comparison, Number);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Comparison")]
enum Sign {
    #[serde(rename = "<")]
    Lt,
    #[serde(rename = "<=")]
    Le,
    #[serde(rename = "==")]
    Eq,
    #[serde(rename = ">=")]
    Ge,
    #[serde(rename = ">")]
    Gt,
}

impl InvariantRecord {
    pub fn of(network: &Network, form: Form, regions: &[Region]) -> InvariantRecord {
        InvariantRecord { form, regions: regions.iter().map(|region| RegionRecord::of(network, region)).collect() }
    }

    pub fn resolve(&self, names: &Names<'_>) -> Result<Invariant, Rejection> {
        let region = |(at, region): (usize, &RegionRecord)| {
            region.resolve(names).map_err(|it| it.at(format!("region {}", at + 1)))
        };
        let regions = self.regions.iter().enumerate().map(region).try_collect()?;
        Ok(match self.form {
            Form::Inside => Invariant::Inside(regions),
            Form::Outside => Invariant::Outside(regions),
        })
    }
}

impl RegionRecord {
    pub fn of(network: &Network, Region { cube, constraints }: &Region) -> RegionRecord {
        let modes = cube.modes.iter().map(|(id, modes)| {
            let automaton = network.automaton(*id);
            (automaton.name.clone(), modes.iter().map(|mode| automaton.mode(*mode).name.clone()).collect())
        });
        let integers =
            cube.values.iter().map(|(id, values)| (network.discretes[id.index()].name.clone(), values.clone()));
        let constraints = constraints.iter().map(|row| ConstraintRecord::of(network, row)).collect();
        RegionRecord { modes: modes.collect(), integers: integers.collect(), constraints }
    }

    pub fn resolve(&self, names: &Names<'_>) -> Result<Region, Rejection> {
        let mut cube = Cube::default();
        for (automaton, modes) in &self.modes {
            let id = names.automaton(automaton)?;
            let modes: Vec<_> = modes.iter().map(|mode| names.mode(id, mode)).try_collect()?;
            cube.modes.insert(id, modes.into_iter().sorted().dedup().collect());
        }
        for (variable, values) in &self.integers {
            cube.values.insert(names.discrete(variable)?, values.iter().copied().sorted().dedup().collect());
        }
        Ok(Region {
            cube,
            constraints: self.constraints.iter().map(|row| row.resolve(names).map(Arc::new)).try_collect()?,
        })
    }
}

impl ConstraintRecord {
    pub fn of(network: &Network, Constraint { expression, relation }: &Constraint) -> ConstraintRecord {
        let upper =
            *relation != Relation::Eq && expression.terms().first().is_some_and(|(_, factor)| factor.signum() < 0);
        let comparison = match (relation, upper) {
            (Relation::Eq, _) => Comparison::Eq,
            (Relation::Ge, false) => Comparison::Ge,
            (Relation::Gt, false) => Comparison::Gt,
            (Relation::Ge, true) => Comparison::Le,
            (Relation::Gt, true) => Comparison::Lt,
        };
        let expression = if upper { -expression.clone() } else { expression.clone() };
        ConstraintRecord(coefficients(network, &expression), comparison, Number(-expression.constant()))
    }

    pub fn resolve(&self, names: &Names<'_>) -> Result<Constraint, Rejection> {
        let ConstraintRecord(terms, comparison, Number(bound)) = self;
        Ok(Constraint::compare(names.sum(terms, Rational::ZERO)?, *comparison, Linear::of_constant(bound.clone())))
    }
}
