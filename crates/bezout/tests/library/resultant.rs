//! Resultants in one variable.

use bezout::{Field, Integer, Integers, Poly, Rational, Rationals, Ring};
use fastrand::Rng;

use crate::samples::{field, len, poly, zx};

fn determinant<R: Field>(ring: &R, mut rows: Vec<Vec<R::Element>>) -> R::Element {
    let mut product = ring.one();
    for column in 0..rows.len() {
        let Some(index) = rows.iter().position(|row| !ring.is_zero(&row[column])) else { return ring.zero() };
        let pivot = rows.remove(index);
        product = ring
            .mul(&product, &if index % 2 == 0 { pivot[column].clone() } else { ring.neg(&pivot[column]) });
        for row in &mut rows {
            let factor = ring.mul(&row[column], &ring.inverse(&pivot[column]).unwrap());
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(entry, above)| *entry = ring.sub(entry, &ring.mul(&factor, above)));
        }
    }
    product
}

/// A polynomial other than 0, often with gaps, so that remainders skip degrees.
fn sample<R: Ring>(ring: &R, rng: &mut Rng, most: usize, bits: usize) -> Poly<R> {
    let (len, gaps) = (len(rng, most) + 1, rng.usize(1..4));
    let terms = poly(ring, rng, len, bits).into_coefficients().into_iter().enumerate();
    Poly::new(
        ring.clone(),
        terms.map(|(i, c)| if i + 1 == len || rng.usize(..gaps) == 0 { c } else { ring.zero() }),
    )
}

fn determinants<R: Field>(ring: R) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let (f, g) = (sample(&ring, &mut rng, 9, 5), sample(&ring, &mut rng, 9, 5));
        let (resultant, u, v) = f.resultant_with_cofactors(&g).unwrap();
        assert_eq!(resultant, determinant(&ring, f.sylvester(&g).unwrap()), "{f}, {g} over {ring}");
        assert_eq!(u * &f + v * &g, Poly::new(ring.clone(), [resultant]));
    }
}

#[test]
fn resultants_are_sylvester_determinants() {
    over_prime_fields!(determinants);
    determinants(Rationals);
}

#[test]
fn integer_resultants_and_discriminants_reduce_to_those_modulo_a_prime() {
    let mut rng = Rng::with_seed(2);
    for round in 0..120 {
        let (most, bits) = [(12, 2), (40, 70), (4, 3000), (20, 8)][round % 4];
        let long = if round == 0 { zx("x^450 + 1") } else { zx("1") };
        let [f, g] = [(); 2].map(|()| sample(&Integers, &mut rng, most, bits) * &long + zx("x^2"));
        let (resultant, u, v) = f.resultant_with_cofactors(&g).unwrap();
        assert_eq!(u * &f + v * &g, Poly::new(Integers, [resultant.clone()]));
        for p in [3, u64::MAX - 58].map(field) {
            let [a, b] = [&f, &g].map(|f| f.map(p, |c| p.integer(c)));
            if (a.degree(), b.degree()) == (f.degree(), g.degree()) {
                assert_eq!(a.resultant(&b).unwrap(), p.integer(&resultant), "{f}, {g}");
                assert_eq!(a.discriminant().unwrap(), p.integer(&f.discriminant().unwrap()), "{f}");
            }
        }
    }
}

#[test]
fn a_prime_with_shorter_remainders_than_its_neighbours_has_its_own_image() {
    // The first remainder loses its degree modulo each of the largest 30-bit primes that are 1 modulo 64.
    let primes = (1..1 << 24).rev().map(|k| 64 * k + 1).filter(|&n: &u64| (2..1 << 15).all(|d| n % d != 0));
    let c = primes.take(3).fold(Integer::ONE, |product, p| product * Integer::from(p));
    let (f, g) = (zx(&format!("x^3 + ({c} + 1)x + 5")), zx("x^2 + 1"));
    assert_eq!(f.resultant(&g).unwrap(), &c * &c + Integer::from(25));
}

#[test]
fn each_member_of_the_sequence_is_a_subresultant() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..100 {
        let sequence =
            sample(&Rationals, &mut rng, 8, 4).subresultants(&sample(&Rationals, &mut rng, 8, 4)).unwrap();
        let (rows, [m, n]) =
            (sequence[0].sylvester(&sequence[1]).unwrap(), [0, 1].map(|i| sequence[i].degree().unwrap()));
        for pair in sequence[1..].windows(2) {
            let j = pair[0].degree().unwrap() - 1;
            let minor = |i: usize| {
                let row = |row: &Vec<Rational>| {
                    [&row[..m + n - 2 * j - 1], &row[m + n - j - 1 - i..][..1]].concat()
                };
                determinant(&Rationals, rows[..n - j].iter().chain(&rows[n..n + m - j]).map(row).collect())
            };
            assert_eq!(pair[1], Poly::new(Rationals, (0..=j).map(minor)));
        }
    }
}

#[test]
fn zeros_and_constants_have_their_resultants() {
    for (f, g, resultant) in
        [("0", "x", 0), ("5", "0", 0), ("3", "5", 1), ("2", "x^3", 8), ("2^90(x + 1)^9", "x^9 + 1", 0)]
    {
        let (found, u, v) = zx(f).resultant_with_cofactors(&zx(g)).unwrap();
        assert_eq!((found, u * zx(f) + v * zx(g)), (resultant.into(), zx(&resultant.to_string())));
    }
    assert!(zx("4").resultant_with_cofactors(&zx("6")).is_err() && zx("0").sylvester(&zx("x")).is_err());
    assert_eq!(["0", "7", "3x + 1"].map(|f| zx(f).discriminant().unwrap()), [0, 0, 1].map(Integer::from));
}
