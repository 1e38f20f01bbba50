//! Commands on values whose ring is chosen at run time: the one dispatch that the front ends call.
//!
//! This module is no part of the stable interface.

mod approx;
mod arithmetic;
mod command;
mod factor;
mod field;
mod reply;
mod resultant;
mod series;
mod task;

pub use self::approx::Approximation;
pub use self::command::{Command, SeriesCommand};
pub use self::reply::{AnyPoly, Reply, Value};
use self::task::Task;
use crate::error::brief;
use crate::ring::as_type;
use crate::sparse::variables::checked;
use crate::text::{self, Expression, Mode, Scope, Source};
use crate::{
    BigResidues, Error, Field, Integer, Integers, MultiPoly, Rational, Rationals, Residues, Result, Ring,
};

/// An operand, as text.
#[derive(Clone, Debug, Default)]
pub struct Operand {
    /// What is to be read.
    pub text: String,
    /// What errors call it.
    pub name: Option<String>,
    /// Whether its lines may be polynomials of their own.
    pub is_file: bool,
}

/// The numbers that the coefficients are, or that they are built on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Over {
    /// Z.
    Integers,
    /// Q.
    Rationals,
}

/// The options that every command has.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    /// An expression for the modulus.
    pub modulus: Option<String>,
    /// The minimal polynomials of the generators, one after another.
    pub fields: Vec<String>,
    /// Z or Q, if the user has chosen.
    pub over: Option<Over>,
    /// The first variables, in their order.
    pub variables: Vec<String>,
    /// The variable to act on.
    pub variable: Option<String>,
}

/// A command with all its input.
#[derive(Clone, Debug)]
pub struct Request {
    /// What to do.
    pub command: Command,
    /// The polynomials and expressions.
    pub operands: Vec<Operand>,
    /// The lists of numbers.
    pub lists: Vec<Operand>,
    /// The ring and the variables.
    pub setting: Setting,
}

impl Operand {
    fn parse(&self, mode: Mode) -> Result<Vec<Expression<'_>>> {
        text::parse(Source { text: &self.text, name: self.name.as_deref() }, mode)
    }
}

impl Request {
    /// Reads the input, chooses the ring, and does the work. Doubts about the input go to `warnings`.
    pub fn run(&self, warnings: &mut Vec<String>) -> Result<Reply> {
        let expressions = self.expressions()?;
        warnings.extend(expressions.iter().flat_map(|expression| expression.warnings.clone()));
        let fractions = self.command.needs_field()
            || !matches!(self.command, Command::Cancel) && expressions.iter().any(Expression::divides);
        match (
            self.setting.modulus.as_deref().map(|text| integer(text, "the modulus")).transpose()?,
            self.setting.over,
        ) {
            (Some(_), Some(_)) => {
                Err(Error::invalid("--mod and --over each choose the coefficients: give one of them"))
            }
            (Some(n), None) => match u64::try_from(&n) {
                Ok(word) => self.run_above(Residues::new(word)?, expressions, warnings),
                Err(_) => self.run_above(BigResidues::new(n)?, expressions, warnings),
            },
            (None, Some(Over::Rationals)) => self.run_above(Rationals, expressions, warnings),
            (None, Some(Over::Integers)) if !self.setting.fields.is_empty() => {
                Err(Error::invalid("--field builds on Q or on --mod, not on --over Z"))
            }
            (None, None)
                if fractions
                    || !self.setting.fields.is_empty()
                    || expressions.iter().any(field::has_roots) =>
            {
                self.run_above(Rationals, expressions, warnings)
            }
            (None, _) => self.run_over(Integers, expressions, warnings),
        }
    }

    /// Those of the operands, and then those of the lists.
    fn expressions(&self) -> Result<Vec<Expression<'_>>> {
        let (least, most) = self.command.operand_count();
        let by_lines = least > 1 && matches!(&self.operands[..], [only] if only.is_file);
        let mut expressions = Vec::new();
        for operand in &self.operands {
            expressions.extend(operand.parse(if by_lines { Mode::Lines } else { Mode::Whole })?);
        }
        if !(least..=most).contains(&expressions.len()) {
            let (bound, plural) =
                (if most > least { "at least " } else { "" }, if least == 1 { "" } else { "s" });
            return Err(Error::invalid(format!(
                "this command takes {bound}{least} operand{plural}, and was given {}",
                expressions.len()
            )));
        }
        for list in &self.lists {
            expressions.extend(list.parse(Mode::List)?);
        }
        Ok(expressions)
    }

    /// Over a field, or over the extension of it that the options and the input ask for.
    fn run_above<B: Field>(
        &self,
        base: B,
        mut expressions: Vec<Expression>,
        warnings: &mut Vec<String>,
    ) -> Result<Reply> {
        let mut tower = field::Tower::new(base.clone());
        for text in &self.setting.fields {
            for mut minimal in text::parse(Source { text, name: Some("--field") }, Mode::Whole)? {
                tower.absorb_roots(&mut minimal)?;
                tower.adjoin(&minimal)?;
            }
        }
        expressions.iter_mut().try_for_each(|expression| tower.absorb_roots(expression))?;
        match tower.top {
            Some(field) => self.run_over(field, expressions, warnings),
            None => self.run_over(base, expressions, warnings),
        }
    }

    fn run_over<R: Ring>(
        &self,
        ring: R,
        expressions: Vec<Expression>,
        warnings: &mut Vec<String>,
    ) -> Result<Reply> {
        let generators: Vec<String> = ring.generators().into_iter().map(|(name, _)| name).collect();
        let scope = Scope::new(
            ring,
            &expressions,
            &checked(self.setting.variables.iter().filter(|name| !generators.contains(name)))?,
        );
        warnings.extend(text::warnings(&scope.variables, &generators));
        if let Command::Series { command, terms } = &self.command {
            let (inputs, zero) = (
                series::Inputs::new(&scope, expressions)?,
                MultiPoly::empty(scope.ring.clone(), scope.variables.clone(), 0),
            );
            let task = Task::new(vec![zero], &[], &self.setting, warnings)?;
            return Reply::timed(|| task.series(command, *terms, &inputs));
        }
        if matches!(self.command, Command::Cancel) {
            return Reply::timed(|| {
                let (numerator, denominator) = scope.fraction(&expressions[0])?.into_parts();
                Ok(vec![("numerator", numerator.into()), ("denominator", denominator.into())])
            });
        }
        let lens: Vec<usize> =
            expressions[expressions.len() - self.lists.len()..].iter().filter_map(|list| list.list).collect();
        let polys: Vec<MultiPoly<R>> =
            expressions.into_iter().map(|expression| scope.polynomial(&expression)).collect::<Result<_>>()?;
        // Input such as (2x + 2)/2 had to be read over Q, and is over Z all the same.
        let rational = as_type::<Vec<MultiPoly<Rationals>>>(&polys)
            .filter(|_| self.setting.over.is_none() && !self.command.needs_field());
        let integral =
            rational.and_then(|polys| polys.iter().map(|f| f.to_integers().ok()).collect::<Option<Vec<_>>>());
        match integral {
            Some(polys) => Task::new(polys, &lens, &self.setting, warnings)?.run(&self.command),
            None => Task::new(polys, &lens, &self.setting, warnings)?.run(&self.command),
        }
    }
}

/// A number that may be written as an expression, such as `2^61 - 1`. Errors call it `what`.
fn rational(text: &str, what: &str) -> Result<Rational> {
    let expressions = text::parse(Source { text, name: Some(what) }, Mode::Whole)?;
    let value = expressions[0].constant(0..expressions[0].steps.len())?.filter(|_| expressions.len() == 1);
    value.ok_or_else(|| Error::invalid(format!("{what} must be a number, not {}", brief(text))))
}

/// The same for an integer.
pub fn integer(text: &str, what: &str) -> Result<Integer> {
    match rational(text, what)? {
        value if value.is_integer() => Ok(value.numerator().clone()),
        _ => Err(Error::invalid(format!("{what} must be an integer, not {}", brief(text)))),
    }
}
