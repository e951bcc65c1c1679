//! The progress and the timings of one job.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, HumanDuration, ProgressBar};
use linrec::{Progress, Stage};

use super::{Console, Mode};

/// A bar changes this often, so a shorter job shows none.
const BAR_INTERVAL: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;
/// A log gets its first line after this long, then at doubling intervals up to the longest.
const FIRST_LINE: Duration = Duration::from_secs(2);
const LONGEST_SILENCE: Duration = Duration::from_secs(300);

/// A clone measures the same job.
#[derive(Clone)]
pub struct Meter(Arc<Mutex<State>>);

struct State {
    console: Console,
    /// Empty, or the job's name and a space.
    label: String,
    start: Instant,
    stage: String,
    stage_start: Instant,
    /// The stage's first report of any work. The pace counts from there, since what comes before
    /// it, such as loading, does not recur.
    first_report: Option<Report>,
    timings: Vec<(String, Duration)>,
    bar: Option<ProgressBar>,
    /// The time into the job at which to show progress next.
    next_update: Duration,
    /// The last estimate of the checkpoint's bytes, or 0.
    disk: u64,
}

/// The units that were done at some time into the job.
#[derive(Clone, Copy)]
struct Report {
    time: Duration,
    done: u64,
}

impl Report {
    /// The time to the total, at the pace since an earlier report.
    fn left(self, earlier: Self, total: u64) -> Option<Duration> {
        let units = self.done.checked_sub(earlier.done)? as f64;
        let pace = (self.time - earlier.time).as_secs_f64() / units;
        Duration::try_from_secs_f64(pace * total.saturating_sub(self.done) as f64).ok()
    }
}

impl Meter {
    pub(super) fn new(console: Console, name: Option<&str>) -> Self {
        let next_update = match console.mode {
            Mode::Quiet => Duration::MAX,
            Mode::Terminal => BAR_INTERVAL,
            Mode::Log => FIRST_LINE,
        };
        let label = name.map(|name| format!("{name} ")).unwrap_or_default();
        let start = Instant::now();
        let state = State {
            console,
            label,
            start,
            stage: "read".to_owned(),
            stage_start: start,
            first_report: None,
            timings: Vec::new(),
            bar: None,
            next_update,
            disk: 0,
        };
        Self(Arc::new(Mutex::new(state)))
    }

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
            let mut state = meter.state();
            state.disk = progress.disk;
            let disk = (progress.disk > 0).then_some(HumanBytes(progress.disk));
            state.show(&progress.stage.to_string(), progress.done, progress.total, || {
                counts.chain(disk.map(|disk| format!("needs {disk} of disk"))).collect()
            });
        }
    }

    /// Shows the progress of work that the command does itself.
    pub fn count(&self, stage: &str, done: u64, total: u64, unit: &str) {
        self.state().show(stage, done, Some(total), || vec![format!("{done} of {total} {unit}")]);
    }

    /// A source that reports how much of it has been read.
    pub fn reading<R: Read>(&self, source: R, size: Option<u64>) -> impl Read + use<R> {
        Reading { source, done: 0, size, meter: self.clone() }
    }

    /// Tells the user something about the job. One job among several gets a line of the log.
    pub fn say(&self, message: &str) {
        let state = self.state();
        match state.label.trim_end() {
            "" => state.console.say(format_args!("{message}")),
            job => state.console.log(format_args!("{job}: {message}")),
        }
    }

    /// Logs the last estimate of the disk that the job needs, if there was one.
    pub fn log_disk(&self) {
        let state = self.state();
        if state.disk > 0 {
            let disk = HumanBytes(state.disk);
            state.console.log(format_args!("the whole job needs about {disk} of disk"));
        }
    }

    /// Times what follows as this stage.
    pub fn enter(&self, stage: &str) {
        self.state().enter(stage);
    }

    /// Takes the bar off the screen, and times what follows as this last stage.
    pub fn finish(&self, stage: &str) {
        let mut state = self.state();
        state.enter(stage);
        state.bar = None;
        state.next_update = Duration::MAX;
    }

    pub fn print_timings(&self) {
        let mut state = self.state();
        state.enter("");
        for (stage, time) in
            state.timings.iter().chain([&("total".to_owned(), state.start.elapsed())])
        {
            state.console.print(format_args!("{stage:<12}{:>10.4} s", time.as_secs_f64()));
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn enter(&mut self, stage: &str) {
        let left = std::mem::replace(&mut self.stage, stage.to_owned());
        let time = self.stage_start.elapsed();
        self.stage_start += time;
        self.first_report = None;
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
        counts: impl FnOnce() -> Vec<String>,
    ) {
        let elapsed = self.start.elapsed();
        if stage != self.stage {
            self.enter(stage);
        }
        let report = Report { time: elapsed, done };
        if done > 0 {
            self.first_report.get_or_insert(report);
        }
        if elapsed < self.next_update {
            return;
        }
        let fraction =
            total.filter(|&total| total > 0).map(|total| (done as f64 / total as f64).min(1.0));
        let left =
            self.first_report.zip(total).and_then(|(first, total)| report.left(first, total));
        let label = &self.label;
        let detail = detail(left, counts());
        if self.console.mode == Mode::Terminal {
            self.next_update = elapsed + BAR_INTERVAL;
            let bar = self.bar.get_or_insert_with(|| self.console.bar(BAR_STEPS));
            bar.set_position((BAR_STEPS as f64 * fraction.unwrap_or(0.0)) as u64);
            bar.set_message(format!("{label}{stage}: {detail}"));
        } else {
            self.next_update = elapsed + elapsed.min(LONGEST_SILENCE);
            let percent =
                fraction.map(|fraction| format!(" {:.0}%", 100.0 * fraction)).unwrap_or_default();
            self.console.log(format_args!("{label}{stage}{percent}: {detail}"));
        }
    }
}

/// What follows the stage's name in a report. A stage may have nothing to count yet.
fn detail(left: Option<Duration>, counts: Vec<String>) -> String {
    let left = left.map(|left| format!("{:#} left", HumanDuration(left)));
    let parts: Vec<_> = left.into_iter().chain(counts).collect();
    if parts.is_empty() { "working".to_owned() } else { parts.join(", ") }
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
        self.meter
            .state()
            .show("read", self.done, self.size, || vec![HumanBytes(self.done).to_string()]);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_start_does_not_count_towards_the_time_left() {
        let report = |seconds, done| Report { time: Duration::from_secs(seconds), done };
        let first = report(60, 1);
        assert_eq!(report(70, 11).left(first, 100), Some(Duration::from_secs(89)));
        assert_eq!(report(70, 1).left(first, 100), None);
    }

    #[test]
    fn a_report_is_never_blank() {
        assert_eq!(detail(None, Vec::new()), "working");
        let left = Some(Duration::from_secs(30));
        assert_eq!(detail(left, vec!["8 primes".to_owned()]), "30s left, 8 primes");
    }
}
