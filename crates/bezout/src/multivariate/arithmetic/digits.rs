//! Sums of products in GF(p^k), for a word `p`.
//!
//! An element's *digits* are its coefficients of the powers of the generator. They are laid in words, far enough apart
//! that products of those as integers add up without a carry from one digit to the next. A sum is reduced once.

use bezout_kernels::Packed;

use super::sums::Sums;
use crate::field::finite::FiniteField;
use crate::{Poly, Residues, Ring};

const MOST_WORDS: usize = 4;
/// In characteristic 2, sums are exclusive ors. So a slot need only hold what one product of words puts there.
const BINARY_WIDTH: usize = 4;
const MOST_LANES: usize = (1 << BINARY_WIDTH) - 1;
/// Up to this degree, a sum is reduced faster digit by digit than by the kernels.
const LOW_DEGREE: usize = 3;

pub(crate) struct Digits<'a> {
    field: &'a FiniteField,
    is_binary: bool,
    /// The digits in a word, and the words in an element.
    lanes: usize,
    words: usize,
    /// The bits from one digit to the next.
    width: usize,
    /// The power of the generator to a low degree.
    short_tail: Option<&'a [u64]>,
}

impl<'a> Digits<'a> {
    /// For sums of at most so many products. `None` if an element would take too many words.
    pub fn new(field: &'a FiniteField, products: usize) -> Option<Self> {
        let (largest, degree) = (u128::from(field.base().modulus() - 1), field.degree());
        let is_binary = largest == 1;
        let (lanes, width) = if is_binary {
            (MOST_LANES, BINARY_WIDTH)
        } else {
            let most = largest.pow(2).checked_mul(degree as u128 * products.max(1) as u128)?;
            let (width, digit) = (most.ilog2() as usize + 1, largest.ilog2() as usize + 1);
            // A factor must fit a word, and the slots of a product two.
            ((1 + (64 - digit) / width).min((128 / width).div_ceil(2)).min(MOST_LANES), width)
        };
        let (words, short_tail) =
            (degree.div_ceil(lanes), (degree <= LOW_DEGREE).then_some(&field.0.tail[..]));
        (words <= MOST_WORDS).then_some(Self {
            field,
            is_binary,
            lanes: lanes.min(degree),
            words,
            width,
            short_tail,
        })
    }

    #[inline(always)]
    fn add_product(&self, cell: &mut u128, a: u64, b: u64) {
        let product = u128::from(a) * u128::from(b);
        *cell = if self.is_binary { *cell ^ product } else { *cell + product };
    }
}

impl Sums<FiniteField> for Digits<'_> {
    type Factor = [u64; MOST_WORDS];
    type Sum = [u128; 2 * MOST_WORDS - 1];

    fn factor(&self, element: &Poly<Residues>, _: usize) -> Option<Self::Factor> {
        let mut words = [0; MOST_WORDS];
        for (word, digits) in words.iter_mut().zip(element.coefficients.chunks(self.lanes)) {
            *word = digits.iter().rfold(0, |word: u64, digit| word.unbounded_shl(self.width as u32) | digit);
        }
        Some(words)
    }

    fn zero(&self) -> Self::Sum {
        Default::default()
    }

    #[inline(always)]
    fn add(&self, sum: &mut Self::Sum, a: &Self::Factor, b: &Self::Factor) {
        if self.words == 1 {
            return self.add_product(&mut sum[0], a[0], b[0]);
        }
        for (i, &a) in a[..self.words].iter().enumerate() {
            sum[i..].iter_mut().zip(&b[..self.words]).for_each(|(cell, &b)| self.add_product(cell, a, b));
        }
    }

    #[inline]
    fn is_blank(&self, sum: &Self::Sum) -> bool {
        sum[..2 * self.words - 1].iter().all(|&cell| cell == 0)
    }

    fn finish(&self, sum: &mut Self::Sum) -> Poly<Residues> {
        if self.is_blank(sum) {
            return self.field.zero();
        }
        let (p, mask) = (self.field.base().kernel(), u128::MAX >> (128 - self.width));
        let mut room = [0; 2 * MOST_WORDS * MOST_LANES];
        let digits = &mut room[..2 * self.words * self.lanes - 1];
        for (i, cell) in sum[..2 * self.words - 1].iter_mut().enumerate() {
            let mut slots = std::mem::take(cell);
            for digit in &mut digits[i * self.lanes..][..2 * self.lanes - 1] {
                let residue = match u64::try_from(slots & mask) {
                    _ if self.is_binary => slots as u64 & 1,
                    Ok(word) => p.reduce(word),
                    Err(_) => p.reduce_words(&[(slots & mask) as u64, ((slots & mask) >> 64) as u64]),
                };
                (*digit, slots) = (p.add(*digit, residue), slots.unbounded_shr(self.width as u32));
            }
        }
        let degree = self.field.degree();
        let Some(tail) = self.short_tail else {
            return self.field.reduced_words(&mut digits[..2 * degree - 1]);
        };
        for top in (degree..2 * degree - 1).rev() {
            let (lower, high) = digits.split_at_mut(top);
            lower[top - degree..]
                .iter_mut()
                .zip(tail)
                .for_each(|(digit, &c)| *digit = p.add(*digit, p.mul(high[0], c)));
        }
        self.field.reduced_words(&mut digits[..degree])
    }
}

/// The arithmetic of packed elements, for a field or sums that are too large for [`Digits`].
pub(crate) struct InPacked<'a>(pub &'a FiniteField);

impl Sums<FiniteField> for InPacked<'_> {
    type Factor = Packed;
    type Sum = Packed;

    fn factor(&self, element: &Poly<Residues>, _: usize) -> Option<Packed> {
        Some(self.0.pack(element))
    }

    fn zero(&self) -> Packed {
        self.0.packed().zero()
    }

    fn add(&self, sum: &mut Packed, a: &Packed, b: &Packed) {
        let field = self.0.packed();
        *sum = field.add(sum, &field.mul(a, b));
    }

    fn is_blank(&self, sum: &Packed) -> bool {
        self.0.packed().is_zero(sum)
    }

    fn finish(&self, sum: &mut Packed) -> Poly<Residues> {
        self.0.packed().unpack(&std::mem::replace(sum, self.zero()))
    }
}

#[test]
fn sums_match_those_of_the_ring_up_to_their_capacity() {
    use crate::ring::Random;

    fn sum<S: Sums<FiniteField>>(sums: S, pairs: &[[Poly<Residues>; 2]]) -> Poly<Residues> {
        let mut sum = sums.zero();
        for [a, b] in pairs {
            sums.add(&mut sum, &sums.factor(a, 0).unwrap(), &sums.factor(b, 1).unwrap());
        }
        let value = sums.finish(&mut sum);
        assert!(sums.is_blank(&sum));
        value
    }
    let (mut rng, mut suited) = (Random(fastrand::Rng::with_seed(1)), 0);
    for p in [2, 3, 5, 257, 32003, (1 << 31) - 1, (1 << 61) - 1, u64::MAX - 58] {
        let (base, most_degree) = (
            Residues::prime(p),
            if p == 2 {
                62
            } else if p < 300 {
                18
            } else {
                6
            },
        );
        for (degree, products) in (1..most_degree).flat_map(|degree| [1, 2, 7, 64].map(|n| (degree, n))) {
            // No inverse is taken, so any monic modulus serves.
            let field = FiniteField::anonymous(Poly::new(
                base,
                (0..degree).map(|_| base.random(&mut rng)).chain([1]),
            ));
            let fullest = field.reduced(vec![p - 1; degree]);
            let random = Vec::from_iter((0..products).map(|_| [(); 2].map(|()| field.random(&mut rng))));
            for pairs in [vec![[fullest.clone(), fullest]; products], random] {
                let plain = pairs
                    .iter()
                    .fold(field.zero(), |sum, [a, b]| field.add(&sum, &field.product_and_remainder(a, b)));
                assert_eq!(sum(InPacked(&field), &pairs), plain);
                if let Some(digits) = Digits::new(&field, products) {
                    assert_eq!(sum(digits, &pairs), plain, "GF({p}^{degree})");
                    suited += 1;
                }
            }
        }
    }
    assert!(suited > 800, "{suited}");
}
