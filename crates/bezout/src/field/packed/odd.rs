//! The arithmetic of GF(p^k) for an odd word `p`. An element's *digits* are its coefficients of the powers of the
//! generator, and as many as fit share a word.

use std::array::from_fn;
use std::ops::Range;
use std::slice::from_ref;

use bezout_kernels::{Modulus, Packed};

use super::automorphisms::Automorphisms;
use super::briefly;
use super::low_degree::LowDegree;
use crate::control::checkpoint;
use crate::ring::Slices;

use crate::univariate::multiples::Multiples;
use crate::univariate::quotient_ring::QuotientRing;
use crate::{Poly, Residues, Result};

/// Up to this degree a dense modulus reduces by a matrix, and products of elements go term by term.
const QUADRATIC_DEGREE: usize = if cfg!(test) { 12 } else { 200 };
/// A pass over some digits starts in the time of about so many products of digits.
const PASS_OVERHEAD: usize = 100;

pub(super) struct OddField {
    base: Residues,
    degree: usize,
    /// The bits of a digit. Unless it has a word to itself, the highest is spare.
    width: usize,
    /// The digits in a word.
    lanes: usize,
    /// The word whose digits are all 1.
    ones: u64,
    /// The power of the generator to the degree.
    tail: Vec<u64>,
    reduction: Reduction,
    quotient: QuotientRing<Residues>,
    automorphisms: Automorphisms,
}

enum Reduction {
    /// The places of the few terms of the tail.
    Sparse(Vec<usize>),
    Matrix(Multiples<Residues>),
    Division,
}

/// Returns `$body` from the function, if the field has a [`LowDegree`] form.
macro_rules! if_low_degree {
    ($field:expr, |$low:ident| $body:expr) => {
        if let Some($low) = $field.low_degree::<2>() {
            return $body;
        } else if let Some($low) = $field.low_degree::<3>() {
            return $body;
        } else if let Some($low) = $field.low_degree::<4>() {
            return $body;
        }
    };
}

impl OddField {
    pub fn new(modulus: &Poly<Residues>) -> Result<Self> {
        let (base, degree) = (modulus.ring, modulus.len() - 1);
        let lanes = (64 / (base.modulus().ilog2() as usize + 2)).max(1);
        let width = 64 / lanes;
        let tail = (-modulus.with(modulus.coefficients[..degree].to_vec())).coefficients;
        let places: Vec<usize> = (0..tail.len()).filter(|&i| tail[i] != 0).collect();
        let passes = places.len() * degree.div_ceil(degree + 1 - tail.len());
        let reduction = if passes * PASS_OVERHEAD + 2 * places.len() * degree
            <= degree * degree.min(QUADRATIC_DEGREE)
            || cfg!(test) && passes <= 3
        {
            Reduction::Sparse(places)
        } else if degree <= QUADRATIC_DEGREE {
            Reduction::Matrix(Multiples::new(&base, &tail, &tail, degree))
        } else {
            Reduction::Division
        };
        let ones = (0..lanes).map(|i| 1 << (width * i)).sum();
        Ok(Self {
            base,
            degree,
            width,
            lanes,
            ones,
            tail: tail.into_vec(),
            reduction,
            quotient: QuotientRing::new(modulus)?,
            automorphisms: Automorphisms::default(),
        })
    }

    fn prime(&self) -> &Modulus {
        self.base.kernel()
    }

    #[inline]
    fn low_degree<const K: usize>(&self) -> Option<LowDegree<'_, K>> {
        let has_room = self.base.modulus().leading_zeros() >= LowDegree::<K>::SPARE_BITS;
        (self.degree == K && K <= 2 * self.lanes && has_room).then(|| LowDegree {
            prime: self.prime(),
            places: from_fn(
                |i| if i < self.lanes { i * self.width } else { 64 + (i - self.lanes) * self.width },
            ),
            mask: u64::MAX >> (64 - self.width),
            tail: from_fn(|i| self.tail.get(i).copied().unwrap_or(0)),
        })
    }

    pub fn pack(&self, digits: &[u64]) -> Packed {
        let word = |digits: &[u64]| digits.iter().rfold(0, |word, digit| word << (self.width % 64) | digit);
        if self.lanes == 1 {
            Packed::new(digits)
        } else if digits.len() <= 2 * self.lanes {
            let (low, high) = digits.split_at(digits.len().min(self.lanes));
            Packed::short(u128::from(word(high)) << 64 | u128::from(word(low)))
        } else {
            Packed::new(&Vec::from_iter(digits.chunks(self.lanes).map(word)))
        }
    }

    /// Writes the digits to a list of zeros, as far as that reaches.
    #[inline]
    fn unpack<'a>(&self, a: &Packed, mut to: impl Iterator<Item = &'a mut u64>) {
        let mask = u64::MAX >> (64 - self.width);
        for &word in a.words() {
            for lane in 0..self.lanes {
                let Some(to) = to.next() else { return };
                *to = word >> (self.width * lane) & mask;
            }
        }
    }

    /// The most digits that one of the elements has up to its last that is not 0, and at least 1.
    fn most_digits(&self, elements: &[Packed]) -> usize {
        let mut most = 1;
        for a in elements {
            if let [lower @ .., top] = a.words() {
                most = most.max(lower.len() * self.lanes + (top.ilog2() / self.width as u32) as usize + 1);
            }
            if most == self.degree {
                break;
            }
        }
        most
    }

    pub fn digits(&self, a: &Packed) -> Vec<u64> {
        let mut digits = vec![0; self.most_digits(from_ref(a))];
        self.unpack(a, digits.iter_mut());
        digits
    }

    /// Reduces each digit of a word, which is below `2p`. The spare bit shows those that reach `p`.
    #[inline]
    fn corrected(&self, word: u64) -> u64 {
        let (p, spare) = (self.base.modulus(), self.width - 1);
        word - ((word + self.ones * ((1 << spare) - p)) >> spare & self.ones) * p
    }

    pub fn add(&self, a: &Packed, b: &Packed) -> Packed {
        a.zip(b, |a, b| if self.lanes == 1 { self.prime().add(a, b) } else { self.corrected(a + b) })
    }

    pub fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        a.zip(b, |a, b| match self.lanes {
            1 => self.prime().sub(a, b),
            _ => self.corrected(a + (self.ones * self.base.modulus() - b)),
        })
    }

    /// The element with these digits, fewer than twice the degree, which are overwritten.
    fn reduce(&self, mut digits: &mut [u64]) -> Packed {
        while digits.len() > self.degree {
            let end = match &self.reduction {
                Reduction::Sparse(places) => {
                    let end = self.degree.max(digits.len() + self.tail.len() - 1 - self.degree);
                    let (low, high) = digits.split_at_mut(end);
                    for &i in places {
                        self.prime().add_scaled(&mut low[end - self.degree + i..], high, self.tail[i]);
                    }
                    end
                }
                Reduction::Matrix(powers) => {
                    let (low, high) = digits.split_at_mut(self.degree);
                    powers.add_product(&self.base, low, high);
                    self.degree
                }
                Reduction::Division => return self.pack(&briefly(|| self.quotient.reduce(digits.to_vec()))),
            };
            digits = &mut digits[..end];
        }
        self.pack(digits)
    }

    /// Appends the element of each piece of `stride` digits.
    fn reduce_all(&self, digits: &mut [u64], stride: usize, to: &mut Vec<Packed>) {
        if_low_degree!(self, |low| low.reduce_all(digits.chunks(stride), to));
        to.extend(digits.chunks_mut(stride).map(|digits| self.reduce(digits)));
    }

    pub fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        if_low_degree!(self, |low| low.dot(from_ref(a), from_ref(b)));
        let (a, b) = (self.digits(a), self.digits(b));
        if a.len().min(b.len()) > QUADRATIC_DEGREE {
            return self.reduce(&mut briefly(|| self.base.product(&a, &b)));
        }
        let (mut product, (short, long)) =
            (vec![0; a.len() + b.len() - 1], if a.len() <= b.len() { (a, b) } else { (b, a) });
        self.prime().schoolbook(&short, &long, 0, &mut product);
        self.reduce(&mut product)
    }

    /// The sum of the products `a[i] b[i]`, which is reduced once.
    pub fn dot(&self, a: &[Packed], b: &[Packed]) -> Packed {
        if_low_degree!(self, |low| low.dot(a, b));
        let len = a.len().min(b.len());
        let (m, n) = (self.most_digits(&a[..len]), self.most_digits(&b[..len]));
        if m.min(n) > QUADRATIC_DEGREE {
            let mut sum = vec![0; m + n - 1];
            for (a, b) in a.iter().zip(b) {
                self.base
                    .add_slice(&mut sum, &briefly(|| self.base.product(&self.digits(a), &self.digits(b))));
            }
            return self.reduce(&mut sum);
        }
        // Each row has one digit of all the elements. Those of `b` descend, so a digit of the sum is one dot product.
        let mut room = vec![0; (m + n) * (len + 1) - 1];
        let (sum, rows) = room.split_at_mut(m + n - 1);
        let (left, right) = rows.split_at_mut(m * len);
        for i in 0..len {
            self.unpack(&a[i], left[i..].iter_mut().step_by(len));
            self.unpack(&b[i], right[..=(n - 1) * len + i].iter_mut().rev().step_by(len));
        }
        for (i, digit) in sum.iter_mut().enumerate() {
            *digit = self
                .prime()
                .dot(&left[(i + 1).saturating_sub(n) * len..], &right[n.saturating_sub(i + 1) * len..]);
        }
        self.reduce(sum)
    }

    /// `a += factor b`, by the matrix of the factor.
    pub fn add_scaled(&self, a: &mut [Packed], b: &[Packed], factor: &Packed) {
        if_low_degree!(self, |low| low.add_scaled(a, b, factor));
        let multiples = Multiples::new(&self.base, &self.digits(factor), &self.tail, self.degree);
        let mut room = vec![0; 2 * self.degree];
        for (a, b) in a.iter_mut().zip(b) {
            room.fill(0);
            let (sum, digits) = room.split_at_mut(self.degree);
            self.unpack(a, sum.iter_mut());
            self.unpack(b, digits.iter_mut());
            multiples.add_product(&self.base, sum, digits);
            *a = self.pack(sum);
        }
    }

    /// By Kronecker's substitution: the elements are laid far enough apart for their products.
    pub fn convolve(&self, a: &[Packed], b: &[Packed], range: Range<usize>) -> Result<Vec<Packed>> {
        let (m, n) = (self.most_digits(a), self.most_digits(b));
        let stride = m + n - 1;
        self.base.reserve_lists(((a.len() + b.len()) * stride) as f64 / 3.0, "the product")?;
        let spread = |f: &[Packed], most: usize| {
            let mut digits = vec![0; (f.len() - 1) * stride + most];
            f.iter()
                .zip(digits.chunks_mut(stride))
                .for_each(|(c, to)| self.unpack(c, to.iter_mut().take(most)));
            digits
        };
        let (left, right) = (spread(a, m), (!std::ptr::eq(a, b)).then(|| spread(b, n)));
        let places = range.start * stride..range.end * stride;
        let mut digits = self.base.window(&left, right.as_ref().unwrap_or(&left), places)?;
        let mut product = Vec::with_capacity(range.len());
        for run in digits.chunks_mut(64 * stride) {
            checkpoint()?;
            self.reduce_all(run, stride, &mut product);
        }
        Ok(product)
    }

    /// Raises each element to the power `p^times`, for a positive number of times.
    pub fn conjugate(&self, elements: &mut [Packed], times: usize) -> Result<()> {
        if self.most_digits(elements) > 1 {
            let mut digits: Vec<Vec<u64>> = elements.iter().map(|a| self.digits(a)).collect();
            self.automorphisms.apply(&self.quotient, &self.tail, &mut digits, times)?;
            elements.iter_mut().zip(&digits).for_each(|(a, digits)| *a = self.pack(digits));
        }
        Ok(())
    }
}
