//! Square-free parts, factors and irreducibility in any number of variables.

mod attempts;
mod axes;
mod content;
pub(crate) mod finite;
mod hensel;
pub(crate) mod modular;
mod moving;
mod outline;
pub(crate) mod pieces;
mod polygon;
mod recombine;
pub(crate) mod reductions;
mod rows;
mod squarefree;
mod stages;
pub(crate) mod subrings;
mod support;
pub(crate) mod verdict;

use self::pieces::{Piece, Pieces, Proof, primitive};

use crate::control::{explain, quietly, threads};
use crate::error::brief;
use crate::ring::Elements;
use crate::sorting::sort_by_key;
use crate::univariate::factor::Splitting;
use crate::univariate::gcd::domain::GcdDomain;
use crate::{Error, Factorization, MultiPoly, Rational, Rationals, Result, Ring};

/// A polynomial in any number of variables as a constant times powers of its factors.
pub(crate) type Factors<R> = Factorization<R, MultiPoly<R>>;

impl<R: Ring> MultiPoly<R> {
    /// Coprime square-free factors, one for each multiplicity, in ascending order of those. It fails for 0.
    ///
    /// It takes about as long as a gcd.
    pub fn squarefree(&self) -> Result<Factorization<R, Self>> {
        self.factorization(Splitting::Squarefree)
    }

    /// The irreducible factors, in ascending order of total degree. It fails for 0, and leaves the content whole.
    ///
    /// For sparse input the time is about the number of its terms, times that of the second largest factor, times the number of
    /// variables over the degree; and then that of an exact division, which proves the result.
    ///
    /// ```
    /// use bezout::{Integers, MultiPoly};
    ///
    /// let f: MultiPoly<Integers> = "2x^3 - 6x y^2 + 4y^3".parse()?;
    /// let found = f.factor()?;
    /// assert_eq!(found.unit, 2.into());
    /// assert_eq!(found.factors, [("x - y".parse()?, 2), ("x + 2y".parse()?, 1)]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factorization<R, Self>> {
        self.factorization(Splitting::Irreducible)
    }

    fn factorization(&self, splitting: Splitting) -> Result<Factors<R>> {
        self.ring.require_domain()?;
        if self.is_zero() {
            return Err(Error::no_answer("the zero polynomial has every factor and every root"));
        }
        (R::algorithms().multivariate.factor)(self, splitting)
    }
}

pub(crate) fn factorization<R: Ring>(f: &MultiPoly<R>, splitting: Splitting) -> Result<Factors<R>> {
    let (mut pieces, rest) = (variable_factors(f), primitive(f.clone().without_monomial_factor()));
    if rest.len() > 1 {
        pieces.append(&mut threads::sustained(1000 * f.len(), || match splitting {
            Splitting::Squarefree => quietly(|| squarefree::parts(rest)),
            _ => reductions::complete(vec![Piece::unproved(rest)]),
        })?);
    }
    let mut factors = Vec::new();
    for Piece { f, multiplicity, proof } in pieces {
        let [f, _] = f.split_unit()?;
        proof
            .filter(|_| splitting == Splitting::Irreducible)
            .inspect(|proof| explain!("proof: {} is irreducible, as {proof}", brief(&f)));
        factors.push((f, multiplicity));
    }
    let factors =
        if splitting == Splitting::Squarefree { by_multiplicity(factors)? } else { in_order(factors) };
    let ring = &f.ring;
    let lead = factors.iter().fold(ring.one(), |lead, (factor, k)| {
        ring.mul(&lead, &ring.power(&factor.coefficients[0], *k as u64))
    });
    Ok(Factorization { unit: ring.quotient(&f.coefficients[0], &lead).expect("the factors divide"), factors })
}

pub(crate) fn over_rationals(f: &MultiPoly<Rationals>, splitting: Splitting) -> Result<Factors<Rationals>> {
    let (content, primitive) = f.split_content()?;
    let Factorization { unit, factors } = factorization(&primitive, splitting)?;
    let factors = factors.into_iter().map(|(factor, k)| (factor.map(Rationals, |c| c.clone().into()), k));
    Ok(Factorization { unit: content * Rational::from(unit), factors: factors.collect() })
}

/// The variables that divide `f`.
fn variable_factors<R: Ring>(f: &MultiPoly<R>) -> Pieces<R> {
    let piece = |(variable, exponent): (usize, u64)| {
        let mut power = f.one_alike();
        f.layout.slot(variable).add(&mut power.monomials, 1);
        Piece { f: power, multiplicity: exponent as usize, proof: Some(Proof::Linear) }
    };
    f.exponents().lowest().into_iter().enumerate().filter(|&(_, exponent)| exponent > 0).map(piece).collect()
}

type Powers<R> = Vec<(MultiPoly<R>, usize)>;

/// The product of the parts of each multiplicity.
fn by_multiplicity<R: Ring>(mut parts: Powers<R>) -> Result<Powers<R>> {
    sort_by_key(&mut parts, |&(_, multiplicity)| multiplicity);
    let mut products: Powers<R> = Vec::new();
    for (part, multiplicity) in parts {
        match products.last_mut().filter(|last| last.1 == multiplicity) {
            Some((product, _)) => *product = product.checked_mul(&part)?,
            None => products.push((part, multiplicity)),
        }
    }
    Ok(products)
}

/// Each factor once: by total degree, then by the number of terms, and then by the terms from the top.
fn in_order<R: Ring>(mut factors: Powers<R>) -> Powers<R> {
    let size = |f: &MultiPoly<R>| (f.exponents().total_degree(), f.len());
    let sizes: Vec<_> = factors.iter().map(|(f, _)| size(f)).collect();
    sort_by_key(&mut factors, |(f, _)| {
        let (degree, len) = size(f);
        let mut key: Vec<Rational> = vec![crate::Integer::from(degree).into(), len.into()];
        if sizes.iter().filter(|&&other| other == (degree, len)).count() > 1 {
            f.for_each_term(|exponents, c| {
                key.extend(exponents.iter().map(|&e| -Rational::from(e)).chain(f.ring.sort_key(c)))
            });
        }
        key
    });
    factors.dedup_by(|(f, multiplicity), (kept, total)| {
        let is_same = f == kept;
        *total += if is_same { *multiplicity } else { 0 };
        is_same
    });
    factors
}
