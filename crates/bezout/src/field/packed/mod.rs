//! A finite field of word-size characteristic whose elements are strings of bits.
//!
//! An element of an [`Extension`](crate::Extension) is a polynomial, with an allocation of its own and a word for
//! each coefficient. The longer algorithms convert their input to this field, where short elements need neither.

mod automorphisms;
mod low_degree;
mod odd;
#[cfg(test)]
mod tests;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use bezout_kernels::binary::{self, BinaryField};
use bezout_kernels::{Isa, Packed};

use self::odd::OddField;
use crate::algorithms::Compiled;
use crate::control::{checkpoint, unlimited};
use crate::ring::{Description, Elements, Random, Slices};
use crate::univariate::binary::BinaryPoly;
use crate::univariate::multiples::SHORT_MODULUS;
use crate::{Integer, Integers, Poly, Rational, Residues, Result, Ring};

/// In characteristic 2, lists of at most so many words are multiplied term by term. Kronecker's substitution
/// doubles their length, and computes the whole product for a part of it.
const TERM_BY_TERM_WORDS: usize = if cfg!(test) { 12 } else { 200 };

/// So few bits are packed and unpacked without the kernels.
const FEW_DIGITS: usize = 32;

#[derive(Clone)]
pub(crate) struct PackedField(Arc<Structure>);

struct Structure {
    /// The monic minimal polynomial of the generator.
    modulus: Poly<Residues>,
    order: Integer,
    kind: Kind,
}

enum Kind {
    Binary(BinaryField, BinaryPoly),
    Odd(Box<OddField>),
}

/// For work on single elements, which only a limit could stop.
fn briefly<T>(work: impl FnOnce() -> Result<T>) -> T {
    unlimited(work).expect("there is no limit")
}

impl PackedField {
    /// For a monic irreducible polynomial.
    pub fn new(modulus: &Poly<Residues>) -> Self {
        let kind = if modulus.ring.modulus() == 2 {
            let bits = BinaryPoly::pack(modulus);
            Kind::Binary(BinaryField::new(briefly(|| bits.modulus())), bits)
        } else {
            Kind::Odd(Box::new(briefly(|| OddField::new(modulus))))
        };
        let order = Integers.power(&modulus.ring.characteristic(), modulus.len() as u64 - 1);
        Self(Arc::new(Structure { modulus: modulus.clone(), order, kind }))
    }

    pub fn prime_field(&self) -> Residues {
        self.0.modulus.ring
    }

    /// The element with these coefficients of the powers of the generator, no more than the degree.
    pub fn pack(&self, digits: &[u64]) -> Packed {
        match &self.0.kind {
            Kind::Binary(..) if digits.len() <= FEW_DIGITS => {
                Packed::short(digits.iter().rfold(0, |word, bit| word << 1 | bit).into())
            }
            Kind::Binary(..) => Packed::new(&binary::pack(Isa::chosen(), digits)),
            Kind::Odd(field) => field.pack(digits),
        }
    }

    /// An element as a polynomial in the generator.
    pub fn unpack(&self, a: &Packed) -> Poly<Residues> {
        self.0.modulus.with(match &self.0.kind {
            Kind::Binary(..) => match *a.words() {
                [word] if word >> FEW_DIGITS == 0 => (0..word.ilog2() + 1).map(|i| word >> i & 1).collect(),
                ref words => binary::unpack(Isa::chosen(), words, binary::bit_len(words)),
            },
            Kind::Odd(field) => field.digits(a),
        })
    }

    fn binary_convolution(
        &self,
        field: &BinaryField,
        [a, b]: [&[Packed]; 2],
        range: Range<usize>,
    ) -> Result<Vec<Packed>> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if std::ptr::eq(a, b) {
            let mut squares = a[range.start.div_ceil(2)..range.end.div_ceil(2)].to_vec();
            field.square_each(&mut squares, 1);
            let mut product = self.zeros(range.len());
            product.iter_mut().skip(range.start % 2).step_by(2).zip(squares).for_each(|(to, c)| *to = c);
            return Ok(product);
        }
        let words = self.absolute_degree().div_ceil(64);
        if words > 1 && short.len() * words <= TERM_BY_TERM_WORDS {
            let reversed: Vec<Packed> = short.iter().rev().cloned().collect();
            let coefficient = |i: usize| {
                let (skipped, first) =
                    (short.len().saturating_sub(i + 1), (i + 1).saturating_sub(short.len()));
                checkpoint().map(|()| field.dot(&reversed[skipped..], &long[first..]))
            };
            return range.map(coefficient).collect();
        }
        let bits = |f: &[Packed]| f.iter().fold(1, |most, c| most.max(binary::bit_len(c.words())));
        let stride = bits(a) + bits(b) - 1;
        let [a, b] = [a, b].map(|f| BinaryPoly::new(BinaryField::spread(f, stride)));
        Ok(field.gather(a.mul(&b)?.words(), stride, range))
    }
}

impl Compiled for PackedField {}

impl Ring for PackedField {
    type Element = Packed;
    type Storage = Vec<Packed>;
    const GROWS: bool = false;
    const CONJUGATES: bool = true;

    #[inline]
    fn zero(&self) -> Packed {
        Packed::short(0)
    }

    #[inline]
    fn one(&self) -> Packed {
        Packed::short(1)
    }

    fn integer(&self, n: &Integer) -> Packed {
        Packed::short(self.prime_field().integer(n).into())
    }

    fn characteristic(&self) -> Integer {
        self.prime_field().characteristic()
    }

    #[inline]
    fn is_zero(&self, a: &Packed) -> bool {
        a.as_short() == Some(0)
    }

    #[inline]
    fn add(&self, a: &Packed, b: &Packed) -> Packed {
        match &self.0.kind {
            Kind::Binary(..) => a.zip(b, |a, b| a ^ b),
            Kind::Odd(field) => field.add(a, b),
        }
    }

    #[inline]
    fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        match &self.0.kind {
            Kind::Binary(..) => self.add(a, b),
            Kind::Odd(field) => field.sub(a, b),
        }
    }

    fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        match &self.0.kind {
            Kind::Binary(field, _) => field.dot(std::slice::from_ref(a), std::slice::from_ref(b)),
            Kind::Odd(field) => field.mul(a, b),
        }
    }

    fn inverse(&self, a: &Packed) -> Option<Packed> {
        (!self.is_zero(a)).then(|| match &self.0.kind {
            _ if self.is_one(a) => self.one(),
            Kind::Binary(field, modulus) => field.short_inverse(a).unwrap_or_else(|| {
                Packed::new(briefly(|| BinaryPoly::new(a.words().to_vec()).inverse_mod(modulus)).words())
            }),
            Kind::Odd(_) => self.pack(&briefly(|| self.unpack(a).xgcd(&self.0.modulus)).1.coefficients),
        })
    }

    fn sort_key(&self, a: &Packed) -> Vec<Rational> {
        a.words().iter().map(|&word| word.into()).collect()
    }

    fn order(&self) -> Option<Integer> {
        Some(self.0.order.clone())
    }

    fn random(&self, rng: &mut Random) -> Packed {
        let p = self.prime_field().modulus();
        self.pack(&Vec::from_iter((0..self.absolute_degree()).map(|_| rng.0.u64(..p))))
    }

    fn described(_: &Description) -> Result<Self> {
        unreachable!("no value over this field leaves the algorithm that made it")
    }

    /// As if each element were full, which is what estimates of memory need.
    fn bits(&self, _: &Packed) -> usize {
        self.0.order.bit_len()
    }

    fn convolve(&self, a: &[Packed], b: &[Packed], range: Range<usize>) -> Result<Vec<Packed>> {
        match &self.0.kind {
            Kind::Binary(field, _) => self.binary_convolution(field, [a, b], range),
            Kind::Odd(field) => field.convolve(a, b, range),
        }
    }

    fn scales_in_place(&self) -> bool {
        matches!(self.0.kind, Kind::Binary(..)) || self.absolute_degree() <= SHORT_MODULUS
    }

    fn add_scaled_in_place(&self, a: &mut [Packed], b: &[Packed], factor: &Packed) {
        match &self.0.kind {
            Kind::Binary(field, _) => field.add_scaled(a, b, factor),
            Kind::Odd(field) => field.add_scaled(a, b, factor),
        }
    }

    fn sum_of_products(&self, a: &[Packed], b: &[Packed]) -> Packed {
        match &self.0.kind {
            Kind::Binary(field, _) => field.dot(a, b),
            Kind::Odd(field) => field.dot(a, b),
        }
    }

    fn absolute_degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    fn conjugate(&self, elements: &mut [Packed], times: usize) -> Result<()> {
        /// The elements that are squared between two looks at the limits.
        const RUN: usize = 16;
        match &self.0.kind {
            Kind::Binary(field, _) => elements
                .chunks_mut(RUN)
                .try_for_each(|run| checkpoint().map(|()| field.square_each(run, times))),
            Kind::Odd(field) => field.conjugate(elements, times),
        }
    }
}

impl PartialEq for PackedField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.modulus == other.0.modulus
    }
}

impl Eq for PackedField {}

impl Hash for PackedField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.modulus.hash(state);
    }
}

impl fmt::Display for PackedField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "GF({}^{})", self.prime_field().modulus(), self.absolute_degree())
    }
}

impl fmt::Debug for PackedField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("PackedField").field(&self.0.modulus).finish()
    }
}
