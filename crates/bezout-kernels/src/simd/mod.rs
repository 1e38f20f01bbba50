//! The vector operations that the kernels are written in, and the choice of an instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;

use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
pub use avx2::Avx2;
pub use portable::Portable;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isa {
    /// Plain Rust, for any processor.
    Portable(Portable),
    /// AVX2 with FMA and BMI2.
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
}

impl Isa {
    /// Every instruction set at hand, the slowest first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let fast = Avx2::detect().map(Self::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        let fast = None;
        std::iter::once(Self::Portable(Portable)).chain(fast).collect()
    }

    /// The fastest instruction set, unless the environment variable `BEZOUT_SIMD` is `portable`.
    #[inline]
    pub fn chosen() -> Self {
        static CHOSEN: OnceLock<Isa> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let forced = std::env::var_os("BEZOUT_SIMD").is_some_and(|name| name == "portable");
            Self::available().pop().filter(|_| !forced).unwrap_or(Self::Portable(Portable))
        })
    }
}

/// Compiles `$body` once for each instruction set and runs the copy for `$isa`.
///
/// Only inlined code gets the instructions, so whatever takes a [`Simd`] is `#[inline(always)]`.
macro_rules! dispatch {
    ($isa:expr, |$simd:ident| $body:expr) => {
        match $isa {
            $crate::simd::Isa::Portable($simd) => $crate::simd::Simd::enable(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Isa::Avx2($simd) => $crate::simd::Simd::enable(
                $simd,
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(crate) use dispatch;

/// Operations on 256-bit vectors. Integer arithmetic wraps. Loads and stores use the start of a slice.
pub trait Simd: Copy {
    /// Eight `u32`, or four `u64` of which each holds an even lane (low half) and an odd lane.
    type Ints: Copy;
    /// Four `f64`.
    type Floats: Copy;

    /// Runs `work` with these instructions turned on.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;

    fn load32(self, from: &[u32]) -> Self::Ints;
    fn store32(self, to: &mut [u32], v: Self::Ints);
    fn splat32(self, x: u32) -> Self::Ints;
    fn add32(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn sub32(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn min32(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn mul32(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;

    fn load64(self, from: &[u64]) -> Self::Ints;
    fn store64(self, to: &mut [u64], v: Self::Ints);
    fn splat64(self, x: u64) -> Self::Ints;
    fn add64(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn sub64(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn shr64(self, a: Self::Ints, bits: u32) -> Self::Ints;
    /// All ones where `a > b` as signed 64-bit integers.
    fn greater64(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn and(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn xor(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;

    /// The four 64-bit products of the even lanes.
    fn mul_even(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    /// The high halves of `even` in the even lanes, and those of `odd` in the odd lanes.
    fn high_halves(self, even: Self::Ints, odd: Self::Ints) -> Self::Ints;
    /// The low halves of `even` in the even lanes, and those of `odd` in the odd lanes.
    fn low_halves(self, even: Self::Ints, odd: Self::Ints) -> Self::Ints;
    /// The low halves of eight `u64`, in order.
    fn pack(self, v: [Self::Ints; 2]) -> Self::Ints;
    /// Eight `u32` as `u64`, in order.
    fn unpack(self, v: Self::Ints) -> [Self::Ints; 2];
    /// Both low 128-bit halves, then both high ones. Its own inverse.
    fn zip128(self, v: [Self::Ints; 2]) -> [Self::Ints; 2];
    /// Within each 128-bit half, `a0 b0` and `a1 b1`. Its own inverse.
    fn zip64(self, v: [Self::Floats; 2]) -> [Self::Floats; 2];
    /// Within each 128-bit half, `a0 b0 a1 b1` and `a2 b2 a3 b3`.
    fn zip32(self, v: [Self::Ints; 2]) -> [Self::Ints; 2];
    /// The inverse of [`Simd::zip32`].
    fn unzip32(self, v: [Self::Ints; 2]) -> [Self::Ints; 2];

    fn load(self, from: &[f64]) -> Self::Floats;
    fn store(self, to: &mut [f64], v: Self::Floats);
    fn splat(self, x: f64) -> Self::Floats;
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn sub(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// `a b + c`, rounded once.
    fn mul_add(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    /// `a b - c`, rounded once.
    fn mul_sub(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    fn bits(self, v: Self::Floats) -> Self::Ints;
    fn floats(self, bits: Self::Ints) -> Self::Floats;

    /// The odd lanes, moved to the even ones.
    #[inline(always)]
    fn odd(self, a: Self::Ints) -> Self::Ints {
        self.shr64(a, 32)
    }
}
