//! The factors that lack a variable.

use super::pieces::primitive;
use super::support::terms_with;
use crate::control::{checkpoint, explain, quietly};
use crate::multivariate::gcd::content;
use crate::{Algorithm, MultiPoly, Result, Ring};

/// A content that is not constant, and the quotient by it.
pub(super) type Split<R> = Result<Option<[MultiPoly<R>; 2]>>;

/// In the first variable that has a content, for a polynomial without a monomial factor.
pub(super) fn in_any_variable<R: Ring>(f: &MultiPoly<R>) -> Split<R> {
    let (degrees, mut passed) = (f.degrees(), vec![0; f.layout.words]);
    for variable in (0..degrees.len()).filter(|&v| degrees[v] > 0) {
        checkpoint()?;
        // Every factor has the variables that gave no content, and a content divides the leading coefficient.
        let highest = terms_with(f.exponents(), variable, degrees[variable]);
        if f.exponents().cover(&highest, &passed)
            && let Some(pair) = with_ends(f, variable, &highest)?
        {
            return Ok(Some(pair));
        }
        f.layout.slot(variable).add(&mut passed, 1);
    }
    Ok(None)
}

/// In one variable, in the same way.
pub(super) fn in_variable<R: Ring>(f: &MultiPoly<R>, variable: usize) -> Split<R> {
    with_ends(f, variable, &terms_with(f.exponents(), variable, f.degrees()[variable]))
}

/// Given the terms with the highest power of the variable.
fn with_ends<R: Ring>(f: &MultiPoly<R>, variable: usize, highest: &[usize]) -> Split<R> {
    let lowest = (highest.len() > 1).then(|| terms_with(f.exponents(), variable, 0));
    let Some(lowest) = lowest.filter(|terms| terms.len() > 1) else { return Ok(None) };
    // The gcd of the two outer coefficients is mostly the content already.
    let gcd = quietly(|| f.selection(&lowest).gcd(&f.selection(highest)))?;
    let mut common = primitive(gcd.without_monomial_factor());
    if common.len() == 1 {
        return Ok(None);
    }
    let rest = match f.exact_div(&common)? {
        Some(rest) => rest,
        None => {
            common = content(&[f], &[variable], Algorithm::Auto)?;
            if common.len() == 1 {
                return Ok(None);
            }
            f.divided(&common)?
        }
    };
    explain!("the content in {} has {} terms", f.variables[variable], common.len());
    Ok(Some([common, rest]))
}
