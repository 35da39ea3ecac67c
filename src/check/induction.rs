//! The SAT engines as entrants in the race for a network with no real variable.

use super::AnalysisError;
use crate::discrete::Defect;

impl From<Defect> for AnalysisError {
    fn from(defect: Defect) -> AnalysisError {
        match defect {
            Defect::NoInitialState => AnalysisError::NoInitialState,
            Defect::Fault { fault, run } => AnalysisError::Fault { fault, run },
            Defect::Nondeterminism(dilemma) => AnalysisError::Unsupported(format!(
                "the probability depends on a choice: {dilemma}; ask for `probability min` or `probability max`"
            )),
        }
    }
}
