//! Gcds, resultants and fractions in several variables.

use bezout::{Algorithm, Control, ErrorKind, Fraction, Integers, MultiPoly, Rationals, Ring};
use fastrand::Rng;

use crate::samples::{big_field, element, field};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::Dense, Algorithm::Sparse, Algorithm::Kronecker];

fn read(text: &str) -> MultiPoly<Integers> {
    text.parse().unwrap()
}

pub fn sample<R: Ring>(
    ring: &R,
    rng: &mut Rng,
    variables: usize,
    terms: usize,
    degree: u64,
    bits: usize,
) -> MultiPoly<R> {
    let terms = (0..terms)
        .map(|_| ((0..variables).map(|_| rng.u64(..=degree)).collect::<Vec<_>>(), element(ring, rng, bits)));
    MultiPoly::new(ring.clone(), (0..variables).map(|i| format!("x{i}")), terms).unwrap()
}

/// The planted factor divides the gcd, the gcd divides the inputs, and every algorithm finds the same.
pub fn algorithms_agree<R: Ring>(ring: R, rounds: usize) {
    let mut rng = Rng::with_seed(1);
    for round in 0..rounds {
        let (variables, degree) = [(2, 4), (3, 2), (4, 1), (2, 1)][round % 4];
        let mut part = |variables| {
            let (terms, bits) = (rng.usize(1..7), [2, 2, 40, 120][rng.usize(..4)]);
            sample(&ring, &mut rng, variables, terms, degree, bits)
        };
        // A factor in fewer variables is a content, and a shared one of the cofactors' coefficients misleads.
        let h = part(variables) * part(1 + round % 3 / 2);
        let inputs = [&h * part(variables), &h * part(variables - round % 5 / 4)];
        let (gcd, cofactors) = MultiPoly::gcd_with_cofactors(&inputs, Algorithm::Auto).unwrap();
        assert_eq!([&gcd * &cofactors[0], &gcd * &cofactors[1]], inputs, "{ring}");
        assert!(h.is_zero() || gcd.exact_div(&h).unwrap().is_some(), "{ring}");
        for variable in cofactors[0]
            .variables()
            .iter()
            .filter(|name| cofactors.iter().all(|f| f.degree(name) > Some(0)))
            .take(usize::from(round % 4 == 3))
        {
            assert!(!cofactors[0].resultant(&cofactors[1], variable).unwrap().is_zero(), "{ring}");
        }
        for algorithm in ALGORITHMS {
            let found = Control::new().seed(round as u64 + 1).run(|| MultiPoly::gcd_of(&inputs, algorithm));
            assert_eq!(found.as_ref(), Ok(&gcd), "{algorithm} over {ring}: {}, {}", inputs[0], inputs[1]);
        }
    }
}

#[test]
fn the_algorithms_agree_in_characteristic_zero() {
    algorithms_agree(Integers, 120);
    algorithms_agree(Rationals, 20);
}

#[test]
fn the_algorithms_agree_over_small_fields() {
    [2, 3, 13, 101, 4099].into_iter().for_each(|p| algorithms_agree(field(p), 24));
}

#[test]
fn the_algorithms_agree_over_large_fields() {
    [65537, (1 << 31) - 1, 1_000_000_007, u64::MAX - 58]
        .into_iter()
        .for_each(|p| algorithms_agree(field(p), 24));
    algorithms_agree(big_field(), 6);
}

#[test]
fn many_variables_and_terms_are_interpolated() {
    let mut rng = Rng::with_seed(2);
    for (variables, terms, bits) in
        [(30, [12, 12, 12], 30), (5, [300, 6, 300], 200), (5, [6, 300, 300], 3), (3, [150, 150, 150], 70)]
    {
        let [h, a, b] = terms.map(|terms| sample(&Integers, &mut rng, variables, terms, 6, bits) + read("1"));
        for (algorithm, threads) in [(Algorithm::Sparse, 1), (Algorithm::Kronecker, 3)] {
            let gcd = Control::new()
                .threads(threads)
                .run(|| MultiPoly::gcd_of(&[&h * &a, &h * &b], algorithm))
                .unwrap();
            assert!(gcd == h || gcd == -&h);
        }
    }
}

#[test]
fn a_term_that_the_first_primes_hide_is_found() {
    let primes = "(15*2^44 + 1)(2^30 - 35)";
    for (h, a, b) in [
        (format!("x^2*y + {primes}*x*z + y^3 + 1"), "x + y + 2", "x - z"),
        ("x*y + z + 1".to_owned(), "x + y", &*format!("x + y + {primes}")),
    ] {
        for algorithm in ALGORITHMS {
            assert_eq!(MultiPoly::gcd_of(&[read(&h) * read(a), read(&h) * read(b)], algorithm), Ok(read(&h)));
        }
    }
}

#[test]
fn huge_degrees_are_not_made_dense() {
    for (h, a, b) in [
        ("x^1000000000000*y + x + 1", "y + x", "y^2 + 2"),
        ("x^1000000000000 + x + 2", "y + 1", "y + x"),
        ("x^900*y^3 + y^851*z + z^777*x^2 + 5", "x^17*z^600 + y + 1", "y^899 + x*z + 3"),
        ("x^2 + x + 1", "1", "x^1000000000000 + 3"),
    ] {
        assert_eq!((read(h) * read(a)).gcd(&(read(h) * read(b))), Ok(read(h)), "{h}");
    }
    assert_eq!(read("x^999999999999 - 1").gcd(&read("(x^2 + x + 1)^2 (x + 2)")), Ok(read("x^2 + x + 1")));
    assert_eq!(
        read("x^1000000000001 - 1").gcd(&read("x^700000000003 - 1")).map(|gcd| gcd.degree("x")),
        Ok(Some(1))
    );
    let hopeless =
        read("x^1000000000000 + x^999999999999 + 1").gcd(&read("x^600000000000 + x^599999999999 + x + 2"));
    assert_eq!(hopeless.unwrap_err().kind(), ErrorKind::MemoryLimit);
}

fn resultants<R: Ring>(ring: R) {
    let mut rng = Rng::with_seed(3);
    for round in 0..24 {
        let (variables, terms, degree) = [(2, 9, 4), (3, 6, 2), (2, 3, 6), (4, 3, 2)][round % 4];
        let [f, g] = [(); 2].map(|()| {
            sample(&ring, &mut rng, variables, terms, degree, 20)
                + MultiPoly::parse(ring.clone(), "x0^3 + x1").unwrap()
        });
        // The one is interpolated wherever it can be, and the other is always a remainder sequence.
        let (resultant, u, v) = f.resultant_with_cofactors(&g, "x0").unwrap();
        assert_eq!(f.resultant(&g, "x0").as_ref(), Ok(&resultant), "{f}, {g} over {ring}");
        assert_eq!(u * &f + v * &g, resultant);
        let value = MultiPoly::constant(ring.clone(), element(&ring, &mut rng, 9));
        let [a, b, r, d] = [&f, &g, &resultant, &f.discriminant("x0").unwrap()]
            .map(|f| (1..variables).fold(f.clone(), |f, i| f.substitute(&format!("x{i}"), &value).unwrap()));
        if (a.degree("x0"), b.degree("x0")) == (f.degree("x0"), g.degree("x0")) {
            let [a, b, r, d] = [a, b, r, d].map(|f| f.to_poly().unwrap());
            assert_eq!((a.resultant(&b), a.discriminant()), (Ok(r.coefficient(0)), Ok(d.coefficient(0))));
        }
    }
}

#[test]
fn resultants_agree_with_the_remainder_sequence_and_with_their_values() {
    resultants(Integers);
    resultants(Rationals);
    [2, 257, 998_244_353, u64::MAX - 58].into_iter().for_each(|p| resultants(field(p)));
    assert_eq!(
        read("x^4 - y^6").resultant(&read("x^2 + y^1000000000000"), "x"),
        Ok(read("(y^2000000000000 - y^6)^2"))
    );
    assert_eq!(read("(x + y)(x^2 + 1)").resultant(&read("(x + y)(x - 3y)"), "x"), Ok(read("0")));
}

#[test]
fn fractions_obey_the_laws_of_a_field() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..20 {
        let parts = [(); 4].map(|()| sample(&Integers, &mut rng, 3, 3, 2, 3) + read("x0^3"));
        let [a, b, c] = [(0, 1), (1, 2), (3, 2)]
            .map(|(i, j)| Fraction::new(&parts[i], &(&parts[j] * &parts[3])).unwrap());
        assert_eq!((&a + &b) * &c / &b, &a * &c * b.pow(-1).unwrap() + &c);
        assert_eq!(
            Fraction::sum(Integers, [a.clone(), b.clone(), c.clone(), -&b, c.clone()]),
            Ok(&c + &a + &c)
        );
        assert_eq!((&a - &b).to_string().parse(), Ok(a - b));
    }
    assert_eq!(
        "(2(1 - x) + (1 - x)y^2)/(2 - 2x) + 0.5".parse::<Fraction<Integers>>().unwrap().to_string(),
        "(y^2 + 3)/(2)"
    );
    assert_eq!("1/(1/x - x^-1)".parse::<Fraction<Integers>>().unwrap_err().kind(), ErrorKind::NoAnswer);
}

#[test]
fn equal_polynomials_have_equal_hashes_in_any_variables() {
    let f = read("x*y^2 + 3");
    let variants = [f.with_variables(["y", "z", "x"]).unwrap(), &f + read("w") - read("w"), f];
    assert_eq!(variants.into_iter().collect::<std::collections::HashSet<_>>().len(), 1);
}
