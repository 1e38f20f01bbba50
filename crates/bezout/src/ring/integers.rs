//! The ring of integers.

use crate::number::limbs::LinearCombination;
use std::fmt;
use std::ops::Range;

use bezout_kernels::{Isa, Kronecker};

use super::slices::{Slices, schoolbook};
use super::{Ring, Sign};
use crate::control::{checkpoint, reserve, threads};
use crate::number::packing::{digits, value};
use crate::{Integer, Rational, Result};

/// Two lists are multiplied as two integers only within this many words, where no limit matters.
const SHORT_VALUES: f64 = 1000.0;

/// Up to this length of the shorter factor, words are multiplied term by term.
const SHORT_IN_WORDS: usize = 64;

/// The ring Z, whose elements are [`Integer`]s.
///
/// ```
/// # use bezout::*;
/// assert_eq!(Integers.inverse(&2.into()), None);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integers;

impl Ring for Integers {
    type Element = Integer;
    type Storage = Vec<Integer>;
    const GROWS: bool = true;
    const DIVIDES: bool = false;

    #[inline]
    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn one(&self) -> Integer {
        Integer::ONE
    }

    #[inline]
    fn integer(&self, n: &Integer) -> Integer {
        n.clone()
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    #[inline]
    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    #[inline]
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }

    #[inline]
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    #[inline]
    fn neg(&self, a: &Integer) -> Integer {
        -a
    }

    #[inline]
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b
    }

    #[inline]
    fn add_assign(&self, a: &mut Integer, b: &Integer, sign: Sign) {
        if sign == Sign::Plus { *a += b } else { *a -= b }
    }

    #[inline]
    fn negate(&self, a: &mut Integer) {
        *a = -std::mem::take(a);
    }

    #[inline]
    fn mul_assign(&self, a: &mut Integer, b: &Integer) {
        *a *= b;
    }

    #[inline]
    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        sum.add_product(a, b);
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        (a.bit_len() == 1).then(|| a.clone())
    }

    fn quotient(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        a.exact_div(b)
    }

    fn unit_of(&self, a: &Integer) -> Integer {
        if a.is_negative() { -Integer::ONE } else { Integer::ONE }
    }

    #[inline]
    fn bits(&self, a: &Integer) -> usize {
        a.bit_len()
    }

    fn sort_key(&self, a: &Integer) -> Vec<Rational> {
        vec![a.clone().into()]
    }

    fn described(_: &super::Description) -> Result<Self> {
        Ok(Self)
    }

    fn sum_of_products(&self, a: &[Integer], b: &[Integer]) -> Integer {
        LinearCombination::dot(a, b)
    }

    fn convolve(&self, a: &[Integer], b: &[Integer], range: Range<usize>) -> Result<Vec<Integer>> {
        let short = a.len().min(b.len());
        if short <= SHORT_IN_WORDS
            && let Some(product) = in_double_words(a, b, range.clone())
        {
            return Ok(product);
        }
        let [left, right] = [a, b].map(Census::of);
        let bits = left.bits + right.bits + short.ilog2() as usize + 1;
        // The costs are in processor cycles.
        let by_terms = 60.0 * left.terms * right.terms + 1.7 * left.words * right.words;
        let layout = Kronecker::new([a.len(), b.len()], [left.bits, right.bits]);
        let by_transforms = 6000.0 + 40.0 * layout.words() as f64;
        let [a_words, b_words] = [a, b].map(|f| f.len() as f64 * (bits + 1) as f64 / 64.0);
        let by_values = 600.0 + 220.0 * (a.len() + b.len()) as f64 + 3.0 * a_words * b_words;
        if by_values < by_terms.min(by_transforms) && a_words + b_words < SHORT_VALUES {
            let product = digits(&(value(a, bits + 1) * value(b, bits + 1)), bits + 1);
            return Ok(self.padded(&product, range));
        } else if by_terms < by_transforms {
            let words = left.words * right.terms + right.words * left.terms;
            reserve((8.0 * words).min(range.len() as f64 * bits as f64 / 8.0), "the product")?;
            let is_dense = 4.0 * left.terms * right.terms >= (a.len() * b.len()) as f64 && short > 2;
            return if is_dense { by_dot_products(a, b, range) } else { schoolbook(self, a, b, range) };
        }
        reserve(24.0 * layout.words() as f64 + range.len() as f64 * (24 + bits / 8) as f64, "the product")?;
        let mut product = vec![Integer::ZERO; range.len()];
        let conversions = (Integer::limbs, Integer::from_limbs);
        layout.multiply([a, b], (range.start, &mut product), conversions, (Isa::chosen(), threads::fork()));
        Ok(product)
    }
}

impl fmt::Display for Integers {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Z")
    }
}

/// What the cost of a product depends on.
struct Census {
    terms: f64,
    words: f64,
    bits: usize,
}

impl Census {
    fn of(coefficients: &[Integer]) -> Self {
        let (terms, words, bits) =
            coefficients.iter().map(Integer::bit_len).fold((0, 0, 0), |(terms, words, most), bits| {
                (terms + usize::from(bits > 0), words + bits.div_ceil(64), bits.max(most))
            });
        Self { terms: terms as f64, words: words as f64, bits }
    }
}

/// The pairs of coefficients whose products belong to the power `k`.
fn pairs<'a, T>(a: &'a [T], b: &'a [T], k: usize) -> impl Iterator<Item = (&'a T, &'a T)> {
    a[(k + 1).saturating_sub(b.len())..].iter().zip(b[..b.len().min(k + 1)].iter().rev())
}

/// `None` unless the coefficients fit a word, and the sums two.
fn in_double_words(a: &[Integer], b: &[Integer], range: Range<usize>) -> Option<Vec<Integer>> {
    let (len, mut few, mut many, mut magnitudes) = (a.len() + b.len(), [0; 16], Vec::new(), [0; 2]);
    let words = few.get_mut(..len).unwrap_or_else(|| {
        many.resize(len, 0);
        &mut many
    });
    let (left, right) = words.split_at_mut(a.len());
    for (side, (places, f)) in [(&mut *left, a), (&mut *right, b)].into_iter().enumerate() {
        for (place, c) in places.iter_mut().zip(f) {
            *place = c.to_word()?;
            magnitudes[side] |= place.unsigned_abs();
        }
    }
    let bits = 128 - magnitudes[0].leading_zeros() - magnitudes[1].leading_zeros()
        + a.len().min(b.len()).ilog2()
        + 1;
    let short = |k| pairs(left, right, k).map(|(a, b)| a * b).sum::<i64>().into();
    let long = |k| pairs(left, right, k).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>().into();
    (bits < 128).then(|| if bits < 64 { range.map(short).collect() } else { range.map(long).collect() })
}

/// Only the coefficients of the product are allocated.
fn by_dot_products(a: &[Integer], b: &[Integer], range: Range<usize>) -> Result<Vec<Integer>> {
    let (mut sum, mut product) = (LinearCombination::default(), Vec::with_capacity(range.len()));
    for k in range {
        if k % 16 == 15 {
            checkpoint()?;
        }
        pairs(a, b, k).for_each(|(a, b)| sum.add_product(a, b));
        product.push(sum.take());
    }
    Ok(product)
}
