//! Sets of integers: the modes that an automaton may be in, or the values that a variable may have.

use smallvec::{SmallVec, smallvec};

/// Closed intervals in ascending order, with gaps between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values(SmallVec<[(i64, i64); 1]>);

impl Values {
    pub fn range(low: i64, high: i64) -> Values {
        Values(if low <= high { smallvec![(low, high)] } else { smallvec![] })
    }

    pub fn one(value: i64) -> Values {
        Values::range(value, value)
    }

    pub fn intervals(&self) -> &[(i64, i64)] {
        &self.0
    }

    pub fn iter(&self) -> impl Iterator<Item = i64> + Clone + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn single(&self) -> Option<i64> {
        if let [(low, high)] = self.0[..] { (low == high).then_some(low) } else { None }
    }

    pub fn is_within(&self, other: &Values) -> bool {
        self.0.iter().all(|(low, high)| other.0.iter().any(|(from, to)| from <= low && high <= to))
    }

    pub fn meets(&self, other: &Values) -> bool {
        self.0.iter().any(|(low, high)| other.0.iter().any(|(from, to)| from <= high && low <= to))
    }

    pub fn and(&self, other: &Values) -> Values {
        let cut = |&(low, high): &(i64, i64)| other.0.iter().map(move |&(from, to)| (low.max(from), high.min(to)));
        Values(self.0.iter().flat_map(cut).filter(|(low, high)| low <= high).collect())
    }

    pub fn complement(&self) -> Values {
        let starts = [Some(i64::MIN)].into_iter().chain(self.0.iter().map(|(_, high)| high.checked_add(1)));
        let ends = self.0.iter().map(|(low, _)| low.checked_sub(1)).chain([Some(i64::MAX)]);
        Values(starts.zip(ends).filter_map(|(start, end)| start.zip(end)).collect())
    }
}

impl FromIterator<i64> for Values {
    fn from_iter<I: IntoIterator<Item = i64>>(values: I) -> Values {
        let mut intervals: SmallVec<[(i64, i64); 1]> = values.into_iter().map(|value| (value, value)).collect();
        intervals.sort_unstable();
        intervals.dedup_by(|later, earlier| {
            let joins = later.0 <= earlier.1.saturating_add(1);
            earlier.1 = if joins { later.1 } else { earlier.1 };
            joins
        });
        Values(intervals)
    }
}
