//! Reading compressed FASTA on one thread and on two.

use std::fs;
use std::io::Write;

use flate2::{Compression, GzBuilder};
use sufflex_bench::{Bench, Comparison, Target, call, fasta, scratch};
use sufflex_core::Context;
use sufflex_corpus::{Corpus, ReadOptions, Source};

pub(crate) fn compressed(bench: &Bench, table: &mut Comparison) {
    let gzip: fn(&[u8]) -> Vec<u8> = |bytes| member(GzBuilder::new(), bytes);
    for (name, compress) in [("gzip", gzip), ("bgzip", bgzip)] {
        let what = format!("Reading `bacteria` from {name}, two threads");
        if bench.wants(&what) {
            let plain = fs::read(fasta("bacteria")).expect("cannot read the genomes");
            let path = scratch("bacteria.fasta.gz");
            fs::write(&path, compress(&plain)).expect("cannot write the genomes");
            let sources = &[Source::Path(path)];
            let read = |threads| {
                let context = Context::default().with_threads(threads);
                call(move || Corpus::read(sources, &ReadOptions::default(), &context).unwrap())
            };
            let [two, one] = bench.race([read(2), read(1)]);
            table.time(&what, two.seconds, "one thread", one.seconds, Target::None);
        }
    }
}

fn member(header: GzBuilder, bytes: &[u8]) -> Vec<u8> {
    let mut encoder = header.write(Vec::new(), Compression::new(4));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory cannot fail")
}

fn bgzip(bytes: &[u8]) -> Vec<u8> {
    let block = |bytes| {
        let mut block = member(GzBuilder::new().extra(*b"BC\x02\0\0\0"), bytes);
        let last = (block.len() - 1) as u16;
        block[16..18].copy_from_slice(&last.to_le_bytes());
        block
    };
    bytes.chunks(0xff00).chain([&[][..]]).flat_map(block).collect()
}
