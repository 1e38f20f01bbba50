//! Powers in which no two terms fall together, by the multinomial theorem. Each term is a short multiple of another.

use super::terms_in_power;
use crate::control::checkpoint;
use crate::linear::echelon::Echelon;
use crate::multivariate::layout::Layout;
use crate::multivariate::monomials::Monomials;
use crate::number::limbs::LinearCombination;
use crate::ring::Elements;
use crate::ring::Slices;
use crate::{Integer, Integers, MultiPoly, Residues, Result, Ring};

type Zx = MultiPoly<Integers>;

/// With more terms, the test for their independence may cost more than a low power does.
const MOST_TERMS: usize = 64;
/// A power with fewer terms is as soon found by products.
const WORTH_TABLES: f64 = if cfg!(test) { 0.0 } else { 100.0 };

/// Limits are looked at once in this many terms.
const TERMS_PER_CHECK: usize = 256;

/// Whether no two choices of equally many monomials have the same product: their exponents are affinely independent.
pub(super) fn suits(f: Monomials) -> bool {
    let field = Residues::prime((1 << 61) - 1);
    let mut span = Echelon::new(field);
    let row = |monomial: &[u64]| {
        f.layout.unpack(monomial).into_iter().map(|e| field.canonical(e)).chain([1]).collect()
    };
    f.len() <= MOST_TERMS.min(f.layout.variables + 1)
        && f.iter().all(|monomial| span.push(row(monomial)).is_none())
}

fn layout_of_power(f: Monomials, exponent: u64) -> Layout {
    Layout::new(f.layout.variables, f.highest().into_iter().max().unwrap_or(0) * exponent)
}

/// For a power whose exponents are within the limit, and which has about so many terms.
pub(super) fn power(f: &Zx, exponent: u64, terms: usize) -> Result<Zx> {
    let layout = layout_of_power(f.exponents(), exponent);
    let base = f.clone().repacked(layout);
    let mut expansion = Expansion {
        power: base.blank(layout),
        monomial: base.monomial(0).iter().map(|word| word * exponent).collect(),
        sum: LinearCombination::default(),
        base: &base,
    };
    expansion.power.monomials.reserve(terms * layout.words);
    expansion.power.coefficients.reserve(terms);
    expansion.deal(0, exponent, Integers.big_power(&f.coefficients[0], &exponent.into())?)?;
    Ok(expansion.power.sorted())
}

/// The same over a finite ring, if the theorem suits and the factorials up to the exponent have inverses. Each term is a product
/// from tables of `c^k / k!`.
pub(crate) fn by_tables<R: Ring>(f: &MultiPoly<R>, exponent: u64) -> Result<Option<MultiPoly<R>>> {
    let ring = &f.ring;
    if terms_in_power(f.exponents(), exponent) < WORTH_TABLES || !suits(f.exponents()) {
        return Ok(None);
    }
    let factorial = (1..=exponent).try_fold(ring.one(), |product, k| {
        checkpoint().map(|()| ring.mul(&product, &ring.integer(&k.into())))
    })?;
    let Some(inverse) = ring.inverse(&factorial) else { return Ok(None) };
    let mut inverses = vec![inverse; exponent as usize + 1];
    for k in (1..inverses.len()).rev() {
        inverses[k - 1] = ring.mul(&inverses[k], &ring.integer(&k.into()));
    }
    let table = |c: &R::Element| {
        let mut powers = ring.powers(c, inverses.len());
        ring.mul_slice(&mut powers, &inverses);
        checkpoint().map(|()| powers)
    };
    let tables: Vec<_> = f.coefficients.iter().map(table).collect::<Result<_>>()?;
    let layout = layout_of_power(f.exponents(), exponent);
    let base = f.exponents().repacked(layout);
    let mut power = f.blank(layout);
    let base = Monomials { layout, words: &base };
    deal_from_tables(&mut power, (base, &tables), exponent as usize, &vec![0; layout.words], &factorial)?;
    Ok(Some(power.sorted()))
}

/// Adds a term times every way to deal `units` to the last terms of the base, which these tables belong to.
fn deal_from_tables<R: Ring>(
    power: &mut MultiPoly<R>,
    (base, tables): (Monomials, &[Vec<R::Element>]),
    units: usize,
    monomial: &[u64],
    coefficient: &R::Element,
) -> Result<()> {
    let Some((table, later)) = tables.split_first().filter(|_| units > 0) else {
        power.push(monomial, coefficient.clone());
        return if power.len().is_multiple_of(TERMS_PER_CHECK) {
            power.check_growth("the power")
        } else {
            Ok(())
        };
    };
    let (own, mut product) = (base.get(base.len() - tables.len()), monomial.to_vec());
    for share in (if later.is_empty() { units } else { 0 }..=units).rev() {
        product
            .iter_mut()
            .zip(monomial.iter().zip(own))
            .for_each(|(to, (word, own))| *to = word + own * share as u64);
        let coefficient = power.ring.mul(coefficient, &table[share]);
        deal_from_tables(power, (base, later), units - share, &product, &coefficient)?;
    }
    Ok(())
}

struct Expansion<'a> {
    base: &'a Zx,
    power: Zx,
    /// That of the current choice of terms.
    monomial: Vec<u64>,
    sum: LinearCombination,
}

impl Expansion<'_> {
    /// Adds every way to deal `units` to the terms from `first` on, given the coefficient where that one has them all.
    fn deal(&mut self, first: usize, units: u64, mut coefficient: Integer) -> Result<()> {
        if first + 1 == self.base.len() || units == 0 {
            self.power.push(&self.monomial, coefficient);
            let is_due = self.power.len().is_multiple_of(TERMS_PER_CHECK);
            return if is_due { self.power.check_growth("the power") } else { Ok(()) };
        }
        let [own, next] = [first, first + 1].map(|term| &self.base.coefficients[term]);
        for moved in 0..units {
            self.sum.add_multiple(&coefficient, next, (units - moved).into());
            let following = self.sum.take_over(&(own * Integer::from(moved + 1)));
            self.deal(first + 1, moved, std::mem::replace(&mut coefficient, following))?;
            self.move_units(first, 1);
        }
        self.deal(first + 1, units, coefficient)?;
        self.move_units(first, units.wrapping_neg());
        Ok(())
    }

    /// Moves some units, modulo `2^64`, from a term to the next.
    fn move_units(&mut self, from: usize, units: u64) {
        let steps = self
            .base
            .monomial(from + 1)
            .iter()
            .zip(self.base.monomial(from))
            .map(|(next, own)| next.wrapping_sub(*own));
        self.monomial
            .iter_mut()
            .zip(steps)
            .for_each(|(word, step)| *word = word.wrapping_add(step.wrapping_mul(units)));
    }
}

#[test]
fn the_theorem_gives_what_products_do() {
    let (mut rng, mut suited) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..200 {
        let most = [2, 4, 1 << 40][round % 3];
        let term = |_| {
            ([(); 3].map(|()| rng.u64(..most)), &Integer::from(rng.i64(-3..4)) << [0, 0, 61, 70][round % 4])
        };
        let (f, exponent) =
            (MultiPoly::new(Integers, ["x", "y", "z"], (0..2 + round % 4).map(term)).unwrap(), rng.u64(2..7));
        if f.len() > 1 && suits(f.exponents()) {
            let right = (1..exponent).fold(f.clone(), |power, _| power * &f);
            assert_eq!(right.len() as f64, super::terms_in_power(f.exponents(), exponent).round());
            assert_eq!(power(&f, exponent, 0).unwrap(), right);
            for modulus in [5, 49, 1 << 40, u64::MAX - 58] {
                let ring = Residues::new(modulus).unwrap();
                let [f, right] = [&f, &right].map(|f| f.map(ring, |c| ring.integer(c)));
                let has_inverses = (2..=exponent).all(|k| ring.inverse(&ring.canonical(k)).is_some());
                assert!(f.len() < 2 || by_tables(&f, exponent).unwrap() == has_inverses.then_some(right));
            }
            suited += 1;
        }
    }
    assert!(suited > 100 && !suits("1 + x y + x^2 y^2".parse::<Zx>().unwrap().exponents()));
}
