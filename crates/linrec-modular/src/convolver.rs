//! Polynomial products modulo any word, with each operand transformed once.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use crate::ntt::{Plan, TILE};
use crate::scratch::Scratch;
use crate::{
    Block, Kernel, LANES, Moduli, Modulus, PRIME_BITS, Prime, deep_primes, linear_combination,
};

/// Four primes hold any product of words, at any size of transform that they have.
static BORROWED: LazyLock<Vec<Prime>> = LazyLock::new(|| deep_primes().take(4).collect());

/// The plans of borrowed primes are kept at this size, which takes 115 kB for each. Beyond it,
/// making one is a small part of using it.
const KEPT_SIZE: usize = 1 << 13;

/// Multiplies polynomials whose coefficients are residues, lowest degree first.
///
/// A prime with enough roots of unity has a transform of its own. Any other modulus borrows
/// enough primes to hold the product over the integers.
#[derive(Clone, Debug)]
pub struct Convolver {
    modulus: Modulus,
    max_size: usize,
    plans: Vec<Arc<Plan>>,
    lift: Option<Lift>,
}

/// A polynomial's transform, of use only to the [`Convolver`] that made it.
#[derive(Clone, Debug)]
pub struct Spectrum {
    size: usize,
    /// The values for each plan in turn.
    values: Scratch,
}

impl Spectrum {
    /// Products of this transform are taken modulo x^size − 1.
    pub fn size(&self) -> usize {
        self.size
    }

    fn part(&self, plan: usize) -> &[Block] {
        &self.values[plan * self.size / LANES..][..self.size / LANES]
    }
}

impl Convolver {
    /// The most pairs in one call of [`Self::products`].
    pub const MAX_PAIRS: usize = 16;

    /// The least transform size that holds this many coefficients.
    pub fn size_for(coefficients: usize) -> usize {
        coefficients.next_power_of_two().max(TILE)
    }

    /// For products of up to `max_length` coefficients, modulo a prime.
    pub fn for_prime(kernel: Kernel, prime: Prime, max_length: usize) -> Self {
        let max_size = Self::size_for(max_length);
        // Borrowed primes on a SIMD kernel beat a transform of the prime's own on the portable one.
        let fast = kernel == Kernel::PORTABLE || Moduli::suits_simd(prime.modulus());
        if !fast || max_size.ilog2() > prime.two_adicity() {
            return Self::for_modulus(kernel, prime.modulus(), max_length);
        }
        Self {
            modulus: prime.modulus(),
            max_size,
            plans: vec![Plan::new(kernel, prime, max_size).into()],
            lift: None,
        }
    }

    /// For products of up to `max_length` coefficients, modulo anything.
    pub fn for_modulus(kernel: Kernel, modulus: Modulus, max_length: usize) -> Self {
        let max_size = Self::size_for(max_length);
        // A coefficient sums at most MAX_PAIRS·size products of two residues.
        let bits = 2 * (modulus.get().ilog2() + 1) + (Self::MAX_PAIRS * max_size).ilog2();
        let primes = &BORROWED[..u64::from(bits).div_ceil(PRIME_BITS) as usize];
        let plans = primes.iter().map(|&prime| borrowed_plan(kernel, prime, max_size)).collect();
        Self { modulus, max_size, plans, lift: Some(Lift::new(kernel, primes, modulus)) }
    }

    /// The modulus of the coefficients.
    pub fn modulus(&self) -> Modulus {
        self.modulus
    }

    /// The largest transform that the tables allow.
    pub fn max_size(&self) -> usize {
        self.max_size
    }

    /// The transform of a polynomial, in O(size·log size). The size comes from [`Self::size_for`].
    pub fn transform(&self, coefficients: &[u64], size: usize) -> Spectrum {
        assert!(
            coefficients.len() <= size && size == Self::size_for(size) && size <= self.max_size
        );
        let mut values = Scratch::new(self.plans.len() * size / LANES);
        for (plan, blocks) in self.plans.iter().zip(values.chunks_mut(size / LANES)) {
            let prime = plan.moduli.each()[0];
            if self.modulus.get() <= prime.get() {
                plan.forward(coefficients, blocks);
            } else {
                let reduced: Vec<u64> =
                    coefficients.iter().map(|&word| prime.reduce(word)).collect();
                plan.forward(&reduced, blocks);
            }
        }
        Spectrum { size, values }
    }

    /// Fills `output` with the coefficients from x^`first` on of Σ a·b modulo x^size − 1.
    pub fn products(&self, pairs: &[[&Spectrum; 2]], first: usize, output: &mut [u64]) {
        let Some([Spectrum { size, .. }, _]) = pairs.first() else { return output.fill(0) };
        assert!(pairs.as_flattened().iter().all(|spectrum| spectrum.size == *size));
        assert!(pairs.len() <= Self::MAX_PAIRS && first + output.len() <= *size);
        let modulo_prime = |plan: usize, output: &mut [u64]| {
            let mut parts = [[&[][..]; 2]; Self::MAX_PAIRS];
            for (parts, [a, b]) in parts.iter_mut().zip(pairs) {
                *parts = [a.part(plan), b.part(plan)];
            }
            self.plans[plan].products(&parts[..pairs.len()], first, output);
        };
        match &self.lift {
            None => modulo_prime(0, output),
            Some(lift) => lift.combine(&self.plans, modulo_prime, output),
        }
    }
}

/// Every modulus borrows the same primes, so each thread keeps their plans.
fn borrowed_plan(kernel: Kernel, prime: Prime, max_size: usize) -> Arc<Plan> {
    struct Kept {
        kernel: Kernel,
        prime: Prime,
        plan: Arc<Plan>,
    }
    thread_local! {
        static KEPT: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
    }
    if max_size > KEPT_SIZE {
        return Plan::new(kernel, prime, max_size).into();
    }
    KEPT.with_borrow_mut(|kept| {
        if let Some(known) = kept.iter().find(|it| it.kernel == kernel && it.prime == prime) {
            return Arc::clone(&known.plan);
        }
        let plan = Arc::new(Plan::new(kernel, prime, KEPT_SIZE));
        kept.push(Kept { kernel, prime, plan: Arc::clone(&plan) });
        plan
    })
}

/// Garner's method: from residues modulo the borrowed primes to mixed-radix digits, and from those
/// to a residue of the true modulus.
#[derive(Clone, Debug)]
struct Lift {
    /// For each prime after the first: the weights of the earlier digits, then of its own residue.
    digit_weights: Vec<Vec<u64>>,
    moduli: Moduli,
    place_values: Vec<u64>,
}

impl Lift {
    fn new(kernel: Kernel, primes: &[Prime], modulus: Modulus) -> Self {
        let later = 1..primes.len();
        Self {
            digit_weights: later.map(|index| digit_weights(&primes[..=index])).collect(),
            moduli: Moduli::new(kernel, &[modulus]),
            place_values: place_values(primes, modulus),
        }
    }

    fn combine(
        &self,
        plans: &[Arc<Plan>],
        modulo_prime: impl Fn(usize, &mut [u64]),
        output: &mut [u64],
    ) {
        let length = output.len();
        if length == 0 {
            return;
        }
        let mut scratch = Scratch::new((plans.len() * length).div_ceil(LANES));
        let digits: &mut [u64] =
            &mut bytemuck::cast_slice_mut(&mut scratch)[..plans.len() * length];
        modulo_prime(0, &mut digits[..length]);
        for (index, weights) in (1..).zip(&self.digit_weights) {
            modulo_prime(index, output);
            let (earlier, later) = digits.split_at_mut(index * length);
            let rows: Vec<&[u64]> = earlier.chunks(length).chain([&*output]).collect();
            linear_combination(&plans[index].moduli, &rows, weights, &mut later[..length]);
        }
        let rows: Vec<&[u64]> = digits.chunks(length).collect();
        linear_combination(&self.moduli, &rows, &self.place_values, output);
    }
}

/// For each prime, the residue of the product of those before it.
fn place_values(primes: &[Prime], modulus: Modulus) -> Vec<u64> {
    let mut places = Vec::with_capacity(primes.len());
    let mut place = modulus.reduce(1);
    for prime in primes {
        places.push(place);
        place = modulus.mul(place, prime.get());
    }
    places
}

/// The last prime's digit is its residue, less the value of the earlier digits, over its place.
fn digit_weights(primes: &[Prime]) -> Vec<u64> {
    let last = primes.len() - 1;
    let prime = primes[last];
    let places = place_values(primes, prime.modulus());
    let inverse = prime.inverse(places[last]).expect("the primes differ");
    let earlier = places[..last].iter().map(|&place| prime.neg(prime.mul(place, inverse)));
    earlier.chain([inverse]).collect()
}
