//! Sums of products of algebraic numbers, with no carry and no gcd until their end.
//!
//! A number is cut into limbs, for each of its integer coordinates over one denominator. Its limbs then multiply like
//! the terms of a polynomial in the primitive element and in `2^48`.

use super::sums::Sums;
use crate::control::threads;
use crate::field::number_field::{Number, NumberField, cleared, number};
use crate::ring::Elements;
use crate::{Integer, Integers, Poly, Rationals, Ring};

const LIMB_BYTES: usize = 6;
const LIMB_BITS: usize = 8 * LIMB_BYTES;
/// A cell holds this many products of limbs, with room for the carries.
const MOST_PRODUCTS: usize = 1 << 30;

pub(crate) struct Coordinates<'a> {
    field: &'a NumberField,
    /// The cells for one power of `2^48`.
    stride: usize,
    /// The most limbs in a number.
    most_limbs: usize,
    denominators: [Integer; 2],
    denominator: Integer,
}

impl<'a> Coordinates<'a> {
    /// For numbers with the denominators of these.
    pub fn new(field: &'a NumberField, sides: [&[Number]; 2]) -> Self {
        let denominators =
            sides.map(|side| threads::reduce(side, 30, |run| denominator(run), |a, b| a.lcm(&b)));
        Self {
            field,
            stride: 2 * field.degree() - 1,
            denominator: &field.powers_in_integers().denominator * &denominators[0] * &denominators[1],
            denominators,
            most_limbs: MOST_PRODUCTS / sides[1].len().max(1),
        }
    }

    /// Lets the numbers of the left side be any algebraic integers over their denominator, as those of a quotient may be.
    pub fn for_any_integers(mut self) -> Self {
        let field = self.field;
        let inverse_different = field.inverse(&field.0.modulus.derivative());
        let index =
            denominator(&inverse_different) * Integers.power(&field.powers_in_integers().denominator, 2);
        self.denominators[0] *= &index;
        self.denominator *= index;
        self
    }

    fn push_limbs(&self, n: &Integer, power: usize, limbs: &mut Vec<(usize, i64)>) {
        let words = n.limbs().words;
        for (i, start) in (0..n.bit_len()).step_by(LIMB_BITS).enumerate() {
            let two_words =
                words[start / 64..].iter().take(2).rfold(0, |high, &word| high << 64 | u128::from(word));
            let limb = (two_words >> (start % 64)) as i64 & ((1 << LIMB_BITS) - 1);
            limbs.extend(
                (limb != 0).then_some((i * self.stride + power, if n.is_negative() { -limb } else { limb })),
            );
        }
    }

    /// Whether a sum is 0 in the field, as nearly all in an exact division are, and words suffice to show that.
    fn vanishes(&self, cells: &[i128]) -> bool {
        let powers = self.field.powers_in_integers();
        let bits = 128 - cells.iter().fold(0, |all, cell| all | cell.unsigned_abs()).leading_zeros() as usize;
        let coordinate_vanishes = |column: &Vec<(usize, i64)>| {
            let carry = |carry: i128, cells: &[i128]| {
                let terms =
                    column.iter().filter_map(|&(power, entry)| Some(cells.get(power)? * i128::from(entry)));
                Some(carry + terms.sum::<i128>())
                    .filter(|sum| sum.trailing_zeros() as usize >= LIMB_BITS)
                    .map(|sum| sum >> LIMB_BITS)
            };
            cells.chunks(self.stride).try_fold(0, carry) == Some(0)
        };
        bits + powers.growth < 126
            && powers.columns.as_ref().is_some_and(|columns| columns.iter().all(coordinate_vanishes))
    }

    /// The coefficient of a power of the primitive element.
    fn carried(&self, cells: &[i128], power: usize, bytes: &mut Vec<u8>) -> Integer {
        bytes.clear();
        let mut carry = 0;
        for cell in cells.iter().skip(power).step_by(self.stride) {
            carry += cell;
            bytes.extend(&carry.to_le_bytes()[..LIMB_BYTES]);
            carry >>= LIMB_BITS;
        }
        bytes.extend(carry.to_le_bytes());
        Integer::from_le_bytes(bytes)
    }
}

/// The least common denominator of the coordinates.
fn denominator<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Integer {
    let with = |lcm: Integer, own: &Integer| if own.is_one() || *own == lcm { lcm } else { lcm.lcm(own) };
    numbers.into_iter().fold(Integer::ONE, |lcm, number| with(lcm, &cleared(number).denominator))
}

/// The cell and the value of each limb other than 0, by ascending cells.
type Factor = Vec<(usize, i64)>;

impl Sums<NumberField> for Coordinates<'_> {
    type Factor = Factor;
    type Sum = Vec<i128>;

    fn factor(&self, number: &Number, side: usize) -> Option<Factor> {
        let mut limbs = Vec::with_capacity(self.stride + 3);
        let number = cleared(number);
        let scale = self.denominators[side].exact_div(&number.denominator)?;
        for (power, c) in number.numerators.iter().enumerate() {
            let scaled = (!scale.is_one()).then(|| c * &scale);
            self.push_limbs(scaled.as_ref().unwrap_or(c), power, &mut limbs);
        }
        limbs.sort_unstable();
        (limbs.len() <= self.most_limbs).then_some(limbs)
    }

    fn zero(&self) -> Vec<i128> {
        Vec::new()
    }

    #[inline]
    fn add(&self, sum: &mut Vec<i128>, a: &Factor, b: &Factor) {
        let (Some((i, _)), Some((j, _))) = (a.last(), b.last()) else { return };
        if sum.len() <= i + j {
            sum.reserve(i + j + 1 + self.stride - sum.len());
            sum.resize(i + j + 1, 0);
        }
        for &(i, a) in a {
            let cells = &mut sum[i..];
            b.iter().for_each(|&(j, b)| cells[j] += i128::from(a) * i128::from(b));
        }
    }

    fn is_blank(&self, sum: &Vec<i128>) -> bool {
        sum.is_empty()
    }

    fn finish(&self, sum: &mut Vec<i128>) -> Number {
        let cells = std::mem::take(sum);
        if self.vanishes(&cells) {
            return Poly::zero(Rationals);
        }
        let mut bytes = Vec::with_capacity(LIMB_BYTES * cells.len() + 16);
        let mut product: Vec<Integer> =
            (0..self.stride).map(|power| self.carried(&cells, power, &mut bytes)).collect();
        number(self.field.powers_in_integers().reduce(&mut product), self.denominator.clone())
    }
}
