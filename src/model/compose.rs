//! Parallel composition, one location at a time. The product is never built.

use std::sync::Arc;

use super::formula::intersect_unions;
use super::term::position;
use super::{
    AutomatonId, Conjunction, Constraint, DiscreteId, Edge, EdgeId, Fault, Formula, LabelId, Linear, Location, Mode,
    ModeId, Network, RealId, RealKind, Relation, Scope, Symbol, Target,
};
use crate::budget;

/// The most jumps out of one location, and the most combinations of an edge's choices.
const MAX_JUMPS: usize = 1_000_000;

/// One automaton's part in a jump.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub automaton: AutomatonId,
    pub edge: EdgeId,
    /// A value for each of the edge's choices.
    pub choices: Vec<i64>,
}

/// A jump that the discrete state of its source location allows.
#[derive(Clone, Debug)]
pub struct Jump {
    /// In the order of the automata.
    pub moves: Vec<Move>,
    pub label: Option<LabelId>,
    pub urgent: bool,
    /// A union.
    pub guard: Vec<Conjunction>,
    /// An error counts only if a reachable state satisfies the guard.
    pub effect: Result<Effect, Fault>,
}

#[derive(Clone, Debug)]
pub struct Effect {
    pub target: Location,
    /// A union, over values and primed values.
    pub update: Vec<Conjunction>,
    /// Sorted. All other reals keep their values.
    pub writes: Vec<RealId>,
}

/// A move with its guard in the current location.
type Offer = (Move, Result<Vec<Conjunction>, Fault>);

/// A network with the indexes that composition needs.
pub struct Composer<'a> {
    network: &'a Network,
    /// By automaton and mode, sorted by label.
    outgoing: Vec<Vec<Vec<EdgeId>>>,
    /// By label.
    participants: Vec<Vec<AutomatonId>>,
    steady_rates: Conjunction,
}

impl<'a> Composer<'a> {
    pub fn new(network: &'a Network) -> Composer<'a> {
        let mut participants = vec![Vec::new(); network.labels.len()];
        let mut outgoing = Vec::new();
        for (id, automaton) in network.automaton_ids().zip(&network.automata) {
            automaton.alphabet.iter().for_each(|label| participants[label.index()].push(id));
            let mut by_mode = vec![Vec::new(); automaton.modes.len()];
            for (index, edge) in automaton.edges.iter().enumerate() {
                by_mode[edge.source.index()].push(EdgeId::new(index));
            }
            by_mode.iter_mut().for_each(|edges| edges.sort_by_key(|edge| automaton.edge(*edge).label));
            outgoing.push(by_mode);
        }
        let steady_rates = network
            .real_ids()
            .filter(|real| network.reals[real.index()].kind == RealKind::Steady)
            .map(|real| Constraint { expression: Linear::of_symbol(Symbol::Primed(real)), relation: Relation::Eq })
            .map(Arc::new)
            .collect();
        Composer { network, outgoing, participants, steady_rates }
    }

    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// `x' == 0` for each steady real.
    pub fn steady_rates(&self) -> &Conjunction {
        &self.steady_rates
    }

    /// The automata that must take a label together.
    pub fn participants(&self, label: LabelId) -> &[AutomatonId] {
        &self.participants[label.index()]
    }

    /// The edges that leave a mode, sorted by label.
    pub fn outgoing(&self, automaton: AutomatonId, mode: ModeId) -> &[EdgeId] {
        &self.outgoing[automaton.index()][mode.index()]
    }

    /// The edges with one label that leave a mode.
    pub fn labelled(&self, automaton: AutomatonId, mode: ModeId, label: Option<LabelId>) -> &[EdgeId] {
        let edges = self.outgoing(automaton, mode);
        let label_of = |edge: &EdgeId| self.network.automaton(automaton).edge(*edge).label;
        let rest = &edges[edges.partition_point(|edge| label_of(edge) < label)..];
        &rest[..rest.partition_point(|edge| label_of(edge) == label)]
    }

    /// The invariants of all modes. `None` if the discrete state already contradicts one.
    pub fn invariant(&self, location: &Location) -> Result<Option<Conjunction>, Fault> {
        self.conjoin(location, Vec::new(), "invariant", |mode| &mode.invariant)
    }

    /// The flows of all modes, and the zero rates of steady variables. `None` if one is `false`.
    pub fn flow(&self, location: &Location) -> Result<Option<Conjunction>, Fault> {
        self.conjoin(location, self.steady_rates.clone(), "flow", |mode| &mode.flow)
    }

    fn conjoin(
        &self,
        location: &Location,
        mut all: Conjunction,
        what: &str,
        formula: impl Fn(&Mode) -> &Formula,
    ) -> Result<Option<Conjunction>, Fault> {
        for (automaton, mode) in self.network.automata.iter().zip(&location.modes) {
            let mode = automaton.mode(*mode);
            match formula(mode).ground_convex(location.into()) {
                Ok(Some(constraints)) => all.extend(constraints),
                Ok(None) => return Ok(None),
                Err(fault) => return Err(fault.at(format!("{what} of {}.{}", automaton.name, mode.name))),
            }
        }
        Ok(Some(all))
    }

    /// Every jump whose guards the discrete state does not rule out, in a fixed order.
    pub fn jumps(&self, location: &Location) -> Result<Vec<Jump>, Fault> {
        let mut jumps = Vec::new();
        for id in self.network.automaton_ids() {
            let label_of = |edge: &EdgeId| self.network.automaton(id).edge(*edge).label;
            for edges in self.outgoing(id, location.mode(id)).chunk_by(|a, b| label_of(a) == label_of(b)) {
                let label = label_of(&edges[0]);
                let movers = label.map_or(std::slice::from_ref(&id), |label| self.participants(label));
                let has_edge = |mover: &AutomatonId| !self.labelled(*mover, location.mode(*mover), label).is_empty();
                if movers[0] == id && movers[1..].iter().all(has_edge) {
                    self.synchronise(location, label, movers, &mut jumps)?;
                }
            }
        }
        Ok(jumps)
    }

    /// Appends the jumps in which `movers` take edges with one label.
    pub fn synchronise(
        &self,
        location: &Location,
        label: Option<LabelId>,
        movers: &[AutomatonId],
        jumps: &mut Vec<Jump>,
    ) -> Result<(), Fault> {
        let mut offers: Vec<Vec<Offer>> = Vec::with_capacity(movers.len());
        for &mover in movers {
            let own = self.offers(location, mover, label)?;
            if own.is_empty() {
                return Ok(());
            }
            offers.push(own);
        }
        let count = offers.iter().fold(1, |count: usize, own| count.saturating_mul(own.len()));
        if count.saturating_add(jumps.len()) > MAX_JUMPS {
            return Err(Fault::TooMany { what: "jumps out of one location", limit: MAX_JUMPS });
        }
        for mut number in 0..count {
            budget::spend(100);
            let picked = offers.iter().map(|own| {
                let offer = &own[number % own.len()];
                number /= own.len();
                offer
            });
            let (mut moves, mut guard, mut fault) = (Vec::with_capacity(movers.len()), vec![Vec::new()], None);
            for (step, own_guard) in picked {
                moves.push(step.clone());
                match own_guard {
                    Ok(own_guard) => guard = intersect_unions(guard, own_guard)?,
                    Err(own_fault) => fault = Some(own_fault.clone()),
                }
            }
            let urgent = moves.iter().any(|step| self.edge(step).urgent);
            let effect = fault.map_or_else(|| self.effect(location, &moves), Err);
            jumps.push(Jump { moves, label, urgent, guard, effect });
        }
        Ok(())
    }

    fn offers(&self, location: &Location, automaton: AutomatonId, label: Option<LabelId>) -> Result<Vec<Offer>, Fault> {
        let mut offers = Vec::new();
        for &edge in self.labelled(automaton, location.mode(automaton), label) {
            for choices in self.choices(automaton, edge)? {
                let step = Move { automaton, edge, choices };
                let guard = self.guard(location, &step);
                if !guard.as_ref().is_ok_and(Vec::is_empty) {
                    offers.push((step, guard));
                }
            }
        }
        Ok(offers)
    }

    /// Every combination of values for an edge's choices.
    pub fn choices(&self, automaton: AutomatonId, edge: EdgeId) -> Result<Vec<Vec<i64>>, Fault> {
        let automaton = self.network.automaton(automaton);
        let mut combinations = vec![Vec::new()];
        for choice in &automaton.edge(edge).choices {
            let values = i128::from(choice.high) - i128::from(choice.low) + 1;
            if values * combinations.len() as i128 > MAX_JUMPS as i128 {
                let fault = Fault::TooMany { what: "combinations of choices", limit: MAX_JUMPS };
                return Err(fault.at(automaton.describe_edge(edge)));
            }
            let extend = |start: Vec<i64>| (choice.low..=choice.high).map(move |value| [&start[..], &[value]].concat());
            combinations = combinations.into_iter().flat_map(extend).collect();
        }
        Ok(combinations)
    }

    pub fn edge(&self, step: &Move) -> &'a Edge {
        self.network.automaton(step.automaton).edge(step.edge)
    }

    fn locate(&self, fault: Fault, step: &Move) -> Fault {
        fault.at(self.network.automaton(step.automaton).describe_edge(step.edge))
    }

    /// The guard of one move, as a union; empty for an outcome of probability zero.
    pub fn guard(&self, location: &Location, step: &Move) -> Result<Vec<Conjunction>, Fault> {
        let (edge, scope) = (self.edge(step), Scope { location, choices: &step.choices });
        let guard = edge.guard.ground(scope).and_then(|guard| match &edge.branch {
            Some(branch) if !guard.is_empty() && branch.probability.evaluate(scope)?.signum() <= 0 => Ok(Vec::new()),
            _ => Ok(guard),
        });
        guard.map_err(|fault| self.locate(fault, step))
    }

    /// What taking these moves together does.
    pub fn effect(&self, location: &Location, moves: &[Move]) -> Result<Effect, Fault> {
        let mut effect = Effect { target: location.clone(), update: vec![Vec::new()], writes: Vec::new() };
        let mut assigned = Vec::new();
        for step in moves {
            self.add_move(location, step, &mut effect, &mut assigned).map_err(|fault| self.locate(fault, step))?;
        }
        effect.writes.sort_unstable();
        effect.writes.dedup();
        Ok(effect)
    }

    fn add_move(
        &self,
        location: &Location,
        step: &Move,
        effect: &mut Effect,
        assigned: &mut Vec<DiscreteId>,
    ) -> Result<(), Fault> {
        let (edge, scope) = (self.edge(step), Scope { location, choices: &step.choices });
        effect.target.modes[step.automaton.index()] = edge.target;
        effect.update = intersect_unions(std::mem::take(&mut effect.update), &edge.update.ground(scope)?)?;
        effect.writes.extend_from_slice(&edge.writes);
        for assignment in &edge.assignments {
            let id = match &assignment.target {
                Target::Variable(id) => *id,
                Target::Element(index, ids) => ids[position(&index.evaluate(scope)?, ids.len())?],
            };
            let (variable, exact) = (&self.network.discretes[id.index()], assignment.value.evaluate(scope)?);
            let (low, high) = (variable.low, variable.high);
            let Some(value) = exact.to_i64().filter(|value| (low..=high).contains(value)) else {
                return Err(Fault::OutOfRange { variable: variable.name.clone(), value: exact.to_string(), low, high });
            };
            let first = std::mem::replace(&mut effect.target.values[id.index()], value);
            if assigned.contains(&id) && first != value {
                return Err(Fault::Conflict { variable: variable.name.clone(), first, second: value });
            }
            assigned.push(id);
        }
        Ok(())
    }
}
