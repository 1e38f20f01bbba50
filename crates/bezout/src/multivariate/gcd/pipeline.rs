//! The steps that the gcd takes over every ring: one image, the answers that it shows, and the search for the terms.
//!
//! A ring gives the finite field for each attempt, and the way back from it.

use super::Triple;
use super::choice::Plan;
use super::images::GcdImages;
use super::proof::Graded;
use super::shape::Shape;
use crate::control::{explain, threads};
use crate::error::brief;
use crate::multivariate::interpolation::sparse::Interpolant;
use crate::ring::Random;
use crate::{Result, Ring};

/// What the images over one field show.
pub(super) struct Finding<F: Ring> {
    /// That of an image of the gcd.
    pub degree: usize,
    /// The terms of one part, or none where a dense algorithm is to follow.
    pub terms: Option<Interpolant<F>>,
}

/// The images of the coefficients of the input with an index.
type Embed<'a, F> = &'a (dyn Fn(usize) -> Vec<<F as Ring>::Element> + Sync);

/// The proved answer. `None` means bad luck.
pub(super) type Attempt<R> = Result<Option<Triple<R>>>;

pub(super) fn attempt<R: Ring, F: Ring>(
    graded: &Graded<R>,
    field: &F,
    embed: Embed<F>,
    plan: Plan,
    rng: &mut Random,
    recover: &dyn Fn(Finding<F>, &mut Random) -> Attempt<R>,
) -> Attempt<R> {
    let mut answer = None;
    let finding = search(&graded.shape, field, embed, plan, rng, &mut |degree| {
        answer = graded.shortcut(degree)?;
        Ok(answer.is_some())
    })?;
    finding.map_or(Ok(answer), |finding| recover(finding, rng))
}

/// `None` means bad luck, or that the degree of the first image was enough.
fn search<F: Ring>(
    shape: &Shape,
    field: &F,
    embed: Embed<F>,
    plan: Plan,
    rng: &mut Random,
    is_enough: &mut dyn FnMut(usize) -> Result<bool>,
) -> Result<Option<Finding<F>>> {
    let interpolation = shape.grading.interpolation(field, &shape.degrees);
    let start = interpolation.random_point(rng);
    let terms = threads::both(10 * shape.terms(), |i| Ok(shape.sides[i].arrange(&embed(i))))?;
    let Some(images) = GcdImages::first(field, shape, terms, &start)? else {
        explain!("over {}: an input loses an end term, so the point is replaced", brief(field));
        return Ok(None);
    };
    let degree = images.degree;
    explain!("over {}: an image of the gcd has the degree {degree}", brief(field));
    if is_enough(degree)? {
        return Ok(None);
    }
    Ok(match plan.given_degree(shape, degree) {
        Plan::OneImage => None,
        Plan::Dense | Plan::DenseUnlessCofactorIsShort => Some(Finding { degree, terms: None }),
        Plan::Sparse(exponents) => match interpolation.discover(images, &start, exponents, rng)? {
            terms @ Some(_) => Some(Finding { degree, terms }),
            None => {
                explain!("the prime or the points were unlucky, and are replaced");
                None
            }
        },
    })
}
