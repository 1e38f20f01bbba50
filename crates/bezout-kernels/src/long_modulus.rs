//! Lists of residues modulo a number `n` of any length, where a whole sum of products is reduced once.
//!
//! A residue has the `w` words of `n`, the lowest first, and a *sum* has `2 w + 1`. Montgomery's reduction divides a sum by
//! `R = 2^(64 (w + 1))`. The extra word leaves less than `2 n` of any sum of under `2^64` products.

use crate::{add_row, word_inverse};

/// An odd modulus, or 2, for which `R` counts as 1.
#[derive(Clone)]
pub struct LongModulus {
    n: Vec<u64>,
    /// `-1 / n` modulo `2^64`.
    clearing_factor: u64,
    routines: Routines,
}

/// What is done to single residues, unrolled for a short modulus.
#[derive(Clone, Copy)]
struct Routines {
    add_product: fn(&mut [u64], &[u64], &[u64]),
    reduce: fn(&LongModulus, &mut [u64], &mut [u64]),
    add: fn(&[u64], &mut [u64], &[u64], bool),
}

impl Routines {
    const ANY: Self = Self { add_product: add_long_product, reduce: reduce_long, add };
    const MODULO_TWO: Self = Self { reduce: |_, sum, to| to[0] = sum[0] & 1, ..Self::ANY };

    const fn unrolled<const W: usize>() -> Self {
        Self {
            add_product: add_product::<W>,
            reduce: reduce::<W>,
            add: |n, a, b, subtracts| add(&n[..W], a, b, subtracts),
        }
    }
}

impl LongModulus {
    /// `None` for an even number other than 2. The highest word is not 0.
    pub fn new(n: &[u64]) -> Option<Self> {
        let routines = match n.len() {
            _ if n == [2] => Routines::MODULO_TWO,
            _ if n.first()? % 2 == 0 => return None,
            2 => Routines::unrolled::<2>(),
            3 => Routines::unrolled::<3>(),
            4 => Routines::unrolled::<4>(),
            5 => Routines::unrolled::<5>(),
            6 => Routines::unrolled::<6>(),
            7 => Routines::unrolled::<7>(),
            8 => Routines::unrolled::<8>(),
            9 => Routines::unrolled::<9>(),
            _ => Routines::ANY,
        };
        Some(Self { n: n.to_vec(), clearing_factor: word_inverse(n[0]).wrapping_neg(), routines })
    }

    /// The words of a residue.
    #[inline]
    pub fn width(&self) -> usize {
        self.n.len()
    }

    /// The words of a sum.
    #[inline]
    pub fn sum_width(&self) -> usize {
        2 * self.n.len() + 1
    }

    /// The logarithm of `R`.
    pub fn radix_bits(&self) -> usize {
        if self.n == [2] { 0 } else { 64 * (self.width() + 1) }
    }

    /// Adds the product of two polynomials to a list of sums.
    #[inline]
    pub fn add_products(&self, sums: &mut [u64], a: &[u64], b: &[u64]) {
        if a.len() == self.width() && b.len() == a.len() {
            (self.routines.add_product)(sums, a, b);
        } else {
            self.add_all_products(sums, a, b);
        }
    }

    fn add_all_products(&self, sums: &mut [u64], mut a: &[u64], b: &[u64]) {
        let (width, mut start) = (self.width(), 0);
        while let Some((factor, later)) = a.split_at_checked(width) {
            let (mut rest, mut place) = (if factor.iter().all(|&word| word == 0) { &[] } else { b }, start);
            while let Some((other, later)) = rest.split_at_checked(width) {
                (self.routines.add_product)(&mut sums[place..], factor, other);
                (rest, place) = (later, place + self.sum_width());
            }
            (a, start) = (later, start + self.sum_width());
        }
    }

    /// Writes the first sum of a list over `R` as the first residue of another. The sum is overwritten.
    #[inline]
    pub fn reduce(&self, sum: &mut [u64], to: &mut [u64]) {
        (self.routines.reduce)(self, sum, to);
    }

    /// `a += b` or `a -= b`, for lists of which `a` is no shorter.
    #[inline]
    pub fn add(&self, a: &mut [u64], b: &[u64], subtracts: bool) {
        let mut start = 0;
        while start < b.len() {
            (self.routines.add)(&self.n, &mut a[start..], &b[start..], subtracts);
            start += self.width();
        }
    }

    /// One layer of a Fourier transform: turns `low` and `high` into `low + factor high / R` and `low - factor high / R`.
    pub fn butterflies(&self, low: &mut [u64], high: &mut [u64], factor: &[u64], room: &mut [u64]) {
        let (width, (sum, product)) = (self.width(), room.split_at_mut(self.sum_width()));
        for start in (0..low.len()).step_by(width) {
            let (low, high) = (&mut low[start..][..width], &mut high[start..][..width]);
            sum.fill(0);
            (self.routines.add_product)(sum, high, factor);
            self.reduce(sum, product);
            high.copy_from_slice(low);
            (self.routines.add)(&self.n, low, product, false);
            (self.routines.add)(&self.n, high, product, true);
        }
    }
}

fn add_product<const W: usize>(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (sum, a, b, mut top) = (&mut sum[..=2 * W], &a[..W], &b[..W], 0);
    for (i, &factor) in b.iter().enumerate() {
        top = add_short_row(&mut sum[i..=i + W], a, factor, top);
    }
    sum[2 * W] += top;
}

fn add_long_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    b.iter().enumerate().for_each(|(i, &factor)| add_row(&mut sum[i..=2 * a.len()], a, factor, false));
}

fn reduce<const W: usize>(modulus: &LongModulus, sum: &mut [u64], to: &mut [u64]) {
    let (sum, n, mut top) = (&mut sum[..=2 * W], &modulus.n[..W], 0);
    for i in 0..=W {
        let factor = sum[i].wrapping_mul(modulus.clearing_factor);
        top = add_short_row(&mut sum[i..=i + W], n, factor, top);
    }
    write_reduced(n, &sum[W + 1..], top != 0, to);
}

fn reduce_long(modulus: &LongModulus, sum: &mut [u64], to: &mut [u64]) {
    let (n, width, mut top) = (&modulus.n, modulus.width(), 0);
    for i in 0..=width {
        // The word above the row is set aside, so that its place catches the carry.
        let (factor, above) =
            (sum[i].wrapping_mul(modulus.clearing_factor), std::mem::take(&mut sum[i + width]));
        add_row(&mut sum[i..=i + width], n, factor, false);
        (sum[i + width], top) = split(u128::from(sum[i + width]) + u128::from(above) + u128::from(top));
    }
    write_reduced(n, &sum[width + 1..], top != 0, to);
}

/// Adds `factor n` to one word more than `n` has, and `top` to the last of them. Returns the carry.
#[inline(always)]
fn add_short_row(sum: &mut [u64], n: &[u64], factor: u64, top: u64) -> u64 {
    let mut carry = 0;
    for (to, &word) in sum.iter_mut().zip(n) {
        (*to, carry) = split(u128::from(word) * u128::from(factor) + u128::from(*to) + u128::from(carry));
    }
    (sum[n.len()], carry) = split(u128::from(sum[n.len()]) + u128::from(carry) + u128::from(top));
    carry
}

/// From `0..2n` to `0..n`, for a number with one more bit on top of its words.
#[inline(always)]
fn write_reduced(n: &[u64], words: &[u64], top: bool, to: &mut [u64]) {
    let to = &mut to[..n.len()];
    to.copy_from_slice(&words[..n.len()]);
    let is_negative = add_masked(to, n, u64::MAX, true) == 0 && !top;
    add_masked(to, n, u64::from(is_negative).wrapping_neg(), false);
}

#[inline(always)]
fn add(n: &[u64], a: &mut [u64], b: &[u64], subtracts: bool) {
    let (a, b) = (&mut a[..n.len()], &b[..n.len()]);
    let is_negative = match subtracts {
        true => add_masked(a, b, u64::MAX, true) == 0,
        false => add_masked(a, b, u64::MAX, false) + add_masked(a, n, u64::MAX, true) == 0,
    };
    add_masked(a, n, u64::from(is_negative).wrapping_neg(), false);
}

/// Adds or subtracts the bits of `b` that a mask has. Returns the carry, which for a difference is 0 if that is negative.
#[inline(always)]
fn add_masked(a: &mut [u64], b: &[u64], mask: u64, subtracts: bool) -> u64 {
    let (flip, mut carry) = (u64::from(subtracts).wrapping_neg(), u64::from(subtracts));
    for (to, &word) in a.iter_mut().zip(b) {
        (*to, carry) = split(u128::from(*to) + u128::from(word & mask ^ flip) + u128::from(carry));
    }
    carry
}

/// The low word and the high.
#[inline(always)]
fn split(n: u128) -> (u64, u64) {
    (n as u64, (n >> 64) as u64)
}
