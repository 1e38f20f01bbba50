//! Factors in several variables, against planted ones that are irreducible by construction.

use bezout::{
    Algorithm, BigResidues, Control, ErrorKind, Extension, Factorization, Integers, MultiPoly, Rationals,
    Ring,
};
use fastrand::Rng;

use crate::samples::{big_field, element, field};

const NAMES: [&str; 5] = ["v", "w", "x", "y", "z"];

fn random<R: Ring>(ring: &R, rng: &mut Rng, degrees: &[u64], terms: usize, bits: usize) -> MultiPoly<R> {
    let term =
        |_| (Vec::from_iter(degrees.iter().map(|&degree| rng.u64(..=degree))), element(ring, rng, bits));
    MultiPoly::new(ring.clone(), &NAMES[..degrees.len()], (0..terms).map(term)).unwrap()
}

/// `a u + b` for coprime `a` and `b` that lack `u`, and then perhaps with `u + t^2` for another variable `t`, which is an automorphism.
fn irreducible<R: Ring>(
    ring: &R,
    rng: &mut Rng,
    count: usize,
    degree: u64,
    terms: usize,
    bits: usize,
) -> MultiPoly<R> {
    let (linear, parse) = (rng.usize(..count), |text: &str| MultiPoly::parse(ring.clone(), text).unwrap());
    let degrees = Vec::from_iter((0..count).map(|v| if v == linear { 0 } else { degree }));
    let [a, b] = [terms.div_ceil(2), terms].map(|terms| random(ring, rng, &degrees, terms, bits));
    if a.is_zero() || a.gcd(&b).unwrap() != parse("1") {
        return irreducible(ring, rng, count, degree, terms, bits);
    }
    let (own, other) = (NAMES[linear], NAMES[(linear + 1) % count]);
    let f = a * parse(own) + b;
    if degree <= 2 && rng.bool() {
        f.substitute(other, &parse(&format!("{other} + {own}^2"))).unwrap()
    } else {
        f
    }
}

fn product<R: Ring>(ring: &R, found: &Factorization<R, MultiPoly<R>>) -> MultiPoly<R> {
    let unit = MultiPoly::constant(ring.clone(), found.unit.clone());
    found.factors.iter().fold(unit, |product, (factor, k)| product * factor.pow(*k as u64).unwrap())
}

fn are_associates<R: Ring>(f: &MultiPoly<R>, g: &MultiPoly<R>) -> bool {
    f.scale(g.leading_coefficient().unwrap()) == g.scale(f.leading_coefficient().unwrap())
}

fn planted_factors_are_found<R: Ring>(ring: R, rounds: usize) {
    let mut rng = Rng::with_seed(1);
    for round in 0..rounds {
        let (count, degree, terms) =
            [(2, 2, 3), (3, 1, 4), (3, 2, 4), (5, 2, 2), (2, 7, 4), (4, 1, 5)][round % 6];
        let mut planted = Vec::new();
        for place in 0..rng.usize(2..4) {
            let multiplicity = if place == 0 && round % 4 == 3 { rng.usize(2..4) } else { 1 };
            planted.push((
                irreducible(&ring, &mut rng, count, degree, terms, [3, 3, 3, 3, 70][round % 5]),
                multiplicity,
            ));
        }
        let f = planted.iter().map(|(g, k)| g.pow(*k as u64).unwrap()).reduce(|f, g| f * g).unwrap();
        let found = Control::new().seed(round as u64).threads(1 + round % 2).run(|| f.factor()).unwrap();
        assert_eq!(product(&ring, &found), f);
        for (factor, multiplicity) in &found.factors {
            let expected: usize =
                planted.iter().filter(|(g, _)| are_associates(g, factor)).map(|(_, k)| k).sum();
            assert_eq!(*multiplicity, expected, "{factor} in {f} over {ring}");
        }
        assert!(planted[1].0.irreducibility().unwrap().is_irreducible());
        if round % 4 == 3 {
            assert_eq!(f.factor().unwrap(), found);
            assert!(f.exact_div(f.irreducibility().unwrap().factor().unwrap()).unwrap().is_some());
            let parts = f.squarefree().unwrap();
            assert_eq!(product(&ring, &parts), f);
            assert!(parts.factors.is_sorted_by(|a, b| a.1 < b.1));
            for (factor, multiplicity) in &found.factors {
                assert!(
                    parts
                        .factors
                        .iter()
                        .any(|(part, k)| k == multiplicity && part.exact_div(factor).unwrap().is_some())
                );
            }
        }
    }
}

fn extension<B: bezout::Field>(base: B, minimal: &str) -> Extension<B> {
    Extension::new(&MultiPoly::parse(base, minimal).unwrap()).unwrap()
}

#[test]
fn planted_factors_over_z_q_and_prime_fields() {
    planted_factors_are_found(Integers, 60);
    planted_factors_are_found(Rationals, 12);
    [2, 3, 7, 251, 32003, 998_244_353, u64::MAX - 58]
        .into_iter()
        .for_each(|p| planted_factors_are_found(field(p), 24));
    planted_factors_are_found(big_field(), 4);
    planted_factors_are_found(BigResidues::new(5.into()).unwrap(), 8);
}

#[test]
fn planted_factors_over_extensions() {
    planted_factors_are_found(extension(field(2), "a^2 + a + 1"), 8);
    planted_factors_are_found(extension(field(10007), "a^2 + 1"), 4);
    planted_factors_are_found(extension(field(101), "a^2 + 2"), 6);
    planted_factors_are_found(extension(field(u64::MAX - 58), "a^2 - 2"), 4);
    planted_factors_are_found(extension(big_field(), "a^2 - 2"), 1);
    planted_factors_are_found(extension(BigResidues::new(3.into()).unwrap(), "a^2 + 1"), 4);
    let quadratic = extension(Rationals, "a^2 - 2");
    planted_factors_are_found(
        quadratic.adjoin(&MultiPoly::parse(quadratic.clone(), "b^2 - a").unwrap()).unwrap(),
        2,
    );
    planted_factors_are_found(quadratic, 4);
}

/// Factors a product, which is given as its irreducible factors with `;` between them.
fn splits_into<R: Ring>(ring: &R, factors: &str) {
    let planted: Vec<_> =
        factors.split(';').map(|text| MultiPoly::parse(ring.clone(), text).unwrap()).collect();
    let f = planted.iter().cloned().reduce(|f, g| f * g).unwrap();
    for seed in 0..3 {
        let found = Control::new().seed(seed).run(|| f.factor()).unwrap();
        assert_eq!(product(ring, &found), f);
        assert_eq!(found.factors.iter().map(|(_, k)| k).sum::<usize>(), planted.len(), "{factors}");
    }
}

/// The minimal polynomial of `sqrt(x) + sqrt(y) + sqrt(z)`. Its image along any axis splits modulo every prime.
const SUM_OF_ROOTS: &str = "((w^2 + x - y - z)^2 + 4w^2 x - 4y z)^2 - 16w^2 x (w^2 + x - y - z)^2";

#[test]
fn input_that_breaks_the_usual_assumptions() {
    for factors in [
        SUM_OF_ROOTS,
        "(x + y)^4 + (z + 1)^4; x y + z + 2",
        "x + y + 1; x + z + 1; y + z + 1; x y z + x + 2",
        "(y + z + 1) x^2 + y x + 3; (y + z + 1) x^2 + z x + 5",
        "x - y^2 z; x^2 + x y^2 z + y^4 z^2",
        "x^2 + 2x y + 2y^2; x^2 - 2x y + 2y^2",
        "x^2 + 2x (y^4 + 1) + 2(y^4 + 1)^2; x^2 - 2x (y^4 + 1) + 2(y^4 + 1)^2",
        "x^1000000 + y^1000000 + 1",
        "x^1000003 + y^999983 + 1; x^1000003 - y^999983 + 2",
        "x^4000000000 y + y^3000000001 z^7 + z^900000001 + 3; x^77777777777 + x^5 y^123456789 + 2z^1234567 + 1",
        "x^1000003 y + x + z + 1; x^1000003 z + x + y + 1",
        "x^100003 + x y^100001 + 1; x^100003 - x y^100001 + 1",
        "x^1000 y + y^999 + x + 1; x^1000 + x y^999 + x + 1; x^777 + y + 1",
        "x; x; y; x^2 + y^2 + z^2; x^3 + y^3 + z^3 + x y z",
    ] {
        splits_into(&Integers, factors);
    }
    splits_into(&field(32003), SUM_OF_ROOTS);
    splits_into(&field(3), "(x + y + 1)^2 + (z y + 2)^2; (x + 1)^2 + (y z + y + 1)^2");
    splits_into(&field(251), "(x + y + 1)^2 + (z y + 2)^2; x y z + x + 1");
    splits_into(&field(2), "x^2 + y; y^2 + z; z^2 + x; x + y; x + y; x + y; x + z; y + z");
    splits_into(&field(2), "x^2 + x y + y^2 + x + y + 1 + x^3; x^4 + y^2 z^2 + z; x^4 + y^2 z^2 + z");
    splits_into(&field(5), "x + y^5 + 1; x + y^5 + 1; x + y^5 + 1; x + y^5 + 1; x + y^5 + 1; x^5 + y");
    splits_into(
        &extension(Rationals, "a^2 + 1"),
        "x + 1 + a (y z + 1); x + 1 - a (y z + 1); x^3 + y^3 + z^3 + 1",
    );
    splits_into(&extension(field(3), "a^2 + 1"), "x + 1 + a (y^2 + z); x + 1 - a (y^2 + z)");
}

#[test]
fn dense_factors_of_a_high_degree_in_two_variables() {
    // Each is Eisenstein's in x at the prime y or y + 1.
    let factors = "x^9 + y (x + y + 1)^8; x^10 + y (x + 2y + 1)^9; x^8 + y (x + y + 1)^7 + y x; x^7 y + (y + 1) (x + y)^6";
    [2, 3, 101, 998_244_353].into_iter().for_each(|p| splits_into(&field(p), factors));
}

/// Eisenstein's in `v` at the prime `w`, with a leading coefficient of many terms and no content.
fn of_unlike_degrees<R: Ring>(ring: &R, rng: &mut Rng, degrees: &[u64], terms: usize) -> MultiPoly<R> {
    let parse = |text: &str| MultiPoly::parse(ring.clone(), text).unwrap();
    let [lead, middle, last] = [0, degrees[0].saturating_sub(2), 0]
        .map(|own| random(ring, rng, &[&[own], &degrees[1..]].concat(), terms, 5));
    let middle = if degrees[0] > 1 { middle * parse("v w") } else { parse("0") };
    let f = (lead * parse("w") + parse("1")) * parse("v").pow(degrees[0]).unwrap()
        + middle
        + last * parse("w^2")
        + parse("w");
    if f.content_in("v").unwrap().is_constant() { f } else { of_unlike_degrees(ring, rng, degrees, terms) }
}

fn has_the_factors<R: Ring>(planted: &[MultiPoly<R>]) {
    let f = planted.iter().cloned().reduce(|f, g| f * g).unwrap();
    let found = f.factor().unwrap();
    assert_eq!(product(f.ring(), &found), f);
    assert_eq!(found.factors.iter().map(|(_, k)| k).sum::<usize>(), planted.len(), "{f}");
}

#[test]
fn one_variable_of_a_far_lower_degree() {
    fn check<R: Ring>(ring: R, rounds: usize) {
        let mut rng = Rng::with_seed(1);
        for round in 0..rounds {
            let (others, terms): (&[u64], _) =
                [(&[20][..], 30), (&[25, 1], 60), (&[8], 9), (&[110], 150)][round % 4];
            let factor = |_| {
                let degrees = [&[rng.u64(1..4)], others].concat();
                of_unlike_degrees(&ring, &mut rng, &degrees, terms)
            };
            has_the_factors(&Vec::from_iter((0..[2, 2, 3, 2, 1][round % 5]).map(factor)));
        }
    }
    check(Integers, 10);
    [2, 3, 32003, u64::MAX - 58].into_iter().for_each(|p| check(field(p), 6));
    check(big_field(), 1);
    check(extension(field(10007), "a^2 + 1"), 2);
    check(extension(Rationals, "a^2 - 2"), 1);
    // Most coefficients of its roots as series are 0, at every point.
    let lead = "(y^40 + y^3 + y + 1)";
    splits_into(&field(2), &format!("{lead}^2 x^2 + {lead} x + y^41 + y^40 + y^2 + y + 1"));
}

#[test]
fn slanted_polytopes_keep_their_factors_and_gcds() {
    fn check<R: Ring>(ring: R) {
        let mut rng = Rng::with_seed(1);
        for round in 0..12 {
            let rows =
                [[[9, 14, 0], [11, 17, 0]], [[1, 1, 0], [30, 31, 0]], [[5, 8, 3], [13, 21, 40]]][round % 3];
            let [f, g, h] = [(); 3].map(|()| {
                let upright =
                    of_unlike_degrees(&ring, &mut rng, &[2, 2], 3).with_variables(["v", "w"]).unwrap();
                let slanted = |e: Vec<u64>| [0, 1, 2].map(|v| e[0] * rows[0][v] + e[1] * rows[1][v]);
                let terms = Vec::from_iter(upright.terms().map(|(e, c)| (slanted(e), c.clone())));
                let lowest = [0, 1, 2].map(|v| terms.iter().map(|term| term.0[v]).min().unwrap());
                let terms = terms.into_iter().map(|(e, c)| ([0, 1, 2].map(|v| e[v] - lowest[v]), c));
                MultiPoly::new(ring.clone(), ["x", "y", "z"], terms).unwrap()
            });
            let inputs = [&f * &g, &f * &h];
            let (gcd, cofactors) = MultiPoly::gcd_with_cofactors(&inputs, Algorithm::Auto).unwrap();
            assert_eq!(gcd, MultiPoly::gcd_of(&inputs, Algorithm::Sparse).unwrap());
            assert!(cofactors.iter().map(|cofactor| cofactor * &gcd).eq(inputs));
            has_the_factors(&[f, g, h][..1 + round / 4]);
        }
    }
    check(Integers);
    check(field(17));
    splits_into(&field(17), "(x y)^2000 + (x y)^1001 + x^1001 y^1000 + x^2 y + 12x y + 5x + 15");
}

#[test]
fn hundreds_of_variables() {
    let sum = |power: u32| Vec::from_iter((0..400).map(|i| format!("x{i}^{power}"))).join(" + ");
    let (plain, squares) = (sum(1), sum(2));
    for factors in [format!("{plain}; x1 - x2 + 1"), format!("{plain} + {squares}; x1^2 - x2^2 + x1 + 1")] {
        splits_into(&field(32003), &factors);
    }
    let [f, g, h] =
        [&squares, "x1 - x2 + 1", "x1 + x399 + 2"].map(|text| MultiPoly::parse(Integers, text).unwrap());
    assert_eq!((&f * &g).gcd(&(&f * &h)).unwrap(), f);
}

#[test]
fn zero_constants_and_monomials() {
    let zx = |text: &str| text.parse::<MultiPoly<Integers>>().unwrap();
    assert_eq!(zx("0 x y").factor().unwrap_err().kind(), ErrorKind::NoAnswer);
    let found = zx("-6 x^3 y").factor().unwrap();
    assert_eq!((found.unit, found.factors), ((-6).into(), vec![(zx("x"), 3), (zx("y"), 1)]));
    assert_eq!(zx("-6").squarefree().unwrap().factors, []);
    assert_eq!(zx("x^2 y z^2 (y + z)").squarefree().unwrap().factors, [(zx("y^2 + y z"), 1), (zx("x z"), 2)]);
    for (text, is_irreducible) in [
        ("0", false),
        ("-1", false),
        ("7", true),
        ("6", false),
        ("-x", true),
        ("2x", false),
        ("x^2", false),
        ("x y", false),
        ("2x + 2y", false),
        ("x y + x", false),
    ] {
        assert_eq!(zx(text).irreducibility().unwrap().is_irreducible(), is_irreducible, "{text}");
    }
    assert!(MultiPoly::parse(Rationals, "2x + 2y").unwrap().irreducibility().unwrap().is_irreducible());
    assert_eq!(
        MultiPoly::parse(field(6), "x y + 1").unwrap().factor().unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
}
