//! Powers and roots of series. Each gives at most `len > 0` terms.

use super::functions::{analytic_power, small_characteristic, sqrt};
use crate::control::reserve;
use crate::error::brief;
use crate::field::number_field::{Number, NumberField};
use crate::ring::{Elements, Slices, Storage};
use crate::univariate::newton::SPARSE_TERMS;
use crate::{Error, Integer, Integers, Poly, Rational, Result, Ring, Series};

pub(crate) fn odd_start(valuation: &Integer, k: u64) -> Error {
    Error::no_answer(format!(
        "there is no root: the series starts at x^{}, and that exponent is no multiple of {k}",
        brief(valuation)
    ))
}

pub(super) fn integer_power<R: Ring>(f: &Poly<R>, exponent: &Integer, len: usize) -> Result<Poly<R>> {
    let (ring, valuation) = (&f.ring, if f.is_zero() { len } else { f.valuation() });
    if exponent.is_negative() {
        ring.invert(&f.coefficient(0), "the constant term")?;
    }
    let shift = usize::try_from(&(exponent * Integer::from(valuation))).unwrap_or(len);
    if exponent.is_zero() || shift >= len {
        return Ok(f.with_constant(if exponent.is_zero() { ring.one() } else { ring.zero() }));
    }
    let (table, f, len) = (&R::algorithms().series, f.part(valuation..valuation + len - shift), len - shift);
    if ring.grows() && f.len() > 1 {
        let per_term = (exponent.log2() - (len as f64).log2()).max(0.0);
        reserve((len as f64).powi(2) * per_term / 16.0, "the power")?;
    }
    let few_products =
        exponent.bit_len() <= if ring.grows() { 5 } else { 3 } && f.term_count() > SPARSE_TERMS;
    let power = if few_products || ring.require_domain().is_err() {
        by_squaring(&if exponent.is_negative() { (table.inverse)(&f, len)? } else { f }, exponent, len)?
    } else {
        (table.power_of_unit)(&f, exponent, len)?
    };
    Ok(power.inflated(shift, 1))
}

/// `f^exponent` over a field, for `f` with a constant term.
pub(super) fn power_over_field<R: Ring>(f: &Poly<R>, exponent: &Integer, len: usize) -> Result<Poly<R>> {
    let first = f.coefficient(0);
    let inverse = f.ring.invert(&first, "the first coefficient")?;
    let lead = f.ring.big_power(if exponent.is_negative() { &inverse } else { &first }, exponent)?;
    Ok(unit_power(&f.scale(&inverse), &exponent.clone().into(), len)?.scaled(&lead))
}

/// The same over Z, by way of Q.
pub(super) fn power_over_integers(
    f: &Poly<Integers>,
    exponent: &Integer,
    len: usize,
) -> Result<Poly<Integers>> {
    let power = power_over_field(&f.clone().over(Integer::ONE), exponent, len)?;
    Ok(f.with(power.coefficients.cleared()?.into_owned().numerators))
}

/// `f^|exponent|`, in any ring.
pub(super) fn by_squaring<R: Ring>(f: &Poly<R>, exponent: &Integer, len: usize) -> Result<Poly<R>> {
    if f.ring.grows() {
        f.ring.big_power(&f.coefficient(0), exponent)?;
    }
    exponent.bits_from_top().try_fold(Poly::one(f.ring.clone()), |power, bit| {
        let square = power.short_product(&power, len)?;
        if bit { square.short_product(f, len) } else { Ok(square) }
    })
}

/// `u^exponent` for `u` that starts with 1, in a field where the exponent's denominator is not 0.
pub(super) fn unit_power<R: Ring>(u: &Poly<R>, exponent: &Rational, len: usize) -> Result<Poly<R>> {
    let (ring, u) = (&u.ring, &*u.truncated(len));
    let Some(p) = small_characteristic(ring, len) else {
        let denominator = ring.invert(&ring.integer(exponent.denominator()), "the exponent's denominator")?;
        return analytic_power(u, &ring.mul(&ring.integer(exponent.numerator()), &denominator), len);
    };
    // The exponent is a digit plus p times a rest, and a p-th power is taken term by term.
    let prime = Integer::from(p);
    let digit = (exponent.numerator() * exponent.denominator().inverse_modulo(&prime).unwrap_or_default())
        .modulo(&prime);
    let rest = (exponent - Rational::from(digit.clone())) / Rational::from(prime);
    let high = unit_power(u, &rest, len.div_ceil(p))?.map(ring.clone(), |c| ring.power(c, p as u64));
    by_squaring(u, &digit, len)?.short_product(&high.inflated(0, p), len)
}

/// Of the `k`-th roots of an algebraic number, that with the greatest coordinates.
pub(super) fn algebraic_root(field: &NumberField, a: &Number, k: u64) -> Result<Option<Number>> {
    field.reserve_lists(k as f64, "the root of the first coefficient")?;
    let binomial = Poly::new(field.clone(), [field.neg(a), field.one()]).inflated(0, k as usize);
    Ok(binomial.roots()?.pop().map(|(root, _)| root))
}

/// Every term that `f`, which starts with a unit, determines of its `k`-th root.
pub(super) fn root<R: Ring>(f: &Poly<R>, k: u64, len: usize) -> Result<Series<R>> {
    let (ring, first) = (&f.ring, f.coefficient(0));
    let no_root = || {
        Error::no_answer(format!(
            "the first coefficient, {}, has no root of order {k} in {}",
            brief(&first),
            brief(ring)
        ))
    };
    let lead = match ring.is_one(&first) || k == 1 {
        true => first.clone(),
        false => (R::algorithms().series.root_of_element)(ring, &first, k)?.ok_or_else(no_root)?,
    };
    let (mut u, mut k, mut len) = (f.scale(&ring.invert(&first, "the first coefficient")?), k, len);
    while let Some(p) = u64::try_from(&ring.characteristic()).ok().filter(|&p| p > 0 && k.is_multiple_of(p)) {
        if let Some(i) =
            (0..u.len()).find(|&i| !(i as u64).is_multiple_of(p) && !u.coefficients.is_zero_at(ring, i))
        {
            let message = format!(
                "there is no root: modulo {p}, the terms of a power of order {p} lie multiples of {p} apart, and not {i}"
            );
            return Err(Error::no_answer(message));
        }
        let exponent = ring.order().unwrap_or_default() / Integer::from(p);
        u = u.with(
            u.coefficients
                .iter()
                .step_by(p as usize)
                .map(|c| ring.big_power(c, &exponent))
                .collect::<Result<_>>()?,
        );
        (k, len) = (k / p, len.div_ceil(p as usize));
    }
    let root = match k {
        1 => u,
        2 => sqrt(&u, &ring.invert(&ring.small(2), "the order of the root")?, len)?,
        _ => unit_power(&u, &Rational::reduced(Integer::ONE, &k.into()), len)?,
    };
    Ok(Series::new(root.scaled(&lead), len))
}
