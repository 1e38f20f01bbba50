//! Expanded polynomials over a number field, read over Q with the generators as further variables.
//!
//! Each product of generators is then formed once, and each coefficient is one sum of integers.

use rustc_hash::FxHashMap;

use super::Scope;
use super::expression::{Expression, Step};
use crate::control::checkpoint;
use crate::field::number_field::{Number, NumberField};
use crate::number::common_denominator;
use crate::ring::{Elements, Slices};
use crate::{Integer, Integers, MultiPoly, Rationals, Result, Ring};

pub(super) fn polynomial(
    scope: &Scope<NumberField>,
    expression: &Expression,
) -> Result<MultiPoly<NumberField>> {
    let (field, count) = (&scope.ring, scope.variables.len());
    let names = || scope.generators.iter().map(|(name, _)| name);
    let has_generator = expression.names.iter().any(|(name, _)| names().any(|generator| generator == name));
    let is_plain = scope.values.is_empty() && names().all(|name| scope.position(name).is_none());
    if !(has_generator && is_plain && is_expanded(&expression.steps)) {
        return scope.part(expression, &expression.steps);
    }
    let flat = Scope::new(Rationals, scope.variables.iter().chain(names()).cloned().collect());
    let flat = flat.part(expression, &expression.steps)?;
    // For each monomial in the variables, its terms: the place of a product of generators, and that of a coefficient.
    let (mut groups, mut places) = (Vec::<(Vec<u64>, Vec<[usize; 2]>)>::new(), FxHashMap::default());
    let mut products: Vec<Number> = Vec::new();
    for (term, (mut exponents, _)) in flat.terms().enumerate() {
        let place = *places.entry(exponents[count..].to_vec()).or_insert(products.len());
        if place == products.len() {
            products.push(product(scope, &exponents[count..])?);
        }
        exponents.truncate(count);
        match groups.last_mut().filter(|(last, _)| *last == exponents) {
            Some((_, terms)) => terms.push([place, term]),
            None => groups.push((exponents, vec![[place, term]])),
        }
    }
    let (rows, denominator) = NumberField::integral_coordinates(products.iter(), field.degree())?;
    let sparse = |row| Vec::from_iter(<[Integer]>::iter(row).enumerate().filter(|(_, c)| !c.is_zero()));
    let rows = Vec::from_iter(rows.chunks(field.degree()).map(sparse));
    let mut terms = Vec::new();
    for (exponents, group) in groups {
        checkpoint()?;
        let (factors, own) = common_denominator(group.iter().map(|&[_, term]| &flat.coefficients[term]))?;
        let mut sum = Integers.zeros(field.degree());
        for (&[place, _], factor) in group.iter().zip(&factors) {
            rows[place].iter().for_each(|&(i, c)| sum[i].add_product(c, factor));
        }
        terms.push((exponents, field.numbers_over(sum, field.degree(), &(own * &denominator))?.remove(0)));
    }
    let mut f = MultiPoly::new(field.clone(), (0..count).map(|i| format!("x{i}")), terms)?;
    f.variables = scope.variables.clone();
    Ok(f)
}

/// The product of these powers of the generators.
fn product(scope: &Scope<NumberField>, exponents: &[u64]) -> Result<Number> {
    let field = &scope.ring;
    if let [exponent] = *exponents
        && exponent < field.degree() as u64
    {
        return Ok(Number::one(Rationals).inflated(exponent as usize, 1));
    }
    let mut powers = scope.generators.iter().zip(exponents).filter(|&(_, &exponent)| exponent > 0);
    powers.try_fold(field.one(), |product, ((_, value), &exponent)| {
        Ok(field.mul(&product, &field.big_power(value, &exponent.into())?))
    })
}

/// Whether no step multiplies two sums, raises a value, or divides by more than a number.
fn is_expanded(steps: &[Step]) -> bool {
    let (mut are_sums, mut follows_number) = (Vec::new(), false);
    for step in steps {
        match step {
            Step::Small(_) | Step::Number(_) | Step::Power(..) => are_sums.push(false),
            Step::Negate | Step::TimesPower(..) => {}
            Step::Divide(_) if follows_number => drop(are_sums.pop()),
            Step::Add | Step::Subtract | Step::Multiply => {
                let [right, left] = [are_sums.pop(), are_sums.pop()].map(|is_sum| is_sum == Some(true));
                let is_product = *step == Step::Multiply;
                if is_product && left && right {
                    return false;
                }
                are_sums.push(!is_product || left || right);
            }
            Step::Divide(_) | Step::Raise(_) | Step::Call(..) => return false,
        }
        follows_number = matches!(step, Step::Small(_) | Step::Number(_));
    }
    true
}

#[test]
fn expanded_text_gives_what_the_general_way_does() {
    let simple = NumberField::new(&MultiPoly::parse(Rationals, "2a^3 - a - 5").unwrap()).unwrap();
    let tower = simple.adjoin(&MultiPoly::parse(simple.clone(), "b^2 - a").unwrap()).unwrap();
    let pieces =
        ["3", "x", "-a", "a^2*y", "a^7/6", "(a - 2b + 1/3)", "x^2*b^3", "b", "1/a", "(x + a)^2", "a/0", "0"];
    let (mut rng, mut expanded) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..400 {
        let mut text = "a".to_owned();
        (0..rng.usize(..6)).for_each(|_| {
            text.extend([[" + ", " - ", "*"][rng.usize(..3)], pieces[rng.usize(..pieces.len())]])
        });
        let expression = super::parse_one(&text).unwrap();
        let scope = Scope::of([&simple, &tower][round % 2].clone(), &expression);
        assert_eq!(polynomial(&scope, &expression), scope.part(&expression, &expression.steps), "{text}");
        expanded += usize::from(is_expanded(&expression.steps));
    }
    assert!((150..350).contains(&expanded), "{expanded}");
}
