#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod headline;
mod html;
mod lengths;
mod plot;
mod quasi;
mod rare;
mod repeats;
mod subject;
mod tracks;

use sufflex_core::Context;
use sufflex_corpus::Strands;
use sufflex_index::Index;
use sufflex_query::Error;

use crate::subject::Subject;

/// Lets the page load nothing, from anywhere.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// Returns the page on `index`. It is under 2 MB whatever the input, and needs no other file.
///
/// It depends only on the records and on `strands`, so a saved index gives the page of its source.
pub fn report(index: &Index, strands: Strands, context: &Context) -> Result<String, Error> {
    let subject = &Subject::new(index, strands, context)?;
    // These come first, while the arrays of both strands do not yet take memory.
    let figures = headline::figures(subject)?;
    let tracks = tracks::sections(subject)?;
    let (tandems, covers) = quasi::sections(subject)?;
    let (dot_plot, longest) = repeats::sections(subject)?;
    let (lengths, absent, unique) =
        (lengths::sections(subject)?, rare::absent(subject)?, rare::unique(subject)?);

    let (title, introduction) = (headline::title(subject), headline::introduction(subject));
    let (style, script) = (include_str!("page.css"), include_str!("hover.js"));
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
{figures}<div class="pair">{dot_plot}<div>{tracks}</div></div>
<div class="pair">{lengths}</div>
{longest}{tandems}<div class="pair">{absent}{unique}</div>
{covers}<p>Positions start at 0 and a range leaves out its end, as in BED. In the commands, INPUT
stands for the files that were read, or their index. Made by sufflex.</p>
</main>
<div id="tip" hidden></div>
<script>
{script}</script>
</body>
</html>
"#
    ))
}
