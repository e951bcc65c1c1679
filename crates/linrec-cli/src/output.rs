//! Where results go: standard output, or a file that appears whole or not at all.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use linrec_context::OutputFile;
use linrec_formats::Format;

use crate::console::Console;

/// The size of a pipe's buffer.
const BUFFER: usize = 1 << 16;

/// The file extensions that promise a format, with that format's name.
const EXTENSIONS: [(&str, &str); 7] = [
    ("json", "json"),
    ("tex", "latex"),
    ("gp", "pari"),
    ("py", "sympy"),
    ("sage", "sage"),
    ("wl", "mathematica"),
    ("mpl", "maple"),
];

pub enum Output {
    Standard,
    File { name: PathBuf, file: OutputFile },
}

impl Output {
    /// Fails now, not after the work, if the file cannot be written.
    pub fn new(name: Option<PathBuf>) -> Result<Self> {
        let Some(name) = name.filter(|name| name != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        let file = OutputFile::new(&name).with_context(|| cannot_write(&name))?;
        Ok(Self::File { name, file })
    }

    /// Fails if the result would replace one of these inputs.
    pub fn protect<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
        if let Self::File { name, file } = self {
            ensure!(
                !inputs.into_iter().any(|input| file.replaces(input)),
                "{} is an input: give -o another name",
                name.display()
            );
        }
        Ok(())
    }

    /// The file's extension, in lower case.
    pub fn extension(&self) -> Option<String> {
        let Self::File { name, .. } = self else { return None };
        Some(name.extension()?.to_str()?.to_lowercase())
    }

    /// The name of a file never chooses its format, so one that promises another gets a warning.
    pub fn check_name(&self, format: Format, console: &Console) {
        let Some(extension) = self.extension() else { return };
        if let Some((_, promised)) = EXTENSIONS.iter().find(|(known, _)| *known == extension)
            && promised.parse() != Ok(format)
        {
            console.say(format_args!(
                "warning: the file's name ends in .{extension}, but that does not choose its \
                 format; add --format {promised} if you want it"
            ));
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Standard) && io::stdout().is_terminal()
    }

    /// Text is abridged on a terminal.
    pub fn fitting(&self, format: Format) -> Format {
        if format == Format::Text && self.is_terminal() { Format::AbridgedText } else { format }
    }

    /// A reader that has gone away is no error.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let buffered = |sink: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(BUFFER, sink);
            content(&mut out).and_then(|()| out.flush())
        };
        let (written, path) = match self {
            Self::Standard => (buffered(&mut io::stdout().lock()), Path::new("standard output")),
            Self::File { name, file } => (file.write(buffered), name.as_path()),
        };
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            // The content may be computed as it is written.
            written => written.map_err(|error| match error.downcast::<linrec::Error>() {
                Ok(computing) => computing.into(),
                Err(writing) => anyhow::Error::new(writing).context(cannot_write(path)),
            }),
        }
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write to {}", path.display())
}
