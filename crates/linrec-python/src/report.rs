//! A result, as Python holds it.

use std::path::PathBuf;
use std::sync::Arc;

use linrec::{Answer, BigInt, Constant, Error, Evaluator, Number, Recurrence, Solution};
use linrec_context::OutputFile;
use linrec_formats::Format;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::failure::Failure;
use crate::number::Exact;
use crate::worker::Worker;

#[pyclass(frozen, eq, module = "linrec._native")]
#[derive(PartialEq)]
pub struct Report(Arc<Constant>);

impl From<Constant> for Report {
    fn from(report: Constant) -> Self {
        Self(Arc::new(report))
    }
}

impl From<Solution> for Report {
    fn from(solution: Solution) -> Self {
        Constant::from(solution).into()
    }
}

#[pymethods]
impl Report {
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        let report = read_json(json.as_bytes());
        Ok(report.map_err(|error| PyValueError::new_err(error.to_string()))?.into())
    }

    #[getter]
    fn status(&self) -> Option<String> {
        self.0.status.map(|status| status.to_string())
    }

    #[getter]
    fn order(&self) -> usize {
        self.0.recurrence.order()
    }

    #[getter]
    fn offset(&self) -> i64 {
        self.0.recurrence.offset()
    }

    #[getter]
    fn valid_from(&self) -> i64 {
        self.0.recurrence.valid_from()
    }

    #[getter]
    fn modulus(&self) -> Option<u64> {
        self.0.recurrence.modulus()
    }

    #[getter]
    fn terms_checked(&self) -> Option<usize> {
        self.0.terms_checked
    }

    fn coefficients(&self, py: Python<'_>) -> PyResult<Vec<Exact>> {
        self.read(py, |recurrence| exact(recurrence.coefficients()))
    }

    fn initial_terms(&self, py: Python<'_>) -> PyResult<Option<Vec<Exact>>> {
        self.read(py, |recurrence| recurrence.initial_terms().map(exact))
    }

    fn numerator(&self, py: Python<'_>) -> PyResult<Option<Vec<Exact>>> {
        self.read(py, |recurrence| recurrence.numerator().map(exact))
    }

    fn term(
        &self,
        py: Python<'_>,
        index: BigInt,
        modulus: Option<BigInt>,
        worker: Worker,
    ) -> PyResult<Exact> {
        self.evaluate(py, modulus, &worker, |evaluator| evaluator.term(index))
    }

    fn sum(
        &self,
        py: Python<'_>,
        first: BigInt,
        last: BigInt,
        modulus: Option<BigInt>,
        worker: Worker,
    ) -> PyResult<Exact> {
        self.evaluate(py, modulus, &worker, |evaluator| evaluator.sum(first, last))
    }

    fn format(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        let format: Format = name.parse().map_err(|error| {
            let names: Vec<_> = Format::NAMED.iter().map(|&(name, _)| name).collect();
            PyValueError::new_err(format!("{error}; the formats are {}", names.join(", ")))
        })?;
        Ok(String::from_utf8(self.written(py, format)?)?)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let json = self.written(py, Format::Json)?;
        py.detach(|| OutputFile::new(&path)?.write(|file| file.write_all(&json)))
            .map_err(|error| Failure::File(path, error).raise(None))
    }
}

impl Report {
    fn read<T: Send + 'static>(&self, py: Python<'_>, part: fn(&Recurrence) -> T) -> PyResult<T> {
        let report = Arc::clone(&self.0);
        Worker::default().finish(py, move |_| Ok(part(&report.recurrence)))
    }

    fn written(&self, py: Python<'_>, format: Format) -> PyResult<Vec<u8>> {
        let report = Arc::clone(&self.0);
        Worker::default().finish(py, move |_| {
            let mut text = Vec::new();
            format
                .write(&Answer::Constant((*report).clone()), &mut text)
                .map_err(|error| Failure::Value(error.to_string()))?;
            Ok(text)
        })
    }

    fn evaluate(
        &self,
        py: Python<'_>,
        modulus: Option<BigInt>,
        worker: &Worker,
        value: impl FnOnce(Evaluator<'_>) -> Result<Number, Error> + Send + 'static,
    ) -> PyResult<Exact> {
        let report = Arc::clone(&self.0);
        worker.finish(py, move |solver| {
            let evaluator = solver.evaluator(&report.recurrence);
            Ok(Exact::from(&value(modulus.into_iter().fold(evaluator, Evaluator::modulo))?))
        })
    }
}

fn exact(numbers: &[Number]) -> Vec<Exact> {
    numbers.par_iter().map(Exact::from).collect()
}

pub fn read_json(text: &[u8]) -> Result<Constant, String> {
    match Answer::from_json(text).map_err(|error| error.to_string())? {
        Answer::Constant(constant) => Ok(constant),
        _ => Err("this holds no recurrence with constant coefficients".to_owned()),
    }
}
