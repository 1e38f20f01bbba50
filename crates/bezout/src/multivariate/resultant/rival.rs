//! What takes over where arithmetic on the coefficients proves too slow.

use std::cell::LazyCell;

use super::modular::{Interpolation, Wanted};
use super::nested::{Budget, Step, unless_over_budget};
use crate::control::{explain, quietly};
use crate::multivariate::gcd::content;
use crate::multivariate::layout::MOST_EXPONENT;
use crate::multivariate::monomials::Monomials;
use crate::{Algorithm, Error, MultiPoly, Result, Ring};

/// With more terms in the inputs, a gcd costs little beside their resultant.
const WORTH_A_GCD: usize = if cfg!(test) { 6 } else { 24 };

/// The cycles that it takes to find a [`Rival`]: at the start, and for each term of the inputs.
const CYCLES_FOR_A_PLAN: f64 = if cfg!(test) { 0.0 } else { 60_000.0 };
const CYCLES_FOR_A_PLANNED_TERM: f64 = 600.0;
/// The same for a term over a finite field whose elements are not words, where a gcd has no cheaper images.
const CYCLES_FOR_A_LONG_TERM: f64 = 6000.0;

pub(super) enum Rival<R: Ring> {
    Simpler(Box<Simpler<R>>),
    CommonFactor,
    /// With the cycles that the arithmetic has to beat.
    Interpolation(Box<Interpolation>, f64),
}

/// How a race ends.
pub(super) enum Winner<T, R: Ring> {
    Arithmetic(T),
    Rival(Rival<R>),
}

/// Tries arithmetic on the coefficients for as long as that may beat the rival. The first input has no lower degree.
pub(super) fn race<T, R: Ring>(
    inputs: [&MultiPoly<R>; 2],
    variable: usize,
    wanted: Wanted,
    arithmetic: &dyn Fn(Budget) -> Step<T>,
) -> Result<Winner<T, R>> {
    let mut rival = LazyCell::new(|| Rival::new(inputs, variable, wanted));
    let cycles = || match &*rival {
        Ok(Some(Rival::Interpolation(_, cycles))) => *cycles,
        Ok(None) => f64::INFINITY,
        Ok(Some(_)) | Err(_) => 0.0,
    };
    let is_long = !R::GROWS && inputs[0].ring.words().is_none();
    let term = if is_long { CYCLES_FOR_A_LONG_TERM } else { CYCLES_FOR_A_PLANNED_TERM };
    let free = CYCLES_FOR_A_PLAN + term * (inputs[0].len() + inputs[1].len()) as f64;
    if let Some(answer) = unless_over_budget(arithmetic(Budget::new(free, &cycles)))? {
        return Ok(Winner::Arithmetic(answer));
    }
    let rival = rival.as_mut().map_err(|error| Error::clone(error))?.take();
    Ok(Winner::Rival(rival.expect("no work passes an infinite budget")))
}

impl<R: Ring> Rival<R> {
    fn new([f, g]: [&MultiPoly<R>; 2], variable: usize, wanted: Wanted) -> Result<Option<Self>> {
        let (is_linear, is_long) = (g.degrees()[variable] == 1, f.len() + g.len() > WORTH_A_GCD);
        if is_long && let Some(simpler) = Simpler::new([f, g], variable)? {
            return Ok(Some(Self::Simpler(simpler.into())));
        } else if is_linear {
            return Ok(None);
        } else if is_long && quietly(|| f.gcd(g))?.degrees()[variable] > 0 {
            explain!("proof: the inputs have a common factor, so the resultant is 0");
            return Ok(Some(Self::CommonFactor));
        }
        let plan = (R::algorithms().multivariate.plan_resultant)([f, g], variable, wanted);
        Ok(plan.map(|(plan, cycles)| Self::Interpolation(plan.into(), cycles)))
    }
}

/// The inputs without their contents in the variable, and with 1 for another variable if both are forms.
pub(super) struct Simpler<R: Ring> {
    pub inputs: [MultiPoly<R>; 2],
    contents: [MultiPoly<R>; 2],
    forms: Option<Forms>,
}

struct Forms {
    /// The variable that is set to 1.
    dropped: usize,
    total_degrees: [u64; 2],
    /// The product of the degrees in the eliminated variable.
    weight: u64,
}

impl Forms {
    /// Unless the degree of the resultant might pass the limit.
    fn new(inputs: [Monomials; 2], variable: usize) -> Option<Self> {
        inputs.iter().all(|f| f.is_homogeneous()).then_some(())?;
        let ([left, right], totals) = (inputs.map(Monomials::highest), inputs.map(Monomials::total_degree));
        let dropped = (0..left.len()).rfind(|&v| v != variable && left[v].max(right[v]) > 0)?;
        (2 * totals[0] * totals[1] <= MOST_EXPONENT.into()).then(|| Self {
            dropped,
            total_degrees: totals.map(|total| total as u64),
            weight: left[variable] * right[variable],
        })
    }
}

impl<R: Ring> Simpler<R> {
    /// `None` if that changes nothing.
    fn new([f, g]: [&MultiPoly<R>; 2], variable: usize) -> Result<Option<Self>> {
        let contents =
            [content(&[f], &[variable], Algorithm::Auto)?, content(&[g], &[variable], Algorithm::Auto)?];
        let (inputs, forms) = if !contents.iter().all(MultiPoly::is_one) {
            explain!("the contents of the inputs are set aside");
            ([f.divided(&contents[0])?, g.divided(&contents[1])?], None)
        } else if let Some(forms) = Forms::new([f.exponents(), g.exponents()], variable) {
            explain!("both inputs are homogeneous, so {} is set to 1", f.variables[forms.dropped]);
            ([f, g].map(|f| f.dehomogenized(forms.dropped).sorted()), Some(forms))
        } else {
            return Ok(None);
        };
        Ok(Some(Self { inputs, contents, forms }))
    }

    /// A resultant or a cofactor of the first inputs, from that of these. It is a determinant with so many rows from each.
    pub fn restore(&self, found: MultiPoly<R>, rows: [u64; 2]) -> Result<MultiPoly<R>> {
        match &self.forms {
            _ if found.is_zero() => Ok(found),
            Some(Forms { dropped, total_degrees: [left, right], weight }) => {
                let degree = rows[0] * left + rows[1] * right - weight;
                Ok(found.with_monomials(found.exponents().homogenized(*dropped, degree)).sorted())
            }
            None => found
                .checked_mul(&self.contents[0].pow(rows[0])?.checked_mul(&self.contents[1].pow(rows[1])?)?),
        }
    }
}
