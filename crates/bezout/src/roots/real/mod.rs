//! Real roots as exact values.

mod bracket;
mod isolate;
mod model;

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;
use std::sync::Arc;

use bezout_kernels::NearestRounding;

use self::bracket::{Bracket, keep_own_factors, refine_together};
use self::isolate::positive_roots;
use super::SquarefreeParts;
use super::decimal::{Decimal, Digits, Unit, allow_digits};
use super::dyadic::Dyadic;
use super::rough::power_of_two;
use crate::control::{allow_power, explain, threads};
use crate::error::brief;
use crate::sorting::sort_by_key;
use crate::{Integer, Integers, Poly, Rational, Result};

/// A root is refined this many bits beyond its last digit, so that its interval seldom holds a tie.
const GUARD_BITS: i64 = 6;

/// A real root of a polynomial, held exactly: as the only root in a closed interval with rational ends.
///
/// A method that needs a narrower interval refines it, and keeps it for the next.
///
/// ```
/// # use bezout::*;
/// let mut root = "x^3 - 2".parse::<Poly<Integers>>()?.real_roots()?.remove(0);
/// assert_eq!(root.to_decimal(20)?, "1.2599210498948731648");
/// assert!(root.compare_rational(&Rational::new(63, 50)?)?.is_lt());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct RealRoot {
    /// The absolute value.
    bracket: Bracket,
    is_negative: bool,
    multiplicity: usize,
}

impl RealRoot {
    /// The low end of the interval.
    pub fn low(&self) -> Rational {
        self.end(0).to_rational()
    }

    /// The high end of the interval. If it equals the low end, it is the root.
    pub fn high(&self) -> Rational {
        self.end(1).to_rational()
    }

    /// The multiplicity of the root in its polynomial.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Narrows the interval to at most `2^-bits` of the root's absolute value. The bits double with each step.
    ///
    /// ```
    /// # use bezout::*;
    /// let mut root = "x^2 - 2".parse::<Poly<Integers>>()?.real_roots()?.remove(1);
    /// root.refine(101)?;
    /// assert!(root.high() - root.low() < Rational::new(1, 1u128 << 100)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn refine(&mut self, bits: usize) -> Result<()> {
        allow_power(bits as f64)?;
        self.bracket.refine(bits.min(1 << 60) as i64)
    }

    /// The root rounded to so many significant digits, with a tie going to the even digit. The text has no trailing
    /// zeros after a point, and has an exponent where that is shorter.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!("4000000x - 1".parse::<Poly<Integers>>()?.real_roots()?[0].to_decimal(1)?, "2e-7");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_decimal(&mut self, digits: usize) -> Result<String> {
        allow_digits(digits, 1)?;
        let size = self.size_in_digits(digits)?;
        Ok(if self.is_negative { format!("-{size}") } else { size })
    }

    /// [`to_decimal`](Self::to_decimal) for each root, and faster: the roots of a polynomial share vectors and threads.
    ///
    /// ```
    /// # use bezout::*;
    /// let mut roots = "x^2 - 3".parse::<Poly<Integers>>()?.real_roots()?;
    /// assert_eq!(RealRoot::to_decimals(&mut roots, 4)?, ["-1.732", "1.732"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_decimals(roots: &mut [Self], digits: usize) -> Result<Vec<String>> {
        allow_digits(digits, roots.len())?;
        // A root and its negative share the work.
        let last = roots.len().saturating_sub(1);
        let mirrored = (0..roots.len() / 2)
            .take_while(|&i| roots[i].bracket.is_copy_of(&roots[last - i].bracket))
            .count();
        let mut brackets: Vec<&mut Bracket> =
            roots[mirrored..].iter_mut().map(|root| &mut root.bracket).collect();
        for step in [keep_own_factors, refine_together] {
            sort_by_key(&mut brackets, |bracket| bracket.family());
            for family in brackets.chunk_by_mut(|a, b| a.family() == b.family()) {
                step(family, bits_for(digits))?;
            }
        }
        let found =
            threads::map(&roots[mirrored..], 2000 + 50 * digits, |root| root.clone().size_in_digits(digits))?;
        for i in 0..mirrored {
            roots[i].bracket = roots[last - i].bracket.clone();
        }
        let text = |(i, root): (usize, &Self)| {
            let size = &found[if i < mirrored { last - i } else { i } - mirrored];
            if root.is_negative { format!("-{size}") } else { size.clone() }
        };
        Ok(roots.iter().enumerate().map(text).collect())
    }

    /// The nearest double, with a tie going to the even one. Beyond their range it is infinite or 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!("x^2 - 2".parse::<Poly<Integers>>()?.real_roots()?[1].to_f64()?, 2f64.sqrt());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_f64(&mut self) -> Result<f64> {
        const BITS: i64 = f64::MANTISSA_DIGITS as i64;
        self.bracket.refine(BITS + GUARD_BITS)?;
        let exponent = self.bracket.ends[0].magnitude().max(f64::MIN_EXP.into()) - BITS;
        let units = u64::try_from(&self.bracket.nearest(&Unit::binary(exponent))?)? as f64;
        // In two steps, since the unit itself may be below the normal doubles.
        let size = units * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2);
        Ok(if self.is_negative { -size } else { size })
    }

    /// The exact order of two roots, of any polynomials. Equality costs a gcd.
    ///
    /// ```
    /// # use bezout::*;
    /// let root = |text: &str| text.parse::<Poly<Integers>>()?.real_roots().map(|mut roots| roots.remove(0));
    /// assert!(root("x^2 - 2")?.compare(&mut root("x^4 - 4")?)?.is_eq());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn compare(&mut self, other: &mut Self) -> Result<Ordering> {
        match (self.is_negative, other.is_negative) {
            (false, false) => self.bracket.cmp_root(&mut other.bracket),
            (true, true) => other.bracket.cmp_root(&mut self.bracket),
            (own, others) => Ok(others.cmp(&own)),
        }
    }

    /// The exact order of the root and a rational number.
    ///
    /// ```
    /// # use bezout::*;
    /// let mut root = "3x - 1".parse::<Poly<Integers>>()?.real_roots()?.remove(0);
    /// assert!(root.compare_rational(&Rational::new(1, 3)?)?.is_eq());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn compare_rational(&mut self, other: &Rational) -> Result<Ordering> {
        if self.is_negative {
            self.bracket.cmp_fraction(&-other.numerator(), other.denominator()).map(Ordering::reverse)
        } else {
            self.bracket.cmp_fraction(other.numerator(), other.denominator())
        }
    }

    fn end(&self, index: usize) -> Dyadic {
        if self.is_negative { -&self.bracket.ends[1 - index] } else { self.bracket.ends[index].clone() }
    }

    /// The absolute value to so many digits.
    fn size_in_digits(&mut self, digits: usize) -> Result<String> {
        if self.bracket.ends[1].is_zero() {
            return Ok("0".into());
        }
        self.bracket.refine(bits_for(digits))?;
        if let Some([numerator, denominator]) = self.bracket.fraction()
            && let &[word] = denominator.limbs().words
        {
            return Ok(Digits::of_fraction(&numerator, word, digits)?.to_string());
        }
        // The low end fixes the place. If a power of ten is between it and the root, both places give that power.
        let low = &self.bracket.ends[0];
        let log = low.to_rough().log2() * LOG10_2;
        let mut leading = log.floor() as i64;
        if (log - log.round()).abs() < 1e-3 {
            let power = log.round() as i64;
            let Unit { numerator, denominator } = Unit::decimal(power);
            leading = power - i64::from(low.cmp_fraction(&numerator, &denominator).is_lt());
        }
        let exponent = leading + 1 - digits as i64;
        Ok(Decimal { mantissa: self.bracket.nearest(&Unit::decimal(exponent))?, exponent }.to_string())
    }
}

impl fmt::Debug for RealRoot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "RealRoot([{}, {}], multiplicity {})", self.low(), self.high(), self.multiplicity)
    }
}

fn bits_for(digits: usize) -> i64 {
    (digits as f64 * LOG2_10) as i64 + GUARD_BITS
}

pub(super) fn roots(parts: SquarefreeParts, range: Option<[&Rational; 2]>) -> Result<Vec<RealRoot>> {
    let _rounding = NearestRounding::enter();
    let ranges = [range.map(|ends| ends.map(Rational::clone)), range.map(|[low, high]| [-high, -low])];
    let mut roots = Vec::new();
    if parts.zeros > 0 {
        let bracket = Bracket::exact(Arc::new(Poly::from_integers(Integers, [0, 1])), Dyadic::ZERO);
        roots.push(RealRoot { bracket, is_negative: false, multiplicity: parts.zeros });
    }
    for (f, multiplicity) in parts.squarefree {
        let reflect = |(i, c): (usize, &Integer)| if i % 2 == 1 { -c } else { c.clone() };
        let reflected = f.with(f.coefficients().iter().enumerate().map(reflect).collect());
        if f.len() == 2 {
            explain!(
                "proof: a linear part has the root {}",
                brief(Rational::reduced(-&f.coefficients[0], f.lead()))
            );
            let is_negative = f.coefficients[0].is_negative() == f.lead().is_negative();
            let bracket = Bracket::linear(Arc::new(if is_negative { reflected } else { f }));
            roots.push(RealRoot { bracket, is_negative, multiplicity });
            continue;
        }
        let sides = [f, reflected].map(Arc::new);
        let search = |side: usize| positive_roots(&sides[side], ranges[side].as_ref());
        let found = if sides[0] == sides[1] && range.is_none() {
            search(0).map(|brackets| [brackets.clone(), brackets])?
        } else {
            threads::both(2000 * sides[0].len(), search)?
        };
        explain!(
            "proof: the square-free part of degree {} changes sign on {} intervals where it is monotone, and on no other",
            sides[0].len() - 1,
            found[0].len() + found[1].len()
        );
        for (brackets, is_negative) in found.into_iter().zip([false, true]) {
            roots.extend(brackets.into_iter().map(|bracket| RealRoot { bracket, is_negative, multiplicity }));
        }
    }
    separate(&mut roots)?;
    let Some([low, high]) = range else { return Ok(roots) };
    let mut within = Vec::new();
    for mut root in roots {
        if root.compare_rational(low)?.is_ge() && root.compare_rational(high)?.is_le() {
            within.push(root);
        }
    }
    Ok(within)
}

/// Sorts distinct roots, and refines them until no two intervals meet.
fn separate(roots: &mut [RealRoot]) -> Result<()> {
    loop {
        sort_by_key(roots, |root| root.end(0));
        let meets: Vec<bool> = roots.windows(2).map(|pair| pair[0].end(1) >= pair[1].end(0)).collect();
        if !meets.contains(&true) {
            return Ok(());
        }
        for (i, root) in roots.iter_mut().enumerate() {
            if meets[i.saturating_sub(1)..meets.len().min(i + 1)].contains(&true) {
                root.bracket.tighten()?;
            }
        }
    }
}
