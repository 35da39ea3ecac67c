//! The slow twin: inequalities only, and every question reduced to eliminating all variables.

use std::collections::BTreeSet;
use std::ops::Range;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::number::Rational;
use crate::polyhedra::{Bound, Constraints, Form, Relation};

/// The constant and the coefficients of an expression that is positive, or at least zero.
type Inequality = (Vec<BigRational>, bool);

#[derive(Clone, Debug)]
pub struct Twin {
    dimension: usize,
    rows: BTreeSet<Inequality>,
}

fn negated(cells: &[BigRational]) -> Vec<BigRational> {
    cells.iter().map(|cell| -cell).collect()
}

impl Twin {
    fn new(dimension: usize, rows: impl IntoIterator<Item = Inequality>) -> Twin {
        let scaled = |(cells, strict): Inequality| {
            let lead = cells.iter().rev().find(|cell| !cell.is_zero()).map_or(BigRational::one(), Signed::abs);
            (cells.iter().map(|cell| cell / &lead).collect(), strict)
        };
        Twin { dimension, rows: rows.into_iter().map(scaled).collect() }
    }

    pub fn of(constraints: &Constraints) -> Twin {
        let mut rows = Vec::new();
        for (row, relation) in constraints.iter() {
            let cells: Vec<BigRational> = row.to_vec().iter().map(|cell| cell.to_big().into()).collect();
            if relation == Relation::Eq {
                rows.push((negated(&cells), false));
            }
            rows.push((cells, relation == Relation::Gt));
        }
        Twin::new(constraints.dimension(), rows)
    }

    pub fn and(mut self, other: &Twin) -> Twin {
        self.rows.extend(other.rows.iter().cloned());
        self
    }

    fn and_not(&self, (cells, strict): &Inequality) -> Twin {
        self.clone().and(&Twin::new(self.dimension, [(negated(cells), !strict)]))
    }

    /// The same rows on the variables from `offset` on, in a larger space.
    pub fn shifted(&self, offset: usize, dimension: usize) -> Twin {
        let shift = |(cells, strict): &Inequality| {
            let mut wide = vec![BigRational::zero(); dimension + 1];
            wide[0] = cells[0].clone();
            wide[offset + 1..offset + cells.len()].clone_from_slice(&cells[1..]);
            (wide, *strict)
        };
        Twin::new(dimension, self.rows.iter().map(shift))
    }

    pub fn eliminate(&self, variable: usize) -> Twin {
        let column = variable + 1;
        let mut rows: Vec<Inequality> = self.rows.iter().filter(|row| row.0[column].is_zero()).cloned().collect();
        // If an equality fixes the variable, only the sums with its two halves are needed.
        let is_half = |(cells, strict): &&Inequality| !strict && self.rows.contains(&(negated(cells), false));
        let equality = self.rows.iter().filter(is_half).find(|row| row.0[column].is_positive());
        for (lower, lower_strict) in self.rows.iter().filter(|row| row.0[column].is_positive()) {
            for (upper, upper_strict) in self.rows.iter().filter(|row| row.0[column].is_negative()) {
                if equality.is_some_and(|(cells, _)| lower != cells && *upper != negated(cells)) {
                    continue;
                }
                let sum = lower.iter().zip(upper).map(|(a, b)| b * &lower[column] - a * &upper[column]);
                rows.push((sum.collect(), *lower_strict || *upper_strict));
            }
        }
        Twin::new(self.dimension, rows)
    }

    /// The projection on a range of variables, in a space of just those.
    pub fn keep(&self, kept: Range<usize>) -> Twin {
        let hidden = (0..self.dimension).rev().filter(|variable| !kept.contains(variable));
        let projected = hidden.fold(self.clone(), |twin, variable| twin.eliminate(variable));
        let narrow =
            |(cells, strict): &Inequality| ([&cells[..1], &cells[kept.start + 1..=kept.end]].concat(), *strict);
        Twin::new(kept.len(), projected.rows.iter().map(narrow))
    }

    pub fn is_empty(&self) -> bool {
        !self.keep(0..0).contains(&[])
    }

    pub fn contains(&self, point: &[Rational]) -> bool {
        self.rows.iter().all(|(cells, strict)| {
            let value = &cells[0] + cells[1..].iter().zip(point).map(|(c, x)| c * x.to_big()).sum::<BigRational>();
            value.is_positive() || value.is_zero() && !strict
        })
    }

    pub fn includes(&self, other: &Twin) -> bool {
        self.rows.iter().all(|row| other.and_not(row).is_empty())
    }

    pub fn same_set(&self, other: &Twin) -> bool {
        self.includes(other) && other.includes(self)
    }

    pub fn is_covered_by(&self, cover: &[Twin]) -> bool {
        let outside_first =
            |(first, rest): (&Twin, _)| first.rows.iter().all(|row| self.and_not(row).is_covered_by(rest));
        self.is_empty() || cover.split_first().is_some_and(outside_first)
    }

    /// For a non-empty set: the greatest lower bound on a new variable that is at least the form.
    pub fn infimum(&self, form: &Form) -> Option<Bound> {
        let mut cells = vec![BigRational::zero(); self.dimension + 2];
        cells[0] = -form.constant().to_big();
        form.terms().for_each(|(variable, coefficient)| cells[variable + 1] = -coefficient.to_big());
        cells[self.dimension + 1] = BigRational::one();
        let lifted = self.shifted(0, self.dimension + 1).and(&Twin::new(self.dimension + 1, [(cells, false)]));
        let values = lifted.keep(self.dimension..self.dimension + 1);
        let bounds = values.rows.iter().filter(|(cells, _)| cells[1].is_positive());
        let (value, strict) = bounds.map(|(cells, strict)| (-&cells[0] / &cells[1], *strict)).max()?;
        Some(Bound { value: Rational::from(&value), attained: !strict })
    }

    /// `{ p + direction * t * r }` for `p` in this set, `r` in `rates` and `t > 0`, over `(x, t * r, t)`.
    pub fn moved(&self, rates: &Twin, direction: &BigRational) -> Twin {
        let (n, zero) = (self.dimension, BigRational::zero());
        let start = self.rows.iter().map(|(cells, strict)| {
            let back = cells[1..].iter().map(|cell| -cell * direction);
            (cells.iter().cloned().chain(back).chain([zero.clone()]).collect(), *strict)
        });
        let zeros = |count: usize| vec![zero.clone(); count];
        let cone =
            rates.rows.iter().map(|(cells, strict)| ([&zeros(n + 1), &cells[1..], &cells[..1]].concat(), *strict));
        let positive = ([zeros(2 * n + 1), vec![BigRational::one()]].concat(), true);
        Twin::new(2 * n + 1, start.chain(cone).chain([positive])).keep(0..n)
    }
}
