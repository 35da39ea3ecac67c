//! Searches at random for a run into a set of states.
//!
//! Independent runs seldom get far, since each rare step must happen by luck. So a run that comes upon
//! something new, or nearer to the target, leaves a camp there, and later runs set out from camps with other
//! habits (as in Go-Explore, Ecoffet et al. 2021). A camp keeps only the seeds that led to it.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::chance::Chance;
use super::distance::Distance;
use super::{End, Goal, Point, Scalar, Scenario, Simulator, Style, Trace, Walk};
use crate::budget;
use crate::evidence::Run;
use crate::model::{Fault, Formula, Location, Network};
use crate::number::Rational;

const MAX_CAMPS: usize = 1_000;
const MAX_FEATURES: usize = 200_000;
/// Runs that seem to reach the target but cannot be confirmed, before the search gives up.
const MAX_UNCONFIRMED: usize = 40;

/// How to search.
pub struct Hunt {
    pub runs: usize,
    /// The most steps of one run, on top of those to its camp.
    pub steps: usize,
    pub seed: u64,
    pub horizon: Option<Rational>,
    /// With any rules in it, every run starts afresh and follows them.
    pub scenario: Scenario,
}

/// What a search found.
#[derive(Debug)]
pub enum Catch {
    /// It has been replayed against the model.
    Run(Run),
    /// A fault of the model, and the steps to it.
    Fault(Fault, Trace),
    /// `unconfirmed` runs reached the target in floating point alone.
    Nothing { unconfirmed: usize },
    /// Why no run could start.
    NoStart(End),
}

/// A stretch of a run, after the one that it set out from.
struct Leg {
    before: Option<Rc<Leg>>,
    seed: u64,
    steps: usize,
}

/// A long chain is freed link by link, or it would overflow the stack.
impl Drop for Leg {
    fn drop(&mut self) {
        while let Some(mut leg) = self.before.take().and_then(Rc::into_inner) {
            self.before = leg.before.take();
        }
    }
}

struct Camp {
    leg: Rc<Leg>,
    point: Point,
    distance: f64,
    departures: u32,
}

struct Search<'a> {
    hunt: &'a Hunt,
    simulator: Simulator<'a>,
    goal: Goal,
    distance: Distance,
    chance: Chance,
    camps: Vec<Camp>,
    features: FxHashSet<u64>,
    nearest: f64,
}

impl Default for Hunt {
    fn default() -> Hunt {
        Hunt { runs: usize::MAX, steps: 5_000, seed: 0, horizon: None, scenario: Scenario::default() }
    }
}

impl Hunt {
    pub fn search(&self, network: &Network, target: &Formula) -> Catch {
        let simulator = Simulator::new(network);
        let goal = Goal { horizon: self.horizon.clone().map(Scalar::from), conditions: vec![simulator.watch(target)] };
        let (distance, chance) = (Distance::new(network, target), Chance::new(self.seed));
        let (camps, features) = Default::default();
        let mut search = Search { hunt: self, simulator, goal, distance, chance, camps, features, nearest: f64::MAX };
        let mut unconfirmed = 0;
        for _ in 0..self.runs {
            match search.run_once() {
                (End::Reached(_), leg) => {
                    match search.retrace(&leg).map(|trace| trace.confirm(&search.simulator, target)) {
                        Some(Ok(run)) => return Catch::Run(run),
                        _ => unconfirmed += 1,
                    }
                }
                (End::Fault(fault), leg) => match search.retrace(&leg) {
                    Some(trace) => return Catch::Fault(fault, trace),
                    None => return Catch::NoStart(fault.into()),
                },
                (End::NoStart, _) => return Catch::NoStart(End::NoStart),
                _ => {}
            }
            if unconfirmed == MAX_UNCONFIRMED {
                break;
            }
        }
        Catch::Nothing { unconfirmed }
    }
}

impl<'a> Search<'a> {
    fn set_out<'s>(&self, simulator: &'s Simulator<'a>, from: Option<Point>, seed: u64) -> Result<Walk<'s, 'a>, End> {
        let style = Style::random(&mut Chance::new(!seed));
        match from {
            Some(point) => Ok(Walk::resume(simulator, point, seed, style)),
            None => Walk::begin(simulator, &self.hunt.scenario, seed, style),
        }
    }

    /// A camp that has seldom been left: the newest, the nearest to the target or any, by turns.
    fn pick_camp(&mut self) -> Option<usize> {
        if self.camps.is_empty() || self.chance.happens(0.05) {
            return None;
        }
        let drawn: Vec<usize> = (0..3).map(|_| self.chance.below(self.camps.len())).collect();
        let cost = |at: &usize| self.camps[*at].distance + 0.01 * f64::from(self.camps[*at].departures);
        let at = match self.chance.below(3) {
            0 => self.camps.iter().rposition(|camp| camp.departures < 4).or(Some(drawn[0])),
            1 => (0..self.camps.len()).rev().min_by(|a, b| cost(a).total_cmp(&cost(b))),
            _ => drawn.into_iter().min_by_key(|at| self.camps[*at].departures),
        }?;
        self.camps[at].departures += 1;
        Some(at)
    }

    fn run_once(&mut self) -> (End, Leg) {
        let camp = self.pick_camp().map(|at| &self.camps[at]);
        let (before, from) = camp.map(|camp| (camp.leg.clone(), camp.point.clone())).unzip();
        let seed = self.chance.seed();
        let leg = |steps| Leg { before: before.clone(), seed, steps };
        let mut walk = match self.set_out(&self.simulator, from, seed) {
            Ok(walk) => walk,
            Err(end) => return (end, leg(0)),
        };
        let explores = self.hunt.scenario.rules.is_empty();
        // A run ends when it has seen nothing new for a while.
        let patience = if explores && !self.camps.is_empty() { 10 << self.chance.below(7) } else { usize::MAX };
        let (mut finds, mut last_find, mut ended) = (Vec::new(), 0, (End::Steps, 0));
        let mut nearest = (f64::MAX, 0, walk.now.clone());
        for steps in 1..=self.hunt.steps {
            let previous = walk.now.location.clone();
            if let Err(end) = walk.step(&self.goal, &mut |_| ()) {
                ended = (end, steps);
                break;
            }
            // A tick that changes no mode seldom matters.
            if Arc::ptr_eq(&previous, &walk.now.location) && steps % 4 != 0 {
                continue;
            }
            let distance = self.distance.from(&walk.now);
            if note_features(&mut self.features, &previous, &walk.now) || distance < self.nearest - 1e-6 {
                self.nearest = self.nearest.min(distance);
                finds.push((distance, steps, walk.now.clone()));
                last_find = steps;
            }
            if distance < nearest.0 {
                nearest = (distance, steps, walk.now.clone());
            }
            if steps - last_find > patience {
                break;
            }
        }
        if explores && !matches!(ended.0, End::Reached(_)) {
            // The last find, and a few others in case that one is a dead end.
            let last = finds.pop();
            self.chance.shuffle(&mut finds);
            finds.truncate(2 + finds.len() / 16);
            finds.sort_by_key(|(_, steps, _)| *steps);
            finds.extend((nearest.0 <= self.nearest + 0.3 && nearest.1 > 1).then_some(nearest));
            for (distance, steps, point) in finds.into_iter().chain(last) {
                self.pitch(Camp { leg: Rc::new(leg(steps)), point, distance, departures: 0 });
            }
        }
        (ended.0, leg(ended.1))
    }

    fn pitch(&mut self, camp: Camp) {
        if self.camps.len() == MAX_CAMPS {
            let drawn = (0..3).map(|_| self.chance.below(MAX_CAMPS));
            let worn = drawn.max_by_key(|at| self.camps[*at].departures).unwrap_or(0);
            self.camps.remove(worn);
        }
        self.camps.push(camp);
    }

    /// Takes the steps of a leg and of those before it again.
    fn retrace(&self, last: &Leg) -> Option<Trace> {
        let legs: Vec<&Leg> = std::iter::successors(Some(last), |leg| leg.before.as_deref()).collect();
        let mut whole: Option<Trace> = None;
        for leg in legs.into_iter().rev() {
            let mut walk =
                self.set_out(&self.simulator, whole.as_ref().map(|trace| trace.last().clone()), leg.seed).ok()?;
            let trace = whole.get_or_insert_with(|| walk.now.clone().into());
            walk.run(&self.goal, leg.steps, trace);
        }
        whole
    }
}

/// Records the pairs of modes, the discrete values and the orders of magnitude of a state. True if one is new.
fn note_features(features: &mut FxHashSet<u64>, previous: &Location, point: &Point) -> bool {
    if features.len() > MAX_FEATURES {
        features.clear();
    }
    let (known, location) = (features.len(), &point.location);
    let modes = location.modes.iter().map(|mode| mode.index() as i64);
    let parts: Vec<i64> = modes.chain(location.values.iter().copied()).collect();
    let before = previous.modes.iter().map(|mode| mode.index() as i64).chain(previous.values.iter().copied());
    for (slot, _) in before.enumerate().filter(|(slot, value)| parts[*slot] != *value) {
        budget::spend(2 * parts.len());
        features.extend(parts.iter().enumerate().map(|other| FxBuildHasher.hash_one((slot, parts[slot], other))));
    }
    for (real, value) in point.reals.iter().enumerate() {
        // Sign, exponent and two bits.
        let size = value.to_f64();
        features.insert(FxBuildHasher.hash_one((real, size.abs().clamp(1e-2, 1e9).to_bits() >> 50, size < 0.0)));
    }
    features.len() > known
}
