//! Which lifted factors in two variables join into the true ones (Lecerf 2010).
//!
//! For a true factor `g` of `f`, the polynomial `f g' / g` has no higher degree in `s` than `f` has, and is the sum of the same for
//! its lifted factors. So the vector of ones that picks those solves a linear system, and every true factor is a union of
//! the *classes* of lifted factors that no solution tells apart.
//!
//! The first power sums of the roots of a true factor have a far lower degree, if the input is dense. They give equations of the
//! same kind from a few rows.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::rows::times_power;
use crate::control::checkpoint;
use crate::linear::echelon::Echelon;
use crate::multivariate::interpolation::evaluation::List;
use crate::ring::{Elements, Random, Slices};
use crate::univariate::{derivative, newton};
use crate::{Result, Ring};

/// So many rows beyond the degree, at as many values of `t`, mostly give enough equations for this many factors.
pub(super) fn spare_rows(factors: usize) -> usize {
    factors.isqrt() + 2
}

/// The classes, by the indices of their factors. All have `order` rows, and `f` has the degree `degree` in `s`.
pub(super) fn classes<F: Ring>(
    field: &F,
    f: &[F::Element],
    factors: &[List<F>],
    degree: usize,
    order: usize,
    rng: &mut Random,
) -> Result<Vec<Vec<usize>>> {
    let mut columns: Vec<List<F>> = vec![Vec::new(); factors.len()];
    for _ in 0..spare_rows(factors.len()) {
        let powers = field.powers(&field.random(rng), f.len() / order);
        let slopes =
            [vec![field.zero()], derivative(field, &[&[field.zero()], &powers[..]].concat())].concat();
        let series = |g: &[F::Element], weights: &[F::Element]| -> List<F> {
            g.chunks_exact(g.len() / order).map(|row| field.dot(row, weights)).collect()
        };
        let whole = series(f, &powers);
        if field.is_zero(&whole[0]) {
            continue;
        }
        for (g, column) in factors.iter().zip(&mut columns) {
            checkpoint()?;
            let logarithmic = newton::quotient(field, &series(g, &slopes), &series(g, &powers), order)?;
            column.append(&mut field.window(&whole, &logarithmic, degree + 1..order)?);
        }
    }
    Ok(classes_of_columns(field, columns))
}

/// The powers of `y` that the first power sums of a true factor may have, and the rows that it takes to see others.
pub(super) struct PowerSums {
    exponents: Vec<RangeInclusive<i64>>,
    pub order: usize,
}

impl PowerSums {
    /// For a polynomial in `y` whose rows have the length `len`, and whose top term is in row `top`.
    pub fn new<F: Ring>(field: &F, rows: &[F::Element], len: usize, top: usize, factors: usize) -> Self {
        let depth =
            |row: &[F::Element]| row.iter().rev().position(|c| !field.is_zero(c)).filter(|&depth| depth > 0);
        let ends = Vec::from_iter(
            (-(top as i64)..)
                .zip(rows.chunks_exact(len))
                .filter_map(|(e, row)| Some((e, depth(row)? as i64))),
        );
        // The slopes of the Newton polygon at the top bound the degrees of all roots. Twice as many sums as would give enough
        // equations make up for those that the characteristic repeats.
        let range = |j: i64| {
            let bounds = ends.iter().map(|(e, depth)| j * e / depth).chain([0]);
            bounds.clone().min().unwrap_or(0)..=bounds.max().unwrap_or(0)
        };
        let exponents = Vec::from_iter((1..=2 * spare_rows(factors) as i64).map(range));
        let widest = exponents.last().map_or(0, |range| range.end() - range.start());
        Self { order: widest as usize + 2, exponents }
    }

    /// The classes of factors that are lifted to this order.
    pub fn classes<F: Ring>(&self, field: &F, factors: &[List<F>]) -> Result<Vec<Vec<usize>>> {
        // The power sums of the whole obey the bounds, so those of the first factor follow from the others.
        let mut columns: Vec<List<F>> = vec![Vec::new()];
        for g in &factors[1..] {
            let mut column = self.excess(field, g)?;
            field.add_shifted(&mut columns[0], &column, 0);
            field.negate_slice(&mut column);
            columns.push(column);
        }
        Ok(classes_of_columns(field, columns))
    }

    /// The terms that the power sums of a monic factor have beyond their bounds.
    fn excess<F: Ring>(&self, field: &F, g: &[F::Element]) -> Result<List<F>> {
        let (order, len) = (self.order, g.len() / self.order);
        let from_top =
            |j: usize| Vec::from_iter(g.chunks_exact(len).filter_map(|row| row.iter().nth_back(j).cloned()));
        let (mut sums, mut excess) = (Vec::<List<F>>::new(), Vec::new());
        for (j, exponents) in (1..).zip(&self.exponents) {
            // Newton's identities.
            let mut sum = field.zeros(order);
            field.add_scaled(&mut sum, &from_top(j), &field.neg(&field.small(j)));
            for (i, lower) in (1..len).zip(sums.iter().rev()) {
                field.sub_slice(&mut sum, &field.window(&from_top(i), lower, 0..order)?);
            }
            let cleared = times_power(field, &sum, 1, exponents.start().unsigned_abs() as usize)?;
            excess.extend_from_slice(&cleared[(exponents.end() - exponents.start()) as usize + 1..]);
            sums.push(sum);
        }
        Ok(excess)
    }
}

/// Given for each factor its coefficients in all equations.
fn classes_of_columns<F: Ring>(field: &F, columns: Vec<List<F>>) -> Vec<Vec<usize>> {
    let count = columns.len();
    // Each column that depends on earlier ones gives a solution. A factor's *signature* is its entry in each.
    let (mut span, mut independent) = (Echelon::new(field.clone()), Vec::new());
    let mut signatures: Vec<List<F>> = vec![Vec::new(); count];
    for (factor, column) in columns.into_iter().enumerate() {
        let Some(combination) = span.push(column) else {
            independent.push(factor);
            continue;
        };
        let mut solution = field.zeros(count);
        solution[factor] = field.neg(&field.one());
        independent.iter().zip(combination).for_each(|(&other, c)| solution[other] = c);
        signatures.iter_mut().zip(solution).for_each(|(signature, entry)| signature.push(entry));
    }
    let (mut indices, mut classes) = (FxHashMap::default(), Vec::<Vec<usize>>::new());
    for (factor, signature) in signatures.iter().enumerate() {
        let index = *indices.entry(signature).or_insert(classes.len());
        classes.resize(classes.len().max(index + 1), Vec::new());
        classes[index].push(factor);
    }
    classes
}
