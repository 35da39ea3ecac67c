//! Assumptions about some discrete and real unknowns. A proof shows that they cannot all be true.

use std::rc::Rc;
use std::sync::Arc;

use super::Values;
use crate::model::{Conjunction, Constraint};

/// A discrete unknown. The first are the automata and then the discrete variables, in their order.
pub type Slot = usize;

/// Gives a fact once enough is known about the slots, and until then a slot that it waits for.
pub type Deferred<'a> = Rc<dyn Fn(&[Values]) -> Result<Fact<'a>, Slot> + 'a>;

#[derive(Clone)]
pub enum Fact<'a> {
    Row(Arc<Constraint>),
    In(Slot, Values),
    All(Vec<Fact<'a>>),
    Any(Vec<Fact<'a>>),
    Later(Deferred<'a>),
}

impl<'a> Fact<'a> {
    pub fn known(truth: bool) -> Fact<'a> {
        if truth { Fact::All(Vec::new()) } else { Fact::Any(Vec::new()) }
    }

    pub fn is(&self, truth: bool) -> bool {
        matches!((self, truth), (Fact::All(parts), true) | (Fact::Any(parts), false) if parts.is_empty())
    }

    pub fn later(fact: impl Fn(&[Values]) -> Result<Fact<'a>, Slot> + 'a) -> Fact<'a> {
        Fact::Later(Rc::new(fact))
    }

    /// The negation of a constraint.
    pub fn breaks(row: &Constraint) -> Fact<'a> {
        Fact::Any(row.complement().into_iter().map(|side| Fact::Row(Arc::new(side))).collect())
    }

    /// The same fact, simplified by what is known about the slots.
    pub fn reduce(self, slots: &[Values]) -> Fact<'a> {
        let all = matches!(self, Fact::All(_));
        match self {
            Fact::In(slot, values) if slots[slot].is_within(&values) => Fact::known(true),
            Fact::In(slot, values) if !slots[slot].meets(&values) => Fact::known(false),
            Fact::Row(_) | Fact::In(..) => self,
            Fact::Later(ref fact) => fact(slots).map_or(self, |fact| fact.reduce(slots)),
            Fact::All(parts) | Fact::Any(parts) => {
                let mut kept = Vec::with_capacity(parts.len());
                for part in parts {
                    match part.reduce(slots) {
                        part if part.is(!all) => return part,
                        Fact::All(inner) if all => kept.extend(inner),
                        Fact::Any(inner) if !all => kept.extend(inner),
                        part => kept.push(part),
                    }
                }
                match kept.len() {
                    1 => kept.swap_remove(0),
                    _ if all => Fact::All(kept),
                    _ => Fact::Any(kept),
                }
            }
        }
    }
}

/// A conjunction of facts, sorted by kind.
#[derive(Clone, Default)]
pub struct Case<'a> {
    pub slots: Vec<Values>,
    pub rows: Conjunction,
    /// Disjunctions and deferred facts.
    pub open: Vec<Fact<'a>>,
    /// The slots alone are contradictory.
    pub closed: bool,
    /// The regions that have been assumed not to apply, so that no advice repeats them.
    pub excluded: Vec<usize>,
}

impl<'a> Case<'a> {
    pub fn new_slot(&mut self, values: Values) -> Slot {
        self.closed |= values.is_empty();
        self.slots.push(values);
        self.slots.len() - 1
    }

    pub fn with(&self, fact: Fact<'a>) -> Case<'a> {
        let mut case = self.clone();
        case.assume(fact);
        case
    }

    /// Adds a fact, and draws every conclusion that needs no case distinction.
    pub fn assume(&mut self, fact: Fact<'a>) {
        let mut narrowed = self.absorb(fact);
        while narrowed {
            narrowed = false;
            for fact in std::mem::take(&mut self.open) {
                narrowed |= self.absorb(fact);
            }
        }
    }

    /// Returns whether a slot has fewer values now.
    fn absorb(&mut self, fact: Fact<'a>) -> bool {
        if self.closed {
            return false;
        }
        let fact = if let Fact::All(_) = fact { fact } else { fact.reduce(&self.slots) };
        match fact {
            Fact::Row(row) if self.rows.iter().any(|known| Arc::ptr_eq(known, &row)) => {}
            Fact::Row(row) => self.rows.push(row),
            Fact::In(slot, values) => {
                self.slots[slot] = self.slots[slot].and(&values);
                return true;
            }
            Fact::All(parts) => {
                return parts.into_iter().filter_map(|part| self.absorb(part).then_some(())).count() > 0;
            }
            _ if fact.is(false) => self.closed = true,
            _ => self.open.push(fact),
        }
        false
    }
}
