//! Autosave: restores the stored work, writes every change, and never overwrites work unasked.

use std::rc::Rc;

use js_sys::Error;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::opening::to_json;
use super::{Backup, Data, Page, Room, SAMPLES};
use crate::browser::{self, room, start_guard, vault};
use crate::project::Project;

#[derive(Clone, PartialEq)]
pub enum SaveState {
    /// Nothing is written until the stored work has been read.
    Starting,
    /// Nothing is stored, and nothing has changed since.
    Nothing,
    Saving,
    Saved,
    /// Another tab has saved since this one last did.
    Conflict,
    Failed(String),
}

/// The record's fields are a released format: see `docs/storage.md`.
#[derive(Serialize)]
struct Work {
    name: String,
    named: bool,
    observed: String,
    typed: Option<String>,
    assuming: bool,
    disposable: bool,
}

#[derive(Clone)]
struct Snapshot {
    project: Project,
    parked: Option<Project>,
    given_name: Option<String>,
    data: Rc<Data>,
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.data, &other.data)
            && self.project == other.project
            && self.parked == other.parked
            && self.given_name == other.given_name
    }
}

#[derive(Clone, Copy)]
pub struct Autosave {
    pub state: RwSignal<SaveState>,
    pub aside: RwSignal<Vec<Backup>>,
    pub room: RwSignal<Option<Room>>,
    /// Why work has just been set aside, until the user has seen it.
    pub news: RwSignal<Option<&'static str>>,
    /// The work as it was last stored, or as it stood when there was nothing to store.
    settled: StoredValue<Option<Snapshot>, LocalStorage>,
    /// The latest sample or example as it was opened.
    disposable: StoredValue<Option<Snapshot>, LocalStorage>,
    /// Why the next save must first set the stored work aside.
    pub(super) displacing: StoredValue<Option<&'static str>>,
    /// Storage is used by one step at a time.
    turns: StoredValue<Rc<futures_util::lock::Mutex<()>>, LocalStorage>,
}

impl Autosave {
    pub fn new() -> Self {
        Self {
            state: RwSignal::new(SaveState::Starting),
            aside: RwSignal::new(Vec::new()),
            room: RwSignal::new(None),
            news: RwSignal::new(None),
            settled: StoredValue::new_local(None),
            disposable: StoredValue::new_local(None),
            displacing: StoredValue::new(None),
            turns: StoredValue::new_local(Rc::default()),
        }
    }

    pub(super) fn queue(self, step: impl Future<Output = ()> + 'static) {
        let turns = self.turns.get_value();
        spawn_local(async move {
            let _turn = turns.lock().await;
            step.await;
        });
    }
}

fn failure(thrown: &JsValue) -> SaveState {
    SaveState::Failed(match thrown.dyn_ref::<Error>().map(|error| String::from(error.name())).as_deref() {
        Some("QuotaExceededError") => "This browser's storage is full".to_owned(),
        _ => format!("This browser blocks storage ({})", browser::cause(thrown).trim_end_matches('.')),
    })
}

impl Page {
    fn snapshot(self) -> Option<Snapshot> {
        let (project, data, given_name) = (self.whole_project(), self.data.get(), self.given_name.get());
        Some(Snapshot { project, parked: self.parked.get_value(), given_name, data: data? })
    }

    fn settle(self, state: SaveState) {
        self.autosave.settled.set_value(untrack(|| self.snapshot()));
        self.autosave.state.set(state);
    }

    /// Whether closing the tab now would lose something.
    pub fn has_unsaved_work(self) -> bool {
        self.autosave.settled.with_value(|settled| *settled != untrack(|| self.snapshot()))
    }

    /// The work is a sample or an example, which is not worth setting aside until it is changed.
    pub(super) fn mark_disposable(self) {
        self.autosave.disposable.set_value(untrack(|| self.snapshot()));
    }

    pub(super) fn is_disposable(self) -> bool {
        self.autosave.disposable.with_value(|then| then.is_some() && *then == untrack(|| self.snapshot()))
    }

    /// Shows the stored work, or else the sample; then any link; and from then on saves.
    pub fn start(self) {
        let autosave = self.autosave;
        self.reading.begin("Starting");
        crate::pool::warm_up();
        autosave.queue(async move {
            let state = self.restore().await;
            if state != SaveState::Saved {
                crate::pool::first_view::load().await;
            }
            // The user may have been quicker with data of their own.
            let overtaken = state != SaveState::Saved
                && self.arrivals.get_value() > 0
                && untrack(|| self.reading.is_working() || self.data.with(Option::is_some));
            if state != SaveState::Saved && !overtaken {
                self.load_sample(&SAMPLES[0]).await;
            }
            if self.data.with_untracked(Option::is_none) {
                self.data.set(Some(Rc::new(Data::none())));
            }
            if state == SaveState::Saved {
                autosave.displacing.set_value(None);
            }
            if state == SaveState::Saved || self.is_disposable() {
                self.settle(state)
            } else {
                autosave.state.set(state)
            }
            autosave.list_aside().await;
        });
        self.follow_link();
        window_event_listener(leptos::ev::hashchange, move |_| self.follow_link());
        vault::watch(&Closure::<dyn Fn(String)>::new(move |news| autosave.queue(self.hear(news))).into_js_value());
        Effect::new(move || {
            self.snapshot();
            autosave.queue(self.save());
        });
    }

    /// Another tab has written, so what this one shows is no longer what is stored.
    async fn hear(self, news: String) {
        match (&news[..], self.autosave.state.get_untracked()) {
            ("erased", _) => self.settle(SaveState::Nothing),
            (_, SaveState::Saved) => {
                self.autosave.settled.set_value(None);
                self.autosave.state.set(SaveState::Conflict);
            }
            _ => {}
        }
        self.autosave.list_aside().await;
    }

    async fn restore(self) -> SaveState {
        let was_cut_short = start_guard::was_cut_short().await.is_truthy();
        let stored = match vault::load().await {
            Ok(stored) => stored,
            Err(thrown) => return failure(&thrown),
        };
        let documents = stored.documents();
        if documents.is_empty() {
            return SaveState::Nothing;
        }
        if !was_cut_short
            && self.arrivals.get_value() == 0
            && self.open("your saved work", async { Ok(documents) }).await
        {
            self.given_name.set(stored.given_name());
            return SaveState::Saved;
        }
        let reason = match self.reading.phase.get_untracked() {
            _ if was_cut_short => "unfinished",
            super::Phase::Failed(_) => "unreadable",
            _ => "interrupted",
        };
        match vault::set_aside(reason).await {
            Ok(kept) => {
                self.autosave.news.set(kept.is_truthy().then_some(reason));
                SaveState::Nothing
            }
            Err(thrown) => {
                // No later save can then succeed without moving it first.
                self.autosave.displacing.set_value(Some(reason));
                failure(&thrown)
            }
        }
    }

    /// Returns whether stored work was set aside to make room.
    pub(super) async fn store(self, overrule: bool) -> bool {
        let (autosave, before) = (self.autosave, self.autosave.state.get_untracked());
        let due = overrule || self.has_unsaved_work() && before != SaveState::Conflict;
        let Some(now) =
            untrack(|| self.snapshot()).filter(|now| due && (!now.data.uploads.is_empty() || now.project.is_typed()))
        else {
            return false;
        };
        if !matches!(before, SaveState::Failed(_)) {
            autosave.state.set(SaveState::Saving);
        }
        let side = |typed: bool| {
            [&now.project].into_iter().chain(&now.parked).find(|side| side.is_typed() == typed).map(to_json)
        };
        let work = Work {
            name: untrack(|| self.title()),
            named: now.given_name.is_some(),
            observed: side(false).unwrap_or_else(|| to_json(&Project::default())),
            typed: side(true),
            assuming: now.project.is_typed(),
            disposable: self.is_disposable(),
        };
        let displacing = autosave.displacing.try_update_value(Option::take).flatten();
        let reason = if overrule { Some("other_tab") } else { displacing };
        let written = async {
            let data = self
                .saved_form(&now.data)
                .await
                .map_err(|error| SaveState::Failed(error.message.trim_end_matches('.').to_owned()))?;
            let outcome = vault::save(&serde_json::to_string(&work).unwrap_or_default(), &data, reason).await;
            outcome
                .map_err(|thrown| failure(&thrown))?
                .as_string()
                .filter(|outcome| outcome != "conflict")
                .ok_or(SaveState::Conflict)
        };
        let outcome = written.await;
        if outcome.is_ok() && !work.disposable {
            room::ask_to_keep();
        }
        match &outcome {
            Ok(_) => autosave.settled.set_value(Some(now)),
            Err(_) => autosave.displacing.update_value(|newer| *newer = displacing.or(*newer)),
        }
        let displaced = outcome.as_ref().is_ok_and(|outcome| outcome == "displaced");
        if displaced {
            autosave.list_aside().await;
        } else {
            autosave.measure_room();
        }
        autosave.state.set(outcome.err().unwrap_or(SaveState::Saved));
        displaced
    }

    async fn save(self) {
        self.store(false).await;
    }

    /// The work on the screen stays, and is stored again only once it changes.
    pub fn erase_stored(self) {
        self.autosave.queue(async move {
            let outcome = vault::erase().await.and(browser::offline::erase().await);
            self.settle(outcome.map_or_else(|thrown| failure(&thrown), |()| SaveState::Nothing));
            self.autosave.news.set(None);
            self.autosave.list_aside().await;
        });
    }
}
