//! The backward search as an engine, with refinement on spurious paths.
//!
//! Two searches take turns. One sees every real. The other starts with those of the goal, and is shown
//! a least set of further ones each time a path of its own proves spurious.

use std::sync::Arc;

use super::actions::Actions;
use super::backward::{Backward, Event, Ground, Precision};
use super::cases::{Splitter, consolidate};
use super::facts::Facts;
use super::slots::Slots;
use crate::budget::{self, Counter};
use crate::evidence::Invariant;
use crate::flow::rows;
use crate::model::{Composer, Fault, Formula, Network};
use crate::search::path::{Ending, Path};
use crate::search::question::{Finding, Question, Unconfirmed, confirm};
use crate::search::system::System;

/// The work that the search that sees every real gets before the other begins: about two milliseconds.
const HEAD_START: u64 = 200_000;
/// The paths across affine flows that a search tries to confirm before it gives up.
const AFFINE_PATHS: usize = 8;

impl<'a> Ground<'a> {
    fn new(network: &'a Network, goal: &'a Formula) -> Result<Ground<'a>, Fault> {
        let (composer, slots, hidden) =
            (Composer::new(network), Slots::new(network)?, vec![false; network.reals.len()]);
        let actions = Actions::new(&composer, &slots, &hidden)?;
        let mut splitter = Splitter::new(&slots, &hidden);
        let initial = consolidate(&slots, splitter.cases(&network.initial, true, &slots.everything())?);
        let facts = Facts::new(network, &slots, &actions, &initial);
        let initial = initial.into_iter().map(|case| (case.cube, rows::of(hidden.len(), &case.constraints))).collect();
        Ok(Ground { composer, goal, slots, initial, facts, actions: Arc::new(actions) })
    }
}

/// One line of refinement.
struct Strand<'a> {
    precision: Precision,
    /// Made at its first step, and anew after each refinement.
    search: Option<Backward<'a>>,
    spent: u64,
    doubts: Vec<Unconfirmed>,
}

pub fn explore_backward(question: Question<'_>) -> Finding {
    run(question).unwrap_or_else(Finding::from)
}

fn run(question: Question<'_>) -> Result<Finding, Fault> {
    let Question { network, goal, .. } = question;
    let mut system = System::new(network);
    if !system.has_initial_state()? {
        return Ok(Finding::NoInitialState);
    }
    let ground = Ground::new(network, goal)?;
    let strand = |hidden: Vec<bool>, spent| {
        let precision = Precision { hidden, watched: vec![false; network.automata.len()] };
        Strand { precision, search: None, spent, doubts: Vec::new() }
    };
    let mut hidden = vec![true; network.reals.len()];
    goal.walk_symbols(&mut |symbol| hidden[symbol.real().index()] = false);
    let mut strands = vec![strand(vec![false; hidden.len()], 0), strand(hidden, HEAD_START)];
    let mut reason = String::new();
    loop {
        strands.dedup_by(|a, b| a.precision == b.precision);
        let Some(turn) = (0..strands.len()).min_by_key(|index| strands[*index].spent) else {
            return Ok(Finding::Unknown(reason));
        };
        let began = budget::spent();
        let finding = strands[turn].step(&ground, &mut system, question)?;
        strands[turn].spent += budget::spent() - began;
        match finding {
            Some(Finding::Unknown(why)) => (reason, _) = (why, strands.remove(turn)),
            Some(finding) => return Ok(finding),
            None => {}
        }
    }
}

impl<'a> Strand<'a> {
    fn step(
        &mut self,
        ground: &'a Ground<'a>,
        system: &mut System<'_>,
        question: Question<'_>,
    ) -> Result<Option<Finding>, Fault> {
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(Backward::new(ground, self.precision.clone())?),
        };
        let give_up = |doubt: &Unconfirmed| Ok(Some(Finding::Unknown(doubt.to_string())));
        let (path, fault) = match search.step() {
            None => return Ok(None),
            Some(Event::Fixpoint) if !self.doubts.is_empty() => return give_up(&self.doubts[0]),
            Some(Event::Fixpoint) => {
                let regions = || ground.facts.exclusions(&ground.slots).into_iter().chain(search.regions()).collect();
                let invariant = question.certify.then(|| Invariant::Outside(regions()));
                return Ok(Some(Finding::Unreachable { invariant, method: "backward search to a fixpoint".into() }));
            }
            Some(Event::Start { path: None, .. }) => return give_up(&Unconfirmed::Spurious),
            Some(Event::Start { path: Some(path), fault }) => (path, fault),
        };
        let ending = fault.as_ref().map_or(Ending::Condition(question.goal), Ending::States);
        match confirm(system, &path, ending) {
            Ok(run) if fault.is_none() => return Ok(Some(Finding::Reached { run, method: "backward search".into() })),
            Ok(_) => return Ok(Some(Finding::Unknown("the model may fault".into()))),
            Err(Unconfirmed::Spurious) => {
                if !self.precision.refine(question.network, &path, ending) {
                    return give_up(&Unconfirmed::Spurious);
                }
                budget::count(Counter::Refinements, 1);
                (self.search, self.doubts) = (None, Vec::new());
            }
            Err(doubt) => self.doubts.push(doubt),
        }
        if self.doubts.len() < AFFINE_PATHS { Ok(None) } else { give_up(&self.doubts[0]) }
    }
}

/// Hides as many of `candidates` as can be hidden with the path still refuted.
fn hide_most(hidden: &mut [bool], candidates: &[usize], is_refuted: &impl Fn(&[bool]) -> bool) {
    candidates.iter().for_each(|real| hidden[*real] = true);
    if candidates.is_empty() || is_refuted(hidden) {
        return;
    }
    candidates.iter().for_each(|real| hidden[*real] = false);
    if candidates.len() > 1 {
        let (first, second) = candidates.split_at(candidates.len() / 2);
        hide_most(hidden, second, is_refuted);
        hide_most(hidden, first, is_refuted);
    }
}

impl Precision {
    /// Shows more reals, or else watches more automata, so as to rule out a spurious path. False if all are.
    fn refine(&mut self, network: &Network, path: &Path, ending: Ending<'_>) -> bool {
        let before = self.clone();
        let is_refuted = |hidden: &[bool]| !path.is_feasible(&mut System::hiding(network, hidden.to_vec()), ending);
        let (hidden, shown): (Vec<usize>, Vec<usize>) = (0..self.hidden.len()).partition(|real| self.hidden[*real]);
        self.hidden.fill(false);
        hide_most(&mut self.hidden, &hidden, &is_refuted);
        if *self == before {
            let mut idle = self.hidden.clone();
            hide_most(&mut idle, &shown, &is_refuted);
            for (automaton, watched) in network.automata.iter().zip(&mut self.watched) {
                for mode in &automaton.modes {
                    mode.invariant.walk_symbols(&mut |symbol| *watched |= !idle[symbol.real().index()]);
                }
            }
        }
        if *self == before {
            self.watched.fill(true);
        }
        if *self == before {
            self.hidden.fill(false);
        }
        *self != before
    }
}
