//! Sorting that is compiled once for each type of key, where the standard sort is compiled for each call.

/// Sorts by a key, which is found once for each item. Items with equal keys keep their order.
#[inline]
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    if items.len() > 1 {
        let order = ascending(items.iter().map(key).collect());
        permute(order, &mut |i, j| items.swap(i, j));
    }
}

/// The indices of the keys, from that of the least on. Equal keys keep their order.
#[inline(never)]
pub(crate) fn ascending<K: Ord>(keys: Vec<K>) -> Vec<usize> {
    let mut keyed: Vec<(K, usize)> = keys.into_iter().zip(0..).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// Brings item `order[i]` to each place `i`, one cycle after another.
#[inline(never)]
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let source = std::mem::replace(&mut order[place], place);
            swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}

#[test]
fn the_order_is_that_of_a_stable_sort() {
    let mut rng = fastrand::Rng::with_seed(1);
    for len in 0..60 {
        let mut items: Vec<(u8, usize)> = (0..len).map(|i| (rng.u8(..9), i)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        sort_by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
