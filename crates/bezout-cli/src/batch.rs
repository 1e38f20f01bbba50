//! Many jobs in one process.

use std::borrow::Cow;
use std::fmt;
use std::io::BufRead;

use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::arguments::{Options, Parser};
use crate::failure::{Failure, contained};
use crate::jobs::Jobs;
use crate::lines::Lines;
use crate::output::Output;
use crate::render;

const SHAPE: &str = r#"a job is a line such as {"args": ["gcd", "x^2-1", "x-1"], "id": 7}"#;

pub fn run(parser: &mut Parser, defaults: &Options, input: impl BufRead) -> Result<(), Failure> {
    let mut draft = Output::new(defaults.output.as_deref())?;
    let (mut jobs, mut input) = (Jobs::new(parser, defaults), Lines::new(input));
    for index in 0.. {
        let line =
            input.next().map_err(|error| Failure::file(format!("cannot read standard input: {error}")))?;
        let Some(line) = line else { break };
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
        if line.is_empty() || line.starts_with(b"```") {
            continue;
        }
        let job = serde_json::from_slice::<Line>(line).map_err(|error| match error.is_data() {
            _ if str::from_utf8(line).is_err() => Failure::usage(format!("line {} is not UTF-8", index + 1)),
            true => Failure::usage(SHAPE),
            false => {
                Failure::usage(format!("line {} is not JSON (column {}): {SHAPE}", index + 1, error.column()))
            }
        });
        let id = job.as_ref().ok().and_then(|job| job.id).map(RawValue::get);
        let reply = job.and_then(|job| contained(|| answer(&mut jobs, job)));
        if !draft.write(&reply.unwrap_or_else(|failure| render::failure(id, &failure)))? {
            break;
        }
    }
    draft.finish()
}

fn answer(jobs: &mut Jobs, line: Line) -> Result<String, Failure> {
    let args = line.args.and_then(|args| serde_json::from_str::<Vec<&RawValue>>(args.get()).ok());
    let words = args.and_then(|args| args.into_iter().map(word).collect());
    let mut job = jobs.read(words.ok_or_else(|| Failure::usage(SHAPE))?)?;
    job.id = line.id.map(|id| id.get().to_owned());
    job.run().map(|answer| answer.text)
}

/// A string, or a number as it is written.
fn word(value: &RawValue) -> Option<Cow<'_, str>> {
    let json = value.get();
    match json.as_bytes().first()? {
        b'"' if json.contains('\\') => serde_json::from_str::<String>(json).ok().map(Cow::Owned),
        b'"' => Some(json[1..json.len() - 1].into()),
        b'-' | b'0'..=b'9' => Some(json.into()),
        _ => None,
    }
}

/// The members of a job, as they are written.
#[derive(Default)]
struct Line<'a> {
    args: Option<&'a RawValue>,
    id: Option<&'a RawValue>,
}

impl<'a> Deserialize<'a> for Line<'a> {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Line<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a job")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut members: M) -> Result<Self, M::Error> {
        while let Some(name) = members.next_key::<&RawValue>()? {
            match word(name).as_deref() {
                Some("args") => self.args = Some(members.next_value()?),
                Some("id") => self.id = Some(members.next_value()?),
                _ => drop(members.next_value::<IgnoredAny>()?),
            }
        }
        Ok(self)
    }
}

/// In tests, a job with this seed panics.
#[cfg(test)]
pub const FAULTY_SEED: u64 = 13;

#[test]
fn a_batch_goes_on_after_a_fault() {
    let (mut parser, folder) = (Parser::new(), tempfile::tempdir().unwrap());
    let replies = folder.path().join("replies");
    let Ok(crate::arguments::Parsed::Arguments(batch)) =
        parser.parse(&["batch", "-o", replies.to_str().unwrap()])
    else {
        panic!("the words are those of a batch");
    };
    let jobs = format!(
        r#"{{"args": ["expand", "x", "--seed", {FAULTY_SEED}], "id": 1}}
           {{"args": ["expand", "x", "--seed", {FAULTY_SEED}, "--timeout", 1000], "id": 2}}
           {{"args": ["gcd", "x^2 - 1", "x - 1"], "id": 3}}"#
    );
    run(&mut parser, &batch.options, jobs.as_bytes()).unwrap();
    let summary = |line| {
        let reply: serde_json::Value = serde_json::from_str(line).unwrap();
        format!("{} {}", reply["id"], reply.get("result").unwrap_or(&reply["error"]["message"]))
    };
    let (replies, fault) =
        (std::fs::read_to_string(replies).unwrap(), r#""an internal fault ended the work""#);
    let wanted = [format!("1 {fault}"), format!("2 {fault}"), r#"3 "x - 1""#.to_owned()];
    assert_eq!(Vec::from_iter(replies.lines().map(summary)), wanted);
}
