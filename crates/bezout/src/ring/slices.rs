//! Arithmetic on lists of coefficients, the constant term first. Word-size residues go to the kernels.

use std::ops::Range;

use super::{Elements, Ring, Sign};
use crate::Result;
use crate::control::{checkpoint, reserve};

/// Two slices are walked as far as the shorter goes, and a list stands for itself followed by zeros.
pub(crate) trait Slices: Ring {
    #[inline(never)]
    fn zeros(&self, len: usize) -> Vec<Self::Element> {
        vec![self.zero(); len]
    }

    /// The coefficients in `range`.
    #[inline(never)]
    fn padded(&self, a: &[Self::Element], range: Range<usize>) -> Vec<Self::Element> {
        let mut part = Vec::with_capacity(range.len());
        part.extend_from_slice(&a[range.start.min(a.len())..range.end.min(a.len())]);
        part.resize(range.len(), self.zero());
        part
    }

    /// About how many bits a coefficient has in a power of the polynomial with these coefficients.
    fn bits_in_power(&self, terms: usize, bits: usize, exponent: f64) -> f64 {
        let grows = self.grows() && bits > 0;
        if grows { exponent * (bits as f64 - 1.0 + (terms as f64).log2()) } else { bits as f64 }
    }

    /// `a += b`.
    fn add_slice(&self, a: &mut [Self::Element], b: &[Self::Element]) {
        match self.words() {
            Some(words) => words.modulus.add_slice((words.view_mut)(a), (words.view)(b)),
            None => a.iter_mut().zip(b).for_each(|(a, b)| self.add_assign(a, b, Sign::Plus)),
        }
    }

    /// `a -= b`.
    fn sub_slice(&self, a: &mut [Self::Element], b: &[Self::Element]) {
        match self.words() {
            Some(words) => words.modulus.sub_slice((words.view_mut)(a), (words.view)(b)),
            None => a.iter_mut().zip(b).for_each(|(a, b)| self.add_assign(a, b, Sign::Minus)),
        }
    }

    #[inline]
    fn add_signed(&self, a: &mut [Self::Element], b: &[Self::Element], sign: Sign) {
        if sign == Sign::Plus { self.add_slice(a, b) } else { self.sub_slice(a, b) }
    }

    /// The value of the polynomial with these coefficients.
    fn value(&self, f: &[Self::Element], point: &Self::Element) -> Self::Element {
        /// Up to this many terms, Horner's rule is the fastest.
        const SHORT: usize = 16;
        if let Some(words) = self.words().filter(|_| f.len() > SHORT) {
            return words.element(self, words.modulus.evaluate((words.view)(f), words.one_of(point)));
        } else if f.len() > SHORT && self.grows() {
            // Halving keeps the operands of each product alike in size.
            let (low, high) = f.split_at(f.len() / 2);
            let mut sum = self.value(low, point);
            self.add_product(&mut sum, &self.value(high, point), &self.power(point, low.len() as u64));
            return sum;
        }
        let mut sum = self.zero();
        for c in f.iter().rev() {
            self.mul_assign(&mut sum, point);
            self.add_assign(&mut sum, c, Sign::Plus);
        }
        sum
    }

    #[inline(never)]
    fn negate_slice(&self, a: &mut [Self::Element]) {
        match self.words() {
            Some(words) => words.modulus.scale_slice((words.view_mut)(a), words.modulus.neg(1)),
            None => a.iter_mut().for_each(|a| self.negate(a)),
        }
    }

    /// `a *= b`, term by term.
    fn mul_slice(&self, a: &mut [Self::Element], b: &[Self::Element]) {
        match self.words() {
            Some(words) => words.modulus.mul_slice((words.view_mut)(a), (words.view)(b)),
            None => self.mul_in_place(a, b),
        }
    }

    /// The inverse of each element, if all have one. In a finite ring that takes a single inversion.
    fn inverses(&self, a: &[Self::Element]) -> Option<Vec<Self::Element>> {
        if a.len() < 2 || self.grows() {
            return a.iter().map(|a| self.inverse(a)).collect();
        }
        let (low, high) = a.split_at(a.len().div_ceil(2));
        let mut products = low.to_vec();
        self.mul_slice(&mut products, high);
        let mut inverses = self.inverses(&products)?;
        inverses.extend_from_within(..high.len());
        self.mul_slice(&mut inverses, high);
        self.mul_slice(&mut inverses[low.len()..], low);
        Some(inverses)
    }

    /// The images of the integers in `range`.
    fn counting(&self, range: Range<usize>) -> Vec<Self::Element> {
        range.map(|n| self.small(n)).collect()
    }

    /// The first `len` powers of `base`, from 1.
    #[inline(never)]
    fn powers(&self, base: &Self::Element, len: usize) -> Vec<Self::Element> {
        let mut powers = self.padded(&[self.one()], 0..len.min(1));
        while powers.len() < len {
            let (known, step) = (powers.len(), self.mul(&powers[powers.len() - 1], base));
            powers.extend_from_within(..known.min(len - known));
            self.scale_slice(&mut powers[known..], &step);
        }
        powers
    }

    /// 1, and then the product of the first factor, of the first two, and so on.
    fn partial_products(&self, factors: &[Self::Element]) -> Vec<Self::Element> {
        let mut products = Vec::with_capacity(factors.len() + 1);
        products.push(self.one());
        factors.iter().for_each(|factor| products.push(self.mul(&products[products.len() - 1], factor)));
        products
    }

    /// Fails if work on lists of this length, with some copies, would pass the memory limit.
    #[inline(never)]
    fn reserve_lists(&self, len: f64, what: &str) -> Result<()> {
        reserve(6.0 * len * (size_of::<Self::Element>() + self.bits(&self.one()) / 8) as f64, what)
    }

    /// `a *= factor`.
    fn scale_slice(&self, a: &mut [Self::Element], factor: &Self::Element) {
        match self.words() {
            _ if self.is_one(factor) => {}
            Some(words) => words.modulus.scale_slice((words.view_mut)(a), words.one_of(factor)),
            None => a.iter_mut().for_each(|a| self.mul_assign(a, factor)),
        }
    }

    /// `a += factor b`.
    fn add_scaled(&self, a: &mut [Self::Element], b: &[Self::Element], factor: &Self::Element) {
        match self.words() {
            _ if self.is_zero(factor) => {}
            Some(words) => {
                words.modulus.add_scaled((words.view_mut)(a), (words.view)(b), words.one_of(factor))
            }
            None if self.scales_in_place() && b.len() > 2 => self.add_scaled_in_place(a, b, factor),
            None => {
                let terms = a.iter_mut().zip(b).filter(|(_, b)| !self.is_zero(b));
                terms.for_each(|(a, b)| self.add_product(a, b, factor));
            }
        }
    }

    /// The sum of the products `a[i] b[i]`.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        match self.words() {
            Some(words) => words.element(self, words.modulus.dot((words.view)(a), (words.view)(b))),
            None => self.sum_of_products(a, b),
        }
    }

    /// `a += b x^shift`, growing `a` as needed.
    #[inline(never)]
    fn add_shifted(&self, a: &mut Vec<Self::Element>, b: &[Self::Element], shift: usize) {
        a.resize(a.len().max(shift + b.len()), self.zero());
        self.add_slice(&mut a[shift..], b);
    }

    /// `a b`, which may have leading zeros where the ring has zero divisors.
    #[inline(never)]
    fn product(&self, a: &[Self::Element], b: &[Self::Element]) -> Result<Vec<Self::Element>> {
        if a.is_empty() || b.is_empty() {
            Ok(Vec::new())
        } else {
            self.convolve(a, b, 0..a.len() + b.len() - 1)
        }
    }

    /// The coefficients in `range` of `a b`: a short, a middle or a high product.
    #[inline(never)]
    fn window(
        &self,
        a: &[Self::Element],
        b: &[Self::Element],
        range: Range<usize>,
    ) -> Result<Vec<Self::Element>> {
        let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
        let end = range.end.min((a.len() + b.len()).saturating_sub(1));
        if a.is_empty() || b.is_empty() || range.start >= end {
            return Ok(self.zeros(range.len()));
        }
        // Terms so low that they cannot reach the range are left out.
        let [skip_a, skip_b] = [b, a].map(|other| (range.start + 1).saturating_sub(other.len()));
        let skipped = skip_a + skip_b;
        let mut window = self.convolve(&a[skip_a..], &b[skip_b..], range.start - skipped..end - skipped)?;
        window.resize(range.len(), self.zero());
        Ok(window)
    }
}

impl<R: Ring> Slices for R {}

/// Drops the leading zeros.
#[inline(never)]
pub(crate) fn trim<R: Ring>(ring: &R, a: &mut Vec<R::Element>) {
    a.truncate(a.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |top| top + 1));
}

/// The coefficients in `range` of `a b`, from the pairs of terms that are not zero.
pub(crate) fn schoolbook<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    range: Range<usize>,
) -> Result<Vec<R::Element>> {
    let ((a, b), mut product) = (if a.len() <= b.len() { (a, b) } else { (b, a) }, ring.zeros(range.len()));
    let places: Vec<usize> = (0..b.len()).filter(|&j| !ring.is_zero(&b[j])).collect();
    for (i, a) in a.iter().enumerate().filter(|(_, a)| !ring.is_zero(a)) {
        checkpoint()?;
        let first = places.partition_point(|j| i + j < range.start);
        for &j in places[first..].iter().take_while(|&j| i + j < range.end) {
            ring.add_product(&mut product[i + j - range.start], a, &b[j]);
        }
    }
    Ok(product)
}
