//! The command, run as its users run it.

mod borders;
mod examples;
mod files;
#[cfg(target_os = "linux")]
mod host;
mod pasted;
mod replies;
mod roots;

use std::io::Write;
use std::process::{Command, Stdio};

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

/// The arguments in a line that has `|` between them.
fn words(line: &str) -> Vec<&str> {
    line.split('|').collect()
}

fn bezout() -> Command {
    Command::new(env!("CARGO_BIN_EXE_bezout"))
}

fn run(arguments: &[&str], input: &[u8]) -> Outcome {
    let mut child = bezout()
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().trim_end().to_owned();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn answer(arguments: &[&str]) -> String {
    let outcome = run(arguments, b"");
    assert_eq!(outcome.status, 0, "{arguments:?}: {}", outcome.stderr);
    outcome.stdout
}
