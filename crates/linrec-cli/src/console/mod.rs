//! Standard error: messages, and progress as bars on a terminal or as plain lines in a log.

mod meter;

use std::fmt;
use std::io::{self, IsTerminal, Write};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
pub use meter::Meter;

/// A clone draws on the same screen.
#[derive(Clone)]
pub struct Console {
    mode: Mode,
    bars: MultiProgress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Quiet,
    Terminal,
    Log,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let bars = MultiProgress::new();
        let draws = io::stderr().is_terminal() && !bars.is_hidden();
        let mode = match (quiet, draws) {
            (true, _) => Mode::Quiet,
            (false, true) => Mode::Terminal,
            (false, false) => Mode::Log,
        };
        Self { mode, bars }
    }

    /// Writes a line whatever the mode. Failing to is no reason to stop the work.
    pub fn print(&self, line: fmt::Arguments<'_>) {
        let _ = self.bars.suspend(|| io::stderr().write_all(format!("{line}\n").as_bytes()));
    }

    /// A message to the user.
    pub fn say(&self, message: fmt::Arguments<'_>) {
        if self.mode != Mode::Quiet {
            self.print(format_args!("linrec: {message}"));
        }
    }

    /// An event of a long run, with the time.
    pub fn log(&self, event: fmt::Arguments<'_>) {
        if self.mode != Mode::Quiet {
            self.log_error(event);
        }
    }

    /// The same for an event that must show even in quiet mode.
    pub fn log_error(&self, event: fmt::Arguments<'_>) {
        self.print(format_args!("{} {event}", jiff::Zoned::now().strftime("%F %T")));
    }

    /// Takes all bars off the screen for good.
    pub fn clear(&self) {
        let _ = self.bars.clear();
        self.bars.set_draw_target(indicatif::ProgressDrawTarget::hidden());
    }

    /// Starts to time a job, in the stage of reading. The name tells it from others, if any.
    pub fn meter(&self, name: Option<&str>) -> Meter {
        Meter::new(self.clone(), name)
    }

    /// A bar of this many steps above the others. It shows on a terminal only, until dropped.
    pub fn bar(&self, length: u64) -> ProgressBar {
        if self.mode != Mode::Terminal {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{elapsed_precise} [{bar:10}] {wide_msg}")
            .expect("a valid template");
        let bar =
            self.bars.insert(0, ProgressBar::new(length).with_style(style.progress_chars("=> ")));
        bar.enable_steady_tick(std::time::Duration::from_millis(200));
        bar
    }
}
