//! The regions whose cubes meet that of a case. A narrower case sifts the list of a wider one.

use super::Index;
use crate::budget;
use crate::evidence::checker::{Shape, Slot, Slots, Values, View};

/// A region whose cube meets that of the case, and in how many slots it does not contain it.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub region: usize,
    pub undecided: usize,
}

/// Cubes, each within the one before, with their candidates.
#[derive(Default)]
pub struct Candidates(Vec<(Vec<Values>, Vec<Candidate>)>);

impl Candidates {
    pub fn current(&self) -> &[Candidate] {
        self.0.last().map_or(&[], |(_, candidates)| candidates)
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Makes those of this state the current ones.
    pub fn update(&mut self, shapes: &[Shape<'_>], index: &Index, slots: &Slots, state: &View) {
        let cube = |slot: Slot| &slots[state.slots[slot]];
        let is_around = |wider: &[Values]| wider.iter().enumerate().all(|(slot, wider)| cube(slot).is_within(wider));
        while self.0.pop_if(|(wider, _)| !is_around(wider)).is_some() {}
        if self.0.last().is_some_and(|(wider, _)| wider.iter().enumerate().all(|(slot, wider)| cube(slot) == wider)) {
            return;
        }
        let (cube, mut candidates) = ((0..state.slots.len()).map(cube).cloned().collect::<Vec<_>>(), Vec::new());
        let mut sift = |region: usize| {
            let slots = &shapes[region].slots;
            budget::spend(2 + slots.len());
            if slots.iter().all(|(slot, values)| cube[*slot].meets(values)) {
                let undecided = slots.iter().filter(|(slot, values)| !cube[*slot].is_within(values)).count();
                candidates.push(Candidate { region, undecided });
            }
        };
        match self.0.last() {
            Some((_, wider)) => wider.iter().for_each(|candidate| sift(candidate.region)),
            None => index.visit(&|slot| &cube[slot], &mut sift),
        }
        self.0.push((cube, candidates));
    }
}
