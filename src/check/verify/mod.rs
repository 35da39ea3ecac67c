//! From verdicts to a file of evidence, and from such a file back to verdicts, with no search.

#[cfg(test)]
mod tests;

use super::property::bounded;
use super::{Options, Outcome, Verdict};
use crate::budget::Stop;
use crate::evidence::{Dossier, Entry, Evidence, Record, Rejection, Run, Script, State, Step};
use crate::model::{Claim, Linear, ModeId, Model, Network, Property};
use crate::number::Rational;

/// Why an outcome has no evidence that `verify` could accept.
pub fn missing_certificate(model: &Model, property: &Property, outcome: &Outcome) -> Option<String> {
    let reason = match (outcome.verdict, &outcome.evidence) {
        (Verdict::Unknown, _) => "the verdict is unknown".into(),
        _ if property.claim.target().is_none() => "only `never`, `always` and `reachable` properties have one".into(),
        (_, Some(_)) => return None,
        (_, None) if model.network.has_affine_flow() => {
            "the proof rests on enclosures of an affine flow, which `verify` cannot check".into()
        }
        (_, None) => format!("it was {}, which leaves no invariant", outcome.reason),
    };
    Some(reason)
}

/// The evidence for each property. An invariant may mention the clock of a horizon; a run never does.
pub fn dossier(model: &Model, properties: &[Property], outcomes: &[Outcome], horizon: Option<&Rational>) -> Dossier {
    let timed = bounded(&model.network, &Options { horizon: horizon.cloned(), ..Options::default() });
    let entry = |(property, outcome): (&Property, &Outcome)| {
        let evidence = match (missing_certificate(model, property, outcome), &outcome.evidence) {
            (None, Some(evidence)) => Record::of(if evidence.reaches() { &model.network } else { &timed }, evidence),
            (reason, _) => Record::None(reason.unwrap_or_default()),
        };
        Entry { name: property.name.clone(), verdict: outcome.verdict.word().into(), evidence }
    };
    Dossier::new(model, horizon, properties.iter().zip(outcomes).map(entry).collect())
}

/// Evidence that has been accepted.
pub struct Confirmation {
    pub verdict: Verdict,
    /// What the evidence is, such as `a run of 12 steps`.
    pub basis: String,
    /// Whether its obligations went into the script.
    pub scripted: bool,
}

/// Judges one entry. With a `script`, also adds its obligations to that.
pub fn verify(
    model: &Model,
    property: &Property,
    entry: &Entry,
    options: &Options,
    script: Option<&mut Script>,
) -> Result<Result<Confirmation, Rejection>, Stop> {
    let network = bounded(&model.network, options);
    let read = || {
        let evidence = match entry.evidence.resolve(if matches!(entry.evidence, Record::Run(_)) {
            &model.network
        } else {
            &network
        })? {
            Evidence::Run(run) if options.horizon.is_some() => Evidence::Run(timed(run, &network)),
            evidence => evidence,
        };
        let target =
            property.claim.target().ok_or_else(|| Rejection::new("this kind of property has no certificate"))?;
        let is_wanted = matches!(property.claim, Claim::Reachable(_));
        let verdict = if evidence.reaches() == is_wanted { Verdict::Holds } else { Verdict::Violated };
        if entry.verdict != verdict.word() {
            return Err(Rejection::new(format!("{} cannot show the verdict `{}`", evidence.summary(), entry.verdict)));
        }
        Ok((evidence, target, verdict))
    };
    let (evidence, target, verdict) = match read() {
        Ok(read) => read,
        Err(rejection) => return Ok(Err(rejection)),
    };
    let judgement = evidence.check_within(&network, target, &options.budget)?;
    let scripted = options.budget.run(|| script.is_some_and(|script| script.add(&network, &evidence, target)))?;
    Ok(judgement.map(|()| Confirmation { verdict, basis: evidence.summary(), scripted }))
}

/// A run with the clock of a horizon added, as the last real of `network`.
fn timed(mut run: Run, network: &Network) -> Run {
    let mut time = Rational::ZERO;
    let extend = |state: &mut State, time: &Rational| {
        state.reals.push(time.clone());
        state.location.modes.resize(network.automata.len(), ModeId::new(0));
    };
    extend(&mut run.start, &time);
    for step in &mut run.steps {
        time += step.duration().unwrap_or(&Rational::ZERO);
        match step {
            Step::Delay { end, .. } => end.push(time.clone()),
            Step::Jump { end, .. } => extend(end, &time),
            Step::Curve(curve) => {
                curve.end.push(time.clone());
                curve.rates = curve.rates.iter().cloned().chain([Linear::of_constant(Rational::ONE)]).collect();
            }
        }
    }
    run
}
