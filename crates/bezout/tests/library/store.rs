//! Values behind the feature `serde`.

use std::fmt::Debug;

use bezout::{
    BigResidues, Extension, Fraction, Integer, Integers, MultiPoly, Poly, Rational, Rationals, Ring, Series,
};
use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::samples::{field, poly};

fn tower() -> Extension<Rationals> {
    let small = Extension::new(&MultiPoly::parse(Rationals, "2a^2 - 3").unwrap()).unwrap();
    small.adjoin(&MultiPoly::parse(small.clone(), "b^3 - a*b - 1/5").unwrap()).unwrap()
}

fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    assert_eq!(serde_json::from_str::<T>(&serde_json::to_string(value).unwrap()).unwrap(), *value);
    assert_eq!(postcard::from_bytes::<T>(&postcard::to_allocvec(value).unwrap()).unwrap(), *value);
}

/// The file never changes: a new format adds one of its own.
#[test]
fn the_samples_of_the_first_format_open() {
    let mut lines = include_str!("stored/format-1.jsonl").lines();
    macro_rules! opens {
        ($($value:expr),* $(,)?) => {$(
            assert_eq!(Some($value.unwrap()), serde_json::from_str(lines.next().unwrap()).unwrap());
        )*};
    }
    let big = BigResidues::new((&Integer::ONE << 89) - Integer::ONE).unwrap();
    opens!(
        "-123456789012345678901234567890".parse::<Integer>(),
        Rational::new(-22, 7),
        Ok::<_, ()>(tower()),
        Poly::parse(Integers, "2^70 x^3 - 5"),
        Poly::parse(big, "x/2"),
        MultiPoly::parse(tower(), "(x + a*b)^3 y^(2^40)"),
        MultiPoly::parse(
            Extension::new(&MultiPoly::parse(field(2), "z^3 + z + 1").unwrap()).unwrap(),
            "x*z^4 + 1"
        ),
        Series::parse(Rationals, "exp(x)", 6),
        Fraction::parse(field(7), "1/(2x + y)"),
    );
    assert_eq!(lines.next(), None);
}

#[test]
fn values_come_back_from_text_and_from_bytes() {
    fn over<R: Ring + Serialize + DeserializeOwned>(ring: R) {
        let mut rng = Rng::with_seed(1);
        comes_back(&ring);
        for (len, bits) in [(0, 1), (1, 62), (9, 63), (9, 64), (200, 130)] {
            let f = poly(&ring, &mut rng, len, bits);
            comes_back(&Series::new(f.clone(), 7));
            comes_back(&MultiPoly::from_poly(f.clone(), "θ").unwrap());
            comes_back(&f);
        }
    }
    over(Integers);
    over(Rationals);
    over(field(u64::MAX - 58));
    over(tower());
    for bits in 60..66 {
        [-1, 0, 1].iter().for_each(|&offset| comes_back(&-((&Integer::ONE << bits) + Integer::from(offset))));
    }
}

#[test]
fn damaged_and_foreign_values_are_refused() {
    let f = MultiPoly::parse(tower(), "(x + a*b)^2 y").unwrap();
    let (bytes, mut rng) = (postcard::to_allocvec(&f).unwrap(), Rng::with_seed(2));
    let read = |bytes: &[u8]| postcard::from_bytes::<MultiPoly<Extension<Rationals>>>(bytes);
    for _ in 0..300 {
        let mut damaged = bytes.clone();
        damaged[rng.usize(1..bytes.len())] = rng.u8(..);
        // A changed coefficient is still a value, and must be a sound one.
        read(&damaged)
            .iter()
            .for_each(|g| assert_eq!(MultiPoly::parse(g.ring().clone(), &g.to_string()).unwrap(), *g));
    }
    let cause = |json: &str| serde_json::from_str::<MultiPoly<Rationals>>(json).unwrap_err().to_string();
    assert!(cause(&serde_json::to_string(&f).unwrap()).contains("another kind of ring"));
    assert!(cause(&serde_json::to_string(&Integer::ONE).unwrap()).contains("kind Integer"));
    assert!(cause("\"AgQ=\"").contains("format 2"));
    assert!(cause("\"AQQ=\"").contains("damaged"));
}
