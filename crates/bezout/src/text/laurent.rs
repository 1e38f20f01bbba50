//! Expressions to power series.
//!
//! A value is a power of `x` times a series with a constant term, so quotients and roots lose no precision. Only
//! cancellation does, and then the whole expression is evaluated again with more terms.

use std::cell::Cell;

use super::algebra::Algebra;
use super::functions::Function;
use super::principal::is_principal;
use super::trigonometric::quotient_at;
use crate::error::brief;
use crate::multivariate::variables::only;
use crate::ring::{Elements, Slices};
use crate::series::odd_start;
use crate::{Error, ErrorKind, Integer, MultiPoly, Poly, Rational, Result, Ring, Series};

/// `x^shift unit`, where `unit` starts with a term other than 0 or has the precision 0. `None` is exactly 0.
pub(crate) type Laurent<R> = Option<(Integer, Series<R>)>;

/// Evaluation to a number of terms after the first of each value.
pub(crate) struct Expansion<R: Ring> {
    pub ring: R,
    pub terms: usize,
    /// Whether the input has had an `O(...)`, so that more terms may not help.
    inexact: Cell<bool>,
}

/// The series that `evaluate` gives, to `wanted` terms or else to all that an inexact input determines.
pub(crate) fn expand<R: Ring>(
    ring: &R,
    wanted: Option<usize>,
    evaluate: impl Fn(&Expansion<R>) -> Result<Laurent<R>>,
) -> Result<Series<R>> {
    let mut expansion = Expansion::new(ring.clone(), wanted.unwrap_or(16).max(1))?;
    let (most, mut previous) = (expansion.terms.saturating_mul(4).saturating_add(4096), None);
    loop {
        ring.reserve_lists(expansion.terms as f64, "the series")?;
        let value = match evaluate(&expansion) {
            Err(error) if error.kind() == ErrorKind::Undecided && expansion.terms < most => None,
            outcome => Some(outcome?),
        };
        if wanted.is_none() && !expansion.inexact.get() && value.is_some() {
            return Err(Error::invalid("give the number of terms with -n, or end the input in + O(x^n)"));
        }
        let known = value
            .as_ref()
            .map(|value| value.as_ref().map(|(shift, unit)| shift + Integer::from(unit.precision)));
        let missing = match (known.clone(), wanted) {
            (Some(None), _) => 0,
            (Some(Some(known)), Some(wanted)) => {
                usize::try_from(&(Integer::from(wanted) - known).max(Integer::ZERO)).unwrap_or(usize::MAX)
            }
            _ => usize::MAX,
        };
        let stuck = known.is_some()
            && std::mem::replace(&mut previous, known.clone()) == known
            && expansion.inexact.get();
        if let Some(value) = value.filter(|_| missing == 0 || stuck) {
            let known =
                known.flatten().map(|known| usize::try_from(&known.max(Integer::ZERO)).unwrap_or(usize::MAX));
            let series = expansion.series(value, wanted.or(known).unwrap_or(0))?;
            if wanted.is_some() && missing > 0 {
                return Err(Error::invalid(format!(
                    "the O(...) in the input leaves only {} terms of the result",
                    series.precision
                )));
            }
            return Ok(series);
        }
        let step =
            if known.is_some() && expansion.terms == wanted.unwrap_or(0) { missing } else { expansion.terms };
        expansion.terms = expansion.terms.saturating_add(step);
    }
}

fn undecided() -> Error {
    Error::new(
        ErrorKind::Undecided,
        "a divisor or a radicand is 0 as far as it is known, so its first term is not",
    )
}

impl<R: Ring> Expansion<R> {
    pub fn new(ring: R, terms: usize) -> Result<Self> {
        ring.reserve_lists(terms as f64, "the series")?;
        Ok(Self { ring, terms, inexact: Cell::new(false) })
    }

    pub fn laurent(&self, f: &MultiPoly<R>) -> Result<Laurent<R>> {
        let shift = f.exponents().lowest().into_iter().max().unwrap_or(0);
        Ok(Some((shift.into(), self.truncated(f, shift)?)).filter(|_| !f.is_zero()))
    }

    /// Moves the leading zeros into the shift.
    pub fn normal(&self, shift: Integer, series: Series<R>) -> Laurent<R> {
        let zeros = series.valuation();
        let unit = if zeros == 0 {
            series
        } else {
            Series::new(series.terms.without_first(zeros).into_owned(), series.precision - zeros)
        };
        Some((shift + Integer::from(zeros), unit))
    }

    /// The value as a power series, to at most `most` terms.
    pub fn series(&self, value: Laurent<R>, most: usize) -> Result<Series<R>> {
        let zero = Poly::zero(self.ring.clone());
        let Some((shift, unit)) = value else { return Ok(Series::new(zero, most)) };
        if shift.is_negative() && unit.precision == 0 {
            return Err(undecided());
        } else if shift.is_negative() {
            return Err(Error::no_answer(format!(
                "this is no power series: it starts at x^{}, as a divisor has the constant term 0",
                brief(shift)
            )));
        }
        let shift = usize::try_from(&shift).unwrap_or(most).min(most);
        let precision = most.min(shift.saturating_add(unit.precision));
        Ok(Series::new(
            if shift == precision {
                zero
            } else if shift == 0 {
                unit.terms
            } else {
                unit.terms.inflated(shift, 1)
            },
            precision,
        ))
    }

    /// The first terms of a polynomial in one variable, after its factor `x^shift`.
    pub fn truncated(&self, f: &MultiPoly<R>, shift: u64) -> Result<Series<R>> {
        let (slot, terms) = (f.layout.slot(only(&[f])?.unwrap_or(0)), self.terms);
        let mut coefficients = Vec::new();
        for (monomial, c) in
            f.packed_terms().rev().take_while(|(monomial, _)| slot.get(monomial) - shift < terms as u64)
        {
            coefficients.resize((slot.get(monomial) - shift) as usize, self.ring.zero());
            coefficients.push(c.clone());
        }
        Ok(Series::new(Poly::trimmed(self.ring.clone(), coefficients), terms))
    }

    pub fn root(&self, value: Laurent<R>, k: u64) -> Result<Laurent<R>> {
        let Some((shift, unit)) = value else { return Ok(None) };
        if unit.precision == 0 && !self.inexact.get() && self.terms < 4096 {
            return Err(undecided());
        } else if unit.precision == 0 {
            return Ok(Some(((&shift - shift.modulo(&k.into())) / Integer::from(k), unit)));
        }
        let (shift, root) =
            (shift.exact_div(&k.into()).ok_or_else(|| odd_start(&shift, k))?, unit.radical(k)?);
        let is_opposite = k.is_multiple_of(2) && !is_principal(&self.ring, &root.terms.coefficient(0))?;
        Ok(Some((shift, if is_opposite { -root } else { root })))
    }

    fn trigonometric(&self, function: Function, value: Laurent<R>) -> Result<Laurent<R>> {
        let [above, below] = quotient_at(function, &self.series(value, self.terms)?)?;
        let above = above.map_or_else(|| self.one(), |above| self.normal(Integer::ZERO, above));
        match below {
            Some(below) => self.divide(above, self.normal(Integer::ZERO, below)),
            None => Ok(above),
        }
    }

    fn one(&self) -> Laurent<R> {
        Some((Integer::ZERO, Series::new(Poly::one(self.ring.clone()), self.terms)))
    }

    /// A function of power series that keeps the precision.
    pub fn apply(
        &self,
        value: Laurent<R>,
        function: fn(&Series<R>) -> Result<Series<R>>,
    ) -> Result<Laurent<R>> {
        Ok(self.normal(Integer::ZERO, function(&self.series(value, self.terms)?)?))
    }
}

impl<R: Ring> Algebra<R> for Expansion<R> {
    type Value = Laurent<R>;

    fn polynomial(&self, f: MultiPoly<R>) -> Result<Laurent<R>> {
        self.laurent(&f)
    }

    fn add(&self, a: Laurent<R>, b: Laurent<R>) -> Result<Laurent<R>> {
        let (a, b) = match (a, b) {
            (Some(a), Some(b)) => {
                if a.0 <= b.0 {
                    (a, b)
                } else {
                    (b, a)
                }
            }
            (a, b) => return Ok(a.or(b)),
        };
        let later = self.series(Some((b.0 - &a.0, b.1)), a.1.precision)?;
        Ok(self.normal(a.0, a.1.checked_add(&later)?))
    }

    fn negate(&self, a: Laurent<R>) -> Result<Laurent<R>> {
        Ok(a.map(|(shift, unit)| (shift, -unit)))
    }

    fn multiply(&self, a: Laurent<R>, b: Laurent<R>) -> Result<Laurent<R>> {
        let Some((a, b)) = a.zip(b) else { return Ok(None) };
        Ok(self.normal(a.0 + b.0, a.1.checked_mul(&b.1)?))
    }

    fn divide(&self, a: Laurent<R>, b: Laurent<R>) -> Result<Laurent<R>> {
        let b = b.ok_or_else(|| {
            Error::no_answer("division by zero: the constant term of a divisor must not be 0")
        })?;
        if b.1.precision == 0 {
            return Err(undecided());
        }
        a.map(|a| Ok((a.0 - b.0, a.1.checked_div(&b.1)?))).transpose()
    }

    fn raise(&self, a: Laurent<R>, exponent: &Rational) -> Result<Laurent<R>> {
        let order = u64::try_from(exponent.denominator());
        let order = order.map_err(|_| {
            Error::new(ErrorKind::FixedLimit, "the order of a root passes the limit of 2^64 - 1")
        })?;
        let (base, exponent) = (if order == 1 { a } else { self.root(a, order)? }, exponent.numerator());
        match base {
            _ if exponent.is_zero() => Ok(self.one()),
            Some((shift, unit)) if unit.precision > 0 || !exponent.is_negative() => {
                let shift = shift * exponent;
                match unit.pow(exponent) {
                    // Terms that are too large to find may lie beyond those that are wanted.
                    Err(error)
                        if matches!(error.kind(), ErrorKind::DigitLimit | ErrorKind::MemoryLimit)
                            && shift >= self.terms.into() =>
                    {
                        Ok(Some((shift, unit.truncate(0))))
                    }
                    power => Ok(self.normal(shift, power?)),
                }
            }
            zero if exponent.is_negative() => self.divide(self.one(), zero),
            _ => Ok(None),
        }
    }

    fn call(&self, function: Function, a: Laurent<R>) -> Result<Laurent<R>> {
        match function {
            Function::Sqrt => self.root(a, 2),
            Function::Exp => self.apply(a, Series::exponential),
            Function::Log => self.apply(a, Series::logarithm),
            Function::Order => {
                let is_one = |unit: &Series<R>| matches!(unit.list(), [c] if self.ring.is_one(c));
                if a.as_ref().is_some_and(|(shift, unit)| shift.is_zero() && !is_one(unit)) {
                    return Err(Error::invalid(
                        "O(...) takes a power of the variable: a series is about 0, and not p-adic",
                    ));
                }
                self.inexact.set(true);
                Ok(a.map(|(shift, unit)| (shift, unit.truncate(0))))
            }
            Function::RootOf => Err(Error::invalid("this root is not in the ring of the coefficients")),
            Function::Circular(_) | Function::Hyperbolic(_) => self.trigonometric(function, a),
        }
    }

    fn expands_products(&self) -> bool {
        false
    }
}
