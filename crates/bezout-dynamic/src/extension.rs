//! The field that a polynomial lies over, in forms that a front end can show and compare.

use std::borrow::Cow;
use std::hash::BuildHasher;

use bezout::internal::{Sparse, basis_exponents, is_root_call, power, print};
use bezout::{Extension, Field, Format, MultiPoly};
use rustc_hash::FxBuildHasher;

use crate::any::{AnyPoly, Variant, with_poly};

impl AnyPoly {
    pub(crate) fn is_over_extension(&self) -> bool {
        with_poly!(self, |f| false, extension => true)
    }

    pub(crate) fn generator_names(&self) -> Vec<String> {
        with_poly!(self, |f| Vec::new(), extension => print::generator_names(f.ring()))
    }

    /// The same polynomial over the base of its field, with the generators as further variables.
    pub fn flattened(&self) -> Cow<'_, Self> {
        with_poly!(self, |f| Cow::Borrowed(self), extension => Cow::Owned(flattened(&f.terms()).into()))
    }

    /// The name of each generator, and its minimal polynomial in it and those before it.
    pub fn minimal_polynomials(&self) -> Vec<(String, Self)> {
        with_poly!(self, |f| Vec::new(), extension => minimal_polynomials(f.ring()))
    }

    /// Texts that build the field again, as those of [`Setting::fields`](crate::Setting::fields).
    pub fn field(&self) -> Vec<String> {
        let text = |(name, minimal): (String, Self)| {
            let text = if is_root_call(&name) { return name } else { minimal.format_terms(Format::Text) };
            // A name alone would not be read as a polynomial.
            if text == name { format!("1*{name}") } else { text }
        };
        self.minimal_polynomials().into_iter().map(text).collect()
    }

    /// The same for polynomials that are equal in some field that holds both.
    pub fn fingerprint(&self) -> u64 {
        with_poly!(self, |f| FxBuildHasher.hash_one(&*f.terms()), extension => extension_fingerprint(&f.terms()))
    }
}

fn flattened<B: Field>(f: &MultiPoly<Extension<B>>) -> MultiPoly<B> {
    let (field, mut terms) = (f.ring(), Vec::new());
    for (exponents, coefficient) in f.terms() {
        for (index, c) in field.coordinates(coefficient).into_iter().enumerate() {
            terms.push(([exponents.clone(), basis_exponents(field, index)].concat(), c));
        }
    }
    with_names(field.base(), [f.variables(), &print::generator_names(field)].concat(), terms)
}

/// A generator may have a name that no variable may, such as `sqrt(2)`.
fn with_names<B: Field>(base: &B, names: Vec<String>, terms: Vec<(Vec<u64>, B::Element)>) -> MultiPoly<B> {
    let placeholders: Vec<String> = (0..names.len()).map(|i| format!("x{i}")).collect();
    let mut f =
        MultiPoly::new(base.clone(), placeholders, terms).expect("the exponents are those of a polynomial");
    f.rename(names.into());
    f
}

fn minimal_polynomials<B: Field + Variant>(field: &Extension<B>) -> Vec<(String, AnyPoly)> {
    let (names, mut minimals) = (print::generator_names(field), Vec::new());
    for (i, ((name, value), degree)) in
        bezout::Ring::generators(field).into_iter().zip(bezout::Ring::generator_degrees(field)).enumerate()
    {
        let lower = flattened(&MultiPoly::constant(field.clone(), power(field, &value, degree as u64)));
        let top = (0..names.len()).map(|j| if i == j { degree as u64 } else { 0 }).collect();
        let minimal = with_names(field.base(), names.clone(), vec![(top, field.base().one())]) - lower;
        let order =
            [name.clone()].into_iter().chain(names.iter().filter(|other| **other != name).cloned()).collect();
        minimals.push((name, minimal.in_variables(&order).into()));
    }
    minimals
}

/// A number may be written in many ways in many fields, so only those of the base count.
fn extension_fingerprint<B: Field + Variant>(f: &MultiPoly<Extension<B>>) -> u64 {
    let base = f.ring().base();
    let in_base = f.storage().iter().all(|c| c.degree() <= Some(0));
    let coefficients =
        f.storage().iter().map(|c| if in_base { c.coefficient(0) } else { base.one() }).collect();
    AnyPoly::from(f.with_coefficients(base.clone(), coefficients)).without_needless_fractions().fingerprint()
}
