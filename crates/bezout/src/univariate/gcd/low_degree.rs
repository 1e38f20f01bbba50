//! The end of the subresultant sequence over Z, for degrees so low that images modulo primes cost more.

use std::borrow::Cow;

use super::domain::Cofactors;
use super::pseudo_division::PseudoDivision;
use crate::control::{checkpoint, reserve};
use crate::number::most_bits;
use crate::ring::Elements;
use crate::univariate::first_remainder::pseudo_remainder;
use crate::{Integer, Integers, Poly, Result};

type Zx = Poly<Integers>;

/// Up to this degree of the shorter input, the sequence wins at every size.
const ALWAYS: usize = if cfg!(test) { 2 } else { 4 };
/// From this difference of degrees on, the first remainder is found without its quotient.
const LONG_GAP: usize = if cfg!(test) { 3 } else { 12 };
/// Beyond this many words, a product takes about the same time for each.
const QUADRATIC_WORDS: f64 = 300.0;
// The costs are in processor cycles.
/// A step of the sequence, for each square of the degree, beside the products of words.
const STEP: f64 = 240.0;
/// Those products are so many times as dear if every member is as long as the last, as it is after a long gap.
const AFTER_GAP: f64 = 16.0;
/// The images for a word of the resultant: a fixed part, one for each other word, and one for each coefficient.
const IMAGES: f64 = if cfg!(test) { 0.0 } else { 12000.0 };
const IMAGES_BY_WORD: f64 = 18.0;
const IMAGES_BY_COEFFICIENT: f64 = 50.0;

/// Whether the sequence beats images, for an `f` no shorter than `g`.
pub(crate) fn suits(f: &Zx, g: &Zx) -> bool {
    if g.len() <= ALWAYS + 1 {
        return true;
    }
    let [m, n] = [f, g].map(|f| (f.len() - 1) as f64);
    let [left, right] = [f, g].map(|f| (most_bits(&f.coefficients) + 1) as f64 / 64.0);
    let words = n * left + m * right;
    let (row, weight) = (words.min(QUADRATIC_WORDS), 1.0 + AFTER_GAP * (m - n) * right / words);
    n * n * (STEP + weight * words * row)
        <= words.max(1.0) * (IMAGES + IMAGES_BY_WORD * row + IMAGES_BY_COEFFICIENT * m)
}

/// The last member other than 0.
pub(crate) struct LastMember {
    /// A multiple of the gcd by a constant.
    pub remainder: Zx,
    pub resultant: Integer,
    /// If wanted, the `u` of least degree for which the remainder is `u f` modulo `g`.
    cofactor: Zx,
}

impl LastMember {
    /// For inputs other than 0, of which the first is no shorter.
    pub fn new(f: &Zx, g: &Zx, cofactors: Cofactors) -> Result<Self> {
        let bits = g.len() * most_bits(&f.coefficients) + f.len() * most_bits(&g.coefficients);
        reserve((g.len() * bits) as f64, "the subresultants")?;
        let (mut a, mut b) = (Cow::Borrowed(f), Cow::Borrowed(g));
        let mut multipliers = [Vec::from_iter(cofactors.are_wanted().then_some(Integer::ONE)), Vec::new()];
        let (mut lead, mut principal, mut is_negative) = (Integer::ONE, Integer::ONE, false);
        while b.len() > 1 {
            checkpoint()?;
            let gap = a.len() - b.len();
            let [next, multiplier] = if gap >= LONG_GAP && std::ptr::eq(&*a, f) {
                let scale = cofactors.then(|| b.lead().pow(gap as u64 + 1))?;
                [pseudo_remainder(f, g)?.coefficients, Vec::from_iter(scale)]
            } else {
                let step = PseudoDivision::new(
                    &a.coefficients,
                    &b.coefficients,
                    lead * Integers.power(&principal, gap as u64),
                );
                let [u, v] = &multipliers;
                let len = if v.is_empty() { u.len() } else { u.len().max(v.len() + gap) };
                [step.apply(&a.coefficients, &b.coefficients, b.len() - 1)?, step.apply(u, v, len)?]
            };
            if next.is_empty() {
                break;
            }
            is_negative ^= a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
            (lead, principal) = (b.lead().clone(), next_principal(b.lead(), principal, gap));
            multipliers = [std::mem::take(&mut multipliers[1]), multiplier];
            (a, b) = (b, Cow::Owned(f.with(next)));
        }
        let size = if b.len() > 1 { Integer::ZERO } else { next_principal(b.lead(), principal, a.len() - 1) };
        let ([_, cofactor], resultant) = (multipliers, if is_negative { -size } else { size });
        Ok(Self { remainder: b.into_owned(), resultant, cofactor: f.with(cofactor) })
    }

    /// `[r, u, v]` with the remainder `r = u f + v g`, if the cofactors were wanted.
    pub fn identity(self, f: &Zx, g: &Zx) -> Result<[Zx; 3]> {
        let (other, _) = self.remainder.checked_sub(&self.cofactor.checked_mul(f)?)?.div_rem(g)?;
        Ok([self.remainder, self.cofactor, other])
    }
}

/// `lead^gap / principal^(gap - 1)`.
fn next_principal(lead: &Integer, principal: Integer, gap: usize) -> Integer {
    match gap as u64 {
        0 => principal,
        1 => lead.clone(),
        gap => Integers.power(lead, gap).divided(&Integers.power(&principal, gap - 1)),
    }
}

#[test]
fn the_last_member_gives_what_images_do() {
    use crate::univariate::resultant::by_images;
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..900 {
        let most = &Integer::ONE << [1, 1, 8, 63, 150][round % 5];
        let mut draw = |degree: usize| {
            let mut number =
                || Integer::random_below(&(&most << 1), &mut rng) - &most + Integer::from(round % 2);
            let lower = Vec::from_iter(
                (0..degree).map(|i| number() * Integer::from(u8::from(i % (1 + round % 3) == 0))),
            );
            Poly::new(Integers, lower.into_iter().chain([(&number() << 1) + 1]))
        };
        let (common, degree) = (draw(if round % 4 == 0 { 1 + round % 3 } else { 0 }), round / 7 % 7);
        let [f, g] = [draw(degree + round / 49 % 6), draw(degree)].map(|f| f * &common);
        let last = LastMember::new(&f, &g, Cofactors::Wanted).unwrap();
        assert!(g.len() == 1 || last.resultant == by_images(&f, &g).unwrap(), "{f}, {g}");
        let ([r, u, v], plain) =
            (last.identity(&f, &g).unwrap(), Zx::gcd_of([&f, &g], crate::Algorithm::SmallPrimes).unwrap());
        assert!(u.len() + r.len() <= g.len() && &u * &f + &v * &g == r, "{f}, {g}");
        assert_eq!(r.normalized(), plain.primitive_part());
        let [gcd, a, b] = super::domain::GcdDomain::gcd_and_cofactors(&f, &g).unwrap();
        assert_eq!([&gcd * a, &gcd * b, gcd], [f, g, plain]);
    }
}
