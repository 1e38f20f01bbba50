//! Extension fields: finite fields, number fields and towers, and their algorithms in one variable.

pub(crate) mod enlarge;
pub(crate) mod extension;
pub(crate) mod factor;
pub(crate) mod finite;
pub(crate) mod gcd;
pub(crate) mod heights;
pub(crate) mod images;
pub(crate) mod inverse;
pub(crate) mod long;
pub(crate) mod monomial_basis;
pub(crate) mod number_field;
pub(crate) mod packed;
pub(crate) mod resultant;
pub(crate) mod subfield;
pub(crate) mod table;
pub(crate) mod tower;
pub(crate) mod zech;
