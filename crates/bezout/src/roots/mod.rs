//! Real and complex roots of polynomials over Z and Q. Floating point suggests, and rigorous bounds decide.

mod complex;
mod decimal;
mod dyadic;
mod fixed;
mod horner;
mod multipoint;
mod precision;
mod rational;
mod real;
mod rough;
mod splitting;
#[cfg(test)]
mod tests;

pub use self::complex::ComplexRoot;
pub use self::real::RealRoot;
use crate::control::quietly;
use crate::{Error, Integer, Integers, Poly, Rational, Rationals, Result};

impl Poly<Integers> {
    /// The distinct real roots in ascending order, in disjoint intervals. The zero polynomial is an error.
    ///
    /// ```
    /// # use bezout::*;
    /// let mut roots = "(x^2 - 2)(x - 1)^3".parse::<Poly<Integers>>()?.real_roots()?;
    /// assert_eq!(roots[1].multiplicity(), 3);
    /// assert_eq!(roots[2].to_decimal(10)?, "1.414213562");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn real_roots(&self) -> Result<Vec<RealRoot>> {
        real::roots(SquarefreeParts::new(self)?, None)
    }

    /// Those of [`real_roots`](Self::real_roots) from `low` to `high`, both included. No work goes into the others.
    ///
    /// ```
    /// # use bezout::*;
    /// let f: Poly<Integers> = "x^3 - x".parse()?;
    /// assert_eq!(f.real_roots_between(&0.into(), &1.into())?.len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn real_roots_between(&self, low: &Rational, high: &Rational) -> Result<Vec<RealRoot>> {
        if low > high {
            return Err(Error::invalid("the range is empty: its first end is above its second"));
        }
        real::roots(SquarefreeParts::new(self)?, Some([low, high]))
    }

    /// A disc for each distinct complex root, with a radius of at most `10^-digits` of the root's modulus. They ascend
    /// by real part, and a root below the axis comes just before its conjugate. The zero polynomial is an error.
    ///
    /// A round of the iteration takes `O(n^2)` operations, and well-conditioned roots need three rounds.
    ///
    /// ```
    /// # use bezout::*;
    /// let roots = "x^3 - 8".parse::<Poly<Integers>>()?.complex_roots(5)?;
    /// assert_eq!(roots[1].decimal_parts(), ["-1", "1.73205", "1e-5"]);
    /// assert!(roots[2].is_real());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn complex_roots(&self, digits: usize) -> Result<Vec<ComplexRoot>> {
        decimal::allow_digits(digits, self.len())?;
        complex::roots(SquarefreeParts::new(self)?, digits)
    }
}

impl Poly<Rationals> {
    /// The distinct real roots, as over Z.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!("x^2 - 1/4".parse::<Poly<Rationals>>()?.real_roots()?[0].to_f64()?, -0.5);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn real_roots(&self) -> Result<Vec<RealRoot>> {
        self.primitive_part()?.real_roots()
    }

    /// The distinct real roots in a closed range, as over Z.
    ///
    /// ```
    /// # use bezout::*;
    /// let f: Poly<Rationals> = "x^2 - 1/4".parse()?;
    /// assert_eq!(f.real_roots_between(&0.into(), &1.into())?.len(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn real_roots_between(&self, low: &Rational, high: &Rational) -> Result<Vec<RealRoot>> {
        self.primitive_part()?.real_roots_between(low, high)
    }

    /// A disc for each distinct complex root, as over Z.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!("x^2 + 1/4".parse::<Poly<Rationals>>()?.complex_roots(15)?[1].im(), Rational::new(1, 2)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn complex_roots(&self, digits: usize) -> Result<Vec<ComplexRoot>> {
        self.primitive_part()?.complex_roots(digits)
    }
}

/// A polynomial as far as its roots go.
struct SquarefreeParts {
    /// The multiplicity of the root 0.
    zeros: usize,
    /// Coprime square-free polynomials without that root, and their multiplicities.
    squarefree: Vec<(Poly<Integers>, usize)>,
}

impl SquarefreeParts {
    fn new(f: &Poly<Integers>) -> Result<Self> {
        if f.is_zero() {
            return Err(Error::invalid("every number is a root of the zero polynomial"));
        }
        let zeros = f.valuation();
        let rest = f.with(f.coefficients()[zeros..].to_vec());
        let mut squarefree = Vec::new();
        for (part, multiplicity) in quietly(|| rest.squarefree())?.factors {
            squarefree
                .extend(quietly(|| rational::split(part))?.into_iter().map(|part| (part, multiplicity)));
        }
        Ok(Self { zeros, squarefree })
    }
}

/// The degree and the logarithm of each coefficient other than 0.
fn sizes(f: &[Integer]) -> Vec<(usize, f64)> {
    f.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(i, c)| (i, c.log2())).collect()
}
