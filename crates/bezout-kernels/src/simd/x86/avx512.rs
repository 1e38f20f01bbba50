//! AVX-512: Intel since Ice Lake, AMD since Zen 4.

use std::arch::x86_64::*;

use bytemuck::{Pod, cast, cast_slice, pod_read_unaligned};

use super::Avx2;
use crate::simd::Simd;

/// A proof that the processor has the instructions: only [`Avx512::detect`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx512 {
    pub(crate) avx2: Avx2,
    private: (),
}

impl Avx512 {
    pub(crate) fn detect() -> Option<Self> {
        // Processors from before VBMI2 slow their clock for long vectors.
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi2");
        Avx2::detect().filter(|_| present).map(|avx2| Self { avx2, private: () })
    }
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl,avx2,fma,bmi2")]
fn with_features<T>(work: impl FnOnce() -> T) -> T {
    work()
}

type Ints = __m512i;
type Floats = __m512d;

// Indices into a pair of vectors. A split interleaves them, so lane `i` has the node `i` modulo their number.
const INTERLEAVE32: [[u32; 16]; 2] = [
    [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23],
    [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31],
];
const DEAL32: [[u32; 16]; 2] = [
    [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30],
    [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31],
];
const REVERSE32: [u32; 16] = [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];
const INTERLEAVE: [[u64; 8]; 2] = [[0, 8, 1, 9, 2, 10, 3, 11], [4, 12, 5, 13, 6, 14, 7, 15]];
const DEAL: [[u64; 8]; 2] = [[0, 2, 4, 6, 8, 10, 12, 14], [1, 3, 5, 7, 9, 11, 13, 15]];
const REVERSE: [u64; 8] = [7, 6, 5, 4, 3, 2, 1, 0];

#[inline(always)]
fn read<W: Pod, T: Pod>(from: &[W]) -> T {
    pod_read_unaligned(cast_slice(&from[..size_of::<T>() / size_of::<W>()]))
}

impl Simd for Avx512 {
    const WORDS: usize = 8;
    type Ints = Ints;
    type Floats = Floats;

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: `self` proves that the processor has these features.
        unsafe { with_features(work) }
    }

    memory!(load32, store32, [u32; 16], Ints);
    memory!(load64, store64, [u64; 8], Ints);
    memory!(load, store, [f64; 8], Floats);

    intrinsics! {
        fn splat32(x: u32) -> Ints = _mm512_set1_epi32(x as i32);
        fn add32(a: Ints, b: Ints) -> Ints = _mm512_add_epi32(a, b);
        fn sub32(a: Ints, b: Ints) -> Ints = _mm512_sub_epi32(a, b);
        fn min32(a: Ints, b: Ints) -> Ints = _mm512_min_epu32(a, b);
        fn mul32(a: Ints, b: Ints) -> Ints = _mm512_mullo_epi32(a, b);

        fn splat64(x: u64) -> Ints = _mm512_set1_epi64(x as i64);
        fn add64(a: Ints, b: Ints) -> Ints = _mm512_add_epi64(a, b);
        fn sub64(a: Ints, b: Ints) -> Ints = _mm512_sub_epi64(a, b);
        fn shr64(a: Ints, bits: u32) -> Ints = _mm512_srl_epi64(a, _mm_cvtsi32_si128(bits as i32));
        fn greater64(a: Ints, b: Ints) -> Ints = _mm512_movm_epi64(_mm512_cmpgt_epi64_mask(a, b));
        fn and(a: Ints, b: Ints) -> Ints = _mm512_and_si512(a, b);
        fn xor(a: Ints, b: Ints) -> Ints = _mm512_xor_si512(a, b);

        fn mul_even(a: Ints, b: Ints) -> Ints = _mm512_mul_epu32(a, b);
        fn high_halves(even: Ints, odd: Ints) -> Ints = _mm512_mask_shuffle_epi32::<0xf5>(odd, 0x5555, even);
        fn low_halves(even: Ints, odd: Ints) -> Ints = _mm512_mask_shuffle_epi32::<0xa0>(even, 0xaaaa, odd);
        fn pack(v: [Ints; 2]) -> Ints = _mm512_permutex2var_epi32(v[0], cast(DEAL32[0]), v[1]);
        fn unpack(v: Ints) -> [Ints; 2] = [
            _mm512_cvtepu32_epi64(_mm512_castsi512_si256(v)),
            _mm512_cvtepu32_epi64(_mm512_extracti64x4_epi64::<1>(v)),
        ];

        fn split32(_: u32, v: [Ints; 2]) -> [Ints; 2] = [
            _mm512_permutex2var_epi32(v[0], cast(INTERLEAVE32[0]), v[1]),
            _mm512_permutex2var_epi32(v[0], cast(INTERLEAVE32[1]), v[1]),
        ];
        fn merge32(_: u32, v: [Ints; 2]) -> [Ints; 2] = [
            _mm512_permutex2var_epi32(v[0], cast(DEAL32[0]), v[1]),
            _mm512_permutex2var_epi32(v[0], cast(DEAL32[1]), v[1]),
        ];
        fn spread32(layer: u32, nodes: &[u32], reversed: bool) -> Ints = {
            let repeated = match layer {
                0 => _mm512_set1_epi64(read(nodes)),
                1 => _mm512_broadcast_i32x4(read(nodes)),
                2 => _mm512_broadcast_i64x4(read(nodes)),
                _ => read(nodes),
            };
            if reversed { _mm512_permutexvar_epi32(cast(REVERSE32), repeated) } else { repeated }
        };
        fn split(_: u32, v: [Floats; 2]) -> [Floats; 2] = [
            _mm512_permutex2var_pd(v[0], cast(INTERLEAVE[0]), v[1]),
            _mm512_permutex2var_pd(v[0], cast(INTERLEAVE[1]), v[1]),
        ];
        fn merge(_: u32, v: [Floats; 2]) -> [Floats; 2] = [
            _mm512_permutex2var_pd(v[0], cast(DEAL[0]), v[1]),
            _mm512_permutex2var_pd(v[0], cast(DEAL[1]), v[1]),
        ];
        fn spread(layer: u32, nodes: &[f64], reversed: bool) -> Floats = {
            let repeated = match layer {
                0 => _mm512_broadcast_f64x2(read(nodes)),
                1 => _mm512_broadcast_f64x4(read(nodes)),
                _ => read(nodes),
            };
            if reversed { _mm512_permutexvar_pd(cast(REVERSE), repeated) } else { repeated }
        };

        fn splat(x: f64) -> Floats = _mm512_set1_pd(x);
        fn add(a: Floats, b: Floats) -> Floats = _mm512_add_pd(a, b);
        fn sub(a: Floats, b: Floats) -> Floats = _mm512_sub_pd(a, b);
        fn mul(a: Floats, b: Floats) -> Floats = _mm512_mul_pd(a, b);
        fn mul_add(a: Floats, b: Floats, c: Floats) -> Floats = _mm512_fmadd_pd(a, b, c);
        fn mul_sub(a: Floats, b: Floats, c: Floats) -> Floats = _mm512_fmsub_pd(a, b, c);
        fn bits(v: Floats) -> Ints = _mm512_castpd_si512(v);
        fn floats(bits: Ints) -> Floats = _mm512_castsi512_pd(bits);
    }
}
