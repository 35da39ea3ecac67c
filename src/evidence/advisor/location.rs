//! Picks a location for a point.

use super::simplex::Point;
use crate::budget;
use crate::evidence::checker::{Advice, Case, Fact, Slot, Slots, Values};

/// The most values of a slot that are tried one by one to see what a deferred fact says about it.
const MAX_PROBES: usize = 300;

/// False if a fact is false at the point, in all the locations that the slots allow.
pub fn holds(fact: &Fact<'_>, slots: &Slots, point: &Point) -> bool {
    match fact {
        Fact::Row(row) => point.satisfies(row, |symbol| symbol),
        Fact::In(slot, values) => slots[*slot].meets(values),
        Fact::All(parts) => parts.iter().all(|part| holds(part, slots, point)),
        Fact::Any(parts) => parts.iter().any(|part| holds(part, slots, point)),
        Fact::When(slot, values, then) => !slots[*slot].is_within(values) || holds(then, slots, point),
        Fact::Later(deferred) => deferred(slots).map_or(true, |fact| holds(&fact, slots, point)),
    }
}

/// A location in which the point seems to satisfy the open facts, or a split that one of them closes at once.
pub fn location_of(case: &Case<'_>, point: &Point) -> Result<Slots, Advice> {
    let (mut allowed, mut trial) = (case.slots.clone(), case.slots.clone());
    let mut rule_out = |slot: Slot, values: &Values| {
        let rest = allowed[slot].and(&values.complement());
        if !rest.is_empty() {
            allowed.set(slot, rest, 0);
        }
    };
    for (fact, _) in &case.open {
        budget::spend(10);
        match fact {
            Fact::When(slot, values, then) if !holds(then, &case.slots, point) => rule_out(*slot, values),
            Fact::Later(deferred) => {
                let is_small = |slot: &Slot| case.slots[*slot].iter().nth(MAX_PROBES).is_none();
                let Some(slot) = deferred(&case.slots).err().filter(is_small) else { continue };
                let (mut impossible, mut excluded) = (Vec::new(), Vec::new());
                for value in case.slots[slot].iter() {
                    budget::spend(30);
                    trial.set(slot, Values::one(value), 0);
                    let Ok(reduced) = deferred(&trial).map(|fact| fact.reduce(&trial)) else { continue };
                    impossible.extend(reduced.is(false).then_some(value));
                    excluded.extend((!holds(&reduced, &trial, point)).then_some(value));
                }
                trial.set(slot, case.slots[slot].clone(), 0);
                if let Some(first) = impossible.first() {
                    let all: Values = impossible.iter().copied().collect();
                    return Err(Advice::Split(slot, if all == case.slots[slot] { Values::one(*first) } else { all }));
                }
                rule_out(slot, &excluded.into_iter().collect());
            }
            _ => {}
        }
    }
    (0..allowed.count()).for_each(|slot| allowed.set(slot, Values::one(allowed[slot].intervals()[0].0), 0));
    Ok(allowed)
}
