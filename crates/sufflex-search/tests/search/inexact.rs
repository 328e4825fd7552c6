//! Mismatches, codes, flanks and circles.

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Symbol};
use sufflex_search::{Finder, Pattern, Reference};
use sufflex_testkit::Rng;
use sufflex_testkit::naive::reverse_complement;
use sufflex_testkit::words::{all_words, random, repetitive, with_breaks};

use crate::engines::{both_strands, engines, symbols};

/// The pattern's number, the start, whether it is on the reverse strand, and the mismatches.
type Row = (usize, usize, bool, usize);
/// The flank before a pattern, the pattern, and the flank after it.
type Codes = [Vec<u8>; 3];

fn admits(code: u8, base: u8) -> bool {
    let codes: &[u8] = match base {
        b'A' => b"ARWMDHVN",
        b'C' => b"CYSMBHVN",
        b'G' => b"GRSKBDVN",
        _ => b"TYWKBDHN",
    };
    codes.contains(&code)
}

/// Returns the `len` letters from `start` on, round a circle if it starts in one that is so long.
pub(crate) fn word_at(
    text: &[u8],
    circles: &[Range<usize>],
    start: usize,
    len: usize,
) -> Option<Vec<u8>> {
    let word: Vec<u8> = match circles.iter().find(|c| c.contains(&start) && c.len() >= len) {
        Some(c) => {
            text[c.clone()].iter().cycle().skip(start - c.start).take(len).copied().collect()
        }
        None => text.get(start..start + len)?.to_vec(),
    };
    (!word.contains(&b'#')).then_some(word)
}

fn naive(
    text: &[u8],
    circles: &[Range<usize>],
    patterns: &[Codes],
    most: usize,
    both: bool,
) -> Vec<Row> {
    let mut rows = Vec::new();
    for (number, codes @ [before, body, after]) in patterns.iter().enumerate() {
        let all = codes.concat();
        for first in (0..text.len()).filter(|_| !body.is_empty()) {
            let Some(word) = word_at(text, circles, first, all.len()) else { continue };
            for is_reverse in [false, true].into_iter().take(1 + usize::from(both)) {
                let word = if is_reverse { reverse_complement(&word) } else { word.clone() };
                let differ =
                    |part: Range<usize>| part.filter(|&at| !admits(all[at], word[at])).count();
                let count = differ(before.len()..before.len() + body.len());
                if count <= most && differ(0..all.len()) == count {
                    let start = first + if is_reverse { after.len() } else { before.len() };
                    let circle = circles.iter().find(|c| c.contains(&first) && start >= c.end);
                    rows.push((number, start - circle.map_or(0, Range::len), is_reverse, count));
                }
            }
        }
    }
    rows.sort_unstable();
    rows
}

fn rows<S: Symbol>(
    finder: Finder<'_, S>,
    patterns: &[Pattern<S>],
    most: usize,
    context: &Context,
) -> Vec<Row> {
    let mut rows = Vec::new();
    let keep = &mut |number, hit: sufflex_search::Hit| {
        rows.push((number, hit.start, hit.is_reverse, hit.mismatches));
        ControlFlow::Continue(())
    };
    finder.find(patterns, most, context, keep).unwrap();
    rows
}

fn check_dna(
    text: &[u8],
    circles: &[Range<usize>],
    codes: &[Codes],
    mosts: &[usize],
    context: &Context,
) {
    let pattern = |[before, body, after]: &Codes| Pattern::iupac(body)?.with_flanks(before, after);
    let patterns: Vec<Pattern> = codes.iter().map(pattern).collect::<Option<_>>().unwrap();
    let expected =
        Vec::from_iter(mosts.iter().map(|&most| (most, naive(text, circles, codes, most, true))));
    let packed = with_breaks(text);
    let packed = packed.text();
    for (most, expected) in &expected {
        let finder = Finder::scanning(&packed, true).with_circles(circles);
        assert!(rows(finder, &patterns, *most, context) == *expected, "scan within {most}");
    }
    both_strands(text, &mut |reference| {
        for (most, expected) in &expected {
            let found =
                rows(Finder::indexed(reference).with_circles(circles), &patterns, *most, context);
            assert!(found == *expected, "{reference:?} within {most}");
        }
    });
}

/// Returns the stretches between some of the breaks of `text`.
pub(crate) fn some_circles(rng: &mut Rng, text: &[u8]) -> Vec<Range<usize>> {
    let ends = Vec::from_iter((0..text.len()).filter(|&at| text[at] == b'#' && rng.below(4) > 0));
    let starts = [0].into_iter().chain(ends.iter().map(|end| end + 1));
    let records = starts.zip(ends.iter().copied().chain([text.len()]));
    records.map(|(start, end)| start..end).filter(|_| rng.below(3) > 0).collect()
}

#[test]
fn all_short_patterns() {
    let mut rng = Rng::new(1);
    let flanks = [["", ""], ["", "NA"], ["Y", ""]].map(|pair| pair.map(|f| f.as_bytes().to_vec()));
    let with_flanks =
        |body: Vec<u8>| flanks.clone().map(|[before, after]| [before, body.clone(), after]);
    let patterns = Vec::from_iter(all_words(b"ACN", 3).flat_map(with_flanks));
    for round in 0..12 {
        let text = random(&mut rng, b"AAACCGTT#", 5 * round);
        check_dna(
            &text,
            &some_circles(&mut rng, &text),
            &patterns,
            &[0, 1, 2],
            &Context::default(),
        );
    }
}

#[test]
fn guides_and_primers() {
    let mut rng = Rng::new(2);
    for round in 0..4 {
        let mut text =
            [repetitive(&mut rng, b"ACGT", 2_000), random(&mut rng, b"ACGT", 2_000)].concat();
        (0..20).for_each(|_| text[rng.below(4_000)] = b'#');
        let circles = if round % 2 == 0 { some_circles(&mut rng, &text) } else { Vec::new() };
        let mut patterns = Vec::new();
        while patterns.len() < 24 {
            let (len, flanks) =
                (rng.pick(&[9, 15, 20, 20, 33, 90]), [0, 0].map(|_| rng.pick(&[0, 0, 3])));
            let near_an_origin =
                circles.get(rng.below(40)).map(|circle| circle.end.saturating_sub(7));
            let start = near_an_origin.unwrap_or(rng.below(4_000));
            let Some(mut word) = word_at(&text, &circles, start, len + flanks[0] + flanks[1])
            else {
                continue;
            };
            word = if rng.below(2) == 0 { reverse_complement(&word) } else { word };
            (0..rng.below(5))
                .for_each(|_| word[rng.below(len)] = rng.pick(b"ACGTACGTNNRYSWKMBDHV"));
            let (before, rest) = word.split_at(flanks[0]);
            patterns.push([before, &rest[..len], &rest[len..]].map(<[u8]>::to_vec));
        }
        check_dna(
            &text,
            &circles,
            &patterns,
            &[0, 1, 2, 3, 5],
            &Context::default().with_threads(1 + round / 2),
        );
    }
}

#[test]
fn patterns_that_match_nearly_everywhere() {
    let mut rng = Rng::new(3);
    let text = [vec![b'A'; 5_000], b"#".to_vec(), random(&mut rng, b"ACGT", 63_000)].concat();
    let bodies = [vec![b'N'; 30], vec![b'A'; 24], random(&mut rng, b"ACGT", 12)];
    let patterns = bodies.map(|body| [Vec::new(), body, Vec::new()]);
    check_dna(&text, &[], &patterns, &[1, 11], &Context::default().with_memory_budget(1 << 16));
}

#[test]
fn any_alphabet() {
    fn check<S: Symbol>(text: &[u8], words: &[Vec<u8>], most: usize, expected: &[Row]) {
        let patterns = Vec::from_iter(
            words.iter().map(|word| Pattern::new(symbols::<S>(word).text().symbols())),
        );
        let (text, context) = (symbols::<S>(text), &Context::default());
        assert_eq!(rows(Finder::scanning(&text.text(), false), &patterns, most, context), expected);
        engines(text.text(), &mut |engine| {
            assert_eq!(
                rows(Finder::indexed(&Reference::new(engine)), &patterns, most, context),
                expected
            );
        });
    }
    let mut rng = Rng::new(4);
    for most in 0..4 {
        let mut text = repetitive(&mut rng, b"AAACCDEFGHIK", 3_000);
        let mut words =
            Vec::from_iter((0..30).map(|len| text[rng.below(2_900)..][..4 + len].to_vec()));
        words.iter_mut().for_each(|word| word[rng.below(4)] = rng.pick(b"ACZ"));
        (0..30).for_each(|_| text[rng.below(3_000)] = b'#');
        let mut expected = Vec::new();
        for (number, word) in words.iter().enumerate() {
            for (start, site) in text.windows(word.len()).enumerate() {
                let count = site.iter().zip(word).filter(|(a, b)| a != b).count();
                expected.extend(
                    (count <= most && !site.contains(&b'#'))
                        .then_some((number, start, false, count)),
                );
            }
        }
        check::<u8>(&text, &words, most, &expected);
        check::<u32>(&text, &words, most, &expected);
    }
}

#[test]
fn a_letter_that_is_no_code_makes_no_pattern() {
    assert_eq!(Pattern::iupac(b"acgu"), Some(Pattern::new(b"ACGT")));
    assert_eq!(Pattern::<u8>::iupac(b"ACXT"), None);
    assert_eq!(Pattern::new(b"ACGT").with_flanks(b"", b"N-G"), None);
}

#[test]
fn one_word_in_one_call() {
    for text in sufflex_testkit::words::all_words(b"ab#", 5) {
        for (word, most) in [("ab", 0), ("aba", 1), ("b", 1)] {
            let differ =
                |part: &[u8]| part.iter().zip(word.bytes()).filter(|&(&x, y)| x != y).count();
            let parts =
                text.windows(word.len()).enumerate().filter(|(_, part)| !part.contains(&b'#'));
            let expected = parts.map(|(at, part)| (at, differ(part))).filter(|site| site.1 <= most);
            let pieces = sufflex_testkit::words::with_breaks(&text);
            let hits = sufflex_search::find(&pieces, word, most, &Context::default()).unwrap();
            assert!(hits.iter().map(|hit| (hit.start, hit.mismatches)).eq(expected), "{text:?}");
        }
    }
}
