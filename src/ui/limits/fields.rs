//! The fields in which the limits' terms are set.

use leptos::prelude::*;

use crate::project::desk::{Basel, Measure, OwnLimit, Priips, Rules, Sec};
use crate::text::limits::Rule;
use crate::ui::numeric::Numeric;
use crate::ui::state::Page;
use crate::ui::widgets::{choice, options};

pub fn benchmark(page: Page) -> AnyView {
    let names = page.optional_assets("none");
    let current = move || page.project.with(|project| project.benchmark.clone());
    choice("Benchmark", names, current, move |name| page.project.update(|project| project.benchmark = name))
}

fn rules(page: Page) -> Rules {
    page.project.with(|project| project.rules)
}

fn edit(page: Page, change: impl FnOnce(&mut Rules)) {
    page.project.update(|project| change(&mut project.rules));
}

pub fn of(rule: Rule, page: Page) -> Vec<AnyView> {
    match rule {
        Rule::Own => own(page),
        Rule::Ucits => Vec::new(),
        Rule::Sec => {
            let kinds = options(&[(false, "open-end"), (true, "closed-end, with preferred stock")]);
            let current = move || rules(page).sec_18f4.unwrap_or_default().closed_end;
            vec![choice("Fund", kinds, current, move |closed_end| {
                edit(page, |rules| rules.sec_18f4 = Some(Sec { closed_end }))
            })]
        }
        Rule::Priips => {
            let set = move |years: Option<f64>| edit(page, |rules| rules.priips = years.map(|years| Priips { years }));
            let field =
                Numeric::new("Holding period").scaled("years".to_owned().into(), 1.0.into()).above(0.0).up_to(100.0);
            vec![field.view(move || Some(rules(page).priips.unwrap_or_default().years), set)]
        }
        Rule::Basel => {
            let field = Numeric::new("Capital").wide().optional("none").above(0.0);
            vec![field.view(
                move || rules(page).basel?.capital,
                move |capital| edit(page, |rules| rules.basel = Some(Basel { capital })),
            )]
        }
    }
}

fn own(page: Page) -> Vec<AnyView> {
    // The measure and the unit can be chosen before there is a limit to keep them in.
    let draft = RwSignal::new(OwnLimit::default());
    let terms = move || rules(page).own.unwrap_or_else(|| draft.get());
    let put = move |terms: OwnLimit| {
        draft.set(OwnLimit { limit: 0.0, ..terms });
        edit(page, |rules| rules.own = Some(terms).filter(|terms| terms.limit > 0.0));
    };
    let unit = Signal::derive(move || if terms().of_value { "%".to_owned() } else { page.format().currency });
    let scale = Signal::derive(move || if terms().of_value { 100.0 } else { 1.0 });
    let limit = Numeric::new("Limit").wide().optional("none").above(0.0).scaled(unit, scale);
    let convert = move |of_value: bool| {
        let value = page.results.overview.get().map_or(0.0, |overview| overview.summary.value);
        let limit = if of_value { terms().limit / value } else { terms().limit * value };
        put(OwnLimit { of_value, limit: if limit.is_finite() { limit } else { 0.0 }, ..terms() });
    };
    let measures = options(&[(Measure::Var, "VaR"), (Measure::Es, "ES")]);
    vec![
        choice("Limit on", measures, move || terms().measure, move |measure| put(OwnLimit { measure, ..terms() })),
        limit.view(
            move || Some(rules(page).own?.limit),
            move |limit| put(OwnLimit { limit: limit.unwrap_or_default(), ..terms() }),
        ),
        choice(
            "Given as",
            options(&[(false, "money"), (true, "a share of the value")]),
            move || terms().of_value,
            convert,
        ),
    ]
}
