//! The figures of the first screen. The build has the worker compute them, and the page shows them while that loads.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::files::{FileOptions, ReadFiles, ReviewFiles};
use super::fitting::FitModel;
use super::overview::{ViewModel, ViewOverview};
use super::{StudyRef, dispatch};
use crate::lessons::samples::{SAMPLES, first_project};
use crate::project::Scope;
use crate::schedule::{Bytes, Context, Job, Json, Memory, Outcome, Prepared, Ref, Value, internal};

#[derive(Serialize, Deserialize)]
pub struct FirstView {
    /// The path of the sample that it shows.
    pub sample: String,
    pub prepared: Prepared,
}

#[derive(Serialize, Deserialize)]
pub struct PrepareFirstView {
    /// By their paths.
    pub samples: BTreeMap<String, Ref<Bytes>>,
}

impl Job for PrepareFirstView {
    type Output = Json<FirstView>;

    fn run(&self, context: &Context) -> Outcome<Self::Output> {
        let sample = &SAMPLES[0];
        let content = context.get(self.samples.get(sample.path).ok_or_else(|| internal("no first sample"))?)?;
        let mut project = first_project();
        sample.prepare(&mut project);

        let memory = Memory::default();
        let (context, mut prepared) = (Context::in_place(&memory, dispatch), Prepared::default());
        let file = supply(&context, &mut prepared, content)?;
        let scope = supply(&context, &mut prepared, Rc::new(Scope::of(&project)))?;
        let options = FileOptions { name: sample.label(), ..FileOptions::default() };
        let data = ReadFiles { files: vec![(options, file)] }.output();
        let study = StudyRef { data: Some(data.clone()), scope, whole_history: false };
        let level = project.settings.confidence[0];
        prepare(&context, &mut prepared, &ReviewFiles { data })?;
        prepare(&context, &mut prepared, &ViewOverview { study: study.clone(), level })?;
        for method in project.methods() {
            prepare(&context, &mut prepared, &ViewModel { fit: FitModel { study: study.clone(), method }, level })?;
        }
        Ok(Json::of(&FirstView { sample: sample.path.to_owned(), prepared })?)
    }
}

fn supply<T: Value>(context: &Context, prepared: &mut Prepared, value: Rc<T>) -> Outcome<Ref<T>> {
    let bytes = value.encode()?;
    let input = context.supply(value);
    prepared.add_input(&input.key, &bytes);
    Ok(input)
}

fn prepare<T: 'static>(context: &Context, prepared: &mut Prepared, job: &impl Job<Output = Json<T>>) -> Outcome<()> {
    prepared.add_output(job.output(), &*context.output_of(job)?);
    Ok(())
}
