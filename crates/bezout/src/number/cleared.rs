//! A list of fractions with their denominators cleared. An operation takes a gcd or two in all, not one for each fraction.

use bezout_kernels::Modulus;

use super::limbs::LinearCombination;
use super::{common_denominator, content, fractions_over, word_gcd};
use crate::{Integer, Rational, Result};

/// Integers over one positive denominator, which has no factor in common with all of them. So equal lists are stored alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cleared {
    pub(crate) numerators: Vec<Integer>,
    pub(crate) denominator: Integer,
}

impl Cleared {
    /// For any denominator other than 0.
    pub(crate) fn new(numerators: Vec<Integer>, denominator: Integer) -> Self {
        let (suspects, mut list) = (denominator.abs(), Self { numerators, denominator });
        list.cancel(suspects);
        list
    }

    pub(crate) fn of(fractions: &[Rational]) -> Result<Self> {
        common_denominator(fractions).map(|(numerators, denominator)| Self { numerators, denominator })
    }

    pub(crate) fn fractions(&self) -> Result<Vec<Rational>> {
        fractions_over(&self.numerators, &self.denominator)
    }

    /// Restores the invariant, given a positive divisor of the denominator that has all that can cancel.
    pub(crate) fn cancel(&mut self, suspects: Integer) {
        let common = shared_factor(suspects, &self.numerators);
        let common = if self.denominator.is_negative() { -common } else { common };
        if !common.is_one() {
            divide_all(&mut self.numerators, &common);
            self.denominator = self.denominator.divided(&common);
        }
    }

    /// Multiplies each by a fraction.
    pub(crate) fn scale(&mut self, factor: &Rational) {
        let (above, below) = (factor.numerator(), factor.denominator());
        let [upper, lower] = [self.denominator.gcd(above), shared_factor(below.clone(), &self.numerators)];
        divide_all(&mut self.numerators, &lower);
        scale_all(&mut self.numerators, &above.divided(&upper));
        self.denominator = self.denominator.divided(&upper) * below.divided(&lower);
    }

    /// The gcd of all over the denominator, which is positive or 0; and the numerators over that gcd.
    pub(crate) fn split_content(mut self) -> (Rational, Vec<Integer>) {
        let common = content(&self.numerators);
        if !common.is_zero() {
            divide_all(&mut self.numerators, &common);
        }
        (Rational::coprime(common, self.denominator), self.numerators)
    }
}

/// The gcd of a number that is not negative and all of a list.
pub(crate) fn shared_factor(mut gcd: Integer, integers: &[Integer]) -> Integer {
    /// With more, a sum of them all costs less than their gcds do.
    const FEW: usize = 3;
    // Each of many numerators may lack just one prime of a long denominator, but a sum of them lacks nearly all.
    if gcd.limbs().words.len() > 2 && integers.len() > FEW {
        let (mut sum, mut rng) = (LinearCombination::default(), fastrand::Rng::with_seed(0));
        integers.iter().for_each(|n| sum.add_product(n, &rng.u32(..).into()));
        gcd = gcd.gcd(&sum.take());
    }
    let mut rest = integers.iter().rev().filter(|n| !n.is_zero());
    while gcd.to_word().is_none_or(|word| word == 0) {
        let Some(n) = rest.next() else { return gcd };
        gcd = gcd.gcd(n);
    }
    // Factors 2 show without a division. The others share a reciprocal, as long as they divide each number.
    let word = gcd.limbs().words[0];
    let (mut twos, mut odd, mut modulus) =
        (word.trailing_zeros() as usize, word >> word.trailing_zeros(), None);
    for n in rest {
        if (twos, odd) == (0, 1) {
            break;
        }
        twos = twos.min(n.trailing_zeros());
        let remainder = match *n.limbs().words {
            _ if odd == 1 => 0,
            [word] => word % odd,
            ref words => modulus.get_or_insert_with(|| Modulus::new(odd, false)).reduce_words(words),
        };
        if remainder != 0 {
            (odd, modulus) = (word_gcd(odd, remainder), None);
        }
    }
    (odd << twos).into()
}

/// For a divisor of each.
pub(crate) fn divide_all(integers: &mut [Integer], divisor: &Integer) {
    if !divisor.is_one() {
        integers
            .iter_mut()
            .for_each(|n| if divisor.to_word().is_some() { *n /= divisor } else { *n = n.divided(divisor) });
    }
}

pub(crate) fn scale_all(integers: &mut [Integer], factor: &Integer) {
    if !factor.is_one() {
        integers.iter_mut().for_each(|n| *n *= factor);
    }
}
