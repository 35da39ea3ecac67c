//! Axes, ticks, curves and legends.

use super::{Anchor, FAINT_INK, GRID, Svg, fit, polyline, text_width};
use crate::simulate::significant;

/// Maps values to pixels along one axis.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    /// The pixels of `low` and `high`.
    pub from: f64,
    pub to: f64,
}

impl Scale {
    /// Covers the finite values, with `margin` of their range to spare on either side.
    pub fn covering(values: impl IntoIterator<Item = f64>, margin: f64, (from, to): (f64, f64)) -> Scale {
        let finite = values.into_iter().filter(|value| value.abs() < 1e300);
        let (low, high) = finite.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = if low > high { (0.0, 1.0) } else { (low, high) };
        let is_flat = high - low <= 1e-12 * high.abs();
        let spare = if is_flat { (high.abs() * 0.1).max(1.0) } else { (high - low) * margin };
        Scale { low: low - spare, high: high + spare, from, to }
    }

    pub fn pixel(&self, value: f64) -> f64 {
        (self.from + (value - self.low) / (self.high - self.low) * (self.to - self.from)).clamp(-1e6, 1e6)
    }

    /// Multiples of 1, 2 or 5 times a power of ten, at least `spacing` pixels apart: their pixels and texts.
    pub fn ticks(&self, spacing: f64) -> Vec<(f64, String)> {
        let least = (self.high - self.low) * spacing / (self.to - self.from).abs();
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least).unwrap_or(10.0) * power;
        let first = (self.low / step - 1e-9).ceil();
        let values = (0..100).map(|count| (first + f64::from(count)) * step);
        let inside = values.take_while(|value| *value <= self.high + step * 1e-9);
        inside.map(|value| (self.pixel(value), significant(value, 13))).collect()
    }
}

/// A rectangle with a scale on each side. `y.from` is its bottom.
pub struct Chart {
    pub x: Scale,
    pub y: Scale,
}

impl Chart {
    pub fn pixel(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.x.pixel(x), self.y.pixel(y))
    }

    /// The ticks on the left, with their grid lines.
    pub fn draw_values(&self, svg: &mut Svg, spacing: f64) {
        let ticks = self.y.ticks(spacing);
        svg.stroke(
            &ticks.iter().map(|(y, _)| polyline([(self.x.from, *y), (self.x.to, *y)])).collect::<String>(),
            GRID,
            1.0,
        );
        ticks.iter().for_each(|(y, text)| svg.note((self.x.from - 6.0, y + 4.0), Anchor::End, text));
    }

    pub fn draw_frame(&self, svg: &mut Svg) {
        let size = (self.x.to - self.x.from, self.y.from - self.y.to);
        svg.rect((self.x.from, self.y.to), size, &format!(r#"fill="none" stroke="{FAINT_INK}" stroke-width="0.75""#));
    }

    /// The grid, the frame, the ticks and the names of both axes. They take 76 pixels on the left and 44 below.
    pub fn draw_axes(&self, svg: &mut Svg, x_name: &str, y_name: &str) {
        self.draw_values(svg, 45.0);
        for (x, text) in self.x.ticks(70.0) {
            svg.stroke(&polyline([(x, self.y.from), (x, self.y.to)]), GRID, 1.0);
            svg.note((x, self.y.from + 17.0), Anchor::Middle, &text);
        }
        self.draw_frame(svg);
        let (middle, centre) = (self.x.from.midpoint(self.x.to), self.y.from.midpoint(self.y.to));
        svg.text((middle, self.y.from + 38.0), Anchor::Middle, &fit(x_name, 600.0), r#"font-size="13""#);
        let turned =
            format!(r#"font-size="13" transform="translate({:.1} {centre:.1}) rotate(-90)""#, self.x.from - 62.0);
        svg.text((0.0, 0.0), Anchor::Middle, &fit(y_name, self.y.from - self.y.to), &turned);
    }

    /// A line through the points, thinned to what the pixels can show.
    pub fn draw_curve(&self, svg: &mut Svg, points: impl IntoIterator<Item = (f64, f64)>, colour: &str) {
        let pixels: Vec<(f64, f64)> = points.into_iter().map(|point| self.pixel(point)).collect();
        let mut kept: Vec<(f64, f64)> = Vec::new();
        for column in pixels.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
            let by_height = |a: &usize, b: &usize| column[*a].1.total_cmp(&column[*b].1);
            let (top, bottom) = ((0..column.len()).min_by(by_height), (0..column.len()).max_by(by_height));
            let mut corners = [0, top.unwrap_or(0), bottom.unwrap_or(0), column.len() - 1];
            corners.sort_unstable();
            for point in corners.map(|at| column[at]) {
                match kept[..] {
                    [.., last] if last == point => {}
                    [.., before, ref mut last]
                        if before.1 == last.1 && last.1 == point.1 && (before.0 < last.0) == (last.0 < point.0) =>
                    {
                        *last = point
                    }
                    _ => kept.push(point),
                }
            }
        }
        svg.stroke(&polyline(kept), colour, 1.6);
    }
}

impl Svg {
    /// Swatches with their names, in rows from `(left, top)` up to `right`. Returns where the last row ends.
    pub fn legend(&mut self, (left, top): (f64, f64), right: f64, entries: &[(String, String)]) -> f64 {
        let (mut x, mut y) = (left, top);
        for (name, style) in entries {
            let name = fit(name, 260.0);
            let width = text_width(&name) + 32.0;
            if x + width > right && x > left {
                (x, y) = (left, y + 18.0);
            }
            self.rect((x, y + 2.0), (12.0, 12.0), style);
            self.text((x + 17.0, y + 12.0), Anchor::Start, &name, "");
            x += width;
        }
        y + 18.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_numbers() {
        let texts = |values: [f64; 2]| {
            let ticks = Scale::covering(values, 0.0, (0.0, 400.0)).ticks(70.0);
            ticks.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(texts([-3.0, 166.7]), "0 50 100 150");
        assert_eq!(texts([0.0, 0.3]), "0 0.1 0.2 0.3");
        assert_eq!(texts([2.0, 2.0]), "1 1.5 2 2.5 3");
        assert_eq!(texts([0.0, 4e-7]), "0 1e-7 2e-7 3e-7 4e-7");
    }
}
