//! Keeps finished cells, a file each, so that a run can go on where another stopped.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::cell::Cell;
use crate::workspace;

/// A folder with a subfolder for each row.
pub struct Store(PathBuf);

impl Store {
    /// Makes the folder if it is missing.
    pub fn open(folder: PathBuf) -> Result<Self> {
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        Ok(Self(folder))
    }

    /// Removes every saved cell of a row.
    pub fn forget(&self, row: &str) -> Result<()> {
        let folder = self.0.join(row);
        if folder.exists() {
            fs::remove_dir_all(&folder)
                .with_context(|| format!("cannot remove {}", folder.display()))?;
        }
        Ok(())
    }

    /// The place of one cell. Runs with different fingerprints never see each other's cells.
    pub fn slot(&self, row: &str, method: &str, fingerprint: &str) -> Slot {
        Slot(self.0.join(row).join(format!("{method}-{fingerprint}.json")))
    }
}

/// The file of one cell.
pub struct Slot(PathBuf);

#[derive(Serialize, Deserialize)]
struct Record {
    limit: Duration,
    cell: Cell,
}

impl Slot {
    /// The saved cell, unless it is unreadable, failed, or had less time than `limit`.
    pub fn load(&self, limit: Duration) -> Option<Cell> {
        let record: Record = serde_json::from_slice(&fs::read(&self.0).ok()?).ok()?;
        (record.limit >= limit && !matches!(record.cell, Cell::Failed)).then_some(record.cell)
    }

    /// Saves a cell that ran under `limit`.
    pub fn save(&self, cell: Cell, limit: Duration) -> Result<()> {
        workspace::write(&self.0, &serde_json::to_string(&Record { limit, cell })?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: Duration = Duration::from_secs(5);

    #[test]
    fn a_cell_serves_only_its_own_fingerprint_and_no_larger_limit() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(folder.path().into()).unwrap();
        let slot = store.slot("grid-7", "dixon", "one");
        slot.save(Cell::Killed { seconds: 5.0 }, LIMIT).unwrap();
        assert_eq!(slot.load(LIMIT).unwrap().to_string(), "killed at 5 s");
        assert!(slot.load(LIMIT / 2).is_some());
        assert!(slot.load(LIMIT * 2).is_none());
        assert!(store.slot("grid-7", "dixon", "other").load(LIMIT).is_none());
        assert!(store.slot("grid-7", "euclid", "one").load(LIMIT).is_none());
        store.forget("grid-8").unwrap();
        assert!(slot.load(LIMIT).is_some());
        store.forget("grid-7").unwrap();
        assert!(slot.load(LIMIT).is_none());
    }

    #[test]
    fn failed_and_damaged_cells_are_measured_again() {
        let folder = tempfile::tempdir().unwrap();
        let slot = Slot(folder.path().join("cell.json"));
        slot.save(Cell::Failed, LIMIT).unwrap();
        assert!(slot.load(LIMIT).is_none());
        fs::write(&slot.0, "{\"limit\":").unwrap();
        assert!(slot.load(LIMIT).is_none());
    }
}
