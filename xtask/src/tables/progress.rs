//! Progress on standard error: a line for each finished cell, and on a terminal two bars.

use std::time::Duration;

use anyhow::Result;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

/// Seldom enough to take no time from the process that is measured.
const REDRAW_INTERVAL: Duration = Duration::from_millis(500);

const BAR_WIDTH: usize = 30;

/// A bar of the finished cells, and one of the running cell's share of its time limit.
pub struct Progress {
    bars: MultiProgress,
    all: ProgressBar,
    current: ProgressBar,
}

impl Progress {
    /// Shows the bars, until this is dropped.
    pub fn new(cell_count: usize, limit: Duration) -> Result<Self> {
        let bars = MultiProgress::new();
        let add = |style| {
            let bar = ProgressBar::new(cell_count as u64).with_finish(ProgressFinish::AndClear);
            let bar = bars.add(bar.with_style(style));
            bar.enable_steady_tick(REDRAW_INTERVAL);
            bar
        };
        let all = format!("[{{bar:{BAR_WIDTH}}}] {{elapsed_precise}} {{pos}} of {{len}} cells");
        let all = add(ProgressStyle::with_template(&all)?.progress_chars("= "));
        let used = move |state: &ProgressState, output: &mut dyn std::fmt::Write| {
            let share = state.elapsed().div_duration_f64(limit).min(1.0);
            let filled = "=".repeat((share * BAR_WIDTH as f64) as usize);
            write!(output, "{filled:BAR_WIDTH$}").unwrap_or_default();
        };
        let current = format!("[{{used}}] {{elapsed_precise}} {{msg}}, at most {limit:?}");
        let current = add(ProgressStyle::with_template(&current)?.with_key("used", used));
        Ok(Self { bars, all, current })
    }

    /// Names the work that begins now.
    pub fn start(&self, name: &str) {
        self.current.reset_elapsed();
        self.current.set_message(name.to_owned());
    }

    /// Counts a cell, and prints its outcome.
    pub fn finish(&self, outcome: &str) {
        self.all.inc(1);
        let done = self.all.position();
        let total = self.all.length().unwrap_or_default();
        self.suspend(|| eprintln!("[{done}/{total}] {outcome}"));
    }

    /// Hides the bars while `print` runs.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bars.suspend(print);
    }
}
