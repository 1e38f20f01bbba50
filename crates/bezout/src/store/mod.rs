//! Values as bytes that every later release reads. `docs/storage.md` defines the format.

mod bytes;
#[cfg(feature = "serde")]
mod serde;

use self::bytes::{Reader, Writer, damaged};
use crate::ring::Description;
use crate::ring::description::{Base, Basis, Root, coordinates, other_ring};
use crate::ring::names::{check_name, is_root_call};
use crate::{Error, Fraction, Integer, MultiPoly, Poly, Rational, Result, Ring, Series};

const VERSION: u64 = 1;
/// What a value is, by the number that follows the version.
const KINDS: [&str; 7] = ["Integer", "Rational", "ring", "Poly", "MultiPoly", "Series", "Fraction"];
const RING: u64 = 2;

pub(crate) trait Stored: Sized {
    /// An index into [`KINDS`].
    const KIND: u64;

    fn write(&self, to: &mut Writer);
    fn read(from: &mut Reader) -> Result<Self>;

    fn to_bytes(&self) -> Vec<u8> {
        let mut writer = Writer(Vec::new());
        writer.count(VERSION);
        writer.count(Self::KIND);
        self.write(&mut writer);
        writer.0
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut reader = after_header(bytes, Self::KIND)?;
        let value = Self::read(&mut reader)?;
        if reader.0.is_empty() { Ok(value) } else { Err(damaged()) }
    }
}

fn after_header(bytes: &[u8], kind: u64) -> Result<Reader<'_>> {
    let mut reader = Reader(bytes);
    let version = reader.count()?;
    if version != VERSION {
        return Err(Error::invalid(format!(
            "the stored value has the format {version}, and this release reads up to {VERSION}: upgrade it"
        )));
    }
    let (found, wanted) = (KINDS.get(reader.count()? as usize).ok_or_else(damaged)?, KINDS[kind as usize]);
    if *found != wanted {
        return Err(Error::invalid(format!("the stored value is of the kind {found}, not {wanted}")));
    }
    Ok(reader)
}

/// The ring of a stored value of the type `T`, over whichever ring.
pub(crate) fn stored_ring<T: Stored>(bytes: &[u8]) -> Result<Description> {
    Description::read(&mut after_header(bytes, T::KIND)?)
}

impl Stored for Integer {
    const KIND: u64 = 0;

    fn write(&self, to: &mut Writer) {
        to.integer(self);
    }

    fn read(from: &mut Reader) -> Result<Self> {
        from.integer()
    }
}

impl Stored for Rational {
    const KIND: u64 = 1;

    fn write(&self, to: &mut Writer) {
        to.integer(self.numerator());
        to.integer(self.denominator());
    }

    fn read(from: &mut Reader) -> Result<Self> {
        Self::new(from.integer()?, from.integer()?).map_err(|_| damaged())
    }
}

impl Base {
    fn write_coordinates(&self, coordinates: &[Rational], to: &mut Writer) {
        for c in coordinates {
            if *self == Self::Rationals { c.write(to) } else { to.integer(c.numerator()) }
        }
    }

    fn read_coordinates(&self, count: usize, from: &mut Reader) -> Result<Vec<Rational>> {
        let coordinate = |_| {
            if *self == Self::Rationals { Rational::read(from) } else { from.integer().map(Rational::from) }
        };
        (0..count).map(coordinate).collect()
    }
}

impl Stored for Description {
    const KIND: u64 = RING;

    fn write(&self, to: &mut Writer) {
        to.integer(&match &self.base {
            Base::Integers => Integer::ZERO,
            Base::Rationals => Integer::ONE,
            Base::Residues(n) => n.clone(),
        });
        to.count(self.roots.len() as u64);
        for Root { name, degree, power } in &self.roots {
            to.name(name);
            to.count(*degree as u64);
            self.base.write_coordinates(power, to);
        }
    }

    fn read(from: &mut Reader) -> Result<Self> {
        let base = match from.integer()? {
            n if n.is_zero() => Base::Integers,
            n if n.is_one() => Base::Rationals,
            n => Base::Residues(n),
        };
        let (mut dimension, mut names) = (1usize, rustc_hash::FxHashSet::default());
        let roots = from.list(|from| {
            let (name, degree) = (from.name()?, from.count()? as usize);
            dimension = dimension.saturating_mul(degree);
            if degree == 0
                || !is_root_call(&name) && check_name(&name).is_err()
                || !names.insert(name.clone())
            {
                return Err(damaged());
            }
            Ok(Root { name, degree, power: base.read_coordinates(dimension, from)? })
        })?;
        Ok(Self { base, roots })
    }
}

/// A ring that has been written or read, and so the form of its elements.
struct Coefficients<R: Ring> {
    base: Base,
    basis: Basis<R>,
}

impl<R: Ring> Coefficients<R> {
    fn write(ring: &R, to: &mut Writer) -> Self {
        let description = Description::of(ring);
        description.write(to);
        Self { base: description.base, basis: Basis::new(ring.clone()) }
    }

    fn read(from: &mut Reader) -> Result<Self> {
        let description = Description::read(from)?;
        let ring = R::described(&description)?;
        if Description::of(&ring) != description {
            return Err(other_ring());
        }
        Ok(Self { base: description.base, basis: Basis::new(ring) })
    }

    fn write_element(&self, element: &R::Element, to: &mut Writer) {
        self.base.write_coordinates(&coordinates(&self.basis.ring, element), to);
    }

    fn read_element(&self, from: &mut Reader) -> Result<R::Element> {
        self.basis.element(&self.base.read_coordinates(self.basis.elements.len(), from)?)
    }

    fn write_terms(&self, f: &MultiPoly<R>, to: &mut Writer) {
        to.count(f.variables.len() as u64);
        f.variables.iter().for_each(|name| to.name(name));
        to.count(f.len() as u64);
        let slots = f.layout.slots();
        for (monomial, coefficient) in f.packed_terms() {
            slots.iter().for_each(|slot| to.count(slot.get(monomial)));
            self.write_element(coefficient, to);
        }
    }

    fn read_terms(&self, from: &mut Reader) -> Result<MultiPoly<R>> {
        let variables = from.list(Reader::name)?;
        let terms = from.list(|from| {
            let exponents = variables.iter().map(|_| from.count()).collect::<Result<Vec<_>>>()?;
            Ok((exponents, self.read_element(from)?))
        })?;
        MultiPoly::new(self.basis.ring.clone(), &variables, terms)
    }
}

impl<R: Ring> Stored for R {
    const KIND: u64 = RING;

    fn write(&self, to: &mut Writer) {
        Description::of(self).write(to);
    }

    fn read(from: &mut Reader) -> Result<Self> {
        Ok(Coefficients::read(from)?.basis.ring)
    }
}

impl<R: Ring> Stored for Poly<R> {
    const KIND: u64 = 3;

    fn write(&self, to: &mut Writer) {
        let coefficients = Coefficients::write(&self.ring, to);
        to.count(self.len() as u64);
        self.coefficients.iter().for_each(|c| coefficients.write_element(c, to));
    }

    fn read(from: &mut Reader) -> Result<Self> {
        let coefficients = Coefficients::<R>::read(from)?;
        let list = from.list(|from| coefficients.read_element(from))?;
        Ok(Self::new(coefficients.basis.ring, list))
    }
}

impl<R: Ring> Stored for MultiPoly<R> {
    const KIND: u64 = 4;

    fn write(&self, to: &mut Writer) {
        Coefficients::write(&self.ring, to).write_terms(self, to);
    }

    fn read(from: &mut Reader) -> Result<Self> {
        Coefficients::read(from)?.read_terms(from)
    }
}

impl<R: Ring> Stored for Series<R> {
    const KIND: u64 = 5;

    fn write(&self, to: &mut Writer) {
        self.terms.write(to);
        to.count(self.precision as u64);
    }

    fn read(from: &mut Reader) -> Result<Self> {
        Ok(Self::new(Poly::read(from)?, from.count()? as usize))
    }
}

impl<R: Ring> Stored for Fraction<R> {
    const KIND: u64 = 6;

    fn write(&self, to: &mut Writer) {
        let coefficients = Coefficients::write(&self.numerator().ring, to);
        coefficients.write_terms(self.numerator(), to);
        coefficients.write_terms(self.denominator(), to);
    }

    /// The bytes may come from anywhere, so the fraction is cancelled again.
    fn read(from: &mut Reader) -> Result<Self> {
        let coefficients = Coefficients::read(from)?;
        Self::new(&coefficients.read_terms(from)?, &coefficients.read_terms(from)?)
    }
}
