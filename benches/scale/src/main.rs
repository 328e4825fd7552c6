//! Indexes a generated genome of human size, checks the index, and compares `find` with a scan.

mod genome;

use std::env;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use genome::Generator;
use memchr::memmem::Finder;
use sufflex_bench::{
    Bench, Rng, Table, duration, number, process_to, scratch, size, sufflex, words,
};

/// The lengths of the 24 records, relative to each other: roughly the human ones.
const WEIGHTS: [usize; 24] = [
    249, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133, 114, 107, 102, 90, 83, 80, 59, 64,
    47, 51, 156, 57,
];

fn main() -> io::Result<()> {
    let bench = Bench::from_args().once();
    let letters: usize = env::var("SUFFLEX_SCALE_LETTERS")
        .map_or(3_100_000_000, |letters| letters.parse().expect("the letters must be a count"));
    assert!(letters >= 100_000, "the genome needs at least 100,000 letters");
    let [fasta, index, rows] = ["genome.fa", "genome.sfx", "rows.bed"].map(scratch);
    eprintln!("  writing {letters} letters to {}", fasta.display());
    let queries = write_genome(&fasta, letters)?;

    let title = format!("A generated genome of {letters} letters in 24 records");
    let mut table = Table::new(&title, &["Command", "Time", "Peak memory", "Result"]);
    let mut measure = |words: &str, paths: &[&Path], result: &dyn Fn() -> io::Result<String>| {
        let [cost] = bench.race([process_to(&rows, [sufflex(words).args(paths)])]);
        let name = words.split(" -p ").next().unwrap_or(words);
        table.row([format!("`{name}`"), duration(cost.seconds), size(cost.rss), result()?]);
        io::Result::Ok(cost)
    };
    let build = measure("index --strand forward", &[&fasta, "-o".as_ref(), &index], &|| {
        let bytes = fs::metadata(&index)?.len() as usize;
        Ok(format!("a file of {}, {} B/letter", size(bytes), number(bytes as f64 / letters as f64)))
    })?;
    measure("check", &[&index], &|| Ok("sound".to_owned()))?;
    for Query { pattern, about, expected } in &queries {
        measure(&format!("find --strand forward -p {pattern} --"), &[&index], &|| {
            assert!(fs::read_to_string(&rows)? == *expected, "wrong rows for {pattern}, {about}");
            Ok(format!("{} rows for {about}, as a scan finds", expected.lines().count()))
        })?;
    }
    let [memory, file] = [build.rss, fs::metadata(&index)?.len() as usize]
        .map(|forward| size(for_both_strands(forward, letters)));
    let (memory, file) = (format!("about {memory}"), format!("a file of about {file}"));
    table.row(["`index --strand both`, estimated from the above", "not run", &memory, &file]);
    table.print();
    Ok(())
}

/// Scales the bytes for one strand to two: twice the symbols, and 64-bit positions if need be.
fn for_both_strands(forward: usize, letters: usize) -> usize {
    let width = |symbols: usize| if u32::try_from(symbols).is_ok() { 4 } else { 8 };
    2 * (forward + letters * (width(2 * letters) - width(letters)))
}

/// A pattern, and the BED rows that a scan of the records gives for it.
struct Query {
    pattern: String,
    about: &'static str,
    expected: String,
}

impl Query {
    fn new(pattern: &[u8], about: &'static str) -> Self {
        Self { pattern: String::from_utf8_lossy(pattern).into(), about, expected: String::new() }
    }

    fn scan(&mut self, name: &str, letters: &[u8]) {
        let (pattern, finder) = (&self.pattern, Finder::new(&self.pattern));
        let mut from = 0;
        while let Some(offset) = finder.find(&letters[from..]) {
            let (start, end) = (from + offset, from + offset + pattern.len());
            self.expected += &format!("{name}\t{start}\t{end}\t{pattern}\t0\t+\n");
            from = start + 1;
        }
    }
}

/// Writes the genome a record at a time, with a word planted at both ends of each.
fn write_genome(path: &Path, letters: usize) -> io::Result<[Query; 3]> {
    let mut generator = Generator::new(1);
    let planted = words::random(&mut Rng::new(2), b"ACGT", 40);
    let mut queries = [
        Query::new(&planted, "a word planted at the ends of each record"),
        Query::new(&[&planted[20..], &planted[..20]].concat(), "a word that spans two records"),
        Query::new(generator.frequent_word(), "a word of an interspersed repeat"),
    ];
    let mut file = BufWriter::with_capacity(1 << 20, File::create(path)?);
    let boundary =
        |record| letters * WEIGHTS[..record].iter().sum::<usize>() / WEIGHTS.iter().sum::<usize>();
    for record in 1..=WEIGHTS.len() {
        let (name, len) = (format!("chr{record}"), boundary(record) - boundary(record - 1));
        let mut chromosome = generator.chromosome(len);
        for start in [0, len - planted.len()] {
            chromosome[start..][..planted.len()].copy_from_slice(&planted);
        }
        queries.iter_mut().for_each(|query| query.scan(&name, &chromosome));
        writeln!(file, ">{name}")?;
        for line in chromosome.chunks(80) {
            file.write_all(line)?;
            file.write_all(b"\n")?;
        }
    }
    file.flush()?;
    Ok(queries)
}
