//! Polynomials to text.

use std::fmt::Write;

use super::names::written;
use crate::{MultiPoly, Result, Ring};

/// A notation to print in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `3/2*x^2 - 1`, which Maple, PARI, Sage and Singular read too.
    #[default]
    Text,
    /// `[-1, 0, 3/2]`, for one variable.
    Coefficients,
    /// `3*x**2/2 - 1`, as SymPy writes and reads it.
    Python,
    /// `3/2*x^2 - 1`, with names that Mathematica takes for plain symbols.
    Mathematica,
    /// `\frac{3}{2} x^{2} - 1`.
    Latex,
}

pub(crate) fn polynomial<R: Ring>(f: &MultiPoly<R>, format: Format) -> Result<String> {
    if format != Format::Coefficients {
        return Ok(terms(f, format));
    }
    Ok(format!("[{}]", coefficients(f, 1, Format::Text)?.join(", ")))
}

/// All coefficients of a polynomial in one variable, and zeros up to `len`.
pub(crate) fn coefficients<R: Ring>(f: &MultiPoly<R>, len: usize, format: Format) -> Result<Vec<String>> {
    let mut list = f.to_poly()?.coefficients;
    crate::control::reserve(list.len().max(len) as f64 * 64.0, "a list of all coefficients")?;
    list.resize(list.len().max(len), f.ring.zero());
    let zero = MultiPoly::constant(f.ring.clone(), f.ring.zero());
    Ok(list.into_iter().map(|coefficient| terms(&zero.with_constant(coefficient), format)).collect())
}

/// `f`, in its one variable, as the terms of a series.
pub(crate) fn series<R: Ring>(f: &MultiPoly<R>, precision: usize, format: Format) -> Result<String> {
    match format {
        Format::Coefficients => Ok(format!("[{}]", coefficients(f, precision, Format::Text)?.join(", "))),
        _ => Ok(with_order(terms(f, format), &f.variables[0], precision, format)),
    }
}

/// The text of some terms, as those of a series.
pub(crate) fn with_order(terms: String, variable: &str, precision: usize, format: Format) -> String {
    let name = written(variable, format);
    let order = match format {
        Format::Python => format!("O({name}**{precision})"),
        Format::Mathematica => format!("O[{name}]^{precision}"),
        Format::Latex => format!("O({name}^{{{precision}}})"),
        _ => format!("O({name}^{precision})"),
    };
    if terms == "0" { order } else { format!("{terms} + {order}") }
}

/// The terms with signs between them. The generators of the ring follow the variables.
pub(crate) fn terms<R: Ring>(f: &MultiPoly<R>, format: Format) -> String {
    let variables: Vec<_> =
        f.variables.iter().map(|name| written(name, format)).zip(f.layout.slots()).collect();
    let generators: Vec<String> = f.ring.generators().iter().map(|(name, _)| written(name, format)).collect();
    let (mut text, mut number) = (String::new(), String::new());
    for (monomial, coefficient) in f.packed_terms() {
        let powers = variables.iter().map(|(name, slot)| (name, slot.get(monomial)));
        if let Some(parts) = f.ring.basis_terms(coefficient) {
            for (exponents, number) in parts {
                push_term(&mut text, &number, powers.clone().chain(generators.iter().zip(exponents)), format);
            }
        } else {
            number.clear();
            let _ = write!(number, "{coefficient}");
            push_term(&mut text, &number, powers, format);
        }
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

fn push_term<'a>(
    text: &mut String,
    number: &str,
    powers: impl Iterator<Item = (&'a String, u64)>,
    format: Format,
) {
    let (times, raise, raised) = match format {
        Format::Python => ("*", "**", ""),
        Format::Latex => (" ", "^{", "}"),
        _ => ("*", "^", ""),
    };
    let (negative, magnitude) =
        number.strip_prefix('-').map_or((false, number), |magnitude| (true, magnitude));
    text.push_str(match (text.is_empty(), negative) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    });
    let start = text.len();
    let fraction =
        matches!(format, Format::Python | Format::Latex).then(|| magnitude.split_once('/')).flatten();
    match fraction {
        Some((numerator, denominator)) if format == Format::Latex => {
            text.extend(["\\frac{", numerator, "}{", denominator, "}"])
        }
        Some(("1", _)) => {}
        Some((numerator, _)) => text.push_str(numerator),
        None if magnitude == "1" => {}
        None => text.push_str(magnitude),
    }
    for (name, exponent) in powers.filter(|&(_, exponent)| exponent > 0) {
        if text.len() > start {
            text.push_str(times);
        }
        text.push_str(name);
        if exponent > 1 {
            text.push_str(raise);
            push_number(text, exponent);
            text.push_str(raised);
        }
    }
    if text.len() == start {
        text.push('1');
    }
    if let Some((_, denominator)) = fraction.filter(|_| format == Format::Python) {
        text.extend(["/", denominator]);
    }
}

/// Most exponents have one or two digits, and the formatting machinery would take longer than the rest of a term.
fn push_number(text: &mut String, n: u64) {
    if n >= 10 {
        push_number(text, n / 10);
    }
    text.push(char::from(b'0' + (n % 10) as u8));
}
