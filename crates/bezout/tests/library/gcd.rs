//! Gcds in one variable.

use std::sync::{Arc, Mutex};

use bezout::{Algorithm, Control, Field, Integer, Integers, Poly, Rationals};
use fastrand::Rng;

use crate::samples::{affordable, field, len, poly, zx};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::SmallPrimes, Algorithm::BigPrime, Algorithm::Subresultant];

/// A common divisor that is also a combination of the inputs is their gcd.
pub fn identities<R: Field>(ring: R, most: usize) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..25 {
        let [h, a, b] = [(); 3].map(|()| {
            let len = len(&mut rng, affordable(&ring, most));
            poly(&ring, &mut rng, len, 20)
        });
        let inputs = [&h * a, &h * b];
        let (gcd, cofactors) = Poly::gcd_with_cofactors(&inputs, Algorithm::Auto).unwrap();
        assert_eq!([&gcd * &cofactors[0], &gcd * &cofactors[1]], inputs, "{ring}");
        assert_eq!(gcd, gcd.monic().unwrap());
        let (same, s, t) = inputs[0].xgcd(&inputs[1]).unwrap();
        assert_eq!((&same, &s * &inputs[0] + &t * &inputs[1]), (&gcd, gcd.clone()), "{ring}");
        assert!(
            s.degree() < cofactors[1].degree().max(Some(1))
                && t.degree() < cofactors[0].degree().max(Some(1))
        );
    }
}

#[test]
fn gcds_over_fields_divide_and_combine() {
    over_prime_fields!(identities, 2500);
    identities(Rationals, 2500);
}

#[test]
fn the_algorithms_agree_over_the_integers() {
    let mut rng = Rng::with_seed(2);
    for round in 0..300 {
        let [h, a, b] = [(); 3].map(|()| {
            let (len, bits) = (len(&mut rng, 9), len(&mut rng, 70) + 1);
            poly(&Integers, &mut rng, len, bits) * zx(["1", "1", "x", "6"][rng.usize(..4)])
        });
        let inputs = [&h * a, &h * b];
        let (gcd, cofactors) = Poly::gcd_with_cofactors(&inputs, Algorithm::Subresultant).unwrap();
        assert_eq!([&gcd * &cofactors[0], &gcd * &cofactors[1]], inputs);
        assert!(
            gcd.is_zero()
                || gcd.exact_div(&h).unwrap().is_some() && !gcd.leading_coefficient().unwrap().is_negative()
        );
        for algorithm in ALGORITHMS {
            let found =
                Control::new().seed(round).run(|| Poly::gcd_with_cofactors(&inputs, algorithm)).unwrap();
            assert_eq!(found, (gcd.clone(), cofactors.clone()), "{algorithm}");
        }
    }
}

/// Small input goes by one prime, by its values, or by many primes.
#[test]
fn small_inputs_of_every_shape_agree_with_the_primes() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..600 {
        let most_bits = len(&mut rng, 400) + 1;
        let [h, a, b] = [(); 3].map(|()| {
            let (len, bits) = (len(&mut rng, 50) + 1, rng.usize(1..=most_bits));
            poly(&Integers, &mut rng, len, bits)
        });
        let inputs = [&h * a, &h * b];
        assert_eq!(
            Poly::gcd_with_cofactors(&inputs, Algorithm::Auto),
            Poly::gcd_with_cofactors(&inputs, Algorithm::SmallPrimes)
        );
    }
    // This factor has larger coefficients than its multiples do.
    let wide = zx("(x + 1)^30");
    assert_eq!((&wide * zx("(x - 1)^30")).gcd(&(&wide * zx("(x^2 - x + 1)^30"))).unwrap(), wide);
}

#[test]
fn parts_of_very_different_sizes_are_found() {
    let mut rng = Rng::with_seed(3);
    for (sizes, shared_lead) in
        [[3000, 10, 10], [10, 3000, 3000], [3000, 10, 3000], [200, 200, 200]].into_iter().zip([6, 1, 35, 1])
    {
        for threads in [1, 3] {
            let [h, a, b] = sizes.map(|bits| poly(&Integers, &mut rng, 300, bits));
            let top = zx(&format!("{shared_lead}x^300"));
            let (h, a, b) = (h.primitive_part(), a + &top, b + &top);
            let gcd = Control::new().threads(threads).run(|| (&h * a).gcd(&(&h * b))).unwrap();
            assert!(gcd == h || gcd == -h);
        }
    }
}

fn explained(inputs: &[Poly<Integers>], algorithm: Algorithm) -> (Poly<Integers>, String) {
    let steps = Arc::new(Mutex::new(String::new()));
    let sink = steps.clone();
    let control = Control::new().on_step(move |step| sink.lock().unwrap().extend([step, "\n"]));
    let gcd = control.run(|| Poly::gcd_of(inputs, algorithm)).unwrap();
    (gcd, steps.lock().unwrap().clone())
}

#[test]
fn unlucky_and_bad_primes_are_dropped_with_their_reasons() {
    let h = zx("2^200*x^2 + 3x + 1");
    let steps = explained(&[&h * zx("x + 2^200"), &h * zx("x + 3^200")], Algorithm::SmallPrimes).1;
    assert!(steps.starts_with("bound") && steps.contains("proof"));
    let primes: Vec<Integer> = steps
        .lines()
        .filter_map(|line| line.strip_prefix("prime ")?.split(':').next()?.parse().ok())
        .collect();
    let all = primes.iter().fold(Integer::from((1u64 << 61) - 1), |product, p| product * p);
    for (cofactor, reason) in [
        (format!("x + 1 + {}", primes[1]), "dropped as unlucky: gcd of degree 3"),
        (format!("x + 1 + {all}"), "the earlier primes are dropped"),
        (format!("{}x + 1", primes[0]), "divides a leading coefficient"),
    ] {
        for h in [h.clone(), zx("x^2 + 3x + 1")].iter().take(if reason.contains("degree") { 1 } else { 2 }) {
            let (gcd, steps) = explained(
                &[h * zx("(x + 1)(x + 2^200)"), h * zx(&cofactor) * zx("x + 7")],
                Algorithm::SmallPrimes,
            );
            assert!(gcd == *h && steps.contains(reason), "{steps}");
        }
    }
}

#[test]
fn a_gcd_whose_first_images_look_complete_is_not_taken_for_them() {
    let steps =
        explained(&[zx("(x + 2^300)(x + 3^200)"), zx("(x + 2^300)(x + 5^200)")], Algorithm::SmallPrimes).1;
    let primes = steps.lines().filter_map(|line| line.strip_prefix("prime ")?.split(':').next());
    let h = zx(&format!("x + 1 + {}", primes.collect::<Vec<_>>().join("*")));
    assert_eq!((&h * zx("x + 3")).gcd(&(&h * zx("x + 2"))).unwrap(), h);
}

#[test]
fn zeros_constants_and_many_inputs_have_their_gcds() {
    for (inputs, gcd) in [
        (&["0", "0"][..], "0"),
        (&["-4", "6"], "2"),
        (&["0", "-2x"], "2x"),
        (&["-3x"], "3x"),
        (&["x^2 - 1", "0", "x^3 - 1", "x^5 - 1"], "x - 1"),
        (&["x^3 - x^23", "x - x^101"], "x^21 - x"),
    ] {
        let inputs: Vec<_> = inputs.iter().map(|text| zx(text)).collect();
        for algorithm in ALGORITHMS {
            let (found, cofactors) = Poly::gcd_with_cofactors(&inputs, algorithm).unwrap();
            assert_eq!(found, zx(gcd));
            assert_eq!(cofactors.iter().map(|cofactor| cofactor * &found).collect::<Vec<_>>(), inputs);
        }
    }
    assert_eq!(
        [zx("0").lcm(&zx("0")), zx("x").lcm(&zx("0")), zx("-2x").lcm(&zx("-3"))],
        ["0", "0", "6x"].map(|text| Ok(zx(text)))
    );
    assert!(Poly::<Integers>::gcd_of([], Algorithm::Auto).is_err());
    assert!(Poly::one(field(15)).gcd(&Poly::one(field(15))).unwrap_err().to_string().contains("prime"));
}
