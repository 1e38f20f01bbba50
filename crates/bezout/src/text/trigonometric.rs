//! The circular and hyperbolic functions of a series.
//!
//! Each follows from its differential equation. That divides by every exponent, so in a small characteristic, and for a single
//! term, the function's Taylor series is composed with the argument instead.

use super::functions::{Function, Trigonometric};
use crate::error::brief;
use crate::ring::{Elements, Sign};
use crate::{Error, Integer, Poly, Result, Ring, Series};

/// An odd or an even series that starts with the coefficient 1.
#[derive(Clone, Copy)]
struct Taylor {
    function: Function,
    first_exponent: usize,
    /// The coefficient of `x^(k + 2)` over that of `x^k`, as a numerator and a denominator, but for the sign.
    ratio: fn(i128) -> [i128; 2],
    alternates: bool,
}

/// A function of a series without a constant term, as a numerator and a denominator, where `None` is 1.
pub(super) fn quotient_at<R: Ring>(function: Function, inner: &Series<R>) -> Result<[Option<Series<R>>; 2]> {
    let (kind, is_circular) = match function {
        Function::Circular(kind) => (kind, true),
        Function::Hyperbolic(kind) => (kind, false),
        _ => return Err(Error::invalid(function.no_polynomial())),
    };
    let (sides, ring) = (as_quotient(function, kind, is_circular)?, inner.ring());
    let characteristic = ring.characteristic();
    let divides =
        ring.is_field() && (characteristic.is_zero() || characteristic > inner.precision.max(2).into());
    let sign = if is_circular { Sign::Plus } else { Sign::Minus };
    if !divides || inner.valuation() == 0 || inner.terms.term_count() < 2 {
        let [above, below] = sides.map(|side| side.map(|taylor| taylor.at(inner)).transpose());
        return Ok([above?, below?]);
    }
    Ok(match kind {
        Trigonometric::Atan => [Some(arctangent(inner, sign)?), None],
        Trigonometric::Asin => {
            let opposite = if sign == Sign::Plus { Sign::Minus } else { Sign::Plus };
            [
                Some(
                    inner
                        .derivative()
                        .checked_div(&one_and_square(inner, opposite)?.radical(2)?)?
                        .integral()?,
                ),
                None,
            ]
        }
        Trigonometric::Tan => [Some(tangent(inner, sign)?), None],
        Trigonometric::Cot => [None, Some(tangent(inner, sign)?)],
        // With the tangent `t` of half the argument, the sine is `2 t / (1 + t^2)`, and the cosine `2 / (1 + t^2) - 1`.
        _ => {
            let two = inner.with_constant(ring.small(2));
            let half = tangent(&inner.checked_div(&two)?, sign)?;
            let factor = two.checked_div(&one_and_square(&half, sign)?)?;
            let value = Some(match kind {
                Trigonometric::Sin | Trigonometric::Csc => factor.checked_mul(&half)?,
                _ => factor.checked_sub(&inner.with_constant(ring.one()))?,
            });
            if sides[0].is_some() { [value, None] } else { [None, value] }
        }
    })
}

/// `1 + f^2` or `1 - f^2`. The sign is plus for the circular functions.
fn one_and_square<R: Ring>(f: &Series<R>, sign: Sign) -> Result<Series<R>> {
    let mut sum = f.with_constant(f.ring().one());
    sum.add_in_place(&f.checked_mul(f)?, sign).map(|()| sum)
}

fn arctangent<R: Ring>(f: &Series<R>, sign: Sign) -> Result<Series<R>> {
    f.derivative().checked_div(&one_and_square(f, sign)?)?.integral()
}

/// By Newton's iteration on the arctangent, from `tan f = f + O(f^3)`.
fn tangent<R: Ring>(f: &Series<R>, sign: Sign) -> Result<Series<R>> {
    if f.precision <= 3 * f.valuation() {
        return Ok(f.clone());
    }
    let t = Series::new(tangent(&f.truncate(f.precision.div_ceil(2)), sign)?.terms, f.precision);
    let slope = one_and_square(&t, sign)?;
    let error = f.checked_sub(&t.derivative().checked_div(&slope)?.integral()?)?;
    t.checked_add(&error.checked_mul(&slope.truncate(f.precision / 2 + 1))?)
}

/// The Taylor series of that numerator and denominator.
fn as_quotient(function: Function, kind: Trigonometric, circular: bool) -> Result<[Option<Taylor>; 2]> {
    let taylor =
        |first_exponent, ratio, alternates| Some(Taylor { function, first_exponent, ratio, alternates });
    let [cos, sin] = [0, 1].map(|first| taylor(first, |k| [1, (k + 1) * (k + 2)], circular));
    Ok(match kind {
        Trigonometric::Sin => [sin, None],
        Trigonometric::Cos => [cos, None],
        Trigonometric::Tan => [sin, cos],
        Trigonometric::Cot => [cos, sin],
        Trigonometric::Sec => [None, cos],
        Trigonometric::Csc => [None, sin],
        Trigonometric::Asin => [taylor(1, |k| [k * k, (k + 1) * (k + 2)], !circular), None],
        Trigonometric::Atan => [taylor(1, |k| [k, k + 2], circular), None],
        Trigonometric::Acos => {
            return Err(Error::no_answer(format!(
                "{} has no series with algebraic coefficients, since acos(x) is pi/2 - asin(x)",
                function.name()
            )));
        }
    })
}

impl Taylor {
    /// Its value at a series without a constant term.
    fn at<R: Ring>(self, inner: &Series<R>) -> Result<Series<R>> {
        let (ring, valuation) = (inner.ring(), inner.valuation());
        if inner.precision == 0 {
            return Ok(inner.clone());
        } else if valuation == 0 {
            let (name, constant) = (self.function.name(), brief(&inner.list()[0]));
            return Err(Error::no_answer(format!("{name} needs the constant term 0, not {constant}")));
        }
        let mut terms = vec![ring.zero(); inner.precision.div_ceil(valuation)];
        let mut coefficient = ring.one();
        for k in (self.first_exponent..terms.len()).step_by(2) {
            if k > self.first_exponent {
                let [above, below] = self.step_to(k).map(|n| ring.integer(&n));
                coefficient = ring
                    .quotient(&ring.mul(&coefficient, &above), &below)
                    .ok_or_else(|| self.undefined_at(k * valuation, ring))?;
                crate::control::reserve_again((k * ring.bits(&coefficient) / 8) as f64, "the series")?;
                crate::control::checkpoint()?;
            }
            terms[k] = coefficient.clone();
        }
        Series::new(Poly::trimmed(ring.clone(), terms), inner.precision).compose(inner)
    }

    fn step_to(self, k: usize) -> [Integer; 2] {
        let [above, below] = (self.ratio)(k as i128 - 2);
        [if self.alternates { -above } else { above }, below].map(Integer::from)
    }

    fn undefined_at(self, exponent: usize, ring: &dyn std::fmt::Display) -> Error {
        let (name, ring) = (self.function.name(), brief(ring));
        Error::no_answer(format!("at x^{exponent}, {name} divides by a number that has no inverse in {ring}"))
    }
}

#[test]
fn differential_equations_give_what_composition_does() {
    fn compare<R: Ring>(ring: R) {
        use Trigonometric::*;
        for (text, precision) in ["x + x^2", "x^2/3 - 5x^3 + x^7", "exp(x) - 1"]
            .into_iter()
            .flat_map(|text| [3, 4, 7, 23].map(|n| (text, n)))
        {
            let inner = Series::parse(ring.clone(), text, precision).unwrap();
            for (kind, circular) in [Sin, Cos, Tan, Cot, Sec, Csc, Asin, Atan]
                .into_iter()
                .flat_map(|kind| [(kind, true), (kind, false)])
            {
                let function = if circular { Function::Circular(kind) } else { Function::Hyperbolic(kind) };
                let whole = |side: Option<Series<R>>| side.unwrap_or_else(|| inner.with_constant(ring.one()));
                let [a, b] = quotient_at(function, &inner).unwrap().map(whole);
                let [c, d] = as_quotient(function, kind, circular)
                    .unwrap()
                    .map(|side| whole(side.map(|side| side.at(&inner).unwrap())));
                assert_eq!(a * d, b * c, "{} of {inner}", function.name());
            }
        }
    }
    compare(crate::Rationals);
    compare(crate::Residues::prime(29));
}
