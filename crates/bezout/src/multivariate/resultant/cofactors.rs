//! The resultant as a sum of multiples of the inputs.

use super::modular::Wanted;
use super::nested::{Budget, Step, Work};
use super::rival::{Rival, Winner, race};
use super::{minors, subresultants};
use crate::multivariate::variables::occurring;
use crate::{Error, MultiPoly, Rationals, Result, Ring};

/// The resultant, and the cofactor of each input.
type Identity<R> = (MultiPoly<R>, MultiPoly<R>, MultiPoly<R>);

pub(crate) fn eliminate<R: Ring>(f: &MultiPoly<R>, g: &MultiPoly<R>, variable: &str) -> Result<Identity<R>> {
    let ([f, g], index) = f.with_variable(g, variable)?;
    let ([m, n], zero) = ([&f, &g].map(|f| f.degrees()[index]), f.blank(f.layout));
    if occurring(&[&f, &g]).iter().all(|&v| v == index) {
        let (resultant, u, v) =
            f.clone().into_poly_in(index)?.resultant_with_cofactors(&g.into_poly_in(index)?)?;
        return Ok((f.with_constant(resultant), f.with_poly(u, index), f.with_poly(v, index)));
    } else if f.is_zero() || g.is_zero() {
        return Ok(zeros(&f));
    } else if m < n {
        let signed = |f: MultiPoly<R>| if m & n & 1 == 1 { -f } else { f };
        return eliminate(&g, &f, variable).map(|(r, v, u)| (signed(r), signed(u), signed(v)));
    } else if m == 0 {
        return Err(Error::no_answer(format!(
            "neither input has {}, so no cofactors are defined",
            crate::error::brief(variable)
        )));
    } else if n == 0 {
        return Ok((g.pow(m)?, zero, g.pow(m - 1)?));
    }
    match race([&f, &g], index, Wanted::Cofactor, &|budget| by_coefficients([&f, &g], index, budget))? {
        Winner::Arithmetic(identity) => Ok(identity),
        Winner::Rival(Rival::CommonFactor) => Ok(zeros(&f)),
        Winner::Rival(Rival::Simpler(simpler)) => {
            let (r, u, v) = eliminate(&simpler.inputs[0], &simpler.inputs[1], variable)?;
            Ok((
                simpler.restore(r, [n, m])?,
                simpler.restore(u, [n - 1, m])?,
                simpler.restore(v, [n, m - 1])?,
            ))
        }
        Winner::Rival(Rival::Interpolation(plan, _)) => match f.resultant(&g, variable)? {
            resultant if resultant.is_zero() => Ok(zeros(&f)),
            resultant => {
                let u = (R::algorithms().multivariate.interpolated_resultant)([&f, &g], &plan)?;
                completed([&f, &g], resultant, u)
            }
        },
    }
}

fn zeros<R: Ring>(like: &MultiPoly<R>) -> Identity<R> {
    [(); 3].map(|()| like.blank(like.layout)).into()
}

/// With the second cofactor, by a division.
fn completed<R: Ring>(
    [f, g]: [&MultiPoly<R>; 2],
    resultant: MultiPoly<R>,
    u: MultiPoly<R>,
) -> Result<Identity<R>> {
    let v = resultant.checked_sub(&u.checked_mul(f)?)?.divided(g)?;
    Ok((resultant, u, v))
}

fn by_coefficients<R: Ring>(
    [f, g]: [&MultiPoly<R>; 2],
    variable: usize,
    budget: Budget,
) -> Step<Identity<R>> {
    let (work, [left, right]) = (Work::new(f, budget), [f, g].map(|f| f.collected(variable)));
    if minors::suit([left[0].0, right[0].0], occurring(&[f, g]).len() - 1) {
        let Some((resultant, [u, v])) = minors::with_cofactors(&work, &left, &right)? else {
            return Ok(zeros(f));
        };
        return Ok((resultant, f.flattened(u, variable)?, f.flattened(v, variable)?));
    }
    let Some((resultant, u)) = subresultants::with_cofactor(&work, left, right)? else { return Ok(zeros(f)) };
    Ok(completed([f, g], resultant, f.flattened(u, variable)?)?)
}

/// Over Z, where both inputs have the variable.
pub(crate) fn over_rationals(
    f: &MultiPoly<Rationals>,
    g: &MultiPoly<Rationals>,
    variable: &str,
) -> Result<Identity<Rationals>> {
    let [Some(m @ 1..), Some(n @ 1..)] = [f, g].map(|f| f.degree(variable)) else {
        return eliminate(f, g, variable);
    };
    let ((left, f), (right, g)) = (f.split_content()?, g.split_content()?);
    let (r, u, v) = f.resultant_with_cofactors(&g, variable)?;
    let scale = Rationals.pow(&left, &n.into())? * Rationals.pow(&right, &m.into())?;
    Ok((r.times_fraction(&scale), u.times_fraction(&(&scale / &left)), v.times_fraction(&(&scale / &right))))
}

#[test]
fn every_method_gives_what_the_remainder_sequence_does() {
    use super::modular::{Interpolation, modulo_word, over_integers};
    use crate::{Integers, Residues};
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..120 {
        let (names, m) = (&["x", "y", "z"][..2 + round % 2], 2 + rng.u64(..[3, 3, 9][round % 3]));
        let [f, g] = [m, 2 + rng.u64(..2).min(m - 2)].map(|degree| {
            let term = |term: usize| {
                let mut exponents = Vec::from_iter(names.iter().map(|_| rng.u64(..3)));
                exponents[0] = [degree, degree, 0].get(term).copied().unwrap_or(rng.u64(..degree));
                if round % 5 == 0 {
                    exponents[1] = degree + 2 - exponents[0] - exponents.get(2).unwrap_or(&0);
                }
                // Coefficients that sum to 0 make the first point of a box a bad one.
                (exponents, [1, -2, 1, 2, -2][term % 5].into())
            };
            let f = MultiPoly::new(Integers, names, (0..3 + round % 4).map(term)).unwrap();
            let content = ["1", "1", "1", "6", "y", "y - 1", "1"][rng.usize(..7)];
            f * content.parse::<MultiPoly<Integers>>().unwrap()
        });
        let [f, g] = f.with_variable(&g, "x").unwrap().0;
        let work = Work::new(&f, Budget::unlimited());
        let plain = subresultants::with_cofactor(&work, f.collected(0), g.collected(0)).ok().unwrap();
        let expected =
            plain.map_or(zeros(&f), |(r, u)| completed([&f, &g], r, f.flattened(u, 0).unwrap()).unwrap());
        assert_eq!(eliminate(&f, &g, "x").unwrap(), expected, "{f}, {g}");
        assert_eq!(by_coefficients([&f, &g], 0, Budget::unlimited()).ok().unwrap(), expected, "{f}, {g}");
        assert_eq!(f.resultant(&g, "x").unwrap(), expected.0, "{f}, {g}");
        for (wanted, expected) in [(Wanted::Resultant, &expected.0), (Wanted::Cofactor, &expected.1)] {
            let plan = Interpolation::new([f.exponents(), g.exponents()], 0, wanted).unwrap();
            let ring = Residues::prime([53, 211, u64::MAX - 58][round / 2 % 3]);
            let [a, b, residue] = [&f, &g, expected].map(|f| f.map(ring, |c| ring.integer(c)));
            assert!(expected.is_zero() || over_integers([&f, &g], &plan).unwrap() == *expected, "{f}, {g}");
            assert!(expected.is_zero() || modulo_word([&a, &b], &plan).unwrap() == residue, "{f}, {g}");
        }
    }
}
