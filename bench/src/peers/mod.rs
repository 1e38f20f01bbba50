//! The programs that are compared.

#[cfg(feature = "peers")]
mod flint;
#[cfg(feature = "peers")]
mod ntl;
mod own;

use crate::job::{Answer, Job};
use crate::stopwatch::Stopwatch;

/// Converts the input, times the work alone, and converts the answer; or declines the job.
type Program = fn(Job, &mut Stopwatch) -> Option<Answer>;

/// Bezout first, then the peer whose memory it is held against.
pub const PEERS: &[(&str, Program)] = &[
    ("Bezout", own::run),
    #[cfg(feature = "peers")]
    ("FLINT", flint::run),
    #[cfg(feature = "peers")]
    ("NTL", ntl::run),
];
