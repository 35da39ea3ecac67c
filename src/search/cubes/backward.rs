//! The backward search: from the goal, predecessors of a cube times a polyhedron, until none is new.
//!
//! A cube restricts an automaton only once one of its edges or rates has mattered, and the invariants
//! of other automata are left out, as are urgency and the hidden reals. All of that only adds states, so
//! a fixpoint that misses the initial states is a proof, while a path from them still needs a run.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::actions::{Actions, Arrival, Group};
use super::cases::{Case, Splitter, consolidate};
use super::facts::Facts;
use super::modes::{Class, Modes};
use super::slots::{Cube, Slots};
use crate::budget::{self, Counter};
use crate::flow::rows;
use crate::model::{Composer, Conjunction, Fault, Formula, Region};
use crate::polyhedra::{Constraints, Lp, Polyhedron};
use crate::search::path::Path;
use crate::search::system::Flows;
use crate::search::transfer::{Transfer, Transfers};

/// What all abstractions of one question share.
pub struct Ground<'a> {
    pub composer: Composer<'a>,
    pub goal: &'a Formula,
    pub slots: Slots,
    pub initial: Vec<(Cube, Constraints)>,
    pub facts: Facts,
    /// With nothing hidden.
    pub actions: Arc<Actions>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Precision {
    /// By real.
    pub hidden: Vec<bool>,
    /// By automaton: whether its invariants are heeded even where a cube does not restrict it.
    pub watched: Vec<bool>,
}

pub enum Event {
    /// A path from an initial location. It ends in the goal, or in states that may fault.
    Start {
        path: Option<Path>,
        fault: Option<Constraints>,
    },
    Fixpoint,
}

#[derive(Clone)]
enum Origin {
    Goal,
    Fault(Arc<Constraints>),
    Jump { into: usize, groups: Arc<[Group]> },
}

struct State {
    cube: Cube,
    set: Polyhedron,
    point: Vec<f64>,
    origin: Origin,
    covered: bool,
}

pub struct Backward<'a> {
    ground: &'a Ground<'a>,
    pub precision: Precision,
    actions: Arc<Actions>,
    modes: Arc<[Modes]>,
    steady_rates: Conjunction,
    transfers: Transfers,
    /// By the real parts of a joint action.
    joint: FxHashMap<Vec<u32>, Transfer>,
    flows: Flows,
    seeds: VecDeque<(Cube, Constraints, Origin)>,
    states: Vec<State>,
    /// The states that no later one covers.
    kept: Vec<usize>,
    next: usize,
    events: VecDeque<Event>,
}

impl<'a> Backward<'a> {
    pub fn new(ground: &'a Ground<'a>, precision: Precision) -> Result<Backward<'a>, Fault> {
        let (network, slots, hidden) = (ground.composer.network(), &ground.slots, &precision.hidden);
        let actions = match hidden.contains(&true) {
            true => Arc::new(Actions::new(&ground.composer, slots, hidden)?),
            false => ground.actions.clone(),
        };
        let modes = network.automaton_ids().map(|id| Modes::new(network, id, slots, hidden));
        let mut search = Backward {
            ground,
            actions,
            modes: modes.collect::<Result<_, _>>()?,
            steady_rates: ground.composer.steady_rates().clone(),
            transfers: Transfers::new(hidden.clone()),
            joint: FxHashMap::default(),
            flows: Flows::default(),
            seeds: VecDeque::new(),
            states: Vec::new(),
            kept: Vec::new(),
            next: 0,
            events: VecDeque::new(),
            precision,
        };
        search.steady_rates.retain(|rate| search.transfers.is_visible(rate));
        search.sow()?;
        Ok(search)
    }

    /// The goal, and all states in which something may fault.
    fn sow(&mut self) -> Result<(), Fault> {
        let (Ground { slots, facts, goal, .. }, dimension) = (self.ground, self.precision.hidden.len());
        let everything = slots.everything();
        let mut splitter = Splitter::new(slots, &self.precision.hidden);
        for Case { cube, constraints } in consolidate(slots, splitter.cases(goal, true, &everything)?) {
            self.seeds.push_back((cube, rows::of(dimension, &constraints), Origin::Goal));
        }
        let faults = splitter.faults.into_iter().chain(self.modes.iter().flat_map(|modes| modes.faults.clone()));
        let mut faults: Vec<(Cube, Constraints)> = faults.map(|cube| (cube, Constraints::new(dimension))).collect();
        let (actions, into) =
            (self.actions.clone(), Arrival { slots, pairs: &facts.pairs, cube: &everything, after: &everything });
        for event in (0..actions.events.len()).filter(|event| actions.events[*event].may_fault) {
            for (cube, groups) in actions.leading_into(event, into, true) {
                let guards = groups.iter().flat_map(|group| &actions.reals[actions.first(group).real as usize].guard);
                faults.push((cube, rows::of(dimension, &guards.cloned().collect::<Vec<_>>())));
            }
        }
        self.seeds.extend(faults.into_iter().map(|(cube, set)| (cube, set.clone(), Origin::Fault(Arc::new(set)))));
        Ok(())
    }

    /// Adds one seed or expands one state.
    pub fn step(&mut self) -> Option<Event> {
        if let Some(event) = self.events.pop_front() {
            return Some(event);
        }
        if let Some((cube, set, origin)) = self.seeds.pop_front() {
            self.add(cube, set, &origin);
            return None;
        }
        let Some(state) = self.states.get(self.next) else { return Some(Event::Fixpoint) };
        self.next += 1;
        if !state.covered {
            budget::count(Counter::Expanded, 1);
            self.expand(self.next - 1, &state.cube.clone(), &state.set.clone());
        }
        None
    }

    fn expand(&mut self, index: usize, cube: &Cube, set: &Polyhedron) {
        let (Ground { slots, facts, .. }, actions) = (self.ground, self.actions.clone());
        let Some(after) = facts.pairs.narrow(slots, cube) else { return };
        let into = Arrival { slots, pairs: &facts.pairs, cube, after: &after };
        for event in actions.touching(slots, slots.narrowed(cube), set.support()) {
            for (before, groups) in actions.leading_into(event, into, false) {
                let transfer = self.transfer(&groups);
                let mut written = transfer.update.iter().flat_map(|update| &update.written);
                if before.is_subset(cube) && !written.any(|real| set.mentions(*real)) {
                    continue;
                }
                if let Some(entry) = self.transfers.pre(&transfer, set) {
                    self.add(before, entry, &Origin::Jump { into: index, groups: groups.into() });
                }
            }
        }
    }

    fn transfer(&mut self, groups: &[Group]) -> Transfer {
        let key = groups.iter().map(|group| self.actions.first(group).real).collect();
        let compile = |key: &Vec<u32>| {
            let parts = key.iter().map(|part| &self.actions.reals[*part as usize]);
            let guard: Conjunction = parts.clone().flat_map(|part| part.guard.iter().cloned()).collect();
            let update = parts.clone().flat_map(|part| part.update.iter().cloned()).collect();
            let mut writes: Vec<_> = parts.flat_map(|part| part.writes.iter().copied()).collect();
            writes.sort_unstable();
            writes.dedup();
            self.transfers.transfer(&guard, &update, &writes)
        };
        self.joint.entry(key).or_insert_with_key(compile).clone()
    }

    /// The reachable part of a region, unless it is empty or a stored state covers it.
    fn novel(&self, cube: &Cube, set: &Constraints) -> Option<(Cube, Lp)> {
        let Ground { slots, facts, .. } = self.ground;
        let possible = facts.pairs.narrow(slots, cube)?;
        budget::spend(5 + self.kept.len() / 2);
        let states = self.kept.iter().map(|index| &self.states[*index]);
        let candidates: Vec<&State> = states.filter(|state| possible.is_subset(&state.cube)).collect();
        if candidates.iter().any(|state| state.set.is_empty()) {
            return None;
        }
        let mut lp = facts.strengthen(slots, &possible, set).solve()?;
        let point = lp.rounded_point();
        let mut covers = |state: &&State| !state.set.clearly_excludes(&point) && lp.is_inside(&state.set);
        (!candidates.iter().any(&mut covers)).then_some((possible, lp))
    }

    fn add(&mut self, cube: Cube, set: Constraints, origin: &Origin) {
        let modes = self.modes.clone();
        self.classify(&modes, cube, set, &mut vec![None; modes.len()], origin);
    }

    /// Splits a region until each automaton that matters to it is in one class.
    fn classify<'m>(
        &mut self,
        modes: &'m [Modes],
        cube: Cube,
        set: Constraints,
        chosen: &mut [Option<&'m Class>],
        origin: &Origin,
    ) {
        let slots = &self.ground.slots;
        let Some((possible, _)) = self.novel(&cube, &set) else { return };
        let (mut cube, mut set, mut settled) = (cube, set, Vec::new());
        let mut has_grown = false;
        loop {
            let support: Vec<usize> = set.support().collect();
            let matters = |automaton: &usize| {
                chosen[*automaton].is_none()
                    && (self.precision.watched[*automaton]
                        || !cube.contains_all_in_range(slots.range(*automaton))
                        || support.iter().any(|real| modes[*automaton].drives.contains(*real)))
            };
            let Some(automaton) = (0..modes.len()).find(matters) else {
                if !has_grown || self.novel(&cube, &set).is_some() {
                    self.close(cube, set, chosen, origin);
                }
                break;
            };
            settled.push(automaton);
            budget::spend(modes[automaton].classes.len() * (3 + slots.count() / 2));
            let fits = |class: &&Class| slots.is_inhabited(&(&(&class.cube & &possible) & &cube));
            let classes: Vec<&Class> = modes[automaton].classes.iter().filter(fits).collect();
            let with = |class: &Class| (&cube & &class.cube, set.and(&rows::of(set.dimension(), &class.invariant)));
            if let [class] = classes[..] {
                has_grown |= !class.invariant.is_empty();
                ((cube, set), chosen[automaton]) = (with(class), Some(class));
                continue;
            }
            for class in classes {
                let (cube, set) = with(class);
                chosen[automaton] = Some(class);
                self.classify(modes, cube, set, chosen, origin);
            }
            break;
        }
        settled.into_iter().for_each(|automaton| chosen[automaton] = None);
    }

    /// Stores the states from which a delay leads into a region.
    fn close(&mut self, cube: Cube, set: Constraints, chosen: &[Option<&Class>], origin: &Origin) {
        let Some(set) = set.minimize() else { return };
        if set.is_empty() {
            return self.store(cube, set, origin);
        }
        let classes = chosen.iter().flatten();
        let invariant = classes.clone().flat_map(|class| class.invariant.iter().cloned()).collect();
        let flows: Option<Vec<&Conjunction>> = classes.map(|class| class.flow.as_ref()).collect();
        let flow = flows.map(|flows| flows.into_iter().chain([&self.steady_rates]).flatten().cloned().collect());
        for piece in self.flows.dynamics(set.dimension(), invariant, flow, &[]).elapse(set, -1) {
            self.store(cube.clone(), piece, origin);
        }
    }

    fn store(&mut self, cube: Cube, set: Polyhedron, origin: &Origin) {
        let (slots, lp) = (&self.ground.slots, set.lp());
        budget::spend(5 + self.kept.len() / 2);
        self.kept.retain(|index| {
            let old = &mut self.states[*index];
            old.covered = old.cube.is_subset(&cube) && !set.clearly_excludes(&old.point) && set.includes(&old.set);
            !old.covered
        });
        let mut starts = self.ground.initial.iter().map(|(own, values)| (own & &cube, values));
        let start = starts.find(|(both, values)| slots.is_inhabited(both) && lp.meets(values));
        self.kept.push(self.states.len());
        self.states.push(State { cube, point: lp.rounded_point(), set, origin: origin.clone(), covered: false });
        budget::count(Counter::Stored, 1);
        self.events.extend(start.map(|(both, _)| self.retrace(&both, self.states.len() - 1)));
    }

    /// Follows the origins of a state forwards from one of the locations of a cube.
    fn retrace(&self, cube: &Cube, index: usize) -> Event {
        let Ground { slots, composer, .. } = self.ground;
        let origins = std::iter::successors(Some(&self.states[index].origin), |origin| match origin {
            Origin::Jump { into, .. } => Some(&self.states[*into].origin),
            Origin::Goal | Origin::Fault(_) => None,
        });
        let path = slots.locations(cube).next().and_then(|start| {
            let (mut location, mut jumps) = (start.clone(), Vec::new());
            for origin in origins.clone() {
                let Origin::Jump { groups, .. } = origin else { break };
                let here = slots.only(&location);
                let pick = |group: &Group| {
                    let mut actions = group.iter().map(|index| &self.actions.all[*index as usize]);
                    Some(self.actions.as_move(actions.find(|action| here.contains(action.source as usize))?, slots))
                };
                let moves = groups.iter().map(pick).collect::<Option<Vec<_>>>()?;
                location = composer.effect(&location, &moves).ok()?.target;
                jumps.push(moves);
            }
            Some(Path { start, jumps })
        });
        let fault =
            if let Some(Origin::Fault(states)) = origins.last() { Some(Constraints::clone(states)) } else { None };
        Event::Start { path, fault }
    }

    /// After [`Event::Fixpoint`]: with the exclusions of the facts, closed under predecessors.
    pub fn regions(&self) -> impl Iterator<Item = Region> + '_ {
        let states = self.kept.iter().map(|index| &self.states[*index]);
        states.map(|state| Region {
            cube: self.ground.slots.export(&state.cube),
            constraints: rows::conjunction(&state.set),
        })
    }
}
