//! Sums that keep the storage of their first operand.

use crate::multivariate::variables::union;
use crate::operators::balanced;
use crate::ring::{Elements, Sign, Storage};
use crate::{MultiPoly, Result, Ring};

impl<R: Ring> MultiPoly<R> {
    pub(super) fn sum_of(terms: impl Iterator<Item = Self>) -> Option<Self> {
        balanced(terms, |sum, term| sum + term)
    }

    /// Finds each term of `other` by bisection, and moves only the terms that follow a new one.
    pub(super) fn add_in_place(&mut self, other: &Self, sign: Sign) -> Result<()> {
        // Against a sum of like length, a search for each term would cost more than a pass over both.
        const LEAST_RATIO: usize = 4;
        let is_ready = LEAST_RATIO * other.len() <= self.len()
            && other.layout.most() <= self.layout.most()
            && union(&[&self.variables, &other.variables]) == self.variables;
        if !is_ready {
            *self = if sign == Sign::Plus { self.checked_add(other) } else { self.checked_sub(other) }?;
            return Ok(());
        }
        self.ring.require_same(&other.ring)?;
        let blank = self.blank(self.layout);
        let other = other.clone().in_variables(&blank.variables).repacked(self.layout);
        let (mut new_terms, mut has_zero) = (Vec::new(), false);
        for (monomial, c) in other.packed_terms() {
            let c = if sign == Sign::Plus { c.clone() } else { self.ring.neg(c) };
            match self.exponents().search(monomial) {
                Ok(term) => {
                    self.ring.add_assign(&mut self.coefficients[term], &c, Sign::Plus);
                    has_zero |= self.ring.is_zero(&self.coefficients[term]);
                }
                Err(place) => new_terms.push((place, monomial, c)),
            }
        }
        let (words, mut end) = (self.layout.words, self.len());
        self.coefficients.pad(&self.ring, end + new_terms.len());
        self.monomials.resize(self.len() * words, 0);
        // From the back, each run of old terms moves once, past room for the new terms that go before it.
        for (earlier, (place, monomial, c)) in new_terms.into_iter().enumerate().rev() {
            let room = earlier + 1;
            (place..end).rev().for_each(|term| self.coefficients.swap(term, term + room));
            self.monomials.copy_within(place * words..end * words, (place + room) * words);
            self.coefficients[place + earlier] = c;
            self.monomials[(place + earlier) * words..][..words].copy_from_slice(monomial);
            end = place;
        }
        if has_zero {
            *self = std::mem::replace(self, blank).without_zeros();
        }
        Ok(())
    }
}
