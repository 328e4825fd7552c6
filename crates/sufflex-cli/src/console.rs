//! Standard error: notes, warnings and the progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use sufflex_core::{Context, Progress};

/// Quick work shows no bar.
const DELAY: Duration = Duration::from_millis(300);

/// The way to standard error, which `--quiet` closes.
#[derive(Clone)]
pub(crate) struct Console {
    is_quiet: bool,
    bar: Arc<Mutex<Bar>>,
}

#[derive(Default)]
struct Bar {
    shown: Option<(&'static str, ProgressBar)>,
    is_retired: bool,
}

impl Console {
    pub(crate) fn new(is_quiet: bool) -> Self {
        Self { is_quiet, bar: Arc::default() }
    }

    /// Makes `context` draw its progress, if someone is watching.
    pub(crate) fn watch(&self, context: Context) -> Context {
        if self.is_quiet || !io::stderr().is_terminal() {
            return context;
        }
        let (console, start) = (self.clone(), Instant::now());
        context.with_progress(move |progress| {
            if start.elapsed() > DELAY {
                console.bar().draw(progress);
            }
        })
    }

    pub(crate) fn note(&self, message: impl Display) {
        if !self.is_quiet {
            self.clear();
            // A closed standard error is no reason to give up the work.
            let _ = writeln!(io::stderr(), "{message}");
        }
    }

    pub(crate) fn warn(&self, message: impl Display) {
        self.note(format_args!("warning: {message}"));
    }

    /// Takes the bar off the screen until there is more progress.
    pub(crate) fn clear(&self) {
        self.bar().clear();
    }

    /// Takes the bar off the screen for good, because rows are going to the same terminal.
    pub(crate) fn retire_bar(&self) {
        let mut bar = self.bar();
        bar.is_retired = true;
        bar.clear();
    }

    fn bar(&self) -> MutexGuard<'_, Bar> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Bar {
    fn draw(&mut self, Progress { phase, done, total, .. }: Progress) {
        if self.is_retired {
            return;
        }
        if self.shown.as_ref().is_some_and(|(shown, _)| *shown != phase) {
            self.clear();
        }
        let (_, bar) = self.shown.get_or_insert_with(|| {
            let template = match total {
                0 => "{spinner} {msg} {elapsed}",
                _ => "{msg} [{bar:30}] {percent:>3}% {elapsed}",
            };
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            (
                phase,
                ProgressBar::new(total).with_style(style.progress_chars("=> ")).with_message(phase),
            )
        });
        bar.set_length(total);
        bar.set_position(done);
    }

    fn clear(&mut self) {
        if let Some((_, bar)) = self.shown.take() {
            bar.finish_and_clear();
        }
    }
}
