//! The loops of a transform: each makes one pass over a block, or all passes over a block that fits the cache.

use super::roots::RootView;
use crate::lanes::{Lanes, Multiplier};

/// The passes of one direction.
#[derive(Clone, Copy)]
pub struct Passes<'a, L: Lanes, const FORWARD: bool> {
    pub lanes: L,
    pub roots: RootView<'a, L::Word>,
}

impl<L: Lanes, const FORWARD: bool> Passes<'_, L, FORWARD> {
    #[inline(always)]
    fn factor(self, node: usize) -> Multiplier<L::Vector> {
        self.lanes.splat(if FORWARD {
            self.roots.forward.get(node)
        } else {
            self.roots.inverses(node, 0).get(0)
        })
    }

    /// One layer, between `node` and its children.
    #[inline(always)]
    pub fn radix2(self, low: &mut [L::Word], high: &mut [L::Word], node: usize) {
        let (lanes, w) = (self.lanes, self.factor(node));
        for (a, b) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
            let v = [lanes.load(a), lanes.load(b)];
            let v = if FORWARD { lanes.forward2(v, w) } else { lanes.inverse2(v, w) };
            lanes.store(a, v[0]);
            lanes.store(b, v[1]);
        }
    }

    /// Two layers, between `node` and its grandchildren.
    #[inline(always)]
    pub fn radix4(self, block: &mut [L::Word], node: usize) {
        let lanes = self.lanes;
        let children =
            if FORWARD { self.roots.forward.run(2 * node, 2) } else { self.roots.inverses(node, 1) };
        let (left, right) = (children.get(usize::from(!FORWARD)), children.get(usize::from(FORWARD)));
        let w = [self.factor(node), lanes.splat(left), lanes.splat(right)];
        let quarter = block.len() / 4;
        let (a, rest) = block.split_at_mut(quarter);
        let (b, rest) = rest.split_at_mut(quarter);
        let (c, d) = rest.split_at_mut(quarter);
        let low = a.chunks_exact_mut(L::WIDTH).zip(b.chunks_exact_mut(L::WIDTH));
        let high = c.chunks_exact_mut(L::WIDTH).zip(d.chunks_exact_mut(L::WIDTH));
        for ((a, b), (c, d)) in low.zip(high) {
            let v = [lanes.load(a), lanes.load(b), lanes.load(c), lanes.load(d)];
            let v = if FORWARD { lanes.forward4(v, w) } else { lanes.inverse4(v, w) };
            lanes.store(a, v[0]);
            lanes.store(b, v[1]);
            lanes.store(c, v[2]);
            lanes.store(d, v[3]);
        }
    }

    /// `radix4` on each descendant of `node` that has `size` words.
    #[inline(always)]
    fn level(self, block: &mut [L::Word], node: usize, size: usize) {
        let first = node * (block.len() >> size.trailing_zeros());
        for (i, part) in block.chunks_exact_mut(size).enumerate() {
            self.radix4(part, first + i);
        }
    }

    #[inline(always)]
    fn leaf_layer<const PAIRS: usize>(self, step: u32, pairs: &mut [[L::Vector; 2]; PAIRS], first: usize) {
        let layers = L::WIDTH.ilog2();
        if step >= layers {
            return;
        }
        for (i, pair) in pairs.iter_mut().enumerate() {
            *pair = if FORWARD {
                self.lanes.forward_leaf(
                    step,
                    *pair,
                    self.roots.forward.run((first + i) * (2 << step), 2 << step),
                )
            } else {
                let layer = layers - 1 - step;
                self.lanes.inverse_leaf(layer, *pair, self.roots.inverses(first + i, layer + 1))
            };
        }
    }

    /// The layers whose nodes are no longer than a vector.
    #[inline(always)]
    fn leaves(self, block: &mut [L::Word], node: usize) {
        // With 16 registers, more than two pairs would spill.
        let has_registers = size_of::<L::Vector>() > 32;
        match block.len() / (2 * L::WIDTH) {
            4.. if has_registers => self.leaves_by::<4>(block, node),
            ..4 if has_registers => self.leaves_by::<1>(block, node),
            _ => self.leaves_by::<2>(block, node),
        }
    }

    /// Several pairs of vectors go through the layers together, to hide the latency of each other's products.
    #[inline(always)]
    fn leaves_by<const PAIRS: usize>(self, block: &mut [L::Word], node: usize) {
        let (lanes, width) = (self.lanes, L::WIDTH);
        let first = node * (block.len() / (2 * width));
        for (i, group) in block.chunks_exact_mut(2 * width * PAIRS).enumerate() {
            let mut pairs = [[lanes.load(group); 2]; PAIRS];
            for (k, v) in pairs.as_flattened_mut().iter_mut().enumerate() {
                *v = lanes.load(&group[k * width..]);
            }
            self.leaf_layer(0, &mut pairs, first + i * PAIRS);
            self.leaf_layer(1, &mut pairs, first + i * PAIRS);
            self.leaf_layer(2, &mut pairs, first + i * PAIRS);
            self.leaf_layer(3, &mut pairs, first + i * PAIRS);
            for (k, &v) in pairs.as_flattened().iter().enumerate() {
                lanes.store(&mut group[k * width..], v);
            }
        }
    }

    /// Every layer between `node` and the leaves.
    #[inline(always)]
    pub fn all(self, block: &mut [L::Word], node: usize) {
        let (half, layers) = (block.len() / 2, (block.len() / L::WIDTH).ilog2());
        if !FORWARD {
            self.leaves(block, node);
            self.level(block, node, 4 * L::WIDTH);
            for level in 2..=layers / 2 {
                self.level(block, node, L::WIDTH << (2 * level));
            }
        }
        if layers % 2 == 1 {
            let (low, high) = block.split_at_mut(half);
            self.radix2(low, high, node);
        }
        if FORWARD {
            for level in (2..=layers / 2).rev() {
                self.level(block, node, L::WIDTH << (2 * level));
            }
            self.level(block, node, 4 * L::WIDTH);
            self.leaves(block, node);
        }
    }
}
