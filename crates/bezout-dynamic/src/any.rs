//! A polynomial over whichever ring: what it is, and its forms as text and as bytes.

use std::borrow::Cow;

use bezout::internal::{
    Base, Dense, Sparse, Variables, as_fractions, as_integers, image, print, reserve, stored_base,
};
use bezout::{
    BigResidues, Extension, Format, Integer, Integers, MultiPoly, Poly, Rational, Rationals, Residues,
    Result, Ring,
};

use crate::held::Held;

/// A polynomial over any of the rings. One that is 0 also stands for its ring and its variables.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum AnyPoly {
    Integers(Held<Integers>),
    Rationals(Held<Rationals>),
    Residues(Held<Residues>),
    BigResidues(Held<BigResidues>),
    NumberField(Held<Extension<Rationals>>),
    FiniteField(Held<Extension<Residues>>),
    BigFiniteField(Held<Extension<BigResidues>>),
}

/// Evaluates `$body` with `$f` as the polynomial inside. Other bodies may follow for the extensions, and then for Z.
macro_rules! with_poly {
    ($any:expr, |$f:ident| $body:expr) => {
        with_poly!($any, |$f| $body, extension => $body)
    };
    ($any:expr, |$f:ident| $body:expr, integers => $integers:expr) => {
        with_poly!($any, |$f| $body, extension => $body, integers => $integers)
    };
    ($any:expr, |$f:ident| $body:expr, extension => $extension:expr) => {
        with_poly!($any, |$f| $body, extension => $extension, integers => $body)
    };
    ($any:expr, |$f:ident| $body:expr, extension => $extension:expr, integers => $integers:expr) => {
        match $any {
            #[allow(unused_variables)]
            AnyPoly::Integers($f) => $integers,
            #[allow(unused_variables)]
            AnyPoly::Rationals($f) => $body,
            #[allow(unused_variables)]
            AnyPoly::Residues($f) => $body,
            #[allow(unused_variables)]
            AnyPoly::BigResidues($f) => $body,
            #[allow(unused_variables)]
            AnyPoly::NumberField($f) => $extension,
            #[allow(unused_variables)]
            AnyPoly::FiniteField($f) => $extension,
            #[allow(unused_variables)]
            AnyPoly::BigFiniteField($f) => $extension,
        }
    };
}
pub(crate) use with_poly;

/// A ring that has a variant of [`AnyPoly`].
pub trait Variant: Ring {
    fn wrap(f: Held<Self>) -> AnyPoly;
    fn unwrap(f: &AnyPoly) -> Option<&Held<Self>>;
    /// An element as a number, unless the ring is an extension.
    fn rational(a: &Self::Element) -> Option<Rational>;
}

impl<R: Variant> Held<R> {
    fn rational(&self, index: usize) -> Option<Rational> {
        R::rational(&self.storage()[index])
    }
}

macro_rules! variants {
    ($rational:expr; $($variant:ident $ring:ty),*) => {$(
        impl Variant for $ring {
            fn wrap(f: Held<Self>) -> AnyPoly {
                AnyPoly::$variant(f)
            }

            fn unwrap(f: &AnyPoly) -> Option<&Held<Self>> {
                if let AnyPoly::$variant(f) = f { Some(f) } else { None }
            }

            fn rational(a: &Self::Element) -> Option<Rational> {
                $rational(Clone::clone(a))
            }
        }
    )*};
}
variants!(Some; Rationals Rationals);
variants!(|a| Some(Rational::from(a)); Integers Integers, Residues Residues, BigResidues BigResidues);
variants!(|_| None; NumberField Extension<Rationals>, FiniteField Extension<Residues>);
variants!(|_| None; BigFiniteField Extension<BigResidues>);

impl<R: Variant> From<MultiPoly<R>> for AnyPoly {
    #[inline(never)]
    fn from(f: MultiPoly<R>) -> Self {
        R::wrap(Held::from_terms(f))
    }
}

impl<R: Variant> Held<R> {
    /// Another operand of the same command, which lies over the same ring.
    pub(crate) fn sibling<'a>(&self, other: &'a AnyPoly) -> &'a Self {
        R::unwrap(other).expect("the operands lie over one ring")
    }

    /// An element of the same ring, as a constant without variables.
    pub(crate) fn number(&self, value: R::Element) -> AnyPoly {
        MultiPoly::constant(self.ring().clone(), value).into()
    }
}

impl AnyPoly {
    /// A polynomial in the one variable of a list.
    #[inline(never)]
    pub fn from_poly<R: Variant>(f: Poly<R>, variables: &Variables) -> Self {
        R::wrap(Held::from_poly(f, variables))
    }

    /// A number without variables, over Z if it is an integer.
    pub fn constant(number: Rational) -> Self {
        match number.is_integer() {
            true => MultiPoly::constant(Integers, number.numerator().clone()).into(),
            false => MultiPoly::constant(Rationals, number).into(),
        }
    }

    /// 0 without variables.
    pub(crate) fn zero<R: Variant>(ring: R) -> Self {
        MultiPoly::empty(ring, Variables::default()).into()
    }

    /// 0 over the same ring, in these variables.
    pub(crate) fn zero_in(&self, variables: Variables) -> Self {
        with_poly!(self, |f| MultiPoly::empty(Clone::clone(f.ring()), variables).into())
    }

    /// 1 over the same ring, in the same variables.
    pub(crate) fn one(&self) -> Self {
        with_poly!(self, |f| MultiPoly::empty(Clone::clone(f.ring()), f.variables().clone())
            .with_constant(f.ring().one())
            .into())
    }

    /// As [`MultiPoly::format`].
    pub fn format(&self, format: Format) -> Result<String> {
        // Fractions come to lowest terms here, where a limit can be reported.
        with_poly!(self, |f| f.stored_coefficients().map(drop))?;
        if format == Format::Coefficients { self.format_list(1) } else { Ok(self.format_terms(format)) }
    }

    pub(crate) fn format_terms(&self, format: Format) -> String {
        with_poly!(self, |f| match f {
            Held::Dense(f, variables) => print::dense(f, &variables[0], format),
            Held::Sparse(f) => print::terms(f, format),
        })
    }

    pub(crate) fn format_list(&self, len: usize) -> Result<String> {
        Ok(format!("[{}]", self.format_coefficients(len, Format::Text)?.join(", ")))
    }

    /// The text, followed by `+ O(x^precision)`. A list of coefficients has all `precision` of them.
    pub fn format_series(&self, precision: usize, format: Format) -> Result<String> {
        match format {
            Format::Coefficients => self.format_list(precision),
            _ => Ok(print::with_order(self.format_terms(format), &self.variables()[0], precision, format)),
        }
    }

    /// Each coefficient of a polynomial in one variable as text, and zeros up to `len`.
    pub fn format_coefficients(&self, len: usize, format: Format) -> Result<Vec<String>> {
        with_poly!(self, |f| print::coefficients(&*f.poly()?, len, format))
    }

    /// As [`MultiPoly::variables`].
    pub fn variables(&self) -> &Variables {
        with_poly!(self, |f| f.variables())
    }

    /// The name for a variable that the input does not have: `x`, unless that generates the field.
    pub(crate) fn default_variable(&self) -> &'static str {
        let taken = self.generator_names();
        ["x", "y", "z"].into_iter().find(|name| !taken.iter().any(|other| other == name)).unwrap_or("_x")
    }

    /// As [`MultiPoly::with_variables`].
    pub fn with_variables(&self, variables: &[String]) -> Result<Self> {
        with_poly!(self, |f| f.terms().with_variables(variables).map(Self::from))
    }

    /// The same, for a list with every variable that occurs.
    pub(crate) fn in_variables<'a>(f: Cow<'a, Self>, variables: &Variables) -> Cow<'a, Self> {
        if f.variables() == variables {
            return f;
        }
        Cow::Owned(with_poly!(&*f, |f| f.terms().into_owned().in_variables(variables).into()))
    }

    /// The highest exponent of each variable.
    pub fn degrees(&self) -> Vec<u64> {
        with_poly!(self, |f| match f {
            Held::Dense(f, _) => vec![f.degree().unwrap_or(0) as u64],
            Held::Sparse(f) => f.degrees(),
        })
    }

    /// Whether this is held as the list of all its coefficients.
    pub(crate) fn is_dense(&self) -> bool {
        with_poly!(self, |f| matches!(f, Held::Dense(..)))
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        with_poly!(self, |f| f.as_constant().is_some())
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.stored_count() == 0
    }

    /// The number of coefficients that are stored.
    #[inline]
    pub fn stored_count(&self) -> usize {
        with_poly!(self, |f| f.stored_count())
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        with_poly!(self, |f| f.term_count())
    }

    /// The exponents and the coefficient of each term, the leading one first.
    pub fn terms(&self) -> Vec<(Vec<u64>, Number)> {
        with_poly!(self, |f| f.terms().terms().map(|(exponents, c)| (exponents, Number::new(f, c))).collect())
    }

    /// The coefficients of a polynomial in one variable, from the constant term, and zeros up to `len`.
    pub fn coefficients(&self, len: usize) -> Result<Vec<Number>> {
        with_poly!(self, |f| {
            let dense = f.poly()?;
            let len = dense.degree().map_or(0, |degree| degree + 1).max(len);
            reserve(len as f64 * 128.0, "a list of all coefficients")?;
            Ok((0..len).map(|i| Number::new(f, &dense.coefficient(i))).collect())
        })
    }

    /// The modulus, if there is one.
    pub fn modulus(&self) -> Option<Integer> {
        Some(with_poly!(self, |f| f.ring().characteristic())).filter(|n| !n.is_zero())
    }

    /// Fails if the ring has zero divisors.
    pub(crate) fn require_domain(&self) -> Result<()> {
        with_poly!(self, |f| f.ring().require_domain())
    }

    pub(crate) fn has_ring_of(&self, other: &Self) -> bool {
        fn same<R: Variant>(f: &Held<R>, other: &AnyPoly) -> bool {
            R::unwrap(other).is_some_and(|g| f.ring() == g.ring())
        }
        with_poly!(self, |f| same(f, other))
    }

    /// The same polynomial over Z, if it is over Q with no fraction.
    pub(crate) fn integral_form(&self) -> Option<Self> {
        let Self::Rationals(f) = self else { return None };
        as_integers(f.storage()).map(|integers| f.with_images(Integers, integers))
    }

    /// That, or else the polynomial itself.
    #[inline]
    pub fn without_needless_fractions(self) -> Self {
        self.integral_form().unwrap_or(self)
    }

    /// Its image over the ring of `like`, which is its own or one that its numbers map to.
    pub(crate) fn image_over(&self, like: &Self) -> Result<Cow<'_, Self>> {
        if self.has_ring_of(like) {
            return Ok(Cow::Borrowed(self));
        } else if let (Self::Integers(f), Self::Rationals(_)) = (self, like) {
            return Ok(Cow::Owned(f.with_images(Rationals, as_fractions(f.storage()))));
        }
        let number = |index: usize| {
            with_poly!(self, |f| f.rational(index))
                .expect("a polynomial over another field is read from its text")
        };
        with_poly!(like, |g| self.mapped(g.ring(), self.stored_count(), &number)).map(Cow::Owned)
    }

    fn mapped<S: Variant>(&self, ring: &S, len: usize, number: &dyn Fn(usize) -> Rational) -> Result<Self> {
        let mut images = Vec::with_capacity(len);
        for index in 0..len {
            images.push(image(ring, &number(index))?);
        }
        Ok(
            with_poly!(self, |f| f.with_images(ring.clone(), images.into()), extension => unreachable!("its numbers are not rational")),
        )
    }

    /// The stored form.
    pub fn to_bytes(&self) -> Vec<u8> {
        with_poly!(self, |f| f.terms().to_bytes())
    }

    /// The inverse of [`AnyPoly::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        fn read<R: Variant>(bytes: &[u8]) -> Result<AnyPoly> {
            MultiPoly::<R>::from_bytes(bytes).map(AnyPoly::from)
        }
        match stored_base(bytes)? {
            (Base::Integers, _) => read::<Integers>(bytes),
            (Base::Rationals, false) => read::<Rationals>(bytes),
            (Base::Rationals, true) => read::<Extension<Rationals>>(bytes),
            (Base::Residues(n), false) if n.bit_len() <= 64 => read::<Residues>(bytes),
            (Base::Residues(n), true) if n.bit_len() <= 64 => read::<Extension<Residues>>(bytes),
            (Base::Residues(_), false) => read::<BigResidues>(bytes),
            (Base::Residues(_), true) => read::<Extension<BigResidues>>(bytes),
        }
    }
}

impl<R: Ring> Held<R> {
    /// The same monomials with other coefficients in place of the stored ones.
    fn with_images<S: Variant>(&self, ring: S, images: S::Storage) -> AnyPoly {
        match self {
            Self::Dense(_, variables) => AnyPoly::from_poly(Poly::stored(ring, images), variables),
            Self::Sparse(f) => f.with_coefficients(ring, images).into(),
        }
    }
}

/// An element of whichever ring.
#[derive(Clone, Debug)]
pub enum Number {
    /// An integer, a fraction or a residue.
    Rational(Rational),
    /// An element of an extension, as a constant polynomial.
    Algebraic(Box<AnyPoly>),
}

impl Number {
    pub(crate) fn new<R: Variant>(like: &Held<R>, element: &R::Element) -> Self {
        match R::rational(element) {
            Some(number) => Self::Rational(number),
            None => Self::Algebraic(Box::new(like.number(element.clone()))),
        }
    }
}
