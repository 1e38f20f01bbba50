//! One positive root between two binary fractions, and their quadratic refinement.
//!
//! The secant through the ends points to two cells of a grid. If the signs show the root there, the next grid has the
//! square of the number of cells, and otherwise its square root.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::control::{checkpoint, quietly, threads};
use crate::roots::decimal::Unit;
use crate::roots::dyadic::{Dyadic, shifted};
use crate::roots::horner::{sign, signed_value, value};
use crate::roots::multipoint::{self, Request};
use crate::roots::splitting::greatest_term;
use crate::{Integer, Integers, Poly, Result};

/// Newton's iteration takes over from this many bits, where at least twice as many are wanted.
const NEWTON_BITS: i64 = if cfg!(test) { 100 } else { 600 };
/// Values have this many bits beyond those that the next secant needs.
const GUARD: i64 = 6;
/// The first bracket of a rational root has this many bits.
const FRACTION_BITS: i64 = 32;
/// To factor takes about so many products of words, times the square of the length.
const FACTORING: f64 = if cfg!(test) { 0.01 } else { 600.0 };

/// The only root of a square-free `f` between the ends. They are not roots themselves, unless they are equal.
#[derive(Clone)]
pub(super) struct Bracket {
    f: Arc<Poly<Integers>>,
    pub ends: [Dyadic; 2],
    /// Whether `f` is negative at the low end.
    rises: bool,
    /// The values at the ends, each within 2 to some power.
    values: [Option<(Dyadic, i64)>; 2],
    /// An estimate of the logarithm of the slope.
    slope: i64,
    /// The bits that the next secant is expected to gain.
    gain: i64,
}

impl Bracket {
    pub fn new(f: Arc<Poly<Integers>>, ends: [Dyadic; 2], rises: bool, slope: i64, gain: i64) -> Self {
        Self { f, ends, rises, values: [None, None], slope, gain: gain.max(1) }
    }

    pub fn exact(f: Arc<Poly<Integers>>, root: Dyadic) -> Self {
        Self::new(f, [root.clone(), root], true, 0, 1)
    }

    /// For a linear `f` with a positive root.
    pub fn linear(f: Arc<Poly<Integers>>) -> Self {
        let (rises, [above, below]) =
            (f.coefficients[0].is_negative(), [0, 1].map(|i| f.coefficients[i].abs()));
        Self::new(f, around_fraction(&above, &below, FRACTION_BITS), rises, 0, 1)
    }

    /// The numerator and the denominator of the root, if `f` is linear.
    pub fn fraction(&self) -> Option<[Integer; 2]> {
        (self.f.len() == 2).then(|| [0, 1].map(|i| self.f.coefficients[i].abs()))
    }

    pub fn is_exact(&self) -> bool {
        self.ends[0] == self.ends[1]
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.f, &other.f) && self.ends == other.ends
    }

    /// What tells its polynomial from others.
    pub fn family(&self) -> usize {
        Arc::as_ptr(&self.f).addr()
    }

    /// The width is below 2 to this power.
    pub fn width(&self) -> i64 {
        (&self.ends[1] - &self.ends[0]).magnitude()
    }

    fn has_bits(&self, bits: i64) -> bool {
        self.is_exact() || self.width() < self.ends[0].magnitude() - bits
    }

    /// Narrows the bracket until its width is at most `2^-bits` of the root.
    pub fn refine(&mut self, bits: i64) -> Result<()> {
        refine_together(&mut [self], bits)
    }

    /// Narrows the bracket by about as many bits as it has.
    pub fn tighten(&mut self) -> Result<()> {
        if self.is_exact() { Ok(()) } else { self.refine(2 * (self.ends[1].magnitude() - self.width()) + 8) }
    }

    /// Asks for the values of the next step towards a width below `2^goal`. Returns the exponent of its cells, unless
    /// it only finds the values at the ends.
    fn plan(&mut self, goal: i64, requests: &mut Vec<Request>) -> Result<Option<i64>> {
        let width = &self.ends[1] - &self.ends[0];
        // The last steps are the dearest, so they should be the ones that gain all that they can.
        let wanted = width.magnitude() - goal;
        let mut gain = wanted;
        while gain > self.gain {
            gain = if gain > 2 * self.gain + GUARD { gain / 2 } else { self.gain };
        }
        let cell = width.magnitude() - gain - 2;
        let mut ask = |x: Dyadic, error: i64| requests.push(([x, Dyadic::ZERO], error - GUARD));
        let error = self.slope + cell - (wanted - gain).min(self.gain + gain);
        let values = self
            .values
            .each_ref()
            .map(|known| known.as_ref().filter(|(_, error)| *error < self.slope + cell - 1));
        let [Some((low, _)), Some((high, _))] = values else {
            (0..2).filter(|&end| values[end].is_none()).for_each(|end| ask(self.ends[end].clone(), error));
            return Ok(None);
        };
        let (fall, mut share) = (low - high, Dyadic::power_of_two(-1));
        // While secants fail, the middle is the safe guess.
        if self.gain > 1 && !fall.is_zero() && low.magnitude() <= fall.magnitude() + 1 {
            self.slope = fall.magnitude() - width.magnitude();
            share = low.quotient(&fall, cell - width.magnitude() - GUARD);
        }
        let (guess, step) = ((&self.ends[0] + &(&width * &share)).rounded(cell), Dyadic::power_of_two(cell));
        if guess.exponent() > cell + 2 * GUARD && self.holds(&guess) {
            let exact = guess.to_rational();
            if vanishes(self.f.coefficients(), exact.numerator(), exact.denominator())? {
                self.ends = [guess.clone(), guess.clone()];
            }
        }
        [&guess - &step, &guess + &step].into_iter().filter(|x| self.holds(x)).for_each(|x| ask(x, error));
        Ok(Some(cell))
    }

    /// Refines by Newton's iteration, which needs no signs, and uses secants where its bound is too weak.
    ///
    /// At a point `x` of a bracket of width `w`, let `v` and `d` be the value and the slope within `e` and `h`. If
    /// `|f''| <= m`, the mean value theorem puts the root within `(e + (h + m w) w) / |d|` of `x - v / d`.
    fn newton(&mut self, derivative: &[Integer], bits: i64) -> Result<()> {
        let mut secant_bits = NEWTON_BITS;
        while !self.has_bits(bits) {
            let size = self.ends[0].magnitude() - 1;
            // Each of fewer than n terms of the second derivative is below n / x times one of the first.
            let greatest = greatest_term(derivative, self.ends[1].to_rough().log2());
            let curvature = greatest + 2 * i64::from(derivative.len().ilog2() + 1) - size;
            let (width, loss) = (self.width(), curvature - self.slope + 2 * GUARD);
            // The goals halve backwards from the last, so that no step has more bits than it needs.
            let mut goal = size - bits - 1;
            while goal < 2 * width + loss && (goal - loss).div_euclid(2) > goal && width + loss < -GUARD {
                goal = (goal - loss).div_euclid(2);
            }
            if width + loss < -GUARD && self.newton_step(derivative, curvature, goal)? && self.width() < width
            {
                continue;
            }
            secant_bits = (2 * secant_bits).max(size - width + 1).min(bits);
            secant_steps(&mut [self], secant_bits)?;
        }
        Ok(())
    }

    /// One step to a width of about `2^goal`. Tells whether the slope allowed it.
    fn newton_step(&mut self, derivative: &[Integer], curvature: i64, goal: i64) -> Result<bool> {
        let (x, width, error) = (&self.ends[0], self.width(), self.slope + goal - 2 * GUARD);
        let (v, d) = (value(self.f.coefficients(), x, error)?, value(derivative, x, error - width)?);
        if d.is_zero() {
            return Ok(false);
        }
        // The three errors over the slope are below half of 2 to this power, and so is that of the quotient.
        let reach = error.max(curvature + 2 * width) - d.magnitude() + 4;
        let (centre, radius) = (x - &v.quotient(&d, reach - 2), Dyadic::power_of_two(reach + 1));
        let [low, high] = [&centre - &radius, &centre + &radius].map(|end| end.rounded(reach - 1));
        self.ends = [low.max(self.ends[0].clone()), high.min(self.ends[1].clone())];
        (self.values, self.slope, self.gain) =
            ([None, None], d.magnitude(), self.gain + width - self.width());
        Ok(true)
    }

    fn holds(&self, x: &Dyadic) -> bool {
        self.ends[0] < *x && *x < self.ends[1]
    }

    /// Learns from the value that was asked for.
    fn cut(&mut self, ([x, _], error): &Request, mut value: Dyadic) -> Result<()> {
        if let Some(end) = self.ends.iter().position(|end| end == x) {
            self.values[end] = Some((value, *error));
        } else if self.holds(x) {
            if value.magnitude() <= error + 1 {
                value = signed_value(self.f.coefficients(), x, error - 64)?;
            }
            let side = usize::from(value.sign().is_gt() == self.rises);
            if value.is_zero() {
                self.ends[1 - side] = x.clone();
            }
            (self.ends[side], self.values[side]) = (x.clone(), Some((value, *error)));
        }
        Ok(())
    }

    /// The order of the root and a fraction with a positive denominator.
    pub fn cmp_fraction(&mut self, numerator: &Integer, denominator: &Integer) -> Result<Ordering> {
        let mut may_be_root = true;
        loop {
            match self.ends.each_ref().map(|end| end.cmp_fraction(numerator, denominator)) {
                [low, _] if self.is_exact() => return Ok(low),
                [Ordering::Equal | Ordering::Greater, _] => return Ok(Ordering::Greater),
                [_, Ordering::Equal | Ordering::Less] => return Ok(Ordering::Less),
                _ if may_be_root && vanishes(self.f.coefficients(), numerator, denominator)? => {
                    return Ok(Ordering::Equal);
                }
                _ => self.tighten()?,
            }
            may_be_root = false;
        }
    }

    /// The order of two roots.
    pub fn cmp_root(&mut self, other: &mut Self) -> Result<Ordering> {
        let mut may_be_equal = true;
        loop {
            let (low, high) = ((&self.ends[0]).max(&other.ends[0]), (&self.ends[1]).min(&other.ends[1]));
            if low > high {
                return Ok(self.ends[0].cmp(&other.ends[0]));
            } else if may_be_equal {
                // A root of the gcd in both brackets is the root of each, and is simple.
                let common = self.f.gcd(&other.f)?;
                let signs = [sign(common.coefficients(), low)?, sign(common.coefficients(), high)?];
                if signs[0] != signs[1] || signs[0].is_eq() {
                    return Ok(Ordering::Equal);
                }
            }
            may_be_equal = false;
            self.tighten()?;
            other.tighten()?;
        }
    }

    /// The nearest number of units, and the even one in a tie, for a bracket narrower than half a unit.
    pub fn nearest(&mut self, unit: &Unit) -> Result<Integer> {
        let [low, high] = self.ends.each_ref().map(|end| &(unit.halves_in(end) + Integer::ONE) >> 1);
        if low == high && !self.is_exact() {
            return Ok(low);
        }
        let tie = ((&high << 1) - Integer::ONE) * &unit.numerator;
        Ok(match self.cmp_fraction(&tie, &(&unit.denominator << 1))? {
            Ordering::Less => high - Integer::ONE,
            Ordering::Equal => &(&high >> 1) << 1,
            Ordering::Greater => high,
        })
    }
}

/// The ends of the cell that holds a positive fraction, on a grid with over so many of its bits. If it is on the grid, it is both.
fn around_fraction(numerator: &Integer, denominator: &Integer, bits: i64) -> [Dyadic; 2] {
    let unit = numerator.bit_len() as i64 - denominator.bit_len() as i64 - bits - 3;
    let [above, below] = [shifted(numerator, (-unit).max(0)), shifted(denominator, unit.max(0))];
    let (low, rest) = above.div_rem(&below).expect("the denominator is not 0");
    [low.clone(), low + Integer::from(u8::from(!rest.is_zero()))].map(|end| Dyadic::new(end, unit))
}

/// Gives each root of one polynomial the irreducible factor that has it, if factoring costs little beside so many bits.
pub(super) fn keep_own_factors(brackets: &mut [&mut Bracket], bits: i64) -> Result<()> {
    let (f, open) =
        (brackets[0].f.clone(), brackets.iter().filter(|bracket| !bracket.has_bits(bits)).count());
    let (len, words) = (f.len() as f64, bits as f64 / 64.0);
    if f.len() == 2 || open as f64 * len.sqrt() * words * words < FACTORING * (len + 4.0).powi(2) {
        return Ok(());
    }
    for (factor, _) in
        quietly(|| f.factor())?.factors.into_iter().filter(|(factor, _)| factor.len() < f.len())
    {
        let factor = Arc::new(factor);
        for bracket in
            brackets.iter_mut().filter(|bracket| Arc::ptr_eq(&bracket.f, &f) && !bracket.is_exact())
        {
            let at = |end: &Dyadic| {
                signed_value(
                    &factor.coefficients,
                    end,
                    greatest_term(&factor.coefficients, end.to_rough().log2()) - 64,
                )
            };
            let [low, high] = [at(&bracket.ends[0])?, at(&bracket.ends[1])?];
            if low.sign() != high.sign() {
                let slope = (&high - &low).magnitude() - bracket.width();
                **bracket = Bracket::new(
                    factor.clone(),
                    bracket.ends.clone(),
                    low.sign().is_lt(),
                    slope,
                    bracket.gain,
                );
            }
        }
    }
    Ok(())
}

/// [`Bracket::refine`] for roots of one polynomial, whose values are found together.
pub(super) fn refine_together(brackets: &mut [&mut Bracket], bits: i64) -> Result<()> {
    if let Some([numerator, denominator]) = brackets[0].fraction() {
        for bracket in brackets.iter_mut().filter(|bracket| !bracket.has_bits(bits)) {
            let [low, high] = around_fraction(&numerator, &denominator, bits);
            bracket.ends = [low.max(bracket.ends[0].clone()), high.min(bracket.ends[1].clone())];
        }
        Ok(())
    } else if bits > 2 * NEWTON_BITS && !brackets.iter().all(|bracket| bracket.has_bits(bits)) {
        secant_steps(brackets, NEWTON_BITS)?;
        let derivative = brackets[0].f.derivative();
        let cycles = derivative.len().saturating_mul(bits as usize);
        threads::for_each_piece(brackets, 1, cycles, &|_, one| one[0].newton(derivative.coefficients(), bits))
    } else {
        secant_steps(brackets, bits)
    }
}

fn secant_steps(brackets: &mut [&mut Bracket], bits: i64) -> Result<()> {
    loop {
        checkpoint()?;
        let (mut requests, mut plans) = (Vec::new(), Vec::new());
        for (i, bracket) in brackets.iter_mut().enumerate() {
            let (goal, first) = (bracket.ends[0].magnitude() - 1 - bits, requests.len());
            if !bracket.has_bits(bits) {
                plans.push((i, bracket.width(), bracket.plan(goal, &mut requests)?, first..requests.len()));
            }
        }
        if plans.is_empty() {
            return Ok(());
        }
        let mut values = multipoint::values(brackets[0].f.coefficients(), &requests)?;
        for (i, width, cell, asked) in plans {
            let bracket = &mut brackets[i];
            for k in asked {
                bracket.cut(&requests[k], std::mem::take(&mut values[k][0]))?;
            }
            if let Some(cell) = cell {
                let gain = width - cell - 2;
                let gained = bracket.width() <= cell + 2 || bracket.gain == 1;
                bracket.gain = if gained { bracket.gain + gain } else { (gain / 2).max(1) };
            }
        }
    }
}

/// Whether a positive fraction `p / q` is a root: then `q x - p` divides `f` over Z, in lowest terms.
fn vanishes(f: &[Integer], numerator: &Integer, denominator: &Integer) -> Result<bool> {
    let common = numerator.gcd(denominator);
    let (p, q) = (numerator / &common, denominator / &common);
    // From the end at which the carry does not grow.
    let (mut carry, last, from_top) = (Integer::ZERO, f.len() - 1, p < q);
    let (divisor, factor) = if from_top { (q, p) } else { (p, q) };
    for i in 0..=last {
        checkpoint()?;
        match (carry + &f[if from_top { last - i } else { i }]).exact_div(&divisor) {
            Some(quotient) => carry = quotient * &factor,
            None => return Ok(false),
        }
    }
    Ok(carry.is_zero())
}
