//! Options of `sbatch`, and their quoting for a shell.

use std::path::{self, Path};

use anyhow::{Context, Result};

/// An option that linrec must know when a user passes it on.
#[derive(Clone, Copy)]
pub struct Known {
    long: &'static str,
    /// sbatch takes any abbreviation that is unique, and this is the shortest.
    abbreviated: &'static str,
    short: Option<&'static str>,
}

pub const ARRAY: Known = Known { long: "--array", abbreviated: "--ar", short: Some("-a") };
pub const DEPENDENCY: Known =
    Known { long: "--dependency", abbreviated: "--dep", short: Some("-d") };
pub const WRAP: Known = Known { long: "--wrap", abbreviated: "--wr", short: None };
pub const MEMORY_PER_CPU: Known =
    Known { long: "--mem-per-cpu", abbreviated: "--mem-per-c", short: None };

impl Known {
    /// How many words the option takes with its value, if this word starts it.
    fn words(self, word: &str) -> Option<usize> {
        let name = word.split('=').next()?;
        if name.starts_with(self.abbreviated) && self.long.starts_with(name) {
            return Some(if name == word { 2 } else { 1 });
        }
        let value = word.strip_prefix(self.short?)?;
        Some(if value.is_empty() { 2 } else { 1 })
    }
}

/// The words of a command line. Of two options with one name, sbatch takes the later.
#[derive(Clone, Default)]
pub struct Options(Vec<String>);

impl Options {
    pub fn set(&mut self, name: &str, value: Option<impl ToString>) {
        self.0.extend(value.map(|value| format!("--{name}={}", value.to_string())));
    }

    pub fn extend(&mut self, words: &[String]) {
        self.0.extend_from_slice(words);
    }

    pub fn has(&self, option: Known) -> bool {
        self.0.iter().any(|word| option.words(word).is_some())
    }

    pub fn remove(&mut self, option: Known) {
        let mut left = 0;
        self.0.retain(|word| {
            if left == 0 {
                left = option.words(word).unwrap_or(0);
            }
            let is_kept = left == 0;
            left = left.saturating_sub(1);
            is_kept
        });
    }

    /// Each word quoted, after a space.
    pub fn quoted(&self) -> Result<String> {
        self.0.iter().map(|word| Ok(format!(" {}", quoted(word)?))).collect()
    }
}

pub fn quoted(text: &str) -> Result<String> {
    Ok(shlex::try_quote(text)?.into_owned())
}

/// Absolute, since the jobs start in the checkpoint folder.
pub fn quoted_path(path: &Path) -> Result<String> {
    let absolute = path::absolute(path)?;
    quoted(absolute.to_str().with_context(|| format!("{} is not UTF-8", path.display()))?)
}
