//! The numbers of distinct and of minimal absent words, by length.

use sufflex_query::absent::{Selection, counts};
use sufflex_query::{Error, complexity};

use crate::html::{counted, nothing, number, section};
use crate::plot::{Axis, Frame, bar};
use crate::subject::{GO, Subject};

const MAX_LEN: usize = 32;

pub(crate) fn sections(subject: &Subject<'_>) -> Result<String, Error> {
    let &Subject { index, strands, context, .. } = subject;
    let mut distinct = Vec::new();
    complexity::by_len(index, strands, MAX_LEN, context, &mut |row| {
        distinct.push((row.len, row.count as u64));
        GO
    })?;
    let absent = counts(index, strands, &Selection::default().with_lens(1..=MAX_LEN), context)?;
    let on_strands = subject.on_strands();
    Ok(section(
        "Distinct words by length",
        &format!(
            "How many different words of each length occur{on_strands}. It levels off where most are unique."
        ),
        &chart(&distinct, "distinct word", "bars"),
        &[subject.command("complexity", "")],
    ) + &section(
        "Minimal absent words by length",
        &format!("Words that never occur although every shorter part of them does{on_strands}."),
        &chart(&Vec::from_iter(absent), "minimal absent word", "bars absent"),
        &[subject.command("absent", "--count")],
    ))
}

fn chart(counts: &[(usize, u64)], noun: &str, class: &str) -> String {
    let Some(most) = counts.iter().map(|&(_, count)| count).max() else {
        return nothing(&format!("There is none of up to {MAX_LEN} letters."));
    };
    let (along, up) = (Axis::Linear(MAX_LEN as f64), Axis::for_heights(most as f64));
    let draw = |&(len, count): &(usize, u64)| {
        let tip = format!("{noun}s of {}: {}", counted(len, "letter"), number(count));
        bar(
            along.place(len as f64 - 0.9),
            along.place(len as f64 - 0.1),
            up.place(count as f64),
            &tip,
        )
    };
    let ticks = [1].into_iter().chain((4..=MAX_LEN).step_by(4));
    let x_ticks: Vec<_> =
        ticks.map(|len| (along.place(len as f64 - 0.5), len.to_string())).collect();
    let frame =
        Frame { class, title: "words", x_title: "length", x_ticks: &x_ticks, y_ticks: &up.ticks() };
    frame.around(&counts.iter().map(draw).collect::<String>())
}
