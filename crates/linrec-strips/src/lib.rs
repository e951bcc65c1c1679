//! Counts a structure on a strip, by frontier search.
//!
//! ```text
//! one column's graph ─ plan ─┐
//!                            ├─ search ─ states and their steps ─ linrec-transfer
//! a structure's rule ────────┘
//! ```
//!
//! A graph is data, and a structure is a rule for the marks of the frontier's vertices. Neither
//! knows of the other.

mod column;
mod frontier;
mod graphs;
mod plan;
mod search;
mod structures;
mod symmetry;

pub use column::{Column, Edge, MAX_FRONTIER, MAX_REACH, TooWide};
pub use graphs::{GRAPHS, Graph};
use linrec_context::{Context, Interruption};
use linrec_transfer::{Strided, build_strided};
use plan::Plan;
use search::{Search, State};
pub use structures::{STRUCTURES, Structure};

/// The slots of a frontier that fills one vector register, and is quickest to copy and to hash.
const SMALL_FRONTIER: usize = 15;

/// The automaton that counts a structure on the strip of n columns, from n = 1.
pub fn build(
    structure: &Structure,
    column: &Column,
    context: &Context,
) -> Result<Strided, Interruption> {
    let plan = Plan::new(column);
    if plan.slots() <= SMALL_FRONTIER {
        let search = Search::<SMALL_FRONTIER>::new(structure.rule, &plan, context);
        build_strided(&search, State::START, context)
    } else {
        let search = Search::<MAX_FRONTIER>::new(structure.rule, &plan, context);
        build_strided(&search, State::START, context)
    }
}
