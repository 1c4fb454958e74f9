//! The compiled part of the Python package. It holds no rule, default or check: keywords go to the
//! library's flags, and results come back as the command's JSON.

mod checking;
mod errors;
mod formula;
mod keywords;
mod problem;
mod solving;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::checking::crosscheck;
    #[pymodule_export]
    use crate::errors::{BoardWarning, LimitError};
    #[pymodule_export]
    use crate::formula::{Encoded, encode};
    #[pymodule_export]
    use crate::problem::{Problem, random_board, read, reduce};
    #[pymodule_export]
    use crate::solving::{count, replay, solve};

    #[pymodule_export]
    #[expect(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
