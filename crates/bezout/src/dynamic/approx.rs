//! The command for approximate gcds.

use super::reply::Fields;
use super::task::Task;
use super::{Value, integer};
use crate::{ApproxGcd, ApproxOptions, Error, Integers, MultiPoly, Rationals, Result, Ring};

/// The options of `approx-gcd`. A number is an expression.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Approximation {
    pub tolerance: Option<String>,
    pub degree: Option<u64>,
    pub base: Option<String>,
    pub digits: Vec<u32>,
}

impl<R: Ring> Task<'_, R> {
    pub fn approx_gcd(self, wanted: &Approximation) -> Result<Fields> {
        let integral = |f: &MultiPoly<R>| match (f.over::<Integers>(), f.over::<Rationals>()) {
            (Some(f), _) => Ok(f.clone()),
            (_, Some(f)) => f.to_integers(),
            _ => Err(Error::invalid(
                "an approximate gcd needs integer coefficients, with no modulus and no field",
            )),
        };
        let (inputs, mut options) =
            (self.polys.iter().map(integral).collect::<Result<Vec<_>>>()?, ApproxOptions::new());
        if let Some(text) = &wanted.tolerance {
            options = options.tolerance(integer(text, "the tolerance")?);
        }
        if let Some(degree) = wanted.degree {
            options = options.degree(degree);
        }
        if let Some(text) = &wanted.base {
            options = options.digits(integer(text, "the base")?, wanted.digits.iter().copied());
        }
        let ApproxGcd { gcd, cofactors, perturbations, tolerance } =
            MultiPoly::approx_gcd(&inputs, &options)?;
        let changes = inputs
            .iter()
            .zip(&perturbations)
            .enumerate()
            .flat_map(|(i, (f, perturbation))| changes(i + 1, f, perturbation))
            .collect();
        Ok(vec![
            ("result", gcd.into()),
            ("cofactors", Value::list(cofactors)),
            ("perturbations", Value::list(perturbations)),
            ("tolerance", Value::number(&Integers, tolerance)),
            ("changes", Value::Remarks(changes)),
        ])
    }
}

/// Each coefficient that differs from that of the product, in words.
fn changes(operand: usize, f: &MultiPoly<Integers>, perturbation: &MultiPoly<Integers>) -> Vec<String> {
    let given: rustc_hash::FxHashMap<_, _> = f.terms().collect();
    let change = |(monomial, difference): (&[u64], _)| {
        let (mut term, old) = (
            perturbation.blank(perturbation.layout),
            given.get(&perturbation.layout.unpack(monomial)).copied().cloned().unwrap_or_default(),
        );
        term.push(monomial, Integers.one());
        format!("operand {operand}, coefficient of {term}: {old} becomes {}", &old - difference)
    };
    perturbation.packed_terms().map(change).collect()
}
