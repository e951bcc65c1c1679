//! A job as `batch` and `slurm` take it: one word.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::member::MemberName;

/// A longer range is a typing error: no width is that large.
const MOST_WIDTHS: u32 = 1000;

#[derive(Clone)]
pub enum NamedJob {
    File(PathBuf),
    Member(MemberName),
}

impl NamedJob {
    /// A range gives several jobs. A file that exists is a file, whatever its name.
    pub fn expand(word: &Path) -> Result<Vec<Self>> {
        let text = word.to_str().filter(|_| !word.exists()).unwrap_or_default();
        if text.split_once('@').is_some_and(|(head, _)| head.contains(':') && is_name(head)) {
            return Ok(vec![Self::Member(text.to_owned().into())]);
        }
        let is_widths = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let member = text.rsplit_once(':').filter(|(name, rest)| is_name(name) && is_widths(rest));
        let Some((name, widths)) = member else { return Ok(vec![Self::File(word.to_owned())]) };
        let widths = range(widths).with_context(|| {
            format!(
                "{text} is not NAME:M, nor NAME:A..B with up to {MOST_WIDTHS} widths from A to B"
            )
        })?;
        Ok(widths.map(|width| Self::Member(format!("{name}:{width}").into())).collect())
    }

    /// The file that it reads.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Member(name) => name.path(),
        }
    }

    /// The name of its result and its checkpoint: `grid-12` for `grid:12` and `data/grid-12.txt.gz`,
    /// and `cycles-wheel` for `cycles:@wheel.txt`.
    pub fn stem(&self) -> String {
        let of_file = self.path().map(file_stem).unwrap_or_default();
        match self {
            Self::File(_) => of_file,
            Self::Member(name) => name.head().replace(':', "-") + &of_file,
        }
    }
}

fn is_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphabetic() || b":-_".contains(&byte))
}

fn range(text: &str) -> Option<RangeInclusive<u32>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let first: u32 = first.parse().ok()?;
    let last: u32 = last.parse().ok()?;
    (last.checked_sub(first)? < MOST_WIDTHS).then_some(first..=last)
}

fn file_stem(path: &Path) -> String {
    let is_packed = path.extension().is_some_and(|extension| extension == "gz");
    let unpacked = if is_packed { path.with_extension("") } else { path.to_owned() };
    let stem = unpacked.file_stem().unwrap_or_default().to_string_lossy();
    if stem.chars().all(|character| character == '.') {
        format!("_{stem}")
    } else {
        stem.into_owned()
    }
}

/// On one line, and without escape codes.
impl fmt::Display for NamedJob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::Member(name) => name.to_string(),
            Self::File(path) => path.to_string_lossy().into_owned(),
        };
        f.write_str(&text.replace(char::is_control, "?"))
    }
}
