//! The resultant as the determinant of Bezout's matrix, by its minors. It takes no division, which suits many parameters.

use rustc_hash::FxHashMap;

use super::nested::{Nested, Step, Work, coefficient, cost, times};
use crate::{MultiPoly, Ring};

/// Minors win up to this order for each parameter, and one more. Their number doubles with each row, hence the cap.
const ORDER_FOR_A_PARAMETER: usize = 2;
const HIGHEST_ORDER: usize = 16;

/// Whether minors beat the subresultants, for inputs of these degrees, the higher first.
pub(super) fn suit([m, n]: [u64; 2], parameters: usize) -> bool {
    n > 1 && m <= (ORDER_FOR_A_PARAMETER * parameters + 1).min(HIGHEST_ORDER) as u64
}

pub(super) fn resultant<R: Ring>(work: &Work<R>, f: &Nested<R>, g: &Nested<R>) -> Step<MultiPoly<R>> {
    // The long rows go to the top, which is expanded last, so the many minors of a middle size stay short. The band of `g` keeps its place.
    let (mut rows, mut is_odd) = (bezout_matrix(work, f, g)?, false);
    let (band, terms) =
        ((f[0].0 - g[0].0) as usize, |row: &Nested<R>| row.iter().map(|term| term.1.len()).sum::<usize>());
    for place in band..rows.len() {
        let longest = (place..rows.len()).rev().max_by_key(|&row| terms(&rows[row])).unwrap_or(place);
        rows.swap(place, longest);
        is_odd ^= longest != place;
    }
    let determinant = last_minors(work, &rows, 0)?.pop().map_or_else(|| work.zero.clone(), |minor| minor.1);
    Ok(if is_odd { -determinant } else { determinant })
}

/// A resultant that is not 0, and the cofactor of each input.
type Identity<R> = Option<(MultiPoly<R>, [Nested<R>; 2])>;

/// The rows times the cofactors of their constant terms sum to the determinant, and each row is a sum of multiples of the inputs.
pub(super) fn with_cofactors<R: Ring>(work: &Work<R>, f: &Nested<R>, g: &Nested<R>) -> Step<Identity<R>> {
    let (rows, m, n) = (bezout_matrix(work, f, g)?, f[0].0, g[0].0);
    let column = |exponent: u64| -> Nested<R> {
        (0..m)
            .rev()
            .filter_map(|row| Some((row, coefficient(&rows[row as usize], exponent)?.clone())))
            .collect()
    };
    let (columns, mut weights) = (Vec::from_iter((0..m).map(column)), vec![work.zero.clone(); m as usize]);
    for (set, minor) in last_minors(work, &columns, 1)? {
        let row = set.trailing_ones() as usize;
        weights[row] = if row % 2 == 1 { -minor } else { minor };
    }
    let products = Vec::from_iter(columns[0].iter().map(|(row, entry)| [entry, &weights[*row as usize]]));
    let resultant = work.sum_of_products(&products)?;
    if resultant.is_zero() {
        return Ok(None);
    }
    let (shifts, weights) = weights.split_at((m - n) as usize);
    // The sum of the weights times the top terms of an input, over their lowest power.
    let combination = |input: &Nested<R>, shift: u64| {
        let top = |k: u64| -> Nested<R> {
            input.iter().filter_map(|(e, c)| Some(((e + k).checked_sub(input[0].0)?, c.clone()))).collect()
        };
        let tops = Vec::from_iter((0..n).map(top));
        work.sum(&mut Vec::from_iter(tops.iter().zip(weights).map(|(top, weight)| times(top, weight, shift))))
    };
    let (u, mut v) = (combination(g, 0)?.into_iter().map(|(e, c)| (e, -c)).collect(), combination(f, m - n)?);
    v.extend((0..m - n).rev().zip(shifts.iter().rev().cloned()).filter(|term| !term.1.is_zero()));
    Ok(Some((resultant, [u, v])))
}

/// The minors of the rows from `first` on that may not be 0, with the sets of their columns. They gain rows from the last up.
fn last_minors<R: Ring>(work: &Work<R>, rows: &[Nested<R>], first: usize) -> Step<Vec<(u32, MultiPoly<R>)>> {
    let mut columns = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(|term| term.0))));
    columns[..first].fill((0..rows.len() as u64).collect());
    let (mut sets, mut minors) = (vec![0], vec![work.one.clone()]);
    for (index, row) in rows.iter().enumerate().skip(first).rev() {
        let entries = Vec::from_iter(row.iter().map(|term| [term.1.clone(), -&term.1]));
        let expansions = expansions(&columns, index, &mut sets);
        let factors = Vec::from_iter(expansions.iter().map(|products| {
            Vec::from_iter(products.iter().map(|product| {
                [&entries[product.entry][usize::from(product.is_negative)], &minors[product.minor]]
            }))
        }));
        if index == first {
            work.budget.finish_with(cost(&factors.concat()))?;
        }
        minors = factors.iter().map(|factors| work.sum_of_products(factors)).collect::<Step<_>>()?;
    }
    Ok(sets.into_iter().zip(minors).collect())
}

/// Its rows are `x^i g` below the degree `m` of `f`, and then `F_k x^(m - n) g - G_k f`, with the top `k` terms of each input
/// as `F_k` and `G_k`. Modulo `f` these are multiples of `g` by a triangular matrix, so the determinant is the resultant.
fn bezout_matrix<R: Ring>(work: &Work<R>, f: &Nested<R>, g: &Nested<R>) -> Step<Vec<Nested<R>>> {
    let (m, n, mut rows, mut row) = (f[0].0, g[0].0, Vec::new(), Vec::new());
    for shift in 0..m - n {
        rows.push(work.sum(&mut [times(g, &work.one, shift)])?);
    }
    for k in 0..n {
        let [above, below] = [coefficient(f, m - k), coefficient(g, n - k)].map(|c| c.unwrap_or(&work.zero));
        // The terms from the degree `m` on cancel.
        let [row_rest, g_rest, f_rest] =
            [(&row, m - 1), (g, n), (f, m)].map(|(f, end)| &f[f.partition_point(|term| term.0 >= end)..]);
        row = work.sum(&mut [
            times(row_rest, &work.one, 1),
            times(g_rest, above, m - n),
            times(f_rest, &-below, 0),
        ])?;
        rows.push(row.clone());
    }
    Ok(rows)
}

/// An entry of a row times a minor of the rows below, by their indices.
struct Product {
    entry: usize,
    minor: usize,
    is_negative: bool,
}

/// Laplace's expansion along a row of each minor from that row on, given the columns in which each row has entries.
/// A minor is known by the set of its columns, and `sets` goes from those of the smaller minors to those of these.
fn expansions(columns: &[Vec<u64>], row: usize, sets: &mut Vec<u32>) -> Vec<Vec<Product>> {
    // A column that no earlier row can take must be in the minor.
    let open = columns[..row].iter().flatten().fold(0, |open, column| open | 1 << column);
    let (mut indices, mut expansions) = (FxHashMap::default(), Vec::<Vec<Product>>::new());
    for (minor, set) in std::mem::take(sets).into_iter().enumerate() {
        for (entry, column) in columns[row].iter().enumerate() {
            let larger = set | 1 << column;
            if larger != set && (larger | open).count_ones() as usize == columns.len() {
                let index = *indices.entry(larger).or_insert_with(|| {
                    sets.push(larger);
                    expansions.push(Vec::new());
                    sets.len() - 1
                });
                let is_negative = (set & ((1 << column) - 1)).count_ones() % 2 == 1;
                expansions[index].push(Product { entry, minor, is_negative });
            }
        }
    }
    expansions
}
