//! The programs that are compared.

#[cfg(feature = "peers")]
mod flint;
#[cfg(feature = "peers")]
mod ntl;
mod own;
mod systems;

pub use self::systems::PATIENCE;
use crate::job::{Answer, Job};
use crate::stopwatch::Stopwatch;

/// Converts the input, times the work alone, and converts the answer; or declines the job.
type Program = fn(Job, &mut Stopwatch) -> Option<Answer>;

/// No peer, but Bezout on the same shape over Z.
pub const YARDSTICK: &str = "over Z";

/// Bezout first, then the peer whose memory it is held against.
pub const PEERS: &[(&str, Program)] = &[
    ("Bezout", own::run),
    (YARDSTICK, own::yardstick),
    ("PARI", systems::pari),
    ("Singular", systems::singular),
    #[cfg(feature = "peers")]
    ("FLINT", flint::run),
    #[cfg(feature = "peers")]
    ("NTL", ntl::run),
];
