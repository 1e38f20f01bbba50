//! Modular algorithms over a number field `Q[z]/(m)`.
//!
//! Modulo a prime at which `m` splits, the field has one image in the prime field for each root, and a problem is
//! solved in each. A field of high degree may have too few such primes. Then the work is done modulo `m` as if that
//! were irreducible, and a zero divisor on the way makes the prime a bad one.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::number_field::{Number, NumberField};
use crate::control::{explain, quietly, threads};
use crate::modular::lift::{Footing, Image, Lifted, Problem};
use crate::modular::primes::narrow_primes;
use crate::ring::{Elements, Slices, roots};
use crate::univariate::quotient_ring::QuotientRing;
use crate::{ErrorKind, Extension, Integer, Poly, Residues, Result, Ring};

/// For a prime and a minimal polynomial modulo it, the roots of that if it splits.
type Splittings = FxHashMap<(u64, Vec<u64>), Option<Vec<u64>>>;
const MOST_KEPT_WORDS: usize = 1 << 14;

thread_local! {
    /// One field mostly serves many gcds, and finding its primes takes a fifth of a short one.
    static SPLITTINGS: RefCell<Splittings> = RefCell::default();
}

/// The rank of an image, and its parts.
pub(crate) type Parts<F> = (usize, Vec<Vec<<F as Ring>::Element>>);

/// A problem on two lists of coefficients, which can be solved over any finite field.
pub(crate) trait ImageProblem: Sync {
    /// `None` for a bad image.
    fn image<F: Ring>(&self, field: &F, inputs: [Vec<F::Element>; 2]) -> Result<Option<Parts<F>>>;
}

/// An [`ImageProblem`] over the two kinds of ring that its images lie in.
pub(crate) trait Images: Sync {
    fn modulo_prime(&self, p: &Residues, inputs: [Vec<u64>; 2]) -> Result<Option<Parts<Residues>>>;
    fn modulo_minimal(
        &self,
        ring: &Extension<Residues>,
        inputs: [Vec<Poly<Residues>>; 2],
    ) -> Result<Option<Parts<Extension<Residues>>>>;
}

impl<P: ImageProblem> Images for P {
    fn modulo_prime(&self, p: &Residues, inputs: [Vec<u64>; 2]) -> Result<Option<Parts<Residues>>> {
        self.image(p, inputs)
    }

    fn modulo_minimal(
        &self,
        ring: &Extension<Residues>,
        inputs: [Vec<Poly<Residues>>; 2],
    ) -> Result<Option<Parts<Extension<Residues>>>> {
        self.image(ring, inputs)
    }
}

/// Two lists of numbers, each scaled to have integer coordinates.
pub(crate) struct NumberLists<'a> {
    pub field: &'a NumberField,
    /// The coordinates of one number after another.
    pub coordinates: [Vec<Integer>; 2],
    /// What each list was multiplied by.
    pub scales: [Integer; 2],
    /// The minimal polynomial with integer coefficients.
    minimal: Vec<Integer>,
}

impl<'a> NumberLists<'a> {
    pub fn new(field: &'a NumberField, lists: [&[Number]; 2]) -> Result<Self> {
        let [(a, left), (b, right)] = threads::both(50 * lists[0].len(), |i| {
            NumberField::integral_coordinates(lists[i].iter(), field.degree())
        })?;
        Ok(Self {
            field,
            coordinates: [a, b],
            scales: [left, right],
            minimal: field.0.modulus.primitive_part()?.coefficients,
        })
    }

    /// The monic minimal polynomial modulo a prime, unless that divides a denominator or the discriminant.
    pub fn minimal_modulo<F: Ring>(&self, prime: &F) -> Result<Option<Poly<F>>> {
        let image = Poly::new(prime.clone(), self.minimal.iter().map(|c| prime.integer(c)));
        let good =
            image.len() == self.minimal.len() && quietly(|| image.gcd(&image.derivative()))?.len() == 1;
        good.then(|| image.into_monic()).transpose()
    }

    /// One list, with a root of the minimal polynomial for the primitive element.
    pub fn embedded<F: Ring>(&self, list: usize, prime: &F, root: &F::Element) -> Vec<F::Element> {
        let value = |number: &[Integer]| {
            number
                .iter()
                .rfold(prime.zero(), |value, c| prime.add(&prime.mul(&value, root), &prime.integer(c)))
        };
        self.coordinates[list].chunks_exact(self.field.degree()).map(value).collect()
    }

    /// The roots of the minimal polynomial modulo a prime, if it has as many as its degree.
    fn roots(&self, p: &Residues) -> Result<Option<Vec<u64>>> {
        let key = (p.modulus(), self.minimal.iter().map(|c| p.integer(c)).collect::<Vec<_>>());
        if let Some(roots) = SPLITTINGS.with_borrow(|known| known.get(&key).cloned()) {
            return Ok(roots);
        }
        let (minimal, mut roots) = (Poly::new(*p, key.1.iter().copied()), None);
        if let ([c, b, a], 3) = (&minimal.coefficients[..], self.minimal.len()) {
            roots = quadratic_roots(p, [*c, *b, *a])?;
        } else if minimal.len() == self.minimal.len() {
            // A divisor of `x^p - x` has no repeated factor, so the discriminant needs no look.
            let quotient = QuotientRing::new(&minimal)?;
            let x = quotient.reduce(vec![0, 1])?;
            if quotient.power(&x, &p.characteristic())? == x {
                roots = quietly(|| minimal.into_monic()?.distinct_roots())?;
            }
        }
        SPLITTINGS.with_borrow_mut(|known| {
            if known.len() * key.1.len() > MOST_KEPT_WORDS {
                known.clear();
            }
            known.insert(key, roots.clone());
        });
        Ok(roots)
    }

    fn splits(&self, p: &Residues) -> Result<bool> {
        Ok(self.roots(p)?.is_some())
    }

    /// Takes images of a problem until `prove` accepts them. An image in a prime field takes about `products` products.
    #[inline]
    pub fn solve<T>(
        &self,
        problem: &dyn Images,
        len: usize,
        products: usize,
        footing: Footing,
        mut prove: impl FnMut(&Lifted) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let mut answer = None;
        self.lift_until(problem, len, products, footing, &mut |lifted| {
            answer = prove(lifted)?;
            Ok(answer.is_some())
        })?;
        Ok(answer)
    }

    fn lift_until(
        &self,
        problem: &dyn Images,
        len: usize,
        products: usize,
        footing: Footing,
        is_done: &mut dyn FnMut(&Lifted) -> Result<bool>,
    ) -> Result<()> {
        // Looking for split primes may cost as much as the slower images would.
        let (degree, mut supply) = (self.field.degree(), narrow_primes(len));
        let patience = if degree <= 2 { 64 } else { (products / 100 / degree).min(2000) };
        let symmetries = (1..=degree).fold(1usize, |product, k| product.saturating_mul(k));
        // They are one in at most `symmetries`, and in at least `degree`.
        let hopeful = if symmetries > patience { patience / 8 } else { 8 * symmetries };
        let split = supply
            .by_ref()
            .take(hopeful)
            .find_map(|p| self.splits(&p).map(|splits| splits.then_some(())).transpose())
            .transpose()?
            .is_some();
        explain!(
            "the images are taken modulo {}",
            if split {
                "primes at which the minimal polynomial splits"
            } else {
                "primes and the minimal polynomial"
            }
        );
        let image = |p: &Residues, residues: Vec<Vec<u64>>| {
            let found = if let Some(roots) = if split { self.roots(p)? } else { None } {
                in_each_embedding(problem, p, &roots, &residues)
            } else if let Some(minimal) = self.minimal_modulo(p)? {
                modulo_minimal(problem, &Extension::anonymous(minimal), &residues)
            } else {
                return Ok(Image::Bad("it divides a denominator or the discriminant"));
            };
            match found {
                Ok(Some((rank, parts))) => Ok(Image::Parts { rank, parts }),
                Err(error) if error.kind() != ErrorKind::NoAnswer => Err(error),
                _ => Ok(Image::Bad("an image loses a term, or meets a zero divisor")),
            }
        };
        let lifting = Problem {
            inputs: &self.coordinates.each_ref().map(Vec::as_slice),
            len,
            least_bits: 0,
            rank_name: Some("rank"),
            image: &image,
        };
        lifting.lift_until(&|p| if split { self.splits(p) } else { Ok(true) }, footing, is_done)
    }

    /// A part as numbers, if it looks complete.
    pub fn numbers(&self, lifted: &Lifted, part: usize) -> Result<Option<Vec<Number>>> {
        let numbers = |(coordinates, denominator)| {
            self.field.numbers_over(coordinates, self.field.degree(), &denominator)
        };
        lifted.over_denominator(part)?.map(numbers).transpose()
    }
}

/// The two roots of `a x^2 + b x + c` modulo an odd prime, if it has so many.
fn quadratic_roots(p: &Residues, [c, b, a]: [u64; 3]) -> Result<Option<Vec<u64>>> {
    let discriminant = p.sub(&p.mul(&b, &b), &p.mul(&4, &p.mul(&a, &c)));
    if p.kernel().pow(discriminant, p.modulus() / 2) != 1 {
        return Ok(None);
    }
    let half = p.invert(&p.add(&a, &a), "the leading coefficient")?;
    Ok(roots::root(p, &discriminant, 2)?
        .map(|root| [root, p.neg(&root)].map(|root| p.mul(&p.sub(&root, &b), &half)).into()))
}

fn in_each_embedding(
    problem: &dyn Images,
    p: &Residues,
    roots: &[u64],
    residues: &[Vec<u64>],
) -> Result<Option<Parts<Residues>>> {
    let degree = roots.len();
    let column = |list: &[u64], i: usize| list.iter().skip(i).step_by(degree).copied().collect::<Vec<_>>();
    let columns: Vec<Vec<Vec<u64>>> =
        residues.iter().map(|list| (0..degree).map(|i| column(list, i)).collect()).collect();
    let combination = |lists: &mut dyn Iterator<Item = (&Vec<u64>, u64)>| {
        lists.fold(Vec::new(), |mut sum, (list, factor)| {
            sum.resize(list.len(), 0);
            p.add_scaled(&mut sum, list, &factor);
            sum
        })
    };
    let image = |root: &u64| {
        problem
            .modulo_prime(p, [0, 1].map(|i| combination(&mut columns[i].iter().zip(p.powers(root, degree)))))
    };
    let images: Option<Vec<Parts<Residues>>> =
        threads::map(roots, 50 * residues[0].len(), image)?.into_iter().collect();
    let Some(images) = images.filter(|images| images.iter().all(|image| image.0 == images[0].0)) else {
        return Ok(None);
    };
    // Lagrange's polynomials turn the values at the roots back into coordinates.
    let minimal = Poly::from_roots(*p, roots)?.coefficients;
    let unit = |root: &u64| {
        let mut quotient = minimal[1..].to_vec();
        (1..degree).rev().for_each(|i| quotient[i - 1] = p.add(&quotient[i - 1], &p.mul(&quotient[i], root)));
        let inverse = p.invert(&p.value(&quotient, root), "a difference of roots")?;
        Ok(Poly::trimmed(*p, quotient).scaled(&inverse))
    };
    let units: Vec<Poly<Residues>> = roots.iter().map(unit).collect::<Result<_>>()?;
    let part = |part: usize| {
        let mut coordinates = vec![0; images[0].1[part].len() * degree];
        for i in 0..degree {
            let column = combination(
                &mut images.iter().zip(&units).map(|(image, unit)| (&image.1[part], unit.coefficient(i))),
            );
            coordinates.iter_mut().skip(i).step_by(degree).zip(column).for_each(|(to, c)| *to = c);
        }
        coordinates
    };
    Ok(Some((images[0].0, (0..images[0].1.len()).map(part).collect())))
}

fn modulo_minimal(
    problem: &dyn Images,
    ring: &Extension<Residues>,
    residues: &[Vec<u64>],
) -> Result<Option<Parts<Residues>>> {
    let inputs = [0, 1].map(|i| {
        residues[i].chunks_exact(ring.degree()).map(|number| ring.reduced(number.to_vec())).collect()
    });
    let flat = |part: &Vec<Poly<Residues>>| part.iter().flat_map(|number| ring.coordinates(number)).collect();
    Ok(problem.modulo_minimal(ring, inputs)?.map(|(rank, parts)| (rank, parts.iter().map(flat).collect())))
}
