//! The memory that a circuit works in.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

/// A circuit reads its slots at random, so above this size ordinary pages overflow the TLB.
const HUGE_BYTES: usize = 4 << 20;

/// Slots, at first all zero.
#[derive(Debug)]
pub(crate) enum Workspace<T> {
    Heap(Vec<T>),
    /// On huge pages, where the system grants them.
    Mapped(MmapMut),
}

impl<T: Pod> Workspace<T> {
    pub(crate) fn new(slots: usize) -> Self {
        let bytes = slots * size_of::<T>();
        let Some(map) = (bytes >= HUGE_BYTES).then(|| MmapMut::map_anon(bytes).ok()).flatten()
        else {
            return Self::Heap(vec![T::zeroed(); slots]);
        };
        // It is only advice: a refusal costs speed, and nothing else.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Self::Mapped(map)
    }
}

impl<T: Pod> Deref for Workspace<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Heap(slots) => slots,
            Self::Mapped(map) => bytemuck::cast_slice(map),
        }
    }
}

impl<T: Pod> DerefMut for Workspace<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(slots) => slots,
            Self::Mapped(map) => bytemuck::cast_slice_mut(map),
        }
    }
}
