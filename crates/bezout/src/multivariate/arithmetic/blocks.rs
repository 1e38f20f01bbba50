//! Products and exact quotients a block at a time. A block has the terms that differ only in the last few variables.
//!
//! A heap merges the pairs of blocks, and their terms are summed in an array over the box of those variables. So the
//! empty parts of the whole box cost nothing, and most of it is empty where the total degree is bounded.

use super::heap_division::Extent;
use crate::multivariate::monomials::Monomials;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::Range;

use super::division::{Outcome, Stop};
use super::heap_division::Entry;
use super::heap_division::Products;
use super::lead::Lead;
use super::like_terms::Band;
use super::product::PAIRS_PER_CHECK;
use super::sums::Sums;
use crate::control::{checkpoint, reserve, reserve_again};
use crate::multivariate::MultiPoly;
use crate::multivariate::grid::Grid;
use crate::{Result, Ring};

/// Terms by their numbers in a grid, each of which is a block's key plus a place within the width.
#[derive(Default)]
pub(crate) struct Blocks {
    /// Descending multiples of the width.
    pub keys: Vec<u64>,
    ranges: Vec<Range<usize>>,
    places: Vec<u32>,
}

impl Blocks {
    pub fn new(numbers: &[u64], width: u64) -> Self {
        let mut blocks = Self::default();
        for &number in numbers {
            let key = blocks.keys.last().copied().filter(|&key| key <= number);
            blocks.push(key.unwrap_or_else(|| number / width * width), number);
        }
        blocks
    }

    #[inline]
    fn push(&mut self, key: u64, number: u64) {
        match self.ranges.last_mut().filter(|_| self.keys.last() == Some(&key)) {
            Some(range) => range.end += 1,
            None => {
                self.keys.push(key);
                self.ranges.push(self.places.len()..self.places.len() + 1);
            }
        }
        self.places.push((number - key) as u32);
    }

    #[inline]
    fn terms<'a, T>(&'a self, block: usize, values: &'a [T]) -> Block<'a, T> {
        (&self.places[self.ranges[block].clone()], &values[self.ranges[block].clone()])
    }
}

/// The descending places of some terms, and a value for each.
type Block<'a, T> = (&'a [u32], &'a [T]);

/// The sums of one block.
struct Cells<'a, R: Ring, S: Sums<R>> {
    sums: &'a S,
    cells: Vec<S::Sum>,
    /// All others are blank.
    used: Range<usize>,
    /// The pairs of terms since the last look at the limits.
    pairs: usize,
}

impl<'a, R: Ring, S: Sums<R>> Cells<'a, R, S> {
    fn new(sums: &'a S, width: u64) -> Result<Self> {
        reserve(width as f64 * size_of::<S::Sum>() as f64, "a block of terms")?;
        Ok(Self { sums, cells: vec![sums.zero(); width as usize], used: 0..0, pairs: 0 })
    }

    #[inline]
    fn include(&mut self, lowest: u32, highest: u32) {
        let start = if self.used.is_empty() { usize::MAX } else { self.used.start };
        let end = if self.used.is_empty() { 0 } else { self.used.end };
        self.used = start.min(lowest as usize)..end.max(highest as usize + 1);
    }

    #[inline]
    fn add_product(
        &mut self,
        (rows, left): Block<S::Factor>,
        (columns, right): Block<S::Factor>,
    ) -> Result<()> {
        let Some(last) = columns.last() else { return Ok(()) };
        self.include(rows[rows.len() - 1] + last, rows[0] + columns[0]);
        for (&row, a) in rows.iter().zip(left) {
            let cells = &mut self.cells[row as usize..];
            columns
                .iter()
                .zip(right)
                .for_each(|(&column, b)| self.sums.add(&mut cells[column as usize], a, b));
            self.pairs += columns.len();
            if self.pairs >= PAIRS_PER_CHECK {
                self.pairs = 0;
                checkpoint()?;
            }
        }
        Ok(())
    }

    /// Takes the highest sum that is not blank, or that at `wanted` if it comes first.
    #[inline]
    fn pop(&mut self, wanted: Option<u32>) -> Option<(u32, &mut S::Sum)> {
        let start = wanted.map_or(self.used.start, |place| place as usize + 1);
        let filled = self.cells.get(start..self.used.end)?.iter().rposition(|cell| !self.sums.is_blank(cell));
        let place = filled.map(|offset| start + offset).or(wanted.map(|place| place as usize));
        self.used.end = place.unwrap_or(0);
        place.map(|place| (place as u32, &mut self.cells[place]))
    }
}

/// The terms of the product from the pairs of blocks in a band.
pub(crate) fn product<R: Ring, S: Sums<R>>(
    sums: &S,
    like: &MultiPoly<R>,
    (grid, width): (&Grid, u64),
    [(a, left), (b, right)]: [(&Blocks, &[S::Factor]); 2],
    mut band: Band,
) -> Result<MultiPoly<R>> {
    let rows = (0..band.len()).filter(|&row| !band[row].is_empty());
    let mut heap: BinaryHeap<_> = rows.map(|row| Entry(a.keys[row] + b.keys[band[row].start], row)).collect();
    let (mut cells, mut product) = (Cells::new(sums, width)?, grid.blank(like));
    while let Some(key) = heap.peek().map(|top| top.0) {
        while let Some(mut top) = heap.peek_mut().filter(|top| top.0 == key) {
            let (row, columns) = (top.1, &mut band[top.1]);
            cells.add_product(a.terms(row, left), b.terms(columns.start, right))?;
            columns.start += 1;
            if columns.start < columns.end {
                top.0 = a.keys[row] + b.keys[columns.start];
            } else {
                PeekMut::pop(top);
            }
        }
        while let Some((place, sum)) = cells.pop(None) {
            grid.push(&mut product, key + u64::from(place), sums.finish(sum));
        }
        product.check_growth("the product")?;
    }
    Ok(product)
}

/// The quotient of the flattened polynomials. It stops early at a block beyond the room of the extent. Given a `remainder`,
/// it puts there the terms that the leading monomial does not divide, and stops at any term beyond those degrees.
pub(crate) fn quotient<R: Ring, S: Sums<R>>(
    sums: &S,
    [a, b]: [&MultiPoly<R>; 2],
    (grid, width): (&Grid, u64),
    lead: &Lead<R>,
    extent: Extent,
    mut remainder: Option<&mut MultiPoly<R>>,
) -> Outcome<MultiPoly<R>> {
    let Some(factors) = lead.factors(sums, b) else { return Ok(Err(Stop::LargeCoefficient)) };
    let (ring, room) = (&a.ring, extent.room.expect("the blocks lie in a box"));
    let floor = extent.last.map_or(0, |words| grid.numbers(Monomials { layout: a.layout, words })[0]);
    let reached = extent.last.map_or(a.exponents(), |last| a.exponents().down_to(last));
    let [dividend, divisor] = [reached, b.exponents()].map(|f| Blocks::new(&grid.numbers(f), width));
    let (top_places, top_factors) = divisor.terms(0, &factors);
    let spare = width as u32 - divisor.places.iter().max().unwrap_or(&0);
    let mut products = Products::new(divisor.keys.clone(), a.len() / b.len() > b.len());
    let (mut found, mut own_factors, mut cells) = (Blocks::default(), Vec::new(), Cells::new(sums, width)?);
    let (mut quotient, mut next, leading) = (grid.blank(a), 0, b.layout.unpack(b.monomial(0)));
    while let Some(key) = dividend.keys.get(next).max(products.highest()).copied()
        && key + width > floor
    {
        while let Some([i, j]) = products.take(&key) {
            cells.add_product(found.terms(i, &own_factors), divisor.terms(j, &factors))?;
        }
        let (mut places, mut coefficients): Block<R::Element> = (&[], &[]);
        if dividend.keys.get(next) == Some(&key) {
            ((places, coefficients), next) = (dividend.terms(next, &a.coefficients), next + 1);
            cells.include(places[places.len() - 1], places[0]);
        }
        let (own_key, known) = (key.checked_sub(divisor.keys[0]), quotient.len());
        while let Some((place, sum)) = cells.pop(places.first().copied())
            && key + u64::from(place) >= floor
        {
            let term = places.first().filter(|&&first| first == place).and_then(|_| {
                places = &places[1..];
                coefficients.split_off_first()
            });
            let rest = match lead.rest((ring, sums, &factors), term, sum) {
                Ok(Some(rest)) => rest,
                Ok(None) => continue,
                Err(stop) => return Ok(Err(stop)),
            };
            if let Some(remainder) = &mut remainder {
                let exponents = || grid.exponents(key + u64::from(place)).zip(&leading);
                if exponents().any(|(own, lead)| own < *lead) {
                    grid.push(remainder, key + u64::from(place), rest);
                    continue;
                } else if exponents().zip(room).any(|((own, lead), most)| own - lead > *most) {
                    return Ok(Err(Stop::Inexact));
                }
            }
            let own_place = place.checked_sub(top_places[0]).filter(|&place| place < spare);
            let (Some(own_key), Some(own_place), Some(coefficient)) =
                (own_key, own_place, lead.divide(ring, &rest))
            else {
                return Ok(Err(Stop::Inexact));
            };
            let Some(factor) = sums.factor(&coefficient, 0) else { return Ok(Err(Stop::LargeCoefficient)) };
            reserve_again((place as usize * ring.bits(&coefficient) / 64) as f64, "the quotient")?;
            let end = match floor.checked_sub(key) {
                Some(lowest @ 1..) => {
                    top_places.partition_point(|&place| u64::from(own_place + place) >= lowest)
                }
                _ => top_places.len(),
            };
            cells.add_product(
                (&[own_place], std::slice::from_ref(&factor)),
                (&top_places[1..end], &top_factors[1..end]),
            )?;
            found.push(own_key, own_key + u64::from(own_place));
            own_factors.push(factor);
            grid.push(&mut quotient, own_key + u64::from(own_place), coefficient);
        }
        if let Some(own_key) = own_key.filter(|_| quotient.len() > known) {
            if grid.exponents(own_key).zip(room).any(|(exponent, &most)| exponent > most) {
                return Ok(Err(Stop::Inexact));
            }
            products.add_to_quotient(own_key);

            quotient.check_growth("the quotient")?;
        }
    }
    Ok(Ok(quotient))
}
