//! Logarithm, exponential and square root. Each gives `len > 0` terms.

use std::ops::Range;

use crate::error::brief;
use crate::ring::{Elements, Slices, Storage};
use crate::univariate::blocks::{Blocks, block_len};
use crate::univariate::newton::{self, is_sparse, watch_growth};
use crate::{Error, Poly, Result, Ring};

/// Up to this many terms, a function goes term by term.
const TERM_BY_TERM: usize = 48;

/// The characteristic, if one of `1..len` is a multiple of it.
pub(super) fn small_characteristic<R: Ring>(ring: &R, len: usize) -> Option<usize> {
    usize::try_from(&ring.characteristic()).ok().filter(|p| (1..len).contains(p))
}

pub(super) fn reciprocals<R: Ring>(ring: &R, range: Range<usize>) -> Result<Vec<R::Element>> {
    ring.inverses(&ring.counting(range)).ok_or_else(|| no_field(ring))
}

fn no_field(ring: &dyn std::fmt::Display) -> Error {
    Error::invalid(format!("this divides, and {} is no field", brief(ring)))
}

/// `function(u)` past the characteristic `p`, from the first `p` terms of `function(x)`, if no more count.
fn past_characteristic<R: Ring>(
    name: &str,
    p: usize,
    first_terms: &Poly<R>,
    u: &Poly<R>,
    len: usize,
) -> Result<Poly<R>> {
    let most = u.valuation().saturating_mul(p);
    if !u.is_zero() && most < len {
        return Err(Error::no_answer(format!(
            "{name} divides by the characteristic {p} at x^{most}, so at most {most} terms exist"
        )));
    }
    (R::algorithms().series.compose)(first_terms, u, len)
}

pub(super) fn log<R: Ring>(f: &Poly<R>, len: usize) -> Result<Poly<R>> {
    let (ring, constant) = (&f.ring, f.coefficient(0));
    ring.require_domain()?;
    if !ring.is_one(&constant) {
        return Err(Error::no_answer(format!("log needs the constant term 1, not {}", brief(constant))));
    } else if let Some(p) = small_characteristic(ring, len) {
        let first_terms = log(&f.with(vec![ring.one(), ring.one()]), p)?;
        return past_characteristic("log", p, &first_terms, &f.part(1..f.len()).inflated(1, 1), len);
    }
    let mut logarithm = (R::algorithms().series.quotient)(&f.clone().euler_derivative(), f, len)?;
    logarithm.coefficients.divide_by_indices(ring).ok_or_else(|| no_field(ring))?;
    Ok(logarithm)
}

pub(super) fn exp<R: Ring>(h: &Poly<R>, len: usize) -> Result<Poly<R>> {
    let (ring, constant) = (&h.ring, h.coefficient(0));
    ring.require_domain()?;
    if !ring.is_zero(&constant) {
        return Err(Error::no_answer(format!("exp needs the constant term 0, not {}", brief(constant))));
    } else if let Some(p) = small_characteristic(ring, len) {
        return past_characteristic("exp", p, &exp(&Poly::variable(ring.clone()), p)?, h, len);
    }
    (R::algorithms().series.with_log_derivative)(&h.clone().euler_derivative(), len)
}

/// The `f` with `x f' = w f` that starts with 1.
pub(super) fn with_log_derivative<R: Ring>(
    ring: &R,
    w: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    let w = &w[..w.len().min(len)];
    if w.len() <= if ring.words().is_some() { TERM_BY_TERM } else { 12 } || is_sparse(ring, w) {
        return by_recurrence(ring, w, &[], len);
    }
    let mut blocks = Blocks::new(ring, block_len(ring, len), len)?;
    blocks.set_factor(w);
    let first = with_log_derivative(ring, w, blocks.block)?;
    let [head, inverse] = [&first, &newton::inverse(ring, &first, blocks.block)?].map(|f| blocks.forward(f));
    // A new block d has x d' - w d = carry, and the first block is an integrating factor of that equation.
    blocks.solve(first, len, |range, carry| {
        let mut integrand = blocks.times(&carry, &inverse)?;
        ring.mul_slice(&mut integrand, &reciprocals(ring, range)?);
        blocks.times(&integrand, &head)
    })
}

/// The `f` with `(1 + u) x f' = w f` that starts with 1, term by term. The constant terms of `u` and `w` are unused.
pub(super) fn by_recurrence<R: Ring>(
    ring: &R,
    w: &[R::Element],
    u: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    let terms = |f: &[R::Element]| {
        f.iter().cloned().enumerate().skip(1).filter(|(_, c)| !ring.is_zero(c)).collect::<Vec<_>>()
    };
    let (w, u, mut f) = (terms(w), terms(u), vec![ring.one()]);
    // `slopes` is x f'.
    let mut slopes = vec![ring.zero()];
    for (k, reciprocal) in (1..).zip(reciprocals(ring, 1..len)?) {
        watch_growth(ring, &f[k - 1], k, len)?;
        let sum = |terms: &[(usize, R::Element)], f: &[R::Element]| {
            let mut sum = ring.zero();
            terms
                .iter()
                .take_while(|(i, _)| *i <= k)
                .for_each(|(i, c)| ring.add_product(&mut sum, c, &f[k - i]));
            sum
        };
        let slope = ring.sub(&sum(&w, &f), &sum(&u, &slopes));
        f.push(ring.mul(&slope, &reciprocal));
        slopes.extend((!u.is_empty()).then_some(slope));
    }
    Ok(f)
}

/// `u^exponent` for `u` that starts with 1, within the characteristic.
pub(super) fn analytic_power<R: Ring>(u: &Poly<R>, exponent: &R::Element, len: usize) -> Result<Poly<R>> {
    let (table, u) = (&R::algorithms().series, u.truncated(len));
    let w = u.clone().into_owned().euler_derivative().scaled(exponent);
    if suits_recurrence(&u, len) {
        return (table.by_recurrence)(&w, &u, len);
    }
    Ok(u.with(with_log_derivative(
        &u.ring,
        &newton::quotient(&u.ring, &w.coefficients, &u.coefficients, len)?,
        len,
    )?))
}

fn suits_recurrence<R: Ring>(u: &Poly<R>, len: usize) -> bool {
    u.len().min(len) <= R::algorithms().series.longest_recurrence || is_sparse(&u.ring, &u.coefficients)
}

/// The square root that starts with 1, as `u` does. `half` is `1 / 2`.
pub(super) fn sqrt<R: Ring>(u: &Poly<R>, half: &R::Element, len: usize) -> Result<Poly<R>> {
    let ring = &u.ring;
    if len == 1 || suits_recurrence(u, len) && small_characteristic(ring, len).is_none() {
        return analytic_power(u, half, len);
    }
    let blocks = Blocks::new(ring, block_len(ring, len), len)?;
    let first = ring.padded(&sqrt(u, half, blocks.block)?.coefficients, 0..blocks.block);
    let mut inverse = newton::inverse(ring, &first, blocks.block)?;
    ring.scale_slice(&mut inverse, half);
    let inverse = blocks.forward(&inverse);
    let terms = blocks.solve_square(first, |blocks, range, carry| {
        let mut rest = ring.padded(&u.coefficients, range);
        ring.sub_slice(&mut rest, &carry);
        blocks.times(&rest, &inverse)
    });
    Ok(u.with(terms?))
}
