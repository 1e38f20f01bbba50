//! Polynomials over Z in fixed variables: in words while those suffice, and else as a [`MultiPoly`].

use std::borrow::Cow;

use super::words::{self, Term};
use crate::control::{quietly, reserve};
use crate::multivariate::layout::Layout;
use crate::multivariate::variables::Variables;
use crate::number::cleared::shared_factor;
use crate::univariate::gcd::domain::GcdDomain;
use crate::{Integer, Integers, MultiPoly, Result};

/// Up to this many terms in one factor or in the divisor, or that many pairs of terms, merges beat the general methods.
const FEW_TERMS: usize = 8;
const FEW_PAIRS: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Compact {
    Words(Vec<Term>),
    General(Box<MultiPoly<Integers>>),
}

impl Default for Compact {
    fn default() -> Self {
        Self::Words(Vec::new())
    }
}

impl Compact {
    pub fn constant(n: i64) -> Self {
        Self::Words(if n == 0 { Vec::new() } else { vec![Term::constant(n)] })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Words(terms) => terms.len(),
            Self::General(f) => f.len(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn is_one(&self) -> bool {
        match self {
            Self::Words(terms) => terms[..] == [Term::ONE],
            Self::General(f) => f.is_one(),
        }
    }

    pub fn words(&self) -> Option<&[Term]> {
        if let Self::Words(terms) = self { Some(terms) } else { None }
    }

    /// The gcd of `start` and all coefficients.
    pub fn content(&self, start: &Integer) -> Integer {
        match (self, start.to_word()) {
            (Self::Words(terms), Some(word)) => words::content(word.unsigned_abs(), terms).into(),
            (Self::Words(terms), None) => start.gcd(&words::content(0, terms).into()),
            (Self::General(f), _) => shared_factor(start.abs(), &f.coefficients),
        }
    }

    pub fn has_negative_lead(&self) -> bool {
        match self {
            Self::Words(terms) => terms.first().is_some_and(|lead| lead.coefficient < 0),
            Self::General(f) => f.leading_coefficient().is_some_and(Integer::is_negative),
        }
    }
}

/// The variables, and the arithmetic in them.
#[derive(Clone, Copy)]
pub(crate) struct Space<'a> {
    pub variables: &'a Variables,
    /// The shortest. Words serve only if that is one word long.
    pub layout: Layout,
    pub guards: u64,
}

impl<'a> Space<'a> {
    pub fn new(variables: &'a Variables) -> Self {
        let layout = Layout::new(variables.len(), 0);
        Self { variables, layout, guards: layout.guards() }
    }

    /// For a polynomial in these variables.
    pub fn pack(self, mut f: MultiPoly<Integers>) -> Compact {
        if f.layout != self.layout && Layout::for_degrees(&f.degrees()) == self.layout {
            f = f.repacked(self.layout);
        }
        if f.layout != self.layout
            || f.layout.words > 1
            || f.coefficients.iter().any(|c| c.to_word().is_none())
        {
            return Compact::General(Box::new(f));
        }
        let term =
            |(&monomial, c): (&u64, &Integer)| Term { monomial, coefficient: c.to_word().unwrap_or(0) };
        Compact::Words(f.monomials.iter().zip(&f.coefficients).map(term).collect())
    }

    pub fn polynomial(self, terms: &[Term]) -> MultiPoly<Integers> {
        let mut monomials: Vec<u64> = terms.iter().map(|term| term.monomial).collect();
        // A layout of several words has no polynomial in words but constants.
        monomials.resize(terms.len() * self.layout.words, 0);
        let coefficients = terms.iter().map(|term| term.coefficient.into()).collect();
        MultiPoly {
            ring: Integers,
            variables: self.variables.clone(),
            layout: self.layout,
            monomials,
            coefficients,
        }
    }

    pub fn unpack(self, f: &Compact) -> Cow<'_, MultiPoly<Integers>> {
        match f {
            Compact::Words(terms) => Cow::Owned(self.polynomial(terms)),
            Compact::General(f) => Cow::Borrowed(f),
        }
    }

    pub fn into_polynomial(self, f: Compact) -> MultiPoly<Integers> {
        match f {
            Compact::Words(terms) => self.polynomial(&terms),
            Compact::General(f) => *f,
        }
    }

    /// A coefficient other than 0, times each variable to the exponent that is given for its index.
    pub fn term(self, coefficient: &Integer, exponent: &dyn Fn(usize) -> u64) -> Result<Compact> {
        let exponents = (0..self.variables.len()).map(exponent);
        if let Some(coefficient) = coefficient.to_word().filter(|_| self.layout.words == 1)
            && exponents.clone().all(|e| e <= self.layout.most())
        {
            let mut monomial = [0];
            exponents
                .enumerate()
                .filter(|&(_, e)| e > 0)
                .for_each(|(v, e)| self.layout.slot(v).add(&mut monomial, e));
            return Ok(Compact::Words(vec![Term { monomial: monomial[0], coefficient }]));
        }
        let constant = self.polynomial(&[]).with_constant(coefficient.clone());
        Ok(self.pack(constant.times_monomial(&exponents.collect::<Vec<_>>())?))
    }

    /// Calls `visit` with each variable that divides a polynomial other than 0, and with its exponent; and divides by that power.
    pub fn remove_monomial(self, f: &mut Compact, visit: &mut dyn FnMut(usize, u64)) {
        match f {
            Compact::Words(terms) if terms.last().is_none_or(|last| last.monomial == 0) => {}
            Compact::Words(terms) => {
                let lowest = terms.iter().fold(terms[0].monomial, |lowest, term| {
                    self.layout.lesser_exponents(self.guards, lowest, term.monomial)
                });
                if lowest != 0 {
                    terms.iter_mut().for_each(|term| term.monomial -= lowest);
                    (0..self.variables.len()).for_each(|v| visit(v, self.layout.slot(v).get(&[lowest])));
                }
            }
            Compact::General(general) => {
                let lowest = general.exponents().lowest();
                if lowest.iter().any(|&e| e > 0) {
                    *f = self.pack(general.deflated(&lowest, &vec![1; lowest.len()]));
                    lowest.into_iter().enumerate().for_each(|(v, e)| visit(v, e));
                }
            }
        }
    }

    /// Divides by a divisor of the content.
    pub fn shrink(self, f: &mut Compact, divisor: &Integer) {
        match (&mut *f, divisor.to_word()) {
            (_, Some(1)) => {}
            (Compact::Words(terms), Some(word)) if terms.iter().all(|term| term.coefficient != i64::MIN) => {
                terms.iter_mut().for_each(|term| term.coefficient /= word)
            }
            _ => *f = self.pack(self.into_polynomial(std::mem::take(f)).divided_by_content(divisor)),
        }
    }

    pub fn mul(self, a: &Compact, b: &Compact) -> Result<Compact> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if let Some((short, long)) = short.words().zip(long.words())
            && (short.len() <= FEW_TERMS || short.len() * long.len() <= FEW_PAIRS)
        {
            reserve((short.len() * long.len() * size_of::<Term>()) as f64, "the product")?;
            if let Some(product) = words::product(short, long, self.guards) {
                return Ok(Compact::Words(product));
            }
        }
        Ok(self.pack(self.unpack(short).checked_mul(&self.unpack(long))?))
    }

    /// `f factor^exponent`.
    pub fn times_power(self, f: Compact, factor: &Compact, exponent: u64) -> Result<Compact> {
        match exponent {
            0 => Ok(f),
            1 if factor.len() == 1 && f.words().is_none() => {
                let term = self.unpack(factor);
                Ok(self.pack(
                    self.into_polynomial(f).times_monomial(&term.degrees())?.scaled(&term.coefficients[0]),
                ))
            }
            1 => self.mul(&f, factor),
            2 if f.is_one() => self.mul(factor, factor),
            _ if f.is_one() => Ok(self.pack(self.unpack(factor).pow(exponent)?)),
            _ => self.mul(&f, &self.pack(self.unpack(factor).pow(exponent)?)),
        }
    }

    /// For degrees that are so low that no limit needs a look.
    pub fn exact_div(self, a: &Compact, b: &Compact) -> Result<Option<Compact>> {
        if let Some((a, b)) = a.words().zip(b.words())
            && (b.len() <= FEW_TERMS || a.len() <= FEW_PAIRS / 4)
            && let Some(quotient) = words::exact_quotient(a, b, self.guards)
        {
            return Ok(quotient.map(Compact::Words));
        }
        Ok(self.unpack(a).exact_div(&self.unpack(b))?.map(|quotient| self.pack(quotient)))
    }

    pub fn gcd_and_cofactors(self, a: &Compact, b: &Compact) -> Result<[Compact; 3]> {
        Ok(quietly(|| self.unpack(a).gcd_and_cofactors(&self.unpack(b)))?.map(|f| self.pack(f)))
    }
}
