//! Letters as text, and text as a DOT string.

use sufflex_core::Symbol;

/// The most letters that a label shows.
const MOST_LETTERS: usize = 32;

/// Shows `word`. Of a long one it shows both ends and the length.
pub(super) fn letters<S: Symbol>(word: &[S]) -> String {
    if word.len() > MOST_LETTERS {
        let (head, tail) = (&word[..MOST_LETTERS / 4], &word[word.len() - MOST_LETTERS / 4..]);
        return format!("{}…{} ({})", letters(head), letters(tail), word.len());
    }
    let show = |letter: &S| match letter.to_usize() {
        0x20 => "␣".to_string(),
        code @ 0x21..0x7f => char::from(code as u8).to_string(),
        code if size_of::<S>() == 1 => format!("\\x{code:02x}"),
        code => format!("⟨{code}⟩"),
    };
    word.iter().map(show).collect()
}

/// Quotes `text`, in which Graphviz would otherwise read escapes and HTML entities.
pub(super) fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}
