//! A small finite field whose elements are their logarithms: the tables for `bezout_kernels::zech`.

use bezout_kernels::Isa;
use bezout_kernels::zech::{self, ZERO};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::algorithms::Compiled;
use crate::control::{checkpoint, quietly};
use crate::number::factoring::prime_factors;
use crate::ring::{Description, Random, Slices};
use crate::univariate::quotient_ring::QuotientRing;
use crate::{Integer, Poly, Residues, Result, Ring};

/// From this many terms on, a sum is faster in coordinates, where no look into a table waits for the last.
const LONG_SUM: usize = 8;

/// An element's *number* has its coordinates in some basis as digits. That of a constant is its residue.
#[derive(Clone)]
pub(crate) struct ZechField {
    /// The minimal polynomial of the base of the logarithms.
    modulus: Poly<Residues>,
    /// The order of that base.
    units: u32,
    /// For each number.
    logarithms: Arc<[u32]>,
    /// For each logarithm, and last for 0.
    numbers: Arc<[u32]>,
    /// For each logarithm, that of its element plus 1; and last 0.
    successors: Arc<[u32]>,
    /// In the same order, the coordinates in fields of equal width. Only long sums need them.
    packed: Arc<OnceLock<Vec<u64>>>,
}

impl ZechField {
    /// For a degree above 1, and fewer than `2^31` elements.
    pub fn new(prime: Residues, degree: usize, rng: &mut Random) -> Result<Self> {
        let (p, order) = (prime.modulus() as u32, prime.modulus().pow(degree as u32));
        let modulus = primitive(prime, degree, order - 1, rng)?;
        // A window on a sequence with this recurrence moves as an element does that is multiplied by the base.
        let weights: Vec<(usize, u64)> = modulus.coefficients[..degree]
            .iter()
            .map(|c| prime.neg(c))
            .enumerate()
            .filter(|w| w.1 > 0)
            .collect();
        let (mut sequence, mut number) = (vec![0; degree], 1);
        sequence[degree - 1] = 1u32;
        let (mut logarithms, mut numbers) = (vec![ZERO; order as usize], Vec::with_capacity(order as usize));
        for logarithm in 0..order as usize - 1 {
            logarithms[number as usize] = logarithm as u32;
            numbers.push(number);
            let window = &sequence[logarithm..];
            let next =
                prime.kernel().reduce(weights.iter().map(|&(i, weight)| weight * u64::from(window[i])).sum());
            number = (u64::from(number) * u64::from(p) + next - u64::from(window[0]) * order) as u32;
            sequence.push(next as u32);
        }
        let successor = |(&number, &last): (&u32, &u32)| {
            logarithms[(if last + 1 == p { number - last } else { number + 1 }) as usize]
        };
        let successors = numbers.iter().zip(&sequence[degree - 1..]).map(successor).chain([0]).collect();
        numbers.push(0);
        Ok(Self {
            modulus,
            units: order as u32 - 1,
            logarithms: logarithms.into(),
            numbers: numbers.into(),
            successors,
            packed: Arc::default(),
        })
    }

    pub fn coordinates(&self, &a: &u32) -> Vec<u64> {
        let (p, number) = (self.modulus.ring.modulus(), if a == ZERO { 0 } else { self.numbers[a as usize] });
        let rests = std::iter::successors(Some(u64::from(number)), |rest| Some(rest / p));
        rests.take(self.modulus.len() - 1).map(|rest| rest % p).collect()
    }

    fn packed_coordinates(&self, width: usize) -> Vec<u64> {
        let (p, mut by_number) = (self.modulus.ring.modulus(), vec![0]);
        for shift in (0..self.modulus.len() - 1).map(|place| place * width) {
            let known = by_number.len();
            for digit in 1..p {
                by_number.extend_from_within(..known);
                by_number[digit as usize * known..].iter_mut().for_each(|packed| *packed |= digit << shift);
            }
        }
        self.numbers.iter().map(|&number| by_number[number as usize]).collect()
    }
}

/// A monic polynomial modulo which `x` has the order `units`, so that every residue but 0 is a unit.
fn primitive(prime: Residues, degree: usize, units: u64, rng: &mut Random) -> Result<Poly<Residues>> {
    let divisors = prime_factors(units)?;
    for attempt in 0usize.. {
        // The fewer the terms, the sooner the tables are filled.
        let mut terms = prime.padded(&[prime.random(rng)], 0..degree + 1);
        terms[degree] = 1;
        (0..3 + attempt / 64).for_each(|_| terms[rng.0.usize(1..degree)] = prime.random(rng));
        let candidate = Poly::new(prime, terms);
        let quotient = QuotientRing::new(&candidate)?;
        let is_one =
            |exponent: u64| quietly(|| quotient.power(&[0, 1], &exponent.into())).map(|power| power == [1]);
        if is_one(units)?
            && !divisors.iter().try_fold(false, |any, q| is_one(units / q).map(|one| one || any))?
        {
            return Ok(candidate);
        }
    }
    unreachable!("every degree has such a polynomial")
}

impl Compiled for ZechField {}

impl Ring for ZechField {
    type Element = u32;
    type Storage = Vec<u32>;
    const GROWS: bool = false;

    #[inline]
    fn zero(&self) -> u32 {
        ZERO
    }

    #[inline]
    fn one(&self) -> u32 {
        0
    }

    fn integer(&self, n: &Integer) -> u32 {
        self.logarithms[self.modulus.ring.integer(n) as usize]
    }

    fn characteristic(&self) -> Integer {
        self.modulus.ring.characteristic()
    }

    #[inline]
    fn is_zero(&self, &a: &u32) -> bool {
        a == ZERO
    }

    #[inline]
    fn add(&self, &a: &u32, &b: &u32) -> u32 {
        zech::add(a, b, &self.successors)
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.add(a, &self.neg(b))
    }

    #[inline]
    fn mul(&self, &a: &u32, &b: &u32) -> u32 {
        zech::mul(a, b, self.units)
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        if self.units.is_multiple_of(2) { self.mul(a, &(self.units / 2)) } else { *a }
    }

    fn inverse(&self, &a: &u32) -> Option<u32> {
        (a != ZERO).then(|| if a == 0 { 0 } else { self.units - a })
    }

    fn sort_key(&self, &a: &u32) -> Vec<crate::Rational> {
        vec![a.into()]
    }

    fn order(&self) -> Option<Integer> {
        Some((self.units + 1).into())
    }

    fn random(&self, rng: &mut Random) -> u32 {
        self.logarithms[rng.0.usize(..self.logarithms.len())]
    }

    fn described(_: &Description) -> Result<Self> {
        unreachable!("no value over this field leaves the algorithm that made it")
    }

    fn bits(&self, _: &u32) -> usize {
        0
    }

    fn sum_of_products(&self, a: &[u32], b: &[u32]) -> u32 {
        let (prime, degree, units) =
            (self.modulus.ring.kernel(), self.modulus.len() - 1, u64::from(self.units));
        // The sum of two logarithms wraps once. With that of 0 it stays beyond all others.
        let logarithm = |(&a, &b): (&u32, &u32)| {
            let sum = u64::from(a) + u64::from(b);
            sum.min(sum.wrapping_sub(units)).min(units) as usize
        };
        if prime.value() == 2 {
            let numbers = a.iter().zip(b).map(|pair| self.numbers[logarithm(pair)]);
            return self.logarithms[numbers.fold(0, |sum, number| sum ^ number) as usize];
        }
        let (width, mask) = (64 / degree, (1 << (64 / degree)) - 1);
        if a.len().min(b.len()) < LONG_SUM || mask < LONG_SUM as u64 * prime.value() {
            return a.iter().zip(b).fold(ZERO, |sum, (a, b)| self.add(&sum, &self.mul(a, b)));
        }
        let (packed, run) =
            (self.packed.get_or_init(|| self.packed_coordinates(width)), (mask / prime.value()) as usize);
        a.chunks(run).zip(b.chunks(run)).fold(ZERO, |sum, (a, b)| {
            let fields: u64 = a.iter().zip(b).map(|pair| packed[logarithm(pair)]).sum();
            let number = (0..degree).rfold(0, |number, place| {
                number * prime.value() + prime.reduce(fields >> (place * width) & mask)
            });
            self.add(&sum, &self.logarithms[number as usize])
        })
    }

    fn convolve(&self, a: &[u32], b: &[u32], range: Range<usize>) -> Result<Vec<u32>> {
        checkpoint()?;
        let (mut product, (short, long)) =
            (self.zeros(range.len()), if a.len() < b.len() { (a, b) } else { (b, a) });
        for (i, c) in short.iter().enumerate().take(range.end) {
            let terms = &long[range.start.saturating_sub(i).min(long.len())..];
            self.add_scaled(&mut product[i.saturating_sub(range.start)..], terms, c);
        }
        Ok(product)
    }

    #[inline]
    fn has_fast_products(&self) -> bool {
        false
    }

    #[inline]
    fn scales_in_place(&self) -> bool {
        true
    }

    fn add_scaled_in_place(&self, a: &mut [u32], b: &[u32], &factor: &u32) {
        zech::add_scaled(Isa::chosen(), a, b, factor, &self.successors);
    }

    fn mul_in_place(&self, a: &mut [u32], b: &[u32]) {
        zech::mul_slice(Isa::chosen(), a, b, self.units);
    }

    fn sum_of(&self, terms: &[u32]) -> u32 {
        const ONES: [u32; 1024] = [0; 1024];
        terms.chunks(ONES.len()).fold(ZERO, |sum, terms| self.add(&sum, &self.sum_of_products(terms, &ONES)))
    }
}

impl PartialEq for ZechField {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

impl Eq for ZechField {}

impl Hash for ZechField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus.hash(state);
    }
}

impl fmt::Display for ZechField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "an extension of degree {} of {}", self.modulus.len() - 1, self.modulus.ring)
    }
}

impl fmt::Debug for ZechField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("ZechField").field(&self.modulus).finish()
    }
}

#[test]
fn tables_match_the_arithmetic_of_polynomials() {
    use crate::ring::Elements;

    let mut rng = Random(fastrand::Rng::with_seed(1));
    for (p, degree) in [(2, 2), (2, 3), (2, 8), (3, 2), (3, 5), (7, 3), (31, 2)] {
        let tabled = ZechField::new(Residues::prime(p), degree, &mut rng).unwrap();
        let plain = crate::Extension::anonymous(tabled.modulus.clone());
        let base = plain.reduced(vec![0, 1]);
        let spelt = |&a: &u32| if a == ZERO { plain.zero() } else { plain.power(&base, a.into()) };
        for n in 0..500 {
            let [a, b] = [(); 2].map(|()| tabled.random(&mut rng));
            let [x, y] = [a, b].each_ref().map(spelt);
            let found = [tabled.add(&a, &b), tabled.sub(&a, &b), tabled.mul(&a, &b), tabled.small(n)];
            let expected = [plain.add(&x, &y), plain.sub(&x, &y), plain.mul(&x, &y), plain.small(n)];
            assert_eq!(found.each_ref().map(spelt), expected);
            assert_eq!(tabled.inverse(&a).as_ref().map(spelt), plain.inverse(&x));

            let mut sum = tabled.coordinates(&a);
            plain.base().add_slice(&mut sum, &tabled.coordinates(&b));
            assert_eq!(sum, tabled.coordinates(&found[0]));
        }
        for len in [0, 3, 8, 200, 9000] {
            let [a, b] = [(); 2].map(|()| Vec::from_iter((0..len).map(|_| tabled.random(&mut rng))));
            assert_eq!(
                tabled.dot(&a, &b),
                a.iter().zip(&b).fold(ZERO, |sum, (a, b)| tabled.add(&sum, &tabled.mul(a, b)))
            );
        }
        for len in [0, 3, 64, 150] {
            let [a, b] = [(); 2].map(|()| Vec::from_iter((0..len).map(|_| tabled.random(&mut rng))));
            let factor = tabled.random(&mut rng);
            let expected =
                Vec::from_iter(a.iter().zip(&b).map(|(a, b)| tabled.add(a, &tabled.mul(b, &factor))));
            for isa in Isa::available() {
                let [mut sums, mut products] = [a.clone(), a.clone()];
                zech::add_scaled(isa, &mut sums, &b, factor, &tabled.successors);
                zech::mul_slice(isa, &mut products, &b, tabled.units);
                assert_eq!(sums, expected);
                assert_eq!(tabled.sum_of(&products), tabled.dot(&a, &b));
            }
        }
        let [a, b] = [7, 4].map(|len| (0..len).map(|_| tabled.random(&mut rng)).collect::<Vec<_>>());
        for range in (0..10).flat_map(|start| (start + 1..=10).map(move |end| start..end)) {
            assert_eq!(
                tabled.convolve(&a, &b, range.clone()),
                crate::ring::schoolbook(&tabled, &a, &b, range)
            );
        }
    }
}
