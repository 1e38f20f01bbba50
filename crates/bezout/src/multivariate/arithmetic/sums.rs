//! Sums of products of coefficients, kept in machine words where they fit and reduced only at the end.

use crate::BigResidues;
use crate::number::limbs::LinearCombination;
use crate::{Integer, Integers, Residues, Ring};
use bezout_kernels::Limbs;
use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::{AddAssign, Mul};

pub(crate) trait Sums<R: Ring>: Sync {
    type Factor: Clone + Send + Sync;
    type Sum: Clone;

    /// A coefficient of the left or the right factor, unless it does not suit this kind of sum.
    fn factor(&self, coefficient: &R::Element, side: usize) -> Option<Self::Factor>;
    fn zero(&self) -> Self::Sum;
    fn add(&self, sum: &mut Self::Sum, a: &Self::Factor, b: &Self::Factor);
    /// Whether the sum is plainly zero.
    fn is_blank(&self, sum: &Self::Sum) -> bool;
    /// The value of a sum, which starts again from 0.
    fn finish(&self, sum: &mut Self::Sum) -> R::Element;

    fn factors<'a>(&self, coefficients: &'a [R::Element], side: usize) -> Option<Cow<'a, [Self::Factor]>> {
        let mut factors = Vec::with_capacity(coefficients.len());
        for c in coefficients {
            factors.push(self.factor(c, side)?);
        }
        Some(factors.into())
    }
}

/// The ring's own arithmetic.
pub(crate) struct Plain<'a, R>(pub &'a R);

impl<R: Ring> Sums<R> for Plain<'_, R> {
    type Factor = R::Element;
    type Sum = R::Element;

    fn factor(&self, coefficient: &R::Element, _: usize) -> Option<R::Element> {
        Some(coefficient.clone())
    }

    fn zero(&self) -> R::Element {
        self.0.zero()
    }

    #[inline]
    fn add(&self, sum: &mut R::Element, a: &R::Element, b: &R::Element) {
        self.0.add_product(sum, a, b);
    }

    fn is_blank(&self, sum: &R::Element) -> bool {
        self.0.is_zero(sum)
    }

    fn finish(&self, sum: &mut R::Element) -> R::Element {
        std::mem::replace(sum, self.0.zero())
    }

    fn factors<'a>(&self, coefficients: &'a [R::Element], _: usize) -> Option<Cow<'a, [R::Element]>> {
        Some(coefficients.into())
    }
}

/// Integers and residues that fit a signed word, summed in three.
pub(crate) struct Carried<'a, R>(pub &'a R);

/// The low 128 bits, taken as signed, and how often they have wrapped round.
#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(8))]
pub(crate) struct ThreeWords(i128, i64);

/// A ring whose elements may be signed words.
pub(crate) trait Signed: Ring {
    fn word(&self, a: &Self::Element) -> Option<i64>;
    fn image(&self, sum: i128) -> Self::Element;
}

impl Signed for Integers {
    #[inline]
    fn word(&self, a: &Integer) -> Option<i64> {
        a.to_word()
    }

    #[inline]
    fn image(&self, sum: i128) -> Integer {
        sum.into()
    }
}

impl Signed for Residues {
    #[inline]
    fn word(&self, &a: &u64) -> Option<i64> {
        Some(self.kernel().balanced(a))
    }

    #[inline]
    fn image(&self, sum: i128) -> u64 {
        i64::try_from(sum)
            .map_or_else(|_| self.integer(&sum.into()), |word| self.kernel().reduce_signed(word))
    }
}

impl<R: Signed> Sums<R> for Carried<'_, R> {
    type Factor = i64;
    type Sum = ThreeWords;

    #[inline]
    fn factor(&self, coefficient: &R::Element, _: usize) -> Option<i64> {
        self.0.word(coefficient)
    }

    fn zero(&self) -> ThreeWords {
        ThreeWords::default()
    }

    #[inline(always)]
    fn add(&self, sum: &mut ThreeWords, a: &i64, b: &i64) {
        let (low, wrapped) = sum.0.overflowing_add(i128::from(*a) * i128::from(*b));
        sum.0 = low;
        if wrapped {
            sum.1 += if low < 0 { 1 } else { -1 };
        }
    }

    #[inline(always)]
    fn is_blank(&self, sum: &ThreeWords) -> bool {
        (sum.0, sum.1) == (0, 0)
    }

    #[inline]
    fn finish(&self, sum: &mut ThreeWords) -> R::Element {
        match std::mem::take(sum) {
            ThreeWords(low, 0) => self.0.image(low),
            ThreeWords(low, turns) => self.0.integer(&((&Integer::from(turns) << 128) + Integer::from(low))),
        }
    }
}

/// Integers and residues whose sums fit the type `T`, of one word or two, and so need no look at a carry.
pub(crate) struct Narrow<'a, R, T> {
    ring: &'a R,
    /// The greatest magnitude on the left side.
    most: u64,
    sum: PhantomData<T>,
}

impl<'a, R: Signed, T> Narrow<'a, R, T> {
    /// No sum has a coefficient of the right side twice, and their magnitudes add up to less than `norm`. `None` if
    /// they leave too little room for the left side to be worth a try.
    pub fn new(ring: &'a R, norm: u128) -> Option<Self> {
        let bits = 8 * size_of::<T>();
        let most = u64::try_from((1 << (bits - 1)) / norm).unwrap_or(u64::MAX);
        (norm >> (bits / 2 + 2) == 0).then_some(Self { ring, most, sum: PhantomData })
    }
}

impl<R: Signed, T> Sums<R> for Narrow<'_, R, T>
where
    T: Copy + Default + Eq + Sync + From<i64> + Into<i128> + AddAssign + Mul<Output = T>,
{
    type Factor = i64;
    type Sum = T;

    #[inline]
    fn factor(&self, coefficient: &R::Element, side: usize) -> Option<i64> {
        self.ring.word(coefficient).filter(|word| side == 1 || word.unsigned_abs() <= self.most)
    }

    fn zero(&self) -> T {
        T::default()
    }

    #[inline(always)]
    fn add(&self, sum: &mut T, a: &i64, b: &i64) {
        *sum += T::from(*a) * T::from(*b);
    }

    #[inline(always)]
    fn is_blank(&self, sum: &T) -> bool {
        *sum == T::default()
    }

    #[inline]
    fn finish(&self, sum: &mut T) -> R::Element {
        self.ring.image(std::mem::take(sum).into())
    }
}

/// Integers and residues of any length, summed as integers.
pub(crate) struct Long<'a, R>(pub &'a R);

/// A ring whose elements are integers of any length.
pub(crate) trait FromLimbs: Ring<Element = Integer> {
    fn element(&self, limbs: Limbs) -> Integer;
}

impl FromLimbs for Integers {
    #[inline]
    fn element(&self, limbs: Limbs) -> Integer {
        Integer::from_limbs(limbs)
    }
}

impl FromLimbs for BigResidues {
    fn element(&self, limbs: Limbs) -> Integer {
        self.residue(limbs)
    }
}

impl<R: FromLimbs> Sums<R> for Long<'_, R> {
    type Factor = Integer;
    type Sum = LinearCombination;

    fn factor(&self, coefficient: &Integer, _: usize) -> Option<Integer> {
        Some(coefficient.clone())
    }

    fn zero(&self) -> LinearCombination {
        LinearCombination::default()
    }

    #[inline]
    fn add(&self, sum: &mut LinearCombination, a: &Integer, b: &Integer) {
        sum.add_product(a, b);
    }

    fn is_blank(&self, sum: &LinearCombination) -> bool {
        sum.is_blank()
    }

    fn finish(&self, sum: &mut LinearCombination) -> Integer {
        sum.take_as(|limbs| self.0.element(limbs))
    }

    fn factors<'a>(&self, coefficients: &'a [Integer], _: usize) -> Option<Cow<'a, [Integer]>> {
        Some(coefficients.into())
    }
}
