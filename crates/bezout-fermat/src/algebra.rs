//! The variables, the named values and the modulus that requests are answered under.

use std::borrow::Cow;

use bezout::{Fraction, FractionField, Integer, Integers, Residues, Ring};

use crate::extras;
use crate::fault::Fault;
use crate::print::Printer;
use crate::syntax::{self, Checked, alias};

pub trait Coefficients: Ring {
    /// The integer that is printed for an element.
    fn representative<'a>(&self, a: &'a Self::Element) -> Cow<'a, Integer>;
}

impl Coefficients for Integers {
    fn representative<'a>(&self, a: &'a Integer) -> Cow<'a, Integer> {
        Cow::Borrowed(a)
    }
}

impl Coefficients for Residues {
    fn representative<'a>(&self, &a: &'a u64) -> Cow<'a, Integer> {
        Cow::Owned(if a > self.modulus() / 2 { -Integer::from(self.modulus() - a) } else { a.into() })
    }
}

/// A field over either kind of coefficients.
trait Field {
    /// Prints the value of an expression, and gives it a name if there is one.
    fn evaluate(
        &mut self,
        expression: Checked,
        name: Option<&str>,
        printer: &mut Printer,
    ) -> Result<(), Fault>;
    fn forget(&mut self, name: &str);
}

impl<R: Coefficients> Field for FractionField<R> {
    fn evaluate(
        &mut self,
        expression: Checked,
        name: Option<&str>,
        printer: &mut Printer,
    ) -> Result<(), Fault> {
        let Checked { text, has_extras } = expression;
        let value: Fraction<R> = if has_extras { extras::evaluate(self, &text)? } else { self.parse(&text)? };
        printer.fraction(&value);
        Ok(name.map_or(Ok(()), |name| self.define(&alias(name), &value))?)
    }

    fn forget(&mut self, name: &str) {
        FractionField::forget(self, &alias(name));
    }
}

pub struct Algebra {
    /// The one that was declared last is first.
    variables: Vec<String>,
    modulus: Option<Residues>,
    /// Each name with the text of its value, which outlasts a change of the field.
    values: Vec<(String, String)>,
    /// The names met so far that have an [`alias`].
    aliased: Vec<String>,
    field: Box<dyn Field>,
    printer: Printer,
}

impl Algebra {
    pub fn new() -> Self {
        let field = FractionField::new(Integers, [""; 0]).expect("no name is at fault");
        Self {
            variables: Vec::new(),
            modulus: None,
            values: Vec::new(),
            aliased: Vec::new(),
            field: Box::new(field),
            printer: Printer::default(),
        }
    }

    /// The text of the value of an expression.
    pub fn evaluate(&mut self, text: &str) -> Result<&[u8], Fault> {
        self.field.evaluate(syntax::check(text, &self.aliased)?, None, &mut self.printer)?;
        Ok(self.printer.text())
    }

    /// The same, and the name stands for it from now on.
    pub fn assign(&mut self, name: &str, text: &str) -> Result<&[u8], Fault> {
        self.admit(name)?;
        self.field.evaluate(syntax::check(text, &self.aliased)?, Some(name), &mut self.printer)?;
        self.values.retain(|(other, _)| other != name);
        self.values.push((name.to_owned(), String::from_utf8_lossy(self.printer.text()).into_owned()));
        Ok(self.printer.text())
    }

    pub fn forget(&mut self, name: &str) -> Result<(), Fault> {
        self.admit(name)?;
        self.field.forget(name);
        self.values.retain(|(other, _)| other != name);
        Ok(())
    }

    /// Makes a name the main variable.
    pub fn declare(&mut self, name: &str) -> Result<(), Fault> {
        self.admit(name)?;
        let others = self.variables.iter().filter(|other| *other != name).cloned();
        self.change([name.to_owned()].into_iter().chain(others).collect(), self.modulus)
    }

    pub fn remove(&mut self, name: &str) -> Result<(), Fault> {
        if !self.variables.iter().any(|other| other == name) {
            return Err(Fault::new(format!("{name} is no variable")));
        }
        self.change(self.variables.iter().filter(|other| *other != name).cloned().collect(), self.modulus)
    }

    /// 0 stands for none.
    pub fn set_modulus(&mut self, text: &str) -> Result<(), Fault> {
        let modulus = text.parse().map_err(|_| Fault::new("the modulus must be a prime below 2^64, or 0"))?;
        self.change(self.variables.clone(), (modulus != 0).then(|| Residues::new(modulus)).transpose()?)
    }

    /// A value that has no meaning in the new field is forgotten.
    fn change(&mut self, variables: Vec<String>, modulus: Option<Residues>) -> Result<(), Fault> {
        let names = variables.iter().map(|name| alias(name));
        self.field = match modulus {
            Some(ring) => Box::new(FractionField::new(ring, names)?),
            None => Box::new(FractionField::new(Integers, names)?),
        };
        (self.variables, self.modulus) = (variables, modulus);
        self.values.retain(|(name, text)| {
            let expression = syntax::check(text, &self.aliased);
            expression
                .and_then(|expression| self.field.evaluate(expression, Some(name), &mut self.printer))
                .is_ok()
        });
        Ok(())
    }

    /// Checks a name, and notes its alias.
    fn admit(&mut self, name: &str) -> Result<(), Fault> {
        if !syntax::is_name(name) {
            return Err(Fault::new(format!("{name} is no name: use a letter, then letters and digits")));
        } else if alias(name) != name && !self.aliased.iter().any(|other| other == name) {
            self.aliased.push(name.to_owned());
        }
        Ok(())
    }
}
