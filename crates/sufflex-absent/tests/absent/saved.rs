//! A loaded structure answers as the saved one did, and a bad file is refused.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;

use sufflex_absent::{
    Context, ErrorKind, FusionColumns, Letters, MinimalFragments, SampledColumns, ShortestAbsent,
    Symbol, Text,
};
use sufflex_store::{Kind, Part};
use sufflex_testkit::{Rng, words};

const TEXT: &str = "abaabaaabbabbbaaab";

fn answers<S: Symbol>(structure: &dyn ShortestAbsent<S>, len: usize) -> Vec<Vec<S>> {
    let ranges = (0..=len).flat_map(|end| (0..=end).map(move |start| start..end));
    ranges.map(|range| structure.shortest_absent(range).to_vec()).collect()
}

fn survives<S: Symbol>(text: Text<'_, S>, letters: &[S], path: &Path) {
    let (letters, context) = (&Letters::new(letters).unwrap(), &Context::default());
    let same = |built: &dyn ShortestAbsent<S>, loaded: &dyn ShortestAbsent<S>| {
        assert_eq!(answers(built, text.len()), answers(loaded, text.len()), "{text:?}");
        assert_eq!(built.size_in_bytes(), loaded.size_in_bytes());
    };
    let fragments = MinimalFragments::new(text, letters, context).unwrap();
    fragments.save(path, context).unwrap();
    same(&fragments, &MinimalFragments::load(path, text, context).unwrap());

    let bytes = fs::read(path).unwrap();
    let columns = FusionColumns::new(text, letters, context).unwrap();
    columns.save(path, context).unwrap();
    assert!(fs::read(path).unwrap() == bytes, "{text:?}");
    same(&columns, &FusionColumns::load(path, text, context).unwrap());

    let k = NonZeroUsize::new(9).unwrap();
    let sampled = SampledColumns::with_fragments(fragments, k, context).unwrap();
    sampled.save(path, context).unwrap();
    same(&sampled, &SampledColumns::load(path, text, context).unwrap());
}

#[test]
fn loading_changes_no_answer() {
    let (folder, rng) = (tempfile::tempdir().unwrap(), &mut Rng::new(1));
    let path = &folder.path().join("columns");
    for len in [0, 1, 2, 7, 63, 64, 65, 128, 150] {
        for letters in [&b"a"[..], b"ab", b"abc"] {
            let word = words::random(rng, &[&letters.repeat(9)[..], b"#z"].concat(), len);
            survives(words::with_breaks(&word).text(), letters, path);
        }
    }
    let tokens: Vec<u32> = words::thue_morse(70).into_iter().map(|x| u32::from(x) << 24).collect();
    survives(Text::new(&tokens), &tokens[..2], path);
}

fn save_example(path: &Path) {
    let context = &Context::default();
    let fragments = MinimalFragments::new(TEXT, &Letters::new(b"ab").unwrap(), context).unwrap();
    fragments.save(path, context).unwrap();
}

fn refusal<'a, S: Symbol>(path: &Path, text: impl Into<Text<'a, S>>) -> String {
    let error = MinimalFragments::load(path, text, &Context::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Data);
    error.to_string()
}

#[test]
fn another_text_and_a_cut_or_damaged_file_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("columns");
    save_example(path);
    let tokens: Vec<u16> = TEXT.bytes().map(u16::from).collect();
    let changed = TEXT.replacen('b', "a", 1);
    for message in [refusal(path, &TEXT[1..]), refusal(path, &*changed), refusal(path, &tokens)] {
        assert!(message.contains("saved for, of 18 1-byte symbols"), "{message}");
    }
    let sound = fs::read(path).unwrap();
    for at in (1..sound.len()).step_by(7) {
        fs::write(path, &sound[..at]).unwrap();
        assert!(refusal(path, TEXT).contains("truncated"));
        let mut damaged = sound.clone();
        damaged[at] ^= 4;
        fs::write(path, damaged).unwrap();
        assert!(refusal(path, TEXT).contains("damaged"));
    }
}

/// The sections of [`TEXT`], as version 1 has them.
fn forge(path: &Path, version: u32, head: [u64; 3], bits: [u64; 6]) {
    let text = [1, 18, CHECKSUM, 0u64];
    let parts = [
        Part::new("text", &text),
        Part::new("head", &head),
        Part::new("word", b"aaaa"),
        Part::new("bits", &bits),
    ];
    Kind::new("absent-word columns", version).save(path, &parts, &Context::default()).unwrap();
}

const CHECKSUM: u64 = 0x2c38_b4f1;
const HEAD: [u64; 3] = [b'a' as u64, 2, 1];
const BITS: [u64; 6] = [0x1269b, 0x24d36, 0x1450, 0x28600, 0x8, 0x2000];

#[test]
fn version_1_stays_as_it_is_and_a_later_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let [ours, forged] = ["ours", "forged"].map(|name| folder.path().join(name));
    save_example(&ours);
    forge(&forged, 1, HEAD, BITS);
    assert!(fs::read(ours).unwrap() == fs::read(&forged).unwrap());
    forge(&forged, 2, HEAD, BITS);
    assert!(refusal(&forged, TEXT).contains("version 2"));
}

#[test]
fn forged_sections_are_refused_or_do_not_panic() {
    let (folder, rng) = (tempfile::tempdir().unwrap(), &mut Rng::new(2));
    let (path, context) = (&folder.path().join("columns"), &Context::default());
    let mut accepted = 0;
    for _ in 0..300 {
        let (mut head, mut bits, vector) = (HEAD, BITS, rng.below(6));
        if rng.below(8) == 0 {
            head[rng.below(3)] = rng.pick(&[0, 1, 3, 256, u64::MAX]);
        } else {
            bits[vector] ^= 1 << rng.below(20) ^ 1 << rng.below(20);
        }
        forge(path, 1, head, bits);
        let Ok(columns) = FusionColumns::load(path, TEXT, context) else {
            assert!(refusal(path, TEXT).contains("damaged"));
            continue;
        };
        answers(&columns, TEXT.len());
        answers(&SampledColumns::load(path, TEXT, context).unwrap(), TEXT.len());
        accepted += 1;
    }
    assert!((20..280).contains(&accepted), "{accepted}");
}
