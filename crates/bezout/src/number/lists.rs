//! Lists of numbers: their size, their content and their common denominator.

use super::cleared::shared_factor;
use crate::control::{checkpoint, reserve, threads};
use crate::{Integer, Rational, Result};

/// The bits in the largest of the integers.
pub(crate) fn most_bits(integers: &[Integer]) -> usize {
    let of_run = |run: &[Integer]| run.iter().map(Integer::bit_len).max().unwrap_or(0);
    if integers.len() < 1 << 10 {
        of_run(integers)
    } else {
        threads::reduce(integers, 10, of_run, usize::max)
    }
}

/// The gcd of all, which is positive, or 0 if they are.
pub(crate) fn content(integers: &[Integer]) -> Integer {
    // A gcd with a short number is cheap, so a short one goes first.
    let mut start = None::<&Integer>;
    for n in integers.iter().filter(|n| !n.is_zero()) {
        start = start.filter(|start| start.limbs().words.len() <= n.limbs().words.len()).or(Some(n));
        if n.limbs().words.len() == 1 {
            break;
        }
    }
    start.map_or(Integer::ZERO, |start| shared_factor(start.abs(), integers))
}

/// The least common multiple of positive integers, of which most divide that of those before them.
pub(crate) fn common_multiple(integers: &mut dyn Iterator<Item = &Integer>) -> Result<Integer> {
    /// From this many words on, the threads share the integers that are left.
    const LONG: usize = if cfg!(test) { 2 } else { 16 };
    fn with(multiple: Integer, n: &Integer) -> Result<Integer> {
        if multiple == *n {
            return Ok(multiple);
        }
        checkpoint()?;
        let rest = &multiple % n;
        Ok(if rest.is_zero() { multiple } else { multiple * n.divided(&n.gcd(&rest)) })
    }
    let mut multiple = Integer::ONE;
    while multiple.bit_len() < 64 * LONG {
        let Some(n) = integers.next() else { return Ok(multiple) };
        multiple = with(multiple, n)?;
    }
    let of_run = |run: &[&Integer]| {
        let is_new =
            |i: &usize| i.checked_sub(1).is_none_or(|last| short_quotient(run[last], run[*i]).is_none());
        (0..run.len()).filter(is_new).try_fold(multiple.clone(), |multiple, i| with(multiple, run[i]))
    };
    threads::reduce(&Vec::from_iter(integers), 2 * multiple.bit_len(), of_run, |a, b| with(a?, &b?))
}

/// The least common multiple of the denominators.
pub(crate) fn least_denominator(fractions: &mut dyn Iterator<Item = &Rational>) -> Result<Integer> {
    common_multiple(&mut fractions.filter(|fraction| !fraction.is_integer()).map(Rational::denominator))
}

/// The numerators over the least common denominator, and that denominator.
pub(crate) fn common_denominator<'a>(
    fractions: impl IntoIterator<Item = &'a Rational, IntoIter: DoubleEndedIterator + Clone>,
) -> Result<(Vec<Integer>, Integer)> {
    let fractions = fractions.into_iter();
    let common = least_denominator(&mut fractions.clone().rev())?;
    if common.is_one() {
        return Ok((fractions.map(|fraction| fraction.numerator().clone()).collect(), common));
    }
    let terms = fractions.clone().filter(|fraction| !fraction.is_zero()).count();
    reserve(terms as f64 * common.bit_len() as f64 / 8.0, "the common denominator")?;
    let of_run = |run: &[&Rational]| {
        let (mut numerators, mut later, mut factor) = (vec![Integer::ZERO; run.len()], &common, Integer::ONE);
        for (place, fraction) in
            numerators.iter_mut().zip(run).rev().filter(|(_, fraction)| !fraction.is_zero())
        {
            checkpoint()?;
            let own = fraction.denominator();
            match Some(own).filter(|own| own.to_word().is_none()).and_then(|own| short_quotient(later, own)) {
                Some(quotient) => factor *= quotient,
                None => factor = common.divided(own),
            }
            (*place, later) = (&factor * fraction.numerator(), own);
        }
        Ok(numerators)
    };
    let join = |a: Result<Vec<Integer>>, b: Result<Vec<Integer>>| Ok(a?.into_iter().chain(b?).collect());
    let numerators =
        threads::reduce(&Vec::from_iter(fractions), 30 + (common.bit_len() / 64).pow(2), of_run, join)?;
    Ok((numerators, common))
}

/// Each numerator over a denominator other than zero.
pub(crate) fn fractions_over(numerators: &[Integer], denominator: &Integer) -> Result<Vec<Rational>> {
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
    // Where one numerator has much of the denominator, all together have nearly the whole.
    if Some(&numerators[numerators.len() / 4])
        .filter(|&sample| !sample.is_zero() && sample != denominator)
        .is_some_and(|sample| 4 * sample.gcd(denominator).bit_len() > denominator.bit_len())
    {
        return Ok(denominator.abs());
    }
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

/// `a / b`, if that is a short integer, as it often is for neighbours among the denominators of a series.
fn short_quotient(a: &Integer, b: &Integer) -> Option<Integer> {
    (b.bit_len()..b.bit_len() + 256).contains(&a.bit_len()).then(|| a.exact_div(b))?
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
        assert_eq!(control.run(|| fractions_over(&numerators, &denominator)).unwrap(), plain);
    }
}

#[test]
fn a_common_multiple_is_the_least_on_any_number_of_threads() {
    use crate::{Integers, ring::Elements};
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..90 {
        let integers: Vec<Integer> =
            (0..round).map(|_| Integers.power(&rng.u64(1..40).into(), rng.u64(..30))).collect();
        let found =
            crate::Control::new().threads(1 + round % 3).run(|| common_multiple(&mut integers.iter()));
        assert_eq!(found.unwrap(), integers.iter().fold(Integer::ONE, |all, n| all.lcm(n)));
    }
}
