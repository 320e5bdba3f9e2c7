//! One position: its size at a glance, and a short form beneath on request.

use leptos::prelude::*;

use crate::import::Kind;
use crate::portfolio::{Asset, DEFAULT_VALUE, Fx, Position, Quote};
use crate::ui::state::Page;
use crate::ui::widgets::{Field, choice, options};

#[derive(Clone, Copy, PartialEq)]
enum Sizing {
    Weight,
    Amount,
    Quantity,
}

impl Asset {
    fn sizing(&self) -> (Sizing, f64) {
        match (self.weight, self.amount) {
            (Some(weight), _) => (Sizing::Weight, weight),
            (_, Some(amount)) => (Sizing::Amount, amount),
            _ => (Sizing::Quantity, self.quantity.unwrap_or(1.0)),
        }
    }

    fn resize(&mut self, sizing: Sizing, size: f64) {
        [self.weight, self.amount, self.quantity] =
            [Sizing::Weight, Sizing::Amount, Sizing::Quantity].map(|way| (way == sizing).then_some(size));
    }
}

#[derive(Clone, Copy)]
struct Slot {
    page: Page,
    index: usize,
    asset: Memo<Asset>,
}

impl Slot {
    fn edit(self, change: impl FnOnce(&mut Asset)) {
        self.page
            .edit_positions(|positions| positions.get_mut(self.index).and_then(Position::asset_mut).map_or((), change));
    }

    /// Keeps the position's worth through a change of unit, as far as the data's last prices tell it.
    fn convert(self, to: Sizing) {
        let (page, asset) = (self.page, self.asset.get());
        let last = |name: &String| {
            page.series(|all| all.iter().find(|series| series.name == *name && series.kind.is_level())?.last_value)
        };
        let rate =
            |fx: &Fx| last(&fx.series).map(|rate| if fx.quote == Quote::ForeignPerBase { rate.recip() } else { rate });
        let price = asset
            .series
            .as_ref()
            .map_or(Some(1.0), last)
            .zip(asset.fx.as_ref().map_or(Some(1.0), rate))
            .map(|(price, rate)| price * rate);
        let worth = |sizing| match sizing {
            Sizing::Weight => page.project.with(|project| project.portfolio.value.unwrap_or(DEFAULT_VALUE)),
            Sizing::Amount => 1.0,
            Sizing::Quantity => price.filter(|&price| price > 0.0 && price.is_finite()).unwrap_or(1.0),
        };
        let (from, size) = asset.sizing();
        let size = crate::notice::rounded(size * worth(from) / worth(to), 6);
        self.edit(|asset| asset.resize(to, size));
    }
}

#[component]
pub fn PositionRow(index: usize, open: RwSignal<Option<usize>>) -> impl IntoView {
    let page = Page::get();
    let asset = Memo::new(move |_| {
        page.positions(|positions| {
            positions.get(index).cloned().and_then(|mut position| position.asset_mut().cloned()).unwrap_or_default()
        })
    });
    let slot = Slot { page, index, asset };
    let sizing = move || asset.with(|asset| asset.sizing().0);
    let name = move || asset.with(Asset::name);
    let label = Signal::derive(move || format!("{} {}", name(), ["weight", "amount", "quantity"][sizing() as usize]));
    let unit =
        Signal::derive(move || ["%".to_owned(), page.format().currency, "×".to_owned()][sizing() as usize].clone());
    let shown = Signal::derive(move || match asset.with(Asset::sizing) {
        (Sizing::Weight, weight) => page.format().number(100.0 * weight, 4),
        (_, size) => page.format().number(size, 10),
    });
    let enter = move |text: String| {
        let size = if sizing() == Sizing::Weight {
            page.format().read_percent(&text)
        } else {
            page.format().read_number(&text)
        }?;
        slot.edit(|asset| asset.resize(asset.sizing().0, size));
        Ok(())
    };
    let is_open = move || open.get() == Some(index);
    let class = Signal::derive(move || if sizing() == Sizing::Weight { "" } else { "wide" });
    view! {
        <Field label shown enter unit class>
            <button class="name" title=name aria-expanded=move || is_open().to_string() on:click=move |_| open.set((!untrack(is_open)).then_some(index))>
                <span>{name}</span>
            </button>
        </Field>
        <Show when=is_open>
            <div class="form" role="group" aria-label=name>
                <AssetForm place=slot />
                <button class="link" on:click=move |_| {
                    open.set(None);
                    page.remember(format!("Removed {}.", untrack(name)));
                    page.edit_positions(|positions| _ = positions.remove(index));
                }>"Remove"</button>
            </div>
        </Show>
    }
}

#[component]
fn AssetForm(place: Slot) -> impl IntoView {
    let Slot { page, asset, .. } = place;
    let is_cash = Memo::new(move |_| asset.with(|asset| asset.series.is_none()));
    let series = Signal::derive(move || {
        page.series(|all| {
            all.iter()
                .filter(|series| series.kind != Kind::Yield)
                .map(|series| (series.name.clone(), series.name.clone()))
                .collect()
        })
    });
    let source =
        move || asset.with(|asset| asset.series.clone().or(asset.fx.clone().map(|fx| fx.series)).unwrap_or_default());
    let hold = move |name: String, cash: bool| {
        place.edit(|asset| {
            let quote = asset.fx.take().map_or(Quote::BasePerForeign, |fx| fx.quote);
            (asset.series, asset.fx) = if cash { (None, Some(Fx { series: name, quote })) } else { (Some(name), None) };
        });
    };
    let quotes = options(&[(Quote::BasePerForeign, "mine per foreign"), (Quote::ForeignPerBase, "foreign per mine")]);
    let quote = move || asset.with(|asset| asset.fx.as_ref().map_or(Quote::BasePerForeign, |fx| fx.quote));
    let sizings = options(&[(Sizing::Weight, "weight"), (Sizing::Amount, "amount"), (Sizing::Quantity, "quantity")]);
    view! {
        {choice("Holding", options(&[(false, "asset"), (true, "foreign cash")]), move || is_cash.get(), move |cash| hold(source(), cash))}
        {choice("Series", series, source, move |name| hold(name, is_cash.get()))}
        {move || is_cash.get().then(|| choice("Quoted as", quotes.clone(), quote, move |quote| place.edit(|asset| asset.fx.iter_mut().for_each(|fx| fx.quote = quote))))}
        {choice("Sized by", sizings, move || asset.with(|asset| asset.sizing().0), move |sizing| place.convert(sizing))}
        <p class="quiet">"A negative size is a short position."</p>
    }
}
