//! Properties, and families of them.

use super::super::syntax::{self, Expr, Path};
use super::scope::{Env, Space};
use super::{Elaborator, Outcome, problem};
use crate::model::{Claim, Formula, PathFormula, ProbabilityQuery, Property};
use crate::number::Rational;

impl<'a> Elaborator<'a> {
    pub(super) fn property(&mut self, property: &'a syntax::Property, env: &Env<'a>) -> Outcome {
        let name = self.qualified(&property.name, env);
        let Some(family) = &property.family else { return self.add_property(name, property, env) };
        self.each(family, env, &mut |this, env| {
            if family.filter.as_ref().map_or(Ok(true), |filter| this.decide(filter, env))? {
                let mut name = name.clone();
                for (index, _) in &family.names {
                    let value = this.value_of(this.lookup(Space::Value, &index.text, env)?, Space::Value)?;
                    let number = value.into_quantity().ok().and_then(|quantity| quantity.as_constant().cloned());
                    let number = number.ok_or_else(|| problem("a family is indexed by numbers", "use `0..<size`"))?;
                    name.push_str(&format!("[{number}]"));
                }
                this.add_property(name, property, env)?;
            }
            Ok(true)
        })
    }

    fn add_property(&mut self, name: String, property: &'a syntax::Property, env: &Env<'a>) -> Outcome {
        self.fuel.spend(8 + name.len() / 8)?;
        if !self.property_names.insert(name.clone()) {
            let help = "rename one; a family is written `property name[i in 0..<size]: ...`";
            return Err(self.error(property.name.place, format!("there are two properties `{name}`"), help));
        }
        let claim = self.claim(&property.claim, env)?;
        self.model.properties.push(Property { name, claim });
        Ok(())
    }

    fn states(&mut self, expr: &'a Expr, env: &Env<'a>) -> Outcome<Formula> {
        self.state_condition(expr, "in a property", env)
    }

    fn claim(&mut self, claim: &'a syntax::Claim, env: &Env<'a>) -> Outcome<Claim> {
        Ok(match claim {
            syntax::Claim::Never(states) => Claim::Never(self.states(states, env)?),
            syntax::Claim::Always(states) => Claim::Never(!self.states(states, env)?),
            syntax::Claim::Reachable(states) => Claim::Reachable(self.states(states, env)?),
            syntax::Claim::NoDeadlock => Claim::NoDeadlock,
            syntax::Claim::NoTimelock => Claim::NoTimelock,
            syntax::Claim::LeadsTo { trigger, response, within } => Claim::LeadsTo {
                trigger: self.states(trigger, env)?,
                response: self.states(response, env)?,
                within: within.as_ref().map(|bound| self.duration(bound, env)).transpose()?,
            },
            syntax::Claim::Probability { optimum, path, threshold } => {
                let path = self.path(path, env)?;
                let threshold = match threshold {
                    Some((comparison, bound)) => {
                        self.probability(bound, env)?;
                        Some((*comparison, self.constant(bound, env)?))
                    }
                    None => None,
                };
                Claim::Probability(ProbabilityQuery { optimum: *optimum, path, threshold })
            }
        })
    }

    fn path(&mut self, path: &'a Path, env: &Env<'a>) -> Outcome<PathFormula> {
        Ok(match path {
            Path::Next(states) => PathFormula::Next(self.states(states, env)?),
            Path::Until { stay, goal, steps } => PathFormula::Until {
                stay: stay.as_ref().map_or(Ok(Formula::TRUE), |stay| self.states(stay, env))?,
                goal: self.states(goal, env)?,
                steps: match steps {
                    Some(steps) => Some(self.duration(steps, env).and_then(|_| self.integer(steps, env))? as u64),
                    None => None,
                },
            },
        })
    }

    pub(super) fn duration(&mut self, expr: &'a Expr, env: &Env<'a>) -> Outcome<Rational> {
        match self.constant(expr, env)? {
            bound if bound.signum() < 0 => Err(self.error(expr.place, "this bound is negative", "use 0 or more")),
            bound => Ok(bound),
        }
    }
}
