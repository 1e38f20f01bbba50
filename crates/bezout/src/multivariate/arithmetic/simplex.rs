//! Products and exact quotients of polynomials that are dense by total degree, from their values on a simplex.

use crate::control;
use crate::modular::crt::{PrimeTree, Reducer};
use crate::modular::primes::{narrow_primes, with_product_bits};
use crate::multivariate::MultiPoly;
use crate::multivariate::interpolation::slabs::{Listing, Points, Slabs};
use crate::multivariate::monomials::Monomials;
use crate::multivariate::simplex::Span;
use crate::number::most_bits;
use crate::ring::Slices;
use crate::{BigResidues, Integer, Integers, Residues, Result, Ring};

type Zx = MultiPoly<Integers>;

/// A narrow prime has at least these bits, unless very many are needed.
pub(super) const PRIME_BITS: f64 = 29.9;
/// The coefficients of a quotient and a divisor are guessed to have at most this many more bits than those of the dividend.
const SPARE_BITS: usize = 4;

/// A quotient or the proof that there is none; or `None` if the values do not tell.
pub(crate) type Quotient<R> = Result<Option<Option<MultiPoly<R>>>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Product,
    Quotient,
}

/// What one modulus shows.
enum Image {
    Coefficients(Vec<u64>),
    /// The values are those of no polynomial of the right degree.
    Inexact,
    DivisorVanishes,
}

/// An operation on two polynomials with known monomials.
struct Problem {
    slabs: Slabs,
    operation: Operation,
    places: [Vec<u32>; 2],
    degrees: [usize; 2],
    /// The monomials that the result may have.
    listing: Listing,
}

impl Problem {
    /// For polynomials that are not both constant, of which a divisor has no higher total degree.
    fn new(inputs: [Monomials; 2], operation: Operation, moduli: usize) -> Result<Self> {
        let degrees @ [a, b] = inputs.map(|f| f.total_degree() as usize);
        let (whole, degree) = if operation == Operation::Product { (a + b, a + b) } else { (a, a - b) };
        let slabs = Slabs::new(Span::new(inputs), whole, moduli)?;
        let listing = slabs.listing(inputs[0].layout.variables, degree);
        Ok(Self { places: inputs.map(|f| slabs.places(f)), degrees, slabs, operation, listing })
    }

    fn image(&self, ring: &Residues, inputs: [&[u64]; 2]) -> Result<Image> {
        let points = Points::new(&self.slabs, ring);
        let [mut left, mut right] = control::threads::both(100 * self.slabs.len(), |i| {
            points.values(&self.places[i], inputs[i], self.degrees[i])
        })?;
        if self.operation == Operation::Quotient {
            let Some(inverses) = ring.inverses(&right) else { return Ok(Image::DivisorVanishes) };
            right = inverses;
        }
        ring.mul_slice(&mut left, &right);
        Ok(points.coefficients(left, &self.listing)?.map_or(Image::Inexact, Image::Coefficients))
    }

    fn result<R: Ring>(self, like: &MultiPoly<R>, coefficients: Vec<R::Element>) -> MultiPoly<R> {
        let Listing { layout, monomials, .. } = self.listing;
        MultiPoly { monomials, coefficients: coefficients.into(), ..like.blank(layout) }.without_zeros()
    }
}

/// The result modulo enough primes to tell apart all integers of this many bits.
fn by_primes([a, b]: [&Zx; 2], operation: Operation, bits: usize) -> Quotient<Integers> {
    let primes = with_product_bits(&mut narrow_primes(0), bits as f64 + 1.1)?;
    let (problem, mut rows) =
        (Problem::new([a.exponents(), b.exponents()], operation, primes.len())?, Vec::new());
    let reducer = Reducer::new(&[&a.coefficients, &b.coefficients]);
    // A division that is not exact shows that at its first prime.
    for primes in [&primes[..1]].into_iter().chain(primes[1..].chunks(control::threads::count())) {
        let image = |p: &Residues, residues: Vec<Vec<u64>>| problem.image(p, [&residues[0], &residues[1]]);
        for image in reducer.map(&PrimeTree::new(primes), 200 * problem.slabs.len(), &image)? {
            match image {
                Image::Coefficients(residues) => {
                    rows.push(Vec::from_iter(residues.into_iter().map(|residue| residue as u32)))
                }
                Image::Inexact => return Ok(Some(None)),
                Image::DivisorVanishes => return Ok(None),
            }
        }
    }
    let coefficients =
        PrimeTree::new(&primes).combine(&Vec::from_iter(rows.iter().map(Vec::as_slice)), &Integer::ONE)?;
    Ok(Some(Some(problem.result(a, coefficients))))
}

fn modulo_word([a, b]: [&MultiPoly<Residues>; 2], operation: Operation) -> Quotient<Residues> {
    let problem = Problem::new([a.exponents(), b.exponents()], operation, 0)?;
    Ok(match problem.image(&a.ring, [&a.coefficients, &b.coefficients])? {
        Image::Coefficients(coefficients) => Some(Some(problem.result(a, coefficients))),
        Image::Inexact => Some(None),
        Image::DivisorVanishes => None,
    })
}

/// The bits in the sum of the magnitudes of the coefficients.
fn norm_bits(f: &Zx) -> usize {
    f.coefficients
        .iter()
        .fold(Integer::ZERO, |sum, c| if c.is_negative() { sum - c } else { sum + c })
        .bit_len()
}

fn has_points_up_to(ring: &Residues, degree: u128) -> bool {
    ring.kernel().is_prime() && u128::from(ring.modulus()) > degree
}

/// The arithmetic on a simplex that a ring has.
pub(crate) struct OnSimplex<R: Ring> {
    pub product: fn([&MultiPoly<R>; 2]) -> Result<MultiPoly<R>>,
    pub quotient: fn([&MultiPoly<R>; 2]) -> Quotient<R>,
}

impl OnSimplex<Integers> {
    pub const INTEGERS: Self = Self {
        product: |[a, b]| {
            let bits = norm_bits(a) + most_bits(&b.coefficients);
            Ok(by_primes([a, b], Operation::Product, bits)?.flatten().expect("a product has its degree"))
        },
        quotient: |[a, b]| {
            if a.exponents().total_degree() < b.exponents().total_degree() {
                return Ok(Some(None));
            }
            // Modulo the primes, the candidate times the divisor is the dividend. If both are small enough, they are equal.
            let norm = norm_bits(b);
            let bits =
                (most_bits(&a.coefficients) + norm - most_bits(&b.coefficients)).max(norm) + SPARE_BITS;
            let is_proved = |quotient: &Zx| most_bits(&quotient.coefficients) + norm <= bits;
            Ok(by_primes([a, b], Operation::Quotient, bits)?
                .filter(|quotient| quotient.as_ref().is_none_or(is_proved)))
        },
    };
}

impl OnSimplex<Residues> {
    pub const RESIDUES: Self = Self {
        product: |[a, b]| {
            let ring = a.ring;
            if has_points_up_to(&ring, a.exponents().total_degree() + b.exponents().total_degree()) {
                return Ok(modulo_word([a, b], Operation::Product)?
                    .flatten()
                    .expect("a product has its degree"));
            }
            let [a, b] = [a, b].map(|f| f.map(Integers, |&c| ring.kernel().balanced(c).into()));
            Ok((OnSimplex::INTEGERS.product)([&a, &b])?.map(ring, |c| ring.integer(c)))
        },
        quotient: |[a, b]| match [a, b].map(|f| f.exponents().total_degree()) {
            [high, low] if high >= low && has_points_up_to(&a.ring, high) => {
                modulo_word([a, b], Operation::Quotient)
            }
            _ => Ok(None),
        },
    };
}

impl OnSimplex<BigResidues> {
    pub const BIG_RESIDUES: Self = Self {
        product: |[a, b]| {
            Ok((OnSimplex::INTEGERS.product)([a, b].map(|f| f.map(Integers, Integer::clone)).each_ref())?
                .map(a.ring.clone(), Integer::clone))
        },
        quotient: |_| Ok(None),
    };
}

#[test]
fn values_give_what_the_heap_does() {
    use super::method::Method;
    fn check<R: Ring>(ring: R, on_simplex: OnSimplex<R>) -> usize {
        let (mut rng, mut answered) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..60 {
            let names = &["v", "w", "x", "y", "z"][..1 + round % 5];
            let [a, b] = [(); 2].map(|()| {
                let degree = rng.usize(1..5);
                let term = |_| {
                    let mut exponents = vec![0; names.len()];
                    (0..if round % 3 == 0 { degree } else { rng.usize(..=degree) })
                        .for_each(|_| exponents[rng.usize(..names.len())] += 1);
                    (exponents, ring.integer(&(&Integer::from(rng.i8(..)) << [0, 20, 100, 0][round % 4])))
                };
                MultiPoly::new(ring.clone(), names, (0..30).map(term)).unwrap()
            });
            let product = a.multiplied(&b, Some(Method::Sparse)).unwrap();
            if b.as_constant().is_some() || product.is_zero() {
                continue;
            }
            assert_eq!((on_simplex.product)([&a, &b]).unwrap(), product);
            if let Some(quotient) = (on_simplex.quotient)([&product, &b]).unwrap() {
                assert_eq!(quotient, Some(a));
                answered += 1;
            }
            assert_eq!((on_simplex.quotient)([&(&product + b.one_alike()), &b]).unwrap().flatten(), None);
        }
        answered
    }
    assert!(check(Integers, OnSimplex::INTEGERS) > 50);
    assert!(check(Residues::prime(u64::MAX - 58), OnSimplex::RESIDUES) > 50);
    for n in [3, 11, 1 << 40] {
        check(Residues::new(n).unwrap(), OnSimplex::RESIDUES);
    }
    check(BigResidues::new(&Integer::ONE << 130).unwrap(), OnSimplex::BIG_RESIDUES);
    // The quotient over Q is no integer one, though it is one modulo every odd prime.
    let [f, g] = ["x^2 - y^2 + 2x + 1", "2x + 2y + 2"].map(|text| text.parse::<Zx>().unwrap());
    assert_eq!((OnSimplex::INTEGERS.quotient)([&f, &g]).unwrap().flatten(), None);
}
