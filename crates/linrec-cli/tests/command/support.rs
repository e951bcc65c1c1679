//! Runs `linrec` in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// The example of Valova's paper, as a b-file.
pub const PAPER: &str = "1 1\n2 14\n3 154\n4 1696\n5 18684\n6 205832\n7 2267544\n8 24980352\n9 275195536\n10 3031685984\n";

pub fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces. A word that starts with `fixtures/` names a fixture.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_linrec"));
        let argument = |word: &str| word.strip_prefix("fixtures/").map_or(word.to_owned(), fixture);
        command.current_dir(self.0.path()).args(arguments.split(' ').map(argument));
        command
    }

    /// Runs a script, in which `$0` is linrec.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_linrec")]).current_dir(self.0.path());
        Run::of(command, "")
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(self.command(arguments), "")
    }
}

pub fn linrec(arguments: &str) -> Run {
    Folder::new().run(arguments)
}

impl Run {
    pub fn of(command: Command, input: &str) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Standard error after the line on how the input was read.
    #[track_caller]
    pub fn messages(&self) -> &str {
        assert!(self.stderr.starts_with("linrec: read "), "{self:?}");
        self.stderr.split_once('\n').unwrap().1
    }

    /// The standard output of a run that must end with this status.
    #[track_caller]
    pub fn exits(&self, code: i32) -> &str {
        assert_eq!(self.code, Some(code), "{self:?}");
        &self.stdout
    }

    #[track_caller]
    pub fn json(&self, code: i32) -> Value {
        serde_json::from_str(self.exits(code)).unwrap()
    }

    /// The run must end with status 2, no result, and a message with all these parts.
    #[track_caller]
    pub fn refuses(&self, parts: &[&str]) {
        assert_eq!(self.exits(2), "");
        assert!(
            parts.iter().all(|part| self.stderr.contains(part)),
            "expected {parts:?} in {:?}",
            self.stderr
        );
    }
}
