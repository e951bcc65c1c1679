//! The terms modulo one prime.

use linrec_integer::big;
use linrec_modular::Prime;

use crate::{BigRational, Error, Sequence};

/// What one of the user's jobs has computed: at least one term.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub(super) prime: Prime,
    pub(super) name: String,
    pub(super) offset: i64,
    pub(super) residues: Vec<u64>,
    /// The position of the first term that was not between −prime and prime.
    first_unreduced: Option<usize>,
}

impl Run {
    pub(super) fn new(modulus: u64, sequence: &Sequence, name: String) -> Result<Self, Error> {
        let refusal = |cause: Error| Error::Residues(format!("{name}: {cause}"));
        let prime = Prime::new(modulus).ok_or_else(|| refusal(Error::CompositeModulus(modulus)))?;
        let terms = sequence.terms();
        if terms.is_empty() {
            return Err(refusal(Error::NoTerms));
        }
        let mut residues = Vec::with_capacity(terms.len());
        let mut first_unreduced = None;
        for (position, term) in terms.iter().enumerate() {
            let word = term.numerator().to_i64().and_then(|word| u64::try_from(word).ok());
            if let Some(word) = word.filter(|&word| word < modulus && term.denominator().is_none())
            {
                residues.push(word);
                continue;
            }
            let value = term.to_rational();
            if *value.numer().magnitude() >= modulus.into() {
                first_unreduced.get_or_insert(position);
            }
            residues.push(residue_of(&value, prime).ok_or_else(|| {
                let what = format!("a({})", sequence.index(position));
                refusal(Error::NotInvertible { what, modulus: modulus.to_string() })
            })?);
        }
        Ok(Self { prime, name, offset: sequence.offset(), residues, first_unreduced })
    }

    pub(super) fn warning(&self) -> Option<String> {
        let index = self.index(self.first_unreduced?);
        let prime = self.prime.get();
        Some(format!("{}: a({index}) is past the prime {prime}, and was reduced", self.name))
    }

    pub(super) fn index(&self, position: usize) -> i64 {
        self.offset + position as i64
    }

    pub(super) fn holds(&self, index: i64) -> bool {
        (self.offset..self.index(self.residues.len())).contains(&index)
    }

    /// What its prime is worth, as evidence or for reconstructing.
    pub(super) fn bits(&self) -> f64 {
        (self.prime.get() as f64).log2()
    }

    /// Takes in another run of the same prime.
    pub(super) fn join(&mut self, mut other: Self) -> Result<(), Error> {
        if other.offset < self.offset {
            std::mem::swap(self, &mut other);
        }
        let clash = |cause: String| {
            let prime = self.prime.get();
            let names = format!("{} and {}", self.name, other.name);
            Error::Residues(format!("the prime {prime} is given twice: {names} {cause}"))
        };
        let skipped = usize::try_from(other.offset - self.offset).unwrap_or(usize::MAX);
        let Some(shared) = self.residues.get(skipped..) else {
            let missing = self.index(self.residues.len());
            return Err(clash(format!("have different terms, and neither has a({missing})")));
        };
        if let Some(position) = shared.iter().zip(&other.residues).position(|(a, b)| a != b) {
            return Err(clash(format!("differ at a({})", other.index(position))));
        }
        if let Some(further) = other.residues.get(shared.len()..).filter(|rest| !rest.is_empty()) {
            self.residues.extend(further);
            self.name = format!("{} with {}", self.name, other.name);
        }
        Ok(())
    }
}

fn residue_of(value: &BigRational, prime: Prime) -> Option<u64> {
    let inverse = prime.inverse(big::residue(value.denom(), *prime))?;
    Some(prime.mul(big::residue(value.numer(), *prime), inverse))
}
