//! Progress, refusals and Undo, above the results.

use leptos::prelude::*;

use super::state::{Page, Phase, Task};
use crate::notice::Code;

#[component]
pub fn Status() -> impl IntoView {
    let page = Page::get();
    let task = page.results.task;
    let kept =
        move || page.results.overview.with(Option::is_some).then_some(" The dimmed figures are the last good result.");
    let trouble = move || match task.phase.get() {
        Phase::Failed(refusal) => {
            let about_data = !page.is_assuming() && (refusal.series.is_some() || refusal.is(Code::OnlyYields));
            let action = if about_data {
                Some(view! { <button on:click=move |_| page.reviewing.set(true)>"Review the data"</button> }.into_any())
            } else {
                refusal
                    .is(Code::WorkerFailed)
                    .then(|| view! { <button on:click=move |_| page.results.retry()>"Try again"</button> }.into_any())
            };
            Some(
                view! {
                    <div class="banner bad" role="alert">
                        <p>{refusal.message}{kept}</p>
                        {action}
                    </div>
                }
                .into_any(),
            )
        }
        Phase::Cancelled => Some(
            view! {
                <div class="banner" role="status">
                    <p>"Cancelled. Dimmed figures are from before your last change."</p>
                    <button on:click=move |_| page.results.retry()>"Run again"</button>
                </div>
            }
            .into_any(),
        ),
        _ => None,
    };
    let restarted = move || {
        let recovered = [task, page.reading]
            .iter()
            .any(|task| task.restarted.get() && task.phase.with(|phase| !matches!(phase, Phase::Failed(_))));
        recovered.then(|| {
            view! {
                <div class="banner" role="status">
                    <p>"The calculation engine stopped and was restarted. Nothing was lost."</p>
                </div>
            }
        })
    };
    let failure = |task: Task| {
        move || match task.phase.get() {
            Phase::Failed(refusal) => Some(view! {
                <div class="banner bad" role="alert">
                    <p>{refusal.message}</p>
                    <button on:click=move |_| task.stop(Phase::Idle)>"Dismiss"</button>
                </div>
            }),
            _ => None,
        }
    };
    view! {
        {[page.reading, page.exporting].map(failure)}
        {trouble}
        <super::review::OpenQuestion />
        <super::inputs::Repair />
        {restarted}
        <div class="toasts">
            <Progress task=page.reading />
            <Progress task />
            <Progress task=page.exporting />
        </div>
    }
}

#[component]
pub fn Progress(task: Task) -> impl IntoView {
    let label = move || task.progress.with(|progress| progress.0.clone());
    view! {
        <Show when=move || task.is_working() && task.slow.get()>
            <div class="progress" role="status">
                <span>{label}"…"</span>
                <progress aria-label=label value=move || task.progress.with(|progress| progress.1)></progress>
                <button on:click=move |_| task.stop(Phase::Cancelled)>"Cancel"</button>
            </div>
        </Show>
    }
}

/// How work beside the Overview stands, for the card that waits on it.
#[component]
pub fn AnalysisStatus(task: Task, #[prop(into)] retry: Callback<()>) -> impl IntoView {
    let page = Page::get();
    let stopped = move || {
        let (bad, message) = match task.phase.get() {
            Phase::Cancelled => (false, "Cancelled.".to_owned()),
            Phase::Failed(refusal) if refusal.is(Code::NeedsHistory) => {
                return Some(
                    view! {
                        <div class="banner" role="status">
                            <p>{refusal.message}</p>
                            <button on:click=move |_| page.assume(false)>"Use data instead"</button>
                        </div>
                    }
                    .into_any(),
                );
            }
            Phase::Failed(refusal) => (true, refusal.message),
            Phase::Idle | Phase::Working => return None,
        };
        Some(
            view! {
                <div class="banner" class:bad=bad role="status">
                    <p>{message}</p>
                    <button on:click=move |_| retry.run(())>"Run again"</button>
                </div>
            }
            .into_any(),
        )
    };
    view! {
        <Progress task />
        {stopped}
    }
}
