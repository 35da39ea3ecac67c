//! Simulation as an engine: it finds faults that lie too deep for a search to reach.

use crate::model::Formula;
use crate::search::{Finding, Question};
use crate::simulate::{Catch, Hunt, Simulator};

pub fn hunt(question: Question<'_>) -> Finding {
    let Question { network, goal, .. } = question;
    match (Hunt { goes_far: true, ..Hunt::default() }).search(network, goal) {
        Catch::Run(run) => Finding::Reached { run, method: "simulation".into() },
        Catch::Fault(fault, trace) if !fault.is_limit() => {
            match trace.confirm(&Simulator::new(network), &Formula::TRUE) {
                Ok(run) if trace.last().is_exact() => Finding::Fault { fault, run: Some(run) },
                _ => Finding::Unknown(String::new()),
            }
        }
        _ => Finding::Unknown(String::new()),
    }
}
