//! Expressions to rational functions, and back.

use std::fmt;
use std::str::FromStr;

use super::algebra::Algebra;
use super::expression::Function;
use super::{Expression, Scope, parse_modulo};
use crate::multivariate::layout::exponent_limit;
use crate::{Error, Fraction, MultiPoly, Rational, Result, Ring};

/// A value is the list of the terms of a sum, so that they can be added in a good order.
struct Summands<'a, R>(&'a R);

impl<R: Ring> Summands<'_, R> {
    fn total(&self, mut terms: Vec<Fraction<R>>) -> Result<Fraction<R>> {
        if terms.len() == 1 { Ok(terms.remove(0)) } else { Fraction::sum(self.0.clone(), terms) }
    }
}

impl<R: Ring> Algebra<R> for Summands<'_, R> {
    type Value = Vec<Fraction<R>>;

    fn polynomial(&self, f: MultiPoly<R>) -> Result<Self::Value> {
        Ok(vec![f.into()])
    }

    fn fraction(&self, fraction: &Fraction<R>) -> Result<Self::Value> {
        Ok(vec![fraction.clone()])
    }

    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(joined(a, b))
    }

    fn negate(&self, a: Self::Value) -> Result<Self::Value> {
        Ok(a.into_iter().map(|term| -term).collect())
    }

    fn multiply(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(vec![self.total(a)?.checked_mul(&self.total(b)?)?])
    }

    fn divide(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(vec![self.total(a)?.checked_div(&self.total(b)?)?])
    }

    fn raise(&self, a: Self::Value, exponent: &Rational) -> Result<Self::Value> {
        Ok(vec![self.total(a)?.pow(whole_exponent(exponent)?)?])
    }

    fn call(&self, _: Function, _: Self::Value) -> Result<Self::Value> {
        Err(no_rational_function())
    }

    fn expands_products(&self) -> bool {
        true
    }
}

/// The terms of two sums, in any order.
pub(super) fn joined<T>(a: Vec<T>, b: Vec<T>) -> Vec<T> {
    let (mut long, mut short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    long.append(&mut short);
    long
}

pub(super) fn whole_exponent(exponent: &Rational) -> Result<i64> {
    if !exponent.is_integer() {
        return Err(Error::invalid("the exponent of a rational function must be a whole number"));
    }
    exponent.numerator().try_into().map_err(|_| exponent_limit())
}

pub(super) fn no_rational_function() -> Error {
    Error::invalid("this is no rational function; use series expand")
}

pub(super) fn fraction<R: Ring>(scope: &Scope<R>, expression: &Expression) -> Result<Fraction<R>> {
    scope.ring.require_domain()?;
    Summands(&scope.ring).total(scope.evaluate(expression, &Summands(&scope.ring))?)
}

impl<R: Ring> Fraction<R> {
    /// Reads any sum, product, quotient or integer power of polynomials over `ring`, and cancels it.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Fraction::parse(Residues::new(7)?, "1/(2x)")?.to_string(), "(4)/(x)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn parse(ring: R, text: &str) -> Result<Self> {
        let expression = parse_modulo(text, &|| ring.characteristic())?;
        Scope::of(ring, &expression).fraction(&expression)
    }
}

impl<R: Ring + Default> FromStr for Fraction<R> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(R::default(), text)
    }
}

impl<R: Ring> fmt::Display for Fraction<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.denominator().is_one() {
            true => self.numerator().fmt(f),
            false => f.pad(&format!("({})/({})", self.numerator(), self.denominator())),
        }
    }
}
