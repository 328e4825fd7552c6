//! Damage is reported, and forgery can mislead a search but neither crash it nor pass `check`.

use std::fs;

use sufflex_conformance::check_engine;
use sufflex_core::{Collection, Context, ErrorKind, ExtendMatch, Extract, Locate};
use sufflex_fm::{Builder, FmIndex};
use sufflex_testkit::{Rng, words};

use crate::{FORMS, bytes, strains};

/// Makes the checksums of the blocks match.
fn reseal(file: &mut [u8]) {
    let body = u64::from_le_bytes(*file[16..].first_chunk().unwrap()) as usize;
    let (body, checksums) = file.split_at_mut(body);
    for (block, checksum) in body.chunks(1 << 14).zip(checksums.as_chunks_mut().0) {
        *checksum = crc32fast::hash(block).to_le_bytes();
    }
}

fn ask_everything(index: &FmIndex, text: &[u8]) {
    let words: Vec<_> = text.chunks(7).take(40).collect();
    let mut found = index.occurrences_batch(&words, &Context::default()).unwrap();
    found.extend([index.root(), index.longest(text)]);
    index.branches_batch(&found, &mut |_, _, longer| {
        assert!(longer.ranks().end <= index.root().count());
    });
    index.extend_batch(&mut found, text);
    let mut ranks: Vec<_> = index.root().ranks().step_by(9).chain([usize::MAX]).collect();
    index.locate_batch(&mut ranks);
    assert!(ranks.iter().all(|&at| at <= index.text_len()));
    index.extract_batch(&[0..text.len(), 5..9], &mut |_, _| {});
    index.first_break(3..usize::MAX);
}

#[test]
fn a_forged_file_is_refused_or_is_the_index_of_its_text() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::new(1));
    let (path, context) = (folder.path().join("index"), Context::default());
    let mut refused = 0;
    for (letters, form) in [&b"ACGT"[..], b"abcdefghi"].map(|of| FORMS.map(|f| (of, f))).concat() {
        let text = strains(&mut rng, letters, 70, 3);
        let sound = bytes(&Builder::new().with_form(form).build(&text, &context).unwrap());
        // The directory is the container's matter, and most zeros are padding.
        let is_used = |at: usize| sound[at - 3..=at].iter().any(|&byte| byte != 0);
        for at in (512..sound.len() - 4).filter(|&at| is_used(at)) {
            let mut file = sound.clone();
            file[at] ^= if rng.below(3) == 0 { 0xff } else { 1 << rng.below(8) };
            reseal(&mut file);
            fs::write(&path, file).unwrap();
            let Ok(index) = FmIndex::open(&path) else { continue };
            ask_everything(&index, text.text().symbols());
            if index.check(&context).is_err() {
                refused += 1;
            } else {
                let len = index.text_len();
                let breaks = (0..len).filter(|&at| index.first_break(at..at + 1).is_some());
                let symbols = index.extract(0..len, &mut Vec::new()).to_vec();
                check_engine(&index, Collection::new(symbols, breaks).unwrap().text());
            }
        }
    }
    assert!(refused > 1000, "{refused}");
}

#[test]
fn a_search_verifies_the_blocks_that_it_reads_and_no_others() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::new(2));
    let path = folder.path().join("index");
    let word = words::random(&mut rng, b"ACGT", 400_000);
    let built = FmIndex::new(&word).unwrap();
    let answer = |index: &FmIndex| {
        let start = index.locate(index.occurrences(&word[777..797]).ranks().start);
        index.extract(start..start + 30, &mut Vec::new()).to_vec()
    };
    let (sound, mut unnoticed, mut noticed) = (bytes(&built), 0, 0);
    for block in 1..sound.len() >> 14 {
        let mut file = sound.clone();
        file[block << 14..][..1 << 14].fill(0xa5);
        fs::write(&path, file).unwrap();
        let index = FmIndex::open(&path).unwrap();
        let refusal = FmIndex::<u8>::load(&path, &Context::default()).unwrap_err();
        assert!(refusal.to_string().contains("checksum"), "{refusal}");
        let found = answer(&index);
        match index.confirm() {
            Ok(()) => {
                assert_eq!(found, word[777..807]);
                unnoticed += 1;
            }
            Err(error) => {
                assert!(error.to_string().contains("checksum"), "{error}");
                noticed += 1;
            }
        }
        assert_eq!(index.check(&Context::default()).unwrap_err().kind(), ErrorKind::Data);
        assert!(index.save(folder.path().join("copy"), &Context::default()).is_err());
    }
    assert!(noticed > 0 && unnoticed > 0, "{noticed} and {unnoticed}");
}

#[test]
fn a_cut_file_and_one_of_another_kind_are_refused() {
    let (folder, context) = (tempfile::tempdir().unwrap(), Context::default());
    let path = folder.path().join("index");
    let refusal = || FmIndex::<u8>::load(&path, &context).unwrap_err().to_string();
    let sound = bytes(&FmIndex::new("abracadabra").unwrap());
    for len in (1..sound.len()).step_by(61) {
        fs::write(&path, &sound[..len]).unwrap();
        assert!(refusal().contains("truncated"), "{}", refusal());
    }
    sufflex_store::Kind::new("something else", 1).save(&path, &[], &context).unwrap();
    assert!(refusal().contains("another structure"), "{}", refusal());
}
