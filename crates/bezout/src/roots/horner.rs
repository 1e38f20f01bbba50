//! Horner's rule to a given absolute error: values at real and complex points, and Taylor expansions.
//!
//! At the point `X 2^e`, the partial sum from degree `i` on is kept in multiples of `2^(e (n - i))`, so that a step
//! multiplies by the integer `X` alone. What the step drops is a change of coefficient `i`, and shows in the result
//! times the `i`-th power of the point. So each step keeps just the words that matter.

use std::cmp::Ordering;

use super::dyadic::Dyadic;
use super::fixed::Fixed;
use super::splitting;
use crate::control::{checkpoint, reserve};
use crate::{Integer, Result};

/// The most bits of a point that counts as short.
const SHORT_POINT: usize = 12;
/// About so many products of words pass between checkpoints.
const CHECKED_WORK: usize = 1 << 20;

/// Where the steps of Horner's rule cut their sums.
#[derive(Clone, Copy)]
pub(super) struct Cuts {
    degree: i64,
    exponent: i64,
    /// The logarithm of the unit of the last step, and how much less it is for each degree.
    last: f64,
    growth: f64,
    /// No sum has a lower bit.
    exact: i64,
    work: usize,
}

impl Cuts {
    /// For a point of modulus at most `2^(growth + exponent)`, where a step loses at most `units` and all together may
    /// lose `2^error`.
    pub fn new(len: usize, exponent: i64, growth: f64, units: usize, error: i64) -> Self {
        let degree = len as i64 - 1;
        // One bit covers the rounding of the logarithms.
        let last = (error - exponent * degree - i64::from((len * units).ilog2()) - 2) as f64;
        Self { degree, exponent, last, growth, exact: (-exponent * degree).min(0), work: 0 }
    }

    /// Cuts that suit all of these points, which have one exponent.
    pub fn finest(all: &[Self]) -> Self {
        // The least of several lines is concave, so it is above its chord.
        let degree = all[0].degree.max(1) as f64;
        let least = |i: f64| all.iter().map(|cuts| cuts.last - i * cuts.growth).fold(f64::INFINITY, f64::min);
        Self { last: least(0.0), growth: (least(0.0) - least(degree)) / degree, ..all[0] }
    }

    /// The lowest bit that step `i` must keep.
    #[inline(always)]
    pub fn lowest_bit(&self, i: usize) -> i64 {
        // The cast rounds up by less than the 1 that is taken off.
        ((self.last - i as f64 * self.growth) as i64 - 1).max(self.exact)
    }

    #[inline(always)]
    fn low(&self, i: usize) -> i64 {
        self.lowest_bit(i) >> 6
    }

    /// The bit of the sum of step `i` that stands for 1.
    #[inline(always)]
    pub fn position(&self, i: usize) -> i64 {
        -self.exponent * (self.degree - i as i64)
    }

    /// Starts the sum of step `i` with `c` or `-c`, and room for two terms of up to `high` words.
    #[inline(always)]
    fn start(&self, sum: &mut Fixed, i: usize, c: &Integer, negate: bool, high: i64) {
        let (c, position) = (c.limbs(), self.position(i));
        let own = if c.words.is_empty() { high } else { (position >> 6) + c.words.len() as i64 + 1 };
        sum.reset(self.low(i), high.max(own) + 1);
        sum.add_integer(c, position, negate);
    }

    #[inline(always)]
    pub fn count(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < CHECKED_WORK {
            return Ok(());
        }
        self.work = 0;
        checkpoint()
    }
}

/// `f(x)` within `2^error`.
pub(super) fn value(f: &[Integer], x: &Dyadic, error: i64) -> Result<Dyadic> {
    if x.is_zero() {
        return Ok(Dyadic::new(f[0].clone(), 0));
    } else if let Some([value, _]) = splitting::value(f, [x, &Dyadic::ZERO], error)? {
        return Ok(value);
    }
    let (factor, negative) = (x.mantissa().limbs().words, x.sign().is_lt());
    let mut cuts = Cuts::new(f.len(), x.exponent(), x.mantissa().log2(), 2 * factor.len() + 1, error);
    let (mut sum, mut old) = (&mut Fixed::default(), &mut Fixed::default());
    for (i, c) in f.iter().enumerate().rev() {
        std::mem::swap(&mut sum, &mut old);
        cuts.start(sum, i, c, negative && i % 2 == 1, old.high() + factor.len() as i64);
        sum.add_product::<false>(old, factor);
        sum.trim();
        cuts.count(sum.len() * factor.len())?;
    }
    Ok(sum.to_dyadic(x.exponent() * cuts.degree))
}

/// `f(x)` within `2^error` and within a quarter of itself. So the sign is right, and 0 is exact.
pub(super) fn signed_value(f: &[Integer], x: &Dyadic, mut error: i64) -> Result<Dyadic> {
    // The value is a multiple of 2 to this power.
    let grain = (x.exponent() * (f.len() as i64 - 1)).min(0);
    let mut step = 64 + x.mantissa().bit_len() as i64;
    // A short point may well be a root, or all but one, and its exact value costs little.
    if x.mantissa().bit_len() <= SHORT_POINT && error - grain < 4096 {
        error = error.min(grain - 2);
    }
    loop {
        let found = value(f, x, error)?;
        if found.magnitude() > error + 3 {
            return Ok(found);
        } else if error < grain - 1 {
            return Ok(found.rounded(grain));
        }
        (error, step) = ((error - step).max(grain - 2), 4 * step);
    }
}

/// The sign of `f(x)`.
pub(super) fn sign(f: &[Integer], x: &Dyadic) -> Result<Ordering> {
    let log2 = if x.is_zero() { 0.0 } else { x.to_rough().log2() };
    Ok(signed_value(f, x, splitting::greatest_term(f, log2) - 64)?.sign())
}

/// `f(x + i y)` within `2^error`, by division by the real quadratic that has this root.
pub(super) fn complex_value(f: &[Integer], z @ [x, y]: &[Dyadic; 2], error: i64) -> Result<[Dyadic; 2]> {
    if y.is_zero() {
        return Ok([value(f, x, error)?, Dyadic::ZERO]);
    } else if let Some(value) = splitting::value(f, [x, y], error)? {
        return Ok(value);
    }
    let exponent = if x.is_zero() { y.exponent() } else { x.exponent().min(y.exponent()) };
    let (re, im) = (x.floor(exponent), y.floor(exponent));
    let (trace, norm, negative) = (&re << 1, &re * &re + &im * &im, re.is_negative());
    let [trace_words, norm_words] = [&trace, &norm].map(|n| n.limbs().words);
    let rows = trace_words.len() + norm_words.len();
    let mut cuts = Cuts::new(f.len(), exponent, norm.log2() / 2.0, 2 * rows + 1, error);
    let [mut sum, mut old, mut older] = [&mut Fixed::default(), &mut Fixed::default(), &mut Fixed::default()];
    for (i, c) in f.iter().enumerate().rev() {
        (sum, old, older) = (older, sum, old);
        let high = (old.high() + trace_words.len() as i64).max(older.high() + norm_words.len() as i64);
        cuts.start(sum, i, c, negative && i % 2 == 1, high);
        sum.add_product::<false>(old, trace_words);
        sum.add_product::<true>(older, norm_words);
        sum.trim();
        cuts.count(sum.len() * rows)?;
    }
    // For x < 0 the sums are those of f(-t) at -z.
    let (sum, old) = (sum.to_dyadic(exponent * cuts.degree), old.to_dyadic(exponent * (cuts.degree - 1)));
    Ok(remainder_at(z, &sum, &if negative { -&old } else { old }))
}

/// The value at `z`, from the last two sums of the division by its quadratic: `last - before conj(z)`.
pub(super) fn remainder_at([x, y]: &[Dyadic; 2], last: &Dyadic, before: &Dyadic) -> [Dyadic; 2] {
    [last - &(before * x), before * y]
}

/// The coefficients of `f((centre + y) 2^exponent)` in `y`, in multiples of 2 to the power that comes with them. Their
/// errors add up to at most `2^error`, and the last ones are left out where that allows.
pub(super) fn taylor(
    f: &[Integer],
    centre: &Integer,
    exponent: i64,
    error: i64,
) -> Result<(Vec<Integer>, i64)> {
    let (factor, negative) = (centre.limbs().words, centre.is_negative());
    let growth = (centre.abs() + Integer::ONE).log2();
    let mut cuts = Cuts::new(f.len(), exponent, growth, (2 * factor.len() + 4) * f.len(), error);
    let (mut terms, mut sum) = (Vec::<Fixed>::new(), Fixed::default());
    let mut granted = 0;
    for (i, c) in f.iter().enumerate().rev() {
        let low = cuts.low(i);
        terms.push(Fixed::zero(cuts.low(i + 1)));
        for k in (1..terms.len()).rev() {
            let [lower, term] = &mut terms[k - 1..=k] else { unreachable!("they are two") };
            if let &[word] = factor {
                term.scale_and_add(word, lower);
                term.raise_unit(low);
            } else {
                sum.reset(low, (term.high() + factor.len() as i64).max(lower.high() + 1) + 1);
                sum.add_product::<false>(lower, &[1]);
                sum.add_product::<false>(term, factor);
                sum.trim();
                std::mem::swap(&mut sum, term);
            }
        }
        cuts.start(&mut sum, i, c, negative && i % 2 == 1, terms[0].high() + factor.len() as i64);
        sum.add_product::<false>(&terms[0], factor);
        sum.trim();
        std::mem::swap(&mut sum, &mut terms[0]);
        // Where nothing is cut, even one unit may be more than the error allows.
        while terms.len() > 1 && cuts.lowest_bit(i) > cuts.exact && terms[terms.len() - 1].is_negligible() {
            terms.pop();
        }
        let bytes = 8 * terms.len() * terms[0].len();
        if bytes > 2 * granted {
            granted = bytes;
            reserve(4.0 * bytes as f64, "a Taylor expansion")?;
        }
        cuts.count(bytes * factor.len())?;
    }
    let signed = |(k, term): (usize, &Fixed)| {
        if negative && k % 2 == 1 { -term.to_integer() } else { term.to_integer() }
    };
    Ok((terms.iter().enumerate().map(signed).collect(), 64 * cuts.low(0) + exponent * cuts.degree))
}

#[test]
fn the_errors_are_within_their_bounds() -> Result<()> {
    use super::tests::awkward_integer as number;
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let f: Vec<Integer> = (0..rng.usize(1..12)).map(|_| number(&mut rng, 400)).collect();
        let (centre, exponent) = (number(&mut rng, 330), rng.i64(-350..20));
        let z = [centre.clone(), number(&mut rng, 330)].map(|part| Dyadic::new(part, exponent));
        let (mut exact, mut expansion) = ([Dyadic::ZERO, Dyadic::ZERO], vec![Dyadic::ZERO; f.len()]);
        for c in f.iter().rev().map(|c| Dyadic::new(c.clone(), 0)) {
            let [re, im] = &exact;
            exact = [&(&(re * &z[0]) - &(im * &z[1])) + &c, &(re * &z[1]) + &(im * &z[0])];
            for k in (0..f.len()).rev() {
                let below =
                    if k == 0 { c.clone() } else { &expansion[k - 1] * &Dyadic::power_of_two(exponent) };
                expansion[k] = &(&expansion[k] * &z[0]) + &below;
            }
        }
        let error = expansion[0].magnitude().max(-900) - rng.i64(-50..700);
        assert!((&value(&f, &z[0], error)? - &expansion[0]).magnitude() <= error);
        assert_eq!(sign(&f, &z[0])?, expansion[0].sign());
        let found = complex_value(&f, &z, error)?;
        assert!((0..2).all(|part| (&found[part] - &exact[part]).magnitude() <= error));
        let (terms, unit) = taylor(&f, &centre, exponent, error)?;
        let total = expansion.iter().enumerate().fold(Dyadic::ZERO, |total, (k, exact)| {
            let miss = exact - &Dyadic::new(terms.get(k).cloned().unwrap_or_default(), unit);
            if miss.sign().is_lt() { &total - &miss } else { &total + &miss }
        });
        assert!(total.magnitude() <= error);
    }
    Ok(())
}
