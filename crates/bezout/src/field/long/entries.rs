//! The entries of the tables of large primes and their extensions, which go to a [`LongField`].

use super::{Coordinates, LongField};
use crate::control::explain;
use crate::error::brief;
use crate::number::factoring::prime_factors;
use crate::number::word_gcd;
use crate::univariate::factor::finite::{self, Degrees};
use crate::univariate::factor::{Splitting, irreducible, squarefree};
use crate::univariate::gcd::domain::{Cofactors, PairGcd};
use crate::univariate::gcd::{self, extended};
use crate::univariate::quotient_ring::{self, QuotientRing};
use crate::univariate::resultant::field_resultant;
use crate::{Algorithm, BigResidues, Extension, Factorization, Integer, Irreducibility, Poly, Result, Ring};

type Lx = Poly<LongField>;

/// A ring whose elements have coordinates modulo an [`Integer`].
pub(crate) trait HasLongForm: Ring {
    /// `None` for an even modulus other than 2.
    fn long_form(&self) -> Option<LongField>;
    fn coordinates_of(a: &Self::Element) -> &[Integer];
    fn with_coordinates(&self, coordinates: Vec<Integer>) -> Self::Element;
}

impl HasLongForm for BigResidues {
    fn long_form(&self) -> Option<LongField> {
        LongField::prime_field(self.modulus())
    }

    fn coordinates_of(a: &Integer) -> &[Integer] {
        std::slice::from_ref(a)
    }

    fn with_coordinates(&self, mut coordinates: Vec<Integer>) -> Integer {
        coordinates.pop().unwrap_or_default()
    }
}

impl HasLongForm for Extension<BigResidues> {
    fn long_form(&self) -> Option<LongField> {
        Some(self.base().long_form()?.extended(&self.0.modulus.coefficients))
    }

    fn coordinates_of(a: &Poly<BigResidues>) -> &[Integer] {
        &a.coefficients
    }

    fn with_coordinates(&self, coordinates: Vec<Integer>) -> Poly<BigResidues> {
        self.0.modulus.with(coordinates)
    }
}

/// A ring, with the ways to its long form and back.
struct Form<'a, R> {
    ring: &'a R,
    field: LongField,
}

impl<'a, R: HasLongForm> Form<'a, R> {
    fn of_field(ring: &'a R) -> Self {
        Self { ring, field: ring.long_form().expect("the characteristic is prime") }
    }

    fn long(&self, f: &Poly<R>) -> Lx {
        f.map(self.field.clone(), |c| self.field.element(R::coordinates_of(c)))
    }

    fn element(&self, a: &Coordinates) -> R::Element {
        self.ring.with_coordinates(self.field.coordinates(a))
    }

    fn usual(&self, f: &[Coordinates]) -> Poly<R> {
        Poly::trimmed(self.ring.clone(), f.iter().map(|c| self.element(c)).collect())
    }
}

pub(crate) fn pow_mod<R: HasLongForm>(
    base: &Poly<R>,
    exponent: &Integer,
    modulus: &Poly<R>,
) -> Result<Poly<R>> {
    let Some(field) = base.ring.long_form() else { return quotient_ring::pow_mod(base, exponent, modulus) };
    let form = Form { ring: &base.ring, field };
    let quotient = QuotientRing::new(&form.long(&modulus.monic()?))?;
    Ok(form.usual(&quotient.power(&form.long(base).coefficients, exponent)?))
}

pub(crate) fn gcd<R: HasLongForm>(
    f: &Poly<R>,
    g: &Poly<R>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<R>>> {
    if algorithm == Algorithm::Subresultant {
        return gcd::over_field(f, g, algorithm, cofactors);
    }
    explain!("Euclid's algorithm over {}: its last remainder is the gcd", brief(&f.ring));
    let form = Form::of_field(&f.ring);
    let [f, g] = [f, g].map(|f| form.long(f));
    let gcd = f.euclidean_gcd(&g)?;
    let cofactor = |f: &Lx| f.field_quotient(&gcd).map(|quotient| form.usual(&quotient.coefficients));
    Ok((form.usual(&gcd.coefficients), cofactors.then(|| Ok([cofactor(&f)?, cofactor(&g)?]))?))
}

pub(crate) fn xgcd<R: HasLongForm>(f: &Poly<R>, g: &Poly<R>) -> Result<(Poly<R>, Poly<R>, Poly<R>)> {
    let form = Form::of_field(&f.ring);
    let parts: [_; 3] = extended::field_xgcd(&form.long(f), &form.long(g))?.into();
    Ok(parts.map(|part| form.usual(&part.coefficients)).into())
}

pub(crate) fn resultant<R: HasLongForm>(f: &Poly<R>, g: &Poly<R>) -> Result<R::Element> {
    let form = Form::of_field(&f.ring);
    Ok(form.element(&field_resultant(&form.long(f), &form.long(g))?))
}

pub(crate) fn factorization<R: HasLongForm>(f: &Poly<R>, splitting: Splitting) -> Result<Factorization<R>> {
    let form = Form::of_field(&f.ring);
    let splitter = |part: Poly<R>| {
        if splitting == Splitting::Squarefree || part.len() == 2 {
            return Ok(vec![part]);
        }
        Ok(factors(form.long(&part), splitting)?
            .iter()
            .map(|factor| form.usual(&factor.coefficients))
            .collect())
    };
    Ok(Factorization::new(f, squarefree::split(f.monic()?, &splitter)?, splitting))
}

pub(crate) fn irreducibility<R: HasLongForm>(f: &Poly<R>) -> Result<Irreducibility<R>> {
    irreducible::decide(f, |f| {
        let form = Form::of_field(&f.ring);
        let first = finite::distinct_degree_factors(&form.long(&f.monic()?), Degrees::Lowest)?.swap_remove(0);
        Ok(irreducible::by_lowest_class(f, form.usual(&first.product.coefficients), first.degree))
    })
}

/// The irreducible or the linear factors of a monic square-free polynomial, after the reductions that apply.
fn factors(f: Lx, splitting: Splitting) -> Result<Vec<Lx>> {
    let field = &f.ring;
    if f.len() <= 2 {
        return Ok(vec![f]);
    } else if f.valuation() > 0 {
        let x = f.with(vec![field.zero(), field.one()]);
        return Ok([vec![x], factors(f.deflated(1, 1), splitting)?].concat());
    }
    // The factors of g(x^k) are sought within those of g.
    let Some(&prime) = prime_factors(f.stride(0) as u64)?.first() else { return by_subfield(f, splitting) };
    let mut found = Vec::new();
    for factor in factors(f.deflated(0, prime as usize), splitting)? {
        found.extend(by_subfield(factor.inflated(0, prime as usize), splitting)?);
    }
    Ok(found)
}

/// A factor of degree `d` over the prime field splits into `gcd(d, k)` over the extension of degree `k`.
fn by_subfield(f: Lx, splitting: Splitting) -> Result<Vec<Lx>> {
    let field = &f.ring;
    let Some(modulus) = field.0.modulus.as_ref().filter(|_| field.longest(&f.coefficients) == 1) else {
        return finite::split(f, splitting);
    };
    let mut found = Vec::new();
    for factor in finite::factors(modulus.with(f.coefficients.clone()))? {
        let degree = (factor.len() - 1) / word_gcd(factor.len() as u64 - 1, field.0.degree as u64) as usize;
        if degree == 1 || splitting == Splitting::Irreducible {
            found.extend(finite::factors_of_degree(f.with(factor.coefficients), degree)?);
        }
    }
    Ok(found)
}
