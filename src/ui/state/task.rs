//! One line of work in a worker, and how it stands.

use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::notice::{Notice, Result};
use crate::worker::protocol::{Reply, Request};
use crate::worker::{Event, Job, Lane, cancelled};

/// Shorter work shows no progress, which would only flicker.
const NOTICEABLE: Duration = Duration::from_millis(300);

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    Idle,
    Working,
    Cancelled,
    Failed(Notice),
}

#[derive(Clone, Copy)]
pub struct Task {
    pub phase: RwSignal<Phase>,
    /// The work has gone on long enough to show its progress.
    pub slow: RwSignal<bool>,
    /// What is being done, and the share of it that is done.
    pub progress: RwSignal<(String, Option<f64>)>,
    /// The worker died during this job and was replaced.
    pub restarted: RwSignal<bool>,
    jobs: StoredValue<u32>,
    lane: StoredValue<Lane, LocalStorage>,
}

impl Task {
    pub fn new() -> Self {
        Self {
            phase: RwSignal::new(Phase::Idle),
            slow: RwSignal::new(false),
            progress: RwSignal::new((String::new(), None)),
            restarted: RwSignal::new(false),
            jobs: StoredValue::new(0),
            lane: StoredValue::new_local(Lane::default()),
        }
    }

    pub fn warm_up(self) {
        self.lane.with_value(Lane::warm_up);
    }

    pub fn is_working(self) -> bool {
        self.phase.with(|phase| *phase == Phase::Working)
    }

    /// Drops the work in hand and shows that `what` has begun.
    pub fn begin(self, what: &str) {
        self.lane.with_value(Lane::cancel);
        self.jobs.update_value(|jobs| *jobs += 1);
        let job = self.jobs.get_value();
        self.slow.set(self.slow.get_untracked() && untrack(|| self.is_working()));
        self.phase.set(Phase::Working);
        self.progress.set((what.to_owned(), None));
        self.restarted.set(false);
        set_timeout(move || _ = (self.jobs.get_value() == job).then(|| self.slow.set(true)), NOTICEABLE);
    }

    /// Follows `begin`. `hear` gets the replies that carry results.
    pub fn send(
        self,
        request: Request,
        dataset: Option<JsValue>,
        files: Vec<JsValue>,
        hear: impl Fn(Reply, JsValue) + 'static,
    ) {
        let listener = move |event| match event {
            Event::Restarted | Event::Reply(Reply::Progress { .. }, _) => self.watch(event),
            Event::Reply(Reply::Refused(refusal), _) => self.phase.set(Phase::Failed(refusal)),
            Event::Reply(reply, payload) => {
                if reply.is_final() {
                    self.phase.set(Phase::Idle);
                }
                hear(reply, payload);
            }
        };
        self.lane.get_value().enqueue(Job { request, dataset, files, listener: Rc::new(listener) });
    }

    /// Follows `begin`, for work with one reply. The caller says when the task has ended.
    pub async fn ask(
        self,
        request: Request,
        dataset: Option<JsValue>,
        files: Vec<JsValue>,
    ) -> Result<(Reply, JsValue)> {
        self.lane.get_value().ask_watched(request, dataset, files, move |event| self.watch(event)).await
    }

    fn watch(self, event: Event) {
        match event {
            Event::Restarted => self.restarted.set(true),
            Event::Reply(Reply::Progress { task, share }, _) => self.progress.set((task, Some(share))),
            Event::Reply(..) => {}
        }
    }

    /// Shows how work that `ask` did has ended. If it was cancelled, the phase already says what follows.
    pub fn end<T>(self, outcome: Result<T>) -> Option<T> {
        match &outcome {
            Ok(_) => self.phase.set(Phase::Idle),
            Err(error) if *error == cancelled() => {}
            Err(error) => self.phase.set(Phase::Failed(error.clone())),
        }
        outcome.ok()
    }

    pub fn stop(self, phase: Phase) {
        self.lane.with_value(Lane::cancel);
        self.phase.set(phase);
    }
}
