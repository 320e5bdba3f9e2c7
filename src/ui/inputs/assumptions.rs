//! Typed prices, means and volatilities, in the units that an exercise states them in.

use leptos::prelude::*;

use super::correlations::Correlations;
use crate::import::Kind;
use crate::market::{Assumptions, TypedFactor};
use crate::math::normal;
use crate::portfolio::{Asset, Position};
use crate::ui::numeric::Numeric;
use crate::ui::state::{Page, new_factor};
use crate::ui::widgets::{Field, choice, options};

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Percent,
    Money,
    StandAloneVar,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Price,
    Yield,
    Beta,
}

/// The project always holds fractions per period; these say how they are shown.
#[derive(Clone, Copy)]
struct Units {
    yearly: RwSignal<bool>,
    unit: RwSignal<Unit>,
}

pub fn read<T>(page: Page, read: impl FnOnce(&Assumptions) -> T) -> Option<T> {
    page.project.with(|project| project.assumptions.as_ref().map(read))
}

pub fn edit(page: Page, change: impl FnOnce(&mut Assumptions)) {
    page.project.update(|project| project.assumptions.as_mut().map_or((), change));
}

fn per_year(page: Page) -> f64 {
    page.project.with(|project| project.settings.periods_per_year.unwrap_or(252.0))
}

fn add(page: Page) {
    let known = page.known();
    let names = ('A'..='Z').map(String::from).chain((1..).map(|number| format!("F{number}")));
    let Some(name) = names.into_iter().find(|name| known.iter().all(|known| known.name != *name)) else { return };
    page.edit_positions(|positions| {
        positions.push(Position::Asset(Asset {
            series: Some(name.clone()),
            amount: Some(100_000.0),
            ..Asset::default()
        }))
    });
    edit(page, |typed| {
        typed.factors.push(new_factor(name));
        if let Some(rows) = &mut typed.correlation {
            rows.iter_mut().for_each(|row| row.push(0.0));
            rows.push((0..=rows.len()).map(|column| f64::from(column == rows.len())).collect());
        }
    });
}

#[component]
pub fn AssumptionsPanel() -> impl IntoView {
    let page = Page::get();
    let units = Units { yearly: RwSignal::new(true), unit: RwSignal::new(Unit::Percent) };
    let count = Memo::new(move |_| read(page, |typed| typed.factors.len()).unwrap_or(0));
    // What is on screen stays as typed, so yearly figures are restated for the new period.
    let set_period = move |periods: f64| {
        let ratio = if units.yearly.get() { per_year(page) / periods } else { 1.0 };
        page.set(|settings| settings.periods_per_year = Some(periods));
        edit(page, |typed| {
            for factor in &mut typed.factors {
                [&mut factor.mean, &mut factor.alpha, &mut factor.residual_variance]
                    .into_iter()
                    .flatten()
                    .for_each(|figure| *figure *= ratio);
                factor.volatility.iter_mut().for_each(|figure| *figure *= ratio.sqrt());
            }
        });
    };
    let has_betas =
        Memo::new(move |_| read(page, |typed| typed.factors.iter().any(|factor| factor.beta.is_some())) == Some(true));
    let market = move || read(page, |typed| typed.market.clone()).flatten().unwrap_or_default();
    let stated =
        [(Unit::Percent, "percent"), (Unit::Money, "money per unit"), (Unit::StandAloneVar, "stand-alone VaR")];
    view! {
        {choice("A period is", options(&[(252.0, "a trading day"), (52.0, "a week"), (12.0, "a month"), (1.0, "a year")]), move || per_year(page), set_period)}
        {choice("Figures are", options(&[(true, "per year"), (false, "per period")]), move || units.yearly.get(), move |yearly| units.yearly.set(yearly))}
        {choice("Stated as", options(&stated), move || units.unit.get(), move |unit| units.unit.set(unit))}
        <For each=move || 0..count.get() key=|index| *index let:index><FactorForm index units /></For>
        {move || has_betas.get().then(|| choice("Betas are to", page.names(|kind| kind == Kind::Price), market, move |name| edit(page, |typed| typed.market = Some(name))))}
        <button class="link" on:click=move |_| untrack(|| add(page))>"+ Add factor"</button>
        <Show when=move || { count.get() > 1 }><Correlations /></Show>
    }
}

#[derive(Clone, Copy)]
struct Typed {
    page: Page,
    index: usize,
    factor: Memo<TypedFactor>,
    units: Units,
}

impl Typed {
    fn change(self, change: impl FnOnce(&mut TypedFactor)) {
        edit(self.page, |typed| typed.factors.get_mut(self.index).map_or((), change));
    }

    fn number(self, field: Numeric, lens: fn(&mut TypedFactor) -> &mut Option<f64>) -> AnyView {
        field.view(move || *lens(&mut self.factor.get()), move |value| self.change(|factor| *lens(factor) = value))
    }

    /// A figure that grows with time to this power, in percent or in money.
    fn timed(self, label: String, power: f64, in_money: bool) -> Numeric {
        let Self { page, factor, units, .. } = self;
        let unit = Signal::derive(move || if in_money { page.format().currency } else { "%".to_owned() });
        let size = move || if in_money { factor.get().price.unwrap_or(1.0) } else { 100.0 };
        Numeric::new(label).scaled(
            unit,
            Signal::derive(move || size() * if units.yearly.get() { per_year(page).powf(power) } else { 1.0 }),
        )
    }

    /// The one-period normal VaR, without the mean, of the amount held in this factor.
    fn stand_alone(self, label: String) -> Numeric {
        let Self { page, factor, .. } = self;
        let scale = move || {
            let TypedFactor { name, price, .. } = factor.get();
            page.project.with(|project| {
                let worth = |asset: &Asset| {
                    asset.amount.or(asset.quantity.map(|count| count * price.unwrap_or(1.0))).or(asset
                        .weight
                        .map(|weight| weight * project.portfolio.value.unwrap_or(crate::portfolio::DEFAULT_VALUE)))
                };
                let held = project.portfolio.positions.iter().flatten().filter_map(|position| match position {
                    Position::Asset(asset) if asset.series.as_ref() == Some(&name) => worth(asset),
                    _ => None,
                });
                held.sum::<f64>().abs() * normal::upper_quantile(project.settings.confidence[0].tail())
            })
        };
        Numeric::new(label).wide().scaled(Signal::derive(move || page.format().currency), Signal::derive(scale))
    }

    fn fields(self, sort: Sort, unit: Unit) -> Vec<AnyView> {
        let label = |what: &str| format!("{what} {}", self.index + 1);
        let in_money = unit == Unit::Money && sort == Sort::Price;
        // Figures typed in money stay as typed when the price changes.
        let reprice = move |price: Option<f64>| {
            self.change(|factor| {
                let ratio = factor
                    .price
                    .zip(price)
                    .map(|(old, new)| old / new)
                    .filter(|ratio| in_money && ratio.is_normal())
                    .unwrap_or(1.0);
                [&mut factor.mean, &mut factor.volatility].into_iter().flatten().for_each(|figure| *figure *= ratio);
                factor.price = price.filter(|&price| price != 0.0 || !in_money).or(factor.price);
            });
        };
        let level =
            if sort == Sort::Yield { Numeric::new(label("Yield")).percent() } else { Numeric::new(label("Price")) };
        let mut fields = vec![level.view(move || self.factor.get().price, reprice)];
        fields.extend(match (sort, unit) {
            (Sort::Beta, _) => vec![
                self.number(self.timed(label("Alpha"), 1.0, false).optional("0"), |factor| &mut factor.alpha),
                self.number(Numeric::new(label("Beta")), |factor| &mut factor.beta),
                self.number(self.timed(label("Residual variance"), 1.0, false).optional("0"), |factor| {
                    &mut factor.residual_variance
                }),
            ],
            (Sort::Price, Unit::StandAloneVar) => {
                vec![self.number(self.stand_alone(label("VaR")), |factor| &mut factor.volatility)]
            }
            _ => vec![
                self.number(self.timed(label("Mean"), 1.0, in_money).optional("0"), |factor| &mut factor.mean),
                self.number(self.timed(label("Volatility"), 0.5, in_money), |factor| &mut factor.volatility),
            ],
        });
        fields
    }

    fn recast(self, sort: Sort) {
        let (name, first) =
            (self.factor.get().name, self.page.known().into_iter().enumerate().find(|entry| entry.0 != self.index));
        let plain = new_factor(name.clone());
        self.change(|factor| {
            *factor = match sort {
                Sort::Price => plain,
                Sort::Yield => TypedFactor { kind: Some(Kind::Yield), price: None, volatility: Some(0.0), ..plain },
                Sort::Beta => TypedFactor { volatility: None, beta: Some(1.0), ..plain },
            }
        });
        if sort == Sort::Beta {
            edit(self.page, |typed| typed.market = typed.market.take().or(first.map(|entry| entry.1.name)));
        } else if sort == Sort::Yield {
            self.page.edit_positions(|positions| {
                positions.retain(|position| {
                    position.has_tenor(&name) || position.needs().iter().all(|need| need.series != name)
                })
            });
        }
    }

    fn rename(self, text: &str) -> Result<(), String> {
        let (old, new) = (self.factor.get().name, text.trim().to_owned());
        if new.is_empty() || new != old && self.page.known().iter().any(|known| known.name == new) {
            return Err("Give it a name of its own.".to_owned());
        }
        self.page.project.update(|project| {
            project.series_mut().into_iter().filter(|name| **name == old).for_each(|name| name.clone_from(&new))
        });
        Ok(())
    }

    fn remove(self) {
        let name = self.factor.get().name;
        self.page.remember(format!("Removed {name}."));
        self.page.edit_positions(|positions| {
            positions.retain(|position| position.needs().iter().all(|need| need.series != name))
        });
        edit(self.page, |typed| {
            typed.factors.remove(self.index);
            typed.market.take_if(|market| *market == name);
            if let Some(rows) = &mut typed.correlation {
                rows.remove(self.index);
                rows.iter_mut().for_each(|row| _ = row.remove(self.index));
            }
        });
    }
}

#[component]
fn FactorForm(index: usize, units: Units) -> impl IntoView {
    let page = Page::get();
    let factor =
        Memo::new(move |_| read(page, |typed| typed.factors.get(index).cloned()).flatten().unwrap_or_default());
    let typed = Typed { page, index, factor, units };
    let sort = Memo::new(move |_| {
        factor.with(|factor| {
            if factor.beta.is_some() {
                Sort::Beta
            } else if factor.kind == Some(Kind::Yield) {
                Sort::Yield
            } else {
                Sort::Price
            }
        })
    });
    let sorts = options(&[(Sort::Price, "price"), (Sort::Yield, "yield"), (Sort::Beta, "price, by beta")]);
    view! {
        <div class="form">
            <Field label=format!("Name {}", index + 1) class="wide" lazy=true shown=Signal::derive(move || factor.get().name) enter=move |text: String| typed.rename(&text) />
            {choice(format!("Kind {}", index + 1), sorts, move || sort.get(), move |sort| typed.recast(sort))}
            {move || typed.fields(sort.get(), units.unit.get())}
            <button class="link" aria-label=format!("Remove factor {}", index + 1) on:click=move |_| untrack(|| typed.remove())>"Remove"</button>
        </div>
    }
}
