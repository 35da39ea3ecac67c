//! The modes of each automaton, in classes that have the same invariant and rates on the visible reals.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::cases::{Case, Splitter, consolidate};
use super::slots::{Cube, Slots};
use crate::flow::{self, rows};
use crate::model::{AutomatonId, Conjunction, Constraint, Fault, Formula, Network, Symbol};

/// Locations in which one automaton asks the same of the reals.
pub struct Class {
    pub cube: Cube,
    pub invariant: Conjunction,
    /// Constant bounds on rates; `None` if no time passes.
    pub flow: Option<Conjunction>,
}

pub struct Modes {
    /// They cover all locations in which the automaton's invariant can hold.
    pub classes: Vec<Class>,
    /// The reals whose rates some class bounds.
    pub drives: FixedBitSet,
    /// Where an invariant or a flow may fault.
    pub faults: Vec<Cube>,
}

/// Bounds on the visible rates that a flow implies within its invariant.
fn visible_rates(mut flow: Conjunction, invariant: &Conjunction, hidden: &[bool]) -> Option<Conjunction> {
    let is_visible = |symbol: Symbol| !hidden[symbol.real().index()];
    flow.retain(|row| row.expression.symbols().filter(|symbol| symbol.is_primed()).all(is_visible));
    if !flow::is_affine(&flow) {
        return Some(flow);
    }
    let rates = flow::rates(&flow, &rows::of(hidden.len(), invariant))?;
    let primed = |row: &Arc<Constraint>| {
        Arc::new(Constraint { expression: row.expression.rename(|symbol| Symbol::Primed(symbol.real())), ..**row })
    };
    Some(rows::conjunction(&rates).iter().map(primed).collect())
}

impl Modes {
    pub fn new(network: &Network, id: AutomatonId, slots: &Slots, hidden: &[bool]) -> Result<Modes, Fault> {
        let nothing_hidden = vec![false; hidden.len()];
        let mut splitter = Splitter::new(slots, &nothing_hidden);
        splitter.exclusive = true;
        let mut alike: IndexMap<(Conjunction, Option<Conjunction>), Vec<Case>, FxBuildHasher> = IndexMap::default();
        let mut faults = Vec::new();
        for (mode, literal) in network.automaton(id).modes.iter().zip(slots.range(id.index())) {
            let own = slots.with(&slots.everything(), id.index(), [literal]);
            let invariants = splitter.cases(&mode.invariant, true, &own)?;
            faults.extend(overlaps(slots, &invariants));
            for Case { cube, constraints: invariant } in invariants {
                let flows = splitter.cases(&mode.flow, true, &cube)?;
                faults.extend(overlaps(slots, &flows));
                let frozen = if flows.iter().any(|flow| flow.cube == cube) { None } else { Some((cube, None)) };
                let moving =
                    flows.into_iter().map(|flow| (flow.cube, visible_rates(flow.constraints, &invariant, hidden)));
                let mut visible = invariant.clone();
                visible.retain(|row| !row.expression.symbols().any(|symbol| hidden[symbol.real().index()]));
                for (cube, flow) in moving.chain(frozen) {
                    alike.entry((visible.clone(), flow)).or_default().push(Case { cube, constraints: Vec::new() });
                }
            }
        }
        let (mut classes, mut drives) = (Vec::new(), FixedBitSet::with_capacity(hidden.len()));
        for ((invariant, flow), cases) in alike {
            drives
                .extend(flow.iter().flatten().flat_map(|row| row.expression.symbols()).map(|rate| rate.real().index()));
            let class = |case: Case| Class { cube: case.cube, invariant: invariant.clone(), flow: flow.clone() };
            classes.extend(consolidate(slots, cases).into_iter().map(class));
        }
        faults.append(&mut splitter.faults);
        Ok(Modes { classes, drives, faults })
    }
}

/// Where two cases with different constraints apply at once, so that a condition may not be convex.
fn overlaps(slots: &Slots, cases: &[Case]) -> Vec<Cube> {
    let pairs = itertools::Itertools::array_combinations(cases.iter());
    let differing = pairs.filter(|[a, b]: &[&Case; 2]| {
        a.constraints != b.constraints && !a.constraints.is_empty() && !b.constraints.is_empty()
    });
    differing.map(|[a, b]| &a.cube & &b.cube).filter(|both| slots.is_inhabited(both)).collect()
}
