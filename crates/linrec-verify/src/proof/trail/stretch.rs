//! One batch's run of the rule from a snapshot to the next, and its record.

use linrec_context::Payload;
use linrec_modular::{LANES, Words};

/// Residues, with a lane for each prime of the batch.
#[derive(Clone)]
pub(super) struct Stretch {
    /// uᵀ·w after each step.
    pub(super) outputs: Vec<Words>,
    /// w after the last.
    pub(super) snapshot: Vec<Words>,
}

impl Stretch {
    /// Before the first step.
    pub(super) fn start(states: usize) -> Self {
        Self { outputs: Vec::new(), snapshot: vec![[0; LANES]; states] }
    }

    pub(super) fn encode(&self) -> Payload {
        [&self.outputs, &self.snapshot]
            .map(|list| list.as_flattened().to_vec())
            .into_iter()
            .collect()
    }

    /// If the record has this shape, and residues of these moduli.
    pub(super) fn decode(
        mut record: Payload,
        steps: usize,
        states: usize,
        moduli: Words,
    ) -> Option<Self> {
        let is_reduced = |residues: &Words| residues.iter().zip(moduli).all(|(&r, p)| r < p);
        let mut list = |length: usize| {
            let words = record.pop().filter(|words| words.len() == length * LANES)?;
            let list = words.as_chunks().0;
            list.iter().all(is_reduced).then(|| list.to_vec())
        };
        Some(Self { outputs: list(steps)?, snapshot: list(states)? })
    }
}
