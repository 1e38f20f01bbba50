//! Integers and fractions, their primes and their factors.

pub(crate) mod cleared;
pub(crate) mod decimal;
pub(crate) mod euclid;
mod exact;
pub(crate) mod factoring;
#[cfg(feature = "num-traits")]
mod foreign;
mod functions;
mod integer;
pub(crate) mod limbs;
mod lists;
mod long;
pub(crate) mod packing;
pub(crate) mod primes;
mod rational;

pub(crate) use self::euclid::word_gcd;
pub use self::integer::Integer;
pub(crate) use self::lists::{
    common_denominator, common_multiple, content, fractions_over, least_denominator, most_bits,
};
pub use self::rational::Rational;
