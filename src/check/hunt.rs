//! Simulation as an engine: it finds faults that lie too deep for a search to reach.

use crate::budget;
use crate::model::Formula;
use crate::search::{Finding, Question};
use crate::simulate::{Catch, Hunt, Simulator};

/// About ten seconds of work. It never proves anything, so it must not keep a lost race going.
const ALLOWANCE: u64 = 1_000_000_000;

pub fn hunt(question: Question<'_>) -> Finding {
    let Question { network, goal, .. } = question;
    match budget::attempt(ALLOWANCE, || Hunt::default().search(network, goal)) {
        Some(Catch::Run(run)) => Finding::Reached { run, method: "simulation".into() },
        Some(Catch::Fault(fault, trace)) if !fault.is_limit() => {
            match trace.confirm(&Simulator::new(network), &Formula::TRUE) {
                Ok(run) if trace.last().is_exact() => Finding::Fault { fault, run: Some(run) },
                _ => Finding::Unknown(String::new()),
            }
        }
        _ => Finding::Unknown(String::new()),
    }
}
