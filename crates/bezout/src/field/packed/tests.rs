//! Packed elements and subfields against plain polynomials. The thresholds are tiny in this build.

use crate::field::finite::FiniteField;
use crate::ring::{Elements, Random, Slices};
use crate::univariate::factor::{Splitting, over_finite_field};
use crate::{Extension, Integer, Integers, Poly, Residues, Ring};

/// The field of a random polynomial whose other terms lie below `tail`.
fn field(p: u64, degree: usize, tail: usize, rng: &mut Random) -> FiniteField {
    let base = Residues::prime(p);
    loop {
        let term = |i| if i < tail { base.random(rng) } else { u64::from(i == degree) };
        let modulus = Poly::new(base, (0..=degree).map(term));
        if modulus.irreducibility().unwrap().is_irreducible() {
            return Extension::anonymous(modulus);
        }
    }
}

/// A random element, which is often short.
fn element(field: &FiniteField, rng: &mut Random) -> Poly<Residues> {
    let mut digits = field.random(rng).coefficients;
    digits.truncate(rng.0.usize(..=3 * field.degree()));
    field.reduced(digits.into_vec())
}

#[test]
fn arithmetic_agrees_with_polynomials() {
    let rng = &mut Random(fastrand::Rng::with_seed(1));
    let binary = [1, 2, 9, 63, 64, 65, 128, 129, 200].map(|degree| (2, degree, degree));
    let odd = [
        (3, 1, 1),
        (3, 2, 2),
        (5, 3, 3),
        (3, 5, 5),
        (1_000_003, 3, 3),
        ((1 << 31) - 1, 4, 4),
        ((1 << 62) - 57, 2, 2),
        ((1 << 63) - 25, 2, 2),
        (3, 44, 44),
        (7, 11, 11),
        (29, 20, 3),
        (251, 16, 16),
        (65_537, 7, 2),
        ((1 << 31) - 1, 5, 5),
        ((1 << 32) - 5, 2, 2),
        (u64::MAX - 58, 3, 3),
    ];
    for (p, degree, tail) in binary.into_iter().chain(odd) {
        let plain = field(p, degree, tail, rng);
        let packed = plain.packed();
        for round in 0..12 {
            let [a, b] = [1 + round, 1 + round % 5 * 2]
                .map(|len| Vec::from_iter((0..len).map(|_| element(&plain, rng))));
            let [left, right] = [&a, &b].map(|list| plain.pack_all(list));
            let product = |i: usize, j: usize| plain.product_and_remainder(&a[i], &b[j]);
            assert_eq!(packed.unpack(&packed.mul(&left[0], &right[0])), product(0, 0), "{plain:?}");
            assert_eq!(packed.add(&left[0], &right[0]), plain.pack(&plain.add(&a[0], &b[0])));
            assert_eq!(packed.sub(&left[0], &right[0]), plain.pack(&plain.sub(&a[0], &b[0])));
            assert_eq!(plain.inverse(&a[0]), plain.inverse_by_xgcd(&a[0]));

            let len = a.len().min(b.len());
            let sum = (0..len).fold(plain.zero(), |sum, i| plain.add(&sum, &product(i, i)));
            assert_eq!(packed.dot(&left, &right), plain.pack(&sum));
            let mut scaled = left.clone();
            packed.add_scaled(&mut scaled, &right, &left[0]);
            assert!((0..len).all(|i| scaled[i] == plain.pack(&plain.add(&a[i], &product(0, i)))));
            for other in [&a, &b] {
                let end = rng.0.usize(1..a.len() + other.len());
                let range = rng.0.usize(..end)..end;
                assert_eq!(
                    plain.convolve(&a, other, range.clone()),
                    plain.kronecker_product(&a, other, range)
                );
            }

            let (times, mut conjugate) = (1 + round % 6, [left[0].clone()]);
            packed.conjugate(&mut conjugate, times).unwrap();
            assert_eq!(
                Ok(packed.unpack(&conjugate[0])),
                plain.big_power(&a[0], &Integers.power(&p.into(), times as u64))
            );
        }
    }
}

/// The inputs lie in each subfield in turn.
#[test]
fn factors_agree_with_those_that_know_no_subfield() {
    let rng = &mut Random(fastrand::Rng::with_seed(2));
    for (p, degree) in [(2, 1), (2, 12), (2, 30), (2, 66), (3, 2), (5, 4), (3, 12), (29, 6), (1_000_003, 4)] {
        let field = field(p, degree, degree, rng);
        let units = |degree: usize| Integers.power(&p.into(), degree as u64) - Integer::ONE;
        for own in (1..=degree).filter(|own| degree % own == 0).flat_map(|own| [own; 2]) {
            let mut random = |len: usize| {
                let mut norm = || field.big_power(&field.random(rng), &(units(degree) / units(own))).unwrap();
                Poly::new(field.clone(), (1..len).map(|_| norm()).chain([field.one()]))
            };
            let f = random(7) * random(5) * random(3);
            let expected = over_finite_field(&f, Splitting::Irreducible).unwrap();
            assert_eq!(f.factor().unwrap(), expected, "{f:?}");
            assert_eq!(
                f.roots().unwrap().len(),
                expected.factors.iter().filter(|(g, _)| g.len() == 2).count()
            );
            assert!(expected.factors.iter().all(|(g, _)| g.irreducibility().unwrap().is_irreducible()));
            let [a, b] = [random(2), random(2)];
            assert_eq!((&a * &b).roots().unwrap().len(), if a == b { 1 } else { 2 });
            assert_eq!(
                (&a * random(3)).gcd(&(&a * &b)).unwrap().exact_div(&a).unwrap().map(|rest| rest.len() <= 2),
                Some(true)
            );
            let g = random(3 + own % 2);
            assert_eq!(g.irreducibility().unwrap().is_irreducible(), g.factor().unwrap().factors == [(g, 1)]);
        }
    }
}
