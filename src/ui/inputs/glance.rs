//! The two figures in a strip, for a phone on which the inputs have pushed the headline out of sight.

use leptos::prelude::*;

use crate::ui::state::{Page, Phase};

#[component]
pub fn Glance() -> impl IntoView {
    let page = Page::get();
    let results = page.results;
    let content = move || {
        if results.task.phase.with(|phase| matches!(phase, Phase::Failed(_))) {
            return Some(view! { <span class="bad-text">"No result: the reason is at the top."</span> }.into_any());
        }
        if let Some(solved) = page.exercise.solved.get() {
            let (step, stale) = (solved.solution.step(solved.solution.results.first()?)?, !page.exercise.current.get());
            let figure = crate::ui::overview::working::written(step, &page.format());
            return Some(
                view! { <span class:stale=stale>{step.label.to_string()}" "<b>{figure}</b></span> }.into_any(),
            );
        }
        let answer = results.chosen_answer()?;
        let [var, es] = [answer.risk().var, answer.risk().es]
            .map(|loss| loss.map_or("–".to_owned(), |loss| page.format().money(loss)));
        let stale = !results.is_current(&answer);
        Some(
            view! { <span class:stale=stale>"VaR "<b>{var}</b>"\u{2003}ES "<b class="tail-text">{es}</b></span> }
                .into_any(),
        )
    };
    let is_needed = RwSignal::new(false);
    let listener = window_event_listener(leptos::ev::scroll, move |_| {
        let figure = document().query_selector(".headline .figure").ok().flatten();
        let is_out_of_sight = figure.is_some_and(|figure| figure.get_bounding_client_rect().top() < 0.0);
        is_needed.maybe_update(|needed| std::mem::replace(needed, is_out_of_sight) != is_out_of_sight);
    });
    on_cleanup(move || listener.remove());
    // Screen readers hear the headline itself.
    view! {
        <p class="glance" class:needed=is_needed aria-hidden="true">
            {content}
        </p>
    }
}
