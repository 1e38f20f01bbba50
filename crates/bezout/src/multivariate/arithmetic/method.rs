//! Which way a product or a quotient is taken. All costs are in processor cycles.

use super::like_terms::FEW_ROWS;
use super::product::WINDOW;
use super::simplex::PRIME_BITS;
use crate::Ring;
use crate::control::threads;
use crate::multivariate::MultiPoly;
use crate::multivariate::grid::Grid;
use crate::multivariate::monomials::Monomials;
use crate::multivariate::simplex::Span;

/// The widest block, and the widest that stays in the cache.
const WIDEST: [u64; 2] = [1 << 21, 1 << 14];
/// A step of a heap.
const HEAP_STEP: f64 = 90.0;
/// A pair of terms in the table of a product, and a monomial that is sorted there.
const TABLE_STEP: [f64; 2] = [22.0, 70.0];
/// A pair of terms, where the rows of a product are too few for a table.
const MERGE_STEP: f64 = 25.0;
/// The cost of a dense quotient, in dense products.
const PRODUCTS_PER_QUOTIENT: f64 = 3.0;

/// A cell of the array is cleared and then looked at.
const ARRAY_CELL: f64 = 3.0;
/// With fewer pairs than this for each term of the operands, a look at their shapes costs more than it may save.
const PAIRS_WORTH_A_PLAN: f64 = 12.0;
/// With fewer for each term of a dividend, no product is much faster than the division.
const PAIRS_WORTH_A_CHECK: f64 = 2.0;
/// A cell of a simplex is numbered, and becomes a term.
const SIMPLEX_CELL: f64 = 70.0;
/// A modulus that fills a word costs as much there as this many narrow primes.
const WIDE_MODULUS: f64 = 3.0;
/// A divisor seldom vanishes at a point of a simplex if the modulus has this many times as many residues.
const RESIDUES_FOR_A_POINT: f64 = 4.0;
/// The share of a division's pairs of terms that lie in its top is about this power of that of the dividend's terms.
const POWER_FOR_TOP: f64 = 1.3;
/// A term of the product that checks a quotient is written, compared and dropped.
const CHECKED_TERM: f64 = 60.0;
/// Coefficients whose lengths in words have a greater product may gain by transforms, however few they are.
const SHORT_COEFFICIENTS: f64 = 400.0;
/// A dividend that fills less of its simplex than one part in these likely has a sparse quotient.
const SPARSEST_DIVIDEND: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    /// Like terms are found by their monomials alone: in a table for a product, and by a heap for a quotient.
    Sparse,
    /// A window that moves over the box, for products alone.
    Array,
    /// With the number of cells in a block.
    Blocks(u64),
    Dense,
    /// By values at the points of a simplex, for products alone. A quotient tries that before its method.
    Simplex,
}

/// What the arithmetic of a ring's elements costs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coefficients {
    Integers,
    Residues,
    AlgebraicNumbers,
    /// Elements of a finite field whose characteristic is a word.
    ListsOfWords,
    FiniteFieldElements,
}

/// What the costs depend on in a polynomial.
#[derive(Clone, Copy)]
pub(crate) struct Profile<'a> {
    monomials: Monomials<'a>,
    coefficients: Coefficients,
    /// The length of the longest coefficient.
    words: f64,
    /// The bits of a modulus, if there is one.
    modulus_bits: f64,
}

impl<'a> Profile<'a> {
    pub fn of<R: Ring>(f: &'a MultiPoly<R>) -> Self {
        let most_bits = |run: &[R::Element]| run.iter().map(|c| f.ring.bits(c)).max().unwrap_or(0);
        let words = threads::reduce(&f.coefficients, if R::GROWS { 10 } else { 0 }, most_bits, usize::max)
            as f64
            / 64.0;
        Self {
            monomials: f.exponents(),
            coefficients: R::algorithms().multivariate.coefficients,
            words,
            modulus_bits: f
                .ring
                .words()
                .map_or(64.0 * words, |words| f64::from(words.modulus.value().ilog2() + 1)),
        }
    }

    fn len(self) -> usize {
        self.monomials.len()
    }

    /// The word-size moduli for a product by this on a simplex, given the lengths of the coefficients of both factors.
    fn moduli_for_product(self, [left, right]: [f64; 2]) -> f64 {
        let primes = |bits: f64| ((bits + (self.len() as f64).log2()) / PRIME_BITS).ceil();
        match self.coefficients {
            Coefficients::Integers => primes(64.0 * (left + right)),
            Coefficients::Residues if self.words == 0.0 => {
                if self.modulus_bits <= PRIME_BITS.ceil() {
                    1.0
                } else {
                    WIDE_MODULUS
                }
            }
            Coefficients::Residues => primes(2.0 * self.modulus_bits),
            _ => f64::INFINITY,
        }
    }

    /// Far beyond any that a dense method can take, it is cut off.
    fn total_degree(self) -> usize {
        self.monomials.total_degree().min(u32::MAX.into()) as usize
    }
}

/// How to divide two polynomials other than 0.
pub(crate) struct Division {
    /// The degrees of an exact quotient.
    pub room: Vec<u64>,
    pub grid: Option<Grid>,
    pub method: Method,
    /// A guess at the pairs of terms in the product of the quotient and the divisor.
    pub pairs: f64,
    /// Whether values on a simplex are worth a try first.
    pub suits_simplex: bool,
    /// If it is faster to find the quotient from the terms down to the divisor's leading one, and to multiply back.
    pub method_for_top: Option<Method>,
}

impl Division {
    /// `None` if the divisor has the higher degree in some variable.
    pub fn new([a, b]: [Profile; 2]) -> Option<Self> {
        let [degrees, lower] = [a, b].map(|f| f.monomials.highest());
        let room: Vec<u64> =
            degrees.iter().zip(&lower).map(|(a, b)| a.checked_sub(*b)).collect::<Option<_>>()?;
        // The quotient is guessed to be as dense in its box as the divisor is in its own.
        let size = |degrees: &[u64]| degrees.iter().map(|&degree| degree as f64 + 1.0).product::<f64>();
        let terms = (size(&room) * b.len() as f64 / size(&lower))
            .min(a.len() as f64)
            .max(a.len() as f64 / b.len() as f64);
        let grid = Grid::new(&degrees);
        let pairs = terms * b.len() as f64;
        let plain =
            Self { method: Method::Sparse, suits_simplex: false, method_for_top: None, pairs, room, grid };
        let Some(grid) = plain.grid.as_ref().filter(|_| pairs > 32.0) else { return Some(plain) };

        let grows = matches!(a.coefficients, Coefficients::Integers | Coefficients::AlgebraicNumbers);
        let words = [if grows { (a.words - b.words).max(0.0) } else { a.words }, b.words];
        let costs = Costs::new(a, grid, pairs, words);
        let by_pairs = costs.quotient_by_pairs(grid, terms, [a, b]);
        let (cost, method) = cheapest([by_pairs, (PRODUCTS_PER_QUOTIENT * costs.dense, Method::Dense)]);
        let is_fast = matches!(a.coefficients, Coefficients::Integers | Coefficients::Residues);
        if !is_fast || pairs < PAIRS_WORTH_A_CHECK * a.len() as f64 || cost < SIMPLEX_CELL * a.len() as f64 {
            return Some(Self { method, ..plain });
        }

        let span = Span::new([a.monomials, b.monomials]);
        let [whole, part] = [a, b].map(Profile::total_degree);
        let (size, degrees) = (span.size(whole), [whole.saturating_sub(part), part]);
        let on_simplex = simplex_cost(&span, degrees, b.moduli_for_product(words));
        let product = on_simplex.min(costs.dense).min(costs.by_table(a.len() as f64));
        let top = a.monomials.down_to(b.monomials.get(0)).len() as f64 / a.len() as f64;
        let by_top = top.powf(POWER_FOR_TOP) * by_pairs.0 + product + CHECKED_TERM * a.len() as f64;
        let has_points = grows || a.words == 0.0 && a.modulus_bits > (RESIDUES_FOR_A_POINT * size).log2();
        let suits_simplex =
            has_points && size < SPARSEST_DIVIDEND * a.len() as f64 && on_simplex < cost.min(by_top);
        Some(Self { method, suits_simplex, method_for_top: (by_top < cost).then_some(by_pairs.1), ..plain })
    }

    /// Whether some monomials lie within the room.
    pub fn holds(&self, quotient: Monomials) -> bool {
        quotient.highest().iter().zip(&self.room).all(|(degree, room)| degree <= room)
    }
}

impl Method {
    /// Whether a product of at most so many pairs of terms is best taken as a sparse one, whatever its shape.
    pub(crate) fn needs_no_plan([a, b]: [Profile; 2], most_pairs: usize) -> bool {
        a.len().saturating_mul(b.len()) <= most_pairs && a.words * b.words <= SHORT_COEFFICIENTS
    }

    pub(crate) fn for_product(grid: Option<&Grid>, [a, b]: [Profile; 2]) -> Self {
        let pairs = a.len() as f64 * b.len() as f64;
        let Some(grid) = grid.filter(|_| pairs > 32.0) else { return Self::Sparse };
        let (costs, size) = (Costs::new(a, grid, pairs, [a.words, b.words]), grid.size as f64);
        let array = costs.terms + size * (ARRAY_CELL + a.len().min(b.len()) as f64 * 4.0 / WINDOW as f64);
        let mut candidates =
            vec![(costs.by_table(size), Self::Sparse), (costs.dense, Self::Dense), (array, Self::Array)];
        candidates.extend((a.len() <= FEW_ROWS).then_some((costs.terms + pairs * MERGE_STEP, Self::Sparse)));
        if pairs < PAIRS_WORTH_A_PLAN * (a.len() + b.len()) as f64 {
            return cheapest(candidates).1;
        }
        let span = Span::new([a.monomials, b.monomials]);
        let degrees = [a, b].map(Profile::total_degree);
        candidates
            .push((simplex_cost(&span, degrees, a.moduli_for_product([a.words, b.words])), Self::Simplex));
        candidates.push((costs.by_table(span.size(degrees[0] + degrees[1])), Self::Sparse));
        if array > 1.25 * costs.terms {
            let total = (degrees[0] + degrees[1]) as f64;
            for (&(width, left), (_, right)) in blocks(grid, a).iter().zip(blocks(grid, b)) {
                // The variables outside the block have no more monomials than their total degree allows.
                let outer = grid.steps.iter().filter(|&&step| step >= width).count();
                let simplex: f64 = (1..=outer).map(|k| 1.0 + total / k as f64).product();
                let filled = (left * right).min(size / width as f64).min(simplex);
                candidates.push(costs.in_blocks(width, left * right, filled));
            }
        }
        cheapest(candidates).1
    }
}

struct Costs {
    pairs: f64,
    /// For the products of the coefficients of all pairs.
    terms: f64,
    dense: f64,
}

impl Costs {
    fn new(ring: Profile, grid: &Grid, pairs: f64, [left, right]: [f64; 2]) -> Self {
        // A sum of short products fits one word.
        let in_words = |bits: f64| if bits < 48.0 { 2.5 } else { 4.0 };
        let (pair, cell) = match ring.coefficients {
            Coefficients::AlgebraicNumbers => (300.0, 20_000.0),
            Coefficients::ListsOfWords => (8.0 + left * left / 2.0, 500.0 * left),
            Coefficients::FiniteFieldElements => (1000.0, 20_000.0),
            // Transforms need fewer primes for a short modulus.
            Coefficients::Residues if left == 0.0 => {
                (in_words(2.0 * ring.modulus_bits), (25.0 + 1.5 * ring.modulus_bits).min(100.0))
            }
            _ if left.max(right) < 1.0 => (in_words(64.0 * (left + right)), 100.0 + 130.0 * (left + right)),
            _ => (20.0 + 4.0 * left * right, 100.0 + 130.0 * (left + right)),
        };
        Self { pairs, terms: pairs * pair, dense: 3000.0 + grid.size as f64 * cell }
    }

    /// Where this many pairs of blocks meet, in that many blocks.
    fn in_blocks(&self, width: u64, meetings: f64, filled: f64) -> (f64, Method) {
        let misses = if width > WIDEST[1] { 3.0 * self.pairs } else { 0.0 };
        // A row of a pair of blocks starts a loop whose length is hard to predict.
        let rows = 10.0 * (self.pairs * meetings).sqrt();
        (
            self.terms + misses + rows + meetings * HEAP_STEP + 2.0 * (filled + 1.0) * width as f64,
            Method::Blocks(width),
        )
    }

    /// For a product of at most so many terms.
    fn by_table(&self, terms: f64) -> f64 {
        self.terms + TABLE_STEP[0] * self.pairs + TABLE_STEP[1] * terms.min(self.pairs)
    }

    /// By a heap or in blocks, for a quotient of about `terms` terms.
    fn quotient_by_pairs(&self, grid: &Grid, terms: f64, [a, b]: [Profile; 2]) -> (f64, Method) {
        let mut candidates = vec![(self.terms + self.pairs * HEAP_STEP, Method::Sparse)];
        candidates.extend((grid.size <= WIDEST[0]).then(|| self.in_blocks(grid.size, 1.0, 1.0)));
        if grid.size > WIDEST[1] / 4 && self.pairs > 3.0 * a.len() as f64 {
            // The quotient is guessed to have blocks as full as the divisor's.
            let planned = blocks(grid, b)
                .into_iter()
                .map(|(width, count)| (width, count * count * terms / b.len() as f64));
            let promising: Vec<_> = planned.filter(|&(_, meetings)| meetings < self.pairs / 2.0).collect();
            let filled = if promising.is_empty() { Vec::new() } else { blocks(grid, a) };
            for (width, meetings) in promising {
                let count = filled.iter().find(|filled| filled.0 == width).map_or(0.0, |filled| filled.1);
                candidates.push(self.in_blocks(width, meetings, count));
            }
        }
        cheapest(candidates)
    }
}

fn cheapest(candidates: impl IntoIterator<Item = (f64, Method)>) -> (f64, Method) {
    candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("some method applies")
}

/// For factors of these total degrees.
fn simplex_cost(span: &Span, [left, right]: [usize; 2], moduli: f64) -> f64 {
    let degree = left + right;
    let image: f64 = [left, right, degree].iter().map(|&own| span.cost(degree, own)).sum();
    span.size(degree) * (SIMPLEX_CELL + moduli * moduli / 4.0) + moduli * image
}

/// Each width that the last variables give, ascending, and the number of blocks that a polynomial has with it.
fn blocks(grid: &Grid, f: Profile) -> Vec<(u64, f64)> {
    let widths = grid.steps.iter().rev().filter(|width| (2..=WIDEST[0]).contains(width));
    let mut counts: Vec<_> = widths.map(|&width| (width, 1.0)).collect();
    for pair in grid.numbers(f.monomials).windows(2) {
        counts
            .iter_mut()
            .take_while(|(width, _)| pair[0] / width != pair[1] / width)
            .for_each(|count| count.1 += 1.0);
    }
    counts
}
