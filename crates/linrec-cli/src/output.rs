//! Where results go: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use linrec_context::AtomicFile;
use linrec_formats::Format;

const BUFFER: usize = 1 << 16;

pub enum Output {
    Standard,
    /// A device or a pipe, which cannot be replaced by renaming.
    Stream(PathBuf),
    File(PathBuf),
}

impl Output {
    /// Fails now, not after the work, if the file cannot be written.
    pub fn new(path: Option<PathBuf>) -> Result<Self> {
        let Some(path) = path.filter(|path| path != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        let checked = || {
            if let Ok(metadata) = fs::metadata(&path) {
                ensure!(!metadata.is_dir(), "it is a folder");
                if !metadata.is_file()
                    || path.starts_with("/dev/fd")
                    || path == Path::new("/dev/stdout")
                {
                    return Ok(Self::Stream(path.clone()));
                }
            }
            // Write through a symbolic link, not over it.
            let target = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
            AtomicFile::create(&target)?;
            Ok(Self::File(target))
        };
        checked().with_context(|| cannot_write(&path))
    }

    /// Fails if the result would replace one of these inputs.
    pub fn protect<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
        if let Self::File(target) = self {
            let is_target =
                |input: &Path| fs::canonicalize(input).is_ok_and(|input| input == *target);
            ensure!(
                !inputs.into_iter().any(is_target),
                "{} is an input: give -o another name",
                target.display()
            );
        }
        Ok(())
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
            Self::Stream(path) => (
                File::options().append(true).open(path).and_then(|mut file| buffered(&mut file)),
                &**path,
            ),
            Self::File(path) => (AtomicFile::write(path, buffered), &**path),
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
