//! Values in Fermat's format, to the letter: clients compare them as text.

use std::io::Write;

use bezout::{Fraction, Integer, MultiPoly};

use crate::algebra::Coefficients;
use crate::syntax::original;

/// The room for text is kept between values, up to this size.
const KEPT_BYTES: usize = 1 << 20;

#[derive(Default)]
pub struct Printer {
    text: Vec<u8>,
    /// The exponents of the last term.
    last: Vec<u64>,
    /// The variables whose coefficient is open, in its bracket.
    open: Vec<usize>,
}

impl Printer {
    /// That of the last value.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn fraction<R: Coefficients>(&mut self, value: &Fraction<R>) {
        self.text.clear();
        self.text.shrink_to(KEPT_BYTES);
        let (numerator, denominator) = (value.numerator(), value.denominator());
        let (mut is_one, ring) = (true, denominator.ring());
        denominator
            .for_each_term(|exponents, c| is_one &= exponents.iter().all(|&e| e == 0) && *c == ring.one());
        if is_one {
            return self.polynomial(numerator);
        }
        self.side(numerator);
        self.text.push(b'/');
        self.side(denominator);
    }

    /// An integer or one power stands without brackets.
    fn side<R: Coefficients>(&mut self, f: &MultiPoly<R>) {
        let start = self.text.len();
        self.text.push(b'(');
        self.polynomial(f);
        if self.text[start + 2..].iter().any(|byte| b"+-*".contains(byte)) {
            self.text.push(b')');
        } else {
            self.text.remove(start);
        }
    }

    /// A power of a variable follows its coefficient, so it is written when the terms move on to a lower one.
    fn polynomial<R: Coefficients>(&mut self, f: &MultiPoly<R>) {
        let (names, start) = (f.variables(), self.text.len());
        f.for_each_term(|exponents, coefficient| {
            let is_first = self.text.len() == start;
            let changed = if is_first {
                0
            } else {
                exponents.iter().zip(&self.last).take_while(|(a, b)| a == b).count()
            };
            self.close(names, changed);
            self.term(names, exponents, changed, &f.ring().representative(coefficient), is_first);
            exponents.clone_into(&mut self.last);
        });
        self.close(names, 0);
        if f.is_zero() {
            self.text.push(b'0');
        }
    }

    /// Opens a bracket for each variable from `changed` on but the last, and writes the coefficient with that.
    fn term(
        &mut self,
        names: &[String],
        exponents: &[u64],
        changed: usize,
        coefficient: &Integer,
        mut is_first: bool,
    ) {
        let innermost = exponents.iter().rposition(|&e| e > 0).filter(|&variable| variable >= changed);
        for variable in (changed..innermost.unwrap_or(0)).filter(|&variable| exponents[variable] > 0) {
            self.text.extend(if std::mem::replace(&mut is_first, true) { &b"("[..] } else { b"+(" });
            self.open.push(variable);
        }
        if !is_first && !coefficient.is_negative() {
            self.text.push(b'+');
        }
        let word = (coefficient.bit_len() < 64).then(|| i64::try_from(coefficient).ok()).flatten();
        match (word, innermost) {
            (Some(1), Some(_)) => {}
            (Some(-1), Some(_)) => self.text.push(b'-'),
            _ => {
                match word {
                    Some(word) => self.text.extend(itoa::Buffer::new().format(word).as_bytes()),
                    None => write!(self.text, "{coefficient}").expect("a vector takes any bytes"),
                }
                self.text.extend(innermost.map(|_| b'*'));
            }
        }
        if let Some(variable) = innermost {
            self.power(&names[variable], exponents[variable]);
        }
    }

    /// Closes the brackets of the variables from `changed` on.
    fn close(&mut self, names: &[String], changed: usize) {
        while let Some(variable) = self.open.pop_if(|variable| *variable >= changed) {
            self.text.extend(b")*");
            self.power(&names[variable], self.last[variable]);
        }
    }

    fn power(&mut self, name: &str, exponent: u64) {
        self.text.extend(original(name).as_bytes());
        if exponent > 1 {
            self.text.push(b'^');
            self.text.extend(itoa::Buffer::new().format(exponent).as_bytes());
        }
    }
}
