//! A conjunction of constraints in no particular form.

use super::form::evaluate;
use super::{Bound, Form, Relation};
use crate::budget;
use crate::number::{Int, Matrix, Rational, Row};

/// Rows `constant + coefficients . x RELATION 0`. The set may be empty and rows may be redundant.
#[derive(Clone, Debug)]
pub struct Constraints {
    pub(super) rows: Matrix,
    pub(super) relations: Vec<Relation>,
}

impl Constraints {
    /// The whole space.
    pub fn new(dimension: usize) -> Constraints {
        Constraints::with_capacity(dimension, 0)
    }

    pub fn with_capacity(dimension: usize, rows: usize) -> Constraints {
        Constraints { rows: Matrix::with_capacity(dimension + 1, rows), relations: Vec::with_capacity(rows) }
    }

    /// One point.
    pub fn point(point: &[Rational]) -> Constraints {
        let mut constraints = Constraints::with_capacity(point.len(), point.len());
        point.iter().enumerate().for_each(|(variable, value)| constraints.fix(variable, value));
        constraints
    }

    #[inline]
    pub fn dimension(&self) -> usize {
        self.rows.width() - 1
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.relations.len()
    }

    pub fn is_empty(&self) -> bool {
        self.relations.is_empty()
    }

    #[inline]
    pub fn get(&self, index: usize) -> (Row<'_>, Relation) {
        (self.rows.row(index), self.relations[index])
    }

    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Row<'_>, Relation)> {
        (0..self.len()).map(|index| self.get(index))
    }

    #[inline]
    pub fn push(&mut self, row: Row<'_>, relation: Relation) {
        self.rows.push(row);
        self.relations.push(relation);
    }

    /// Adds `-row RELATION 0`.
    pub fn push_negated(&mut self, row: Row<'_>, relation: Relation) {
        self.push(row, relation);
        self.rows.negate(self.len() - 1, 0..row.width());
    }

    /// Adds `constant + terms RELATION 0`. No variable may repeat.
    pub fn push_terms<'a>(
        &mut self,
        terms: impl Iterator<Item = (usize, &'a Rational)> + Clone,
        constant: &Rational,
        relation: Relation,
    ) {
        let scale = terms.clone().fold(constant.denominator().clone(), |common, (_, c)| common.lcm(c.denominator()));
        let scaled = |value: &Rational| value.numerator() * (&scale / value.denominator());
        let row = self.rows.push_zeros();
        self.rows.set(row, 0, scaled(constant));
        terms.for_each(|(variable, coefficient)| self.rows.set(row, variable + 1, scaled(coefficient)));
        self.rows.normalize(row);
        self.relations.push(relation);
    }

    /// Adds `variable == value`.
    pub fn fix(&mut self, variable: usize, value: &Rational) {
        self.push_terms([(variable, &Rational::ONE)].into_iter(), &-value, Relation::Eq);
    }

    /// Adds `sign * row >= bound`, strictly if the bound is not attained.
    pub fn push_lower_bound(&mut self, row: Row<'_>, sign: i32, bound: &Bound) {
        let index = self.rows.push_zeros();
        self.rows.add_multiple(index, &(bound.value.denominator() * Int::from(sign)), row);
        self.rows.set(index, 0, self.rows.get(index, 0) - bound.value.numerator());
        self.rows.normalize(index);
        self.relations.push(if bound.attained { Relation::Ge } else { Relation::Gt });
    }

    /// Adds the rows of a system of the same or a lower dimension.
    pub fn extend(&mut self, other: &Constraints) {
        other.iter().for_each(|(row, relation)| self.push(row, relation));
    }

    /// Adds the rows of another system, with its variables renamed one to one.
    pub fn extend_renamed(&mut self, other: &Constraints, rename: impl Fn(usize) -> usize) {
        for (row, relation) in other.iter() {
            self.rows.push_mapped(row, |column| if column == 0 { 0 } else { rename(column - 1) + 1 });
            self.relations.push(relation);
        }
    }

    /// A copy that takes this many more rows without growing.
    pub fn with_room(&self, rows: usize) -> Constraints {
        let mut relations = Vec::with_capacity(self.len() + rows + 4);
        relations.extend_from_slice(&self.relations);
        Constraints { rows: self.rows.clone_with_room(rows + 4), relations }
    }

    /// The rows of both.
    pub fn and(&self, other: &Constraints) -> Constraints {
        let mut both = self.with_room(other.len());
        both.extend(other);
        both
    }

    /// The same rows in another space. `rename` is one to one on the variables that occur.
    pub fn renamed(&self, dimension: usize, rename: impl Fn(usize) -> usize) -> Constraints {
        let mut renamed = Constraints::with_capacity(dimension, self.len() + 8);
        renamed.extend_renamed(self, rename);
        renamed
    }

    /// The same rows with variables appended, or with trailing variables that do not occur removed.
    pub fn resized(&self, dimension: usize) -> Constraints {
        let mut resized = Constraints::with_capacity(dimension, self.len() + 8);
        let width = dimension.min(self.dimension()) + 1;
        debug_assert!(self.iter().all(|(row, _)| row.next_nonzero(width).is_none()));
        self.iter().for_each(|(row, relation)| resized.push(row.prefix(width), relation));
        resized
    }

    /// The rows that `keep` accepts.
    pub fn filtered(&self, mut keep: impl FnMut(Row<'_>, Relation) -> bool) -> Constraints {
        let mut kept = Constraints::with_capacity(self.dimension(), self.len());
        self.iter()
            .filter(|(row, relation)| keep(*row, *relation))
            .for_each(|(row, relation)| kept.push(row, relation));
        kept
    }

    /// The same set with each equality written as two inequalities.
    pub fn as_inequalities(&self) -> Constraints {
        let mut split = Constraints::with_capacity(self.dimension(), 2 * self.len());
        for (row, relation) in self.iter() {
            if relation == Relation::Eq {
                split.push_negated(row, Relation::Ge);
            }
            split.push(row, if relation == Relation::Gt { Relation::Gt } else { Relation::Ge });
        }
        split
    }

    /// Strict rows made non-strict: the topological closure, unless the set is empty.
    pub fn closed(mut self) -> Constraints {
        self.relations.iter_mut().filter(|relation| **relation == Relation::Gt).for_each(|r| *r = Relation::Ge);
        self
    }

    /// Every row as an equality.
    pub fn into_boundaries(mut self) -> Constraints {
        self.relations.fill(Relation::Eq);
        self
    }

    /// Removes a row; the last one takes its place.
    #[inline]
    pub fn swap_remove(&mut self, index: usize) {
        self.rows.swap_remove(index);
        self.relations.swap_remove(index);
    }

    pub(super) fn swap(&mut self, a: usize, b: usize) {
        self.rows.swap_rows(a, b);
        self.relations.swap(a, b);
    }

    pub fn mentions(&self, variable: usize) -> bool {
        (0..self.len()).any(|index| self.rows.sign(index, variable + 1) != 0)
    }

    /// The variables that occur in some row.
    pub fn support(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.dimension()).filter(|variable| self.mentions(*variable))
    }

    /// The support as bits, modulo 64. A polyhedron that contains this non-empty set has no bit beyond these.
    pub fn support_bits(&self) -> u64 {
        self.iter().map(|(row, _)| row.sign_pattern(1)).fold(0, |bits, (positive, negative)| bits | positive | negative)
    }

    pub fn contains(&self, point: &[Rational]) -> bool {
        self.iter().all(|(row, relation)| relation.admits(evaluate(row, point).signum()))
    }

    /// Whether a rounded point misses some row by far more than rounding can explain.
    /// Only a filter: it saves inclusion tests that would fail.
    pub fn clearly_excludes(&self, point: &[f64]) -> bool {
        self.iter().any(|(row, relation)| {
            budget::spend(1 + point.len() / 4);
            let mut value = row.approximate(0);
            let mut magnitude = value.abs();
            for (variable, coordinate) in point.iter().enumerate() {
                let term = row.approximate(variable + 1) * coordinate;
                value += term;
                magnitude += term.abs();
            }
            let miss = if relation == Relation::Eq { value.abs() } else { -value };
            miss > 1e-12 * magnitude + f64::MIN_POSITIVE.sqrt()
        })
    }

    /// The points that the simultaneous assignments take into this set. Exact.
    pub fn preimage(&self, assignments: &[(usize, Form)]) -> Constraints {
        let scale = assignments.iter().fold(Int::ONE, |common, (_, form)| common.lcm(form.denominator()));
        let mut result = Constraints::with_capacity(self.dimension(), self.len() + 8);
        for (row, relation) in self.iter() {
            let index = result.rows.push_zeros();
            result.relations.push(relation);
            result.rows.add_multiple(index, &scale, row);
            assignments.iter().for_each(|(variable, _)| result.rows.set(index, variable + 1, Int::ZERO));
            for (variable, form) in assignments.iter().filter(|(variable, _)| row.sign(variable + 1) != 0) {
                result.rows.add_multiple(index, &(row.get(variable + 1) * (&scale / form.denominator())), form.row());
            }
            result.rows.normalize(index);
        }
        result
    }

    /// The image under simultaneous assignments to different variables. Exact.
    /// `None` if the set turns out to be empty on the way.
    pub fn image(&self, assignments: &[(usize, Form)]) -> Option<Constraints> {
        let dimension = self.dimension();
        let mut relation = Constraints::with_capacity(dimension + assignments.len(), assignments.len());
        for (index, (_, form)) in assignments.iter().enumerate() {
            relation.push(form.row(), Relation::Eq);
            relation.rows.set(index, dimension + index + 1, -form.denominator());
        }
        let written: Vec<usize> = assignments.iter().map(|(variable, _)| *variable).collect();
        self.post(&relation, &written)
    }

    /// The image under a relation whose variable `dimension + i` is the new value of `written[i]`.
    /// Other variables keep their values. Exact. `None` if the set turns out to be empty on the way.
    pub fn post(&self, relation: &Constraints, written: &[usize]) -> Option<Constraints> {
        let dimension = self.dimension();
        let projected = relation.and(self).eliminate(written)?;
        Some(projected.renamed(dimension, |variable| variable.checked_sub(dimension).map_or(variable, |i| written[i])))
    }

    /// The points that have a successor in this set under such a relation.
    pub fn pre(&self, relation: &Constraints, written: &[usize]) -> Option<Constraints> {
        let dimension = self.dimension();
        let mut both = relation.with_room(self.len());
        both.extend_renamed(self, |variable| {
            written.iter().position(|w| *w == variable).map_or(variable, |i| dimension + i)
        });
        let primed: Vec<usize> = (dimension..relation.dimension()).collect();
        Some(both.eliminate(&primed)?.resized(dimension))
    }

    /// The most bits in any coefficient.
    pub fn bits(&self) -> usize {
        self.iter().flat_map(|(row, _)| row.nonzero(0).map(move |column| row.get(column).bits())).max().unwrap_or(0)
    }
}
