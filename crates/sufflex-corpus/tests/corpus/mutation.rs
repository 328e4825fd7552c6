use sufflex_testkit::Rng;

use crate::*;

/// Offers 1,500 mutants of `sample` to `accepts`, which must take some and refuse others.
fn mutate(name: &str, sample: &str, accepts: impl Fn(Source) -> Result<(), Error>) {
    let (folder, mut rng, mut accepted) = (Folder::new(), Rng::new(4), 0);
    for round in 0..1500 {
        let mut bytes = if round % 8 == 0 { utf16(sample) } else { sample.into() };
        for _ in 0..=rng.below(3) {
            let (range, at) = (rng.range_in(bytes.len()), rng.below(bytes.len() + 1));
            match rng.below(5) {
                0 => drop(bytes.drain(range)),
                1 => drop(bytes.splice(at..at, bytes[range].to_vec())),
                2 => bytes.insert(at, rng.bits() as u8),
                _ => bytes.insert(at, rng.pick(b">@+;#\n\r\t \"\\{}[]:,-09\0\xef\xd8")),
            }
        }
        let name = if round % 4 == 0 { "unnamed" } else { name };
        match accepts(folder.file(name, bytes)) {
            Ok(()) => accepted += 1,
            Err(error) => assert!(error.to_string().contains(name), "{error}"),
        }
    }
    assert!((50..1450).contains(&accepted), "{accepted}");
}

fn is_corpus(source: Source) -> Result<(), Error> {
    let corpus = Corpus::read(&[source], &ReadOptions::default(), &Context::default())?;
    for record in 0..corpus.record_count() {
        assert_eq!(corpus.record_named(corpus.name(record)), Some(record));
    }
    Corpus::from_parts(corpus.text().symbols().to_vec().into(), corpus.layout().parts().clone())
        .unwrap();
    Ok(())
}

#[test]
fn fasta() {
    mutate("x.fa", "\u{feff}>a b\r\nACGTNNacgtACGTACGTA\r\n; c\n1 AC GT\n>a\n>\nTT\n", is_corpus);
}

#[test]
fn fastq() {
    mutate("x.fq", "@a b\nACGT\nNN\n+a\n@III\n+I\n@b\n\n+\n\n@a\nAC\n+\nII\n", is_corpus);
}

#[test]
fn jsonl() {
    let sample =
        "{\"id\":1,\"text\":\"é\\n\\ud83d\\ude00\",\"x\":[{\"y\":\"]\"}]}\n{\"text\":\"\"}\n";
    mutate("x.jsonl", sample, is_corpus);
}

#[test]
fn bed() {
    let corpus = read("x.fa", ">a\nACGTACGTAC\n>b\nAC\n").unwrap();
    mutate("x.bed", "track name=x\n# c\na\t0\t10\tx\nb 1 2\n", |source| {
        for site in corpus.read_regions(&source, &Context::default())? {
            assert!(site.start <= site.end && site.end <= corpus.range(site.record).len());
        }
        Ok(())
    });
}
