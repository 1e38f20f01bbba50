//! Aligned work space, kept by each thread for reuse: fresh pages cost as much as a transform of them.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex};

use bytemuck::Pod;

use crate::storage::Storage;

const LINE_WORDS: usize = 8;
/// The most that a thread keeps between calls, in words.
const KEPT_WORDS: usize = 6 << 20;
/// From this class on, a new allocation first gives back as much, so that the pool adds nothing to peak memory.
const LARGE_CLASS: usize = 13;

/// Free storage by class: class `c` holds `2^c` words and the slack to align them.
struct Pool {
    free: [Vec<Storage>; usize::BITS as usize],
    words: usize,
}

thread_local! {
    /// Storage goes back to the thread that took it. Otherwise one that makes results for another would never have any.
    static POOL: Arc<Mutex<Pool>> = Arc::new(Mutex::new(Pool { free: [const { Vec::new() }; usize::BITS as usize], words: 0 }));
}

impl Pool {
    fn pop(&mut self, class: usize) -> Option<Storage> {
        self.free[class].pop().inspect(|storage| self.words -= storage.len())
    }

    fn take(&mut self, class: usize) -> Option<Storage> {
        let kept = self.pop(class);
        if kept.is_none() && class >= LARGE_CLASS {
            let goal = self.words.saturating_sub(1 << class);
            for other in (LARGE_CLASS..self.free.len()).rev() {
                while self.words > goal && self.pop(other).is_some() {}
            }
        }
        kept
    }

    fn give(&mut self, storage: Storage) {
        if self.words + storage.len() <= KEPT_WORDS {
            self.words += storage.len();
            self.free[(storage.len() - LINE_WORDS).ilog2() as usize].push(storage);
        }
    }
}

/// A slice that starts on a cache line, with arbitrary contents at first.
pub struct Buffer<T> {
    storage: Storage,
    start: usize,
    len: usize,
    home: Option<Arc<Mutex<Pool>>>,
    element: PhantomData<T>,
}

/// An empty one.
impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self { storage: Storage::default(), start: 0, len: 0, home: None, element: PhantomData }
    }
}

impl<T: Pod> Buffer<T> {
    pub fn new(len: usize) -> Self {
        let class = (len * size_of::<T>()).div_ceil(8).next_power_of_two().ilog2() as usize;
        // A thread that is ending has no pool any more.
        let home = POOL.try_with(Arc::clone).ok();
        let kept = home.as_ref().and_then(|pool| pool.lock().ok()?.take(class));
        let storage = kept.unwrap_or_else(|| Storage::new((1 << class) + LINE_WORDS));
        let start = (storage.as_ptr().addr() / 8).wrapping_neg() % LINE_WORDS;
        Self { storage, start, len, home, element: PhantomData }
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
        if let Some(Ok(mut pool)) = self.home.as_ref().map(|pool| pool.lock()) {
            pool.give(std::mem::take(&mut self.storage));
        }
    }
}
