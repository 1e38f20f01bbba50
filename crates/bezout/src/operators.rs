//! Operators on owned values, derived from those on references.

/// Given `&a op &b`, implements the forms with owned operands, and `op=`.
macro_rules! owned_operators {
    ([$($generics:tt)*] $type:ty: $operator:ident $method:ident $assign:ident $assign_method:ident) => {
        impl<$($generics)*> std::ops::$operator for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(&self, &other)
            }
        }

        impl<$($generics)*> std::ops::$operator<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$operator::$method(&self, other)
            }
        }

        impl<$($generics)*> std::ops::$operator<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(self, &other)
            }
        }

        impl<$($generics)*> std::ops::$assign<&$type> for $type {
            fn $assign_method(&mut self, other: &$type) {
                *self = std::ops::$operator::$method(&*self, other);
            }
        }

        impl<$($generics)*> std::ops::$assign for $type {
            fn $assign_method(&mut self, other: $type) {
                *self = std::ops::$operator::$method(&*self, &other);
            }
        }
    };
}
pub(crate) use owned_operators;

/// Implements `+`, `-` and `*` for a type that is generic over a ring, by its checked methods and `-&a`.
macro_rules! ring_operators {
    ($type:ident) => {
        $crate::operators::ring_operators!($type, checked_add, Add add AddAssign add_assign);
        $crate::operators::ring_operators!($type, checked_sub, Sub sub SubAssign sub_assign);
        $crate::operators::ring_operators!($type, checked_mul, Mul mul MulAssign mul_assign);

        impl<R: $crate::Ring> std::ops::Neg for $type<R> {
            type Output = Self;
            fn neg(self) -> Self {
                -&self
            }
        }
    };
    ($type:ident, $checked:ident, $operator:ident $method:ident $assign:ident $assign_method:ident) => {
        /// Ignores the limits of a `Control`, and panics where its checked twin fails for another reason.
        impl<R: $crate::Ring> std::ops::$operator for &$type<R> {
            type Output = $type<R>;
            fn $method(self, other: Self) -> $type<R> {
                $crate::control::unlimited(|| self.$checked(other)).unwrap_or_else(|error| panic!("{error}"))
            }
        }

        $crate::operators::owned_operators!([R: $crate::Ring] $type<R>: $operator $method $assign $assign_method);
    };
}
pub(crate) use ring_operators;
