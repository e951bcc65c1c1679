//! Standard error: messages, and progress as a bar on a terminal or as plain lines in a log.

use std::fmt;
use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, HumanDuration, ProgressBar, ProgressStyle};
use linrec::{Progress, Stage};

/// A bar changes this often, so a shorter job shows none.
const BAR_INTERVAL: Duration = Duration::from_millis(100);
/// A log gets its first line after this long, then at doubling intervals up to the longest.
const FIRST_LINE: Duration = Duration::from_secs(2);
const LONGEST_SILENCE: Duration = Duration::from_secs(300);

/// Writes a line to standard error. Failing to is no reason to stop the work.
pub fn print_line(line: fmt::Arguments<'_>) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Console {
    Quiet,
    Terminal,
    Log,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let draws = io::stderr().is_terminal()
            && std::env::var_os("TERM").is_some_and(|term| term != "dumb");
        match (quiet, draws) {
            (true, _) => Self::Quiet,
            (false, true) => Self::Terminal,
            (false, false) => Self::Log,
        }
    }

    pub fn say(&self, message: fmt::Arguments<'_>) {
        if *self != Self::Quiet {
            print_line(format_args!("linrec: {message}"));
        }
    }

    /// Starts to time a job, in the stage of reading.
    pub fn meter(&self) -> Meter {
        let now = Instant::now();
        let state = State {
            console: *self,
            start: now,
            stage: "read".to_owned(),
            stage_start: now,
            timings: Vec::new(),
            bar: None,
            next_update: if *self == Self::Terminal { BAR_INTERVAL } else { FIRST_LINE },
        };
        Meter(Arc::new(Mutex::new(state)))
    }
}

/// The progress and the timings of one job.
#[derive(Clone)]
pub struct Meter(Arc<Mutex<State>>);

struct State {
    console: Console,
    start: Instant,
    stage: String,
    stage_start: Instant,
    timings: Vec<(String, Duration)>,
    bar: Option<ProgressBar>,
    next_update: Duration,
}

impl Meter {
    pub fn callback(&self) -> impl Fn(&Progress) + Send + Sync + 'static {
        let meter = self.clone();
        move |progress| {
            let counts = match progress.stage {
                Stage::Building => &[(progress.states, "states")][..],
                _ => &[
                    (progress.steps, "steps"),
                    (progress.primes, "primes"),
                    (progress.bits, "bits"),
                ],
            };
            let counts = counts
                .iter()
                .filter(|(count, _)| *count > 0)
                .map(|(count, unit)| format!("{count} {unit}"));
            let detail = || counts.collect::<Vec<_>>().join(", ");
            meter.state().show(&progress.stage.to_string(), progress.done, progress.total, detail);
        }
    }

    /// Shows the progress of work that the command does itself.
    pub fn count(&self, stage: &str, done: u64, total: u64, unit: &str) {
        self.state().show(stage, done, Some(total), || format!("{done} of {total} {unit}"));
    }

    /// A source that reports how much of it has been read.
    pub fn reading<R: Read>(&self, source: R, size: Option<u64>) -> impl Read + use<R> {
        Reading { source, done: 0, size, meter: self.clone() }
    }

    /// Takes the bar off the screen, and times what follows as this last stage.
    pub fn finish(&self, stage: &str) {
        let mut state = self.state();
        state.enter(stage);
        (state.bar, state.console) = (None, Console::Quiet);
    }

    pub fn print_timings(&self) {
        let mut state = self.state();
        state.enter("");
        for (stage, time) in
            state.timings.iter().chain([&("total".to_owned(), state.start.elapsed())])
        {
            print_line(format_args!("{stage:<12}{:>10.4} s", time.as_secs_f64()));
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn enter(&mut self, stage: &str) {
        let (left, time) =
            (std::mem::replace(&mut self.stage, stage.to_owned()), self.stage_start.elapsed());
        self.stage_start += time;
        match self.timings.iter_mut().find(|(name, _)| *name == left) {
            Some((_, sum)) => *sum += time,
            None => self.timings.push((left, time)),
        }
    }

    fn show(
        &mut self,
        stage: &str,
        done: u64,
        total: Option<u64>,
        counts: impl FnOnce() -> String,
    ) {
        let elapsed = self.start.elapsed();
        if stage != self.stage {
            self.enter(stage);
        }
        if self.console == Console::Quiet || elapsed < self.next_update {
            return;
        }
        let fraction =
            total.filter(|&total| total > 0).map(|total| (done as f64 / total as f64).min(1.0));
        let left = fraction.and_then(|fraction| {
            Duration::try_from_secs_f64(
                self.stage_start.elapsed().as_secs_f64() * (1.0 / fraction - 1.0),
            )
            .ok()
        });
        let parts = [
            Some(counts()).filter(|counts| !counts.is_empty()),
            left.map(|left| format!("{} left", short(left))),
        ];
        let detail = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if self.console == Console::Terminal {
            self.next_update = elapsed + BAR_INTERVAL;
            let bar = self.bar.get_or_insert_with(|| new_bar(elapsed));
            bar.set_prefix(stage.to_owned());
            bar.set_position((1000.0 * fraction.unwrap_or(0.0)) as u64);
            bar.set_message(detail);
        } else {
            self.next_update = elapsed + elapsed.min(LONGEST_SILENCE);
            let percent =
                fraction.map(|fraction| format!(" {:.0}%", 100.0 * fraction)).unwrap_or_default();
            print_line(format_args!(
                "{} {stage}{percent}: {detail}",
                jiff::Zoned::now().strftime("%F %T")
            ));
        }
    }
}

/// Such as `3m`.
fn short(duration: Duration) -> String {
    format!("{:#}", HumanDuration(duration))
}

/// A bar of a thousand steps, which clears itself when dropped.
fn new_bar(elapsed: Duration) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed_precise} {prefix:7} [{bar:12}] {wide_msg}");
    let bar = ProgressBar::new(1000)
        .with_elapsed(elapsed)
        .with_style(style.expect("a valid template").progress_chars("=> "));
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

struct Reading<R> {
    source: R,
    done: u64,
    size: Option<u64>,
    meter: Meter,
}

impl<R: Read> Read for Reading<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.done += count as u64;
        self.meter.state().show("read", self.done, self.size, || HumanBytes(self.done).to_string());
        Ok(count)
    }
}
