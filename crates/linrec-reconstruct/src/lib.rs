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

/// A list of unknown numbers modulo one prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// The modulus.
    pub prime: Prime,
    /// Orders the images. Those of one shape must be images of one list, and the shape of all
    /// but finitely many primes must be the greatest: an unlucky prime can only lower it.
    pub shape: Vec<u64>,
    /// The residues.
    pub residues: Vec<u64>,
}

/// Numbers over one denominator that agree with every image of a shape, and are small enough to
/// be believed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// The shape of the images.
    pub shape: Vec<u64>,
    /// The numbers times the denominator.
    pub numerators: Vec<BigInt>,
    /// Positive.
    pub denominator: BigInt,
}

/// Gathers images until they determine a candidate.
#[derive(Debug, Default)]
pub struct Reconstruction {
    /// Those of the greatest shape so far.
    images: Vec<Image>,
    probe: Probe,
    /// The counts of images before which no candidate, or no fraction, is tried again. They grow
    /// geometrically, so all the failed tries together cost a fixed multiple of the last.
    next_candidate: usize,
    next_fraction: usize,
}

impl Reconstruction {
    /// Takes an image for a new prime. A greater shape discards the images so far; a lesser one
    /// is set aside.
    pub fn add(&mut self, image: Image) {
        match self.images.first().map(|first| image.shape.cmp(&first.shape)) {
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

    /// A guess at the primes that integers will need, from the share that is determined so far.
    ///
    /// The widths of a polynomial's coefficients lie close to a parabola. So if a share s of them
    /// fit in b bits, the widest has about b / (s·(2 − s)).
    pub fn estimated_primes(&self) -> Option<usize> {
        const SAMPLE: usize = 256;
        let stride = self.images.first()?.residues.len().div_ceil(SAMPLE).max(1);
        let sample = |image: &Image| image.residues.iter().copied().step_by(stride).collect();
        let rows: Vec<Vec<u64>> = self.images.iter().map(sample).collect();
        let crt = self.crt();
        let values = crt.lift(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), &BigUint::one());
        let share = values.iter().filter(|value| is_determined(value, crt.modulus())).count()
            as f64
            / values.len() as f64;
        (share > 0.0).then(|| (self.images.len() as f64 / (share * (2.0 - share))).ceil() as usize)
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
    pub fn candidate(&mut self, mut denominator: BigUint) -> Option<Candidate> {
        self.next_candidate = self.images.len() + self.images.len() / 4 + 1;
        let crt = self.crt();
        let rows: Vec<&[u64]> = self.images.iter().map(|image| &image.residues[..]).collect();
        // The probe can miss a factor of the denominator. A number that stays large reveals it.
        while denominator.bits() < crt.modulus().bits() {
            let numerators = crt.lift(&rows, &denominator);
            let Some(large) =
                numerators.iter().find(|numerator| !is_determined(numerator, crt.modulus()))
            else {
                let shape = self.images[0].shape.clone();
                return Some(Candidate { shape, numerators, denominator: denominator.into() });
            };
            denominator *=
                simplest_fraction(large, crt.modulus()).filter(|(_, factor)| !factor.is_one())?.1;
        }
        None
    }
}

fn is_determined(value: &BigInt, modulus: &BigUint) -> bool {
    value.bits() + MARGIN < modulus.bits()
}
