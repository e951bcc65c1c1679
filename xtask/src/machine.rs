//! The CPU that the benchmarks run on, as Linux describes it.

use std::path::Path;
use std::{fmt, thread};

use anyhow::Result;

use crate::workspace;

/// The CPU's model and features, and the cores that this process may use.
pub struct Machine {
    model: String,
    flags: String,
    cores: usize,
}

impl Machine {
    /// Reads `/proc/cpuinfo`.
    pub fn detect() -> Result<Self> {
        let description = workspace::read(Path::new("/proc/cpuinfo"))?;
        let field = |name: &str| {
            let mut fields = description.lines().filter_map(|line| line.split_once(':'));
            fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned())
        };
        Ok(Self {
            model: field("model name").unwrap_or_else(|| "unknown model".into()),
            flags: field("flags").unwrap_or_default(),
            cores: thread::available_parallelism()?.get(),
        })
    }

    /// The cores that this process may use.
    pub fn cores(&self) -> usize {
        self.cores
    }

    /// Whether the CPU has a feature, such as `avx2`.
    pub fn has(&self, flag: &str) -> bool {
        self.flags.split_whitespace().any(|present| present == flag)
    }

    /// Whether the CPU has AVX-512 IFMA.
    pub fn has_ifma(&self) -> bool {
        self.has("avx512ifma")
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ifma = if self.has_ifma() { "with" } else { "without" };
        write!(formatter, "{}, {} cores, {ifma} AVX-512 IFMA", self.model, self.cores)
    }
}
