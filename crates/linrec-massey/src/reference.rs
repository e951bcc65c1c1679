//! Massey's algorithm as he gave it, in O(n·L): the reference for the fast one.

use linrec_modular::Prime;

/// c₁ to c_L of a shortest recurrence a(k) = Σ c_j·a(k − j), trailing zeros included.
pub fn shortest_recurrence(prime: Prime, terms: &[u64]) -> Vec<u64> {
    let mut current = vec![1];
    let mut before = vec![1];
    let mut shift = 1;
    let mut inverse_before = 1;
    for position in 0..terms.len() {
        let products = current
            .iter()
            .zip(terms[..=position].iter().rev())
            .map(|(&c, &term)| prime.mul(c, term));
        let discrepancy = products.fold(0, |sum, product| prime.add(sum, product));
        if discrepancy != 0 {
            let mut next = current.clone();
            next.resize(current.len().max(shift + before.len()), 0);
            let ratio = prime.mul(discrepancy, inverse_before);
            for (next, &before) in next[shift..].iter_mut().zip(&before) {
                *next = prime.sub(*next, prime.mul(ratio, before));
            }
            let old = std::mem::replace(&mut current, next);
            if old.len() < current.len() {
                before = old;
                shift = 0;
                inverse_before = prime.inverse(discrepancy).expect("the discrepancy is not zero");
            }
        }
        shift += 1;
    }
    current[1..].iter().map(|&c| prime.neg(c)).collect()
}
