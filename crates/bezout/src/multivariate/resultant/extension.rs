//! A resultant over an extension, interpolated over its base with the primitive element as one more variable.
//!
//! No leading coefficient vanishes at the root, so the Sylvester matrix has the same shape, and its determinant maps
//! to the resultant.

use super::modular::{Interpolation, Wanted};
use crate::control::{explain, threads};
use crate::multivariate::layout::Layout;
use crate::multivariate::monomials::Monomials;
use crate::ring::Elements;
use crate::{Extension, Field, MultiPoly, Poly, Result, Ring};

/// Arithmetic over a number field takes at least this many times the cycles that are counted for it.
const UNCOUNTED_OVER_NUMBERS: f64 = 4.0;

/// As [`super::modular::plan`]. A characteristic with too few points gets none: the way through Z is slower.
pub(crate) fn plan<B: Field>(
    inputs: [&MultiPoly<Extension<B>>; 2],
    variable: usize,
    wanted: Wanted,
) -> Option<(Interpolation, f64)> {
    let (field, [f, g]) = (&inputs[0].ring, inputs.map(over_base));
    let plan = Interpolation::new([f.exponents(), g.exponents()], variable, wanted)?;
    let characteristic = field.characteristic();
    let cycles = match u64::try_from(&characteristic) {
        Ok(p @ 1..) if p < plan.least_prime() => return None,
        _ if plan.is_unbeaten(inputs.map(MultiPoly::len)) => 0.0,
        Ok(0) => plan.cycles([f.most_bits(), g.most_bits()]) / UNCOUNTED_OVER_NUMBERS,
        Ok(_) => plan.cycles_for_a_prime() * field.degree() as f64 / 2.0,
        Err(_) => plan.cycles([characteristic.bit_len(); 2]),
    };
    Some((plan, cycles))
}

pub(crate) fn interpolated<B: Field>(
    inputs: [&MultiPoly<Extension<B>>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<Extension<B>>> {
    explain!("the primitive element of the field is taken as one more variable, and is put back at the end");
    let [f, g] = inputs.map(over_base);
    at_root(&(B::algorithms().multivariate.interpolated_resultant)([&f, &g], plan)?, inputs[0])
}

/// With a last variable, which has no name, for the primitive element.
fn over_base<B: Field>(f: &MultiPoly<Extension<B>>) -> MultiPoly<B> {
    let variables = f.variables.iter().cloned().chain([String::new()]).collect();
    let most = f.degrees().into_iter().fold(f.ring.degree() as u64, u64::max);
    let mut lowered = MultiPoly::empty(f.ring.base().clone(), variables, most);
    let (layout, monomials) = (lowered.layout, f.exponents().repacked(lowered.layout));
    let root = layout.slot(f.variables.len());
    for (monomial, element) in monomials.chunks_exact(layout.words).zip(&f.coefficients) {
        for (power, c) in element.coefficients.iter().enumerate().rev() {
            let term = lowered.push_blank(c.clone());
            term.copy_from_slice(monomial);
            root.add(term, power as u64);
        }
    }
    lowered.without_zeros()
}

/// The inverse of [`over_base`], for powers of any degree, in the field and the variables of `like`.
fn at_root<B: Field>(f: &MultiPoly<B>, like: &MultiPoly<Extension<B>>) -> Result<MultiPoly<Extension<B>>> {
    let count = like.variables.len();
    let layout = Layout::for_degrees(&f.degrees()[..count]);
    let moves: Vec<_> = f.layout.slots().into_iter().zip(layout.slots()).collect();
    let rest = f.exponents().moved(layout, &moves);
    let (rest, root) = (Monomials { layout, words: &rest }, f.layout.slot(count));
    let (mut monomials, mut lists) = (Vec::new(), Vec::<Poly<B>>::new());
    for (term, c) in f.coefficients.iter().enumerate() {
        let power = root.get(f.monomial(term)) as usize;
        if term == 0 || rest.get(term) != rest.get(term - 1) {
            monomials.extend_from_slice(rest.get(term));
            lists.push(Poly { ring: f.ring.clone(), coefficients: vec![f.ring.zero(); power + 1].into() });
        }
        lists.last_mut().expect("the first term starts a list").coefficients[power] = c.clone();
    }
    let modulus = &like.ring.0.modulus;
    let cycles = f.ring.cost() * modulus.len() * f.len() / lists.len().max(1);
    let coefficients = threads::map(&lists, cycles, |list| Ok(list.div_rem(modulus)?.1))?;
    Ok(MultiPoly { monomials, coefficients, ..like.blank(layout) }.without_zeros())
}

#[test]
fn interpolation_over_the_base_gives_what_minors_and_remainders_do() {
    use crate::{BigResidues, Integer, Residues};
    fn check<B: Field>(field: Extension<B>, rng: &mut fastrand::Rng) {
        for round in 0..6 {
            let names = &["x", "y", "z"][..2 + round % 2];
            let [f, g] = [3, 2].map(|degree| {
                let term = |term: usize| {
                    let mut exponents = vec![0; names.len()];
                    let units = if term == 0 || round % 3 == 0 { degree } else { rng.usize(..=degree) };
                    (0..units).for_each(|_| exponents[rng.usize(..=term.min(names.len() - 1))] += 1);
                    let mut fraction = || {
                        let [above, below] =
                            [rng.i64(-9..10), rng.i64(1..4)].map(|n| field.base().integer(&n.into()));
                        field.base().quotient(&above, &below).unwrap_or(above)
                    };
                    (exponents, field.reduced((0..field.degree()).map(|_| fraction()).collect()))
                };
                MultiPoly::new(field.clone(), names, (0..3 + round).map(term)).unwrap()
            });
            if f.degrees()[0] >= g.degrees()[0] && g.degrees()[0] > 0 {
                let expected = f.eliminate_by_coefficients(&g, 0, super::Budget::unlimited()).ok().unwrap();
                assert_eq!(
                    interpolated([&f, &g], &plan([&f, &g], 0, Wanted::Resultant).unwrap().0).unwrap(),
                    expected,
                    "{f}, {g}"
                );
            }
        }
    }
    let mut rng = fastrand::Rng::with_seed(1);
    crate::field::factor::tests::fields()
        .into_iter()
        .filter(|field| field.degree() < 7)
        .for_each(|field| check(field, &mut rng));
    for (p, minimal) in [(1_000_003, "a^3 + a + 4"), (32003, "a^2 + 1"), ((1 << 61) - 1, "a^2 + 1")] {
        check(Extension::new(&MultiPoly::parse(Residues::prime(p), minimal).unwrap()).unwrap(), &mut rng);
    }
    let large = BigResidues::prime((&Integer::ONE << 127) - Integer::ONE);
    check(Extension::new(&MultiPoly::parse(large, "a^2 + 1").unwrap()).unwrap(), &mut rng);
}
