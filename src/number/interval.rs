//! Closed intervals of doubles, rounded outward.

use std::ops::{Add, Mul, Neg, Sub};

use super::Rational;

/// Contains the exact result of every operation. An infinite end means unbounded; no end is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

/// The least double that is at least `a + b`; Knuth's two-sum gives the rounding error.
fn add_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let part = sum - a;
    let error = (a - (sum - part)) + (b - part);
    if error <= 0.0 {
        sum
    } else if sum.is_nan() {
        f64::INFINITY
    } else {
        sum.next_up()
    }
}

/// A double that is at least `a * b`. An infinite end is not a member, so zero times it is zero.
fn mul_up(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        0.0
    } else if a.abs() == 1.0 || b.abs() == 1.0 {
        a * b
    } else {
        (a * b).next_up()
    }
}

impl Interval {
    pub const ZERO: Interval = Interval::point(0.0);
    pub const ONE: Interval = Interval::point(1.0);
    pub const ENTIRE: Interval = Interval { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub const fn point(value: f64) -> Interval {
        Interval { low: value, high: value }
    }

    /// From `-radius` to `radius`.
    pub fn around_zero(radius: f64) -> Interval {
        if radius.is_nan() { Interval::ENTIRE } else { Interval { low: -radius, high: radius } }
    }

    /// Encloses the range between two exact bounds, of which `None` is no bound.
    pub fn between(low: Option<&Rational>, high: Option<&Rational>) -> Interval {
        Interval {
            low: low.map_or(f64::NEG_INFINITY, |low| Interval::from(low).low),
            high: high.map_or(f64::INFINITY, |high| Interval::from(high).high),
        }
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    /// A point near the middle; of an unbounded interval, the point nearest to zero.
    pub fn middle(self) -> f64 {
        if self.is_bounded() { self.low / 2.0 + self.high / 2.0 } else { 0.0_f64.max(self.low).min(self.high) }
    }

    /// At least the greatest distance from [`Interval::middle`].
    pub fn radius(self) -> f64 {
        (self - Interval::point(self.middle())).magnitude()
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn meet(self, other: Interval) -> Option<Interval> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Interval { low, high })
    }

    pub fn includes(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn recip(self) -> Interval {
        if self.includes(Interval::ZERO) {
            return Interval::ENTIRE;
        }
        Interval { low: self.high.recip().next_down(), high: self.low.recip().next_up() }
    }
}

impl From<&Rational> for Interval {
    fn from(value: &Rational) -> Interval {
        if let (Some(numerator), Some(denominator)) = (value.numerator().to_i64(), value.denominator().to_i64())
            && numerator.unsigned_abs() < 1 << 53
            && denominator.count_ones() == 1
        {
            return Interval::point(numerator as f64 / denominator as f64);
        }
        // Two conversions and a division are each wrong by at most 2^-53 of the value.
        match value.to_f64() {
            near if near.is_finite() => {
                Interval::point(near) + Interval::around_zero(near.abs() * 4.0 * f64::EPSILON + f64::MIN_POSITIVE)
            }
            _ => Interval::ENTIRE,
        }
    }
}

impl Add for Interval {
    type Output = Interval;
    fn add(self, other: Interval) -> Interval {
        Interval { low: -add_up(-self.low, -other.low), high: add_up(self.high, other.high) }
    }
}

impl Neg for Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }
}

impl Sub for Interval {
    type Output = Interval;
    fn sub(self, other: Interval) -> Interval {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Interval;
    fn mul(self, other: Interval) -> Interval {
        let greatest = |a: Interval| {
            let (first, second) = (mul_up(a.low, other.low), mul_up(a.low, other.high));
            first.max(second).max(mul_up(a.high, other.low)).max(mul_up(a.high, other.high))
        };
        Interval { low: -greatest(-self), high: greatest(self) }
    }
}

impl Mul<f64> for Interval {
    type Output = Interval;
    fn mul(self, factor: f64) -> Interval {
        if !factor.is_finite() {
            return if self == Interval::ZERO { self } else { Interval::ENTIRE };
        }
        let (from, factor) = if factor < 0.0 { (-self, -factor) } else { (self, factor) };
        Interval { low: -mul_up(-from.low, factor), high: mul_up(from.high, factor) }
    }
}

impl std::iter::Sum for Interval {
    fn sum<I: Iterator<Item = Interval>>(terms: I) -> Interval {
        terms.fold(Interval::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn encloses(interval: Interval, value: &Rational) -> bool {
        Rational::from_f64(interval.low).is_none_or(|low| low <= *value)
            && Rational::from_f64(interval.high).is_none_or(|high| *value <= high)
    }

    proptest! {
        #[test]
        fn operations_enclose_the_exact_result(a: i64, b in 1..i64::MAX, c: i32, shift in 0..70_u32) {
            let (x, y) = (Rational::new(a, b), Rational::from(c) / Rational::from(2).pow(shift));
            let (p, q) = (Interval::from(&x), Interval::from(&y));
            prop_assert!(encloses(p, &x) && encloses(q, &y));
            prop_assert!(encloses(p + q, &(&x + &y)) && encloses(p - q, &(&x - &y)) && encloses(p * q, &(&x * &y)));
            prop_assert!(y.is_zero() || encloses(q.recip(), &y.recip()));
        }
    }

    #[test]
    fn unbounded_ends_stay_on_their_side() {
        let late = Interval { low: 5.0, high: f64::INFINITY };
        assert_eq!(late * Interval::ZERO, Interval::ZERO);
        assert_eq!(late + Interval::ONE, Interval { low: 6.0, ..late });
        assert_eq!(late - late, Interval::ENTIRE);
        assert_eq!((Interval::point(f64::MAX) * 2.0).low, f64::MAX);
    }
}
