//! A larger finite field around a small one, for algorithms that need more points than it has.

use crate::control::quietly;
use crate::dense::echelon::Echelon;
use crate::ring::{Random, Slices, as_type, into_type};
use crate::{Extension, Poly, Residues, Result, Ring};

/// A small finite field, whose characteristic is therefore a word, inside a larger one.
pub(crate) struct Enlargement<R: Ring> {
    small: R,
    pub field: Extension<Residues>,
    /// The images of the small field's basis.
    basis: Vec<Poly<Residues>>,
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

impl<R: Ring> Enlargement<R> {
    /// The new field has at least `2^bits` elements.
    pub fn new(small: &R, bits: f64, rng: &mut Random) -> Result<Self> {
        let prime = Residues::prime(u64::try_from(&small.characteristic())?);
        let linear = Poly::new(prime, [0, 1]);
        let modulus = as_type::<Extension<Residues>>(small).map_or(&linear, |small| &small.0.modulus);
        let factor = (bits / small.order().unwrap_or_default().log2()).ceil() as usize;
        let field = Extension::anonymous(irreducible(prime, factor.max(2) * (modulus.len() - 1), rng)?);
        let root = quietly(|| modulus.map(field.clone(), |&c| field.embed(c)).roots())?.swap_remove(0).0;
        let (basis, mut span) = (field.powers(&root, modulus.len() - 1), Echelon::new(prime));
        basis.iter().for_each(|element| drop(span.push(field.coordinates(element))));
        Ok(Self { small: small.clone(), field, basis, span })
    }

    pub fn embed(&self, a: &R::Element) -> Poly<Residues> {
        let Some(a) = as_type::<Poly<Residues>>(a) else {
            return self.field.integer(self.small.rank(a)[0].numerator());
        };
        self.field.dot(&self.basis, &a.coefficients.iter().map(|&c| self.field.embed(c)).collect::<Vec<_>>())
    }

    /// The element of the small field that has this image, if there is one.
    pub fn restrict(&self, a: &Poly<Residues>) -> Option<R::Element> {
        self.span.express(self.field.coordinates(a)).map(|coordinates| {
            match as_type::<Extension<Residues>>(&self.small) {
                Some(small) => into_type(small.reduced(coordinates)),
                None => self.small.integer(&coordinates[0].into()),
            }
        })
    }
}
