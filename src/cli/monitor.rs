//! Shows a long search as it goes, and lets Ctrl-C end it early.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::export::{Reporter, between_writes};
use crate::solve::{Budget, Progress, gap_percent};
use crate::study::Step;
use crate::units::grouped;

/// Shorter jobs show nothing.
const QUIET_TIME: Duration = Duration::from_secs(1);
/// A signal that is sent both to the program and to its group comes twice within this time, and counts once.
const ECHO: Duration = Duration::from_millis(100);
/// What a shell expects of a program that Ctrl-C killed.
const KILLED: i32 = 130;

#[derive(Clone)]
pub(super) struct Monitor {
    interrupted: Arc<AtomicBool>,
    /// Set while there is no search for Ctrl-C to end, so that it ends the program.
    is_writing: Arc<AtomicBool>,
    /// When the job began, and its line on the terminal once it has one.
    line: Arc<Mutex<(Instant, Option<ProgressBar>)>>,
}

impl Monitor {
    pub fn new() -> Self {
        let monitor = Self {
            interrupted: Arc::default(),
            is_writing: Arc::default(),
            line: Arc::new(Mutex::new((Instant::now(), None))),
        };
        let Self {
            interrupted,
            is_writing,
            ..
        } = monitor.clone();
        // It takes SIGTERM too. If no handler can be set, either simply ends the program.
        let mut last: Option<Instant> = None;
        _ = ctrlc::set_handler(move || {
            if last
                .replace(Instant::now())
                .is_some_and(|last| last.elapsed() < ECHO)
            {
                return;
            }
            if interrupted.swap(true, Ordering::Relaxed) || is_writing.load(Ordering::Relaxed) {
                between_writes(|| std::process::exit(KILLED));
            }
        });
        monitor
    }

    pub fn set_writing(&self, is_writing: bool) {
        self.is_writing.store(is_writing, Ordering::Relaxed);
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// A budget that Ctrl-C ends.
    pub fn budget(&self) -> Budget {
        Budget::default().interrupted_by(Arc::clone(&self.interrupted))
    }

    /// Has the search under `budget` show its best plan and gap.
    pub fn showing(&self, budget: Budget, reporter: Reporter) -> Budget {
        let monitor = self.clone();
        budget.observed_by(move |Progress { fuel, lower_bound }| {
            let gap = lower_bound.map(|bound| gap_percent(fuel, bound));
            let gap = gap.map_or(String::new(), |gap| {
                format!(", within {gap:.3}% of the least")
            });
            monitor.show(|| format!("best so far {}{gap}", reporter.fuel(fuel)));
        })
    }

    pub fn steps(&self) -> impl Fn(Step) + Sync {
        |step: Step| {
            self.show(|| {
                format!(
                    "{}: {} of {}",
                    step.phase,
                    grouped(step.done as f64),
                    grouped(step.total as f64)
                )
            })
        }
    }

    /// Takes the line away, and starts the quiet time again.
    pub fn clear(&self) {
        if let Ok(mut line) = self.line.lock() {
            std::mem::replace(&mut *line, (Instant::now(), None))
                .1
                .iter()
                .for_each(ProgressBar::finish_and_clear);
        }
    }

    /// `indicatif` draws only on a terminal.
    fn show(&self, message: impl FnOnce() -> String) {
        let Ok(mut line) = self.line.lock() else {
            return;
        };
        let elapsed = line.0.elapsed();
        if elapsed >= QUIET_TIME {
            let style = || {
                ProgressStyle::with_template("{elapsed:>4}  {wide_msg}")
                    .unwrap_or(ProgressStyle::default_spinner())
            };
            let bar = line.1.get_or_insert_with(|| {
                ProgressBar::new_spinner()
                    .with_style(style())
                    .with_elapsed(elapsed)
            });
            bar.set_message(message() + "  (Ctrl-C keeps what is found)");
        }
    }
}
