//! A benchmark's options, and its interleaved rounds.

use crate::{Contender, Sample, process};

/// A contender that has used this many seconds sits out the later rounds, unless `--rounds` is given.
const PATIENCE: f64 = 8.0;

/// The options of a benchmark program: `[--rounds N] [--cpu] [--only WORDS]...`.
#[derive(Clone, Debug, Default)]
pub struct Bench {
    rounds: Option<usize>,
    cpu: bool,
    filters: Vec<String>,
}

impl Bench {
    /// Reads the command line. This must be the first thing that `main` does.
    pub fn from_args() -> Self {
        process::launch_if_asked();
        let mut bench = Self::default();
        let mut arguments = std::env::args().skip(1);
        while let Some(flag) = arguments.next() {
            let mut value = || arguments.next().unwrap_or_else(|| panic!("{flag} needs a value"));
            match flag.as_str() {
                "--cpu" => bench.cpu = true,
                "--rounds" => bench.rounds = Some(value().parse().expect("--rounds takes a count")),
                "--only" => bench.filters.push(value().to_lowercase()),
                _ => panic!("unknown option {flag}: try --rounds N, --cpu or --only WORDS"),
            }
        }
        bench
    }

    /// Returns the same options with a single round, for work that cannot or need not be repeated.
    #[must_use]
    pub fn once(&self) -> Self {
        Self { rounds: Some(1), ..self.clone() }
    }

    /// Tells whether to measure the row `what`: whether it holds all the words of some `--only`.
    pub fn wants(&self, what: &str) -> bool {
        let what = what.to_lowercase();
        let matches = |filter: &String| filter.split_whitespace().all(|word| what.contains(word));
        self.filters.is_empty() || self.filters.iter().any(matches)
    }

    /// Runs the contenders in turn, five times over, and returns each one's least time.
    pub fn race<const N: usize>(&self, contenders: [Contender<'_>; N]) -> [Sample; N] {
        let samples = self.race_all(contenders.into());
        std::array::from_fn(|index| samples[index])
    }

    /// Like [`race`](Self::race), for a number of contenders that is not fixed.
    pub fn race_all(&self, mut contenders: Vec<Contender<'_>>) -> Vec<Sample> {
        let mut runs = vec![Vec::<Sample>::new(); contenders.len()];
        for _ in 0..self.rounds.unwrap_or(5).max(1) {
            for (contender, runs) in contenders.iter_mut().zip(&mut runs) {
                let spent: f64 = runs.iter().map(|run| run.seconds).sum();
                if self.rounds.is_some() || spent < PATIENCE {
                    let run = (contender.0)();
                    let seconds = if self.cpu { run.cpu_seconds } else { run.seconds };
                    runs.push(Sample { seconds, ..run });
                }
            }
        }
        runs.into_iter().flat_map(summary).collect()
    }
}

fn summary(mut runs: Vec<Sample>) -> Option<Sample> {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let median = runs.get(runs.len() / 2)?.seconds;
    Some(Sample { median, ..runs.into_iter().reduce(best)? })
}

fn best(a: Sample, b: Sample) -> Sample {
    Sample {
        seconds: a.seconds.min(b.seconds),
        cpu_seconds: a.cpu_seconds.min(b.cpu_seconds),
        heap: a.heap.max(b.heap),
        kept: a.kept.max(b.kept),
        rss: a.rss.max(b.rss),
        ..a
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    #[test]
    fn rounds_interleave_and_a_slow_contender_drops_out() {
        let order = &RefCell::new(String::new());
        let scripted = |name, times: &'static [f64]| {
            let mut times = times.iter();
            Contender(Box::new(move || {
                order.borrow_mut().push(name);
                Sample { seconds: *times.next().unwrap(), ..Sample::default() }
            }))
        };
        let contenders = [scripted('a', &[0.3, 0.1, 0.2, 0.4, 0.5]), scripted('b', &[6.0, 5.0])];
        let times = Bench::default().race(contenders).map(|sample| [sample.seconds, sample.median]);
        assert_eq!(times, [[0.1, 0.3], [5.0, 6.0]]);
        assert_eq!(*order.borrow(), "ababaaa");
    }
}
