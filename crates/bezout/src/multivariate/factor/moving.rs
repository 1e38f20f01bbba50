//! Terms in groups, at a point that moves along a geometric sequence.

use std::ops::Range;

use crate::multivariate::image_field::Coordinates;
use crate::multivariate::interpolation::evaluation::{List, Lists, geometric_sums};
use crate::ring::Slices;
use crate::{Result, Ring};

pub(super) struct Moving<'a, F: Ring> {
    field: &'a F,
    terms: Terms<'a, F>,
    groups: Vec<Range<usize>>,
}

enum Terms<'a, F: Ring> {
    Elements {
        values: List<F>,
        ratios: &'a [F::Element],
    },
    /// Ratios in the prime field act on each coordinate alone, which the kernels do far faster.
    Coordinates {
        way: &'a Coordinates<F>,
        values: Vec<Vec<u64>>,
        ratios: Vec<u64>,
    },
}

impl<'a, F: Ring> Moving<'a, F> {
    /// At the second point.
    pub fn new(
        field: &'a F,
        way: Option<&'a Coordinates<F>>,
        mut values: List<F>,
        ratios: &'a [F::Element],
        groups: Vec<Range<usize>>,
    ) -> Self {
        let terms = match way.and_then(|way| Some((way, way.in_prime_field(field, ratios)?))) {
            Some((way, ratios)) => {
                let mut values = way.split(field, &values);
                values.iter_mut().for_each(|values| way.prime.mul_slice(values, &ratios));
                Terms::Coordinates { way, values, ratios }
            }
            None => {
                field.mul_slice(&mut values, ratios);
                Terms::Elements { values, ratios }
            }
        };
        Self { field, terms, groups }
    }

    /// For each group, its sums at the next points.
    pub fn sums(&mut self, count: usize) -> Result<Lists<F>> {
        let Self { field, terms, groups } = self;
        match terms {
            Terms::Elements { values, ratios } => geometric_sums(*field, values, ratios, groups, count),
            Terms::Coordinates { way, values, ratios } => {
                let sums =
                    values.iter_mut().map(|values| geometric_sums(&way.prime, values, ratios, groups, count));
                let sums = sums.collect::<Result<Vec<_>>>()?;
                let element = |group: usize, point: usize| {
                    (way.element)(field, &Vec::from_iter(sums.iter().map(|sums| sums[group][point])))
                };
                Ok((0..groups.len())
                    .map(|group| (0..count).map(|point| element(group, point)).collect())
                    .collect())
            }
        }
    }
}
