//! The table of operations. The operands of each lie over one ring, and a number is a constant polynomial.
//!
//! What works in one variable takes polynomials in which no other occurs, and gives its results in `variable`.

use std::borrow::Cow;

use bezout::internal::{
    self, Dense, SeriesFunction, Sparse, Storage, Variables, coprime_fraction, image, invalid, invert,
};
use bezout::{
    Algorithm, Factorization, Fraction, Integer, Integers, MultiPoly, Poly, Rational, Rationals, Result,
    Ring, Series,
};

use crate::any::{AnyPoly, Number, Variant, with_poly};
use crate::command::Operator;
use crate::held::Held;

macro_rules! operate {
    ($operator:expr, $a:expr, $b:expr, $quotient:expr) => {
        match $operator {
            Operator::Add => $a.checked_add($b),
            Operator::Subtract => $a.checked_sub($b),
            Operator::Multiply => $a.checked_mul($b),
            Operator::Divide => $quotient,
        }
    };
}

/// Evaluates `$body` on two polynomials in the same form, with `$any` as the way back from that form.
macro_rules! with_pair {
    ($first:expr, $second:expr, |$f:ident, $g:ident, $any:ident| $body:expr) => {
        with_poly!($first, |held| match held.dense_pair(held.sibling($second)) {
            Some(([f, g], variables)) => {
                let ($f, $g, $any) = (&*f, &*g, |f| AnyPoly::from_poly(f, variables));
                $body
            }
            None => {
                let ($f, $g, $any) = (&*held.terms(), &*held.sibling($second).terms(), AnyPoly::from);
                $body
            }
        })
    };
}

/// Evaluates `$body` on the terms of two polynomials.
macro_rules! with_terms {
    ($first:expr, $second:expr, |$f:ident, $g:ident| $body:expr) => {
        with_poly!($first, |held| {
            let ($f, $g) = (&*held.terms(), &*held.sibling($second).terms());
            $body
        })
    };
}

pub(crate) fn needs_field<T>() -> Result<T> {
    Err(invalid("this divides, and needs a field: leave out --over Z"))
}

/// A polynomial or a root, with its multiplicity.
pub(crate) type Repeated = Vec<(AnyPoly, usize)>;

impl AnyPoly {
    pub(crate) fn sides<R: Variant>(fraction: Fraction<R>) -> [Self; 2] {
        let (numerator, denominator) = fraction.into_parts();
        [numerator.into(), denominator.into()]
    }

    pub(crate) fn from_series<R: Variant>(series: Series<R>, variable: &Variables) -> (Self, usize) {
        let precision = series.precision();
        (Self::from_poly(series.into_poly(), variable), precision)
    }

    /// A divisor must be a number.
    pub(crate) fn arithmetic(&self, operator: Operator, other: &Self) -> Result<Self> {
        with_pair!(self, other, |f, g, any| operate!(operator, f, g, return self.over_number(other)).map(any))
    }

    pub(crate) fn product(&self, other: &Self) -> Result<Self> {
        self.arithmetic(Operator::Multiply, other)
    }

    fn over_number(&self, divisor: &Self) -> Result<Self> {
        let inverse = with_poly!(divisor, |g| {
            let divisor = g.as_constant().ok_or_else(|| invalid("the divisor must be a number"))?;
            g.number(invert(g.ring(), &divisor, "the divisor")?)
        });
        self.product(&inverse)
    }

    /// `-self`.
    pub fn negated(&self) -> Self {
        with_poly!(self, |f| match f {
            Held::Dense(f, variables) => Variant::wrap(Held::Dense(-f, variables.clone())),
            Held::Sparse(f) => (-&**f).into(),
        })
    }

    /// As [`MultiPoly::pow`].
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        with_poly!(self, |f| f.terms().pow(exponent).map(Self::from))
    }

    pub(crate) fn div_rem(&self, divisor: &Self) -> Result<[Self; 2]> {
        with_pair!(self, divisor, |f, g, any| f.div_rem(g).map(|(q, r)| [any(q), any(r)]))
    }

    /// `None` if there is a remainder.
    #[cfg(feature = "direct")]
    pub(crate) fn exact_div(&self, divisor: &Self) -> Result<Option<Self>> {
        with_pair!(self, divisor, |f, g, any| Ok(f.exact_div(g)?.map(any)))
    }

    /// As [`MultiPoly::derivative`].
    pub fn derivative(&self, variable: &str) -> Self {
        with_poly!(self, |f| match f {
            Held::Dense(f, variables) if variables[0] == variable =>
                Self::from_poly(f.derivative(), variables),
            _ => f.terms().derivative(variable).into(),
        })
    }

    pub(crate) fn integral(&self, variable: &str) -> Result<Self> {
        with_poly!(self, |f| f.terms().integral(variable).map(Self::from))
    }

    pub(crate) fn shift(&self, variable: &str, offset: &Self) -> Result<Self> {
        with_poly!(self, |f| match (f, f.constant_of(offset)) {
            (Held::Dense(f, variables), offset) if variables[0] == variable =>
                Ok(Self::from_poly(f.shift(&offset)?, variables)),
            (_, offset) => f.terms().shift(variable, &offset).map(Self::from),
        })
    }

    pub(crate) fn substitute(&self, variable: &str, value: &Self) -> Result<Self> {
        with_terms!(self, value, |f, g| f.substitute(variable, g).map(Self::from))
    }

    pub(crate) fn substitute_all(&self, variables: &[String], values: &[Cow<Self>]) -> Result<Self> {
        with_poly!(self, |f| {
            let values: Vec<_> = values.iter().map(|value| f.sibling(value).terms()).collect();
            let pairs: Vec<_> =
                variables.iter().map(String::as_str).zip(values.iter().map(Cow::as_ref)).collect();
            f.terms().substitute_all(&pairs).map(Self::from)
        })
    }

    /// As [`MultiPoly::evaluate`], at the images of rational numbers.
    pub fn evaluate(&self, point: &[Rational]) -> Result<Number> {
        if matches!(self, Self::Integers(_)) && !point.iter().all(Rational::is_integer) {
            return self.image_over(&Self::zero(Rationals))?.evaluate(point);
        }
        with_poly!(self, |f| {
            let value = match (f, point) {
                (Held::Dense(f, _), [number]) if is_affordable(f, number) => {
                    f.evaluate(&image(f.ring(), number)?)
                }
                _ => f.terms().evaluate(
                    &point.iter().map(|number| image(f.ring(), number)).collect::<Result<Vec<_>>>()?,
                )?,
            };
            Ok(Number::new(f, &value))
        })
    }

    /// The content and the primitive part. Over a finite field or a number field, the content is the leading coefficient.
    pub(crate) fn split_content(&self) -> Result<[Self; 2]> {
        self.require_domain()?;
        Ok(match self {
            Self::Integers(f) => [f.number(f.terms().content()), f.terms().primitive_part().into()],
            Self::Rationals(f) => [f.number(f.terms().content()?), f.terms().primitive_part()?.into()],
            _ if self.is_zero() => [self.clone(), self.clone()],
            _ => {
                let lead = with_poly!(self, |f| f.number(f.terms().storage()[0].to_owned()));
                let monic = self.over_number(&lead)?;
                [lead, monic]
            }
        })
    }

    /// The same for the coefficients of the powers of a variable.
    pub(crate) fn split_content_in(&self, variable: &str) -> Result<[Self; 2]> {
        with_poly!(self, |f| {
            let content = f.terms().content_in(variable)?;
            let primitive = f.terms().exact_div(&content)?.expect("the content divides");
            Ok([content.into(), primitive.into()])
        })
    }

    /// The least common denominator of the coefficients, or of their coordinates.
    pub(crate) fn denominator(&self) -> Self {
        let lcm = |numbers: &[Rational], start: Integer| {
            numbers.iter().fold(start, |lcm, c| lcm.lcm(c.denominator()))
        };
        let denominator = match self {
            Self::Rationals(f) => lcm(f.storage(), Integer::ONE),
            Self::NumberField(f) => {
                f.storage().iter().fold(Integer::ONE, |start, c| lcm(&f.ring().coordinates(c), start))
            }
            _ => Integer::ONE,
        };
        with_poly!(self, |f| f.number(f.ring().integer(&denominator)))
    }

    /// The gcd of two.
    #[cfg(feature = "direct")]
    pub(crate) fn pair_gcd(&self, other: &Self) -> Result<Self> {
        with_pair!(self, other, |f, g, any| f.gcd(g).map(any))
    }

    /// The gcd of one or more in the same variables, followed by the cofactors if they are wanted.
    pub(crate) fn gcd_of(
        inputs: &[Cow<Self>],
        algorithm: Algorithm,
        with_cofactors: bool,
    ) -> Result<Vec<Self>> {
        macro_rules! gcd {
            ($type:ident, $inputs:expr, $any:expr) => {{
                let (gcd, cofactors) = match with_cofactors {
                    true => $type::gcd_with_cofactors($inputs, algorithm)?,
                    false => ($type::gcd_of($inputs, algorithm)?, Vec::new()),
                };
                let mut results = vec![$any(gcd)];
                cofactors.into_iter().for_each(|cofactor| results.push($any(cofactor)));
                Ok(results)
            }};
        }
        with_poly!(&*inputs[0], |f| {
            let (mut dense, mut sparse) = (Vec::new(), Vec::new());
            inputs.iter().for_each(|g| {
                if let Held::Dense(g, _) = f.sibling(g) {
                    dense.push(g)
                }
            });
            if dense.len() == inputs.len() {
                return gcd!(Poly, dense, |g| Self::from_poly(g, f.variables()));
            }
            inputs.iter().for_each(|g| sparse.push(f.sibling(g).terms()));
            gcd!(MultiPoly, sparse.iter().map(Cow::as_ref), Self::from)
        })
    }

    pub(crate) fn lcm(&self, other: &Self) -> Result<Self> {
        with_pair!(self, other, |f, g, any| f.lcm(g).map(any))
    }

    pub(crate) fn xgcd(&self, other: &Self, variable: &Variables) -> Result<[Self; 3]> {
        with_poly!(self, |f| {
let (gcd, s, t) = f.poly()?.xgcd(&*f.sibling(other).poly()?)?;
Ok([Self::from_poly(gcd, variable), Self::from_poly(s, variable), Self::from_poly(t, variable)]) }, integers => needs_field())
    }

    pub(crate) fn resultant(&self, other: &Self, variable: &str) -> Result<Self> {
        with_terms!(self, other, |f, g| f.resultant(g, variable).map(Self::from))
    }

    pub(crate) fn resultant_with_cofactors(&self, other: &Self, variable: &str) -> Result<[Self; 3]> {
        with_terms!(self, other, |f, g| f.resultant_with_cofactors(g, variable).map(|(r, u, v)| [
            r.into(),
            u.into(),
            v.into()
        ]))
    }

    pub(crate) fn discriminant(&self, variable: &str) -> Result<Self> {
        with_poly!(self, |f| f.terms().discriminant(variable).map(Self::from))
    }

    pub(crate) fn sylvester(&self, other: &Self, variable: &str) -> Result<Vec<Vec<Self>>> {
        with_terms!(self, other, |f, g| Ok(f.sylvester(g, variable)?.into_iter().map(all).collect()))
    }

    pub(crate) fn subresultants(&self, other: &Self, variable: &str) -> Result<Vec<Self>> {
        with_terms!(self, other, |f, g| f.subresultants(g, variable).map(all))
    }

    /// A polynomial in which one variable occurs without its power of that, which may be huge; and the exponent.
    pub(crate) fn split_valuation(&self, variable: &Variables) -> Result<(Self, u64)> {
        with_poly!(self, |f| {
            let terms = f.terms().into_owned();
            let valuation = terms.valuations().into_iter().max().unwrap_or(0);
            Ok((Self::from_poly(terms.without_monomial_factor().to_poly()?, variable), valuation))
        })
    }

    /// The one variable that it lists, as a polynomial.
    pub(crate) fn own_variable(&self) -> Self {
        with_poly!(self, |f| Self::from_poly(
            Poly::new(f.ring().to_owned(), vec![f.ring().zero(), f.ring().one()]),
            f.variables()
        ))
    }

    /// The unit and the factors.
    pub(crate) fn factor(&self) -> Result<(Self, Repeated)> {
        with_poly!(self, |f| Ok(f.unit_and_factors(f.poly()?.factor()?)))
    }

    pub(crate) fn squarefree(&self) -> Result<(Self, Repeated)> {
        with_poly!(self, |f| Ok(f.unit_and_factors(f.poly()?.squarefree()?)))
    }

    /// The same two, in any number of variables.
    pub(crate) fn factor_terms(&self) -> Result<(Self, Repeated)> {
        with_poly!(self, |f| Ok(f.unit_and_terms(f.terms().factor()?)))
    }

    pub(crate) fn squarefree_terms(&self) -> Result<(Self, Repeated)> {
        with_poly!(self, |f| Ok(f.unit_and_terms(f.terms().squarefree()?)))
    }

    pub(crate) fn roots(&self) -> Result<Repeated> {
        with_poly!(self, |f| Ok(f
            .poly()?
            .roots()?
            .into_iter()
            .map(|(root, k)| (f.number(root), k))
            .collect()))
    }

    /// The values at the first `len` coefficients of `points`, as the coefficients of a polynomial.
    pub(crate) fn values(&self, points: &Self, len: usize) -> Result<Self> {
        with_poly!(self, |f| Ok(f.listing(f.poly()?.evaluate_all(&f.sibling(points).list(len)?)?)))
    }

    /// The same at the first `len` powers of a number.
    pub(crate) fn geometric_values(&self, ratio: &Self, len: usize) -> Result<Self> {
        with_poly!(self, |f| Ok(f.listing(f.poly()?.evaluate_geometric(&f.constant_of(ratio), len)?)))
    }

    /// The first `len` coefficients, each as a number.
    pub(crate) fn numbers(&self, len: usize) -> Result<Vec<Self>> {
        with_poly!(self, |f| Ok(f.list(len)?.into_iter().map(|c| f.number(c)).collect()))
    }

    /// Each list is a polynomial and the number of its coefficients that count.
    pub(crate) fn interpolate(
        points: (&Self, usize),
        values: (&Self, usize),
        variable: &Variables,
    ) -> Result<Self> {
        with_poly!(points.0, |f| Ok(Self::from_poly(Poly::interpolate(f.ring().to_owned(), &f.list(points.1)?, &f.sibling(values.0).list(values.1)?)?, variable)), integers => needs_field())
    }

    /// The shortest recurrence of the first `len` coefficients.
    pub(crate) fn recurrence(&self, len: usize, variable: &Variables) -> Result<Self> {
        with_poly!(self, |f| Ok(Self::from_poly(Poly::recurrence(f.ring().to_owned(), &f.list(len)?)?, variable)), integers => needs_field())
    }

    pub(crate) fn recurrence_term(&self, first: (&Self, usize), index: &Integer) -> Result<Self> {
        with_poly!(self, |f| Ok(
            f.number(f.poly()?.recurrence_term(&f.sibling(first.0).list(first.1)?, index)?)
        ))
    }

    /// The operands are the numerators and denominators of two fractions in lowest terms.
    pub(crate) fn fraction_arithmetic(operator: Operator, parts: [&Self; 4]) -> Result<[Self; 2]> {
        parts[0].require_domain()?;
        if let Self::Rationals(f) = parts[0] {
            let mut integral: Vec<Self> = Vec::new();
            for pair in parts.chunks(2) {
                let [above, below] = [pair[0], pair[1]].map(|side| f.sibling(side).terms());
                let ratio = above.content()?.checked_div(&below.content()?).unwrap_or_default();
                integral.push(above.primitive_part()?.scale(ratio.numerator()).into());
                integral.push(below.primitive_part()?.scale(ratio.denominator()).into());
            }
            return Self::fraction_arithmetic(operator, std::array::from_fn(|i| &integral[i]));
        }
        with_poly!(parts[0], |f| {
            let fraction = |i: usize| {
                coprime_fraction(f.sibling(parts[i]).terms().into_owned(), &f.sibling(parts[i + 1]).terms())
            };
            let (a, b) = (fraction(0)?, fraction(2)?);
            operate!(operator, a, &b, a.checked_div(&b)).map(Self::sides)
        })
    }

    /// On two series, each given by its terms and its precision.
    pub(crate) fn series_arithmetic(
        operator: Operator,
        operands: &[(&Self, usize)],
        variable: &Variables,
    ) -> Result<(Self, usize)> {
        with_poly!(operands[0].0, |f| {
            let series = f.series(operands)?;
            let (a, b) = (&series[0], &series[1]);
            Ok(Self::from_series(operate!(operator, a, b, a.checked_div(b))?, variable))
        })
    }

    /// In the same way, on one series, or on two for a composition.
    pub(crate) fn series_function(
        function: &SeriesFunction,
        operands: &[(&Self, usize)],
        variable: &Variables,
    ) -> Result<(Self, usize)> {
        with_poly!(operands[0].0, |f| Ok(Self::from_series(
            internal::apply(function, &f.series(operands)?)?,
            variable
        )))
    }

    /// The series with this start that makes the polynomial zero in place of `unknown`.
    pub(crate) fn solve(
        &self,
        unknown: &str,
        start: &Self,
        terms: usize,
        variable: &Variables,
    ) -> Result<(Self, usize)> {
        with_poly!(self, |f| {
            let mut equation = f.terms().coefficients_in(unknown);
            equation.reverse();
            Ok(Self::from_series(internal::solve(&equation, &f.constant_of(start), terms)?, variable))
        })
    }

    /// The lowest exponent of a polynomial in one variable, and 0 for 0.
    pub(crate) fn valuation(&self) -> u64 {
        with_poly!(self, |f| match f {
            Held::Dense(f, _) => f.valuation() as u64,
            Held::Sparse(f) => f.valuations().into_iter().max().unwrap_or(0),
        })
    }

    /// The terms over Z, if the ring is Z or Q. It fails for a fraction.
    pub(crate) fn integer_terms(&self) -> Option<Result<MultiPoly<Integers>>> {
        match self {
            Self::Integers(f) => Some(Ok(f.terms().into_owned())),
            Self::Rationals(f) => Some(internal::to_integers(&f.terms())),
            _ => None,
        }
    }
}

impl<R: Variant> Held<R> {
    pub(crate) fn constant_of(&self, number: &AnyPoly) -> R::Element {
        self.sibling(number).as_constant().expect("the operand was checked to be a number")
    }

    /// Numbers, as the coefficients of a polynomial.
    fn listing(&self, numbers: Vec<R::Element>) -> AnyPoly {
        AnyPoly::from_poly(Poly::new(self.ring().clone(), numbers), &["x".to_owned()].into())
    }

    fn unit_and_factors(&self, Factorization { unit, factors, .. }: Factorization<R>) -> (AnyPoly, Repeated) {
        (
            self.number(unit),
            factors
                .into_iter()
                .map(|(factor, k)| (AnyPoly::from_poly(factor, self.variables()), k))
                .collect(),
        )
    }

    fn unit_and_terms(&self, found: Factorization<R, MultiPoly<R>>) -> (AnyPoly, Repeated) {
        (self.number(found.unit), found.factors.into_iter().map(|(factor, k)| (factor.into(), k)).collect())
    }

    fn series(&self, operands: &[(&AnyPoly, usize)]) -> Result<Vec<Series<R>>> {
        let mut series = Vec::new();
        for &(terms, precision) in operands {
            series.push(Series::new(self.sibling(terms).poly()?.into_owned(), precision));
        }
        Ok(series)
    }
}

fn all<R: Variant>(polys: Vec<MultiPoly<R>>) -> Vec<AnyPoly> {
    polys.into_iter().map(AnyPoly::from).collect()
}

/// Whether a value is so short that no limit needs a look.
fn is_affordable<R: Ring>(f: &Poly<R>, point: &Rational) -> bool {
    const MOST_BITS: usize = 1 << 22;
    !R::GROWS
        || f.storage().count() * (point.numerator().bit_len() + point.denominator().bit_len()) < MOST_BITS
}
