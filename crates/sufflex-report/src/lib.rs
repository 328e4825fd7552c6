#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod atlas;
mod coverage;
mod dots;
mod headline;
mod html;
mod lengths;
mod plot;
mod quasi;
mod rare;
mod records;
mod repeats;
mod sources;
mod subject;
mod tracks;

use sufflex_query::ask::{Survey, survey};
// What the signatures use, so that a program needs this crate alone.
pub use sufflex_query::{Context, Error, Index, ReadOptions, Source, Strands, Symbol};

use crate::atlas::Atlas;
use crate::coverage::Coverage;
use crate::subject::Subject;

/// Lets the page load nothing, from anywhere.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// Returns the page on `index`. It is under 2 MB whatever the input, and needs no other file.
///
/// It depends only on the sources and on `strands`, so a saved index gives the page of its source.
pub fn report<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    context: &Context,
) -> Result<String, Error> {
    page(survey(index).expect("every width of symbol has a survey"), strands, context)
}

fn page(index: &dyn Survey, strands: Strands, context: &Context) -> Result<String, Error> {
    let subject = &Subject::new(index, strands, context)?;
    let atlas = Atlas::new(subject);
    // These come first, while the suffix arrays do not yet take memory.
    let mut tracks =
        atlas.as_ref().map_or(Ok(String::new()), |atlas| tracks::of_windows(subject, atlas))?;
    let tandems = quasi::Tandems::find(subject)?;
    let (tandem_table, covers) = (tandems.section(subject)?, quasi::covers(subject, &tandems)?);

    let coverage = Coverage::measure(subject, atlas.as_ref())?;
    let (figures, sources) = (headline::figures(subject, &coverage)?, sources::sections(subject)?);
    let pairs = repeats::Pairs::find(subject, atlas.as_ref())?;
    let places = match &atlas {
        Some(atlas) => {
            tracks.insert_str(0, &tracks::of_letters(subject, atlas, &coverage)?);
            let (dots, data) =
                (dots::section(subject, atlas, &pairs), atlas.data(subject, &tandems.longest)?);
            format!(
                "{}<div class=\"pair\"><div>{dots}</div><div>{tracks}</div></div>\n{data}",
                include_str!("zoom.html")
            )
        }
        None => format!("<div class=\"pair\">{}</div>", records::sections(subject, &coverage)),
    };
    let (longest, lengths) = (pairs.section(subject)?, lengths::sections(subject)?);
    let (absent, unique) = (rare::absent(subject)?, rare::unique(subject)?);

    let (title, introduction) = (headline::title(subject), headline::introduction(subject));
    let (style, script) =
        (include_str!("page.css"), concat!(include_str!("page.js"), include_str!("zoom.js")));
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{title} · sufflex report</title>
<style>
{style}</style>
</head>
<body>
<main>
<header><h1>{title}</h1><p>{introduction}</p></header>
{figures}{sources}{places}
{longest}{tandem_table}<div class="pair">{lengths}</div>
<div class="pair">{absent}{unique}</div>
{covers}<p>A place is written NAME:FROM-TO, counted from 1 and with both ends, as <code>--region</code>
and genome browsers take it. In the commands, INPUT stands for the files that were read, or their
index. Made by sufflex.</p>
</main>
<div id="tip" role="status" hidden></div>
<script>
{script}</script>
</body>
</html>
"#
    ))
}
