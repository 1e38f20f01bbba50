//! Division over Z and Q, where the inverse of a series would have far larger coefficients than the quotient.

use super::{Poly, division, rational_recurrence};
use crate::control::{checkpoint, reserve, reserve_again};
use crate::modular::lift::{Image, Problem};
use crate::number::limbs::LinearCombination;
use crate::number::most_bits;
use crate::ring::{Elements, Ring, Slices};
use crate::{Error, Integer, Integers, Rational, Rationals, Residues, Result};

/// Up to this many terms in the quotient or the divisor, a division goes term by term.
const TERM_BY_TERM: usize = if cfg!(test) { 4 } else { 24 };
/// With fewer terms in the quotient, the coefficients cannot grow for long before a division fails.
const SHORT_QUOTIENT: usize = 8;

/// Up to this many needless bits in each coefficient, a division over Q is one over Z.
const MOST_EXCESS_BITS: f64 = if cfg!(test) { 70.0 } else { 1000.0 };

impl Poly<Integers> {
    /// `self` is no shorter than `divisor`.
    pub(crate) fn integer_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.integral_div_rem(divisor)?
            .ok_or_else(|| Error::no_answer("the quotient has coefficients that are not integers"))
    }

    /// `None` if the quotient over Q is not integral. `self` is no shorter than `divisor`.
    fn integral_div_rem(&self, divisor: &Self) -> Result<Option<(Self, Self)>> {
        let (degree, mut rest) = (divisor.len() - 1, self.coefficients.clone());
        if !divide_in_place(&mut rest, &divisor.coefficients)? {
            return Ok(None);
        }
        let quotient = rest.split_off(degree);
        Ok(Some((self.with(quotient), self.with(rest))))
    }

    pub(crate) fn integer_exact_div(&self, divisor: &Self) -> Result<Option<Self>> {
        if self.len() < divisor.len() {
            return Ok(self.is_zero().then(|| self.clone()));
        } else if divisor.len() == 1 {
            return Ok(self.divided_by_integer(divisor.lead()));
        }
        if self.len() - divisor.len() < SHORT_QUOTIENT {
            return Ok(self.integral_div_rem(divisor)?.and_then(|(q, r)| r.is_zero().then_some(q)));
        }
        let (content, primitive) = divisor.split_content();
        Ok(self.quotient_by_primitive(&primitive)?.and_then(|quotient| quotient.divided_by_integer(&content)))
    }

    pub(crate) fn divided_by_integer(&self, n: &Integer) -> Option<Self> {
        self.coefficients
            .iter()
            .map(|c| c.exact_div(n))
            .collect::<Option<_>>()
            .map(|quotient| self.with(quotient))
    }

    /// By Gauss's lemma, either the quotient is integral or almost every prime shows a remainder.
    fn quotient_by_primitive(&self, divisor: &Self) -> Result<Option<Self>> {
        let image = |p: &Residues, residues: Vec<Vec<u64>>| {
            let (a, b) = (&residues[0], &residues[1]);
            if p.is_zero(&b[b.len() - 1]) {
                return Ok(Image::Bad("it divides the leading coefficient"));
            }
            let quotient = division::quotient(p, a, b)?;
            // A remainder shows at almost any point, and the point differs from prime to prime.
            let point = fastrand::Rng::with_seed(p.modulus()).u64(..p.modulus());
            let [a, b, q] = [a, b, &quotient].map(|f| p.kernel().evaluate(f, point));
            let parts = if a == p.mul(&b, &q) { vec![quotient] } else { Vec::new() };
            Ok(Image::Parts { rank: parts.len(), parts })
        };
        let inputs = &[&self.coefficients[..], &divisor.coefficients[..]];
        let problem = Problem {
            inputs,
            len: 2 * (self.len() + 1 - divisor.len()),
            least_bits: 0,
            rank_name: None,
            image: &image,
        };
        crate::control::quietly(|| {
            problem.solve(|lifted| {
                if lifted.rank() == 0 {
                    return Ok(Some(None));
                } else if !lifted.is_stable(0, &Integer::ONE) {
                    return Ok(None);
                }
                let quotient = self.with(lifted.values(0, &Integer::ONE)?);
                Ok((quotient.checked_mul(divisor)? == *self).then_some(Some(quotient)))
            })
        })
    }

    /// Whether `self` is `a b`, given that it is so modulo a number that tells apart all integers of `bits` bits.
    pub(crate) fn is_product_by_size(&self, a: &Self, b: &Self, bits: usize) -> bool {
        let terms = a.len().min(b.len()).next_power_of_two().ilog2() as usize;
        most_bits(&self.coefficients).max(most_bits(&a.coefficients) + most_bits(&b.coefficients) + terms)
            <= bits
    }
}

/// Turns `a` into its remainder followed by its quotient, unless a coefficient of that is no integer.
fn divide_in_place(a: &mut [Integer], b: &[Integer]) -> Result<bool> {
    let degree = b.len() - 1;
    let len = a.len() - degree;
    if len.min(degree) <= TERM_BY_TERM {
        // From the top down, each coefficient loses what the terms of the quotient so far contribute to it.
        let mut sum = LinearCombination::default();
        for k in (0..a.len()).rev() {
            let first = (k + 1).saturating_sub(degree);
            let pairs = a[first + degree..]
                .iter()
                .zip(b[..=k.min(degree)].iter().rev().skip(usize::from(k >= degree)));
            pairs.for_each(|(q, b)| sum.add_product(q, b));
            a[k] -= sum.take();
            if k >= degree {
                let Some(quotient) = a[k].exact_div(&b[degree]) else { return Ok(false) };
                a[k] = quotient;
            }
            if a[k].to_word().is_none() {
                reserve_again((len * a[k].bit_len() / 16) as f64, "the quotient")?;
                checkpoint()?;
            }
        }
        return Ok(true);
    } else if len >= degree {
        return Ok(divide_in_place(&mut a[len / 2..], b)? && divide_in_place(&mut a[..len / 2 + degree], b)?);
    }
    // The quotient depends only on as many top terms as it has itself.
    let ignored = b.len() - len;
    if !divide_in_place(&mut a[ignored..], &b[ignored..])? {
        return Ok(false);
    }
    let low = Integers.product(&a[degree..], &b[..ignored])?;
    Integers.sub_slice(a, &low);
    Ok(true)
}

impl Poly<Rationals> {
    /// `self` is no shorter than `divisor`.
    pub(crate) fn rational_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let ((left, a), (right, b)) = (self.split_content()?, divisor.split_content()?);
        let steps = a.len() + 1 - b.len();
        // The power of the leading coefficient that clears all denominators is mostly far more than the quotient needs.
        let excess_bits = steps as f64 * b.lead().log2();
        if excess_bits > MOST_EXCESS_BITS {
            if let Some(quotient) = a.integer_exact_div(&b)? {
                return Ok((quotient.times_fraction(&(left / right)), self.with(Vec::new())));
            } else if b.len().min(steps) <= rational_recurrence::SHORT_DIVISOR {
                let [top, divisor_top] =
                    [self, divisor].map(|f| f.part(f.len().saturating_sub(steps)..f.len()).reversed());
                let reversed = rational_recurrence::quotient(&top, &divisor_top, steps)?;
                let (quotient, low) = (reversed.reversed().inflated(steps - reversed.len(), 1), b.len() - 1);
                let product = quotient.part(0..low).short_product(divisor, low)?;
                return Ok((quotient, self.part(0..low).checked_sub(&product)?));
            }
        }
        reserve(a.len() as f64 * excess_bits / 8.0, "the quotient")?;
        let scale = Integers.power(b.lead(), steps as u64);
        let (quotient, remainder) =
            a.scaled(&scale).integral_div_rem(&b)?.expect("the scale clears all denominators");
        let left = left / Rational::from(scale);
        Ok((quotient.times_fraction(&(&left / right)), remainder.times_fraction(&left)))
    }

    pub(crate) fn rational_exact_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let ((left, a), (right, b)) = (self.split_content()?, divisor.split_content()?);
        Ok(a.integer_exact_div(&b)?.map(|quotient| quotient.times_fraction(&(left / right))))
    }
}
