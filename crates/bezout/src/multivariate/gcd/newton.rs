//! Dense interpolation that follows the total degree, over a finite field.
//!
//! It needs a main variable in which one input has a constant leading coefficient. Then so has the gcd, and monic images
//! fit together as they are. In Newton's form in another variable, coefficient `j` has a total degree that is lower by
//! `j`, so it takes fewer points: one for each monomial of a simplex, where Brown's algorithm takes one for each of a box.
//!
//! A polynomial is an array in the order of a [`Simplex`].

use super::images::gcd_of_lists;
use super::shape::Shape;
use crate::control::checkpoint;
use crate::multivariate::interpolation::evaluation::List;
use crate::multivariate::monomials::Monomials;
use crate::multivariate::simplex::Simplex;
use crate::ring::{Elements, Random, Slices, trim};
use crate::{Result, Ring};

/// With more monomials in the simplex for each term of an input, other ways are faster.
const MONOMIALS_FOR_A_TERM: f64 = 6.0;
/// They are also faster with fewer terms than this in the inputs.
const LEAST_TERMS: usize = 40;
/// A point is given up once this many more of the points under it were unlucky than lucky.
const SPARE_POINTS: usize = 3;

pub(crate) struct Newton {
    /// Its first variable is the main one.
    pub simplex: Simplex,
    /// The total degree of the gcd passes its degree in the main variable by at most this.
    excess: usize,
    /// The highest exponent of each of the variables in the gcd.
    degrees: Vec<usize>,
    /// For each input, the index of a term with the highest power of the main variable.
    pub leading_terms: [usize; 2],
}

impl Newton {
    /// If the inputs are dense enough, and a variable can be the main one.
    pub fn new(shape: &Shape) -> Option<Self> {
        let (mut variables, inputs) = (shape.variables(), shape.inputs);
        let most = MONOMIALS_FOR_A_TERM * inputs[0].len().max(inputs[1].len()) as f64;
        let is_dense = |degree: u64| Simplex::size(variables.len(), degree as f64) <= most;
        (shape.terms() >= LEAST_TERMS && is_dense(shape.highest_degree())).then_some(())?;
        let (totals, highest) = (inputs.map(|f| f.total_degree() as u64), inputs.map(Monomials::highest));
        let total = Some(totals[0].max(totals[1])).filter(|&total| is_dense(total))? as usize;
        let has_constant_lead = |&(input, place): &(usize, usize)| {
            let (f, variable) = (inputs[input], variables[place]);
            let (slot, mut power) = (f.layout.slot(variable), vec![0; f.layout.words]);
            slot.add(&mut power, highest[input][variable]);
            f.iter().all(|monomial| slot.get(monomial) < highest[input][variable] || monomial == power)
        };
        let candidates =
            (0..variables.len()).flat_map(|place| [(0, place), (1, place)]).filter(has_constant_lead);
        let (excess, place) = candidates
            .map(|(input, place)| (totals[input] - highest[input][variables[place]], place))
            .min()?;
        variables.swap(0, place);
        let degrees = variables.iter().map(|&v| highest[0][v].min(highest[1][v]) as usize).collect();
        let leading_terms = [0, 1].map(|i| {
            let slot = inputs[i].layout.slot(variables[0]);
            inputs[i].iter().position(|monomial| slot.get(monomial) == highest[i][variables[0]]).unwrap_or(0)
        });
        Some(Self {
            simplex: Simplex::new(variables, total),
            excess: excess as usize,
            degrees,
            leading_terms,
        })
    }

    /// The cell of each term.
    pub fn places(&self, f: Monomials) -> Vec<usize> {
        let slots = Vec::from_iter(self.simplex.variables.iter().map(|&v| f.layout.slot(v)));
        f.iter()
            .map(|monomial| self.simplex.number(slots.iter().map(|slot| slot.get(monomial) as usize)))
            .collect()
    }

    /// The degree of the gcd in the main variable, and its cells when it has the leading coefficient `lead`. `None` means bad luck,
    /// or too few points in the field.
    pub fn scaled_gcd<F: Ring>(
        &self,
        field: &F,
        inputs: [List<F>; 2],
        lead: &F::Element,
        rng: &mut Random,
    ) -> Result<Option<(usize, List<F>)>> {
        let mut work = Recursion { simplex: &self.simplex, degrees: &self.degrees, field, degree: 0, rng };
        work.degree = work.probe(&inputs)?.min(work.probe(&inputs)?);
        let (degree, total) = (work.degree, work.degree + self.excess);
        if field.order().is_some_and(|order| order <= (total + total / 8 + SPARE_POINTS).into()) {
            return Ok(None);
        }
        let cells = work.interpolate([&inputs[0], &inputs[1], &[]], self.degrees.len(), total)?;
        Ok(cells.map(|mut cells| {
            field.scale_slice(&mut cells, lead);
            (degree, cells)
        }))
    }
}

struct Recursion<'a, F: Ring> {
    simplex: &'a Simplex,
    degrees: &'a [usize],
    field: &'a F,
    /// That of a lucky image.
    degree: usize,
    rng: &'a mut Random,
}

/// The powers of a value of the last variable, and of its inverse.
type Powers<F> = [List<F>; 2];

impl<F: Ring> Recursion<'_, F> {
    fn point(&mut self) -> Powers<F> {
        let (field, len) = (self.field, self.simplex.starts[0].len());
        loop {
            let value = field.random(self.rng);
            if let Some(inverse) = field.inverse(&value) {
                return [field.powers(&value, len), field.powers(&inverse, len)];
            }
        }
    }

    /// Sets the last of `count` variables to its value.
    fn evaluate(&self, f: &[F::Element], count: usize, [powers, inverses]: &Powers<F>) -> List<F> {
        let (field, outer, inner) =
            (self.field, &self.simplex.starts[count], &self.simplex.starts[count - 1]);
        let blocks = outer.partition_point(|&start| start < f.len());
        let mut value = field.zeros(inner[blocks]);
        for (t, power) in powers[..blocks].iter().enumerate() {
            field.add_scaled(&mut value, &f[outer[t]..outer[t + 1].min(f.len())], power);
        }
        if count == 2 {
            field.mul_slice(&mut value, inverses);
        } else {
            (0..blocks).for_each(|t| field.scale_slice(&mut value[inner[t]..inner[t + 1]], &inverses[t]));
        }
        value
    }

    /// The degree of a random image. One input keeps its leading term, so it is no lower than the gcd's.
    fn probe(&mut self, inputs: &[List<F>; 2]) -> Result<usize> {
        let mut images: Option<[List<F>; 2]> = None;
        for count in (2..=self.simplex.variables.len()).rev() {
            let point = self.point();
            images =
                Some(images.as_ref().unwrap_or(inputs).each_ref().map(|f| self.evaluate(f, count, &point)));
        }
        Ok(gcd_of_lists(self.field, images.unwrap_or_else(|| inputs.clone()))?.len() - 1)
    }

    /// The monic gcd of `f` and `g` less `known`, in `count` variables, if that has at most the total degree `total`.
    fn interpolate(
        &mut self,
        [f, g, known]: [&[F::Element]; 3],
        count: usize,
        total: usize,
    ) -> Result<Option<List<F>>> {
        let (field, starts) = (self.field, &self.simplex.starts);
        if count == 1 {
            let mut rest = gcd_of_lists(field, [f.to_vec(), g.to_vec()])?;
            if rest.len() != self.degree + 1 {
                return Ok(None);
            }
            let inverse = field.invert(&rest[self.degree], "the leading coefficient")?;
            field.scale_slice(&mut rest, &inverse);
            field.sub_slice(&mut rest, known);
            trim(field, &mut rest);
            return Ok((rest.len() <= total + 1).then_some(rest));
        }
        // The coefficient of each power of the last variable, and the polynomial that vanishes at its values so far.
        let (mut sum, mut vanishing, mut failures) = (Vec::<List<F>>::new(), vec![field.one()], 0);
        while sum.len() <= total.min(self.degrees[count - 1]) {
            checkpoint()?;
            let point = self.point();
            let Some(weight) = field.inverse(&field.dot(&vanishing, &point[0])) else { continue };
            let [f, g, mut known] = [f, g, known].map(|f| self.evaluate(f, count, &point));
            known.resize(known.len().max(starts[count - 1][total + 1]), field.zero());
            sum.iter()
                .zip(&point[0])
                .for_each(|(coefficient, power)| field.add_scaled(&mut known, coefficient, power));
            let Some(rest) = self.interpolate([&f, &g, &known], count - 1, total - sum.len())? else {
                failures += 1;
                if failures >= SPARE_POINTS + sum.len() {
                    return Ok(None);
                }
                continue;
            };
            sum.push(field.zeros(starts[count - 1][total + 1 - sum.len()]));
            sum.iter_mut()
                .zip(&vanishing)
                .for_each(|(coefficient, c)| field.add_scaled(coefficient, &rest, &field.mul(c, &weight)));
            let lower = std::mem::replace(&mut vanishing, vec![field.zero()]);
            vanishing.extend_from_slice(&lower);
            field.add_scaled(&mut vanishing, &lower, &field.neg(&point[0][1]));
        }
        let (outer, inner) = (&starts[count], &starts[count - 1]);
        let mut cells = field.zeros(outer[total + 1]);
        for (power, coefficient) in sum.iter().enumerate() {
            for t in 0..=total - power {
                let block = inner[t]..inner[t + 1];
                cells[outer[t + power]..][block.clone()].clone_from_slice(&coefficient[block]);
            }
        }
        Ok(Some(cells))
    }
}
