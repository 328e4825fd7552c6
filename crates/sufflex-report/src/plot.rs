//! Axes and frames. A plot is an SVG that stretches, inside HTML labels that keep their size.

use crate::html::brief;

/// The width and the height of every plot, in its own units.
pub(crate) const SIDE: f64 = 1000.0;

/// Returns the least of 1, 2, 5, 10, 20, … that is at least `value`.
pub(crate) fn round_up(value: f64) -> f64 {
    let power = 10f64.powi(value.max(1.0).log10() as i32);
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&round| round >= value)
        .unwrap_or(10.0 * power)
}

/// A scale that starts at 0.
#[derive(Clone, Copy)]
pub(crate) enum Axis {
    /// Up to this value.
    Linear(f64),
    /// This many powers of ten. The value 1 lies a little above 0, so that its bar shows.
    Logarithmic(f64),
}

impl Axis {
    /// Chooses a scale for heights of up to `most`.
    pub(crate) fn for_heights(most: f64) -> Self {
        if most > 100.0 {
            return Self::Logarithmic(most.log10().ceil());
        }
        let step = round_up(most / 5.0);
        Self::Linear((most / step).ceil().max(1.0) * step)
    }

    /// Returns where `value` lies, from 0 to [`SIDE`].
    pub(crate) fn place(self, value: f64) -> f64 {
        const FOOT: f64 = 0.3;
        SIDE * match self {
            Self::Linear(most) => value / most.max(1.0),
            Self::Logarithmic(_) if value < 1.0 => 0.0,
            Self::Logarithmic(powers) => (value.log10() + FOOT) / (powers + FOOT),
        }
    }

    /// Lists the places and the labels of about five round values.
    pub(crate) fn ticks(self) -> Vec<(f64, String)> {
        let (Self::Linear(most) | Self::Logarithmic(most)) = self;
        let step = round_up(most / 5.0);
        let values = (0..=(most / step) as u32).map(|number| match self {
            Self::Linear(_) => f64::from(number) * step,
            Self::Logarithmic(_) => 10f64.powf(f64::from(number) * step),
        });
        values.map(|value| (self.place(value), brief(value))).collect()
    }
}

/// A plot's surroundings. Heights count from the bottom.
pub(crate) struct Frame<'a> {
    /// Starts with `bars` or `dots`, for the style and for hovering.
    pub(crate) class: &'a str,
    pub(crate) title: &'a str,
    pub(crate) x_title: &'a str,
    pub(crate) x_ticks: &'a [(f64, String)],
    pub(crate) y_ticks: &'a [(f64, String)],
}

impl Frame<'_> {
    /// Puts `marks`, which are SVG, inside the frame.
    pub(crate) fn around(&self, marks: &str) -> String {
        let Self { class, title, x_title, x_ticks, y_ticks } = self;
        let labels = |ticks: &[(f64, String)], side: &str| -> String {
            let label = |(at, label): &(f64, String)| {
                format!(
                    "<span class=\"{side}\" style=\"{side}:{:.2}%\">{label}</span>",
                    100.0 * at / SIDE
                )
            };
            ticks.iter().map(label).collect()
        };
        let grid: String =
            y_ticks.iter().map(|(at, _)| format!("M0 {:.1}H{SIDE}", SIDE - at)).collect();
        let grid = if class.starts_with("bars") {
            format!("<path class=\"grid\" d=\"{grid}\"/>")
        } else {
            String::new()
        };
        format!(
            "<figure class=\"{class}\"><figcaption>{title}</figcaption><div class=\"plot\">\
            <svg viewBox=\"0 0 {SIDE} {SIDE}\" preserveAspectRatio=\"none\" role=\"img\">\
            {grid}\n{marks}</svg>{}{}</div><div class=\"axis\">{x_title}</div></figure>",
            labels(x_ticks, "left"),
            labels(y_ticks, "bottom"),
        )
    }
}

/// Draws a bar from `left` to `right`, with the HTML-escaped `tip` that hovering shows.
pub(crate) fn bar(left: f64, right: f64, height: f64, tip: &str) -> String {
    // Neighbours overlap a little, since a gap left by rounding would look like a dip.
    let (top, width) = (SIDE - height, right - left + 0.2);
    format!(
        "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" data-tip=\"{tip}\"/>\n"
    )
}
