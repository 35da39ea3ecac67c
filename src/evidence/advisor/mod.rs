//! Proposes the steps of a refutation. Nothing here is trusted: bad advice can only cause a rejection.
//!
//! It keeps a point that satisfies the rows of the case. A case distinction is made only to rule that
//! point out, so automata and disjunctions that have no bearing on an obligation are never enumerated.

mod index;
mod simplex;

use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

pub use index::Index;
use simplex::Point;
pub use simplex::Simplex;

use super::checker::{Advice, Case, Fact, Frame, Multipliers, Shape, Slot, Values, View};
use crate::budget;
use crate::model::Relation;

/// The most values of a slot that are tried one by one to see what a deferred fact says about it.
const MAX_PROBES: usize = 300;

pub struct Advisor<'a> {
    shapes: &'a [Shape<'a>],
    index: &'a Index,
    /// The region that steps start from, and often stay in.
    home: Option<usize>,
    simplex: Simplex,
    /// Whether the rates depend on bounds that only a split on modes brings in.
    integrals: bool,
}

/// A region whose cube meets that of the case, and in how many slots it does not contain it.
#[derive(Clone, Copy)]
struct Candidate {
    region: usize,
    undecided: usize,
}

impl<'a> Advisor<'a> {
    pub fn new(
        shapes: &'a [Shape<'a>],
        index: &'a Index,
        home: Option<usize>,
        reals: usize,
        integrals: bool,
    ) -> Advisor<'a> {
        Advisor { shapes, index, home, integrals, simplex: Simplex::new(reals + 1 + if integrals { reals } else { 0 }) }
    }

    pub fn advise(&mut self, case: &Case<'_>, stray: Option<&Rc<View>>) -> Advice {
        if let Some(multipliers) = self.simplex.refute(&case.rows, None) {
            return Advice::Absurd(multipliers);
        }
        let mut points = vec![self.simplex.point.clone()];
        let candidates = stray.map_or(Vec::new(), |state| self.candidates(case, state));
        if let Some(advice) = stray.and_then(|state| self.cover(case, state, &candidates, &mut points)) {
            return advice;
        }
        let point = &points[points.len() - 1];
        let allowed = match locations_of(case, point) {
            Ok(allowed) => allowed,
            Err(advice) => return advice,
        };
        match stray.and_then(|state| self.part_cover(state, &candidates, &allowed, &points)) {
            // Excluding pairs of modes one by one would go on for long, while the point breaks a bound in all of them.
            Some(Advice::Avoid(region)) if self.integrals && self.shapes[region].rows.is_empty() => {
                Some(challenge(case, &allowed, point))
                    .filter(|it| !matches!(it, Advice::GiveUp(_)))
                    .unwrap_or(Advice::Avoid(region))
            }
            advice => advice.unwrap_or_else(|| challenge(case, &allowed, point)),
        }
    }

    fn candidates(&self, case: &Case<'_>, state: &View) -> Vec<Candidate> {
        let (cube, mut candidates) = (|slot: Slot| &case.slots[state.slots[slot]], Vec::new());
        self.index.visit(&cube, &mut |region| {
            let slots = &self.shapes[region].slots;
            budget::spend(2 + slots.len());
            if slots.iter().all(|(slot, values)| cube(*slot).meets(values)) {
                let undecided = slots.iter().filter(|(slot, values)| !cube(*slot).is_within(values)).count();
                candidates.push(Candidate { region, undecided });
            }
        });
        if let Some(home) = candidates.iter().position(|candidate| Some(candidate.region) == self.home) {
            candidates.swap(0, home);
        }
        candidates
    }

    fn contains(&self, region: usize, state: &View, point: &Point) -> bool {
        budget::spend(20);
        self.shapes[region].rows.iter().all(|row| point.satisfies(row, |symbol| state.reals[symbol.real().index()]))
    }

    /// Advice that needs no case distinction. Each region that fails to cover the case adds a point outside it.
    fn cover(
        &mut self,
        case: &Case<'_>,
        state: &Rc<View>,
        candidates: &[Candidate],
        points: &mut Vec<Point>,
    ) -> Option<Advice> {
        let ways_out = |candidate: &Candidate| {
            let rows = self.shapes[candidate.region].rows.iter().take(2);
            candidate.undecided + rows.map(|row| 1 + usize::from(row.relation == Relation::Eq)).sum::<usize>()
        };
        if let Some(whole) = candidates.iter().find(|candidate| ways_out(candidate) == 0) {
            return Some(Advice::Within(whole.region, Vec::new()));
        }
        let units = candidates.iter().filter(|candidate| ways_out(candidate) == 1).map(|candidate| candidate.region);
        let units = units.filter(|region| !case.excluded.contains(region)).collect_vec();
        if !units.is_empty() {
            return Some(Advice::Exclude(units));
        }
        for &Candidate { region, .. } in candidates.iter().filter(|candidate| candidate.undecided == 0) {
            if points.iter().rev().all(|point| self.contains(region, state, point)) {
                match self.entail(case, state, region) {
                    Some(proofs) => return Some(Advice::Within(region, proofs)),
                    None => points.push(self.simplex.point.clone()),
                }
            }
        }
        None
    }

    /// Proofs that the rows of the case imply those of a region.
    fn entail(&mut self, case: &Case<'_>, state: &Rc<View>, region: usize) -> Option<Vec<Multipliers>> {
        let frame = Frame::at(state);
        let breaches = self.shapes[region].rows.iter().flat_map(|row| frame.row(row).complement());
        breaches.map(|breach| self.simplex.refute(&case.rows, Some(&Arc::new(breach)))).collect()
    }

    /// A region that holds the last point in one of the allowed locations, and seems to hold much else.
    fn part_cover(
        &self,
        state: &View,
        candidates: &[Candidate],
        allowed: &[Values],
        points: &[Point],
    ) -> Option<Advice> {
        let useful = candidates.iter().filter(|Candidate { region, .. }| {
            self.shapes[*region].slots.iter().all(|(slot, values)| allowed[state.slots[*slot]].meets(values))
                && self.contains(*region, state, &points[points.len() - 1])
        });
        let best = useful.min_by_key(|Candidate { region, undecided }| {
            let missed = points.iter().filter(|point| !self.contains(*region, state, point)).count();
            (*undecided, missed, self.shapes[*region].rows.len())
        });
        best.map(|candidate| Advice::Avoid(candidate.region))
    }
}

/// False if a reduced fact is false at the point, whatever the slots turn out to be.
fn may_hold(fact: &Fact<'_>, point: &Point) -> bool {
    match fact {
        Fact::Row(row) => point.satisfies(row, |symbol| symbol),
        Fact::All(parts) => parts.iter().all(|part| may_hold(part, point)),
        Fact::Any(parts) => parts.iter().any(|part| may_hold(part, point)),
        Fact::In(..) | Fact::Later(_) => true,
    }
}

/// The values of each slot that the open facts seem to allow at the point, or advice that rules the point out.
fn locations_of(case: &Case<'_>, point: &Point) -> Result<Vec<Values>, Advice> {
    let width = |fact: &Fact<'_>| if let Fact::Any(ways) = fact { ways.len() } else { 0 };
    let broken = case.open.iter().enumerate().filter(|(_, fact)| !may_hold(fact, point));
    if let Some((index, _)) = broken.min_by_key(|(_, fact)| width(fact)) {
        return Err(Advice::Branch(index));
    }
    let (mut allowed, mut trial) = (case.slots.clone(), case.slots.clone());
    for fact in &case.open {
        let Fact::Later(deferred) = fact else { continue };
        let Some(slot) = deferred(&case.slots).err().filter(|slot| case.slots[*slot].iter().nth(MAX_PROBES).is_none())
        else {
            continue;
        };
        let (mut impossible, mut excluded) = (Vec::new(), Vec::new());
        for value in case.slots[slot].iter() {
            budget::spend(30);
            trial[slot] = Values::one(value);
            let reduced = fact.clone().reduce(&trial);
            impossible.extend(reduced.is(false).then_some(value));
            excluded.extend((!may_hold(&reduced, point)).then_some(value));
        }
        trial[slot] = case.slots[slot].clone();
        allowed[slot] = allowed[slot].and(&excluded.iter().copied().collect::<Values>().complement());
        if !impossible.is_empty() || allowed[slot].is_empty() {
            let values = if impossible.is_empty() { excluded } else { impossible };
            let all: Values = values.iter().copied().collect();
            return Err(Advice::Split(slot, if all == case.slots[slot] { Values::one(values[0]) } else { all }));
        }
    }
    Ok(allowed)
}

/// Picks one location for a point that no region holds, and looks for a fact that the pair breaks.
fn challenge(case: &Case<'_>, allowed: &[Values], point: &Point) -> Advice {
    let location = allowed.iter().map(|values| values.iter().take(1).collect::<Values>()).collect_vec();
    for (index, fact) in case.open.iter().enumerate() {
        if !may_hold(&fact.clone().reduce(&location), point) {
            let waits = if let Fact::Later(deferred) = fact { deferred(&case.slots).err() } else { None };
            return waits.map_or(Advice::Branch(index), |slot| Advice::Split(slot, location[slot].clone()));
        }
    }
    Advice::GiveUp(location)
}
