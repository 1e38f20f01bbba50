//! The extended gcd.

use super::domain::{Cofactors, GcdDomain};
use super::low_degree::{self, LastMember};
use crate::control::explain;
use crate::modular::lift::{Image, Problem};
use crate::ring::{Elements, Slices};
use crate::univariate::half_gcd::{HalfGcd, Pair};
use crate::{Field, Integer, Integers, Poly, Rational, Rationals, Residues, Result, Ring};

impl<R: Field> Poly<R> {
    /// The monic gcd `g`, and the `s` and `t` of least degree with `s * self + t * other = g`, in
    /// `O(M(n) log n)`. Where each input divides the other, `s` is 0.
    ///
    /// ```
    /// # use bezout::{Poly, Rationals};
    /// let (g, s, t) = "x^2 + 1".parse::<Poly<Rationals>>()?.xgcd(&"x + 2".parse()?)?;
    /// assert_eq!([g, s, t].map(|f| f.to_string()), ["1", "1/5", "-1/5*x + 2/5"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        self.ring.require_same(&other.ring)?;
        self.ring.require_domain()?;
        if self.len() < other.len() {
            return other.xgcd(self).map(|(gcd, t, s)| (gcd, s, t));
        } else if self.is_zero() {
            return Ok((self.clone(), self.clone(), self.clone()));
        }
        (R::algorithms().univariate.xgcd)(self, other)
    }
}

/// For `f` other than 0, and no shorter than `g`.
pub(crate) fn field_xgcd<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Result<(Poly<R>, Poly<R>, Poly<R>)> {
    let pair = [f.coefficients.to_vec(), g.coefficients.to_vec()];
    let (gcd, [s, t]) = HalfGcd::new(&f.ring).extended_gcd(pair)?;
    let inverse = f.ring.invert(&gcd[gcd.len() - 1], "the leading coefficient")?;
    Ok([gcd, s, t].map(|part| f.with(part).scaled(&inverse)).into())
}

type Qx = Poly<Rationals>;

/// For `f` other than 0, and no shorter than `g`.
pub(crate) fn rational_xgcd(f: &Qx, g: &Qx) -> Result<(Qx, Qx, Qx)> {
    if g.is_zero() {
        return Ok((f.monic()?, g.with(vec![Rational::ONE / f.lead()]), g.clone()));
    }
    let ((left, f), (right, g)) = (f.split_content()?, g.split_content()?);
    // The identity is `u f + v g = scale gcd`.
    let ([gcd, u, v], scale) = if low_degree::suits(&f, &g) {
        explain!("proof: the last subresultant other than 0 is the gcd times a constant");
        (LastMember::new(&f, &g, Cofactors::Wanted)?.identity(&f, &g)?, Integer::ONE)
    } else {
        let [gcd, a, b] = f.gcd_and_cofactors(&g)?;
        let [constant, u, v] = match low_degree::suits(&a, &b) {
            true => LastMember::new(&a, &b, Cofactors::Wanted)?.identity(&a, &b)?,
            false => bezout_identity(&a, &b, None)?,
        };
        ([gcd, u, v], constant.lead().clone())
    };
    let lead = gcd.lead().clone();
    let cofactor = |u: Poly<Integers>, content: Rational| {
        u.scaled(content.denominator()).over(content.numerator() * &lead * &scale)
    };
    let (s, t) = (cofactor(u, left), cofactor(v, right));
    Ok((gcd.over(lead), s, t))
}

/// `[r, u, v]` with a constant `r = u f + v g` other than 0, for a coprime pair of positive degrees, `f` no
/// shorter than `g`. It is the `resultant`, if that is given.
pub(crate) fn bezout_identity(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    resultant: Option<&Integer>,
) -> Result<[Poly<Integers>; 3]> {
    let inputs = &[&f.coefficients[..], &g.coefficients[..]];
    let problem = Problem {
        inputs,
        len: f.len(),
        least_bits: resultant.map_or(0, Integer::bit_len),
        rank_name: None,
        image: &resultant_identity,
    };
    problem.solve(|lifted| {
        if !(0..3).all(|part| lifted.is_stable(part, &Integer::ONE)) {
            return Ok(None);
        }
        let part = |i| lifted.values(i, &Integer::ONE).map(|values| f.with(values));
        let [r, u, v] = [part(0)?, part(1)?, part(2)?];
        if r.is_zero()
            || resultant.is_some_and(|resultant| r.lead() != resultant)
            || u.checked_mul(f)?.checked_add(&v.checked_mul(g)?)? != r
        {
            return Ok(None);
        }
        explain!("proof: the identity from {} primes is checked by multiplication", lifted.prime_count());
        Ok(Some([r, u, v]))
    })
}

/// The image of the identity, whose parts are all integral.
pub(crate) fn resultant_identity(p: &Residues, residues: Vec<Vec<u64>>) -> Result<Image> {
    if residues.iter().any(|f| f.last() == Some(&0)) {
        return Ok(Image::Bad("it divides a leading coefficient"));
    }
    let parts = identity_over_field(p, residues.try_into().expect("there are two inputs"))?;
    Ok(parts.map_or(Image::Bad("it divides the resultant"), |parts| Image::Parts { rank: 0, parts }))
}

/// The resultant `r` and the `u` and `v` with `u f + v g = r`, as lists of their full lengths, if `f` and `g` are coprime.
pub(crate) fn identity_over_field<R: Ring>(field: &R, pair: Pair<R>) -> Result<Option<Vec<Vec<R::Element>>>> {
    let [m, n] = pair.each_ref().map(|f| f.len() - 1);
    let mut walk = HalfGcd::new(field).logged();
    let (gcd, [mut u, mut v]) = walk.extended_gcd(pair)?;
    if gcd.len() > 1 {
        return Ok(None);
    }
    let resultant = walk.resultant(m)?;
    let scale = field.mul(&resultant, &field.invert(&gcd[0], "the gcd")?);
    for (cofactor, len) in [(&mut u, n), (&mut v, m)] {
        cofactor.resize(len, field.zero());
        field.scale_slice(cofactor, &scale);
    }
    Ok(Some(vec![vec![resultant], u, v]))
}
