//! The forms of the operators that follow from those on references: on owned values, with scalars, and on iterators.

/// Given `&a op &b`, implements the forms with owned operands, and `op=`. A method may be named that does the work of
/// `op=` in place: an owned left operand then lends its storage to the result.
macro_rules! owned_operators {
    ([$($generics:tt)*] $type:ty: $operator:ident $method:ident $assign:ident $assign_method:ident) => {
        $crate::operators::owned_operators!(
            [$($generics)*] $type: $operator $method $assign $assign_method,
            |a: &mut $type, b: &$type| *a = std::ops::$operator::$method(&*a, b)
        );
    };
    ([$($generics:tt)*] $type:ty: $operator:ident $method:ident $assign:ident $assign_method:ident, $in_place:expr) => {
        impl<$($generics)*> std::ops::$assign<&$type> for $type {
            #[inline]
            fn $assign_method(&mut self, other: &$type) {
                $in_place(self, other);
            }
        }

        impl<$($generics)*> std::ops::$assign for $type {
            #[inline]
            fn $assign_method(&mut self, other: $type) {
                std::ops::$assign::$assign_method(self, &other);
            }
        }

        impl<$($generics)*> std::ops::$operator<&$type> for $type {
            type Output = $type;
            fn $method(mut self, other: &$type) -> $type {
                std::ops::$assign::$assign_method(&mut self, other);
                self
            }
        }

        impl<$($generics)*> std::ops::$operator for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(self, &other)
            }
        }

        impl<$($generics)*> std::ops::$operator<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(self, &other)
            }
        }
    };
}
pub(crate) use owned_operators;

/// Implements `a op scalar` and `a op= scalar`, given the constant that is the scalar beside `a`.
///
/// A scalar is taken by value. Were a reference allowed too, the type of `&f * &text.parse()?` could not be inferred.
macro_rules! scalar_operators {
    ([$($generics:tt)*] $type:ty, $scalar:ty, $constant:expr; $operator:ident $method:ident $assign:ident $assign_method:ident) => {
        impl<$($generics)*> std::ops::$assign<$scalar> for $type {
            fn $assign_method(&mut self, scalar: $scalar) {
                let constant: $type = $constant(&*self, scalar);
                <Self as std::ops::$assign<&Self>>::$assign_method(self, &constant);
            }
        }

        impl<$($generics)*> std::ops::$operator<$scalar> for $type {
            type Output = $type;
            fn $method(mut self, scalar: $scalar) -> $type {
                <Self as std::ops::$assign<$scalar>>::$assign_method(&mut self, scalar);
                self
            }
        }

        impl<$($generics)*> std::ops::$operator<$scalar> for &$type {
            type Output = $type;
            fn $method(self, scalar: $scalar) -> $type {
                <&$type as std::ops::$operator>::$method(self, &$constant(self, scalar))
            }
        }
    };
}
pub(crate) use scalar_operators;

/// Implements `n op a` for an `i64`. With several primitive types, that of a literal could not be inferred.
macro_rules! left_scalar_operators {
    ([$($generics:tt)*] $type:ty, $constant:expr; $operator:ident $method:ident) => {
        impl<$($generics)*> std::ops::$operator<&$type> for i64 {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                <&$type as std::ops::$operator>::$method(&$constant(other, self), other)
            }
        }

        impl<$($generics)*> std::ops::$operator<$type> for i64 {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                <i64 as std::ops::$operator<&$type>>::$method(self, &other)
            }
        }
    };
}
pub(crate) use left_scalar_operators;

/// Implements an operator between a type of numbers and `i64`, on either side.
macro_rules! word_operators {
    ($type:ty: $($operator:ident $method:ident $assign:ident $assign_method:ident),*) => {$(
        $crate::operators::scalar_operators!(
            [] $type, i64, |_, n: i64| <$type>::from(n); $operator $method $assign $assign_method
        );
        $crate::operators::left_scalar_operators!([] $type, |_, n: i64| <$type>::from(n); $operator $method);
    )*};
}
pub(crate) use word_operators;

/// Implements `Sum` or `Product`, of owned values and of references, by a function of an iterator of owned ones.
macro_rules! iterator_operator {
    ([$($generics:tt)*] $item:ty => $result:ty: $operator:ident $method:ident, $fold:expr) => {
        impl<$($generics)*> std::iter::$operator<$item> for $result {
            fn $method<I: Iterator<Item = $item>>(items: I) -> Self {
                $fold(items)
            }
        }

        impl<'a, $($generics)*> std::iter::$operator<&'a $item> for $result {
            fn $method<I: Iterator<Item = &'a $item>>(items: I) -> Self {
                $fold(items.cloned())
            }
        }
    };
}
pub(crate) use iterator_operator;

/// Combines neighbours of like size as they arrive, so that a long sum or product takes nearly linear time.
pub(crate) fn balanced<T>(items: impl Iterator<Item = T>, combine: fn(T, T) -> T) -> Option<T> {
    // Each entry combines as many items as a bit of their count stands for.
    let mut partial: Vec<T> = Vec::new();
    for (index, item) in items.enumerate() {
        let complete = partial.drain(partial.len() - index.trailing_ones() as usize..);
        let combined = complete.rfold(item, |later, earlier| combine(earlier, later));
        partial.push(combined);
    }
    partial.into_iter().rev().reduce(|later, earlier| combine(earlier, later))
}

/// Implements `+`, `-` and `*` for a type that is generic over a ring, by its checked methods, `-&a` and
/// `with_constant`. With `in_place`, it also has `add_in_place` and `sub_in_place`.
macro_rules! ring_operators {
    ($type:ident) => {
        $crate::operators::ring_operators!($type, checked_add, Add add AddAssign add_assign);
        $crate::operators::ring_operators!($type, checked_sub, Sub sub SubAssign sub_assign);
        $crate::operators::ring_operators!(@others $type);
    };
    ($type:ident in_place) => {
        $crate::operators::ring_operators!($type, checked_add, Add add AddAssign add_assign, Plus);
        $crate::operators::ring_operators!($type, checked_sub, Sub sub SubAssign sub_assign, Minus);
        $crate::operators::ring_operators!(@others $type);
    };
    (@others $type:ident) => {
        $crate::operators::ring_operators!($type, checked_mul, Mul mul MulAssign mul_assign);

        impl<R: $crate::Ring> std::ops::Neg for $type<R> {
            type Output = Self;
            fn neg(self) -> Self {
                -&self
            }
        }

        // Without an item there is no ring to give 0 or 1 in.
        $crate::operators::iterator_operator!(
            [R: $crate::Ring] $type<R> => Option<$type<R>>: Sum sum, $type::sum_of
        );
        $crate::operators::iterator_operator!(
            [R: $crate::Ring] $type<R> => Option<$type<R>>: Product product,
            |items| $crate::operators::balanced(items, <$type<R> as std::ops::Mul>::mul)
        );
    };
    ($type:ident, $checked:ident, $operator:ident $method:ident $assign:ident $assign_method:ident $(, $sign:ident)?) => {
        /// Ignores the limits of a `Control`, and panics where its checked twin fails for another reason.
        impl<R: $crate::Ring> std::ops::$operator for &$type<R> {
            type Output = $type<R>;
            fn $method(self, other: Self) -> $type<R> {
                $crate::control::unlimited(|| self.$checked(other)).unwrap_or_else(|error| panic!("{error}"))
            }
        }

        $crate::operators::owned_operators!(
            [R: $crate::Ring] $type<R>: $operator $method $assign $assign_method
            $(, |a: &mut $type<R>, b| a.add_in_place(b, $crate::ring::Sign::$sign).unwrap_or_else(|error| panic!("{error}")))?
        );
        $crate::operators::scalar_operators!(
            [R: $crate::Ring, N: Into<$crate::Integer>] $type<R>, N,
            |like: &$type<R>, n: N| like.with_constant(like.ring().integer(&n.into()));
            $operator $method $assign $assign_method
        );
        $crate::operators::scalar_operators!(
            [] $type<$crate::Rationals>, $crate::Rational, $type::with_constant;
            $operator $method $assign $assign_method
        );
        $crate::operators::scalar_operators!(
            [B: $crate::Field] $type<$crate::Extension<B>>, $crate::Poly<B>,
            |like: &$type<$crate::Extension<B>>, c| like.with_constant($crate::Ring::canonical(like.ring(), c));
            $operator $method $assign $assign_method
        );
        $crate::operators::left_scalar_operators!(
            [R: $crate::Ring] $type<R>, |like: &$type<R>, n: i64| like.with_constant(like.ring().integer(&n.into()));
            $operator $method
        );
    };
}
pub(crate) use ring_operators;

/// Implements `Sum` and `Product` without an `Option` over Z and Q, whose 0 and 1 need no item to give the ring.
macro_rules! total_iterator_operators {
    ($type:ident) => {
        $crate::operators::iterator_operator!(
            [R: $crate::Ring + Default] $type<R> => $type<R>: Sum sum,
            |items| $type::sum_of(items).unwrap_or_else(|| $type::zero(R::default()))
        );
        $crate::operators::iterator_operator!(
            [R: $crate::Ring + Default] $type<R> => $type<R>: Product product,
            |items| {
                $crate::operators::balanced(items, <$type<R> as std::ops::Mul>::mul)
                    .unwrap_or_else(|| $type::one(R::default()))
            }
        );
    };
}
pub(crate) use total_iterator_operators;
