//! The first part of a network's time, as a network.

use super::{Automaton, Comparison, Constraint, Formula, Mode, Network, Real, RealId, RealKind, Symbol};
use crate::number::Rational;

impl Network {
    /// The same network with one more real, a clock that nothing reads. It has at least one automaton.
    pub fn with_clock(&self) -> Network {
        let mut network = self.clone();
        let clock = RealId::new(network.reals.len());
        let mut name = String::from("elapsed");
        while network.reals.iter().any(|real| real.name == name) {
            name.push('_');
        }
        network.reals.push(Real { name, kind: RealKind::Continuous });
        let starts = Constraint::bound(Symbol::Value(clock), Comparison::Eq, Rational::ZERO).into();
        let ticks: Formula = Constraint::bound(Symbol::Primed(clock), Comparison::Eq, Rational::ONE).into();
        network.initial = Formula::all([network.initial, starts]);
        if network.automata.is_empty() {
            let modes = vec![Mode { name: "on".into(), invariant: Formula::TRUE, flow: Formula::TRUE }];
            let (name, template) = ("horizon".into(), "horizon".into());
            network.automata.push(Automaton { name, template, alphabet: Vec::new(), modes, edges: Vec::new() });
        }
        for mode in &mut network.automata[0].modes {
            mode.flow = Formula::all([mode.flow.clone(), ticks.clone()]);
        }
        network
    }

    /// The same network with one more real, a clock that no run takes past `horizon`.
    pub fn with_horizon(&self, horizon: &Rational) -> Network {
        let mut network = self.with_clock();
        let ends: Formula =
            Constraint::bound(Symbol::Value(RealId::new(self.reals.len())), Comparison::Le, horizon.clone()).into();
        for mode in &mut network.automata[0].modes {
            mode.invariant = Formula::all([mode.invariant.clone(), ends.clone()]);
        }
        network
    }
}
