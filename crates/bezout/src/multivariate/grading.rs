//! A main variable `t` that leaves a gcd or a factor no content and no leading coefficient to find.
//!
//! Each variable `x` is replaced by `x t^w`, for a small weight `w`. The power of `t` in a term is its *level*, and the terms of
//! the highest level are the *top*. The top of a product is the product of the tops. So where that of a divisor is known to be
//! a single term, the divisor has a positive degree in `t` and is monic in it, once it is divided by that term.

use super::interpolation::sparse::{SparseInterpolation, Support};
use super::layout::Layout;
use super::monomials::Monomials;
use crate::control::{checkpoint, threads};
use crate::{MultiPoly, Result, Ring};

pub(crate) struct Grading {
    pub weights: Vec<i64>,
    /// A variable with the weight 1 or -1. It is set to 1, since its exponent follows from the others and from the level.
    pub pivot: usize,
}

impl Grading {
    /// With weights of either sign up to `range` for the `chosen` of `count` variables. The pivot is among those.
    pub fn random(count: usize, chosen: &[usize], pivot: usize, range: i64, rng: &mut fastrand::Rng) -> Self {
        let mut weights = vec![0; count];
        for &v in chosen {
            weights[v] = rng.i64(1..=if v == pivot { 1 } else { range }) * if rng.bool() { 1 } else { -1 };
        }
        Self { weights, pivot }
    }

    /// Negates the weights, and with them the levels of some polynomials.
    pub fn negate(&mut self, levels: &mut [Vec<i64>]) {
        levels.iter_mut().flatten().chain(&mut self.weights).for_each(|value| *value = -*value);
    }

    /// That of the levels of a polynomial within these degrees.
    pub fn interpolation<'a, F: Ring>(&self, field: &'a F, degrees: &[u64]) -> SparseInterpolation<'a, F> {
        let (layout, mut degrees) = (Layout::for_degrees(degrees), degrees.to_vec());
        degrees[self.pivot] = 0;
        SparseInterpolation { field, degrees, layout }
    }

    /// The polynomial with these levels in the variables of `like`, unless it needs a higher degree in the pivot than `degrees` has.
    pub fn polynomial<R: Ring>(
        &self,
        like: &MultiPoly<R>,
        degrees: &[u64],
        support: &Support,
        coefficients: Vec<R::Element>,
    ) -> Option<MultiPoly<R>> {
        let monomials = self.with_pivot(support, degrees[self.pivot])?;
        Some(
            MultiPoly { monomials, coefficients: coefficients.into(), ..like.blank(support.layout) }.sorted(),
        )
    }

    /// The exponents of the pivot follow from the levels up to a shift. `None` if they lie more than `most` apart.
    fn with_pivot(&self, support: &Support, most: u64) -> Option<Vec<u64>> {
        let Self { ref weights, pivot } = *self;
        let levels = (0..).zip(&support.counts).flat_map(|(level, &count)| std::iter::repeat_n(level, count));
        let (slots, mut monomials) = (support.layout.slots(), support.monomials.clone());
        let exponent = |(level, monomial): (i64, &[u64])| {
            let others: i64 =
                slots.iter().zip(weights).map(|(slot, weight)| slot.get(monomial) as i64 * weight).sum();
            (level - others) * weights[pivot]
        };
        let exponents: Vec<i64> =
            levels.zip(monomials.chunks_exact(support.layout.words)).map(exponent).collect();
        let least = exponents.iter().copied().min().unwrap_or(0);
        for (monomial, exponent) in monomials.chunks_exact_mut(support.layout.words).zip(exponents) {
            slots[pivot].add(monomial, Some((exponent - least) as u64).filter(|&e| e <= most)?);
        }
        Some(monomials)
    }
}

/// The level of each term.
pub(crate) fn levels(f: Monomials, weights: &[i64]) -> Result<Vec<i64>> {
    let (mut levels, slots) = (vec![0i64; f.len()], f.layout.slots());
    threads::for_each_piece(&mut levels, 1 << 10, 2 * weights.len(), &|start, levels| {
        let monomials = f.words[start * f.layout.words..].chunks_exact(f.layout.words);
        if f.layout.is_long() {
            for (level, monomial) in levels.iter_mut().zip(monomials) {
                f.layout.for_each_power(monomial, |variable, e| *level += weights[variable] * e as i64);
            }
            return checkpoint();
        }
        for (slot, &weight) in slots.iter().zip(weights).filter(|&(_, &weight)| weight != 0) {
            levels
                .iter_mut()
                .zip(monomials.clone())
                .for_each(|(level, monomial)| *level += weight * slot.get(monomial) as i64);
        }
        checkpoint()
    })?;
    Ok(levels)
}

/// The lowest level and the highest.
pub(crate) fn extremes(levels: &[i64]) -> (i64, i64) {
    levels.iter().fold((i64::MAX, i64::MIN), |(low, high), &level| (low.min(level), high.max(level)))
}

/// The indices of the terms of the highest level.
pub(crate) fn top_terms(levels: &[i64]) -> Vec<usize> {
    let highest = extremes(levels).1;
    (0..levels.len()).filter(|&term| levels[term] == highest).collect()
}
