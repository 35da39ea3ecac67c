//! Finds the regions whose cubes meet a given one.

use std::collections::BTreeMap;

use crate::evidence::checker::{Shape, Slot, Values};

/// The most regions that are searched one by one.
const BUCKET: usize = 6;

/// A decision tree over the slots, in their order.
pub enum Index {
    Regions(Vec<usize>),
    /// The regions that give the slot one value, by that value, and all the others.
    Fork {
        slot: Slot,
        fixed: BTreeMap<i64, Index>,
        others: Box<Index>,
    },
}

impl Index {
    pub fn new(shapes: &[Shape<'_>]) -> Index {
        Index::build(shapes, (0..shapes.len()).collect(), 0)
    }

    fn build(shapes: &[Shape<'_>], regions: Vec<usize>, from: Slot) -> Index {
        let next_fixed = |region: &usize| {
            let slots = &shapes[*region].slots;
            let rest = &slots[slots.partition_point(|(slot, _)| *slot < from)..];
            rest.iter().find_map(|(slot, values)| Some((*slot, values.single()?)))
        };
        let first = regions.iter().filter_map(next_fixed).map(|(slot, _)| slot).min();
        let Some(slot) = first.filter(|_| regions.len() > BUCKET) else { return Index::Regions(regions) };
        let (mut fixed, mut others) = (BTreeMap::<i64, Vec<usize>>::new(), Vec::new());
        for region in regions {
            match next_fixed(&region) {
                Some((own, value)) if own == slot => fixed.entry(value).or_default().push(region),
                _ => others.push(region),
            }
        }
        let below = |regions| Index::build(shapes, regions, slot + 1);
        let fixed = fixed.into_iter().map(|(value, regions)| (value, below(regions))).collect();
        Index::Fork { slot, fixed, others: Box::new(below(others)) }
    }

    /// Visits at least the regions that meet the cube.
    pub fn visit<'a>(&self, cube: &impl Fn(Slot) -> &'a Values, visit: &mut impl FnMut(usize)) {
        match self {
            Index::Regions(regions) => regions.iter().copied().for_each(visit),
            Index::Fork { slot, fixed, others } => {
                for (low, high) in cube(*slot).intervals() {
                    fixed.range(low..=high).for_each(|(_, below)| below.visit(cube, visit));
                }
                others.visit(cube, visit);
            }
        }
    }
}
