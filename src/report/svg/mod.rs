//! Pictures. Every piece of text passes through [`Svg::text`] or [`escape`], so a name cannot become markup.

mod chart;
pub mod graph;
pub mod heat;
pub mod plot;
mod shadow;
mod timeline;
pub mod timing;

pub use chart::{Chart, Scale};

/// The width of every picture that has axes.
pub const WIDTH: f64 = 960.0;
pub const INK: &str = "#1f2933";
pub const FAINT_INK: &str = "#616e7c";
pub const GRID: &str = "#e4e7eb";
pub const ALARM: &str = "#c81e1e";

/// After Okabe and Ito, with no red: that is kept for what is forbidden.
const COLOURS: [&str; 10] =
    ["#0072b2", "#e69f00", "#009e73", "#7b61c4", "#56b4e9", "#8c6d31", "#cc79a7", "#7f8c8d", "#a6a600", "#005f5f"];
const TINTS: [&str; 10] =
    ["#bfdcec", "#f9e2ae", "#b5e3d6", "#d9d1ee", "#dcf0fb", "#ded4c2", "#f0d7e5", "#dfe2e3", "#e8e8b3", "#b3cfcf"];

pub fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

/// The same colour, light enough to write on.
pub fn tint(index: usize) -> &'static str {
    TINTS[index % TINTS.len()]
}

/// Text for XML or HTML content or a quoted attribute. Characters that XML forbids become U+FFFD.
pub fn escape(text: &str) -> String {
    let is_forbidden = |c: char| (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_forbidden, "\u{fffd}")).into_owned()
}

/// About how wide a text is, in pixels.
pub fn text_width(text: &str) -> f64 {
    text.chars().map(|c| if "iljtfr1.,:;[]()' ".contains(c) { 4.6 } else { 7.4 }).sum()
}

/// The text, cut to a width.
pub fn fit(text: &str, width: f64) -> String {
    if text_width(text) <= width {
        return text.into();
    }
    let mut left = width - 9.0;
    let has_room = |c: &char| {
        left -= text_width(c.encode_utf8(&mut [0; 4]));
        left >= 0.0
    };
    text.chars().take_while(has_room).chain(['…']).collect()
}

/// `M` to the first point and `L` to the others.
pub fn polyline(points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let segment = |(index, (x, y)): (usize, (f64, f64))| format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' });
    points.into_iter().enumerate().map(segment).collect()
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// A picture being drawn. A `style` is a list of attributes, and never comes from a model.
#[derive(Default)]
pub struct Svg(String);

impl Svg {
    /// Markup whose text has been escaped.
    pub fn raw(&mut self, markup: &str) {
        self.0 += markup;
    }

    /// `y` is the baseline.
    pub fn text(&mut self, (x, y): (f64, f64), anchor: Anchor, text: &str, style: &str) {
        let anchor = match anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{anchor} {style}>{}</text>\n", escape(text));
    }

    pub fn note(&mut self, at: (f64, f64), anchor: Anchor, text: &str) {
        self.text(at, anchor, text, &format!(r#"fill="{FAINT_INK}""#));
    }

    pub fn heading(&mut self, text: &str) {
        self.text((16.0, 24.0), Anchor::Start, &fit(text, WIDTH * 0.75), r#"font-size="14" font-weight="bold""#);
    }

    pub fn rect(&mut self, (x, y): (f64, f64), (width, height): (f64, f64), style: &str) {
        self.0 += &format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {style}/>\n");
    }

    pub fn path(&mut self, outline: &str, style: &str) {
        if !outline.is_empty() {
            self.0 += &format!("<path d=\"{outline}\" {style}/>\n");
        }
    }

    pub fn stroke(&mut self, outline: &str, colour: &str, width: f64) {
        self.path(outline, &format!(r#"fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round""#));
    }

    /// A filled arrowhead whose tip points along `direction`.
    pub fn arrowhead(&mut self, (x, y): (f64, f64), (dx, dy): (f64, f64), style: &str) {
        let length = dx.hypot(dy).max(1e-9);
        let (dx, dy) = (dx / length, dy / length);
        let barb = |side: f64| (x - 9.0 * dx - side * dy, y - 9.0 * dy + side * dx);
        self.path(&(polyline([(x, y), barb(4.0), barb(-4.0)]) + "Z"), style);
    }

    /// A whole document, which can also stand inside HTML. `title` is what a screen reader says.
    pub fn finish(self, width: f64, height: f64, title: &str) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" aria-label=\"{}\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"{INK}\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            escape(title),
            self.0
        )
    }
}
