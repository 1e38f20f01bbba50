//! Gcds that are found over a ring with cheaper arithmetic than that of the inputs.

use super::reductions::{Answer, GcdProblem, Solver};
use crate::control::explain;
use crate::multivariate::reductions::InWords;
use crate::{Extension, Field, MultiPoly, Rational, Rationals, Ring};

/// Over Q, the gcd is that of the primitive parts.
pub(crate) fn over_integers(problem: &GcdProblem<Rationals>) -> Answer<Rationals> {
    let (left, f) = problem.f.split_content()?;
    let (right, g) = problem.g.split_content()?;
    let (gcd, quotients) = problem.on(&f, &g).solve_deflated()?;
    let lead = Rational::from(gcd.coefficients[0].clone());
    let rational =
        |[a, b]: [MultiPoly<_>; 2]| [a.times_fraction(&(left * &lead)), b.times_fraction(&(right * &lead))];
    let quotients = quotients.filter(|_| problem.cofactors.are_wanted()).map(rational);
    Ok((gcd.times_fraction(&(Rational::ONE / &lead)), quotients))
}

/// Inputs that lie over the base of an extension have their gcd there.
pub(crate) fn over_base<B: Field>(
    problem: &GcdProblem<Extension<B>>,
    otherwise: Solver<Extension<B>>,
) -> Answer<Extension<B>> {
    let field = &problem.f.ring;
    let Some((f, g)) = problem.f.in_base().zip(problem.g.in_base()) else { return otherwise(problem) };
    explain!("the inputs lie over {}, and so does their gcd", field.base());
    solve_and_map(problem, [f, g], &|c| field.embed(c.clone()))
}

pub(crate) fn in_words<R: InWords>(problem: &GcdProblem<R>, otherwise: Solver<R>) -> Answer<R> {
    let Some((f, g)) = R::lowered(problem.f).zip(R::lowered(problem.g)) else { return otherwise(problem) };
    solve_and_map(problem, [f, g], &|a| problem.f.ring.raised(a))
}

fn solve_and_map<R: Ring, S: Ring>(
    problem: &GcdProblem<R>,
    [f, g]: [MultiPoly<S>; 2],
    image: &dyn Fn(&S::Element) -> R::Element,
) -> Answer<R> {
    let (gcd, quotients) = problem.on(&f, &g).solve_deflated()?;
    let raised = |f: &MultiPoly<S>| f.map(problem.f.ring.clone(), image);
    Ok((raised(&gcd), quotients.map(|[a, b]| [raised(&a), raised(&b)])))
}
