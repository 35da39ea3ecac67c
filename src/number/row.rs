//! A borrowed row of integers.

use super::Int;

#[derive(Clone, Copy, Debug)]
pub enum Row<'a> {
    /// No cell is `i64::MIN`.
    Words(&'a [i64]),
    Wide(&'a [Int]),
}

impl<'a> Row<'a> {
    #[inline]
    pub fn width(self) -> usize {
        match self {
            Row::Words(cells) => cells.len(),
            Row::Wide(cells) => cells.len(),
        }
    }

    #[inline]
    pub fn get(self, column: usize) -> Int {
        match self {
            Row::Words(cells) => Int::from_word(cells[column]),
            Row::Wide(cells) => cells[column].clone(),
        }
    }

    #[inline]
    pub fn sign(self, column: usize) -> i32 {
        match self {
            Row::Words(cells) => cells[column].signum() as i32,
            Row::Wide(cells) => cells[column].signum(),
        }
    }

    #[inline]
    pub fn approximate(self, column: usize) -> f64 {
        match self {
            Row::Words(cells) => cells[column] as f64,
            Row::Wide(cells) => cells[column].to_f64(),
        }
    }

    #[inline]
    pub fn prefix(self, width: usize) -> Row<'a> {
        match self {
            Row::Words(cells) => Row::Words(&cells[..width]),
            Row::Wide(cells) => Row::Wide(&cells[..width]),
        }
    }

    /// The first column from `start` on that is not zero.
    #[inline]
    pub fn next_nonzero(self, start: usize) -> Option<usize> {
        let offset = match self {
            Row::Words(cells) => cells[start..].iter().position(|cell| *cell != 0),
            Row::Wide(cells) => cells[start..].iter().position(|cell| !cell.is_zero()),
        };
        offset.map(|offset| start + offset)
    }

    #[inline]
    pub fn last_nonzero(self) -> Option<usize> {
        match self {
            Row::Words(cells) => cells.iter().rposition(|cell| *cell != 0),
            Row::Wide(cells) => cells.iter().rposition(|cell| !cell.is_zero()),
        }
    }

    /// The columns from `start` on that are not zero.
    #[inline]
    pub fn nonzero(self, mut start: usize) -> impl Iterator<Item = usize> + 'a {
        std::iter::from_fn(move || self.next_nonzero(start).inspect(|column| start = column + 1))
    }

    /// Bit sets of the positive and of the negative columns from `start` on, modulo 64.
    #[inline]
    pub fn sign_pattern(self, start: usize) -> (u64, u64) {
        let shift_in = |(positive, negative): (u64, u64), sign: i64| {
            (positive.rotate_left(1) | u64::from(sign > 0), negative.rotate_left(1) | u64::from(sign < 0))
        };
        match self {
            Row::Words(cells) => cells[start..].iter().rev().copied().fold((0, 0), shift_in),
            Row::Wide(cells) => cells[start..].iter().rev().map(|cell| cell.signum().into()).fold((0, 0), shift_in),
        }
    }

    /// The sign of `self[i] * other[j] - self[j] * other[i]`.
    #[inline]
    pub fn minor_sign(self, other: Row<'_>, i: usize, j: usize) -> i32 {
        match (self, other) {
            (Row::Words(a), Row::Words(b)) => {
                (i128::from(a[i]) * i128::from(b[j])).cmp(&(i128::from(a[j]) * i128::from(b[i]))) as i32
            }
            _ => self.wide_minor_sign(other, i, j),
        }
    }

    fn wide_minor_sign(self, other: Row<'_>, i: usize, j: usize) -> i32 {
        let (left, right) = (self.sign(i) * other.sign(j), self.sign(j) * other.sign(i));
        if left != right || left == 0 {
            return (left - right).signum();
        }
        (self.get(i) * other.get(j)).cmp(&(self.get(j) * other.get(i))) as i32
    }

    pub fn to_vec(self) -> Vec<Int> {
        (0..self.width()).map(|column| self.get(column)).collect()
    }
}
