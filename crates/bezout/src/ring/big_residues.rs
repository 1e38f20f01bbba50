//! Residues modulo an integer of any size.

use crate::number::limbs::LinearCombination;
use bezout_kernels::{Limbs, Montgomery};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use super::{Field, Ring, Sign, composite_modulus, modulus_too_small};
use crate::control::threads;
use crate::number::primes;
use crate::{Integer, Integers, Rational, Result};

/// The integers modulo any `n >= 2`. An element is an [`Integer`], and results lie in `0..n`.
///
/// Where `n` must be prime, it is tested once, by Baillie-PSW. [`Residues`](crate::Residues) is much faster
/// for `n < 2^64`.
///
/// ```
/// use bezout::{BigResidues, Integer, Ring};
/// let ring = BigResidues::new(Integer::from(u128::MAX >> 1))?;
/// assert_eq!(ring.inverse(&2.into()), Some(Integer::from(1u128 << 126)));
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone)]
pub struct BigResidues(Arc<LongModulus>);

struct LongModulus {
    n: Integer,
    is_prime: OnceLock<bool>,
    /// For an odd modulus of a few words.
    montgomery: Option<Montgomery>,
}

impl BigResidues {
    /// The ring modulo `n`, or an error if `n < 2`.
    ///
    /// It tests whether `n` is prime, in the time of a few modular powers.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(BigResidues::new(1.into()).is_err());
    /// ```
    pub fn new(n: Integer) -> Result<Self> {
        if n <= Integer::ONE { Err(modulus_too_small(n)) } else { Ok(Self::modulo(n, OnceLock::new())) }
    }

    /// The modulus.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(BigResidues::new(7.into())?.modulus(), &7.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn modulus(&self) -> &Integer {
        &self.0.n
    }

    /// For a number that is known to be prime.
    pub(crate) fn prime(p: Integer) -> Self {
        Self::modulo(p, true.into())
    }

    fn modulo(n: Integer, is_prime: OnceLock<bool>) -> Self {
        let power_of_two = |exponent: usize| ((&Integer::ONE << exponent) % &n).limbs().words.to_vec();
        let montgomery = Montgomery::new(n.limbs().words, power_of_two);
        Self(Arc::new(LongModulus { n, is_prime, montgomery }))
    }

    /// The element for an integer.
    pub(crate) fn residue(&self, limbs: Limbs) -> Integer {
        match self.0.montgomery.as_ref().and_then(|n| n.reduce(limbs.words)).map(|words| natural(&words)) {
            Some(rest) if limbs.negative && !rest.is_zero() => self.modulus() - rest,
            Some(rest) => rest,
            None => Integer::from_limbs(limbs).modulo(self.modulus()),
        }
    }

    /// Whether `a` lies in `0..n`. Mostly its length or its top word tells.
    #[inline]
    fn is_canonical(&self, a: &Integer) -> bool {
        let (Limbs { negative, words }, n) = (a.limbs(), self.modulus().limbs().words);
        !negative && ((words.len(), words.last()) < (n.len(), n.last()) || a < self.modulus())
    }
}

/// Jobs in a row mostly share their modulus, and its test takes longer than a short one. So the last prime is kept.
fn is_prime_modulus(n: &Integer) -> Result<bool> {
    // Nobody waits for the lock: in the child of a fork, its holder may be gone.
    static LAST_PRIME: Mutex<Option<Integer>> = Mutex::new(None);
    if LAST_PRIME.try_lock().is_ok_and(|last| last.as_ref() == Some(n)) {
        return Ok(true);
    }
    let is_prime = primes::is_prime(n)?;
    if is_prime && let Ok(mut last) = LAST_PRIME.try_lock() {
        *last = Some(n.clone());
    }
    Ok(is_prime)
}

impl Field for BigResidues {}

impl Ring for BigResidues {
    type Element = Integer;
    type Storage = Vec<Integer>;
    const GROWS: bool = false;

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn one(&self) -> Integer {
        Integer::ONE
    }

    #[inline(never)]
    fn integer(&self, n: &Integer) -> Integer {
        if self.is_canonical(n) { n.clone() } else { self.residue(n.limbs()) }
    }

    fn characteristic(&self) -> Integer {
        self.modulus().clone()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero() || !self.is_canonical(a) && self.integer(a).is_zero()
    }

    #[inline(never)]
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        self.canonical(a + b)
    }

    #[inline(never)]
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        self.canonical(a - b)
    }

    #[inline(never)]
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        match (&self.0.montgomery, a.limbs(), b.limbs()) {
            (Some(n), Limbs { negative: false, words: a }, Limbs { negative: false, words: b })
                if n.takes(a) && n.takes(b) =>
            {
                natural(&n.mul_add(&n.multiplier(a), b, &[]))
            }
            _ => self.integer(&(a * b)),
        }
    }

    #[inline(never)]
    fn add_assign(&self, a: &mut Integer, b: &Integer, sign: Sign) {
        Integers.add_assign(a, b, sign);
        *a = self.canonical(std::mem::take(a));
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        a.inverse_modulo(self.modulus())
    }

    #[inline(never)]
    fn canonical(&self, mut a: Integer) -> Integer {
        let n = self.modulus();
        if self.is_canonical(&a) {
            return a;
        } else if a.is_negative() {
            a += n;
        } else {
            a -= n;
        }
        if self.is_canonical(&a) { a } else { self.residue(a.limbs()) }
    }

    fn require_domain(&self) -> Result<()> {
        let prime = match self.0.is_prime.get() {
            Some(&known) => known,
            None => is_prime_modulus(self.modulus()).map(|prime| *self.0.is_prime.get_or_init(|| prime))?,
        };
        if prime { Ok(()) } else { Err(composite_modulus(self.modulus())) }
    }

    fn bits(&self, _: &Integer) -> usize {
        self.modulus().bit_len()
    }

    fn sort_key(&self, a: &Integer) -> Vec<Rational> {
        vec![a.clone().into()]
    }

    fn described(description: &super::Description) -> Result<Self> {
        Self::new(description.modulus()?.clone())
    }

    fn scales_in_place(&self) -> bool {
        self.0.montgomery.is_some()
    }

    fn add_scaled_in_place(&self, a: &mut [Integer], b: &[Integer], factor: &Integer) {
        let n = self.0.montgomery.as_ref().expect("the ring scales in place");
        let factor = n.multiplier(self.canonical(factor.clone()).limbs().words);
        for (a, b) in a.iter_mut().zip(b).filter(|(_, b)| !b.is_zero()) {
            *a = if self.is_canonical(a) && self.is_canonical(b) {
                natural(&n.mul_add(&factor, b.limbs().words, a.limbs().words))
            } else {
                natural(&n.mul_add(&factor, self.integer(b).limbs().words, self.integer(a).limbs().words))
            };
        }
    }

    fn sum_of_products(&self, a: &[Integer], b: &[Integer]) -> Integer {
        self.integer(&LinearCombination::dot(a, b))
    }

    fn convolve(&self, a: &[Integer], b: &[Integer], range: Range<usize>) -> Result<Vec<Integer>> {
        let words = self.modulus().bit_len() / 64 + 1;
        threads::map(&Integers.convolve(a, b, range)?, 200 + 3 * words * words, |c| Ok(self.integer(c)))
    }
}

/// The number with these words, of which the highest may be 0.
#[inline]
fn natural(words: &[u64]) -> Integer {
    let len = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
    Integer::from_limbs(Limbs { negative: false, words: &words[..len] })
}

impl PartialEq for BigResidues {
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for BigResidues {}

impl Hash for BigResidues {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus().hash(state);
    }
}

impl fmt::Display for BigResidues {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Z/{}", self.modulus())
    }
}

impl fmt::Debug for BigResidues {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("BigResidues").field(self.modulus()).finish()
    }
}

#[test]
fn products_on_the_stack_match_those_of_integers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for bits in (2..=640).step_by(2) {
        let power = &Integer::ONE << bits;
        let n = [&power - 1, (&power >> 1) + 1, Integer::random_below(&power, &mut rng) + 2][bits / 2 % 3]
            .clone();
        let ring = BigResidues::new(n.clone()).unwrap();
        let samples = [Integer::ZERO, &n - 1, &power - 1, -&power, Integer::random_below(&n, &mut rng)];
        for (a, b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
            assert_eq!(ring.mul(a, b), (a * b).modulo(&n));
            assert_eq!(ring.add(a, b), (a + b).modulo(&n));
            for long in [a * b, a * b * b, a * a * b * b] {
                assert_eq!(ring.integer(&long), long.modulo(&n));
            }
            if ring.scales_in_place() {
                let mut sums = samples.clone();
                ring.add_scaled_in_place(&mut sums, &vec![b.clone(); samples.len()], a);
                assert!(b.is_zero() || sums == samples.each_ref().map(|c| (a * b + c).modulo(&n)));
            }
        }
    }
}

#[test]
fn each_modulus_gets_its_own_verdict() {
    let mersenne = |bits: usize| BigResidues::new((&Integer::ONE << bits) - 1).unwrap();
    let verdicts = [127, 127, 131, 131, 127, 521, 131].map(|bits| mersenne(bits).require_domain().is_ok());
    assert_eq!(verdicts, [true, true, false, false, true, true, false]);
}
