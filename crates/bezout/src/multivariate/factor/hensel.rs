//! Hensel lifting in two variables: from coprime factors in `t` to factors in `t` and a power series in `s`.
//!
//! It gains one power of `s` at a time. The product of the factors is kept as its values at fixed points in `t`, so
//! the time is cubic (Monagan and Paluck 2022). A polynomial is a list of [rows](super::rows).

use rustc_hash::FxHashSet;

use crate::control::checkpoint;
use crate::linear::matrix::Matrix;
use crate::multivariate::interpolation::evaluation::List;
use crate::ring::{Elements, Random, Slices, trim};
use crate::univariate::division;
use crate::univariate::evaluation::SubproductTree;
use crate::univariate::half_gcd::HalfGcd;
use crate::{Result, Ring};

/// What all liftings of one degree in `t` share.
pub(super) struct Lifter<'a, F: Ring> {
    field: &'a F,
    /// The length of a row, and the number of points.
    len: usize,
    /// From coefficients to values, and back.
    evaluation: Matrix<F>,
    interpolation: Matrix<F>,
}

/// The values of one factor, and of the product of those before it. Each has a series in `s` for each point.
struct Link<F: Ring> {
    /// From the highest power down, so that a coefficient of a product is a dot product.
    reversed: List<F>,
    earlier: List<F>,
}

impl<'a, F: Ring> Lifter<'a, F> {
    /// For a field with well over `len` elements.
    pub fn new(field: &'a F, len: usize, rng: &mut Random) -> Result<Self> {
        field.reserve_lists((len as f64).powi(2) / 2.0, "the lifting of the factors")?;
        let mut seen = FxHashSet::default();
        let points: List<F> = std::iter::repeat_with(|| field.random(rng))
            .filter(|a| seen.insert(a.clone()))
            .take(len)
            .collect();
        let tree = SubproductTree::new(field, &points)?;
        let (vanishing, weights) = (tree.product(), tree.inverse_slopes()?);
        let [mut evaluation, mut interpolation] = [(); 2].map(|()| Matrix::new(field, len, len));
        // Synthetic division by `t - point` gives Lagrange's polynomials, at all points side by side.
        let (mut powers, mut quotients) = (vec![field.one(); len], field.zeros(len));
        for k in 0..len {
            checkpoint()?;
            evaluation.set_row(k, 0, &powers);
            field.mul_slice(&mut powers, &points);
            field.mul_slice(&mut quotients, &points);
            field.add_scaled(&mut quotients, &weights, &vanishing[len - k]);
            interpolation.set_column(len - 1 - k, &quotients);
        }
        Ok(Self { field, len, evaluation, interpolation })
    }

    /// The factors of `f` to as many rows as it has, given two or more monic ones of its first row. All but the first stay monic.
    /// `None` if they are not coprime.
    pub fn lift(&self, f: &[F::Element], factors: &[List<F>]) -> Result<Option<Vec<List<F>>>> {
        let (field, len, order) = (self.field, self.len, f.len() / self.len);
        let Some(shares) = self.partial_fractions(&f[..len], factors)? else { return Ok(None) };
        let mut lifted: Vec<List<F>> = factors.iter().map(|g| field.padded(g, 0..g.len() * order)).collect();
        let link = |_| Link::<F> { reversed: field.zeros(len * order), earlier: field.zeros(len * order) };
        let mut links: Vec<Link<F>> = (1..factors.len()).map(link).collect();
        let [mut values, mut change, mut error] = [(); 3].map(|()| field.zeros(len));
        for k in 0..order {
            checkpoint()?;
            if k > 0 {
                self.product_row(&mut links, k, &mut values);
                self.interpolation.combine(&values, &mut change);
                error.clone_from_slice(&f[k * len..][..len]);
                field.sub_slice(&mut error, &change);
                shares.combine(&error, &mut change[1..]);
                let mut rest = &change[1..];
                for (g, rows) in factors.iter().zip(&mut lifted) {
                    let share;
                    (share, rest) = rest.split_at(g.len() - 1);
                    rows[k * g.len()..][..share.len()].clone_from_slice(share);
                }
                field.add_scaled(&mut lifted[0][k * factors[0].len()..], &factors[0], &error[len - 1]);
            }
            if k + 1 == order {
                break;
            }
            // The new rows change row `k` of each product.
            let mut rows =
                lifted.iter().map(|rows| rows.chunks_exact(rows.len() / order).nth(k).unwrap_or_default());
            self.evaluation.combine(rows.next().unwrap_or_default(), &mut change);
            for (index, (link, row)) in links.iter_mut().zip(rows).enumerate() {
                self.evaluation.combine(row, &mut values);
                link.add_row(field, k, &values, &mut change, index + 2 < factors.len());
            }
        }
        Ok(Some(lifted))
    }

    /// The values of row `k` of the product of the factors, which have no such row yet.
    fn product_row(&self, links: &mut [Link<F>], k: usize, values: &mut [F::Element]) {
        values.fill(self.field.zero());
        for Link { reversed, earlier } in links {
            let order = earlier.len() / self.len;
            for ((own, earlier), value) in
                reversed.chunks_exact(order).zip(earlier.chunks_exact_mut(order)).zip(&mut *values)
            {
                std::mem::swap(&mut earlier[k], value);
                *value = self.field.dot(&earlier[1..=k], &own[order - k..]);
            }
        }
    }

    /// The map from a numerator over `f` to those of its partial fractions, one after another.
    fn partial_fractions(&self, f: &[F::Element], factors: &[List<F>]) -> Result<Option<Matrix<F>>> {
        let field = self.field;
        let (mut shares, mut start) = (Matrix::new(field, self.len, self.len - 1), 0);
        for g in factors {
            let (cofactor, degree) = (division::quotient(field, f, g)?, g.len() - 1);
            let place = usize::from(cofactor.len() < g.len());
            let pair = if place == 0 { [cofactor, g.clone()] } else { [g.clone(), cofactor] };
            let (gcd, mut multipliers) = HalfGcd::new(field).extended_gcd(pair)?;
            let [gcd] = &gcd[..] else { return Ok(None) };
            trim(field, &mut multipliers[place]);
            // The window moves down as the inverse of the cofactor is multiplied by `t`.
            let mut multiples = field.zeros(self.len);
            multiples.extend(field.padded(&multipliers[place], 0..degree));
            field.scale_slice(&mut multiples[self.len..], &field.invert(gcd, "a constant")?);
            for row in 0..self.len {
                let window = &mut multiples[self.len - row - 1..][..=degree];
                shares.set_row(row, start, &window[1..]);
                let top = field.neg(&window[degree]);
                field.add_scaled(&mut window[..degree], g, &top);
            }
            start += degree;
        }
        Ok(Some(shares))
    }
}

impl<F: Ring> Link<F> {
    /// Takes the values of the factor's row `k`, and the change in that row of the earlier product. If `passes_on`, that
    /// becomes the change in the product with this factor.
    fn add_row(
        &mut self,
        field: &F,
        k: usize,
        values: &[F::Element],
        change: &mut [F::Element],
        passes_on: bool,
    ) {
        let order = self.earlier.len() / values.len();
        let series = self.reversed.chunks_exact_mut(order).zip(self.earlier.chunks_exact_mut(order));
        for ((own, earlier), (value, change)) in series.zip(values.iter().zip(change)) {
            own[order - 1 - k].clone_from(value);
            earlier[k] = field.add(&earlier[k], change);
            if passes_on {
                let first = field.mul(change, &own[order - 1]);
                *change = if k == 0 { first } else { field.add(&first, &field.mul(&earlier[0], value)) };
            }
        }
    }
}
