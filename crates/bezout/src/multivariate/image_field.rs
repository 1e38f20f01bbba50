//! Where the images of a polynomial over a finite field are taken: in that field, or in a larger one if it has too few points.

use crate::field::enlarge::{Enlargement, WordField};
use crate::ring::Random;
use crate::univariate::factor::finite;
use crate::{Poly, Result, Ring};

/// The largest field that has tables of logarithms.
pub(crate) const MOST_TABLE_BITS: f64 = 22.0;
/// An extension by polynomials is so slow beside tables that each term of the input pays for this many entries.
const ENTRIES_FOR_A_TERM: f64 = 1000.0;

/// The largest field whose tables an input with this many terms pays for.
pub(crate) fn paid_table_bits(terms: usize) -> f64 {
    (ENTRIES_FOR_A_TERM * terms as f64).log2().min(MOST_TABLE_BITS)
}

/// What an algorithm asks of an extension. Sizes are in bits.
pub(crate) struct Demand {
    /// Tables take time to fill and to look into, so they are no longer than is wanted. They may be as short as the least.
    pub least_table: f64,
    pub wanted_table: f64,
    pub longest_table: f64,
    /// The size of an extension by polynomials, where no tables will do.
    pub without_table: f64,
    pub least_degree: usize,
}

/// The field of the input, or an extension of some degree by the way that its elements are held.
#[derive(Clone, Copy)]
pub(crate) enum ImageField {
    Own,
    Tables(usize),
    Polynomials(usize),
}

impl Demand {
    /// A proper extension of a field of `own` bits.
    pub fn extension(&self, own: f64) -> ImageField {
        let degree_for = |bits: f64| ((bits / own).ceil() as usize).max(self.least_degree).max(2);
        match degree_for(self.wanted_table).min((self.longest_table / own) as usize) {
            degree if degree >= degree_for(self.least_table) => ImageField::Tables(degree),
            _ => ImageField::Polynomials(degree_for(self.without_table)),
        }
    }
}

/// The field `R` of the input inside the field `F` of the images.
pub(crate) struct Inclusion<'a, R: Ring, F: Ring> {
    pub field: &'a F,
    pub embed: OnList<'a, R::Element, F::Element>,
    pub restrict: &'a dyn Fn(&F::Element) -> Option<R::Element>,
    /// The irreducible factors of a square-free monic image. `F` may have no table of algorithms.
    pub factors: Factorizer<F>,
}

type OnList<'a, A, B> = &'a (dyn Fn(&[A]) -> Vec<B> + Sync);
pub(crate) type Factorizer<F> = fn(Poly<F>) -> Result<Vec<Poly<F>>>;

fn factors_by_table<F: Ring>(image: Poly<F>) -> Result<Vec<Poly<F>>> {
    Ok(image.factor()?.factors.into_iter().map(|(factor, _)| factor).collect())
}

/// Work on input over `R`, with images in any field around that.
pub(crate) trait ByImages<R: Ring> {
    type Output;

    fn within<F: Ring>(&self, inclusion: &Inclusion<R, F>, rng: &mut Random) -> Result<Self::Output>;

    fn in_own_field(&self, field: &R, rng: &mut Random) -> Result<Self::Output> {
        let restrict = &|c: &R::Element| Some(c.clone());
        self.within(&Inclusion { field, embed: &<[_]>::to_vec, restrict, factors: factors_by_table }, rng)
    }
}

impl ImageField {
    /// Does some work in this field around a small one.
    pub fn run<R: WordField, W: ByImages<R>>(
        self,
        small: &R,
        work: &W,
        rng: &mut Random,
    ) -> Result<W::Output> {
        match self {
            Self::Own => work.in_own_field(small, rng),
            Self::Tables(k) => within(&Enlargement::by_tables(small, k, rng)?, finite::factors, work, rng),
            Self::Polynomials(k) => {
                within(&Enlargement::by_polynomials(small, k, rng)?, factors_by_table, work, rng)
            }
        }
    }
}

fn within<R: WordField, F: Ring, W: ByImages<R>>(
    larger: &Enlargement<R, F>,
    factors: Factorizer<F>,
    work: &W,
    rng: &mut Random,
) -> Result<W::Output> {
    let embed = &|list: &[R::Element]| list.iter().map(|c| larger.embed(c)).collect();
    work.within(&Inclusion { field: &larger.field, embed, restrict: &|c| larger.restrict(c), factors }, rng)
}
