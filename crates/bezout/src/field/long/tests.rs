//! The long form against the rings that it stands for.

use super::LongField;
use super::entries::HasLongForm;
use crate::ring::{Random, Slices, schoolbook};
use crate::univariate::factor::Splitting;
use crate::{BigResidues, Extension, Field, Integer, Integers, Poly, Residues, Ring};

fn extension<B: Field>(base: B, degree: usize, rng: &mut Random) -> Extension<B> {
    loop {
        let modulus = Poly::new(base.clone(), (0..degree).map(|_| base.random(rng)).chain([base.one()]));
        if modulus.irreducibility().unwrap().is_irreducible() {
            return Extension::anonymous(modulus);
        }
    }
}

#[test]
fn sums_and_products_are_those_of_integers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..120 {
        let power = &Integer::ONE << (64 * (round % 12) + [64, 2, 63][round / 12 % 3]);
        let n =
            if round < 72 { &power - 1 } else { (&Integer::random_below(&(&power >> 1), &mut rng) << 1) + 3 };
        let (ring, mut draw) = (LongField::prime_field(&n).unwrap(), |_| {
            [Integer::ZERO, &n - 1, Integer::random_below(&n, &mut rng)][rng.usize(..3)].clone()
        });
        let [a, b] = [1 + round % 13, 1 + round % 7].map(|len| Vec::from_iter((0..len).map(&mut draw)));
        let long = |f: &[Integer]| Vec::from_iter(f.iter().map(|c| ring.integer(c)));
        let (left, right) = (long(&a), long(&b));
        assert_eq!(ring.product(&left, &right).unwrap(), long(&Integers.product(&a, &b).unwrap()));
        assert_eq!(ring.product(&left, &left).unwrap(), long(&Integers.product(&a, &a).unwrap()));
        for (a, b) in a.iter().zip(&b) {
            let [x, y] = [a, b].map(|n| ring.integer(n));
            for (found, plain) in
                [(ring.add(&x, &y), a + b), (ring.sub(&x, &y), a - b), (ring.mul(&x, &y), a * b)]
            {
                assert_eq!(ring.coordinates(&found).pop().unwrap_or_default(), plain.modulo(&n));
            }
        }
    }
}

#[test]
fn an_extension_multiplies_inverts_and_conjugates() {
    let rng = &mut Random(fastrand::Rng::with_seed(1));
    for (p, degree) in [(2, 5), (7, 1), (3, 6), (u128::MAX >> 1, 2), ((1 << 89) - 1, 3)] {
        let usual = extension(BigResidues::prime(p.into()), degree, rng);
        let field = usual.long_form().unwrap();
        let long = |f: &[Poly<BigResidues>]| Vec::from_iter(f.iter().map(|c| field.element(&c.coefficients)));
        for len in [1, 2, 9] {
            let [a, b] = [len, 5].map(|len| Vec::from_iter((0..len).map(|_| usual.random(rng))));
            assert_eq!(
                field.product(&long(&a), &long(&b)).unwrap(),
                long(&schoolbook(&usual, &a, &b, 0..len + 4).unwrap())
            );
            assert_eq!(field.inverses(&long(&a)), usual.inverses(&a).map(|inverses| long(&inverses)));
            let (mut images, times) = (long(&a[..1]), 1 + len % 4);
            field.conjugate(&mut images, times).unwrap();
            assert_eq!(
                images,
                long(&[usual.pow(&a[0], &Integer::from(p).pow(times as u64).unwrap()).unwrap()])
            );
        }
    }
}

#[test]
fn factors_are_those_of_a_field_of_words() {
    let rng = &mut Random(fastrand::Rng::with_seed(1));
    for round in 0..120 {
        let p = [2, 3, 211, 257, 2311][round % 5];
        let (words, base) =
            (extension(Residues::prime(p), [1, 2, 3, 6][round / 5 % 4], rng), BigResidues::prime(p.into()));
        let raised = |c: &Poly<Residues>| c.map(base.clone(), |&c| c.into());
        let usual = Extension::anonymous(raised(&words.0.modulus));
        let mut f = Poly::one(words.clone());
        for degree in [1, 1, 1, 2, 2, 3].into_iter().skip(round % 4) {
            let mut draw =
                |_| if round % 3 == 0 { words.embed(words.base().random(rng)) } else { words.random(rng) };
            f *= Poly::new(words.clone(), (0..degree).map(&mut draw).chain([words.one()]));
        }
        let f = if round % 7 < 2 { f.inflated(round % 2, 2) } else { f };
        let (g, raise) = (f.map(usual.clone(), raised), |(f, k): (Poly<Extension<Residues>>, usize)| {
            (f.map(usual.clone(), raised), k)
        });
        assert_eq!(
            super::entries::factorization(&g, Splitting::Irreducible).unwrap().factors,
            Vec::from_iter(f.factor().unwrap().factors.into_iter().map(raise))
        );
        assert_eq!(
            g.roots().unwrap(),
            Vec::from_iter(f.roots().unwrap().iter().map(|(root, k)| (raised(root), *k)))
        );
    }
}
