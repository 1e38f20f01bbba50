//! Sums of fractions over Z, with the denominators as powers of a coprime basis.
//!
//! The common denominator is then a maximum of exponents, the numerator takes only products by factors, and the one
//! cancellation at the end is mostly ruled out by an image.

use std::ops::Range;

use super::basis::Basis;
use super::compact::{Compact, Space};
use super::running::Running;
use crate::control::{checkpoint, reserve, threads};
use crate::multivariate::layout::{MOST_EXPONENT, exponent_limit};
use crate::multivariate::variables::union;
use crate::sorting::sort_by_key;
use crate::{Fraction, Integer, Integers, Result};

/// Each polynomial is tried against every factor. So with more factors than this, fractions are added in pairs.
const MOST_FACTORS: usize = 128;
/// In one variable, denominators with more terms in all are added in pairs, unless most are as short as given factors are.
const MOST_TERMS_IN_ONE_VARIABLE: usize = if cfg!(test) { 12 } else { 200 };
const SHORT_FACTOR: usize = 3;
/// In one or two variables, products are dense and fast. Factors with more terms in all are then multiplied as a balanced tree.
const MOST_TERMS_IN_TURN: u64 = if cfg!(test) { 8 } else { 48 };
/// More summands are never split far from evenly: a few that stand alone would each take nearly all factors.
const FEW_SUMMANDS: usize = 8;
/// About how long a term of a summand takes to reach the common denominator.
const CYCLES_FOR_A_TERM: usize = 200;

/// A polynomial times powers of others, none of which is 0. Nothing has been cancelled.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub body: Compact,
    pub powers: Vec<(Compact, i128)>,
}

impl From<Compact> for Product {
    fn from(body: Compact) -> Self {
        Self { body, powers: Vec::new() }
    }
}

impl Product {
    /// For a fraction in the variables of the space.
    pub fn of(space: Space, fraction: Fraction<Integers>) -> Self {
        let (numerator, denominator) = fraction.into_parts();
        Self { body: space.pack(numerator), powers: vec![(space.pack(denominator), -1)] }
    }

    pub fn times(mut self, mut other: Self) -> Self {
        if self.body.is_zero() || other.body.is_zero() {
            return Compact::default().into();
        } else if self.body.len() < other.body.len() {
            std::mem::swap(&mut self.body, &mut other.body);
        }
        if self.powers.len() < other.powers.len() {
            std::mem::swap(&mut self.powers, &mut other.powers);
        }
        self.powers.append(&mut other.powers);
        self.powers.extend((!other.body.is_one()).then_some((other.body, 1)));
        self
    }

    /// It fails for a negative power of 0.
    pub fn pow(mut self, exponent: i64) -> Result<Self> {
        match (self.body.is_zero(), exponent) {
            (_, 0) => return Ok(Compact::constant(1).into()),
            (true, ..0) => return Err(super::by_zero()),
            (true, _) | (_, 1) => return Ok(self),
            _ => {}
        }
        let body = std::mem::replace(&mut self.body, Compact::constant(1));
        self.powers.extend((!body.is_one()).then_some((body, 1)));
        for (_, own) in &mut self.powers {
            *own = bounded(own.checked_mul(exponent.into()))?;
        }
        Ok(self)
    }

    /// Multiplies out a product that is in lowest terms, and whose factors have positive leading coefficients.
    fn expanded(self, space: Space) -> Result<Fraction<Integers>> {
        let mut sides = [vec![(self.body, 1)], Vec::new()];
        for (factor, exponent) in self.powers {
            sides[usize::from(exponent < 0)].push((factor, magnitude(exponent)?));
        }
        let [numerator, denominator] =
            sides.map(|side| product(space, side).map(|f| space.into_polynomial(f)));
        let (numerator, denominator) = (numerator?, denominator?);
        Ok(Fraction { numerator, denominator })
    }
}

fn suits_tree<'a>(space: Space, powers: impl Iterator<Item = (&'a Compact, u64)>) -> bool {
    let terms = |sum: u64, (f, exponent): (&Compact, u64)| {
        sum.saturating_add(exponent.saturating_mul(f.len() as u64))
    };
    space.variables.len() <= 2 && powers.fold(0, terms) > MOST_TERMS_IN_TURN
}

fn product(space: Space, mut powers: Vec<(Compact, u64)>) -> Result<Compact> {
    if powers.len() > 1 && suits_tree(space, powers[1..].iter().map(|(f, exponent)| (f, *exponent))) {
        let later = powers.split_off(powers.len() / 2);
        return space.mul(&product(space, powers)?, &product(space, later)?);
    }
    let mut powers = powers.into_iter();
    let first = match powers.next() {
        Some((f, 1)) => f,
        Some((f, exponent)) => space.times_power(Compact::constant(1), &f, exponent)?,
        None => Compact::constant(1),
    };
    Ok(powers
        .try_fold(Running::Compact(first), |product, (f, exponent)| product.times_power(space, &f, exponent))?
        .into_compact(space))
}

/// An exponent that leaves room for any sum of such.
fn bounded(exponent: Option<i128>) -> Result<i128> {
    exponent.filter(|e| e.unsigned_abs() >> 80 == 0).ok_or_else(exponent_limit)
}

fn magnitude(exponent: i128) -> Result<u64> {
    u64::try_from(exponent.unsigned_abs()).ok().filter(|&e| e <= MOST_EXPONENT).ok_or_else(exponent_limit)
}

/// `numerator / divisor`, times powers of the variables and then of the factors of the basis.
#[derive(Default)]
struct Summand {
    numerator: Running,
    divisor: Integer,
    exponents: Vec<i128>,
}

/// The sum in lowest terms.
pub(crate) fn fraction(space: Space, products: Vec<Product>) -> Result<Fraction<Integers>> {
    reduced(space, products)?.expanded(space)
}

/// The sum as one product.
pub(crate) fn total(space: Space, mut products: Vec<Product>) -> Result<Product> {
    if products.len() == 1 { Ok(products.remove(0)) } else { reduced(space, products) }
}

/// [`Fraction::sum`].
pub(crate) fn of_fractions(_: Integers, terms: Vec<Fraction<Integers>>) -> Result<Fraction<Integers>> {
    let variables = union(
        &terms
            .iter()
            .flat_map(|term| [&term.numerator.variables, &term.denominator.variables])
            .collect::<Vec<_>>(),
    );
    let space = Space::new(&variables);
    let products =
        terms.into_iter().map(|term| term.in_variables(&variables).map(|term| Product::of(space, term)));
    fraction(space, products.collect::<Result<_>>()?)
}

fn reduced(space: Space, mut products: Vec<Product>) -> Result<Product> {
    products.retain(|product| !product.body.is_zero());
    let count = space.variables.len();
    reserve((products.len() * (count + MOST_FACTORS) * size_of::<i128>() / 4) as f64, "the sum")?;
    let (mut summands, mut below, mut above) = (Vec::with_capacity(products.len()), Vec::new(), Vec::new());
    for (index, Product { body, powers }) in products.into_iter().enumerate() {
        let mut summand =
            Summand { numerator: Running::Compact(body), divisor: Integer::ONE, exponents: vec![0; count] };
        for (mut factor, exponent) in powers {
            summand.take_term(space, &mut factor, exponent)?;
            if factor.len() > 1 {
                if exponent < 0 { &mut below } else { &mut above }.push((factor, index, exponent));
            }
        }
        summands.push(summand);
    }
    let mut basis = (!below.is_empty()).then(|| Basis::new(space));
    if let Some(basis) = &mut basis {
        if summands.len() > 1 && count == 1 && suits_pairs(&below) {
            below.append(&mut above);
            return in_pairs(space, summands, basis, below);
        }
        // Short factors often divide the long ones, and then no gcd is needed.
        sort_by_key(&mut below, |(factor, ..)| usize::MAX - factor.len());
        while let Some((factor, index, exponent)) = below.pop() {
            basis.insert(factor, vec![(index, exponent)])?;
            if basis.factors.len() > MOST_FACTORS && summands.len() > 1 {
                below.append(&mut above);
                return in_pairs(space, summands, basis, below);
            }
        }
    }
    for group in above.chunk_by_mut(|a, b| a.1 == b.1) {
        let numerator = &mut summands[group[0].1].numerator;
        let mut powers = vec![(std::mem::take(numerator).into_compact(space), 1)];
        for (factor, index, exponent) in group {
            let mut factor = std::mem::take(factor);
            if let Some(basis) = &mut basis {
                factor = basis.absorb(factor, &[(*index, *exponent)])?;
            }
            if !factor.is_one() {
                powers.push((factor, magnitude(*exponent)?));
            }
        }
        *numerator = Running::Compact(product(space, powers)?);
    }
    let factors = basis.as_ref().map_or(&[][..], |basis| &basis.factors);
    summands.iter_mut().for_each(|summand| summand.exponents.resize(count + factors.len(), 0));
    for (place, (_, uses)) in (count..).zip(factors) {
        uses.iter().for_each(|&(index, exponent)| summands[index].exponents[place] += exponent);
    }
    let factors: Vec<&Compact> = factors.iter().map(|(factor, _)| &factor.polynomial).collect();
    add(space, &factors, &mut summands)?.cancelled(space, basis)
}

/// In one variable, long denominators have quick gcds, and take longer to split than to keep whole.
fn suits_pairs(denominators: &[(Compact, usize, i128)]) -> bool {
    let lens = || denominators.iter().map(|(f, ..)| f.len());
    lens().sum::<usize>() > MOST_TERMS_IN_ONE_VARIABLE
        && lens().sum::<usize>() > SHORT_FACTOR * denominators.len()
}

/// The sum by Henrici's method, where the basis has grown too large. `others` are the powers that it lacks.
fn in_pairs(
    space: Space,
    summands: Vec<Summand>,
    basis: &Basis,
    others: Vec<(Compact, usize, i128)>,
) -> Result<Product> {
    let mut products =
        summands.into_iter().map(|summand| summand.cancelled(space, None)).collect::<Result<Vec<_>>>()?;
    for (factor, uses) in &basis.factors {
        uses.iter().for_each(|&(index, exponent)| {
            products[index].powers.push((factor.polynomial.clone(), exponent))
        });
    }
    others.into_iter().for_each(|(factor, index, exponent)| products[index].powers.push((factor, exponent)));
    let fractions =
        products.into_iter().map(|product| fraction(space, vec![product])).collect::<Result<_>>()?;
    Ok(Product::of(space, Fraction::sum_by_denominators(Integers, fractions)?.in_variables(space.variables)?))
}

/// Splits the summands by the exponent of one factor, so that each half takes that factor once and not once for each of them.
fn add(space: Space, factors: &[&Compact], summands: &mut [Summand]) -> Result<Summand> {
    if summands.len() <= 1 {
        return Ok(summands.first_mut().map(std::mem::take).unwrap_or_default());
    }
    checkpoint()?;
    let middle = partition(summands, space.variables.len()..space.variables.len() + factors.len());
    let cycles = CYCLES_FOR_A_TERM * summands.iter().map(|summand| summand.numerator.len()).sum::<usize>();
    let (left, right) = summands.split_at_mut(middle);
    let (left, right) = threads::join(cycles, || add(space, factors, left), || add(space, factors, right));
    left?.plus(right?, space, factors)
}

/// Puts first the summands with the lowest exponent at the place that divides them most evenly. Returns their number.
fn partition(summands: &mut [Summand], places: Range<usize>) -> usize {
    let len = summands.len();
    let split = |place: usize| {
        let lowest = summands.iter().map(|summand| summand.exponents[place]).min().unwrap_or(0);
        (summands.iter().filter(|summand| summand.exponents[place] == lowest).count(), place, lowest)
    };
    let best = places
        .filter(|_| len > 2)
        .map(split)
        .filter(|&(count, ..)| count < len && (len <= FEW_SUMMANDS || 4 * count.min(len - count) >= len))
        .max_by_key(|&(count, ..)| count.min(len - count));
    let Some((_, place, lowest)) = best else { return len / 2 };
    let mut count = 0;
    for index in 0..len {
        if summands[index].exponents[place] == lowest {
            summands.swap(count, index);
            count += 1;
        }
    }
    count
}

impl Summand {
    /// Takes over the power of a factor's content, sign and monomial, and leaves the factor without them.
    fn take_term(&mut self, space: Space, factor: &mut Compact, exponent: i128) -> Result<()> {
        let mut outcome = Ok(());
        space.remove_monomial(factor, &mut |variable, own| match bounded(exponent.checked_mul(own.into())) {
            Ok(e) => self.exponents[variable] += e,
            Err(limit) => outcome = Err(limit),
        });
        outcome?;
        let (content, is_negative) = (factor.content(&Integer::ZERO), factor.has_negative_lead());
        let content = if is_negative { -content } else { content };
        if content.is_one() {
            return Ok(());
        }
        space.shrink(factor, &content);
        let power = if exponent.abs() == 1 { content } else { content.power(&exponent.into())? };
        if exponent < 0 {
            self.divisor *= power;
        } else {
            self.numerator =
                std::mem::take(&mut self.numerator).times_power(space, &space.term(&power, &|_| 0)?, 1)?;
        }
        Ok(())
    }

    fn plus(self, other: Self, space: Space, factors: &[&Compact]) -> Result<Self> {
        if self.numerator.is_zero() || other.numerator.is_zero() {
            return Ok(if self.numerator.is_zero() { other } else { self });
        }
        let exponents: Vec<i128> =
            self.exponents.iter().zip(&other.exponents).map(|(a, b)| *a.min(b)).collect();
        let divisor = self.divisor.lcm(&other.divisor);
        // The numerator over the common denominator, as a term times a polynomial.
        let raised = |mut summand: Self| {
            let excess = |place: usize| magnitude(summand.exponents[place] - exponents[place]);
            (0..space.variables.len()).try_for_each(|variable| excess(variable).map(drop))?;
            let missing =
                (space.variables.len()..).zip(factors).map(|(place, &factor)| Ok((factor, excess(place)?)));
            let missing: Vec<_> =
                missing.filter(|power| !matches!(power, Ok((_, 0)))).collect::<Result<_>>()?;
            if suits_tree(space, missing.iter().copied()) {
                let whole =
                    product(space, missing.into_iter().map(|(f, exponent)| (f.clone(), exponent)).collect())?;
                summand.numerator = summand.numerator.times_power(space, &whole, 1)?;
            } else {
                for (factor, exponent) in missing {
                    summand.numerator = summand.numerator.times_power(space, factor, exponent)?;
                }
            }
            Ok::<_, crate::Error>((
                space.term(&(&divisor / &summand.divisor), &|variable| excess(variable).unwrap_or(0))?,
                summand.numerator,
            ))
        };
        let cycles = CYCLES_FOR_A_TERM * self.numerator.len().min(other.numerator.len());
        let (left, right) = threads::join(cycles, || raised(self), || raised(other));

        Ok(Self { numerator: Running::combination(space, left?, right?)?, divisor, exponents })
    }

    fn cancelled(mut self, space: Space, basis: Option<Basis>) -> Result<Product> {
        let mut numerator = self.numerator.into_compact(space);
        if numerator.is_zero() {
            return Ok(numerator.into());
        }
        let (own, of_factors) = self.exponents.split_at_mut(space.variables.len());
        if own.iter().any(|&e| e < 0) {
            space.remove_monomial(&mut numerator, &mut |variable, e| own[variable] += i128::from(e));
        }
        own.iter().try_for_each(|&e| magnitude(e).map(drop))?;
        let common = numerator.content(&self.divisor);
        let common = if self.divisor.is_negative() { -common } else { common };
        space.shrink(&mut numerator, &common);
        let (body, mut powers) = match basis {
            Some(basis) => basis.cancel(numerator, of_factors)?,
            None => (numerator, Vec::new()),
        };
        let divisor = self.divisor / common;
        if own.iter().any(|&e| e > 0) {
            powers.push((space.term(&Integer::ONE, &|variable| own[variable].max(0) as u64)?, 1));
        }
        if !divisor.is_one() || own.iter().any(|&e| e < 0) {
            powers.push((space.term(&divisor, &|variable| (-own[variable]).max(0) as u64)?, -1));
        }
        Ok(Product { body, powers })
    }
}
