//! The dense algorithm that suits the inputs.

use super::brown::Brown;
use super::images::ForInputs;
use super::newton::Newton;
use super::shape::Shape;
use crate::multivariate::interpolation::evaluation::List;
use crate::multivariate::layout::Layout;
use crate::ring::{Random, Slices};
use crate::{MultiPoly, Result, Ring};

enum Recursive<'a> {
    Brown(Brown),
    Newton(&'a Newton),
}

pub(super) struct DenseGcd<'a> {
    algorithm: Recursive<'a>,
    /// The number of cells, and a layout that holds their monomials.
    pub size: usize,
    layout: Layout,
    /// The cell of each term of each input.
    places: [Vec<usize>; 2],
}

impl<'a> DenseGcd<'a> {
    /// For arrays over rings like this one.
    pub fn new<R: Ring>(ring: &R, shape: &'a Shape) -> Result<Self> {
        let newton = shape.newton();
        let size = newton
            .and_then(|newton| newton.simplex.lens().last())
            .map_or(shape.box_size(), |&len| len as f64);
        ring.reserve_lists(size, "the dense algorithm")?;
        let algorithm = newton.map_or_else(|| Recursive::Brown(Brown::new(shape)), Recursive::Newton);
        let (places, most) = match &algorithm {
            Recursive::Brown(brown) => (shape.inputs.map(|f| brown.places(f)), shape.highest_degree()),
            Recursive::Newton(newton) => {
                (shape.inputs.map(|f| newton.places(f)), newton.simplex.starts[0].len() as u64)
            }
        };
        Ok(Self { algorithm, size: size as usize, layout: Layout::new(shape.degrees.len(), most), places })
    }

    /// For each input, the index of a term whose coefficient is a multiple of the gcd's leading one.
    pub fn leading_terms(&self) -> [usize; 2] {
        match &self.algorithm {
            Recursive::Brown(brown) => self.places.each_ref().map(|places| brown.leading_term(places)),
            Recursive::Newton(newton) => newton.leading_terms,
        }
    }

    /// The polynomial with these cells, in the variables of `like`.
    pub fn polynomial<R: Ring>(&self, like: &MultiPoly<R>, cells: List<R>) -> MultiPoly<R> {
        let (mut f, slots) = (like.blank(self.layout), self.layout.slots());
        for (place, coefficient) in cells.into_iter().enumerate().filter(|(_, c)| !like.ring.is_zero(c)) {
            match &self.algorithm {
                Recursive::Brown(brown) => brown.spell(place, &slots, f.push_blank(coefficient)),
                Recursive::Newton(newton) => newton.simplex.spell(place, &slots, f.push_blank(coefficient)),
            }
        }
        f.sorted()
    }

    /// A number that is higher for an unlucky field, and the cells of the gcd with the leading coefficient `lead`, given the
    /// coefficients of the inputs. `None` means bad luck.
    pub fn scaled_gcd<F: Ring>(
        &self,
        field: &F,
        inputs: ForInputs<F>,
        lead: &F::Element,
        rng: &mut Random,
    ) -> Result<Option<(usize, List<F>)>> {
        let mut arrays = [(); 2].map(|()| field.zeros(self.size));
        for ((array, places), values) in arrays.iter_mut().zip(&self.places).zip(inputs) {
            places.iter().zip(values).for_each(|(&place, value)| array[place] = value);
        }
        match &self.algorithm {
            Recursive::Brown(brown) => brown.scaled_gcd(field, arrays, lead, rng),
            Recursive::Newton(newton) => newton.scaled_gcd(field, arrays, lead, rng),
        }
    }
}
