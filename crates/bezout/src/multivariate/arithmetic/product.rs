//! Products: by a table of monomials where few terms meet, in an array where many do, and as dense lists where nearly all do.

use std::borrow::Cow;

use super::blocks::{self, Blocks};
use super::like_terms::{Band, Keyed, bands, keyed};
use super::loops::with_loops;
use super::method::{Method, Profile};
use super::sum_of_degrees;
use super::sums::Sums;
use crate::control::{checkpoint, reserve, reserve_again, threads};
use crate::multivariate::MultiPoly;
use crate::multivariate::grid::Grid;
use crate::multivariate::layout::Layout;
use crate::multivariate::layout::MOST_EXPONENT;
use crate::multivariate::variables::positive_in_any;
use crate::multivariate::variables::{aligned, in_layout};
use crate::ring::Storage;
use crate::{Result, Ring};

/// The cells of the array, which stay in the cache.
pub(crate) const WINDOW: u64 = if cfg!(test) { 16 } else { 1 << 13 };
/// Up to this many pairs of terms, no method saves the time that it takes to choose it.
const UNPLANNED_PAIRS: usize = 256;

/// From this many pairs of terms on, the size of a product is estimated before it is begun.
const WORTH_AN_ESTIMATE: usize = 1 << 26;
/// Limits are looked at once in this many pairs of terms.
pub(crate) const PAIRS_PER_CHECK: usize = 1 << 14;
/// From this many pairs of terms on, the look for a form costs next to nothing.
const WORTH_DEHOMOGENIZING: usize = if cfg!(test) { 8 } else { 1 << 13 };

impl<R: Ring> MultiPoly<R> {
    /// `self * other`, or an error if the rings differ or a limit is passed.
    ///
    /// For `m <= n` terms it takes `O(m n log m)`, and less the more of the products fall together.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "x + y")?, MultiPoly::parse(Integers, "x - y")?);
    /// assert_eq!(f.checked_mul(&g)?.to_string(), "x^2 - y^2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        (R::algorithms().multivariate.mul)(self, other, None)
    }

    pub(crate) fn multiplied(&self, other: &Self, method: Option<Method>) -> Result<Self> {
        let [a, b] = aligned(self, other)?;
        let [a, b] = if a.len() <= b.len() { [a, b] } else { [b, a] };
        if a.is_zero() {
            return Ok(a.into_owned());
        } else if a.len() == 1 {
            let bits = a.most_bits() + b.ring.bits(&b.coefficients.element(0));
            reserve(b.len() as f64 * bits as f64 / 8.0, "the product")?;
            return b.times_term(&a);
        } else if method.is_none()
            && R::Storage::HOLDS_ELEMENTS
            && let Some(product) = a.sum_by_insertion(&[[&a, &b]])
        {
            return Ok(product);
        }
        (R::algorithms().multivariate.long_product)([a, b], method)
    }

    /// The product by an aligned polynomial of one term.
    fn times_term(&self, term: &Self) -> Result<Self> {
        let product = match self.exponents().times(&term.monomials) {
            Some(monomials) => {
                Self { monomials, coefficients: self.coefficients.clone(), ..self.blank(self.layout) }
            }
            None => self.clone().times_monomial(&term.degrees())?,
        };
        Ok(product.scaled(&term.coefficients.element(0)))
    }

    /// The product of aligned polynomials of several terms, the shorter first.
    pub(crate) fn product_of_terms([a, b]: [Cow<Self>; 2], method: Option<Method>) -> Result<Self> {
        let profiles = [Profile::of(&a), Profile::of(&b)];
        if method.is_none()
            && Method::needs_no_plan(profiles, UNPLANNED_PAIRS)
            && let Some(product) = Self::sum_of_pairs([&a, &b], &vec![0..b.len(); a.len()])?
        {
            return Ok(product);
        }
        let degrees = sum_of_degrees(&a.degrees(), &b.degrees())?;
        // Without its last variable, a form fills a far smaller box.
        if method.is_none()
            && a.len() * b.len() > WORTH_DEHOMOGENIZING
            && let [.., _, last] = positive_in_any(std::slice::from_ref(&degrees))[..]
            && a.exponents().is_homogeneous()
            && b.exponents().is_homogeneous()
            && let Ok(degree @ ..=MOST_EXPONENT) =
                u64::try_from(a.exponents().total_degree() + b.exponents().total_degree())
        {
            let [a, b] = [a, b].map(|f| f.dehomogenized(last));
            let product = Self::product_of_terms([a, b].map(Cow::Owned), None)?;
            let (layout, monomials) = product.exponents().homogenized(last, degree);
            return Ok(Self { layout, monomials, ..product });
        }
        let grid = Grid::new(&degrees);
        let method = method.unwrap_or_else(|| Method::for_product(grid.as_ref(), profiles));
        if let (Method::Simplex, Some(simplex)) = (method, &R::algorithms().multivariate.on_simplex) {
            return (simplex.product)([&a, &b]);
        }
        let grid = grid.filter(|_| !matches!(method, Method::Sparse));
        if let (Method::Dense, Some(grid)) = (method, &grid) {
            return Ok(grid.unflatten(&a, grid.flatten(&a)?.checked_mul(&grid.flatten(&b)?)?));
        }
        let [a, b] = [a, b].map(|f| in_layout(f, Layout::for_degrees(&degrees)));
        if a.len().saturating_mul(b.len()) > WORTH_AN_ESTIMATE {
            let terms = keyed([a.exponents(), b.exponents()]).distinct_products(1 << 18);
            reserve(2.0 * terms * (8 * a.layout.words + size_of::<R::Element>()) as f64, "the product")?;
        }
        with_loops([&a, &b], |loops| loops.product([&a, &b], grid.as_ref(), method))
    }

    /// Fails if a polynomial that is still growing has become too large.
    pub(crate) fn check_growth(&self, what: &str) -> Result<()> {
        let bits = self.coefficients.last().map_or(0, |c| self.ring.bits(c));
        reserve_again(
            2.0 * self.len() as f64 * (8 * self.layout.words + size_of::<R::Element>() + bits / 8) as f64,
            what,
        )?;
        checkpoint()
    }
}

/// `None` if the coefficients are too large for these sums.
pub(crate) fn by_pairs<R: Ring, S: Sums<R>>(
    sums: &S,
    [a, b]: [&MultiPoly<R>; 2],
    grid: Option<&Grid>,
    method: Method,
) -> Option<Result<MultiPoly<R>>> {
    let (left, right) = (sums.factors(&a.coefficients, 0)?, sums.factors(&b.coefficients, 1)?);
    let (factors, pairs) = ([&left[..], &right[..]], a.len().saturating_mul(b.len()));
    Some(match (grid, method) {
        (Some(grid), Method::Blocks(width)) => {
            let [first, second] = [a, b].map(|f| Blocks::new(&grid.numbers(f.exponents()), width));
            in_bands(bands(pairs, [&first.keys, &second.keys]), pairs, &|band| {
                blocks::product(sums, a, (grid, width), [(&first, &left), (&second, &right)], band)
            })
        }
        (Some(grid), _) => {
            let [first, second] = [a, b].map(|f| grid.numbers(f.exponents()));
            in_bands(bands(pairs, [&first, &second]), pairs, &|band| {
                in_array(sums, a, grid, [&first, &second], factors, band)
            })
        }
        (None, _) => {
            let keys = keyed([a.exponents(), b.exponents()]);
            in_bands(keys.bands(), pairs, &|band| by_like_terms(sums, a, &*keys, factors, band))
        }
    })
}

/// Shares the bands among the threads, and joins their terms.
fn in_bands<R: Ring>(
    mut bands: Vec<Band>,
    pairs: usize,
    work: &(dyn Fn(Band) -> Result<MultiPoly<R>> + Sync),
) -> Result<MultiPoly<R>> {
    if bands.len() == 1 {
        return work(bands.remove(0));
    }
    let mut parts = threads::map(&bands, pairs.saturating_mul(8), |band| work(band.clone()))?;
    let mut product = parts.remove(0);
    for mut part in parts {
        product.monomials.append(&mut part.monomials);
        product.coefficients.extend(part.coefficients.into_vec());
    }
    Ok(product)
}

pub(super) fn by_like_terms<R: Ring, S: Sums<R>>(
    sums: &S,
    like: &MultiPoly<R>,
    keys: &dyn Keyed,
    [left, right]: [&[S::Factor]; 2],
    band: Band,
) -> Result<MultiPoly<R>> {
    let (mut product, mut sum, mut unchecked) = (like.blank(like.layout), sums.zero(), 0);
    product.coefficients.reserve(left.len() + right.len());
    let monomials = keys.merge(band, &mut |pairs| {
        pairs.iter().for_each(|&[i, j]| sums.add(&mut sum, &left[i], &right[j]));
        unchecked += pairs.len();
        if unchecked >= PAIRS_PER_CHECK {
            unchecked = 0;
            product.check_growth("the product")?;
        }
        let coefficient = sums.finish(&mut sum);
        let is_term = !like.ring.is_zero(&coefficient);
        if is_term {
            product.coefficients.push(coefficient);
        }
        Ok(is_term)
    })?;
    Ok(MultiPoly { monomials, ..product })
}

/// Adds up the products in a window of the box, which moves down.
fn in_array<R: Ring, S: Sums<R>>(
    sums: &S,
    like: &MultiPoly<R>,
    grid: &Grid,
    [a, b]: [&[u64]; 2],
    [left, right]: [&[S::Factor]; 2],
    mut band: Band,
) -> Result<MultiPoly<R>> {
    let mut cells = vec![sums.zero(); WINDOW.min(grid.size) as usize];
    let mut product = grid.blank(like);
    let next = |band: &Band| {
        a.iter().zip(band).filter_map(|(row, columns)| Some(row + b[columns.clone()].first()?)).max()
    };
    while let Some(top) = next(&band) {
        let bottom = (top + 1).saturating_sub(cells.len() as u64);
        for ((row, factor), columns) in a.iter().zip(left).zip(&mut band) {
            let is_inside = |number: &u64| row + number >= bottom;
            if b[columns.clone()].first().is_some_and(is_inside) {
                let inside = columns.start..columns.start + b[columns.clone()].partition_point(is_inside);
                columns.start = inside.end;
                add_row(
                    sums,
                    &mut cells,
                    (row.wrapping_sub(bottom), factor),
                    (&b[inside.clone()], &right[inside]),
                );
            }
        }
        for (i, cell) in cells.iter_mut().enumerate().rev().filter(|(_, cell)| !sums.is_blank(cell)) {
            grid.push(&mut product, bottom + i as u64, sums.finish(cell));
        }
        product.check_growth("the product")?;
    }
    Ok(product)
}

/// The inner loop stands apart, so that it has the registers to itself.
#[inline(never)]
fn add_row<R: Ring, S: Sums<R>>(
    sums: &S,
    cells: &mut [S::Sum],
    (offset, factor): (u64, &S::Factor),
    (numbers, others): (&[u64], &[S::Factor]),
) {
    for (number, other) in numbers.iter().zip(others) {
        sums.add(&mut cells[number.wrapping_add(offset) as usize], factor, other);
    }
}
