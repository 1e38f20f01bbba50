//! Text to tokens. The many spellings of a symbol end here.

use crate::number::decimal::leading_digits;
use std::borrow::Cow;

use super::functions::is_head;
use super::names::{Spellings, greek_letter, quoted_name};
use super::source::{Source, ends_line};
use crate::Result;
use crate::error::brief;
use crate::ring::names::is_letter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// Digits, perhaps with a point and a power of ten after `e`, `E` or `^`, in [`Lexer::word`].
    Number,
    /// A name, in [`Lexer::word`].
    Name,
    Plus,
    Minus,
    Times,
    Over,
    /// Julia's `//`, which binds more tightly than `/`.
    Ratio,
    Caret,
    /// A bracket, by its opening form.
    Open(u8),
    Close(u8),
    Comma,
    /// `;` or `:`.
    Stop,
    /// `\frac`.
    Fraction,
    /// `√`.
    Radical,
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub source: Source<'a>,
    /// Where the next token is looked for.
    pub offset: usize,
    /// Where the last token starts.
    pub start: usize,
    /// The spelling of the last number or name.
    pub word: Cow<'a, str>,
    /// Whether a line ends between the last token and the one before it.
    pub after_line_end: bool,
    /// Whether any space does.
    pub after_space: bool,
    /// Whether quotation marks are passed over, as in a table that a spreadsheet wrote.
    pub skips_quotes: bool,
    pub spellings: Spellings,
    /// Whether the last token was a caret or a sign that a raised character stands for.
    raised: bool,
    /// Whether a `$` has opened a formula.
    pub in_formula: bool,
    /// Whether a `$` has closed a line right after a name, of which it may be a part.
    pub dollar_after_name: bool,
}

const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LOWERED_DIGITS: &str = "₀₁₂₃₄₅₆₇₈₉";
/// What follows the `#` in a cell that could not be computed.
pub(super) const SPREADSHEET_FAULTS: [&str; 6] = ["DIV/0!", "N/A", "VALUE!", "REF!", "NUM!", "NAME?"];

/// Whether the text starts with a generator that Magma has no name for, such as `$.1`, and not with `$.5 x$`.
pub(super) fn is_unnamed_generator(text: &str) -> bool {
    let is_index = |after: &str| matches!(after.as_bytes(), [b'.', b'0'..=b'9', ..]);
    text.strip_prefix('$')
        .is_some_and(|rest| is_index(rest) && rest.split_once('$').is_none_or(|(_, after)| is_index(after)))
}

fn digit_in(digits: &str, c: char) -> Option<char> {
    digits.chars().zip('0'..).find_map(|(shifted, digit)| (shifted == c).then_some(digit))
}

impl<'a> Lexer<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let (after_line_end, after_space, skips_quotes, raised, in_formula) = Default::default();
        Self {
            source,
            offset: 0,
            start: 0,
            word: Cow::Borrowed(""),
            after_line_end,
            after_space,
            skips_quotes,
            spellings: Spellings::default(),
            raised,
            in_formula,
            dollar_after_name: false,
        }
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a str {
        &self.source.text[self.offset..]
    }

    #[inline(always)]
    fn byte(&self, ahead: usize) -> u8 {
        self.source.text.as_bytes().get(self.offset + ahead).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        while wanted(self.byte(0)) {
            self.offset += 1;
        }
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest().starts_with(prefix).then(|| self.offset += prefix.len()).is_some()
    }

    /// Passes over a backslash at the end of a line, and the indent of the next.
    fn eat_continuation(&mut self) -> bool {
        let after = self.rest().strip_prefix('\\').map(|after| after.trim_start_matches([' ', '\t']));
        let Some(after) = after.filter(|after| after.starts_with(ends_line)) else { return false };
        self.offset = self.source.text.len() - after.trim_start().len();
        true
    }

    /// Passes over the rest of a terminal's colour code, which PARI leaves in its output.
    fn eat_colour(&mut self) -> bool {
        let code = self.rest().strip_prefix('[');
        let after = code.and_then(|code| {
            code.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m')
        });
        after.map(|after| self.offset = self.source.text.len() - after.len()).is_some()
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Token> {
        (self.after_line_end, self.after_space) = (false, false);
        loop {
            self.start = self.offset;
            let token = match self.byte(0) {
                b' ' => {
                    (self.offset, self.after_space) = (self.offset + 1, true);
                    continue;
                }
                b'0'..=b'9' => return self.number(),
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => return self.name(),
                b'+' => Token::Plus,
                b'-' => Token::Minus,
                b'^' => Token::Caret,
                b'*' if !matches!(self.byte(1), b'*' | b'\\') => Token::Times,
                _ => match self.rare()? {
                    Some(token) => return Ok(token),
                    None => continue,
                },
            };
            self.offset += 1;
            return Ok(token);
        }
    }

    /// `None` for what is passed over.
    fn rare(&mut self) -> Result<Option<Token>> {
        let Some(c) = self.rest().chars().next() else { return Ok(Some(Token::End)) };
        if c == '.' && self.byte(1).is_ascii_digit() {
            return self.number().map(Some);
        } else if is_letter(c) {
            return self.name().map(Some);
        } else if digit_in(RAISED_DIGITS, c).is_some() || c == '⁻' {
            return Ok(Some(self.raised_token()));
        } else if self.eat_continuation() {
            return Ok(None);
        }
        self.offset += c.len_utf8();
        Ok(Some(match c {
            '*' => {
                self.eat_continuation();
                if self.eat("*") { Token::Caret } else { Token::Times }
            }
            '·' | '×' | '⋅' | '∙' | '∗' => Token::Times,
            '−' | '–' | '—' | '‐' | '‑' | '‒' => Token::Minus,
            '/' if self.eat("/") => self.ratio()?,
            '%' if self.rest().starts_with("e^") => return Ok(None),
            '$' if is_unnamed_generator(&self.source.text[self.start..]) => {
                let message = "this is a generator that Magma has no name for: give it one with AssignNames";
                return Err(self.source.syntax(self.start, message));
            }
            '$' => {
                self.offset = self.start;
                return self.dollars().map(|()| None);
            }
            '/' | '÷' | '∕' | '⁄' => Token::Over,
            'ˆ' => Token::Caret,
            '(' | '[' | '{' => Token::Open(c as u8),
            ')' => Token::Close(b'('),
            ']' => Token::Close(b'['),
            '}' => Token::Close(b'{'),
            ',' => Token::Comma,
            ';' | ':' => Token::Stop,
            '√' => Token::Radical,
            '\\' => return self.command(),
            '\u{1b}' if self.eat_colour() => return Ok(None),
            '#' if SPREADSHEET_FAULTS.iter().any(|fault| self.rest().starts_with(fault)) => {
                return Err(self.source.syntax(self.start, "a spreadsheet left an error here, not a value"));
            }
            '#' => {
                let comment = self.rest().split(ends_line).next().unwrap_or_default();
                if comment.starts_with(['1', '^']) && comment.trim_end().ends_with('&') {
                    return Err(self
                        .source
                        .syntax(self.start, "a pure function is not read: put a name for #"));
                }
                self.offset += comment.len();
                return Ok(None);
            }
            '"' if self.skips_quotes => return Ok(None),
            // The last is the mark that DOS put at the end of a file.
            '\u{feff}' | '\u{200b}' | '\u{2062}' | '\u{1a}' => return Ok(None),
            _ if c.is_whitespace() => {
                (self.after_space, self.after_line_end) = (true, self.after_line_end || ends_line(c));
                return Ok(None);
            }
            _ => return Err(self.source.syntax(self.start, &unexpected(c))),
        }))
    }

    /// Passes over the `$` or `$$` at either end of a formula, and Maxima's at the end of a line. Anywhere else it may be part of a name.
    pub fn dollars(&mut self) -> Result<()> {
        let (before, after) = (&self.source.text[..self.offset], self.rest().trim_start_matches('$'));
        let in_name = |c: char| is_letter(c) || c.is_ascii_digit();
        let encloses = match self.in_formula {
            true => !after.starts_with(in_name),
            false => !before.ends_with(in_name) && after.contains('$'),
        };
        if encloses {
            self.in_formula = !self.in_formula;
        } else if after.chars().take_while(|&c| !ends_line(c)).all(char::is_whitespace) {
            self.dollar_after_name |=
                before.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(is_letter);
        } else {
            let message = "`$` may only enclose a formula or close a line: take it out, or give the variable a name without it";
            return Err(self.source.syntax(self.offset, message));
        }
        self.offset = self.source.text.len() - after.len();
        Ok(())
    }

    /// Other languages start a comment with `//`, or apply a function.
    fn ratio(&self) -> Result<Token> {
        let is_word = self.byte(0).is_ascii_uppercase() && self.byte(1).is_ascii_lowercase();
        if self.after_space || self.byte(0) == b' ' || is_word {
            let message = "`//` is read only as in 1//2: write `/` to divide, and `#` before a comment";
            return Err(self.source.syntax(self.start, message));
        }
        Ok(Token::Ratio)
    }

    /// A raised exponent gives a caret, perhaps a sign, and a number.
    fn raised_token(&mut self) -> Token {
        if !std::mem::replace(&mut self.raised, true) {
            return Token::Caret;
        } else if self.eat("⁻") {
            self.raised = self.rest().starts_with(|c| digit_in(RAISED_DIGITS, c).is_some());
            return Token::Minus;
        }
        (self.raised, self.word) = (false, self.shifted_digits(RAISED_DIGITS).into());
        Token::Number
    }

    fn shifted_digits(&mut self, digits: &str) -> String {
        let plain: String = self.rest().chars().map_while(|c| digit_in(digits, c)).collect();
        self.offset += self.rest().chars().take(plain.len()).map(char::len_utf8).sum::<usize>();
        plain
    }

    #[inline(always)]
    fn number(&mut self) -> Result<Token> {
        self.offset += leading_digits(&self.source.text.as_bytes()[self.offset..]);
        self.word = Cow::Borrowed(&self.source.text[self.start..self.offset]);
        if matches!((self.byte(0), self.byte(1)), (b'.' | b'e' | b'E' | b'\\' | b'`', _) | (b'*', b'^')) {
            self.rest_of_number();
        }
        Ok(Token::Number)
    }

    fn rest_of_number(&mut self) {
        // Digits right after a caret are a whole exponent: `x^2e+1` is not `x^20`.
        let exponent =
            self.source.text[..self.start].ends_with('^') || self.source.text[..self.start].ends_with("**");
        let (mut point, mut power) = (false, exponent);
        loop {
            let joined = self.eat_continuation();
            let (start, sign) = (self.offset, usize::from(matches!(self.byte(1), b'+' | b'-')));
            match self.byte(0) {
                b'0'..=b'9' if joined => {}
                b'.' if !point && (!power || exponent) => (point, self.offset) = (true, start + 1),
                b'e' | b'E' if !power && self.byte(1 + sign).is_ascii_digit() => {
                    (power, self.offset) = (true, start + 1 + sign)
                }
                // Mathematica's mark of precision.
                b'`' if !power => {
                    self.skip_while(|byte| byte.is_ascii_digit() || b"`.".contains(&byte));
                    continue;
                }
                // The powers of ten of PARI and of Mathematica.
                _ if !power && (point && self.eat_power_mark(" E") || self.eat_power_mark("*^")) => {
                    power = true
                }
                _ => return,
            }
            self.skip_while(|byte| byte.is_ascii_digit());
            let part = &self.source.text[start..self.offset];
            match part.strip_prefix(" E").or(part.strip_prefix("*^")) {
                Some(power) => self.word.to_mut().extend(["^", power]),
                None => self.word.to_mut().push_str(part),
            }
        }
    }

    /// Passes over a mark and a sign, if digits follow.
    fn eat_power_mark(&mut self, mark: &str) -> bool {
        let len = mark.len() + usize::from(matches!(self.byte(mark.len()), b'+' | b'-'));
        let found = self.rest().starts_with(mark) && self.byte(len).is_ascii_digit();
        self.offset += if found { len } else { 0 };
        found
    }

    #[inline(always)]
    fn name(&mut self) -> Result<Token> {
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        self.word = Cow::Borrowed(&self.source.text[self.start..self.offset]);
        if matches!(self.byte(0), b'{' | b'[' | b'(' | b'`' | b'\\' | 0x80..) {
            self.rest_of_name()?;
        }
        Ok(Token::Name)
    }

    /// Letters beyond ASCII, and an index in any notation, which becomes `_1`.
    fn rest_of_name(&mut self) -> Result<()> {
        if let Some((name, len)) = quoted_name(&self.word, self.rest()) {
            crate::ring::names::check_name(&name)
                .map_err(|error| self.source.syntax(self.start, &error.to_string()))?;
            (self.word, self.offset) = (name.into(), self.offset + len);
            return Ok(());
        }
        loop {
            self.eat_continuation();
            let rest = self.rest();
            let index = |open: char, close: char| {
                let inside = rest.strip_prefix(open)?;
                let len =
                    inside.find(|c: char| !is_letter(c) && !c.is_ascii_digit() && c != ',' && c != ' ')?;
                (len > 0 && inside[len..].starts_with(close))
                    .then(|| (inside[..len].replace(' ', "").replace(',', "_"), len + 2))
            };
            let is_number = |(index, _): &(String, usize)| {
                index.starts_with(|c: char| c.is_ascii_digit()) && !index.contains(char::is_alphabetic)
            };
            match rest.chars().next() {
                Some(c) if is_letter(c) || c.is_ascii_digit() => {
                    self.word.to_mut().push(c);
                    self.offset += c.len_utf8();
                }
                Some(c) if digit_in(LOWERED_DIGITS, c).is_some() => {
                    let digits = self.shifted_digits(LOWERED_DIGITS);
                    self.word.to_mut().extend(["_", &digits]);
                    return Ok(());
                }
                _ => {
                    if let Some((index, len)) = index('{', '}').filter(|_| self.word.ends_with('_')) {
                        self.word.to_mut().push_str(&index);
                        self.offset += len;
                    } else if let Some((index, len)) =
                        index('[', ']').filter(|index| is_number(index) && !is_head(&self.word))
                    {
                        self.word.to_mut().extend(["_", &index]);
                        self.offset += len;
                    } else if self.word.ends_with('_')
                        && rest.starts_with(['{', '\\'])
                        && !rest.starts_with("\\*")
                    {
                        return Err(self
                            .source
                            .syntax(self.offset, "an index may hold only letters and digits"));
                    }
                    return Ok(());
                }
            }
        }
    }

    /// What follows a backslash, in LaTeX or in Mathematica.
    fn command(&mut self) -> Result<Option<Token>> {
        let rest = self.rest();
        let bracketed = rest
            .strip_prefix('[')
            .and_then(|inside| inside.get(..inside.bytes().take(12).position(|b| b == b']')?));
        if let Some((name, letter)) =
            bracketed.and_then(|name| Some((name, greek_letter(&mathematica_case(name))?)))
        {
            (self.offset, self.word) = (self.offset + name.len() + 2, letter.to_string().into());
            return self.rest_of_name().map(|()| Some(Token::Name));
        }
        let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        self.offset += name.len();
        Ok(Some(match name {
            "cdot" | "times" | "ast" => Token::Times,
            "div" => Token::Over,
            "frac" | "dfrac" | "tfrac" => Token::Fraction,
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "displaystyle"
            | "quad" | "qquad" => return Ok(None),
            "" if self.eat("*") => Token::Times,
            "" if self.eat("{") => Token::Open(b'('),
            "" if self.eat("}") => Token::Close(b'('),
            "" if [",", ";", ":", "!", " ", "(", ")", "[", "]"].into_iter().any(|mark| self.eat(mark)) => {
                self.after_space = true;
                return Ok(None);
            }
            "mathcal" if self.eat("{O}") => {
                self.word = "O".into();
                Token::Name
            }
            "mathit" | "mathrm" | "operatorname" if self.byte(0) == b'{' => {
                let inside = self.rest()[1..].split('}').next().unwrap_or_default();
                self.word = inside.replace("\\_", "_").into();
                if !crate::ring::names::is_function(&self.word) {
                    crate::ring::names::check_name(&self.word)
                        .map_err(|error| self.source.syntax(self.start, &error.to_string()))?;
                }
                self.offset += 1 + inside.len();
                self.eat("}");
                return self.subscript().map(|()| Some(Token::Name));
            }
            _ if crate::ring::names::is_function(name) || name == "coth" => {
                self.word = name.into();
                Token::Name
            }
            _ => {
                let unknown =
                    || self.source.syntax(self.start, &format!("the command \\{} is not known", brief(name)));
                self.word = greek_letter(name).ok_or_else(unknown)?.to_string().into();
                self.spellings.note(name);
                return self.subscript().map(|()| Some(Token::Name));
            }
        }))
    }

    fn subscript(&mut self) -> Result<()> {
        if self.byte(0) == b'_' { self.rest_of_name() } else { Ok(()) }
    }
}

/// `Alpha` to `alpha`, and `CapitalGamma` to `Gamma`.
fn mathematica_case(name: &str) -> String {
    name.strip_prefix("Capital").map_or_else(|| name.to_lowercase(), str::to_owned)
}

fn unexpected(c: char) -> String {
    match c {
        '=' => "this is an equation: give one side minus the other".to_owned(),
        '%' => {
            "`%` is not read: for Maxima's %i write sqrt(-1), and leave out labels such as (%o1)".to_owned()
        }
        '!' => "factorials are not read: write the number out".to_owned(),
        '.' | '…' => {
            "a dot stands only inside a number: write every term out, and `*` for a product".to_owned()
        }
        '"' | '\'' | '“' | '”' | '‘' | '’' => format!("unexpected {c}: leave quotation marks out"),
        _ if c.is_ascii_graphic() => format!("unexpected `{c}`"),
        _ => format!("unexpected character `{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
    }
}
