//! Two measures of each window along the records.

use std::num::NonZeroUsize;

use sufflex_corpus::Site;
use sufflex_query::window::{Measure, longest_repeats};
use sufflex_query::{Error, Windows, absent};

use crate::html::{counted, nothing, number, section, word};
use crate::plot::{Axis, Frame, SIDE, bar, round_up};
use crate::subject::{GO, Subject};

/// The most bars of a track. Where there are more windows, a bar shows the highest under it.
const BARS: usize = 300;

/// A window, its height, and what hovering says of it besides.
type Bar = (Site, usize, String);

struct Track<'a> {
    subject: &'a Subject<'a>,
    bars: Vec<Option<Bar>>,
    /// The length that a bar stands for.
    size: usize,
    is_thinned: bool,
}

pub(crate) fn sections(subject: &Subject<'_>) -> Result<String, Error> {
    let &Subject { index, context, corpus, .. } = subject;
    let size = (round_up(corpus.text().len() as f64 / BARS as f64) as usize).max(20);
    let step = NonZeroUsize::new(size).expect("the size is at least 20");
    let windows = Windows::Sliding { size: step, step };
    let new_track = || Track { subject, bars: vec![None; BARS + 1], size, is_thinned: false };

    let mut repeats = new_track();
    longest_repeats(index, &windows, Measure::Repeat, 0, context, &mut |row| {
        repeats.add(row.window, row.repeat.map_or(0, |repeat| repeat.len), || match row.repeat {
            Some(repeat) => format!(", at {} and {}", number(repeat.first), number(repeat.second)),
            None => String::new(),
        });
        GO
    })?;
    let mut absents = new_track();
    absent::in_windows(index, &windows, None, context, &mut |window, letters| {
        if let Some(letters) = letters {
            absents.add(window, letters.len(), || format!(", such as {}", word(letters, 30)));
        }
        GO
    })?;

    let command =
        |measure| [subject.command("window", &format!("--measure {measure} --size {size}"))];
    let each = format!("each window of {}", counted(size, "letter"));
    Ok(section(
        "Longest repeat along the records",
        &format!("The longest word that occurs twice inside {each}. Peaks are local duplications."),
        &repeats.draw("longest repeat", "bars along"),
        &command("repeat"),
    ) + &section(
        "Shortest absent word along the records",
        &format!("The shortest word that {each} lacks. Dips are stretches of little variety."),
        &absents.draw("shortest absent word", "bars along absent"),
        &command("absent"),
    ))
}

impl Track<'_> {
    fn add(&mut self, window: Site, height: usize, detail: impl FnOnce() -> String) {
        let slot = &mut self.bars[self.subject.place(window).start / self.size];
        self.is_thinned |= slot.is_some();
        if slot.as_ref().is_none_or(|&(_, highest, _)| height > highest) {
            *slot = Some((window, height, detail()));
        }
    }

    fn draw(&self, what: &str, class: &str) -> String {
        let Some(highest) = self.bars.iter().flatten().map(|&(_, height, _)| height).max() else {
            return nothing("There are no letters.");
        };
        let ((along, x_title), up) = (self.subject.axis(), Axis::for_heights(highest as f64));
        let edge = |slot: usize| along.place((slot * self.size) as f64).min(SIDE);
        let draw = |(slot, kept): (usize, &Option<Bar>)| {
            let (window, height, detail) = kept.as_ref()?;
            let tip = format!(
                "{}\n{what}: {}{detail}",
                self.subject.describe(*window),
                counted(*height, "letter")
            );
            Some(bar(edge(slot), edge(slot + 1), up.place(*height as f64), &tip))
        };
        let title = if self.is_thinned {
            "letters (the highest of the windows under each bar)"
        } else {
            "letters"
        };
        let frame = Frame { class, title, x_title, x_ticks: &along.ticks(), y_ticks: &up.ticks() };
        frame.around(&self.bars.iter().enumerate().filter_map(draw).collect::<String>())
    }
}
