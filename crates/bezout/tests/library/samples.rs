//! Seeded random values, and plain arithmetic to check against.

use bezout::{BigResidues, Integer, Integers, Poly, Residues, Ring};
use fastrand::Rng;

/// Primes for each kernel, with and without roots of unity.
pub const PRIMES: [u64; 9] =
    [2, 3, 65537, 998_244_353, 1_000_000_007, 3 << 30 | 1, (1 << 40) + 15, (1 << 60) - 93, u64::MAX - 58];

pub fn field(p: u64) -> Residues {
    Residues::new(p).unwrap()
}

pub fn big_field() -> BigResidues {
    BigResidues::new((&Integer::ONE << 255) - Integer::from(19)).unwrap()
}

/// Calls `$check(ring, arguments...)` for each prime field.
macro_rules! over_prime_fields {
    ($check:ident $(, $argument:expr)*) => {{
        for p in $crate::samples::PRIMES {
            $check($crate::samples::field(p) $(, $argument)*);
        }
        $check($crate::samples::big_field() $(, $argument)*);
    }};
}

pub fn zx(text: &str) -> Poly<Integers> {
    text.parse().unwrap()
}

pub fn integer(rng: &mut Rng, bits: usize) -> Integer {
    let bytes: Vec<u8> = (0..=bits / 8).map(|_| rng.u8(..)).collect();
    &Integer::from_le_bytes(&bytes) >> (7 - bits % 8)
}

/// Integers of up to `bits` bits in characteristic 0, halved now and then where the ring allows.
pub fn element<R: Ring>(ring: &R, rng: &mut Rng, bits: usize) -> R::Element {
    let mut random = || ring.integer(&integer(rng, bits.max(ring.characteristic().bit_len())));
    let value = ring.generators().iter().fold(random(), |sum, (_, generator)| {
        ring.mul(&ring.add(&sum, &random()), &ring.add(generator, &random()))
    });
    ring.inverse(&ring.integer(&rng.u8(1..4).into())).map_or(value.clone(), |part| ring.mul(&value, &part))
}

/// A polynomial with exactly `len` coefficients.
pub fn poly<R: Ring>(ring: &R, rng: &mut Rng, len: usize, bits: usize) -> Poly<R> {
    let mut coefficients: Vec<_> = (0..len).map(|_| element(ring, rng, bits)).collect();
    if let Some(lead) = coefficients.last_mut().filter(|lead| ring.is_zero(lead)) {
        *lead = ring.one();
    }
    Poly::new(ring.clone(), coefficients)
}

/// Lengths on both sides of every threshold up to `most`, the short ones most often.
pub fn len(rng: &mut Rng, most: usize) -> usize {
    match rng.usize(..3) {
        0 => ((1 << rng.u32(..=most.ilog2())) + rng.usize(..4)).saturating_sub(2).min(most),
        _ => (most as f64).powf(rng.f64()) as usize,
    }
}

pub fn plain_product<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
    let ring = f.ring();
    let mut product = vec![ring.zero(); f.coefficients().len() + g.coefficients().len()];
    for (i, a) in f.coefficients().iter().enumerate() {
        for (j, b) in g.coefficients().iter().enumerate() {
            product[i + j] = ring.add(&product[i + j], &ring.mul(a, b));
        }
    }
    Poly::new(ring.clone(), product)
}

/// The longest polynomials that keep a test quick over this ring.
pub fn affordable<R: Ring>(ring: &R, word_len: usize) -> usize {
    match ring.characteristic().bit_len() {
        0 => word_len / 40,
        1..=64 => word_len,
        _ => word_len / 12,
    }
}
