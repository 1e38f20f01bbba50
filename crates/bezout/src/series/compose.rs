//! Composition, reversion, and roots of equations. Each gives at most `len > 0` terms.

use super::functions::{reciprocals, small_characteristic};
use super::kinoshita_li;
use super::power::{by_squaring, unit_power};
use crate::error::brief;
use crate::ring::{Elements, Sign, Slices};
use crate::univariate::newton::{self, newton};
use crate::univariate::rational_recurrence;
use crate::{Error, Integer, Integers, Poly, Rational, Rationals, Result, Ring};

/// An outer series with up to this many terms goes by Horner's rule.
const HORNER: usize = 16;

/// A polynomial in `y`, by ascending exponents, with series as its coefficients.
pub(super) type Equation<'a, R> = [(u64, &'a [<R as Ring>::Element])];

fn as_equation<'a, R: Ring>(ring: &R, f: &'a [R::Element]) -> Vec<(u64, &'a [R::Element])> {
    (0..).zip(f.chunks(1)).filter(|(_, c)| !ring.is_zero(&c[0])).collect()
}

fn is_short<R: Ring>(ring: &R, f: &[R::Element]) -> bool {
    f.len() <= HORNER || f.iter().filter(|c| !ring.is_zero(c)).nth(3).is_none()
}

/// `outer(inner)`, where `inner` has the constant term 0.
pub(super) fn compose<R: Ring>(
    ring: &R,
    outer: &[R::Element],
    inner: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    let valuation = inner.iter().position(|c| !ring.is_zero(c)).unwrap_or(len);
    let (outer, inner) = (&outer[..outer.len().min(len.div_ceil(valuation))], &inner[..inner.len().min(len)]);
    if is_short(ring, outer) {
        return substitute(ring, &as_equation(ring, outer), inner, len);
    } else if valuation + 1 == inner.len() {
        let mut terms = ring.powers(&inner[valuation], outer.len());
        ring.mul_slice(&mut terms, outer);
        let mut spread = ring.zeros(len);
        spread.iter_mut().step_by(valuation).zip(terms).for_each(|(to, term)| *to = term);
        return Ok(spread);
    }
    kinoshita_li::compose(ring, outer, inner, len)
}

/// Horner's rule, with a power across each gap.
fn substitute<R: Ring>(
    ring: &R,
    equation: &Equation<R>,
    y: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    let list = |terms: &[R::Element]| Poly::stored(ring.clone(), terms.iter().take(len).cloned().collect());
    let (mut value, y) = (Poly::zero(ring.clone()), list(y));
    for (i, &(exponent, coefficient)) in equation.iter().enumerate().rev() {
        value.add_in_place(&list(coefficient), Sign::Plus)?;
        value = match exponent - i.checked_sub(1).map_or(0, |lower| equation[lower].0) {
            0 => value,
            1 => value.short_product(&y, len)?,
            gap => value.short_product(&by_squaring(&y, &gap.into(), len)?, len)?,
        };
    }
    Ok(value.into_coefficients())
}

/// One step of Newton's method from the terms `y`, given the equation's value there and its slope.
fn correction<R: Ring>(
    ring: &R,
    value: &[R::Element],
    slope: &[R::Element],
    known: usize,
    len: usize,
) -> Result<Vec<R::Element>> {
    let mut terms = newton::quotient(ring, value.get(known..).unwrap_or_default(), slope, len - known)?;
    ring.negate_slice(&mut terms);
    Ok(terms)
}

pub(super) fn solve<R: Ring>(
    ring: &R,
    equation: &Equation<R>,
    start: &R::Element,
    len: usize,
) -> Result<Vec<R::Element>> {
    let term = |&(exponent, coefficient): &(u64, &[R::Element])| {
        let factor = ring.integer(&exponent.into());
        Some((exponent.checked_sub(1)?, coefficient.iter().map(|c| ring.mul(c, &factor)).collect::<Vec<_>>()))
    };
    let derivative: Vec<_> = equation.iter().filter_map(term).collect();
    let derivative: Vec<_> =
        derivative.iter().map(|(exponent, coefficient)| (*exponent, &coefficient[..])).collect();
    let at_start = |equation: &Equation<R>| {
        substitute(ring, equation, std::slice::from_ref(start), 1)
            .map(|value| ring.padded(&value, 0..1).remove(0))
    };
    let (value, slope) = (at_start(equation)?, at_start(&derivative)?);
    if !ring.is_zero(&value) {
        return Err(Error::no_answer(format!(
            "the start {} is no root: the equation has the value {} there",
            brief(start),
            brief(value)
        )));
    } else if ring.is_zero(&slope) {
        return Err(Error::no_answer(format!(
            "the start {} is singular: the derivative by the unknown is 0 there",
            brief(start)
        )));
    }
    ring.invert(&slope, "the derivative at the start")?;
    newton(vec![start.clone()], len, |y, next| {
        correction(
            ring,
            &substitute(ring, equation, y, next)?,
            &substitute(ring, &derivative, y, next - y.len())?,
            y.len(),
            next,
        )
    })
}

pub(super) fn revert<R: Ring>(ring: &R, f: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
    if let Some(constant) = f.first().filter(|c| !ring.is_zero(c)) {
        return Err(Error::no_answer(format!(
            "reversion needs the constant term 0, not {}",
            brief(constant)
        )));
    } else if len == 1 {
        return Ok(Vec::new());
    }
    let first = ring.invert(f.get(1).unwrap_or(&ring.zero()), "the coefficient of x")?;
    let divides = R::DIVIDES && ring.is_field() && small_characteristic(ring, len).is_none();
    if divides && !is_short(ring, f) {
        return by_lagrange(ring, f, &first, len);
    }
    let derivative = crate::univariate::derivative(ring, f);
    newton(vec![ring.zero(), first], len, |g, next| {
        correction(
            ring,
            &compose(ring, f, g, next)?,
            &compose(ring, &derivative, g, next - g.len())?,
            g.len(),
            next,
        )
    })
}

/// With `m = len - 1` and `g` the reversion, `m [x^m] f^k = k [x^(m - k)] (x / g)^m` (Lagrange).
fn by_lagrange<R: Ring>(
    ring: &R,
    f: &[R::Element],
    first: &R::Element,
    len: usize,
) -> Result<Vec<R::Element>> {
    let mut power = kinoshita_li::project_powers(ring, f, len)?.split_off(1);
    ring.mul_slice(&mut power, &reciprocals(ring, 1..len)?);
    power.reverse();
    let scale = ring.invert(&power[0], "a power of the coefficient of x")?;
    ring.scale_slice(&mut power, &scale);
    let exponent = Rational::reduced(-Integer::ONE, &(len - 1).into());
    let root = unit_power(&Poly::trimmed(ring.clone(), power), &exponent, len - 1)?;
    Ok(root.scaled(first).inflated(1, 1).into_coefficients())
}

/// `k [x^k] g = [x^(k - 1)] (x / f)^k` (Lagrange). A short series takes each as a dot product of two of `2 sqrt(len)` powers.
pub(super) fn revert_over_rationals(f: &Poly<Rationals>, len: usize) -> Result<Poly<Rationals>> {
    if len > rational_recurrence::SHORT_SERIES || f.valuation() != 1 {
        return Ok(f.with(revert(&Rationals, &f.coefficients, len)?));
    }
    let mut powers = vec![Poly::one(Rationals), rational_recurrence::inverse(&f.without_first(1), len - 1)?];
    let stride = len.isqrt();
    while powers.len() <= stride {
        powers.push(powers[powers.len() - 1].short_product(&powers[1], len - 1)?);
    }
    let (mut terms, mut giant) = (vec![Rational::ZERO], Poly::one(Rationals));
    for k in 1..len {
        if k % stride == 0 {
            giant = giant.short_product(&powers[stride], len - 1)?;
        }
        let (a, b) = (giant.coefficients.cleared()?, powers[k % stride].coefficients.cleared()?);
        let numerator = Integers.window(&a.numerators, &b.numerators, k - 1..k)?.remove(0);
        terms.push(Rational::reduced(numerator, &(&a.denominator * &b.denominator * Integer::from(k))));
    }
    Ok(f.with(terms))
}
