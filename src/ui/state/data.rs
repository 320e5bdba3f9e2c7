//! Brings data in: sends it to be read, then adopts it or keeps it for mending.

use std::cell::OnceCell;
use std::future::Future;
use std::rc::Rc;

use js_sys::{JsString, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};

use super::Page;
use super::task::Turn;
use crate::data::Kind;
use crate::data::tickers::Matcher;
use crate::import::review::OwnVar;
use crate::import::review::{Change, Reading, Summary};
use crate::jobs::files::{FileOptions, Form, Imported, ReadFiles, Review, ReviewFiles, TryReading};
use crate::lessons::samples::Sample;
use crate::measure::Confidence;
use crate::model::Method;
use crate::model::reported::Reported;
use crate::notice::{Notice, Result};
use crate::pool::{self, Input};
use crate::portfolio::{self, DEFAULT_VALUE, Position};
use crate::project::Project;
use crate::schedule::{Bytes, Client, Job, Ref};

#[derive(Clone)]
pub struct Upload {
    pub options: FileOptions,
    /// A string or a `Uint8Array`, left on the JavaScript side so that it is never copied into the page's memory.
    pub(super) content: JsValue,
    input: Input<Bytes>,
}

impl Upload {
    pub fn sample(&self) -> Option<&'static Sample> {
        super::SAMPLES.iter().find(|sample| sample.label() == self.options.name)
    }

    pub fn new(name: &str, content: JsValue) -> Self {
        let form = if content.is_string() { Form::Text } else { Form::Bytes };
        Self::with_options(FileOptions { name: name.to_owned(), form, ..FileOptions::default() }, content)
    }

    /// Where it is text, of fewer than `longest` characters or bytes. That of an opened project comes as bytes.
    pub fn text(&self, longest: u32) -> Option<String> {
        if let Some(text) = self.content.dyn_ref::<JsString>() {
            return (text.length() < longest).then(|| text.into());
        }
        let bytes = self.content.dyn_ref::<Uint8Array>()?;
        if self.options.form == Form::Text && bytes.length() < longest {
            String::from_utf8(bytes.to_vec()).ok()
        } else {
            None
        }
    }

    pub fn with_options(options: FileOptions, content: JsValue) -> Self {
        Self { options, input: Input::new(content.clone()), content }
    }
}

fn reading_of(uploads: &[Upload]) -> ReadFiles {
    ReadFiles { files: uploads.iter().map(|upload| (upload.options.clone(), upload.input.to_ref())).collect() }
}

pub struct Data {
    pub uploads: Vec<Upload>,
    pub readings: Vec<Reading>,
    pub error: Option<Notice>,
    /// The dataset, which jobs can read for as long as the uploads are kept.
    pub imported: Option<Ref<Imported>>,
    pub arrival: ImportMode,
    /// Its part of a project file, once that has been needed.
    pub saved_form: OnceCell<web_sys::Blob>,
}

impl Data {
    /// Stands in where the sample could not be loaded, so that typed assumptions still work.
    pub fn none() -> Self {
        Self {
            uploads: Vec::new(),
            readings: Vec::new(),
            error: None,
            imported: None,
            arrival: ImportMode::Revising,
            saved_form: OnceCell::new(),
        }
    }

    pub fn series(&self) -> impl Iterator<Item = &Summary> + Clone {
        self.readings.iter().flat_map(|reading| &reading.series)
    }

    pub fn label(&self) -> String {
        match &self.uploads[..] {
            [] => "No data".to_owned(),
            [only] => only.options.name.clone(),
            [first, second] => format!("{} and {}", first.options.name, second.options.name),
            [first, others @ ..] => format!("{} and {} other files", first.options.name, others.len()),
        }
    }

    /// The sample that it is, or that it has been added to.
    pub fn sample(&self) -> Option<&'static Sample> {
        self.uploads.first()?.sample()
    }

    /// How many doubts and flags wait on the review screen.
    pub fn doubts(&self) -> usize {
        let flags = self.series().filter(|series| series.selected).flat_map(|series| &series.flags);
        flags.count() + self.readings.iter().map(|reading| reading.doubts.len()).sum::<usize>()
    }

    /// Whether the page puts this warning as a question, and so need not also list it.
    pub fn asks_about(&self, warning: &Notice) -> bool {
        let first = self.readings.iter().find_map(|reading| reading.questions.first());
        first.is_some_and(|question| {
            warning.message.ends_with(&question.text) || question.text.starts_with(&warning.message)
        })
    }

    pub fn default_positions(&self) -> Vec<Position> {
        match self.holdings() {
            Some(holdings) => portfolio::listed::positions(&holdings, self.series().map(Summary::quoted)),
            None => portfolio::equal_weights(self.series().filter(|series| series.selected).map(Summary::holdable)),
        }
    }

    /// The user's own VaR as a method, where the data has it.
    pub fn own_var(&self) -> Option<(Method, Option<Confidence>)> {
        let OwnVar { var, es, level } = self.readings.iter().find_map(|reading| reading.own_var.clone())?;
        Some((Method::Reported(Reported { var, es, lag: 0 }), level.map(Confidence::per_mille)))
    }
}

/// What new data means for the work in progress.
#[derive(Clone, Copy)]
pub enum ImportMode {
    Replacing,
    Sample(&'static Sample),
    /// The present data read differently, or with a file more or less.
    Revising,
}

impl Page {
    /// Drops any data still on its way.
    pub(super) fn next_arrival(self, what: &str) -> Turn {
        self.arrivals.update_value(|count| *count += 1);
        pool::warm_up();
        self.reading.begin(what)
    }

    pub fn bring(self, arrival: ImportMode, uploads: impl Future<Output = Result<Vec<Upload>>> + 'static) {
        leptos::task::spawn_local(self.load(arrival, uploads));
    }

    pub(super) async fn load(self, arrival: ImportMode, uploads: impl Future<Output = Result<Vec<Upload>>>) {
        let turn = self.next_arrival("Reading the data");
        let data = async {
            let data = read(turn, uploads.await?, arrival).await?;
            match untrack(|| self.completed(&data)) {
                Some((uploads, arrival)) => read(turn, uploads, arrival).await,
                None => Ok(data),
            }
        };
        let data = data.await;
        match turn.end(data) {
            Some(data) if data.error.is_some() => self.refused.set(Some(Rc::new(data))),
            Some(data) => untrack(|| {
                match data.readings.iter().find_map(|reading| Some((reading.outcomes.as_ref()?, &reading.doubts))) {
                    Some((table, doubts)) => self.adopt_outcomes(table, doubts.first()),
                    None => self.adopt(data),
                }
            }),
            None => {}
        }
    }

    /// The data on the review screen: what was refused, else what is in use.
    pub fn reviewed(self) -> Option<Rc<Data>> {
        self.refused.get().or_else(|| self.data.get())
    }

    /// Reads the reviewed data again, changed.
    pub fn revise(self, change: impl FnOnce(&mut Vec<Upload>)) {
        let Some(data) = untrack(|| self.reviewed()) else { return };
        let mut uploads = data.uploads.clone();
        change(&mut uploads);
        self.bring(data.arrival, async { Ok(uploads) });
    }

    /// Whether the positions are the equal weights that came with the data.
    pub fn has_default_positions(self) -> bool {
        self.data.get().is_some_and(|data| self.positions(|positions| positions == data.default_positions()))
    }

    /// The VaR after each of these changes to one of the files. It is empty if the work fails or is cancelled.
    pub async fn compare(
        self,
        client: Client,
        data: &Data,
        file: usize,
        changes: &[Change],
        basis: Project,
    ) -> Vec<Option<f64>> {
        if file >= data.uploads.len() {
            return Vec::new();
        }
        let mut figures = Vec::new();
        for change in changes {
            let mut reading = reading_of(&data.uploads);
            let FileOptions { dialect, columns, .. } = &mut reading.files[file].0;
            change.apply(dialect, columns);
            let output = TryReading { reading, basis: basis.clone() }.output();
            match pool::fetch_quietly(client, output.key).await.and_then(|bytes| pool::read(&bytes)) {
                Ok(figure) => figures.push(figure),
                Err(_) => return Vec::new(),
            }
        }
        figures
    }

    fn adopt(self, data: Data) {
        if !matches!(data.arrival, ImportMode::Revising) {
            self.replacing(format!("Now showing {}.", data.label()));
        }
        self.assume(false);
        let mut project = self.whole_project();
        match (data.arrival, self.data.get()) {
            (ImportMode::Revising, Some(old)) => {
                carry_over(&mut project, &old, &data);
                if data.holdings().is_some_and(|new| Some(new) != old.holdings()) {
                    self.remember("Now holding your list.".to_owned());
                    (project.portfolio.positions, project.example) = (Some(data.default_positions()), None);
                }
            }
            (arrival, old) => {
                if let Some(sample) = old.and_then(|old| old.sample()) {
                    sample.take_back_currency(&mut project);
                }
                // A lesson's conventions and methods were not the user's choice.
                if project.example.is_some() {
                    project = super::first_project();
                }
                project.portfolio.positions = Some(data.default_positions());
                project.portfolio.value.get_or_insert(DEFAULT_VALUE);
                project.stress.clear();
                project.keep_series(|_| false);
                (project.group_by, project.optimise) = (None, None);
                (project.settings.window, project.settings.from, project.settings.to) = (None, None, None);
                (project.settings.periods_per_year, project.backtest) = (None, None);
                if let Some((method, level)) = data.own_var() {
                    project.settings.horizon = 1;
                    project.settings.confidence.splice(0..usize::from(level.is_some()), level);
                    project.lead_with(&method);
                    self.tab.set(super::Tab::Backtest);
                }
                if let ImportMode::Sample(sample) = arrival {
                    sample.prepare(&mut project);
                }
            }
        }
        self.refused.set(None);
        let is_sample = matches!(data.arrival, ImportMode::Sample(_));
        self.data.set(Some(Rc::new(Data { arrival: ImportMode::Revising, ..data })));
        self.put(project);
        if is_sample {
            self.mark_disposable();
        }
    }
}

pub(super) async fn read(turn: Turn, uploads: Vec<Upload>, arrival: ImportMode) -> Result<Data> {
    let imported = reading_of(&uploads).output();
    let Review { readings, error } = turn.view(ReviewFiles { data: imported.clone() }.output()).await?;
    Ok(Data { uploads, readings, error, imported: Some(imported), arrival, saved_form: OnceCell::new() })
}

/// Keeps the user's positions through a revision where the series still fit them.
fn carry_over(project: &mut Project, old: &Data, new: &Data) {
    let positions = project.portfolio.positions.get_or_insert_default();
    let untouched = *positions == old.default_positions();
    // The importer's own key survives a renaming; the place in its file survives a new key.
    let successor = |name: &str| {
        let mut places = old
            .readings
            .iter()
            .flat_map(|reading| reading.series.iter().enumerate().map(move |(index, series)| (reading, index, series)));
        let (reading, index, series) = places.find(|(.., series)| series.name == name)?;
        let same_file =
            new.readings.iter().find(|other| other.file == reading.file && other.dialect == reading.dialect);
        let found = same_file
            .and_then(|other| other.series.get(index))
            .or_else(|| new.series().find(|other| other.key == series.key))?;
        let class = |kind| [Kind::Pnl, Kind::Yield].map(|special| kind == special);
        (class(found.kind) == class(series.kind)).then(|| found.name.clone())
    };
    let fits = positions.iter_mut().flat_map(Position::series_mut).all(|name| successor(name).is_some());
    for name in project.series_mut() {
        *name = successor(name).unwrap_or_else(|| name.clone());
    }
    project.keep_series(|name| new.series().any(|series| series.name == name));
    if untouched || !fits {
        project.portfolio.positions = Some(new.default_positions());
    }

    // A file that has been added may have the prices that some holdings lacked.
    let is_added = |series: &&Summary| old.series().all(|other| other.name != series.name);
    let matcher = Matcher::new(new.series().filter(is_added).map(Summary::quoted));
    let unpriced = project.portfolio.positions.iter_mut().flatten().filter(|position| position.is_unpriced());
    for asset in unpriced.filter_map(Position::asset_mut) {
        asset.series =
            asset.listed_as.as_ref().and_then(|name| matcher.find(name)).map(|series| series.name.to_owned());
    }
}
