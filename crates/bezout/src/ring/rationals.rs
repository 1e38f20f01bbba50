//! The field of rational numbers.

use std::fmt;
use std::ops::Range;

use super::slices::schoolbook;
use super::{Field, Ring, Size, sealed::Sealed};
use crate::control::{checkpoint, reserve, threads};
use crate::{Integer, Integers, Rational, Result};

/// The field Q, whose elements are [`Rational`]s.
///
/// ```
/// # use bezout::*;
/// assert_eq!(Rationals.inverse(&2.into()), Some(Rational::new(1, 2)?));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rationals;

impl Sealed for Rationals {}
impl Field for Rationals {}

impl Ring for Rationals {
    type Element = Rational;

    fn zero(&self) -> Rational {
        Rational::ZERO
    }

    fn one(&self) -> Rational {
        Rational::ONE
    }

    fn integer(&self, n: &Integer) -> Rational {
        n.clone().into()
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        a.inverse()
    }

    fn size(&self, a: &Rational) -> Size {
        Size { bits: a.numerator().bit_len() + a.denominator().bit_len() - 1, grows: true }
    }

    fn described(_: &super::Description) -> Result<Self> {
        Ok(Self)
    }

    fn convolve(&self, a: &[Rational], b: &[Rational], range: Range<usize>) -> Result<Vec<Rational>> {
        if a.len().min(b.len()) <= 2 {
            return schoolbook(self, a, b, range);
        }
        let ((a, left), (b, right)) = (common_denominator(a)?, common_denominator(b)?);
        over(&Integers.convolve(&a, &b, range)?, &(left * right))
    }
}

impl fmt::Display for Rationals {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Q")
    }
}

/// The numerators over the least common denominator, and that denominator.
pub(crate) fn common_denominator<'a>(
    fractions: impl IntoIterator<Item = &'a Rational, IntoIter: DoubleEndedIterator + Clone>,
) -> Result<(Vec<Integer>, Integer)> {
    let fractions = fractions.into_iter();
    let mut common = Integer::ONE;
    for fraction in fractions.clone().rev().filter(|fraction| !fraction.is_integer()) {
        checkpoint()?;
        if common != *fraction.denominator() && !(&common % fraction.denominator()).is_zero() {
            common = common.lcm(fraction.denominator());
        }
    }
    let terms = fractions.clone().filter(|fraction| !fraction.is_zero()).count();
    reserve(terms as f64 * common.bit_len() as f64 / 8.0, "the common denominator")?;
    let numerator = |fraction: &Rational| match fraction.numerator() {
        numerator if numerator.is_zero() || *fraction.denominator() == common => Ok(numerator.clone()),
        numerator => checkpoint().map(|()| &common / fraction.denominator() * numerator),
    };
    let numerators = match common.bit_len() / 64 {
        ..8 => fractions.map(numerator).collect::<Result<_>>()?,
        words => threads::map(&fractions.collect::<Vec<_>>(), words * words, |fraction| numerator(fraction))?,
    };
    Ok((numerators, common))
}

/// Each numerator over a denominator other than zero.
pub(crate) fn over(numerators: &[Integer], denominator: &Integer) -> Result<Vec<Rational>> {
    if denominator.is_one() {
        return Ok(numerators.iter().cloned().map(Rational::from).collect());
    }
    let words = denominator.bit_len() / 64 + 1;
    // A prime that divides the denominator and no numerator, as most do, is found absent by one gcd for all.
    let suspects = if words > 2 && numerators.len() > 4 {
        shared_part(numerators, denominator)?
    } else {
        denominator.abs()
    };
    threads::map(numerators, 100 + 20 * words * words, |numerator| {
        if words > 2 {
            checkpoint()?;
        }
        Ok(match numerator == denominator {
            true => Rational::ONE,
            false => Rational::cancelled(numerator.clone(), denominator, &suspects),
        })
    })
}

/// A divisor of `denominator` that is a multiple of its gcd with each numerator but 0 and itself, which a monic
/// result has.
fn shared_part(numerators: &[Integer], denominator: &Integer) -> Result<Integer> {
    let product = |run: &&[Integer]| {
        let mut factors = run.iter().filter(|&numerator| !numerator.is_zero() && numerator != denominator);
        factors
            .try_fold(Integer::ONE, |product, factor| checkpoint().map(|()| product * factor % denominator))
    };
    let (words, len) = (denominator.bit_len() / 64, numerators.len().div_ceil(threads::count()));
    let products =
        threads::map(&numerators.chunks(len).collect::<Vec<_>>(), 4 * len * words * words, product)?;
    Ok(products.iter().fold(Integer::ONE, |all, part| all * part % denominator).gcd(denominator))
}

#[test]
fn numerators_over_one_denominator_come_in_lowest_terms() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let parts: Vec<Integer> = (0..4).map(|_| Integer::from(rng.i64(..) | 1)).collect();
        let mut product = |share: u8| {
            parts.iter().filter(|_| rng.u8(..8) < share).fold(Integer::ONE, |product, part| product * part)
        };
        let denominator = product(8);
        let numerators: Vec<Integer> =
            (0..12).map(|i| product(round % 9) * Integer::from([1, 1, -1, 0, 7][i % 5])).collect();
        let plain: Vec<_> = numerators.iter().map(|n| Rational::reduced(n.clone(), &denominator)).collect();
        let control = crate::Control::new().threads(1 + usize::from(round % 2));
        assert_eq!(control.run(|| over(&numerators, &denominator)).unwrap(), plain);
    }
}
