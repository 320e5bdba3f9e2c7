//! One position: its size at a glance, and a short form beneath on request.

use crate::text::entry::is_percentage;
use leptos::prelude::*;

use super::terms::Terms;
use crate::import::review::Summary;
use crate::market::Proxy;
use crate::portfolio::{Asset, Position, Sizing};
use crate::ui::form::Form;
use crate::ui::state::Page;
use crate::ui::widgets::Field;
use crate::ui::widgets::choice;

pub fn unit_of(sizing: Sizing, page: Page) -> String {
    match sizing {
        Sizing::Weight => "%".to_owned(),
        Sizing::Quantity => "×".to_owned(),
        Sizing::Amount | Sizing::Face => page.format().currency,
    }
}

impl Form<Position> {
    /// "Value $4,760 · delta 77.9 · …", once the position has been valued as it stands.
    fn facts(self) -> Option<String> {
        let (results, format) = (self.page.results, self.page.format());
        let valued =
            results.overview.get().filter(|_| results.current.get())?.summary.positions.get(self.index)?.clone();
        let measures = valued
            .sensitivities
            .iter()
            .map(|(name, &value)| format!(" · {} {}", name.replace('_', " "), format.number(value, 3)));
        Some(format!("Value {}{}", format.money(valued.value), measures.collect::<String>()))
    }
}

#[component]
pub fn PositionRow(index: usize, open: RwSignal<Option<usize>>) -> impl IntoView {
    let page = Page::get();
    let position = Memo::new(move |_| {
        page.positions(|positions| positions.get(index).cloned().unwrap_or(Position::Asset(Asset::default())))
    });
    let place =
        Form { page, index, item: position, list: |project| project.portfolio.positions.get_or_insert_default() };
    let sizing = move || position.with(|position| position.sizing().0);
    let name = move || position.with(Position::name);
    let label = Signal::derive(move || format!("{} {}", name(), sizing().noun()));
    let unit = Signal::derive(move || unit_of(sizing(), page));
    let shown = Signal::derive(move || match position.with(Position::sizing) {
        (Sizing::Weight, weight) => page.format().number(100.0 * weight, 4),
        (_, size) => page.format().number(size, 10),
    });
    let enter = move |text: String| {
        // An asset's size with a percent sign is a weight, whatever it was before.
        let sizing = if is_percentage(&text) && position.with(|position| position.asset().is_some()) {
            Sizing::Weight
        } else {
            sizing()
        };
        let size = if sizing == Sizing::Weight {
            page.format().read_percent(&text)
        } else {
            page.format().read_number(&text)
        }?;
        place.edit(|position| position.resize(sizing, size));
        Ok(())
    };
    let is_open = move || open.get() == Some(index);
    let class = Signal::derive(move || if sizing() == Sizing::Weight { "" } else { "wide" });
    let remove = move |_| {
        open.set(None);
        page.remember(format!("Removed {}.", untrack(name)));
        page.edit_positions(|positions| _ = positions.remove(index));
    };
    view! {
        <Field label shown enter unit class>
            <button
                class="name"
                title=name
                aria-expanded=move || is_open().to_string()
                on:click=move |_| open.set((!untrack(is_open)).then_some(index))
            >
                <span>{name}</span>
            </button>
        </Field>
        <Show when=is_open>
            <div class="form" role="group" aria-label="Position">
                <Terms place />
                <ProxyChoice position />
                <p class="quiet facts">{move || place.facts()}</p>
                <p class="quiet">"A negative size is a short position."</p>
                <button class="link" on:click=remove>
                    "Remove"
                </button>
            </div>
        </Show>
    }
}

/// For a series that starts later than another, or has a proxy already.
#[component]
fn ProxyChoice(position: Memo<Position>) -> impl IntoView {
    let page = Page::get();
    let series = Memo::new(move |_| {
        position.with(|position| position.needs().into_iter().next().map(|need| need.series)).unwrap_or_default()
    });
    let current = move || {
        page.project
            .with(|project| Some(project.proxies.iter().find(|each| each.series == series.get())?.proxy.clone()))
    };
    let older = Memo::new(move |_| {
        page.series(|all| {
            let start = |summary: &Summary| summary.dates.clone().map(|dates| dates.0);
            let own = all.iter().find(|summary| summary.name == series.get()).and_then(|summary| start(summary));
            let older = all.iter().filter(|summary| start(summary).is_some() && start(summary) < own);
            let named = older.map(|summary| (Some(summary.name.clone()), summary.name.clone()));
            [(None, "none".to_owned())].into_iter().chain(named).collect::<Vec<_>>()
        })
    });
    let choose = move |proxy: Option<String>| {
        let series = series.get();
        page.project.update(|project| {
            project.proxies.retain(|each| each.series != series);
            project.proxies.extend(proxy.map(|proxy| Proxy { series, proxy }));
        });
    };
    let is_offered = move || !page.is_assuming() && (older.with(Vec::len) > 1 || current().is_some());
    view! { <Show when=is_offered>{choice("Proxy", older, current, choose)}</Show> }
}
