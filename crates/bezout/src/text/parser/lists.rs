//! What stands over and between the items of a list without brackets.

use super::Parser;
use crate::Result;
use crate::text::lexer::Token;
use crate::text::source::ends_line;

/// The first line of a list, if it is words and more lines follow.
pub(super) fn title(text: &str) -> Option<&str> {
    let (line, rest) = text.split_once(ends_line)?;
    let words =
        line.trim_start_matches('"').starts_with(char::is_alphabetic) && !line.contains(['+', '*', '^']);
    (words && !line.starts_with("sqrt") && !rest.trim().is_empty()).then_some(line)
}

/// The first line, if it looks like words: it has no operator, and four letters in a row.
pub(super) fn heading(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_alphanumeric() && !" \t_".contains(c)).unwrap_or(text.len());
    let (line, rest) = text.split_at(end);
    let has_word = line.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 4);
    (has_word && rest.trim_start_matches(':').chars().next().is_none_or(ends_line)).then_some(line.trim_end())
}

/// What has stood between the items of a list without brackets. A comma between two digits might be a decimal
/// comma or mark thousands, unless such commas are the only separators.
#[derive(Default)]
pub(super) struct Separators {
    tight_comma: Option<usize>,
    other: bool,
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
        let space =
            &text[text[..start].trim_end_matches(|c: char| c.is_whitespace() || c == '"').len()..start];
        if parser.token != Token::End && ['\n', '\r'].iter().any(|&end| space.matches(end).count() > 1) {
            parser.warn("an empty line in the list is passed over, and does not stand for 0".to_owned());
        }
        self.other |= quoted || token != Token::Comma && parser.token != Token::End;
        self.tight_comma = self.tight_comma.or(tight.then_some(start));
        match self.tight_comma.filter(|_| self.other) {
            Some(place) => {
                let message = "this comma may be a decimal comma: write decimals with a point, and use one kind of separator";
                Err(parser.lexer.source.syntax(place, message))
            }
            None => Ok(()),
        }
    }
}
