//! The table at the end of a batch.

use std::fmt;
use std::io::{self, Write};
use std::time::Duration;

use linrec::{Answer, Origin};

use crate::{Outcome, ending};

const HEADER: [&str; 7] = ["job", "status", "order", "primes", "time", "states", "modulus"];

/// What the table needs of an answer, which may be too large to keep.
pub struct Summary {
    status: String,
    /// Missing with the status `none`.
    order: Option<usize>,
    origin: Option<Origin>,
    outcome: Outcome,
}

impl Summary {
    pub fn of(answer: &Answer) -> Self {
        let order = match answer {
            Answer::Constant(found) => Some(found.recurrence.order()),
            _ => None,
        };
        Self {
            status: cell(answer.status()),
            order,
            origin: answer.origin().cloned(),
            outcome: ending::outcome(answer),
        }
    }
}

pub struct Row {
    pub job: String,
    /// Missing if the job failed.
    pub summary: Option<Summary>,
    /// Missing if the job was skipped.
    pub time: Option<Duration>,
    pub modulus: Option<u64>,
}

impl Row {
    pub fn outcome(&self) -> Outcome {
        self.summary.as_ref().map_or(Outcome::Error, |summary| summary.outcome)
    }

    fn cells(&self) -> [String; HEADER.len()] {
        let summary = self.summary.as_ref();
        let order = summary.and_then(|summary| summary.order);
        let origin = order.and(summary).and_then(|summary| summary.origin.as_ref());
        [
            self.job.clone(),
            summary.map_or("error".to_owned(), |summary| summary.status.clone()),
            cell(order),
            cell(origin.map(|origin| origin.primes)),
            self.time.map_or("skipped".to_owned(), |time| format!("{:.3}", time.as_secs_f64())),
            cell(origin.and_then(|origin| origin.states)),
            cell(self.modulus),
        ]
    }
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// The row as a line of the log.
impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [job, status, order, _, time, ..] = self.cells();
        write!(f, "{job}: {status}{}{order}", if order.is_empty() { "" } else { ", order " })?;
        if self.time.is_some() {
            write!(f, ", in {time} s")
        } else {
            f.write_str("; skipped, as its result is there")
        }
    }
}

pub fn write_table(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let width =
        rows.iter().map(|row| row.job.chars().count()).max().unwrap_or(0).max(HEADER[0].len());
    let lines = [HEADER.map(String::from)].into_iter().chain(rows.iter().map(Row::cells));
    for [job, status, order, primes, time, states, modulus] in lines {
        let line = format!(
            "{job:width$}  {status:9}  {order:>6}  {primes:>6}  {time:>10}  {states:>8}  {modulus}"
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

pub fn write_tsv(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", HEADER.join("\t"))?;
    for [job, rest @ ..] in rows.iter().map(Row::cells) {
        writeln!(out, "{}\t{}", as_text(&job), rest.join("\t"))?;
    }
    Ok(())
}

/// An apostrophe keeps a spreadsheet from taking a name for a formula, a number, a date or a truth.
fn as_text(name: &str) -> String {
    const WORDS: [&str; 14] = [
        "true", "false", "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct",
        "nov", "dec",
    ];
    let lower = name.to_lowercase();
    let after_word = lower.trim_start_matches(char::is_alphabetic);
    let is_value = WORDS.iter().any(|word| lower.starts_with(word))
        && !after_word.contains(char::is_alphabetic);
    let is_path = ["/", "./", "../"].iter().any(|start| name.starts_with(start));
    if is_path || (name.starts_with(char::is_alphabetic) && !is_value) {
        name.to_owned()
    } else {
        format!("'{name}")
    }
}

#[cfg(test)]
mod tests {
    use super::as_text;

    #[test]
    fn only_names_that_a_spreadsheet_would_convert_get_an_apostrophe() {
        for name in [
            "=1+1.txt", "+a", "-a", "@a", "\"a", " =a", "007", "1e5", "1-2", "MARCH1", "True", ".5",
        ] {
            assert_eq!(as_text(name), format!("'{name}"));
        }
        for name in ["grid:12", "b1.txt", "march1.txt", "./=a", "/data/1"] {
            assert_eq!(as_text(name), name);
        }
    }
}
