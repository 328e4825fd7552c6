use sufflex_testkit::{Rng, words};

use crate::*;

type Compress = fn(&[u8]) -> Vec<u8>;

const COMPRESSIONS: [(&str, Compress); 4] = [
    ("gzip", gzip),
    ("xz", |bytes| liblzma::encode_all(bytes, 0).unwrap()),
    ("zstd", |bytes| {
        let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
        encoder.include_checksum(true).unwrap();
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }),
    ("bzip2", |bytes| {
        let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }),
];

fn genome(len: usize) -> Vec<u8> {
    [b">g\n".to_vec(), words::random(&mut Rng::new(1), b"ACGT", len)].concat()
}

#[test]
fn every_member_is_read() {
    for (name, compress) in COMPRESSIONS {
        let members = [compress(b">a\nAAAC\n"), compress(b""), compress(b">b\nGGGT\n")];
        assert_eq!(records("x", members.concat()), "a=AAAC b=GGGT", "{name}");
        assert_eq!(records("x", [compress(b""), compress(b">a\nC")].concat()), "a=C", "{name}");
        assert_eq!(records("x", gzip(&compress(b">a\nC"))), "a=C", "{name}");
    }
    assert_eq!(records("x", [gzip(b">a\nC"), vec![0; 512]].concat()), "a=C");
    assert_eq!(records("x.fa.gz", ">a\nC"), "a=C");
}

#[test]
fn a_cut_anywhere_is_an_error() {
    for ((name, compress), file) in COMPRESSIONS.into_iter().zip(["x.gz", "x.xz", "x.zst", "x.bz2"])
    {
        let whole = compress(&genome(100));
        for len in 0..whole.len() {
            assert_fails(
                read(file, &whole[..len]),
                &format!("{file}: the {name} data is truncated"),
            );
        }
    }
}

#[test]
fn a_bgzip_file_cut_between_blocks_is_an_error() {
    let block = |bytes: &[u8]| {
        let builder = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0");
        let mut encoder = builder.write(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let blocks = [block(b">a\nAC"), block(b"GT\n"), block(b"")];
    assert_eq!(records("x", blocks.concat()), "a=ACGT");
    assert_fails(read("x", blocks[..2].concat()), "truncated");
}

#[test]
fn damage_is_blamed_on_the_compression_on_any_number_of_threads() {
    let (folder, fasta) = (Folder::new(), genome(3 * CHUNK));
    for (name, compress) in COMPRESSIONS {
        let whole = compress(&fasta);
        let mut damaged = whole.clone();
        damaged[whole.len() / 10] ^= 0x55;
        for context in [1, 2].map(|threads| Context::default().with_threads(threads)) {
            let read =
                |bytes| Corpus::read(&[folder.file("x.fa", bytes)], &Default::default(), &context);
            assert_eq!(read(&whole[..]).unwrap().text().symbols(), &fasta[3..]);
            assert_fails(read(&whole[..whole.len() / 2]), &format!("{name} data is truncated"));
            assert_fails(read(&damaged), &format!("x.fa: the {name} data is corrupt"));
            assert_fails(read(&[&whole[..], b"some trailing rubbish"].concat()), name);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_that_trickles_is_read_whole() {
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = std::io::pipe().unwrap();
    let source = Source::Path(format!("/dev/fd/{}", reader.as_raw_fd()).into());
    let feeder = std::thread::spawn(move || {
        for byte in gzip(&utf16("\u{feff}>a\r\nACGT\r\n")) {
            writer.write_all(&[byte]).unwrap();
            std::thread::sleep(std::time::Duration::from_micros(200));
        }
    });
    let corpus = Corpus::read(&[source], &ReadOptions::default(), &Context::default()).unwrap();
    feeder.join().unwrap();
    assert_eq!(show(&corpus), "a=ACGT");
}
