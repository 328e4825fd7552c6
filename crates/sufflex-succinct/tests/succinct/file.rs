//! Saving and loading a bit vector.

use std::fs;

use sufflex_conformance::{bit_vectors, check_rank, check_select};
use sufflex_store::{Kind, Part};
use sufflex_succinct::{Context, ErrorKind, RankSelect};

#[test]
fn a_loaded_vector_conforms() {
    let (folder, context) = (tempfile::tempdir().unwrap(), &Context::default());
    let path = folder.path().join("bits");
    let empty_or_long = bit_vectors().filter(|&(_, len)| len == 0 || len > 9);
    for (words, len) in empty_or_long.step_by(11) {
        RankSelect::new(&words, len).save(&path, context).unwrap();
        let loaded = RankSelect::load(&path, context).unwrap();
        check_rank(&loaded, &words, len);
        check_select(&loaded, &words, len);
    }
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let (folder, context) = (tempfile::tempdir().unwrap(), &Context::default());
    let path = folder.path().join("bits");
    RankSelect::new([5, 7], 100).save(&path, context).unwrap();
    let sound = fs::read(&path).unwrap();
    for at in 0..sound.len() {
        let mut changed = sound.clone();
        changed[at] ^= 4;
        for bytes in [&changed[..], &sound[..at]] {
            fs::write(&path, bytes).unwrap();
            assert_eq!(RankSelect::load(&path, context).unwrap_err().kind(), ErrorKind::Data);
        }
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let (folder, context) = (tempfile::tempdir().unwrap(), &Context::default());
    let path = folder.path().join("bits");
    for (name, version, len, cause) in [
        ("bridges", 1, 64u64, "needs to hold a bit vector, but holds bridges"),
        ("a bit vector", 2, 64, "version 2 is too new"),
        ("a bit vector", 1, 65, "its length is not that of its bits"),
    ] {
        let len = [len];
        let parts = [Part::new("len", &len), Part::new("words", &[1u64])];
        Kind::new(name, version).save(&path, &parts, context).unwrap();
        let message = RankSelect::load(&path, context).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_of_the_first_version_opens() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/succinct/version-1.bits");
    check_rank(&RankSelect::load(path, &Context::default()).unwrap(), &[5, 7], 100);
}
