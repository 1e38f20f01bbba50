//! The class `Poly`, as far as its operations are so quick that Python's own code would be most of their time.
//!
//! `python/bezout/_poly.py` adds the other methods to this class. Those that are called from here take whatever
//! operands have no quick way.

use std::sync::{LazyLock, Mutex};

use bezout::internal::Variables;
use bezout::{Integers, Rational, Rationals, Residues};
use bezout_dynamic::{AnyPoly, Number, Operator};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::limits::{exception, run};
use crate::numbers::{integer, is_plain_number, python_integer, python_rational, rational};
use crate::value::Value;

type Object<'py> = Bound<'py, PyAny>;

/// The base of `Poly`, `Series` and `RationalFunction`.
#[pyclass(frozen, subclass, module = "bezout._native")]
pub struct Element;

#[pymethods]
impl Element {
    #[new]
    fn new() -> Self {
        Self
    }
}

#[pyclass(frozen, subclass, mapping, extends = Element, module = "bezout")]
pub struct Poly {
    value: Holding,
    /// The caller's SymPy objects, by the names that stand for them.
    symbols: Option<Py<PyDict>>,
}

/// A short polynomial lies in its object, which saves an allocation. It is copied for the methods that Python adds.
enum Holding {
    Own(AnyPoly),
    Shared(Value),
}

impl From<AnyPoly> for Holding {
    #[inline]
    fn from(f: AnyPoly) -> Self {
        const SHORT: usize = 32;
        if f.stored_count() <= SHORT {
            Self::Own(f.without_needless_fractions())
        } else {
            Self::Shared(f.into())
        }
    }
}

impl Poly {
    #[inline]
    fn initializer(self) -> PyClassInitializer<Self> {
        PyClassInitializer::from(Element).add_subclass(self)
    }

    #[inline]
    fn any(&self) -> &AnyPoly {
        match &self.value {
            Holding::Own(f) => f,
            Holding::Shared(value) => &value.0,
        }
    }

    /// Another polynomial in the same symbols.
    #[inline]
    fn with<'py>(&self, py: Python<'py>, f: AnyPoly) -> PyResult<Object<'py>> {
        let symbols = self.symbols.as_ref().map(|symbols| symbols.clone_ref(py));
        Ok(Bound::new(py, Self { value: f.into(), symbols }.initializer())?.into_any())
    }

    fn number<'py>(&self, py: Python<'py>, number: Number) -> PyResult<Object<'py>> {
        match number {
            Number::Rational(n) => python_rational(py, &n),
            Number::Algebraic(constant) => self.with(py, *constant),
        }
    }

    /// Does `work` on a second operand, if that is a number or a polynomial whose symbols need no merging. It is also
    /// given whichever operand has the symbols.
    #[inline]
    fn beside<T>(
        &self,
        other: &Object,
        work: impl FnOnce(&AnyPoly, &Self) -> PyResult<Option<T>>,
    ) -> PyResult<Option<T>> {
        let constant;
        let (other, source) = if let Ok(other) = other.cast::<Self>() {
            match (&self.symbols, &other.get().symbols) {
                (Some(own), Some(others)) if !own.is(others) => return Ok(None),
                (None, _) => (other.get().any(), other.get()),
                _ => (other.get().any(), self),
            }
        } else if is_plain_number(other) {
            constant = AnyPoly::constant(rational(other)?);
            (&constant, self)
        } else {
            return Ok(None);
        };
        work(other, source)
    }

    fn operate<'py>(
        slf: &Bound<'py, Self>,
        operator: Operator,
        other: &Object<'py>,
        side: Side,
    ) -> PyResult<Object<'py>> {
        let (py, own) = (slf.py(), slf.get().any());
        if !other.is_instance_of::<Self>()
            && (side == Side::Left || operator != Operator::Divide)
            && is_plain_number(other)
        {
            let number = rational(other)?;
            let is_short = own.is_quick_to_copy()
                && number.numerator().bit_len().max(number.denominator().bit_len()) <= SHORT_BITS;
            let work = || match (side, operator) {
                (Side::Right, Operator::Subtract) => {
                    own.negated().operate_with_number(Operator::Add, &number)
                }
                _ => own.operate_with_number(operator, &number),
            };
            if let Some(f) = run(py, is_short, work)? {
                return slf.get().with(py, f);
            }
        }
        let direct = slf.get().beside(other, |other, source| {
            let (f, g) = if side == Side::Left { (own, other) } else { (other, own) };
            let result = run(py, f.is_quick_with(operator, g), || f.operate_directly(operator, g))?;
            result.map(|f| source.with(py, f)).transpose()
        })?;
        let symbol = match operator {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
        };
        direct.map_or_else(
            || slf.call_method1(intern!(py, "_operate"), (symbol, other, side == Side::Right)),
            Ok,
        )
    }

    /// The quotient and the remainder, or one of them.
    fn divide<'py>(
        slf: &Bound<'py, Self>,
        other: &Object<'py>,
        part: Option<usize>,
    ) -> PyResult<Object<'py>> {
        let (py, f) = (slf.py(), slf.get().any());
        let direct = slf.get().beside(other, |g, source| {
            let is_short = f.is_short_list() && g.is_short_list() && f.variables() == g.variables();
            let Some([quotient, remainder]) = run(py, is_short, || f.div_rem_directly(g))? else {
                return Ok(None);
            };
            Ok(Some(match part {
                Some(part) => source.with(py, if part == QUOTIENT { quotient } else { remainder })?,
                None => (source.with(py, quotient)?, source.with(py, remainder)?).into_bound_py_any(py)?,
            }))
        })?;
        direct.map_or_else(|| Self::divide_in_python(slf, other, part, Side::Left), Ok)
    }

    fn divide_in_python<'py>(
        slf: &Bound<'py, Self>,
        other: &Object<'py>,
        part: Option<usize>,
        side: Side,
    ) -> PyResult<Object<'py>> {
        slf.call_method1(intern!(slf.py(), "_divide"), (other, part, side == Side::Right))
    }

    /// The value at numbers, or at one polynomial.
    fn at<'py>(&self, values: &Bound<'py, PyTuple>) -> PyResult<Option<Object<'py>>> {
        let (py, f) = (values.py(), self.any());
        if values.len() != f.variables().len() {
            return Ok(None);
        } else if values.len() == 1 {
            let value = values.get_borrowed_item(0)?;
            if value.is_instance_of::<Self>() {
                return self.beside(&value, |inner, source| {
                    let composition = run(py, is_short_composition(f, inner), || f.compose_directly(inner))?;
                    composition.map(|f| source.with(py, f)).transpose()
                });
            }
        }
        if !values.iter_borrowed().all(|value| is_plain_number(&value)) {
            return Ok(None);
        }
        let point: &[Rational] = match values.len() {
            1 => &[rational(&*values.get_borrowed_item(0)?)?],
            _ => &values.iter_borrowed().map(|value| rational(&value)).collect::<PyResult<Vec<_>>>()?,
        };
        let is_word = |n: &Rational| n.numerator().bit_len().max(n.denominator().bit_len()) <= 64;
        let is_short = f.is_short() && f.total_degree() <= Some(SHORT_DEGREE) && point.iter().all(is_word);
        self.number(py, run(py, is_short, || f.evaluate(point))?).map(Some)
    }
}

/// Where the polynomial whose operator is called stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// The places of the two results of `divmod`.
const QUOTIENT: usize = 0;
const REMAINDER: usize = 1;

/// A number of so many bits keeps a short polynomial short.
const SHORT_BITS: usize = 1 << 10;

/// A value or a composition of short polynomials is itself short up to this degree.
const SHORT_DEGREE: u128 = 64;

fn is_short_composition(f: &AnyPoly, inner: &AnyPoly) -> bool {
    let degree = |f: &AnyPoly| f.total_degree().unwrap_or(0);
    f.is_short_list() && inner.is_short_list() && degree(f) * degree(inner) <= SHORT_DEGREE
}

/// The polynomial in `x` whose coefficients are a list of plain numbers, perhaps modulo a word.
fn from_list(source: &Object, modulus: Option<&Object>) -> PyResult<Option<AnyPoly>> {
    static X: LazyLock<Variables> = LazyLock::new(|| ["x".to_owned()].into());
    let Ok(list) = source.cast_exact::<PyList>() else { return Ok(None) };
    let mut integers = Vec::with_capacity(list.len());
    for c in list {
        if c.is_exact_instance_of::<PyInt>() {
            integers.push(integer(&c)?);
        } else if modulus.is_none() && list.iter().all(|c| is_plain_number(&c)) {
            let fractions = list.iter().map(|c| rational(&c)).collect::<PyResult<Vec<_>>>()?;
            return Ok(Some(AnyPoly::from_poly(bezout::Poly::new(Rationals, fractions), &X)));
        } else {
            return Ok(None);
        }
    }
    Ok(match modulus {
        None => Some(AnyPoly::from_poly(bezout::Poly::new(Integers, integers), &X)),
        Some(n) => {
            residues(n).map(|ring| AnyPoly::from_poly(bezout::Poly::from_integers(ring, integers), &X))
        }
    })
}

/// A new ring tests its modulus for primality, so the last one is kept.
fn residues(modulus: &Object) -> Option<Residues> {
    static LAST: Mutex<Option<Residues>> = Mutex::new(None);
    let modulus: u64 = modulus.cast_exact::<PyInt>().ok()?.extract().ok()?;
    let mut last = LAST.try_lock().ok()?;
    if last.is_none_or(|ring| ring.modulus() != modulus) {
        *last = Residues::new(modulus).ok();
    }
    *last
}

#[pymethods]
impl Poly {
    #[new]
    #[pyo3(signature = (source, *, r#mod = None, field = None, vars = None))]
    fn new(
        source: &Object,
        r#mod: Option<&Object>,
        field: Option<&Object>,
        vars: Option<&Object>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let py = source.py();
        if field.is_none() && vars.is_none() {
            if let Some(f) = from_list(source, r#mod)? {
                return Ok(Self { value: f.into(), symbols: None }.initializer());
            } else if r#mod.is_none() && is_plain_number(source) {
                return Ok(
                    Self { value: Holding::Shared(Value::constant(source)?), symbols: None }.initializer()
                );
            }
        }
        let read = py.get_type::<Self>().call_method1(intern!(py, "_read"), (source, r#mod, field, vars))?;
        let (value, symbols): (Bound<Value>, _) = read.extract()?;
        Ok(Self { value: Holding::Shared(value.get().clone()), symbols }.initializer())
    }

    #[staticmethod]
    fn _wrap<'py>(value: &Bound<'py, Value>, symbols: Option<Py<PyDict>>) -> PyResult<Bound<'py, Self>> {
        Bound::new(value.py(), Self { value: Holding::Shared(value.get().clone()), symbols }.initializer())
    }

    #[getter(_value)]
    fn value(&self) -> Value {
        match &self.value {
            Holding::Own(f) => f.clone().into(),
            Holding::Shared(value) => value.clone(),
        }
    }

    #[getter(_symbols)]
    fn symbols(&self) -> Option<&Py<PyDict>> {
        self.symbols.as_ref()
    }

    /// The highest exponent of a variable, or else the total degree. That of 0 is -1.
    ///
    /// >>> Poly("x^2*y + 1").degree(), Poly("x^2*y + 1").degree("y")
    /// (3, 1)
    #[pyo3(signature = (var = None))]
    fn degree<'py>(slf: &Bound<'py, Self>, var: Option<&Object<'py>>) -> PyResult<Object<'py>> {
        match (slf.get().any().total_degree(), var) {
            (None, _) => (-1).into_bound_py_any(slf.py()),
            (Some(degree), None) => python_integer(slf.py(), &degree.into()),
            (_, Some(var)) => slf.call_method1(intern!(slf.py(), "_degree_in"), (var,)),
        }
    }

    /// All coefficients of a polynomial in one variable, from the constant term up.
    ///
    /// >>> Poly("x^2/2 - 3").coeffs()
    /// [-3, 0, Fraction(1, 2)]
    fn coeffs<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        self.any().coefficients(0).map_err(exception)?.into_iter().map(|c| self.number(py, c)).collect()
    }

    /// The coefficient of the leading term, by the order of `vars`. That of 0 is 0.
    ///
    /// >>> Poly("y^5 - 3x*y").leading_coefficient()
    /// -3
    fn leading_coefficient<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.number(py, self.any().leading_coefficient())
    }

    /// The derivative by a variable, which may be left out if there is only one.
    ///
    /// >>> Poly("x^3").derivative(), Poly("x^3*y").derivative("y")
    /// (Poly('3*x^2'), Poly('x^3', vars='x y'))
    #[pyo3(signature = (var = None))]
    fn derivative<'py>(slf: &Bound<'py, Self>, var: Option<&Object<'py>>) -> PyResult<Object<'py>> {
        let (py, f) = (slf.py(), slf.get().any());
        let name = match (var, &f.variables()[..]) {
            (None, [only]) => Some(only),
            (Some(var), names) if slf.get().symbols.is_none() => {
                var.extract::<&str>().ok().and_then(|var| names.iter().find(|name| *name == var))
            }
            _ => None,
        };
        let Some(name) = name else { return slf.call_method1(intern!(py, "_derivative"), (var,)) };
        slf.get().with(py, run(py, f.is_quick_to_copy(), || Ok(f.derivative(name)))?)
    }

    /// The greatest common divisor, as the function `gcd` gives it.
    ///
    /// >>> Poly("x^2 - 1").gcd("x^3 - 1")
    /// Poly('x - 1')
    fn gcd<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, f) = (slf.py(), slf.get().any());
        let direct = slf.get().beside(other, |g, source| {
            let is_short = f.is_short_list() && g.is_short_list() && f.variables() == g.variables();
            run(py, is_short, || f.gcd_directly(g))?.map(|gcd| source.with(py, gcd)).transpose()
        })?;
        direct.map_or_else(|| slf.call_method1(intern!(py, "_gcd"), (other,)), Ok)
    }

    fn __getitem__<'py>(&self, key: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, count) = (key.py(), self.any().variables().len());
        if count == 1
            && key.is_exact_instance_of::<PyInt>()
            && let Ok(exponent) = key.extract()
        {
            return self.number(py, self.any().coefficient(&[exponent]));
        }
        let exponents: Vec<u64> =
            py.get_type::<Self>().call_method1("_exponents", (key, count))?.extract()?;
        if count == 0 && exponents.iter().any(|&exponent| exponent > 0) {
            return 0.into_bound_py_any(py);
        }
        self.number(py, self.any().coefficient(&exponents))
    }

    #[pyo3(signature = (*values, **named))]
    fn __call__<'py>(
        slf: &Bound<'py, Self>,
        values: &Bound<'py, PyTuple>,
        named: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Object<'py>> {
        let direct = if named.is_none() { slf.get().at(values)? } else { None };
        direct.map_or_else(|| slf.call_method1(intern!(slf.py(), "_at"), (values, named)), Ok)
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.with(py, self.any().negated())
    }

    fn __pow__<'py>(
        slf: &Bound<'py, Self>,
        exponent: &Object<'py>,
        modulus: Option<&Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let (py, f) = (slf.py(), slf.get().any());
        let word = exponent.cast_exact::<PyInt>().ok().and_then(|exponent| exponent.extract::<u32>().ok());
        let Some(word) = word.filter(|_| modulus.is_none()) else {
            return slf.call_method1(intern!(py, "_power"), (exponent, modulus));
        };
        let short = if f.is_short() { run(py, true, || Ok(f.short_power(word.into())))? } else { None };
        let power = short.map_or_else(|| run(py, false, || f.pow(word.into())), Ok)?;
        slf.get().with(py, power)
    }

    fn __bool__(&self) -> bool {
        !self.any().is_zero()
    }

    fn __eq__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, f) = (slf.py(), slf.get().any());
        let direct = match other.cast::<Self>() {
            Ok(other) => match (&slf.get().symbols, &other.get().symbols) {
                // One name may stand for two symbols.
                (Some(own), Some(others)) if !own.is(others) => {
                    f.equals_directly(other.get().any()).filter(|equal| !equal)
                }
                _ => f.equals_directly(other.get().any()),
            },
            Err(_) if other.is_exact_instance_of::<PyInt>() => {
                match f.is_constant().then(|| f.leading_coefficient()) {
                    None => Some(false),
                    Some(Number::Rational(n)) => Some(n == integer(other)?.into()),
                    Some(Number::Algebraic(_)) => None,
                }
            }
            Err(_) => None,
        };
        direct.map_or_else(
            || slf.call_method1(intern!(py, "_equals"), (other,)),
            |equal| equal.into_bound_py_any(py),
        )
    }

    fn __hash__(slf: &Bound<Self>) -> PyResult<isize> {
        let f = slf.get().any();
        let number = f.is_constant().then(|| slf.call_method0(intern!(slf.py(), "_rational"))).transpose()?;
        number
            .filter(|number| !number.is_none())
            .map_or_else(|| Ok(f.fingerprint() as isize), |number| number.hash())
    }

    fn __str__(&self, py: Python) -> PyResult<String> {
        self.value().format(py, "text", None)
    }

    fn __add__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Add, other, Side::Left)
    }

    fn __radd__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Add, other, Side::Right)
    }

    fn __sub__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Subtract, other, Side::Left)
    }

    fn __rsub__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Subtract, other, Side::Right)
    }

    fn __mul__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Multiply, other, Side::Left)
    }

    fn __rmul__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Multiply, other, Side::Right)
    }

    fn __truediv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Divide, other, Side::Left)
    }

    fn __rtruediv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::operate(slf, Operator::Divide, other, Side::Right)
    }

    fn __divmod__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::divide(slf, other, None)
    }

    fn __floordiv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::divide(slf, other, Some(QUOTIENT))
    }

    fn __mod__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::divide(slf, other, Some(REMAINDER))
    }

    fn __rdivmod__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::divide_in_python(slf, other, None, Side::Right)
    }

    fn __rfloordiv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::divide_in_python(slf, other, Some(QUOTIENT), Side::Right)
    }

    fn __rmod__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        Self::divide_in_python(slf, other, Some(REMAINDER), Side::Right)
    }
}
