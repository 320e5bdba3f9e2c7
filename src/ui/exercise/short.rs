//! The short forms: a few numbers, and the choices that go with them.

use crate::time::Period;
use leptos::prelude::*;

use super::lists;
use crate::exercise::{Calculation, Losses};
use crate::lessons::fields::fields;
use crate::lessons::forms::{Form, NAMED};
use crate::portfolio::Position;
use crate::project::Project;
use crate::ui::form::{Lens, lens};
use crate::ui::inputs::{convention, period_choices};
use crate::ui::numeric::Numeric;
use crate::ui::state::Page;
use crate::ui::widgets::{choice, options};

/// The lens to a part of the project, as a choice between two answers.
pub fn switch(page: Page, label: &str, answers: [&str; 2], lens: Lens<Project, bool>) -> AnyView {
    let set = move |chosen| page.project.update(|project| lens(project).map_or((), |part| *part = chosen));
    choice(
        label,
        options(&[(false, answers[0]), (true, answers[1])]),
        move || lens(&mut page.project.get()).is_some_and(|part| *part),
        set,
    )
}

/// What does not change about a field while its value does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Described {
    label: &'static str,
    is_percent: bool,
    is_per_time: bool,
    /// What an empty field means, if it may be empty.
    blank: Option<&'static str>,
}

/// "% a day" or "% a year", since the one taken for the other is the commonest slip.
fn percent_per_time(project: &Project) -> String {
    let is_yearly = project.assumptions.as_ref().is_some_and(|typed| typed.stated.yearly);
    let periods = if is_yearly { 1.0 } else { project.settings.typed_periods_per_year() };
    format!("% a {}", Period::with_per_year(periods).noun())
}

fn number(page: Page, Described { label, is_percent, is_per_time, blank }: Described) -> AnyView {
    let read = Memo::new(move |_| {
        fields(&mut page.project.get())
            .iter()
            .find(|field| field.label == label)
            .map(|field| (field.value(), field.scale))
    });
    let scale = Signal::derive(move || read.get().map_or(1.0, |(_, scale)| scale));
    let unit = Signal::derive(move || if is_per_time { page.project.with(percent_per_time) } else { "%".to_owned() });
    let field = if is_percent { Numeric::new(label).scaled(unit, scale) } else { Numeric::new(label).wide() };
    let set = move |value| {
        page.project.update(|project| {
            fields(project).into_iter().find(|field| field.label == label).map_or((), |field| field.set(value))
        })
    };
    match blank {
        Some(blank) => field.optional(blank),
        None => field,
    }
    .view(move || read.get()?.0, set)
}

fn distribution(page: Page) -> AnyView {
    let kind = |losses: &Losses| (losses.key(), matches!(losses, Losses::Pareto { from_scale: true, .. }));
    let current = move || {
        page.project.with(|project| {
            NAMED.iter().position(|(_, example)| Some(kind(example)) == project.losses.as_ref().map(kind)).unwrap_or(0)
        })
    };
    let names: Vec<(usize, String)> = NAMED.iter().map(|(name, _)| (*name).to_owned()).enumerate().collect();
    choice("Distribution", names, current, move |place| {
        page.project.update(|project| project.losses = Some(NAMED[place].1.clone()))
    })
}

/// How many volatilities and returns an update has.
fn update_shape(page: Page, form: Form) -> AnyView {
    let shapes = options(&[((1, 1), "one asset"), ((2, 2), "two assets"), ((1, 0), "no new return")]);
    let current = move || match page.project.get().calculation {
        Some(Calculation::VolatilityUpdate(update)) => (update.volatilities.len(), update.returns.len()),
        _ => (1, 1),
    };
    let reshape = move |(volatilities, returns): (usize, usize)| {
        page.project.update(|project| {
            if let Some(Calculation::VolatilityUpdate(update)) = &mut project.calculation {
                update.volatilities.resize(volatilities, 0.02);
                update.returns.resize(returns, -0.01);
                update.correlation = (volatilities == 2).then_some(update.correlation.unwrap_or(0.4));
            }
        });
    };
    choice(
        "It has",
        shapes.into_iter().filter(|((_, returns), _)| *returns > 0 || form == Form::Garch).collect::<Vec<_>>(),
        current,
        reshape,
    )
}

fn first_position(project: &mut Project) -> Option<&mut Position> {
    project.portfolio.positions.as_mut()?.first_mut()
}

#[component]
pub fn ShortForm() -> impl IntoView {
    let page = Page::get();
    // Loans are outcomes, and typing must not lose its place when the one becomes the other.
    let form = Memo::new(move |_| {
        page.exercise.form.get().map(|form| if form == Form::Loans { Form::Outcomes } else { form })
    });
    let described = Memo::new(move |_| {
        let describe = |field: &crate::lessons::fields::Field| Described {
            label: field.label,
            is_percent: field.scale != 1.0,
            is_per_time: field.is_per_time,
            blank: field.blank(),
        };
        fields(&mut page.project.get()).iter().map(describe).collect::<Vec<_>>()
    });
    let above = move || {
        let form = form.get()?;
        Some(untrack(|| match form {
            Form::Outcomes => view! { <lists::Outcomes /> }.into_any(),
            Form::Worst | Form::Aged => view! { <lists::WorstFew aged=form == Form::Aged /> }.into_any(),
            Form::Named => distribution(page),
            Form::Ewma | Form::Garch => update_shape(page, form),
            _ if page.project.with(Project::stands_alone) => ().into_any(),
            _ => period_choices(page),
        }))
    };
    let below = move || {
        let form = form.get()?;
        let own = match form {
            Form::Aged => Some(switch(
                page,
                "Interpolate",
                ["no", "yes"],
                lens!(Project { losses: Some(Losses::Worst(crate::exercise::Worst { interpolate, .. })), .. } => interpolate),
            )),
            Form::Ewma | Form::Garch => {
                Some(view! { <p class="quiet">"A return can be typed as two prices: 20 to 19."</p> }.into_any())
            }
            Form::Duration => Some(switch(page, "The duration is", ["modified", "Macaulay"], |project| {
                match first_position(project)? {
                    Position::Duration(bond) => Some(&mut bond.macaulay),
                    _ => None,
                }
            })),
            _ => None,
        };
        Some((own, form.conventions().iter().map(|setting| convention(setting)).collect_view()))
    };
    view! {
        <div class="short-form">
            {above} <For each=move || described.get() key=|each| *each children=move |each| number(page, each) />
            {below}
        </div>
    }
}
