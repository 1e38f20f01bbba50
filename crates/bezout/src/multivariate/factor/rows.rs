//! Polynomials in `t` and `y`, and series in `t` and `s = y - 1`, as lists of *rows*: for each power of `y` or `s`, its
//! coefficients in `t`. Throughout, `len` is the length of a row.

use crate::control::checkpoint;
use crate::multivariate::interpolation::evaluation::List;
use crate::ring::{Sign, Slices};
use crate::{Result, Ring};

/// Up to this many rows, a quadratic number of sums beats products.
const FEW_ROWS: usize = if cfg!(test) { 3 } else { 192 };

/// The first `order` rows of a polynomial in `y`, as a series in `s`.
pub(super) fn around_one<F: Ring>(field: &F, f: &[F::Element], len: usize, order: usize) -> Result<List<F>> {
    shifted(field, f, len, order, Sign::Plus)
}

/// The polynomial in `y` with as many rows as a series has, that agrees with that series times `y^power`.
pub(super) fn from_around_one<F: Ring>(
    field: &F,
    series: &[F::Element],
    len: usize,
    power: usize,
) -> Result<List<F>> {
    shifted(field, &times_power(field, series, len, power)?, len, series.len() / len, Sign::Minus)
}

/// A series times a power of `y`, to as many rows.
pub(super) fn times_power<F: Ring>(
    field: &F,
    series: &[F::Element],
    len: usize,
    power: usize,
) -> Result<List<F>> {
    if power > FEW_ROWS {
        return times_series(field, series, len, &binomial(field, power, series.len() / len, Sign::Plus)?);
    }
    let (mut product, mut old) = (series.to_vec(), Vec::new());
    for _ in 0..power {
        checkpoint()?;
        old.clone_from(&product);
        field.add_slice(&mut product[len..], &old);
    }
    Ok(product)
}

/// A series times one that lacks `t`, to as many rows.
pub(super) fn times_series<F: Ring>(
    field: &F,
    series: &[F::Element],
    len: usize,
    factor: &[F::Element],
) -> Result<List<F>> {
    let mut product = series.to_vec();
    for place in 0..len {
        let column = field.window(&column::<F>(series, len, place), factor, 0..series.len() / len)?;
        product[place..].iter_mut().step_by(len).zip(column).for_each(|(to, c)| *to = c);
    }
    Ok(product)
}

/// The coefficient of one power of `t`.
pub(super) fn column<F: Ring>(f: &[F::Element], len: usize, place: usize) -> List<F> {
    f[place..].iter().step_by(len).cloned().collect()
}

/// The first `order` rows of `f` with its variable plus or minus 1 in place of that.
fn shifted<F: Ring>(field: &F, f: &[F::Element], len: usize, order: usize, sign: Sign) -> Result<List<F>> {
    let rows = f.len() / len;
    let mut sum = if rows.min(order) > FEW_ROWS {
        let (low, high) = f.split_at(rows / 2 * len);
        let high = shifted(field, high, len, order.min(rows), sign)?;
        let mut sum = times_series(field, &high, len, &binomial(field, rows / 2, order, sign)?)?;
        field.add_slice(&mut sum, &shifted(field, low, len, order.min(rows / 2), sign)?);
        sum
    } else {
        let (mut sum, mut next) = (Vec::with_capacity(len * order), Vec::with_capacity(len * order));
        for row in f.chunks_exact(len).rev() {
            checkpoint()?;
            next.clear();
            next.extend_from_slice(row);
            next.extend_from_slice(&sum[..sum.len().min(len * (order - 1))]);
            field.add_signed(&mut next, &sum, sign);
            std::mem::swap(&mut sum, &mut next);
        }
        sum
    };
    sum.resize(len * order, field.zero());
    Ok(sum)
}

/// At most `order` coefficients of a positive power of the variable plus or minus 1.
fn binomial<F: Ring>(field: &F, exponent: usize, order: usize, sign: Sign) -> Result<List<F>> {
    let mut power = vec![field.one()];
    for bit in (0..=exponent.ilog2()).rev() {
        power = field.product(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            let lower = power.clone();
            power.insert(0, field.zero());
            field.add_signed(&mut power, &lower, sign);
        }
        power.truncate(order);
    }
    Ok(power)
}

#[test]
fn shifts_agree_with_values_and_undo_each_other() {
    use crate::ring::Elements;
    let mut rng = crate::ring::Random(fastrand::Rng::with_seed(1));
    for round in 0..200 {
        let field = crate::Residues::prime([2, 7, 1_000_003][round % 3]);
        let (len, rows, power) = (1 + round % 4, 1 + round % 17, round % 11);
        let (f, s) =
            (Vec::from_iter((0..len * rows).map(|_| field.random(&mut rng))), field.random(&mut rng));
        let (order, y) = (rows + power, field.add(&s, &1));
        let series = around_one(&field, &f, len, order).unwrap();
        let product = times_power(&field, &series, len, power).unwrap();
        let last = |f: &[u64], point| field.value(&column::<crate::Residues>(f, len, len - 1), point);
        assert_eq!(last(&product, &s), field.mul(&last(&f, &y), &field.power(&y, power as u64)));
        assert_eq!(around_one(&field, &f, len, rows.div_ceil(2)).unwrap(), series[..len * rows.div_ceil(2)]);
        assert_eq!(from_around_one(&field, &series, len, power).unwrap()[len * power..], f);
    }
}
