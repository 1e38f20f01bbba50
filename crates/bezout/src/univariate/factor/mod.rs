//! Square-free parts, factors, roots and irreducibility in one variable.

mod eisenstein;

pub(crate) mod bounds;
mod characters;
pub(crate) mod composition;
mod cyclotomic;
pub(crate) mod finite;
pub(crate) mod frobenius;
mod graeffe;
pub(crate) mod hensel;
pub(crate) mod integers;
pub(crate) mod irreducible;
mod quadratic;
mod rational_roots;
pub(crate) mod recombine;
mod short_factors;
mod short_roots;
mod short_words;
pub(crate) mod squarefree;
mod subsets;

pub use self::eisenstein::{Eisenstein, Witness};
pub use self::irreducible::Irreducibility;
use crate::control::quietly;
use crate::ring::{Elements, Slices};
use crate::sorting::sort_by_key;
use crate::{Error, Integers, Poly, Rational, Rationals, Result, Ring};

/// A polynomial as a constant times powers of its factors.
///
/// Over Z and Q the factors have coprime integer coefficients and a positive leading one. Over other fields they
/// are monic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization<R: Ring, P = Poly<R>> {
    /// The constant: over Z and Q, the sign and the content.
    pub unit: R::Element,
    /// Each factor, with its multiplicity.
    pub factors: Vec<(P, usize)>,
}

impl<R: Ring> Poly<R> {
    /// Coprime square-free factors, one for each multiplicity, in ascending order of those. It fails for 0.
    ///
    /// It takes about as long as a gcd.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let parts = "2(x^2 - 1)(x + 3)^2".parse::<Poly<Integers>>()?.squarefree()?;
    /// assert_eq!((parts.unit, parts.factors), (2.into(), vec![("x^2 - 1".parse()?, 1), ("x + 3".parse()?, 2)]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn squarefree(&self) -> Result<Factorization<R>> {
        self.factorization(Splitting::Squarefree)
    }

    /// The irreducible factors, in ascending order of degree. It fails for 0, and leaves the content whole.
    ///
    /// Over a field of `q` elements it takes `O(n^2.5 + M(n) (n + log q))`. Over Z it lifts such factors and joins
    /// them by lattice reduction, in polynomial time in practice. Over a number field it does the same at a prime
    /// ideal, or factors a norm over Q if the degree is far below that of the field.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let factors = "x^4 + 4".parse::<Poly<Integers>>()?.factor()?.factors;
    /// assert_eq!(factors, [("x^2 - 2x + 2".parse()?, 1), ("x^2 + 2x + 2".parse()?, 1)]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factorization<R>> {
        self.factorization(Splitting::Irreducible)
    }

    /// The roots in the ring of the coefficients, each with its multiplicity, numbers in ascending order. It fails
    /// for 0.
    ///
    /// ```
    /// # use bezout::{Poly, Residues};
    /// assert_eq!(Poly::parse(Residues::new(13)?, "x^3 + x")?.roots()?, [(0, 1), (5, 1), (8, 1)]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn roots(&self) -> Result<Vec<(R::Element, usize)>> {
        (R::algorithms().univariate.roots)(self)
    }

    /// The roots of a monic polynomial over a finite field, if they are distinct, not 0, and as many as its degree.
    pub(crate) fn distinct_roots(&self) -> Result<Option<Vec<R::Element>>> {
        let root = |linear: &Self| self.ring.neg(&linear.coefficients[0]);
        let roots: Vec<R::Element> = match self.len() {
            1 => Vec::new(),
            2 => vec![root(self)],
            _ if graeffe::suits(self) => graeffe::roots(self)?.unwrap_or_default(),
            _ => finite::linear_factors(self.clone())?.iter().map(root).collect(),
        };
        let distinct: rustc_hash::FxHashSet<_> =
            roots.iter().filter(|root| !self.ring.is_zero(root)).collect();
        Ok((distinct.len() + 1 == self.len()).then_some(roots))
    }

    /// A key that orders by degree, and then by the coefficients from the top.
    fn sort_key(&self) -> Vec<Rational> {
        let mut key = vec![self.len().into()];
        self.coefficients.iter().rev().for_each(|c| key.append(&mut self.ring.sort_key(c)));
        key
    }

    fn factorization(&self, splitting: Splitting) -> Result<Factorization<R>> {
        self.ring.require_domain()?;
        if self.is_zero() {
            return Err(Error::no_answer("the zero polynomial has every factor and every root"));
        }
        (R::algorithms().univariate.factor)(self, splitting)
    }
}

/// Gives factors of a normalised square-free polynomial of positive degree.
pub(crate) type Splitter<'a, R> = &'a dyn Fn(Poly<R>) -> Result<Vec<Poly<R>>>;

/// How far the square-free parts are split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Splitting {
    Squarefree,
    /// Only the linear factors are kept.
    Linear,
    Irreducible,
}

impl<R: Ring> Factorization<R> {
    /// Puts the factors of `f` in order, and finds the unit.
    pub(crate) fn new(f: &Poly<R>, mut factors: Vec<(Poly<R>, usize)>, splitting: Splitting) -> Self {
        let ring = &f.ring;
        if splitting == Splitting::Irreducible {
            sort_by_key(&mut factors, |(factor, _)| factor.len());
            for alike in factors.chunk_by_mut(|(a, _), (b, _)| a.len() == b.len()) {
                sort_by_key(alike, |(factor, _)| factor.sort_key());
            }
        }
        let lead = factors
            .iter()
            .fold(ring.one(), |lead, (factor, k)| ring.mul(&lead, &ring.power(factor.lead(), *k as u64)));
        Self { unit: ring.quotient(f.lead(), &lead).expect("the factors divide"), factors }
    }
}

pub(crate) fn roots<R: Ring>(f: &Poly<R>) -> Result<Vec<(R::Element, usize)>> {
    let (ring, mut roots) = (&f.ring, Vec::new());
    let part = if R::GROWS { None } else { part_with_roots(f)? };
    for (linear, multiplicity) in part.as_ref().unwrap_or(f).factorization(Splitting::Linear)?.factors {
        let root = ring.quotient(&ring.neg(&linear.coefficients[0]), linear.lead());
        roots.extend(root.map(|root| (root, multiplicity)));
    }
    sort_by_key(&mut roots, |(root, _)| ring.sort_key(root));
    Ok(roots)
}

/// The product of the powers of the linear factors, if the degree reaches the order `q` of the field. Then the
/// remainder by `x^q - x` takes only sums, and has the same roots.
fn part_with_roots<R: Ring>(f: &Poly<R>) -> Result<Option<Poly<R>>> {
    let ring = &f.ring;
    let Some(q) = ring.order().and_then(|q| usize::try_from(&q).ok()).filter(|&q| q < f.len()) else {
        return Ok(None);
    };
    ring.require_domain()?;
    let (mut folded, mut field_equation) = (ring.zeros(q), ring.zeros(q + 1));
    folded[0] = f.coefficient(0);
    f.coefficients[1..].chunks(q - 1).for_each(|turn| ring.add_slice(&mut folded[1..], turn));
    (field_equation[1], field_equation[q]) = (ring.neg(&ring.one()), ring.one());
    quietly(|| {
        let (mut part, mut len) = (f.with(field_equation).gcd(&f.with(folded))?, 1);
        while len < part.len() {
            (len, part) = (part.len(), f.gcd(&part.checked_mul(&part)?)?);
        }
        Ok(Some(part))
    })
}

pub(crate) fn over_finite_field<R: Ring>(f: &Poly<R>, splitting: Splitting) -> Result<Factorization<R>> {
    let splitter = |part| finite::split(part, splitting);
    Ok(Factorization::new(f, squarefree::split(f.monic()?, &splitter)?, splitting))
}

pub(crate) fn over_integers(f: &Poly<Integers>, splitting: Splitting) -> Result<Factorization<Integers>> {
    let splitter = |part| match splitting {
        Splitting::Squarefree => Ok(vec![part]),
        Splitting::Linear => integers::linear_factors(part),
        Splitting::Irreducible => integers::factors(part),
    };
    Ok(Factorization::new(f, squarefree::split(f.clone().normalized(), &splitter)?, splitting))
}

pub(crate) fn over_rationals(f: &Poly<Rationals>, splitting: Splitting) -> Result<Factorization<Rationals>> {
    let (content, primitive) = f.split_content()?;
    let Factorization { unit, factors } = over_integers(&primitive, splitting)?;
    let factors =
        factors.into_iter().map(|(factor, k)| (Poly::from_integers(Rationals, factor.coefficients), k));
    Ok(Factorization { unit: content * Rational::from(unit), factors: factors.collect() })
}
