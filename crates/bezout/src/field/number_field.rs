//! Products in a number field by integer coordinates over one denominator, which meet no gcd until the end.

use std::borrow::Cow;
use std::ops::Range;

use crate::control::{checkpoint, reserve, unlimited};
use crate::number::cleared::Cleared;
use crate::number::{common_denominator, common_multiple, most_bits};
use crate::ring::Slices;
use crate::univariate::Poly;
use crate::univariate::multiples::Multiples;
use crate::{Extension, Integer, Integers, Rational, Rationals, Result, Ring};

pub(crate) type NumberField = Extension<Rationals>;
pub(crate) type Number = Poly<Rationals>;
pub(crate) type Kx = Poly<NumberField>;

/// From this many coordinates in both factors, a product takes the way of long polynomials.
const LONG_NUMBER: usize = if cfg!(test) { 4 } else { 16 };
/// From this many terms in an average power, two fast products reduce faster than the table of powers does.
const DENSE_ROW: usize = if cfg!(test) { 2 } else { 20 };

/// The powers of the primitive element from the degree on, over their common denominator.
pub(crate) struct IntegralPowers {
    /// The places and the values of the coordinates other than 0.
    rows: Vec<Vec<(usize, Integer)>>,
    pub denominator: Integer,
    /// The most bits that [`IntegralPowers::reduce`] adds.
    pub growth: usize,
    /// If words hold them: for each coordinate, the powers from 0 on that add to it, and by what factor.
    pub columns: Option<Vec<Vec<(usize, i64)>>>,
    /// If the rows are many, dense and integral, two products take their place.
    by_products: Option<Reciprocal>,
}

/// What a fast division by a monic minimal polynomial needs.
struct Reciprocal {
    /// The quotient of the power `2 d - 1` by it.
    quotient: Vec<Integer>,
    /// The remainder of the power `d`.
    tail: Vec<Integer>,
}

impl Reciprocal {
    fn reduce(&self, low: &mut [Integer], high: &[Integer]) -> Result<()> {
        let degree = low.len();
        let quotient = Integers.window(high, &self.quotient, degree - 1..degree - 1 + high.len())?;
        Integers.add_slice(low, &Integers.window(&quotient, &self.tail, 0..degree)?);
        Ok(())
    }
}

impl IntegralPowers {
    pub fn new(powers: &Multiples<Rationals>) -> Self {
        let (degree, all) = (powers.rows().count(), powers.rows().flatten().collect::<Vec<_>>());
        let (numerators, denominator) = unlimited(|| common_denominator(all)).expect("no limit applies");
        let row = |row: &[Integer]| row.iter().cloned().enumerate().filter(|(_, c)| !c.is_zero()).collect();
        let growth = most_bits(&numerators).max(denominator.bit_len()) + Integer::from(degree).bit_len();
        let column = |place: usize| {
            let high =
                (degree..).zip(numerators[place..].iter().step_by(degree)).filter(|(_, c)| !c.is_zero());
            [(place, &denominator)]
                .into_iter()
                .chain(high)
                .map(|(power, c)| Some((power, c.to_word()?)))
                .collect()
        };
        let columns = (0..degree).map(column).collect();
        let rows: Vec<Vec<_>> = numerators.chunks(degree).map(row).collect();
        let is_dense = rows.iter().map(Vec::len).sum::<usize>() >= DENSE_ROW * degree;
        let by_products = (is_dense && denominator.is_one()).then(|| {
            let tops = numerators.chunks(degree).rev().skip(1).map(|row| row[degree - 1].clone());
            Reciprocal { quotient: tops.chain([Integer::ONE]).collect(), tail: numerators[..degree].to_vec() }
        });
        Self { rows, denominator, growth, columns, by_products }
    }

    /// Turns the coefficients of a product into the denominator times its coordinates, which take their first places.
    pub fn reduce<'a>(&self, product: &'a mut [Integer]) -> &'a mut [Integer] {
        let (low, high) = product.split_at_mut(self.rows.len().min(product.len()));
        if let Some(reciprocal) = self.by_products.as_ref().filter(|_| high.len() >= DENSE_ROW) {
            unlimited(|| reciprocal.reduce(low, high)).expect("no limit applies");
            return low;
        }
        Integers.scale_slice(low, &self.denominator);
        for (c, row) in high.iter().zip(&self.rows).filter(|(c, _)| !c.is_zero()) {
            row.iter().for_each(|(place, entry)| low[*place].add_product(c, entry));
        }
        low
    }
}

impl NumberField {
    pub(crate) fn powers_in_integers(&self) -> &IntegralPowers {
        // The work is done outside the lock, which a fork would leave held.
        self.0.integral.get().unwrap_or_else(|| {
            let powers = IntegralPowers::new(self.0.powers.as_ref().expect("a number field has them"));
            self.0.integral.get_or_init(|| powers)
        })
    }

    /// The first `width` coefficients of the powers of the primitive element in one number after another, over their
    /// least common denominator; and that denominator.
    pub(crate) fn integral_coordinates<'a>(
        numbers: impl Iterator<Item = &'a Number>,
        width: usize,
    ) -> Result<(Vec<Integer>, Integer)> {
        let numbers = numbers.map(|number| number.coefficients.cleared()).collect::<Result<Vec<_>>>()?;
        let common = common_multiple(&mut numbers.iter().rev().map(|number| &number.denominator))?;
        let terms: usize = numbers.iter().map(|number| number.numerators.len()).sum();
        reserve(terms as f64 * common.bit_len() as f64 / 8.0, "the common denominator")?;
        let mut coordinates = Integers.zeros(numbers.len() * width);
        for (places, number) in coordinates.chunks_mut(width).zip(numbers) {
            let factor = common.divided(&number.denominator);
            let scaled = |c: &Integer| if factor.is_one() { c.clone() } else { c * &factor };
            places.iter_mut().zip(&number.numerators).for_each(|(place, c)| *place = scaled(c));
        }
        Ok((coordinates, common))
    }

    /// The inverse of [`NumberField::integral_coordinates`].
    pub(crate) fn numbers_over(
        &self,
        coordinates: Vec<Integer>,
        width: usize,
        denominator: &Integer,
    ) -> Result<Vec<Number>> {
        let mut numbers = Vec::with_capacity(coordinates.len() / width);
        // A product with an inverse often shares most of the denominator throughout.
        let mut all = Cleared::new(coordinates, denominator.clone());
        for numerators in all.numerators.chunks_mut(width) {
            if all.denominator.bit_len() > 128 {
                checkpoint()?;
            }
            numbers.push(self.canonical(number(numerators, all.denominator.clone())));
        }
        Ok(numbers)
    }

    pub(crate) fn product_of_numbers(&self, a: &Number, b: &Number) -> Number {
        let [a, b] = [a, b].map(|number| self.as_canonical(number));
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.len() <= 1 {
            return long.into_owned().scaled(&short.coefficient(0));
        }
        let ([a, b], powers) = ([&short, &long].map(|number| cleared(number)), self.powers_in_integers());
        let mut product = if short.len() < LONG_NUMBER {
            let mut product = Integers.zeros(short.len() + long.len() - 1);
            a.numerators
                .iter()
                .enumerate()
                .for_each(|(i, c)| Integers.add_scaled(&mut product[i..], &b.numerators, c));
            product
        } else {
            unlimited(|| Integers.product(&a.numerators, &b.numerators)).expect("no limit applies")
        };
        let len = powers.reduce(&mut product).len();
        product.truncate(len);
        Poly::trimmed(Integers, product).over(&a.denominator * &b.denominator * &powers.denominator)
    }

    /// Over one denominator, the sums meet no gcd.
    pub(crate) fn coordinates_of_number(&self, number: Number) -> Vec<Rational> {
        if self.0.coordinates.is_none() || number.len() <= 1 {
            return self.coordinates_by_rows(number);
        }
        let Cleared { numerators, denominator } = cleared(&number).into_owned();
        let scale = Rational::reduced(Integer::ONE, &denominator);
        self.coordinates_by_rows(Poly::from_integers(Rationals, numerators))
            .into_iter()
            .map(|c| c * &scale)
            .collect()
    }

    /// A polynomial over Q as one over this field.
    pub(crate) fn raised(&self, f: &Poly<Rationals>) -> Kx {
        f.map(self.clone(), |c| self.embed(c.clone()))
    }

    /// Each number times the same one.
    pub(crate) fn times_number(&self, numbers: &[Number], factor: &Number) -> Result<Vec<Number>> {
        if factor.len() == 1 {
            return Ok(numbers.iter().map(|number| number.scale(&factor.coefficient(0))).collect());
        }
        self.product(numbers, std::slice::from_ref(factor))
    }

    /// The numbers are laid far enough apart for their products, in one polynomial over Z.
    pub(crate) fn convolution(&self, a: &[Number], b: &[Number], range: Range<usize>) -> Result<Vec<Number>> {
        let factors = [a, b];
        let widths = factors.map(|f| f.iter().map(|number| number.len()).max().unwrap_or(0).max(1));
        let (stride, powers) = (widths[0] + widths[1] - 1, self.powers_in_integers());
        let [a, b] = factors.map(|f| Self::integral_coordinates(f.iter(), stride));
        let ((a, left), (b, right)) = (a?, b?);
        let [a, b] = [(&a, widths[0]), (&b, widths[1])].map(|(f, width)| &f[..f.len() - stride + width]);
        let (mut product, mut coordinates) =
            (Integers.window(a, b, range.start * stride..range.end * stride)?, Vec::new());
        for number in product.chunks_mut(stride) {
            checkpoint()?;
            coordinates.extend(powers.reduce(number).iter_mut().map(std::mem::take));
        }
        self.numbers_over(coordinates, stride.min(self.degree()), &(left * right * &powers.denominator))
    }
}

impl Kx {
    /// The same polynomial over Q, if it lies there.
    pub(crate) fn over_rationals(&self) -> Option<Poly<Rationals>> {
        self.ring.in_base(&self.coefficients).map(|coefficients| Poly::trimmed(Rationals, coefficients))
    }
}

/// The coordinates over their least common denominator.
pub(crate) fn cleared(number: &Number) -> Cow<'_, Cleared> {
    let unrelated = || Cow::Owned(unlimited(|| Cleared::of(&number.coefficients)).expect("no limit applies"));
    number.coefficients.as_cleared().map_or_else(unrelated, Cow::Borrowed)
}

/// Takes some numerators over a denominator.
pub(crate) fn number(numerators: &mut [Integer], denominator: Integer) -> Number {
    Poly::trimmed(Integers, numerators.iter_mut().map(std::mem::take).collect()).over(denominator)
}

#[test]
fn each_kind_of_product_is_the_remainder() {
    let mut rng = fastrand::Rng::with_seed(1);
    for field in super::factor::tests::fields() {
        for bits in [2, 60, 2, 60] {
            let f = super::factor::tests::random(&field, &mut rng, 1, bits);
            let [a, b] = [0, 1].map(|i| f.coefficient(i));
            assert_eq!(field.product_of_numbers(&a, &b), field.product_and_remainder(&a, &b));
        }
    }
}
