//! The values of many monomials at a point, and of polynomials along a geometric sequence of points.

use std::borrow::Cow;
use std::ops::Range;

use bezout_kernels::WIDE_LIMIT;

use crate::control::{checkpoint, threads};
use crate::multivariate::monomials::Monomials;
use crate::ring::{Elements, Slices};
use crate::{Result, Ring};

/// Terms that are worked on together, within the cache.
const RUN: usize = 1 << 10;
/// Fewer terms do not pay for a table of the powers of their ratios.
const FEW_TERMS: usize = if cfg!(test) { 2 } else { 6 };

pub(crate) type List<F> = Vec<<F as Ring>::Element>;
/// One for each of several polynomials.
pub(crate) type Lists<F> = Vec<List<F>>;

/// The terms of a polynomial, in groups by ascending keys. Within a group they keep their order.
pub(crate) struct Grouping {
    /// The index of each in the polynomial.
    pub order: Vec<u32>,
    /// The terms with each key.
    pub groups: Vec<Range<usize>>,
}

impl Grouping {
    /// Given the key of each term. There is a group for each key from `low` to `high`.
    pub fn new(keys: &[i64], (low, high): (i64, i64)) -> Self {
        let mut groups = vec![0..0; (high - low) as usize + 1];
        keys.iter().for_each(|key| groups[(key - low) as usize].end += 1);
        let mut start = 0;
        for group in &mut groups {
            (*group, start) = (start..start, start + group.end);
        }
        let mut order = vec![0; keys.len()];
        for (term, key) in (0..).zip(keys) {
            let group = &mut groups[(key - low) as usize];
            order[group.end] = term;
            group.end += 1;
        }
        Self { order, groups }
    }

    /// A value for each term of the polynomial, in this order.
    pub fn arrange<T: Clone>(&self, values: &[T]) -> Vec<T> {
        self.order.iter().map(|&term| values[term as usize].clone()).collect()
    }
}

/// The monomials with these indices.
pub(crate) fn gathered(f: Monomials, terms: &[u32]) -> Vec<u64> {
    let (words, mut run) = (f.layout.words, vec![0; f.layout.words * terms.len()]);
    for word in 0..words {
        let terms = run.chunks_exact_mut(words).zip(terms);
        terms.for_each(|(to, &term)| to[word] = f.words[term as usize * words + word]);
    }
    run
}

/// Multiplies each value by that of its monomial at `point`. No exponent is above its `degrees`.
/// With an `order`, that has the index of each value's monomial.
pub(crate) fn multiply_by_monomials<F: Ring>(
    field: &F,
    values: &mut [F::Element],
    f: Monomials,
    order: Option<&[u32]>,
    degrees: &[u64],
    point: &[F::Element],
) -> Result<()> {
    if f.layout.is_long() {
        return multiply_term_by_term(field, values, f, order, point);
    }
    // An exponent is cut into digits, each of which has a table of powers that is shorter than the list.
    let (width, mut tables) = ((values.len() + 16).ilog2().min(12), Vec::new());
    for ((slot, &degree), base) in
        f.layout.slots().into_iter().zip(degrees).zip(point).filter(|(_, base)| !field.is_one(base))
    {
        for shift in (0..64).step_by(width as usize).take_while(|&shift| degree >> shift > 0) {
            let len = (degree >> shift).min((1 << width) - 1) as usize + 1;
            tables.push((slot, shift, field.powers(&field.power(base, 1 << shift), len)));
        }
    }
    threads::for_each_piece(
        values,
        if field.words().is_some() { RUN } else { 64 },
        4 * field.cost() * tables.len(),
        &|start, values| {
            let (words, mut factors) = (f.layout.words, field.zeros(values.len()));
            let run = order.map(|order| gathered(f, &order[start..][..values.len()]));
            let monomials = run.as_deref().unwrap_or(&f.words[start * words..]);
            for (slot, shift, table) in &tables {
                for (factor, monomial) in factors.iter_mut().zip(monomials.chunks_exact(words)) {
                    factor.clone_from(&table[(slot.get(monomial) >> shift & ((1 << width) - 1)) as usize]);
                }
                field.mul_slice(values, &factors);
            }
            checkpoint()
        },
    )
}

/// The same for long monomials. Only the words from the first variable that is not 1 to the last are read.
fn multiply_term_by_term<F: Ring>(
    field: &F,
    values: &mut [F::Element],
    f: Monomials,
    order: Option<&[u32]>,
    point: &[F::Element],
) -> Result<()> {
    let moves = |base: &F::Element| !field.is_one(base);
    let Some((first, last)) = point.iter().position(moves).zip(point.iter().rposition(moves)) else {
        return Ok(());
    };
    let (words, start) = f.layout.words_of(first..=last);
    for (place, value) in values.iter_mut().enumerate() {
        if place % RUN == 0 {
            checkpoint()?;
        }
        let monomial = f.get(order.map_or(place, |order| order[place] as usize));
        f.layout.for_each_power(&monomial[words.clone()], |variable, e| {
            if moves(&point[start + variable]) {
                field.mul_assign(value, &field.power(&point[start + variable], e));
            }
        });
    }
    Ok(())
}

/// For each group of terms, its sums at the next `count` points. Each step multiplies the values by their ratios.
pub(crate) fn geometric_sums<F: Ring>(
    field: &F,
    values: &mut [F::Element],
    ratios: &[F::Element],
    groups: &[Range<usize>],
    count: usize,
) -> Result<Lists<F>> {
    let (Some(first), Some(last)) = (groups.first(), groups.last()) else { return Ok(Vec::new()) };
    if groups.len() > 1 && values.len() * count * field.cost() > 1 << 16 {
        let middle = groups
            .partition_point(|group| 2 * group.end <= first.start + last.end)
            .clamp(1, groups.len() - 1);
        let (cycles, cut) = (values.len() * count * field.cost(), groups[middle].start - first.start);
        let ((low, high), (early, late)) = (values.split_at_mut(cut), groups.split_at(middle));
        let (low, high) = threads::join(
            cycles,
            || geometric_sums(field, low, &ratios[..cut], early, count),
            || geometric_sums(field, high, &ratios[cut..], late, count),
        );
        return Ok(low?.into_iter().chain(high?).collect());
    }
    let sums = |group: &Range<usize>| {
        let (terms, mut sums) = (group.start - first.start..group.end - first.start, field.zeros(count));
        for (values, ratios) in values[terms.clone()].chunks_mut(RUN).zip(ratios[terms].chunks(RUN)) {
            checkpoint()?;
            if let Some(words) = field.words().filter(|words| words.modulus.value() < WIDE_LIMIT) {
                words.modulus.geometric_sums(
                    (words.view_mut)(values),
                    (words.view)(ratios),
                    (words.view_mut)(&mut sums),
                );
                continue;
            }
            // A sum of products is reduced only once, so the values move in long steps, and tables of powers fill those.
            // A product of logarithms is cheaper still.
            let has_logarithms = field.words().is_none() && size_of::<F::Element>() <= size_of::<u64>();
            let step = if has_logarithms || values.len() < FEW_TERMS { 1 } else { count.isqrt().max(1) };
            let mut powers = vec![Cow::Borrowed(ratios)];
            while powers.len() < step {
                let mut next = powers[powers.len() - 1].to_vec();
                field.mul_slice(&mut next, ratios);
                powers.push(next.into());
            }
            for sums in sums.chunks_mut(step) {
                sums[0] = field.add(&sums[0], &field.sum_of(values));
                for (sum, power) in sums[1..].iter_mut().zip(&powers) {
                    *sum = field.add(sum, &field.dot(values, power));
                }
                field.mul_slice(values, &powers[sums.len() - 1]);
            }
        }
        Ok(sums)
    };
    groups.iter().map(sums).collect()
}

/// The value of each polynomial at one of the points.
pub(crate) fn at_point<T: Clone>(sequences: &[Vec<T>], point: usize) -> Vec<T> {
    sequences.iter().map(|sequence| sequence[point].clone()).collect()
}

#[test]
fn geometric_sums_agree_with_powers() {
    let mut rng = crate::ring::Random(fastrand::Rng::with_seed(1));
    for round in 0..60 {
        let field = crate::Residues::prime([101, u64::MAX - 58][round % 2]);
        let (len, count) = (round % 7, round / 3);
        let [start, ratios] = [(); 2].map(|()| Vec::from_iter((0..len).map(|_| field.random(&mut rng))));
        let at = |step: usize| {
            Vec::from_iter(start.iter().zip(&ratios).map(|(c, r)| field.mul(c, &field.power(r, step as u64))))
        };
        let (mut values, groups) = (start.clone(), [0..len / 3, len / 3..len]);
        let sums = geometric_sums(&field, &mut values, &ratios, &groups, count).unwrap();
        for (group, sums) in groups.into_iter().zip(sums) {
            assert!((0..count).map(|step| field.sum_of(&at(step)[group.clone()])).eq(sums));
        }
        assert_eq!(values, at(count));
    }
}
