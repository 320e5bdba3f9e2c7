//! Keeps the Overview's results in step with the inputs.

use crate::jobs::files::Imported;
use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::analysis::Status;
use super::task::Turn;
use super::{Data, Task};
use crate::jobs::StudyRef;
use crate::jobs::fitting::FitModel;
use crate::jobs::overview::{RepairCorrelations, ViewModel, ViewOverview};
use crate::measure::Confidence;
use crate::model::Method;
use crate::notice::Notice;
use crate::notice::Result;
use crate::pool::{self, Input};
use crate::project::{Project, Scope};
use crate::report::{Risk, first_risk};
use crate::schedule::{Job, Priority, Ref};
use crate::view::overview::{ModelView, Overview};

/// A model's result together with the analysis it belongs to, so that figures and labels always agree.
#[derive(Clone)]
pub struct Answer {
    pub overview: Arc<Overview>,
    pub view: Arc<ModelView>,
}

impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.view, &other.view)
    }
}

impl Answer {
    /// At the page's one level. Empty if the model failed.
    pub fn risk(&self) -> Risk {
        first_risk(&self.view.report)
    }

    /// The method's own, and those that bear on every method.
    pub fn warnings(&self) -> Vec<Notice> {
        [&self.view.report.warnings[..], &self.overview.summary.warnings].concat()
    }
}

#[derive(Clone, Copy)]
pub struct Results {
    pub task: Task,
    /// The project, less what has no bearing on the Overview's figures.
    pub question: Memo<Project>,
    pub scope: Memo<Scope>,
    /// There is none until the first data has come.
    pub study: Memo<Option<StudyRef>>,
    /// The page shows only the project's first.
    pub level: Memo<Confidence>,
    pub methods: Memo<Vec<Method>>,
    /// The place in `methods` of the one that drives the headline.
    pub chosen: RwSignal<usize>,
    /// That one, or another if it is the user's own VaR, which can value no other positions.
    pub modelling: Memo<Method>,
    pub overview: RwSignal<Option<Arc<Overview>>>,
    /// One per method; old ones stay until replaced.
    pub answers: RwSignal<Vec<Option<Answer>>>,
    /// Whether `overview` answers the inputs as they now stand.
    pub current: RwSignal<bool>,
    /// The nearest possible correlations, while the typed ones are impossible.
    pub repair: RwSignal<Option<Vec<Vec<f64>>>>,
    /// The analyses that start once these results are in.
    pub(super) followers: RwSignal<Vec<Status>>,
    attempts: Trigger,
    /// The data that `overview` is of.
    answered_data: StoredValue<Option<Ref<Imported>>>,
}

pub(super) fn scope_input(scope: &Scope) -> Input<Scope> {
    Input::new(serde_json::to_string(scope).unwrap_or_default().into())
}

impl Results {
    pub fn new(project: RwSignal<Project>, data: RwSignal<Option<Rc<Data>>, LocalStorage>) -> Self {
        let question = Memo::new(move |_| {
            let mut question = project.get();
            (question.portfolio.currency, question.backtest, question.stressed) = (None, None, false);
            (question.attribution, question.diagnostics, question.intervals) = (false, false, false);
            question.settings.confidence.truncate(1);
            question.stress.clear();
            (question.group_by, question.benchmark, question.hedge) = (None, None, None);
            (question.optimise, question.rules) = Default::default();
            question
        });
        let scope = Memo::new(move |_| project.with(Scope::of));
        let supplied = Memo::new(move |_| scope.with(scope_input));
        let stands_alone = Memo::new(move |_| project.with(Project::stands_alone));
        let study = Memo::new(move |_| {
            let data = data
                .get()
                .filter(|_| !stands_alone.get())?
                .imported
                .clone()
                .filter(|_| scope.with(|scope| scope.assumptions.is_none()));
            Some(StudyRef { data, scope: supplied.get().to_ref(), whole_history: false })
        });
        let chosen = RwSignal::new(0);
        let results = Self {
            task: Task::new(Priority::Foreground),
            question,
            scope,
            study,
            level: Memo::new(move |_| project.with(|project| project.settings.confidence[0])),
            followers: RwSignal::new(Vec::new()),
            methods: Memo::new(move |_| project.with(Project::methods)),
            chosen,
            modelling: Memo::new(move |_| project.with(|project| project.modelling(chosen.get()))),
            overview: RwSignal::new(None),
            answers: RwSignal::new(Vec::new()),
            current: RwSignal::new(false),
            repair: RwSignal::new(None),
            attempts: Trigger::new(),
            answered_data: StoredValue::new(None),
        };
        pool::warm_up();
        Effect::new(move || {
            results.attempts.track();
            let (level, methods) = (results.level.get(), results.methods.get());
            if let Some(study) = study.get() {
                untrack(|| results.ask(study, level, methods));
            } else if stands_alone.get() {
                results.forget();
            }
        });
        results
    }

    /// There is no portfolio, so figures of the last one must not linger.
    fn forget(self) {
        self.task.stop(super::Phase::Idle);
        self.current.set(false);
        self.repair.set(None);
        self.clear();
    }

    fn clear(self) {
        self.overview.set(None);
        self.answers.set(Vec::new());
    }

    pub fn retry(self) {
        self.attempts.notify();
    }

    /// Whether anything that the open tab or the report shows is still to come.
    pub fn any_due(self) -> bool {
        self.followers.get().into_iter().any(Status::is_due)
    }

    pub fn resume_all(self) {
        for status in self.followers.get_untracked() {
            status.resume();
        }
    }

    pub fn chosen_method(self) -> Option<Method> {
        self.methods.with(|methods| methods.get(self.chosen.get()).cloned())
    }

    pub fn modelled_answer(self) -> Option<Answer> {
        let method = self.modelling.get();
        self.answer(self.methods.with(|methods| methods.iter().position(|other| *other == method))?)
    }

    pub fn modelling_fit(self) -> Option<FitModel> {
        Some(FitModel { study: self.study.get()?, method: self.modelling.get() })
    }

    pub fn answer(self, index: usize) -> Option<Answer> {
        self.answers.with(|answers| answers.get(index).cloned().flatten())
    }

    pub fn chosen_answer(self) -> Option<Answer> {
        self.answer(self.chosen.get())
    }

    pub fn is_current(self, answer: &Answer) -> bool {
        self.current.get()
            && self
                .overview
                .with(|overview| overview.as_ref().is_some_and(|overview| Arc::ptr_eq(overview, &answer.overview)))
    }

    fn ask(self, study: StudyRef, level: Confidence, methods: Vec<Method>) {
        self.current.set(false);
        self.repair.set(None);
        self.chosen.update(|chosen| *chosen = (*chosen).min(methods.len().saturating_sub(1)));
        self.answers.update(|answers| {
            let same = |method: &Method| answers.iter().flatten().find(|old| old.view.method == *method);
            let similar = |index: usize, method: &Method| {
                answers.get(index)?.as_ref().filter(|old| old.view.method.key() == method.key())
            };
            *answers = methods
                .iter()
                .enumerate()
                .map(|(index, method)| same(method).or(similar(index, method)).cloned())
                .collect();
        });
        let turn = self.task.begin("Computing");
        spawn_local(async move { _ = turn.end(self.compute(turn, study, level, methods).await) });
    }

    async fn compute(self, turn: Turn, study: StudyRef, level: Confidence, methods: Vec<Method>) -> Result<()> {
        let overview = turn.view(ViewOverview { study: study.clone(), level }.output()).await;
        if overview.is_err() && study.data.is_none() {
            self.repair.set(turn.view(RepairCorrelations { scope: study.scope.clone() }.output()).await?);
        }
        // The last good figures are worth keeping through a bad setting, but say nothing about other data.
        let is_refused = overview.as_ref().is_err_and(|refusal| refusal.series.is_some());
        if is_refused && self.answered_data.with_value(|answered| *answered != study.data) {
            self.clear();
        }
        let overview = overview?;
        let output = |index: usize| {
            ViewModel { fit: FitModel { study: study.clone(), method: methods[index].clone() }, level }.output()
        };
        let (slow, quick): (Vec<usize>, Vec<usize>) = (0..methods.len()).partition(|&index| methods[index].is_slow());
        // One after another they stay on the worker that has the data, and they are painted together.
        let mut views = Vec::new();
        for index in quick {
            views.push((index, turn.view(output(index)).await?));
        }
        self.overview.set(Some(Arc::new(overview)));
        self.answered_data.set_value(study.data.clone());
        self.current.set(true);
        for (index, view) in views {
            self.take(index, view);
        }
        turn.view_each(slow.iter().copied().map(output).collect(), |place, view| self.take(slow[place], view)).await
    }

    fn take(self, index: usize, view: ModelView) {
        let answer = self.overview.get_untracked().map(|overview| Answer { overview, view: Arc::new(view) });
        self.answers.update(|answers| {
            if let Some(slot) = answers.get_mut(index) {
                *slot = answer;
            }
        });
    }
}
