//! Quadratics over a finite field: by a square root, or in characteristic 2 by a sum of conjugates.

use bezout_kernels::{Modulus, is_prime};

use crate::control::{self, checkpoint};
use crate::ring::{Elements, Random};
use crate::univariate::windows::element_power;
use crate::{Integer, Poly, Result, Ring};

/// Over an extension of a higher degree, Frobenius maps beat the long power that a square root takes.
const MOST_DEGREE: usize = 4;
/// A square root takes up to half the square of the twos in `q - 1` in products. It may take so many for each bit of `q`.
const PRODUCTS_FOR_A_BIT: usize = 24;

/// The irreducible factors over the subfield of order `q` of a monic square-free `f`, if that is a quadratic which suits
/// a formula.
pub(super) fn factors<R: Ring>(f: &Poly<R>, q: &Integer) -> Result<Option<Vec<Poly<R>>>> {
    let ring = &f.ring;
    if f.len() != 3 {
        return Ok(None);
    }
    debug_assert!(ring.is_one(f.lead()));
    let is_prime_field = *q == ring.characteristic();
    if q.is_even() {
        return (R::CONJUGATES && !is_prime_field).then(|| in_characteristic_two(f)).transpose();
    } else if R::CONJUGATES && !is_prime_field && ring.absolute_degree() > MOST_DEGREE
        || (q >> 1).trailing_zeros().pow(2) / 2 > PRODUCTS_FOR_A_BIT * q.bit_len()
    {
        return Ok(None);
    }
    let middle = ring.mul(&f.coefficients[1], &ring.integer(&((&ring.characteristic() >> 1) + 1)));
    let discriminant = ring.sub(&ring.mul(&middle, &middle), &f.coefficients[0]);
    Ok(Some(match square_root(ring, &discriminant, q)? {
        Some(root) => {
            [ring.add(&middle, &root), ring.sub(&middle, &root)].map(|c| f.with(vec![c, ring.one()])).into()
        }
        None => vec![f.clone()],
    }))
}

/// For `a` other than 0 in the field of odd order `q`, which is the whole or the prime field (Tonelli and Shanks).
fn square_root<R: Ring>(ring: &R, a: &R::Element, q: &Integer) -> Result<Option<R::Element>> {
    let (twos, square) = ((q - 1).trailing_zeros(), |a: &R::Element| ring.mul(a, a));
    if twos == 2 {
        // Atkin: 2 is no square, so for a square `a`, the power of `2 a` to `(q - 1) / 4` is a root of -1.
        let double = ring.add(a, a);
        let power = element_power(ring, &double, &(q >> 3))?;
        let factor = ring.sub(&ring.mul(&double, &square(&power)), &ring.one());
        return Ok(Some(ring.mul(&ring.mul(a, &power), &factor)).filter(|root| square(root) == *a));
    }
    // Throughout, `root^2 = a error`, and the order of the error is below that of `unity`, which is `2^level`.
    let power = element_power(ring, a, &(q >> (twos + 1)))?;
    let mut root = ring.mul(a, &power);
    let (mut error, mut unity, mut level, one) = (ring.mul(&root, &power), None, twos, ring.one());
    while error != one {
        checkpoint()?;
        let squares = std::iter::successors(Some(error.clone()), |power| Some(square(power)));
        let Some(own) = squares.take(level).position(|power| power == one) else { return Ok(None) };
        let known = unity.map_or_else(|| two_part_generator(ring, q, twos), Ok)?;
        let step = (own + 1..level).fold(known, |power, _| square(&power));
        let next = square(&step);
        (root, error, unity, level) = (ring.mul(&root, &step), ring.mul(&error, &next), Some(next), own);
    }
    Ok(Some(root))
}

/// An element of the order `2^twos`, the whole power of 2 in `q - 1`, for `twos > 1`.
fn two_part_generator<R: Ring>(ring: &R, q: &Integer, twos: usize) -> Result<R::Element> {
    // By reciprocity, an odd prime is a square modulo the prime q just if q is one modulo it.
    let is_no_square = |&prime: &u64| {
        let modulus = Modulus::new(prime, true);
        modulus.pow(q.residue(&modulus), prime / 2) == prime - 1
    };
    if *q == ring.characteristic() {
        let prime = (3..).filter(|&n| is_prime(n)).find(is_no_square).expect("some prime is no square");
        return element_power(ring, &ring.word(prime), &(q >> twos));
    }
    let mut rng = Random(control::random());
    loop {
        let power = element_power(ring, &ring.random(&mut rng), &(q >> twos))?;
        if (1..twos).fold(power.clone(), |power, _| ring.mul(&power, &power)) == ring.neg(&ring.one()) {
            return Ok(power);
        }
    }
}

/// The roots of `x^2 + b x + c` are `b y`, where `y^2 + y = c / b^2`. The field has [`Ring::conjugate`].
fn in_characteristic_two<R: Ring>(f: &Poly<R>) -> Result<Vec<Poly<R>>> {
    let (ring, linear, mut rng) = (&f.ring, &f.coefficients[1], Random(control::random()));
    let constant = ring.mul(&f.coefficients[0], &ring.power(&ring.invert(linear, "the derivative")?, 2));
    let mut helper = ring.one();
    loop {
        // The square of this sum differs from it by `helper Tr(constant) + constant Tr(helper)`.
        let [constant_trace, helper_trace, root] = sums_of_conjugates(ring, [&constant, &helper])?;
        if !ring.is_zero(&constant_trace) {
            return Ok(vec![f.clone()]);
        } else if !ring.is_zero(&helper_trace) {
            let root = ring.mul(&root, linear);
            return Ok([ring.add(&root, linear), root].map(|root| f.with(vec![root, ring.one()])).into());
        }
        helper = ring.random(&mut rng);
    }
}

/// The traces of `a` and `b`, and the sum of `a^(2^i) b^(2^j)` over all `i < j` below the degree of the field.
fn sums_of_conjugates<R: Ring>(ring: &R, [a, b]: [&R::Element; 2]) -> Result<[R::Element; 3]> {
    // The sums over the first `count` conjugates, joined by those over the ones that follow.
    let joined = |first: &[R::Element; 3], count: usize, mut later: [R::Element; 3]| {
        ring.conjugate(&mut later, count)?;
        later[2] = ring.add(&later[2], &ring.mul(&first[0], &later[1]));
        Ok::<_, crate::Error>([0, 1, 2].map(|i| ring.add(&first[i], &later[i])))
    };
    let (degree, single) = (ring.absolute_degree(), [a.clone(), b.clone(), ring.zero()]);
    let mut sums = single.clone();
    for bit in (0..degree.ilog2()).rev() {
        sums = joined(&sums, degree >> (bit + 1), sums.clone())?;
        if degree >> bit & 1 == 1 {
            sums = joined(&single, 1, sums)?;
        }
    }
    Ok(sums)
}

#[test]
fn every_square_has_a_root_and_no_other_element_has() {
    for p in [3, 5, 7, 13, 17, 41, 97, 193, 257] {
        let field = crate::Residues::prime(p);
        for a in 1..p {
            let root = square_root(&field, &a, &p.into()).unwrap();
            assert_eq!(
                root.map(|root| root * root % p),
                (1..p).map(|root| root * root % p).find(|&square| square == a)
            );
        }
    }
}
