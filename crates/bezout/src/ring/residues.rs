//! Residues modulo a word.

use std::convert::identity;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use bezout_kernels::{Modulus, NARROW_LIMIT, Plan, is_prime};

use super::transform::{Transformer, points_for_window};
use super::{Field, Ring, Slices, composite_modulus, modulus_too_small};
use crate::control::{checkpoint, reserve, threads};
use crate::{Integer, Rational, Result};

/// The integers modulo `n`, for `2 <= n < 2^64`. An element is a `u64`, and results lie in `0..n`.
///
/// Products are fastest modulo a prime below `2^30` that is 1 modulo a large power of two, such as 998244353.
///
/// ```
/// use bezout::{Residues, Ring};
/// assert_eq!(Residues::new(7)?.inverse(&2), Some(4));
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Residues(Modulus);

/// The elements of a generic ring, seen as words.
pub struct WordView<'a, E> {
    pub(crate) modulus: &'a Modulus,
    pub(crate) view: fn(&[E]) -> &[u64],
    pub(crate) view_mut: fn(&mut [E]) -> &mut [u64],
    pub(crate) into_words: fn(Vec<E>) -> Vec<u64>,
    pub(crate) from_words: fn(Vec<u64>) -> Vec<E>,
}

impl<E: Clone> WordView<'_, E> {
    pub(crate) fn ring(&self) -> Residues {
        Residues(*self.modulus)
    }

    #[inline]
    pub(crate) fn one_of(&self, element: &E) -> u64 {
        (self.view)(std::slice::from_ref(element))[0]
    }

    #[inline]
    pub(crate) fn element(&self, ring: &impl Ring<Element = E>, word: u64) -> E {
        let mut element = ring.zero();
        (self.view_mut)(std::slice::from_mut(&mut element))[0] = word;
        element
    }
}

impl Residues {
    /// The ring modulo `n`, or an error if `n < 2`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Residues::new(1).is_err());
    /// ```
    pub fn new(n: u64) -> Result<Self> {
        if n < 2 { Err(modulus_too_small(n)) } else { Ok(Self(Modulus::new(n, is_prime(n)))) }
    }

    /// The modulus.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Residues::new(7)?.modulus(), 7);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn modulus(&self) -> u64 {
        self.0.value()
    }

    /// For a number that is known to be prime.
    pub(crate) fn prime(p: u64) -> Self {
        Self(Modulus::new(p, true))
    }

    #[inline]
    pub(crate) fn kernel(&self) -> &Modulus {
        &self.0
    }

    /// Up to this length of the shorter factor, a product goes term by term.
    pub(crate) fn schoolbook_limit(modulus: &Modulus, len: usize) -> usize {
        match (modulus.value() < NARROW_LIMIT, Plan::is_direct(modulus, len)) {
            (true, true) => 24,
            (true, false) => 64,
            (false, true) => 12,
            (false, false) => 48,
        }
    }

    /// Cuts `long` into blocks that share the transform of `short`.
    fn by_blocks(&self, short: &[u64], long: &[u64]) -> Result<Vec<u64>> {
        let transformer =
            Transformer::new(self, (4 * short.len()).next_power_of_two().max(512), short.len())?;
        let (fixed, block_len) = (transformer.forward(short), transformer.points() + 1 - short.len());
        let mut product = vec![0; short.len() + long.len() - 1];
        for (i, block) in long.chunks(block_len).enumerate() {
            let part = transformer
                .product([&fixed, &transformer.forward(block)], 0..short.len() + block.len() - 1)?;
            self.add_slice(&mut product[i * block_len..], &part);
        }
        Ok(product)
    }
}

impl Field for Residues {}

impl Ring for Residues {
    type Element = u64;
    type Storage = super::InlineWords;
    const GROWS: bool = false;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn integer(&self, n: &Integer) -> u64 {
        n.residue(&self.0)
    }

    fn characteristic(&self) -> Integer {
        self.modulus().into()
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        self.canonical(*a) == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(self.canonical(*a), self.canonical(*b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(self.canonical(*a), self.canonical(*b))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(self.canonical(*a), self.canonical(*b))
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        self.0.inverse(self.canonical(*a))
    }

    #[inline]
    fn canonical(&self, a: u64) -> u64 {
        if a < self.modulus() { a } else { a % self.modulus() }
    }

    fn require_domain(&self) -> Result<()> {
        if self.0.is_prime() { Ok(()) } else { Err(composite_modulus(self.modulus())) }
    }

    #[inline]
    fn bits(&self, _: &u64) -> usize {
        0
    }

    fn sort_key(&self, a: &u64) -> Vec<Rational> {
        vec![(*a).into()]
    }

    fn described(description: &super::Description) -> Result<Self> {
        Self::new(description.modulus()?.try_into().map_err(|_| super::description::other_ring())?)
    }

    fn convolve(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Result<Vec<u64>> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if super::binary::suits(&self.0, short.len(), range.len()) {
            return super::binary::convolve(a, b, range);
        }
        let len = a.len() + b.len() - 1;
        if short.len().min(range.len()) <= Self::schoolbook_limit(&self.0, len) {
            let mut product = vec![0; range.len()];
            self.0.schoolbook(short, long, range.start, &mut product);
            return Ok(product);
        }
        if long.len() >= 16 * short.len().max(128) {
            let mut product = self.by_blocks(short, long)?;
            product.truncate(range.end);
            product.drain(..range.start);
            return Ok(product);
        }
        let points = points_for_window(len, range.start..range.end.max(long.len()));
        reserve(48.0 * points as f64, "the product")?;
        checkpoint()?;
        let mut product = vec![0; range.len()];
        Plan::new(&self.0, points, short.len(), threads::fork()).multiply(a, b, range.start, &mut product);
        Ok(product)
    }

    #[inline]
    fn words(&self) -> Option<WordView<'_, u64>> {
        Some(WordView {
            modulus: &self.0,
            view: |words| words,
            view_mut: |words| words,
            into_words: identity,
            from_words: identity,
        })
    }
}

impl Hash for Residues {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus().hash(state);
    }
}

impl fmt::Display for Residues {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Z/{}", self.modulus())
    }
}

impl fmt::Debug for Residues {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Residues").field(&self.modulus()).finish()
    }
}
