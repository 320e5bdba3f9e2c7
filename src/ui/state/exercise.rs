//! The answer to an exercise that stands alone, and the questions to practise on.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{Page, Phase, Tab, Task};
use crate::data::OutcomeTable;
use crate::jobs::learning::{SetQuestions, SolveExercise};
use crate::lessons::forms::Form;
use crate::lessons::practice::{Question, QuestionSet};
use crate::notice::Notice;
use crate::project::Project;
use crate::schedule::{Job, Priority};
use crate::view::exercise::Solved;

#[derive(Clone, Copy)]
pub struct Exercise {
    pub task: Task,
    pub form: Memo<Option<Form>>,
    pub stands_alone: Memo<bool>,
    pub solved: RwSignal<Option<Arc<Solved>>>,
    /// Whether that answers the figures as they now stand.
    pub current: RwSignal<bool>,
    /// What was typed in the forms that have been left, to come back to.
    drafts: StoredValue<Vec<Draft>>,
}

#[derive(Clone)]
struct Draft {
    project: Project,
    /// Nothing was typed in it, so it is not worth a place among the recent projects.
    is_untouched: bool,
}

impl Exercise {
    pub fn new(project: RwSignal<Project>, tab: RwSignal<Tab>) -> Self {
        let exercise = Self {
            task: Task::new(Priority::Foreground),
            form: Memo::new(move |_| project.with(Form::of)),
            stands_alone: Memo::new(move |_| project.with(Project::stands_alone)),
            solved: RwSignal::new(None),
            current: RwSignal::new(false),
            drafts: StoredValue::new(Vec::new()),
        };
        Effect::new(move |before: Option<Option<Form>>| {
            let form = exercise.form.get();
            exercise.current.set(false);
            if before != Some(form) {
                exercise.solved.set(None);
            }
            if !exercise.stands_alone.get() {
                exercise.task.stop(Phase::Idle);
                return form;
            }
            if tab.get_untracked().needs_a_portfolio() {
                tab.set(Tab::Overview);
            }
            let (job, turn) = (SolveExercise { project: project.get() }, exercise.task.begin("Computing"));
            spawn_local(async move {
                if let Some(solved) = turn.end(turn.view(job.output()).await) {
                    exercise.solved.set(Some(Arc::new(solved)));
                    exercise.current.set(true);
                }
            });
            form
        });
        exercise
    }
}

impl Page {
    pub fn open_form(self, form: Form) {
        let (old, drafts) = (self.whole_project(), self.exercise.drafts);
        let draft =
            drafts.with_value(|drafts| drafts.iter().find(|draft| Form::of(&draft.project) == Some(form)).cloned());
        let example = || form.example().ok().map(|project| Draft { project, is_untouched: true });
        let Some(Draft { mut project, is_untouched }) = draft.or_else(example) else { return };
        drafts.update_value(|drafts| {
            drafts.retain(|draft| Form::of(&draft.project) != Form::of(&old));
            drafts.push(Draft { project: old.clone(), is_untouched: self.is_disposable() });
        });
        self.replacing("Opened another form.".to_owned());
        project.portfolio.currency = old.portfolio.currency;
        // The book's rounding of z goes with the student from one exercise to the next.
        project.change_settings(|settings| settings.z = old.settings.z);
        self.show(project, None);
        if is_untouched {
            self.mark_disposable();
        }
        self.tab.set(Tab::Overview);
    }

    /// The data in use stays, behind "Back to data".
    pub(super) fn adopt_outcomes(self, table: &OutcomeTable, doubt: Option<&Notice>) {
        self.replacing(doubt.map_or("Now showing your outcomes.", |doubt| &doubt.message).to_owned());
        let (mut project, old) =
            (Project { losses: Some(table.into()), ..Project::default() }, self.project.get_untracked());
        (project.settings.confidence, project.portfolio.currency) = (old.settings.confidence, old.portfolio.currency);
        self.refused.set(None);
        self.show(project, None);
    }
}

#[derive(Clone, Copy)]
pub struct Practice {
    pub task: Task,
    /// The set that is shown, with its questions.
    pub shown: RwSignal<Option<(QuestionSet, Arc<Vec<Question>>)>>,
    /// What has been typed for each, which outlasts a look at another tab.
    pub entries: RwSignal<Vec<String>>,
}

impl Practice {
    pub fn new() -> Self {
        Self { task: Task::new(Priority::Foreground), shown: RwSignal::new(None), entries: RwSignal::new(Vec::new()) }
    }

    pub fn open(self, code: &str) {
        match QuestionSet::from_code(code) {
            Ok(set) => self.ask(set),
            Err(refusal) => self.task.stop(Phase::Failed(refusal)),
        }
    }

    pub fn ask(self, set: QuestionSet) {
        let turn = self.task.begin("Setting the questions");
        spawn_local(async move {
            if let Some(questions) = turn.end(turn.view(SetQuestions { set }.output()).await) {
                self.entries.set(vec![String::new(); questions.len()]);
                self.shown.set(Some((set, Arc::new(questions))));
            }
        });
    }
}
