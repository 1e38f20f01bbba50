//! Where the errors in the coefficients may lie.

use super::Zx;
use crate::error::brief;
use crate::{Error, Integer, Result};

/// Errors anywhere, or in some digits.
pub(super) struct Errors {
    digits: Option<(Integer, Vec<u32>)>,
    /// The runs of adjacent wrong digits, from the lowest: the value of a run's first place, and the bits from there
    /// to its last place.
    pub runs: Vec<(Integer, f64)>,
}

impl Errors {
    pub fn new(digits: Option<&(Integer, Vec<u32>)>) -> Result<Self> {
        let Some((base, places)) = digits else {
            return Ok(Self { digits: None, runs: vec![(Integer::ONE, 0.0)] });
        };
        let mut places = places.clone();
        places.sort_unstable();
        places.dedup();
        if *base <= Integer::ONE {
            return Err(Error::invalid(format!("the base must be at least 2, not {}", brief(base))));
        } else if places.is_empty() {
            return Err(Error::invalid("name at least one wrong digit"));
        }
        let run = |run: &[u32]| Ok((base.pow(run[0].into())?, (run.len() - 1) as f64 * base.log2()));
        Ok(Self {
            runs: places.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Result<_>>()?,
            digits: Some((base.clone(), places)),
        })
    }

    /// The tolerance of some perturbations, unless they change a digit that is right.
    pub fn tolerance(&self, perturbations: &[Zx]) -> Option<Integer> {
        let mut largest = Integer::ZERO;
        for mut rest in perturbations.iter().flat_map(|f| &f.coefficients).map(Integer::abs) {
            let Some((base, places)) = &self.digits else {
                largest = largest.max(rest);
                continue;
            };
            for place in 0.. {
                let digit;
                (rest, digit) = rest.div_rem(base)?;
                (digit.is_zero() || places.contains(&place)).then_some(())?;
                largest = largest.max(digit);
                if rest.is_zero() {
                    break;
                }
            }
        }
        Some(largest)
    }

    /// The tolerance that a search can use: no digit reaches the base.
    pub fn effective(&self, tolerance: &Integer) -> Integer {
        self.digits
            .as_ref()
            .map_or(tolerance.clone(), |(base, _)| (base - Integer::ONE).min(tolerance.clone()))
    }

    /// The largest perturbation within a tolerance, or a little more.
    pub fn largest(&self, tolerance: &Integer) -> Integer {
        self.runs.iter().fold(Integer::ZERO, |sum, (place, bits)| {
            sum + (&(place * tolerance) << (bits.ceil() as usize + usize::from(*bits > 0.0)))
        })
    }

    /// The step after a tolerance, unless that could already wipe out an input.
    pub fn next_tolerance(&self, tolerance: &Integer, inputs: &[Zx]) -> Option<Integer> {
        let norms = inputs.iter().filter_map(|f| f.coefficients.iter().map(Integer::abs).max());
        let most = self.effective(&(norms.min()? - Integer::ONE));
        (*tolerance < most).then(|| most.min(tolerance * Integer::from(10)))
    }
}
