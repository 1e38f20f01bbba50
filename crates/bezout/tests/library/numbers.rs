//! Integers, fractions, and one suite of axioms for every ring.

use bezout::{BigResidues, ErrorKind, Integer, Integers, Rational, Rationals, Residues, Ring};
use fastrand::Rng;

use crate::samples::{element, field, integer};

pub fn axioms<R: Ring>(ring: R) {
    let mut rng = Rng::with_seed(1);
    assert!(ring.is_zero(&ring.integer(&ring.characteristic())) && !ring.is_zero(&ring.one()));
    for _ in 0..200 {
        let [a, b, c] = [(); 3].map(|()| element(&ring, &mut rng, 150));
        assert_eq!(ring.mul(&a, &ring.add(&b, &c)), ring.add(&ring.mul(&b, &a), &ring.mul(&c, &a)));
        assert_eq!(ring.mul(&ring.mul(&a, &b), &c), ring.mul(&a, &ring.mul(&b, &c)));
        assert_eq!(ring.sub(&a, &b), ring.add(&ring.neg(&b), &ring.mul(&a, &ring.one())));
        assert_eq!(ring.sub(&a, &a), ring.zero());
        assert!(ring.inverse(&a).is_none_or(|inverse| ring.mul(&a, &inverse) == ring.one()));
    }
}

#[test]
fn every_ring_obeys_the_axioms() {
    over_prime_fields!(axioms);
    axioms(Integers);
    axioms(Rationals);
    axioms(field(u64::MAX));
    axioms(BigResidues::new(&Integer::ONE << 100).unwrap());
}

#[test]
fn residues_accept_any_representative() {
    assert_eq!(field(7).mul(&u64::MAX, &9), 2);
    let big = BigResidues::new(7.into()).unwrap();
    assert!(big.is_zero(&(-14).into()));
    assert_eq!(big.add(&(-100).into(), &1.into()), 6.into());
    assert_eq!(Residues::new(1).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn long_integer_products_divide_back() {
    let mut rng = Rng::with_seed(2);
    for bits in [8000, 8200, 8300, 50_000, 300_000] {
        let (a, b) = (integer(&mut rng, bits), integer(&mut rng, 8300));
        assert_eq!((&a * &b).div_rem(&b), Some((a.clone(), Integer::ZERO)));
        assert_eq!(&a * &a, (&a + Integer::ONE) * (&a - Integer::ONE) + Integer::ONE);
        assert_eq!(a.to_string().parse(), Ok(a));
    }
}

#[test]
fn zeros_have_their_gcd_and_no_quotient() {
    assert_eq!(Integer::ZERO.gcd(&Integer::ZERO), Integer::ZERO);
    assert_eq!(Integer::from(-4).gcd(&Integer::ZERO), 4.into());
    assert_eq!(Integer::from(-4).lcm(&6.into()), 12.into());
    assert_eq!(Integer::ONE.div_rem(&Integer::ZERO), None);
    assert!(
        Rational::new(1, 0).is_err() && "1_0".parse::<Integer>().is_err() && "".parse::<Integer>().is_err()
    );
    assert_eq!(Rational::new(2, -4).unwrap().to_string(), "-1/2");
}

#[test]
fn fractions_are_reconstructed_up_to_the_bound() {
    let mut rng = Rng::with_seed(3);
    for bits in [3, 30, 100, 700, 3000] {
        let modulus = Integer::from(1_000_003).pow(bits as u64 / 9 + 1).unwrap();
        let ring = BigResidues::new(modulus.clone()).unwrap();
        for _ in 0..20 {
            let fraction =
                Rational::new(integer(&mut rng, bits), integer(&mut rng, bits).abs() + Integer::ONE).unwrap();
            let residue = ring.mul(fraction.numerator(), &ring.inverse(fraction.denominator()).unwrap());
            assert_eq!(Rational::reconstruct(&residue, &modulus), Some(fraction));
        }
    }
    let found = (0..101).filter_map(|residue| Rational::reconstruct(&residue.into(), &101.into()));
    assert_eq!(found.count(), 71, "the reduced fractions with both parts at most 7");
}
