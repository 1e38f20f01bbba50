//! Factors of short polynomials modulo a word, on the stack. The general algorithms would spend their time preparing.

use bezout_kernels::Modulus;

use crate::control;
use crate::univariate::gcd::word_field::last_remainder;
use crate::{Poly, Residues, Result, Ring};

type Fx = Poly<Residues>;

/// Beyond this degree, the vector kernels win.
const MOST_DEGREE: usize = if cfg!(test) { 6 } else { 16 };
/// Below this, a sum of `2 MOST_DEGREE` products takes one reduction.
const MODULUS_LIMIT: u64 = 1 << 58;
/// Up to this modulus, trying every element is the quickest way to the roots.
const MOST_TRIED: u64 = if cfg!(test) { 5 } else { 128 };

/// The coefficients of a remainder, followed by zeros.
type Residue = [u64; MOST_DEGREE];

/// The polynomial as one over words, if it suits.
pub(super) fn of<R: Ring>(f: &Poly<R>) -> Option<Fx> {
    let words = f
        .ring
        .words()
        .filter(|words| words.modulus.value() < MODULUS_LIMIT && (3..=MOST_DEGREE + 1).contains(&f.len()))?;
    debug_assert!(*f.lead() == f.ring.one());
    Some(Poly::stored(words.ring(), (words.view)(&f.coefficients).into()))
}

/// The way back from [`of`].
pub(super) fn over<R: Ring>(ring: &R, f: &Fx) -> Poly<R> {
    let words = ring.words().expect("the elements are words");
    Poly::stored(ring.clone(), f.coefficients.iter().map(|&c| words.element(ring, c)).collect())
}

/// Arithmetic modulo a monic polynomial of a degree above 1.
struct Remainders<'a> {
    p: &'a Modulus,
    degree: usize,
    /// The power of `x` to the degree.
    tail: Residue,
}

impl<'a> Remainders<'a> {
    fn new(f: &'a Fx) -> Self {
        let (p, degree) = (f.ring.kernel(), f.len() - 1);
        Self { p, degree, tail: padded(&f.coefficients[..degree]).map(|c| p.neg(c)) }
    }

    #[inline(always)]
    fn reduce(&self, sum: u128) -> u64 {
        u64::try_from(sum).map_or_else(|_| self.p.reduce_double(sum), |word| self.p.reduce(word))
    }

    /// From the top down: the places from the degree on hold the quotient, which adds its multiple of the tail.
    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        let (degree, [a, b], mut places) =
            (self.degree, [a, b].map(|f| trimmed(&f[..self.degree])), [0; 2 * MOST_DEGREE]);
        let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
        for place in (0..len).rev() {
            let sum = diagonal(a, b, place)
                + diagonal(&places[degree..len.max(degree)], &self.tail[..degree], place);
            places[place] = self.reduce(sum);
        }
        padded(&places[..degree])
    }

    fn power(&self, base: &Residue, exponent: u64) -> Residue {
        (0..exponent.ilog2()).rfold(*base, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// The powers of `x^p`, given that.
    fn frobenius(&self, image: &Residue) -> [Residue; MOST_DEGREE] {
        let mut powers = [padded(&[1]); MOST_DEGREE];
        powers[1] = *image;
        (2..self.degree).for_each(|i| powers[i] = self.mul(&powers[i - 1], image));
        powers
    }

    /// `a^p`.
    fn conjugate(&self, frobenius: &[Residue; MOST_DEGREE], a: &Residue) -> Residue {
        let mut image = [0; MOST_DEGREE];
        for (place, to) in image[..self.degree].iter_mut().enumerate() {
            let products = a[..self.degree]
                .iter()
                .zip(frobenius)
                .map(|(&c, power)| u128::from(c) * u128::from(power[place]));
            *to = self.reduce(products.sum());
        }
        image
    }
}

/// One coefficient of a product.
#[inline(always)]
fn diagonal(a: &[u64], b: &[u64], place: usize) -> u128 {
    let end = b.len().min(place + 1);
    let pairs = a.get(place + 1 - end..).unwrap_or_default().iter().zip(b[..end].iter().rev());
    pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum()
}

fn padded(coefficients: &[u64]) -> Residue {
    std::array::from_fn(|i| coefficients.get(i).copied().unwrap_or(0))
}

fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1)]
}

/// Takes out of `f` its monic gcd with `a - x^place`, unless that is 1.
fn take_gcd(f: &mut Fx, mut a: Residue, place: usize) -> Result<Option<Fx>> {
    a[place] = f.ring.kernel().sub(a[place], 1);
    let gcd = last_remainder(f.ring.kernel(), [&f.coefficients, trimmed(&a)], |&c| c);
    if gcd.len() == 1 {
        return Ok(None);
    } else if gcd.len() == f.len() {
        return Ok(Some(std::mem::replace(f, Poly::one(f.ring))));
    }
    let gcd = f.with(gcd).into_monic()?;
    *f = f.field_div_rem(&gcd)?.0;
    Ok(Some(gcd))
}

/// For a monic square-free `f`, the product of the factors of each degree up to `most`, and that degree. If all are
/// wanted, `most` is the degree of `f`.
pub(super) fn classes(f: &Fx, most: usize) -> Result<Vec<(Fx, usize)>> {
    let (ring, mut rest, mut classes, mut frobenius) = (Remainders::new(f), f.clone(), Vec::new(), None);
    let mut power = ring.power(&padded(&[0, 1]), ring.p.value());
    for degree in 1..=most {
        if rest.len() <= 2 * degree {
            let degree = rest.len() - 1;
            classes.extend((1..=most).contains(&degree).then_some((rest, degree)));
            break;
        } else if degree > 1 {
            power = ring.conjugate(frobenius.get_or_insert_with(|| ring.frobenius(&power)), &power);
        }
        classes.extend(take_gcd(&mut rest, power, 1)?.map(|product| (product, degree)));
    }
    Ok(classes)
}

/// Proper divisors whose product is a monic square-free `f`, whose factors are several and all have this degree (Cantor and
/// Zassenhaus).
pub(super) fn parts(f: &Fx, degree: usize) -> Result<Vec<Fx>> {
    let (ring, p, mut rng) = (Remainders::new(f), f.ring.kernel(), control::random());
    if degree == 1 && p.value() <= MOST_TRIED {
        let is_root = |&x: &u64| f.coefficients.iter().rfold(0, |sum, &c| p.reduce(sum * x + c)) == 0;
        return Ok((0..p.value()).filter(is_root).map(|root| Poly::new(f.ring, [p.neg(root), 1])).collect());
    }
    let frobenius = (degree > 1).then(|| ring.frobenius(&ring.power(&padded(&[0, 1]), p.value())));
    let mut parts = vec![f.clone()];
    // Linear factors need no Frobenius map, so their parts go on modulo themselves.
    while parts.len() < if degree == 1 { 2 } else { ring.degree / degree } {
        let mut conjugate = [0; MOST_DEGREE];
        conjugate[..if degree == 1 { 2 } else { ring.degree }].fill_with(|| rng.u64(..p.value()));
        let mut trace = conjugate;
        for frobenius in frobenius.iter().cycle().take(degree - 1) {
            conjugate = ring.conjugate(frobenius, &conjugate);
            trace = std::array::from_fn(|i| p.add(trace[i], conjugate[i]));
        }
        let test = ring.power(&trace, p.value() / 2);
        for i in 0..parts.len() {
            if parts[i].len() > degree + 1 {
                let part = take_gcd(&mut parts[i], test, 0)?;
                parts.extend(part);
            }
        }
        parts.retain(|part| part.len() > 1);
    }
    Ok(parts)
}

#[test]
fn the_factors_are_those_over_long_residues() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..600 {
        let p = Residues::prime([2, 3, 5, 7, 101, 998_244_353, (1 << 58) - 27][round % 7]);
        let mut f = Poly::one(p);
        for _ in 0..1 + round % 5 {
            f *= Poly::new(p, (0..rng.usize(1..4)).map(|_| rng.u64(..)).chain([1]));
        }
        let long = crate::BigResidues::prime(p.characteristic());
        let raised = |f: &Fx| f.map(long.clone(), |&c| c.into());
        let found = super::over_finite_field(&f, super::Splitting::Irreducible).unwrap().factors;
        assert_eq!(
            Vec::from_iter(found.iter().map(|(f, k)| (raised(f), *k))),
            raised(&f).factor().unwrap().factors
        );
        let linear = found.iter().filter(|(f, _)| f.len() == 2).map(|(f, k)| (p.neg(&f.coefficients[0]), *k));
        assert_eq!(f.roots().unwrap(), Vec::from_iter(std::collections::BTreeSet::from_iter(linear)));
    }
}
