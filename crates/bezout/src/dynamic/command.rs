//! The commands, and what each needs.

use crate::Algorithm;

/// What to do with the operands. The manual of the command line defines each.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Command {
    Expand,
    Mul,
    DivRem,
    Derivative,
    Integral,
    Content,
    Gcd { cofactors: bool, algorithm: Algorithm, clear_denominators: bool },
    Lcm,
    Xgcd,
}

impl Command {
    /// The fewest and the most operands, lists apart.
    pub(super) fn operand_count(&self) -> (usize, usize) {
        match self {
            Self::Expand | Self::Derivative | Self::Integral | Self::Content => (1, 1),
            Self::DivRem | Self::Xgcd => (2, 2),
            Self::Mul | Self::Gcd { .. } | Self::Lcm => (2, usize::MAX),
        }
    }

    /// Whether integer input is taken over Q, unless the user says otherwise.
    pub(super) fn needs_field(&self) -> bool {
        matches!(self, Self::DivRem | Self::Integral | Self::Xgcd)
    }
}
