//! Gcds over number fields, in which every coefficient is a full random element.

use bezout::{Extension, Integer, Integers, MultiPoly, Poly, Rationals};

use super::multivariate::{each, job, monomials};
use super::{Catalogue, integers};
use crate::job::{Job, Operation, flatten};

const CUBIC: &str = "a^3 + 2*a^2 + 1";

pub fn gcds(catalogue: &mut Catalogue) {
    catalogue.group = "number field";
    add(catalogue, 1, CUBIC, [101, 101], 100, 32);
    add(catalogue, 1, "a^12 - a - 1", [41, 41], 40, 16);
    add(catalogue, 2, CUBIC, [60, 60], 10, 32);
    add(catalogue, 4, "a^2 + 2", [30, 30], 5, 16);
    add(catalogue, 6, "a^4 - 10*a^2 + 1", [20, 20], 4, 16);
    add(catalogue, 9, "a^2 + 2", [200, 30], 6, 16);
    catalogue.group = "more number field";
    add(catalogue, 9, CUBIC, [1000, 100], 10, 16);
}

fn add(
    catalogue: &mut Catalogue,
    variables: usize,
    minimal: &'static str,
    terms: [usize; 2],
    degree: u64,
    bits: usize,
) {
    let (terms, degree) = match variables {
        1 => (terms.map(|terms| catalogue.scaled(terms)), catalogue.scaled(degree as usize + 1) as u64 - 1),
        _ => ([catalogue.scaled(terms[0]), terms[1]], degree),
    };
    catalogue.add(format!("{variables} over {minimal}, {} and {} terms", terms[0], terms[1]), move |rng| {
        let field = Extension::new(&MultiPoly::parse(Rationals, minimal).unwrap()).unwrap();
        let [h, a, b] = [terms[0], terms[1], terms[1]].map(|count| {
            let monomials = monomials(rng, variables, count, each(degree));
            let terms = monomials.into_iter().map(|exponents| {
                (exponents, Poly::from_integers(Rationals, integers(rng, field.degree(), bits)))
            });
            MultiPoly::new(field.clone(), (0..variables).map(|i| format!("x{i}")), terms).unwrap()
        });
        let [plain_h, plain_a, plain_b] =
            [&h, &a, &b].map(|f| f.map(Integers, |c| c.coefficient(0).numerator().clone()));
        let yardstick = job(Operation::Gcd, None, [&plain_h * plain_a, &plain_h * plain_b]).inputs;
        let inputs = [&h * a, &h * b].map(|f| integral_terms(&f)).into();
        Job {
            variables: variables + 1,
            field: Some(minimal),
            yardstick,
            ..Job::new(Operation::Gcd, None, inputs)
        }
    });
}

/// The terms over their common denominator, with the generator as the last variable.
pub fn integral_terms(f: &MultiPoly<Extension<Rationals>>) -> Vec<Integer> {
    let denominator =
        f.terms().flat_map(|(_, c)| c.coefficients()).fold(Integer::ONE, |lcm, c| lcm.lcm(c.denominator()));
    let denominator = &denominator;
    flatten(f.terms().flat_map(|(exponents, number)| {
        let powers = number.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        powers.map(move |(power, c)| {
            ([&exponents[..], &[power as u64]].concat(), denominator / c.denominator() * c.numerator())
        })
    }))
}
