//! The numbers of a simulation: exact for as long as possible, and floating point from then on.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::model::{Linear, Symbol, show_number};
use crate::number::{Int, Rational};

/// A sum this much smaller than the numbers that went into it is rounding noise, and counts as zero.
/// That is the only tolerance in the simulator: it makes a state land on the guard that it aimed for.
const NOISE: f64 = 1e-11;

#[derive(Clone, Debug)]
pub enum Scalar {
    Exact(Rational),
    /// `scale` is the size of the largest number that contributed to `value`.
    Rounded {
        value: f64,
        scale: f64,
    },
}

impl Scalar {
    pub const ZERO: Scalar = Scalar::Exact(Rational::ZERO);

    pub fn rounded(value: f64) -> Scalar {
        Scalar::Rounded { value, scale: value.abs() }
    }

    pub fn to_f64(&self) -> f64 {
        self.parts().0
    }

    /// The value and its scale.
    pub(super) fn parts(&self) -> (f64, f64) {
        match self {
            Scalar::Exact(exact) => {
                let value = exact.to_f64();
                (value, value.abs())
            }
            Scalar::Rounded { value, scale } => (*value, *scale),
        }
    }

    pub fn exact(&self) -> Option<&Rational> {
        match self {
            Scalar::Exact(exact) => Some(exact),
            Scalar::Rounded { .. } => None,
        }
    }

    pub fn signum(&self) -> i32 {
        match self {
            Scalar::Exact(exact) => exact.signum(),
            Scalar::Rounded { value, .. } => i32::from(*value > 0.0) - i32::from(*value < 0.0),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.signum() == 0
    }

    /// As the next value of a variable: rounded if it has grown past `bits`, and with a scale no larger than the
    /// variable has ever been. Feedback would otherwise inflate the scales until every value counted as noise.
    pub(super) fn succeeding(self, previous: &Scalar, bits: usize) -> Scalar {
        match &self {
            Scalar::Exact(exact) if exact.bits() > bits => Scalar::rounded(exact.to_f64()),
            Scalar::Exact(_) => self,
            Scalar::Rounded { value, scale } => {
                Scalar::Rounded { value: *value, scale: scale.min(previous.parts().1).max(value.abs()) }
            }
        }
    }

    /// The same number with its history forgotten, so that the scales of variables do not feed on each other.
    pub(super) fn settled(&self) -> Scalar {
        if self.exact().is_some() { self.clone() } else { Scalar::rounded(self.to_f64()) }
    }

    /// Of a number that is not negative; exact where the root is rational.
    pub(super) fn sqrt(&self) -> Scalar {
        let whole_root = |number: &Int| {
            let root = number.to_i64().map_or_else(|| Int::from(&number.to_big().sqrt()), |word| word.isqrt().into());
            (&(&root * &root) == number).then_some(root)
        };
        let root =
            |exact: &Rational| Some(Rational::new(whole_root(exact.numerator())?, whole_root(exact.denominator())?));
        self.exact().and_then(root).map_or_else(|| Scalar::rounded(self.to_f64().sqrt()), Scalar::Exact)
    }

    pub(super) fn times(&self, factor: &Rational) -> Scalar {
        match self {
            _ if factor.is_one() => self.clone(),
            Scalar::Exact(exact) => Scalar::Exact(exact * factor),
            Scalar::Rounded { value, scale } => {
                let factor = factor.to_f64();
                Scalar::Rounded { value: value * factor, scale: scale * factor.abs() }
            }
        }
    }

    pub(super) fn evaluate<'a>(expression: &Linear, value: impl Fn(Symbol) -> &'a Scalar) -> Scalar {
        let add = |sum: Scalar, (symbol, factor): &(Symbol, Rational)| &sum + &value(*symbol).times(factor);
        expression.terms().iter().fold(expression.constant().clone().into(), add)
    }

    /// The value, or a decimal of twelve digits if it is rounded.
    pub fn to_rational(&self) -> Rational {
        self.exact().cloned().unwrap_or_else(|| self.to_decimal().parse().unwrap_or_default())
    }

    /// A decimal for spreadsheets: exact if that is short, or else rounded.
    pub fn to_decimal(&self) -> String {
        let exact = self.exact().and_then(Rational::to_decimal).filter(|decimal| decimal.len() <= 24);
        exact.unwrap_or_else(|| significant(self.to_f64(), 12))
    }
}

/// `value` to that many significant digits, with no trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 {
        "0".into()
    } else if (1e-5..1e15).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// An exact value in full; a rounded one after a `~`.
impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Scalar::Exact(exact) => f.pad(&show_number(exact)),
            Scalar::Rounded { value, .. } => f.pad(&format!("~{}", significant(*value, 9))),
        }
    }
}

impl From<Rational> for Scalar {
    fn from(exact: Rational) -> Scalar {
        Scalar::Exact(exact)
    }
}

impl Add for &Scalar {
    type Output = Scalar;
    fn add(self, other: &Scalar) -> Scalar {
        match (self, other) {
            (Scalar::Exact(zero), rest) | (rest, Scalar::Exact(zero)) if zero.is_zero() => rest.clone(),
            (Scalar::Exact(a), Scalar::Exact(b)) => Scalar::Exact(a + b),
            _ => {
                let ((a, a_scale), (b, b_scale)) = (self.parts(), other.parts());
                let (value, scale) = (a + b, a_scale.max(b_scale));
                let cancels = a * b < 0.0 && value.abs() < NOISE * scale;
                Scalar::Rounded { value: if cancels { 0.0 } else { value }, scale: scale.max(value.abs()) }
            }
        }
    }
}

impl Neg for &Scalar {
    type Output = Scalar;
    fn neg(self) -> Scalar {
        match self {
            Scalar::Exact(exact) => Scalar::Exact(-exact),
            Scalar::Rounded { value, scale } => Scalar::Rounded { value: -value, scale: *scale },
        }
    }
}

impl Sub for &Scalar {
    type Output = Scalar;
    fn sub(self, other: &Scalar) -> Scalar {
        self + &-other
    }
}

impl Mul for &Scalar {
    type Output = Scalar;
    fn mul(self, other: &Scalar) -> Scalar {
        match (self, other) {
            (Scalar::Exact(zero), _) | (_, Scalar::Exact(zero)) if zero.is_zero() => Scalar::ZERO,
            (Scalar::Exact(exact), rest) | (rest, Scalar::Exact(exact)) => rest.times(exact),
            _ => {
                let ((a, a_scale), (b, b_scale)) = (self.parts(), other.parts());
                Scalar::Rounded { value: a * b, scale: (a.abs() * b_scale).max(b.abs() * a_scale) }
            }
        }
    }
}

/// The divisor must not be zero.
impl Div for &Scalar {
    type Output = Scalar;
    fn div(self, other: &Scalar) -> Scalar {
        match other {
            Scalar::Exact(exact) => self.times(&exact.recip()),
            Scalar::Rounded { value, .. } => self.mul(&Scalar::rounded(value.recip())),
        }
    }
}

impl Scalar {
    /// Numbers that differ by rounding noise are equal, so this is not quite an order.
    pub fn compare(&self, other: &Scalar) -> Ordering {
        match (self, other) {
            (Scalar::Exact(a), Scalar::Exact(b)) => a.cmp(b),
            _ => (self - other).signum().cmp(&0),
        }
    }
}

impl PartialEq for Scalar {
    fn eq(&self, other: &Scalar) -> bool {
        self.compare(other).is_eq()
    }
}

impl PartialOrd for Scalar {
    fn partial_cmp(&self, other: &Scalar) -> Option<Ordering> {
        Some(self.compare(other))
    }
}
