//! Products of polynomials with integer coefficients of any size.
//!
//! Each coefficient is cut into signed digits, and the coefficients are laid far enough apart that their
//! products do not meet. One convolution of digits then holds the whole product.

use crate::buffer::Buffer;
use crate::convolution::image;
use crate::garner::{Garner, PRIMES, capacity, forward_signed, integer, with_run};
use crate::limbs::Packer;
use crate::ntt::{RUN, points_for};
use crate::{Fork, Isa, Limbs};

/// The layout of one product.
#[derive(Clone, Copy, Debug)]
pub struct Kronecker {
    /// Bits in a digit, at most 63.
    width: u32,
    /// Digits in a coefficient of each factor.
    digits: [usize; 2],
    primes: usize,
    /// Coefficients in the product.
    len: usize,
}

impl Kronecker {
    /// The cheapest layout for factors of these lengths, both positive, and these coefficient sizes in bits.
    pub fn new(lens: [usize; 2], bits: [usize; 2]) -> Self {
        let layout = |primes: usize| {
            (2..=(capacity(primes) / 2 + 9).min(63)).rev().find_map(|width| {
                // A spare bit keeps the top digit positive.
                let digits = bits.map(|bits| bits / width as usize + 1);
                let terms = lens[0].min(lens[1]) * digits[0].min(digits[1]);
                let [a, b] = bits.map(|bits| bits.min(width as usize - 1) as u32);
                let fits = a + b + terms.next_power_of_two().ilog2() <= capacity(primes);
                fits.then_some(Self { width, digits, primes, len: lens[0] + lens[1] - 1 })
            })
        };
        (1..=3).filter_map(layout).min_by_key(Self::words).expect("three primes hold any product in memory")
    }

    /// The words in the transforms of one factor: a measure of both time and memory.
    pub fn words(&self) -> usize {
        self.primes * points_for(self.len * self.stride())
    }

    fn stride(&self) -> usize {
        self.digits[0] + self.digits[1] - 1
    }

    /// Writes the coefficients from `start` on of the product. `view` and `make` convert the caller's integers.
    pub fn multiply<T: Send + Sync>(
        &self,
        [a, b]: [&[T]; 2],
        (start, to): (usize, &mut [T]),
        (view, make): (impl Fn(&T) -> Limbs, impl Fn(Limbs) -> T + Sync),
        (isa, fork): (Isa, Fork),
    ) {
        let stride = self.stride();
        let garner = Garner::new(capacity(self.primes), points_for(self.len * stride), isa, fork);
        let images: Vec<_> = {
            let first = self.cut(a, self.digits[0], &view);
            let second = (!std::ptr::eq(a, b)).then(|| self.cut(b, self.digits[1], &view));
            let second = second.as_ref().unwrap_or(&first);
            garner
                .transforms
                .iter()
                .map(|ntt| image(ntt, &first, second, |f| forward_signed(ntt, f)))
                .collect()
        };
        let piece = (16 * RUN).div_ceil(stride);
        fork.weighted_pieces(to, piece, stride, &|offset, to| {
            self.join(&garner, &images, (start + offset) * stride, to, &make);
        });
    }

    /// Digits of at most `2^(width - 1)` in magnitude: the top bit of each field is lent to the next.
    fn cut<T>(&self, coefficients: &[T], count: usize, view: impl Fn(&T) -> Limbs) -> Buffer<i64> {
        let (stride, unused) = (self.stride(), 64 - self.width);
        let mut all = Buffer::zeroed((coefficients.len() - 1) * stride + count);
        for (digits, coefficient) in all.chunks_mut(stride).zip(coefficients) {
            let (limbs, mut lent) = (view(coefficient), 0);
            let sign = if limbs.negative { -1 } else { 1 };
            for (j, digit) in digits[..count].iter_mut().enumerate() {
                let field = ((limbs.window(j * self.width as usize) << unused) as i64) >> unused;
                *digit = sign * (field + lent);
                lent = i64::from(field < 0);
            }
        }
        all
    }

    fn join<T>(
        &self,
        garner: &Garner,
        images: &[Buffer<f64>],
        start: usize,
        to: &mut [T],
        make: impl Fn(Limbs) -> T,
    ) {
        let (stride, total) = (self.stride(), to.len() * self.stride());
        let (mut packer, mut carry, mut left) = (Packer::default(), Carry::default(), stride);
        let mut slots = to.iter_mut();
        with_run(|digits| {
            digits[self.primes..3].iter_mut().for_each(|unused| unused[..total.min(RUN)].fill(0.0));
            for offset in (0..total).step_by(RUN) {
                let len = RUN.min(total - offset);
                garner.digits(images, start + offset, len, digits);
                for ((&low, &middle), &high) in digits[0][..len].iter().zip(&digits[1]).zip(&digits[2]) {
                    carry.add([low, middle, high].map(integer));
                    packer.push(carry.take(self.width), self.width);
                    left -= 1;
                    if left == 0
                        && let Some(slot) = slots.next()
                    {
                        while !carry.is_sign() {
                            packer.push(carry.take(63), 63);
                        }
                        *slot = packer.finish(carry.high < 0, &make);
                        (carry, left) = (Carry::default(), stride);
                    }
                }
            }
        });
    }
}

/// A signed number of three words.
#[derive(Default)]
struct Carry {
    low: u64,
    high: i128,
}

impl Carry {
    /// Adds the number with these mixed-radix digits.
    #[inline(always)]
    fn add(&mut self, digits: [i64; 3]) {
        let upper = i128::from(digits[1]) + i128::from(digits[2]) * i128::from(PRIMES[1]);
        let low =
            i128::from(upper as u64) * i128::from(PRIMES[0]) + i128::from(digits[0]) + i128::from(self.low);
        self.low = low as u64;
        self.high += i128::from((upper >> 64) as i64) * i128::from(PRIMES[0]) + (low >> 64);
    }

    /// Shifts out the lowest `0 < width < 64` bits.
    #[inline(always)]
    fn take(&mut self, width: u32) -> u64 {
        let field = self.low & ((1 << width) - 1);
        self.low = self.low >> width | (self.high as u64) << (64 - width);
        self.high >>= width & 63;
        field
    }

    /// Whether the number is 0 or -1.
    #[inline(always)]
    fn is_sign(&self) -> bool {
        matches!((self.low, self.high), (0, 0) | (u64::MAX, -1))
    }
}
