//! Arithmetic in one variable.

use bezout::{ErrorKind, Field, Integer, Integers, Poly, Rationals, Ring};
use fastrand::Rng;

use crate::samples::{affordable, field, len, plain_product, poly, zx};

fn products<R: Ring>(ring: R, most: usize) {
    let mut rng = Rng::with_seed(1);
    for round in 0..40 {
        let [f, g] = [(); 2].map(|()| {
            let len = len(&mut rng, most);
            poly(&ring, &mut rng, len, [5, 62, 64, 300][round % 4])
        });
        assert_eq!(&f * &g, plain_product(&f, &g), "{ring}");
        assert_eq!(f.pow(2).unwrap(), plain_product(&f, &f), "{ring}");
    }
}

#[test]
fn products_match_the_definition() {
    over_prime_fields!(products, 200);
    products(field(1 << 32), 200);
    products(Integers, 200);
    products(Rationals, 30);
}

#[test]
fn products_of_extreme_integers_do_not_run_together() {
    for bits in [1, 30, 60, 61, 62, 63, 64, 65, 127, 128, 200] {
        let most = (&Integer::ONE << bits) - Integer::ONE;
        for len in [1, 2, 3, 7, 8, 15, 31, 63, 64, 65] {
            let f = Poly::new(Integers, vec![most.clone(); len]);
            for g in [f.clone(), -&f, &f * zx("x^3 - 1")] {
                assert_eq!(&f * &g, plain_product(&f, &g));
            }
        }
    }
}

#[test]
fn a_long_factor_is_multiplied_in_blocks() {
    let mut rng = Rng::with_seed(2);
    for p in [998_244_353, u64::MAX - 58] {
        let (f, g) = (poly(&field(p), &mut rng, 100, 0), poly(&field(p), &mut rng, 5000, 0));
        assert_eq!(&f * &g, plain_product(&f, &g));
    }
}

fn divisions<R: Ring>(ring: R) {
    let mut rng = Rng::with_seed(3);
    for _ in 0..60 {
        let most = affordable(&ring, 3000);
        let (quotient_len, divisor_len) = (len(&mut rng, most), len(&mut rng, most) + 1);
        let [q, b, r] =
            [quotient_len, divisor_len, rng.usize(..divisor_len)].map(|len| poly(&ring, &mut rng, len, 70));
        let a = &q * &b + &r;
        assert_eq!(a.exact_div(&b).unwrap(), r.is_zero().then(|| q.clone()), "{ring}");
        assert_eq!((&q * &b).exact_div(&b).unwrap().as_ref(), Some(&q), "{ring}");
        assert_eq!(a.div_rem(&b).unwrap(), (q, r), "{ring}");
    }
}

#[test]
fn division_finds_the_planted_quotient() {
    over_prime_fields!(divisions);
    divisions(Integers);
    divisions(Rationals);
}

#[test]
fn division_names_what_stops_it() {
    assert_eq!(zx("x").div_rem(&zx("0")).unwrap_err().kind(), ErrorKind::NoAnswer);
    assert_eq!(zx("x^2").div_rem(&zx("2x + 1")).unwrap_err().kind(), ErrorKind::NoAnswer);
    assert_eq!(zx("x^100 + 1").exact_div(&zx("x - 3")).unwrap(), None);
    let [f, g] = ["x^2", "2x + 1"].map(|text| Poly::parse(field(6), text).unwrap());
    assert!(f.div_rem(&g).unwrap_err().to_string().contains("not prime"));
    assert!(f.checked_add(&Poly::one(field(7))).unwrap_err().to_string().contains("different rings"));
}

fn powers<R: Field>(ring: R) {
    let mut rng = Rng::with_seed(4);
    for _ in 0..25 {
        let len = len(&mut rng, affordable(&ring, 700)) + 1;
        let (f, modulus) = (poly(&ring, &mut rng, len + 3, 4), poly(&ring, &mut rng, len, 4));
        let reduced = |f: Poly<R>| f.div_rem(&modulus).unwrap().1;
        assert_eq!(f.pow_mod(&5.into(), &modulus).unwrap(), reduced(f.pow(5).unwrap()), "{ring}");
        match f.pow_mod(&Integer::from(-2), &modulus) {
            Ok(inverse) => assert_eq!(reduced(inverse * &f * &f), reduced(Poly::one(ring.clone()))),
            Err(_) => assert!(f.gcd(&modulus).unwrap().degree() > Some(0)),
        }
    }
}

#[test]
fn powers_modulo_a_polynomial_match_plain_ones() {
    over_prime_fields!(powers);
    powers(Rationals);
}

#[test]
fn the_integral_undoes_the_derivative_where_it_exists() {
    let f = poly(&Rationals, &mut Rng::with_seed(5), 20, 20);
    assert_eq!(f.integral().unwrap().derivative(), f);
    assert_eq!(Poly::parse(field(3), "x^3 + x").unwrap().integral().unwrap().to_string(), "x^4 + 2*x^2");
    assert_eq!(Poly::parse(field(3), "x^2").unwrap().integral().unwrap_err().kind(), ErrorKind::NoAnswer);
    assert_eq!(zx("2x").integral().unwrap(), zx("x^2"));
}

#[test]
fn norms_and_contents_have_their_values() {
    let f = zx("-6x^2 + 4x - 2");
    assert_eq!(
        [f.content(), f.max_norm(), f.one_norm(), f.two_norm_squared()],
        [2, 6, 12, 56].map(Integer::from)
    );
    assert_eq!(
        (f.evaluate(&2.into()), zx("0").content(), zx("0").primitive_part()),
        ((-18).into(), 0.into(), zx("0"))
    );
}
