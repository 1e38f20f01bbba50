//! The gcd of tiny polynomials over Z or modulo a word-size prime, from a single gcd in one variable.
//!
//! Kronecker's substitution numbers the monomials of the box of exponents, and the *span* of a polynomial is the
//! difference of its highest and lowest number. Modulo a prime that keeps the end terms of an input, the gcd keeps its
//! span and divides the gcd of the images. So a common divisor with the span of that is the greatest.
//!
//! Each variable is also scaled by a constant. Else cofactors such as `x - y` and `x - 1` would come to share a root.

use bezout_kernels::{Modulus, NARROW_LIMIT};

use super::reductions::{GcdProblem, Reduced};
use crate::control::explain;
use crate::multivariate::layout::Key;
use crate::multivariate::monomials::Monomials;
use crate::number::cleared::shared_factor;
use crate::number::most_bits;
use crate::ring::Slices;
use crate::univariate::gcd::tiny::{PRIMES, primitive_lift};
use crate::univariate::gcd::word_field::last_remainder;
use crate::{Integer, Integers, MultiPoly, Residues, Ring};

/// The most monomials in a box that is the faster way.
struct MostCells {
    fixed: usize,
    for_ten_terms: usize,
}

/// For a prime that the narrow lanes hold, and for a wider one, whose steps of Euclid's algorithm are slower.
const NARROW_BOX: MostCells = MostCells { fixed: 600, for_ten_terms: 40 };
const WIDE_BOX: MostCells = MostCells { fixed: 110, for_ten_terms: 3 };
/// No box is larger, since the time is quadratic.
const LARGEST_BOX: usize = 1500;

/// The most bits in the inputs with which their gcd mostly fits the first of the [`PRIMES`], and the second.
const MOST_BITS_FOR_NARROW: usize = 40;
const MOST_BITS_FOR_WIDE: usize = 100;

/// The constants that scale the variables are the powers of this number.
const SCALE: u64 = 0x2545_f491_4f6c_dd1d;

pub(crate) fn over_integers(problem: &GcdProblem<Integers>) -> Reduced<Integers> {
    let GcdProblem { f, g, .. } = *problem;
    if f.len().max(g.len()) > LARGEST_BOX {
        return Ok(None);
    }
    let bits = most_bits(&f.coefficients).max(most_bits(&g.coefficients));
    if bits > MOST_BITS_FOR_WIDE {
        return Ok(None);
    }
    let p = Modulus::new(PRIMES[usize::from(bits > MOST_BITS_FOR_NARROW)], true);
    let residue = |input: usize, term: usize| [f, g][input].coefficients[term].residue(&p);
    let Some(image) = KroneckerGcd::new(&p, [f.exponents(), g.exponents()], &residue) else {
        return Ok(None);
    };
    let leads = f.coefficients[0].gcd(&g.coefficients[0]);
    let common = shared_factor(shared_factor(leads.clone(), &f.coefficients), &g.coefficients);
    let lead = leads / &common;
    prove(problem, &image, &|residues| {
        let mut words = vec![0; residues.len()];
        primitive_lift(&p, &residues, &lead, &mut words);
        words.into_iter().rev().map(|word| Integer::from(word) * &common).collect()
    })
}

pub(crate) fn modulo_word(problem: &GcdProblem<Residues>) -> Reduced<Residues> {
    let GcdProblem { f, g, .. } = *problem;
    let (p, residue) = (f.ring.kernel(), |input: usize, term: usize| [f, g][input].coefficients[term]);
    let Some(image) = KroneckerGcd::new(p, [f.exponents(), g.exponents()], &residue) else { return Ok(None) };
    prove(problem, &image, &|mut residues| {
        residues.reverse();
        let inverse = p.inverse(residues[0]).expect("the modulus is prime");
        f.ring.scale_slice(&mut residues, &inverse);
        residues
    })
}

/// The answer, if the image spells a divisor of both inputs. `normalized` takes a multiple of the coefficients of the
/// gcd, from the lowest term up, and gives them from the top.
fn prove<R: Ring>(
    problem: &GcdProblem<R>,
    image: &KroneckerGcd,
    normalized: &dyn Fn(Vec<u64>) -> Vec<R::Element>,
) -> Reduced<R> {
    let GcdProblem { f, g, .. } = *problem;
    let candidate = |(monomials, residues)| MultiPoly {
        monomials,
        coefficients: normalized(residues).into(),
        ..f.blank(f.layout)
    };
    if image.gcd.len() == 1 {
        explain!("proof: the inputs are coprime after Kronecker's substitution, so they were before");
        return problem.with_gcd(candidate((vec![0], vec![1])));
    }
    for shift in image.shifts() {
        let gcd = candidate(image.terms(shift));
        if let Some(a) = f.exact_div(&gcd)?
            && let Some(b) = g.exact_div(&gcd)?
        {
            explain!("proof: the gcd after Kronecker's substitution spells a divisor of both inputs");
            return Ok(Some((gcd, Some([a, b]))));
        }
    }
    Ok(None)
}

/// A monomial of the box, and the constant that the scaling gives it.
#[derive(Clone, Copy)]
struct Cell {
    monomial: u64,
    scale: u64,
}

struct KroneckerGcd<'a> {
    p: &'a Modulus,
    inputs: [Monomials<'a>; 2],
    /// By their numbers.
    cells: Vec<Cell>,
    /// The gcd of the images of the inputs, without its power of the variable.
    gcd: Vec<u64>,
}

impl<'a> KroneckerGcd<'a> {
    /// Given the residue of each term of each input. `None` if the box is too large, or if an input loses an end term.
    fn new(
        p: &'a Modulus,
        inputs: [Monomials<'a>; 2],
        residue: &dyn Fn(usize, usize) -> u64,
    ) -> Option<Self> {
        let MostCells { fixed, for_ten_terms } = if p.value() < NARROW_LIMIT { NARROW_BOX } else { WIDE_BOX };
        let most = (fixed + for_ten_terms * (inputs[0].len() + inputs[1].len()) / 10).min(LARGEST_BOX);
        let layout = inputs[0].layout;
        if layout.words > 1 || inputs.iter().any(|f| f.len() > most) {
            return None;
        }
        let mut degrees = inputs[0].highest();
        degrees.iter_mut().zip(inputs[1].highest()).for_each(|(degree, other)| *degree = other.max(*degree));
        let size = degrees.iter().fold(1usize, |size, &degree| size.saturating_mul(degree as usize + 1));
        if size > most {
            return None;
        }
        let (mut cells, mut scale) = (Vec::with_capacity(size), 1);
        let mut numbers = inputs.map(|f| vec![0; f.len()]);
        cells.push(Cell { monomial: 0, scale });
        for (variable, degree) in degrees.into_iter().enumerate().rev().filter(|&(_, degree)| degree > 0) {
            let (step, unit) = (cells.len(), layout.slot(variable).unit());
            scale = p.mul(scale, p.reduce(SCALE)).max(1);
            for number in 0..step * degree as usize {
                let below = cells[number];
                cells.push(Cell { monomial: below.monomial + unit, scale: p.mul(below.scale, scale) });
            }
            (0..2).for_each(|input| inputs[input].add_exponents(variable, step as u64, &mut numbers[input]));
        }
        let list = |input: usize| {
            let numbers = &numbers[input];
            let lowest = numbers[numbers.len() - 1];
            let mut list = vec![0; (numbers[0] - lowest) as usize + 1];
            for (term, &number) in numbers.iter().enumerate() {
                list[(number - lowest) as usize] = p.mul(residue(input, term), cells[number as usize].scale);
            }
            (list[0] != 0 && list[list.len() - 1] != 0).then_some(list)
        };
        let gcd = last_remainder(p, [&list(0)?, &list(1)?], |&c| c);
        Some(Self { p, inputs, cells, gcd })
    }

    /// The numbers that the lowest term of the gcd may have: its end terms divide those of both inputs.
    fn shifts(&self) -> impl Iterator<Item = usize> {
        let (guards, span) = (self.inputs[0].layout.guards(), self.gcd.len() - 1);
        let divides = move |number: usize, multiple: u64| {
            Key::checked_div(&multiple, &self.cells[number].monomial, guards).is_some()
        };
        (0..self.cells.len() - span).filter(move |&shift| {
            self.inputs
                .iter()
                .all(|f| divides(shift, f.words[f.len() - 1]) && divides(shift + span, f.words[0]))
        })
    }

    /// The descending monomials of the gcd with this shift, and a multiple of its coefficients in the opposite order.
    fn terms(&self, shift: usize) -> (Vec<u64>, Vec<u64>) {
        let (mut monomials, mut residues) =
            (Vec::with_capacity(self.gcd.len()), Vec::with_capacity(self.gcd.len()));
        for (number, &c) in (shift..).zip(&self.gcd).filter(|&(_, &c)| c != 0) {
            monomials.push(self.cells[number].monomial);
            // The scales of opposite cells have a constant product.
            residues.push(self.p.mul(c, self.cells[self.cells.len() - 1 - number].scale));
        }
        monomials.reverse();
        (monomials, residues)
    }
}

#[test]
fn a_small_box_gives_what_interpolation_does() {
    use crate::Algorithm;
    use crate::univariate::gcd::domain::Cofactors;
    fn is_answered<R: Ring>(inputs: [MultiPoly<R>; 2], method: fn(&GcdProblem<R>) -> Reduced<R>) -> bool {
        let inputs = inputs.map(MultiPoly::without_monomial_factor);
        if inputs.iter().any(|f| f.len() < 2) {
            return false;
        }
        let [f, g] = crate::multivariate::variables::aligned(&inputs[0], &inputs[1]).unwrap();
        let problem = GcdProblem { f: &f, g: &g, algorithm: Algorithm::Dense, cofactors: Cofactors::Wanted };
        method(&problem).unwrap().inspect(|answer| assert_eq!(*answer, problem.solve().unwrap())).is_some()
    }
    let (mut rng, mut answered) = (fastrand::Rng::with_seed(1), [0; 2]);
    for round in 0..1200 {
        let (names, most) =
            (&["w", "x", "y", "z"][..2 + round % 3], [[2, 4, 11], [1, 2, 4], [1, 1, 2]][round % 3]);
        let (degree, bits) = (rng.choice(most).unwrap(), [0, 1, 9, 20, 29, 48, 62][round % 7]);
        let [h, a, b] = [(); 3].map(|()| {
            let term = |_| {
                let exponents = Vec::from_iter(names.iter().map(|_| rng.u64(..=degree)));
                // A multiple of the prime may be an end term, or hide a term of the gcd.
                let size = if rng.u8(..40) == 0 { PRIMES[1] as i64 } else { rng.i64(1..=1 << bits) };
                (exponents, Integer::from(if rng.bool() { size } else { -size }))
            };
            MultiPoly::new(Integers, names, (0..2 + round % 5).map(term)).unwrap()
        });
        let inputs = if round % 11 == 0 { [a, b] } else { [&h * a, &h * b] };
        let ring = Residues::prime(rng.choice([2, 3, 7, 32003, (1 << 40) + 15, u64::MAX - 58]).unwrap());
        answered[0] += usize::from(is_answered(
            inputs.each_ref().map(|f| f.map(ring, |c| ring.integer(c))),
            modulo_word,
        ));
        answered[1] += usize::from(is_answered(inputs, over_integers));
    }
    assert!(answered.iter().all(|count| (500..1100).contains(count)), "{answered:?}");
}
