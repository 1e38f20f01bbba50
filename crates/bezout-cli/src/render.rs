//! Replies as text and as JSON.

use bezout::dynamic::{Reply, Value};
use bezout::{Format, Result};

use crate::failure::Failure;

/// A lone value as it is, and several with labels, one to a line.
pub fn plain(reply: &Reply, format: Format) -> Result<String> {
    if let [(_, value)] = &reply.fields[..] {
        return text(value, format);
    }
    let lines = reply.fields.iter().map(|(name, value)| match value {
        Value::Remarks(_) => text(value, format),
        _ => Ok(format!("{name} = {}", text(value, format)?)),
    });
    Ok(lines.collect::<Result<Vec<_>>>()?.join("\n").trim_end().to_owned())
}

fn text(value: &Value, format: Format) -> Result<String> {
    let (open, close) = if format == Format::Mathematica { ("{", "}") } else { ("[", "]") };
    match value {
        Value::Poly(f) => f.format(format),
        Value::Number(c) => c.format(if format == Format::Coefficients { Format::Text } else { format }),
        Value::Series(f, precision) => f.format_series(*precision, format),
        Value::Numbers(f, len) => {
            joined(open, f.format_coefficients(*len, format)?.into_iter().map(Ok), close)
        }
        Value::Truth(truth) if matches!(format, Format::Python | Format::Mathematica) => {
            Ok(if *truth { "True" } else { "False" }.to_owned())
        }
        Value::Truth(truth) => Ok(truth.to_string()),
        Value::Remarks(remarks) => {
            Ok(remarks.iter().map(|remark| format!("# {remark}")).collect::<Vec<_>>().join("\n"))
        }
        Value::Count(count) => Ok(count.to_string()),
        Value::Words(words) | Value::Undecided(words) => Ok(words.clone()),
        Value::Record(fields) => joined(
            "(",
            fields.iter().map(|(name, value)| Ok(format!("{name} = {}", text(value, format)?))),
            ")",
        ),
        Value::List(values) => joined(open, values.iter().map(|value| text(value, format)), close),
    }
}

pub fn json(id: Option<&str>, reply: &Reply, warnings: &[String], format: Format) -> Result<String> {
    let id = id.map(|id| Ok(member("id", id)));
    let fields = reply
        .fields
        .iter()
        .filter(|(_, value)| !matches!(value, Value::Remarks(_)))
        .map(|(name, value)| Ok(member(name, &json_value(value, format)?)));
    let warnings = (!warnings.is_empty())
        .then(|| joined("\"warnings\": [", warnings.iter().map(|warning| Ok(quoted(warning))), "]"));
    joined(
        "{",
        id.into_iter()
            .chain(fields)
            .chain(warnings)
            .chain([Ok(member("seconds", &reply.seconds.to_string()))]),
        "}",
    )
}

fn json_value(value: &Value, format: Format) -> Result<String> {
    match value {
        Value::Poly(_) | Value::Number(_) | Value::Words(_) | Value::Remarks(_) => {
            Ok(quoted(&text(value, format)?))
        }
        Value::Truth(_) | Value::Count(_) => text(value, Format::Text),
        Value::Undecided(message) => Ok(error("undecided", message)),
        Value::Record(fields) => {
            joined("{", fields.iter().map(|(name, value)| Ok(member(name, &json_value(value, format)?))), "}")
        }
        Value::Series(f, precision) => {
            // A series is always a whole field of a reply, and its precision follows as another.
            let terms = if format == Format::Coefficients { text(value, format)? } else { f.format(format)? };
            Ok(format!("{}, {}", quoted(&terms), member("precision", &precision.to_string())))
        }
        Value::Numbers(f, len) => {
            joined("[", f.format_coefficients(*len, format)?.iter().map(|number| Ok(quoted(number))), "]")
        }
        Value::List(values) => joined("[", values.iter().map(|value| json_value(value, format)), "]"),
    }
}

pub fn failure(id: Option<&str>, failure: &Failure) -> String {
    let id = id.map_or(String::new(), |id| member("id", id) + ", ");
    format!("{{{id}{}}}", member("error", &error(failure.kind, &failure.message)))
}

fn error(kind: &str, message: &str) -> String {
    format!(r#"{{"kind": "{kind}", "message": {}}}"#, quoted(message))
}

fn member(name: &str, json: &str) -> String {
    format!("\"{name}\": {json}")
}

fn quoted(text: &str) -> String {
    serde_json::to_string(text).expect("a string is always JSON")
}

fn joined(open: &str, items: impl Iterator<Item = Result<String>>, close: &str) -> Result<String> {
    let mut text = open.to_owned();
    for (i, item) in items.enumerate() {
        text.extend([if i > 0 { ", " } else { "" }, &item?]);
    }
    Ok(text + close)
}
