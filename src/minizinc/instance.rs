//! A model file with its data, and its FlatZinc once that is compiled.

use std::cell::{OnceCell, RefCell};
use std::io;
use std::rc::Rc;

use super::compiler::{Compiled, Data};
use super::model_file::{Language, ModelFile};
use super::translate::Translation;
use crate::contest::InputError;
use crate::model::Model;
use crate::model::error::{Result, SolveError};
use crate::workers::{Limits, Pool};

/// What a command wants of a case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The model's own output.
    Answer,
    /// Only the optimum, or that there is a solution, since encodings may find different ones.
    Compare,
}

pub struct Instance {
    pub(super) file: Rc<ModelFile>,
    pub(super) data: Data,
    pub(super) purpose: Purpose,
    compiled: OnceCell<Result<Compiled>>,
    /// While it has this, it is not compiled alone, and its answer is a solution yet to be printed.
    pub(super) share: RefCell<Option<Share>>,
    /// MiniZinc's warnings and the model's traces, so far.
    pub(super) remarks: RefCell<Vec<String>>,
    /// An answer that differs from the key, and has been found right.
    pub(super) confirmed: RefCell<Option<String>>,
}

/// A case's part of a batch.
pub struct Share {
    pub flatzinc: String,
    /// The number of its copy.
    pub copy: usize,
    /// What prints a solution of any case in the batch.
    pub printer: Rc<str>,
    /// Its part of the batch's time.
    pub seconds: f64,
}

impl Instance {
    pub fn new(file: &Rc<ModelFile>, data: Data, purpose: Purpose) -> Self {
        let (compiled, share, remarks, confirmed) = Default::default();
        Self { file: file.clone(), data, purpose, compiled, share, remarks, confirmed }
    }

    /// The cases of a contest input, each with its line. The model must have a layout.
    pub fn read_all(
        file: &Rc<ModelFile>,
        text: &str,
        purpose: Purpose,
    ) -> std::result::Result<Vec<(usize, Self)>, InputError> {
        let layout = &file.contest().expect("only a model with a layout reads an input").input;
        let case = |(line, values)| (line, Self::new(file, Data::Read(values), purpose));
        Ok(layout.read(text)?.into_iter().map(case).collect())
    }

    /// Why it has no FlatZinc of its own, if it has none. It is not compiled after this.
    pub(super) fn fault(&self) -> Option<SolveError> {
        self.compiled.get_or_init(|| unfinished("was not reached in time")).as_ref().err().cloned()
    }

    /// Gives each a FlatZinc that can be read: its part of a batch, or else one compiled alone. That is
    /// done in workers, and the results are kept here, where later workers inherit them.
    pub(super) fn compile_each(instances: &[&Self], limits: Limits) -> io::Result<()> {
        let pool = Pool::new(instances.len(), limits, |index, _| {
            let instance = instances[index];
            let readable =
                |it: Compiled| instance.translate(&it.flatzinc, &mut Model::new()).map(|_| it);
            let shared = instance.share.take().and_then(|Share { flatzinc, .. }| {
                readable(Compiled { flatzinc, printer: None }).ok()
            });
            let compiled = shared.map_or_else(|| instance.compile().and_then(readable), Ok);
            (compiled, instance.remarks.take())
        });
        for (index, result) in pool.finish()? {
            _ = instances[index].compiled.set(match result {
                Ok((compiled, remarks)) => {
                    instances[index].remarks.replace(remarks);
                    compiled.map_err(SolveError::Invalid)
                }
                Err(lost) => unfinished(lost.crash.as_deref().unwrap_or("timed out")),
            });
        }
        instances.iter().for_each(|instance| instance.leave_batch());
        Ok(())
    }

    pub fn is_batched(&self) -> bool {
        self.share.borrow().is_some()
    }

    /// Whether stating it would first have to run MiniZinc.
    pub fn awaits_compiling(&self) -> bool {
        self.file.compiler().is_some() && self.compiled.get().is_none() && !self.is_batched()
    }

    /// From now on it is compiled and printed alone.
    pub fn leave_batch(&self) {
        self.share.take();
    }

    fn compile(&self) -> std::result::Result<Compiled, String> {
        match &self.file.language {
            Language::FlatZinc(text) => Ok(Compiled { flatzinc: text.clone(), printer: None }),
            Language::MiniZinc(compiler, _) => {
                compiler.compile(&self.data, &mut self.remarks.borrow_mut())
            }
        }
    }

    fn translate(
        &self,
        flatzinc: &str,
        model: &mut Model,
    ) -> std::result::Result<Translation, String> {
        let source = if self.file.compiler().is_some() { "the FlatZinc of " } else { "" };
        Translation::read(flatzinc, model)
            .map_err(|fault| format!("{source}{}: {fault}", self.file.name))
    }

    pub fn compiled(&self) -> Result<&Compiled> {
        let compiled = self.compiled.get_or_init(|| self.compile().map_err(SolveError::Invalid));
        compiled.as_ref().map_err(Clone::clone)
    }

    pub(super) fn state(&self, model: &mut Model) -> Result<Translation> {
        let translation = match &*self.share.borrow() {
            Some(share) => self.translate(&share.flatzinc, model),
            None => self.translate(&self.compiled()?.flatzinc, model),
        };
        translation.map_err(SolveError::Invalid)
    }
}

fn unfinished(why: &str) -> Result<Compiled> {
    Err(SolveError::Failed(format!("the compilation {why}")))
}
