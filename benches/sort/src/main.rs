//! Suffix and LCP arrays beside libsais. Every contender allocates its own result.

mod inputs;

use libsais::{SuffixArrayConstruction, ThreadCount};
use sufflex_bench::{
    Bench, Comparison, Contender, Sample, Target, call, call_with, libsais_suffix_array, text,
};
use sufflex_core::{Collection, Context, Symbol, Text};
use sufflex_sais::{check_suffix_array, lcp_array, lcp_array_by_kasai, suffix_array};

/// The bound on memory holds for texts of this length and more.
const LARGE: usize = 30_000_000;

/// Each text, and the share of libsais's time that its suffix array may take on one thread.
const BOUNDS: [(&str, f64); 8] = [
    ("ecoli", 0.35),
    ("human", 0.45),
    ("malaria", 0.45),
    ("proteins", 0.5),
    ("bacteria", 0.55),
    ("fibonacci", 0.6),
    ("english", 0.65),
    ("sources", 0.65),
];

fn main() {
    let bench = Bench::from_args();
    let [mut one, mut two, mut lcp, mut memory, mut other, mut hard] = [
        "Suffix array, one thread",
        "Suffix array, two threads",
        "LCP array, one thread",
        "Peak memory of the suffix array, with the text",
        "Other symbols, and collections",
        "Hard inputs",
    ]
    .map(|title| Rows { bench: &bench, title, table: Comparison::new(title) });

    for (name, bound) in BOUNDS {
        let (text, what) = (text(name), format!("`{name}`"));
        let peer = call(|| libsais_suffix_array(&text));
        let sorting = one.race(&what, ours(&text, 1), "libsais", peer, bound);
        if let Some([cost, _]) = sorting {
            let bytes = 1.0 + cost.heap.max(cost.rss) as f64 / text.len() as f64;
            let bound = if text.len() >= LARGE { Target::AtMost(5.5) } else { Target::None };
            memory.table.figure(&what, bytes, "B/symbol", bound);
        }
        let peer = SuffixArrayConstruction::for_text;
        let peer = || peer(&text).in_owned_buffer32().multi_threaded(ThreadCount::fixed(2)).run();
        two.race(&what, ours(&text, 2), "libsais, OpenMP", call(peer), 0.8);
        lcp.lcp_rows(name, &text, sorting);
    }
    one.collection_row("`ecoli`, both strands", inputs::both_strands, 0.5);
    other.collection_row("A million reads of 50 letters", inputs::reads, 1.0);
    other.word_rows();
    for (name, make) in inputs::HARD {
        if hard.wants(name) {
            let text = make();
            hard.race(name, ours(&text, 1), "libsais", call(|| libsais_suffix_array(&text)), 1.0);
        }
    }
    [one, two, lcp, memory, other, hard].iter().for_each(|rows| rows.table.print());
}

/// Sorts `text`. The first result is checked, before the clock starts.
fn ours<'a, S: Symbol>(text: impl Into<Text<'a, S>>, threads: usize) -> Contender<'a> {
    let (text, context) = (text.into(), Context::default().with_threads(threads));
    let sort = move || suffix_array::<S, u32>(text, &context).expect("the text fits");
    let (sort_again, mut is_checked) = (sort.clone(), false);
    let check = move || {
        if !std::mem::replace(&mut is_checked, true) {
            check_suffix_array(text, &sort_again(), &Context::default()).expect("a wrong array");
        }
    };
    call_with(check, move |()| sort())
}

struct Rows<'a> {
    bench: &'a Bench,
    title: &'static str,
    table: Comparison,
}

impl Rows<'_> {
    fn wants(&self, what: &str) -> bool {
        self.bench.wants(&format!("{} {what}", self.title))
    }

    fn race(
        &mut self,
        what: &str,
        ours: Contender<'_>,
        beside: &str,
        peer: Contender<'_>,
        bound: f64,
    ) -> Option<[Sample; 2]> {
        let [ours, peer] = self.wants(what).then(|| self.bench.race([ours, peer]))?;
        let target = Target::AtMost(bound);
        self.table.time(what, ours.seconds, beside, peer.seconds, target);
        self.table.time(&format!("{what}, median"), ours.median, beside, peer.median, target);
        Some([ours, peer])
    }

    /// `sorting` has the two suffix arrays' costs, which the row for both arrays adds in.
    fn lcp_rows(&mut self, name: &str, text: &[u8], sorting: Option<[Sample; 2]>) {
        let what = format!("`{name}`");
        if !self.wants(&what) {
            return;
        }
        let context = Context::default();
        let suffixes: Vec<u32> = suffix_array(text, &context).expect("the text fits");
        let copy = || {
            let signed = suffixes.iter().map(|&at| at as i32).collect();
            inputs::sorted_for_libsais(text, signed)
        };
        let peer = call_with(copy, |sorted| {
            let permuted = sorted.plcp_construction().single_threaded().run()?;
            permuted.lcp_construction().single_threaded().run()
        });
        let [ours, peer] = self.bench.race([call(|| lcp_array(text, &suffixes, &context)), peer]);
        self.table.time(&what, ours.seconds, "libsais", peer.seconds, Target::AtMost(1.3));
        if let Some([our_sort, peer_sort]) = sorting {
            let (ours, peer) = (our_sort.seconds + ours.seconds, peer_sort.seconds + peer.seconds);
            self.table.time(
                &format!("{what}, plus its suffix array"),
                ours,
                "libsais",
                peer,
                Target::AtMost(0.9),
            );
        }
        if name == "ecoli" {
            let [kasai] = self.bench.race([call(|| lcp_array_by_kasai(text, &suffixes, &context))]);
            self.table.time(&what, ours.seconds, "our Kasai", kasai.seconds, Target::None);
        }
    }

    fn collection_row(&mut self, what: &str, make: fn() -> Collection, bound: f64) {
        if self.wants(what) {
            let collection = make();
            let peer = call(|| {
                let sorter = SuffixArrayConstruction::for_text(collection.text().symbols());
                sorter.in_owned_buffer32().single_threaded().generalized_suffix_array().run()
            });
            self.race(what, ours(&collection, 1), "libsais, generalised", peer, bound);
        }
    }

    fn word_rows(&mut self) {
        let names = ["`english` as u32 word numbers", "`english` as u16 word numbers"];
        if !names.iter().any(|what| self.wants(what)) {
            return;
        }
        let numbers = inputs::word_numbers();
        let signed = || Vec::from_iter(numbers.iter().map(|&number| number as i32));
        let peer = call_with(signed, |mut signed| {
            let sorter = SuffixArrayConstruction::for_text_mut(&mut signed).in_owned_buffer32();
            sorter.single_threaded().run().map(|sorted| sorted.into_vec())
        });
        self.race(names[0], ours(&numbers, 1), "libsais, 32-bit", peer, 1.0);
        let short = Vec::from_iter(numbers.iter().map(|&number| number as u16));
        let peer = || {
            SuffixArrayConstruction::for_text(&short).in_owned_buffer32().single_threaded().run()
        };
        self.race(names[1], ours(&short, 1), "libsais, 16-bit", call(peer), 1.0);
    }
}
