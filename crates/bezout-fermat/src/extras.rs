//! Expressions with `|`, `Numer` or `Denom`, which the library does not read. They are rare, so this is plain descent.

use bezout::{Fraction, FractionField, Integer, MultiPoly};

use crate::algebra::Coefficients;
use crate::fault::Fault;
use crate::syntax::{FUNCTIONS, is_in_name};

/// The stack holds this much nesting.
const DEEPEST: usize = 500;

/// For a text that has passed [`check`](crate::syntax::check).
pub fn evaluate<R: Coefficients>(field: &FractionField<R>, text: &str) -> Result<Fraction<R>, Fault> {
    Descent { field, rest: text, depth: 0 }.sum()
}

struct Descent<'a, R: Coefficients> {
    field: &'a FractionField<R>,
    rest: &'a str,
    depth: usize,
}

impl<R: Coefficients> Descent<'_, R> {
    /// Takes the next symbol, if it is one of these.
    fn eat(&mut self, symbols: &str) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next().filter(|&c| symbols.contains(c)).inspect(|_| self.rest = &self.rest[1..])
    }

    fn sum(&mut self) -> Result<Fraction<R>, Fault> {
        let mut value = self.product()?;
        while let Some(symbol) = self.eat("+-") {
            let term = self.product()?;
            value = if symbol == '+' { value.checked_add(&term)? } else { value.checked_sub(&term)? };
        }
        Ok(value)
    }

    fn product(&mut self) -> Result<Fraction<R>, Fault> {
        let mut value = self.power()?;
        while let Some(symbol) = self.eat("*/|") {
            let factor = self.power()?;
            value = match symbol {
                '*' => value.checked_mul(&factor)?,
                '/' => value.checked_div(&factor)?,
                _ => remainder(&value, &integer(&factor, "a modulus")?)?,
            };
        }
        Ok(value)
    }

    /// With its signs.
    fn power(&mut self) -> Result<Fraction<R>, Fault> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Fault::new(format!(
                "a line with |, Numer or Denom passes the limit of {DEEPEST} levels of nesting"
            )));
        }
        let value = match self.eat("+-") {
            Some('-') => -self.power()?,
            Some(_) => self.power()?,
            None => {
                let base = self.operand()?;
                if self.eat("^").is_some() {
                    base.pow(i64::try_from(&integer(&self.power()?, "an exponent")?)?)?
                } else {
                    base
                }
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn operand(&mut self) -> Result<Fraction<R>, Fault> {
        let word;
        (word, self.rest) = self
            .rest
            .split_at(self.rest.bytes().take_while(|&byte| is_in_name(byte) || byte == b'.').count());
        if self.eat("(").is_none() {
            return Ok(self.field.parse(word)?);
        }
        let inside = self.sum()?;
        self.eat(")");
        Ok(match FUNCTIONS.iter().position(|function| *function == word) {
            Some(0) => inside.into_parts().0.into(),
            Some(_) => inside.into_parts().1.into(),
            None => inside,
        })
    }
}

fn integer<R: Coefficients>(value: &Fraction<R>, what: &str) -> Result<Integer, Fault> {
    let is_constant = |f: &MultiPoly<R>| f.terms().all(|(exponents, _)| exponents.iter().all(|&e| e == 0));
    let (numerator, denominator) = (value.numerator(), value.denominator());
    let ring = numerator.ring();
    if !is_constant(numerator)
        || !is_constant(denominator)
        || denominator.leading_coefficient() != Some(&ring.one())
    {
        return Err(Fault::new(format!("{what} must be an integer")));
    }
    Ok(numerator.leading_coefficient().map_or(Integer::ZERO, |c| ring.representative(c).into_owned()))
}

/// Each side with its coefficients in `0..|modulus|`.
fn remainder<R: Coefficients>(value: &Fraction<R>, modulus: &Integer) -> Result<Fraction<R>, Fault> {
    if modulus.is_zero() {
        return Err(Fault::DivisionByZero);
    }
    let (ring, modulus) = (value.numerator().ring(), modulus.abs());
    let reduced = |side: &MultiPoly<R>| {
        side.map(ring.clone(), |c| {
            ring.integer(&((&*ring.representative(c) % &modulus + &modulus) % &modulus))
        })
    };
    let is_polynomial =
        integer(&Fraction::from(value.denominator().clone()), "").is_ok_and(|n| n == Integer::ONE);
    Ok(if is_polynomial {
        reduced(value.numerator()).into()
    } else {
        Fraction::new(&reduced(value.numerator()), &reduced(value.denominator()))?
    })
}
