//! Zeroed words. Many of them lie on huge pages where the system offers those, which take far fewer faults to fill.

use std::ops::{Deref, DerefMut};

pub enum Storage {
    Allocated(Vec<u64>),
    #[cfg(target_os = "linux")]
    Mapped(memmap2::MmapMut, std::ops::Range<usize>),
}

impl Storage {
    pub fn new(words: usize) -> Self {
        #[cfg(target_os = "linux")]
        {
            const HUGE_PAGE: usize = 2 << 20;
            let bytes = 8 * words;
            if bytes >= HUGE_PAGE
                && let Ok(map) = memmap2::MmapMut::map_anon(bytes + HUGE_PAGE)
            {
                let start = map.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
                // Where the advice is refused, plain pages serve.
                let _ = map.advise_range(memmap2::Advice::HugePage, start, bytes / HUGE_PAGE * HUGE_PAGE);
                return Self::Mapped(map, start..start + bytes);
            }
        }
        Self::Allocated(vec![0; words])
    }
}

impl Default for Storage {
    fn default() -> Self {
        Self::Allocated(Vec::new())
    }
}

impl Deref for Storage {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Allocated(words) => words,
            #[cfg(target_os = "linux")]
            Self::Mapped(map, bytes) => bytemuck::cast_slice(&map[bytes.clone()]),
        }
    }
}

impl DerefMut for Storage {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Allocated(words) => words,
            #[cfg(target_os = "linux")]
            Self::Mapped(map, bytes) => bytemuck::cast_slice_mut(&mut map[bytes.clone()]),
        }
    }
}
