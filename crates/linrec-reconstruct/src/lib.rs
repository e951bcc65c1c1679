//! Images modulo primes in, integers or fractions out.
//!
//! Nothing here is certain: a [`Candidate`] is only what the images suggest, and the caller must
//! check it exactly. What is certain is that the true values come out once there are enough primes.

mod crt;
mod probe;
mod rational;

pub use crt::Crt;
use linrec_modular::Prime;
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use probe::Probe;
pub use rational::{balanced_fraction, over_common_denominator, simplest_fraction, symmetric};

/// A value counts as determined when it is this many bits narrower than the modulus.
const MARGIN: u64 = 20;

/// Leaving out each image takes time cubic in their count: a second for this many. Among more, a
/// wrong one is still absorbed as a denominator, once two more primes are there.
const MOST_OMISSIONS: usize = 500;

/// How lucky a prime is: a few measures, such as a degree, which are compared in turn.
///
/// Images of one rank must be images of one list. All but finitely many primes must have the
/// greatest rank: an unlucky prime can only lower it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(pub Vec<u64>);

impl Rank {
    /// The rank of a list that unlucky primes can only shorten.
    pub fn of_length(length: usize) -> Self {
        Self(vec![length as u64])
    }

    /// What [`Self::of_length`] was given.
    pub fn length(&self) -> usize {
        self.0[0] as usize
    }
}

/// A list of unknown numbers modulo one prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// The modulus.
    pub prime: Prime,
    /// Only the images of the greatest rank are combined.
    pub rank: Rank,
    /// The residues.
    pub residues: Vec<u64>,
}

/// Numbers over one denominator that agree with every image of a rank, and are small enough to
/// be believed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// The rank of the images.
    pub rank: Rank,
    /// The numbers times the denominator.
    pub numerators: Vec<BigInt>,
    /// Positive.
    pub denominator: BigInt,
}

/// Gathers images until they determine a candidate.
#[derive(Debug, Default)]
pub struct Reconstruction {
    /// Those of the greatest rank so far.
    images: Vec<Image>,
    probe: Probe,
    /// The counts of images before which no candidate, or no fraction, is tried again. They grow
    /// geometrically, so all the failed tries together cost a fixed multiple of the last.
    next_candidate: usize,
    next_fraction: usize,
}

impl Reconstruction {
    /// Takes an image for a new prime. A greater rank discards the images so far; a lesser one
    /// is set aside.
    pub fn add(&mut self, image: Image) {
        match self.images.first().map(|first| image.rank.cmp(&first.rank)) {
            Some(std::cmp::Ordering::Less) => return,
            Some(std::cmp::Ordering::Greater) => *self = Self::default(),
            _ => {}
        }
        self.probe.add(&image);
        self.images.push(image);
    }

    /// The images that count.
    pub fn images(&self) -> &[Image] {
        &self.images
    }

    /// The bits of the product of their primes.
    pub fn bits(&self) -> u64 {
        if self.images.is_empty() { 0 } else { self.probe.modulus().bits() }
    }

    /// A guess at the primes that the coefficients of a polynomial will need, from the first ones,
    /// which are determined early. On the lattice families it is 0.7 to 1.1 times the truth.
    ///
    /// Like binomial coefficients, they have widths that follow the binary entropy H: the one at a
    /// share t of the way has about H(t) times the bits of the widest.
    pub fn estimated_primes(&self) -> Option<usize> {
        let length = self.images.first()?.residues.len();
        let positions = sample_positions(length);
        let sample = |image: &Image| positions.iter().map(|&at| image.residues[at]).collect();
        let rows: Vec<Vec<u64>> = self.images.iter().map(sample).collect();
        let crt = self.crt();
        let values = crt.lift(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), &BigUint::one());
        let known = values.iter().take_while(|value| is_determined(value, crt.modulus()));
        let bits = known.clone().map(BigInt::bits).max()?;
        let share = (positions[known.count() - 1] + 1) as f64 / (length + 1) as f64;
        let widest = bits as f64 / entropy(share.min(0.5)) + MARGIN as f64;
        let bits_per_prime = self.bits() as f64 / self.images.len() as f64;
        Some(((widest / bits_per_prime).ceil() as usize).max(self.images.len() + 1))
    }

    fn crt(&self) -> Crt {
        Crt::new(&self.images.iter().map(|image| image.prime).collect::<Vec<_>>())
    }

    /// The likely denominator, if the images look stable. Cheap: it looks at one number only.
    pub fn stable_denominator(&mut self) -> Option<BigUint> {
        let count = self.images.len();
        if count == 0 || count < self.next_candidate {
            return None;
        }
        if is_determined(self.probe.value(), self.probe.modulus()) {
            return Some(BigUint::one());
        }
        if count < self.next_fraction {
            return None;
        }
        self.next_fraction = count + count / 8;
        simplest_fraction(self.probe.value(), self.probe.modulus())
            .map(|(_, denominator)| denominator)
    }

    /// Reconstructs every number, starting from a [`Self::stable_denominator`], on all threads.
    pub fn candidate(&mut self, denominator: BigUint) -> Option<Candidate> {
        self.next_candidate = self.images.len() + self.images.len() / 4 + 1;
        candidate_of(&self.images.iter().collect::<Vec<_>>(), denominator)
    }

    /// For when no more images will come: what all of them suggest, however recently that was
    /// tried, and then what they suggest without each in turn, in case that one is wrong.
    pub fn last_candidates(&self) -> impl Iterator<Item = Candidate> {
        let omissions = if self.images.len() <= MOST_OMISSIONS { self.images.len() } else { 0 };
        let left_out = self.images[..omissions].iter().map(|image| Some(image.prime));
        [None].into_iter().chain(left_out).filter_map(|prime| self.candidate_without(prime))
    }

    fn candidate_without(&self, left_out: Option<Prime>) -> Option<Candidate> {
        let images = self.images.iter().filter(|image| Some(image.prime) != left_out);
        let images: Vec<&Image> = images.collect();
        let modulus = self.probe.modulus() / left_out.map_or(1, |prime| prime.get());
        let probe = symmetric(self.probe.value(), &modulus);
        let denominator = match is_determined(&probe, &modulus) {
            true => BigUint::one(),
            false => simplest_fraction(&probe, &modulus)?.1,
        };
        candidate_of(&images, denominator)
    }
}

fn candidate_of(images: &[&Image], mut denominator: BigUint) -> Option<Candidate> {
    let rank = images.first()?.rank.clone();
    let crt = Crt::new(&images.iter().map(|image| image.prime).collect::<Vec<_>>());
    let rows: Vec<&[u64]> = images.iter().map(|image| &image.residues[..]).collect();
    // The probe can miss a factor of the denominator. A number that stays large reveals it.
    while denominator.bits() < crt.modulus().bits() {
        let numerators = crt.lift(&rows, &denominator);
        let Some(large) =
            numerators.iter().find(|numerator| !is_determined(numerator, crt.modulus()))
        else {
            return Some(Candidate { rank, numerators, denominator: denominator.into() });
        };
        denominator *=
            simplest_fraction(large, crt.modulus()).filter(|(_, factor)| !factor.is_one())?.1;
    }
    None
}

fn is_determined(value: &BigInt, modulus: &BigUint) -> bool {
    value.bits() + MARGIN < modulus.bits()
}

/// Positions in the first half of a list, dense at its start: each about 5% past the last.
fn sample_positions(length: usize) -> Vec<usize> {
    let positions = std::iter::successors(Some(0), |&last| Some(last + last / 20 + 1));
    positions.take_while(|&position| position < length.div_ceil(2)).collect()
}

fn entropy(share: f64) -> f64 {
    -share * share.log2() - (1.0 - share) * (1.0 - share).log2()
}
