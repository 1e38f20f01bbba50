//! Content and size of polynomials over Z and Q.

use super::Poly;
use crate::number::cleared::{Cleared, divide_all};
use crate::number::content;
use crate::{Integer, Integers, Rational, Rationals, Result};

impl Poly<Integers> {
    /// The gcd of the coefficients, which is positive, or 0 for 0.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let f: Poly<Integers> = "-4x + 6".parse()?;
    /// assert_eq!((f.content(), f.primitive_part()), (2.into(), "-2x + 3".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn content(&self) -> Integer {
        content(&self.coefficients)
    }

    /// `self` over its content. 0 stays 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "6x + 4")?.primitive_part().to_string(), "3*x + 2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn primitive_part(&self) -> Self {
        self.split_content().1
    }

    /// The largest absolute value of a coefficient.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x - 4")?.max_norm(), 4.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn max_norm(&self) -> Integer {
        self.coefficients.iter().map(Integer::abs).max().unwrap_or_default()
    }

    /// The sum of the absolute values of the coefficients.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x - 4")?.one_norm(), 7.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn one_norm(&self) -> Integer {
        self.coefficients.iter().fold(Integer::ZERO, |sum, c| sum + c.abs())
    }

    /// The sum of the squares of the coefficients.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x - 4")?.two_norm_squared(), 25.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn two_norm_squared(&self) -> Integer {
        self.coefficients.iter().fold(Integer::ZERO, |sum, c| sum + c * c)
    }

    /// Mignotte's bound `sqrt(n + 1) 2^n max_norm`, rounded down, for the degree `n`.
    ///
    /// If `g h` divides a polynomial other than 0, the product of their one-norms is at most this.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// assert_eq!("3x^3 - x^2 + 3x - 1".parse::<Poly<Integers>>()?.mignotte_bound(), 48.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn mignotte_bound(&self) -> Integer {
        mignotte_bound(self.degree().unwrap_or(0), &self.max_norm())
    }

    pub(crate) fn split_content(&self) -> (Integer, Self) {
        let content = self.content();
        let primitive = self.clone().divided_by_content(&content);
        (content, primitive)
    }

    /// The primitive part, with a positive leading coefficient.
    pub(crate) fn normalized(self) -> Self {
        let content = self.content();
        let negative = self.leading_coefficient().is_some_and(Integer::is_negative);
        self.divided_by_content(&if negative { -content } else { content })
    }

    /// `self` over a divisor of its content.
    pub(crate) fn divided_by_content(mut self, divisor: &Integer) -> Self {
        divide_all(&mut self.coefficients, divisor);
        self
    }

    pub(crate) fn times_fraction(self, factor: &Rational) -> Poly<Rationals> {
        self.over(Integer::ONE).scaled(factor)
    }

    /// The quotient by a number other than 0.
    pub(crate) fn over(self, denominator: Integer) -> Poly<Rationals> {
        Poly::stored(Rationals, Cleared::new(self.coefficients, denominator).into())
    }
}

pub(crate) fn mignotte_bound(degree: usize, height: &Integer) -> Integer {
    (&(height * height * Integer::from(degree + 1)) << (2 * degree)).sqrt()
}

impl Poly<Rationals> {
    /// The positive `c` for which `self / c` has coprime integer coefficients, or 0 for 0.
    ///
    /// ```
    /// # use bezout::{Poly, Rationals};
    /// let f: Poly<Rationals> = "2/3*x + 1/2".parse()?;
    /// assert_eq!((f.content()?, f.primitive_part()?), ("1/6".parse()?, "4x + 3".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn content(&self) -> Result<Rational> {
        Ok(self.split_content()?.0)
    }

    /// `self` over its content. 0 stays 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Rationals, "x/2 + 1/3")?.primitive_part()?.to_string(), "3*x + 2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn primitive_part(&self) -> Result<Poly<Integers>> {
        Ok(self.split_content()?.1)
    }

    pub(crate) fn split_content(&self) -> Result<(Rational, Poly<Integers>)> {
        let (content, coefficients) = self.coefficients.cleared()?.into_owned().split_content();
        Ok((content, Poly { ring: Integers, coefficients }))
    }
}
