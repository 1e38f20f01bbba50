//! Products modulo any word, by transforms that the caller may keep and reuse.

use crate::buffer::Buffer;
use crate::garner::{Garner, forward_balanced};
use crate::lanes::{Family, NARROW_LIMIT, Narrow, WIDE_LIMIT, Wide};
use crate::narrow_garner::NarrowGarner;
use crate::ntt::{Ntt, points_for};
use crate::{Fork, Modulus};

/// Transforms of one length.
///
/// A product that is no longer than [`Plan::points`] comes out exactly. Where that is a power of two `N`, a
/// longer one comes out modulo `x^N - 1`.
pub struct Plan {
    modulus: Modulus,
    points: usize,
    route: Route,
    fork: Fork,
}

enum Route {
    Narrow(Ntt<Narrow>),
    Wide(Ntt<Wide>),
    /// The modulus has no root of unity of this order, so the product is taken over the integers.
    Lifted(Garner),
    NarrowLifted(NarrowGarner),
}

/// Work modulo one prime, given its index.
type ForPrime<'a, F> = &'a (dyn Fn(usize, &Ntt<F>) -> Buffer<<F as Family>::Word> + Sync);

/// A transformed polynomial. Only the plan that made it can use it.
#[derive(Default)]
pub struct Spectrum {
    narrow: [Buffer<u32>; 3],
    wide: [Buffer<f64>; 4],
}

impl Plan {
    /// A plan of at least `len` points, for results whose coefficients each sum at most `weight` products.
    pub fn new(modulus: &Modulus, len: usize, weight: usize, fork: Fork) -> Self {
        let (n, points) = (modulus.value(), points_for(len));
        let route = if !Self::is_direct(modulus, len) {
            let bits = 2 * (n / 2).next_power_of_two().ilog2() + weight.next_power_of_two().ilog2();
            NarrowGarner::new(modulus, points, weight, fork).map_or_else(
                || Route::Lifted(Garner::new(bits, points, modulus.isa, fork)),
                Route::NarrowLifted,
            )
        } else if n < NARROW_LIMIT {
            Route::Narrow(Ntt::new(modulus, points, fork))
        } else {
            Route::Wide(Ntt::new(modulus, points, fork))
        };
        Self { modulus: *modulus, points, route, fork }
    }

    /// Whether transforms of this length run modulo the modulus itself, which is two to six times cheaper.
    pub fn is_direct(modulus: &Modulus, len: usize) -> bool {
        let (n, order) = (modulus.value(), points_for(len).next_power_of_two() as u64);
        modulus.is_prime() && n < WIDE_LIMIT && (n - 1) & (order - 1) == 0
    }

    /// The cost of a transform, in those modulo one narrow prime.
    pub fn cost(&self) -> usize {
        match &self.route {
            Route::Narrow(_) => 1,
            Route::Wide(_) => 2,
            Route::NarrowLifted(garner) => garner.transforms.len(),
            Route::Lifted(garner) => 2 * garner.transforms.len(),
        }
    }

    /// `work` for each prime. A short transform is not shared, so threads take whole ones.
    fn for_primes<F: Family, const N: usize>(
        &self,
        transforms: &[Ntt<F>],
        work: ForPrime<F>,
    ) -> [Buffer<F::Word>; N] {
        let mut images = std::array::from_fn(|_| Buffer::default());
        let fork = if self.points < 1 << 16 { self.fork } else { Fork::SERIAL };
        fork.weighted_pieces(&mut images[..transforms.len()], 1, self.points, &|i, image| {
            image[0] = work(i, &transforms[i])
        });
        images
    }

    /// The length of the transforms.
    pub fn points(&self) -> usize {
        self.points
    }

    /// Transforms at most [`Plan::points`] residues.
    pub fn forward(&self, residues: &[u64]) -> Spectrum {
        let mut spectrum = Spectrum::default();
        match &self.route {
            Route::Narrow(ntt) => spectrum.narrow[0] = ntt.forward_residues(residues),
            Route::Wide(ntt) => spectrum.wide[0] = ntt.forward_residues(residues),
            Route::NarrowLifted(garner) => {
                spectrum.narrow =
                    self.for_primes(&garner.transforms, &|_, ntt| ntt.forward_residues(residues))
            }
            Route::Lifted(garner) => {
                spectrum.wide = self.for_primes(&garner.transforms, &|_, ntt| {
                    forward_balanced(ntt, residues, self.modulus.value())
                })
            }
        }
        spectrum
    }

    /// Writes the coefficients from `start` on of the sum of `count > 0` products, of which `pair` gives each.
    pub fn sum<'a>(
        &self,
        count: usize,
        pair: &(dyn Fn(usize) -> [&'a Spectrum; 2] + Sync),
        start: usize,
        to: &mut [u64],
    ) {
        let wide_sum = |prime: usize, ntt: &Ntt<Wide>| {
            ntt.sum_of_products(count, |i| pair(i).map(|f| &f.wide[prime][..]))
        };
        let narrow_sum = |prime: usize, ntt: &Ntt<Narrow>| {
            ntt.sum_of_products(count, |i| pair(i).map(|f| &f.narrow[prime][..]))
        };
        match &self.route {
            Route::Narrow(ntt) => ntt.write_residues(&narrow_sum(0, ntt), start, to),
            Route::Wide(ntt) => ntt.write_residues(&wide_sum(0, ntt), start, to),
            Route::NarrowLifted(garner) => {
                let images: [_; 3] = self.for_primes(&garner.transforms, &narrow_sum);
                garner.write_residues(&images[..garner.transforms.len()], start, to);
            }
            Route::Lifted(garner) => {
                let images: [_; 4] = self.for_primes(&garner.transforms, &wide_sum);
                garner.write_residues(&images[..garner.transforms.len()], start, &self.modulus, to);
            }
        }
    }

    /// Writes the coefficients from `start` on of `a b`, in less memory than two spectra take.
    pub fn multiply(&self, a: &[u64], b: &[u64], start: usize, to: &mut [u64]) {
        match &self.route {
            Route::Narrow(ntt) => {
                ntt.write_residues(&image(ntt, a, b, |f| ntt.forward_residues(f)), start, to)
            }
            Route::Wide(ntt) => ntt.write_residues(&image(ntt, a, b, |f| ntt.forward_residues(f)), start, to),
            Route::NarrowLifted(garner) => {
                let images: [_; 3] = self
                    .for_primes(&garner.transforms, &|_, ntt| image(ntt, a, b, |f| ntt.forward_residues(f)));
                garner.write_residues(&images[..garner.transforms.len()], start, to);
            }
            Route::Lifted(garner) => {
                let n = self.modulus.value();
                let images: [_; 4] = self.for_primes(&garner.transforms, &|_, ntt| {
                    image(ntt, a, b, |f| forward_balanced(ntt, f, n))
                });
                garner.write_residues(&images[..garner.transforms.len()], start, &self.modulus, to);
            }
        }
    }
}

/// The product modulo one prime. A square takes one forward transform.
pub(crate) fn image<F: Family, T>(
    ntt: &Ntt<F>,
    a: &[T],
    b: &[T],
    forward: impl Fn(&[T]) -> Buffer<F::Word>,
) -> Buffer<F::Word> {
    let other = (!std::ptr::eq(a, b)).then(|| forward(b));
    ntt.product(forward(a), other.as_deref())
}
