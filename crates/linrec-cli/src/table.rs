//! Where a table comes from.

use std::path::Path;

use anyhow::Result;
use clap::Args;
use linrec::Table;
use linrec_reader::{Labels, read_table};

use crate::console::Meter;
use crate::input::{read_file, require_memory, room};

/// The flags that choose between readings of a table.
#[derive(Args)]
pub struct TableFlags {
    /// Read lines of D indices and a value
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u8).range(1..=32))]
    dimension: Option<u8>,
    /// Which of the first row and the first column are labels, not data: row, column, both or none
    #[arg(long, value_name = "WHICH", conflicts_with = "dimension")]
    labels: Option<Labels>,
}

impl TableFlags {
    pub fn are_given(&self) -> bool {
        self.dimension.is_some() || self.labels.is_some()
    }

    /// Reads a table and says how.
    pub fn read(&self, path: &Path, max_memory: Option<u64>, meter: &Meter) -> Result<Table> {
        let table = read_file(path, |source, size| {
            require_memory(size.unwrap_or(0) as f64, max_memory)?;
            let dimension = self.dimension.map(usize::from);
            Ok(read_table(meter.reading(source, size), dimension, self.labels, &room(max_memory))?)
        })?;
        meter.say(&table.description);
        if let Some(labels) = table.possible_labels {
            meter.say(&labels_warning(labels));
        }
        Ok(Table::new(table.shape, table.values)?)
    }
}

fn labels_warning(labels: Labels) -> String {
    let (edge, flag) = match labels {
        Labels { row: true, column: true } => ("row and the first column count", "both"),
        Labels { row: true, .. } => ("row counts", "row"),
        _ => ("column counts", "column"),
    };
    format!(
        "warning: the first {edge} up by one, but all cells were read as data; add --labels {flag} \
         if those are labels, or --labels none if not"
    )
}
