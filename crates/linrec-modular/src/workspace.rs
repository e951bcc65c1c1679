//! Large memory that is read with long strides, or at random.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

/// Above this size ordinary pages overflow the TLB, and their first touch takes longer than the work.
const HUGE_BYTES: usize = 3 << 20;

/// Slots, at first all zero.
#[derive(Debug)]
pub struct Workspace<T>(Store<T>);

#[derive(Debug)]
enum Store<T> {
    Heap(Vec<T>),
    /// On huge pages, where the system grants them.
    Mapped(MmapMut),
}

impl<T: Pod> Workspace<T> {
    /// This many zeros.
    pub fn new(slots: usize) -> Self {
        let bytes = slots * size_of::<T>();
        let Some(map) = (bytes >= HUGE_BYTES).then(|| MmapMut::map_anon(bytes).ok()).flatten()
        else {
            return Self(Store::Heap(vec![T::zeroed(); slots]));
        };
        // It is only advice: a refusal costs speed, and nothing else.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Self(Store::Mapped(map))
    }
}

impl<T: Pod> Deref for Workspace<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match &self.0 {
            Store::Heap(slots) => slots,
            Store::Mapped(map) => bytemuck::cast_slice(map),
        }
    }
}

impl<T: Pod> DerefMut for Workspace<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Store::Heap(slots) => slots,
            Store::Mapped(map) => bytemuck::cast_slice_mut(map),
        }
    }
}
