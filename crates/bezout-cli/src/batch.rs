//! Many jobs in one process.

use std::io::{self, BufRead};
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde_json::Value;

use crate::arguments::{Options, Parsed, Parser};
use crate::failure::Failure;
use crate::files::Output;
use crate::job::Job;
use crate::render;

const SHAPE: &str = r#"a job is a line such as {"args": ["gcd", "x^2-1", "x-1"], "id": 7}"#;

pub fn run(parser: &mut Parser, defaults: &Options) -> Result<(), Failure> {
    let output = Output::new(defaults.output.as_deref())?;
    let mut draft = output.begin()?;
    for (index, line) in io::stdin().lock().split(b'\n').enumerate() {
        let line = line.map_err(|error| Failure::file(format!("cannot read standard input: {error}")))?;
        if index == 0 && matches!(line[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            return Err(Failure::usage("standard input is UTF-16: save the jobs as UTF-8"));
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
        if line.is_empty() {
            continue;
        }
        let job = serde_json::from_slice::<Value>(line);
        let id = job.as_ref().ok().and_then(|job| job.get("id")).map(Value::to_string);
        let job = job.map_err(|error| {
            Failure::usage(format!("line {} is not JSON (column {}): {SHAPE}", index + 1, error.column()))
        });
        // A fault in one job must not cost a long batch all its later ones.
        let reply = catch_unwind(AssertUnwindSafe(|| answer(parser, defaults, job?, id.clone())));
        let reply = reply.unwrap_or_else(|_| {
            Err(Failure {
                kind: "undecided",
                message: "an internal fault ended this job".to_owned(),
                status: 1,
            })
        });
        if !draft.write(&reply.unwrap_or_else(|failure| render::failure(id.as_deref(), &failure)))? {
            break;
        }
    }
    draft.finish()
}

fn answer(
    parser: &mut Parser,
    defaults: &Options,
    mut job: Value,
    id: Option<String>,
) -> Result<String, Failure> {
    let word = |value| match value {
        Value::String(word) => Some(word),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    let words = job
        .get_mut("args")
        .and_then(Value::as_array_mut)
        .and_then(|words| words.drain(..).map(word).collect());
    let Parsed::Arguments(mut arguments) = parser.parse(words.ok_or_else(|| Failure::usage(SHAPE))?)? else {
        return Err(Failure::usage("help is not a job of a batch"));
    };
    if arguments.options.output.is_some() {
        return Err(Failure::usage("a job of a batch replies on its line: give -o to batch itself"));
    }
    arguments.options.inherit(defaults);
    Job { arguments: *arguments, id, may_read_stdin: false }.run().map(|answer| answer.text)
}
