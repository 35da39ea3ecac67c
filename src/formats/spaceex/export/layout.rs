//! Places for the boxes and labels of a component, so that SpaceEx's editor can show it.

use std::collections::VecDeque;

const CHARACTER_WIDTH: i64 = 8;
const LINE_HEIGHT: i64 = 18;
const GAP: [i64; 2] = [220, 160];

/// Room for some lines of text.
pub fn size_of<'a>(texts: impl IntoIterator<Item = &'a str>) -> [i64; 2] {
    let lines = texts.into_iter().flat_map(str::lines).map(|line| line.len().min(80) as i64);
    let (count, longest) = lines.fold((0, 8), |(count, longest), length| (count + 1, length.max(longest)));
    [(longest + 4) * CHARACTER_WIDTH, (count + 2) * LINE_HEIGHT]
}

/// The centres of boxes on a grid. They wind through it in breadth-first order, so that neighbours stay near.
pub fn centres(sizes: &[[i64; 2]], arrows: impl IntoIterator<Item = [usize; 2]>) -> Vec<[i64; 2]> {
    let mut successors = vec![Vec::new(); sizes.len()];
    arrows.into_iter().for_each(|[source, target]| successors[source].push(target));
    let cell = [0, 1].map(|axis| sizes.iter().map(|size| size[axis]).max().unwrap_or(0) + GAP[axis]);
    let columns = (sizes.len() as f64).sqrt().ceil() as i64;
    let (mut centres, mut placed) = (vec![None; sizes.len()], 0);
    for root in 0..sizes.len() {
        let mut waiting = VecDeque::from([root]);
        while let Some(next) = waiting.pop_front() {
            if centres[next].is_none() {
                let (row, step) = (placed / columns, placed % columns);
                let column = if row % 2 == 0 { step } else { columns - 1 - step };
                centres[next] = Some([column * cell[0] + cell[0] / 2, row * cell[1] + cell[1] / 2]);
                placed += 1;
                waiting.extend(&successors[next]);
            }
        }
    }
    centres.into_iter().flatten().collect()
}

/// The middle of an arrow. It bends to its left, the more so the more arrows before it have the same ends.
pub fn bend(source: [i64; 2], target: [i64; 2], source_size: [i64; 2], earlier: i64) -> [i64; 2] {
    let (distance, along) = (30 * (earlier % 8 + 1), [0, 1].map(|axis| (target[axis] - source[axis]).signum()));
    if source == target {
        return [source[0] + distance - 30, source[1] - source_size[1] / 2 - GAP[1] / 3];
    }
    [(source[0] + target[0]) / 2 + along[1] * distance, (source[1] + target[1]) / 2 - along[0] * distance].map(i64::abs)
}
