//! The loops over pairs of terms, and the kinds of [`Sums`] that each ring runs them with.

use super::coordinates::Coordinates;
use super::digits::{Digits, InPacked};
use super::division::{Outcome, Stop};
use super::heap_division::Extent;
use super::lead::Lead;
use super::like_terms::{Band, keyed};
use super::method::Method;
use super::sums::{Carried, Long, Narrow, Plain, Signed, Sums};
use super::{blocks, heap_division, product};
use crate::Poly;
use crate::field::finite::FiniteField;
use crate::field::number_field::{Number, NumberField};
use crate::multivariate::grid::Grid;
use crate::{BigResidues, Integer, Integers, MultiPoly, Residues, Result, Ring};

/// Each method gives `None` where a coefficient does not suit the sums.
pub(crate) trait Loops<R: Ring> {
    fn product(
        &self,
        factors: [&MultiPoly<R>; 2],
        grid: Option<&Grid>,
        method: Method,
    ) -> Option<Result<MultiPoly<R>>>;

    /// The sum of the products of the pairs of terms in a band.
    fn sum_of_pairs(&self, factors: [&MultiPoly<R>; 2], band: &Band) -> Option<Result<MultiPoly<R>>>;

    fn quotient_in_blocks(
        &self,
        operands: [&MultiPoly<R>; 2],
        blocks: (&Grid, u64),
        lead: &Lead<R>,
        extent: Extent,
        remainder: Option<&mut MultiPoly<R>>,
    ) -> Option<Outcome<MultiPoly<R>>>;
    fn division_by_heap(
        &self,
        operands: [&MultiPoly<R>; 2],
        lead: &Lead<R>,
        extent: Extent,
    ) -> Option<Outcome<[MultiPoly<R>; 2]>>;
}

impl<R: Ring, S: Sums<R>> Loops<R> for S {
    fn product(
        &self,
        factors: [&MultiPoly<R>; 2],
        grid: Option<&Grid>,
        method: Method,
    ) -> Option<Result<MultiPoly<R>>> {
        product::by_pairs(self, factors, grid, method)
    }

    fn sum_of_pairs(&self, [a, b]: [&MultiPoly<R>; 2], band: &Band) -> Option<Result<MultiPoly<R>>> {
        let (left, right) = (self.factors(&a.coefficients, 0)?, self.factors(&b.coefficients, 1)?);
        let keys = keyed([a.exponents(), b.exponents()]);
        Some(product::by_like_terms(self, a, &*keys, [&left, &right], band.clone()))
    }

    fn quotient_in_blocks(
        &self,
        operands: [&MultiPoly<R>; 2],
        blocks: (&Grid, u64),
        lead: &Lead<R>,
        extent: Extent,
        remainder: Option<&mut MultiPoly<R>>,
    ) -> Option<Outcome<MultiPoly<R>>> {
        suited(blocks::quotient(self, operands, blocks, lead, extent, remainder))
    }

    fn division_by_heap(
        &self,
        operands: [&MultiPoly<R>; 2],
        lead: &Lead<R>,
        extent: Extent,
    ) -> Option<Outcome<[MultiPoly<R>; 2]>> {
        suited(heap_division::by_heap(self, operands, lead, extent))
    }
}

fn suited<T>(outcome: Outcome<T>) -> Option<Outcome<T>> {
    (!matches!(outcome, Ok(Err(Stop::LargeCoefficient)))).then_some(outcome)
}

/// Tries some loops, and says whether they suited the coefficients.
pub(crate) type Trial<'a, R> = &'a mut dyn FnMut(&dyn Loops<R>) -> bool;

/// The result of `work` with the fastest loops that suit the coefficients of two polynomials.
#[inline]
pub(crate) fn with_loops<R: Ring, T>(
    [a, b]: [&MultiPoly<R>; 2],
    mut work: impl FnMut(&dyn Loops<R>) -> Option<T>,
) -> T {
    let mut result = None;
    (R::algorithms().multivariate.loops)(&a.ring, [&a.coefficients, &b.coefficients], &mut |loops| {
        result = work(loops);
        result.is_some()
    });
    result.expect("a ring can sum its own elements")
}

pub(crate) fn of_any_ring<R: Ring>(ring: &R, _: [&[R::Element]; 2], trial: Trial<R>) -> bool {
    trial(&Plain(ring))
}

pub(crate) fn of_residues(ring: &Residues, sides: [&[u64]; 2], trial: Trial<Residues>) -> bool {
    in_words(ring, sides[1], trial)
}

fn in_words<R: Signed>(ring: &R, right: &[R::Element], trial: Trial<R>) -> bool {
    let norm = right.iter().try_fold(1, |norm, c| Some(norm + u128::from(ring.word(c)?.unsigned_abs())));
    norm.is_some_and(|norm| {
        Narrow::<_, i64>::new(ring, norm).is_some_and(|sums| trial(&sums))
            || Narrow::<_, i128>::new(ring, norm).is_some_and(|sums| trial(&sums))
            || trial(&Carried(ring))
    })
}

pub(crate) fn of_big_residues(ring: &BigResidues, _: [&[Integer]; 2], trial: Trial<BigResidues>) -> bool {
    trial(&Long(ring))
}

pub(crate) fn of_integers(ring: &Integers, sides: [&[Integer]; 2], trial: Trial<Integers>) -> bool {
    in_words(ring, sides[1], trial) || trial(&Long(ring))
}

pub(crate) fn of_finite_field(
    field: &FiniteField,
    sides: [&[Poly<Residues>]; 2],
    trial: Trial<FiniteField>,
) -> bool {
    // No sum has a coefficient of the right side twice.
    match Digits::new(field, sides[1].len()) {
        Some(digits) => trial(&digits),
        None => trial(&InPacked(field)),
    }
}

pub(crate) fn of_number_field(field: &NumberField, sides: [&[Number]; 2], trial: Trial<NumberField>) -> bool {
    let sums = Coordinates::new(field, sides);
    trial(&sums) || trial(&sums.for_any_integers()) || trial(&Plain(field))
}
