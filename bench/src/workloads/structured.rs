//! A grid of rings and shapes in several variables, to find the cliffs that random sparse input does not show.

use crate::job::Job;
use crate::written::{Domain, Written, with_ring};
use bezout::Ring;
use bezout::{Integer, Integers, MultiPoly};
use fastrand::Rng;

use super::multivariate::{Shape, each, job, random};
use super::{Catalogue, P60, Scale};
use crate::job::Operation;

type Zx = MultiPoly<Integers>;
/// The scale multiplies the number of terms in the largest polynomial of a job, which may be its answer.
type Draw = fn(&mut Rng, Scale) -> [Zx; 2];

const RINGS: [(&str, Option<u64>); 5] = [
    ("over Z", None),
    ("mod 3", Some(3)),
    ("mod 251", Some(251)),
    ("mod 32003", Some(32003)),
    ("mod P60", Some(P60.1)),
];

/// Each with an element whose powers scale the variables, so that the coefficients are not those of small integers.
const FIELDS: [(&str, Domain, &str); 4] = [
    ("over Q", Domain::Rationals, "-3/2"),
    (
        "mod P255",
        Domain::LongPrime("57896044618658097711785492504343953926634992332820282019728792003956564819949"),
        "3^200",
    ),
    ("over GF(2^8)", Domain::Extension(2, "a^8 + a^4 + a^3 + a^2 + 1"), "a"),
    ("over GF(32003^2)", Domain::Extension(32003, "a^2 + 1"), "a + 5"),
];

const GCDS: [(&str, Draw); 8] = [
    ("dense in two variables", |rng, scale| planted(rng, |rng| dense(rng, 2, 0, scale.root(50, 2)))),
    ("dense by total degree", |rng, scale| planted(rng, |rng| dense(rng, 4, 0, scale.root(7, 4)))),
    ("homogeneous", |rng, scale| planted(rng, |rng| form(rng, 4, scale.root(12, 3)))),
    ("dense in a box", |rng, scale| {
        planted(rng, |rng| random(rng, 3, scale.root(500, 1), each(scale.root(7, 3) as u64), 10))
    }),
    ("few terms of high degree", |rng, scale| {
        planted(rng, |rng| random(rng, 3, scale.root(6, 2), each(30), 10))
    }),
    ("20 variables", |rng, scale| {
        planted(rng, |rng| random(rng, 20, scale.root(12, 2), Shape::Dealt(0, 4), 10))
    }),
    ("repeated factors", |rng, scale| {
        let [a, b] = [(); 2].map(|()| dense(rng, 3, 0, 2));
        let power = |f: &Zx, exponent: usize| f.pow(scale.root(exponent, 3) as u64).unwrap();
        [power(&a, 6) * power(&b, 3), power(&a, 4) * power(&b, 5)]
    }),
    ("one input tiny", |rng, scale| {
        let tiny = dense(rng, 4, 0, 1);
        [&tiny * dense(rng, 4, 0, scale.root(16, 4)), &tiny * dense(rng, 4, 0, 1)]
    }),
];

const RESULTANTS: [(&str, Draw); 5] = [
    ("one input of low degree", |_, scale| {
        [scale.root(120, 2), 3].map(|degree| format!("x0^{degree} + x1*x0 + x2").parse().unwrap())
    }),
    ("dense by total degree", |rng, scale| [(); 2].map(|()| dense(rng, 3, 0, scale.root(6, 4)))),
    ("homogeneous", |rng, scale| [(); 2].map(|()| form(rng, 4, scale.root(5, 4)))),
    ("few terms of high degree", |_, scale| {
        let [high, low] = [60, 23].map(|degree| scale.root(degree, 3));
        [format!("x0^{high} + x1*x0^7 + x2"), format!("x0^{low} + x2*x0 + 1 + 0*x1")]
            .map(|text| text.parse().unwrap())
    }),
    ("many parameters", |rng, scale| [(); 2].map(|()| dense(rng, scale.root(9, 4), 0, 2))),
];

const PRODUCTS: [(&str, Draw); 3] = [
    ("sparse", |rng, scale| [(); 2].map(|()| random(rng, 6, scale.root(400, 2), each(12), 10))),
    ("dense by total degree", |rng, scale| [(); 2].map(|()| dense(rng, 3, 0, scale.root(22, 3)))),
    ("one input tiny", |rng, scale| [dense(rng, 5, 0, scale.root(14, 4)), dense(rng, 5, 0, 1)]),
];

const QUOTIENTS: [(&str, Draw); 2] = [
    ("dense by total degree", |rng, scale| {
        with_multiple([(); 2].map(|()| dense(rng, 3, 0, scale.root(20, 3))))
    }),
    ("sparse", |rng, scale| {
        with_multiple([(); 2].map(|()| random(rng, 6, scale.root(400, 2), each(12), 10)))
    }),
];

/// A power ignores its second input.
const BASES: [(&str, Draw); 2] = [
    ("linear", |rng, scale| [(); 2].map(|()| dense(rng, scale.root(4, 8), 0, 1))),
    ("dense by total degree", |rng, scale| [(); 2].map(|()| dense(rng, 2, 0, scale.root(3, 2)))),
];

pub fn all(catalogue: &mut Catalogue) {
    let operations = [
        ("gcd", Operation::Gcd, &GCDS[..]),
        ("resultant", Operation::Resultant, &RESULTANTS),
        ("product", Operation::Product, &PRODUCTS),
        ("quotient", Operation::Quotient, &QUOTIENTS),
        ("power 26", Operation::Power(26), &BASES),
    ];
    let rows = operations.iter().flat_map(|&(verb, operation, shapes)| {
        shapes.iter().map(move |&(shape, draw)| (format!("{verb}, {shape}"), operation, draw))
    });
    let scale = catalogue.scale;
    catalogue.group = "structured-fields";
    for (name, operation, draw) in rows.clone() {
        for (ring, domain, unit) in FIELDS {
            catalogue.add(format!("{name}, {ring}"), move |rng| {
                let inputs = draw(rng, scale);
                let texts = with_ring!(domain, |ring| inputs.each_ref().map(|f| rescaled(&ring, f, unit)));
                let written = Some(Written { domain, inputs: texts.into() });
                Job {
                    variables: inputs[0].variables().len(),
                    written,
                    ..Job::new(operation, None, Vec::new())
                }
            });
        }
    }
    catalogue.group = "structured";
    for (name, operation, draw) in rows {
        for (ring, modulus) in RINGS {
            catalogue.add(format!("{name}, {ring}"), move |rng| job(operation, modulus, draw(rng, scale)));
        }
    }
    catalogue.add("gcd, one coefficient huge, over Z".to_owned(), move |rng| {
        let degree = scale.root(6, 4);
        let h = dense(rng, 4, 0, degree) + MultiPoly::constant(Integers, &Integer::ONE << 20_000);
        job(Operation::Gcd, None, [&h * dense(rng, 4, 0, degree), &h * dense(rng, 4, 0, degree)])
    });
}

/// Nearly every monomial with a total degree in a range.
pub fn dense(rng: &mut Rng, variables: usize, least: usize, most: usize) -> Zx {
    let sum = (0..variables).map(|i| format!("x{i}")).collect::<Vec<_>>().join("+");
    let support: Zx = format!("({sum})^{least} * (1 + {sum})^{}", most - least).parse().unwrap();
    support.map(Integers, |_| rng.i32(-999..1000).into())
}

fn form(rng: &mut Rng, variables: usize, degree: usize) -> Zx {
    dense(rng, variables, degree, degree)
}

/// The text of `f` over a ring, with its variables multiplied in turn by `unit` and by the square of that.
fn rescaled<R: Ring>(ring: &R, f: &Zx, unit: &str) -> String {
    let unit = MultiPoly::parse(ring.clone(), unit).unwrap();
    let terms = f.terms().map(|(exponents, c)| {
        let power = unit
            .pow(exponents.iter().zip([1, 2].iter().cycle()).map(|(e, weight)| e * weight).sum())
            .unwrap();
        (exponents, ring.mul(&power.coefficient(&[]), &ring.integer(c)))
    });
    MultiPoly::new(ring.clone(), f.variables(), terms).unwrap().to_string()
}

fn planted(rng: &mut Rng, part: impl Fn(&mut Rng) -> Zx) -> [Zx; 2] {
    let h = part(rng);
    [&h * part(rng), &h * part(rng)]
}

fn with_multiple([quotient, divisor]: [Zx; 2]) -> [Zx; 2] {
    [quotient * &divisor, divisor]
}
