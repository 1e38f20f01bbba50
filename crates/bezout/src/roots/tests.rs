//! Seeded polynomials against Sturm sequences and planted roots. Tests lower the thresholds, so they cross them all.

use std::cmp::Ordering;

use fastrand::Rng;

use crate::{Control, Integer, Integers, Poly, Rational, Result};

type Zx = Poly<Integers>;

fn number(rng: &mut Rng, most_bits: usize) -> Integer {
    let power = &Integer::ONE << rng.usize(1..=most_bits);
    Integer::random_below(&(&power << 1), rng) - power
}

/// Random, or next to a power of 2, which may be at the edge of a word or a digit.
pub(super) fn awkward_integer(rng: &mut Rng, most_bits: usize) -> Integer {
    let edge = [1, 24, 64][rng.usize(..3)];
    let power = &Integer::ONE << (rng.usize(..=most_bits) / edge * edge).saturating_sub(rng.usize(..2));
    let n = if rng.bool() { Integer::random_below(&power, rng) } else { power - Integer::from(rng.u8(..2)) };
    if rng.bool() { n } else { -n }
}

/// Small, dyadic, or long.
fn fraction(rng: &mut Rng) -> Rational {
    let denominator = match rng.u8(..4) {
        0 => Integer::ONE,
        1 => &Integer::ONE << rng.usize(..80),
        2 => rng.u8(1..30).into(),
        _ => number(rng, 100).abs() + Integer::ONE,
    };
    let bits = [4, 4, 10, 100][rng.usize(..4)];
    Rational::reduced(number(rng, bits), &denominator)
}

fn linear(root: &Rational) -> Zx {
    Poly::new(Integers, [-root.numerator(), root.denominator().clone()])
}

/// Dense, sparse, with many real roots, or with a cluster.
fn factor(rng: &mut Rng) -> Result<Zx> {
    let monomial =
        |c: Integer, degree: usize| Poly::new(Integers, vec![Integer::ZERO; degree].into_iter().chain([c]));
    Ok(match rng.u8(..6) {
        0 => Poly::new(Integers, (0..rng.usize(2..12)).map(|_| number(rng, 20))),
        1 => {
            monomial(number(rng, 90), rng.usize(1..14))
                + monomial(number(rng, 90), rng.usize(..3))
                + Poly::one(Integers)
        }
        2 => {
            Poly::from_roots(Integers, &(1..rng.i32(2..14)).map(Integer::from).collect::<Vec<_>>())?
                + monomial(number(rng, 2), 0)
        }
        3 => {
            linear(&Rational::new(1, rng.u32(2..))?).pow(rng.u64(2..4))?
                + monomial(number(rng, 1), rng.usize(4..10))
        }
        _ => linear(&fraction(rng)).pow(rng.u64(1..4))?,
    })
}

fn sign_at(f: &Zx, x: &Rational) -> Ordering {
    let step = |(sum, power): (Integer, Integer), c: &Integer| {
        (sum * x.numerator() + c * &power, power * x.denominator())
    };
    f.coefficients().iter().rfold((Integer::ZERO, Integer::ONE), step).0.cmp(&Integer::ZERO)
}

/// The Sturm sequence of a square-free polynomial.
struct Sturm(Vec<Zx>);

impl Sturm {
    fn new(f: &Zx) -> Self {
        let mut chain = vec![f.clone(), f.derivative()];
        while let [.., a, b] = &chain[..]
            && b.len() > 1
        {
            let (mut rest, size) = (a.clone(), b.lead().abs());
            while rest.len() >= b.len() {
                let top = if b.lead().is_negative() { -rest.lead() } else { rest.lead().clone() };
                let term = vec![Integer::ZERO; rest.len() - b.len()].into_iter().chain([top]);
                rest = rest.scale(&size) - Poly::new(Integers, term) * b;
            }
            let content = -rest.content().abs();
            chain.push(Poly::new(Integers, rest.coefficients().iter().map(|c| c / &content)));
        }
        Self(chain)
    }

    /// The number of roots in a closed range.
    fn count(&self, low: &Rational, high: &Rational) -> usize {
        let changes = |x: &Rational| {
            let signs: Vec<_> = self.0.iter().map(|f| sign_at(f, x)).filter(|sign| sign.is_ne()).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        changes(low) - changes(high) + usize::from(sign_at(&self.0[0], low).is_eq())
    }
}

fn ten_to(exponent: i64) -> Rational {
    Rational::from(10).power(&exponent.into()).unwrap().unwrap()
}

/// The value of a decimal, and the exponent of its first digit.
fn read(text: &str) -> (Rational, i64) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len()) as i64;
    let (digits, exponent) =
        (mantissa.replace('.', "").parse::<Integer>().unwrap(), exponent.parse::<i64>().unwrap() - places);
    (Rational::from(digits.clone()) * ten_to(exponent), exponent + digits.abs().to_string().len() as i64 - 1)
}

#[test]
fn real_roots_agree_with_sturm_sequences() -> Result<()> {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let f = factor(&mut rng)? * factor(&mut rng)?;
        if f.is_zero() {
            continue;
        }
        let parts: Vec<_> = f.squarefree()?.factors.iter().map(|(part, k)| (Sturm::new(part), *k)).collect();
        let multiplicities = |low: &Rational, high: &Rational| -> Vec<usize> {
            parts.iter().flat_map(|(sturm, k)| vec![*k; sturm.count(low, high)]).collect()
        };
        let (mut roots, far) = (f.real_roots()?, Rational::from(f.one_norm()));
        assert_eq!(roots.len(), multiplicities(&-&far, &far).len(), "{f}");
        assert!(roots.windows(2).all(|pair| pair[0].high() < pair[1].low()), "{f}");
        for root in &mut roots {
            assert_eq!(multiplicities(&root.low(), &root.high()), [root.multiplicity()], "{f}");
            let digits = [1, 2, 15, 40, 100][rng.usize(..5)];
            let (value, leading) = read(&root.to_decimal(digits)?);
            let half = ten_to(leading + 1 - digits as i64) / Rational::from(2);
            let (low, high) = ((&value - &half).max(root.low()), (&value + &half).min(root.high()));
            assert!(low <= high && multiplicities(&low, &high) == [root.multiplicity()], "{f}");
        }
        let mut end = || {
            if roots.is_empty() || rng.bool() {
                fraction(&mut rng)
            } else {
                roots[rng.usize(..roots.len())].low()
            }
        };
        let (a, b) = (end(), end());
        let (low, high) = ((&a).min(&b), (&a).max(&b));
        assert_eq!(f.real_roots_between(low, high)?.len(), multiplicities(low, high).len(), "{f}");
        let discs = f.complex_roots(8)?;
        assert_eq!(Some(discs.iter().map(|disc| disc.multiplicity()).sum()), f.degree(), "{f}");
        let real: Vec<_> = discs.iter().filter(|disc| disc.is_real()).collect();
        assert_eq!(real.len(), roots.len(), "{f}");
        for disc in real {
            assert_eq!(
                multiplicities(&(disc.re() - disc.radius()), &(disc.re() + disc.radius())),
                [disc.multiplicity()],
                "{f}"
            );
        }
    }
    Ok(())
}

#[test]
fn each_disc_holds_just_its_planted_root() -> Result<()> {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let (mut f, mut planted) = (Poly::one(Integers), Vec::<([Rational; 2], usize)>::new());
        for _ in 0..rng.usize(1..6) {
            let tiny = ten_to(-rng.i64(..).rem_euclid(60));
            let [re, im] = match (rng.u8(..6), planted.last()) {
                (0, Some(([re, im], _))) => [re + &tiny, im.clone()],
                (1, _) => [fraction(&mut rng), tiny],
                (2, _) => [fraction(&mut rng) * ten_to(rng.i64(-120..120)), Rational::ZERO],
                _ => [fraction(&mut rng), fraction(&mut rng)],
            };
            if planted.iter().any(|(z, _)| z[0] == re && z[1] == im) {
                continue;
            }
            let (multiplicity, mut part) = (rng.usize(..4).max(2) - 1, linear(&re));
            if !im.is_zero() {
                let norm = &re * &re + &im * &im;
                part = Poly::new(crate::Rationals, [norm, &re * Rational::from(-2), 1.into()])
                    .primitive_part()?;
                planted.push(([re.clone(), -&im], multiplicity));
            }
            planted.push(([re, im], multiplicity));
            f *= part.pow(multiplicity as u64)?;
        }
        let digits = [1, 15, 30, 70, 200][rng.usize(..5)];
        let discs = f.complex_roots(digits)?;
        assert_eq!(discs.len(), planted.len(), "{f}");
        let norm = |re: &Rational, im: &Rational| re * re + im * im;
        for disc in &discs {
            let (re, im, square) = (disc.re(), disc.im(), disc.radius() * disc.radius());
            let inside: Vec<_> =
                planted.iter().filter(|(z, _)| norm(&(&z[0] - &re), &(&z[1] - &im)) <= square).collect();
            let [(z, multiplicity)] = inside[..] else { panic!("{} roots of {f} in {disc:?}", inside.len()) };
            assert_eq!((disc.multiplicity(), disc.is_real()), (*multiplicity, z[1].is_zero()), "{f}");
            assert!(square * ten_to(2 * digits as i64) <= norm(&z[0], &z[1]), "{f}");
        }
    }
    Ok(())
}

#[test]
fn the_threads_do_not_change_a_result() -> Result<()> {
    let mut rng = Rng::with_seed(3);
    let f = Poly::new(Integers, (0..=140).map(|_| number(&mut rng, 30)));
    let all = |threads| {
        Control::new().threads(threads).run(|| Ok((format!("{:?}", f.real_roots()?), f.complex_roots(20)?)))
    };
    let (alone, shared): (Result<_>, _) = (all(1), all(3));
    assert_eq!(alone?, shared?);
    Ok(())
}

/// A further root hides the stride.
#[test]
fn roots_by_a_stride_lie_in_the_discs_of_the_plain_way() -> Result<()> {
    let mut rng = Rng::with_seed(7);
    for round in 0..40 {
        let (g, digits) = (factor(&mut rng)? * linear(&fraction(&mut rng)), [1, 5, 40][round % 3]);
        if g.is_zero() || g.len() > 8 {
            continue;
        }
        let f = g.inflated(0, 2 + round % 5);
        let plain = (&f * "x^2 + 1009x + 10007".parse::<Zx>()?).complex_roots(digits + 30)?;
        let found = f.complex_roots(digits)?;
        assert_eq!(found.len() + 2, plain.len(), "{f}");
        for root in found {
            let square = |x: Rational| &x * &x;
            let holds = |own: &&super::ComplexRoot| {
                square(own.re() - root.re()) + square(own.im() - root.im()) <= square(root.radius())
            };
            let inside = plain.iter().filter(holds).map(|own| (own.is_real(), own.multiplicity()));
            assert!(inside.clone().any(|own| own == (root.is_real(), root.multiplicity())), "{f}");
            assert!(digits == 1 || inside.count() == 1, "{f}");
        }
    }
    Ok(())
}

#[test]
fn long_division_rounds_to_the_nearest_and_to_even() -> Result<()> {
    let mut rng = Rng::with_seed(1);
    for round in 0..2000 {
        let (above, below) = (
            number(&mut rng, [4, 12, 200][round % 3]).abs() + 1,
            [1, 8, 40, 1001, 7, u64::MAX, 1 << 63][round % 7],
        );
        let (digits, exact) =
            ([1, 2, 19, 70, 300 + round / 9][round % 5], Rational::reduced(above.clone(), &below.into()));
        let (value, leading) = read(&super::decimal::Digits::of_fraction(&above, below, digits)?.to_string());
        let unit = ten_to(leading - i64::from(exact < ten_to(leading)) + 1 - digits as i64);
        let (units, miss) = (&value / &unit, ((value - exact) / unit * Rational::from(2)).abs());
        assert!(
            units.is_integer()
                && (miss < Rational::ONE || miss == Rational::ONE && units.numerator().is_even())
        );
    }
    Ok(())
}
