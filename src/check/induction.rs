//! The SAT engines as entrants in the race for a network with no real variable.

use super::portfolio::MILLISECOND;
use crate::budget::Entrant;
use crate::discrete::Defect;
use crate::discrete::sat::{Conclusion, Lemmas, decide};
use crate::evidence::replay;
use crate::search::{Finding, Question, Unconfirmed};

/// Inferring lemmas may take long where none are needed, so plain induction runs beside it.
pub fn entrants(question: Question<'_>) -> Vec<Entrant<'_, Finding>> {
    if !question.network.reals.is_empty() {
        return Vec::new();
    }
    // Only enumeration yields a certificate, so it gets a long start where one is wanted.
    let delay = if question.certify { 200 * MILLISECOND } else { MILLISECOND / 4 };
    let entrant = |(weight, lemmas)| Entrant::new(weight, move || find(question, lemmas)).after(delay);
    [(4, Lemmas::Assumptions), (6, Lemmas::Inferred(question.hints))].map(entrant).into()
}

fn find(Question { network, goal, .. }: Question<'_>, lemmas: Lemmas<'_>) -> Finding {
    let proved = |method: String| Finding::Unreachable { invariant: None, method: method + ", with no certificate" };
    match decide(network, goal, lemmas) {
        Ok(Conclusion::Inductive { depth }) => proved(format!("{depth}-induction on a SAT solver")),
        Ok(Conclusion::Exhausted { depth }) => proved(format!("a SAT search to depth {depth}, which no run reaches")),
        Ok(Conclusion::Reached(run)) => match replay(network, &run, goal) {
            Ok(()) => Finding::Reached { run, method: "bounded search on a SAT solver".into() },
            Err(rejection) => Finding::Unknown(Unconfirmed::Rejected(rejection.to_string()).to_string()),
        },
        Err(Defect::NoInitialState) => Finding::NoInitialState,
        Err(Defect::Fault { fault, run }) => Finding::Fault { fault, run: run.map(|run| *run) },
        Err(Defect::Nondeterminism(_)) => unreachable!("reachability takes every choice"),
    }
}
