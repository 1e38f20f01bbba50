//! Powers to long exponents, by sliding windows: one product by an odd power of the base serves several bits.

use crate::control::checkpoint;
use crate::{Integer, Result, Ring};

/// A window gains a bit at each of these lengths of the exponent, where its table starts to pay.
const WIDER_FROM: [usize; 5] = [12, 24, 80, 240, 672];

/// The width that suits an exponent, if a product by the base costs as much as any other.
pub(crate) fn width_for(exponent: &Integer) -> usize {
    1 + WIDER_FROM.iter().filter(|&&bits| exponent.bit_len() >= bits).count()
}

/// `base^|exponent|`, for an exponent other than 0.
pub(crate) fn power<T: Clone>(
    base: &T,
    exponent: &Integer,
    width: usize,
    mul: &dyn Fn(&T, &T) -> Result<T>,
) -> Result<T> {
    let mut odd_powers = vec![base.clone()];
    if width > 1 {
        let square = mul(base, base)?;
        for i in 1..1 << (width - 1) {
            odd_powers.push(mul(&odd_powers[i - 1], &square)?);
        }
    }
    let words = exponent.limbs().words;
    let bit = |i: usize| (words[i / 64] >> (i % 64) & 1) as usize;
    // The odd number from a set bit down, and the place of its lowest bit.
    let window = |top: usize| {
        let low = ((top + 1).saturating_sub(width)..top).find(|&i| bit(i) == 1).unwrap_or(top);
        (&odd_powers[(low + 1..=top).rfold(0, |half, i| 2 * half + bit(i))], low)
    };
    let (first, end) = window(exponent.bit_len() - 1);
    let (mut power, mut pending) = (first.clone(), None);
    for i in (0..end).rev() {
        power = mul(&power, &power)?;
        pending = pending.or_else(|| (bit(i) == 1).then(|| window(i)));
        if let Some((factor, _)) = pending.take_if(|(_, low)| *low == i) {
            power = mul(&power, factor)?;
        }
    }
    Ok(power)
}

/// The same in a finite ring, for any exponent.
pub(crate) fn element_power<R: Ring>(ring: &R, base: &R::Element, exponent: &Integer) -> Result<R::Element> {
    /// A product of elements of fewer bits is too quick for a look at the limits.
    const QUICK_BITS: usize = 1024;
    if exponent.is_zero() {
        return Ok(ring.one());
    } else if let Some((words, &[exponent])) = ring.words().map(|words| (words, exponent.limbs().words)) {
        return Ok(words.element(ring, words.modulus.pow(words.one_of(base), exponent)));
    }
    let is_quick = ring.bits(base) < QUICK_BITS;
    power(base, exponent, width_for(exponent), &|a, b| {
        if is_quick { Ok(()) } else { checkpoint() }.map(|()| ring.mul(a, b))
    })
}

#[test]
fn every_width_gives_the_same_power() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let exponent = Integer::random_below(&(&Integer::ONE << (round / 2)), &mut rng) + 1;
        assert_eq!(power(&Integer::ONE, &exponent, 1 + round % 6, &|a, b| Ok(a + b)), Ok(exponent));
    }
}
