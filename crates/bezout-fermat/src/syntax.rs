//! The grammar of an expression. The library reads many more notations, which here would hide a client's fault.

use std::borrow::Cow;

use bezout::{Integers, MultiPoly};

use crate::fault::Fault;

/// An expression as the library reads it: with every `*`, and with each name as [`alias`] gives it.
pub struct Checked<'a> {
    pub text: Cow<'a, str>,
    /// Whether it has `|`, `Numer` or `Denom`.
    pub has_extras: bool,
}

pub const FUNCTIONS: [&str; 2] = ["Numer", "Denom"];

pub fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(is_in_name)
        && !FUNCTIONS.contains(&text)
}

/// The library keeps some names for functions, such as `ln`, and Fermat does not. No name of Fermat's starts with `_`.
pub fn alias(name: &str) -> Cow<'_, str> {
    if MultiPoly::variable(Integers, name).is_err() { format!("_{name}").into() } else { name.into() }
}

/// The inverse of [`alias`].
pub fn original(name: &str) -> &str {
    name.strip_prefix('_').unwrap_or(name)
}

/// Checks that operands and operators take turns, and that the brackets match. `aliased` are the names that have an alias.
pub fn check<'a>(text: &'a str, aliased: &[String]) -> Result<Checked<'a>, Fault> {
    let (bytes, mut offset) = (text.as_bytes(), 0);
    let (mut has_extras, mut depth, mut after_operand) = (false, 0usize, false);
    // The text up to `copied`, with what has been put into it.
    let (mut amended, mut copied) = (String::new(), 0);
    let mut insert = |place: usize, symbol: char| {
        amended.push_str(&text[std::mem::replace(&mut copied, place)..place]);
        amended.push(symbol);
    };
    while let Some(&byte) = bytes.get(offset) {
        let start = offset;
        offset += 1;
        match (byte, after_operand) {
            (b' ' | b'\t', _) => {}
            (b'+' | b'-', _) | (b'*' | b'/' | b'^', true) => after_operand = false,
            (b'|', true) => (has_extras, after_operand) = (true, false),
            (b'(', false) => depth += 1,
            (b')', true) if depth > 0 => depth -= 1,
            (b'0'..=b'9' | b'.', false)
                if byte != b'.' || bytes.get(offset).is_some_and(u8::is_ascii_digit) =>
            {
                let digits = |from: usize| {
                    from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count()
                };
                offset = digits(offset);
                if byte != b'.' && bytes.get(offset) == Some(&b'.') {
                    offset = digits(offset + 1);
                }
                after_operand = true;
            }
            (b'a'..=b'z' | b'A'..=b'Z', false) => {
                while bytes.get(offset).is_some_and(|&byte| is_in_name(byte)) {
                    offset += 1;
                }
                let name = &text[start..offset];
                after_operand = !(FUNCTIONS.contains(&name) && text[offset..].trim_start().starts_with('('));
                has_extras |= !after_operand;
                if aliased.iter().any(|other| other == name) {
                    insert(start, '_');
                }
            }
            // A product needs no `*`, but a number may only follow a bracket.
            (b'(' | b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9', true)
                if !byte.is_ascii_digit() || text[..start].trim_end().ends_with(')') =>
            {
                insert(start, '*');
                (offset, after_operand) = (start, false);
            }
            _ => {
                let symbol = text[start..].chars().next().unwrap_or_default();
                return Err(Fault::new(format!(
                    "the symbol {symbol:?} is out of place in column {}",
                    start + 1
                )));
            }
        }
    }
    match (after_operand, depth) {
        (true, 0) if amended.is_empty() => Ok(Checked { text: text.into(), has_extras }),
        (true, 0) => Ok(Checked { text: (amended + &text[copied..]).into(), has_extras }),
        (true, _) => Err(Fault::new("a bracket is never closed")),
        (false, _) => Err(Fault::new("the line ends where a number, a name or a bracket is expected")),
    }
}
