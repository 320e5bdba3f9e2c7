//! The user's own scenarios: typed shocks and replays.

use leptos::prelude::*;

use crate::analysis::shocks::{Others, Scenario};
use crate::data::Kind;
use crate::math::order::Order;
use crate::portfolio::Position;
use crate::project::MOST_SCENARIOS;
use crate::time::Period;
use crate::ui::numeric::Numeric;
use crate::ui::state::{Known, Page};
use crate::ui::widgets::{Card, DateField, Field, Listed, choice, options};

const SHOCKS_LISTED: usize = 40;

#[component]
pub fn ScenarioEditor() -> impl IntoView {
    let page = Page::get();
    let add = move |shocked: bool| {
        page.project.update(|project| {
            let name = format!("{} {}", if shocked { "Shock" } else { "Replay" }, project.stress.len() + 1);
            project.stress.push(Scenario { name, shocks: shocked.then(Default::default), ..Scenario::default() });
        });
    };
    let count = Memo::new(move |_| page.project.with(|project| project.stress.len()));
    let is_full = move || count.get() >= MOST_SCENARIOS;
    let actions = move || {
        view! {
            <span class="actions">
                <button class="link" disabled=is_full on:click=move |_| add(true)>
                    "+ Typed shocks"
                </button>
                <Show when=move || !page.is_assuming() && page.period() != Period::Undated>
                    <button class="link" disabled=is_full on:click=move |_| add(false)>
                        "+ Replay dates"
                    </button>
                </Show>
            </span>
        }
    };
    view! {
        <Card title="Your scenarios" actions>
            <Show when=move || count.get() == 0>
                <p class="quiet-text">"None yet. Each one that you add is priced above, and kept with the project."</p>
            </Show>
            <Listed count first=10 nouns="scenarios" item=|index| view! { <ScenarioForm index /> }.into_any() />
        </Card>
    }
}

#[component]
fn ScenarioForm(index: usize) -> impl IntoView {
    let page = Page::get();
    let scenario =
        Memo::new(move |_| page.project.with(|project| project.stress.get(index).cloned().unwrap_or_default()));
    let edit = move |change: &dyn Fn(&mut Scenario)| {
        page.project.update(|project| project.stress.get_mut(index).map_or((), change))
    };
    let rename = move |text: String| {
        edit(&|scenario| scenario.name.clone_from(&text));
        Ok(())
    };
    let shock = move |Known { name, kind, .. }: Known| {
        let field = Numeric::new(name.clone()).optional("–");
        let field = match kind {
            Kind::Pnl => field.scaled(Signal::derive(move || page.format().currency), 1.0.into()),
            Kind::Yield => field.scaled("points".to_owned().into(), 100.0.into()),
            _ => field.percent(),
        };
        let name = StoredValue::new(name);
        let set = move |shock: Option<f64>| {
            edit(&|scenario| {
                let shocks = scenario.shocks.get_or_insert_default();
                shocks.remove(&name.get_value());
                shocks.extend(shock.map(|shock| (name.get_value(), shock)));
            });
        };
        field.view(move || scenario.get().shocks?.get(&name.get_value()).copied(), set)
    };
    // The series that have a shock come first where the list is too long to show whole.
    let known = Memo::new(move |_| {
        let mut known = page.instruments();
        if known.len() > SHOCKS_LISTED {
            let shocks = scenario.get_untracked().shocks.unwrap_or_default();
            known.order_by_key(|series| !shocks.contains_key(&series.name));
        }
        known
    });
    let count = Memo::new(move |_| known.with(Vec::len));
    let shock_at = move |place: usize| {
        let series = Memo::new(move |_| known.with(|known| known.get(place).cloned()));
        (move || series.get().map(|series| untrack(|| shock(series)))).into_any()
    };
    let shocked = Memo::new(move |_| scenario.with(|scenario| scenario.shocks.is_some()));
    let fields = move || {
        if shocked.get() {
            let others = options(&[(Others::Unchanged, "stay still"), (Others::Conditional, "follow")]);
            let others = choice(
                "The others",
                others,
                move || scenario.get().others,
                move |others| edit(&|scenario| scenario.others = others),
            );
            return view! {
                <Listed count first=SHOCKS_LISTED nouns="series" item=shock_at />
                {others}
            }
            .into_any();
        }
        view! {
            <DateField
                label="Replay from"
                date=Signal::derive(move || scenario.get().from)
                set=Callback::new(move |date| edit(&|scenario| scenario.from = date))
            />
            <DateField
                label="Replay to"
                date=Signal::derive(move || scenario.get().to)
                set=Callback::new(move |date| edit(&|scenario| scenario.to = date))
            />
        }
        .into_any()
    };
    let has_options = Memo::new(move |_| page.positions(|positions| positions.iter().any(Position::is_option)));
    let volatility = move || {
        let field = Numeric::new("Options' volatility").optional("–").scaled("points".to_owned().into(), 100.0.into());
        let set = move |shock| edit(&|scenario| scenario.volatility_shock = shock);
        has_options.get().then(|| field.view(move || scenario.get().volatility_shock, set))
    };
    let fault = move || {
        // A replay that has just been added is no mistake.
        let is_begun = scenario.with(|own| own.shocks.is_some() || own.from.is_some() || own.to.is_some());
        let found = page.analyses.scenarios.get(None).filter(|found| found.current && is_begun)?;
        found.value.own.get(index)?.clone().err()
    };
    view! {
        <div class="form dials" role="group" aria-label=format!("Scenario {}", index + 1)>
            <Field label="Name" class="text" lazy=true shown=Signal::derive(move || scenario.get().name) enter=rename />
            {fields}
            {volatility}
            <button class="link" on:click=move |_| page.project.update(|project| _ = project.stress.remove(index))>
                "Remove"
            </button>
        </div>
        {move || {
            fault()
                .map(|fault| {
                    view! {
                        <p class="complaint" role="alert">
                            {fault.message}
                        </p>
                    }
                })
        }}
    }
}
