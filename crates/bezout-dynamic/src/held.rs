//! A polynomial in the form that suits it.

use std::borrow::Cow;

use bezout::internal::{Dense, Sparse, Storage, Variables, is_dense};
use bezout::{MultiPoly, Poly, Result, Ring};

/// A polynomial that lists one variable and has enough of its powers is dense, so it never passes through terms.
#[derive(Clone, Debug)]
pub enum Held<R: Ring> {
    Dense(Poly<R>, Variables),
    /// The box keeps the other kind quick to move.
    Sparse(Box<MultiPoly<R>>),
}

impl<R: Ring> Held<R> {
    /// `variables` has one name.
    pub fn from_poly(f: Poly<R>, variables: &Variables) -> Self {
        let degree = f.degree().unwrap_or(0);
        let terms =
            (0..degree).filter(|&i| !f.storage().is_zero_at(f.ring(), i)).take(degree / 8).count() + 1;
        if is_dense(degree as u64, terms) {
            Self::Dense(f, variables.clone())
        } else {
            Self::Sparse(spread(f, variables).into())
        }
    }

    pub fn from_terms(f: MultiPoly<R>) -> Self {
        if f.variables().len() != 1 || !f.is_zero() && !is_dense(f.exponents_of(0)[0], f.len()) {
            return Self::Sparse(f.into());
        }
        let variables = f.shared_variables().clone();
        Self::Dense(f.into_short_poly(), variables)
    }

    pub fn ring(&self) -> &R {
        match self {
            Self::Dense(f, _) => f.ring(),
            Self::Sparse(f) => f.ring(),
        }
    }

    pub fn variables(&self) -> &Variables {
        match self {
            Self::Dense(_, variables) => variables,
            Self::Sparse(f) => f.shared_variables(),
        }
    }

    /// All that are stored. Those of a dense polynomial ascend, and may be 0.
    pub fn storage(&self) -> &R::Storage {
        match self {
            Self::Dense(f, _) => f.storage(),
            Self::Sparse(f) => f.storage(),
        }
    }

    /// How many those are.
    pub fn stored_count(&self) -> usize {
        self.storage().count()
    }

    /// Those as a slice, unless bringing fractions to lowest terms passes a limit.
    pub fn stored_coefficients(&self) -> Result<&[R::Element]> {
        self.storage().view()
    }

    pub fn term_count(&self) -> usize {
        (0..self.stored_count()).filter(|&i| !self.storage().is_zero_at(self.ring(), i)).count()
    }

    pub fn terms(&self) -> Cow<'_, MultiPoly<R>> {
        match self {
            Self::Dense(f, variables) => Cow::Owned(spread(f.clone(), variables)),
            Self::Sparse(f) => Cow::Borrowed(f),
        }
    }

    /// It fails if several variables occur.
    pub fn poly(&self) -> Result<Cow<'_, Poly<R>>> {
        match self {
            Self::Dense(f, _) => Ok(Cow::Borrowed(f)),
            Self::Sparse(f) => f.to_poly().map(Cow::Owned),
        }
    }

    /// The list of coefficients, if this is dense in these variables or has none.
    pub fn dense_in(&self, variables: &Variables) -> Option<Cow<'_, Poly<R>>> {
        match self {
            Self::Dense(f, own) => (own == variables).then_some(Cow::Borrowed(f)),
            Self::Sparse(f) => {
                f.variables().is_empty().then(|| Cow::Owned(MultiPoly::clone(f).into_short_poly()))
            }
        }
    }

    /// Both as lists of coefficients, and their variable, if one is dense and the other fits it.
    pub fn dense_pair<'a>(&'a self, other: &'a Self) -> Option<([Cow<'a, Poly<R>>; 2], &'a Variables)> {
        let ((Self::Dense(_, variables), _) | (_, Self::Dense(_, variables))) = (self, other) else {
            return None;
        };
        Some(([self.dense_in(variables)?, other.dense_in(variables)?], variables))
    }

    pub fn as_constant(&self) -> Option<R::Element> {
        match self {
            Self::Dense(f, _) => (f.degree() <= Some(0)).then(|| f.coefficient(0)),
            Self::Sparse(f) => f.as_constant(),
        }
    }

    /// The first `len` coefficients of a polynomial in one variable.
    pub fn list(&self, len: usize) -> Result<Vec<R::Element>> {
        let mut list = self.poly()?.into_owned().into_coefficients();
        list.resize(len, self.ring().zero());
        Ok(list)
    }
}

fn spread<R: Ring>(f: Poly<R>, variables: &Variables) -> MultiPoly<R> {
    MultiPoly::empty(f.ring().clone(), variables.clone()).with_poly(f, 0)
}
