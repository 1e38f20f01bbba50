//! The stored form as a serde value: bytes, or their Base64 text in a format that people read.

use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Stored;
use crate::{
    BigResidues, Extension, Field, Fraction, Integer, Integers, MultiPoly, Poly, Rational, Rationals,
    Residues, Ring, Series,
};

struct Bytes;

impl<'de> Visitor<'de> for Bytes {
    type Value = Vec<u8>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value that Bezout stored")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
        Ok(bytes.to_vec())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Vec<u8>, E> {
        BASE64_STANDARD.decode(text).map_err(|_| E::custom(super::damaged()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<u8>, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect()
    }
}

fn save<S: Serializer>(bytes: &[u8], to: S) -> Result<S::Ok, S::Error> {
    if to.is_human_readable() {
        to.serialize_str(&BASE64_STANDARD.encode(bytes))
    } else {
        to.serialize_bytes(bytes)
    }
}

fn load<'de, T: Stored, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    let bytes =
        if from.is_human_readable() { from.deserialize_str(Bytes) } else { from.deserialize_byte_buf(Bytes) };
    T::from_bytes(&bytes?).map_err(D::Error::custom)
}

macro_rules! serde_values {
    ($($type:ident $(<$parameter:ident: $bound:ident>)?),*) => {$(
        impl<$($parameter: $bound)?> Serialize for $type<$($parameter)?> {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                save(&self.to_bytes(), to)
            }
        }

        impl<'de, $($parameter: $bound)?> Deserialize<'de> for $type<$($parameter)?> {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                load(from)
            }
        }
    )*};
}
serde_values!(Integer, Rational, Integers, Rationals, Residues, BigResidues, Extension<B: Field>);
serde_values!(Poly<R: Ring>, MultiPoly<R: Ring>, Series<R: Ring>, Fraction<R: Ring>);
