//! From a property to its verdict.

use std::borrow::Cow;

use super::{AnalysisError, Options, Outcome, Verdict, portfolio, probability, progress, vacuity};
use crate::evidence::{Evidence, Run, Step};
use crate::model::{Claim, Formula, Model, Network, Property};
use crate::search::{Finding, Question};

pub fn check(model: &Model, property: &Property, options: &Options) -> Result<Outcome, AnalysisError> {
    match &property.claim {
        Claim::Never(goal) => reachability(model, property, goal, [Verdict::Violated, Verdict::Holds], options),
        Claim::Reachable(goal) => reachability(model, property, goal, [Verdict::Holds, Verdict::Violated], options),
        Claim::Probability(query) => probability::check(&model.network, &property.name, query, options),
        Claim::NoDeadlock | Claim::NoTimelock | Claim::LeadsTo { .. } => {
            progress::check(&model.network, property, options)
        }
    }
}

/// The network that the options ask about.
pub(super) fn bounded<'a>(network: &'a Network, options: &Options) -> Cow<'a, Network> {
    options.horizon.as_ref().map_or(Cow::Borrowed(network), |horizon| Cow::Owned(network.with_horizon(horizon)))
}

/// A run of [`bounded`] as a run of the network itself.
pub(super) fn unbounded(mut run: Run, network: &Network) -> Run {
    let (reals, automata) = (network.reals.len(), network.automata.len());
    run.start.reals.truncate(reals);
    run.start.location.modes.truncate(automata);
    for step in &mut run.steps {
        match step {
            Step::Delay { end, .. } => end.truncate(reals),
            Step::Jump { end, .. } => {
                end.reals.truncate(reals);
                end.location.modes.truncate(automata);
            }
            Step::Curve(curve) if curve.end.len() > reals => {
                curve.end.truncate(reals);
                curve.rates = curve.rates[..reals].into();
                curve.until.take_if(|event| event.symbols().any(|symbol| symbol.real().index() >= reals));
            }
            Step::Curve(_) => {}
        }
    }
    run
}

fn reachability(
    model: &Model,
    property: &Property,
    goal: &Formula,
    [if_reached, if_not]: [Verdict; 2],
    options: &Options,
) -> Result<Outcome, AnalysisError> {
    let network = bounded(&model.network, options);
    let forbidden = model.properties.iter().filter_map(|other| other.claim.forbidden());
    let hints: Vec<Formula> = model.lemmas.iter().chain(forbidden).cloned().collect();
    let question = Question { network: &network, goal, certify: options.certify, hints: &hints };
    let within = options.horizon.as_ref().map_or(String::new(), |time| format!(", for the first {time} time units"));
    let (verdict, reason, evidence) =
        match portfolio::decide_within(question, &options.budget, None, model.flow_horizon.as_ref()) {
            Finding::Unreachable { invariant, method } => {
                (if_not, format!("proved by {method}{within}"), invariant.map(Evidence::Invariant))
            }
            Finding::Reached { run, method } => (
                if_reached,
                format!("found by {method}, and replayed"),
                Some(Evidence::Run(unbounded(run, &model.network))),
            ),
            Finding::Unknown(reason) => (Verdict::Unknown, reason, None),
            Finding::NoInitialState => return Err(AnalysisError::NoInitialState),
            Finding::Fault { fault, run } => {
                return Err(AnalysisError::Fault {
                    fault,
                    run: run.map(|run| Box::new(unbounded(run, &model.network))),
                });
            }
        };
    let is_safe = verdict == Verdict::Holds && if_not == Verdict::Holds;
    let warnings =
        if is_safe { vacuity::warnings(&network, &property.name, goal, &options.budget) } else { Vec::new() };
    Ok(Outcome { verdict, evidence, warnings, ..Outcome::unknown(&property.name, reason) })
}
