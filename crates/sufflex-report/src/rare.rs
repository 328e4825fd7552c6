//! The shortest absent and the shortest unique words.

use sufflex_query::absent::{Selection, counts, words};
use sufflex_query::{Error, Order, unique};

use crate::html::Column::{Text, Word};
use crate::html::{counted, nothing, section, table, word};
use crate::subject::{GO, ROWS, Subject};

const MOST_WORDS: usize = 60;

/// Says how many words there are, and how many of them are shown.
fn tally(count: usize, len: usize, shown: usize) -> String {
    let cut = if shown < count { format!(" These are the first {shown}.") } else { String::new() };
    match count {
        0 => String::new(),
        _ => {
            format!(" The shortest: {} of {}.{cut}", counted(count, "word"), counted(len, "letter"))
        }
    }
}

pub(crate) fn absent(subject: &Subject<'_>) -> Result<String, Error> {
    let &Subject { index, strands, context, .. } = subject;
    let (shortest, mut items) = (Selection::shortest(), Vec::new());
    let (len, count) = counts(index, strands, &shortest, context)?.pop_first().unwrap_or_default();
    words(index, strands, &shortest, Order::SortedUpTo(MOST_WORDS), context, &mut |letters| {
        items.push(format!("<li>{}</li>", word(letters, 40)));
        GO
    })?;
    let meaning = format!(
        "Words that never occur{}.{}",
        subject.on_strands(),
        tally(count as usize, len, items.len())
    );
    let body = match count {
        0 => nothing("There are no letters to spell one with."),
        _ => format!("<ul class=\"words\">{}</ul>", items.concat()),
    };
    Ok(section(
        "Shortest absent words",
        &meaning,
        &body,
        &[subject.command("absent", "--shortest")],
    ))
}

pub(crate) fn unique(subject: &Subject<'_>) -> Result<String, Error> {
    let (mut rows, mut count, mut len) = (Vec::new(), 0, 0);
    unique::shortest(subject.index, subject.strands, subject.context, &mut |site| {
        if rows.len() < ROWS {
            rows.push([subject.spell(site), subject.describe(site)]);
        }
        (count, len) = (count + 1, site.end - site.start);
        GO
    })?;
    let meaning = format!(
        "Words that occur exactly once{}.{}",
        subject.on_strands(),
        tally(count, len, rows.len())
    );
    let body = table([Word("Word"), Text("Place")], &rows, "No word occurs exactly once.");
    Ok(section(
        "Shortest unique words",
        &meaning,
        &body,
        &[subject.command("unique", "--kind shortest")],
    ))
}
