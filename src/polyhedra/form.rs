//! Affine functions of the variables.

use crate::number::{Int, Rational, Row};

/// `(cells[0] + cells[1] * x0 + cells[2] * x1 + ...) / denominator`; missing cells are zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    cells: Vec<Int>,
    denominator: Int,
}

impl Form {
    /// The constant plus the multiples of variables; a variable may repeat.
    pub fn new(terms: impl IntoIterator<Item = (usize, Rational)>, constant: Rational) -> Form {
        let mut values = vec![constant];
        for (variable, coefficient) in terms {
            values.resize(values.len().max(variable + 2), Rational::ZERO);
            values[variable + 1] += coefficient;
        }
        let denominator = values.iter().fold(Int::ONE, |common, value| common.lcm(value.denominator()));
        let cells = values.iter().map(|value| value.numerator() * (&denominator / value.denominator())).collect();
        Form { cells, denominator }
    }

    pub fn variable(variable: usize) -> Form {
        Form::new([(variable, Rational::ONE)], Rational::ZERO)
    }

    pub fn of_row(row: Row<'_>) -> Form {
        Form { cells: row.to_vec(), denominator: Int::ONE }
    }

    /// A positive multiple with integer cells.
    pub fn row(&self) -> Row<'_> {
        Row::Wide(&self.cells)
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    pub fn constant(&self) -> Rational {
        Rational::new(self.cells[0].clone(), self.denominator.clone())
    }

    /// The variables that occur, with their coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (usize, Rational)> + '_ {
        let coefficient = |column: usize| Rational::new(self.cells[column].clone(), self.denominator.clone());
        self.row().nonzero(1).map(move |column| (column - 1, coefficient(column)))
    }

    pub fn negated(&self) -> Form {
        Form { cells: self.cells.iter().map(|cell| -cell).collect(), denominator: self.denominator.clone() }
    }

    pub fn evaluate(&self, point: &[Rational]) -> Rational {
        evaluate(self.row(), point) / Rational::from(self.denominator.clone())
    }
}

pub(super) fn evaluate(row: Row<'_>, point: &[Rational]) -> Rational {
    row.nonzero(1).fold(row.get(0).into(), |sum, column| sum + Rational::from(row.get(column)) * &point[column - 1])
}
