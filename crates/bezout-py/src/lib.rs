//! The native part of the Python package: values, limits and commands. The mathematics is in the library, and
//! `python/bezout` has all of the classes that users see but their quickest operations.

#![forbid(unsafe_code)]

mod commands;
mod expressions;
mod limits;
mod lists;
mod numbers;
mod poly;
mod value;

#[global_allocator]
static ALLOCATOR: bezout::CountingAllocator = bezout::CountingAllocator;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::commands::{is_name, plot, run};
    #[pymodule_export]
    use crate::expressions::expression_text;
    #[pymodule_export]
    use crate::limits::Limits;
    #[pymodule_export]
    use crate::poly::{Element, Poly};
    #[pymodule_export]
    use crate::value::Value;

    #[pymodule_export]
    const NUMBER: &str = bezout_dynamic::Text::NUMBER;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
