//! Aligned work space, kept by each thread for reuse: fresh pages cost as much as a transform of them.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

const LINE_WORDS: usize = 8;
/// The most that a thread keeps between calls, in words.
const KEPT_WORDS: usize = 6 << 20;
/// From this class on, a new allocation first gives back as much, so that the pool adds nothing to peak memory.
const LARGE_CLASS: usize = 13;

/// Free storage by class: class `c` holds `2^c` words and the slack to align them.
struct Pool {
    free: [Vec<Vec<u64>>; usize::BITS as usize],
    words: usize,
}

thread_local! {
    static POOL: RefCell<Pool> =
        const { RefCell::new(Pool { free: [const { Vec::new() }; usize::BITS as usize], words: 0 }) };
}

impl Pool {
    fn pop(&mut self, class: usize) -> Option<Vec<u64>> {
        self.free[class].pop().inspect(|storage| self.words -= storage.len())
    }

    fn take(&mut self, class: usize) -> Vec<u64> {
        self.pop(class).unwrap_or_else(|| {
            if class >= LARGE_CLASS {
                let goal = self.words.saturating_sub(1 << class);
                for other in (LARGE_CLASS..self.free.len()).rev() {
                    while self.words > goal && self.pop(other).is_some() {}
                }
            }
            vec![0; (1 << class) + LINE_WORDS]
        })
    }

    fn give(&mut self, storage: Vec<u64>) {
        if self.words + storage.len() <= KEPT_WORDS {
            self.words += storage.len();
            self.free[(storage.len() - LINE_WORDS).ilog2() as usize].push(storage);
        }
    }
}

/// A slice that starts on a cache line, with arbitrary contents at first.
pub struct Buffer<T> {
    storage: Vec<u64>,
    start: usize,
    len: usize,
    element: PhantomData<T>,
}

impl<T: Pod> Buffer<T> {
    pub fn new(len: usize) -> Self {
        let class = (len * size_of::<T>()).div_ceil(8).next_power_of_two().ilog2() as usize;
        let storage = POOL.with_borrow_mut(|pool| pool.take(class));
        let start = (storage.as_ptr().addr() / 8).wrapping_neg() % LINE_WORDS;
        Self { storage, start, len, element: PhantomData }
    }

    pub fn zeroed(len: usize) -> Self {
        let mut buffer = Self::new(len);
        buffer.fill(T::zeroed());
        buffer
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &bytemuck::cast_slice(&self.storage[self.start..])[..self.len]
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut bytemuck::cast_slice_mut(&mut self.storage[self.start..])[..self.len]
    }
}

impl<T> Drop for Buffer<T> {
    fn drop(&mut self) {
        // A thread that is ending has no pool any more, and the storage is freed.
        let _ = POOL.try_with(|pool| pool.borrow_mut().give(std::mem::take(&mut self.storage)));
    }
}
