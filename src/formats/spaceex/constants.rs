//! Constants to which `initially` gives one value. They are folded into the formulas, where they cost
//! no dimension and may multiply a variable.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::limits::MAX_NUMBER_BITS;
use crate::formats::predicate::Meaning;
use crate::model::{Coefficient, Constraint, Formula, Linear, RealId, Relation, Symbol, Term};
use crate::number::Rational;

/// What the user asks of a constant.
#[derive(Clone, Debug, PartialEq)]
pub enum Wish {
    Value(Rational),
    Symbolic,
}

/// The constraints that give a constant its value: an equation, or two bounds that meet.
struct Definition {
    constant: RealId,
    constraints: Vec<Arc<Constraint>>,
}

type Values = FxHashMap<RealId, Rational>;

/// The values of the constants, and the constraints that the user's wishes replace.
pub struct Folding {
    pub values: Values,
    replaced: FxHashSet<Arc<Constraint>>,
}

impl Folding {
    pub fn new(initial: &Formula, is_constant: impl Fn(RealId) -> bool, wishes: &FxHashMap<RealId, Wish>) -> Folding {
        let mut facts = implied(initial);
        facts.retain(|fact| fact.expression.symbols().all(|symbol| is_constant(symbol.real())));
        let given = |(constant, wish): (&RealId, &Wish)| match wish {
            Wish::Value(value) => Some((*constant, value.clone())),
            Wish::Symbolic => None,
        };
        let mut folding = Folding { values: wishes.iter().filter_map(given).collect(), replaced: FxHashSet::default() };
        // Solved again in the same order, so that a new value reaches the constants defined from it.
        for Definition { constant, constraints } in definitions(facts) {
            if wishes.contains_key(&constant) {
                folding.replaced.extend(constraints);
            } else if constraints[0].relation == Relation::Eq || constraints[0].expression.terms().len() == 1 {
                folding
                    .values
                    .extend(solve(&constraints[0], &folding.values).filter(|(solved, _)| *solved == constant));
            }
        }
        folding
    }

    /// Rewrites a formula with the new meaning of each variable.
    pub fn apply(&self, formula: &Formula, meanings: &[Meaning]) -> Formula {
        formula.map_atoms(&mut |atom| match atom {
            Formula::Linear(constraint) if self.replaced.contains(constraint) => Formula::TRUE,
            Formula::Linear(constraint) => {
                let (mut terms, mut constant) = (Vec::new(), Term::from(constraint.expression.constant().clone()));
                for (symbol, coefficient) in constraint.expression.terms() {
                    let coefficient = Term::from(coefficient.clone());
                    match &meanings[symbol.real().index()] {
                        Meaning::Real(real) => terms.push((Symbol::Value(*real), coefficient)),
                        Meaning::Integer(factor) => {
                            constant = constant.plus(&coefficient.times(&Term::Discrete(*factor)))
                        }
                        _ => constant = constant.plus(&coefficient.times(&self.values[&symbol.real()].clone().into())),
                    }
                }
                Constraint { expression: Linear::new(terms, constant), relation: constraint.relation }.into()
            }
            _ => atom.clone(),
        })
    }
}

/// Constraints that every disjunct has.
fn implied(formula: &Formula) -> Vec<&Arc<Constraint>> {
    match formula {
        Formula::Linear(constraint) => vec![constraint],
        Formula::All(parts) => parts.iter().flat_map(implied).collect(),
        Formula::Any(parts) => {
            let common = parts.iter().map(implied).reduce(|mut common, next| {
                let next: FxHashSet<_> = next.into_iter().collect();
                common.retain(|constraint| next.contains(constraint));
                common
            });
            common.unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

/// Each definition uses only constants defined before it.
fn definitions(facts: Vec<&Arc<Constraint>>) -> Vec<Definition> {
    let mut uses: FxHashMap<RealId, Vec<usize>> = FxHashMap::default();
    for (index, fact) in facts.iter().enumerate() {
        fact.expression.symbols().for_each(|symbol| uses.entry(symbol.real()).or_default().push(index));
    }
    let mut unknowns: Vec<usize> = facts.iter().map(|fact| fact.expression.terms().len()).collect();
    let mut ready: std::collections::VecDeque<usize> = (0..facts.len()).filter(|&at| unknowns[at] == 1).collect();
    let (mut values, mut bounds, mut found) = (Values::default(), FxHashMap::default(), Vec::new());
    while let Some(index) = ready.pop_front() {
        let fact = facts[index];
        let Some((constant, value)) = solve(fact, &values) else { continue };
        let mut constraints = vec![fact.clone()];
        match (fact.relation, fact.expression.terms()) {
            (Relation::Eq, _) => {}
            (Relation::Ge, [(_, coefficient)]) => {
                bounds.insert((constant, value.clone(), coefficient.signum()), fact);
                let Some(&opposite) = bounds.get(&(constant, value.clone(), -coefficient.signum())) else { continue };
                constraints.push(opposite.clone());
            }
            _ => continue,
        }
        values.insert(constant, value);
        found.push(Definition { constant, constraints });
        for &user in &uses[&constant] {
            unknowns[user] -= 1;
            ready.extend((unknowns[user] == 1).then_some(user));
        }
    }
    found
}

/// The only unknown of a constraint, and its value on the boundary.
fn solve(constraint: &Constraint, values: &Values) -> Option<(RealId, Rational)> {
    let (mut unknown, mut rest) = (None, constraint.expression.constant().clone());
    for (symbol, coefficient) in constraint.expression.terms() {
        match values.get(&symbol.real()) {
            Some(value) => rest += coefficient * value,
            None if unknown.is_none() => unknown = Some((symbol.real(), coefficient)),
            None => return None,
        }
    }
    let (constant, coefficient) = unknown?;
    Some((constant, -rest / coefficient)).filter(|(_, value)| value.bits() <= MAX_NUMBER_BITS / 20)
}
