//! The dot plot, and the table of the longest repeats.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::ControlFlow;

use sufflex_corpus::{Site, Strand, Strands};
use sufflex_query::repeats::{Pair, count_pairs, pairs};
use sufflex_query::{Error, Order};

use crate::html::Column::{Number, Text, Word};
use crate::html::{counted, nothing, number, section, table};
use crate::plot::{Frame, SIDE};
use crate::subject::{GO, Subject, keep_best};

/// The least length is chosen so that about this many pairs are looked at.
const FEW_PAIRS: u128 = 100;
const MOST_PAIRS: usize = 2_000_000;
/// Pairs that may be chance only fill out a plot that would be bare.
const MOST_BY_CHANCE: usize = 2000;
/// The plot is a grid of this many cells a side, each of which shows its longest pair.
const CELLS: usize = 200;
const MOST_BYTES: usize = 1_100_000;

pub(crate) fn sections(subject: &Subject<'_>) -> Result<(String, String), Error> {
    let (min_len, count) = choose_min_len(subject)?;
    let (mut cells, mut longest, mut seen) = (HashMap::new(), Vec::new(), 0);
    let cell = |site| {
        let place = subject.place(site);
        (place.start.midpoint(place.end) as u128 * CELLS as u128)
            / subject.corpus.text().len() as u128
    };
    pairs(
        subject.index,
        subject.strands,
        min_len,
        Order::Unsorted,
        subject.context,
        &mut |pair| {
            let kept = cells
                .entry((cell(pair.first), cell(pair.second), pair.second.strand))
                .or_insert(pair);
            *kept = std::cmp::min_by_key(*kept, pair, longest_first);
            keep_best(&mut longest, pair, longest_first);
            seen += 1;
            if seen < MOST_PAIRS { GO } else { ControlFlow::Break(()) }
        },
    )?;
    let mut marks: Vec<Pair> = cells.into_values().collect();
    marks.sort_unstable_by_key(longest_first);

    let commands = [subject.command("repeats", &format!("--min-length {min_len}"))];
    let (plot, shown) = dot_plot(subject, &marks);
    let mut meaning = format!(
        "A mark is two copies of a word of {} or more, one on each axis; bolder ones are longer. ",
        counted(min_len, "letter")
    );
    meaning += &match (shown as u128) < count {
        true => format!(
            "Of {} such pairs, {} are drawn: the longest found in each area.",
            number(count),
            number(shown)
        ),
        false => format!(
            "There {} {}.",
            if count == 1 { "is" } else { "are" },
            counted(shown, "such pair")
        ),
    };
    if min_len < subject.unlikely_len {
        meaning += &format!(" Those under {} letters may be chance.", subject.unlikely_len);
    }
    let about_table = "Pairs of copies that cannot be made longer on either side.";
    Ok((
        section("Where it repeats", &meaning, &plot, &commands),
        section("Longest repeats", about_table, &longest_table(subject, &longest), &commands),
    ))
}

fn longest_first(pair: &Pair) -> (Reverse<usize>, Site, Site) {
    (Reverse(len(pair)), pair.first, pair.second)
}

fn len(pair: &Pair) -> usize {
    pair.first.end - pair.first.start
}

/// Searches outwards from the length that chance allows. Returns a length and its count of pairs.
fn choose_min_len(subject: &Subject<'_>) -> Result<(usize, u128), Error> {
    let (mut too_many, mut too_few) = (None, None);
    let (mut len, mut stride) = (subject.unlikely_len.max(1), 1);
    loop {
        let count = count_pairs(subject.index, subject.strands, len, subject.context)?;
        let most = if len < subject.unlikely_len { MOST_BY_CHANCE } else { MOST_PAIRS };
        match count {
            _ if count > most as u128 => too_many = Some((len, count)),
            _ if count < FEW_PAIRS && len > 1 => too_few = Some((len, count)),
            _ => return Ok((len, count)),
        }
        stride *= 2;
        len = match (too_many, too_few) {
            (Some(many), Some(few)) if many.0 + 1 == few.0 => {
                return Ok(if few.1 == 0 { many } else { few });
            }
            (Some(many), Some(few)) => many.0.midpoint(few.0),
            (Some(_), None) => len.saturating_mul(stride),
            (None, _) => len.saturating_sub(stride).max(1),
        };
    }
}

/// Draws `marks` until they take too many bytes, and returns how many that was.
fn dot_plot(subject: &Subject<'_>, marks: &[Pair]) -> (String, usize) {
    if marks.is_empty() {
        return (nothing("Nothing repeats."), 0);
    }
    let (axis, x_title) = subject.axis();
    let thinnest = (20.0 / (marks.len() as f64).powf(0.28)).min(4.0);
    let shortest = marks.last().map_or(1, len) as f64;
    let (mut plus, mut minus, mut shown) = (String::new(), String::new(), 0);
    while shown < marks.len() && plus.len() + minus.len() < MOST_BYTES {
        let pair = &marks[shown];
        let [first, second] =
            [pair.first, pair.second].map(|site| axis.place(subject.place(site).start as f64));
        // A line needs some length for its round ends to be drawn.
        let extent = axis.place(len(pair) as f64).max(0.1);
        let (group, x, y, rise, kind) = match pair.second.strand {
            Strand::Plus => (&mut plus, first, second, extent, "repeat"),
            Strand::Minus => (&mut minus, second, first + extent, -extent, "inverted repeat"),
        };
        let (first, second) = (subject.describe(pair.first), subject.describe(pair.second));
        let width = thinnest * (1.0 + (len(pair) as f64 / shortest).log2() / 4.0).min(2.2);
        *group += &format!(
            "<path d=\"M{x:.1} {:.1}l{extent:.1} {:.1}\" stroke-width=\"{width:.1}\" data-tip=\"{kind} of {}\n{first}\n{second}\"/>",
            SIDE - y,
            -rise,
            number(len(pair)),
        );
        shown += 1;
    }
    let (class, title, below) = match subject.strands {
        Strands::Both => (
            "dots",
            "<b class=\"plus\">╱ same strand</b>, above the diagonal · <b class=\"minus\">╲ opposite strands</b>, below",
            format!("<g class=\"minus\">{minus}</g>"),
        ),
        Strands::Forward => (
            "dots mirrored",
            "The two halves mirror each other",
            format!("<use href=\"#plus\" transform=\"matrix(0 -1 -1 0 {SIDE} {SIDE})\"/>"),
        ),
    };
    let ticks = &axis.ticks();
    let lines = format!(
        "{}<path class=\"grid\" d=\"M0 {SIDE}L{SIDE} 0\"/><g id=\"plus\" class=\"plus\">{plus}</g>{below}",
        record_ends(subject)
    );
    (Frame { class, title, x_title, x_ticks: ticks, y_ticks: ticks }.around(&lines), shown)
}

/// Rules the plot between records, if they are few enough to tell apart.
fn record_ends(subject: &Subject<'_>) -> String {
    let count = subject.corpus.record_count();
    if !(2..=50).contains(&count) {
        return String::new();
    }
    let starts =
        (1..count).map(|record| subject.axis().0.place(subject.corpus.range(record).start as f64));
    let lines: String =
        starts.map(|at| format!("M{at:.1} 0V{SIDE}M0 {:.1}H{SIDE}", SIDE - at)).collect();
    format!("<path class=\"grid\" d=\"{lines}\"/>")
}

fn longest_table(subject: &Subject<'_>, longest: &[Pair]) -> String {
    let row = |pair: &Pair| {
        let kind = if pair.second.strand == Strand::Plus { "direct" } else { "inverted" };
        let [first, second] = [pair.first, pair.second].map(|site| subject.describe(site));
        [number(len(pair)), first, second, kind.to_owned(), subject.spell(pair.first)]
    };
    let columns =
        [Number("Length"), Text("First copy"), Text("Second copy"), Text("Kind"), Word("Letters")];
    table(columns, &longest.iter().map(row).collect::<Vec<_>>(), "Nothing repeats.")
}
