//! The analyses that run beside the Overview, and when each is wanted.

use std::rc::Rc;

use leptos::prelude::*;

use super::side::{Errand, Side};
use super::{Data, Results, Tab};
use crate::project::Project;
use crate::report::Stressed;
use crate::report::backtesting::BacktestView;
use crate::report::diagnosing::DiagnosticsView;
use crate::worker::protocol::{Reply, Request};

#[derive(Clone, Copy)]
pub struct Analyses {
    pub backtests: Side<BacktestView>,
    pub diagnostics: Side<DiagnosticsView>,
    pub stressed: Side<Stressed>,
}

impl Analyses {
    pub fn new(
        project: RwSignal<Project>,
        data: RwSignal<Option<Rc<Data>>, LocalStorage>,
        results: Results,
        tab: RwSignal<Tab>,
    ) -> Self {
        let with_plan = Memo::new(move |_| {
            let mut question = results.question.get();
            question.backtest = project.with(|project| project.backtest);
            question
        });
        let backtests = Errand {
            what: "Backtesting",
            question: with_plan,
            wanted: true.into(),
            request: Request::Backtest,
            hear: hear_backtest,
        };
        let diagnostics = Errand {
            what: "Running the diagnostics",
            question: results.question,
            wanted: Signal::derive(move || tab.get() == Tab::Diagnostics),
            request: Request::Diagnose,
            hear: |side, reply| {
                if let Reply::Diagnosed(view) = reply {
                    side.put(None, *view);
                }
            },
        };
        let stressed = Errand {
            what: "Finding the worst year",
            question: results.question,
            wanted: Signal::derive(move || project.with(|project| project.stressed)),
            request: Request::Stress,
            hear: |side, reply| {
                if let Reply::Stressed(method, stressed) = reply {
                    side.put(Some(method), *stressed);
                }
            },
        };
        Self {
            backtests: Side::new(backtests, results, data),
            diagnostics: Side::new(diagnostics, results, data),
            stressed: Side::new(stressed, results, data),
        }
    }
}

fn hear_backtest(side: Side<BacktestView>, reply: Reply) {
    match reply {
        Reply::Backtested(view) => side.put(Some(view.method.clone()), *view),
        Reply::Ranked(backtests) => {
            for (method, backtest) in backtests {
                if let Some(found) = untrack(|| side.get(Some(&method))) {
                    side.put(Some(method), BacktestView { backtest, ..BacktestView::clone(&found.value) });
                }
            }
        }
        _ => {}
    }
}
