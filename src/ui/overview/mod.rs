//! The Overview: the answer first, then what it rests on.

mod catalogue;
mod cautions;
mod details;
mod distribution;
mod headline;
mod history;
mod levels;
mod method_options;
mod methods;
pub mod reconcile;
mod record;
mod stressed;
mod uncertainty;
mod valuations;
pub mod working;

use leptos::prelude::*;

use super::state::{Answer, Page};
use super::widgets::{Card, Modal};

/// The chosen method's result.
#[derive(Clone, Copy)]
struct Chosen {
    answer: Memo<Option<Answer>>,
    stale: Signal<bool>,
    /// Whether these dialogs are open.
    working: RwSignal<bool>,
    reconciling: RwSignal<bool>,
}

/// The fields of the user's own VaR, where that is among the methods.
pub fn own_var_fields(page: Page) -> impl IntoView {
    let place =
        Memo::new(move |_| page.results.methods.with(|methods| methods.iter().position(|method| method.is_stated())));
    move || place.get().map(|index| method_options::fields(page, index))
}

/// As `method_picker`, for what the user's own VaR cannot do.
pub fn model_picker(page: Page) -> AnyView {
    let results = page.results;
    let models = Signal::derive(move || {
        let methods = results.methods.get().into_iter().filter(|method| !method.is_stated());
        methods.map(|method| (method.clone(), method.label())).collect()
    });
    let choose =
        move |method| results.chosen.set(results.methods.get().iter().position(|other| *other == method).unwrap_or(0));
    super::widgets::choice("Method", models, move || results.modelling.get(), choose)
}

/// Chooses the method from another tab.
pub fn method_picker(page: Page) -> AnyView {
    let results = page.results;
    let methods =
        Signal::derive(move || results.methods.get().iter().map(|method| method.label()).enumerate().collect());
    super::widgets::choice("Method", methods, move || results.chosen.get(), move |index| results.chosen.set(index))
}

#[component]
pub fn WorkingCard() -> impl IntoView {
    let page = Page::get();
    view! {
        <Card title="Working" actions=move || method_picker(page)>
            <working::Steps />
        </Card>
    }
}

#[component]
pub fn OverviewTab() -> impl IntoView {
    overview(|| ().into_any())
}

/// The printable report puts its inputs under the headline, so that the answer comes first on paper too.
pub fn overview(under_headline: fn() -> AnyView) -> impl IntoView {
    let page = Page::get();
    let results = page.results;
    let answer = Memo::new(move |_| results.chosen_answer());
    let stale =
        Signal::derive(move || answer.with(|answer| !answer.as_ref().is_some_and(|answer| results.is_current(answer))));
    let chosen = Chosen { answer, stale, working: RwSignal::new(false), reconciling: RwSignal::new(false) };
    view! {
        <super::example::ExampleNote />
        <Show when=move || page.exercise.stands_alone.get()>
            <super::exercise::Answer reconciling=chosen.reconciling />
        </Show>
        <Show when=move || results.overview.with(Option::is_some)>
            <headline::HeadlineCard chosen />
            {under_headline()}
            <Show when=move || page.exercise.form.get().is_some() && page.tab.get() == super::state::Tab::Overview>
                <WorkingCard />
            </Show>
            <distribution::DistributionCard chosen />
            <methods::MethodsCard working=chosen.working />
            <Show when=move || page.project.with(|project| project.stressed)>
                <stressed::StressedCard />
            </Show>
            <uncertainty::UncertaintyCard />
            <Show when=move || page.analyses.curved.get()>
                <valuations::ValuationsCard />
            </Show>
            <levels::LevelsCard chosen />
            <Show when=move || results.overview.get().is_some_and(|overview| !overview.assumed)>
                <history::HistoryCards />
            </Show>
        </Show>
        <Modal title="Working" class="wide" open=chosen.working actions=move || method_picker(page)>
            <working::Steps />
        </Modal>
        <Modal title="Why is my number different?" open=chosen.reconciling>
            <reconcile::Reconciler />
        </Modal>
    }
}
