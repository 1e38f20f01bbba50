//! The entries of the tables of GF(p^k), for a word `p`: they go to the prime field or to packed elements.

use std::ops::Range;
use std::sync::OnceLock;

use bezout_kernels::Packed;

use super::enlarge::Enlargement;
use super::packed::PackedField;
use super::subfield;
use super::zech::ZechField;
use crate::control::{explain, quietly};
use crate::number::word_gcd;
use crate::ring::{INLINE_WORDS, InlineWords, Random, Slices};
use crate::univariate::factor::finite::{self, Degrees};
use crate::univariate::factor::{Splitting, irreducible, squarefree};
use crate::univariate::gcd::domain::{Cofactors, GcdDomain, PairGcd};
use crate::univariate::gcd::{self, extended};
use crate::univariate::quotient_ring::QuotientRing;
use crate::univariate::resultant;
use crate::{Algorithm, Extension, Factorization, Integer, Irreducibility, Poly, Residues, Result, Ring};

/// From these numbers of coefficients on, a product of two elements is worth packing them.
const PACKED_BINARY_LEN: usize = 6;
const PACKED_ODD_LEN: usize = if cfg!(test) { 6 } else { 200 };

/// The most elements of a field that gets tables of logarithms, which then stay in the cache.
const MOST_TABLED: u64 = 1 << 16;
/// An input pays for so many entries of the tables, times the square of its length.
const ENTRIES_PAID: usize = 50;
/// Up to these lengths, the quadratic algorithms on logarithms beat the fast ones on packed elements.
const TABLED_GCD_LEN: usize = if cfg!(test) { 6 } else { 2000 };
const TABLED_FACTOR_LEN: usize = if cfg!(test) { 6 } else { 100 };

type Tabled = Enlargement<FiniteField, ZechField>;

/// The forms of one field in which its algorithms run, each made at its first use.
#[derive(Default)]
pub(crate) struct Forms {
    packed: OnceLock<PackedField>,
    tabled: OnceLock<Box<Tabled>>,
}

pub(crate) type FiniteField = Extension<Residues>;
type Element = Poly<Residues>;
type Fqx = Poly<FiniteField>;

impl FiniteField {
    /// The same field, with packed elements.
    pub(crate) fn packed(&self) -> &PackedField {
        self.0.forms.packed.get_or_init(|| PackedField::new(&self.0.modulus))
    }

    /// The same field with tables of logarithms, if those suit an input of this length. In characteristic 2 they
    /// never do.
    fn tabled(&self, len: usize, longest: usize) -> Result<Option<&Tabled>> {
        let (p, known) = (self.base().modulus(), &self.0.forms.tabled);
        let is_small = |order: u64| p > 2 && p < order && order <= MOST_TABLED;
        let Some(order) =
            p.checked_pow(self.degree() as u32).filter(|&order| is_small(order) && len <= longest)
        else {
            return Ok(None);
        };
        if known.get().is_none() && order as usize <= ENTRIES_PAID * len * len {
            // The tables hold a copy of the field, since this one holds them.
            let (copy, rng) =
                (Self::anonymous(self.0.modulus.clone()), &mut Random(fastrand::Rng::with_seed(0)));
            let tabled = quietly(|| Enlargement::by_tables(&copy, 1, rng))?;
            known.get_or_init(|| Box::new(tabled));
        }
        Ok(known.get().map(Box::as_ref))
    }

    /// For any polynomial that a caller may pass as an element.
    pub(crate) fn pack(&self, a: &Element) -> Packed {
        self.packed().pack(&self.as_canonical(a).coefficients)
    }

    /// [`Extension::reduced`] in place, for the coefficients of a product. A short element is never allocated.
    pub(crate) fn reduced_words(&self, product: &mut [u64]) -> Element {
        let (low, high) = product.split_at_mut(self.degree().min(product.len()));
        match &self.0.powers {
            _ if high.is_empty() => {}
            Some(powers) => powers.add_product(self.base(), low, high),
            None => return self.reduced(product.to_vec()),
        }
        Poly::stored(*self.base(), InlineWords::from_slice(low))
    }

    pub(crate) fn pack_all(&self, elements: &[Element]) -> Vec<Packed> {
        elements.iter().map(|a| self.pack(a)).collect()
    }

    fn unpack_all(&self, elements: &[Packed]) -> Vec<Element> {
        elements.iter().map(|a| self.packed().unpack(a)).collect()
    }

    pub(crate) fn unpack_poly(&self, f: &Poly<PackedField>) -> Fqx {
        Poly { ring: self.clone(), coefficients: self.unpack_all(&f.coefficients) }
    }

    /// A polynomial over the prime field, as one over this field.
    pub(crate) fn embed_poly(&self, f: &Element) -> Fqx {
        Poly { ring: self.clone(), coefficients: f.coefficients.iter().map(|&c| self.embed(c)).collect() }
    }
}

impl Fqx {
    pub(crate) fn packed(&self) -> Poly<PackedField> {
        Poly { ring: self.ring.packed().clone(), coefficients: self.ring.pack_all(&self.coefficients) }
    }

    /// The same polynomial over the prime field, if its coefficients lie in that.
    pub(crate) fn over_prime_field(&self) -> Option<Element> {
        Some(Poly::trimmed(*self.ring.base(), self.ring.in_base(&self.coefficients)?))
    }
}

impl Tabled {
    fn logarithms(&self, f: &Fqx) -> Poly<ZechField> {
        f.map(self.field.clone(), |c| self.embed(c))
    }

    fn elements(&self, field: &FiniteField, f: &Poly<ZechField>) -> Fqx {
        f.map(field.clone(), |c| self.restrict(c).expect("the fields are the same"))
    }
}

pub(crate) fn mul(field: &FiniteField, a: &Element, b: &Element) -> Element {
    let least = if field.base().modulus() == 2 { PACKED_BINARY_LEN } else { PACKED_ODD_LEN };
    if a.len().min(b.len()) >= least {
        return field.packed().unpack(&field.packed().mul(&field.pack(a), &field.pack(b)));
    }
    let ([a, b], mut room) = ([a, b].map(|a| field.as_canonical(a)), [0; 2 * INLINE_WORDS]);
    if a.is_zero() || b.is_zero() || a.len() + b.len() > room.len() {
        return field.product_and_remainder(&a, &b);
    }
    let product = &mut room[..a.len() + b.len() - 1];
    field.base().kernel().schoolbook(&a.coefficients, &b.coefficients, 0, product);
    field.reduced_words(product)
}

pub(crate) fn inverse(field: &FiniteField, a: &Element) -> Option<Element> {
    field.packed().inverse(&field.pack(a)).map(|inverse| field.packed().unpack(&inverse))
}

pub(crate) fn convolve(
    field: &FiniteField,
    a: &[Element],
    b: &[Element],
    range: Range<usize>,
) -> Result<Vec<Element>> {
    let (left, right) = (field.pack_all(a), (!std::ptr::eq(a, b)).then(|| field.pack_all(b)));
    Ok(field.unpack_all(&field.packed().window(&left, right.as_ref().unwrap_or(&left), range)?))
}

pub(crate) fn div_rem(f: &Fqx, divisor: &Fqx) -> Result<(Fqx, Fqx)> {
    let (quotient, remainder) = f.packed().field_div_rem(&divisor.packed())?;
    Ok((f.ring.unpack_poly(&quotient), f.ring.unpack_poly(&remainder)))
}

pub(crate) fn exact_div(f: &Fqx, divisor: &Fqx) -> Result<Option<Fqx>> {
    Ok(f.packed().field_exact_div(&divisor.packed())?.map(|quotient| f.ring.unpack_poly(&quotient)))
}

pub(crate) fn pow_mod(base: &Fqx, exponent: &Integer, modulus: &Fqx) -> Result<Fqx> {
    let power = QuotientRing::new(&modulus.packed())?.power(&base.packed().coefficients, exponent)?;
    Ok(base.with(base.ring.unpack_all(&power)))
}

pub(crate) fn gcd(f: &Fqx, g: &Fqx, algorithm: Algorithm, cofactors: Cofactors) -> Result<PairGcd<Fqx>> {
    let field = &f.ring;
    if algorithm == Algorithm::Subresultant {
        return gcd::over_field(f, g, algorithm, cofactors);
    } else if let Some((f, g)) = f.over_prime_field().zip(g.over_prime_field()) {
        let (gcd, quotients) = f.pair_gcd(&g, algorithm, cofactors)?;
        return Ok((field.embed_poly(&gcd), quotients.map(|pair| pair.map(|f| field.embed_poly(&f)))));
    }
    explain!("Euclid's algorithm over {}: its last remainder is the gcd", crate::error::brief(field));
    match field.tabled(f.len().max(g.len()), TABLED_GCD_LEN)? {
        Some(tabled) => {
            gcd_in_form([f, g].map(|f| tabled.logarithms(f)), cofactors, &|f| tabled.elements(field, f))
        }
        None => gcd_in_form([f.packed(), g.packed()], cofactors, &|f| field.unpack_poly(f)),
    }
}

/// The gcd in another form of the field, from which `convert` leads back.
fn gcd_in_form<R: Ring>(
    [f, g]: [Poly<R>; 2],
    cofactors: Cofactors,
    convert: &dyn Fn(&Poly<R>) -> Fqx,
) -> Result<PairGcd<Fqx>> {
    let gcd = f.euclidean_gcd(&g)?;
    let cofactor = |f: &Poly<R>| f.field_quotient(&gcd).map(|quotient| convert(&quotient));
    Ok((convert(&gcd), cofactors.then(|| Ok([cofactor(&f)?, cofactor(&g)?]))?))
}

pub(crate) fn xgcd(f: &Fqx, g: &Fqx) -> Result<(Fqx, Fqx, Fqx)> {
    let parts: [_; 3] = extended::field_xgcd(&f.packed(), &g.packed())?.into();
    Ok(parts.each_ref().map(|part| f.ring.unpack_poly(part)).into())
}

pub(crate) fn resultant(f: &Fqx, g: &Fqx) -> Result<Element> {
    Ok(f.ring.packed().unpack(&resultant::field_resultant(&f.packed(), &g.packed())?))
}

pub(crate) fn factorization(f: &Fqx, splitting: Splitting) -> Result<Factorization<FiniteField>> {
    let splitter = |part: Fqx| {
        if splitting == Splitting::Squarefree || part.len() == 2 {
            return Ok(vec![part]);
        }
        let Some(tabled) = f.ring.tabled(part.len(), TABLED_FACTOR_LEN)? else {
            return subfield::factors(&part, splitting);
        };
        Ok(finite::split(tabled.logarithms(&part), splitting)?
            .iter()
            .map(|factor| tabled.elements(&f.ring, factor))
            .collect())
    };
    Ok(Factorization::new(f, squarefree::split(f.monic()?, &splitter)?, splitting))
}

pub(crate) fn irreducibility(f: &Fqx) -> Result<Irreducibility<FiniteField>> {
    irreducible::decide(f, |f| {
        let (field, f) = (&f.ring, f.monic()?);
        let Some(small) = f.over_prime_field() else {
            let first = finite::distinct_degree_factors(&f.packed(), Degrees::Lowest)?.swap_remove(0);
            return Ok(irreducible::by_lowest_class(&f, field.unpack_poly(&first.product), first.degree));
        };
        Ok(match small.irreducibility()? {
            Irreducibility::Factor(factor) => Some(Irreducibility::Factor(field.embed_poly(&factor))),
            _ => {
                (word_gcd(f.len() as u64 - 1, field.degree() as u64) == 1).then_some(Irreducibility::Factored)
            }
        })
    })
}
