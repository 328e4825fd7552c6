//! Opening and querying an altered index.
//!
//! An input's first byte picks a sound index file. Each four bytes after it are one change: a
//! place (two bytes), a kind and a value.

use std::fs;
use std::sync::LazyLock;

use sufflex_core::{LcpAccess, Position, SuffixView};
use sufflex_corpus::{Alphabet, Builder, Corpus, Format, Strands};
use sufflex_index::{Arrays, Error, Index};
use sufflex_testkit::{Rng, words};

use crate::{Target, context, temporary_file};

/// Any change is noticed by `check`, and no query gives another answer than it did before.
pub const INDEX: Target = Target { seeds, run: altered };

/// With the checksums made right again, no query panics; a file that passes `check` answers as a
/// new index of its records does.
pub const INDEX_RESEALED: Target = Target { seeds, run: resealed };

const PATTERNS: [&[u8]; 5] = [b"A", b"ACG", b"GATTACA", b"TTTTTTTTTTTTTTTTTTTTTTTT", b"abaab"];

/// The answer to each question, or the error's message.
type Answers = Vec<Result<String, String>>;

/// Files that between them have every section, both widths, each compact form, and more than one block.
static SOUND: LazyLock<Vec<(Vec<u8>, Answers)>> = LazyLock::new(|| {
    let small: [&[u8]; 4] = [b"ACGTNNGATTACARACG", b"", b"TGTAATCACG", b"NACG"];
    let long = words::repetitive(&mut Rng::new(1), b"ACGT", 5000);
    let files = [
        (index(Alphabet::Dna, &small), Strands::Both),
        (index(Alphabet::Dna, &small).with_wide_positions(), Strands::Forward),
        (index(Alphabet::Bytes, &[&words::fibonacci(450), b"\0\xffA"]), Strands::Forward),
        (index(Alphabet::Dna, &[&long, small[0]]), Strands::Forward),
    ];
    let copies = [&long[..150]; 30];
    let mut compact = [
        (index(Alphabet::Dna, &small), Strands::Both),
        (index(Alphabet::Dna, &[&long, small[0]]), Strands::Forward),
        (index(Alphabet::Dna, &copies), Strands::Both),
        (
            index(Alphabet::Bytes, &[b"abaab is a word of many letters", b"\0\xffA"]),
            Strands::Forward,
        ),
    ];
    compact.iter_mut().for_each(|(index, _)| index.prefer_compact());
    let save = |(index, strands): (Index, Strands)| {
        let file = temporary_file(b"");
        let save = if index.is_compact() { Index::save_compact } else { Index::save };
        save(&index, file.path(), strands, &context()).expect("cannot save an index");
        let saved = Index::open(file.path()).expect("cannot open a sound index");
        (fs::read(file.path()).expect("cannot read an index"), answers(&saved))
    };
    files.into_iter().chain(compact).map(save).collect()
});

fn index(alphabet: Alphabet, records: &[&[u8]]) -> Index {
    let mut builder = Builder::new(Format::Fasta, Some(alphabet), &context());
    for (number, letters) in records.iter().enumerate() {
        builder.push(format!("r{number}").as_bytes(), letters).expect("a small record fits");
    }
    Index::new(builder.finish().expect("a small corpus fits"))
}

/// Each file, with one and with two changes that change nothing.
fn seeds() -> Vec<Vec<u8>> {
    let both = |file| [vec![file, 70, 0, 0, 0], vec![file, 0, 3, 0, 0, 0, 6, 0, 0]];
    (0..SOUND.len() as u8).flat_map(both).collect()
}

/// Returns the number of the sound file, and its bytes after the changes.
fn alter(input: &[u8]) -> (usize, Vec<u8>) {
    let (&first, changes) = input.split_first().unwrap_or((&0, &[]));
    let number = usize::from(first) % SOUND.len();
    let mut bytes = SOUND[number].0.clone();
    for &[low, high, kind, value] in changes.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])) % (bytes.len() + 1);
        match (kind % 16, &mut bytes[at..]) {
            (0..6, [byte, ..]) => *byte = byte.wrapping_add(value),
            (6..10, [byte, ..]) => *byte = value,
            (10..13, rest) => rest.iter_mut().take(usize::from(kind / 16)).for_each(|b| *b = value),
            (13 | 14, rest) if rest.len() >= 16 => rest[..16].rotate_left(usize::from(value % 16)),
            (15, _) if value < 16 => bytes.truncate(at),
            (15, _) if value < 32 => bytes.insert(at, value),
            _ => {}
        }
    }
    (number, bytes)
}

fn altered(input: &[u8]) -> bool {
    let (number, bytes) = alter(input);
    let (sound, expected) = &SOUND[number];
    let file = temporary_file(&bytes);
    let Ok(index) = Index::open(file.path()) else { return false };
    for (answer, expected) in answers(&index).iter().zip(expected) {
        assert!(answer.is_err() || answer == expected, "a wrong answer: {answer:?}");
    }
    let passes = index.check(&context()).is_ok();
    assert_eq!(passes, bytes == *sound, "check must fail when, and only when, a byte has changed");
    passes
}

fn resealed(input: &[u8]) -> bool {
    let (_, mut bytes) = alter(input);
    reseal(&mut bytes);
    let file = temporary_file(&bytes);
    let Ok(index) = Index::open(file.path()) else { return false };
    let given = answers(&index);
    let passes = index.check(&context()).is_ok();
    if passes {
        let corpus = index.corpus().expect("a checked index has its corpus");
        let copy = Corpus::from_parts(
            corpus.text().symbols().to_vec().into(),
            corpus.layout().parts().clone(),
        );
        assert_eq!(given, answers(&Index::new(copy.expect("a checked corpus is valid"))));
    }
    passes
}

/// Recomputes the checksums of the header and of the blocks, as docs/index-format.md lays them out.
fn reseal(bytes: &mut Vec<u8>) -> Option<()> {
    let header: &mut [u8; 36] = bytes.first_chunk_mut()?;
    let checksum = crc32fast::hash(&header[..32]);
    header[32..].copy_from_slice(&checksum.to_le_bytes());
    let body_len = u64::from_le_bytes(*header[16..].first_chunk()?) as usize;
    let block = 1usize.checked_shl(u32::from_le_bytes(*header[24..].first_chunk()?))?;
    let checksums: Vec<_> = bytes.get(..body_len)?.chunks(block).map(crc32fast::hash).collect();
    bytes.truncate(body_len);
    bytes.extend(checksums.into_iter().flat_map(u32::to_le_bytes));
    Some(())
}

/// Asks the questions that read little first, while few blocks have been verified.
fn answers(index: &Index) -> Answers {
    let mut answers = vec![Ok(format!("{:?}", index.summary()))];
    for strands in [Strands::Forward, Strands::Both] {
        answers.extend(PATTERNS.map(|pattern| sites(index, pattern, strands)));
        answers.push(index.count(&PATTERNS, strands, &context()).map(|all| format!("{all:?}")));
    }
    answers.push(index.corpus().map(records));
    answers.extend([Strands::Forward, Strands::Both].map(|strands| arrays(index, strands)));
    answers.into_iter().map(|answer| answer.map_err(|error| error.to_string())).collect()
}

fn sites(index: &Index, pattern: &[u8], strands: Strands) -> Result<String, Error> {
    let context = context();
    let sites = index.find(pattern, strands, Some(20), &context)?;
    sites
        .map(|site| Ok(format!("{} {site:?}\n", index.name(site.record)?.escape_ascii())))
        .collect()
}

fn records(corpus: &Corpus) -> String {
    let describe = |record| {
        let letters = corpus.letters(corpus.range(record));
        format!("{} {:x}\n", corpus.name(record).escape_ascii(), crc32fast::hash(&letters))
    };
    (0..corpus.record_count()).map(describe).collect()
}

fn arrays(index: &Index, strands: Strands) -> Result<String, Error> {
    Ok(match index.arrays(strands, &context())? {
        Arrays::Narrow(view) => digest(view),
        Arrays::Wide(view) => digest(view),
    })
}

fn digest<I: Position, L: LcpAccess>(view: SuffixView<'_, u8, I, L>) -> String {
    let mut hasher = crc32fast::Hasher::new();
    for rank in 0..view.len() {
        hasher.update(
            [view.start(rank), view.lcp().value(rank)].map(usize::to_le_bytes).as_flattened(),
        );
    }
    format!("{:x}", hasher.finalize())
}
