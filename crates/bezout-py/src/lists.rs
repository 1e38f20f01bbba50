//! Polynomials to and from the two forms that SymPy computes in: nested lists, and dicts from tuples of exponents.
//!
//! A nested list has the coefficients of the first variable, the leading one first, and each is such a list in the other
//! variables. The polynomial 0 is an empty list inside a list for each further variable.

use bezout::internal::invalid;
use bezout::{Integers, MultiPoly, Rational, Rationals};
use bezout_dynamic::{AnyPoly, Number};
use pyo3::exceptions::{PyAttributeError, PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::limits::exception;
use crate::numbers::{python_integer, rational};

/// SymPy does not check what its lists and dicts hold, so a part of the wrong type is bad input and no fault.
#[cold]
fn unfit(part: &Bound<PyAny>, error: PyErr, message: &str) -> PyErr {
    let py = part.py();
    let is_about_part = error.is_instance_of::<PyTypeError>(py)
        || error.is_instance_of::<PyAttributeError>(py)
        || error.is_instance_of::<PyOverflowError>(py);
    if is_about_part { exception(invalid(message)) } else { error }
}

fn coefficient(c: &Bound<PyAny>) -> PyResult<Rational> {
    rational(c).map_err(|error| unfit(c, error, "a coefficient must be an integer or a fraction"))
}

fn exponent(e: &Bound<PyAny>) -> PyResult<u64> {
    e.extract().map_err(|error| unfit(e, error, "an exponent must be a whole number from 0 to below 2^64"))
}

/// Terms as they are read: all their exponents in one list.
#[derive(Default)]
struct Terms {
    exponents: Vec<u64>,
    coefficients: Vec<Rational>,
}

impl Terms {
    /// `path` has the exponents of the variables before this list's, and `depth` more follow.
    fn read_lists(&mut self, list: &Bound<PyAny>, path: &mut Vec<u64>, depth: usize) -> PyResult<()> {
        let list =
            list.cast::<PyList>().map_err(|_| exception(invalid("the coefficients must be in a list")))?;
        for (exponent, item) in (0..list.len() as u64).rev().zip(list) {
            path.push(exponent);
            if depth > 0 {
                self.read_lists(&item, path, depth - 1)?;
            } else if let c = coefficient(&item)?
                && !c.is_zero()
            {
                self.exponents.extend_from_slice(path);
                self.coefficients.push(c);
            }
            path.pop();
        }
        Ok(())
    }

    fn polynomial(self, variables: &[String]) -> PyResult<AnyPoly> {
        let count = variables.len();
        let exponents = (0..self.coefficients.len()).map(|term| &self.exponents[term * count..][..count]);
        if self.coefficients.iter().all(Rational::is_integer) {
            let integers = self.coefficients.iter().map(|c| c.numerator().clone());
            return MultiPoly::new(Integers, variables, exponents.zip(integers))
                .map(AnyPoly::from)
                .map_err(exception);
        }
        MultiPoly::new(Rationals, variables, exponents.zip(self.coefficients))
            .map(AnyPoly::from)
            .map_err(exception)
    }
}

/// Lists are nested at most this deep, so that no recursion can overflow the stack. Python's own limit is alike.
const MOST_DEPTH: usize = 1000;

fn depth(variables: &[String]) -> PyResult<usize> {
    let depth = variables.len().checked_sub(1).filter(|&depth| depth < MOST_DEPTH);
    depth.ok_or_else(|| PyValueError::new_err(format!("nested lists have from 1 to {MOST_DEPTH} variables")))
}

pub fn from_lists(variables: &[String], lists: &Bound<PyAny>) -> PyResult<AnyPoly> {
    let mut terms = Terms::default();
    terms.read_lists(lists, &mut Vec::new(), depth(variables)?)?;
    terms.polynomial(variables)
}

pub fn from_pairs<'py>(
    variables: &[String],
    pairs: impl Iterator<Item = (Bound<'py, PyAny>, Bound<'py, PyAny>)>,
) -> PyResult<AnyPoly> {
    let mut terms = Terms::default();
    for (monomial, c) in pairs {
        let monomial = monomial.cast::<PyTuple>().ok().filter(|monomial| monomial.len() == variables.len());
        let monomial =
            monomial.ok_or_else(|| exception(invalid("a term needs an exponent for each variable")))?;
        for e in monomial.iter_borrowed() {
            terms.exponents.push(exponent(&e)?);
        }
        terms.coefficients.push(coefficient(&c)?);
    }
    terms.polynomial(variables)
}

/// How the caller's numbers are made.
#[derive(FromPyObject)]
pub struct Maker<'py>(
    /// Without one, they are plain integers.
    Option<Bound<'py, PyAny>>,
    /// Whether it takes a denominator after the numerator.
    bool,
);

impl<'py> Maker<'py> {
    fn number(&self, py: Python<'py>, number: &Number) -> PyResult<Bound<'py, PyAny>> {
        match (number, self) {
            (Number::Rational(n), Self(Some(make), true)) => {
                make.call1((python_integer(py, n.numerator())?, python_integer(py, n.denominator())?))
            }
            (Number::Rational(n), Self(make, _)) if n.is_integer() => {
                let n = python_integer(py, n.numerator())?;
                make.as_ref().map_or_else(|| Ok(n.clone()), |make| make.call1((&n,)))
            }
            _ => Err(exception(invalid("a coefficient is not of the kind that was asked for"))),
        }
    }

    pub fn dict(&self, py: Python<'py>, f: &AnyPoly) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(py);
        for (exponents, c) in f.terms() {
            dict.set_item(PyTuple::new(py, exponents)?, self.number(py, &c)?)?;
        }
        Ok(dict)
    }

    pub fn lists(&self, py: Python<'py>, f: &AnyPoly) -> PyResult<Bound<'py, PyList>> {
        let zero = self.number(py, &Number::Rational(Rational::ZERO))?;
        self.nested(&f.terms(), 0, depth(f.variables())?, &zero)
    }

    /// For terms that descend, and differ only from this variable on. `depth` more follow it.
    fn nested(
        &self,
        mut terms: &[(Vec<u64>, Number)],
        variable: usize,
        depth: usize,
        zero: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(zero.py());
        let len = terms.first().map_or(u64::from(depth > 0), |(exponents, _)| exponents[variable] + 1);
        for exponent in (0..len).rev() {
            let run;
            (run, terms) =
                terms.split_at(terms.iter().take_while(|term| term.0[variable] == exponent).count());
            match (depth, run) {
                (0, []) => list.append(zero),
                (0, [(_, c), ..]) => list.append(self.number(zero.py(), c)?),
                _ => list.append(self.nested(run, variable + 1, depth - 1, zero)?),
            }?;
        }
        Ok(list)
    }
}
