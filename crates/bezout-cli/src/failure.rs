//! Errors, with their exit statuses.

use bezout::ErrorKind;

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
