//! Work that rests on lucky choices: the attempts, and the lifting of coefficients whose terms are a guess.

use crate::control::{self, explain};
use crate::modular::lift::{Footing, Image, Lifted, Problem};
use crate::ring::Random;
use crate::{Error, ErrorKind, Integer, Residues, Result, Ring};

/// Each attempt fails with a small chance, so this many failures mean that the input defeats the method.
const ATTEMPTS: usize = 40;
/// Coefficients seldom settle by chance, so this many failed proofs mean that the terms are wrong.
const FAILED_PROOFS: usize = 8;
/// Primes for longer transforms are fewer, and those take little of the time.
pub(crate) const LONGEST_TRANSFORM: usize = 1 << 14;
/// About this many terms of the inputs come to a point of the longest transform.
pub(crate) const TERMS_FOR_A_POINT: usize = 16;

/// Makes one attempt after another. Each is told how many have failed.
pub(crate) fn with_retries<T>(attempt: &mut dyn FnMut(usize, &mut Random) -> Result<Option<T>>) -> Result<T> {
    let mut rng = Random(control::random());
    for failures in 0..ATTEMPTS {
        if let Some(answer) = attempt(failures, &mut rng)? {
            return Ok(answer);
        }
    }
    Err(gave_up())
}

pub(crate) fn gave_up() -> Error {
    Error::new(
        ErrorKind::Undecided,
        format!("no lucky images were found in {ATTEMPTS} attempts; try another seed"),
    )
}

/// Random numbers for one image, which do not depend on the thread that takes it.
pub(crate) fn random_for<F: Ring>(field: &F, seed: u64) -> Random {
    Random(fastrand::Rng::with_seed(seed ^ u64::try_from(&field.characteristic()).unwrap_or(0)))
}

/// `Some` ends a lifting, with a proved answer or with bad luck.
pub(crate) type Conclusion<T> = Result<Option<Option<T>>>;

/// The proofs that have failed while coefficients were lifted.
#[derive(Default)]
pub(crate) struct Failures(usize);

impl Failures {
    /// Tries a proof on coefficients that look complete.
    pub fn judge<T>(&mut self, lifted: &Lifted, prove: impl FnOnce() -> Result<Option<T>>) -> Conclusion<T> {
        explain!("the coefficients have settled after {} primes", lifted.prime_count());
        let proved = prove()?;
        self.0 += 1;
        Ok((proved.is_some() || self.0 > FAILED_PROOFS).then_some(proved))
    }
}

/// What a prime says, given the residues of two lists.
type OnPair<'a> = &'a (dyn Fn(&Residues, [Vec<u64>; 2]) -> Result<Image> + Sync);

/// Takes images of two lists of integers until they come to a conclusion. `len` and `least_bits` are those of a [`Problem`].
pub(crate) fn lift<T>(
    inputs: [&[Integer]; 2],
    len: usize,
    least_bits: usize,
    image: OnPair,
    conclude: &dyn Fn(&Lifted, &mut Failures) -> Conclusion<T>,
) -> Result<Option<T>> {
    let image =
        &|p: &Residues, lists: Vec<Vec<u64>>| image(p, lists.try_into().expect("there are two lists"));
    let (problem, mut failures) =
        (Problem { inputs: &inputs, len, least_bits, rank_name: None, image }, Failures::default());
    Ok(problem
        .solve_among(&|_| Ok(true), Footing::Guessed, |lifted| conclude(lifted, &mut failures))?
        .flatten())
}
