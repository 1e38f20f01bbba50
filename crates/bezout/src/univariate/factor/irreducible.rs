//! Irreducibility, with the cheapest reason that a reader can check.

use super::finite::Degrees;
use super::integers::{self, PossibleDegrees};
use super::{Witness, finite};
use crate::control::quietly;
use crate::number::primes::is_prime;
use crate::{Integers, Poly, Rationals, Result, Ring};

/// The products of words that the search for a witness may take: some milliseconds.
const EISENSTEIN_BUDGET: f64 = 5e6;
/// If so many primes leave a degree open, a factor is likelier than a reason, and is looked for first.
const PRIMES_BEFORE_FACTORING: usize = 5;

/// Why a polynomial is irreducible, or is not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Irreducibility<R: Ring> {
    /// No: it is 0 or a unit.
    ZeroOrUnit,
    /// No: it has this proper factor. Over Z that may be a constant.
    Factor(Poly<R>),
    /// No: it is an integer that is not prime.
    CompositeConstant,
    /// Yes: it is a prime integer.
    PrimeConstant,
    /// Yes: it has the degree 1.
    Linear,
    /// Yes: its primitive part has this witness.
    Eisenstein(Witness),
    /// Yes: its primitive part has this witness when its coefficients are reversed.
    ReversedEisenstein(Witness),
    /// Yes: its primitive part keeps its degree and is irreducible modulo this prime.
    Modulo(u64),
    /// Yes: modulo each prime its factors have these degrees, and no proper factor's degree is a sum in each list.
    DegreePatterns(Vec<(u64, Vec<usize>)>),
    /// Yes: the full factorisation has found no other factor.
    Factored,
}

impl<R: Ring> Irreducibility<R> {
    /// The answer without the reason.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Poly::parse(Rationals, "x^2 + 1")?.irreducibility()?.is_irreducible());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_irreducible(&self) -> bool {
        !matches!(self, Self::ZeroOrUnit | Self::Factor(_) | Self::CompositeConstant)
    }
}

impl<R: Ring> Poly<R> {
    /// Whether this is irreducible over its ring, and why. It takes at most about as long as [`Poly::factor`].
    ///
    /// ```
    /// # use bezout::{Integers, Irreducibility, Poly};
    /// assert!("x^4 - 10x^2 + 1".parse::<Poly<Integers>>()?.irreducibility()?.is_irreducible());
    /// assert_eq!("2x + 6".parse::<Poly<Integers>>()?.irreducibility()?, Irreducibility::Factor("2".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn irreducibility(&self) -> Result<Irreducibility<R>> {
        self.ring.require_domain()?;
        (R::algorithms().univariate.irreducibility)(self)
    }
}

/// A verdict on a square-free polynomial with a constant term, if there is one short of factoring it.
type Shortcut<R> = fn(&Poly<R>) -> Result<Option<Irreducibility<R>>>;

pub(crate) fn decide<R: Ring>(f: &Poly<R>, shortcut: Shortcut<R>) -> Result<Irreducibility<R>> {
    if f.len() <= 2 {
        return Ok(if f.len() == 2 { Irreducibility::Linear } else { Irreducibility::ZeroOrUnit });
    } else if f.valuation() > 0 {
        return Ok(Irreducibility::Factor(f.with(vec![f.ring.zero(), f.ring.one()])));
    }
    if let Some((repeated, _)) = f.squarefree()?.factors.pop().filter(|&(_, multiplicity)| multiplicity > 1) {
        return Ok(Irreducibility::Factor(repeated));
    } else if let Some(verdict) = shortcut(f)? {
        return Ok(verdict);
    }
    let mut factors = f.factor()?.factors;
    Ok(if factors.len() > 1 {
        Irreducibility::Factor(factors.swap_remove(0).0)
    } else {
        Irreducibility::Factored
    })
}

pub(crate) fn over_finite_field<R: Ring>(f: &Poly<R>) -> Result<Irreducibility<R>> {
    decide(f, |f| {
        let first = finite::distinct_degree_factors(&f.monic()?, Degrees::Lowest)?.swap_remove(0);
        Ok(by_lowest_class(f, first.product, first.degree))
    })
}

/// The verdict from the product of the factors of the lowest degree, unless that is a reducible `f` itself.
pub(crate) fn by_lowest_class<R: Ring>(
    f: &Poly<R>,
    product: Poly<R>,
    degree: usize,
) -> Option<Irreducibility<R>> {
    if degree + 1 == f.len() {
        return Some(Irreducibility::Factored);
    }
    (product.len() < f.len()).then_some(Irreducibility::Factor(product))
}

pub(crate) fn over_integers(f: &Poly<Integers>) -> Result<Irreducibility<Integers>> {
    let content = f.content();
    match f.len() {
        _ if content.bit_len() <= 1 => decide(f, |f| quietly(|| with_reason(&Integers, f)).map(Some)),
        1 if is_prime(&content)? => Ok(Irreducibility::PrimeConstant),
        1 => Ok(Irreducibility::CompositeConstant),
        _ => Ok(Irreducibility::Factor(f.with(vec![content]))),
    }
}

pub(crate) fn over_rationals(f: &Poly<Rationals>) -> Result<Irreducibility<Rationals>> {
    decide(f, |f| quietly(|| with_reason(&Rationals, &f.primitive_part()?)).map(Some))
}

/// The verdict on a primitive square-free polynomial with a constant term, as one over `ring`.
fn with_reason<R: Ring>(ring: &R, f: &Poly<Integers>) -> Result<Irreducibility<R>> {
    if let Some(reason) = by_witness(f, Poly::quick_witness)? {
        return Ok(reason);
    }
    // One prime in n leaves a typical polynomial whole, and a few rule out every degree.
    let (mut possible, mut patterns) = (PossibleDegrees::new(f.len() - 1), Vec::new());
    let images = integers::small_primes(2).filter_map(|p| integers::image(f, p).transpose());
    for (tried, image) in (1..=if f.len() <= 30 { 25 } else { 8 }).zip(images) {
        let image = image?;
        let degrees = finite::degrees(&finite::distinct_degree_factors(&image, Degrees::All)?);
        if degrees.len() == 1 {
            return Ok(Irreducibility::Modulo(image.ring.modulus()));
        } else if possible.restrict(&degrees) {
            patterns.push((image.ring.modulus(), degrees));
        }
        if possible.count() == 0 && f.len() > 30 {
            break;
        } else if possible.count() > 0
            && tried == PRIMES_BEFORE_FACTORING
            && let [(first, _), _, ..] = &f.factor()?.factors[..]
        {
            return Ok(Irreducibility::Factor(first.map(ring.clone(), |c| ring.integer(c))));
        }
    }
    if possible.count() == 0 {
        return Ok(Irreducibility::DegreePatterns(patterns));
    }
    let searched =
        by_witness(f, |f| Ok(f.eisenstein_within(EISENSTEIN_BUDGET)?.witnesses.into_iter().next()))?;
    Ok(searched.unwrap_or(Irreducibility::Factored))
}

/// A witness of the polynomial or of its reverse.
fn by_witness<R: Ring>(
    f: &Poly<Integers>,
    find: fn(&Poly<Integers>) -> Result<Option<Witness>>,
) -> Result<Option<Irreducibility<R>>> {
    if let Some(witness) = find(f)? {
        return Ok(Some(Irreducibility::Eisenstein(witness)));
    }
    Ok(find(&f.with(f.coefficients.iter().rev().cloned().collect()))?.map(Irreducibility::ReversedEisenstein))
}
