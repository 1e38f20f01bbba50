//! The field of rational numbers.

use std::fmt;
use std::ops::Range;

use super::rational_list::RationalList;
use super::slices::schoolbook;
use super::{Field, Ring};
use crate::number::{common_denominator, fractions_over};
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

impl Field for Rationals {}

impl Ring for Rationals {
    type Element = Rational;
    type Storage = RationalList;
    const GROWS: bool = true;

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

    fn bits(&self, a: &Rational) -> usize {
        a.numerator().bit_len() + a.denominator().bit_len() - 1
    }

    fn sort_key(&self, a: &Rational) -> Vec<Rational> {
        vec![a.clone()]
    }

    fn described(_: &super::Description) -> Result<Self> {
        Ok(Self)
    }

    fn convolve(&self, a: &[Rational], b: &[Rational], range: Range<usize>) -> Result<Vec<Rational>> {
        if a.len().min(b.len()) <= 2 {
            return schoolbook(self, a, b, range);
        }
        let ((a, left), (b, right)) = (common_denominator(a)?, common_denominator(b)?);
        fractions_over(&Integers.convolve(&a, &b, range)?, &(left * right))
    }
}

impl fmt::Display for Rationals {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Q")
    }
}
