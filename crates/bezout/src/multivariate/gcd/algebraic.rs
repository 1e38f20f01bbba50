//! The gcd over a number field, by sparse interpolation (Hu 2018).
//!
//! The terms are found in one image of the field: modulo a smooth prime at which the minimal polynomial has a root.
//! Then all coordinates of their coefficients are lifted from narrow primes.

use super::Triple;
use super::choice::Plan;
use super::dense::DenseGcd;
use super::images::{ForInputs, KnownTerms};
use super::integers::smooth_primes;
use super::pipeline::{Attempt, Finding, attempt};
use super::proof::{Graded, Part};
use super::reductions::GcdProblem;
use crate::control::quietly;
use crate::field::images::{ImageProblem, Images, NumberLists, Parts};
use crate::field::number_field::{Number, NumberField};
use crate::modular::lift::{Footing, Lifted};
use crate::multivariate::interpolation::sparse::{Interpolant, Support};
use crate::multivariate::retries::{Failures, gave_up, random_for, with_retries};
use crate::ring::{Elements, Random};
use crate::{BigResidues, MultiPoly, Residues, Result, Ring};

/// For inputs without monomial factors, in the same variables and layout.
pub(crate) fn gcd(problem: &GcdProblem<NumberField>) -> Result<Triple<NumberField>> {
    let (&GcdProblem { f, g, algorithm, .. }, graded) = (problem, &Graded::new(problem)?);
    let work = OverNumbers { graded, lists: NumberLists::new(&f.ring, [&f.coefficients, &g.coefficients])? };
    let (plan, mut primes) =
        (Plan::for_lifting(&graded.shape, algorithm), smooth_primes(&graded.shape, algorithm));
    // At least one prime in the field's degree has a root, so one without is no failure.
    with_retries(&mut |_, rng| loop {
        let p = primes.next().ok_or_else(gave_up)??;
        if let Ok(field) = u64::try_from(&p).map(Residues::prime) {
            if let Some(root) = work.root(&field)? {
                return work.attempt(&field, &root, plan, rng);
            }
        } else if let field = BigResidues::prime(p)
            && let Some(root) = work.root(&field)?
        {
            return work.attempt(&field, &root, plan, rng);
        }
    })
}

struct OverNumbers<'a> {
    graded: &'a Graded<'a, NumberField>,
    lists: NumberLists<'a>,
}

impl OverNumbers<'_> {
    /// One of the minimal polynomial, to which the primitive element may be sent.
    fn root<F: Ring>(&self, field: &F) -> Result<Option<F::Element>> {
        let roots =
            self.lists.minimal_modulo(field)?.map(|minimal| quietly(|| minimal.roots())).transpose()?;
        Ok(roots.unwrap_or_default().pop().map(|(root, _)| root))
    }

    fn attempt<F: Ring>(
        &self,
        field: &F,
        root: &F::Element,
        plan: Plan,
        rng: &mut Random,
    ) -> Attempt<NumberField> {
        let embed = |input: usize| self.lists.embedded(input, field, root);
        attempt(self.graded, field, &embed, plan, rng, &|Finding { degree, terms }, rng| match terms {
            Some(Interpolant { support, .. }) => self.lift_sparse(degree, &support, rng.0.u64(..)),
            None => self.lift_dense(degree, &DenseGcd::new(field, &self.graded.shape)?, rng.0.u64(..)),
        })
    }

    fn lift_sparse(&self, degree: usize, support: &Support, seed: u64) -> Attempt<NumberField> {
        let problem = KnownTerms { shape: &self.graded.shape, degree, support, seed };
        self.lift(&problem, Part::of(support), degree, &|numbers| self.graded.polynomial(support, numbers))
    }

    fn lift_dense(&self, degree: usize, method: &DenseGcd, seed: u64) -> Attempt<NumberField> {
        let problem = AllCells { method, leading_terms: method.leading_terms(), seed };
        self.lift(&problem, Part::Gcd, degree, &|cells| method.polynomial(self.graded.inputs[0], cells))
    }

    fn lift(
        &self,
        problem: &dyn Images,
        part: Part,
        degree: usize,
        polynomial: &dyn Fn(Vec<Number>) -> MultiPoly<NumberField>,
    ) -> Attempt<NumberField> {
        let (shape, mut failures) = (&self.graded.shape, Failures::default());
        let conclude = |lifted: &Lifted| {
            let Some(numbers) = self.lists.numbers(lifted, 0)? else { return Ok(None) };
            failures.judge(lifted, || self.graded.prove(part, polynomial(numbers), degree))
        };
        Ok(self
            .lists
            .solve(problem, shape.transform_len(), 50 * shape.terms(), Footing::Guessed, conclude)?
            .flatten())
    }
}

/// A gcd is scaled by a top coefficient of an input, which clears the large denominators of the monic one.
impl ImageProblem for KnownTerms<'_> {
    fn image<F: Ring>(&self, field: &F, inputs: ForInputs<F>) -> Result<Option<Parts<F>>> {
        let top = inputs[0][self.shape.sides[0].order[inputs[0].len() - 1] as usize].clone();
        Ok(self.coefficients(field, inputs, top)?.map(|coefficients| (0, vec![coefficients])))
    }
}

/// The gcd by a dense algorithm, scaled to the first input's leading coefficient.
struct AllCells<'a> {
    method: &'a DenseGcd<'a>,
    leading_terms: [usize; 2],
    seed: u64,
}

impl ImageProblem for AllCells<'_> {
    fn image<F: Ring>(&self, field: &F, inputs: ForInputs<F>) -> Result<Option<Parts<F>>> {
        let leads = [0, 1].map(|i| inputs[i][self.leading_terms[i]].clone());
        leads.iter().try_for_each(|lead| field.invert(lead, "a leading coefficient").map(drop))?;
        let found = self.method.scaled_gcd(field, inputs, &leads[0], &mut random_for(field, self.seed))?;
        Ok(found.map(|(rank, cells)| (rank, vec![cells])))
    }
}
