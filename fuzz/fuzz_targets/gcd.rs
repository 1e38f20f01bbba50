//! All algorithms give one gcd, which the planted factor divides and which divides the inputs.

#![no_main]

use bezout::{Algorithm, Control, Integer, Integers, MultiPoly, Residues, Ring};

/// Small numbers, and the first primes that the algorithms try, so that those are bad or unlucky.
const COEFFICIENTS: [i64; 8] = [1, 2, 3, 1_073_741_441, 1_073_739_649, (1 << 61) - 1, 15 << 44 | 1, i64::MAX];

fn check<R: Ring>(ring: R, variables: usize, terms: &[u8]) {
    let part = |part: u8| {
        let term = |bytes: &[u8]| {
            let exponents: Vec<u64> = (0..variables)
                .map(|v| u64::from(bytes[1] >> (2 * v) & if variables == 1 { 15 } else { 3 }))
                .collect();
            (
                exponents,
                ring.integer(
                    &(Integer::from(bytes[2] as i8)
                        * Integer::from(COEFFICIENTS[usize::from(bytes[0] >> 5)])),
                ),
            )
        };
        let terms = terms.chunks_exact(3).filter(|bytes| bytes[0] % 3 == part).map(term);
        MultiPoly::new(ring.clone(), &["x", "y", "z", "w"][..variables], terms).unwrap()
    };
    let (h, inputs) = (part(0), [part(0) * part(1), part(0) * part(2)]);
    let (gcd, cofactors) = MultiPoly::gcd_with_cofactors(&inputs, Algorithm::Auto).unwrap();
    assert_eq!([&gcd * &cofactors[0], &gcd * &cofactors[1]], inputs);
    assert!(h.is_zero() || gcd.exact_div(&h).unwrap().is_some());
    let others: &[Algorithm] = match (variables, ring.characteristic().is_zero()) {
        (1, true) => &[Algorithm::SmallPrimes, Algorithm::BigPrime, Algorithm::Subresultant],
        (1, false) => &[Algorithm::Subresultant],
        _ => &[Algorithm::Dense, Algorithm::Sparse, Algorithm::Kronecker],
    };
    for &algorithm in others {
        assert_eq!(
            MultiPoly::gcd_of(&inputs, algorithm).as_ref(),
            Ok(&gcd),
            "{algorithm}: {}, {}",
            inputs[0],
            inputs[1]
        );
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, seed, terms @ ..] = bytes else { return };
    let variables = usize::from(choice % 4) + 1;
    Control::new().threads(1).seed((*seed).into()).run(|| {
        match [2, 3, 101, 65537, u64::MAX - 58].get(usize::from(choice / 4 % 10)) {
            Some(&p) => check(Residues::new(p).unwrap(), variables, terms),
            None => check(Integers, variables, terms),
        }
    });
});
