//! How a polynomial keeps its coefficients. Each ring names its own way.
//!
//! Every storage lends a slice of elements, so any algorithm runs on any ring. Over Q that slice is a view which is built
//! on first use, and the methods here are those that do without it.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{DerefMut, Range};

use smallvec::SmallVec;

use super::{Elements, Ring, Slices};
use crate::Result;

/// Word-size residues. An element of GF(2^8), or of any field of no higher degree, needs no allocation.
pub type InlineWords = SmallVec<[u64; INLINE_WORDS]>;
pub(crate) const INLINE_WORDS: usize = 8;

/// The sign of the second operand of a sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

/// A list of elements of the ring `R`.
pub trait Storage<R: Ring>:
    DerefMut<Target = [R::Element]>
    + From<Vec<R::Element>>
    + FromIterator<R::Element>
    + Extend<R::Element>
    + Clone
    + Default
    + Eq
    + Hash
    + Debug
    + Send
    + Sync
{
    /// Whether the slice costs nothing.
    const HOLDS_ELEMENTS: bool = true;

    fn into_vec(self) -> Vec<R::Element>;
    fn push(&mut self, element: R::Element);
    fn truncate(&mut self, len: usize);
    fn reserve(&mut self, more: usize);
    fn split_off(&mut self, start: usize) -> Self;
    /// Appends zeros up to this length.
    fn pad(&mut self, ring: &R, len: usize);

    #[inline]
    fn count(&self) -> usize {
        self.len()
    }

    /// The list of one element.
    #[inline]
    fn single(element: R::Element) -> Self {
        std::iter::once(element).collect()
    }

    /// The slice, unless building it passes a limit.
    #[inline]
    fn view(&self) -> Result<&[R::Element]> {
        Ok(self)
    }

    #[inline]
    fn element(&self, index: usize) -> R::Element {
        self[index].clone()
    }

    #[inline]
    fn is_zero_at(&self, ring: &R, index: usize) -> bool {
        ring.is_zero(&self[index])
    }

    /// About how many bits the longest element takes.
    fn most_bits(&self, ring: &R) -> usize {
        self.iter().map(|c| ring.bits(c)).max().unwrap_or(0)
    }

    #[inline]
    fn exchange(&mut self, i: usize, j: usize) {
        self.swap(i, j);
    }

    #[inline]
    fn reverse_order(&mut self) {
        self.reverse();
    }

    /// Takes the form that suits arithmetic, after elements were pushed or changed.
    #[inline]
    fn settle(&mut self) {}

    /// Drops the zeros at the end.
    #[inline]
    fn trim(&mut self, ring: &R) {
        self.truncate((0..self.count()).rfind(|&i| !self.is_zero_at(ring, i)).map_or(0, |top| top + 1));
    }

    /// A copy of the part of a range that the list has.
    fn part(&self, range: Range<usize>) -> Self {
        self[range.start.min(self.len())..range.end.min(self.len())].iter().cloned().collect()
    }

    /// Adds or subtracts term by term, and grows to the length of the other.
    #[inline]
    fn add(&mut self, ring: &R, other: &Self, sign: Sign) {
        self.pad(ring, other.count());
        ring.add_signed(self, other, sign);
    }

    #[inline]
    fn negate(&mut self, ring: &R) {
        ring.negate_slice(self);
    }

    #[inline]
    fn scale(&mut self, ring: &R, factor: &R::Element) {
        ring.scale_slice(self, factor);
    }

    /// Multiplies each element by the number that its index is given.
    #[inline]
    fn weigh(&mut self, ring: &R, weight: impl Fn(usize) -> u64) {
        self.iter_mut().enumerate().for_each(|(i, c)| ring.mul_assign(c, &ring.word(weight(i))));
    }

    /// Divides each element but the first by its index. It changes nothing, and gives `None`, unless all of those are units.
    fn divide_by_indices(&mut self, ring: &R) -> Option<()> {
        let reciprocals = ring.inverses(&ring.counting(1..self.len()))?;
        ring.mul_slice(self.get_mut(1..).unwrap_or_default(), &reciprocals);
        Some(())
    }

    /// The first `len` coefficients of the product of two polynomials, which has that many.
    #[inline]
    fn product(&self, ring: &R, other: &Self, len: usize) -> Result<Self> {
        ring.window(self, other, 0..len).map(Self::from)
    }

    /// Multiplies the polynomial with these coefficients by a short one, term by term, in place. Neither is empty.
    fn multiply_by_short(&mut self, ring: &R, factor: &Self) {
        let (len, (first, others)) = (self.len(), factor.split_first().expect("it is not empty"));
        self.pad(ring, len + others.len());
        // From the top down, a term adds only to those that are finished with.
        for i in (0..len).rev() {
            let (term, higher) = self[i..].split_first_mut().expect("it is in the list");
            higher.iter_mut().zip(others).for_each(|(sum, c)| ring.add_product(sum, term, c));
            ring.mul_assign(term, first);
        }
    }

    /// The value of the polynomial with these coefficients.
    #[inline]
    fn value_at(&self, ring: &R, point: &R::Element) -> R::Element {
        ring.value(self, point)
    }
}

impl<R: Ring> Storage<R> for Vec<R::Element> {
    #[inline]
    fn into_vec(self) -> Self {
        self
    }

    #[inline]
    fn push(&mut self, element: R::Element) {
        self.push(element);
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }

    fn reserve(&mut self, more: usize) {
        self.reserve(more);
    }

    fn split_off(&mut self, start: usize) -> Self {
        self.split_off(start)
    }

    fn pad(&mut self, ring: &R, len: usize) {
        if self.len() < len {
            self.resize(len, ring.zero());
        }
    }
}

impl<R: Ring<Element = u64>> Storage<R> for InlineWords {
    #[inline]
    fn into_vec(self) -> Vec<u64> {
        self.into_vec()
    }

    #[inline]
    fn push(&mut self, element: u64) {
        self.push(element);
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }

    fn reserve(&mut self, more: usize) {
        self.reserve_exact(more);
    }

    fn split_off(&mut self, start: usize) -> Self {
        self.drain(start..).collect()
    }

    #[inline]
    fn pad(&mut self, _: &R, len: usize) {
        self.resize(len.max(self.len()), 0);
    }

    #[inline]
    fn product(&self, ring: &R, other: &Self, len: usize) -> Result<Self> {
        let Some(words) = ring.words().filter(|_| (1..=INLINE_WORDS).contains(&len)) else {
            return ring.window(self, other, 0..len).map(Self::from);
        };
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let mut product = Self::from_buf_and_len([0; INLINE_WORDS], len);
        words.modulus.schoolbook(
            &short[..short.len().min(len)],
            &long[..long.len().min(len)],
            0,
            &mut product,
        );
        Ok(product)
    }

    fn weigh(&mut self, ring: &R, weight: impl Fn(usize) -> u64) {
        let weights = Self::from_iter((0..self.len()).map(|i| ring.word(weight(i))));
        ring.mul_slice(self, &weights);
    }
}
