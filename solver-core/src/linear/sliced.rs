//! Sparse matrices in sliced ELLPACK form (Kreutzer et al., 2014): sixteen rows of like length side
//! by side, so that one vector instruction serves them all, however short they are.
//!
//! Each lane adds its own terms in a fixed order, and nothing is fused. So every instruction set
//! gives the same bits.

use crate::lists::Lists;

pub(super) const LANES: usize = 16;
pub(super) type Lanes = [f32; LANES];

/// One term of each of sixteen rows. Short rows are padded with weights of 0.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(super) struct Terms {
    places: [u32; LANES],
    weights: Lanes,
}

#[derive(Clone, Default)]
pub(super) struct Sliced {
    slices: Lists<Terms>,
    /// Every place is below this.
    width: usize,
}

impl Sliced {
    /// Makes room for rows of these lengths, the longest first, over `width` places.
    pub fn shape(&mut self, lengths: &[u32], width: usize) {
        self.slices.clear();
        self.width = width.max(1);
        for slice in lengths.chunks(LANES) {
            self.slices.push(std::iter::repeat_n(Terms::default(), slice[0] as usize));
        }
    }

    #[inline]
    pub fn set(&mut self, row: usize, term: usize, place: usize, weight: f32) {
        assert!(place < self.width);
        let terms = &mut self.slices[row / LANES][term];
        (terms.places[row % LANES], terms.weights[row % LANES]) = (place as u32, weight);
    }

    /// The terms stored, padding included.
    pub fn size(&self) -> usize {
        LANES * self.slices.items()
    }

    /// Calls `each` with the number of each slice, and its rows' products with `vector`.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn multiply(&self, set: Instructions, vector: &[f32], each: impl FnMut(usize, Lanes)) {
        assert!(vector.len() >= self.width);
        match set.0 {
            // SAFETY: `Instructions` names only a set that this processor has, and every place is
            // below `width`, so it lies in `vector`.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { x86::multiply_avx512(&self.slices, vector, each) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { x86::multiply_avx2(&self.slices, vector, each) },
            Set::Portable => multiply_portably(&self.slices, vector, each),
        }
    }
}

fn multiply_portably(slices: &Lists<Terms>, vector: &[f32], mut each: impl FnMut(usize, Lanes)) {
    for (number, slice) in slices.iter().enumerate() {
        let mut sums = [0.0; LANES];
        for terms in slice {
            for lane in 0..LANES {
                sums[lane] += terms.weights[lane] * vector[terms.places[lane] as usize];
            }
        }
        each(number, sums);
    }
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instructions(Set);

#[derive(Clone, Copy, Debug)]
enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Instructions {
    /// The widest that pays, with up to so many lanes.
    pub fn up_to(lanes: usize) -> Self {
        // BF16 is not used. It marks the later processors: on the earlier ones with AVX-512, a
        // gather is slower than sixteen loads.
        #[cfg(target_arch = "x86_64")]
        if lanes >= 16
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bf16")
        {
            return Self(Set::Avx512);
        } else if lanes >= 8 && is_x86_feature_detected!("avx2") {
            return Self(Set::Avx2);
        }
        let _ = lanes;
        Self(Set::Portable)
    }
}

/// `each` is inlined here, so the compiler gives it the same instructions.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;

    use super::{LANES, Lanes, Lists, Terms};

    /// # Safety
    /// The processor has AVX-512F, and every place lies in `vector`.
    #[target_feature(enable = "avx512f")]
    pub unsafe fn multiply_avx512(
        slices: &Lists<Terms>,
        vector: &[f32],
        mut each: impl FnMut(usize, Lanes),
    ) {
        for number in 0..slices.len() {
            let (mut sums, mut lanes) = (_mm512_setzero_ps(), [0.0; LANES]);
            // SAFETY: each array has sixteen lanes, and the caller vouches for the places.
            unsafe {
                for terms in &slices[number] {
                    let places = _mm512_loadu_epi32(terms.places.as_ptr().cast());
                    let values = _mm512_i32gather_ps::<4>(places, vector.as_ptr());
                    let weights = _mm512_loadu_ps(terms.weights.as_ptr());
                    sums = _mm512_add_ps(sums, _mm512_mul_ps(weights, values));
                }
                _mm512_storeu_ps(lanes.as_mut_ptr(), sums);
            }
            each(number, lanes);
        }
    }

    /// # Safety
    /// The processor has AVX2, and every place lies in `vector`.
    #[target_feature(enable = "avx2")]
    pub unsafe fn multiply_avx2(
        slices: &Lists<Terms>,
        vector: &[f32],
        mut each: impl FnMut(usize, Lanes),
    ) {
        for number in 0..slices.len() {
            let mut lanes = [0.0; LANES];
            for terms in &slices[number] {
                for lane in 0..LANES {
                    // SAFETY: the caller vouches for the places.
                    let value = unsafe { vector.get_unchecked(terms.places[lane] as usize) };
                    lanes[lane] += terms.weights[lane] * value;
                }
            }
            each(number, lanes);
        }
    }
}
