//! The gcd over a finite field, with images from a larger one where it has too few points.

use super::Triple;
use super::choice::Plan;
use super::dense::DenseGcd;
use super::pipeline::{Attempt, Finding, attempt};
use super::proof::{Graded, Part};
use super::reductions::GcdProblem;
use super::shape::Shape;
use crate::control::explain;
use crate::multivariate::image_field::{
    ByImages, Demand, ImageField, Inclusion, MOST_TABLE_BITS, SmallField, paid_table_bits,
};
use crate::multivariate::interpolation::sparse::Interpolant;
use crate::multivariate::retries::with_retries;
use crate::ring::Random;
use crate::{Algorithm, Result, Ring};

/// Dense interpolation needs distinct values: a field of this many more bits than the highest degree has.
const DENSE_SPARE_BITS: f64 = 2.0;
/// In a smaller field, too many points are unlucky.
const DENSE_LEAST_BITS: f64 = 5.0;
/// The sparse needs distinct values of monomials, and their logarithms: this many more bits than the highest degree has.
const SPARSE_SPARE_BITS: f64 = 6.0;
/// It also needs about as many values as two monomials have chances to collide, which is guessed within these bits.
const SPARSE_LEAST_BITS: f64 = 10.0;
const SPARSE_MOST_BITS: f64 = 14.0;
/// Its tables have a few entries for each term of the inputs, up to these bits.
const SPARSE_TABLE_BITS: f64 = 18.0;
/// With this many more bits than it needs, an attempt seldom fails.
const SAFE_SPARE_BITS: f64 = 6.0;
/// An extension by polynomials costs about the same up to this many bits.
const DENSE_FREE_BITS: f64 = 12.0;
const SPARSE_FREE_BITS: f64 = 22.0;

/// Where the field is large enough for dense interpolation alone, an extension slows the sparse this many times.
const TABLE_HANDICAP: f64 = 15.0;
const POLYNOMIAL_HANDICAP: f64 = 200.0;
/// Where both need tables, those of the sparse are longer, and miss the cache.
const LONGER_TABLE_HANDICAP: f64 = 3.0;

/// The bits that each failure adds to an extension. Tables grow more slowly, as their cost follows their length.
const BITS_FOR_A_FAILURE: f64 = 2.0;
const TABLE_BITS_FOR_A_FAILURE: f64 = 1.5;
/// A field with just enough bits is given up after this many failures.
const FAILURES_IN_SMALL_FIELD: usize = 3;

/// Over a field whose characteristic passes a word, and which therefore has points enough.
pub(crate) fn over_large_field<R: Ring>(problem: &GcdProblem<R>) -> Result<Triple<R>> {
    let graded = &Graded::new(problem)?;
    let plan = Plan::choose(&graded.shape, problem.algorithm, 1.0, 0.0);
    with_retries(&mut |_, rng| Planned { graded, plan }.in_own_field(&problem.f.ring, rng))
}

pub(crate) fn over_word_field<R: SmallField>(problem: &GcdProblem<R>) -> Result<Triple<R>> {
    let (ring, graded) = (&problem.f.ring, &Graded::new(problem)?);
    let sizes = Sizes::new(&graded.shape, problem.algorithm, ring.order().unwrap_or_default().log2());
    with_retries(&mut |failures, rng| {
        let (plan, field) = sizes.after(failures);
        field.run(ring, &Planned { graded, plan }, rng)
    })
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
    /// The tables that are wanted at first, and the longest that the inputs pay for.
    tables: f64,
    longest_table: f64,
}

impl Sizes {
    fn new(shape: &Shape, algorithm: Algorithm, own: f64) -> Self {
        let degree_bits = (shape.highest_degree() as f64).log2();
        let terms = shape.terms() as f64;
        let dense = (degree_bits + DENSE_SPARE_BITS).max(DENSE_LEAST_BITS);
        let at_least = |values: f64, most: f64| {
            values.log2().clamp(SPARSE_LEAST_BITS, most).max(degree_bits + SPARSE_SPARE_BITS)
        };
        let sparse = at_least(terms / 2.0, SPARSE_MOST_BITS);
        let handicap = match own {
            _ if own < dense => LONGER_TABLE_HANDICAP,
            _ if own >= sparse => 1.0,
            _ if 2.0 * own > MOST_TABLE_BITS => POLYNOMIAL_HANDICAP,
            _ => TABLE_HANDICAP,
        };
        let plan = Plan::choose(shape, algorithm, handicap, (-own).exp2());
        let (least, free, tables) = if plan == Plan::Dense {
            (dense, DENSE_FREE_BITS, dense + DENSE_SPARE_BITS)
        } else {
            (sparse, SPARSE_FREE_BITS, at_least(4.0 * terms, SPARSE_TABLE_BITS))
        };
        // A simplex needs only as many points as the gcd has degrees, and soon knows whether the field has those.
        let may_suffice = plan == Plan::Dense
            && own >= DENSE_LEAST_BITS.max(degree_bits - 1.0)
            && own < least
            && shape.newton().is_some();
        Self {
            plan,
            first_plan: if may_suffice { plan } else { Plan::OneImage },
            own,
            least,
            safe: free.max(least + SAFE_SPARE_BITS),
            tables,
            longest_table: paid_table_bits(shape.terms()),
        }
    }

    /// The plan for an attempt, and its field.
    fn after(&self, failures: usize) -> (Plan, ImageField) {
        let (goal, is_early) =
            (self.safe + BITS_FOR_A_FAILURE * failures as f64, failures < FAILURES_IN_SMALL_FIELD);
        if self.own >= goal || self.own >= self.least && is_early {
            return (self.plan, ImageField::Own);
        } else if failures == 0 {
            return (self.first_plan, ImageField::Own);
        }
        let wanted_table = self.tables + TABLE_BITS_FOR_A_FAILURE * (failures - 1) as f64;
        let least_table = if is_early { self.least } else { wanted_table };
        let demand = Demand {
            least_table,
            wanted_table,
            longest_table: self.longest_table,
            without_table: goal,
            least_degree: 0,
        };
        (self.plan, demand.extension(self.own))
    }
}

struct Planned<'a, R: Ring> {
    graded: &'a Graded<'a, R>,
    plan: Plan,
}

impl<R: Ring> ByImages<R> for Planned<'_, R> {
    type Output = Option<Triple<R>>;

    fn within<F: Ring>(&self, inclusion: &Inclusion<R, F>, rng: &mut Random) -> Attempt<R> {
        let (&Self { graded, plan }, &Inclusion { field, embed, restrict, .. }) = (self, inclusion);
        let (embed, zero) =
            (|input: usize| embed(&graded.inputs[input].coefficients), graded.inputs[0].ring.zero());
        // A multiple of the coefficients that lies in the smaller field, if there is one.
        let restricted = |coefficients: Vec<F::Element>| -> Option<Vec<R::Element>> {
            let scale = coefficients.iter().find_map(|c| field.inverse(c))?;
            let restrict =
                |c| if field.is_zero(c) { Some(zero.clone()) } else { restrict(&field.mul(c, &scale)) };
            coefficients.iter().map(restrict).collect()
        };
        attempt(graded, field, &embed, plan, rng, &|Finding { degree, terms }, rng| {
            if let Some(Interpolant { support, coefficients }) = terms {
                let Some(coefficients) = restricted(coefficients) else { return Ok(None) };
                return graded.prove(Part::of(&support), graded.polynomial(&support, coefficients), degree);
            }
            let method = DenseGcd::new(field, &graded.shape)?;
            let found = method.scaled_gcd(field, [0, 1].map(embed), &field.one(), rng)?;
            let Some(cells) = found.and_then(|(_, cells)| restricted(cells)) else {
                explain!("the points were unlucky, and are replaced");
                return Ok(None);
            };
            graded.prove(Part::Gcd, method.polynomial(graded.inputs[0], cells), degree)
        })
    }
}
