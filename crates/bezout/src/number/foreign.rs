//! The traits of `num-traits`, and conversions to and from the numbers of `num-bigint` and `num-rational`.

use num_traits::{FromPrimitive, Num, One, Signed, ToPrimitive, Zero};

use crate::error::brief;
use crate::{Error, ErrorKind, Integer, Rational, Result};

macro_rules! identities {
    ($($type:ty),*) => {$(
        impl Zero for $type {
            fn zero() -> Self {
                Self::ZERO
            }

            fn is_zero(&self) -> bool {
                self.is_zero()
            }
        }

        impl One for $type {
            fn one() -> Self {
                Self::ONE
            }
        }
    )*};
}
identities!(Integer, Rational);

impl Num for Integer {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self> {
        let unreadable =
            |_| Error::new(ErrorKind::Syntax, format!("`{}` is not an integer in base {radix}", brief(text)));
        dashu_int::IBig::from_str_radix(text, radix).map(Self::of_big).map_err(unreadable)
    }
}

impl Signed for Integer {
    fn abs(&self) -> Self {
        self.abs()
    }

    fn abs_sub(&self, other: &Self) -> Self {
        (self - other).max(Self::ZERO)
    }

    fn signum(&self) -> Self {
        self.signum()
    }

    fn is_positive(&self) -> bool {
        *self > Self::ZERO
    }

    fn is_negative(&self) -> bool {
        self.is_negative()
    }
}

macro_rules! primitives {
    ($($to:ident $from:ident $primitive:ty),*) => {
        impl ToPrimitive for Integer {
            $(fn $to(&self) -> Option<$primitive> {
                self.try_into().ok()
            })*

            fn to_f64(&self) -> Option<f64> {
                Some(self.to_f64())
            }
        }

        impl FromPrimitive for Integer {
            $(fn $from(n: $primitive) -> Option<Self> {
                Some(n.into())
            })*

            fn from_f64(n: f64) -> Option<Self> {
                dashu_int::IBig::try_from(n.trunc()).ok().map(Self::of_big)
            }
        }
    };
}
primitives!(to_i64 from_i64 i64, to_u64 from_u64 u64, to_i128 from_i128 i128, to_u128 from_u128 u128);

/// Given `From<&$source>`, implements `From<$source>`.
#[cfg(feature = "num-bigint")]
macro_rules! from_owned {
    ($($source:ty => $target:ty),*) => {$(
        impl From<$source> for $target {
            fn from(n: $source) -> Self {
                Self::from(&n)
            }
        }
    )*};
}

#[cfg(feature = "num-bigint")]
mod integers {
    use num_bigint::BigInt;

    use crate::Integer;

    impl From<&Integer> for BigInt {
        fn from(n: &Integer) -> Self {
            Self::from_signed_bytes_le(&n.to_le_bytes())
        }
    }

    // From a reference, this would make `&BigInt` a scalar, and `&f * &text.parse()?` ambiguous.
    impl From<BigInt> for Integer {
        fn from(n: BigInt) -> Self {
            Self::from_le_bytes(&n.to_signed_bytes_le())
        }
    }

    from_owned!(Integer => BigInt);
}

#[cfg(feature = "num-rational")]
mod fractions {
    use num_rational::BigRational;

    use crate::Rational;

    impl From<&Rational> for BigRational {
        fn from(n: &Rational) -> Self {
            Self::new_raw(n.numerator().into(), n.denominator().into())
        }
    }

    /// It fails for the zero denominator that `BigRational::new_raw` allows.
    impl TryFrom<BigRational> for Rational {
        type Error = crate::Error;

        fn try_from(n: BigRational) -> crate::Result<Self> {
            let (numerator, denominator) = n.into_raw();
            Self::new(numerator, denominator)
        }
    }

    from_owned!(Rational => BigRational);
}
