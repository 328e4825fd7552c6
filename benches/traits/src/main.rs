//! A table for each trait: what each implementation takes to build, to keep and to ask.

use std::cell::RefCell;

use bench_traits::{Answer, Group, for_each_group};
use sufflex_bench::{Bench, Table, call, duration, input_or};

fn main() {
    let bench = Bench::from_args();
    let (name, text) = input_or("ecoli");
    for_each_group(&text, &mut |group| {
        if bench.wants(&group.title) {
            let first = if group.symbols < text.len() { "the first " } else { "" };
            measure(&bench, &group, &format!("{first}{} symbols of `{name}`", group.symbols));
        }
    });
}

fn measure(bench: &Bench, group: &Group<'_>, input: &str) {
    let columns = [&["Implementation", "Build", "Heap, bits a symbol"], group.questions].concat();
    let mut table = Table::new(&format!("{}, on {input}", group.title), &columns);
    let (mut rows, mut built) = (Vec::new(), Vec::<Answer<'_>>::new());
    for (name, build) in &group.builders {
        let [cost] = bench.once().race([call(|| built.push(build()))]);
        let bits = format!("{:.2}", 8.0 * cost.kept as f64 / group.symbols as f64);
        rows.push(vec![format!("`{name}`"), duration(cost.seconds), bits]);
    }
    for (number, question) in group.questions.iter().enumerate() {
        let sums = &RefCell::new(Vec::new());
        let contenders = built.iter().map(|ask| call(move || sums.borrow_mut().push(ask(number))));
        for (row, sample) in rows.iter_mut().zip(bench.race_all(contenders.collect())) {
            row.push(duration(sample.seconds / group.queries as f64));
        }
        let agree = sums.borrow().windows(2).all(|pair| pair[0] == pair[1]);
        assert!(agree, "{}: the answers to `{question}` differ", group.title);
    }
    rows.into_iter().for_each(|row| table.row(row));
    table.print();
}
