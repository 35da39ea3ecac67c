//! One delay along a curve: where it ends, and what holds on the way.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::form::Form;
use super::solution::{Ball, Precision, Solution};
use crate::model::Relation;

/// The most halvings of a delay, and the most derivatives used where a curve touches a bound.
const MAX_DEPTH: usize = 80;
const MAX_CONTACT: usize = 4;

/// A function of the state, and how it must compare with zero.
pub type Condition = (Form, Relation);

/// The solution of `x' = rates(x)` from `start`.
pub struct Trajectory<'a> {
    precision: Precision,
    start: &'a [Form],
    rates: &'a [Form],
    /// The degree of each variable that is a polynomial in time because no cycle of rates feeds it.
    degrees: Vec<Option<usize>>,
}

/// A piece of a delay that is yet to be checked.
struct Piece {
    depth: usize,
    state: Vec<Ball>,
    first: bool,
    last: bool,
}

impl<'a> Trajectory<'a> {
    pub fn new(precision: Precision, start: &'a [Form], rates: &'a [Form]) -> Trajectory<'a> {
        // Variables rest if their rates are zero now and depend only on each other.
        let mut resting: Vec<bool> = rates.iter().map(|rate| rate.at(start).is_zero()).collect();
        while let Some(at) = (0..rates.len()).find(|&at| resting[at] && rates[at].terms.keys().any(|&of| !resting[of]))
        {
            resting[at] = false;
        }
        let mut own = Trajectory { precision, start, rates, degrees: resting.iter().map(|r| r.then_some(0)).collect() };
        while let Some(at) = (0..rates.len()).find(|&at| own.degrees[at].is_none() && own.degree(&rates[at]).is_some())
        {
            own.degrees[at] = own.degree(&rates[at]).map(|degree| degree + 1);
        }
        own
    }

    fn degree(&self, function: &Form) -> Option<usize> {
        function.terms.keys().try_fold(0, |degree, &at| Some(self.degrees[at]?.max(degree)))
    }

    /// Whether a function keeps its value. By Cayley and Hamilton, so many derivatives decide it.
    fn is_constant(&self, function: &Form) -> bool {
        let mut function = function.clone();
        for _ in 0..=self.rates.len() {
            if self.degree(&function) == Some(0) {
                break;
            }
            function = function.rate(self.rates);
            if !function.at(self.start).is_zero() {
                return false;
            }
        }
        true
    }

    /// The value of a function after a time, if it is a polynomial and the result an affine form.
    pub fn exactly(&self, function: &Form, time: &Form) -> Option<Form> {
        let (mut derivative, mut power) = (function.clone(), Some(Form::from(BigRational::one())));
        let mut sum = function.at(self.start);
        for k in 1..=self.degree(function)? {
            derivative = derivative.rate(self.rates).scaled(&BigRational::new_raw(1.into(), k.into()));
            power = power.and_then(|power| power.times(time));
            let coefficient = derivative.at(self.start);
            if !coefficient.is_zero() {
                sum = sum.plus(&BigRational::one(), &coefficient.times(power.as_ref()?)?);
            }
        }
        Some(sum)
    }

    /// The time at which a function with a known constant slope is zero.
    pub fn linear_root(&self, function: &Form) -> Option<Form> {
        let rate = function.rate(self.rates);
        let slope = rate.at(self.start);
        let known = slope.is_exact() && !slope.is_zero() && self.is_constant(&rate);
        known.then(|| function.at(self.start).scaled(&-slope.constant.recip()))
    }

    fn solution(&self, span: BigRational) -> (Solution, Vec<Ball>) {
        // A resting variable has the same solution with no rate at all.
        let rate = |(rate, degree): (&Form, _)| if degree == &Some(0) { Form::default() } else { rate.clone() };
        let rates: Vec<Form> = self.rates.iter().zip(&self.degrees).map(rate).collect();
        let one = Form::from(BigRational::one());
        let start = self.start.iter().chain([&one]).map(|value| self.precision.enclose(value)).collect();
        (Solution::new(self.precision, &rates, span, self.degrees.iter().all(Option::is_some)), start)
    }

    /// Encloses the state after a time that is known closely.
    pub fn after(&self, time: &Form) -> Vec<Ball> {
        let (solution, start) = self.solution(time.constant.clone());
        let doubt = self.precision.enclose(&Form { constant: BigRational::zero(), ..time.clone() });
        solution.series(&solution.after(0, &start), &doubt)
    }

    /// Encloses the distance from `near` to a zero of the function. Newton's method proposes it, and
    /// a change of sign proves it.
    pub fn root(&self, function: &Form, near: &BigRational) -> Option<Ball> {
        let (solution, start) = self.solution(near.clone());
        let (state, row) = (solution.after(0, &start), self.precision.row(function, self.rates.len()));
        let limit = self.precision.enclose(&near.clone().into()).middle >> 8;
        let probe = |offset: &BigInt| {
            let time = (offset.abs() <= limit).then(|| Ball { middle: offset.clone(), radius: BigInt::zero() })?;
            let state = solution.series(&state, &time);
            Some((self.precision.dot(&row, &state), self.precision.dot(&row, &solution.velocity(&state)).middle))
        };
        let mut root = Ball::default();
        for _ in 0..40 {
            let (value, slope) = probe(&root.middle).filter(|(_, slope)| !slope.is_zero())?;
            root.middle -= (&value.middle << self.precision.0) / &slope;
            root.radius = (value.size() << (self.precision.0 + 1)) / slope.abs() + 4;
            if value.middle.abs() <= value.radius + (slope.abs() >> self.precision.0) {
                break;
            }
        }
        let (before, after) = (probe(&(&root.middle - &root.radius))?.0, probe(&(&root.middle + &root.radius))?.0);
        let signed = |value: &Ball| value.middle.abs() > value.radius;
        (signed(&before) && signed(&after) && before.is_positive() != after.is_positive()).then_some(root)
    }

    /// The index of a clause that could not be shown to have a true condition at each instant before the last.
    pub fn failing(&self, clauses: &[Vec<Condition>], duration: &Form, end: &[Form]) -> Option<usize> {
        let plain = |(function, relation): &Condition| {
            let ends = function.at(end).satisfies(Relation::Ge) && *relation != Relation::Eq;
            function.at(self.start).satisfies(*relation)
                && (self.is_constant(function) || ends && self.is_constant(&function.rate(self.rates)))
        };
        let open: Vec<usize> = (0..clauses.len()).filter(|&at| !clauses[at].iter().any(plain)).collect();
        open.first()?;
        let (solution, state) = self.solution(&duration.constant + duration.radius());
        let mut pieces = vec![(Piece { depth: 0, state, first: true, last: true }, open)];
        while let Some((piece, mut open)) = pieces.pop() {
            let velocity = solution.during(piece.depth, &solution.velocity(&piece.state));
            let time = solution.length(piece.depth).hull(&Ball::default());
            let positive = |function: &Form| {
                let row = self.precision.row(function, self.rates.len());
                let change = self.precision.times(&time, &self.precision.dot(&row, &velocity));
                (self.precision.dot(&row, &piece.state) + change).is_positive()
            };
            open.retain(|&at| !clauses[at].iter().any(|own| self.holds(own, &piece, end, &positive, MAX_CONTACT)));
            if piece.depth == MAX_DEPTH && !open.is_empty() {
                return Some(open[0]);
            } else if !open.is_empty() {
                let depth = piece.depth + 1;
                let late = Piece { depth, state: solution.after(depth, &piece.state), first: false, ..piece };
                pieces.extend([(late, open.clone()), (Piece { depth, last: false, ..piece }, open)]);
            }
        }
        None
    }

    /// A condition holds on a piece if it has room, or rises from the start, or falls to the end.
    fn holds(&self, own: &Condition, piece: &Piece, end: &[Form], room: &dyn Fn(&Form) -> bool, order: usize) -> bool {
        let (function, relation) = own;
        if *relation == Relation::Eq || order == 0 {
            return false;
        }
        let (rate, begins) = (function.rate(self.rates), function.at(self.start).satisfies(*relation));
        let further = |own: Condition| self.holds(&own, piece, end, room, order - 1);
        room(function)
            || begins && self.is_constant(function)
            || piece.last && function.at(end).satisfies(Relation::Ge) && further((rate.negated(), *relation))
            || piece.first && begins && further((rate, Relation::Ge))
    }
}
