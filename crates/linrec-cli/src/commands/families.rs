//! `linrec families`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use linrec::{Family, Listing, Strip};

use crate::{Outcome, Setting};

const OTHER_GRAPHS: [Row<'_>; 2] = [
    Row {
        name: "@FILE",
        description: "Your own: one edge a line, as `a b` or `a b'`",
        example: "two-factors:@graph.txt",
    },
    Row {
        name: "closed-GRAPH",
        description: "Any of those, with the columns taken modulo n",
        example: "spanning-trees:closed-grid:3",
    },
];

/// List the structures, graphs and families that --family, generate and batch take
#[derive(Args)]
#[command(after_help = "Example:
  linrec families")]
pub struct Families {}

impl Families {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        setting.output.write(write_lists)?;
        Ok(Outcome::Answer)
    }
}

fn write_lists(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "A strip is STRUCTURE:GRAPH:M, of width M. a(n) is the count on n columns.")?;
    writeln!(out, "\nStructures:")?;
    write_rows(Strip::structures(), |name| format!("{name}:grid:4"), out)?;
    writeln!(out, "\nGraphs:")?;
    write_rows(Strip::graphs(), |name| format!("hamiltonian-cycles:{name}:3"), out)?;
    OTHER_GRAPHS.iter().try_for_each(|row| row.write(out))?;
    writeln!(out, "\nFamilies, as NAME:M:")?;
    write_rows(Family::all(), |name| format!("{name}:4"), out)?;
    writeln!(out, "\nTo prove a recurrence: linrec find --family hamiltonian-cycles:knight:3")
}

fn write_rows(
    mut listings: impl Iterator<Item = Listing>,
    example: fn(&str) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    listings.try_for_each(|Listing { name, description, .. }| {
        Row { name, description, example: &example(name) }.write(out)
    })
}

struct Row<'a> {
    name: &'a str,
    description: &'a str,
    example: &'a str,
}

impl Row<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { name, description, example } = self;
        writeln!(out, "  {name:<26}{description}\n  {:<26}  {example}", "")
    }
}
