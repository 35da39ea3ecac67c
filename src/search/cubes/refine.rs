//! The backward search as an engine, with refinement on spurious paths.
//!
//! Three strands take turns, and share what they prove. The first sees every real. The second starts
//! with those of the goal. The third takes the goal piece by piece, each with the components that it is about.

use super::backward::{Backward, Event};
use super::ground::{Ground, Seed};
use super::lift::Lift;
use super::precision::Precision;
use super::shelf::Shelf;
use super::squares::{Square, Squares};
use crate::budget::{self, Counter};
use crate::evidence::Invariant;
use crate::model::{Fault, Formula, Network};
use crate::polyhedra::Constraints;
use crate::search::path::{Ending, Path};
use crate::search::question::{Finding, Question, Unconfirmed, confirm};
use crate::search::system::System;

/// The work that the first strand gets before the others begin: about two milliseconds.
const HEAD_START: u64 = 200_000;
/// The paths across affine flows that a search tries to confirm before it gives up.
const AFFINE_PATHS: usize = 8;

pub fn explore_backward(question: Question<'_>) -> Finding {
    search(question, None).unwrap_or_else(Finding::from)
}

pub fn has_speeds(network: &Network) -> bool {
    Squares::applies_to(network)
}

/// The same with the squares of speeds as further reals. Its proofs have no certificate.
pub fn explore_backward_with_squares(question: Question<'_>) -> Finding {
    search(question, Some(Squares::new(question.network))).unwrap_or_else(Finding::from)
}

fn search(question: Question<'_>, squares: Option<Squares>) -> Result<Finding, Fault> {
    let mut system = System::new(question.network);
    if !system.has_initial_state()? {
        return Ok(Finding::NoInitialState);
    }
    let (mut network, mut goal, mut pairs) = (question.network, question.goal.clone(), &[][..]);
    if let Some(squares) = &squares {
        (network, goal, pairs) = (&squares.network, squares.formula(&goal), &squares.pairs);
    }
    let lift = Lift::new(network);
    if let Some(lift) = &lift {
        (network, goal) = (&lift.network, lift.formula(&goal));
    }
    let ground = Ground::new(network, &goal)?;
    let mut engine =
        Engine { question, system, ground: &ground, goal: &goal, squares: pairs, proved: Shelf::default() };
    if let Some(finding) = engine.run()? {
        return Ok(finding);
    }
    if squares.is_some() {
        let method = "backward search over the squares of speeds, with no certificate".into();
        return Ok(Finding::Unreachable { invariant: None, method });
    }
    let invariant = question.certify.then(|| {
        let regions = ground.facts.exclusions(&ground.slots).into_iter().chain(engine.proved.regions(&ground.slots));
        Invariant::Outside(match &lift {
            Some(lift) => lift.lower(regions),
            None => regions.collect(),
        })
    });
    Ok(Finding::Unreachable { invariant, method: "backward search to a fixpoint".into() })
}

struct Engine<'a> {
    question: Question<'a>,
    /// Of the network as it was asked about, for runs.
    system: System<'a>,
    ground: &'a Ground<'a>,
    /// In the terms of the ground's network.
    goal: &'a Formula,
    squares: &'a [Square],
    /// Unreachable, and with the facts closed under predecessors.
    proved: Shelf,
}

/// One line of refinement.
struct Strand<'a> {
    /// The seeds yet to be proved unreachable; the last are being worked on.
    pieces: Vec<Vec<Seed>>,
    by_components: bool,
    precision: Option<Precision>,
    search: Option<Backward<'a>>,
    spent: u64,
    doubts: Vec<Unconfirmed>,
}

impl<'a> Engine<'a> {
    /// `None` once all seeds are proved unreachable.
    fn run(&mut self) -> Result<Option<Finding>, Fault> {
        let (network, seeds) = (self.ground.composer.network(), &self.ground.seeds);
        let strand = |pieces, precision: Option<Precision>, spent| Strand {
            pieces,
            by_components: precision.is_none(),
            precision,
            search: None,
            spent,
            doubts: Vec::new(),
        };
        let mut strands = vec![
            strand(vec![seeds.clone()], Some(Precision::full(network)), 0),
            strand(vec![seeds.clone()], Some(Precision::least(network, seeds)), HEAD_START),
            strand(self.ground.pieces().into_iter().rev().collect(), None, HEAD_START),
        ];
        let mut reason = String::new();
        while !seeds.is_empty() {
            strands.dedup_by(|a, b| !a.by_components && a.precision == b.precision);
            let Some(turn) = (0..strands.len()).min_by_key(|index| strands[*index].spent) else {
                return Ok(Some(Finding::Unknown(reason)));
            };
            let began = budget::spent();
            let finding = self.step(&mut strands[turn])?;
            strands[turn].spent += budget::spent() - began;
            match finding {
                Some(Finding::Unknown(why)) => (reason, _) = (why, strands.remove(turn)),
                None if strands[turn].pieces.is_empty() => break,
                None => {}
                finding => return Ok(finding),
            }
        }
        Ok(None)
    }

    fn step(&mut self, strand: &mut Strand<'a>) -> Result<Option<Finding>, Fault> {
        let (network, seeds) = (self.ground.composer.network(), &strand.pieces[strand.pieces.len() - 1]);
        let precision =
            strand.precision.get_or_insert_with(|| Precision::local(network, &self.ground.slots, seeds, self.squares));
        let search = match &mut strand.search {
            Some(search) => search,
            none => none.insert(Backward::new(self.ground, precision, seeds)?),
        };
        let give_up = |doubt: &Unconfirmed| Ok(Some(Finding::Unknown(doubt.to_string())));
        let (path, fault) = match search.step(&self.proved) {
            None => return Ok(None),
            Some(Event::Fixpoint) if !strand.doubts.is_empty() => return give_up(&strand.doubts[0]),
            Some(Event::Fixpoint) => {
                self.proved.append(search.shelf());
                (_, strand.precision, strand.search) = (strand.pieces.pop(), None, None);
                return Ok(None);
            }
            Some(Event::Start { path, fault }) => (path, fault),
            Some(Event::Astray(_)) if !precision.blind.contains(&true) && !precision.joins => {
                return give_up(&Unconfirmed::Spurious);
            }
            Some(Event::Astray(suspects)) => {
                if suspects.is_empty() {
                    precision.joins &= precision.blind.contains(&true);
                    precision.blind.fill(false);
                }
                suspects.into_iter().for_each(|slot| precision.blind[slot] = false);
                self.restart(strand);
                return Ok(None);
            }
        };
        let ending = fault.as_ref().map_or(Ending::Condition(self.goal), Ending::States);
        if !path.is_feasible(&mut System::new(network), ending) {
            if !precision.refine(network, &path, ending) {
                return give_up(&Unconfirmed::Spurious);
            }
            self.restart(strand);
            return Ok(None);
        }
        match self.conclude(path, fault) {
            Ok(finding) => return Ok(Some(finding)),
            Err(doubt) => strand.doubts.push(doubt),
        }
        if strand.doubts.len() < AFFINE_PATHS { Ok(None) } else { give_up(&strand.doubts[0]) }
    }

    fn restart(&self, strand: &mut Strand<'a>) {
        if let Some(precision) = strand.precision.as_mut().filter(|_| strand.by_components) {
            precision.show_components(self.ground.composer.network(), self.squares);
        }
        budget::count(Counter::Refinements, 1);
        (strand.search, strand.doubts) = (None, Vec::new());
    }

    /// A fault is left to the forward search, which can name it.
    fn conclude(&mut self, mut path: Path, fault: Option<Constraints>) -> Result<Finding, Unconfirmed> {
        if fault.is_some() {
            return Ok(Finding::Unknown("the model may fault".into()));
        }
        path.start.values.truncate(self.question.network.discretes.len());
        let run = confirm(&mut self.system, &path, Ending::Condition(self.question.goal))?;
        Ok(Finding::Reached { run, method: "backward search".into() })
    }
}
