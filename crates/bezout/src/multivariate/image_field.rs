//! Where the images of a polynomial over a finite field are taken: in that field, or in a larger one if it has too few points.

use bezout_kernels::Packed;

use crate::field::enlarge::{Enlargement, WordField};
use crate::field::finite::FiniteField;
use crate::field::packed::PackedField;
use crate::ring::Random;
use crate::univariate::factor::finite;
use crate::{Poly, Residues, Result, Ring};

/// The largest field that has tables of logarithms.
pub(crate) const MOST_TABLE_BITS: f64 = 22.0;
/// An extension by polynomials is so slow beside tables that each term of the input pays for this many entries.
const ENTRIES_FOR_A_TERM: f64 = 1000.0;

/// A smaller prime field has too few elements to tell the monomials of a factor apart.
const LEAST_USEFUL_PRIME: u64 = if cfg!(test) { 5 } else { 100 };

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
    /// Where `F` is a proper extension of a prime field that is large enough to work in.
    pub coordinates: Option<&'a Coordinates<F>>,
}

/// The way between the elements of an extension and their coordinates over its prime field.
pub(crate) struct Coordinates<F: Ring> {
    pub prime: Residues,
    degree: usize,
    of: fn(&F, &F::Element) -> Poly<Residues>,
    pub element: fn(&F, &[u64]) -> F::Element,
}

impl<F: Ring> Coordinates<F> {
    /// A list for each coordinate.
    pub fn split(&self, field: &F, elements: &[F::Element]) -> Vec<Vec<u64>> {
        let mut lists = vec![vec![0; elements.len()]; self.degree];
        for (place, a) in elements.iter().enumerate() {
            lists.iter_mut().zip((self.of)(field, a).coefficients()).for_each(|(list, &c)| list[place] = c);
        }
        lists
    }

    /// Some units as residues, if all lie in the prime field.
    pub fn in_prime_field(&self, field: &F, units: &[F::Element]) -> Option<Vec<u64>> {
        let residue = |a| if let &[c] = (self.of)(field, a).coefficients() { Some(c) } else { None };
        units.iter().map(residue).collect()
    }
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
        self.within(
            &Inclusion {
                field,
                embed: &<[_]>::to_vec,
                restrict,
                factors: factors_by_table,
                coordinates: None,
            },
            rng,
        )
    }
}

/// A finite field whose characteristic is a word.
pub(crate) trait SmallField: WordField {
    /// Does some work in the form of this field that has the fastest arithmetic without tables.
    fn run<W: ByImages<Self>>(&self, work: &W, rng: &mut Random) -> Result<W::Output>;
}

impl SmallField for Residues {
    fn run<W: ByImages<Self>>(&self, work: &W, rng: &mut Random) -> Result<W::Output> {
        work.in_own_field(self, rng)
    }
}

impl SmallField for FiniteField {
    fn run<W: ByImages<Self>>(&self, work: &W, rng: &mut Random) -> Result<W::Output> {
        packed(self, &|list| self.pack_all(list), &|c| Some(self.packed().unpack(c)), work, rng)
    }
}

impl ImageField {
    /// Does some work in this field around a small one.
    pub fn run<R: SmallField, W: ByImages<R>>(
        self,
        small: &R,
        work: &W,
        rng: &mut Random,
    ) -> Result<W::Output> {
        match self {
            Self::Own => small.run(work, rng),
            Self::Tables(k) => {
                let larger = &Enlargement::by_tables(small, k, rng)?;
                let embed = &|list: &[R::Element]| list.iter().map(|c| larger.embed(c)).collect();
                let (field, restrict) = (&larger.field, &|c: &_| larger.restrict(c));
                work.within(
                    &Inclusion { field, embed, restrict, factors: finite::factors, coordinates: None },
                    rng,
                )
            }
            Self::Polynomials(k) => {
                let larger = &Enlargement::by_polynomials(small, k, rng)?;
                let field = &larger.field;
                let embed =
                    &|list: &[R::Element]| list.iter().map(|c| field.pack(&larger.embed(c))).collect();
                packed(field, embed, &|c| larger.restrict(&field.packed().unpack(c)), work, rng)
            }
        }
    }
}

/// Does some work on the packed elements of an extension.
fn packed<R: Ring, W: ByImages<R>>(
    extension: &FiniteField,
    embed: OnList<R::Element, Packed>,
    restrict: &dyn Fn(&Packed) -> Option<R::Element>,
    work: &W,
    rng: &mut Random,
) -> Result<W::Output> {
    let (field, prime, degree) = (extension.packed(), *extension.base(), extension.degree());
    let coordinates = Coordinates { prime, degree, of: PackedField::unpack, element: PackedField::pack };
    let coordinates = (prime.modulus() >= LEAST_USEFUL_PRIME).then_some(&coordinates);
    work.within(&Inclusion { field, embed, restrict, factors: finite::factors, coordinates }, rng)
}
