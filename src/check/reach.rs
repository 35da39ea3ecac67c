//! The reachable states, as sets to print.

use super::property::bounded;
use super::survey::{enclosure, survey};
use super::{AnalysisError, Options, ReachableSet, affine};
use crate::budget;
use crate::flow::rows;
use crate::model::{Constraint, Fault, Formula, Linear, Location, Model, Network, RealId, Relation, Symbol};
use crate::polyhedra::{Polyhedron, union};
use crate::search::{Forward, Plan, System};

/// The work spent on merging the sets of one location: about a tenth of a second.
const TIDYING: u64 = 10_000_000;

#[derive(Clone, Debug)]
pub struct ReachQuery {
    /// Only the states that satisfy this.
    pub within: Formula,
    /// Only these reals.
    pub project: Option<Vec<RealId>>,
    /// The states from which this set can be reached, instead of those reached from the start.
    pub backward_from: Option<Formula>,
}

impl Default for ReachQuery {
    fn default() -> ReachQuery {
        ReachQuery { within: Formula::TRUE, project: None, backward_from: None }
    }
}

pub fn reach(model: &Model, query: &ReachQuery, options: &Options) -> Result<ReachableSet, AnalysisError> {
    if query.backward_from.is_some() {
        return Err(AnalysisError::Unsupported("backward analysis".into()));
    }
    let network = bounded(&model.network, options);
    let shown: Vec<RealId> = query.project.clone().unwrap_or_else(|| model.network.real_ids().collect());
    let reads = shown.iter().map(|real| Linear::of_symbol(Symbol::Value(*real)));
    let reads = reads.map(|expression: Linear| Constraint { expression, relation: Relation::Eq }.into());
    let observed = Formula::all([query.within.clone()].into_iter().chain(reads));
    let plan = Plan { observed: Some(observed.clone()), ..Plan::default() };
    let mut search = Forward::new(System::new(&network), &Formula::FALSE, plan);
    let explore = || {
        let allowance = if network.has_affine_flow() { 4 * affine::GLANCE } else { u64::MAX };
        let done = budget::attempt(allowance, || survey(&mut search, |_| {})).transpose()?.is_some();
        let owned =
            |(location, sets): (&Location, Vec<&Polyhedron>)| (location.clone(), sets.into_iter().cloned().collect());
        let rough = || done.then(|| search.sets().map(owned).collect());
        (!done || search.has_bounded_rates())
            .then(|| affine::reach(&network, &query.within, &observed, rough()))
            .transpose()
    };
    let (enclosed, stop) = match options.budget.run(explore) {
        Ok(enclosed) => (enclosed?, None),
        Err(stop) => (None, Some(stop)),
    };
    let mut sets: Vec<_> = match &enclosed {
        Some(sets) => sets.iter().map(|(location, sets)| (location, sets.iter().collect())).collect(),
        None => search.sets().collect(),
    };
    sets.sort_by_key(|(location, _)| *location);
    let mut locations = Vec::new();
    for (location, pieces) in sets {
        let pieces = present(&model.network, location, &pieces, &query.within, &shown)?;
        let tidy = if stop.is_none() { budget::attempt(TIDYING, || union::simplify(pieces.clone())) } else { None };
        let pieces: Vec<_> = tidy.unwrap_or(pieces).iter().map(|piece| rows::conjunction(piece)).collect();
        if !pieces.is_empty() {
            let modes = location.modes[..model.network.automata.len()].to_vec();
            locations.push((Location { modes, values: location.values.clone() }, pieces));
        }
    }
    let enclosure = if enclosed.is_some() { Some(affine::ENCLOSED.into()) } else { enclosure(&search) };
    Ok(ReachableSet { locations, enclosure, partial: stop.map(|stop| stop.to_string()) })
}

/// The parts of the sets that satisfy `within`, projected on `shown`.
fn present(
    network: &Network,
    location: &Location,
    pieces: &[&Polyhedron],
    within: &Formula,
    shown: &[RealId],
) -> Result<Vec<Polyhedron>, Fault> {
    let parts = within.ground(location.into()).map_err(|fault| fault.at("--where"))?;
    let cut = itertools::iproduct!(pieces, &parts).filter_map(|(piece, part)| {
        let cut = piece.and(&rows::of(network.reals.len(), part));
        cut.project(|variable| shown.contains(&RealId::new(variable)))?.minimize()
    });
    Ok(cut.collect())
}
