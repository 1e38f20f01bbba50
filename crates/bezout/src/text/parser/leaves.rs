//! Numbers, names, and the starts of calls.

use super::{Closing, Parser};
use crate::error::brief;
use crate::ring::names::is_function;
use crate::text::expression::{Function, Step, too_many_names};
use crate::text::lexer::Token;
use crate::text::names::greek_letter;
use crate::{Integer, Rational, Result};

impl Parser<'_> {
    #[inline(always)]
    pub(super) fn number(&mut self) -> Result<()> {
        let digits = self.lexer.word.as_bytes();
        if digits.len() > 19 || !digits.iter().all(u8::is_ascii_digit) {
            return self.long_number();
        }
        let value = digits.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
        match u32::try_from(value) {
            Ok(small) => self.out.steps.push(Step::Small(small)),
            Err(_) => self.integer(value.into()),
        }
        Ok(())
    }

    fn integer(&mut self, value: Integer) {
        self.out.steps.push(Step::Number(self.out.numbers.len() as u32));
        self.out.numbers.push(value);
    }

    /// A decimal is exact, and in lowest terms so that it has a residue wherever it can.
    fn long_number(&mut self) -> Result<()> {
        let word = std::mem::take(&mut self.lexer.word);
        let (mantissa, power) = word.split_once(['e', 'E']).unwrap_or((&word, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: Integer =
            if decimals.is_empty() { whole.parse()? } else { [whole, decimals].concat().parse()? };
        if whole.len() == word.len() {
            self.integer(digits);
            return Ok(());
        }
        let doubtful = whole != "1" || self.lexer.rest().starts_with(char::is_alphabetic);
        if power.starts_with(['+', '-']) && whole == mantissa && doubtful {
            self.warn(format!("{} is read as one number; if e is a variable, put * before it", brief(&word)));
        }
        let scale = Rational::from(10).power(&(power.parse::<Integer>()? - Integer::from(decimals.len())))?;
        let value = Rational::from(digits) * scale.unwrap_or_default();
        self.integer(value.numerator().clone());
        if !value.is_integer() {
            self.integer(value.denominator().clone());
            self.out.steps.push(Step::Divide(self.place()));
        }
        Ok(())
    }

    /// Reads a variable, or else the start of a call. Returns whether it was a variable.
    #[inline(always)]
    pub(super) fn name(&mut self) -> Result<bool> {
        let known = self.indices.get(&*self.lexer.word).copied();
        if let Some(index) = known.filter(|_| !self.lexer.rest().starts_with(['(', '['])) {
            self.out.steps.push(Step::Power(index, 1));
            return self.advance().map(|()| true);
        }
        self.new_name_or_call()
    }

    fn new_name_or_call(&mut self) -> Result<bool> {
        let (name, place, touches) =
            (self.lexer.word.clone(), self.place(), self.lexer.rest().starts_with(['(', '[']));
        let mut lookahead = self.lexer.clone();
        if let (Some(function), Ok(Token::Open(bracket))) = (Function::named(&name), lookahead.next()) {
            if bracket == b'[' && self.lexer.source.text[self.lexer.start..].starts_with('\\') {
                return Err(self.error(
                    "only square roots are read in this form: write RootOf(z^3 - 2) for a cube root of 2",
                ));
            }
            self.lexer = lookahead;
            self.open(bracket, place, Closing::Call(function));
            return self.advance().map(|()| false);
        }
        let is_word =
            name.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2 && greek_letter(&name).is_none();
        if name == "Mod" && touches {
            return Err(self.error(
                "Mod(a, n) is not read: give the plain numbers (PARI's lift), and the modulus as an option",
            ));
        } else if Function::named(&name).is_some() && is_function(&name) {
            return Err(self.error(&format!("{name} needs its argument in brackets")));
        } else if is_function(&name) {
            return Err(
                self.error(&format!("the function {name} is not supported: the input must be algebraic"))
            );
        } else if touches
            && (is_word && !self.indices.contains_key(&*name) || self.lexer.rest().starts_with('['))
        {
            let name = brief(name);
            return Err(
                self.error(&format!("the function {name} is not known; for a product, put * after {name}"))
            );
        } else if touches
            && matches!(
                (lookahead.next(), lookahead.next()),
                (Ok(Token::Name | Token::Number), Ok(Token::Close(_)))
            )
        {
            let written = brief(&self.lexer.source.text[self.lexer.start..lookahead.offset]);
            self.warn(format!("{written} is read as a product"));
        }
        let index = self.index(&name)?;
        self.out.steps.push(Step::Power(index, 1));
        self.advance().map(|()| true)
    }

    pub(super) fn index(&mut self, name: &str) -> Result<u16> {
        if let Some(&index) = self.indices.get(name) {
            return Ok(index);
        }
        let index = u16::try_from(self.out.names.len()).map_err(|_| too_many_names())?;
        self.indices.insert(name.to_owned(), index);
        self.out.names.push((name.to_owned(), self.place()));
        Ok(index)
    }
}
