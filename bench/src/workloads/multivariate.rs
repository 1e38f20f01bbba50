//! The workloads in several variables.

use std::collections::BTreeSet;

use bezout::{Integer, Integers, MultiPoly, Residues, Ring};
use fastrand::Rng;

use super::{Catalogue, integers};
use crate::job::{Job, Operation, flatten};

type Zx = MultiPoly<Integers>;

/// How the exponents of a random polynomial are drawn.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Each up to the first number, with a sum up to the second.
    Box(u64, u64),
    /// A total degree in this range, dealt to random variables.
    Dealt(u64, u64),
}

pub fn each(degree: u64) -> Shape {
    Shape::Box(degree, u64::MAX)
}

/// Distinct monomials, as many as are asked for or as a hundred times as many draws give.
pub fn monomials(rng: &mut Rng, variables: usize, count: usize, shape: Shape) -> BTreeSet<Vec<u64>> {
    let mut found = BTreeSet::new();
    for _ in 0..100 * count {
        let mut exponents = vec![0; variables];
        match shape {
            Shape::Box(degree, _) => exponents.fill_with(|| rng.u64(..=degree)),
            Shape::Dealt(least, most) => {
                (0..rng.u64(least..=most)).for_each(|_| exponents[rng.usize(..variables)] += 1)
            }
        }
        if !matches!(shape, Shape::Box(_, total) if exponents.iter().sum::<u64>() > total)
            && found.insert(exponents)
            && found.len() == count
        {
            break;
        }
    }
    found
}

pub fn random(rng: &mut Rng, variables: usize, count: usize, shape: Shape, bits: usize) -> Zx {
    let terms = monomials(rng, variables, count, shape).into_iter().zip(integers(rng, count, bits));
    MultiPoly::new(Integers, (0..variables).map(|i| format!("x{i}")), terms).unwrap()
}

pub fn job<const N: usize>(operation: Operation, modulus: Option<u64>, inputs: [Zx; N]) -> Job {
    let variables = inputs[0].variables().len();
    let reduced = |c: &Integer| modulus.map_or(c.clone(), |p| Residues::new(p).unwrap().integer(c).into());
    let list = |f: Zx| flatten(f.map(Integers, reduced).terms().map(|(exponents, c)| (exponents, c.clone())));
    Job { variables, ..Job::new(operation, modulus, inputs.map(list).into()) }
}

pub fn gcds(catalogue: &mut Catalogue) {
    catalogue.group = "multivariate";
    let capped = Shape::Box(20, 60);
    for (variables, terms, shape, bits, modulus) in [
        (5, [50, 50], Shape::Dealt(22, 30), 14, None),
        (8, [50, 50], Shape::Dealt(22, 30), 14, None),
        (9, [10_000, 100], capped, 31, None),
        (9, [100, 3000], capped, 31, None),
        (9, [500, 500], capped, 31, None),
        (20, [200, 200], each(3), 31, None),
        (3, [1000, 1000], each(15), 31, None),
        (2, [2000, 2000], each(50), 256, None),
        (6, [300, 300], each(10), 31, Some((1 << 31) - 1)),
        (5, [40, 40], each(29), 1, Some(2)),
    ] {
        add_planted(catalogue, variables, [catalogue.scaled(terms[0]), terms[1]], shape, bits, modulus);
    }
    let power = catalogue.scaled(7_usize.pow(5)) as f64;
    add_dense(catalogue, 5, power.powf(0.2).round() as u64);
    catalogue.add("5 variables, powers of a and b".to_owned(), |_| {
        let (a, b) = ("(1 + x + y^5 + z^4 + t^40 + u^50)", "(1 + x^9 + y^2 + z^11 + t^7 + 2u^27)");
        job(
            Operation::Gcd,
            None,
            [format!("{a}^7 {b}^5"), format!("{a}^4 {b}^8")].map(|text| text.parse().unwrap()),
        )
    });
    let terms = catalogue.scaled(50_000);
    catalogue.add(format!("9 variables, coprime, {terms} terms"), move |rng| {
        job(Operation::Gcd, None, [(); 2].map(|()| random(rng, 9, terms, each(20), 31)))
    });

    catalogue.group = "more multivariate";
    add_planted(catalogue, 3, [4, 4], each(900), 31, None);
}

/// Each part is a constant plus a power of a linear form.
pub fn add_dense(catalogue: &mut Catalogue, variables: usize, degree: u64) {
    catalogue.add(format!("{variables} variables, dense to degree {degree}"), move |rng| {
        let mut part = || {
            let mut number = || rng.i32(1..100) * (2 * rng.i32(0..2) - 1);
            let constant = number();
            let form: String = (1..=variables).map(|i| format!(" + {}x{i}", number())).collect();
            format!("{constant} + (1{form})^{degree}").parse::<Zx>().unwrap()
        };
        let h = part();
        job(Operation::Gcd, None, [&h * part(), &h * part()])
    });
}

pub fn add_planted(
    catalogue: &mut Catalogue,
    variables: usize,
    terms: [usize; 2],
    shape: Shape,
    bits: usize,
    modulus: Option<u64>,
) {
    let ring = modulus.map_or(String::new(), |p| format!(" mod {p}"));
    let sizes = match shape {
        Shape::Box(degree, _) if catalogue.group == "sweep" => format!(", degree {degree}, {bits} bits"),
        _ => String::new(),
    };
    catalogue.add(
        format!("{variables} variables, {} and {} terms{sizes}{ring}", terms[0], terms[1]),
        move |rng| {
            let [h, a, b] =
                [terms[0], terms[1], terms[1]].map(|count| random(rng, variables, count, shape, bits));
            job(Operation::Gcd, modulus, [&h * a, &h * b])
        },
    );
}

pub fn resultants(catalogue: &mut Catalogue) {
    catalogue.group = "resultant";
    for (variables, terms, degree) in [(2, 300, 19), (3, 100, 5)] {
        let (terms, degree) = (
            catalogue.scaled(terms),
            (degree as f64 * catalogue.scale.0.powf(1.0 / variables as f64)) as u64,
        );
        catalogue.add(format!("resultant, {variables} variables, {terms} terms"), move |rng| {
            job(Operation::Resultant, None, [(); 2].map(|()| random(rng, variables, terms, each(degree), 16)))
        });
    }
}
