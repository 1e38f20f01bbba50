//! The options of every command, and the reading of a command line.

use std::path::PathBuf;

use bezout::Format;
use bezout_dynamic::{Over, Setting};
use clap::{Args, CommandFactory, FromArgMatches};

use crate::commands::Action;
use crate::failure::Failure;

const AFTER_HELP: &str = "\
An operand is an expression, @FILE, or - for standard input.

Example:
  $ bezout gcd \"18x^3 - 42x^2 + 30x - 6\" \"-12x^2 + 10x - 2\"
  6*x - 2

Exit status: 0 answered, 1 no answer, 2 bad input or usage, 3 a limit was passed.";

/// Fast, proved polynomial algebra.
#[derive(clap::Parser)]
#[command(name = "bezout", version, after_help = AFTER_HELP, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub action: Action,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// Take the coefficients modulo N, which may be an expression such as 2^61-1
    #[arg(long = "mod", global = true, value_name = "N", value_parser = text)]
    modulus: Option<String>,
    /// Adjoin a root of M, whose one new variable names it. Repeat it for a tower. With --mod, a finite field
    #[arg(long = "field", global = true, value_name = "M", value_parser = text)]
    fields: Vec<String>,
    /// Take the coefficients in Z or Q [default: Z, or Q where fractions are needed]
    #[arg(long, global = true, value_name = "Z|Q", value_parser = over)]
    over: Option<Over>,
    /// The order of the variables [default: by name]
    #[arg(long, global = true, value_name = "x,y", value_delimiter = ',', value_parser = name)]
    vars: Vec<String>,
    /// The variable to act on, where there are several
    #[arg(long, global = true, value_name = "x", value_parser = name)]
    var: Option<String>,
    /// Print polynomials as text, coeffs, python, mathematica or latex [default: text]
    #[arg(long, global = true, value_parser = format)]
    pub format: Option<Format>,
    /// Print the reply of factor, squarefree, cancel or apart as one expression
    #[arg(long, global = true)]
    pub expression: bool,
    /// Reply with a JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Write the reply to a file, which is replaced whole or not at all
    #[arg(short, long, global = true, value_name = "FILE", value_parser = path)]
    pub output: Option<PathBuf>,
    /// Tell the steps on standard error: bounds, primes and the proof
    #[arg(long, global = true)]
    pub explain: bool,
    /// Use N threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Seed the random choices, which never change a result [default: 0]
    #[arg(long, global = true, value_name = "S")]
    pub seed: Option<u64>,
    /// Give up after this long [default: never]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<f64>,
    /// Refuse work that would need more memory, such as 500M [default: 8G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<u64>,
    /// Refuse a power of a number that would have more digits [default: 100000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_digits: Option<u64>,
    /// Search N times as long where a search may give up, as in factoring an integer [default: 1]
    #[arg(long, global = true, value_name = "N")]
    pub effort: Option<u32>,
}

impl Options {
    pub fn setting(&self) -> Setting {
        Setting {
            modulus: self.modulus.clone(),
            fields: self.fields.clone(),
            fields_may_repeat: false,
            over: self.over,
            variables: self.vars.clone(),
            variable: self.var.clone(),
            is_typed: true,
        }
    }

    /// Fills the gaps of a job's options from those of its batch.
    pub fn inherit(&mut self, batch: &Self) {
        if self.modulus.is_none() && self.over.is_none() {
            (self.modulus, self.over) = (batch.modulus.clone(), batch.over);
        }
        if self.fields.is_empty() {
            self.fields.clone_from(&batch.fields);
        }
        if self.vars.is_empty() {
            self.vars.clone_from(&batch.vars);
        }
        self.var = self.var.take().or_else(|| batch.var.clone());
        self.format = self.format.or(batch.format);
        self.threads = self.threads.or(batch.threads);
        self.seed = self.seed.or(batch.seed);
        self.timeout = self.timeout.or(batch.timeout);
        self.max_memory = self.max_memory.or(batch.max_memory);
        self.max_digits = self.max_digits.or(batch.max_digits);
        self.effort = self.effort.or(batch.effort);
        (self.json, self.explain) = (true, self.explain || batch.explain);
    }
}

/// Put before a word that starts with a minus sign and is no option, so that `clap` takes it for a value.
const MARK: char = '\0';

pub fn text(word: &str) -> Result<String, String> {
    Ok(word.strip_prefix(MARK).unwrap_or(word).to_owned())
}

/// A number of terms or points, which may be an expression such as `10^6`.
pub fn count(word: &str) -> Result<usize, String> {
    let number = bezout_dynamic::integer(&text(word)?, "the count").map_err(|error| error.to_string())?;
    // A count that is too large for a word is also too large for the memory limit, which says so.
    if number.is_negative() {
        Err("the count cannot be negative".to_owned())
    } else {
        Ok(usize::try_from(&number).unwrap_or(usize::MAX))
    }
}

fn name(word: &str) -> Result<String, String> {
    text(word).map(|name| name.trim().to_owned())
}

pub fn path(word: &str) -> Result<PathBuf, String> {
    text(word).map(PathBuf::from)
}

fn over(word: &str) -> Result<Over, &'static str> {
    match word {
        "Z" | "z" | "ZZ" => Ok(Over::Integers),
        "Q" | "q" | "QQ" => Ok(Over::Rationals),
        _ => Err("choose Z or Q, or give --mod"),
    }
}

fn format(word: &str) -> Result<Format, &'static str> {
    match word {
        "text" => Ok(Format::Text),
        "coeffs" => Ok(Format::Coefficients),
        "python" => Ok(Format::Python),
        "mathematica" => Ok(Format::Mathematica),
        "latex" => Ok(Format::Latex),
        _ => Err("choose text, coeffs, python, mathematica or latex"),
    }
}

fn seconds(word: &str) -> Result<f64, &'static str> {
    word.parse()
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds < 1e15)
        .ok_or("give a positive number of seconds")
}

fn size(word: &str) -> Result<u64, &'static str> {
    let lower = word.to_ascii_lowercase();
    let number = lower.trim_end_matches(char::is_alphabetic);
    let unit = lower[number.len()..].trim_end_matches('b').trim_end_matches('i');
    let power = ["", "k", "m", "g", "t"].iter().position(|prefix| *prefix == unit);
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0);
    number
        .zip(power)
        .map(|(number, power)| (number * 1024f64.powi(power as i32)) as u64)
        .ok_or("give a size such as 500M or 16G")
}

pub enum Parsed {
    Arguments(Box<Arguments>),
    /// The help or the version.
    Text(String),
}

/// What a word is to the command line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A command or an option.
    Keyword,
    /// The value of an option.
    Value,
    Operand,
}

/// An operand may start with a minus sign too, as `-n + 1` does.
fn is_option(command: &clap::Command, word: &str) -> bool {
    let Some(rest) = word.strip_prefix('-') else { return false };
    if let Some(long) = rest.strip_prefix('-') {
        return long.is_empty() || long.starts_with(|c: char| c.is_ascii_alphabetic());
    }
    // No polynomial has `=`, so whatever follows it is a value.
    let is_value = |value: &str| value.starts_with('=') || value.bytes().all(|byte| byte.is_ascii_digit());
    ["h", "o"].contains(&rest)
        || rest.starts_with("o=")
        || command.get_arguments().filter_map(|option| rest.strip_prefix(option.get_short()?)).any(is_value)
}

fn takes_next_word(option: &clap::Arg, word: &str) -> bool {
    let is_short = option.get_short().is_some_and(|short| word[1..].strip_prefix(short) == Some(""));
    (is_short || option.get_long().is_some_and(|long| word.strip_prefix("--") == Some(long)))
        && option.get_action().takes_values()
}

/// Reads one command line after another.
pub struct Parser(clap::Command);

impl Parser {
    pub fn new() -> Self {
        Self(Arguments::command())
    }

    /// Reads the words after the program's name.
    pub fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<Parsed, Failure> {
        let mut marked = vec!["bezout".to_owned()];
        for (word, role) in words.iter().map(AsRef::as_ref).zip(self.roles(words)) {
            marked.push(if role != Role::Keyword && word.starts_with('-') {
                format!("{MARK}{word}")
            } else {
                word.to_owned()
            });
        }
        match self
            .0
            .try_get_matches_from_mut(marked)
            .and_then(|mut matches| Arguments::from_arg_matches_mut(&mut matches))
        {
            Ok(arguments) => Ok(Parsed::Arguments(Box::new(arguments))),
            Err(error) if !error.use_stderr() => Ok(Parsed::Text(error.to_string())),
            Err(error) => {
                let message = error.to_string().replace(MARK, "");
                Err(Failure::usage(match message.trim_end().strip_prefix("error: ") {
                    Some(message) => message.to_owned(),
                    None => format!("a command is needed\n\n{}", message.trim_end()),
                }))
            }
        }
    }

    /// What each word is to the command line.
    pub fn roles(&self, words: &[impl AsRef<str>]) -> Vec<Role> {
        let (mut command, mut awaits_value) = (&self.0, false);
        let role = |(i, word): (usize, &str)| {
            if is_option(command, word) || word == "-V" && i == 0 {
                awaits_value = [command, &self.0]
                    .into_iter()
                    .flat_map(clap::Command::get_arguments)
                    .any(|option| takes_next_word(option, word));
                Role::Keyword
            } else if std::mem::take(&mut awaits_value) {
                Role::Value
            } else if let Some(subcommand) = command.find_subcommand(word) {
                command = subcommand;
                Role::Keyword
            } else {
                Role::Operand
            }
        };
        words.iter().map(AsRef::as_ref).enumerate().map(role).collect()
    }
}

/// The script of completions or the manual page, if that is the action.
pub fn documentation(action: &Action) -> Option<String> {
    let (mut command, mut bytes) = (Arguments::command(), Vec::new());
    match action {
        Action::Completions { shell } => clap_complete::generate(*shell, &mut command, "bezout", &mut bytes),
        Action::Manual => clap_mangen::Man::new(command).render(&mut bytes).ok()?,
        _ => return None,
    }
    String::from_utf8(bytes).ok()
}
