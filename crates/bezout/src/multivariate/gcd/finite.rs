//! The gcd over a finite field, with images from a larger one where it has too few points.

use super::choice::Plan;
use super::dense::DenseGcd;
use super::grading::{Part, Shape};
use super::pipeline::{Recovery, attempt, with_retries};
use super::{Graded, Triple};
use crate::control::explain;
use crate::field::enlarge::{Enlargement, WordField, degree_for};
use crate::multivariate::interpolation::Support;
use crate::ring::Random;
use crate::univariate::gcd::domain::Cofactors;
use crate::{Algorithm, MultiPoly, Result, Ring};

/// Dense interpolation needs distinct values: a field of this many more bits than the highest degree has.
const DENSE_SPARE_BITS: f64 = 2.0;
/// In a smaller field, too many points are unlucky.
const DENSE_LEAST_BITS: f64 = 5.0;
/// The sparse needs distinct values of monomials, and their logarithms: that many more, and about as many values as two monomials have
/// chances to collide. A table has a few entries for each term of the inputs. Both stay within these bits.
const SPARSE_SPARE_BITS: f64 = 6.0;
const SPARSE_BITS: [f64; 2] = [10.0, 14.0];
const TABLE_BITS: [f64; 2] = [10.0, 18.0];
/// Where the field is large enough for dense interpolation alone, an extension slows the sparse this many times:
/// one by tables, and one by polynomials.
const EXTENSION_HANDICAPS: [f64; 2] = [15.0, 200.0];

/// Where both need tables, those of the sparse are longer, and miss the cache.
const LONGER_TABLE_HANDICAP: f64 = 3.0;

/// With this many more bits than it needs, an attempt seldom fails.
const SAFE_SPARE_BITS: f64 = 6.0;
/// An extension by polynomials costs about the same up to this many bits, for dense and for sparse interpolation.
const FREE_BITS: [f64; 2] = [12.0, 22.0];
/// The bits that each failure adds to an extension by polynomials, and to one by tables.
const BITS_FOR_A_FAILURE: [f64; 2] = [2.0, 1.5];
/// A field with just enough bits is given up after this many failures.
const FAILURES_IN_SMALL_FIELD: usize = 3;
/// A field has tables of at most this many entries, and of that many for each term of the inputs.
const LONGEST_TABLE: f64 = (1 << 22) as f64;
const TABLE_FOR_A_TERM: f64 = 1000.0;

/// Over a field whose characteristic passes a word, and which therefore has points enough.
pub(crate) fn over_large_field<R: Ring>(
    f: &MultiPoly<R>,
    g: &MultiPoly<R>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<Triple<R>> {
    let graded = Graded::new([f, g], cofactors)?;
    let plan = Plan::choose(&graded.shape, algorithm, 1.0, 0.0);
    with_retries(&mut |_, rng| in_own_field(&graded, plan, rng))
}

pub(crate) fn over_word_field<R: WordField>(
    f: &MultiPoly<R>,
    g: &MultiPoly<R>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<Triple<R>> {
    let (ring, graded) = (&f.ring, Graded::new([f, g], cofactors)?);
    let sizes = Sizes::new(&graded.shape, algorithm, ring.order().unwrap_or_default().log2());
    with_retries(&mut |failures, rng| match sizes.field_after(failures) {
        ImageField::Own(plan) => in_own_field(&graded, plan, rng),
        ImageField::Tables(degree) => {
            in_larger_field(&graded, &Enlargement::by_tables(ring, degree, rng)?, sizes.plan, rng)
        }
        ImageField::Polynomials(degree) => {
            in_larger_field(&graded, &Enlargement::by_polynomials(ring, degree, rng)?, sizes.plan, rng)
        }
    })
}

/// Where the images of an attempt are taken: in the field itself, or in an extension of some degree.
enum ImageField {
    Own(Plan),
    Tables(usize),
    Polynomials(usize),
}

/// The sizes of fields, in bits.
struct Sizes {
    plan: Plan,
    /// What is tried once in a field with fewer than the least bits.
    first_plan: Plan,
    own: f64,
    /// With fewer, the plan mostly fails.
    least: f64,
    /// With these, it seldom does.
    safe: f64,
    /// Tables are as short as the input allows, as they take time to fill and to look into.
    tables: f64,
    longest_table: f64,
}

impl Sizes {
    fn new(shape: &Shape, algorithm: Algorithm, own: f64) -> Self {
        let degree_bits = (shape.degrees.iter().copied().max().unwrap_or(0) as f64).log2();
        let terms = shape.terms() as f64;
        let dense = (degree_bits + DENSE_SPARE_BITS).max(DENSE_LEAST_BITS);
        let at_least = |values: f64, [least, most]: [f64; 2]| {
            values.log2().clamp(least, most).max(degree_bits + SPARSE_SPARE_BITS)
        };
        let sparse = at_least(terms / 2.0, SPARSE_BITS);
        let plan = Plan::choose(
            shape,
            algorithm,
            if (dense..sparse).contains(&own) {
                EXTENSION_HANDICAPS[usize::from((2.0 * own).exp2() > LONGEST_TABLE)]
            } else if own < dense {
                LONGER_TABLE_HANDICAP
            } else {
                1.0
            },
            (-own).exp2(),
        );
        let (least, free, tables) = if plan == Plan::Dense {
            (dense, FREE_BITS[0], dense + DENSE_SPARE_BITS)
        } else {
            (sparse, FREE_BITS[1], at_least(4.0 * terms, TABLE_BITS))
        };
        // A simplex needs only as many points as the gcd has degrees, and soon knows whether the field has those.
        let may_suffice = plan == Plan::Dense
            && own >= DENSE_LEAST_BITS.max(degree_bits - 1.0)
            && own < least
            && shape.simplex().is_some();
        Self {
            plan,
            first_plan: if may_suffice { plan } else { Plan::OneImage },
            own,
            least,
            safe: free.max(least + SAFE_SPARE_BITS),
            tables,
            longest_table: (TABLE_FOR_A_TERM * terms).min(LONGEST_TABLE),
        }
    }

    fn field_after(&self, failures: usize) -> ImageField {
        let goal = self.safe + BITS_FOR_A_FAILURE[0] * failures as f64;
        if self.own >= goal || self.own >= self.least && failures < FAILURES_IN_SMALL_FIELD {
            return ImageField::Own(self.plan);
        } else if failures == 0 {
            return ImageField::Own(self.first_plan);
        }
        let degree = degree_for(self.own, self.tables + BITS_FOR_A_FAILURE[1] * (failures - 1) as f64);
        let has_tables = |degree: usize| (degree as f64 * self.own).exp2() <= self.longest_table;
        if has_tables(degree) {
            ImageField::Tables(degree)
        } else if failures < FAILURES_IN_SMALL_FIELD
            && degree > 2
            && has_tables(degree - 1)
            && (degree - 1) as f64 * self.own >= self.least
        {
            ImageField::Tables(degree - 1)
        } else {
            ImageField::Polynomials(degree_for(self.own, goal))
        }
    }
}

fn in_own_field<R: Ring>(graded: &Graded<R>, plan: Plan, rng: &mut Random) -> Result<Option<Triple<R>>> {
    let inclusion = Inclusion::<R, R> { graded, embed: &Clone::clone, restrict: &|c| Some(c.clone()) };
    attempt(graded, &graded.inputs[0].ring, &inclusion, plan, rng)
}

fn in_larger_field<R: WordField, F: Ring>(
    graded: &Graded<R>,
    larger: &Enlargement<R, F>,
    plan: Plan,
    rng: &mut Random,
) -> Result<Option<Triple<R>>> {
    let inclusion =
        Inclusion::<R, F> { graded, embed: &|c| larger.embed(c), restrict: &|c| larger.restrict(c) };
    attempt(graded, &larger.field, &inclusion, plan, rng)
}

/// The field of the inputs inside that of the images.
struct Inclusion<'a, R: Ring, F: Ring> {
    graded: &'a Graded<'a, R>,
    embed: &'a (dyn Fn(&R::Element) -> F::Element + Sync),
    restrict: &'a (dyn Fn(&F::Element) -> Option<R::Element> + Sync),
}

impl<R: Ring, F: Ring> Inclusion<'_, R, F> {
    /// A multiple of the coefficients that lies in the smaller field, if there is one.
    fn restricted(&self, field: &F, coefficients: &[F::Element]) -> Option<Vec<R::Element>> {
        let scale = coefficients.iter().find_map(|c| field.inverse(c))?;
        let zero = self.graded.inputs[0].ring.zero();
        coefficients
            .iter()
            .map(
                |c| {
                    if field.is_zero(c) { Some(zero.clone()) } else { (self.restrict)(&field.mul(c, &scale)) }
                },
            )
            .collect()
    }
}

impl<R: Ring, F: Ring> Recovery<R, F> for Inclusion<'_, R, F> {
    fn embed(&self, _: &F, input: usize) -> Vec<F::Element> {
        self.graded.inputs[input].coefficients.iter().map(self.embed).collect()
    }

    fn dense(&self, field: &F, degree: usize, rng: &mut Random) -> Result<Option<Triple<R>>> {
        let Graded { inputs, shape, .. } = self.graded;
        let method = DenseGcd::new(field, shape)?;
        let (places, values) =
            (inputs.map(|f| method.places(f.exponents())), [self.embed(field, 0), self.embed(field, 1)]);
        match method
            .scaled_gcd(field, &places, values, &field.one(), rng)?
            .and_then(|(_, cells)| self.restricted(field, &cells))
        {
            Some(cells) => self.graded.prove(Part::Gcd, method.polynomial(shape, inputs[0], cells), degree),
            None => {
                explain!("the points were unlucky, and are replaced");
                Ok(None)
            }
        }
    }

    fn sparse(
        &self,
        field: &F,
        degree: usize,
        support: &Support<Part>,
        coefficients: Vec<F::Element>,
        _: &mut Random,
    ) -> Result<Option<Triple<R>>> {
        let Some(coefficients) = self.restricted(field, &coefficients) else { return Ok(None) };
        self.graded.prove(support.part, self.graded.polynomial(support, coefficients), degree)
    }
}
