//! The gcd over Z of short polynomials with word-size coefficients: one prime, and no big integer.

use bezout_kernels::Modulus;

use super::domain::{Cofactors, PairGcd};
use super::word_field::last_remainder;
use crate::control::explain;
use crate::number::word_gcd;
use crate::{Integer, Integers, Poly};

/// The first has the faster arithmetic, and serves for inputs of up to [`NARROW_BITS`].
pub(crate) const PRIMES: [u64; 2] = [(1 << 30) - 35, (1 << 61) - 1];
const NARROW_BITS: u32 = 26;
const LONGEST: usize = 128;
/// With a divisor below `2^60`, the sum of [`LONGEST`] products fits an `i128`.
const QUOTIENT_BITS: u32 = 59;

/// The gcd, under the conditions of `small_primes::gcd`, if one image proves it.
pub(crate) fn gcd(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    leads: &Integer,
    cofactors: Cofactors,
) -> Option<PairGcd<Poly<Integers>>> {
    if f.len().max(g.len()) > LONGEST {
        return None;
    }
    // The inputs, the gcd, and a quotient.
    let (mut words, mut magnitudes) = (Vec::with_capacity(2 * (f.len() + g.len())), 0);
    for c in f.coefficients.iter().chain(&g.coefficients) {
        let word = c.to_word()?;
        magnitudes |= word.unsigned_abs();
        words.push(word);
    }
    words.resize(2 * words.len(), 0);
    let (inputs, room) = words.split_at_mut(f.len() + g.len());
    let inputs: [&[i64]; 2] = inputs.split_at(f.len()).into();
    let p = Modulus::new(PRIMES[usize::from(magnitudes >> NARROW_BITS != 0)], true);
    if inputs.iter().any(|f| p.reduce_signed(f[f.len() - 1]) == 0) {
        return None;
    }
    let image = last_remainder(&p, inputs, |&c| p.reduce_signed(c));
    let (degree, (gcd, room)) = (image.len() - 1, room.split_at_mut(image.len()));
    explain!("prime {}: gcd of degree {degree}", p.value());

    primitive_lift(&p, &image, leads, gcd);
    let poly = |words: &[i64]| f.with(words.iter().map(|&word| word.into()).collect());
    let mut cofactor = |input: &[i64]| {
        let quotient = &mut room[..input.len() - degree];
        divide_exactly(input, gcd, quotient)
            .map(|()| (cofactors == Cofactors::Wanted).then(|| poly(quotient)))
    };
    let (a, b) = (cofactor(inputs[0])?, cofactor(inputs[1])?);
    explain!(
        "proof: the candidate divides both inputs, and no common divisor has a degree above that of the image"
    );
    Some((poly(gcd), a.zip(b).map(Into::into)))
}

/// The primitive part, with a positive last entry, of the multiple of an image that ends in `lead` modulo the prime.
/// That does not divide `lead`.
#[inline]
pub(crate) fn primitive_lift(p: &Modulus, image: &[u64], lead: &Integer, lifted: &mut [i64]) {
    let last = image.len() - 1;
    if last == 0 {
        return lifted[0] = 1;
    }
    let scale = p.mul(lead.residue(p), p.inverse(image[last]).expect("the modulus is prime"));
    lifted.iter_mut().zip(image).for_each(|(to, &c)| *to = p.balanced(p.mul(c, scale)));
    let content = lifted
        .iter()
        .rfold(0, |content, c| if content == 1 { 1 } else { word_gcd(c.unsigned_abs(), content) });
    let content = content as i64 * lifted[last].signum();
    if content != 1 {
        lifted.iter_mut().for_each(|c| *c /= content);
    }
}

/// `None` also where a coefficient of the quotient is too long.
fn divide_exactly(a: &[i64], b: &[i64], quotient: &mut [i64]) -> Option<()> {
    let (&lead, lower) = b.split_last()?;
    for k in (0..a.len()).rev() {
        let known = quotient.get((k + 1).saturating_sub(lower.len())..)?;
        let products = known.iter().zip(lower[..lower.len().min(k + 1)].iter().rev());
        let rest = products.fold(i128::from(a[k]), |rest, (&q, &b)| rest - i128::from(q) * i128::from(b));
        let mut own = 0;
        if let Some(place) = k.checked_sub(lower.len()) {
            own = match i64::try_from(rest) {
                Ok(word) => word.checked_div(lead)?,
                Err(_) => i64::try_from(rest / i128::from(lead)).ok()?,
            };
            quotient[place] = own;
        }
        if own.unsigned_abs() >> QUOTIENT_BITS != 0 || rest != i128::from(own) * i128::from(lead) {
            return None;
        }
    }
    Some(())
}
