//! Which lifted factors join into the true ones: van Hoeij's knapsack.
//!
//! For a true factor `g` of `f`, the polynomial `f g' / g` has small integer coefficients, and is the sum of the
//! same for its lifted factors. So the vector of ones that picks those is short in a lattice that has such
//! coefficients as further columns. Rows are dropped only where no short vector needs them, so every true
//! factor stays in the lattice, and is a union of the *classes* of lifted factors that no row tells apart.

use super::bounds::cld_bound;
use rustc_hash::FxHashMap;

use super::hensel::HenselLifting;
use crate::control::{checkpoint, explain};
use crate::linear::lattice::Lattice;
use crate::number::most_bits;
use crate::ring::Slices;
use crate::sorting::sort_by_key;
use crate::univariate::{derivative, newton};
use crate::{BigResidues, Error, Integer, Integers, Poly, Result, Ring};

type Zx = Poly<Integers>;

/// The bits of a column that are let into the lattice at a time, and in all.
const FEED: usize = 20;
const COLUMN_BITS: usize = 100;
/// A column with fewer bits than this above its bound is left out.
const LEAST_COLUMN_BITS: usize = 8;

/// The irreducible factors of `f`, which has a constant term that the prime does not divide.
pub(crate) fn recombine(f: &Zx, mut lifting: HenselLifting) -> Result<Vec<Zx>> {
    let (count, mut found) = (lifting.factors().len(), None);
    let sizes: Vec<f64> = f.coefficients.iter().map(Integer::log2).collect();
    let mut bits = cld_bound(&sizes, 0).min(cld_bound(&sizes, f.len() - 2)) + 40 + 2 * count;
    let mut knapsack = Knapsack::new(count, sizes);
    loop {
        lifting.lift(f, bits)?;
        let (ring, factors) = (BigResidues::new(lifting.modulus()?)?, lifting.factors());
        let identity = [LinearForm { factor: Integer::ONE, added_bits: 0 }];
        knapsack.search(f, &ring, &factors, &identity, &mut |classes| {
            found = true_factors(f, &ring, &factors, classes)?;
            Ok(found.is_some())
        })?;
        if let Some(found) = found {
            return Ok(found);
        }
        bits = 2 * ring.modulus().bit_len() - 2;
    }
}

/// The lowest and the highest `depth` places of `f g' / g`, each with its residue for each lifted factor `g`.
fn columns(
    f: &Zx,
    ring: &BigResidues,
    factors: &[&[Integer]],
    depth: usize,
) -> Result<Vec<(usize, Vec<Integer>)>> {
    let places = f.len() - 1;
    let (low, high) = (depth.min(places / 2), depth.min(places.div_ceil(2)));
    let mut columns: Vec<_> =
        (0..low).chain((places - high..places).rev()).map(|place| (place, Vec::new())).collect();
    let f: Vec<Integer> = f.coefficients.iter().map(|c| ring.integer(c)).collect();
    let top = |list: &[Integer]| list.iter().rev().take(high).cloned().collect::<Vec<_>>();
    for g in factors {
        let slope = derivative(ring, g);
        let bottom = ring.window(&f, &newton::quotient(ring, &slope, g, low)?, 0..low)?;
        let top = ring.window(&top(&f), &newton::quotient(ring, &top(&slope), &top(g), high)?, 0..high)?;
        columns
            .iter_mut()
            .zip(bottom.into_iter().chain(top))
            .for_each(|((_, column), residue)| column.push(residue));
    }
    Ok(columns)
}

/// A product with `factor` takes a coefficient of a true `f g' / g` to an integer of at most `added_bits` more.
pub(crate) struct LinearForm {
    pub factor: Integer,
    pub added_bits: usize,
}

/// Says whether the products of some classes of lifted factors are true factors.
type Trial<'a> = &'a mut dyn FnMut(Vec<Vec<usize>>) -> Result<bool>;

pub(crate) struct Knapsack {
    /// The first `count` columns pick lifted factors. A true factor has at most 1 in magnitude in each column.
    lattice: Lattice,
    count: usize,
    /// The sizes of the coefficients of `f`, at most.
    sizes: Vec<f64>,
    /// How many places at either end the next search takes columns from.
    depth: usize,
}

impl Knapsack {
    pub fn new(count: usize, sizes: Vec<f64>) -> Self {
        Self { lattice: Lattice::identity(count), count, sizes, depth: 4 + count / 8 }
    }

    /// Adds the columns that this precision has, until `trial` accepts the classes. Their products are then irreducible.
    pub fn search(
        &mut self,
        f: &Zx,
        ring: &BigResidues,
        factors: &[&[Integer]],
        forms: &[LinearForm],
        trial: Trial,
    ) -> Result<()> {
        explain!("{} factors are lifted to {} bits", self.count, ring.modulus().bit_len());
        let mut tried = 0;
        let mut is_solved = |knapsack: &Self| {
            let classes = knapsack.classes();
            let count = classes.len();
            let is_new =
                count <= knapsack.lattice.rows.len() && std::mem::replace(&mut tried, count) != count;
            let solved = is_new && trial(classes)?;
            if solved {
                explain!(
                    "proof: the lattice allows no finer split than these {count} factors, which divide exactly"
                );
            }
            Ok::<_, Error>(solved)
        };
        if is_solved(self)? {
            return Ok(());
        }
        let bounded = |(place, column)| (cld_bound(&self.sizes, place), column);
        let mut columns: Vec<_> = columns(f, ring, factors, self.depth)?.into_iter().map(bounded).collect();
        sort_by_key(&mut columns, |&(bound, _)| bound);
        self.depth = f.len().min(2 * self.depth);
        for (bound, column) in columns {
            for LinearForm { factor, added_bits } in forms {
                let residues: Vec<Integer> = column.iter().map(|c| ring.mul(c, factor)).collect();
                if !self.add_column(&residues, ring.modulus(), bound + added_bits)? {
                    break;
                } else if is_solved(self)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Adds residues of which those of a true factor sum to below `2^bound` modulo `modulus`, if they tell anything new.
    fn add_column(&mut self, residues: &[Integer], modulus: &Integer, bound: usize) -> Result<bool> {
        // Only the top bits are kept. With at most `count` residues and as many moduli, each rounded down, the
        // sum is then below 2^(bound - dropped) + 2 count, which is below 2^slack.
        let slack = self.count.next_power_of_two().ilog2() as usize + 2;
        let dropped =
            (bound + 1).saturating_sub(slack).max(modulus.bit_len().saturating_sub(COLUMN_BITS + slack));
        let (modulus, residues) =
            (modulus >> dropped, residues.iter().map(|n| n >> dropped).collect::<Vec<_>>());
        if modulus.bit_len() < slack + LEAST_COLUMN_BITS {
            return Ok(false);
        }
        let entries: Vec<Integer> =
            self.lattice.rows.iter().map(|row| Integers.dot(row, &residues).balanced(&modulus)).collect();
        if most_bits(&entries) + 2 < slack + LEAST_COLUMN_BITS {
            return Ok(false);
        }
        let (width, lattice) = (self.lattice.shifts.len(), &mut self.lattice);
        lattice.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        lattice.rows.insert(0, Integers.zeros(width).into_iter().chain([modulus.clone()]).collect());
        lattice.shifts.push(modulus.bit_len());
        while lattice.shifts[width] > slack {
            let largest = lattice.rows.iter().map(|row| row[width].bit_len()).max().unwrap_or(0);
            lattice.shifts[width] = lattice.shifts[width].min(largest).saturating_sub(FEED).max(slack);
            lattice.reduce()?;
            lattice.drop_long_rows((width + 1) as f64);
        }
        Ok(true)
    }

    /// The lifted factors, grouped by their columns.
    fn classes(&self) -> Vec<Vec<usize>> {
        let (mut indices, mut classes) = (FxHashMap::default(), Vec::<Vec<usize>>::new());
        for factor in 0..self.count {
            let index = *indices
                .entry(self.lattice.rows.iter().map(|row| &row[factor]).collect::<Vec<_>>())
                .or_insert(classes.len());
            classes.resize(classes.len().max(index + 1), Vec::new());
            classes[index].push(factor);
        }
        classes
    }
}

/// The factor of each class, if all of them divide `f`.
fn true_factors(
    f: &Zx,
    ring: &BigResidues,
    factors: &[&[Integer]],
    mut classes: Vec<Vec<usize>>,
) -> Result<Option<Vec<Zx>>> {
    // The longest is what is left when the others are divided out.
    sort_by_key(&mut classes, |class| class.iter().map(|&i| factors[i].len() - 1).sum::<usize>());
    classes.pop();
    let (mut rest, mut found) = (f.clone(), Vec::new());
    for class in classes {
        checkpoint()?;
        let members = Vec::from_iter(class.into_iter().map(|i| factors[i]));
        let Some([factor, quotient]) = true_factor(&rest, ring, &members)? else { return Ok(None) };
        rest = quotient;
        found.push(factor);
    }
    found.push(rest);
    Ok(Some(found))
}

/// The divisor of `f` that the product of some lifted factors stands for, and the quotient by it.
pub(super) fn true_factor(f: &Zx, ring: &BigResidues, members: &[&[Integer]]) -> Result<Option<[Zx; 2]>> {
    let constant = members.iter().fold(f.lead().clone(), |product, g| ring.mul(&product, &g[0]));
    if (f.lead() * &f.coefficients[0]).exact_div(&constant.balanced(ring.modulus())).is_none() {
        return Ok(None);
    }
    let members: Vec<_> = members.iter().map(|g| Poly::trimmed(ring.clone(), g.to_vec())).collect();
    let product = Poly::product(ring.clone(), &members)?.scale(f.lead());
    let candidate = product.map(Integers, |c| c.balanced(ring.modulus())).normalized();
    Ok(f.exact_div(&candidate)?.map(|quotient| [candidate, quotient]))
}
