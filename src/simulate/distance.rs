//! A rough measure of how far a state is from a condition, which directs the search for faults.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Point;
use crate::budget;
use crate::model::{Automaton, AutomatonId, BinaryOp, Formula, Linear, ModeId, Network, Relation, Term, UnaryOp};

/// Past this many modes in a target, or atoms in their entrances, the entrances are not looked at.
const MAX_MODES: usize = 8;
const MAX_APPROACH: usize = 300;

/// Each atom that fails counts between 1/2 and 1; a conjunction adds, and a disjunction takes the least.
pub struct Distance {
    target: Formula,
    /// For each mode that the target names: the edges to it from every mode of its automaton.
    edges_to: FxHashMap<(AutomatonId, ModeId), Vec<f64>>,
}

fn miss(gap: f64) -> f64 {
    1.0 - 0.5 / (1.0 + gap.abs().ln_1p())
}

fn edges_to(automaton: &Automaton, goal: ModeId) -> Vec<f64> {
    let mut sources = vec![Vec::new(); automaton.modes.len()];
    automaton.edges.iter().for_each(|edge| sources[edge.target.index()].push(edge.source.index()));
    let mut counts = vec![f64::INFINITY; automaton.modes.len()];
    let mut waiting = VecDeque::from([(goal.index(), 0.0)]);
    while let Some((mode, count)) = waiting.pop_front() {
        if counts[mode].is_infinite() {
            counts[mode] = count;
            waiting.extend(sources[mode].iter().map(|&source| (source, count + 1.0)));
        }
    }
    counts
}

/// The target, together with what it takes to enter the few modes that it names.
fn with_approach(network: &Network, target: &Formula) -> Formula {
    let approach = target.map_atoms(&mut |atom| match *atom {
        Formula::InMode(automaton, mode) => {
            let entrances =
                network.entrances(automaton, mode).into_iter().map(|(own, partners)| Formula::all([own, partners]));
            Formula::any(entrances.chain([atom.clone()]))
        }
        _ => atom.clone(),
    });
    let mut size = 0;
    approach.walk_atoms(&mut |_| size += 1);
    if size > MAX_APPROACH { target.clone() } else { Formula::all([target.clone(), approach]) }
}

impl Distance {
    pub fn new(network: &Network, target: &Formula) -> Distance {
        let mut modes = 0;
        target.walk_atoms(&mut |atom| modes += usize::from(matches!(atom, Formula::InMode(..))));
        let target = if (1..=MAX_MODES).contains(&modes) { with_approach(network, target) } else { target.clone() };
        let mut tables = FxHashMap::default();
        target.walk_terms(&mut |term| {
            if let Term::InMode(automaton, mode) = *term {
                tables.entry((automaton, mode)).or_insert_with(|| edges_to(network.automaton(automaton), mode));
            }
        });
        Distance { target, edges_to: tables }
    }

    pub fn from(&self, point: &Point) -> f64 {
        self.formula(&self.target, true, point)
    }

    fn formula(&self, formula: &Formula, wanted: bool, point: &Point) -> f64 {
        let row = |expression: &Linear, relation: Relation| {
            let terms =
                expression.terms().iter().map(|(symbol, c)| c.to_f64() * point.reals[symbol.real().index()].to_f64());
            let value = terms.sum::<f64>() + expression.constant().to_f64();
            if relation.admits(i32::from(value > 0.0) - i32::from(value < 0.0)) == wanted { 0.0 } else { miss(value) }
        };
        budget::spend(10);
        match formula {
            Formula::Constant(value) => f64::from(*value != wanted),
            Formula::Linear(constraint) => row(&constraint.expression, constraint.relation),
            Formula::Varying(constraint) => {
                let grounded = constraint.expression.ground(point.location.as_ref().into());
                grounded.map_or(1.0, |expression| row(&expression, constraint.relation))
            }
            Formula::Test(term) => self.term(term, wanted, point),
            Formula::InMode(automaton, mode) => self.term(&Term::InMode(*automaton, *mode), wanted, point),
            Formula::Not(inner) => self.formula(inner, !wanted, point),
            Formula::All(parts) | Formula::Any(parts) => {
                let distances = parts.iter().map(|part| self.formula(part, wanted, point));
                if matches!(formula, Formula::All(_)) == wanted {
                    distances.sum()
                } else {
                    distances.fold(f64::MAX, f64::min)
                }
            }
        }
    }

    fn term(&self, term: &Term, wanted: bool, point: &Point) -> f64 {
        let scope = point.location.as_ref().into();
        match term {
            Term::Unary(UnaryOp::Not, inner) => self.term(inner, !wanted, point),
            Term::Binary(op @ (BinaryOp::And | BinaryOp::Or), parts) => {
                let [left, right] = parts.each_ref().map(|part| self.term(part, wanted, point));
                if (*op == BinaryOp::And) == wanted { left + right } else { left.min(right) }
            }
            _ if term.is_true(scope) == Ok(wanted) => 0.0,
            Term::InMode(automaton, mode) => {
                miss(self.edges_to[&(*automaton, *mode)][point.location.mode(*automaton).index()])
            }
            Term::Binary(BinaryOp::Eq | BinaryOp::Lt | BinaryOp::Le, parts) => {
                let [left, right] =
                    parts.each_ref().map(|part| part.evaluate(scope).map_or(0.0, |value| value.to_f64()));
                miss(left - right)
            }
            _ => 1.0,
        }
    }
}
