//! Markdown tables. Each row also goes to standard error as soon as it is known.

use std::fmt::Display;

/// Writes `value` with three significant digits, or with all of its whole ones.
pub fn number(value: f64) -> String {
    let decimals = if value.is_normal() { 2.0 - value.abs().log10().floor() } else { 0.0 };
    format!("{value:.*}", decimals.clamp(0.0, 6.0) as usize)
}

/// Writes `seconds` in s, ms, µs or ns.
pub fn duration(seconds: f64) -> String {
    scaled(seconds * 1e9, ["ns", "µs", "ms", "s"])
}

/// Writes `bytes` in B, kB, MB or GB.
pub fn size(bytes: usize) -> String {
    scaled(bytes as f64, ["B", "kB", "MB", "GB"])
}

fn scaled(value: f64, units: [&str; 4]) -> String {
    let power = (value.log10() / 3.0).clamp(0.0, 3.0) as i32;
    format!("{} {}", number(value / 1000f64.powi(power)), units[power as usize])
}

/// A table with any columns.
#[derive(Debug)]
pub struct Table {
    heading: String,
    rows: Vec<String>,
}

fn line(cells: impl IntoIterator<Item = impl Display>) -> String {
    let cells = cells.into_iter().map(|cell| cell.to_string().replace('|', "\\|"));
    format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
}

impl Table {
    /// Starts a table.
    pub fn new(title: &str, columns: &[&str]) -> Self {
        let rule = "|---".repeat(columns.len());
        Self { heading: format!("### {title}\n\n{}\n{rule}|", line(columns)), rows: Vec::new() }
    }

    /// Adds a row.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Display>) {
        let row = line(cells);
        eprintln!("  {row}");
        self.rows.push(row);
    }

    /// Prints the table, unless it has no rows.
    pub fn print(&self) {
        if !self.rows.is_empty() {
            println!("{}\n{}\n", self.heading, self.rows.join("\n"));
        }
    }
}

/// What a ratio or a figure should be.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// No more than this. For times, ours over the peer's.
    AtMost(f64),
    /// No less than this. For times, the peer's over ours: so many times as fast.
    AtLeast(f64),
    /// The row only informs.
    None,
}

impl Target {
    fn judge(self, value: f64, unit: &str) -> [String; 2] {
        let (target, met) = match self {
            Self::AtMost(bound) => (format!("≤ {bound}{unit}"), value <= bound),
            Self::AtLeast(bound) => (format!("≥ {bound}{unit}"), value >= bound),
            Self::None => return Default::default(),
        };
        [target, if met { "met" } else { "**missed**" }.to_owned()]
    }
}

/// The table of targets: what, ours, beside, peer, ratio, target, and met or missed.
#[derive(Debug)]
pub struct Comparison(Table);

impl Comparison {
    /// Starts a table.
    pub fn new(title: &str) -> Self {
        Self(Table::new(title, &["What", "Ours", "Beside", "Peer", "Ratio", "Target", "Result"]))
    }

    /// Compares two times in seconds. Divide both by their number for the time of one query.
    pub fn time(&mut self, what: &str, ours: f64, beside: &str, peer: f64, target: Target) {
        let (ratio, unit) = match target {
            Target::AtLeast(_) => (peer / ours, "× as fast"),
            _ => (ours / peer, "×"),
        };
        self.ratio([what, &duration(ours), beside, &duration(peer)], ratio, unit, target);
    }

    /// Compares two sizes in bytes.
    pub fn bytes(&mut self, what: &str, ours: usize, beside: &str, peer: usize, target: Target) {
        let ratio = ours as f64 / peer as f64;
        self.ratio([what, &size(ours), beside, &size(peer)], ratio, "×", target);
    }

    /// Adds a figure that has no peer, with a unit such as `B/symbol`, `µs` or `MB/s`.
    pub fn figure(&mut self, what: &str, value: f64, unit: &str, target: Target) {
        let [target, result] = target.judge(value, &format!(" {unit}"));
        self.0.row([what, &format!("{} {unit}", number(value)), "", "", "", &target, &result]);
    }

    /// Prints the table, unless it has no rows.
    pub fn print(&self) {
        self.0.print();
    }

    fn ratio(&mut self, cells: [&str; 4], ratio: f64, unit: &str, target: Target) {
        let [target, result] = target.judge(ratio, unit);
        self.0.row(
            cells.into_iter().chain([&(number(ratio) + unit), &target, &result].map(|s| &**s)),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_say_whether_the_target_is_met() {
        let mut table = Comparison::new("");
        table.time("a|b", 0.0612, "peer", 0.12, Target::AtMost(0.5));
        table.time("c", 2e-8, "scan", 3e-5, Target::AtLeast(200.0));
        table.figure("d", 5.25, "B/symbol", Target::AtMost(5.5));
        let expected = [
            "| a\\|b | 61.2 ms | peer | 120 ms | 0.510× | ≤ 0.5× | **missed** |",
            "| c | 20.0 ns | scan | 30.0 µs | 1500× as fast | ≥ 200× as fast | met |",
            "| d | 5.25 B/symbol |  |  |  | ≤ 5.5 B/symbol | met |",
        ];
        assert_eq!(table.0.rows, expected);
    }
}
