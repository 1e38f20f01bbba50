//! Complex roots as discs with decimal centres.

mod cluster;
mod point;
mod secular;
mod solver;
mod start;
mod stride;

use std::f64::consts::LOG2_10;
use std::fmt;
use std::sync::{Arc, OnceLock};

use bezout_kernels::NearestRounding;
use rustc_hash::FxHashMap;

use self::solver::{Disc, Solver};
use super::SquarefreeParts;
use super::decimal::{Decimal, Unit};
use crate::control::{checkpoint, threads};
use crate::sorting::sort_by_key;
use crate::{Integer, Rational, Result};

/// A closed disc that holds one root of a polynomial, and no other.
///
/// ```
/// # use bezout::*;
/// let root = &"(x^2 + 1)^2".parse::<Poly<Integers>>()?.complex_roots(15)?[1];
/// assert_eq!((root.re(), root.im(), root.multiplicity()), (0.into(), 1.into(), 2));
/// assert!(root.radius() <= Rational::new(1, 10u64.pow(15))?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct ComplexRoot {
    re: Decimal,
    im: Decimal,
    radius: Decimal,
    multiplicity: usize,
    texts: Texts,
}

/// The real part and the size of the imaginary part as text, which conjugates share. They follow from the other fields.
#[derive(Clone, Default)]
struct Texts(Arc<OnceLock<[String; 2]>>);

impl PartialEq for Texts {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for ComplexRoot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("ComplexRoot");
        fields.field("re", &self.re).field("im", &self.im).field("radius", &self.radius);
        fields.field("multiplicity", &self.multiplicity).finish()
    }
}

impl Eq for ComplexRoot {}

impl ComplexRoot {
    /// The real part of the centre.
    pub fn re(&self) -> Rational {
        self.re.to_rational()
    }

    /// The imaginary part of the centre. It is 0 just if the root is real.
    pub fn im(&self) -> Rational {
        self.im.to_rational()
    }

    /// The radius: a power of ten, or 0 for the root 0.
    pub fn radius(&self) -> Rational {
        self.radius.to_rational()
    }

    /// The multiplicity of the root in its polynomial.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Whether the root is real.
    pub fn is_real(&self) -> bool {
        self.im.mantissa.is_zero()
    }

    /// The real part, the imaginary part and the radius as exact decimals, which also parse as `f64`.
    pub fn decimal_parts(&self) -> [String; 3] {
        // The work is done outside the lock, which a fork would leave held.
        let [re, im] = self.texts.0.get().unwrap_or_else(|| {
            let texts = [self.re.to_string(), self.im.to_string().trim_start_matches('-').into()];
            self.texts.0.get_or_init(|| texts)
        });
        let sign = if self.im.mantissa.is_negative() { "-" } else { "" };
        [re.clone(), format!("{sign}{im}"), self.radius.to_string()]
    }

    /// Rounding moves the centre by less than 0.71 of the radius.
    fn new(disc: &Disc, unit: &Unit, multiplicity: usize) -> Self {
        let exponent = disc.place;
        let [re, im] =
            disc.centre.exact.each_ref().map(|part| Decimal { mantissa: unit.nearest(part), exponent });
        Self {
            re,
            im,
            radius: Decimal { mantissa: Integer::ONE, exponent },
            multiplicity,
            texts: Texts::default(),
        }
    }
}

pub(super) fn roots(parts: SquarefreeParts, digits: usize) -> Result<Vec<ComplexRoot>> {
    let _rounding = NearestRounding::enter();
    let (mut solvers, mut multiplicities) = (Vec::new(), Vec::new());
    for (f, multiplicity) in parts.squarefree {
        solvers.push(Solver::new(f, digits)?);
        multiplicities.push(multiplicity);
    }
    let mut roots = Vec::new();
    if parts.zeros > 0 {
        let [re, im, radius] = Default::default();
        roots.push(ComplexRoot { re, im, radius, multiplicity: parts.zeros, texts: Texts::default() });
    }
    let mut units = FxHashMap::default();
    for (discs, multiplicity) in disjoint_discs(&mut solvers)?.iter().zip(multiplicities) {
        for disc in discs {
            checkpoint()?;
            units.entry(disc.place).or_insert_with(|| Unit::decimal(disc.place));
        }
        roots.extend(threads::map(discs, 1000 + 20 * digits, |disc| {
            Ok(ComplexRoot::new(disc, &units[&disc.place], multiplicity))
        })?);
    }
    sort_by_key(&mut roots, |root| [root.re.clone(), root.im.clone()]);
    let with_conjugate = |root: ComplexRoot| {
        let conjugate = (!root.is_real()).then(|| ComplexRoot { im: root.im.negated(), ..root.clone() });
        conjugate.into_iter().chain([root])
    };
    Ok(roots.into_iter().flat_map(with_conjugate).collect())
}

/// The discs of each square-free part, with more digits for those that come near a disc of another part.
fn disjoint_discs(solvers: &mut [Solver]) -> Result<Vec<Vec<Disc>>> {
    let mut discs: Vec<Vec<Disc>> = solvers.iter_mut().map(Solver::discs).collect::<Result<_>>()?;
    // A printed disc is within twice its radius of the exact centre.
    let meet = |a: &Disc, b: &Disc| {
        (a.centre.minus(&b.centre).exponent() as f64) < a.place.max(b.place) as f64 * LOG2_10 + 2.1
    };
    loop {
        let mut changed = Vec::new();
        for (part, solver) in solvers.iter_mut().enumerate() {
            let digits = solver.digits.clone();
            for disc in &discs[part] {
                checkpoint()?;
                if discs[..part].iter().chain(&discs[part + 1..]).flatten().any(|other| meet(disc, other)) {
                    solver.digits[disc.index] = digits[disc.index] * 3 / 2 + 2;
                    changed.push(part);
                }
            }
        }
        if changed.is_empty() {
            return Ok(discs);
        }
        changed.dedup();
        for part in changed {
            discs[part] = solvers[part].discs()?;
        }
    }
}
