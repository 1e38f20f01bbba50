//! The gcd over Z. The terms are found modulo one smooth prime, and further primes only add digits to them.

use super::Triple;
use super::choice::Plan;
use super::dense::DenseGcd;
use super::images::KnownTerms;
use super::pipeline::{Attempt, Finding, attempt};
use super::proof::{Graded, Part};
use super::reductions::GcdProblem;
use super::shape::Shape;
use crate::modular::lift::Image;
use crate::modular::reconstruct::numerators;
use crate::multivariate::interpolation::sparse::{Interpolant, Support};
use crate::multivariate::retries::{LONGEST_TRANSFORM, gave_up, lift, random_for, with_retries};
use crate::number::primes::is_proved_prime;
use crate::number::{common_denominator, content};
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

/// For inputs without monomial factors, in the same variables and layout. Unwanted cofactors may lack a constant factor.
pub(crate) fn gcd(problem: &GcdProblem<Integers>) -> Result<Triple<Integers>> {
    let GcdProblem { f, g, algorithm, cofactors } = *problem;
    let (contents, problem) =
        ([f, g].map(Zx::content), GcdProblem { cofactors: Cofactors::Wanted, ..*problem });
    if contents.iter().any(|content| !content.is_one()) {
        let [f, g] = [0, 1].map(|i| [f, g][i].clone().divided_by_content(&contents[i]));
        let [gcd, a, b] = gcd(&problem.on(&f, &g))?;
        let common = contents[0].gcd(&contents[1]);
        if !cofactors.are_wanted() {
            return Ok([gcd.scaled(&common), a, b]);
        }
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
    let graded = Graded::new(&problem)?;
    let shape = &graded.shape;
    // The coefficient of the top term of the gcd divides all those of the tops.
    let tops = [f, g].into_iter().zip(&shape.sides).flat_map(|(f, side)| {
        side.order[side.groups[side.groups.len() - 1].clone()]
            .iter()
            .map(|&term| &f.coefficients[term as usize])
    });
    let work = OverIntegers { graded: &graded, top: content(&Vec::from_iter(tops.cloned())) };
    let (plan, mut primes) = (Plan::for_lifting(shape, algorithm), smooth_primes(shape, algorithm));
    with_retries(&mut |_, rng| {
        let p = primes.next().ok_or_else(gave_up)??;
        match u64::try_from(&p) {
            Ok(word) => work.attempt(&Residues::prime(word), plan, rng),
            Err(_) => work.attempt(&BigResidues::prime(p), plan, rng),
        }
    })
}

/// Primes `s 2^k + 1` with ever larger small `s`. They pass the box of exponents if the work needs that.
pub(crate) fn smooth_primes(shape: &Shape, algorithm: Algorithm) -> impl Iterator<Item = Result<Integer>> {
    let whole_box = algorithm == Algorithm::Kronecker || shape.highest_degree() >> 32 > 0;
    let bits = shape.degrees.iter().map(|&degree| (degree as f64 + 1.0).log2()).sum::<f64>()
        - (shape.degrees[shape.grading.pivot] as f64).log2();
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

struct OverIntegers<'a> {
    graded: &'a Graded<'a, Integers>,
    /// A multiple of the coefficient of the gcd's top term, and nearly always a small one.
    top: Integer,
}

impl OverIntegers<'_> {
    fn attempt<F: Ring<Element: Into<Integer>>>(
        &self,
        field: &F,
        plan: Plan,
        rng: &mut Random,
    ) -> Attempt<Integers> {
        let embed =
            |input: usize| self.graded.inputs[input].coefficients.iter().map(|c| field.integer(c)).collect();
        attempt(self.graded, field, &embed, plan, rng, &|Finding { degree, terms }, rng| {
            let Some(Interpolant { support, mut coefficients }) = terms else {
                return self.lift_dense(degree, rng.0.u64(..));
            };
            self.rescale(field, Part::of(&support), &mut coefficients)?;
            let residues = coefficients.into_iter().map(Into::into).collect();
            let first = numerators(residues, &field.characteristic(), FIRST_MARGIN);
            match first.map(|numerators| self.prove(degree, &support, numerators)).transpose()?.flatten() {
                Some(triple) => Ok(Some(triple)),
                None => self.lift_sparse(degree, &support, rng.0.u64(..)),
            }
        })
    }

    /// From the image of the monic gcd, or of a quotient by it, to that of a small multiple or fraction of the true part.
    fn rescale<F: Ring>(&self, field: &F, part: Part, coefficients: &mut [F::Element]) -> Result<()> {
        let top = field.integer(&self.top);
        field.scale_slice(
            coefficients,
            &if part == Part::Gcd { top } else { field.invert(&top, "the top coefficient")? },
        );
        Ok(())
    }

    fn prove(&self, degree: usize, support: &Support, coefficients: Vec<Integer>) -> Attempt<Integers> {
        self.graded.prove(
            Part::of(support),
            self.graded.polynomial(support, coefficients).primitive_part(),
            degree,
        )
    }

    fn lift_sparse(&self, degree: usize, support: &Support, seed: u64) -> Attempt<Integers> {
        let Graded { inputs, shape, .. } = self.graded;
        let (known, part) = (KnownTerms { shape, degree, support, seed }, Part::of(support));
        let image = |p: &Residues, residues| {
            if p.is_zero(&p.integer(&self.top)) {
                return Ok(Image::Bad("it divides the top coefficients"));
            }
            let Some(mut coefficients) = known.coefficients(p, residues, 1)? else {
                return Ok(Image::Bad("its images do not fit the known terms"));
            };
            self.rescale(p, part, &mut coefficients)?;
            Ok(Image::Parts { rank: 0, parts: vec![coefficients] })
        };
        lift(
            inputs.map(|f| &f.coefficients[..]),
            shape.transform_len(),
            VECTOR_BITS,
            &image,
            &|lifted, failures| {
                let integers = match lifted.numerators(0)? {
                    Some(integers) => integers,
                    None if part == Part::Gcd => return Ok(None),
                    None => match lifted.fractions(0)? {
                        Some(fractions) => common_denominator(&fractions)?.0,
                        None => return Ok(None),
                    },
                };
                failures.judge(lifted, || self.prove(degree, support, integers))
            },
        )
    }

    /// A dense algorithm modulo one prime after another.
    fn lift_dense(&self, degree: usize, seed: u64) -> Attempt<Integers> {
        let Graded { inputs, shape, .. } = self.graded;
        let method = DenseGcd::new(&Residues::prime(2), shape)?;
        let (lists, [first, second]) = (inputs.map(|f| &f.coefficients[..]), method.leading_terms());
        let scale = lists[0][first].gcd(&lists[1][second]);
        let image = |p: &Residues, residues: [Vec<u64>; 2]| {
            if residues[0][first] == 0 || residues[1][second] == 0 {
                return Ok(Image::Bad("it divides a leading coefficient"));
            }
            Ok(match method.scaled_gcd(p, residues, &p.integer(&scale), &mut random_for(p, seed))? {
                Some((rank, cells)) => Image::Parts { rank, parts: vec![cells] },
                None => Image::Bad("its points were unlucky"),
            })
        };
        lift(lists, method.size.min(LONGEST_TRANSFORM), 0, &image, &|lifted, failures| {
            if !lifted.is_stable(0, &Integer::ONE) {
                return Ok(None);
            }
            let candidate = method.polynomial(inputs[0], lifted.values(0, &Integer::ONE)?).primitive_part();
            failures.judge(lifted, || self.graded.prove(Part::Gcd, candidate, degree))
        })
    }
}

#[test]
fn the_first_prime_is_one_and_suits_the_vector_units() {
    assert!(bezout_kernels::is_prime(FIRST_PRIME) && FIRST_PRIME >> VECTOR_BITS == 0);
}
