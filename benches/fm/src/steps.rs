//! The library's operations in their batch forms, on a mapped file.

use sufflex_bench::{Bench, Rng, Table, call, duration, number, scratch, text};
use sufflex_core::{Collection, Context, ExtendMatch, Extract, Locate};
use sufflex_fm::{Builder, FmIndex, complement};

use crate::inputs;

pub(crate) fn measure(bench: &Bench) {
    let columns = [
        "Text",
        "Form",
        "Bits a symbol",
        "Building, a symbol",
        "Checking, a symbol",
        "Counting 20 letters",
        "Branching",
        "Locating",
        "Extracting 100 letters",
    ];
    let mut table = Table::new("`sufflex-fm`, in batches, for each item", &columns);
    for name in ["genomes", "strains", "proteins", "english"] {
        if bench.wants(&format!("library {name}")) {
            table.row(row(bench, name));
        }
    }
    table.print();
}

fn row(bench: &Bench, name: &str) -> Vec<String> {
    let (context, path) = (&Context::default(), scratch("library.sfx"));
    let is_dna = matches!(name, "genomes" | "strains");
    let text =
        Collection::from_pieces(if is_dna { inputs::pieces(name) } else { vec![text(name)] });
    let [build] = bench.once().race([call(|| {
        let index = match is_dna {
            true => Builder::new().build_both_strands(&text, complement, context),
            false => Builder::new().build(&text, context),
        };
        index.expect("cannot build").save(&path, context).expect("cannot save");
    })]);
    let index = FmIndex::<u8>::open(&path).expect("a sound index");
    let [check] = bench.once().race([call(|| index.check(context).expect("a sound index"))]);

    let (len, mut rng) = (index.text_len(), Rng::new(2));
    let patterns = inputs::patterns(text.text().symbols());
    let words: Vec<_> = patterns.iter().map(|word| &word[..]).collect();
    let found = index.occurrences_batch(&words, context).expect("nothing cancels it");
    let ranks: Vec<_> = found[..50_000].iter().map(|found| found.ranks().start).collect();
    let ranges: Vec<_> = ranks.iter().map(|_| rng.below(len)).map(|at| at..at + 100).collect();
    let [count, branch, locate, extract] = bench.race([
        call(|| index.occurrences_batch(&words, context)),
        call(|| index.branches_batch(&found, &mut |_, _, _| {})),
        call(|| index.locate_batch(&mut ranks.clone())),
        call(|| index.extract_batch(&ranges, &mut |_, _| {})),
    ]);
    let bits = number(8.0 * index.size_in_bytes() as f64 / len as f64);
    let runs = [build, check, count, branch, locate, extract].into_iter();
    let items = [len, len, words.len(), found.len(), ranks.len(), ranges.len()];
    let times = runs.zip(items).map(|(run, items)| duration(run.seconds / items as f64));
    [format!("`{name}`"), format!("{:?}", index.form()), bits].into_iter().chain(times).collect()
}
