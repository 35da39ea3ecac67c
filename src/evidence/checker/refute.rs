//! Refutes a case. The advisor says which rule to apply next; each rule is sound whatever it says.

use std::rc::Rc;
use std::sync::Arc;

use super::arithmetic::is_absurd;
use super::{Case, Fact, Frame, Slot, Values, View};
use crate::budget;
use crate::evidence::advisor::Advisor;
use crate::model::{Conjunction, Constraint};
use crate::number::Rational;

/// A region of the invariant, with its cube as a set for each slot that it mentions.
pub struct Shape<'a> {
    pub slots: Vec<(Slot, Values)>,
    pub rows: &'a Conjunction,
}

impl Shape<'_> {
    /// That a state is not in the region.
    pub fn misses<'a>(&self, state: &Rc<View>) -> Fact<'a> {
        let frame = Frame::at(state);
        let slots = self.slots.iter().map(|(slot, values)| Fact::In(state.slots[*slot], values.complement()));
        Fact::Any(slots.chain(self.rows.iter().map(|row| Fact::breaks(&frame.row(row)))).collect())
    }
}

/// Factors for some rows, by their position.
pub type Multipliers = Vec<(usize, Rational)>;

pub enum Advice {
    /// The rows contradict each other.
    Absurd(Multipliers),
    /// The state lies in this region: each way to break one of its rows, put after the rows, contradicts them.
    Within(usize, Vec<Multipliers>),
    /// Assume that the state is in none of these regions.
    Exclude(Vec<usize>),
    /// Take each way to miss this region in turn.
    Avoid(usize),
    /// Take each part of this open disjunction in turn.
    Branch(usize),
    /// Take the slot inside these values, and then outside.
    Split(Slot, Values),
    /// The case seems possible, with these values of the slots.
    GiveUp(Vec<Values>),
}

pub struct Refuter<'a> {
    pub shapes: &'a [Shape<'a>],
    pub advisor: Advisor<'a>,
}

impl Refuter<'_> {
    /// Shows that the case is impossible, given that the state `stray`, if any, lies in no region.
    /// Fails with the slots of a case that it cannot refute.
    pub fn refute<'a>(&mut self, mut case: Case<'a>, stray: Option<&Rc<View>>) -> Result<(), Vec<Values>> {
        while !case.closed {
            budget::spend(500);
            let confirmed = match (self.advisor.advise(&case, stray), stray) {
                (Advice::Absurd(multipliers), _) => contradicts(&case.rows, None, &multipliers),
                (Advice::Within(region, proofs), Some(state)) => {
                    let (shape, frame) = (&self.shapes[region], Frame::at(state));
                    let mut breaches = shape.rows.iter().flat_map(|row| frame.row(row).complement()).enumerate();
                    shape.slots.iter().all(|(slot, values)| case.slots[state.slots[*slot]].is_within(values))
                        && breaches
                            .all(|(at, row)| proofs.get(at).is_some_and(|by| contradicts(&case.rows, Some(&row), by)))
                }
                (Advice::Exclude(regions), Some(state)) => {
                    case.assume(Fact::All(regions.iter().map(|region| self.shapes[*region].misses(state)).collect()));
                    case.excluded.extend(regions);
                    continue;
                }
                (Advice::Avoid(region), Some(state)) => {
                    let ways = self.shapes[region].misses(state);
                    return self.refute_each(case, ways, stray);
                }
                (Advice::Branch(index), _) => {
                    let ways = case.open.remove(index);
                    return self.refute_each(case, ways, stray);
                }
                (Advice::Split(slot, values), _) => {
                    self.refute(case.with(Fact::In(slot, values.clone())), stray)?;
                    case.assume(Fact::In(slot, values.complement()));
                    continue;
                }
                (Advice::GiveUp(slots), _) => return Err(slots),
                (_, None) => false,
            };
            return if confirmed { Ok(()) } else { Err(case.slots) };
        }
        Ok(())
    }

    fn refute_each<'a>(
        &mut self,
        mut case: Case<'a>,
        ways: Fact<'a>,
        stray: Option<&Rc<View>>,
    ) -> Result<(), Vec<Values>> {
        let ways = match ways.reduce(&case.slots) {
            Fact::Any(ways) => ways,
            only => vec![only],
        };
        for way in ways {
            self.refute(case.with(way.clone()), stray)?;
            match way {
                Fact::Row(row) => case.assume(Fact::breaks(&row)),
                Fact::In(slot, values) => case.assume(Fact::In(slot, values.complement())),
                _ => {}
            }
        }
        Ok(())
    }
}

fn contradicts(rows: &[Arc<Constraint>], last: Option<&Constraint>, multipliers: &Multipliers) -> bool {
    let parts = multipliers.iter().map(|(at, factor)| Some((factor, rows.get(*at).map(Arc::as_ref).or(last)?)));
    parts.collect::<Option<Vec<_>>>().is_some_and(|parts| is_absurd(&parts))
}
