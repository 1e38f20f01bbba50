//! Gcds that are found over a ring with cheaper arithmetic than that of the inputs.

use super::reductions::{GcdProblem, Reduced};
use crate::control::explain;
use crate::univariate::gcd::domain::PairGcd;
use crate::{
    BigResidues, Extension, Field, Integer, MultiPoly, Poly, Rational, Rationals, Residues, Result, Ring,
};

/// Over Q, the gcd is that of the primitive parts.
pub(crate) fn over_integers(problem: &GcdProblem<Rationals>) -> Reduced<Rationals> {
    let (left, f) = problem.f.split_content()?;
    let (right, g) = problem.g.split_content()?;
    let (gcd, quotients) = problem.on(&f, &g).solve_deflated()?;
    let lead = Rational::from(gcd.coefficients[0].clone());
    let quotients = match quotients.filter(|_| problem.cofactors.are_wanted()) {
        Some([a, b]) => Some([a.times_fraction(&(left * &lead)), b.times_fraction(&(right * &lead))]),
        None => None,
    };
    Ok(Some((gcd.times_fraction(&(Rational::ONE / &lead)), quotients)))
}

/// Inputs that lie over the base of an extension have their gcd there.
pub(crate) fn over_base<B: Field>(problem: &GcdProblem<Extension<B>>) -> Reduced<Extension<B>> {
    let field = &problem.f.ring;
    let lowered = |f: &MultiPoly<Extension<B>>| {
        Some(f.with_coefficients(field.base().clone(), field.in_base(&f.coefficients)?))
    };
    let Some((f, g)) = lowered(problem.f).zip(lowered(problem.g)) else { return Ok(None) };
    explain!("the inputs lie over {}, and so does their gcd", field.base());
    solve_and_map(problem, [f, g], &|c| field.embed(c.clone())).map(Some)
}

/// A modulus that fits a word may have too few points, which only word-size residues can make up for.
pub(crate) fn in_words(problem: &GcdProblem<BigResidues>) -> Reduced<BigResidues> {
    let Some(small) = word_field(&problem.f.ring) else { return Ok(None) };
    let inputs = [problem.f, problem.g].map(|f| f.map(small, |c| small.integer(c)));
    solve_and_map(problem, inputs, &|&c| c.into()).map(Some)
}

/// The same for an extension, which is also tried in its base.
pub(crate) fn in_words_or_base(
    problem: &GcdProblem<Extension<BigResidues>>,
) -> Reduced<Extension<BigResidues>> {
    let field = &problem.f.ring;
    let Some(f) = in_word_field(problem.f) else { return over_base(problem) };
    let g = in_word_field(problem.g).expect("both lie over one field");
    let inputs = [f, g];
    solve_and_map(problem, inputs, &|a| a.map(field.base().clone(), |&c| Integer::from(c))).map(Some)
}

/// The same polynomial over word-size residues, if the characteristic is one.
pub(crate) fn in_word_field(f: &MultiPoly<Extension<BigResidues>>) -> Option<MultiPoly<Extension<Residues>>> {
    let prime = word_field(f.ring.base())?;
    let lowered = |a: &Poly<BigResidues>| a.map(prime, |c| prime.integer(c));
    Some(f.map(Extension::anonymous(lowered(&f.ring.0.modulus)), lowered))
}

pub(crate) fn word_field(prime: &BigResidues) -> Option<Residues> {
    u64::try_from(prime.modulus()).ok().map(Residues::prime)
}

fn solve_and_map<R: Ring, S: Ring>(
    problem: &GcdProblem<R>,
    [f, g]: [MultiPoly<S>; 2],
    image: &dyn Fn(&S::Element) -> R::Element,
) -> Result<PairGcd<MultiPoly<R>>> {
    let (gcd, quotients) = problem.on(&f, &g).solve_deflated()?;
    let raised = |f: &MultiPoly<S>| f.map(problem.f.ring.clone(), image);
    Ok((raised(&gcd), quotients.map(|[a, b]| [raised(&a), raised(&b)])))
}
