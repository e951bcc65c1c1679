//! `linrec._native`: what the Python package in `python/linrec` calls.

mod answer;
mod error;
mod fields;
mod number;
mod search;
mod worker;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::answer::{PyAnswer, load, recurrence};
    #[pymodule_export]
    use crate::number::decimal;
    #[pymodule_export]
    use crate::search::{
        find, find_family, find_file, find_matrix, find_residue_files, find_residues, find_strip,
        holonomic, relations,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
