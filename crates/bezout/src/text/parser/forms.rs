//! Calls with several arguments: `Plus[a, b]`, `rat(a, b)`, `Mod(a, n)`, `Poly(f, x, domain='ZZ')`, `RootOf(f, 0)`.

use super::{Closing, Parser, Pending};
use crate::error::brief;
use crate::ring::names::check_name;
use crate::text::expression::{Function, Step};
use crate::text::functions::Form;
use crate::text::lexer::Token;
use crate::{Integer, Result};

/// Each of them at least doubles the degree of the field.
const MOST_FIELDS: usize = 64;

/// A form whose arguments are being read.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Arguments {
    pub form: Form,
    /// Where the present argument starts in the text, unless it is the first.
    pub later: Option<u32>,
}

impl Parser<'_> {
    /// Passes over a comma inside a call. Returns whether an operand must follow.
    pub(super) fn comma(&mut self, bracket: u8, place: u32, closing: Closing) -> Result<bool> {
        match closing {
            Closing::Form(Arguments { form: Form::Poly, .. }) => self.poly_options()?,
            Closing::Call(Function::RootOf) => self.root_index(place)?,
            Closing::Form(arguments @ Arguments { form, later }) => {
                if later.is_some() && !matches!(form, Form::Sum | Form::Product) {
                    return Err(self.error("this function takes two arguments"));
                } else if later.is_some() {
                    self.close_form(arguments, place)?;
                }
                let closing = Closing::Form(Arguments { form, later: Some(self.lexer.offset as u32) });
                self.pending.pop();
                self.pending.push(Pending::Bracket(bracket, place, closing));
                return self.advance().map(|()| true);
            }
            _ => return Err(self.error("this function takes one argument")),
        }
        match self.token {
            Token::Close(_) => Ok(false),
            _ => Err(self.error("a closing bracket is expected here")),
        }
    }

    /// Applies a form to the arguments on the stack, while the token is the one after the last of them.
    pub(super) fn close_form(&mut self, Arguments { form, later }: Arguments, place: u32) -> Result<()> {
        match (form, later) {
            (Form::Sum | Form::Product | Form::Poly, None) | (Form::Poly, _) => {}
            (_, None) => return Err(self.error("this function takes two arguments")),
            (Form::Sum, _) => self.out.steps.push(Step::Add),
            (Form::Product, _) => self.out.steps.push(Step::Multiply),
            (Form::Quotient, _) => self.out.steps.push(Step::Divide(place)),
            (Form::Power, _) => self.raise(place, self.out.last_value().start)?,
            (Form::Complex, _) => self.out.steps.extend([
                Step::Small(1),
                Step::Negate,
                Step::Call(Function::Sqrt, place),
                Step::Multiply,
                Step::Add,
            ]),
            (Form::Residue, Some(start)) => self.residue(start as usize)?,
        }
        Ok(())
    }

    /// Takes the second argument of `Mod` off the stack: a modulus, or a minimal polynomial.
    fn residue(&mut self, start: usize) -> Result<()> {
        let steps = self.out.last_value();
        match self.out.constant(steps.clone())? {
            Some(n) if n.is_integer() => self.declare_modulus(n.numerator().clone(), start)?,
            Some(_) => return Err(self.lexer.source.syntax(start, "a modulus must be an integer")),
            None => self.declare_field(&self.lexer.source.text[start..self.lexer.start])?,
        }
        self.out.steps.truncate(steps.start);
        self.has_unused_names = true;
        Ok(())
    }

    fn declare_modulus(&mut self, n: Integer, place: usize) -> Result<()> {
        let message = match &self.out.declared.modulus {
            _ if n.bit_len() < 2 || n.is_negative() => "a modulus must be at least 2".to_owned(),
            Some(other) if *other != n => {
                format!("the text has different moduli: {} and {}", brief(other), brief(&n))
            }
            _ => {
                self.out.declared.modulus = Some(n);
                return Ok(());
            }
        };
        Err(self.out.invalid(place as u32, &message))
    }

    fn declare_field(&mut self, text: &str) -> Result<()> {
        let (fields, text) = (&mut self.out.declared.fields, text.trim());
        if fields.len() == MOST_FIELDS {
            return Err(self.error(&format!("a text may adjoin at most {MOST_FIELDS} roots")));
        } else if !fields.iter().any(|known| known == text) {
            fields.push(text.to_owned());
        }
        Ok(())
    }

    fn root_index(&mut self, place: u32) -> Result<()> {
        self.advance()?;
        let index = self.lexer.word.parse().ok().filter(|_| self.token == Token::Number);
        let index =
            index.ok_or_else(|| self.error("the index of a root is a whole number, counted from 0"))?;
        self.out.root_indices.push((place, index));
        self.advance()
    }

    /// Reads the generators and the keywords of a `Poly`, up to its closing bracket.
    fn poly_options(&mut self) -> Result<()> {
        loop {
            let (rest, mut depth) = (self.lexer.rest(), 0);
            let ends = |c: char| {
                depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
                depth < 0 || depth == 0 && c == ','
            };
            let option = &rest[..rest.find(ends).unwrap_or(rest.len())];
            self.lexer.start = self.lexer.offset;
            match option
                .split_once('=')
                .map(|(key, value)| (key.trim(), value.trim().trim_matches(['\'', '"'])))
            {
                Some(("domain", domain)) => self.domain(domain)?,
                Some(("modulus", n)) => self.domain(&format!("GF({n})"))?,
                Some((key, _)) => return Err(self.error(&format!("the keyword {} is not read", brief(key)))),
                None if check_name(option.trim()).is_ok() => {
                    self.out.declared.variables.push(option.trim().to_owned())
                }
                None if option.trim_start().starts_with(|c: char| c.is_ascii_digit())
                    && !option.contains(['/', '*']) =>
                {
                    return Err(self.error("a generator of Poly is expected here, not a number"));
                }
                // Such a generator as `sqrt(2)` or `1/x` means what it says.
                None => {}
            }
            self.lexer.offset += option.len();
            self.advance()?;
            if self.token != Token::Comma {
                return Ok(());
            }
        }
    }

    /// SymPy names a field by one element. A sum of rational multiples of roots stands for all those roots.
    fn algebraic_domain(&mut self, element: &str) -> Result<()> {
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        for term in outside_brackets(&element.replace("**", "^"), &['+', '-']) {
            let factors = outside_brackets(term, &['*', '/']);
            match Vec::from_iter(factors.into_iter().map(str::trim).filter(|factor| !is_number(factor)))[..] {
                [] => {}
                [root] => self.declare_field(root)?,
                _ => {
                    return Err(self.error(&format!(
                        "the field of the product {} is not read: give the plain polynomial, and --field for each root",
                        brief(term.trim())
                    )));
                }
            }
        }
        Ok(())
    }

    fn domain(&mut self, domain: &str) -> Result<()> {
        let (ground, rest) = domain.split_at(domain.find(['(', '[', '<']).unwrap_or(domain.len()));
        let inside = |open: char, close: char| Some(rest.strip_prefix(open)?.rsplit_once(close)?.0);
        let modulus = || rest.strip_prefix('(')?.split(')').next()?.parse().ok();
        match (ground, inside('<', '>')) {
            ("QQ", Some(roots)) => return self.algebraic_domain(roots),
            ("QQ_I" | "ZZ_I", None) => return self.declare_field("I"),
            ("QQ" | "RR", None) => self.out.declared.is_over_rationals = true,
            ("ZZ" | "EX" | "CC", None) => {}
            _ => match modulus().filter(|_| matches!(ground, "GF" | "FF")) {
                Some(n) => return self.declare_modulus(n, self.lexer.start),
                None => return Err(self.error(&format!("the domain {} is not known", brief(domain)))),
            },
        }
        Ok(())
    }
}

/// The parts of a text between the separators that no bracket encloses.
fn outside_brackets<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    let mut depth = 0;
    let separates = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && separators.contains(&c)
    };
    text.split(separates).collect()
}
