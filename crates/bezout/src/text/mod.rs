//! Reading and printing.
//!
//! Text becomes tokens, then an [`Expression`] in postfix form, then a value over some ring. No stage
//! recurses, and each is linear in the size of the text.

pub(crate) mod algebra;
mod algebraic;
pub(crate) mod dense;
mod doubts;
mod expand;
pub(crate) mod expression;
mod fraction;
mod fraction_field;
mod functions;
mod integral;
pub(crate) mod laurent;
mod lexer;
mod names;
mod parser;
mod plain;
mod principal;
pub(crate) mod print;
mod radicals;
pub(crate) mod scope;
pub(crate) mod series;
mod source;
mod stack;
pub(crate) mod table;
mod trigonometric;

use std::fmt;
use std::str::FromStr;

pub use self::doubts::warnings;
pub use self::expression::Expression;
pub use self::fraction_field::FractionField;
pub use self::names::check_spellings;
pub use self::parser::{Mode, parse, parse_among};
pub use self::print::Format;
pub use self::scope::Scope;
use self::series::{SeriesFunction, SeriesInput};
pub use self::source::Source;
use crate::{Error, Integer, MultiPoly, Poly, Result, Ring, Series};

/// The one expression in `text`, which may not choose a ring.
pub(crate) fn parse_one(text: &str) -> Result<Expression<'_>> {
    parse_modulo(text, &|| Integer::ZERO)
}

/// The same for a ring of this characteristic, which a `Mod(a, n)` may then name.
fn parse_modulo<'a>(text: &'a str, characteristic: &dyn Fn() -> Integer) -> Result<Expression<'a>> {
    let mut expressions = parse(Source { text, name: None }, Mode::Whole)?;
    let declared = &expressions[0].declared;
    if let Some(n) = declared.modulus.as_ref().filter(|n| **n != characteristic()) {
        return Err(Error::invalid(format!(
            "the text is modulo {}, and the ring is not",
            crate::error::brief(n)
        )));
    } else if let Some(field) = declared.fields.first() {
        let field = crate::error::brief(field);
        return Err(Error::invalid(format!("the text adjoins {field} itself: give the plain polynomial")));
    }
    match expressions.len() {
        1 => Ok(expressions.remove(0)),
        count => {
            Err(Error::new(crate::ErrorKind::Syntax, format!("the text holds {count} expressions, not one")))
        }
    }
}

impl<R: Ring> MultiPoly<R> {
    /// Reads a polynomial over `ring`, as people and other systems write them. Its variables are sorted by name.
    ///
    /// ```
    /// # use bezout::{MultiPoly, Residues};
    /// assert_eq!(MultiPoly::parse(Residues::new(7)?, "(y + x)²/2")?.to_string(), "4*x^2 + x*y + 4*y^2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn parse(ring: R, text: &str) -> Result<Self> {
        let expression = parse_modulo(text, &|| ring.characteristic())?;
        Scope::of(ring, &expression).polynomial(&expression)
    }

    /// The polynomial as text. All formats read back in; `Coefficients` fails if several variables occur.
    ///
    /// ```
    /// # use bezout::{Format, MultiPoly, Rationals};
    /// let f: MultiPoly<Rationals> = "x^2/2 - y_1".parse()?;
    /// assert_eq!(f.format(Format::Latex)?, r"\frac{1}{2} x^{2} - y_{1}");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn format(&self, format: Format) -> Result<String> {
        match format {
            Format::Coefficients => {
                Ok(format!("[{}]", print::coefficients(&self.to_poly()?, 1, Format::Text)?.join(", ")))
            }
            _ => Ok(print::terms(self, format)),
        }
    }
}

impl<R: Ring> Poly<R> {
    /// Reads a polynomial in `x` over `ring`. For another name, go through [`MultiPoly::to_poly`].
    ///
    /// ```
    /// # use bezout::{Poly, Residues};
    /// assert_eq!(Poly::parse(Residues::new(7)?, "x/2 - 1")?.coefficients(), [6, 4]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn parse(ring: R, text: &str) -> Result<Self> {
        let expression = parse_modulo(text, &|| ring.characteristic())?;
        let scope = Scope::of(ring, &expression);
        if scope.variables[..] == ["x"]
            && let Some(f) = scope.dense(&expression)?
        {
            return Ok(f);
        }
        let f = scope.polynomial(&expression)?;
        require_x(&f.variables)?;
        f.into_poly_in(0)
    }
}

impl<R: Ring> Series<R> {
    /// Expands an expression in `x` to `precision` terms. It may have `/`, `exp`, `log`, `sqrt`, rational powers,
    /// the circular and hyperbolic functions, and `O(x^n)`.
    ///
    /// ```
    /// # use bezout::{Rationals, Series};
    /// let catalan = Series::parse(Rationals, "(1 - sqrt(1 - 4x))/(2x)", 4)?;
    /// assert_eq!(catalan.to_string(), "5*x^3 + 2*x^2 + x + 1 + O(x^4)");
    /// assert_eq!(catalan.to_string().parse(), Ok(catalan));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn parse(ring: R, text: &str, precision: usize) -> Result<Self> {
        Self::read(ring, text, Some(precision))
    }

    fn read(ring: R, text: &str, precision: Option<usize>) -> Result<Self> {
        let expression = parse_modulo(text, &|| ring.characteristic())?;
        let scope = Scope::of(ring, &expression);
        require_x(&scope.variables)?;
        scope.series(&SeriesFunction::Identity, &[SeriesInput::Expression(&expression)], precision)
    }
}

fn require_x(variables: &[String]) -> Result<()> {
    let other = variables.iter().find(|name| *name != "x");
    other.map_or(Ok(()), |name| {
        Err(Error::invalid(format!("the variable must be x, not {}", crate::error::brief(name))))
    })
}

/// Reads an expression that ends in `+ O(x^n)`.
impl<R: Ring + Default> FromStr for Series<R> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(R::default(), text, None)
    }
}

impl<R: Ring> fmt::Display for Series<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&print::with_order(self.terms.to_string(), "x", self.precision, Format::Text))
    }
}

impl<R: Ring + Default> FromStr for MultiPoly<R> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(R::default(), text)
    }
}

impl<R: Ring + Default> FromStr for Poly<R> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(R::default(), text)
    }
}

impl<R: Ring> fmt::Display for MultiPoly<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&print::terms(self, Format::Text))
    }
}

impl<R: Ring> fmt::Display for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&print::dense(self, "x", Format::Text))
    }
}
