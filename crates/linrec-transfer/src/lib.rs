//! Transfer matrices of lattice families, and generating functions that are proved from a matrix.
//!
//! No big term is ever built. For each automaton, the multi-modular loop finds the polynomial that
//! annihilates its accept vector, and the proof of that yields the numerator. A second, cheap run
//! of the loop then brings the sum of those fractions to lowest terms.

mod annihilator;
mod explore;
pub mod families;
mod graph;
mod krylov;
mod lowest_terms;

pub use graph::automaton_of;
use linrec_context::{Context, Interruption};
use linrec_matrix::Machine;
use linrec_modular::Prime;
use linrec_multimodular::solve;
use linrec_verify::proof::Fraction;
use num_bigint::BigInt;

/// The generating function of the sum of the machines' sequences: proved, and in lowest terms.
pub fn generating_function(
    machines: &[Machine],
    context: &Context,
) -> Result<Fraction<BigInt>, Interruption> {
    let parts = solve(&annihilator::Annihilators::new(machines), context)?;
    solve(&lowest_terms::LowestTerms::new(parts), context)
}

/// The same for the residues of the sequence modulo any prime.
pub fn generating_function_modulo(
    machines: &[Machine],
    prime: Prime,
    context: &Context,
) -> Result<Fraction<u64>, Interruption> {
    context.install(|| {
        Ok(lowest_terms::modulo(
            &annihilator::fractions_modulo(machines, prime, context)?,
            prime,
            context.kernel(),
        ))
    })
}
