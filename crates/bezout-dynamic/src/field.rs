//! The field that the options and the roots in the input ask for.

use std::ops::Range;

use bezout::internal::{
    self, Expression, Function, Mode, Source, Step, Variables, brief, invalid, positive_in_any,
    variables_among,
};
use bezout::{Error, ErrorKind, Format, Rational, Result, Ring};

use crate::any::with_poly;
use crate::radicals::{Monomial, Radical, as_product};
use crate::{AnyPoly, Operator};

/// A higher root is more likely a slip than a wish for its field, which `RootOf` still builds.
const HIGHEST_ORDER: u32 = 1000;

/// A base field, and the roots that have been adjoined so far.
pub(crate) struct Tower {
    /// 0 over the base.
    base: AnyPoly,
    /// 0 over the field so far.
    pub top: AnyPoly,
    radicals: Vec<Radical>,
    roots: Vec<Root>,
}

/// A generator that is a certain one of the roots of its minimal polynomial.
struct Root {
    name: String,
    /// The [`key`] of that polynomial.
    minimal: String,
    /// As SymPy counts: the real roots in ascending order, and then each pair of the others, the lower one first.
    index: u32,
}

/// Whether an expression has a root that may be a constant.
pub(crate) fn has_roots(expression: &Expression) -> bool {
    !expression.declared.fields.is_empty()
        || expression.exponents.iter().any(|(exponent, _)| !exponent.is_integer())
        || expression
            .steps
            .iter()
            .any(|step| matches!(step, Step::Call(Function::Sqrt | Function::RootOf, _)))
}

impl Tower {
    pub fn new(base: AnyPoly) -> Self {
        Self { top: base.clone(), base, radicals: Vec::new(), roots: Vec::new() }
    }

    /// Adjoins what an option gives: a root of a polynomial, a call such as `sqrt(2)`, or `I`.
    pub fn adjoin(&mut self, mut minimal: Expression, may_repeat: bool) -> Result<()> {
        if let [Step::Power(name, 1)] = minimal.steps[..] {
            return self.adjoin_imaginary_unit(&minimal.names[usize::from(name)].0, may_repeat);
        }
        let is_root = |expression: &Expression| match expression.steps.last() {
            Some(&Step::Raise(index)) => !expression.exponents[index as usize].0.is_integer(),
            step => matches!(step, Some(Step::Call(..))),
        };
        let was_root = is_root(&minimal);
        self.absorb_roots(&mut minimal)?;
        if was_root && !is_root(&minimal) {
            return Ok(());
        }
        self.base.require_domain()?;
        let minimal = self.scope(&minimal).read(&minimal)?;
        if minimal.variables()[..] == ["I"] && minimal.degrees() == [1] {
            return Err(invalid(
                "a field is given by a minimal polynomial or by one root, and this would make I a real number: give I and each \
                 root a --field of its own",
            ));
        } else if !(minimal.is_zero() && may_repeat && self.top.is_over_extension()) {
            self.top = minimal.field_of_root(None)?;
        }
        Ok(())
    }

    fn adjoin_text(&mut self, text: &str, name: &str, may_repeat: bool) -> Result<()> {
        let minimals = internal::parse(Source { text, name: Some(name) }, Mode::Whole)?;
        minimals.into_iter().try_for_each(|minimal| self.adjoin(minimal, may_repeat))
    }

    fn adjoin_imaginary_unit(&mut self, name: &str, may_repeat: bool) -> Result<()> {
        if !matches!(name, "I" | "i") {
            let name = brief(name);
            return Err(invalid(format!(
                "the name {name} alone makes no field: give its minimal polynomial, such as {name}^2 - 2"
            )));
        }
        self.adjoin_text(&format!("{name}^2 + 1"), "--field", may_repeat)?;
        if !self.radicals.iter().any(|radical| radical.name == name) {
            self.radicals.push(Radical {
                name: name.to_owned(),
                radicand: -Rational::ONE,
                order: 2,
                degree: 2,
            });
        }
        Ok(())
    }

    /// 0 over the field so far, in the variables of an expression.
    fn scope(&self, expression: &Expression) -> AnyPoly {
        self.top.zero_in(variables_among(
            expression.variable_names().collect(),
            &[],
            &self.top.generator_names(),
        ))
    }

    /// Adjoins the roots that a text names as its field, as in `Mod(a, a^2 - 2)`.
    pub fn adjoin_declared(&mut self, expression: &Expression) -> Result<()> {
        expression
            .declared
            .fields
            .iter()
            .try_for_each(|text| self.adjoin_text(text, "the field of the input", true))
    }

    /// Puts generators in place of each root of a constant and each `RootOf`, the inner ones first.
    pub fn absorb_roots(&mut self, expression: &mut Expression) -> Result<()> {
        if !has_roots(expression) {
            return Ok(());
        }
        for mut step in std::mem::take(&mut expression.steps) {
            let (root, place) = match step {
                Step::Call(function @ (Function::Sqrt | Function::RootOf), place) => {
                    let root = self.root(expression, function, place);
                    (root.map_err(|error| located(expression, place, error))?, place)
                }
                Step::Raise(index) if !expression.exponents[index as usize].0.is_integer() => {
                    let (exponent, place) = expression.exponents[index as usize].clone();
                    let root = self.root_for_power(expression, &exponent, place)?;
                    if root.is_some() {
                        step = Step::Raise(expression.exponents.len() as u32);
                        expression.exponents.push((exponent.numerator().clone().into(), place));
                    }
                    (root, place)
                }
                _ => (None, 0),
            };
            if let Some((factor, powers)) = &root {
                expression.steps.truncate(expression.last_value().start);
                expression.push_monomial(factor, powers, place)?;
            }
            if root.is_none() || matches!(step, Step::Raise(_)) {
                expression.steps.push(step);
            }
        }
        expression.drop_unused_names();
        Ok(())
    }

    /// The root of the last value whose power is wanted. `None` leaves it to a series, which may find one in the field.
    fn root_for_power(
        &mut self,
        expression: &Expression,
        exponent: &Rational,
        place: u32,
    ) -> Result<Option<Monomial>> {
        let order = u64::try_from(exponent.denominator()).ok().and_then(|order| u32::try_from(order).ok());
        let root = match order.filter(|&order| order <= HIGHEST_ORDER && self.base.modulus().is_none()) {
            None => Ok(None),
            Some(2) => self.root(expression, Function::Sqrt, place),
            // Systems differ on which root of a negative number they mean.
            Some(order) => match expression.constant(expression.last_value())? {
                Some(radicand) if !radicand.numerator().is_negative() => {
                    self.radical(radicand, order, None).map(Some)
                }
                _ => Ok(None),
            },
        };
        root.or_else(|error| if error.kind() == ErrorKind::InvalidInput { Ok(None) } else { Err(error) })
    }

    /// A call on the last value. `None` for the square root of something with a variable.
    fn root(&mut self, expression: &Expression, function: Function, place: u32) -> Result<Option<Monomial>> {
        let steps: Range<usize> = expression.last_value();
        if function == Function::Sqrt {
            let generators = self.top.generator_names();
            let is_generator = |name: &str| generators.iter().any(|generator| generator == name);
            if !expression.names_in(steps.clone()).all(is_generator) {
                return Ok(None);
            } else if let Some(radicand) = expression.constant(steps.clone())? {
                return self.radical(radicand, 2, written(expression, place)).map(Some);
            }
        }
        self.base.require_domain()?;
        let argument = self.scope(expression).read_part(expression, &expression.steps[steps])?;
        let index = expression.root_index(place);
        let name = written(expression, place).unwrap_or_else(|| {
            match (argument.format_terms(Format::Text), index) {
                (text, _) if function == Function::Sqrt => format!("sqrt({text})"),
                (text, 0) => format!("RootOf({text})"),
                (text, _) => format!("RootOf({text}, {index})"),
            }
        });
        let minimal = minimal(function, argument)?;
        let index = if function == Function::Sqrt { self.principal_index(2) } else { index };
        self.indexed_root(&minimal, index, name).map(Some)
    }

    /// The index of the principal root of a binomial: the greatest real root, or else the later of two.
    fn principal_index(&self, degree: u32) -> u32 {
        u32::from(degree.is_multiple_of(2) && self.base.modulus().is_none())
    }

    /// A root of a polynomial over the field so far, which is adjoined under this name unless it is known.
    ///
    /// The roots of an irreducible polynomial are all alike, so a new one may be any. Another root of the same polynomial
    /// finds that reducible, and is refused.
    fn indexed_root(&mut self, minimal: &AnyPoly, index: u32, name: String) -> Result<Monomial> {
        let (key, degree) = (key(minimal)?, minimal.degrees().into_iter().max().unwrap_or(0));
        if !key.is_empty() && u64::from(index) >= degree {
            return Err(invalid(format!(
                "there is no root with the index {index}: they count from 0, and the degree is {degree}"
            )));
        }
        if let Some(known) = self.roots.iter().find(|known| known.minimal == key) {
            let (one, powers) = generator(&known.name);
            let is_square_root = || with_poly!(minimal, |f| f.terms().len() == 2) && degree == 2;
            if known.index == index {
                return Ok((one, powers));
            } else if is_square_root() {
                return Ok((-one, powers));
            }
        }
        self.top = minimal.field_of_root(Some(name.clone()))?;
        self.roots.push(Root { name: name.clone(), minimal: key, index });
        Ok(generator(&name))
    }

    /// The principal root of a rational number.
    fn radical(&mut self, radicand: Rational, order: u32, name: Option<String>) -> Result<Monomial> {
        if radicand.is_zero() {
            return Ok((Rational::ZERO, Vec::new()));
        }
        // The lowest power of the root that is known gives its minimal polynomial.
        let (mut degree, mut power) = (order, (radicand.clone(), Vec::new()));
        for lower in (1..order).filter(|&lower| order.is_multiple_of(lower)) {
            if let Some(known) = as_product(&self.radicals, &radicand, order / lower)? {
                (degree, power) = (lower, known);
                break;
            }
        }
        if degree == 1 {
            return Ok(power);
        }
        // Modulo a prime, half of all numbers have a square root already.
        let residue = match &self.base {
            AnyPoly::Residues(zero) => residue_root(zero.ring(), &radicand)?.map(Rational::from),
            AnyPoly::BigResidues(zero) => residue_root(zero.ring(), &radicand)?.map(Rational::from),
            _ => None,
        };
        if let Some(root) = residue {
            return Ok((root, Vec::new()));
        }
        self.base.require_domain()?;
        let minimal = self.binomial(degree, &power)?;
        let name = name.unwrap_or_else(|| radical_name(&radicand, order));
        let (sign, powers) = self.indexed_root(&minimal, self.principal_index(degree), name)?;
        if sign == Rational::ONE {
            self.radicals.push(Radical { name: powers[0].0.clone(), radicand, order, degree });
        }
        Ok((sign, powers))
    }

    /// `_Z^degree - constant`, over the field so far.
    fn binomial(&self, degree: u32, (factor, powers): &Monomial) -> Result<AnyPoly> {
        let mut expression = Expression::new(Source { text: "", name: None });
        expression.push_monomial(&Rational::ONE, &[(unknown()[0].clone(), degree)], 0)?;
        expression.push_monomial(factor, powers, 0)?;
        expression.steps.push(Step::Subtract);
        self.scope(&expression).read(&expression)
    }
}

fn generator(name: &str) -> Monomial {
    (Rational::ONE, vec![(name.to_owned(), 1)])
}

fn radical_name(radicand: &Rational, order: u32) -> String {
    match order {
        2 => format!("sqrt({radicand})"),
        _ if radicand.is_integer() => format!("({radicand}^(1/{order}))"),
        _ => format!("(({radicand})^(1/{order}))"),
    }
}

/// A root as it was written, unless that leaves out its numbers.
fn written(expression: &Expression, place: u32) -> Option<String> {
    expression.call_text(place).filter(|text| !text.contains(crate::Text::NUMBER))
}

/// An error with the place of its root, unless it has a place already.
fn located(expression: &Expression, place: u32, error: Error) -> Error {
    if error.to_string().contains('\n') { error } else { expression.located(place, error) }
}

/// The polynomial that a call is a root of, given its argument.
fn minimal(function: Function, argument: AnyPoly) -> Result<AnyPoly> {
    if function != Function::Sqrt || !argument.is_constant() {
        return Ok(argument);
    }
    let unknown = argument.zero_in(unknown()).own_variable();
    unknown.product(&unknown)?.arithmetic(Operator::Subtract, &argument.with_variables(&[])?)
}

fn unknown() -> Variables {
    ["_Z".to_owned()].into()
}

fn residue_root<R: Ring>(ring: &R, radicand: &Rational) -> Result<Option<R::Element>> {
    let Some(residue) =
        ring.quotient(&ring.integer(radicand.numerator()), &ring.integer(radicand.denominator()))
    else {
        return Ok(None);
    };
    ring.require_domain()?;
    if ring.is_zero(&residue) { Ok(Some(residue)) } else { internal::root(ring, &residue, 2) }
}

impl AnyPoly {
    /// 0 over the field with a root of this polynomial, which has the name of its variable unless another is given.
    fn field_of_root(&self, name: Option<String>) -> Result<Self> {
        with_poly!(self, |f| internal::with_root(&f.terms(), name).map(Self::zero), extension => internal::with_further_root(&f.terms(), name).map(Self::zero), integers => unreachable!("a tower is built on a field"))
    }
}

/// The same for two polynomials just if they have the same roots, whatever the field has grown to in between.
fn key(minimal: &AnyPoly) -> Result<String> {
    if positive_in_any(&[minimal.degrees()]).len() != 1 {
        return Ok(String::new());
    }
    Ok(with_poly!(minimal, |f| AnyPoly::from_poly(f.poly()?.monic()?, &unknown())).format_terms(Format::Text))
}
