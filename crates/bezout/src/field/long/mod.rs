//! GF(p^k) for a characteristic of any length and any `k` from 1 on, in the form in which its long algorithms run.
//!
//! An element is one list of words: its coordinates, each times the `R` of [`LongModulus`]. Those that are 0 at the end are
//! left out, so an element of the prime field costs no more than it does there.

pub(crate) mod entries;
pub(crate) mod fourier;
#[cfg(test)]
mod tests;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use bezout_kernels::{Limbs, LongModulus};
use smallvec::{SmallVec, smallvec};

use crate::algorithms::Compiled;
use crate::control::{checkpoint, threads, unlimited};
use crate::ring::{Description, Elements, Random, Sign, Slices};
use crate::univariate::gcd::extended::field_xgcd;
use crate::univariate::windows::element_power;
use crate::{Integer, Integers, Poly, Rational, Result, Ring};

/// A residue of up to 256 bits needs no allocation, and neither does a sum for one of up to 576.
type Words = SmallVec<[u64; 4]>;
type Sums = SmallVec<[u64; 20]>;

// The costs are in products of words.
/// A product of two residues, beside those.
const CALL: usize = 8;
/// A product by transforms: a fixed part, one for each residue, and one for each of its words.
const TRANSFORMS: usize = if cfg!(test) { 0 } else { 4000 };
const TRANSFORMS_BY_RESIDUE: usize = if cfg!(test) { 10 } else { 150 };
const TRANSFORMS_BY_WORD: usize = if cfg!(test) { 4 } else { 60 };

#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Coordinates(Words);

/// By one copy, where the derived one goes word by word.
impl Clone for Coordinates {
    fn clone(&self) -> Self {
        Self(Words::from_slice(&self.0))
    }
}

#[derive(Clone)]
pub(crate) struct LongField(Arc<Structure>);

struct Structure {
    p: Integer,
    kernel: LongModulus,
    /// `R` and `R^2` modulo `p`.
    one: Coordinates,
    square: Words,
    degree: usize,
    /// The power of the generator to the degree.
    tail: Coordinates,
    /// In a proper extension, the minimal polynomial of the generator.
    modulus: Option<Poly<LongField>>,
    /// For each `j` that has been asked for, the images of the basis under `a -> a^(p^j)`.
    automorphisms: Mutex<Vec<(usize, Arc<[Coordinates]>)>>,
}

impl LongField {
    /// The residues modulo 2 or an odd number. Only a prime gives a field.
    pub fn prime_field(p: &Integer) -> Option<Self> {
        let kernel = LongModulus::new(p.limbs().words)?;
        let radix = (&Integer::ONE << kernel.radix_bits()) % p;
        let [one, square] = [&radix, &(&radix * &radix % p)].map(|n| padded(n, kernel.width()));
        let (one, tail, automorphisms) = (Coordinates(one), Coordinates::default(), Mutex::default());
        Some(Self(Arc::new(Structure {
            p: p.clone(),
            kernel,
            one,
            square,
            degree: 1,
            tail,
            modulus: None,
            automorphisms,
        })))
    }

    /// This prime field with a root of a monic irreducible polynomial.
    pub fn extended(&self, modulus: &[Integer]) -> Self {
        let (Structure { p, kernel, one, square, .. }, degree) = (&*self.0, modulus.len() - 1);
        Self(Arc::new(Structure {
            p: p.clone(),
            kernel: kernel.clone(),
            one: one.clone(),
            square: square.clone(),
            degree,
            tail: self.neg(&self.element(&modulus[..degree])),
            modulus: Some(Poly::from_integers(self.clone(), modulus.iter().cloned())),
            automorphisms: Mutex::default(),
        }))
    }

    /// The element with these coordinates in `0..p`.
    pub fn element(&self, coordinates: &[Integer]) -> Coordinates {
        let (kernel, mut words) = (&self.0.kernel, Words::from_elem(0, coordinates.len() * self.width()));
        for (c, to) in coordinates.iter().zip(words.chunks_mut(self.width())) {
            let mut sum: Sums = smallvec![0; kernel.sum_width()];
            kernel.add_products(&mut sum, &padded(c, self.width()), &self.0.square);
            kernel.reduce(&mut sum, to);
        }
        self.trimmed(words)
    }

    /// The coordinates in `0..p`, without the zeros at the end.
    pub fn coordinates(&self, a: &Coordinates) -> Vec<Integer> {
        let coordinate = |words: &[u64]| {
            let (mut sum, mut residue) = (Sums::from_slice(words), Words::from_slice(words));
            sum.resize(self.0.kernel.sum_width(), 0);
            self.0.kernel.reduce(&mut sum, &mut residue);
            natural(&residue)
        };
        a.0.chunks(self.width()).map(coordinate).collect()
    }

    #[inline]
    fn width(&self) -> usize {
        self.0.kernel.width()
    }

    /// The most coordinates in an element of a list, and at least 1.
    #[inline]
    fn longest(&self, elements: &[Coordinates]) -> usize {
        if self.0.degree == 1 {
            1
        } else {
            elements.iter().fold(self.width(), |most, a| most.max(a.0.len())) / self.width()
        }
    }

    /// Room for the products of elements of two lists.
    #[inline]
    fn sums_for(&self, a: &[Coordinates], b: &[Coordinates]) -> Sums {
        let len = (self.longest(a) + self.longest(b) - 1) * self.0.kernel.sum_width();
        if len <= Sums::new().inline_size() {
            Sums::from_buf_and_len([0; _], len)
        } else {
            vec![0; len].into()
        }
    }

    #[inline]
    fn trimmed(&self, mut words: Words) -> Coordinates {
        while let Some(start) = words.len().checked_sub(self.width())
            && words[start..].iter().all(|&word| word == 0)
        {
            words.truncate(start);
        }
        Coordinates(words)
    }

    /// The element that has a sum at each power of the generator. The sums are overwritten.
    fn reduced(&self, sums: &mut [u64]) -> Coordinates {
        let (Structure { kernel, degree, tail, .. }, width) = (&*self.0, self.width());
        let (stride, mut words) = (kernel.sum_width(), Words::from_buf_and_len([0; _], width.min(4)));
        let count = if *degree == 1 { 1 } else { sums.len() / stride };
        if words.len() < count * width {
            words = vec![0; count * width].into();
        }
        for i in (0..count).rev() {
            let residue = &mut words[i * width..][..width];
            kernel.reduce(&mut sums[i * stride..], residue);
            if i >= *degree {
                kernel.add_products(&mut sums[(i - degree) * stride..], &tail.0, residue);
            }
        }
        words.truncate(degree * width);
        self.trimmed(words)
    }

    /// One coefficient of a product, in sums that are 0.
    fn add_diagonal(&self, sums: &mut [u64], a: &[Coordinates], b: &[Coordinates], place: usize) {
        let (kernel, low, high) =
            (&self.0.kernel, (place + 1).saturating_sub(b.len()), a.len().min(place + 1));
        let is_square = std::ptr::eq(a, b);
        for i in low..if is_square { place.div_ceil(2) } else { high } {
            kernel.add_products(sums, &a[i].0, &b[place - i].0);
        }
        if is_square {
            sums.iter_mut().fold(0, |carry, word| std::mem::replace(word, *word << 1 | carry) >> 63);
            if place.is_multiple_of(2) {
                kernel.add_products(sums, &a[place / 2].0, &a[place / 2].0);
            }
        }
    }

    /// By one product over Z, with `stride` places for each element.
    fn kronecker_product(
        &self,
        a: &[Coordinates],
        b: &[Coordinates],
        range: Range<usize>,
        stride: usize,
    ) -> Result<Vec<Coordinates>> {
        let flat = |f: &[Coordinates]| {
            let mut flat = Integers.zeros(f.len() * stride);
            for (c, places) in f.iter().zip(flat.chunks_mut(stride)) {
                places.iter_mut().zip(c.0.chunks(self.width())).for_each(|(to, words)| *to = natural(words));
            }
            flat
        };
        let (left, right) = (flat(a), (!std::ptr::eq(a, b)).then(|| flat(b)));
        let product = Integers.window(
            &left,
            right.as_ref().unwrap_or(&left),
            range.start * stride..range.end * stride,
        )?;
        let sum_width = self.0.kernel.sum_width();
        threads::map(&Vec::from_iter(product.chunks(stride)), (stride * sum_width).pow(2), |places| {
            let mut sums: Sums = smallvec![0; stride * sum_width];
            for (sum, n) in sums.chunks_mut(sum_width).zip(*places) {
                sum[..n.limbs().words.len()].copy_from_slice(n.limbs().words);
            }
            Ok(self.reduced(&mut sums))
        })
    }

    /// The images of the basis under `a -> a^(p^times)`.
    fn automorphism(&self, times: usize) -> Result<Arc<[Coordinates]>> {
        let known = || self.0.automorphisms.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, images)) = known().iter().find(|(own, _)| *own == times) {
            return Ok(images.clone());
        }
        let mut image = [self.element(&[Integer::ZERO, Integer::ONE])];
        if times == 1 {
            image = [element_power(self, &image[0], &self.0.p)?];
        } else {
            let part = if times.is_multiple_of(2) { times / 2 } else { 1 };
            [part, times - part].into_iter().try_for_each(|times| self.conjugate(&mut image, times))?;
        }
        self.reserve_lists(self.0.degree as f64, "a Frobenius map")?;
        let images: Arc<[_]> = self.powers(&image[0], self.0.degree).into();
        known().push((times, images.clone()));
        Ok(images)
    }
}

fn padded(n: &Integer, width: usize) -> Words {
    let mut words = Words::from_slice(n.limbs().words);
    words.resize(width, 0);
    words
}

fn natural(words: &[u64]) -> Integer {
    let len = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
    Integer::from_limbs(Limbs { negative: false, words: &words[..len] })
}

impl Compiled for LongField {}

impl Ring for LongField {
    type Element = Coordinates;
    type Storage = Vec<Coordinates>;
    const GROWS: bool = false;
    const CONJUGATES: bool = true;

    #[inline]
    fn zero(&self) -> Coordinates {
        Coordinates::default()
    }

    fn one(&self) -> Coordinates {
        self.0.one.clone()
    }

    fn integer(&self, n: &Integer) -> Coordinates {
        self.element(&[n.modulo(&self.0.p)])
    }

    fn characteristic(&self) -> Integer {
        self.0.p.clone()
    }

    #[inline]
    fn is_zero(&self, a: &Coordinates) -> bool {
        a.0.is_empty()
    }

    fn add(&self, a: &Coordinates, b: &Coordinates) -> Coordinates {
        let mut sum = a.clone();
        self.add_assign(&mut sum, b, Sign::Plus);
        sum
    }

    fn sub(&self, a: &Coordinates, b: &Coordinates) -> Coordinates {
        let mut difference = a.clone();
        self.add_assign(&mut difference, b, Sign::Minus);
        difference
    }

    #[inline(never)]
    fn add_assign(&self, a: &mut Coordinates, b: &Coordinates, sign: Sign) {
        if a.0.len() < b.0.len() {
            a.0.resize(b.0.len(), 0);
        }
        self.0.kernel.add(&mut a.0, &b.0, sign == Sign::Minus);
        *a = self.trimmed(std::mem::take(&mut a.0));
    }

    fn mul(&self, a: &Coordinates, b: &Coordinates) -> Coordinates {
        self.sum_of_products(std::slice::from_ref(a), std::slice::from_ref(b))
    }

    fn inverse(&self, a: &Coordinates) -> Option<Coordinates> {
        if *a == self.0.one {
            return Some(a.clone());
        }
        let Some(modulus) = self.0.modulus.as_ref().filter(|_| a.0.len() > self.width()) else {
            return Some(self.element(&[self.coordinates(a).first()?.inverse_modulo(&self.0.p)?]));
        };
        let a = modulus.with(a.0.chunks(self.width()).map(|words| self.trimmed(words.into())).collect());
        let (_, _, inverse) = unlimited(|| field_xgcd(modulus, &a)).ok()?;
        let words = |c: &Coordinates| if c.0.is_empty() { smallvec![0; self.width()] } else { c.0.clone() };
        Some(Coordinates(inverse.coefficients.iter().flat_map(words).collect()))
    }

    fn sort_key(&self, a: &Coordinates) -> Vec<Rational> {
        a.0.iter().map(|&word| word.into()).collect()
    }

    fn order(&self) -> Option<Integer> {
        Some(Integers.power(&self.0.p, self.0.degree as u64))
    }

    fn random(&self, rng: &mut Random) -> Coordinates {
        self.element(&Vec::from_iter(
            (0..self.0.degree).map(|_| Integer::random_below(&self.0.p, &mut rng.0)),
        ))
    }

    fn described(_: &Description) -> Result<Self> {
        unreachable!("no value over this field leaves the algorithm that made it")
    }

    fn bits(&self, _: &Coordinates) -> usize {
        64 * self.width() * self.0.degree
    }

    fn convolve(
        &self,
        a: &[Coordinates],
        b: &[Coordinates],
        range: Range<usize>,
    ) -> Result<Vec<Coordinates>> {
        let (width, left, right) = (self.width(), self.longest(a), self.longest(b));
        let diagonal = |place: usize| a.len().min(place + 1) - (place + 1).saturating_sub(b.len());
        let pairs = range.clone().map(diagonal).sum::<usize>() >> usize::from(std::ptr::eq(a, b));
        let (stride, by_residue) = (left + right - 1, TRANSFORMS_BY_RESIDUE + TRANSFORMS_BY_WORD * width);
        if pairs.saturating_mul(left * right * (width * width + CALL))
            > TRANSFORMS + (a.len() + b.len()) * stride * by_residue
        {
            return self.kronecker_product(a, b, range, stride);
        }
        let mut sums = self.sums_for(a, b);
        let coefficient = |place: usize| {
            sums.fill(0);
            self.add_diagonal(&mut sums, a, b, place);
            self.reduced(&mut sums)
        };
        Ok(range.map(coefficient).collect())
    }

    fn scales_in_place(&self) -> bool {
        true
    }

    fn add_scaled_in_place(&self, a: &mut [Coordinates], b: &[Coordinates], factor: &Coordinates) {
        a.iter_mut()
            .zip(b)
            .filter(|(_, b)| !b.0.is_empty())
            .for_each(|(a, b)| self.add_product(a, b, factor));
    }

    #[inline(never)]
    fn sum_of_products(&self, a: &[Coordinates], b: &[Coordinates]) -> Coordinates {
        let sums = &mut self.sums_for(a, b)[..];
        a.iter().zip(b).for_each(|(a, b)| self.0.kernel.add_products(sums, &a.0, &b.0));
        self.reduced(sums)
    }

    fn absolute_degree(&self) -> usize {
        self.0.degree
    }

    fn conjugate(&self, elements: &mut [Coordinates], times: usize) -> Result<()> {
        if self.longest(elements) == 1 {
            return Ok(());
        }
        let images = self.automorphism(times)?;
        for a in elements {
            checkpoint()?;
            let mut sums = self.sums_for(&images, &[]);
            for (c, image) in a.0.chunks(self.width()).zip(&*images) {
                self.0.kernel.add_products(&mut sums, c, &image.0);
            }
            *a = self.reduced(&mut sums);
        }
        Ok(())
    }
}

impl PartialEq for LongField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (&self.0.p, &self.0.modulus) == (&other.0.p, &other.0.modulus)
    }
}

impl Eq for LongField {}

impl Hash for LongField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.p.hash(state);
    }
}

impl fmt::Display for LongField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "GF({}^{})", self.0.p, self.0.degree)
    }
}

impl fmt::Debug for LongField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Coordinates {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
