//! Exact points of the plane.

use crate::roots::dyadic::Dyadic;
use crate::roots::horner::complex_value;
use crate::roots::rough::Rough;
use crate::{Integer, Result};

/// The errors of values are this many bits below what would show.
pub(super) const GUARD: i64 = 8;

#[derive(Clone)]
pub(super) struct Point {
    pub exact: [Dyadic; 2],
    /// Within 3 roundoffs.
    pub rough: Rough,
}

impl Point {
    pub fn new(exact: [Dyadic; 2]) -> Self {
        Self { rough: Dyadic::to_complex(&exact), exact }
    }

    /// The point plus an offset, in multiples of `2^grid`.
    pub fn moved(&self, offset: Rough, grid: i64) -> Self {
        let offset = Dyadic::from_rough(offset);
        Self::new([0, 1].map(|part| (&self.exact[part] + &offset[part].rounded(grid - 2)).rounded(grid)))
    }

    pub fn on_axis(&self) -> Self {
        Self::new([self.exact[0].clone(), Dyadic::ZERO])
    }

    /// The difference, within 24 roundoffs.
    pub fn minus(&self, other: &Self) -> Rough {
        let rough = self.rough - other.rough;
        if rough.exponent() >= self.rough.exponent().max(other.rough.exponent()) {
            return rough;
        }
        Dyadic::to_complex(&[0, 1].map(|part| &self.exact[part] - &other.exact[part]))
    }

    /// Newton's iteration, from an error of `2^error` to one of about `2^goal`. The slope is about `2^slope`, and an
    /// error of `2^(reach - k)` is expected to become one of `2^(reach - 2 k)`.
    pub fn polished(
        &self,
        [f, derivative]: [&[Integer]; 2],
        slope: i64,
        reach: i64,
        error: i64,
        goal: i64,
    ) -> Result<Self> {
        let halfway = (goal + reach) / 2 - GUARD;
        let z = if halfway < error {
            self.polished([f, derivative], slope, reach, error, halfway)?
        } else {
            self.clone()
        };
        z.newton_step([f, derivative], 1, slope, halfway, goal)
    }

    /// One step of it, where the derivative is `factor` times the second polynomial.
    pub fn newton_step(
        &self,
        [f, derivative]: [&[Integer]; 2],
        factor: usize,
        slope: i64,
        error: i64,
        goal: i64,
    ) -> Result<Self> {
        let [a, b] = complex_value(f, &self.exact, slope + goal - GUARD)?;
        let [c, d] = complex_value(derivative, &self.exact, slope + goal - error - GUARD)?;
        let norm = &(&(&c * &c) + &(&d * &d)) * &Dyadic::new(factor.into(), 0);
        if norm.is_zero() {
            return Ok(self.clone());
        }
        let step =
            [&(&a * &c) + &(&b * &d), &(&b * &c) - &(&a * &d)].map(|part| part.quotient(&norm, goal - 2));
        Ok(Self::new([0, 1].map(|part| (&self.exact[part] - &step[part]).rounded(goal))))
    }
}
