//! Approximate gcds.

use bezout::Reference;
use bezout::{ApproxGcd, ApproxOptions, ErrorKind, Integer, Integers, MultiPoly};
use fastrand::Rng;

use crate::samples::integer;

type Zx = MultiPoly<Integers>;

fn read(text: &str) -> Zx {
    text.parse().unwrap()
}

/// Every monomial up to a total degree, in one or two variables.
fn dense(variables: usize, degree: u64, mut coefficient: impl FnMut() -> Integer) -> Zx {
    let monomials =
        (0..=degree).flat_map(|i| (0..=if variables == 1 { 0 } else { degree - i }).map(move |j| [i, j]));
    MultiPoly::new(Integers, ["x", "y"], monomials.map(|monomial| (monomial, coefficient()))).unwrap()
}

fn degree_of(inputs: &[Zx], found: &ApproxGcd) -> u64 {
    for (i, f) in inputs.iter().enumerate() {
        assert_eq!(&found.gcd * &found.cofactors[i] + &found.perturbations[i], *f);
    }
    found.gcd.terms().map(|(exponents, _)| exponents.iter().sum()).max().unwrap()
}

#[test]
fn planted_factors_are_found_under_every_kind_of_error() {
    let mut rng = Rng::with_seed(1);
    let word = &Integer::ONE << 64;
    for (variables, degrees, [bits, cofactor_bits], base, places, tolerance) in [
        (1, &[3, 2, 4][..], [12, 12], None, &[0][..], 5),
        (2, &[1, 1, 2, 0], [12, 12], None, &[0], 3),
        (2, &[2, 1, 1], [7, 7], Some(10.into()), &[3], 9),
        (1, &[2, 2, 2], [16, 16], Some(4.into()), &[5, 6], 3),
        (1, &[1, 2, 2], [50, 10], Some(10.into()), &[1, 9], 9),
        (1, &[2, 1, 2], [160, 40], Some(word.clone()), &[0, 2], 1000),
        (2, &[1, 1, 1], [70, 70], Some(&word >> 32), &[1], i32::MAX),
    ] {
        let h = dense(variables, degrees[0], || integer(&mut rng, bits));
        let input = |degree: &u64| {
            let product = &h * dense(variables, *degree, || integer(&mut rng, cofactor_bits));
            let error = || {
                let digit = |&place: &u32| {
                    base.clone().unwrap_or(Integer::ONE).pow(place.into()).unwrap()
                        * Integer::from(rng.i32(0..=tolerance))
                };
                places.iter().map(digit).fold(Integer::ZERO, |sum, part| sum + part)
                    * Integer::from(rng.i32(-1..=1))
            };
            product + dense(variables, degrees[0] + degree, error)
        };
        let inputs: Vec<Zx> = degrees[1..].iter().map(input).collect();
        let options = base
            .map_or(ApproxOptions::new(), |base| ApproxOptions::new().digits(base, places.iter().copied()));
        for options in [options.clone().tolerance(tolerance), options.degree(degrees[0])] {
            let found = MultiPoly::approx_gcd(&inputs, &options)
                .unwrap_or_else(|error| panic!("{options:?}: {error}"));
            assert!(
                degree_of(&inputs, &found) >= degrees[0] && found.tolerance <= tolerance.into(),
                "{options:?}"
            );
        }
    }
}

#[test]
fn the_small_lattice_finds_what_the_literal_algorithm_does() {
    let inputs = ["32x^3 + 76x^2 + 22x + 15", "10x^3 + 53x^2 + 59x + 40"].map(read);
    let literal = Reference { inputs: inputs.clone(), base: 10.into(), places: vec![1] }
        .solve(&2.into())
        .unwrap()
        .unwrap();
    let found = MultiPoly::approx_gcd(&inputs, &ApproxOptions::new().digits(10, [1]).tolerance(2)).unwrap();
    assert!(
        (degree_of(&inputs, &found), &literal.tolerance) >= (degree_of(&inputs, &literal), &found.tolerance)
    );

    let inputs =
        ["(72x - 31y + 51)(321x + 41y - 313) + 48x - 64y", "(72x - 31y + 51)(32x - 71y + 512) - 64x + 112"]
            .map(read);
    let reference = Reference { inputs: inputs.clone(), base: 16.into(), places: vec![1] };
    assert_eq!(reference.first_lattice().unwrap().len(), 6 + 10 * 3);
    assert_eq!(
        reference.solve(&7.into()).unwrap(),
        MultiPoly::approx_gcd(&inputs, &ApproxOptions::new().digits(16, [1])).ok()
    );
}

#[test]
fn exact_factors_zeros_and_bad_requests_are_told_apart() {
    let find = |texts: &[&str], options: ApproxOptions| {
        MultiPoly::approx_gcd(&texts.iter().map(|text| read(text)).collect::<Vec<_>>(), &options)
    };
    let exact = find(&["x^2 - 1", "0", "2x + 2"], ApproxOptions::new()).unwrap();
    assert_eq!((exact.gcd, exact.tolerance), (read("x + 1"), 0.into()));
    assert_eq!(
        find(&["1000x + 2001", "0", "3000x + 6000"], ApproxOptions::new()).unwrap().cofactors,
        ["1", "0", "3"].map(read)
    );
    for (texts, options, kind) in [
        (&["1000003x + 1", "x + 1000003"][..], ApproxOptions::new().tolerance(0), ErrorKind::Undecided),
        (&["x + 1", "5"], ApproxOptions::new(), ErrorKind::Undecided),
        (&["x + 1"], ApproxOptions::new(), ErrorKind::InvalidInput),
        (&["x + 1", "x"], ApproxOptions::new().digits(1, [0]), ErrorKind::InvalidInput),
        (&["x + 1", "x"], ApproxOptions::new().tolerance(-1), ErrorKind::InvalidInput),
        (&["x^1000 + 99", "99x + 50"], ApproxOptions::new().tolerance(1), ErrorKind::FixedLimit),
    ] {
        assert_eq!(find(texts, options).unwrap_err().kind(), kind, "{texts:?}");
    }
}
