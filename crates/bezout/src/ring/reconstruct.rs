//! Rational reconstruction: the small fraction behind a residue.

use crate::{Integer, Rational};

impl Rational {
    /// The fraction `n / d` that is `residue` modulo `modulus`, with `2n^2` and `2d^2` below the modulus.
    ///
    /// There is at most one. The time is quadratic.
    ///
    /// ```
    /// use bezout::Rational;
    /// assert_eq!(Rational::reconstruct(&162.into(), &487.into()), Some(Rational::new(-1, 3)?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn reconstruct(residue: &Integer, modulus: &Integer) -> Option<Self> {
        if *modulus <= Integer::ONE {
            return None;
        }
        let bound = (&(modulus - Integer::ONE) >> 1).sqrt();
        // Each remainder is its multiplier times the residue.
        let mut remainders = [modulus.clone(), residue.modulo(modulus)];
        let mut multipliers = [Integer::ZERO, Integer::ONE];
        while remainders[1] > bound {
            let far = remainders[1].bit_len() > bound.bit_len() + 128;
            let steps = far.then(|| leading_steps(&remainders)).flatten().unwrap_or_else(|| {
                [[Integer::ZERO, Integer::ONE], [Integer::ONE, -(&remainders[0] / &remainders[1])]]
            });
            for pair in [&mut remainders, &mut multipliers] {
                *pair = steps.each_ref().map(|[u, v]| u * &pair[0] + v * &pair[1]);
            }
        }
        let ([_, numerator], [_, denominator]) = (remainders, multipliers);
        let fits = denominator.abs() <= bound && denominator.gcd(&numerator).is_one();
        fits.then(|| Self::reduced(numerator, &denominator))
    }
}

/// The steps of Euclid's algorithm that the top 120 bits decide, if there are any (Lehmer).
fn leading_steps(pair: &[Integer; 2]) -> Option<[[Integer; 2]; 2]> {
    let shift = pair[0].bit_len() - 120;
    let [a, b] = pair.each_ref().map(|n| i128::try_from(&(n >> shift)).expect("120 bits fit"));
    let (mut first, mut second) = ([a, 1, 0], [b, 0, 1]);
    while second[0] > 0 {
        let quotient = first[0] / second[0];
        let next = [0, 1, 2].map(|i| first[i] - quotient * second[i]);
        // The dropped bits move a remainder by less than its multipliers, so it stays in 0..second.
        if next[0].min(second[0] - next[0]) <= 2 * (next[1].abs() + next[2].abs()) {
            break;
        }
        (first, second) = (second, next);
    }
    (first[2] != 0).then(|| [first, second].map(|[_, u, v]| [u.into(), v.into()]))
}

/// A `d < 2^32` for which `d x` is nearer to a multiple of `modulus` than chance allows but once in `2^margin`.
pub(super) fn small_denominator(x: &Integer, modulus: &Integer, margin: u32) -> Option<u64> {
    let shift = modulus.bit_len().saturating_sub(127);
    let [whole, part] = [modulus, x].map(|n| u128::try_from(&(&n.abs() >> shift)).expect("x is the smaller"));
    let (mut remainders, mut multipliers) = ((whole, part), (0u128, 1u128));
    while multipliers.1 >> 32 == 0 {
        let excess = 2 * multipliers.1.ilog2() + margin + 1;
        if remainders.1 <= whole >> excess.min(127) {
            return (whole >> excess.min(127) > 0).then_some(multipliers.1 as u64);
        }
        let quotient = remainders.0 / remainders.1;
        remainders = (remainders.1, remainders.0 % remainders.1);
        multipliers = (multipliers.1, multipliers.0 + quotient * multipliers.1);
    }
    None
}

/// The numerators behind some residues, if each looks like a fraction over one small denominator.
pub(crate) fn numerators(residues: Vec<Integer>, modulus: &Integer, margin: u32) -> Option<Vec<Integer>> {
    let mut denominator = Integer::ONE;
    for residue in &residues {
        denominator *=
            Integer::from(small_denominator(&(residue * &denominator).balanced(modulus), modulus, margin)?);
        if denominator.bit_len() > 64 {
            return None;
        }
    }
    Some(residues.into_iter().map(|residue| (residue * &denominator).balanced(modulus)).collect())
}
