//! Measures of each window along the records.

use sufflex_absent::{Letters, shortest_absent_word};
use sufflex_core::{Collection, complement};
use sufflex_corpus::{Site, Strands};
use sufflex_query::{Error, Windows};

use crate::atlas::Atlas;
use crate::coverage::Coverage;
use crate::html::counted;
use crate::plot::{Axis, Frame, SIDE};
use crate::subject::{GO, Subject};

/// Returns the tracks of G and C, and of the share that is repeated.
pub(crate) fn of_letters(
    subject: &Subject<'_>,
    atlas: &Atlas,
    coverage: &Coverage,
) -> Result<String, Error> {
    let (each, mut tracks) = (each(atlas), String::new());
    if subject.is_dna() {
        let gc = atlas
            .windows
            .iter()
            .map(|&site| Ok(subject.gc(subject.place(site))?.map(|share| 100.0 * share)));
        let values = gc.collect::<Result<Vec<_>, Error>>()?;
        let plot = draw(subject, atlas, "line", ("G and C", "%"), Axis::Linear(100.0), &values);
        let meaning = format!("Among the bases of {each}.{}", atlas.omission(subject));
        tracks += &subject.section("GC content", &meaning, &plot, &[]);
    }
    if coverage.total > 0 {
        let share = |(site, &len): (&Site, &usize)| {
            Some(100.0 * len as f64 / (site.end - site.start) as f64)
        };
        let values: Vec<_> = atlas.windows.iter().zip(&coverage.windows).map(share).collect();
        let plot = draw(subject, atlas, "area", ("repeated", "%"), Axis::Linear(100.0), &values);
        let meaning = format!(
            "How much of {each} lies in a word of {} or more that also occurs elsewhere.",
            counted(subject.unlikely_len, "letter")
        );
        tracks +=
            &subject.section("Repeated share", &meaning, &plot, &[Coverage::command(subject)]);
    }
    Ok(tracks)
}

/// Returns the tracks of the longest repeat and of the shortest absent word inside each window.
pub(crate) fn of_windows(subject: &Subject<'_>, atlas: &Atlas) -> Result<String, Error> {
    let &Subject { index, strands, context, .. } = subject;
    let (windows, each, size) =
        (&Windows::Regions(atlas.windows.clone()), each(atlas), atlas.window_len);
    let (mut repeats, mut absents) = (Vec::new(), Vec::new());
    let keep = |all: &mut Vec<_>, len: usize| {
        all.push(Some(len as f64));
        GO
    };
    index.window_repeats(strands, windows, context, &mut |len| keep(&mut repeats, len))?;
    let (inverted, absent_command) = match strands {
        Strands::Both => {
            atlas.windows.iter().try_for_each(|&site| {
                absent_from_both(subject, site).map(|len| _ = keep(&mut absents, len))
            })?;
            (" --inverted", None)
        }
        Strands::Forward => {
            index.window_absents(windows, context, &mut |len| keep(&mut absents, len))?;
            ("", Some(subject.command("window", &format!("--measure absent --size {size}"))))
        }
    };
    let heights = |values: &[Option<f64>]| {
        Axis::for_heights(values.iter().flatten().copied().fold(0.0, f64::max))
    };
    let mut tracks = subject.section(
        "Longest repeat in a window",
        &format!("The longest word that occurs twice inside {each}. Peaks are local duplications."),
        &draw(subject, atlas, "area", ("longest repeat", " letters"), heights(&repeats), &repeats),
        &[subject.command("window", &format!("--size {size}{inverted}"))],
    );
    // In a large alphabet every window lacks a letter or two, and the track is flat.
    if absents.iter().flatten().any(|&len| len > 2.0) {
        tracks += &subject.section(
            "Shortest absent word of a window",
            &format!("The shortest word that {each} lacks. Dips are stretches of little variety."),
            &draw(
                subject,
                atlas,
                "line",
                ("shortest absent word", " letters"),
                heights(&absents),
                &absents,
            ),
            absent_command.as_slice(),
        );
    }
    Ok(tracks)
}

fn each(atlas: &Atlas) -> String {
    format!("each window of {}", counted(atlas.window_len, "letter"))
}

/// Returns the length of the shortest word that neither strand of a window has.
fn absent_from_both(subject: &Subject<'_>, site: Site) -> Result<usize, Error> {
    let forward = subject.index.bytes(subject.place(site), subject.context)?;
    let reverse: Vec<_> = forward.iter().rev().map(|&base| complement(base)).collect();
    let (both, bases) = (Collection::from_pieces([&*forward, &reverse]), Letters::new(b"ACGT"));
    Ok(shortest_absent_word(&both, &bases.expect("there are letters"), subject.context)?.len())
}

/// Draws a value for each window, as one path whose x is the position. So zooming only moves its
/// frame.
fn draw(
    subject: &Subject<'_>,
    atlas: &Atlas,
    style: &str,
    (what, unit): (&str, &str),
    up: Axis,
    values: &[Option<f64>],
) -> String {
    let (mut path, mut reached) = (String::new(), None);
    let foot = if style == "area" { format!("V{SIDE}") } else { String::new() };
    for (&site, &value) in atlas.windows.iter().zip(values) {
        let Some(value) = value else { continue };
        let (place, top) = (subject.place(site), (SIDE * (1.0 - up.place(value))).round());
        if reached.is_none_or(|end| place.start > end + 1) {
            let base = if style == "area" { SIDE } else { top };
            path += &format!("{}M{} {base}", reached.map_or("", |_| &foot), place.start);
        }
        path += &format!("V{top}H{}", place.end);
        reached = Some(place.end);
    }
    path += reached.map_or("", |_| &foot);
    let written = |value: &Option<f64>| {
        value.map_or(String::new(), |value| ((10.0 * value).round() / 10.0).to_string())
    };
    let values = Vec::from_iter(values.iter().map(written)).join(",");
    let (x_title, x_labels) = &atlas.axis(subject);
    let frame = Frame {
        class: "track",
        title: &format!("{what} ({})", unit.trim()),
        view: [0.0, 0.0, subject.len() as f64, SIDE],
        x_title,
        x_labels,
        y_labels: &up.labels(),
    };
    frame.around(&format!(
        "<path class=\"{style}\" d=\"{path}\" data-what=\"{what}\" data-unit=\"{unit}\" data-values=\"{values}\"/>"
    ))
}
