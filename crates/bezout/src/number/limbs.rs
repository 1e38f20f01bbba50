//! Arithmetic on slices of limbs in two's complement, and on it sums of products with no allocation for each term.

use bezout_kernels::{Limbs, add_row, word_inverse};

use crate::Integer;

/// With more limbs in both factors, a product is faster when taken whole than row by row.
const MOST_ROWS: usize = if cfg!(test) { 3 } else { 24 };

#[derive(Clone, Default)]
pub(crate) struct LinearCombination {
    /// In two's complement, the lowest first. The last is beyond every term, so it holds the sign and all carries.
    limbs: Vec<u64>,
}

impl LinearCombination {
    /// The sum of the products `a[i] b[i]`.
    pub fn dot(a: &[Integer], b: &[Integer]) -> Integer {
        let mut sum = Self::default();
        a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
        sum.take()
    }

    /// Whether nothing has been added.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.limbs.is_empty()
    }

    /// Adds `a b`.
    #[inline]
    pub fn add_product(&mut self, a: &Integer, b: &Integer) {
        let (left, right) = (a.limbs(), b.limbs());
        let (short, long) = if left.words.len() <= right.words.len() { (left, right) } else { (right, left) };
        if short.words.len() > MOST_ROWS {
            return self.add_rows((a * b).limbs(), Limbs { negative: false, words: &[1] });
        }
        match (short.words.len(), long.words.len()) {
            (0, _) => {}
            (2, 2) => self.add_whole::<2>(long, short),
            (2.., ..=4) => self.add_whole::<4>(long, short),
            _ => self.add_rows(long, short),
        }
    }

    /// For factors of at most `LEN` limbs, whose product is found in registers.
    fn add_whole<const LEN: usize>(&mut self, a: Limbs, b: Limbs) {
        let [left, right] =
            [a, b].map(|n| std::array::from_fn::<_, LEN, _>(|i| n.words.get(i).copied().unwrap_or(0)));
        let mut halves = [[0; LEN]; 2];
        let product = halves.as_flattened_mut();
        for (row, &factor) in right.iter().enumerate() {
            add_row(&mut product[row..=row + LEN], &left, factor, false);
        }
        self.make_room(2 * LEN);
        add_limbs(&mut self.limbs, product, a.negative != b.negative);
    }

    #[inline]
    fn make_room(&mut self, term_len: usize) {
        if self.limbs.len() <= term_len {
            self.limbs.resize(term_len + 1, u64::from(self.is_negative()).wrapping_neg());
        }
    }

    /// Adds `n` times the product of two factors.
    #[inline]
    pub fn add_multiple(&mut self, n: &Integer, factor: &Integer, multiplier: i128) {
        match factor.to_word().zip(i64::try_from(multiplier).ok()).and_then(|(a, b)| a.checked_mul(b)) {
            Some(word) => {
                self.add_rows(n.limbs(), Limbs { negative: word < 0, words: &[word.unsigned_abs()] })
            }
            None => self.add_product(n, &(factor * Integer::from(multiplier))),
        }
    }

    fn add_rows(&mut self, long: Limbs, short: Limbs) {
        self.make_room(long.words.len() + short.words.len());

        for (row, &factor) in short.words.iter().enumerate() {
            add_row(&mut self.limbs[row..], long.words, factor, long.negative != short.negative);
        }
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.limbs.last().is_some_and(|top| top >> 63 == 1)
    }

    /// The sum, which starts again from 0.
    pub fn take(&mut self) -> Integer {
        self.take_as(Integer::from_limbs)
    }

    /// The same, through a function of its limbs.
    #[inline]
    pub fn take_as(&mut self, convert: impl FnOnce(Limbs) -> Integer) -> Integer {
        let negative = self.is_negative();
        if negative {
            negate(&mut self.limbs);
        }
        let used = self.limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        let sum = convert(Limbs { negative, words: &self.limbs[..used] });
        self.limbs.clear();
        sum
    }

    /// The same over a number that divides it.
    pub fn take_over(&mut self, divisor: &Integer) -> Integer {
        let Some(word) = divisor.to_word() else { return self.take() / divisor };
        // An exact quotient is a product by an inverse modulo 2^64, found from the lowest limb up (Jebelean 1993).
        let (twos, sign) = (word.trailing_zeros(), u64::from(self.is_negative()).wrapping_neg());
        let odd = word.unsigned_abs() >> twos;
        let (inverse, mut borrow) = (word_inverse(odd), 0);
        for i in 0..self.limbs.len() {
            let pair =
                u128::from(self.limbs.get(i + 1).copied().unwrap_or(sign)) << 64 | u128::from(self.limbs[i]);
            let (rest, wrapped) = ((pair >> (twos & 63)) as u64).overflowing_sub(borrow);
            self.limbs[i] = rest.wrapping_mul(inverse);
            borrow = ((u128::from(self.limbs[i]) * u128::from(odd)) >> 64) as u64 + u64::from(wrapped);
        }
        if word < 0 { -self.take() } else { self.take() }
    }
}

/// Adds a number to a longer sum, or subtracts it: `-n` is `!n + 1`. Unlike [`add_row`], it multiplies nothing.
#[inline(always)]
fn add_limbs(sum: &mut [u64], n: &[u64], subtracts: bool) {
    let ((low, high), flip, mut carry) =
        (sum.split_at_mut(n.len()), u64::from(subtracts).wrapping_neg(), u128::from(subtracts));
    let mut add = |to: &mut u64, limb: u64| {
        carry += u128::from(*to) + u128::from(limb ^ flip);
        (*to, carry) = (carry as u64, carry >> 64);
    };
    low.iter_mut().zip(n).for_each(|(to, &limb)| add(to, limb));
    high.iter_mut().for_each(|to| add(to, 0));
}

/// `sum += factor n`, where `sum` has at least the limbs of `n`. For a negative factor, `-n` is `!n + 1`.
#[inline(always)]
pub(crate) fn add_multiple(sum: &mut [u64], n: &[u64], factor: i64) {
    let (flip, magnitude) = ((factor >> 63) as u64, factor.unsigned_abs());
    let (sign, mut carry) = ((n[n.len() - 1] as i64 >> 63) as u64, magnitude & flip);
    for (i, to) in sum.iter_mut().enumerate() {
        let limb = n.get(i).copied().unwrap_or(sign) ^ flip;
        let total = u128::from(limb) * u128::from(magnitude) + u128::from(*to) + u128::from(carry);
        (*to, carry) = (total as u64, (total >> 64) as u64);
    }
}

pub(crate) fn negate(limbs: &mut [u64]) {
    let mut carry = true;
    limbs.iter_mut().for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
}

#[test]
fn sums_and_exact_quotients_match_those_of_integers() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut random = |most: usize| {
        let power = &Integer::ONE << rng.usize(..=most);
        let size =
            [&power - Integer::ONE, Integer::random_below(&power, &mut rng), power][rng.usize(..3)].clone();
        if rng.bool() { size } else { -size }
    };
    for round in 0..3000 {
        let (mut sum, mut plain, divisor) = (LinearCombination::default(), Integer::ZERO, random(70));
        for _ in 0..round % 5 {
            let (a, b) = (
                random([60, 180, 400][round / 4 % 3]) * &divisor,
                random([3, 64, 128, 200, 400, 400, 400][round % 7]),
            );
            let multiplier = [-3, 0, i128::MAX, i64::MIN.into()][round % 4];
            sum.add_product(&b, &a);
            sum.add_multiple(&a, &b, multiplier);
            plain += a * b * (Integer::from(multiplier) + Integer::ONE);
        }
        assert_eq!(sum.clone().take(), plain);
        assert!(divisor.is_zero() || sum.take_over(&divisor) * divisor == plain);
    }
}
