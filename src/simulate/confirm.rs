//! Turns a simulated run into evidence that the checker has accepted.

use super::{Event, Point, Scalar, Simulator, Trace};
use crate::evidence::{Curve, Rejection, Run, State, Step, replay};
use crate::model::Formula;
use crate::number::Rational;

fn exact(value: &Scalar) -> Result<Rational, Rejection> {
    value.exact().cloned().ok_or_else(|| Rejection::new("the run has rounded values"))
}

fn state(point: &Point) -> Result<State, Rejection> {
    Ok(State { location: (*point.location).clone(), reals: point.reals.iter().map(exact).collect::<Result<_, _>>()? })
}

impl Trace {
    /// The run, if the model really has it and it ends in `target`.
    pub fn confirm(&self, simulator: &Simulator<'_>, target: &Formula) -> Result<Run, Rejection> {
        let points = self.merged().points;
        let mut run = Run { start: state(&points[0])?, steps: Vec::new() };
        for point in &points[1..] {
            let end = state(point)?;
            run.steps.push(match &point.event {
                Event::Start => continue,
                Event::Jump(moves) => Step::Jump { moves: moves.clone(), end },
                Event::Delay { duration, motion } if motion.is_straight() => {
                    Step::Delay { duration: exact(duration)?, end: end.reals }
                }
                Event::Delay { duration, motion } => Step::Curve(Curve {
                    rates: motion.rates.clone().into(),
                    duration: exact(duration)?,
                    until: None,
                    end: end.reals,
                    approximate: false,
                }),
            });
        }
        replay(simulator.network(), &run, target).map(|()| run)
    }
}
