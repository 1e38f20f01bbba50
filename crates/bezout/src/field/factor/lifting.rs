//! Factors from those modulo one prime ideal: lifted as over Z, joined by the same knapsack, and read back.
//!
//! Let `x` be an algebraic integer, and `Y` a power of the [`Multiplier`]. Coordinate `i` of `m'(a) Y x` is the trace of
//! `q[i] Y x`, in the terms of [`crate::field::heights`]. Modulo the power of the prime, only the ideal's own embedding adds to that
//! trace. So it is a known multiple of the image of `x`, and it is small if `x` is.

use super::completion::{Completion, horner_numbers};
use super::ideals::PrimeIdeal;
use super::multiplier::Multiplier;
use crate::control::{checkpoint, explain, quietly, reserve};
use crate::field::heights::{Heights, Integral};
use crate::field::inverse::{inverse, monic};
use crate::field::number_field::cleared;
use crate::field::number_field::{Kx, Number};
use crate::modular::lift::{Image, Problem};
use crate::number::cleared::Cleared;
use crate::number::most_bits;
use crate::ring::{Elements, Slices};
use crate::sorting::sort_by_key;
use crate::univariate::factor::bounds::{ROUNDING, cld_bound, root_bound, size_of_sum};
use crate::univariate::factor::hensel::HenselLifting;
use crate::univariate::factor::recombine::{Knapsack, LinearForm};
use crate::univariate::quotient_ring::QuotientRing;
use crate::{Integer, Integers, Poly, Residues, Result, Ring};

/// A coordinate is taken for a true one if it is this many bits below the modulus.
const SPARE_BITS: usize = if cfg!(test) { 2 } else { 8 };
/// The bits above their bound that the first columns of the knapsack get.
const FIRST_COLUMN_BITS: f64 = 20.0;
/// The factor from one precision to the next. The work grows about with its square.
const GROWTH: f64 = 1.6;

pub(super) struct Lifter {
    ideal: PrimeIdeal,
    heights: Heights,
    multiplier: Multiplier,
    completion: Completion,
    /// The exponent of `Y`.
    power: usize,
    /// For each coordinate, the image of `q[i] Y`.
    forms: Vec<LinearForm>,
}

impl Lifter {
    pub fn new(heights: Heights, ideal: PrimeIdeal) -> Result<Self> {
        let multiplier = Multiplier::new(&heights, ideal)?;
        Ok(Self {
            ideal,
            heights,
            multiplier,
            completion: Completion::new(ideal),
            power: 0,
            forms: Vec::new(),
        })
    }

    pub fn ideal(&self) -> PrimeIdeal {
        self.ideal
    }

    /// The monic irreducible factors of `f`, given those of its image.
    pub fn factors(&mut self, f: &Kx, local: Vec<Poly<Residues>>) -> Result<Vec<Kx>> {
        let f = self.heights.integral(f)?;
        let (lead, whole) = (f.sizes[f.sizes.len() - 1], size_of_sum(&f.sizes));
        let longest = local.iter().map(|factor| factor.len() - 1).max().unwrap_or(1);
        // The first try is for two factors of like size, or for lifted ones that are true already.
        let guess = ((lead + whole) / 2.0).min(lead + longest as f64 * (root_size(&f.sizes) - lead).max(0.0));
        let columns =
            cld_bound(&f.sizes, 0).min(cld_bound(&f.sizes, f.sizes.len() - 2)) as f64 + FIRST_COLUMN_BITS;
        let mut room = (guess + self.heights.growth() + SPARE_BITS as f64).max(columns);
        let (mut knapsack, mut found) = (Knapsack::new(local.len(), f.sizes.clone()), None);
        let mut lifting = HenselLifting::new(local)?;
        loop {
            let image = self.lift(&f, &mut lifting, room)?;
            let lifted = lifting.factors();
            knapsack.search(&image, &self.completion.ring, &lifted, &self.forms, &mut |classes| {
                found = self.true_factors(&f, image.lead(), &lifted, classes)?;
                Ok(found.is_some())
            })?;
            if let Some(found) = found {
                return Ok(found);
            }
            room = GROWTH * self.room();
        }
    }

    /// The monic linear factors of `f`, given those of its `image`.
    pub fn linear_factors(
        &mut self,
        f: &Kx,
        mut local: Vec<Poly<Residues>>,
        image: &Poly<Residues>,
    ) -> Result<Vec<Kx>> {
        let (field, f) = (&f.ring, self.heights.integral(f)?);
        let others = image.divided(&Poly::product(image.ring, &local)?)?;
        local.extend((others.len() > 1).then_some(others));
        let mut lifting = HenselLifting::new(local)?;
        let room = root_size(&f.sizes) + self.heights.growth() + (SPARE_BITS + 2) as f64;
        let (image, mut coordinates) = (self.lift(&f, &mut lifting, room)?, Vec::new());
        for factor in lifting.factors().into_iter().filter(|factor| factor.len() == 2) {
            coordinates.extend(self.coordinates(&factor[..1], image.lead())?.unwrap_or_default());
        }
        explain!(
            "proof: at {} bits, every root in the field has small coordinates",
            self.completion.ring.modulus().bit_len()
        );
        if coordinates.is_empty() {
            return Ok(Vec::new());
        }
        let linear = |constant| f.poly.with(vec![constant, field.one()]);
        let mut factors: Vec<Kx> =
            self.monic_coefficients(&f, coordinates, room)?.into_iter().map(linear).collect();
        let product = Poly::product(field.clone(), &factors)?;
        let divides = match product.len() == f.poly.len() {
            true => field.times_number(&product.coefficients, f.poly.lead())? == f.poly.coefficients,
            false => quietly(|| f.poly.gcd(&product))? == product,
        };
        if !divides {
            factors.retain(|factor| f.poly.evaluate(&field.neg(&factor.coefficients[0])).is_zero());
        }
        Ok(factors)
    }

    /// The conjugates of `Y` are at least this many bits below the modulus.
    fn room(&self) -> f64 {
        self.power as f64 * self.multiplier.gain
    }

    /// Lifts the factors of `f` until there is so much room. Returns its image.
    fn lift(&mut self, f: &Integral, lifting: &mut HenselLifting, room: f64) -> Result<Poly<Integers>> {
        let (Heights { field, minimal, horner_sizes, .. }, Multiplier { number, exponent, gain }) =
            (&self.heights, &self.multiplier);
        self.power = (room / gain).ceil() as usize;
        let bits = (self.power * exponent) as f64 * self.ideal.prime.characteristic().log2();
        reserve(bits * ((field.degree() + 16) * f.poly.len()) as f64 / 4.0, "the lifted factors")?;
        self.completion.set_exponent(minimal, self.power * exponent)?;
        let (ring, image) = (&self.completion.ring, self.completion.image(&f.poly)?);
        lifting.lift_to(&image, self.completion.exponent)?;
        let base = self.completion.image(&f.poly.with(vec![number.clone()]))?.coefficient(0);
        let (power, trace_size) =
            (ring.power(&base, self.power as u64), bits - self.room() + (field.degree() as f64).log2());
        let form = |(horner, size): (Integer, &f64)| LinearForm {
            factor: ring.mul(&horner, &power),
            added_bits: (trace_size + size + ROUNDING).ceil() as usize,
        };
        // The top coordinates have the least bounds, so they come first.
        self.forms = horner_numbers(ring, minimal, &self.completion.root)
            .into_iter()
            .zip(horner_sizes)
            .rev()
            .map(form)
            .collect();
        Ok(image)
    }

    /// The coordinates of `m'(a) Y x` for each `x` that is `lead` times a residue, if they all are small.
    fn coordinates(&self, residues: &[Integer], lead: &Integer) -> Result<Option<Vec<Integer>>> {
        let (ring, mut coordinates) = (&self.completion.ring, Vec::new());
        for residue in residues.iter().map(|residue| ring.mul(residue, lead)) {
            checkpoint()?;
            for form in self.forms.iter().rev() {
                let coordinate = (&residue * &form.factor).balanced(ring.modulus());
                if coordinate.bit_len() + SPARE_BITS > ring.modulus().bit_len() {
                    return Ok(None);
                }
                coordinates.push(coordinate);
            }
        }
        Ok(Some(coordinates))
    }

    /// The monic product of each class, if together they make up `f`.
    fn true_factors(
        &self,
        f: &Integral,
        lead: &Integer,
        lifted: &[&[Integer]],
        mut classes: Vec<Vec<usize>>,
    ) -> Result<Option<Vec<Kx>>> {
        let (field, ring) = (&self.heights.field, &self.completion.ring);
        if classes.len() == 1 {
            return Ok(Some(vec![monic(&f.poly)?]));
        }
        // The longest is the likeliest to lack precision.
        let degree = |class: &Vec<usize>| class.iter().map(|&i| lifted[i].len() - 1).sum::<usize>();
        sort_by_key(&mut classes, |class| usize::MAX - degree(class));
        let mut coordinates = Vec::new();
        for class in &classes {
            let members: Vec<_> =
                class.iter().map(|&i| Poly::trimmed(ring.clone(), lifted[i].to_vec())).collect();
            let product = Poly::product(ring.clone(), &members)?;
            let Some(found) = self.coordinates(&product.coefficients[..degree(class)], lead)? else {
                return Ok(None);
            };
            coordinates.extend(found);
        }
        // Mignotte's bound holds in each embedding.
        let bound = size_of_sum(&f.sizes) + degree(&classes[0]) as f64 + self.heights.growth();
        let mut numbers = self.monic_coefficients(f, coordinates, bound)?.into_iter();
        let factor = |class| f.poly.with(numbers.by_ref().take(degree(class)).chain([field.one()]).collect());
        let factors: Vec<Kx> = classes.iter().map(factor).collect();
        let product =
            field.times_number(&Poly::product(field.clone(), &factors)?.coefficients, f.poly.lead())?;
        Ok((product == f.poly.coefficients).then_some(factors))
    }

    /// Each `x` over the leading coefficient of `f`. The coordinates of a true `m'(a) x` have at most the size `bound`.
    fn monic_coefficients(&self, f: &Integral, coordinates: Vec<Integer>, bound: f64) -> Result<Vec<Number>> {
        let (field, degree) = (&self.heights.field, self.heights.field.degree());
        let Cleared { numerators: multiplier, denominator } = cleared(&self.multiplier.number).into_owned();
        let image = |p: &Residues, residues: Vec<Vec<u64>>| {
            let [minimal, multiplier] = [1, 2].map(|i| Poly::trimmed(*p, residues[i].clone()));
            let inverse = (minimal.len() > degree).then(|| multiplier.xgcd(&minimal)).transpose()?;
            let Some((_, inverse, _)) = inverse.filter(|(gcd, ..)| gcd.len() == 1) else {
                return Ok(Image::Bad("the multiplier has no inverse"));
            };
            let quotient = QuotientRing::new(&minimal)?;
            let (inverse, mut part) = (
                quotient.power(&inverse.scaled(&residues[3][0]).coefficients, &self.power.into())?,
                Vec::new(),
            );
            for number in residues[0].chunks(degree) {
                part.extend(p.padded(&quotient.mul(number, &inverse)?, 0..degree));
            }
            Ok(Image::Parts { rank: 0, parts: vec![part] })
        };
        // With the least bits growing from one lifting to the next, chance cannot mislead for ever.
        let inputs =
            &[&coordinates[..], &self.heights.minimal, &multiplier, std::slice::from_ref(&denominator)];
        let least_bits = self.room().min(bound).ceil() as usize;
        let problem = Problem { inputs, len: 2 * degree, least_bits, rank_name: None, image: &image };
        let values = quietly(|| {
            problem.solve(|lifted| {
                let is_enough = lifted.bits() as f64 >= bound;
                if !is_enough && (lifted.bits() < least_bits || !lifted.is_stable(0, &Integer::ONE)) {
                    return Ok(None);
                }
                let values = lifted.values(0, &Integer::ONE)?;
                Ok((is_enough || most_bits(&values) + SPARE_BITS <= lifted.bits()).then_some(values))
            })
        })?;
        let divisor = field.mul(&self.heights.slope(), f.poly.lead());
        field.times_number(&field.numbers_over(values, degree, &Integer::ONE)?, &inverse(field, &divisor)?)
    }
}

/// The size of the leading coefficient times a root, which is a root of a monic polynomial. Cauchy's bound also holds.
fn root_size(sizes: &[f64]) -> f64 {
    let (lead, lower) = sizes.split_last().expect("the polynomial is not 0");
    let monic = lower.iter().enumerate().map(|(i, size)| size + (lower.len() - 1 - i) as f64 * lead);
    root_bound(&monic.chain([0.0]).collect::<Vec<_>>()).min(size_of_sum(sizes)) + ROUNDING
}
