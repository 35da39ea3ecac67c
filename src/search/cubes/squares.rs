//! Squares of speeds as further reals, which make braking curves straight.
//!
//! If `x' = c * v` and `v' = a`, then `w = v^2` has the rate `w' = (2a / c) * x'`. That is a constant
//! constraint on rates, so polyhedra over `x` and `w` follow the curve exactly, with no step or partition.
//! Every run of the network, with the squares added, is a run of the result; the converse need not hold.

use std::sync::Arc;

use super::intervals::fixed_part;
use crate::flow::{self, rows};
use crate::model::{
    Comparison, Conjunction, Constraint, Edge, Formula, Linear, Mode, Network, Real, RealId, RealKind, Relation, Symbol,
};
use crate::number::Rational;
use crate::polyhedra::{Form, Lp};

/// A least and a greatest value, where there is one.
type Range = [Option<Rational>; 2];

#[derive(Clone, Copy)]
pub struct Square {
    pub speed: RealId,
    pub square: RealId,
}

pub struct Squares {
    pub network: Network,
    pub pairs: Vec<Square>,
}

/// From `x' = c * v`: the speed `v` as a multiple of the rate of `x`.
fn as_rate(constraint: &Constraint) -> Option<(RealId, Linear)> {
    match (constraint.relation, constraint.expression.terms()) {
        (Relation::Eq, [(Symbol::Value(speed), a), (rate @ Symbol::Primed(other), b)]) if speed != other => {
            constraint.expression.constant().is_zero().then(|| (*speed, Linear::of_symbol(*rate).scaled(&-(b / a))))
        }
        _ => None,
    }
}

fn range(set: Option<Lp>, real: RealId) -> Range {
    let (form, Some(mut set)) = (Form::variable(real.index()), set) else { return [None, None] };
    [set.minimize(&form), set.maximize(&form)].map(|bound| Some(bound?.value))
}

fn compare(symbol: Symbol, comparison: Comparison, value: Linear) -> Formula {
    Constraint::compare(Linear::of_symbol(symbol), comparison, value).into()
}

impl Square {
    /// What a range of the speed says of the square.
    fn bounds(self, [low, high]: &Range, symbol: fn(RealId) -> Symbol) -> Formula {
        let bound =
            |comparison, value: &Rational| compare(symbol(self.square), comparison, Linear::of_constant(value * value));
        let least =
            low.iter().filter(|low| low.signum() > 0).chain(high.iter().filter(|high| high.signum() < 0)).next();
        let most = low.as_ref().zip(high.as_ref()).map(|(low, high)| low.abs().max(high.abs()));
        let least = bound(Comparison::Ge, least.unwrap_or(&Rational::ZERO));
        Formula::all([least].into_iter().chain(most.map(|most| bound(Comparison::Le, &most))))
    }

    /// The same condition, with what its bounds on the speed say of the square, given those `known` to hold.
    fn condition(self, formula: &Formula, positive: bool, known: &Conjunction, dimension: usize) -> Formula {
        let inner = |part: &Formula, positive| self.condition(part, positive, known, dimension);
        match formula {
            Formula::Not(part) => !inner(part, !positive),
            Formula::All(parts) => Formula::all(parts.iter().map(|part| inner(part, positive))),
            Formula::Any(parts) => Formula::any(parts.iter().map(|part| inner(part, positive))),
            Formula::Linear(row) if row.expression.symbols().eq([Symbol::Value(self.speed)]) => {
                let halves = if positive { vec![Constraint::clone(row)] } else { row.complement() };
                let with_square = |half: Constraint| {
                    let set = rows::of(dimension, &[&known[..], &[Arc::new(half.clone())]].concat()).solve();
                    Formula::all([half.into(), self.bounds(&range(set, self.speed), Symbol::Value)])
                };
                let holds = Formula::any(halves.into_iter().map(with_square));
                if positive { holds } else { !holds }
            }
            _ => formula.clone(),
        }
    }

    fn extend_mode(self, mode: &mut Mode, dimension: usize) {
        let flow: Conjunction = fixed_part(&mode.flow).cloned().collect();
        let invariant = rows::of(dimension, &fixed_part(&mode.invariant).cloned().collect::<Conjunction>());
        let speeds = range(invariant.clone().solve(), self.speed);
        let [low, high] = range(flow::rates(&flow, &invariant).map(|rates| rates.lp()), self.speed);
        let rate = Symbol::Primed(self.square);
        let speed = flow.iter().filter_map(|row| as_rate(row)).find(|(speed, _)| *speed == self.speed);
        let twice = |acceleration: &Rational| match &speed {
            _ if acceleration.is_zero() => Some(Linear::of_constant(Rational::ZERO)),
            Some((_, speed)) => Some(speed.scaled(&(acceleration + acceleration))),
            None => None,
        };
        let sides = match &speeds {
            _ if low == high => vec![(&low, Comparison::Eq)],
            [Some(least), _] if least.signum() >= 0 => vec![(&low, Comparison::Ge), (&high, Comparison::Le)],
            [_, Some(most)] if most.signum() <= 0 => vec![(&low, Comparison::Le), (&high, Comparison::Ge)],
            _ => Vec::new(),
        };
        let rates = sides.into_iter().filter_map(|(bound, side)| Some(compare(rate, side, twice(bound.as_ref()?)?)));
        mode.flow = Formula::all([mode.flow.clone()].into_iter().chain(rates));
        if speeds != [None, None] {
            mode.invariant = Formula::all([mode.invariant.clone(), self.bounds(&speeds, Symbol::Value)]);
        }
    }

    fn extend_edge(self, edge: &mut Edge, known: &Conjunction, dimension: usize) {
        edge.guard = self.condition(&edge.guard, true, known, dimension);
        if !edge.writes.contains(&self.speed) {
            return;
        }
        let (old, new) = (Symbol::Value(self.speed), Symbol::Primed(self.speed));
        let square = |row: &Arc<Constraint>| {
            let constant = row.expression.constant();
            match row.expression.terms() {
                _ if row.relation != Relation::Eq => None,
                [(only, factor)] if *only == new => Some(Linear::of_constant((constant / factor).pow(2))),
                [(a, before), (b, after)] if (*a, *b) == (old, new) && constant.is_zero() => {
                    Some(Linear::of_symbol(Symbol::Value(self.square)).scaled(&(before / after).pow(2)))
                }
                _ => None,
            }
        };
        let value = fixed_part(&edge.update).find_map(square);
        let value = value.map(|value| compare(Symbol::Primed(self.square), Comparison::Eq, value));
        edge.update =
            Formula::all([edge.update.clone(), value.unwrap_or_else(|| self.bounds(&[None, None], Symbol::Primed))]);
        edge.writes = edge.writes.iter().copied().chain([self.square]).collect();
    }
}

/// Reals whose value is the rate of another in a mode that gives them a constant rate, or constant bounds on it.
fn speeds(network: &Network) -> Vec<RealId> {
    let mut speeds = Vec::new();
    for mode in network.automata.iter().flat_map(|automaton| &automaton.modes) {
        for (speed, _) in fixed_part(&mode.flow).filter_map(|row| as_rate(row)) {
            let is_constant = |row: &Arc<Constraint>| row.expression.symbols().eq([Symbol::Primed(speed)]);
            speeds.extend(fixed_part(&mode.flow).any(is_constant).then_some(speed));
        }
    }
    speeds.sort_unstable();
    speeds.dedup();
    speeds
}

impl Squares {
    pub fn applies_to(network: &Network) -> bool {
        !speeds(network).is_empty()
    }

    /// Automata, modes and edges keep their numbers, and the squares follow the other reals.
    pub fn new(original: &Network) -> Squares {
        let (mut network, mut pairs) = (original.clone(), Vec::new());
        for speed in speeds(original) {
            let pair = Square { speed, square: RealId::new(network.reals.len()) };
            let name = format!("{}^2", network.reals[speed.index()].name);
            network.reals.push(Real { name, kind: RealKind::Continuous });
            let dimension = network.reals.len();
            let about_speed = |formula: &Formula| -> Conjunction {
                fixed_part(formula).filter(|row| row.expression.symbols().eq([Symbol::Value(speed)])).cloned().collect()
            };
            for automaton in &mut network.automata {
                for edge in &mut automaton.edges {
                    pair.extend_edge(edge, &about_speed(&automaton.modes[edge.source.index()].invariant), dimension);
                }
                for mode in &mut automaton.modes {
                    let mut mentions = false;
                    for formula in [&mode.flow, &mode.invariant] {
                        formula.walk_symbols(&mut |symbol| mentions |= symbol.real() == speed);
                    }
                    if mentions {
                        pair.extend_mode(mode, dimension);
                    }
                }
            }
            network.initial = pair.condition(&network.initial, true, &about_speed(&network.initial), dimension);
            pairs.push(pair);
        }
        Squares { network, pairs }
    }

    /// A condition that every state of the original one satisfies once its squares are added.
    pub fn formula(&self, formula: &Formula) -> Formula {
        let extend =
            |formula: Formula, pair: &Square| pair.condition(&formula, true, &Vec::new(), self.network.reals.len());
        self.pairs.iter().fold(formula.clone(), extend)
    }
}
