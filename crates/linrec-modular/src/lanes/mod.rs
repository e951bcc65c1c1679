//! Eight residues at a time: the trait that the kernels implement, and the dispatch to them.

#[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
pub(crate) mod avx2;
#[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
pub(crate) mod avx512;
#[cfg(all(
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")),
    not(linrec_portable)
))]
mod float;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", not(linrec_portable)))]
mod neon;
mod portable;

use bytemuck::{Pod, Zeroable};

use crate::kernel::InstructionSet;
use crate::{Kernel, Modulus, Prime};

/// The lanes of every kernel, so that all share their data layouts.
pub const LANES: usize = 8;

/// The most products that one [`Lanes::Sum`] may hold.
pub const SUM_CAPACITY: usize = 2048;

/// The most pairs of [`Lanes::few_products`].
pub(crate) const FEW_PRODUCTS: usize = 6;

/// One word for each lane.
pub type Words = [u64; LANES];

/// [`Words`] that fill one cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub Words);

/// The eight words from position `at`, with zeros past the end.
#[inline(always)]
pub fn padded(words: &[u64], at: usize) -> Words {
    let rest = &words[at.min(words.len())..];
    if let Some(whole) = rest.first_chunk() {
        return *whole;
    }
    let mut partial = [0; LANES];
    partial[..rest.len()].copy_from_slice(rest);
    partial
}

/// Writes as many of the words as there is room for.
#[inline(always)]
pub fn write(words: Words, output: &mut [u64]) {
    match output.first_chunk_mut() {
        Some(whole) => *whole = words,
        None => output.copy_from_slice(&words[..output.len()]),
    }
}

/// A multiplier with the precomputed quotient that makes [`Lanes::mul`] cheap.
#[derive(Clone, Copy)]
pub struct Factor<V> {
    pub(crate) value: V,
    pub(crate) quotient: V,
}

/// A [`Factor`] in memory.
pub type StoredFactor = [Block; 2];

/// Arithmetic on eight lanes, each with a modulus of its own.
///
/// Values are reduced lazily. A *wide* value is the sum or difference of two *narrow* ones. Each
/// method takes and returns narrow values unless it says otherwise.
pub trait Lanes: Copy {
    /// Eight residues, in the kernel's own form.
    type Value: Copy;
    /// An unreduced sum of products.
    type Sum: Copy;

    /// From residues below their moduli. For [`Self::accumulate`], words below 2^50 will do.
    fn import(self, residues: Words) -> Self::Value;
    /// From any words.
    fn reduce(self, words: Words) -> Self::Value;
    /// To residues below their moduli.
    fn export(self, value: Self::Value) -> Words;
    /// From the bits that [`Self::store`] gave. Zero bits are zero.
    fn load(self, bits: Words) -> Self::Value;
    /// The bits of a value, wide or narrow, at no cost.
    fn store(self, value: Self::Value) -> Words;
    /// The sum, wide.
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// The difference, wide.
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// From wide to narrow.
    fn narrow(self, wide: Self::Value) -> Self::Value;
    /// Prepares residues below their moduli as a multiplier.
    fn factor(self, residues: Words) -> Factor<Self::Value>;
    /// The product of a wide value and a multiplier.
    fn mul(self, wide: Self::Value, factor: Factor<Self::Value>) -> Self::Value;
    /// u·(a·b + c·d), for an invertible constant u of the kernel and the modulus.
    fn cross(self, a: Self::Value, b: Self::Value, c: Self::Value, d: Self::Value) -> Self::Value;
    /// The sum of no products.
    fn empty_sum(self) -> Self::Sum;
    /// Adds a·b.
    fn accumulate(self, sum: Self::Sum, a: Self::Value, b: Self::Value) -> Self::Sum;
    /// Joins two sums.
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    /// Reduces a sum.
    fn total(self, sum: Self::Sum) -> Self::Value;
    /// Exchanges rows and lanes, whatever their bits are.
    fn transpose(self, rows: [Self::Value; LANES]) -> [Self::Value; LANES];

    /// The plain sums of words, modulo 2^64.
    fn add_words(self, a: Words, b: Words) -> Words;

    /// From words below 2^50.
    #[inline(always)]
    fn reduce_short(self, words: Words) -> Self::Value {
        self.reduce(words)
    }

    /// Σ word·block, for stored values of which each word stands in every lane. Two sums hide the
    /// multiplier's latency.
    #[inline(always)]
    fn dot(self, words: &[u64], blocks: &[Block]) -> Self::Sum {
        let mut even = self.empty_sum();
        let mut odd = self.empty_sum();
        let (pairs, last) = words.as_chunks::<2>();
        for (&[a, b], [c, d]) in pairs.iter().zip(blocks.as_chunks::<2>().0) {
            even = self.accumulate(even, self.load([a; LANES]), self.load(c.0));
            odd = self.accumulate(odd, self.load([b; LANES]), self.load(d.0));
        }
        if let &[word] = last {
            even = self.accumulate(
                even,
                self.load([word; LANES]),
                self.load(blocks[words.len() - 1].0),
            );
        }
        self.merge(even, odd)
    }

    /// Σ a·b, times the constant of [`Self::cross`], for up to six pairs of values
    /// that [`Self::narrow`] gave.
    #[inline(always)]
    fn few_products<const N: usize>(self, pairs: [[Self::Value; 2]; N]) -> Self::Value {
        let mut sum = self.zero();
        for index in (0..N).step_by(2) {
            let [a, b] = pairs[index];
            let [c, d] = *pairs.get(index + 1).unwrap_or(&[self.zero(); 2]);
            let term = self.cross(a, b, c, d);
            sum = if index == 0 { term } else { self.narrow(self.add(sum, term)) };
        }
        sum
    }

    /// [`Self::narrow`], or nothing at all on a kernel whose `mul` and `narrow` take a sum of six
    /// of their own results. A value from [`Self::import`] counts as two.
    #[inline(always)]
    fn narrow_if_tight(self, wide: Self::Value) -> Self::Value {
        self.narrow(wide)
    }

    /// [`Self::factor`], in a form that can be kept.
    #[inline(always)]
    fn store_factor(self, residues: Words) -> StoredFactor {
        let factor = self.factor(residues);
        [Block(self.store(factor.value)), Block(self.store(factor.quotient))]
    }

    /// From what [`Self::store_factor`] gave.
    #[inline(always)]
    fn load_factor(self, [value, quotient]: &StoredFactor) -> Factor<Self::Value> {
        Factor { value: self.load(value.0), quotient: self.load(quotient.0) }
    }

    /// A hint that this address will be read soon. It need not be valid.
    #[inline(always)]
    fn prefetch(self, _address: *const u64) {}

    /// Zero in every lane.
    #[inline(always)]
    fn zero(self) -> Self::Value {
        self.load([0; LANES])
    }

    /// The negative.
    #[inline(always)]
    fn neg(self, value: Self::Value) -> Self::Value {
        self.narrow(self.sub(self.zero(), value))
    }
}

/// An algorithm that runs on any kernel.
///
/// Code gets the kernel's instructions only by being inlined into the dispatcher. So `run` and all
/// that it passes the lanes to must be `#[inline(always)]`, and must not be closures.
pub trait Job {
    /// What the algorithm returns.
    type Output;

    /// The algorithm.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// A modulus for each lane, and the kernel that serves them.
#[derive(Clone, Debug)]
pub struct Moduli {
    moduli: [Modulus; LANES],
    backend: Backend,
}

#[derive(Clone, Debug)]
enum Backend {
    Portable,
    #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
    Avx2(Box<float::Float<avx2::Avx2>>),
    #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
    Avx512(Box<avx512::Avx512>),
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(linrec_portable)))]
    Neon(Box<float::Float<neon::Neon>>),
}

impl Moduli {
    /// Up to eight moduli; the first fills the lanes that are left.
    ///
    /// The SIMD kernels take odd moduli between 2^16 and 2^50. Others get the portable kernel.
    pub fn new(kernel: Kernel, moduli: &[Modulus]) -> Self {
        assert!((1..=LANES).contains(&moduli.len()), "one to eight moduli fill the lanes");
        let moduli = std::array::from_fn(|lane| *moduli.get(lane).unwrap_or(&moduli[0]));
        let kernel =
            if moduli.into_iter().all(Self::suits_simd) { kernel } else { Kernel::PORTABLE };
        let backend = match kernel.0 {
            InstructionSet::Portable => Backend::Portable,
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            InstructionSet::Avx2 => Backend::Avx2(Box::new(avx2::lanes(&moduli))),
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            InstructionSet::Avx512 => Backend::Avx512(Box::new(avx512::Avx512::new(&moduli))),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(linrec_portable)))]
            InstructionSet::Neon => Backend::Neon(Box::new(neon::lanes(&moduli))),
        };
        Self { moduli, backend }
    }

    /// Up to eight primes; the first fills the lanes that are left.
    pub fn of_primes(kernel: Kernel, primes: &[Prime]) -> Self {
        Self::new(kernel, &primes.iter().map(|prime| prime.modulus()).collect::<Vec<_>>())
    }

    pub(crate) fn suits_simd(modulus: Modulus) -> bool {
        modulus.get() % 2 == 1 && (1 << 16..1 << 50).contains(&modulus.get())
    }

    pub(crate) fn is_simd(&self) -> bool {
        !matches!(self.backend, Backend::Portable)
    }

    /// Whether imported values have the same form for both.
    pub(crate) fn has_kernel_of(&self, other: &Self) -> bool {
        std::mem::discriminant(&self.backend) == std::mem::discriminant(&other.backend)
    }

    /// The modulus of each lane.
    pub fn each(&self) -> &[Modulus; LANES] {
        &self.moduli
    }

    /// A word for each lane, computed from its modulus.
    pub fn words(&self, word: impl FnMut(Modulus) -> u64) -> Words {
        self.moduli.map(word)
    }

    /// Runs an algorithm on the chosen kernel.
    #[inline]
    pub fn run<J: Job>(&self, job: J) -> J::Output {
        match &self.backend {
            Backend::Portable => portable::run(&self.moduli, job),
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            Backend::Avx2(lanes) => avx2::run(lanes, job),
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            Backend::Avx512(lanes) => lanes.run(job),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(linrec_portable)))]
            Backend::Neon(lanes) => neon::run(lanes, job),
        }
    }
}
