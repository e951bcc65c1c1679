//! Transfer matrices of lattice families, and generating functions that are proved from a matrix.
//!
//! No big term is ever built. For each block of the matrix, the multi-modular loop finds the
//! polynomial that annihilates its accept vector, and the proof of that yields the numerator.
//! A last, cheap run of the loop brings the sum of those fractions to lowest terms.

mod add_up;
mod annihilator;
mod blocks;
mod build;
mod explore;
pub mod families;
mod graph;
mod krylov;
mod lattice;
mod lowest_terms;
mod modular;
mod prover;
mod sparse;
mod stored;
mod stride;
mod user_matrix;

use annihilator::Annihilator;
pub use build::{Strided, build, build_strided};
pub use lattice::{Lattice, Steps};
use linrec_context::{Context, Interruption};
use linrec_matrix::Machine;
pub use linrec_modular::Fraction;
use linrec_modular::Prime;
use linrec_multimodular::{Shard, solve};
use lowest_terms::LowestTerms;
use num_bigint::BigInt;
pub use stored::load_or_build;
pub use stride::Stride;
pub use user_matrix::{Cell, automaton_of};

/// The generating function of the sum of the machines' sequences: proved, and in lowest terms.
pub fn generating_function(
    machines: &[Machine],
    context: &Context,
) -> Result<Fraction<BigInt>, Interruption> {
    let context = &blocks::holding(machines, context)?;
    let prove = |machine: &Machine, context: &Context| {
        solve(&Annihilator::new(machine, &context.threads), context)
    };
    let parts = blocks::for_each(&machines.iter().collect::<Vec<_>>(), context, prove)?;
    sum_in_lowest_terms(parts, context)
}

/// The sum of fractions in lowest terms, checked exactly.
pub fn sum_in_lowest_terms(
    parts: Vec<Fraction<BigInt>>,
    context: &Context,
) -> Result<Fraction<BigInt>, Interruption> {
    solve(&LowestTerms::new(parts, context.kernel), &context.within(|| "lowest-terms".to_owned()))
}

/// The same for the residues of the sequence modulo any prime.
pub fn generating_function_modulo(
    machines: &[Machine],
    prime: Prime,
    context: &Context,
) -> Result<Fraction<u64>, Interruption> {
    let context = &blocks::holding(machines, context)?;
    let prove = |machine: &Machine, context: &Context| {
        context.threads.install(|| modular::fraction_modulo(machine, prime, context))
    };
    let parts = blocks::for_each(&machines.iter().collect::<Vec<_>>(), context, prove)?;
    Ok(lowest_terms::modulo(&parts, prime, context.kernel))
}

/// Computes one shard's part of [`generating_function`] into the checkpoint.
pub fn compute_shard(
    machines: &[Machine],
    shard: Shard,
    context: &Context,
) -> Result<(), Interruption> {
    let context = &blocks::holding(machines, context)?;
    let (own, shard) = blocks::divide(machines, shard);
    blocks::for_each(&own, context, |machine, context| {
        Annihilator::new(machine, &context.threads).contribute(shard, context)
    })
    .map(drop)
}
