//! The name of a family's member or of a strip, as an argument.

use std::fmt;
use std::path::Path;

use anyhow::{Result, anyhow};
use linrec::{Error, Member};

/// Text that may yet prove to be the name of nothing.
#[derive(Clone)]
pub struct MemberName(String);

impl From<String> for MemberName {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl MemberName {
    /// Reads any file of edges, and says how.
    pub fn load(&self, say: impl Fn(&str)) -> Result<Member> {
        let member = Member::load(&self.0).map_err(|error| match error {
            Error::Family(_) => anyhow!("{error}. `linrec families` lists all names"),
            _ => error.into(),
        })?;
        if let Member::Strip(strip) = &member
            && let Some(file) = strip.file()
        {
            say(&format!("read {}", file.description));
            file.warnings.iter().for_each(|warning| say(&format!("warning: {warning}")));
        }
        Ok(member)
    }

    /// The file of edges.
    pub fn path(&self) -> Option<&Path> {
        self.0.split_once('@').map(|(_, path)| Path::new(path))
    }

    /// All that stands before the file of edges and its `@`, or the whole name.
    pub fn head(&self) -> &str {
        self.0.split_once('@').map_or(&self.0, |(head, _)| head)
    }
}

impl fmt::Display for MemberName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
