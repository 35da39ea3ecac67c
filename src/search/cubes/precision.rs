//! What a backward search leaves out, and how a spurious path brings it back.

use super::ground::Seed;
use super::slots::Slots;
use super::squares::Square;
use crate::model::{Formula, Network};
use crate::search::path::{Ending, Path};
use crate::search::system::System;

#[derive(Clone, Debug, PartialEq)]
pub struct Precision {
    /// By real: every constraint on it is left out.
    pub hidden: Vec<bool>,
    /// By real: the invariants on it are left out.
    pub loose: Vec<bool>,
    /// By automaton: its invariants are heeded in full, even where a cube does not restrict it.
    pub watched: Vec<bool>,
    /// By slot: no cube restricts it.
    pub blind: Vec<bool>,
    /// Whether the sets of one cube are enclosed in one polyhedron.
    pub joins: bool,
}

/// Hides as many of `candidates` as can be hidden with the path still refuted; the last go first.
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

fn mentions(formula: &Formula, reals: &[bool]) -> bool {
    let mut mentions = false;
    formula.walk_symbols(&mut |symbol| mentions |= reals[symbol.real().index()]);
    mentions
}

impl Precision {
    /// Sees every real.
    pub fn full(network: &Network) -> Precision {
        let none = vec![false; network.reals.len()];
        let (watched, blind) =
            (vec![false; network.automata.len()], vec![false; network.automata.len() + network.discretes.len()]);
        Precision { hidden: none.clone(), loose: none, watched, blind, joins: false }
    }

    /// Sees the reals of the seeds alone.
    pub fn least(network: &Network, seeds: &[Seed]) -> Precision {
        let mut hidden = vec![true; network.reals.len()];
        seeds.iter().flat_map(|seed| seed.set.support()).for_each(|real| hidden[real] = false);
        Precision { hidden, ..Precision::full(network) }
    }

    /// Sees only the components that the seeds are about, and not what confines the seeds' own reals:
    /// a bound on a difference seldom depends on that, and it tells many modes apart.
    pub fn local(network: &Network, slots: &Slots, seeds: &[Seed], squares: &[Square]) -> Precision {
        let mut precision = Precision { joins: true, ..Precision::least(network, seeds) };
        precision.loose = precision.hidden.iter().map(|hidden| !hidden).collect();
        precision.blind.fill(true);
        seeds.iter().flat_map(|seed| slots.narrowed(&seed.cube)).for_each(|slot| precision.blind[slot] = false);
        precision.show_reals(network, squares, |_| true);
        precision
    }

    /// Shows the automata that give rates to visible reals, and all the reals to which those do, except speeds
    /// whose squares stand in for them. Other visible automata show theirs if `is_cheap` accepts their flows.
    fn show_reals(&mut self, network: &Network, squares: &[Square], is_cheap: impl Fn(&Formula) -> bool) {
        let shown: Vec<bool> = self.hidden.iter().map(|hidden| !hidden).collect();
        for (automaton, blind) in network.automata.iter().zip(&mut self.blind) {
            let flows = automaton.modes.iter().map(|mode| &mode.flow);
            if flows.clone().any(|flow| mentions(flow, &shown)) || !*blind && flows.clone().all(&is_cheap) {
                *blind = false;
                flows.for_each(|flow| flow.walk_symbols(&mut |symbol| self.hidden[symbol.real().index()] = false));
            }
        }
        squares.iter().for_each(|pair| self.hidden[pair.speed.index()] = !shown[pair.speed.index()]);
    }

    /// Completes the components that a refinement has touched. Reals with affine flows wait until a path needs them.
    pub fn show_components(&mut self, network: &Network, squares: &[Square]) {
        self.show_reals(network, squares, |flow| {
            let mut is_constant = true;
            flow.walk_symbols(&mut |symbol| is_constant &= symbol.is_primed());
            is_constant
        });
    }

    /// Shows a least set of further reals, or else heeds more invariants, so as to rule out a path that no
    /// run follows. False if nothing was left out.
    pub fn refine(&mut self, network: &Network, path: &Path, ending: Ending<'_>) -> bool {
        let before = self.clone();
        let is_refuted = |hidden: &[bool]| !path.is_feasible(&mut System::hiding(network, hidden.to_vec()), ending);
        let (hidden, shown): (Vec<usize>, Vec<usize>) = (0..self.hidden.len()).partition(|real| self.hidden[*real]);
        self.hidden.fill(false);
        hide_most(&mut self.hidden, &hidden, &is_refuted);
        if *self == before {
            let mut idle = self.hidden.clone();
            hide_most(&mut idle, &shown, &is_refuted);
            let needed: Vec<bool> = idle.iter().map(|idle| !idle).collect();
            self.loose.iter_mut().zip(idle).for_each(|(loose, idle)| *loose &= idle);
            self.joins &= self.loose != before.loose;
            if *self == before {
                for (automaton, watched) in network.automata.iter().zip(&mut self.watched) {
                    *watched |= automaton.modes.iter().any(|mode| mentions(&mode.invariant, &needed));
                }
            }
        }
        if *self == before {
            self.loose.fill(false);
            self.watched.fill(true);
            self.blind.fill(false);
        }
        if *self == before {
            self.hidden.fill(false);
        }
        *self != before
    }
}
