//! Location patterns: `$` matches any string and `?` any character of a name such as `idle~cs~cs`.
//!
//! A pattern is a nondeterministic automaton whose states are its positions. Running it over the mode
//! names of one component after another gives a formula of mode tests without building the product.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::formats::limits::MAX_EXPANSION;
use crate::model::{AutomatonId, Formula, Mode, ModeId};

/// The most steps of the automaton for one formula.
const MAX_STEPS: usize = 100 * MAX_EXPANSION;

/// Ascending positions in a pattern.
type Positions = SmallVec<[usize; 4]>;

#[derive(Clone, Debug)]
pub struct Pattern(Vec<char>);

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the location pattern expands to more than the limit of {MAX_EXPANSION} mode tests")]
pub struct TooIntricate;

impl Pattern {
    pub fn new(text: &str) -> Pattern {
        let mut characters: Vec<char> = text.chars().collect();
        characters.dedup_by(|a, b| (*a, *b) == ('$', '$'));
        Pattern(characters)
    }

    pub fn has_wildcard(text: &str) -> bool {
        text.contains(['$', '?'])
    }

    pub fn matches(&self, name: &str) -> bool {
        self.run(0, name.chars(), &mut 0).into_iter().any(|position| self.accepts(position))
    }

    fn accepts(&self, position: usize) -> bool {
        matches!(self.0[position..], [] | ['$'])
    }

    /// The positions after reading `text`. Those before a `$` that was reached add nothing, and are dropped.
    fn run(&self, start: usize, text: impl Iterator<Item = char>, steps: &mut usize) -> Positions {
        let mut positions = Positions::from_slice(&[start]);
        for character in text {
            let mut next = Positions::new();
            for &position in &positions {
                let star = self.0.get(position) == Some(&'$');
                let literal = position + usize::from(star);
                next.extend(star.then_some(position));
                if self.0.get(literal).is_some_and(|&wanted| wanted == '?' || wanted == character) {
                    if self.0.get(literal + 1) == Some(&'$') {
                        next.clear();
                    }
                    next.push(literal + 1);
                }
            }
            *steps += positions.len();
            positions = next;
            if positions.is_empty() {
                break;
            }
        }
        positions
    }

    /// The locations whose names match, given the modes of each component.
    pub fn formula(&self, components: &[&[Mode]]) -> Result<Formula, TooIntricate> {
        // For each component, the modes that lead from one position to another.
        let mut layers: Vec<BTreeMap<(usize, usize), Vec<ModeId>>> = Vec::new();
        let (mut positions, mut steps) = (vec![0], 0);
        for (index, modes) in components.iter().enumerate() {
            let mut layer = BTreeMap::<_, Vec<ModeId>>::new();
            for &from in &positions {
                for (id, mode) in modes.iter().enumerate() {
                    let separator = (index > 0).then_some('~');
                    let mut reached = self.run(from, separator.into_iter().chain(mode.name.chars()), &mut steps);
                    // A `$` can skip every mode, which then needs no test.
                    if self.0.get(from) == Some(&'$') && !reached.contains(&from) {
                        reached.push(from);
                    }
                    for to in reached {
                        layer.entry((from, to)).or_default().push(ModeId::new(id));
                    }
                    if steps > MAX_STEPS {
                        return Err(TooIntricate);
                    }
                }
            }
            positions = layer.keys().map(|&(_, to)| to).collect();
            positions.sort_unstable();
            positions.dedup();
            layers.push(layer);
        }
        // What the later components must satisfy from each position, and the size of that as a tree.
        let accepted = positions.into_iter().filter(|&position| self.accepts(position));
        let mut rests: BTreeMap<usize, (Formula, usize)> = accepted.map(|at| (at, (Formula::TRUE, 0))).collect();
        for (index, layer) in layers.iter().enumerate().rev() {
            let mut earlier = BTreeMap::new();
            for (&(from, to), modes) in layer.iter().rev() {
                let Some((rest, rest_size)) = rests.get(&to) else { continue };
                let tests = modes.iter().map(|&mode| Formula::InMode(AutomatonId::new(index), mode));
                let test = if modes.len() == components[index].len() { Formula::TRUE } else { Formula::any(tests) };
                let (formula, size) = earlier.entry(from).or_insert((Formula::FALSE, 0));
                *size += rest_size + if test == Formula::TRUE { 0 } else { modes.len() };
                if *size > MAX_EXPANSION {
                    return Err(TooIntricate);
                }
                *formula = Formula::any([formula.clone(), Formula::all([test, rest.clone()])]);
            }
            rests = earlier;
        }
        Ok(rests.remove(&0).map_or(Formula::FALSE, |(formula, _)| formula))
    }
}
