//! One line of work in a worker, and how it stands.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};

use crate::notice::{Notice, Result};
use crate::worker::protocol::{Reply, Request};
use crate::worker::{Event, Job, Lane, cancelled};

/// Shorter work shows no progress, which would only flicker.
const NOTICEABLE: Duration = Duration::from_millis(300);

/// One worker a core, or fewer where each one's copies of the data would add up to too much memory.
pub fn pool_size(dataset: &JsValue) -> usize {
    const MOST_BYTES: usize = 200_000_000;
    let bytes = dataset.dyn_ref::<js_sys::Uint8Array>().map_or(0, |packed| packed.length() as usize);
    (window().navigator().hardware_concurrency() as usize).min(MOST_BYTES / bytes.max(1)).clamp(1, 8)
}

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
    /// Further workers, which start only when there is work to share.
    helpers: StoredValue<Vec<Lane>, LocalStorage>,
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
            helpers: StoredValue::new_local(Vec::new()),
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
        self.drop_work();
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

    /// Follows `begin`. Shares requests between workers, and gives their payloads in order.
    /// `done` hears the share of them that is done.
    pub async fn spread(
        self,
        requests: Vec<Request>,
        dataset: &JsValue,
        done: impl Fn(f64) + 'static,
    ) -> Result<Vec<JsValue>> {
        let (count, job) = (requests.len(), self.jobs.get_value());
        let wanted = pool_size(dataset).min(count);
        self.helpers.update_value(|helpers| {
            let kept = wanted.saturating_sub(1);
            helpers.drain(kept.min(helpers.len())..).for_each(Lane::close);
            helpers.resize_with(kept, Lane::default);
        });
        let shares = RefCell::new(vec![0.0; count]);
        let note = Rc::new(move |index: usize, share: f64| {
            shares.borrow_mut()[index] = share;
            done(shares.borrow().iter().sum::<f64>() / count as f64);
        });
        let (waiting, payloads) =
            (RefCell::new(requests.into_iter().enumerate()), RefCell::new(vec![JsValue::UNDEFINED; count]));
        let work = async |lane: Lane| {
            while let Some((index, request)) = { waiting.borrow_mut().next() } {
                let noting = note.clone();
                let watch = move |event| match event {
                    Event::Reply(Reply::Progress { share, .. }, _) => noting(index, share),
                    event => self.watch(event),
                };
                let (_, payload) = lane.clone().ask_watched(request, Some(dataset.clone()), Vec::new(), watch).await?;
                if self.jobs.get_value() != job {
                    return Err(cancelled());
                }
                payloads.borrow_mut()[index] = payload;
                note(index, 1.0);
            }
            Ok(())
        };
        let lanes = [self.lane.get_value()].into_iter().chain(self.helpers.get_value()).take(wanted);
        futures_util::future::try_join_all(lanes.map(work)).await?;
        Ok(payloads.into_inner())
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
            Err(error) => self.stop(Phase::Failed(error.clone())),
        }
        outcome.ok()
    }

    pub fn stop(self, phase: Phase) {
        self.drop_work();
        self.phase.set(phase);
    }

    fn drop_work(self) {
        self.lane.with_value(Lane::cancel);
        self.helpers.with_value(|helpers| helpers.iter().for_each(Lane::cancel));
        self.jobs.update_value(|jobs| *jobs += 1);
    }
}
