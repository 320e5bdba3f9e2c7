//! Keeps the Overview's results in step with the inputs.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use super::{Data, Task};
use crate::model::Method;
use crate::project::Project;
use crate::report::Risk;
use crate::report::overview::{ModelView, Overview};
use crate::worker::protocol::{Reply, Request};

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
        self.view
            .report
            .risk
            .first()
            .cloned()
            .unwrap_or_else(|| Risk { error: self.view.report.error.clone(), ..Risk::default() })
    }
}

#[derive(Clone, Copy)]
pub struct Results {
    pub task: Task,
    /// The project, less what has no bearing on the Overview's figures.
    pub question: Memo<Project>,
    pub methods: Memo<Vec<Method>>,
    /// The place in `methods` of the one that drives the headline.
    pub chosen: RwSignal<usize>,
    pub overview: RwSignal<Option<Arc<Overview>>>,
    /// One per method; old ones stay until replaced.
    pub answers: RwSignal<Vec<Option<Answer>>>,
    /// Whether `overview` answers the inputs as they now stand.
    pub current: RwSignal<bool>,
    /// The nearest possible correlations, while the typed ones are impossible.
    pub repair: RwSignal<Option<Vec<Vec<f64>>>>,
    attempts: Trigger,
}

impl Results {
    pub fn new(project: RwSignal<Project>, data: RwSignal<Option<Rc<Data>>, LocalStorage>) -> Self {
        let question = Memo::new(move |_| {
            let mut question = project.get();
            (question.portfolio.currency, question.backtest, question.stressed) = (None, None, false);
            (question.attribution, question.diagnostics, question.intervals) = (false, false, false);
            question.settings.confidence.truncate(1);
            question.stress.clear();
            question
        });
        let results = Self {
            task: Task::new(),
            question,
            methods: Memo::new(move |_| project.with(Project::methods)),
            chosen: RwSignal::new(0),
            overview: RwSignal::new(None),
            answers: RwSignal::new(Vec::new()),
            current: RwSignal::new(false),
            repair: RwSignal::new(None),
            attempts: Trigger::new(),
        };
        results.task.warm_up();
        Effect::new(move || {
            results.attempts.track();
            let question = question.get();
            if let Some(data) = data.get() {
                untrack(|| results.ask(question, &data));
            }
        });
        results
    }

    pub fn retry(self) {
        self.attempts.notify();
    }

    pub fn chosen_method(self) -> Option<Method> {
        self.methods.with(|methods| methods.get(self.chosen.get()).cloned())
    }

    /// With the chosen method first. Those that bring in a market stay, since it can change the common dates.
    pub fn chosen_alone(self, mut question: Project) -> Project {
        let markets = question.methods().into_iter().filter(|method| method.market().is_some());
        question.models = Some(self.chosen_method().into_iter().chain(markets).collect());
        question
    }

    pub fn answer(self, index: usize) -> Option<Answer> {
        self.answers.with(|answers| answers.get(index).cloned().flatten())
    }

    pub fn is_current(self, answer: &Answer) -> bool {
        self.current.get()
            && self
                .overview
                .with(|overview| overview.as_ref().is_some_and(|overview| Arc::ptr_eq(overview, &answer.overview)))
    }

    fn ask(self, question: Project, data: &Data) {
        let methods = question.methods();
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
        self.task.begin("Computing");
        self.task.send(
            Request::Overview(question),
            Some(data.packed.clone()),
            Vec::new(),
            move |reply, _| match reply {
                Reply::Overview(overview, views) => {
                    self.overview.set(Some(overview.into()));
                    self.current.set(true);
                    views.into_iter().for_each(|(index, view)| self.take(index, view));
                }
                Reply::Model(index, view) => self.take(index, *view),
                Reply::Repair(nearest) => self.repair.set(Some(nearest)),
                _ => {}
            },
        );
    }

    fn take(self, index: usize, view: ModelView) {
        let answer = self.overview.get_untracked().map(|overview| Answer { overview, view: Arc::new(view) });
        self.answers.update(|answers| _ = answers.get_mut(index).map(|slot| *slot = answer));
    }
}
