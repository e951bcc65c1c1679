//! From limbs to residues, modulo eight moduli at once.

use crate::{Block, Job, LANES, Lanes, Moduli};

/// The limbs of one dot product. The table of their powers stays in the first-level cache.
const SEGMENT: usize = 256;

/// Reduces numbers given as limbs: a dot product with the powers of their radix.
#[derive(Clone, Debug)]
pub struct Reducer {
    moduli: Moduli,
    /// radix^0 to radix^[`SEGMENT`], as stored values.
    powers: Vec<Block>,
}

impl Reducer {
    /// For limbs below a radix of at most 2^50.
    pub fn new(moduli: Moduli, radix: u64) -> Self {
        assert!(radix <= 1 << 50, "a limb fits the kernels' multipliers");
        let powers = moduli.run(Powers { moduli: &moduli, radix });
        Self { moduli, powers }
    }

    /// The moduli of the lanes.
    pub fn moduli(&self) -> &Moduli {
        &self.moduli
    }

    /// Each number is its limbs, least significant first, whether it is negative, and the place
    /// for its residues.
    pub fn reduce<'a>(&self, numbers: impl Iterator<Item = (&'a [u64], bool, &'a mut Block)>) {
        self.moduli.run(Reduce { powers: &self.powers, numbers });
    }
}

struct Powers<'a> {
    moduli: &'a Moduli,
    radix: u64,
}

impl Job for Powers<'_> {
    type Output = Vec<Block>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<Block> {
        let radix = lanes.factor(self.moduli.words(|modulus| modulus.reduce(self.radix)));
        let mut power = lanes.import(self.moduli.words(|modulus| modulus.reduce(1)));
        let mut powers = Vec::with_capacity(SEGMENT + 1);
        for _ in 0..=SEGMENT {
            powers.push(Block(lanes.store(power)));
            power = lanes.mul(power, radix);
        }
        powers
    }
}

struct Reduce<'a, I> {
    powers: &'a [Block],
    numbers: I,
}

impl<'a, I: Iterator<Item = (&'a [u64], bool, &'a mut Block)>> Job for Reduce<'_, I> {
    type Output = ();

    /// Horner's rule over the segments. Two sums hide the multiplier's latency.
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let segment_weight = lanes.load(self.powers[SEGMENT].0);
        let (power_pairs, _) = self.powers.as_chunks::<2>();
        for (limbs, negative, residue) in self.numbers {
            let mut value = lanes.zero();
            for segment in limbs.chunks(SEGMENT).rev() {
                let (pairs, rest) = segment.as_chunks::<2>();
                let (mut even, mut odd) = (lanes.empty_sum(), lanes.empty_sum());
                for (limbs, powers) in pairs.iter().zip(power_pairs) {
                    even = lanes.accumulate(
                        even,
                        lanes.import([limbs[0]; LANES]),
                        lanes.load(powers[0].0),
                    );
                    odd = lanes.accumulate(
                        odd,
                        lanes.import([limbs[1]; LANES]),
                        lanes.load(powers[1].0),
                    );
                }
                if let [limb] = *rest {
                    let power = lanes.load(self.powers[segment.len() - 1].0);
                    even = lanes.accumulate(even, lanes.import([limb; LANES]), power);
                }
                value =
                    lanes.total(lanes.merge(even, lanes.accumulate(odd, value, segment_weight)));
            }
            residue.0 = lanes.export(if negative { lanes.neg(value) } else { value });
        }
    }
}
