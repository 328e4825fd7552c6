//! The structures of a genome, their growth, and oracle matching beside `memmem`.

use bench_automata::{Construction, constructions};
use memchr::memmem::Finder;
use sufflex_automata::{OracleMatcher, SuffixAutomaton, SuffixTree};
use sufflex_bench::{
    Bench, Comparison, Rng, Table, Target, call, command, duration, fasta, number, process, text,
    words,
};
use sufflex_core::Context;

fn main() {
    let (bench, context) = (Bench::from_args(), Context::default());
    genome(&bench, &context);
    growth(&bench, &context);
    matching(&bench, &context);
}

fn genome(bench: &Bench, context: &Context) {
    if !bench.wants("Suffix tree and suffix automaton of MG1655") {
        return;
    }
    let mut table = Comparison::new("Trees and automata of MG1655");
    let text = text("ecoli");
    let [tree, bare, automaton, peer] = bench.race([
        call(|| SuffixTree::new(&text, context).unwrap()),
        call(|| SuffixTree::bare(&text, context).unwrap()),
        call(|| SuffixAutomaton::new(&text, context).unwrap()),
        process([command("repeat-match", "-f -n 50").arg(fasta("MG1655"))]),
    ]);
    let lean = Target::AtMost(64.0);
    for (what, ours, time, memory) in [
        ("Suffix tree, sorting included", tree, Target::AtMost(0.25), lean),
        ("Bare suffix tree", bare, Target::None, Target::None),
        ("Suffix automaton", automaton, Target::None, lean),
    ] {
        table.time(what, ours.seconds, "`repeat-match -f -n 50`", peer.seconds, time);
        let peak = ours.heap as f64 / text.len() as f64;
        table.figure(&format!("{what}, peak"), peak, "B/letter", memory);
    }
    table.print();
}

fn growth(bench: &Bench, context: &Context) {
    let mut table = Table::new(
        "Each construction at n and at 10n letters",
        &["Construction", "Bound", "n", "`ecoli`, n", "10n over n", "`fibonacci`, n", "10n over n"],
    );
    let texts = [text("ecoli"), words::fibonacci(1 << 20)];
    for Construction { name, bound, len, run } in constructions() {
        if !bench.wants(&format!("Growth: {name}")) {
            continue;
        }
        let cells = texts.iter().flat_map(|text| {
            let [short, long] =
                bench.race([len, 10 * len].map(|len| call(move || run(&text[..len], context))));
            [duration(short.seconds), format!("{}×", number(long.seconds / short.seconds))]
        });
        table.row([name.to_string(), bound.to_string(), len.to_string()].into_iter().chain(cells));
    }
    table.print();
}

fn matching(bench: &Bench, context: &Context) {
    let mut table =
        Comparison::new("Backward oracle matching: 10 patterns from the text, one by one");
    for name in ["ecoli", "english"] {
        let (text, mut rng) = (text(name), Rng::new(71));
        for len in [8, 32, 256, 2048] {
            let patterns = [(); 10].map(|()| &text[rng.below(text.len() - len)..][..len]);
            let what = format!("Match {len} letters in `{name}`");
            if !bench.wants(&what) {
                continue;
            }
            let ours =
                |pattern| OracleMatcher::new(pattern, context).unwrap().occurrences(&text).count();
            let peer = |pattern| count_with_overlaps(&Finder::new(pattern), &text);
            assert_eq!(patterns.map(ours), patterns.map(peer));
            let [ours, peer] =
                bench.race([call(|| patterns.map(ours)), call(|| patterns.map(peer))]);
            table.time(&what, ours.seconds, "`memchr::memmem`", peer.seconds, Target::None);
        }
    }
    table.print();
}

fn count_with_overlaps(finder: &Finder<'_>, text: &[u8]) -> usize {
    let from = |start: usize| finder.find(&text[start..]).map(|offset| start + offset);
    std::iter::successors(from(0), |&start| from(start + 1)).count()
}
