//! Builds the programs of `benches/peers` into `target/peers`.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::output_of;
use crate::workspace;

/// What `benches/peers/build` compiles, each from the C++ file of its name.
const PROGRAMS: [&str; 5] = ["minpoly", "peer", "power", "transfer", "walk"];

/// A command that runs a script of `benches/peers` on the folder of the built peers.
pub fn python(script: &str) -> Result<Command> {
    let mut command = Command::new("python3");
    command.arg(workspace::path("benches/peers").join(script)).arg(folder()?);
    Ok(command)
}

/// The folder of the built peers. They are built first if one is missing or stale.
pub fn folder() -> Result<PathBuf> {
    let sources = workspace::path("benches/peers");
    let folder = workspace::path("target/peers");
    let script = sources.join("build");
    let is_fresh = |name: &&str| {
        let program = folder.join(name);
        workspace::is_fresh(&program, &script)
            && workspace::is_fresh(&program, &sources.join(name).with_extension("cpp"))
    };
    if !PROGRAMS.iter().all(is_fresh) {
        eprintln!("Building the peers into {}", folder.display());
        output_of(Command::new("bash").arg(&script).arg(&folder), 0).context(
            "cannot build the peers, which need g++, pip, NTL and GMP \
             (on Debian: apt-get install g++ python3-pip libntl-dev libgmp-dev)",
        )?;
    }
    Ok(folder)
}

/// The rival of `find`, on the portable FLINT.
pub fn portable() -> Result<PathBuf> {
    Ok(folder()?.join("peer"))
}

/// The same on a FLINT that is compiled for this CPU. It is built first if it is missing or stale.
pub fn native() -> Result<PathBuf> {
    let sources = workspace::path("benches/peers");
    let folder = folder()?;
    let program = folder.join("peer-native");
    if !workspace::is_fresh(&program, &sources.join("peer.cpp")) {
        eprintln!("Building {}, which takes about ten minutes", program.display());
        output_of(Command::new("bash").arg(sources.join("build-native")).arg(&folder), 0)
            .context("cannot build peer-native, which also needs m4 and clang")?;
    }
    Ok(program)
}

/// A command that runs `count.py`. Graphillion is installed first if it is missing.
pub fn graphillion() -> Result<Command> {
    let packages = workspace::path("target/peers/graphillion");
    if !packages.exists() {
        let mut pip = Command::new("python3");
        pip.args(["-m", "pip", "install", "graphillion", "--target"]).arg(&packages);
        output_of(&mut pip, 0).context("cannot install Graphillion")?;
    }
    let mut command = Command::new("python3");
    command.arg(workspace::path("benches/peers/count.py")).env("PYTHONPATH", packages);
    Ok(command)
}
