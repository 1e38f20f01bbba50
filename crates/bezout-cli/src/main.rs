//! The `bezout` command: arguments, files and JSON. The mathematics is in the library.

mod arguments;
mod batch;
mod commands;
mod expression;
mod failure;
mod fatal;
mod files;
mod job;
mod jobs;
mod lines;
mod output;
mod progress;
mod render;
mod roots;

use std::process::ExitCode;

use arguments::{Parsed, Parser};
use commands::Action;
use failure::Failure;
use job::Job;
use output::Output;

fn main() -> ExitCode {
    let words: Result<Vec<String>, _> = std::env::args_os().skip(1).map(|word| word.into_string()).collect();
    fatal::reply_to_exhaustion();
    bezout_kernels::memory::keep_freed_memory();
    let json = std::env::args_os().any(|word| word == "--json");
    if json {
        fatal::reply_in_json();
    }
    let outcome = words
        .map_err(|word| Failure::usage(format!("the argument {word:?} is not UTF-8")))
        .and_then(|words| failure::contained(|| run(words)));
    let failure = match outcome {
        Ok(status) => return status,
        Err(failure) => failure,
    };
    if json {
        let _ = files::print(&render::failure(None, &failure));
    } else {
        files::note(&format!("error: {}", failure.message));
    }
    ExitCode::from(failure.status)
}

fn run(words: Vec<String>) -> Result<ExitCode, Failure> {
    let mut parser = Parser::new();
    let arguments = match parser.parse(&words)? {
        Parsed::Arguments(arguments) => *arguments,
        Parsed::Text(help) => return files::print(help.trim_end()).map(|_| ExitCode::SUCCESS),
    };
    if matches!(arguments.action, Action::Batch) {
        fatal::reply_in_json();
        return batch::run(&mut parser, &arguments.options, std::io::stdin().lock())
            .map(|()| ExitCode::SUCCESS);
    }
    fatal::expect_one_job();
    // A file that cannot be written is found before the work, not after it.
    let output = Output::new(arguments.options.output.as_deref())?;
    if let Some(text) = arguments::documentation(&arguments.action) {
        return output.finish_with(text.trim_end()).map(|()| ExitCode::SUCCESS);
    }
    let answer = Job::new(arguments)?.run_alone()?;
    output.finish_with(&answer.text)?;
    Ok(ExitCode::from(u8::from(!answer.is_whole)))
}
