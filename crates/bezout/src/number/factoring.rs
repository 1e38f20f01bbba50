//! Factoring integers: trial division, Pollard's rho, and Lenstra's elliptic curves.

use bezout_kernels::Limbs;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;
use dashu_int::ops::UnsignedAbs;

use super::primes::is_prime;
use crate::control::checkpoint;
use crate::sorting::sort_by_key;
use crate::{Integer, Result};

pub(crate) const TRIAL_LIMIT: u64 = 1 << 12;
/// The stride of the second stage. It has few residues that are coprime to it.
const STRIDE: usize = 210;

/// The distinct primes that were found in a number, and the product of the composites that resisted.
pub(crate) struct Factors {
    pub primes: Vec<Integer>,
    pub rest: Integer,
}

/// Factors `n > 0` within about `budget` products of words.
///
/// With `simple_only`, it does not look for the primes above the trial divisors whose squares divide `n`.
pub(crate) fn factor(n: &Integer, mut budget: f64, simple_only: bool) -> Result<Factors> {
    let (mut found, mut left) = (Factors { primes: Vec::new(), rest: Integer::ONE }, n.clone());
    for p in (2..TRIAL_LIMIT).filter(|&p| bezout_kernels::is_prime(p)).map(Integer::from) {
        if left.is_one() {
            break;
        } else if (&left % &p).is_zero() {
            left = coprime_part(left, &p);
            found.primes.push(p);
        }
    }
    let mut pending = vec![left];
    while let Some(m) = pending.pop() {
        let m = found.primes.iter().fold(m, coprime_part);
        let m = if simple_only { coprime_part(m.clone(), &(n / &m)) } else { m };
        if m.is_one() {
            continue;
        } else if is_prime(&m)? {
            found.primes.push(m);
        } else if let Some(divisor) =
            perfect_root(&m)?.map_or_else(|| divisor(&m, &mut budget), |root| Ok(Some(root)))?
        {
            pending.extend([&m / &divisor, divisor]);
        } else {
            found.rest *= m;
        }
    }
    sort_by_key(&mut found.primes, Integer::clone);
    Ok(found)
}

/// The distinct primes of a word other than 0.
pub(crate) fn prime_factors(mut n: u64) -> Result<Vec<u64>> {
    const SMALL_DIVISORS: u64 = 1 << 10;
    let mut primes = Vec::new();
    for divisor in [2].into_iter().chain((3..SMALL_DIVISORS).step_by(2)) {
        if divisor * divisor > n {
            primes.extend((n > 1).then_some(n));
            return Ok(primes);
        }
        primes.extend(n.is_multiple_of(divisor).then_some(divisor));
        while n.is_multiple_of(divisor) {
            n /= divisor;
        }
    }
    primes
        .into_iter()
        .map(Ok)
        .chain(factor(&n.into(), f64::INFINITY, false)?.primes.iter().map(u64::try_from))
        .collect()
}

/// `n` without the primes of `other`.
pub(crate) fn coprime_part(mut n: Integer, other: &Integer) -> Integer {
    let mut shared = n.gcd(other);
    while !shared.is_one() {
        n /= &shared;
        shared = n.gcd(&(&shared * &shared));
    }
    n
}

fn perfect_root(n: &Integer) -> Result<Option<Integer>> {
    for k in
        (2..=n.bit_len() as u64 / u64::from(TRIAL_LIMIT.ilog2())).filter(|&k| bezout_kernels::is_prime(k))
    {
        let root = n.root(k);
        if root.pow(k)? == *n {
            return Ok(Some(root));
        }
    }
    Ok(None)
}

/// A proper divisor of a composite without small factors.
fn divisor(n: &Integer, budget: &mut f64) -> Result<Option<Integer>> {
    let (ring, cost) =
        (ConstDivisor::new((&*n.big()).unsigned_abs()), (n.bit_len() as f64 / 64.0 + 3.0).powi(2));
    let proper = |multiple: &Reduced| {
        Some(Integer::from_limbs(Limbs { negative: false, words: multiple.residue().as_words() }).gcd(n))
            .filter(|gcd| !gcd.is_one() && gcd != n)
    };
    for attempt in 0u32.. {
        // The bound grows as the best one does with the size of the factors that are left.
        let bound = (60.0 * f64::from(attempt + 1).powf(1.15)) as usize;
        *budget -= cost * if attempt < 3 { 16_000.0 } else { 30.0 * bound as f64 };
        if *budget < 0.0 {
            break;
        }
        let found = if attempt < 3 {
            rho(&ring, attempt + 1, &proper)?
        } else {
            curve(&ring, attempt + 3, bound, &proper)?
        };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

type Test<'a> = &'a dyn Fn(&Reduced) -> Option<Integer>;

/// The walk `x -> x^2 + c` closes a cycle modulo a prime `p` after about `sqrt(p)` steps.
fn rho(ring: &ConstDivisor, c: u32, proper: Test) -> Result<Option<Integer>> {
    let (c, mut x) = (ring.reduce(c), ring.reduce(2u8));
    let (mut mark, mut product) = (x.clone(), ring.reduce(1u8));
    for step in 1..8192u32 {
        x = x.sqr() + &c;
        product *= &x - &mark;
        if step.is_power_of_two() {
            mark = x.clone();
        }
        if step % 32 == 0 {
            checkpoint()?;
            if let Some(divisor) = proper(&product) {
                return Ok(Some(divisor));
            }
        }
    }
    Ok(None)
}

/// The projective first coordinate of a point on a Montgomery curve.
type Point<'a> = [Reduced<'a>; 2];

/// `b y^2 = x^3 + a x^2 + x`, by `(a + 2) / 4`.
struct Curve<'a>(Reduced<'a>);

impl<'a> Curve<'a> {
    fn double(&self, [x, z]: &Point<'a>) -> Point<'a> {
        let (sum, difference) = ((x + z).sqr(), (x - z).sqr());
        let cross = &sum - &difference;
        [sum * &difference, (&self.0 * &cross + difference) * cross]
    }

    /// `p + q`, given `p - q`.
    fn add(&self, p: &Point<'a>, q: &Point<'a>, difference: &Point<'a>) -> Point<'a> {
        let (u, v) = ((&p[0] - &p[1]) * (&q[0] + &q[1]), (&p[0] + &p[1]) * (&q[0] - &q[1]));
        [(&u + &v).sqr() * &difference[1], (u - v).sqr() * &difference[0]]
    }

    fn multiple(&self, p: &Point<'a>, k: usize) -> Point<'a> {
        let ladder = (0..k.ilog2()).rfold([p.clone(), self.double(p)], |[low, high], bit| {
            let between = self.add(&high, &low, p);
            if k >> bit & 1 == 1 { [between, self.double(&high)] } else { [self.double(&low), between] }
        });
        ladder[0].clone()
    }
}

/// One of Suyama's curves. It finds a prime modulo which its order is smooth to `bound`, but for one factor of up
/// to 50 times that.
fn curve(ring: &ConstDivisor, sigma: u32, bound: usize, proper: Test) -> Result<Option<Integer>> {
    let small = |n: u32| ring.reduce(n);
    let (u, v) = (small(sigma).sqr() - small(5), small(4 * sigma));
    let cube = |x: &Reduced<'_>| ring.reduce((x.sqr() * x).residue());
    let denominator = small(16) * cube(&u) * &v;
    let Some(inverse) = denominator.inv() else { return Ok(proper(&denominator)) };
    let curve = Curve(cube(&(&v - &u)) * (small(3) * &u + &v) * inverse);
    let (mut point, primes) = ([cube(&u), cube(&v)], sieve(50 * bound + STRIDE));
    for p in (2..=bound).filter(|&p| primes[p]) {
        checkpoint()?;
        point = curve.multiple(&point, p.pow(bound.ilog(p)));
    }
    if let Some(divisor) = proper(&point[1]) {
        return Ok(Some(divisor));
    }
    // If (k STRIDE + j) or (k STRIDE - j) times the point is 0 modulo a prime, two first coordinates agree there.
    let offsets = (1..STRIDE / 2).filter(|j| [2, 3, 5, 7].iter().all(|p| j % p != 0));
    let babies: Vec<_> = offsets.map(|j| (j, curve.multiple(&point, j))).collect();
    let (stride, mut product) = (curve.multiple(&point, STRIDE), small(1));
    let (mut giant, mut next) = (stride.clone(), curve.double(&stride));
    for centre in (STRIDE..50 * bound).step_by(STRIDE) {
        checkpoint()?;
        for (_, baby) in
            babies.iter().filter(|(j, _)| centre + j > bound && (primes[centre - j] || primes[centre + j]))
        {
            product *= &giant[0] * &baby[1] - &baby[0] * &giant[1];
        }
        let after = curve.add(&next, &stride, &giant);
        giant = std::mem::replace(&mut next, after);
    }
    Ok(proper(&product))
}

/// Whether each number from 2 up to `len` is prime.
fn sieve(len: usize) -> Vec<bool> {
    let mut prime = vec![true; len];
    for p in 2..=len.isqrt() {
        if prime[p] {
            prime.iter_mut().skip(p * p).step_by(p).for_each(|multiple| *multiple = false);
        }
    }
    prime
}

#[test]
fn each_method_finds_the_factors_of_its_size() {
    let primes: [u128; 6] = [2, 4099, 4111, 1_000_003, 1_000_000_000_039, (1 << 89) - 1];
    let (primes, powers) = (primes.map(Integer::from), [5, 1, 1, 2, 1, 3]);
    let n = primes.iter().zip(powers).fold(Integer::ONE, |n, (p, power)| n * p.pow(power).unwrap());
    let found = factor(&n, 1e10, false).unwrap();
    assert_eq!((found.primes, found.rest), (primes.to_vec(), Integer::ONE));
    let hard = &primes[5] * Integer::from((1u128 << 107) - 1);
    assert_eq!(factor(&(&hard * Integer::from(6)), 1e7, false).unwrap().rest, hard);
    assert_eq!(factor(&(&hard * &hard), 1e7, true).unwrap().rest, Integer::ONE);
}
