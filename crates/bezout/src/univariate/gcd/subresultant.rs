//! The subresultant remainder sequence: Euclid's algorithm without fractions, over any integral domain.

use crate::control::{checkpoint, explain, reserve};
use crate::ring::{Elements, Slices};
use crate::{Poly, Result, Ring};

/// Two successive members of the sequence.
pub(crate) struct SubresultantSequence<R: Ring> {
    pub previous: Poly<R>,
    pub current: Poly<R>,
    /// The leading coefficient of `previous`, and 1 at the start.
    lead: R::Element,
    /// The principal subresultant coefficient of the degree of `previous`, and 1 at the start.
    principal: R::Element,
}

impl<R: Ring> SubresultantSequence<R> {
    /// `f` is no shorter than `g`.
    pub fn new(f: &Poly<R>, g: &Poly<R>) -> Self {
        Self { previous: f.clone(), current: g.clone(), lead: f.ring.one(), principal: f.ring.one() }
    }

    /// Moves on, from a current member other than 0. Each new member is a subresultant, sign included.
    pub fn advance(&mut self) -> Result<()> {
        let ring = self.current.ring.clone();
        let gap = (self.previous.len() - self.current.len()) as u64;
        let exactly =
            |a: &R::Element, b: &R::Element| ring.quotient(a, b).expect("subresultants have no fractions");
        let divisor = ring.mul(&self.lead, &ring.power(&self.principal, gap));
        let divisor = if gap.is_multiple_of(2) { ring.neg(&divisor) } else { divisor };
        let remainder = pseudo_remainder(&self.previous, &self.current)?;
        let next = remainder.coefficients.iter().map(|c| checkpoint().map(|()| exactly(c, &divisor)));
        let next = remainder.with(next.collect::<Result<_>>()?);
        self.lead = self.current.lead().clone();
        if gap > 0 {
            // lead^gap / principal^(gap - 1), in which each partial quotient is exact too.
            let step =
                |power, _| checkpoint().map(|()| exactly(&ring.mul(&power, &self.lead), &self.principal));
            self.principal = (1..gap).try_fold(self.lead.clone(), step)?;
        }
        self.previous = std::mem::replace(&mut self.current, next);
        Ok(())
    }
}

/// The remainder of `lc(b)^(deg a - deg b + 1) a` by `b`.
fn pseudo_remainder<R: Ring>(a: &Poly<R>, b: &Poly<R>) -> Result<Poly<R>> {
    let (ring, degree) = (&a.ring, b.len() - 1);
    let (mut rest, mut scale) = (a.coefficients.to_vec(), ring.one());
    // Only the terms under b are kept scaled; each lower one catches up when b reaches it.
    for shift in (0..a.len() - degree).rev() {
        checkpoint()?;
        rest[shift] = ring.mul(&rest[shift], &scale);
        let top = ring.neg(&rest[shift + degree]);
        reserve((b.len() * ring.bits(&top) / 4) as f64, "a subresultant")?;
        rest.truncate(shift + degree);
        ring.scale_slice(&mut rest[shift..], b.lead());
        ring.add_scaled(&mut rest[shift..], &b.coefficients, &top);
        scale = ring.mul(&scale, b.lead());
    }
    Ok(a.with(rest))
}

/// A multiple of the gcd of polynomials other than 0, by a constant. `f` is no shorter than `g`.
pub(crate) fn last_remainder<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Result<Poly<R>> {
    let mut sequence = SubresultantSequence::new(f, g);
    loop {
        sequence.advance()?;
        let Some(degree) = sequence.current.degree() else {
            explain!("proof: the next remainder is 0, so the last one is the gcd times a constant");
            return Ok(sequence.previous);
        };
        explain!(
            "subresultant of degree {degree}, with the leading coefficient {}",
            crate::error::brief(sequence.current.lead())
        );
    }
}
