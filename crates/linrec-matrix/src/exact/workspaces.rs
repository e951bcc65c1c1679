//! Slots that threads borrow for a step.

use std::sync::{Mutex, MutexGuard, PoisonError};

use linrec_modular::{Block, Workspace};

/// There are no more than have been in use at once. A thread gets back the one that it had last,
/// if that is free, since that is in the cache of its core.
#[derive(Debug, Default)]
pub(super) struct Workspaces(Mutex<Vec<Spare>>);

#[derive(Debug)]
struct Spare {
    last_user: Option<usize>,
    slots: Workspace<Block>,
}

impl Workspaces {
    pub(super) fn take(&self, slots: usize) -> Workspace<Block> {
        let spare = self.take_spare().filter(|spare| spare.len() == slots);
        spare.unwrap_or_else(|| Workspace::new(slots))
    }

    pub(super) fn give_back(&self, slots: Workspace<Block>) {
        self.spares().push(Spare { last_user: rayon::current_thread_index(), slots });
    }

    fn take_spare(&self) -> Option<Workspace<Block>> {
        let mut spares = self.spares();
        let user = rayon::current_thread_index();
        let own = spares.iter().position(|spare| spare.last_user == user);
        let position = own.or(spares.len().checked_sub(1))?;
        Some(spares.swap_remove(position).slots)
    }

    fn spares(&self) -> MutexGuard<'_, Vec<Spare>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
