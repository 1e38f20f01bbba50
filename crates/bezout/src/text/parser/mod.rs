//! Tokens to expressions, by operator precedence on an explicit stack.

mod forms;
mod layout;
mod leaves;
mod lists;

use rustc_hash::FxHashMap;

use self::forms::Arguments;
use self::lists::{Separators, heading, is_bracketed_number};
use super::expression::{Expression, Function, Step};
use super::lexer::{Lexer, SPREADSHEET_FAULTS, Token, is_unnamed_generator};
use super::names::{check_spellings, label};
use super::source::{Source, ends_line};
use crate::control::{checkpoint, reserve};
use crate::error::brief;
use crate::{Error, ErrorKind, Rational, Result};

/// What separates one expression from the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// A semicolon.
    Whole,
    /// A semicolon or, in a text without one, the end of a line.
    Lines,
    /// Nothing: the text is one list, whose brackets are optional.
    List,
    /// Nothing: the text is a table of two columns, and each of them is a list.
    Columns,
}

/// The expressions in a text. There is at least one.
pub fn parse(source: Source, mode: Mode) -> Result<Vec<Expression>> {
    parse_among(source, mode, &[])
}

/// The same, where a line of a list that starts with one of the `generators` is no title.
pub fn parse_among<'a>(source: Source<'a>, mode: Mode, generators: &[&str]) -> Result<Vec<Expression<'a>>> {
    if u32::try_from(source.text.len()).is_err() {
        return Err(Error::new(
            ErrorKind::FixedLimit,
            "the text passes the limit of 4 GiB, which cannot be raised",
        ));
    }
    reserve(4.0 * source.text.len() as f64, "reading")?;
    let (code, is_list) = (layout::code(source)?, matches!(mode, Mode::List | Mode::Columns));
    let has_prose = layout::has_prose(source.text, &code);
    let source = Source { text: &source.text[..code.end], ..source };
    if !is_list && layout::is_drawn(&source.text[code.start..]) {
        let message =
            "this formula is drawn in two dimensions: print it on one line (in Maxima, display2d: false)";
        return Err(source.syntax(code.start, message));
    }
    let has_semicolon = || {
        source.text[code.start..]
            .split(ends_line)
            .any(|line| line.split('#').next().is_some_and(|code| code.replace("\\;", "").contains(';')))
    };
    let mode =
        if mode == Mode::Lines && source.text.contains(';') && has_semicolon() { Mode::Whole } else { mode };
    let mut lexer = Lexer::new(source);
    (lexer.skips_quotes, lexer.offset) = (is_list, code.start);
    let mut parser = Parser {
        lexer,
        mode,
        token: Token::End,
        pending: Vec::new(),
        depth: 0,
        indices: FxHashMap::default(),
        has_unused_names: false,
        separators: Separators::default(),
        out: Expression::new(source),
    };
    if has_prose {
        parser.warn("only the text inside the Markdown fence is read".to_owned());
    }
    if is_list {
        parser.titles(generators)?;
    }
    let mut expressions = Vec::new();
    while let Some(expression) = parser.statement()? {
        expressions.push(expression);
    }
    check_spellings(&mut expressions.iter())?;
    match expressions.len() {
        0 => Err(source.syntax(0, "the input is empty")),
        2.. if is_list => {
            Err(Error::new(ErrorKind::Syntax, "the text holds several lists, where one is wanted"))
        }
        _ if mode == Mode::Columns => Ok(parser.separators.columns(expressions.remove(0)).into()),
        _ => Ok(expressions),
    }
}

/// What waits for its right operand or its closing bracket.
#[derive(Clone, Copy)]
enum Pending {
    Plain(Step),
    /// A caret's place, and where the steps of its exponent start.
    Power(u32, u32),
    /// A `//`, with its place.
    Ratio(u32),
    /// A `√`, with its place.
    Radical(u32),
    /// A bracket, its place, and what its closing does.
    Bracket(u8, u32, Closing),
}

#[derive(Clone, Copy, PartialEq)]
enum Closing {
    Nothing,
    Call(Function),
    Form(Arguments),
    /// A root of this order.
    Root(u32),
    Numerator,
    Denominator,
}

const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const RATIO: u8 = 3;

impl Pending {
    #[inline(always)]
    fn precedence(self) -> u8 {
        match self {
            Self::Bracket(..) => 0,
            Self::Plain(Step::Add | Step::Subtract) => SUM,
            Self::Plain(Step::Multiply | Step::Divide(_)) => PRODUCT,
            Self::Ratio(_) => RATIO,
            _ => RATIO + 1,
        }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    mode: Mode,
    token: Token,
    pending: Vec<Pending>,
    /// The number of open brackets.
    depth: usize,
    indices: FxHashMap<String, u16>,
    /// Whether steps that held a name may have been dropped.
    has_unused_names: bool,
    separators: Separators,
    out: Expression<'a>,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn advance(&mut self) -> Result<()> {
        self.token = self.lexer.next()?;
        if std::mem::take(&mut self.lexer.dollar_after_name) {
            self.warn(
                "`$` after a name is read as the end of the line, not as a part of the name".to_owned(),
            );
        }
        Ok(())
    }

    fn place(&self) -> u32 {
        self.lexer.start as u32
    }

    fn error(&self, message: &str) -> Error {
        self.lexer.source.syntax(self.lexer.start, message)
    }

    fn warn(&mut self, warning: String) {
        if self.out.warnings.len() < 10 && !self.out.warnings.contains(&warning) {
            self.out.warnings.push(warning);
        }
    }

    /// Reads from the lexer's offset, and leaves that at the start of the next statement.
    fn statement(&mut self) -> Result<Option<Expression<'a>>> {
        let Some(label) = self.preamble()? else { return Ok(None) };
        if self.mode == Mode::Lines
            && let Some(words) = heading(&self.lexer.source.text[self.lexer.start..])
        {
            self.warn(format!(
                "`{}` is read as a polynomial; if it is a title, put # before it",
                brief(words)
            ));
        }
        let has_bracket = matches!(self.token, Token::Open(b'[' | b'{'));
        if self.mode == Mode::Columns && has_bracket {
            return Err(self.error("this is a list in brackets: give two lists, or a table of two columns"));
        }
        let bare_list = matches!(self.mode, Mode::List | Mode::Columns) && !has_bracket;
        let (mut items, mut separators) = (0, Separators::default());
        let mut lookahead = self.lexer.clone();
        if has_bracket && matches!(lookahead.next()?, Token::Close(_)) {
            self.lexer = lookahead;
            self.advance()?;
            self.out.steps.push(Step::Small(0));
            self.out.list = Some(0);
        }
        while self.out.list.is_none() {
            if bare_list && is_bracketed_number(&self.lexer.source.text[self.lexer.start..]) {
                self.warn(
                    "a number in brackets is read as positive; write a negative one with `-`".to_owned(),
                );
            }
            self.expression(bare_list)?;
            let list_bracket = match self.pending[..] {
                [Pending::Bracket(bracket @ (b'[' | b'{'), _, Closing::Nothing)] => Some(bracket),
                _ => None,
            };
            match (self.token, self.pending.last()) {
                (_, None) if bare_list => {
                    self.item(&mut items)?;
                    separators.see(self)?;
                    if self.token == Token::End {
                        self.out.list = Some(items);
                    }
                }
                (Token::Comma | Token::Close(_), _) if list_bracket.is_some() => {
                    self.item(&mut items)?;
                    if self.token == Token::Comma {
                        self.advance()?;
                    }
                    if list_bracket.map(Token::Close) == Some(self.token) {
                        (self.out.list, self.depth) = (Some(items), 0);
                        self.pending.clear();
                        self.advance()?;
                    }
                }
                (Token::Comma, _) => {
                    return Err(
                        self.error("unexpected comma: write a decimal with a point, and a list in [ ]")
                    );
                }
                (_, Some(&Pending::Bracket(bracket, place, _))) => {
                    return Err(self
                        .lexer
                        .source
                        .syntax(place as usize, &format!("this `{}` is never closed", bracket as char)));
                }
                _ => break,
            }
        }
        let line_ends = self.mode == Mode::Lines && self.lexer.after_line_end;
        if !line_ends && !matches!(self.token, Token::Stop | Token::End) {
            return Err(self.error("nothing may follow a list"));
        } else if self.token == Token::Stop
            && self.lexer.source.text[self.lexer.start..].starts_with(':')
            && !self.at_line_end()
        {
            return Err(
                self.error("a colon may only close a line: write `/` to divide, and `;` between polynomials")
            );
        } else if self.token == Token::Plus {
            self.warn("a line that starts with + is a polynomial of its own; to go on, end the line before with the +".to_owned());
        }
        if std::mem::take(&mut self.has_unused_names) {
            self.out.drop_unused_names();
        }
        (self.out.spellings, self.separators) = (self.lexer.spellings, separators);
        if self.out.names.iter().any(|(name, _)| *name == label) && !label.is_empty() {
            self.warn(format!("`{} =` is read as a label, not as one side of an equation", brief(label)));
        }
        self.lexer.offset = self.lexer.start;
        self.indices.clear();
        Ok(Some(std::mem::replace(&mut self.out, Expression::new(self.lexer.source))))
    }

    fn at_line_end(&self) -> bool {
        let mut lookahead = self.lexer.clone();
        lookahead.next().is_ok_and(|token| token == Token::End)
            || lookahead.after_line_end
            || label(self.lexer.rest()).is_some()
    }

    /// Passes over space, empty statements and comments.
    fn skip_blank(&mut self) -> Result<&'a str> {
        loop {
            let rest =
                self.lexer.rest().trim_start_matches(|c: char| c.is_whitespace() || ";:\u{feff}".contains(c));
            self.lexer.offset = self.lexer.source.text.len() - rest.len();
            let is_fault = |after: &str| SPREADSHEET_FAULTS.iter().any(|fault| after.starts_with(fault));
            if rest.strip_prefix('#').is_some_and(|after| !is_fault(after)) {
                self.lexer.offset += rest.find(ends_line).unwrap_or(rest.len());
            } else if rest.starts_with('$') && !is_unnamed_generator(rest) {
                self.lexer.dollars()?;
            } else {
                return Ok(rest);
            }
        }
    }

    /// Passes over a label, up to the first token. Returns the label.
    fn preamble(&mut self) -> Result<Option<&'a str>> {
        let label = label(self.skip_blank()?);
        self.lexer.offset += label.map_or(0, |(_, len)| len);
        self.advance()?;
        Ok(label.map(|(name, _)| name).or((self.token != Token::End).then_some("")))
    }

    /// Adds the value on the stack to the list, as the next coefficient.
    fn item(&mut self, items: &mut usize) -> Result<()> {
        let (variable, is_table) = (self.index("")?, self.mode == Mode::Columns);
        self.out.steps.push(Step::TimesPower(variable, (*items >> usize::from(is_table)) as u32));
        self.out.steps.extend((*items > 0 && !is_table).then_some(Step::Add));
        *items += 1;
        Ok(())
    }

    /// Reads up to a token that no operand or operator can be, with all operators applied down to a bracket.
    fn expression(&mut self, bare_list: bool) -> Result<()> {
        let mut wants_operand = true;
        loop {
            if std::mem::replace(&mut wants_operand, true) {
                self.operand()?;
            }
            while let Token::Close(bracket) = self.token {
                self.reduce(SUM)?;
                let ends_list = self.depth == 1
                    && bracket != b'('
                    && (self.mode == Mode::List || self.indices.contains_key(""));
                if ends_list
                    && matches!(self.pending[..], [Pending::Bracket(open, _, Closing::Nothing)] if open == bracket)
                    && !bare_list
                {
                    return Ok(());
                } else if self.close(bracket)? {
                    self.operand()?;
                }
            }
            let outside = self.depth == 0;
            let new_item = bare_list && outside && self.lexer.after_space && self.starts_item();
            if new_item || outside && self.lexer.after_line_end && self.mode != Mode::Whole {
                return self.reduce(SUM);
            }
            let step = match self.token {
                Token::Plus => Step::Add,
                Token::Minus if bare_list && outside && !self.lexer.after_space && self.at_line_end() => {
                    return Err(self.error("this sign stands after its number: put it before"));
                }
                Token::Minus => Step::Subtract,
                Token::Times => Step::Multiply,
                Token::Over => Step::Divide(self.place()),
                Token::Caret => {
                    self.pending.push(Pending::Power(self.place(), self.out.steps.len() as u32));
                    self.advance()?;
                    continue;
                }
                Token::Ratio => {
                    self.reduce(RATIO)?;
                    self.pending.push(Pending::Ratio(self.place()));
                    self.advance()?;
                    continue;
                }
                Token::Comma => {
                    self.reduce(SUM)?;
                    let Some(&Pending::Bracket(
                        bracket,
                        place,
                        closing @ (Closing::Form(_) | Closing::Call(_)),
                    )) = self.pending.last()
                    else {
                        return Ok(());
                    };
                    wants_operand = self.comma(bracket, place, closing)?;
                    continue;
                }
                Token::Stop | Token::End | Token::Close(_) => return self.reduce(SUM),
                _ if self.lexer.after_line_end => {
                    return Err(self.error("this line follows the last with no operator: end that one with an operator, or with `;`"));
                }
                Token::Number => {
                    return Err(self.error("an operator is missing before this number, such as `*` or `^`"));
                }
                _ => {
                    self.push_operator(Step::Multiply)?;
                    continue;
                }
            };
            self.push_operator(step)?;
            self.advance()?;
        }
    }

    /// In `1 -2 3` the sign starts an item, and in `1 - 2` it does not.
    fn starts_item(&self) -> bool {
        match self.token {
            Token::Plus | Token::Minus => !self.lexer.rest().starts_with(char::is_whitespace),
            token => matches!(
                token,
                Token::Number | Token::Name | Token::Open(_) | Token::Fraction | Token::Radical
            ),
        }
    }

    #[inline(always)]
    fn push_operator(&mut self, step: Step) -> Result<()> {
        self.reduce(Pending::Plain(step).precedence())?;
        self.pending.push(Pending::Plain(step));
        if self.out.steps.len().is_multiple_of(1 << 12) { checkpoint() } else { Ok(()) }
    }

    /// Reads signs and opening brackets, and then a number or a name.
    #[inline(always)]
    fn operand(&mut self) -> Result<()> {
        loop {
            match self.token {
                Token::Number => {
                    self.number()?;
                    return self.advance();
                }
                Token::Name => match self.name()? {
                    true => return Ok(()),
                    false => continue,
                },
                Token::Plus | Token::Minus
                    if self.lexer.skips_quotes && self.depth == 0 && self.at_line_end() =>
                {
                    return Err(self.error("this sign stands before no number on its line"));
                }
                Token::Plus => {}
                Token::Minus => self.pending.push(Pending::Plain(Step::Negate)),
                Token::Radical => self.pending.push(Pending::Radical(self.place())),
                Token::Open(bracket) => self.open(bracket, self.place(), Closing::Nothing),
                Token::Fraction => {
                    self.advance()?;
                    self.open_brace(Closing::Numerator)?;
                }
                Token::End => {
                    return Err(self.error("the text ends where a number, a name or `(` is expected"));
                }
                _ => {
                    let symbol = &self.lexer.source.text[self.lexer.start..self.lexer.offset];
                    return Err(self.error(&format!("a number, a name or `(` is expected, not `{symbol}`")));
                }
            }
            self.advance()?;
        }
    }

    fn open(&mut self, bracket: u8, place: u32, closing: Closing) {
        self.pending.push(Pending::Bracket(bracket, place, closing));
        self.depth += 1;
    }

    fn open_brace(&mut self, closing: Closing) -> Result<()> {
        if self.token != Token::Open(b'{') {
            return Err(self.error("\\frac needs both of its parts in braces, as in \\frac{1}{2}"));
        }
        self.open(b'{', self.place(), closing);
        Ok(())
    }

    /// Returns whether an operand must follow.
    fn close(&mut self, bracket: u8) -> Result<bool> {
        let Some(Pending::Bracket(open, place, closing)) = self.pending.pop() else {
            return Err(self.error("this bracket closes nothing"));
        };
        if open != bracket {
            return Err(self.error(&format!("this bracket does not match the `{}` before it", open as char)));
        }
        self.depth -= 1;
        if let Closing::Form(arguments) = closing {
            self.close_form(arguments, place)?;
        }
        self.advance()?;
        match closing {
            Closing::Nothing | Closing::Form(_) => {}
            Closing::Root(order) => self.raise_to(Rational::new(1, order)?, place),
            Closing::Call(function) => self.out.steps.push(Step::Call(function, place)),
            Closing::Denominator => self.out.steps.push(Step::Divide(place)),
            Closing::Numerator => {
                self.open_brace(Closing::Denominator)?;
                self.advance()?;
            }
        }
        Ok(closing == Closing::Numerator)
    }

    /// Applies the waiting operators of at least this precedence.
    #[inline(always)]
    fn reduce(&mut self, precedence: u8) -> Result<()> {
        while let Some(operator) = self.pending.pop_if(|operator| operator.precedence() >= precedence) {
            let steps = &mut self.out.steps;
            match (operator, &mut steps[..]) {
                (Pending::Plain(Step::Multiply), [.., last @ Step::Power(..)]) => {
                    if let Step::Power(variable, exponent) = *last {
                        *last = Step::TimesPower(variable, exponent);
                    }
                }
                (Pending::Plain(step), _) => steps.push(step),
                (Pending::Power(..), [.., Step::Power(_, exponent @ 1), Step::Small(n)]) => {
                    *exponent = *n;
                    steps.pop();
                }
                (Pending::Power(place, start), _) => self.raise(place, start as usize)?,
                (Pending::Ratio(place), _) => steps.push(Step::Divide(place)),
                (Pending::Radical(place), _) => steps.push(Step::Call(Function::Sqrt, place)),
                (Pending::Bracket(..), _) => unreachable!("a bracket has no precedence"),
            }
        }
        Ok(())
    }

    fn raise(&mut self, place: u32, start: usize) -> Result<()> {
        let exponent = self.out.constant(start..self.out.steps.len())?;
        let is_e = |name: u16| matches!(self.out.names[usize::from(name)].0.as_str(), "e" | "E" | "ℯ" | "ⅇ");
        if exponent.is_none() && matches!(self.out.steps[start - 1], Step::Power(name, 1) if is_e(name)) {
            self.out.steps.remove(start - 1);
            self.out.steps.push(Step::Call(Function::Exp, place));
            self.has_unused_names = true;
            return checkpoint();
        }
        let exponent =
            exponent.ok_or_else(|| self.out.invalid(place, "an exponent must be a rational number"))?;
        self.out.steps.truncate(start);
        self.raise_to(exponent, place);
        Ok(())
    }

    fn raise_to(&mut self, exponent: Rational, place: u32) {
        self.out.steps.push(Step::Raise(self.out.exponents.len() as u32));
        self.out.exponents.push((exponent, place));
    }
}
