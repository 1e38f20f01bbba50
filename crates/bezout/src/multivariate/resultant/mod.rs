//! Resultants with respect to one variable of several.

mod bounds;
pub(crate) mod cofactors;
pub(crate) mod extension;
mod minors;
pub(crate) mod modular;
mod nested;
mod rival;
mod subresultants;
mod values;

use self::modular::Wanted;
use self::nested::{Budget, Nested, Step, Work, unless_over_budget};
use self::rival::{Rival, Winner, race};
use super::monomials::Monomials;
use super::variables::{aligned, checked, occurring, union};
use crate::control::explain;
use crate::number::word_gcd;
use crate::ring::Elements;
use crate::univariate::balanced_fold;
use crate::univariate::resultant::sylvester_matrix;
use crate::{Integers, MultiPoly, Rationals, Result, Ring};

type Zx = MultiPoly<Integers>;

impl<R: Ring> MultiPoly<R> {
    /// The determinant of the Sylvester matrix in a variable, and 0 if an input is 0.
    ///
    /// Few terms or many variables take a remainder sequence or minors. Where that proves too slow, it is
    /// interpolated from its values, up to proved bounds on its degrees and coefficients.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let circle: MultiPoly<Integers> = "x^2 + y^2 - 1".parse()?;
    /// assert_eq!(circle.resultant(&"x - y".parse()?, "x")?, "2y^2 - 1".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self, variable: &str) -> Result<Self> {
        (R::algorithms().multivariate.resultant)(self, other, variable)
    }

    pub(crate) fn eliminate(&self, other: &Self, variable: &str) -> Result<Self> {
        let ([f, g], index) = self.with_variable(other, variable)?;
        let [m, n] = [&f, &g].map(|f| f.degrees()[index]);
        if f.is_zero() || g.is_zero() {
            return Ok(f.blank(f.layout));
        } else if m < n {
            return g.resultant(&f, variable).map(|swapped| if m & n & 1 == 1 { -swapped } else { swapped });
        } else if n == 0 {
            return g.pow(m);
        }
        // Res(x f, g) = g(0) Res(f, g).
        for (own, other, is_first) in [(&f, &g, true), (&g, &f, false)] {
            let mut shifts = own.exponents().lowest();
            (0..shifts.len()).filter(|&v| v != index).for_each(|v| shifts[v] = 0);
            if shifts[index] > 0 && occurring(&[&f, &g]).len() > 1 {
                let Some((_, value)) = other.collected(index).pop().filter(|last| last.0 == 0) else {
                    return Ok(f.blank(f.layout));
                };
                let rest = own.deflated(&shifts, &vec![1; shifts.len()]);
                let (value, rest) = if is_first {
                    (value, rest.resultant(&g, variable)?)
                } else {
                    (if m % 2 == 1 { -value } else { value }, f.resultant(&rest, variable)?)
                };
                return rest.checked_mul(&value.pow(shifts[index])?);
            }
        }
        // The other variables are deflated. For the eliminated one, Res(f(x^k), g(x^k)) = Res(f, g)^k.
        let (zeros, strides) = (vec![0; f.variables.len()], common_strides([f.exponents(), g.exponents()]));
        if strides.iter().any(|&stride| stride > 1) {
            let resultant =
                f.deflated(&zeros, &strides).resultant(&g.deflated(&zeros, &strides), variable)?;
            if resultant
                .degrees()
                .iter()
                .zip(&strides)
                .any(|(degree, stride)| degree.saturating_mul(*stride) >> 63 > 0)
            {
                return Err(crate::multivariate::layout::exponent_limit());
            }
            return resultant.inflated(&zeros, &strides).pow(strides[index]);
        } else if occurring(&[&f, &g]) == [index] {
            return Ok(f.with_constant(f.clone().into_poly_in(index)?.resultant(&g.into_poly_in(index)?)?));
        }
        match race([&f, &g], index, Wanted::Resultant, &|budget| {
            f.eliminate_by_coefficients(&g, index, budget)
        })? {
            Winner::Arithmetic(resultant) => Ok(resultant),
            Winner::Rival(Rival::CommonFactor) => Ok(f.blank(f.layout)),
            Winner::Rival(Rival::Simpler(simpler)) => {
                simpler.restore(simpler.inputs[0].resultant(&simpler.inputs[1], variable)?, [n, m])
            }
            Winner::Rival(Rival::Interpolation(plan, _)) => {
                (R::algorithms().multivariate.interpolated_resultant)([&f, &g], &plan)
            }
        }
    }

    fn eliminate_by_coefficients(&self, g: &Self, variable: usize, budget: Budget) -> Step<Self> {
        let (work, parameters) = (Work::new(self, budget), occurring(&[self, g]).len() - 1);
        let (f, g) = (self.collected(variable), g.collected(variable));
        let (resultant, method) = if minors::suit([f[0].0, g[0].0], parameters) {
            (minors::resultant(&work, &f, &g)?, "the determinant of Bezout's matrix")
        } else {
            (subresultants::resultant(&work, &f, &g, parameters)?, "the last of the subresultants")
        };
        explain!("proof: the resultant is {method}, which leaves nothing to chance");
        Ok(resultant)
    }

    /// The resultant `r` in a variable, and the `u` and `v` of least degree in it with `u * self + v * other = r`.
    /// They are 0 if `r` is. It may fail where the variable is in neither input, since the resultant is then 1.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "x^2 + y")?, MultiPoly::parse(Integers, "x + 2")?);
    /// let (r, u, v) = f.resultant_with_cofactors(&g, "x")?;
    /// assert_eq!(u * f + v * g, r);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn resultant_with_cofactors(&self, other: &Self, variable: &str) -> Result<(Self, Self, Self)> {
        (R::algorithms().multivariate.resultant_with_cofactors)(self, other, variable)
    }

    /// The discriminant in a variable: 1 for the degree 1, and 0 for the degree 0.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// assert_eq!("a*x^2 + b*x + c".parse::<MultiPoly<Integers>>()?.discriminant("x")?, "b^2 - 4a*c".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn discriminant(&self, variable: &str) -> Result<Self> {
        (R::algorithms().multivariate.discriminant)(self, variable)
    }

    pub(crate) fn discriminant_by_resultant(&self, variable: &str) -> Result<Self> {
        let derivative = self.derivative(variable);
        let Some(lower) = derivative.degree(variable) else { return self.resultant(&derivative, variable) };
        let ((n, lead), index) =
            (self.coefficients_in(variable).swap_remove(0), self.position(variable).unwrap_or(0));
        let discriminant = if lower + 1 == n && n > 2 && occurring(&[self]).len() > 1 {
            // The remainder of n f by f' has a lower degree k, and the factor lc(f)^(n - k) is spared.
            let (scale, mut shift) =
                (self.with_constant(self.ring.integer(&n.into())), vec![0; self.variables.len()]);
            shift[index] = 1;
            let rest = self.checked_mul(&scale)?.checked_sub(&derivative.clone().times_monomial(&shift)?)?;
            let k = rest.degree(variable).unwrap_or(0);
            derivative
                .resultant(&rest, variable)?
                .checked_mul(&lead.pow(n - 1 - k)?.checked_mul(&scale)?)?
                .divided(&scale.pow(k)?)?
        } else {
            self.resultant(&derivative, variable)?.checked_mul(&lead.pow(n - 1 - lower)?)?.divided(&lead)?
        };
        Ok(if n % 4 >= 2 { -discriminant } else { discriminant })
    }

    /// As [`Poly::sylvester`](crate::Poly::sylvester), in a variable.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "x^2 + y")?, MultiPoly::parse(Integers, "x + 2")?);
    /// assert_eq!(f.sylvester(&g, "x")?[0][2].to_string(), "y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sylvester(&self, other: &Self, variable: &str) -> Result<Vec<Vec<Self>>> {
        (R::algorithms().multivariate.sylvester)(self, other, variable)
    }

    pub(crate) fn sylvester_rows(&self, other: &Self, variable: &str) -> Result<Vec<Vec<Self>>> {
        let ([f, g], index) = self.with_variable(other, variable)?;
        let lists = [&f, &g].map(|f| f.collected(index));
        let degrees = lists.each_ref().map(|list| Some(list.first()?.0 as usize));
        let zero = f.blank(f.layout);
        sylvester_matrix(degrees, &zero, &|input, exponent| {
            nested::coefficient(&lists[input], exponent as u64).unwrap_or(&zero).clone()
        })
    }

    /// As [`Poly::subresultants`](crate::Poly::subresultants), in a variable.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "x^2 + y")?, MultiPoly::parse(Integers, "x + 2")?);
    /// assert_eq!(f.subresultants(&g, "x")?[2].to_string(), "y + 4");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn subresultants(&self, other: &Self, variable: &str) -> Result<Vec<Self>> {
        (R::algorithms().multivariate.subresultants)(self, other, variable)
    }

    pub(crate) fn subresultant_members(&self, other: &Self, variable: &str) -> Result<Vec<Self>> {
        let ([f, g], index) = self.with_variable(other, variable)?;
        if occurring(&[&f, &g]).iter().all(|&v| v == index) {
            let members = f.clone().into_poly_in(index)?.subresultants(&g.into_poly_in(index)?)?;
            return Ok(members.into_iter().map(|member| f.with_poly(member, index)).collect());
        }
        let is_swapped = f.degree(variable) < g.degree(variable);
        let mut members = if is_swapped { vec![g, f] } else { vec![f, g] };
        members.retain(|member| !member.is_zero());
        if let [f, g] = &members[..]
            && g.degrees()[index] > 0
        {
            let work = Work::new(f, Budget::unlimited());
            let later = subresultants::members(&work, &f.collected(index), &g.collected(index));
            for member in unless_over_budget(later)?.unwrap_or_default() {
                members.push(members[0].flattened(member, index)?);
            }
        }
        Ok(members)
    }

    /// The sum of some terms in a variable, in the variables of `self`.
    fn flattened(&self, f: Nested<R>, variable: usize) -> Result<Self> {
        let (mut terms, mut exponents) = (vec![self.blank(self.layout)], vec![0; self.variables.len()]);
        for (exponent, c) in f {
            exponents[variable] = exponent;
            terms.push(c.times_monomial(&exponents)?);
        }
        balanced_fold(terms, Self::checked_add)
    }

    /// Both polynomials in the same variables, and the index of this one among them.
    fn with_variable(&self, other: &Self, variable: &str) -> Result<([Self; 2], usize)> {
        let [f, g] = aligned(self, other)?;
        f.ring.require_domain()?;
        let variables = if f.position(variable).is_some() {
            f.variables.clone()
        } else {
            union(&[&f.variables, &checked([variable])?])
        };
        let index = variables.iter().position(|name| name == variable).unwrap_or(0);
        Ok(([f, g].map(|f| f.into_owned().in_variables(&variables)), index))
    }
}

/// For each variable, the gcd of all its exponents, or 1 if they are 0.
fn common_strides(inputs: [Monomials; 2]) -> Vec<u64> {
    let deflations = inputs.map(Monomials::deflation);
    let stride = |v: usize| {
        deflations
            .iter()
            .fold(0, |stride, own| word_gcd(word_gcd(stride, own.shifts[v]), own.strides[v]))
            .max(1)
    };
    (0..inputs[0].layout.variables).map(stride).collect()
}

/// Over Z, where no sum takes a gcd.
pub(crate) fn over_rationals(
    f: &MultiPoly<Rationals>,
    g: &MultiPoly<Rationals>,
    variable: &str,
) -> Result<MultiPoly<Rationals>> {
    let degrees = [f, g].map(|f| f.degree(variable).unwrap_or(0));
    by_primitive_parts([f, g], degrees, &|[f, g]| f.resultant(g, variable))
}

/// A resultant over Q, given the degrees of the inputs and a way to find it over Z.
fn by_primitive_parts(
    [f, g]: [&MultiPoly<Rationals>; 2],
    [m, n]: [u64; 2],
    over_integers: &dyn Fn([&Zx; 2]) -> Result<Zx>,
) -> Result<MultiPoly<Rationals>> {
    let ((left, f), (right, g)) = (f.split_content()?, g.split_content()?);
    let scale = Rationals.big_power(&left, &n.into())? * Rationals.big_power(&right, &m.into())?;
    Ok(over_integers([&f, &g])?.times_fraction(&scale))
}

/// Over Z too, since a discriminant of the degree `n` is a form of the degree `2 n - 2` in the coefficients.
pub(crate) fn rational_discriminant(
    f: &MultiPoly<Rationals>,
    variable: &str,
) -> Result<MultiPoly<Rationals>> {
    let (degree, (content, primitive)) = (f.degree(variable).unwrap_or(0), f.split_content()?);
    let scale = Rationals.big_power(&content, &(2 * degree.saturating_sub(1)).into())?;
    Ok(primitive.discriminant(variable)?.times_fraction(&scale))
}
