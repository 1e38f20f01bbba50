//! Products that are too short to plan, and sums of them.

use super::like_terms::Band;
use super::loops::with_loops;
use super::method::{Method, Profile};
use crate::multivariate::MultiPoly;
use crate::multivariate::layout::Layout;
use crate::ring::{Sign, Storage};
use crate::{Result, Ring};

/// Up to this many pairs of terms, a product joins the others of a sum in one pass.
const SUMMED_PAIRS: usize = 1500;

impl<R: Ring> MultiPoly<R> {
    /// The sum of some products of polynomials in the variables of `self`. Short ones are summed in one pass.
    pub(crate) fn sum_of_products(&self, factors: &[[&Self; 2]]) -> Result<Self> {
        if let Some(sum) = self.sum_by_insertion(factors) {
            return Ok(sum);
        }
        let layout = factors.as_flattened().iter().map(|f| f.layout).fold(self.layout, Layout::wider);
        let ([mut left, mut right], mut band, mut sum) =
            ([self.blank(layout), self.blank(layout)], Band::new(), self.blank(layout));
        let mut short = Vec::with_capacity(factors.len());
        for &[a, b] in factors.iter().filter(|[a, b]| !a.is_zero() && !b.is_zero()) {
            let [a, b] = if a.len() <= b.len() { [a, b] } else { [b, a] };
            if factors.len() > 1 && Method::needs_no_plan([Profile::of(a), Profile::of(b)], SUMMED_PAIRS) {
                band.resize(band.len() + a.len(), right.len()..right.len() + b.len());
                left.append(a);
                right.append(b);
                short.push([a, b]);
            } else {
                sum = sum.plus(a.checked_mul(b)?)?;
            }
        }
        match Self::sum_of_pairs([&left, &right], &band)? {
            Some(part) => sum.plus(part),
            None => short.iter().try_fold(sum, |sum, [a, b]| sum.plus(a.checked_mul(b)?)),
        }
    }

    fn plus(self, other: Self) -> Result<Self> {
        if self.is_zero() {
            Ok(other)
        } else if other.is_zero() {
            Ok(self)
        } else {
            self.checked_add(&other)
        }
    }

    /// Lists the terms of `other` after these, whatever their order. The layout holds them.
    fn append(&mut self, other: &Self) {
        if other.layout == self.layout {
            self.monomials.extend_from_slice(&other.monomials);
        } else {
            self.monomials.append(&mut other.exponents().repacked(self.layout));
        }
        self.coefficients.extend(other.coefficients.iter().cloned());
    }

    /// `None` if an exponent passes the layout. The guards take its carry, so the order of the terms was right up to there.
    pub(super) fn sum_of_pairs(factors: [&Self; 2], band: &Band) -> Result<Option<Self>> {
        if band.is_empty() {
            return Ok(Some(factors[0].clone()));
        }
        let sum = with_loops(factors, |loops| loops.sum_of_pairs(factors, band))?;
        Ok(sum.exponents().fit().then_some(sum))
    }

    /// A sum of products in the layout of `self`, if they are so small that any preparation would take longer.
    pub(super) fn sum_by_insertion(&self, factors: &[[&Self; 2]]) -> Option<Self> {
        const MOST_PAIRS: usize = 48;
        let (ring, pairs) = (
            &self.ring,
            factors.iter().fold(0, |pairs, [a, b]| a.len().saturating_mul(b.len()).saturating_add(pairs)),
        );
        let is_short =
            |f: &&Self| f.layout == self.layout && f.coefficients.iter().all(|c| ring.bits(c) <= 64);
        let is_small =
            pairs <= MOST_PAIRS && self.layout.words == 1 && factors.as_flattened().iter().all(is_short);
        // In an extension, the other methods reduce each sum only once.
        if !is_small || !ring.generator_degrees().is_empty() {
            return None;
        }
        let (mut sum, guards) = (self.blank(self.layout), self.layout.guards());
        sum.monomials.reserve(pairs);
        sum.coefficients.reserve(pairs);
        for [rows, columns] in factors {
            for (&left, a) in rows.monomials.iter().zip(rows.coefficients.iter()) {
                // The terms of a row descend, so the search for each goes on from the last.
                let mut place = 0;
                for (&right, b) in columns.monomials.iter().zip(columns.coefficients.iter()) {
                    let (monomial, term) =
                        (Some(left + right).filter(|sum| sum & guards == 0)?, ring.mul(a, b));
                    place += sum.monomials[place..].iter().take_while(|&&higher| higher > monomial).count();
                    if sum.monomials.get(place) == Some(&monomial) {
                        ring.add_assign(&mut sum.coefficients[place], &term, Sign::Plus);
                    } else {
                        sum.monomials.insert(place, monomial);
                        sum.coefficients.push(term);
                        sum.coefficients[place..].rotate_right(1);
                    }
                }
            }
        }
        Some(sum.without_zeros())
    }
}
