//! Vectorised arithmetic on slices of word-size residues.
//!
//! This crate is internal to `bezout`: its interface may change in any release. A residue is a `u64` in
//! `0..n`, and a polynomial is a slice of them with the constant term first. All `unsafe` code of the
//! project is in `simd` and `host`.

pub mod binary;
mod buffer;
mod convolution;
mod euclid;
pub mod floating;
mod fork;
mod garner;
mod host;
mod kronecker;
mod lanes;
mod lehmer;
mod limbs;
mod long_modulus;
mod modulus;
mod montgomery;
mod multimodular;
mod narrow_garner;
mod ntt;
mod packed;
mod primality;
pub mod recurrence;
mod resultants;
mod row;
mod short_residues;
mod simd;
mod storage;
mod taylor;
mod vector;
pub mod zech;

pub use convolution::{Plan, Spectrum};
pub use euclid::{Division, euclid};
pub use fork::Fork;
pub use host::{Deadline, NearestRounding, PerProcess, memory};
pub use kronecker::Kronecker;
pub use lanes::{NARROW_LIMIT, WIDE_LIMIT};
pub use lehmer::{floor_for_top, lehmer};
pub use limbs::Limbs;
pub use long_modulus::LongModulus;
pub use modulus::{FOLDING_LIMIT, Modulus, word_inverse};
pub use montgomery::Montgomery;
pub use multimodular::{Combiner, Digits, SMALLEST_PRIME};
pub use packed::Packed;
pub use primality::is_prime;
pub use resultants::Resultants;
pub use row::add_row;
pub use simd::Isa;
pub use taylor::shift_by_one;
