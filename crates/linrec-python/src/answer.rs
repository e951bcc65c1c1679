//! The library's answer, as Python holds it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use linrec::{
    Answer, BigInt, Constant, Error, Evaluator, Kind, Number, Recurrence, Sequence, Solver,
};
use linrec_formats::Format;
use linrec_reader::decode;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::error::CallError;
use crate::fields::{Checked, HolonomicFields, RelationsFields};
use crate::number::{Cells, Exact, exact};
use crate::worker::Worker;

/// Shared with the threads of a call, which may outlive it.
#[pyclass(frozen, eq, name = "Answer", module = "linrec._native")]
#[derive(PartialEq)]
pub struct PyAnswer(Arc<Answer>);

impl From<Answer> for PyAnswer {
    fn from(answer: Answer) -> Self {
        Self(Arc::new(answer))
    }
}

#[pyfunction]
pub fn load(py: Python<'_>, path: PathBuf) -> PyResult<PyAnswer> {
    Worker::default().run(py, move |_| {
        let unreadable = |error| CallError::File(path.clone(), error);
        let file = File::open(&path).map_err(unreadable)?;
        let mut source = decode(file).map_err(|error| CallError::content(&path, error))?;
        let mut text = Vec::new();
        source.read_to_end(&mut text).map_err(unreadable)?;
        let answer = Answer::from_json(text).map_err(|error| CallError::content(&path, error))?;
        Ok(answer.into())
    })
}

#[pyfunction]
pub fn recurrence(
    py: Python<'_>,
    coefficients: Vec<Exact>,
    initial_terms: Vec<Exact>,
    constant: Exact,
    offset: i64,
    modulus: Option<u64>,
) -> PyResult<PyAnswer> {
    Worker::default().run(py, move |_| {
        let mut recurrence = Recurrence::new(coefficients, initial_terms)?.with_offset(offset)?;
        let constant = Number::from(constant);
        if !constant.is_zero() {
            recurrence = recurrence.with_constant(constant);
        }
        if let Some(prime) = modulus {
            recurrence = recurrence.with_modulus(prime)?;
        }
        Ok(Answer::from(recurrence).into())
    })
}

#[pymethods]
impl PyAnswer {
    #[new]
    fn new(py: Python<'_>, json: String) -> PyResult<Self> {
        Worker::default()
            .run(py, move |_| Ok(Answer::from_json(json).map_err(CallError::value)?.into()))
    }

    /// Pickles as a call of the class on its JSON.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (String,))> {
        Ok((py.get_type::<Self>(), (self.format(py, "json")?,)))
    }

    #[getter]
    fn kind(&self) -> PyResult<&'static str> {
        match self.0.kind() {
            Kind::Constant => Ok("constant"),
            Kind::Holonomic => Ok("holonomic"),
            Kind::Relations => Ok("relations"),
            other => Err(PyValueError::new_err(format!("the package has no class for {other}"))),
        }
    }

    #[getter]
    fn status(&self) -> Option<String> {
        self.0.status().map(|status| status.to_string())
    }

    #[getter]
    fn modulus(&self) -> Option<u64> {
        self.0.modulus()
    }

    fn warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.read(py, |answer| Ok(answer.warnings().iter().map(ToString::to_string).collect()))
    }

    fn format(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        let format: Format = name.parse().map_err(|error| {
            let names: Vec<_> = Format::NAMED.iter().map(|&(name, _)| name).collect();
            PyValueError::new_err(format!("{error}; the formats are {}", names.join(", ")))
        })?;
        self.read(py, move |answer| {
            let mut text = Vec::new();
            format.write(answer, &mut text).map_err(CallError::value)?;
            String::from_utf8(text).map_err(CallError::value)
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.read(py, move |answer| answer.save(&path).map_err(|e| CallError::File(path, e)))
    }

    fn verify_terms(
        &self,
        py: Python<'_>,
        terms: Vec<Exact>,
        offset: i64,
        worker: Worker,
    ) -> PyResult<Checked> {
        self.compute(py, &worker, move |solver, answer| {
            let sequence = Sequence::new(terms).with_offset(offset)?;
            Ok(solver.check(answer, &sequence)?.into())
        })
    }

    fn verify_table(&self, py: Python<'_>, cells: Cells, worker: Worker) -> PyResult<Checked> {
        self.compute(py, &worker, move |solver, answer| {
            Ok(solver.check(answer, &cells.into_table()?)?.into())
        })
    }

    fn term(
        &self,
        py: Python<'_>,
        index: BigInt,
        modulus: Option<BigInt>,
        worker: Worker,
    ) -> PyResult<Exact> {
        self.compute(py, &worker, |solver, answer| {
            Ok(Exact::from(&evaluator(solver, answer, modulus)?.term(index)?))
        })
    }

    fn sum(
        &self,
        py: Python<'_>,
        first: BigInt,
        last: BigInt,
        modulus: Option<BigInt>,
        worker: Worker,
    ) -> PyResult<Exact> {
        self.compute(py, &worker, |solver, answer| {
            Ok(Exact::from(&evaluator(solver, answer, modulus)?.sum(first, last)?))
        })
    }

    // The rest are parts that only some answers have.

    #[getter]
    fn offset(&self) -> Result<i64, CallError> {
        match &*self.0 {
            Answer::Holonomic(found) => Ok(found.offset),
            other => Ok(constant(other)?.recurrence.offset()),
        }
    }

    #[getter]
    fn valid_from(&self) -> Result<i64, CallError> {
        match &*self.0 {
            Answer::Holonomic(found) => Ok(found.valid_from),
            other => Ok(constant(other)?.recurrence.valid_from()),
        }
    }

    #[getter]
    fn order(&self) -> Result<usize, CallError> {
        Ok(constant(&self.0)?.recurrence.order())
    }

    #[getter]
    fn terms_checked(&self) -> Result<Option<usize>, CallError> {
        Ok(constant(&self.0)?.terms_checked)
    }

    fn primes_used(&self) -> Option<Vec<u64>> {
        Some(self.0.agreement()?.primes_used.clone())
    }

    /// Each prime, with the first index at which its residues differ.
    fn set_aside(&self) -> BTreeMap<u64, i64> {
        let runs = self.0.agreement().into_iter().flat_map(|agreement| &agreement.set_aside);
        runs.map(|run| (run.prime, run.fails_at)).collect()
    }

    fn coefficients(&self, py: Python<'_>) -> PyResult<Vec<Exact>> {
        self.read(py, |answer| Ok(exact(constant(answer)?.recurrence.coefficients())))
    }

    fn initial_terms(&self, py: Python<'_>) -> PyResult<Option<Vec<Exact>>> {
        self.read(py, |answer| Ok(constant(answer)?.recurrence.initial_terms().map(exact)))
    }

    fn numerator(&self, py: Python<'_>) -> PyResult<Option<Vec<Exact>>> {
        self.read(py, |answer| Ok(constant(answer)?.recurrence.numerator().map(exact)))
    }

    fn holonomic(&self, py: Python<'_>) -> PyResult<HolonomicFields> {
        self.read(py, |answer| match answer {
            Answer::Holonomic(found) => Ok(found.into()),
            _ => Err(is_not(Kind::Holonomic)),
        })
    }

    fn relations(&self, py: Python<'_>) -> PyResult<RelationsFields> {
        self.read(py, |answer| match answer {
            Answer::Relations(found) => Ok(found.into()),
            _ => Err(is_not(Kind::Relations)),
        })
    }

    fn message(&self) -> Result<String, CallError> {
        match &*self.0 {
            Answer::None(none) => Ok(none.to_string()),
            _ => Err(CallError::value("only a \"none\" has a reason")),
        }
    }
}

impl PyAnswer {
    fn compute<T: Send + 'static>(
        &self,
        py: Python<'_>,
        worker: &Worker,
        work: impl FnOnce(&Solver, &Answer) -> Result<T, CallError> + Send + 'static,
    ) -> PyResult<T> {
        let answer = Arc::clone(&self.0);
        worker.run(py, move |solver| work(&solver, &answer))
    }

    /// For work that has no options, but may use threads.
    fn read<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Answer) -> Result<T, CallError> + Send + 'static,
    ) -> PyResult<T> {
        self.compute(py, &Worker::default(), |_, answer| work(answer))
    }
}

fn evaluator<'a>(
    solver: &'a Solver,
    answer: &'a Answer,
    modulus: Option<BigInt>,
) -> Result<Evaluator<'a>, Error> {
    let evaluator = solver.evaluate(answer)?;
    Ok(match modulus {
        Some(modulus) => evaluator.modulo(modulus),
        None => evaluator,
    })
}

fn constant(answer: &Answer) -> Result<&Constant, CallError> {
    match answer {
        Answer::Constant(found) => Ok(found),
        _ => Err(is_not(Kind::Constant)),
    }
}

fn is_not(kind: Kind) -> CallError {
    CallError::Value(format!("this is not {kind}"))
}
