//! Writes a report as CSV, a record for each entry of the tables.

use anyhow::Result;
use serde::Serialize;

use super::cell::{Cell, METHODS};
use super::report::Report;
use crate::paper::{self, Figure};

#[derive(Serialize)]
struct Record {
    family: &'static str,
    m: &'static str,
    order: usize,
    source: &'static str,
    method: &'static str,
    outcome: &'static str,
    /// For a killed cell, its time limit.
    seconds: Option<f64>,
    peak_bytes: Option<u64>,
}

/// The text of the file, header included.
pub fn render(report: &Report) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for line in &report.lines {
        let family = line.row.family();
        let m = line.row.width();
        let order = line.order;
        let mut write = |source, method, (outcome, seconds, peak_bytes)| {
            writer.serialize(Record {
                family,
                m,
                order,
                source,
                method,
                outcome,
                seconds,
                peak_bytes,
            })
        };
        for (program, figure) in paper::PROGRAMS.into_iter().zip(line.row.figures) {
            let entry = match figure {
                Figure::Seconds(seconds) => ("solved", Some(seconds), None),
                Figure::NoResult => ("no result", None, None),
                Figure::OutOfMemory => ("out of memory", None, None),
            };
            write("paper", program, entry)?;
        }
        for (method, cell) in METHODS.iter().zip(line.cells) {
            let entry = match cell {
                Cell::Solved(cost) => ("solved", Some(cost.seconds), Some(cost.peak_bytes as u64)),
                Cell::Killed { seconds } => ("killed", Some(seconds), None),
                Cell::Failed => ("failed", None, None),
            };
            write("here", method.title, entry)?;
        }
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_entry_is_a_record() {
        let text = render(&Report::example()).unwrap();
        let records: Vec<_> = text.lines().collect();
        assert_eq!(records.len(), 15);
        assert_eq!(records[0], "family,m,order,source,method,outcome,seconds,peak_bytes");
        assert_eq!(records[5], "grid,7,18,here,Dixon,solved,0.25,4500000");
        assert_eq!(records[6], "grid,7,18,here,Euclid,killed,60.0,");
        assert_eq!(records[11], "torus,8,2785,paper,Euclid,out of memory,,");
    }
}
