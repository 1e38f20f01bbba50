//! Factors over Z, of primitive square-free polynomials with a positive leading coefficient.

use super::finite::{self, DegreeClass, Degrees};
use super::hensel::HenselLifting;
use super::recombine::recombine;
use super::short_factors::{self, Part};
use super::{cyclotomic, rational_roots, short_roots, subsets};
use crate::control::{checkpoint, explain, quietly};
use crate::modular::primes::narrow_primes;
use crate::number::factoring::prime_factors;
use crate::ring::roots::rational_root;
use crate::{Integer, Integers, Poly, Rational, Residues, Result, Ring};

type Zx = Poly<Integers>;

/// A polynomial without rational roots seldom has this many modulo a prime, unless it has many factors there anyway.
const MANY_ROOTS: usize = 6;

/// Each is just above a power of two, so that a power to it takes few products.
const SHORT_PRIMES: [u64; 8] = [131, 1031, 4099, 65537, 262_147, 1_048_583, 8_388_617, 67_108_879];

/// `f` over its leading coefficient modulo `p`, if it is square-free there and keeps both of its end terms.
pub(crate) fn image(f: &Zx, p: Residues) -> Result<Option<Poly<Residues>>> {
    let image = f.map(p, |c| p.integer(c));
    let good = image.len() == f.len()
        && image.valuation() == f.valuation()
        && quietly(|| image.gcd(&image.derivative()))?.len() == 1;
    good.then(|| image.into_monic()).transpose()
}

/// Primes with transforms for polynomials of this length. For long ones, they also suit Graeffe's way to the roots.
fn fast_primes(len: usize) -> impl Iterator<Item = Residues> {
    const LONG: usize = 64;
    const SMOOTH_PART: usize = 1 << 16;
    narrow_primes(if len < LONG { 2 * len } else { SMOOTH_PART.max(2 * len) })
}

pub(crate) fn small_primes(from: u64) -> impl Iterator<Item = Residues> {
    (from..).filter(|&n| bezout_kernels::is_prime(n)).map(Residues::prime)
}

/// The degrees that a factor may have, given those of the factors modulo some primes.
pub(crate) struct PossibleDegrees(Vec<bool>);

impl PossibleDegrees {
    pub fn new(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// Keeps the sums of some of these degrees. Returns whether that rules any out.
    pub fn restrict(&mut self, degrees: &[usize]) -> bool {
        let mut sums = vec![false; self.0.len()];
        sums[0] = true;
        for &degree in degrees {
            (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        let before = self.count();
        self.0.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        self.count() < before
    }

    /// Keeps the multiples of a divisor of the degree.
    pub fn keep_multiples(&mut self, step: usize) {
        self.0.iter_mut().enumerate().for_each(|(degree, possible)| *possible &= degree % step == 0);
    }

    /// The number of possible degrees of a proper factor.
    pub fn count(&self) -> usize {
        self.0.iter().filter(|&&possible| possible).count() - 2
    }
}

fn split_off_x(f: Zx, rest: fn(Zx) -> Result<Vec<Zx>>) -> Result<Vec<Zx>> {
    let x = (f.valuation() > 0).then(|| Poly::variable(Integers));
    let f = if x.is_some() { f.deflated(1, 1) } else { f };
    let mut factors = if f.len() > 1 { rest(f)? } else { Vec::new() };
    factors.splice(..0, x);
    Ok(factors)
}

pub(crate) fn factors(f: Zx) -> Result<Vec<Zx>> {
    split_off_x(f, |f| {
        // The factors of g(x^k) are sought within those of g, one prime of k at a time.
        let mut stride = f.stride(0);
        if stride == 1 {
            return by_lifting(f);
        }
        let mut factors = by_lifting(f.deflated(0, stride))?;
        for prime in prime_factors(stride as u64)?.into_iter().map(|prime| prime as usize) {
            while stride.is_multiple_of(prime) {
                stride /= prime;
                let parts = factors.into_iter().map(|factor| inflated_factors(factor, prime));
                factors = parts.collect::<Result<Vec<_>>>()?.concat();
            }
        }
        Ok(factors)
    })
}

/// The factors of `f(x^prime)`, for an irreducible `f`. There are several only if a root of `f` is such a power in its own
/// field (Capelli), and then its norm is one in Q.
fn inflated_factors(f: Zx, prime: usize) -> Result<Vec<Zx>> {
    if let Some(order) = cyclotomic::order(&f)? {
        return cyclotomic::inflated_factors(f, order, prime);
    }
    let ratio = Rational::reduced(f.coefficients[0].clone(), f.lead());
    let norm = if f.len().is_multiple_of(2) { -ratio } else { ratio };
    let inflated = f.inflated(0, prime);
    if rational_root(&norm, prime as u64)?.is_some() {
        return by_lifting(inflated);
    }
    explain!(
        "proof: the norm of a root is no power {prime}, so this part of degree {} is irreducible",
        inflated.len() - 1
    );
    Ok(vec![inflated])
}

fn by_lifting(f: Zx) -> Result<Vec<Zx>> {
    if f.len() <= 2 {
        return Ok(Vec::from_iter((f.len() == 2).then_some(f)));
    } else if let [c, b, a] = &f.coefficients[..] {
        let discriminant = b * b - (&(a * c) << 2);
        let root = discriminant.sqrt();
        let linear = |root: Integer| f.with(vec![b + root, a << 1]).normalized();
        return Ok(if &root * &root == discriminant { vec![linear(-&root), linear(root)] } else { vec![f] });
    } else if f.len() == 4
        && let Some(rational_roots::Split { mut linear, rest }) = short_roots::split(&f)?
    {
        if linear.is_empty() {
            explain!("proof: this cubic has no rational root, so it is irreducible");
            return Ok(vec![f]);
        }
        linear.extend(by_lifting(rest)?);
        return Ok(linear);
    } else if let Some(order) = cyclotomic::order(&f)? {
        explain!("proof: this part is the cyclotomic polynomial of order {order}, which is irreducible");
        return Ok(vec![f]);
    }
    // The first prime is fast: the least that needs no lifting, or one with transforms. But that has many roots of unity,
    // so some inputs split far less modulo others.
    let bits = subsets::sufficient_bits(&f);
    let needs_no_lifting = |p: &Residues| p.modulus().ilog2() as usize >= bits;
    let fast = SHORT_PRIMES
        .into_iter()
        .map(Residues::prime)
        .filter(needs_no_lifting)
        .chain(fast_primes(f.len()))
        .take(1);
    let (mut possible, mut best, mut tried) =
        (PossibleDegrees::new(f.len() - 1), None::<(usize, Vec<DegreeClass<Residues>>)>, 0);
    for p in fast.chain(small_primes(2 * f.len() as u64 + 5)) {
        checkpoint()?;
        let Some(image) = image(&f, p)? else { continue };
        let classes = finite::distinct_degree_factors(&image, Degrees::All)?;
        let degrees = finite::degrees(&classes);
        explain!("prime {}: factors of the degrees {degrees:?}", p.modulus());
        possible.restrict(&degrees);
        if possible.count() == 0 {
            explain!(
                "proof: no degree of a proper factor fits, so this part of degree {} is irreducible",
                f.len() - 1
            );
            return Ok(vec![f]);
        }
        // Rational roots need far less precision than other factors, and no lattice.
        if tried == 0 && degrees.get(MANY_ROOTS - 1) == Some(&1) {
            let local = finite::linear_factors(classes[0].product.clone())?;
            let rational_roots::Split { linear, rest } = rational_roots::split(f.clone(), local, image)?;
            if !linear.is_empty() {
                return Ok([linear, by_lifting(rest)?].concat());
            }
        }
        let fewest = best.as_ref().map_or(usize::MAX, |(count, _)| *count).min(degrees.len());
        best = best.filter(|(count, _)| *count == fewest).or(Some((fewest, classes)));
        tried += 1;
        // More primes are worth it where they may settle the matter, or spare much of the lattice.
        let wanted = if fewest <= 8 && f.len() > 20 { 3 } else { 1 + (fewest / 32).min(4) };
        if tried >= wanted || needs_no_lifting(&p) && subsets::suit(fewest, bits) {
            break;
        }
    }
    let local = finite::equal_degree_factors(best.map(|(_, classes)| classes).unwrap_or_default())?;
    let is_quick = needs_no_lifting(&local[0].ring) && subsets::suit(local.len(), bits);
    let parts = if is_quick { vec![(f, local)] } else { short_factors::split((f, local))? };
    Ok(parts.into_iter().map(joined).collect::<Result<Vec<_>>>()?.concat())
}

/// The irreducible factors of a part.
fn joined((f, local): Part) -> Result<Vec<Zx>> {
    match subsets::sufficient_bits(&f) {
        _ if local.len() == 1 => {
            explain!("proof: this part of degree {} is irreducible modulo the prime", f.len() - 1);
            Ok(vec![f])
        }
        bits if subsets::suit(local.len(), bits) => subsets::factors(f, local, bits),
        _ => recombine(&f, HenselLifting::new(local)?),
    }
}

pub(crate) fn linear_factors(f: Zx) -> Result<Vec<Zx>> {
    split_off_x(f, |f| {
        if f.len() <= 3 {
            return Ok(by_lifting(f)?.into_iter().filter(|factor| factor.len() == 2).collect());
        } else if let Some(rational_roots::Split { mut linear, rest }) = short_roots::split(&f)? {
            if rest.len() <= 3 {
                linear.extend(linear_factors(rest)?);
            }
            return Ok(linear);
        }
        let image =
            fast_primes(f.len()).find_map(|p| image(&f, p).transpose()).expect("few primes are bad")?;
        Ok(rational_roots::split(f, finite::linear_factors(image.clone())?, image)?.linear)
    })
}

#[test]
fn the_short_primes_are_primes() {
    assert!(SHORT_PRIMES.into_iter().all(bezout_kernels::is_prime));
}
