//! Arithmetic modulo a polynomial.

use super::Poly;
use super::division::Divisor;
use super::multiples::{Multiples, SHORT_MODULUS};
use super::table::DivRem;
use super::windows;
use crate::control::{checkpoint, threads};
use crate::ring::{Elements, Sign, Slices, trim};
use crate::{Error, Field, Integer, Result, Ring};

/// Up to this degree, a product over a field whose elements are no words is reduced by one sum for each place.
const MOST_COLUMNS: usize = if cfg!(test) { 4 } else { 12 };

impl<R: Field> Poly<R> {
    /// The inverse modulo `modulus`, of lower degree, in `O(M(n) log n)`. It fails if the two share a factor.
    ///
    /// ```
    /// # use bezout::{Poly, Rationals};
    /// let f: Poly<Rationals> = "x + 1".parse()?;
    /// assert_eq!(f.inverse_mod(&"x^2 - 2".parse()?)?, "x - 1".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Self> {
        let (gcd, inverse, _) = self.div_rem(modulus)?.1.xgcd(modulus)?;
        match gcd.degree() {
            Some(degree @ 1..) => Err(Error::no_answer(format!(
                "there is no inverse: the modulus shares a factor of degree {degree}"
            ))),
            _ => Ok(inverse),
        }
    }

    /// `self^exponent` modulo `modulus`, in `O(M(n) log exponent)`. A negative exponent needs an inverse.
    ///
    /// ```
    /// # use bezout::{Poly, Residues};
    /// let [x, modulus] = ["x", "x^2 + 1"].map(|text| Poly::parse(Residues::new(7)?, text));
    /// assert_eq!(x?.pow_mod(&7.into(), &modulus?)?.to_string(), "6*x");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow_mod(&self, exponent: &Integer, modulus: &Self) -> Result<Self> {
        let base = if exponent.is_negative() { self.inverse_mod(modulus)? } else { self.div_rem(modulus)?.1 };
        (R::algorithms().univariate.pow_mod)(&base, exponent, modulus)
    }
}

/// `base^|exponent|`, for a base of a lower degree than the modulus.
pub(crate) fn pow_mod<R: Ring>(base: &Poly<R>, exponent: &Integer, modulus: &Poly<R>) -> Result<Poly<R>> {
    Ok(base.with(QuotientRing::over_any_field(modulus)?.power(&base.coefficients, exponent)?))
}

/// The polynomials modulo a fixed one, as lists of a lower degree than it has.
pub(crate) struct QuotientRing<R: Ring> {
    modulus: Poly<R>,
    reduction: Reduction<R>,
}

enum Reduction<R: Ring> {
    Matrix(Multiples<R>),
    /// For each place, that coefficient of each power of `x` from the degree on.
    Columns(Vec<Vec<R::Element>>),
    Prepared(Box<Divisor<R>>),
    /// Where coefficients grow, an inverse series would grow the most.
    Afresh(DivRem<R>),
}

impl<R: Ring> QuotientRing<R> {
    pub fn over_any_field(modulus: &Poly<R>) -> Result<Self> {
        match R::GROWS {
            true => Ok(Self { modulus: modulus.clone(), reduction: Reduction::Afresh(Poly::div_rem) }),
            false => Self::new(modulus),
        }
    }

    /// Over a finite field.
    pub fn new(modulus: &Poly<R>) -> Result<Self> {
        let (ring, degree) = (&modulus.ring, modulus.len() - 1);
        let longest = if ring.words().is_some() { SHORT_MODULUS } else { MOST_COLUMNS };
        let reduction = if (1..=longest).contains(&degree) {
            let mut tail = modulus.coefficients[..degree].to_vec();
            ring.scale_slice(&mut tail, &ring.neg(&ring.invert(modulus.lead(), "the leading coefficient")?));
            let powers = Multiples::new(ring, &tail, &tail, degree);
            match ring.words() {
                Some(_) => Reduction::Matrix(powers),
                None => Reduction::Columns(
                    (0..degree).map(|place| powers.rows().map(|row| row[place].clone()).collect()).collect(),
                ),
            }
        } else {
            let len = (2 * degree).saturating_sub(1).max(modulus.len());
            Reduction::Prepared(Box::new(Divisor::new(ring, &modulus.coefficients, len)?))
        };
        Ok(Self { modulus: modulus.clone(), reduction })
    }

    /// About how long a product takes.
    pub fn cycles(&self) -> usize {
        self.degree() * if self.ring().words().is_some() { 100 } else { 3000 }
    }

    pub fn ring(&self) -> &R {
        &self.modulus.ring
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The remainder of a product of two residues.
    pub fn reduce(&self, mut a: Vec<R::Element>) -> Result<Vec<R::Element>> {
        match &self.reduction {
            Reduction::Matrix(powers) => {
                powers.reduce(self.ring(), &mut a);
                trim(self.ring(), &mut a);
                Ok(a)
            }
            Reduction::Columns(columns) => {
                let (ring, degree) = (self.ring(), self.degree());
                if let Some((low, high @ [_, ..])) = a.split_at_mut_checked(degree) {
                    for (c, column) in low.iter_mut().zip(columns) {
                        ring.add_assign(c, &ring.dot(high, &column[..high.len()]), Sign::Plus);
                    }
                }
                a.truncate(degree);
                trim(ring, &mut a);
                Ok(a)
            }
            Reduction::Prepared(divisor) => divisor.remainder(&a),
            Reduction::Afresh(div_rem) => {
                Ok(div_rem(&self.modulus.with(a), &self.modulus)?.1.into_coefficients())
            }
        }
    }

    /// The product of some residues.
    pub fn product(&self, factors: &[&[R::Element]]) -> Result<Vec<R::Element>> {
        match factors {
            [] => self.reduce(vec![self.ring().one()]),
            [only] => Ok(only.to_vec()),
            _ => {
                let halves: [_; 2] = factors.split_at(factors.len() / 2).into();
                let [a, b] = threads::both((factors.len() - 2) * self.cycles(), |i| self.product(halves[i]))?;
                self.mul(&a, &b)
            }
        }
    }

    /// The first `count` powers of `base`, from 1.
    pub fn powers(&self, base: &[R::Element], count: usize) -> Result<Vec<Vec<R::Element>>> {
        let mut powers = vec![self.product(&[])?, base.to_vec()];
        while powers.len() < count {
            let (known, last) = (powers.len(), &powers[powers.len() - 1]);
            let next = threads::map(&powers[1..known.min(count + 1 - known)], self.cycles(), |power| {
                self.mul(power, last)
            })?;
            powers.extend(next);
        }
        powers.truncate(count);
        Ok(powers)
    }

    pub fn mul(&self, a: &[R::Element], b: &[R::Element]) -> Result<Vec<R::Element>> {
        self.reduce(self.modulus.ring.product(a, b)?)
    }

    /// `base^|exponent|`.
    pub fn power(&self, base: &[R::Element], exponent: &Integer) -> Result<Vec<R::Element>> {
        if exponent.is_zero() {
            return self.product(&[]);
        }
        let base = self.reduce(base.to_vec())?;
        // A product by a short base is cheap, and one by a power of it is not.
        let width =
            if R::GROWS || 3 * base.len() <= self.degree() + 3 { 1 } else { windows::width_for(exponent) };
        windows::power(&base, exponent, width, &|a, b| checkpoint().and_then(|()| self.mul(a, b)))
    }
}
