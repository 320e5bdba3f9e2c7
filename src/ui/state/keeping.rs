//! Autosave: restores the stored work, writes every change, and never overwrites work unasked.

use std::rc::Rc;

use js_sys::{Array, Error};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::opening::{to_json, unreadable};
use super::{Data, Page, SAMPLES};
use crate::browser::{self, link, vault};
use crate::project::Project;

#[derive(Clone, PartialEq)]
pub enum Kept {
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

/// Work that autosave has moved out of its way.
#[derive(Clone, PartialEq, Deserialize)]
pub struct Aside {
    pub key: u32,
    pub reason: String,
    pub name: String,
    pub when: String,
}

/// The record's fields are a released format: see `docs/storage.md`.
#[derive(Serialize)]
struct Work {
    name: String,
    observed: String,
    typed: Option<String>,
    assuming: bool,
}

#[derive(Clone)]
struct Snapshot {
    project: Project,
    parked: Option<Project>,
    data: Rc<Data>,
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.data, &other.data) && self.project == other.project && self.parked == other.parked
    }
}

#[derive(Clone, Copy)]
pub struct Keeper {
    pub state: RwSignal<Kept>,
    pub aside: RwSignal<Vec<Aside>>,
    /// Why work has just been set aside, until the user has seen it.
    pub news: RwSignal<Option<&'static str>>,
    /// The work as it was last stored, or as it stood when there was nothing to store.
    settled: StoredValue<Option<Snapshot>, LocalStorage>,
    /// Storage is used by one step at a time.
    turns: StoredValue<Rc<futures_util::lock::Mutex<()>>, LocalStorage>,
}

impl Keeper {
    pub fn new() -> Self {
        Self {
            state: RwSignal::new(Kept::Starting),
            aside: RwSignal::new(Vec::new()),
            news: RwSignal::new(None),
            settled: StoredValue::new_local(None),
            turns: StoredValue::new_local(Rc::default()),
        }
    }

    fn queue(self, step: impl Future<Output = ()> + 'static) {
        let turns = self.turns.get_value();
        spawn_local(async move {
            let _turn = turns.lock().await;
            step.await;
        });
    }

    async fn list_aside(self) {
        let listed = vault::list_aside().await.ok().and_then(|json| serde_json::from_str(&json.as_string()?).ok());
        self.aside.set(listed.unwrap_or_default());
    }

    async fn set_aside(self, reason: &'static str) -> Result<(), JsValue> {
        vault::set_aside(reason).await?;
        self.list_aside().await;
        self.news.set(Some(reason));
        Ok(())
    }

    pub fn discard(self, key: u32) {
        self.queue(async move {
            _ = vault::discard_aside(key).await;
            self.list_aside().await;
        });
    }
}

fn failure(thrown: &JsValue) -> Kept {
    Kept::Failed(match thrown.dyn_ref::<Error>().map(|error| String::from(error.name())).as_deref() {
        Some("QuotaExceededError") => "This browser's storage is full".to_owned(),
        _ => format!("This browser blocks storage ({})", browser::cause(thrown).trim_end_matches('.')),
    })
}

fn blobs(documents: &Array) -> Vec<Blob> {
    documents.iter().map(JsCast::unchecked_into).collect()
}

impl Page {
    fn snapshot(self) -> Option<Snapshot> {
        let (project, data) = (self.whole_project(), self.data.get());
        Some(Snapshot { project, parked: self.parked.get_value(), data: data? })
    }

    fn settle(self, state: Kept) {
        self.keeper.settled.set_value(untrack(|| self.snapshot()));
        self.keeper.state.set(state);
    }

    /// Whether closing the tab now would lose something.
    pub fn has_unsaved_work(self) -> bool {
        self.keeper.settled.with_value(|settled| *settled != untrack(|| self.snapshot()))
    }

    /// Shows the stored work, or else the sample; then any link; and from then on saves.
    pub fn start(self) {
        let keeper = self.keeper;
        self.reading.begin("Starting");
        self.reading.warm_up();
        keeper.queue(async move {
            let state = self.restore().await;
            // The user may have been quicker with data of their own.
            if untrack(|| self.data.with(Option::is_none))
                && (self.arrivals.get_value() == 0 || !untrack(|| self.reading.is_working()))
            {
                self.load_sample(&SAMPLES[0]).await;
                self.settle(state);
            } else if state == Kept::Saved {
                self.settle(state);
            } else {
                keeper.state.set(state);
            }
            keeper.list_aside().await;
        });
        self.follow_link();
        window_event_listener(leptos::ev::hashchange, move |_| self.follow_link());
        Effect::new(move || {
            self.snapshot();
            keeper.queue(self.save(false));
        });
    }

    async fn restore(self) -> Kept {
        let documents = match vault::load().await {
            Ok(documents) => blobs(&documents),
            Err(thrown) => return failure(&thrown),
        };
        if documents.is_empty() {
            return Kept::Nothing;
        }
        if self.arrivals.get_value() == 0 && self.open("your saved work", async { Ok(documents) }).await {
            return Kept::Saved;
        }
        let refused = self.reading.phase.with_untracked(|phase| matches!(phase, super::Phase::Failed(_)));
        let moved = self.keeper.set_aside(if refused { "unreadable" } else { "interrupted" }).await;
        moved.map_or_else(|thrown| failure(&thrown), |()| Kept::Nothing)
    }

    async fn save(self, overrule: bool) {
        let (keeper, before) = (self.keeper, self.keeper.state.get_untracked());
        let due = overrule || self.has_unsaved_work() && before != Kept::Conflict;
        let Some(now) = untrack(|| self.snapshot()).filter(|_| due) else { return };
        if !matches!(before, Kept::Failed(_)) {
            keeper.state.set(Kept::Saving);
        }
        let side = |typed: bool| {
            [&now.project].into_iter().chain(&now.parked).find(|side| side.assumptions.is_some() == typed).map(to_json)
        };
        let work = Work {
            name: untrack(|| self.title()),
            observed: side(false).unwrap_or_else(|| to_json(&Project::default())),
            typed: side(true),
            assuming: now.project.assumptions.is_some(),
        };
        let data = match self.saved_form(&now.data).await {
            Ok(data) => data,
            Err(error) => return keeper.state.set(Kept::Failed(error.message.trim_end_matches('.').to_owned())),
        };
        keeper.state.set(match vault::save(&serde_json::to_string(&work).unwrap_or_default(), &data, overrule).await {
            Ok(saved) if saved.is_truthy() => {
                keeper.settled.set_value(Some(now));
                Kept::Saved
            }
            Ok(_) => Kept::Conflict,
            Err(thrown) => failure(&thrown),
        });
    }

    /// Ends a conflict in this tab's favour. The other tab's work is set aside.
    pub fn keep_mine(self) {
        self.keeper.queue(async move {
            self.save(true).await;
            self.keeper.list_aside().await;
        });
    }

    /// Ends a conflict in the other tab's favour. This tab's work is set aside.
    pub fn take_theirs(self) {
        self.keeper.queue(async move {
            self.save(true).await;
            self.keeper.list_aside().await;
            let theirs =
                self.keeper.aside.get_untracked().into_iter().next().filter(|newest| newest.reason == "other_tab");
            if let Some(theirs) = theirs.filter(|_| !self.has_unsaved_work()) {
                self.swap_in(theirs).await;
            }
        });
    }

    pub fn open_aside(self, entry: Aside) {
        self.keeper.queue(self.swap_in(entry));
    }

    async fn swap_in(self, entry: Aside) {
        let documents = async { Ok(blobs(&vault::load_aside(entry.key).await.map_err(unreadable)?)) };
        if self.displace(&entry.name, documents, "swapped").await {
            if !self.has_unsaved_work() {
                _ = vault::discard_aside(entry.key).await;
            }
            self.keeper.list_aside().await;
        }
    }

    fn follow_link(self) {
        let Some(fragment) = link::take() else { return };
        self.keeper.queue(async move {
            let document = async { Ok(vec![link::unpack(&fragment).await.map_err(unreadable)?]) };
            self.displace("the link", document, "link").await;
        });
    }

    /// Opens other work, and sets aside what it replaces.
    async fn displace(
        self,
        name: &str,
        documents: impl Future<Output = crate::notice::Result<Vec<Blob>>>,
        reason: &'static str,
    ) -> bool {
        self.save(self.keeper.state.get_untracked() == Kept::Conflict).await;
        let stored = self.keeper.state.get_untracked() != Kept::Nothing;
        if !self.open(name, documents).await {
            return false;
        }
        match if stored { self.keeper.set_aside(reason).await } else { Ok(()) } {
            Ok(()) => self.save(false).await,
            // Saving now would overwrite what could not be moved.
            Err(thrown) => self.settle(failure(&thrown)),
        }
        true
    }

    /// The work on the screen stays, and is stored again only once it changes.
    pub fn erase_stored(self) {
        self.keeper.queue(async move {
            let outcome = vault::erase().await.and(browser::offline::erase().await);
            self.settle(outcome.map_or_else(|thrown| failure(&thrown), |()| Kept::Nothing));
            self.keeper.news.set(None);
            self.keeper.list_aside().await;
        });
    }
}
