//! Errors, with their exit statuses.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bezout::ErrorKind;

#[cfg(panic = "abort")]
compile_error!("a batch must outlive a fault in one of its jobs, so panics have to unwind");

/// The outcome of `work`, in which a panic is a failure like any other. Jobs share nothing that one could leave half changed.
pub fn contained<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Failure { kind: "undecided", message: "an internal fault ended the work".to_owned(), status: 1 })
    })
}

#[derive(Debug)]
pub struct Failure {
    /// The `kind` in JSON.
    pub kind: &'static str,
    pub message: String,
    pub status: u8,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Self { kind: "usage", message: message.into(), status: 2 }
    }

    pub fn file(message: String) -> Self {
        Self { kind: "file", message, status: 2 }
    }

    pub fn limit(message: String) -> Self {
        Self { kind: "limit", message, status: 3 }
    }

    pub fn timeout(seconds: f64) -> Self {
        Self::limit(format!("the time limit of {seconds} s has passed; raise it with --timeout"))
    }
}

impl From<bezout::Error> for Failure {
    fn from(error: bezout::Error) -> Self {
        let message = error.to_string();
        match error.kind() {
            ErrorKind::Syntax => Self { kind: "syntax", message, status: 2 },
            ErrorKind::InvalidInput => Self { kind: "input", message, status: 2 },
            ErrorKind::NoAnswer => Self { kind: "no-answer", message, status: 1 },
            ErrorKind::MemoryLimit if message.contains("system's") => {
                Self::limit(message + "; raise it with ulimit, or add memory")
            }
            ErrorKind::MemoryLimit => Self::limit(message + "; raise it with --max-memory"),
            ErrorKind::DigitLimit => Self::limit(message + "; raise it with --max-digits"),
            ErrorKind::TimeLimit => Self::limit(message + "; raise it with --timeout"),
            ErrorKind::FixedLimit => {
                Self::limit(message.replace("raise the effort", "raise it with --effort"))
            }
            _ => Self { kind: "undecided", message, status: 1 },
        }
    }
}
