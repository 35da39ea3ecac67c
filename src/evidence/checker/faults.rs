//! The states in which a model faults. An invariant must exclude them, as it does the forbidden ones.

use itertools::Itertools;

use super::semantics::{Party, Semantics, candidates};
use super::{Case, Fact, Frame, Stuck, Values};
use crate::model::{Assignment, BinaryOp, Edge, Formula, Move, Target, Term};

fn is_partial(term: &Term) -> bool {
    matches!(term, Term::Select(..) | Term::Binary(BinaryOp::Div | BinaryOp::Mod, _))
}

fn has_partial_term(formula: &Formula) -> bool {
    let mut found = false;
    formula.walk_terms(&mut |term| found |= is_partial(term));
    found
}

/// The outermost terms of a formula.
fn terms(formula: &Formula) -> Vec<&Term> {
    let mut terms = Vec::new();
    formula.walk_atoms(&mut |atom| match atom {
        Formula::Test(term) => terms.push(&**term),
        Formula::Varying(row) => {
            terms.extend(row.expression.terms().iter().map(|it| &it.1).chain([row.expression.constant()]))
        }
        _ => {}
    });
    terms
}

/// Waits until the formulas and terms are the same in every location that the slots allow.
fn settle(frame: &Frame, slots: &[Values], formulas: &[&Formula], more: &[&Term]) -> Result<(), Stuck> {
    let mut tests = Vec::new();
    for formula in formulas {
        formula.walk_atoms(&mut |atom| {
            tests.extend(if let Formula::InMode(automaton, mode) = atom {
                Some(Term::InMode(*automaton, *mode))
            } else {
                None
            })
        });
    }
    let all = formulas.iter().flat_map(|formula| terms(formula)).chain(more.iter().copied()).chain(&tests);
    all.filter_map(|term| frame.value(term, slots).err())
        .find(|stuck| matches!(stuck, Stuck::Waits(_)))
        .map_or(Ok(()), Err)
}

/// That evaluating a formula faults, or that it is not convex where it has to be.
pub fn faulty<'a>(formula: &'a Formula, convex: bool, frame: &Frame) -> Fact<'a> {
    let compound = |part: &Formula| matches!(part, Formula::Not(_) | Formula::Any(_) | Formula::All(_));
    if !(has_partial_term(formula) || convex && formula.conjuncts().iter().any(compound)) {
        return Fact::known(false);
    }
    frame.deferred(move |frame, slots| {
        settle(frame, slots, &[formula], &[])?;
        let union = formula.ground((&frame.now.location(slots)).into());
        Ok(Fact::known(union.map_or(true, |union| convex && union.len() > 1)))
    })
}

impl<'a> Semantics<'a> {
    /// That the invariant or the flow of a current mode faults.
    pub fn faulty_mode(&self, frame: &Frame, slots: &[Values]) -> Fact<'a> {
        let modes = self.network.automata.iter().enumerate().flat_map(|(slot, automaton)| {
            slots[slot].iter().map(move |value| {
                let mode = &automaton.modes[value as usize];
                let either = Fact::Any(vec![faulty(&mode.invariant, true, frame), faulty(&mode.flow, true, frame)]);
                Fact::All(vec![Fact::In(slot, Values::one(value)), either])
            })
        });
        Fact::Any(modes.collect())
    }

    /// False only if no jump of these parties can fault, in any state.
    pub fn may_fault(&self, parties: &[Party]) -> bool {
        let harmless =
            |Assignment { target, value }: &Assignment| match (target, value.as_number().and_then(|it| it.to_i64())) {
                (Target::Variable(id), Some(value)) => {
                    Values::one(value).is_within(&self.ranges[self.outlines.len() + id.index()])
                }
                _ => false,
            };
        let safe = |edge: &Edge| {
            !has_partial_term(&edge.guard)
                && !has_partial_term(&edge.update)
                && edge.branch.iter().all(|branch| branch.probability.as_number().is_some())
                && edge.assignments.iter().all(harmless)
                && edge.assignments.iter().map(|assignment| candidates(&assignment.target)).all_unique()
        };
        let assigned =
            |party| self.edges(party).flat_map(|edge| &edge.assignments).flat_map(|it| candidates(&it.target)).unique();
        !parties.iter().flat_map(|party| self.edges(party)).all(safe) || !parties.iter().flat_map(assigned).all_unique()
    }

    /// That the parties can attempt a jump from the anchor and, if all their edges are settled, that it faults.
    pub fn faulty_jump(&'a self, case: &mut Case<'a>, parties: &[Party], frame: &Frame) -> Fact<'a> {
        let (mut facts, frames): (Vec<_>, Vec<_>) =
            parties.iter().map(|party| self.departure(case, party, frame)).unzip();
        if parties.iter().all(|party| party.edges.len() == 1) {
            let parties = parties.to_vec();
            facts.push(frame.deferred(move |frame, slots| {
                let mut moves = Vec::new();
                for (Party { automaton, edges }, frame) in parties.iter().zip(&frames) {
                    let edge = self.network.automaton(*automaton).edge(edges[0]);
                    let formulas =
                        [&edge.guard, &edge.update].into_iter().filter(|it| has_partial_term(it)).collect_vec();
                    settle(frame, slots, &formulas, &edge.loose_terms())?;
                    let choices = slots[frame.choices..][..edge.choices.len()].iter().filter_map(|it| it.iter().next());
                    moves.push(Move { automaton: *automaton, edge: edges[0], choices: choices.collect() });
                }
                let location = frame.now.location(slots);
                let faults = moves.iter().any(|step| self.composer.guard(&location, step).is_err());
                Ok(Fact::known(faults || self.composer.effect(&location, &moves).is_err()))
            }));
        }
        Fact::All(facts)
    }
}
