//! Sums of products of coefficients, kept in machine words where they fit and reduced only at the end.

use crate::dense::gcd::algebraic::NumberField;
use crate::ring::{as_type, into_type};
use crate::{Integer, Poly, Rational, Rationals, Ring};

pub(super) trait Sums<R: Ring>: Sync {
    type Factor: Send + Sync;
    type Sum: Clone;

    /// A coefficient of the left or the right factor, unless it does not suit this kind of sum.
    fn factor(&self, coefficient: &R::Element, side: usize) -> Option<Self::Factor>;
    fn zero(&self) -> Self::Sum;
    fn add(&self, sum: &mut Self::Sum, a: &Self::Factor, b: &Self::Factor);
    /// Whether the sum is plainly zero.
    fn is_blank(&self, sum: &Self::Sum) -> bool;
    fn finish(&self, sum: Self::Sum) -> R::Element;

    fn factors(&self, coefficients: &[R::Element], side: usize) -> Option<Vec<Self::Factor>> {
        coefficients.iter().map(|c| self.factor(c, side)).collect()
    }
}

/// The ring's own arithmetic.
pub(super) struct Plain<'a, R>(pub &'a R);

impl<R: Ring> Sums<R> for Plain<'_, R> {
    type Factor = R::Element;
    type Sum = R::Element;

    fn factor(&self, coefficient: &R::Element, _: usize) -> Option<R::Element> {
        Some(coefficient.clone())
    }

    fn zero(&self) -> R::Element {
        self.0.zero()
    }

    #[inline]
    fn add(&self, sum: &mut R::Element, a: &R::Element, b: &R::Element) {
        *sum = self.0.add(sum, &self.0.mul(a, b));
    }

    fn is_blank(&self, sum: &R::Element) -> bool {
        self.0.is_zero(sum)
    }

    fn finish(&self, sum: R::Element) -> R::Element {
        sum
    }
}

/// Integers and residues that fit a signed word, summed in three.
pub(super) struct Wide<'a, R>(pub &'a R);

/// The low 128 bits, taken as signed, and how often they have wrapped round.
#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(8))]
pub(super) struct ThreeWords(i128, i64);

impl<R: Ring> Sums<R> for Wide<'_, R> {
    type Factor = i64;
    type Sum = ThreeWords;

    #[inline]
    fn factor(&self, coefficient: &R::Element, _: usize) -> Option<i64> {
        match self.0.words() {
            Some(words) => Some(words.modulus.balanced(words.one_of(coefficient))),
            None => as_type::<Integer>(coefficient)?.to_word(),
        }
    }

    fn zero(&self) -> ThreeWords {
        ThreeWords::default()
    }

    #[inline(always)]
    fn add(&self, sum: &mut ThreeWords, a: &i64, b: &i64) {
        let (low, wrapped) = sum.0.overflowing_add(i128::from(*a) * i128::from(*b));
        sum.0 = low;
        if wrapped {
            sum.1 += if low < 0 { 1 } else { -1 };
        }
    }

    #[inline(always)]
    fn is_blank(&self, sum: &ThreeWords) -> bool {
        (sum.0, sum.1) == (0, 0)
    }

    #[inline]
    fn finish(&self, ThreeWords(low, turns): ThreeWords) -> R::Element {
        let sum =
            if turns == 0 { Integer::from(low) } else { (&Integer::from(turns) << 128) + Integer::from(low) };
        if self.0.words().is_some() { self.0.integer(&sum) } else { into_type(sum) }
    }
}

/// Algebraic numbers, by integer coordinates over one denominator for each side. A sum meets no gcd until its end.
pub(super) struct Algebraic<'a> {
    field: &'a NumberField,
    denominators: [Integer; 2],
    denominator: Integer,
}

impl<'a> Algebraic<'a> {
    /// For numbers with the denominators of these, if the ring is a number field.
    pub fn new<R: Ring>(ring: &'a R, sides: [&[R::Element]; 2]) -> Option<Self> {
        let field = as_type(ring)?;
        let denominators = sides.map(|numbers| {
            let coordinates =
                numbers.iter().filter_map(as_type::<Poly<Rationals>>).flat_map(|number| &number.coefficients);
            coordinates
                .map(Rational::denominator)
                .fold(Integer::ONE, |lcm, d| if d.is_one() || *d == lcm { lcm } else { lcm.lcm(d) })
        });
        Some(Self { field, denominator: &denominators[0] * &denominators[1], denominators })
    }

    /// The one number of the left side times each of the right.
    pub fn scaled<R: Ring>(&self, factor: &R::Element, numbers: &[R::Element]) -> Vec<R::Element> {
        let coordinates =
            |number, side| Sums::<R>::factor(self, number, side).expect("the denominators are their own");
        let (factor, mut products) = (coordinates(factor, 0), Vec::with_capacity(numbers.len()));
        for number in numbers {
            let mut sum = Vec::new();
            Sums::<R>::add(self, &mut sum, &factor, &coordinates(number, 1));
            products.push(Sums::<R>::finish(self, sum));
        }
        products
    }
}

impl<R: Ring> Sums<R> for Algebraic<'_> {
    type Factor = Vec<Integer>;
    type Sum = Vec<Integer>;

    fn factor(&self, coefficient: &R::Element, side: usize) -> Option<Vec<Integer>> {
        let numerator =
            |c: &Rational| Some(self.denominators[side].exact_div(c.denominator())? * c.numerator());
        as_type::<Poly<Rationals>>(coefficient)?.coefficients.iter().map(numerator).collect()
    }

    fn zero(&self) -> Vec<Integer> {
        Vec::new()
    }

    fn add(&self, sum: &mut Vec<Integer>, a: &Vec<Integer>, b: &Vec<Integer>) {
        sum.resize(2 * self.field.degree() - 1, Integer::ZERO);
        for (i, a) in a.iter().enumerate() {
            sum[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
        }
    }

    fn is_blank(&self, sum: &Vec<Integer>) -> bool {
        sum.is_empty()
    }

    fn finish(&self, sum: Vec<Integer>) -> R::Element {
        let mut number = self.field.reduced(sum.into_iter().map(Rational::from).collect());
        for c in number.coefficients.iter_mut().filter(|_| !self.denominator.is_one()) {
            let whole = c.numerator().exact_div(&self.denominator).filter(|_| c.is_integer());
            *c = whole.map_or_else(|| &*c / Rational::from(self.denominator.clone()), Rational::from);
        }
        into_type(number)
    }
}

/// Evaluates `$body` with the fastest `$sums` for these two lists of coefficients, and then with plain ones if
/// `$unsuited` holds of the outcome.
macro_rules! with_sums {
    ($ring:expr, $sides:expr, $unsuited:pat, |$sums:ident| $body:expr) => {{
        let outcome = match $crate::sparse::sums::Algebraic::new($ring, $sides) {
            Some($sums) => $body,
            None => {
                let $sums = $crate::sparse::sums::Wide($ring);
                $body
            }
        };
        let $sums = $crate::sparse::sums::Plain($ring);
        match outcome {
            $unsuited => $body,
            outcome => outcome,
        }
    }};
}
pub(super) use with_sums;
