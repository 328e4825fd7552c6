//! Tandem repeats, and the covers and seeds of those and of the records.

use std::cmp::Reverse;

use sufflex_corpus::{Site, Strand};
use sufflex_query::repeats::{Tandem, tandems};
use sufflex_query::{Error, Order, Windows, quasi};

use crate::html::Column::{Number, Text, Word};
use crate::html::{counted, number, section, table};
use crate::subject::{GO, ROWS, Subject, keep_best};

/// The seeds of anything longer would take more time and memory than the rest of the page.
const MAX_LEN: usize = 50_000_000;

pub(crate) fn sections(subject: &Subject<'_>) -> Result<(String, String), Error> {
    let (min_len, count, longest) = longest_tandems(subject)?;
    let row = |tandem: &Tandem| {
        let Tandem { site, period, .. } = *tandem;
        let unit = subject.spell(Site { end: site.start + period, ..site });
        [
            number(site.end - site.start),
            subject.describe(site),
            number(period),
            format!("{:.1}", tandem.copies()),
            unit,
        ]
    };
    let columns =
        [Number("Length"), Text("Place"), Number("Period"), Number("Copies"), Word("Unit")];
    let body = table(
        columns,
        &longest.iter().map(row).collect::<Vec<_>>(),
        "No word is followed by itself.",
    );
    let meaning = format!(
        "Exact copies of a unit, one right after another. The input has {} of {min_len} letters or more.",
        counted(count, "run")
    );
    let command = subject.command("repeats", &format!("--kind tandem --min-length {min_len}"));
    let tandems = section("Tandem repeats", &meaning, &body, std::slice::from_ref(&command));
    Ok((tandems, covers(subject, &longest, &command)?))
}

/// Lowers the least length until the table is full. Returns it, the count, and the longest runs.
fn longest_tandems(subject: &Subject<'_>) -> Result<(usize, usize, Vec<Tandem>), Error> {
    let mut min_len = subject.unlikely_len.max(2);
    loop {
        let (mut longest, mut count) = (Vec::new(), 0);
        tandems(subject.index, min_len, Order::Unsorted, subject.context, &mut |tandem| {
            keep_best(&mut longest, tandem, |run| {
                (Reverse(run.site.end - run.site.start), run.site)
            });
            count += 1;
            GO
        })?;
        // A run that fills most of the input leaves little else to find.
        let fills =
            |run: &Tandem| 2 * (run.site.end - run.site.start) > subject.corpus.text().len();
        if count >= ROWS || min_len == 2 || longest.first().is_some_and(fills) {
            return Ok((min_len, count, longest));
        }
        min_len = (min_len * 2 / 3).max(2);
    }
}

fn covers(
    subject: &Subject<'_>,
    tandems: &[Tandem],
    tandem_command: &str,
) -> Result<String, Error> {
    let whole = |record| Site {
        record,
        start: 0,
        end: subject.corpus.range(record).len(),
        strand: Strand::Plus,
    };
    let is_short = |site: &Site| site.end - site.start <= MAX_LEN;
    let mut sites: Vec<Site> =
        (0..subject.corpus.record_count()).map(whole).filter(is_short).take(ROWS).collect();
    let records = sites.len();
    sites.extend(tandems.iter().map(|tandem| tandem.site).filter(is_short));

    let mut rows = Vec::new();
    quasi::shortest(subject.index, &Windows::Regions(sites), subject.context, &mut |row| {
        let kind = if rows.len() < records { "record" } else { "tandem" };
        let seed = Site { start: row.seed_start, end: row.seed_start + row.seed, ..row.window };
        let [period, cover, seed_len] = [row.period, row.cover, row.seed].map(number);
        rows.push([
            kind.to_owned(),
            subject.describe(row.window),
            period,
            cover,
            seed_len,
            subject.spell(seed),
        ]);
        GO
    })?;
    let mut meaning = "A <i>cover</i> is a word whose copies, which may overlap, touch every letter. Those of a \
        <i>seed</i> may also hang over the ends. Copies must be exact, so a stretch that does not repeat \
        throughout is about as long as its shortest cover and seed."
        .to_owned();
    if records < subject.corpus.record_count() {
        meaning += &format!(
            " Only the first {ROWS} records of up to {} letters are shown.",
            number(MAX_LEN)
        );
    }
    let columns = [
        Text("Kind"),
        Text("Place"),
        Number("Period"),
        Number("Cover"),
        Number("Seed"),
        Word("Shortest seed"),
    ];
    let commands = [
        subject.command("quasi", ""),
        format!("{tandem_command} | {}", subject.command("quasi", "--regions -")),
    ];
    Ok(section(
        "Covers and seeds",
        &meaning,
        &table(columns, &rows, "Every record is too long."),
        &commands,
    ))
}
