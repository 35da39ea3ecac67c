//! Terms as JANI expressions, which keep Booleans, integers and reals apart.

use std::cell::Cell;

use serde_json::{Value, json};

use super::refuse;
use crate::formats::ExportError;
use crate::model::{BinaryOp, Formula, Network, Term, UnaryOp};
use crate::number::Rational;

/// The most operations in a file, where each use of a shared term is written out.
const MAX_OPERATIONS: usize = 2_000_000;

pub struct Expressions<'a> {
    network: &'a Network,
    /// The variable that holds each automaton's mode, and then each discrete variable.
    pub names: Vec<String>,
    written: Cell<usize>,
}

pub fn binary(op: &str, left: Value, right: Value) -> Value {
    Value::from_iter([("op", op.into()), ("left", left), ("right", right)])
}

fn unary(op: &str, operand: Value) -> Value {
    Value::from_iter([("op", op.into()), ("exp", operand)])
}

pub fn conditional(condition: Value, then: Value, otherwise: Value) -> Value {
    Value::from_iter([("op", "ite".into()), ("if", condition), ("then", then), ("else", otherwise)])
}

/// The factor makes the quotient real for tools that would divide integers.
fn quotient(dividend: Value, divisor: Value) -> Value {
    binary("/", binary("*", json!(1.0), dividend), divisor)
}

pub fn constant(value: &Rational) -> Result<Value, ExportError> {
    match (value.numerator().to_i64(), value.denominator().to_i64()) {
        (Some(whole), Some(1)) => Ok(json!(whole)),
        (Some(numerator), Some(denominator)) => Ok(quotient(json!(numerator), json!(denominator))),
        _ => Err(refuse(format!("the number {value}, which needs more than 64 bits"))),
    }
}

/// Whether the expression of a term has the type `int`.
fn is_integer(term: &Term) -> bool {
    use BinaryOp::{Add, Div, Max, Min, Mod, Mul, Sub};
    match term {
        Term::Number(value) => value.is_integer(),
        Term::Unary(UnaryOp::Neg | UnaryOp::Abs, operand) => is_integer(operand),
        Term::Binary(Div, _) => false,
        Term::Binary(Add | Sub | Mul | Mod | Min | Max, operands) => operands.iter().all(is_integer),
        Term::If(parts) => parts[1..].iter().all(is_integer),
        Term::Select(_, items) => items.iter().all(is_integer),
        _ => true,
    }
}

impl<'a> Expressions<'a> {
    pub fn new(network: &'a Network, names: Vec<String>) -> Expressions<'a> {
        Expressions { network, names, written: Cell::new(0) }
    }

    fn count(&self) -> Result<(), ExportError> {
        self.written.set(self.written.get() + 1);
        if self.written.get() > MAX_OPERATIONS {
            return Err(refuse(format!("this model in {MAX_OPERATIONS} operations, with every choice written out")));
        }
        Ok(())
    }

    pub fn condition(&self, formula: &Formula, choices: &[i64]) -> Result<Value, ExportError> {
        self.truth(&formula.as_term().ok_or_else(|| refuse("a condition on real variables"))?, choices)
    }

    pub fn truth(&self, term: &Term, choices: &[i64]) -> Result<Value, ExportError> {
        self.count()?;
        match self.test(term, choices)? {
            Some(test) => Ok(test),
            None => Ok(binary("≠", self.number(term, choices)?, json!(0))),
        }
    }

    pub fn integer(&self, term: &Term, choices: &[i64]) -> Result<Value, ExportError> {
        let number = self.number(term, choices)?;
        Ok(if is_integer(term) { number } else { unary("floor", number) })
    }

    /// The term as a Boolean expression, if it has such a form.
    fn test(&self, term: &Term, choices: &[i64]) -> Result<Option<Value>, ExportError> {
        let compare = |op, [a, b]: &[Term; 2]| Ok(binary(op, self.number(a, choices)?, self.number(b, choices)?));
        let connect = |op, [a, b]: &[Term; 2]| Ok(binary(op, self.truth(a, choices)?, self.truth(b, choices)?));
        Ok(Some(match term {
            Term::Number(value) => json!(!value.is_zero()),
            Term::Discrete(id) if self.network.discretes[id.index()].boolean => self.variable(id.index()),
            Term::InMode(automaton, _) if self.network.automaton(*automaton).modes.len() == 1 => json!(true),
            Term::InMode(automaton, mode) => binary("=", json!(self.names[automaton.index()]), json!(mode.index())),
            Term::Unary(UnaryOp::Not, operand) => unary("¬", self.truth(operand, choices)?),
            Term::Binary(BinaryOp::Eq, operands) => compare("=", operands)?,
            Term::Binary(BinaryOp::Ne, operands) => compare("≠", operands)?,
            Term::Binary(BinaryOp::Lt, operands) => compare("<", operands)?,
            Term::Binary(BinaryOp::Le, operands) => compare("≤", operands)?,
            Term::Binary(BinaryOp::And, operands) => connect("∧", operands)?,
            Term::Binary(BinaryOp::Or, operands) => connect("∨", operands)?,
            _ => return Ok(None),
        }))
    }

    fn variable(&self, discrete: usize) -> Value {
        json!(self.names[self.network.automata.len() + discrete])
    }

    pub fn number(&self, term: &Term, choices: &[i64]) -> Result<Value, ExportError> {
        self.count()?;
        let number = |term| self.number(term, choices);
        let apply = |op, [a, b]: &[Term; 2]| Ok(binary(op, self.number(a, choices)?, self.number(b, choices)?));
        Ok(match term {
            Term::Number(value) => constant(value)?,
            Term::Choice(index) => json!(choices[*index]),
            Term::Discrete(id) if !self.network.discretes[id.index()].boolean => self.variable(id.index()),
            Term::Unary(UnaryOp::Neg, operand) => binary("-", json!(0), number(operand)?),
            Term::Unary(UnaryOp::Abs, operand) => unary("abs", number(operand)?),
            Term::Unary(UnaryOp::Floor, operand) => unary("floor", number(operand)?),
            Term::Unary(UnaryOp::Ceil, operand) => unary("ceil", number(operand)?),
            Term::Unary(UnaryOp::Trunc, operand) => {
                let negative = binary("<", number(operand)?, json!(0));
                conditional(negative, unary("ceil", number(operand)?), unary("floor", number(operand)?))
            }
            Term::Binary(BinaryOp::Add, operands) => apply("+", operands)?,
            Term::Binary(BinaryOp::Sub, operands) => apply("-", operands)?,
            Term::Binary(BinaryOp::Mul, operands) => apply("*", operands)?,
            Term::Binary(BinaryOp::Min, operands) => apply("min", operands)?,
            Term::Binary(BinaryOp::Max, operands) => apply("max", operands)?,
            Term::Binary(BinaryOp::Div, operands) => quotient(number(&operands[0])?, number(&operands[1])?),
            // Tools disagree on `%` for negative numbers.
            Term::Binary(BinaryOp::Mod, operands) => {
                let times = unary("floor", quotient(number(&operands[0])?, number(&operands[1])?));
                binary("-", number(&operands[0])?, binary("*", number(&operands[1])?, times))
            }
            Term::If(parts) => conditional(self.truth(&parts[0], choices)?, number(&parts[1])?, number(&parts[2])?),
            Term::Select(index, items) => self.select(index, 0, items, choices)?,
            _ => conditional(self.truth(term, choices)?, json!(1), json!(0)),
        })
    }

    /// A search among items whose indices begin at `first`.
    fn select(&self, index: &Term, first: usize, items: &[Term], choices: &[i64]) -> Result<Value, ExportError> {
        match items {
            [] => Err(refuse("an index into an empty array")),
            [only] => self.number(only, choices),
            _ => {
                let (low, high) = items.split_at(items.len() / 2);
                let middle = first + low.len();
                let below = binary("<", self.number(index, choices)?, json!(middle));
                Ok(conditional(
                    below,
                    self.select(index, first, low, choices)?,
                    self.select(index, middle, high, choices)?,
                ))
            }
        }
    }
}
