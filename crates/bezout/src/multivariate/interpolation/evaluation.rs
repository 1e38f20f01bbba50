//! The values of many monomials at a point, and of polynomials along a geometric sequence of points.

use std::ops::Range;

use crate::control::{checkpoint, threads};
use crate::multivariate::monomials::Monomials;
use crate::ring::{Elements, Slices};
use crate::{Result, Ring};

/// Terms that are worked on together, within the cache.
const RUN: usize = 1 << 10;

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
            if let Some(words) = field.words() {
                words.modulus.geometric_sums(
                    (words.view_mut)(values),
                    (words.view)(ratios),
                    (words.view_mut)(&mut sums),
                );
                continue;
            }
            for sum in &mut sums {
                *sum = field.add(sum, &field.sum_of(values));
                field.mul_slice(values, ratios);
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
