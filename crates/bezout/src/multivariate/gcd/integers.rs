//! The gcd over Z. The terms are found modulo one smooth prime, and further primes only add digits to them.

use super::Triple;
use super::choice::Plan;
use super::dense::DenseGcd;
use super::grading::{Graded, Part, Shape};
use super::pipeline::{Failures, Recovery, attempt, gave_up, random_for, refit, transform_len, with_retries};
use crate::control::explain;
use crate::modular::lift::{Footing, Image, Problem};
use crate::modular::reconstruct::numerators;
use crate::multivariate::interpolation::Support;
use crate::number::content;
use crate::number::primes::is_proved_prime;
use crate::ring::{Elements, Random, Slices};
use crate::univariate::gcd::domain::Cofactors;
use crate::{Algorithm, BigResidues, Integer, Integers, MultiPoly, Residues, Result, Ring};

type Zx = MultiPoly<Integers>;

/// Primes up to this many bits suit the vector units.
const VECTOR_BITS: usize = 49;
/// The smoothest of that size. Nearly every gcd needs no other, and the search would slow the small ones.
const FIRST_PRIME: u64 = 15 << 44 | 1;

/// The spare bits with which residues modulo the first prime are worth a proof.
const FIRST_MARGIN: u32 = 6;

/// For inputs without monomial factors, in the same variables and layout.
pub(crate) fn gcd(f: &Zx, g: &Zx, algorithm: Algorithm, _: Cofactors) -> Result<Triple<Integers>> {
    let contents = [f, g].map(Zx::content);
    if contents.iter().any(|content| !content.is_one()) {
        let [gcd, a, b] = gcd(
            &f.clone().divided_by_content(&contents[0]),
            &g.clone().divided_by_content(&contents[1]),
            algorithm,
            Cofactors::Wanted,
        )?;
        let common = contents[0].gcd(&contents[1]);
        return Ok([
            gcd.scaled(&common),
            a.scaled(&(&contents[0] / &common)),
            b.scaled(&(&contents[1] / &common)),
        ]);
    }
    if algorithm == Algorithm::Auto
        && let Some(triple) = super::small_cofactor::gcd([f, g])?
    {
        return Ok(triple);
    }
    let graded = Graded::new([f, g], Cofactors::Wanted)?;
    let shape = &graded.shape;
    // The coefficient of the top term of the gcd divides all those of the tops.
    let tops = [f, g].into_iter().zip(&shape.sides).flat_map(|(f, side)| {
        side.order[side.groups[side.groups.len() - 1].clone()]
            .iter()
            .map(|&term| &f.coefficients[term as usize])
    });
    let work = Work { graded: &graded, top: content(&Vec::from_iter(tops.cloned())) };
    let (plan, mut primes) = (Plan::for_lifting(shape, algorithm), smooth_primes(shape, algorithm));
    with_retries(&mut |_, rng| {
        let p = primes.next().ok_or_else(gave_up)??;
        match u64::try_from(&p) {
            Ok(word) => attempt(&graded, &Residues::prime(word), &work, plan, rng),
            Err(_) => attempt(&graded, &BigResidues::prime(p), &work, plan, rng),
        }
    })
}

/// Primes `s 2^k + 1` with ever larger small `s`. They pass the box of exponents if the work needs that.
pub(crate) fn smooth_primes(shape: &Shape, algorithm: Algorithm) -> impl Iterator<Item = Result<Integer>> {
    let whole_box = algorithm == Algorithm::Kronecker || shape.degrees.iter().any(|&degree| degree >> 32 > 0);
    let bits = shape.degrees.iter().map(|&degree| (degree as f64 + 1.0).log2()).sum::<f64>()
        - (shape.degrees[shape.pivot] as f64).log2();
    let bits = if whole_box { VECTOR_BITS.max(bits as usize + 4) } else { VECTOR_BITS };
    let multipliers = (4..bits.min(40))
        .flat_map(|width| (1usize << (width - 1) | 1..1 << width).step_by(2).rev().map(move |s| (s, width)));
    let candidates = multipliers.flat_map(move |(s, width)| {
        [0, 1].map(|less| (&Integer::from(s) << (bits - width - less)) + Integer::ONE)
    });
    let first = (bits == VECTOR_BITS).then(|| Ok(FIRST_PRIME.into()));
    let others = candidates.filter(|n| u64::try_from(n).ok() != Some(FIRST_PRIME));
    first
        .into_iter()
        .chain(others.filter_map(|n| is_proved_prime(&n).map(|prime| prime.then_some(n)).transpose()))
}

struct Work<'a> {
    graded: &'a Graded<'a, Integers>,
    /// A multiple of the coefficient of the gcd's top term, and nearly always a small one.
    top: Integer,
}

impl<F: Ring<Element: Into<Integer>>> Recovery<Integers, F> for Work<'_> {
    fn embed(&self, field: &F, input: usize) -> Vec<F::Element> {
        self.graded.inputs[input].coefficients.iter().map(|c| field.integer(c)).collect()
    }

    fn dense(&self, _: &F, degree: usize, rng: &mut Random) -> Result<Option<Triple<Integers>>> {
        self.lift_dense(degree, rng.0.u64(..))
    }

    fn sparse(
        &self,
        field: &F,
        degree: usize,
        support: &Support<Part>,
        mut coefficients: Vec<F::Element>,
        rng: &mut Random,
    ) -> Result<Option<Triple<Integers>>> {
        self.rescale(field, support.part, &mut coefficients)?;
        let first = numerators(
            coefficients.into_iter().map(Into::into).collect(),
            &field.characteristic(),
            FIRST_MARGIN,
        );
        match first.map(|numerators| self.prove(degree, support, numerators)).transpose()?.flatten() {
            Some(triple) => Ok(Some(triple)),
            None => self.lift(degree, support, rng.0.u64(..)),
        }
    }
}

impl Work<'_> {
    /// From the image of the monic gcd, or of a quotient by it, to that of a small multiple or fraction of the true part.
    fn rescale<F: Ring>(&self, field: &F, part: Part, coefficients: &mut [F::Element]) -> Result<()> {
        let top = field.integer(&self.top);
        field.scale_slice(
            coefficients,
            &if part == Part::Gcd { top } else { field.invert(&top, "the top coefficient")? },
        );
        Ok(())
    }

    fn prove(
        &self,
        degree: usize,
        support: &Support<Part>,
        coefficients: Vec<Integer>,
    ) -> Result<Option<Triple<Integers>>> {
        self.graded.prove(
            support.part,
            self.graded.polynomial(support, coefficients).primitive_part(),
            degree,
        )
    }

    fn lift(&self, degree: usize, support: &Support<Part>, seed: u64) -> Result<Option<Triple<Integers>>> {
        let Graded { inputs, shape, .. } = self.graded;
        let image = |p: &Residues, residues: Vec<Vec<u64>>| {
            if p.is_zero(&p.integer(&self.top)) {
                return Ok(Image::Bad("it divides the top coefficients"));
            }
            let terms = [0, 1].map(|i| shape.sides[i].arrange(&residues[i]));
            drop(residues);
            let Some(mut coefficients) = refit(shape, p, (terms, 1), (degree, support), seed)? else {
                return Ok(Image::Bad("its images do not fit the known terms"));
            };
            self.rescale(p, support.part, &mut coefficients)?;
            Ok(Image::Parts { rank: 0, parts: vec![coefficients] })
        };
        let (lists, mut failures) = (inputs.map(|f| &f.coefficients[..]), Failures::default());
        let len = transform_len(shape);
        Problem { inputs: &lists, len, least_bits: VECTOR_BITS, rank_name: None, image: &image }
            .solve_among(&|_| Ok(true), Footing::Guessed, |lifted| {
                let integers = match lifted.numerators(0)? {
                    Some(integers) => integers,
                    None if support.part == Part::Gcd => return Ok(None),
                    None => match lifted.fractions(0)? {
                        Some(fractions) => crate::number::common_denominator(&fractions)?.0,
                        None => return Ok(None),
                    },
                };
                explain!("the coefficients have settled after {} further primes", lifted.prime_count());
                Ok(failures.judge(self.prove(degree, support, integers)?))
            })
            .map(Option::flatten)
    }

    /// A dense algorithm modulo one prime after another.
    fn lift_dense(&self, degree: usize, seed: u64) -> Result<Option<Triple<Integers>>> {
        let Graded { inputs, shape, .. } = self.graded;
        let method = DenseGcd::new(&Residues::prime(2), shape)?;
        let places = inputs.map(|f| method.places(f.exponents()));
        let leads = [0, 1].map(|i| inputs[i].coefficients[method.leading_term(i, &places[i])].clone());
        let scale = leads[0].gcd(&leads[1]);
        let image = |p: &Residues, residues: Vec<Vec<u64>>| {
            if leads.iter().any(|lead| p.is_zero(&p.integer(lead))) {
                return Ok(Image::Bad("it divides a leading coefficient"));
            }
            let mut rng = random_for(p, seed);
            let values = residues.try_into().expect("there are two inputs");
            Ok(match method.scaled_gcd(p, &places, values, &p.integer(&scale), &mut rng)? {
                Some((rank, cells)) => Image::Parts { rank, parts: vec![cells] },
                None => Image::Bad("its points were unlucky"),
            })
        };
        let (lists, mut failures) = (inputs.map(|f| &f.coefficients[..]), Failures::default());
        Problem {
            inputs: &lists,
            len: method.size().min(1 << 14),
            least_bits: 0,
            rank_name: None,
            image: &image,
        }
        .solve_among(&|_| Ok(true), Footing::Guessed, |lifted| {
            if !lifted.is_stable(0, &Integer::ONE) {
                return Ok(None);
            }
            explain!("dense interpolation has settled after {} primes", lifted.prime_count());
            let candidate =
                method.polynomial(shape, inputs[0], lifted.values(0, &Integer::ONE)?).primitive_part();
            Ok(failures.judge(self.graded.prove(Part::Gcd, candidate, degree)?))
        })
        .map(Option::flatten)
    }
}

#[test]
fn the_first_prime_is_one_and_suits_the_vector_units() {
    assert!(bezout_kernels::is_prime(FIRST_PRIME) && FIRST_PRIME >> VECTOR_BITS == 0);
}
