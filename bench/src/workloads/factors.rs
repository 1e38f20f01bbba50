//! Factors in several variables. The scale multiplies the number of terms in the input.

use bezout::{Extension, Integer, Integers, MultiPoly, Poly, Rationals};
use fastrand::Rng;

use super::multivariate::{Shape, each, job, monomials, random};
use super::structured::dense;
use super::{Catalogue, integers, integral_terms};
use crate::job::{Job, Operation};

type Zx = MultiPoly<Integers>;

/// The degrees of the terms of polybench's polynomials.
const POLYBENCH: Shape = Shape::Dealt(22, 30);

pub fn all(catalogue: &mut Catalogue) {
    polybench(catalogue);
    shapes(catalogue);
    over_number_fields(catalogue);
}

impl Catalogue {
    fn add_factoring(&mut self, name: String, modulus: Option<u64>, draw: impl Fn(&mut Rng) -> Zx + 'static) {
        self.add(name, move |rng| job(Operation::Factor, modulus, [draw(rng)]));
    }
}

fn product(factors: impl Iterator<Item = Zx>) -> Zx {
    factors.reduce(|f, g| f * g).expect("there is a factor")
}

fn variable(index: usize) -> Zx {
    format!("x{index}").parse().unwrap()
}

/// Its four problems: gcds and factors, each trivial and not.
fn polybench(catalogue: &mut Catalogue) {
    catalogue.group = "polybench";
    let terms = catalogue.scale.root(45, 2);
    for variables in [5, 8] {
        let block = move |rng: &mut Rng| random(rng, variables, terms, POLYBENCH, 14);
        let name = |problem: &str| format!("{problem}, {variables} variables, {terms} terms");
        catalogue.add(name("gcd(a b, c d)"), move |rng| {
            job(Operation::Gcd, None, [(); 2].map(|()| block(rng) * block(rng)))
        });
        catalogue.add(name("gcd(a g, b g)"), move |rng| {
            let common = block(rng);
            job(Operation::Gcd, None, [(); 2].map(|()| block(rng) * &common))
        });
        catalogue
            .add_factoring(name("factor(a b + c)"), None, move |rng| block(rng) * block(rng) + block(rng));
        catalogue.add_factoring(name("factor(a b)"), None, move |rng| block(rng) * block(rng));
    }
}

fn shapes(catalogue: &mut Catalogue) {
    catalogue.group = "factors";
    for (count, terms, variables, degree, modulus) in
        [(2, 500, 9, 30, None), (5, 12, 6, 8, None), (3, 20, 5, 12, Some(2)), (3, 20, 5, 12, Some(32003))]
    {
        let (terms, ring) =
            (catalogue.scale.root(terms, count), modulus.map_or(String::new(), |p| format!(" mod {p}")));
        catalogue.add_factoring(
            format!("{count} of {terms} terms, {variables} variables{ring}"),
            modulus,
            move |rng| {
                product((0..count).map(|_| random(rng, variables, terms, Shape::Dealt(0, degree), 14)))
            },
        );
    }
    let degree = catalogue.scale.root(12, 4);
    catalogue.add_factoring(format!("dense powers of degree {degree}, 4 variables"), None, move |_| {
        let power = format!("(1 + x0 + x1 + x2 + x3)^{degree}");
        format!("({power} + x0) ({power} + x1)").parse().unwrap()
    });
    for (count, degree, variables, modulus) in
        [(3, 40, 2, None), (3, 40, 2, Some(251)), (3, 40, 2, Some(3)), (20, 1, 3, None)]
    {
        let (count, degree) = if degree == 1 {
            (catalogue.scale.root(count, variables), 1)
        } else {
            (count, catalogue.scale.root(degree, variables))
        };
        let ring = modulus.map_or(String::new(), |p| format!(" mod {p}"));
        catalogue.add_factoring(
            format!("{count} dense of degree {degree}, {variables} variables{ring}"),
            modulus,
            move |rng| product((0..count).map(|_| dense(rng, variables, 0, degree))),
        );
    }
    // One more row gives a Toeplitz determinant four times the terms, and a Vandermonde determinant nine times.
    let [toeplitz, vandermonde] =
        [(10, 4.0), (8, 9.0)].map(|(order, growth)| order + catalogue.scale.0.log(growth).round() as usize);
    catalogue.add_factoring(format!("Toeplitz determinant {toeplitz}"), None, move |_| {
        determinant(toeplitz, |i, j| variable(i.abs_diff(j)))
    });
    catalogue.add_factoring(format!("Vandermonde determinant {vandermonde}"), None, move |_| {
        product((0..vandermonde).flat_map(|j| (0..j).map(move |i| variable(i) - variable(j))))
    });
    let terms = catalogue.scale.root(12, 6);
    catalogue.add(format!("square-free parts of a b^2 c^3, {terms} terms"), move |rng| {
        job(
            Operation::Squarefree,
            None,
            [product((1..4).map(|k| random(rng, 6, terms, Shape::Dealt(0, 8), 14).pow(k).unwrap()))],
        )
    });
}

/// By the minors of the first rows, each known by the set of its columns.
fn determinant(order: usize, entry: impl Fn(usize, usize) -> Zx) -> Zx {
    let mut minors = vec![MultiPoly::constant(Integers, Integer::ONE)];
    for columns in 1..1usize << order {
        let terms = (0..order)
            .filter(|j| columns >> j & 1 == 1)
            .map(|j| entry(columns.count_ones() as usize - 1, j) * &minors[columns ^ 1 << j]);
        minors.push(terms.reduce(|sum, term| term - sum).expect("there is a column"));
    }
    minors.pop().expect("the last minor is whole")
}

fn over_number_fields(catalogue: &mut Catalogue) {
    catalogue.group = "algebraic factors";
    for (variables, minimal, terms, degree) in
        [(2, "a^2 + 1", 40, 10), (3, "a^3 - 2", 20, 4), (4, "a^4 - 10*a^2 + 1", 12, 3), (6, "a^2 + 2", 30, 3)]
    {
        let terms = catalogue.scale.root(terms, 2);
        let degree = if variables == 2 { catalogue.scale.root(degree, 2) } else { degree } as u64;
        catalogue.add(format!("2 of {terms} terms, {variables} variables over {minimal}"), move |rng| {
            let field = Extension::new(&MultiPoly::parse(Rationals, minimal).unwrap()).unwrap();
            let [a, b] = [(); 2].map(|()| {
                let monomials = monomials(rng, variables, terms, each(degree));
                let terms = monomials.into_iter().map(|exponents| {
                    (exponents, Poly::from_integers(Rationals, integers(rng, field.degree(), 8)))
                });
                MultiPoly::new(field.clone(), (0..variables).map(|i| format!("x{i}")), terms).unwrap()
            });
            Job {
                variables: variables + 1,
                field: Some(minimal),
                ..Job::new(Operation::Factor, None, vec![integral_terms(&(a * b))])
            }
        });
    }
}
