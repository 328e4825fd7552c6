//! Saving and loading the bridges.

use std::fs;

use sufflex_range::{Bridge, Bridges, Context, ErrorKind, SuffixArrays};
use sufflex_store::{Kind, Part};
use sufflex_testkit::words;

#[test]
fn bridges_come_back_in_either_width() {
    let (folder, context) = (tempfile::tempdir().unwrap(), &Context::default());
    let path = folder.path().join("bridges");
    for (len, min_len) in [(0, 1), (2, 1), (3000, 1), (3000, 9)] {
        let word = words::fibonacci(len);
        let view = SuffixArrays::new(&word).unwrap();
        let bridges = Bridges::with_min_len(view.view(), min_len, context).unwrap();
        bridges.save(&path, context).unwrap();
        let wide = Bridges::<u64>::load(&path, context).unwrap();
        assert!(wide.iter().eq(bridges.iter()));
        wide.save(&path, context).unwrap();
        assert_eq!(Bridges::load(&path, context).unwrap(), bridges);
    }
    let sound = fs::read(&path).unwrap();
    fs::write(&path, &sound[..sound.len() / 2]).unwrap();
    assert!(Bridges::<u32>::load(&path, context).unwrap_err().to_string().contains("truncated"));
}

#[test]
fn what_is_no_list_of_bridges_is_refused() {
    let (folder, context) = (tempfile::tempdir().unwrap(), &Context::default());
    let path = folder.path().join("bridges");
    let cases: [(&[u64], &[u64]); 9] = [
        (&[9], &[]),
        (&[9, 0], &[]),
        (&[1 << 32, 1], &[]),
        (&[9, 1], &[0, 1]),
        (&[9, 1], &[1, 1, 1]),
        (&[9, 1], &[0, 9, 1]),
        (&[9, 2], &[0, 1, 1]),
        (&[9, 1], &[0, 1, 1 << 32]),
        (&[9, 1], &[0, 3, 2, 1, 3, 1]),
    ];
    for (head, list) in cases {
        let parts = [Part::new("head", head), Part::new("bridges", list)];
        Kind::new("bridges", 1).save(&path, &parts, context).unwrap();
        assert_eq!(Bridges::<u32>::load(&path, context).unwrap_err().kind(), ErrorKind::Data);
    }
}

#[test]
fn a_file_of_the_first_version_opens() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/range/version-1.bridges");
    let bridges = Bridges::<u32>::load(path, &Context::default()).unwrap();
    assert!(bridges.text_len() == 4 && bridges.iter().eq([Bridge { first: 1, second: 2, len: 1 }]));
}
