//! Where an urgent jump stops time.
//!
//! Pick one constraint of each convex set in which an urgent jump is enabled; the points that break
//! all those picked form a convex cell. A delay that meets no such set before its end can be cut into
//! finitely many steps whose ends lie in the closure of one cell, one end in the cell itself: go to
//! a point of a cell that the curve enters at once, and from there to its last visit of that cell.
//! So closure under such steps is closure under all delays.

use std::sync::Arc;

use itertools::Itertools;

use super::arithmetic::eliminate_primed;
use super::semantics::Semantics;
use super::{Fact, Frame, Slot, Stuck};
use crate::model::{AutomatonId, Conjunction, Constraint, Effect, Jump, LabelId, ModeId, Relation, Symbol, Term};

/// The states, as a union, from which a jump can be taken into `invariant`.
pub fn enabled(jump: &Jump, effect: &Effect, invariant: &Conjunction) -> Vec<Conjunction> {
    let after = |symbol: Symbol| match symbol.real() {
        real if effect.writes.contains(&real) => Symbol::Primed(real),
        real => Symbol::Value(real),
    };
    let arrival = invariant.iter().map(|row| Constraint { expression: row.expression.rename(after), ..**row });
    let arrival: Conjunction = arrival.map(Arc::new).collect();
    let ways = jump.guard.iter().cartesian_product(&effect.update);
    ways.filter_map(|(guard, update)| eliminate_primed([&guard[..], update, &arrival].concat())).collect()
}

/// That a step from `frame.now` to `frame.next` starts outside a convex set and runs along one side of it.
fn skirts<'a>(set: &Conjunction, frame: &Frame) -> Fact<'a> {
    let (start, end) = (Frame::at(&frame.now), Frame::at(&frame.next));
    let (mut outside, mut along) = (Vec::new(), Vec::new());
    for side in set.iter().flat_map(|row| row.complement()).map(Arc::new) {
        let closure = Arc::new(Constraint { expression: side.expression.clone(), relation: Relation::Ge });
        let ends = |first, last| Fact::All(vec![Fact::Row(start.row(first)), Fact::Row(end.row(last))]);
        outside.push(Fact::Row(start.row(&side)));
        along.push(ends(&side, &closure));
        along.extend((side.relation == Relation::Gt).then(|| ends(&closure, &side)));
    }
    Fact::All(vec![Fact::Any(outside), Fact::Any(along)])
}

impl<'a> Semantics<'a> {
    /// Each label with an urgent edge, and each automaton with an unlabelled one, with those who take part.
    pub fn urgent_meetings(&self) -> Vec<(Option<LabelId>, Vec<AutomatonId>)> {
        let meetings = self.network.automaton_ids().flat_map(|id| {
            let labels = self.network.automaton(id).edges.iter().filter(|edge| edge.urgent).map(|edge| edge.label);
            labels.map(move |label| (label, label.map_or(vec![id], |label| self.composer.participants(label).to_vec())))
        });
        meetings.unique().collect()
    }

    /// That no urgent jump of these movers cuts a step of a delay short. Both ends have the anchor's slots.
    pub fn patience(&'a self, label: Option<LabelId>, movers: &'a [AutomatonId], step: &Frame) -> Fact<'a> {
        step.deferred(move |step, slots| {
            let offered = |mover: &AutomatonId| {
                let modes = slots[mover.index()].iter().map(|mode| ModeId::new(mode as usize));
                let edges = modes.flat_map(|mode| self.composer.labelled(*mover, mode, label));
                edges.map(|edge| self.network.automaton(*mover).edge(*edge)).collect_vec()
            };
            let offers = movers.iter().map(offered).collect_vec();
            if offers.iter().any(Vec::is_empty) || !offers.iter().flatten().any(|edge| edge.urgent) {
                return Ok(Fact::known(true));
            }
            let mut read: Vec<Slot> = movers.iter().map(|mover| mover.index()).collect();
            let note = |read: &mut Vec<Slot>, term: &Term| match term {
                Term::Discrete(id) => read.push(step.now.discrete(*id)),
                Term::InMode(automaton, _) => read.push(automaton.index()),
                _ => {}
            };
            let require = |read: &[Slot]| {
                read.iter()
                    .find(|slot| slots[**slot].single().is_none())
                    .map_or(Ok(()), |slot| Err(Stuck::Waits(*slot)))
            };
            for edge in offers.iter().flatten() {
                [&edge.guard, &edge.update]
                    .iter()
                    .for_each(|formula| formula.walk_terms(&mut |term| note(&mut read, term)));
                edge.loose_terms().iter().for_each(|term| term.walk(&mut |term| note(&mut read, term)));
            }
            require(&read)?;
            let (mut jumps, mut facts) = (Vec::new(), Vec::new());
            self.composer
                .synchronise(&step.now.location(slots), label, movers, &mut jumps)
                .map_err(|_| Stuck::Faults)?;
            'jumps: for jump in jumps.iter().filter(|jump| jump.urgent) {
                let Ok(effect) = &jump.effect else { continue };
                // An invariant that the jump does not touch holds after it, because it holds throughout the delay.
                let touched =
                    |id: &AutomatonId| movers.contains(id) || self.outlines[id.index()].is_disturbed_by(&effect.writes);
                let mut arrival = Vec::new();
                for id in self.network.automaton_ids().filter(touched) {
                    let invariant = &self.network.automaton(id).mode(effect.target.mode(id)).invariant;
                    read = vec![id.index()];
                    invariant.walk_terms(&mut |term| note(&mut read, term));
                    require(&read)?;
                    let Ok(Some(rows)) = invariant.ground_convex((&effect.target).into()) else { continue 'jumps };
                    arrival.extend(rows);
                }
                facts.extend(enabled(jump, effect, &arrival).iter().map(|set| skirts(set, step)));
            }
            Ok(Fact::All(facts))
        })
    }
}
