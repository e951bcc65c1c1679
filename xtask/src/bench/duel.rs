//! Alternates two processes, checks every answer, and judges the ratios against a target.

use std::cell::{OnceCell, RefCell};
use std::num::NonZeroUsize;
use std::process::Command;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};

use crate::measure::{self, Clock, Cost, Run};
use crate::process::output_of;

/// A pair that takes longer than this is not repeated.
const LONG_PAIR_SECONDS: f64 = 90.0;

/// Judges a contender's standard output.
type Check = Box<dyn Fn(&str) -> Result<()>>;

/// A command, and the check of its answer.
pub struct Contender {
    pub command: Command,
    check: Check,
    clock: Clock,
    is_self_timed: bool,
    /// It runs before each run of the command, and is not timed.
    preparation: Option<RefCell<Command>>,
}

impl Contender {
    /// A contender that is timed as a whole process.
    pub fn new(command: Command, check: impl Fn(&str) -> Result<()> + 'static) -> Self {
        Self {
            command,
            check: Box::new(check),
            clock: Clock::Wall,
            is_self_timed: false,
            preparation: None,
        }
    }

    /// Contenders that must all print the same answer, on every run.
    pub fn agreeing(commands: [Command; 2]) -> [Self; 2] {
        let first = Rc::new(OnceCell::new());
        commands.map(|command| {
            let first = Rc::clone(&first);
            Self::new(command, move |output| {
                let found = output.trim();
                ensure!(!found.is_empty(), "it printed nothing");
                let first: &String = first.get_or_init(|| found.to_owned());
                ensure!(found == first, "it printed {found:.60}, but the first run {first:.60}");
                Ok(())
            })
        })
    }

    /// A contender that must print exactly these lines.
    pub fn printing(command: Command, expected: Vec<String>) -> Self {
        let check = move |output: &str| {
            for (index, (found, expected)) in output.lines().zip(&expected).enumerate() {
                let line = index + 1;
                ensure!(found == expected, "line {line} is {found:.60}, expected {expected:.60}");
            }
            let count = output.lines().count();
            ensure!(count == expected.len(), "{count} lines, expected {}", expected.len());
            Ok(())
        };
        Self::new(command, check)
    }

    /// Takes the time from the line `compute 0.0123 s` of the standard error.
    pub fn self_timed(self) -> Self {
        Self { is_self_timed: true, ..self }
    }

    /// Takes another time than the wall's.
    pub fn timed_by(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// Runs another command before each run, outside the time.
    pub fn after(self, preparation: Command) -> Self {
        Self { preparation: Some(RefCell::new(preparation)), ..self }
    }

    fn run(&self) -> Result<Cost> {
        if let Some(preparation) = &self.preparation {
            output_of(&mut preparation.borrow_mut(), 0)?;
        }
        let Run { mut cost, output, messages } = measure::run(&self.command, self.clock)?;
        (self.check)(&output).with_context(|| format!("wrong answer from {:?}", self.command))?;
        if self.is_self_timed {
            cost.seconds = reported_seconds(&messages).with_context(|| {
                format!("no line `compute SECONDS s` with a positive time from {:?}", self.command)
            })?;
        }
        Ok(cost)
    }
}

fn reported_seconds(messages: &str) -> Option<f64> {
    messages.lines().find_map(|line| match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["compute", seconds, "s"] => seconds.parse().ok().filter(|&seconds| seconds > 0.0),
        _ => None,
    })
}

/// What our side must achieve.
#[derive(Clone, Copy)]
pub struct Target {
    /// The rival's time over ours must exceed this.
    pub speedup: f64,
    /// Our peak memory must not exceed this share of the rival's.
    pub memory: Option<f64>,
}

impl Target {
    /// With no limit on the memory.
    pub const fn speedup(speedup: f64) -> Self {
        Self { speedup, memory: None }
    }
}

/// Two contenders on the same job.
pub struct Duel {
    pub ours: Contender,
    pub rival: Contender,
    /// `None` for a job that is timed only for the record.
    pub target: Option<Target>,
}

impl Duel {
    /// Runs one pair to warm up, then `runs` timed pairs. A pair that takes minutes needs no
    /// warming and averages out the noise by itself, so it is the only one.
    pub fn run(&self, runs: NonZeroUsize) -> Result<Outcome> {
        let first = self.run_pair()?;
        if first.ours.seconds + first.rival.seconds > LONG_PAIR_SECONDS {
            return Ok(Outcome::new(&[first], self.target));
        }
        let pairs: Vec<_> = (0..runs.get()).map(|_| self.run_pair()).collect::<Result<_>>()?;
        Ok(Outcome::new(&pairs, self.target))
    }

    fn run_pair(&self) -> Result<Pair> {
        Ok(Pair { ours: self.ours.run()?, rival: self.rival.run()? })
    }
}

/// One run of each contender, back to back.
struct Pair {
    ours: Cost,
    rival: Cost,
}

fn median(pairs: &[Pair], figure: fn(&Pair) -> f64) -> f64 {
    let mut values: Vec<_> = pairs.iter().map(figure).collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// The medians of a duel. Ratios are taken within each pair, where a drifting load cancels.
pub struct Outcome {
    pub ours: Cost,
    pub rival: Cost,
    pub speedup: f64,
    pub memory_ratio: f64,
    pub target: Option<Target>,
}

impl Outcome {
    fn new(pairs: &[Pair], target: Option<Target>) -> Self {
        Self {
            ours: Cost {
                seconds: median(pairs, |pair| pair.ours.seconds),
                peak_bytes: median(pairs, |pair| pair.ours.peak_bytes),
            },
            rival: Cost {
                seconds: median(pairs, |pair| pair.rival.seconds),
                peak_bytes: median(pairs, |pair| pair.rival.peak_bytes),
            },
            speedup: median(pairs, |pair| pair.rival.seconds / pair.ours.seconds),
            memory_ratio: median(pairs, |pair| pair.ours.peak_bytes / pair.rival.peak_bytes),
            target,
        }
    }

    /// Whether both time and memory meet the target, if there is one.
    pub fn is_met(&self) -> Option<bool> {
        let target = self.target?;
        let fits = |share| self.memory_ratio <= share;
        Some(self.speedup > target.speedup && target.memory.is_none_or(fits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verdict_rests_on_the_medians_of_paired_ratios() {
        let pairs =
            [(1.0, 2.0), (2.0, 12.0), (3.0, 300.0), (8.0, 32.0)].map(|(ours, rival)| Pair {
                ours: Cost { seconds: ours, peak_bytes: 1.0 },
                rival: Cost { seconds: rival, peak_bytes: 2.0 },
            });
        let outcome = |speedup, memory| Outcome::new(&pairs, Some(Target { speedup, memory }));
        assert_eq!(Outcome::new(&pairs, None).is_met(), None);
        assert_eq!(outcome(1.0, None).speedup, 5.0);
        assert_eq!(outcome(4.9, Some(0.5)).is_met(), Some(true));
        assert_eq!(outcome(5.1, None).is_met(), Some(false));
        assert_eq!(outcome(4.9, Some(0.4)).is_met(), Some(false));
    }

    #[test]
    fn a_reported_time_is_that_of_the_computation() {
        assert_eq!(reported_seconds("read   0.5000 s\ncompute   0.0123 s\n"), Some(0.0123));
        for wrong in ["", "compute 0.0000 s", "compute 12 ms"] {
            assert_eq!(reported_seconds(wrong), None, "{wrong:?}");
        }
    }

    #[test]
    fn agreeing_contenders_are_held_to_the_first_answer() {
        let [ours, rival] = Contender::agreeing(["unused"; 2].map(Command::new));
        assert!((ours.check)("\n").is_err());
        assert!((ours.check)("12\n").is_ok());
        assert!((rival.check)("13\n").is_err());
        assert!((rival.check)("12\n").is_ok());
    }

    #[test]
    fn only_the_whole_right_answer_passes() {
        let contender = Contender::printing(Command::new("unused"), vec!["1".into(), "-2".into()]);
        assert!((contender.check)("1\n-2\n").is_ok());
        for wrong in ["", "1\n", "1\n2\n", "1\n-2\n0\n"] {
            assert!((contender.check)(wrong).is_err(), "{wrong:?}");
        }
    }
}
