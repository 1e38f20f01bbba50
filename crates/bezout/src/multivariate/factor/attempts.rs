//! The steps that factoring by images takes over every ring: the weights, the retries, and the proof.

use super::outline::Outline;
use super::pieces::{Piece, Pieces, Proof, small_characteristic};
use super::squarefree;
use crate::control::{explain, quietly, threads};
use crate::multivariate::retries::with_retries;
use crate::ring::Random;
use crate::univariate::balanced_fold;
use crate::{MultiPoly, Result, Ring};

/// What one point shows.
pub(super) enum Outcome<R: Ring> {
    Unlucky,
    /// The image has a repeated factor. So has the input, or one without a derivative, or the point is unlucky.
    Repeated,
    /// No factor over an extension lies over the field itself. They may be conjugates.
    OutsideField,
    Factors(Pieces<R>),
}

/// One attempt, which is told how many have failed.
type AtPoint<'a, R> = &'a mut dyn FnMut(&Outline, usize, &mut Random) -> Result<Outcome<R>>;

/// Proper factors of a primitive polynomial in several variables, or that polynomial with its proof.
pub(super) fn split<R: Ring>(f: &MultiPoly<R>, attempt: AtPoint<R>) -> Result<Pieces<R>> {
    let (outline, mut is_separable) = (Outline::new(f.exponents(), small_characteristic(&f.ring))?, false);
    with_retries(&mut |failures, rng| {
        match attempt(&outline, failures, rng)? {
            Outcome::Factors(pieces) => return Ok(Some(pieces)),
            Outcome::Repeated if !is_separable => {
                let (mut parts, rest) = quietly(|| squarefree::yun(f, &outline.grading.weights))?;
                parts.extend(rest.map(Piece::unproved));
                is_separable = parts.len() == 1 && parts[0].multiplicity == 1;
                if !is_separable {
                    explain!("gcds with a derivative split off repeated factors");
                    return Ok(Some(parts));
                }
            }
            _ => {}
        }
        explain!("the point was unlucky, and is replaced");
        Ok(None)
    })
}

/// Some candidates and the quotient of `f` by them, if that is exact. An image has shown that `f` has at most `most` factors.
pub(super) fn prove<R: Ring>(
    f: &MultiPoly<R>,
    mut candidates: Vec<MultiPoly<R>>,
    most: usize,
) -> Result<Outcome<R>> {
    if candidates.is_empty() {
        let proved = || Outcome::Factors(vec![Piece::proved(f.clone(), Proof::Image)]);
        return Ok(if most == 1 { proved() } else { Outcome::Unlucky });
    }
    let product = balanced_fold(candidates.clone(), MultiPoly::checked_mul)?;
    let quotient = threads::sustained(100 * f.len(), || quietly(|| f.quotient_and_scale(&product, None)))?;
    let Some((quotient, _)) = quotient else { return Ok(Outcome::Unlucky) };
    candidates.push(quotient);
    if candidates.iter().any(|factor| factor.len() < 2) {
        return Ok(Outcome::Unlucky);
    }
    let proof = (candidates.len() == most).then_some(Proof::Image);
    Ok(Outcome::Factors(candidates.into_iter().map(|f| Piece { f, multiplicity: 1, proof }).collect()))
}
