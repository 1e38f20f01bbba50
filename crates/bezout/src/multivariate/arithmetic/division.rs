//! Division: by a heap of the quotient's rows, in blocks, or as dense lists.

use super::heap_division::Extent;
use super::lead::Lead;
use super::loops::with_loops;
use super::method::{Division, Method, Profile};
use super::simplex::Quotient;

use crate::field::number_field::NumberField;
use crate::multivariate::MultiPoly;
use crate::multivariate::layout::{Layout, MOST_EXPONENT, exponent_limit};

use crate::multivariate::variables::{aligned, in_layout, only};
use crate::{Error, Result, Ring};

/// Why a division by terms gave up.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    Inexact,
    /// A coefficient of the quotient is too large for the sums.
    LargeCoefficient,
    /// An exponent is too large for the layout.
    LargeExponent,
}

pub(crate) type Outcome<T> = Result<Result<T, Stop>>;

/// A quotient, and a factor that it still needs.
pub(crate) type ScaledQuotient<R> = (MultiPoly<R>, Option<<R as Ring>::Element>);

impl<R: Ring> MultiPoly<R> {
    /// `self / divisor`, or `None` if that is no polynomial over this ring. It fails for a zero divisor.
    ///
    /// It takes about as long as the product of the quotient and the divisor.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "x^2 - y^2".parse()?;
    /// assert_eq!(f.exact_div(&"x + y".parse()?)?, Some("x - y".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn exact_div(&self, divisor: &Self) -> Result<Option<Self>> {
        self.divided_by(divisor, None)
    }

    pub(crate) fn divided_by(&self, divisor: &Self, method: Option<Method>) -> Result<Option<Self>> {
        let quotient = self.quotient_and_scale(divisor, method)?;
        Ok(quotient.map(|(quotient, scale)| scale.iter().fold(quotient, Self::scaled)))
    }

    /// The same but for a factor that it may still need. Over a number field that is the inverse of the divisor's
    /// leading coefficient, without which the quotient has no denominator that the dividend lacks.
    pub(crate) fn quotient_and_scale(
        &self,
        divisor: &Self,
        method: Option<Method>,
    ) -> Result<Option<ScaledQuotient<R>>> {
        (R::algorithms().multivariate.exact_div)(self, divisor, method)
    }

    pub(crate) fn plain_quotient(
        &self,
        divisor: &Self,
        method: Option<Method>,
    ) -> Result<Option<ScaledQuotient<R>>> {
        let [a, b] = aligned(self, divisor)?;
        Ok(a.exact_quotient(&b, &Lead::of(&b)?, method)?.map(|quotient| (quotient, None)))
    }

    /// For polynomials in the same variables and layout.
    fn exact_quotient(&self, b: &Self, lead: &Lead<R>, method: Option<Method>) -> Result<Option<Self>> {
        let a = self;
        if a.is_zero() {
            return Ok(Some(a.clone()));
        } else if b.len() == 1 && lead.dividend_scale.is_none() {
            let Some(monomials) = a.exponents().over(b.monomial(0)) else { return Ok(None) };
            let mut coefficients = Vec::with_capacity(a.len());
            coefficients.extend(a.coefficients.iter().map_while(|c| lead.divide(&a.ring, c)));
            return Ok((coefficients.len() == a.len()).then(|| Self {
                monomials,
                coefficients: coefficients.into(),
                ..a.blank(a.layout)
            }));
        }
        let Some(division) = Division::new([Profile::of(a), Profile::of(b)]) else { return Ok(None) };
        if method.is_none()
            && let Some(answer) = a.quotient_on_simplex(b, &division)?
        {
            return Ok(answer);
        }
        if method.is_none()
            && let Some(top) = division.method_for_top
        {
            let Some(quotient) = a.quotient_by_top(b, lead, &division, top, None)? else { return Ok(None) };
            return Ok((quotient.checked_mul(b)? == *a).then_some(quotient));
        }
        let Division { room, grid, method: best, .. } = &division;
        let quotient = match (method.unwrap_or(*best), grid) {
            (Method::Dense, Some(grid)) => {
                let quotient =
                    grid.flatten(a)?.exact_div(&grid.flatten(b)?)?.map(|flat| grid.unflatten(a, flat));
                quotient.map(|quotient| lead.dividend_scale.iter().fold(quotient, Self::scaled))
            }
            (Method::Blocks(width), Some(grid)) => with_loops([a, b], |loops| {
                loops.quotient_in_blocks([a, b], (grid, width), lead, Extent::within(room), None)
            })?
            .ok(),
            _ => a.by_heaps(b, lead, room)?,
        };
        // Within this room no exponent of the product leaves the box, so equal numbers mean equal monomials.
        Ok(quotient.filter(|quotient| division.holds(quotient.exponents())))
    }

    /// The only possible quotient, from the terms down to the divisor's leading one. `None` if it passes the room, or if
    /// one of those terms is left over and there is no `remainder` to take it.
    fn quotient_by_top(
        &self,
        b: &Self,
        lead: &Lead<R>,
        division: &Division,
        method: Method,
        mut remainder: Option<&mut Self>,
    ) -> Result<Option<Self>> {
        let extent =
            Extent { room: remainder.is_none().then_some(&division.room), last: Some(b.monomial(0)) };
        let quotient = match (method, &division.grid) {
            (Method::Blocks(width), Some(grid)) => with_loops([self, b], |loops| {
                let extent = Extent { room: Some(&division.room), ..extent };
                loops.quotient_in_blocks([self, b], (grid, width), lead, extent, remainder.as_deref_mut())
            })?,
            _ => self.by_terms(b, lead, extent)?.map(|[quotient, _]| quotient),
        };
        Ok(quotient.ok().filter(|quotient| division.holds(quotient.exponents())))
    }

    fn quotient_on_simplex(&self, divisor: &Self, division: &Division) -> Quotient<R> {
        let simplex = R::algorithms().multivariate.on_simplex.as_ref().filter(|_| division.suits_simplex);
        simplex.map_or(Ok(None), |simplex| (simplex.quotient)([self, divisor]))
    }

    /// `self / divisor`, for a divisor that is known to be one.
    #[inline(never)]
    pub(crate) fn divided(&self, divisor: &Self) -> Result<Self> {
        Ok(self.exact_div(divisor)?.expect("the division is exact"))
    }

    /// The `q` and `r` with `self = q * divisor + r`, where the leading monomial of the divisor divides none of `r`.
    ///
    /// It fails for a zero divisor, and where a coefficient cannot be divided by the divisor's leading one.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "x^2 + 1".parse()?;
    /// assert_eq!(f.div_rem(&"x + y".parse()?)?, ("x - y".parse()?, "y^2 + 1".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        (R::algorithms().multivariate.div_rem)(self, divisor)
    }

    pub(crate) fn quotient_and_remainder(&self, divisor: &Self) -> Result<(Self, Self)> {
        let [a, b] = aligned(self, divisor)?;
        let lead = Lead::of(&b)?;
        if let Ok(Some(variable)) = only(&[&a, &b])
            && a.degrees()[variable].max(b.degrees()[variable]) / 64 <= a.len().saturating_mul(b.len()) as u64
        {
            let [f, g] = [&a, &b].map(|f| MultiPoly::clone(f).into_poly_in(variable));
            let (quotient, remainder) = f?.div_rem(&g?)?;
            return Ok((a.with_poly(quotient, variable), a.with_poly(remainder, variable)));
        }
        let division = Division::new([Profile::of(&a), Profile::of(&b)]);
        if let Some(division) = &division
            && let Some(Some(quotient)) = a.quotient_on_simplex(&b, division)?
        {
            return Ok((quotient, a.blank(a.layout)));
        }
        if let Some(division @ Division { method_for_top: Some(top), grid: Some(grid), .. }) = &division
            && let Some(quotient) = a.quotient_by_top(&b, &lead, division, *top, Some(&mut grid.blank(&a)))?
        {
            let remainder = a.checked_sub(&quotient.checked_mul(&b)?)?;
            return Ok((quotient, remainder));
        }
        if let Some(Division { room, grid: Some(grid), method: Method::Blocks(width), .. }) = division {
            let mut remainder = grid.blank(&a);
            let outcome = with_loops([&a, &b], |loops| {
                remainder = grid.blank(&a);
                loops.quotient_in_blocks(
                    [&a, &b],
                    (&grid, width),
                    &lead,
                    Extent::within(&room),
                    Some(&mut remainder),
                )
            });
            if let Ok(quotient) = outcome? {
                return Ok((quotient, remainder));
            }
        }
        let mut layout = a.layout;
        loop {
            match in_layout(a.clone(), layout).by_terms(
                &in_layout(b.clone(), layout),
                &lead,
                Extent::default(),
            )? {
                Ok(parts) => return Ok(parts.into()),
                Err(Stop::Inexact) => {
                    return Err(Error::no_answer("the quotient has coefficients that are not integers"));
                }
                Err(_) if layout.most() == MOST_EXPONENT => return Err(exponent_limit()),
                Err(_) => layout = Layout::new(layout.variables, layout.most() + 1),
            }
        }
    }
}

pub(crate) fn algebraic_quotient(
    a: &MultiPoly<NumberField>,
    b: &MultiPoly<NumberField>,
    method: Option<Method>,
) -> Result<Option<ScaledQuotient<NumberField>>> {
    let [a, b] = aligned(a, b)?;
    let lead = Lead::of(&b)?;
    let lead = Lead { dividend_scale: Some(lead.coefficient.clone()), ..lead };
    Ok(a.exact_quotient(&b, &lead, method)?.map(|quotient| (quotient, lead.inverse)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::multivariate::grid::Grid;
    use crate::ring::Elements;
    use crate::{Integer, Integers, Residues};

    fn methods_agree<R: Ring>(ring: R) {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..120 {
            let (names, degree) = [(1, 30), (3, 4), (3, 1 << 40), (9, 600), (40, 2), (6, 3)][round % 6];
            let names: Vec<String> = (0..names).map(|i| format!("x{i}")).collect();
            let mut random = || {
                let terms = (0..rng.usize(2..30)).map(|_| {
                    let word = rng.i64(..) >> [0, 33, 50, 0, 0, 0, 0][round % 7];
                    let coefficient = &Integer::from(word | 1) << [0, 0, 0, 31, 70, 415, 500][round % 7];
                    (names.iter().map(|_| rng.u64(..degree)).collect::<Vec<_>>(), ring.integer(&coefficient))
                });
                MultiPoly::new(ring.clone(), &names, terms).unwrap()
            };
            let (a, b, c) = (random(), random(), random());
            let pairs = a.terms().flat_map(|(i, a)| b.terms().map(move |(j, b)| (i.clone(), j, a, b)));
            let terms = pairs.map(|(i, j, a, b)| {
                (i.iter().zip(j).map(|(i, j)| i + j).collect::<Vec<_>>(), ring.mul(a, b))
            });
            let product = MultiPoly::new(ring.clone(), &names, terms).unwrap();
            let mut methods = vec![Method::Sparse];
            if let Some(grid) = Grid::new(&product.degrees()) {
                let widths = grid.steps.iter().chain([&grid.size]).filter(|&&width| width < 5000);
                methods.extend(widths.map(|&width| Method::Blocks(width)));
                methods.extend([Method::Array, Method::Dense].iter().filter(|_| grid.size < 5000));
            }
            for method in methods {
                assert_eq!(a.multiplied(&b, Some(method)).unwrap(), product, "{method:?}");
                assert_eq!(product.divided_by(&b, Some(method)).unwrap().as_ref(), Some(&a), "{method:?}");
                assert_eq!(
                    (&product + a.one_alike()).divided_by(&b, Some(method)).unwrap(),
                    None,
                    "{method:?}"
                );
                let [a_top, b_top] = aligned(&product, &b).unwrap();
                let division = Division::new([Profile::of(&a_top), Profile::of(&b_top)]).unwrap();
                let top =
                    a_top.quotient_by_top(&b_top, &Lead::of(&b).unwrap(), &division, method, None).unwrap();
                assert_eq!(top.as_ref(), Some(&a), "{method:?}");
                let mut wrong = product.clone();
                wrong.coefficients[round % 3 + product.len() / 2 - 1] = ring.one();
                assert_eq!(wrong.divided_by(&b, Some(method)).unwrap(), None, "{method:?}");
            }
            let minus = -&a;
            assert_eq!(
                c.sum_of_products(&[[&a, &b], [&c, &c], [&c, &minus]]).unwrap(),
                &product + (&c - &a) * &c
            );
            if !ring.grows() && round % 6 < 2 {
                let (quotient, remainder) = (&product + &c).div_rem(&b).unwrap();
                let lead = b.terms().next().unwrap().0;
                assert!(
                    remainder
                        .terms()
                        .all(|(exponents, _)| exponents.iter().zip(&lead).any(|(e, lead)| e < lead))
                );
                assert_eq!(quotient * &b + remainder, product + c);
            }
        }
    }

    #[test]
    fn algebraic_numbers_are_divided_from_both_ends() {
        let field = NumberField::new(&"2a^3 + a - 5".parse().unwrap()).unwrap();
        let parse = |text: &str| MultiPoly::parse(field.clone(), text).unwrap();
        let (quotient, divisor) =
            (parse("(a x + y/3 - z + a^2)^6"), parse("(a + 2) x^2 + a y z - z^3/7 + a^2 - 3"));
        let product = &quotient * &divisor;
        let divided = |f: &MultiPoly<_>| {
            crate::Control::new().threads(2).run(|| f.divided_by(&divisor, Some(Method::Sparse))).unwrap()
        };
        assert_eq!(divided(&product), Some(quotient));
        for rest in ["1", "a x^3 y", "x^7"] {
            assert_eq!(divided(&(&product + parse(rest))), None);
        }
    }

    #[test]
    fn every_method_multiplies_and_divides_alike() {
        for threads in [1, 2] {
            crate::Control::new().threads(threads).run(|| {
                methods_agree(Integers);
                methods_agree(Residues::prime(u64::MAX - 58));
                let minimal = MultiPoly::parse(Residues::prime((1 << 31) - 1), "a^2 + 1").unwrap();
                methods_agree(crate::Extension::new(&minimal).unwrap());
            });
        }
    }
}
