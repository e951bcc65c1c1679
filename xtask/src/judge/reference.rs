//! Textbook quadratic algorithms modulo the judges' prime. Every value is a residue.

/// The judges' modulus.
pub const PRIME: u64 = 998_244_353;

/// `base` to the power `exponent`.
pub fn power(base: u64, exponent: u64) -> u64 {
    bits(exponent).fold(1, |value, bit| value * value % PRIME * if bit { base } else { 1 } % PRIME)
}

/// The quotient by a divisor that is not zero.
pub fn divide(dividend: u64, divisor: u64) -> u64 {
    dividend * power(divisor, PRIME - 2) % PRIME
}

/// The difference.
pub fn subtract(left: u64, right: u64) -> u64 {
    (left + PRIME - right) % PRIME
}

/// The term that the recurrence puts after `earlier`.
pub fn next_term(earlier: &[u64], coefficients: &[u64]) -> u64 {
    dot(earlier.iter().rev(), coefficients)
}

/// The length of the shortest recurrence, by Berlekamp and Massey's algorithm.
pub fn complexity(terms: &[u64]) -> usize {
    let mut current = vec![1];
    // The denominator before the last growth, its discrepancy, and the steps since.
    let mut previous = vec![1];
    let mut previous_discrepancy = 1;
    let mut gap = 0;
    for position in 0..terms.len() {
        gap += 1;
        let discrepancy = dot(terms[..=position].iter().rev(), &current);
        if discrepancy == 0 {
            continue;
        }
        let mut corrected = current.clone();
        corrected.resize(current.len().max(previous.len() + gap), 0);
        let factor = subtract(0, divide(discrepancy, previous_discrepancy));
        add_multiple(&mut corrected[gap..], factor, &previous);
        if corrected.len() > current.len() {
            previous = current;
            previous_discrepancy = discrepancy;
            gap = 0;
        }
        current = corrected;
    }
    current.len() - 1
}

/// `count` terms from the index `first`, given as many initial terms as coefficients.
pub fn terms(initial: &[u64], coefficients: &[u64], first: u64, count: usize) -> Vec<u64> {
    let mut early = initial.to_vec();
    while early.len() < initial.len() + count {
        early.push(next_term(&early, coefficients));
    }
    let weights = power_of_x(first, coefficients);
    (0..count).map(|shift| dot(&early[shift..], &weights)).collect()
}

/// The remainder of x^`exponent` by the characteristic polynomial, ascending.
fn power_of_x(exponent: u64, coefficients: &[u64]) -> Vec<u64> {
    let order = coefficients.len();
    let ascending: Vec<_> = coefficients.iter().rev().copied().collect();
    bits(exponent).fold(vec![1], |remainder, bit| {
        let mut square = vec![0; 2 * remainder.len()];
        for (degree, &factor) in remainder.iter().enumerate() {
            add_multiple(&mut square[degree + usize::from(bit)..], factor, &remainder);
        }
        for degree in (order..square.len()).rev() {
            let leading = square[degree];
            add_multiple(&mut square[degree - order..], leading, &ascending);
        }
        square.truncate(order);
        square
    })
}

/// The binary digits, the highest first.
fn bits(value: u64) -> impl Iterator<Item = bool> {
    (0..u64::BITS - value.leading_zeros()).rev().map(move |place| value >> place & 1 == 1)
}

fn dot<'a>(left: impl IntoIterator<Item = &'a u64>, right: &[u64]) -> u64 {
    left.into_iter().zip(right).map(|(left, right)| left * right % PRIME).sum::<u64>() % PRIME
}

fn add_multiple(sum: &mut [u64], factor: u64, addend: &[u64]) {
    for (sum, addend) in sum.iter_mut().zip(addend) {
        *sum = (*sum + factor * addend) % PRIME;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_complexity_counts_exceptional_starts() {
        assert_eq!(complexity(&[]), 0);
        assert_eq!(complexity(&[0, 0, 0]), 0);
        assert_eq!(complexity(&[0, 0, 0, 0, 1]), 5);
        assert_eq!(complexity(&[7, 1, 2, 4, 8, 16]), 2);
        assert_eq!(complexity(&[0, 1, 4, 9, 16, 25, 36]), 3);
        assert_eq!(complexity(&[1, 2, 4, 8, 16, 33]), 5);
    }
}
