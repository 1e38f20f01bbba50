//! Polynomials over F_2 with 64 coefficients in a word, which stand in for those modulo 2 in the longer algorithms.

mod factor;
mod gcd;
pub(crate) mod table;
#[cfg(test)]
mod tests;

use bezout_kernels::Isa;
use bezout_kernels::binary::{self, BinaryModulus};

use crate::control::checkpoint;
use crate::ring::Slices;
use crate::{Poly, Residues, Result};

/// A quotient is found in pieces of the divisor's degree, but of at least so many coefficients.
const LEAST_PIECE: usize = if cfg!(test) { 70 } else { 1023 };

/// The constant term is the lowest bit, and the last word is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct BinaryPoly(Vec<u64>);

impl BinaryPoly {
    pub fn new(mut words: Vec<u64>) -> Self {
        words.truncate(binary::trimmed(&words).len());
        Self(words)
    }

    pub fn one() -> Self {
        Self(vec![1])
    }

    /// For a polynomial modulo 2.
    pub fn pack(f: &Poly<Residues>) -> Self {
        Self(binary::pack(Isa::chosen(), &f.coefficients))
    }

    /// For the residues modulo 2.
    pub fn unpack(&self, ring: Residues) -> Poly<Residues> {
        Poly { ring, coefficients: binary::unpack(Isa::chosen(), &self.0, self.len()).into() }
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        binary::bit_len(&self.0)
    }

    /// The quotient by `x^shift`.
    fn lowered(&self, shift: usize) -> Self {
        let mut words = vec![0; self.0.len().saturating_sub(shift / 64)];
        binary::add_lowered(&mut words, &self.0, shift);
        Self::new(words)
    }

    /// Keeps the first `len` coefficients, and returns the others.
    fn split_off(&mut self, len: usize) -> Self {
        let high = self.lowered(len);
        binary::truncate(&mut self.0, len);
        *self = Self::new(std::mem::take(&mut self.0));
        high
    }

    /// `self += other x^shift`.
    fn add_shifted(&mut self, other: &Self, shift: usize) {
        self.0.resize(self.0.len().max((other.len() + shift).div_ceil(64)), 0);
        binary::add_shifted(&mut self.0, &other.0, shift);
        *self = Self::new(std::mem::take(&mut self.0));
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        let (isa, lens) = (Isa::chosen(), [self.len(), other.len()]);
        if lens[0].min(lens[1]) > binary::longest_factor(isa) {
            let two = Residues::prime(2);
            two.reserve_lists((lens[0] + lens[1]) as f64, "the product")?;
            return Ok(Self::pack(&self.unpack(two).checked_mul(&other.unpack(two))?));
        }
        crate::ring::binary_product(&self.0, &other.0).map(Self::new)
    }

    /// The quotient of `x^(degree + precision)` by this polynomial, whose degree is positive.
    fn reciprocal(&self, precision: usize) -> Result<Self> {
        let top = self.lowered(self.len().saturating_sub(precision + 1));
        if precision < 64 {
            let divisor = top.0[0] << top.0[0].leading_zeros();
            let step = |(quotient, rest): (u64, u64), _| {
                (quotient << 1 | rest >> 63, (rest ^ ((rest >> 63) * divisor)) << 1)
            };
            return Ok(Self(vec![(0..=precision).fold((0, 1 << 63), step).0]));
        }
        // In characteristic 2, Newton's step from `g` is `g^2 f`.
        let half = top.reciprocal(precision / 2)?;
        let mut square = vec![0; 2 * half.0.len()];
        binary::square(Isa::chosen(), &mut square, &half.0);
        Ok(Self::new(square).mul(&top)?.lowered(top.len() - 1 - precision % 2))
    }

    /// For a polynomial of positive degree.
    pub fn modulus(&self) -> Result<BinaryModulus> {
        let reciprocal = self.reciprocal((self.len() - 1).next_multiple_of(64))?;
        Ok(BinaryModulus::new(Isa::chosen(), &self.0, &reciprocal.0))
    }

    /// Replaces this by its remainder modulo a divisor other than 0, and returns the quotient.
    fn divide(&mut self, divisor: &Self) -> Result<Self> {
        let (degree, mut quotient) = (divisor.len() - 1, Self::default());
        if degree == 0 {
            return Ok(std::mem::take(self));
        }
        let Some(excess) = self.len().checked_sub(degree + 1) else { return Ok(quotient) };
        let precision = excess.min(degree.max(LEAST_PIECE));
        let reciprocal = divisor.reciprocal(precision)?;
        while self.len() > degree {
            let place = self.len().saturating_sub(degree + precision + 1);
            let piece = self.lowered(degree + place).mul(&reciprocal)?.lowered(precision);
            self.add_shifted(&piece.mul(divisor)?, place);
            quotient.add_shifted(&piece, place);
        }
        Ok(quotient)
    }

    fn quotient(&self, divisor: &Self) -> Result<Self> {
        self.clone().divide(divisor)
    }

    fn remainder(mut self, divisor: &Self) -> Result<Self> {
        self.divide(divisor).map(|_| self)
    }
}

/// The polynomials modulo one of positive degree. A residue is a list of as many words as that degree takes.
struct BinaryQuotientRing {
    modulus: BinaryModulus,
    room: Vec<u64>,
}

impl BinaryQuotientRing {
    fn new(f: &BinaryPoly) -> Result<Self> {
        f.modulus().map(|modulus| Self { room: modulus.room(), modulus })
    }

    /// For a polynomial of a lower degree than the modulus.
    fn residue(&self, BinaryPoly(mut words): BinaryPoly) -> Vec<u64> {
        words.resize(self.modulus.words(), 0);
        words
    }

    fn mul(&mut self, a: &mut [u64], b: &[u64]) {
        self.modulus.mul(a, b, &mut self.room);
    }

    /// Each long loop squares, so this looks at the limits.
    fn square(&mut self, a: &mut [u64]) -> Result<()> {
        self.modulus.square(a, &mut self.room);
        checkpoint()
    }
}
