//! Eisenstein's criterion, for every prime and every shift.
//!
//! A witness makes `f` congruent to `a (x - r)^n` modulo its prime. Every such power has `(n - 1) f'^2 = n f f''`,
//! so the prime divides the content of the difference: a far smaller number than the discriminant.

use crate::control::{self, explain};
use crate::error::brief;
use crate::number::factoring::{TRIAL_LIMIT, coprime_part, factor, prime_factors};
use crate::ring::{Elements, Slices};
use crate::{BigResidues, Error, Integer, Integers, Poly, Result, Ring};

/// The products of words that factoring may take at the effort 1: a few seconds.
const BUDGET: f64 = 1.5e9;
/// A quick search factors a number of up to this many bits, and tries a longer one by the primes below the limit.
const QUICK_BITS: usize = 20;
const QUICK_LIMIT: u64 = 64;

/// A prime and a shift for which `f(x + shift)` is in Eisenstein form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Witness {
    /// It divides every coefficient but the leading one, and its square does not divide the constant term.
    pub prime: Integer,
    /// In `0..prime`. Every integer with this residue serves too, and no other does.
    pub shift: Integer,
}

/// The outcome of [`Poly::eisenstein`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Eisenstein {
    /// By ascending primes. Each proves the polynomial irreducible over Q.
    pub witnesses: Vec<Witness>,
    /// A composite that could not be factored, and whose primes may be further witnesses. Without one, there is
    /// provably no other witness.
    pub unfactored: Option<Integer>,
}

impl Poly<Integers> {
    /// Every prime, with its shift, for which Eisenstein's criterion holds. The degree must be at least 2, since
    /// almost every prime serves for the degree 1.
    ///
    /// It takes a few products, and the factoring of one integer, which is tried as long as
    /// [`Control::effort`](crate::Control::effort) allows.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let found = "x^3 + 5x^2 + 2x - 1".parse::<Poly<Integers>>()?.eisenstein()?;
    /// assert_eq!((&found.witnesses[0].prime, &found.witnesses[0].shift), (&19.into(), &11.into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn eisenstein(&self) -> Result<Eisenstein> {
        self.eisenstein_within(BUDGET * f64::from(control::effort()))
    }

    pub(crate) fn eisenstein_within(&self, budget: f64) -> Result<Eisenstein> {
        let Some(n) = self.degree().filter(|&n| n >= 2) else {
            return Err(Error::invalid("Eisenstein's criterion is decided for a degree of at least 2"));
        };
        let candidates = self.candidates()?;
        if candidates.is_zero() {
            explain!("proof: the polynomial is a constant times a power of a linear one, so it is reducible");
            return Ok(Eisenstein { witnesses: Vec::new(), unfactored: None });
        }
        explain!(
            "the prime of a witness divides {}, which divides the content of (n - 1) f'^2 - n f f''",
            brief(&candidates)
        );
        // A witness that divides neither n nor n - 1 divides that content just once.
        let factors = factor(&candidates, budget, (n as u64) < TRIAL_LIMIT)?;
        let witnesses = factors
            .primes
            .into_iter()
            .filter_map(|prime| self.witness(prime).transpose())
            .collect::<Result<_>>()?;
        Ok(Eisenstein { witnesses, unfactored: Some(factors.rest).filter(|rest| !rest.is_one()) })
    }

    /// The least witness among those that cost no search, for a square-free polynomial of a degree above 1.
    pub(super) fn quick_witness(&self) -> Result<Option<Witness>> {
        let candidates = self.candidates()?;
        let primes = if candidates.bit_len() <= QUICK_BITS {
            prime_factors(u64::try_from(&candidates)?)?
        } else {
            let divides = |&p: &u64| (&candidates % Integer::from(p)).is_zero();
            (2..QUICK_LIMIT).filter(|&p| bezout_kernels::is_prime(p)).filter(divides).collect()
        };
        primes.into_iter().find_map(|prime| self.witness(prime.into()).transpose()).transpose()
    }

    /// The content of `(n - 1) f'^2 - n f f''`, without the primes of the leading coefficient.
    fn candidates(&self) -> Result<Integer> {
        let (n, first) = (self.len() - 1, self.derivative());
        let second = first.derivative();
        let content = |[f, first, second]: [&[Integer]; 3], range: std::ops::Range<usize>| {
            let mut terms = Integers.window(first, first, range.clone())?;
            Integers.scale_slice(&mut terms, &(n - 1).into());
            Integers.add_scaled(&mut terms, &Integers.window(f, second, range)?, &-Integer::from(n));
            Ok::<_, Error>(self.with(terms).content())
        };
        // The top coefficients are cheap. Modulo their gcd, so are all the others.
        let lists = [self, &first, &second].map(|f| &f.coefficients[..]);
        let top = content(lists, (2 * n).saturating_sub(12)..2 * n)?;
        if top.is_one() {
            return Ok(top);
        }
        let reduced = lists
            .map(|f| f.iter().map(|c| if top.is_zero() { c.clone() } else { c % &top }).collect::<Vec<_>>());
        let whole = top.gcd(&content(reduced.each_ref().map(Vec::as_slice), 0..2 * n)?);
        Ok(if whole.is_zero() { whole } else { coprime_part(whole, self.lead()) })
    }

    fn witness(&self, prime: Integer) -> Result<Option<Witness>> {
        // With n = m p^e, the power (x - r)^n is (x^(p^e) - r)^m modulo p, which shows r in its second term.
        let (n, field, squares) =
            (self.len() - 1, BigResidues::prime(prime.clone()), BigResidues::new(&prime * &prime)?);
        let m = coprime_part(n.into(), &prime);
        let second = &self.coefficients[n - n / usize::try_from(&m)?];
        let shift = field.mul(&-second, &field.invert(&(m * self.lead()), "the leading coefficient")?);
        let shifted = self.map(field.clone(), |c| field.integer(c)).shift(&shift)?;
        let (p, a) = (brief(&prime), brief(&shift));
        if shifted.valuation() < n {
            explain!("prime {p}: the polynomial is no power of a linear one modulo it");
        } else if self.map(squares.clone(), |c| squares.integer(c)).evaluate(&shift).is_zero() {
            explain!("prime {p}: its square divides the constant term of f(x + {a})");
        } else {
            explain!(
                "prime {p}: f(x + {a}) = {}",
                self.shift(&shift).map_or_else(|error| error.to_string(), |f| f.to_string())
            );
            return Ok(Some(Witness { prime, shift }));
        }
        Ok(None)
    }
}
