//! A larger finite field around a small one, for algorithms that need more points than it has.

use super::zech::ZechField;
use crate::control::{checkpoint, quietly};
use crate::linear::echelon::Echelon;
use crate::ring::{Random, Slices};
use crate::{Extension, Poly, Residues, Result, Ring};

/// A small finite field, whose characteristic is therefore a word, inside a larger one.
pub(crate) struct Enlargement<R: Ring, F: Ring> {
    pub small: R,
    pub field: F,
    /// Over the prime field.
    coordinates: fn(&F, &F::Element) -> Vec<u64>,
    /// The images of the small field's basis.
    basis: Vec<F::Element>,
    span: Echelon<Residues>,
}

/// A monic irreducible polynomial whose other terms are of a low degree, so that reducing by it is quick.
fn irreducible(field: Residues, degree: usize, rng: &mut Random) -> Result<Poly<Residues>> {
    for attempt in 0.. {
        let tail = (3 + attempt / 8).min(degree);
        let candidate = Poly::new(
            field,
            (0..=degree).map(|i| if i < tail { field.random(rng) } else { u64::from(i == degree) }),
        );
        if quietly(|| candidate.irreducibility())?.is_irreducible() {
            return Ok(candidate);
        }
    }
    unreachable!("one polynomial in about `degree` is irreducible")
}

/// A finite field whose characteristic is a word, as a vector space over its prime field.
pub(crate) trait WordField: Ring {
    /// The polynomial that it is built with. For a prime field that is `x`.
    fn defining_polynomial(&self) -> Poly<Residues>;
    /// The coefficients of the powers of a root of that, perhaps without the last zeros.
    fn power_coordinates(a: &Self::Element) -> &[u64];
    fn element(&self, coordinates: Vec<u64>) -> Self::Element;
}

impl WordField for Residues {
    fn defining_polynomial(&self) -> Poly<Residues> {
        Poly::trimmed(*self, vec![0, 1])
    }

    fn power_coordinates(a: &u64) -> &[u64] {
        std::slice::from_ref(a)
    }

    fn element(&self, coordinates: Vec<u64>) -> u64 {
        coordinates[0]
    }
}

impl WordField for Extension<Residues> {
    fn defining_polynomial(&self) -> Poly<Residues> {
        self.0.modulus.clone()
    }

    fn power_coordinates(a: &Poly<Residues>) -> &[u64] {
        &a.coefficients
    }

    fn element(&self, coordinates: Vec<u64>) -> Poly<Residues> {
        self.reduced(coordinates)
    }
}

impl<R: WordField> Enlargement<R, Extension<Residues>> {
    pub fn by_polynomials(small: &R, degree: usize, rng: &mut Random) -> Result<Self> {
        let modulus = small.defining_polynomial();
        let field = Extension::anonymous(irreducible(modulus.ring, degree * (modulus.len() - 1), rng)?);
        Self::new(small, field, Extension::coordinates)
    }
}

impl Enlargement<Extension<Residues>, Extension<Residues>> {
    /// The subfield that an element generates.
    pub fn generated_by(field: &Extension<Residues>, element: &Poly<Residues>) -> Result<Self> {
        let (base, mut basis, mut power) = (*field.base(), Vec::new(), field.one());
        let (mut span, coordinates) =
            (Echelon::new(base), |field: &Extension<Residues>, a: &Poly<Residues>| {
                field.base().padded(&a.coefficients, 0..field.degree())
            });
        loop {
            checkpoint()?;
            if let Some(mut relation) = span.push(coordinates(field, &power)) {
                base.negate_slice(&mut relation);
                relation.push(1);
                let small = Extension::anonymous(Poly::trimmed(base, relation));
                return Ok(Self { small, field: field.clone(), coordinates, basis, span });
            }
            let next = field.mul(&power, element);
            basis.push(std::mem::replace(&mut power, next));
        }
    }
}

impl<R: WordField> Enlargement<R, ZechField> {
    /// The time and the memory are linear in the order of the new field, which is below `2^31`.
    pub fn by_tables(small: &R, degree: usize, rng: &mut Random) -> Result<Self> {
        let modulus = small.defining_polynomial();
        Self::new(
            small,
            ZechField::new(modulus.ring, degree * (modulus.len() - 1), rng)?,
            ZechField::coordinates,
        )
    }
}

impl<R: WordField, F: Ring> Enlargement<R, F> {
    fn new(small: &R, field: F, coordinates: fn(&F, &F::Element) -> Vec<u64>) -> Result<Self> {
        let modulus = small.defining_polynomial();
        let image = modulus.map(field.clone(), |&c| field.integer(&c.into()));
        let root = image.distinct_roots()?.and_then(|mut roots| roots.pop());
        // Only `x` has the root 0, and its basis is 1 alone.
        let basis = field.powers(&root.unwrap_or_else(|| field.zero()), modulus.len() - 1);
        let mut span = Echelon::new(modulus.ring);
        basis.iter().for_each(|element| drop(span.push(coordinates(&field, element))));
        Ok(Self { small: small.clone(), field, coordinates, basis, span })
    }

    pub fn embed(&self, a: &R::Element) -> F::Element {
        let constant = |&c: &u64| self.field.integer(&c.into());
        self.field.dot(&self.basis, &R::power_coordinates(a).iter().map(constant).collect::<Vec<_>>())
    }

    /// The element of the small field that has this image, if there is one.
    pub fn restrict(&self, a: &F::Element) -> Option<R::Element> {
        self.span
            .express((self.coordinates)(&self.field, a))
            .map(|coordinates| self.small.element(coordinates))
    }
}
