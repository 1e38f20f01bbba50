//! What stands over and between the items of a list without brackets, or of a table of two columns.

use super::{Mode, Parser};
use crate::Result;
use crate::error::brief;
use crate::text::expression::{Expression, Step};
use crate::text::functions::{Form, Function};
use crate::text::lexer::Token;
use crate::text::names::label;
use crate::text::source::ends_line;

/// What programs write in a cell that has no number.
const MISSING_VALUES: [&str; 7] = ["nan", "na", "n/a", "inf", "infinity", "null", "none"];

/// The words and numbers of a row.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', '\t', ' ', '"']).filter(|cell| !cell.is_empty())
}

/// Whether a row has a number of its own, as a damaged row of data does.
fn has_number(line: &str) -> bool {
    cells(line).any(|cell| cell.parse::<f64>().is_ok())
}

/// Whether the head of a table shows that its points are in the second column.
fn has_points_last(line: &str) -> bool {
    matches!(cells(line).collect::<Vec<_>>()[..], ["y" | "Y" | "f(x)", "x" | "X"])
}

/// The first line of a list, if it is words other than the generators, and more lines follow.
fn title<'a>(text: &'a str, generators: &[&str]) -> Option<&'a str> {
    let (line, rest) = text.split_once(ends_line)?;
    let start = line.trim_start_matches('"');
    let (word, after) =
        start.split_at(start.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(start.len()));
    let is_call = |bracket| {
        Form::named(word, bracket).is_some()
            || matches!(Function::named(word), Some(Function::Sqrt | Function::RootOf))
    };
    let is_item =
        word.starts_with("sqrt") || generators.contains(&word) || after.bytes().next().is_some_and(is_call);
    let is_missing = MISSING_VALUES
        .iter()
        .any(|mark| cells(line).next().is_some_and(|cell| mark.eq_ignore_ascii_case(cell)));
    let words = !is_missing && word.starts_with(char::is_alphabetic) && !line.contains(['+', '*', '^']);
    (words && !is_item && !rest.trim().is_empty()).then_some(line)
}

/// The first line, if it is a spreadsheet's `sep=;` or a row of empty cells.
fn filler(text: &str) -> Option<&str> {
    let line = text.split_once(ends_line)?.0;
    let cells = line.trim_start_matches('"');
    let is_empty = cells.strip_prefix("sep=").unwrap_or(cells).chars().all(|c| ",;\t \"".contains(c));
    (is_empty && !line.is_empty()).then_some(line)
}

impl Parser<'_> {
    /// Passes over the rows that stand above a list.
    pub(super) fn titles(&mut self, generators: &[&str]) -> Result<()> {
        let mut titles = Vec::new();
        loop {
            let rest = self.skip_blank()?;
            if let Some(line) = filler(rest) {
                self.lexer.offset += line.len();
            } else if let Some(title) = title(rest, generators).filter(|_| label(rest).is_none()) {
                let ordinal = if titles.is_empty() { "first" } else { "next" };
                self.warn(format!("the {ordinal} line, `{}`, is read as a title", brief(title)));
                titles.push((self.lexer.offset, title));
                (self.lexer.offset, self.lexer.in_formula) = (self.lexer.offset + title.len(), false);
            } else {
                break;
            }
        }
        match titles[..] {
            [.., _, (place, last)] if has_number(last) => Err(self
                .lexer
                .source
                .syntax(place, "this row has words beside a number; if it is a title, put # before it")),
            [.., (place, last)] if self.mode == Mode::Columns && has_points_last(last) => Err(self
                .lexer
                .source
                .syntax(place, "the points must be in the first column, and the values in the second")),
            _ => Ok(()),
        }
    }
}

/// The first line, if it looks like words: it has no operator, and four letters in a row.
pub(super) fn heading(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_alphanumeric() && !" \t_".contains(c)).unwrap_or(text.len());
    let (line, rest) = text.split_at(end);
    let has_word = line.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 4);
    (has_word && rest.trim_start_matches(':').chars().next().is_none_or(ends_line)).then_some(line.trim_end())
}

/// Whether the text starts with a number in brackets that is a whole cell, as accountants write a negative one.
pub(super) fn is_bracketed_number(text: &str) -> bool {
    let after = text
        .strip_prefix('(')
        .map(|inside| inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'));
    after
        .and_then(|after| after.strip_prefix(')'))
        .is_some_and(|after| after.chars().next().is_none_or(|c| ends_line(c) || ",;\t\"".contains(c)))
}

/// What has stood between the items of a list without brackets. A comma between two digits might be a decimal
/// comma or mark thousands, unless such commas are the only separators.
#[derive(Default)]
pub(super) struct Separators {
    tight_comma: Option<usize>,
    other: bool,
    /// In a table, where the steps of each item end.
    ends: Vec<usize>,
}

impl Separators {
    /// Passes over the separator after an item.
    pub fn see(&mut self, parser: &mut Parser) -> Result<()> {
        let (token, start, text) = (parser.token, parser.lexer.start, parser.lexer.source.text);
        let is_digit = |c: char| c.is_ascii_digit();
        let tight = token == Token::Comma
            && text[..start].ends_with(is_digit)
            && parser.lexer.rest().starts_with(is_digit);
        let quoted =
            tight && text[..start].trim_end_matches(|c: char| is_digit(c) || c == '-').ends_with('"');
        if token == Token::Stop && text[start..].starts_with(':') {
            return Err(parser.error("a colon does not separate items"));
        } else if matches!(token, Token::Comma | Token::Stop) {
            parser.advance()?;
        }
        if parser.mode == Mode::Columns {
            return self.see_in_table(parser, (token, start), tight, quoted);
        }
        let space =
            &text[text[..start].trim_end_matches(|c: char| c.is_whitespace() || c == '"').len()..start];
        if parser.token != Token::End && ['\n', '\r'].iter().any(|&end| space.matches(end).count() > 1) {
            parser.warn("an empty line in the list is passed over, and does not stand for 0".to_owned());
        }
        self.other |= quoted || token != Token::Comma && parser.token != Token::End;
        self.check_commas(parser, tight.then_some(start))
    }

    /// Every row has two items, so only what stands between those is a separator.
    fn see_in_table(
        &mut self,
        parser: &mut Parser,
        (token, start): (Token, usize),
        tight: bool,
        quoted: bool,
    ) -> Result<()> {
        self.ends.push(parser.out.steps.len());
        let (source, is_first) = (parser.lexer.source, !self.ends.len().is_multiple_of(2));
        self.other |= quoted
            || token == Token::Stop
            || is_first && token != Token::Comma && !parser.lexer.after_line_end && token != Token::End;
        self.check_commas(parser, tight.then_some(start))?;
        let mut row_ends = parser.lexer.after_line_end;
        while !is_first && matches!(parser.token, Token::Comma | Token::Stop) {
            parser.advance()?;
            row_ends |= parser.lexer.after_line_end;
        }
        match row_ends || parser.token == Token::End {
            true if is_first => {
                Err(source.syntax(start, "this row has one number: give two columns, or two lists"))
            }
            false if !is_first => Err(parser.error("this row has more than two numbers")),
            _ => Ok(()),
        }
    }

    /// The two columns of a table whose items lie on the stack.
    pub fn columns<'a>(&self, mut table: Expression<'a>) -> [Expression<'a>; 2] {
        let steps = std::mem::take(&mut table.steps);
        table.list = Some(self.ends.len() / 2);
        let (mut columns, mut start) = ([table.clone(), table], 0);
        for (i, &end) in self.ends.iter().enumerate() {
            columns[i % 2]
                .steps
                .extend(steps[start..end].iter().copied().chain((i > 1).then_some(Step::Add)));
            start = end;
        }
        columns[1].warnings.clear();
        columns
    }

    fn check_commas(&mut self, parser: &Parser, tight_comma: Option<usize>) -> Result<()> {
        self.tight_comma = self.tight_comma.or(tight_comma);
        match self.tight_comma.filter(|_| self.other) {
            Some(place) => {
                let message = "this comma may be a decimal comma: write decimals with a point, and use one kind of separator";
                Err(parser.lexer.source.syntax(place, message))
            }
            None => Ok(()),
        }
    }
}
