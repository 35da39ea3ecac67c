//! Where each point of a run lies on the time axis.
//!
//! A fault often lies in two jumps at one instant, after a long quiet wait, and a true scale shows neither.
//! So a short run gets room for the modes in which no time passes, and its longest waits are squeezed.

use super::{Scale, text_width};
use crate::simulate::{Event, Point, significant};

/// A run with more jumps is drawn to scale.
pub const MAX_ELASTIC_JUMPS: usize = 70;

pub struct Timeline {
    /// By point.
    pub pixels: Vec<f64>,
    pub ticks: Vec<(f64, String)>,
    /// The stretches in which no time passes.
    pub instants: Vec<(f64, f64)>,
    /// The middles of the squeezed waits.
    pub breaks: Vec<f64>,
    pub name: &'static str,
}

fn is_delay(point: &Point) -> bool {
    matches!(point.event, Event::Delay { .. })
}

impl Timeline {
    pub fn new(points: &[Point], (left, right): (f64, f64)) -> Timeline {
        // A stay runs from the start or a jump up to the next jump.
        let stays: Vec<&[Point]> = points.chunk_by(|_, next| is_delay(next)).collect();
        let lengths: Vec<f64> =
            stays.iter().map(|stay| (&stay[stay.len() - 1].time - &stay[0].time).to_f64()).collect();
        let mut positive: Vec<f64> = lengths.iter().copied().filter(|length| *length > 0.0).collect();
        positive.sort_by(f64::total_cmp);
        let cap =
            positive.get(positive.len() * 3 / 4).filter(|_| positive.len() > 4).map_or(f64::MAX, |usual| usual * 2.5);
        let total: f64 = lengths.iter().map(|length| length.min(cap)).sum();
        let is_plain = lengths.iter().all(|length| *length > 0.0 && *length <= cap * 2.0);
        if !positive.is_empty() && (is_plain || stays.len() > MAX_ELASTIC_JUMPS + 1) {
            let scale = Scale::covering(points.iter().map(|point| point.time.to_f64()), 0.0, (left, right));
            let pixels = points.iter().map(|point| scale.pixel(point.time.to_f64())).collect();
            return Timeline {
                pixels,
                ticks: scale.ticks(70.0),
                instants: Vec::new(),
                breaks: Vec::new(),
                name: "time",
            };
        }
        let (least, last) = if positive.is_empty() { (1.0, 1.0) } else { (total / 45.0, total / 14.0) };
        let weigh = |(at, length): (usize, &f64)| length.min(cap).max(if at + 1 == stays.len() { last } else { least });
        let weights: Vec<f64> = lengths.iter().enumerate().map(weigh).collect();
        let unit = (right - left) / weights.iter().sum::<f64>();
        let name = if positive.is_empty() { "step" } else { "time (not to scale; none passes in the grey bands)" };
        let mut timeline =
            Timeline { pixels: Vec::new(), ticks: Vec::new(), instants: Vec::new(), breaks: Vec::new(), name };
        let mut x = left;
        for (at, stay) in stays.iter().enumerate() {
            let (width, start) = (weights[at] * unit, stay[0].time.to_f64());
            let share =
                |point: &Point| if lengths[at] > 0.0 { (point.time.to_f64() - start) / lengths[at] } else { 0.0 };
            timeline.pixels.extend(stay.iter().map(|point| x + width * share(point)));
            if positive.is_empty() {
                timeline.tick(x + width / 2.0, at.to_string());
            } else if at == 0 || lengths[at - 1] > 0.0 {
                timeline.tick(x, significant(start, 5));
            }
            if lengths[at] > cap {
                timeline.breaks.push(x + width / 2.0);
            } else if lengths[at] == 0.0 && !positive.is_empty() {
                timeline.instants.push((x, x + width));
            }
            x += width;
        }
        if let Some(end) = points.last().filter(|end| is_delay(end)) {
            timeline.tick(right, significant(end.time.to_f64(), 5));
        }
        timeline
    }

    /// Adds a tick, if it has room.
    fn tick(&mut self, x: f64, text: String) {
        if self.ticks.last().is_none_or(|(last, known)| x - last > text_width(known).midpoint(text_width(&text)) + 8.0)
        {
            self.ticks.push((x, text));
        }
    }
}
