//! The monomials of a product, each with the pairs of terms that give it.
//!
//! A few rows of the table of products are merged. Of more rows, a slice at a time is gathered in a hash table that stays
//! in the cache, and only its distinct monomials are sorted. No coefficient comes here, so this is compiled once for each
//! length of a monomial and not for each ring.

use crate::Result;
use crate::control::threads;
use crate::multivariate::layout::{Key, with_key};
use crate::multivariate::monomials::Monomials;

/// From this many pairs of terms on, threads share a product.
const WORTH_SHARING: usize = if cfg!(test) { 100 } else { 1 << 15 };
/// Up to this many rows, a look at each is faster than a table, unless monomials are allocated.
pub(super) const FEW_ROWS: usize = 10;
/// The pairs in a slice: so many, or that many for each row, since each slice visits all rows.
const SLICE: [usize; 2] = if cfg!(test) { [24, 2] } else { [1 << 12, 8] };
/// The products that are drawn for each slice, to find its borders.
const SAMPLES_PER_SLICE: usize = 8;
/// The products that are drawn for each band, to find its borders.
const SAMPLES_PER_BAND: usize = 64;

/// For each term of the first factor, the terms of the second whose products with it lie in one range.
pub(crate) type Band = Vec<std::ops::Range<usize>>;

/// Is given the pairs of terms whose products have one monomial, and says whether that stays.
pub(crate) type OnPairs<'a> = &'a mut dyn FnMut(&[[usize; 2]]) -> Result<bool>;

/// The monomials of two factors in one layout.
pub(crate) trait Keyed: Sync {
    /// A low estimate of the number of monomials in the product, from a sample of so many pairs.
    fn distinct_products(&self, sample: usize) -> f64;
    fn bands(&self) -> Vec<Band>;
    /// The monomials in a band that stay, the highest first.
    fn merge(&self, band: Band, on_pairs: OnPairs) -> Result<Vec<u64>>;
}

pub(crate) fn keyed(factors: [Monomials; 2]) -> Box<dyn Keyed> {
    with_key!(factors[0].layout.words, |K| Box::new(factors.map(Monomials::keys::<K>)))
}

impl<K: Key> Keyed for [Vec<K>; 2] {
    /// It follows from how often the products of a sample coincide.
    fn distinct_products(&self, sample: usize) -> f64 {
        let sample = sorted_sample([&self[0], &self[1]], sample);
        let coincidences: usize = sample.chunk_by(K::eq).map(|run| run.len() * (run.len() - 1)).sum();
        (sample.len() as f64).powi(2) / (coincidences + 8) as f64
    }

    fn bands(&self) -> Vec<Band> {
        bands(self[0].len().saturating_mul(self[1].len()), [&self[0], &self[1]])
    }

    fn merge(&self, mut band: Band, on_pairs: OnPairs) -> Result<Vec<u64>> {
        let [a, b] = self;
        if a.len() <= FEW_ROWS && !std::mem::needs_drop::<K>() {
            return merge_few([a, b], band, on_pairs);
        }
        let (mut monomials, mut slice) = (Vec::new(), Slice::default());
        for floor in floors([a, b], &band).iter().map(Some).chain([None]) {
            let counts = band.iter().zip(a).map(|(columns, row)| {
                let columns = &b[columns.clone()];
                floor.map_or(columns.len(), |floor| {
                    columns.iter().take_while(|key| row.times(key) >= *floor).count()
                })
            });
            let counts = Vec::from_iter(counts);
            let mut distinct = slice.gather([a, b], &band, &counts);
            distinct.sort_unstable_by(|a, b| b.0.cmp(&a.0));
            slice.group(&mut band, &counts);
            for (key, group) in distinct {
                if on_pairs(slice.pairs_of(group))? {
                    key.store(&mut monomials);
                }
            }
        }
        Ok(monomials)
    }
}

/// Descending monomials that cut a band into slices of about as many pairs each.
fn floors<K: Key>([a, b]: [&[K]; 2], band: &Band) -> Vec<K> {
    let slice = SLICE[0].max(SLICE[1] * a.len());
    if band.iter().map(|columns| columns.len()).sum::<usize>() <= 2 * slice {
        return Vec::new();
    }
    let (mut rng, mut sample, mut skipped) = (fastrand::Rng::with_seed(0), Vec::new(), 0);
    for (row, columns) in a.iter().zip(band) {
        while skipped < columns.len() {
            sample.push(row.times(&b[columns.start + skipped]));
            skipped += rng.usize(1..2 * slice / SAMPLES_PER_SLICE);
        }
        skipped -= columns.len();
    }
    sample.sort_unstable();
    sample.into_iter().rev().step_by(SAMPLES_PER_SLICE).skip(1).collect()
}

/// The pairs whose products lie in one range, in *groups* of like terms. A row has the first `counts` of its columns there.
#[derive(Default)]
struct Slice {
    /// A hash table of groups, each plus 1.
    slots: Vec<usize>,
    /// The group of each pair, row by row.
    groups: Vec<usize>,
    /// The size of each group, and later where it starts among the `pairs`.
    starts: Vec<usize>,
    pairs: Vec<[usize; 2]>,
}

impl Slice {
    /// Finds the group of each pair. Returns each distinct monomial with its group.
    fn gather<K: Key>(&mut self, [a, b]: [&[K]; 2], band: &Band, counts: &[usize]) -> Vec<(K, usize)> {
        let len: usize = counts.iter().sum();
        let (mask, mut distinct) = ((2 * len).next_power_of_two() - 1, Vec::<(K, usize)>::with_capacity(len));
        for (list, len) in [(&mut self.slots, mask + 1), (&mut self.groups, len), (&mut self.starts, len + 1)]
        {
            list.clear();
            list.resize(len, 0);
        }
        let (slots, sizes, mut groups) = (&mut self.slots[..], &mut self.starts[..], self.groups.iter_mut());
        for ((row, columns), &count) in a.iter().zip(band).zip(counts) {
            for (column, group) in b[columns.start..][..count].iter().zip(&mut groups) {
                let key = row.times(column);
                let mut slot = key.scrambled() as usize & mask;
                while slots[slot] > 0 && distinct[slots[slot] - 1].0 != key {
                    slot = (slot + 1) & mask;
                }
                if slots[slot] == 0 {
                    distinct.push((key, distinct.len()));
                    slots[slot] = distinct.len();
                }
                *group = slots[slot] - 1;
                sizes[*group] += 1;
            }
        }
        self.starts.truncate(distinct.len() + 1);
        distinct
    }

    /// Lists the pairs by their groups, and takes them off the band.
    fn group(&mut self, band: &mut Band, counts: &[usize]) {
        let mut end = 0;
        for start in &mut self.starts {
            end += *start;
            *start = end;
        }
        self.pairs.resize(end, [0; 2]);
        let (starts, pairs, mut groups) = (&mut self.starts[..], &mut self.pairs[..], self.groups.iter());
        for (row, (columns, &count)) in band.iter_mut().zip(counts).enumerate() {
            for (column, &group) in (columns.start..columns.start + count).zip(&mut groups) {
                starts[group] -= 1;
                pairs[starts[group]] = [row, column];
            }
            columns.start += count;
        }
    }

    #[inline]
    fn pairs_of(&self, group: usize) -> &[[usize; 2]] {
        &self.pairs[self.starts[group]..self.starts[group + 1]]
    }
}

fn merge_few<K: Key>([a, b]: [&[K]; 2], band: Band, on_pairs: OnPairs) -> Result<Vec<u64>> {
    let rows = (0..a.len()).filter(|&row| !band[row].is_empty());
    let (mut heads, mut places): (Vec<K>, Vec<[usize; 2]>) =
        rows.map(|row| (a[row].times(&b[band[row].start]), [row, band[row].start])).unzip();
    let (mut monomials, mut pairs) = (Vec::with_capacity(a.len() + b.len()), [[0; 2]; FEW_ROWS]);
    while let Some(key) = heads.iter().max().cloned() {
        // Which rows meet here is hard to predict, so none of this branches on it.
        let (mut count, mut has_ended) = (0, false);
        for (head, place) in heads.iter_mut().zip(&mut places) {
            let is_due = usize::from(*head == key);
            pairs[count] = *place;
            (count, place[1]) = (count + is_due, place[1] + is_due);
            has_ended |= place[1] == band[place[0]].end;
            *head = a[place[0]].times(&b[place[1].min(b.len() - 1)]);
        }
        while has_ended && let Some(ended) = places.iter().position(|&[row, column]| column == band[row].end)
        {
            heads.swap_remove(ended);
            places.swap_remove(ended);
        }
        if on_pairs(&pairs[..count])? {
            key.store(&mut monomials);
        }
    }
    Ok(monomials)
}

/// Random products, the lowest first.
fn sorted_sample<K: Key>([a, b]: [&[K]; 2], len: usize) -> Vec<K> {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut sample: Vec<K> =
        (0..len).map(|_| a[rng.usize(..a.len())].times(&b[rng.usize(..b.len())])).collect();
    sample.sort_unstable();
    sample
}

/// Cuts the product into ranges of monomials with about as many pairs each, for the threads.
pub(crate) fn bands<K: Key>(pairs: usize, [a, b]: [&[K]; 2]) -> Vec<Band> {
    if pairs < WORTH_SHARING || threads::count() == 1 {
        return vec![vec![0..b.len(); a.len()]];
    }
    let count = 2 * threads::count();
    let sample = sorted_sample([a, b], SAMPLES_PER_BAND * count);
    let border = |row: &K, band: usize| match band {
        0 => 0,
        _ if band == count => b.len(),
        _ => b.partition_point(|key| row.times(key) > sample[SAMPLES_PER_BAND * (count - band)]),
    };
    (0..count).map(|band| a.iter().map(|row| border(row, band)..border(row, band + 1)).collect()).collect()
}
