//! Which of two opposite numbers is the principal root, in a field whose generators are named by radicals.

use super::expression::{Function, Step};
use super::parse_one;
use crate::error::brief;
use crate::ring::names::is_root_call;
use crate::{Error, Rational, Result, Ring};

/// A sum of doubles has its true sign if it passes this share of the sum of their magnitudes. Each term has a relative error
/// below `2^-35`: its logarithm is under 700, and is off by a few units in the last place for each of at most 64 generators.
const SURE: f64 = 1e-9;

/// Whether a root of even order lies to the right of the imaginary axis, or on its upper half. A number without radicals counts
/// as principal, since nothing tells its generators from their conjugates.
pub(super) fn is_principal<R: Ring>(ring: &R, root: &R::Element) -> Result<bool> {
    let Some(terms) = ring.basis_terms(root).filter(|_| ring.order().is_none()) else { return Ok(true) };
    let names: Vec<String> = ring.generators().into_iter().map(|(name, _)| name).collect();
    let powers =
        |exponents: &[u64]| Vec::from_iter(names.iter().zip(exponents.to_vec()).filter(|power| power.1 > 0));
    if !terms.iter().flat_map(|term| powers(&term.0)).any(|(name, _)| is_root_call(name)) {
        return Ok(true);
    }
    let undecided = || {
        let root = brief(root);
        Error::invalid(format!("it is not known whether {root} or its negative is the principal root"))
    };
    // The real and the imaginary terms.
    let mut parts = [Vec::new(), Vec::new()];
    for (exponents, coefficient) in &terms {
        let (coefficient, powers) = (coefficient.parse::<Rational>()?, powers(exponents));
        if let ([_], [(name, 1)]) = (&terms[..], &powers[..])
            && name.to_lowercase().starts_with("sqrt")
        {
            return Ok(!coefficient.numerator().is_negative());
        }
        let (mut logarithm, mut quarter_turns) =
            (log2(&coefficient), 2 * u64::from(coefficient.numerator().is_negative()));
        for (name, exponent) in powers {
            let (radicand, order) = radical(name).ok_or_else(undecided)?;
            logarithm += exponent as f64 * log2(&radicand) / order;
            quarter_turns += exponent * u64::from(radicand.numerator().is_negative());
        }
        parts[quarter_turns as usize % 2]
            .push(logarithm.exp2() * if quarter_turns % 4 < 2 { 1.0 } else { -1.0 });
    }
    let part = &parts[usize::from(parts[0].is_empty())];
    let (sum, magnitude) = (part.iter().sum::<f64>(), part.iter().map(|term| term.abs()).sum::<f64>());
    if magnitude.is_normal() && sum.abs() > SURE * magnitude { Ok(sum > 0.0) } else { Err(undecided()) }
}

fn log2(a: &Rational) -> f64 {
    a.numerator().abs().log2() - a.denominator().log2()
}

/// The radicand and the order of a root of a rational number. Only a square root has a negative radicand.
fn radical(name: &str) -> Option<(Rational, f64)> {
    let expression = parse_one(if matches!(name, "I" | "i") { "sqrt(-1)" } else { name }).ok()?;
    let order = match *expression.steps.last()? {
        Step::Call(Function::Sqrt, _) => 2.0,
        Step::Raise(index) => {
            u64::try_from(expression.exponents[index as usize].0.denominator()).ok()? as f64
        }
        _ => return None,
    };
    Some((expression.constant(0..expression.steps.len() - 1).ok()??, order))
}
