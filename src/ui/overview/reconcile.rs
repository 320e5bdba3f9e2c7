//! "Why is my number different?": takes a figure from elsewhere, and offers the conventions that give it.

use super::working::written;
use crate::measure::Step;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;

use crate::jobs::learning::Reconcile;
use crate::model::conventions::CONVENTIONS;
use crate::project::Project;
use crate::report::Risk;
use crate::report::reconcile::{Change, Match, Query, Reconciliation, Typed};
use crate::schedule::Job;
use crate::text::Format;
use crate::ui::state::Page;
use crate::ui::status::AnalysisStatus;
use crate::ui::widgets::{Field, choice};

pub fn explain(change: Change, page: Page) -> (String, &'static str) {
    match change {
        Change::Convention(which, to) => {
            let (convention, alternative) = (&CONVENTIONS[which], &CONVENTIONS[which].alternatives[to]);
            (format!("{}: {}", convention.label, alternative.name), alternative.about)
        }
        Change::Horizon(periods) => (
            format!("Horizon: {}", page.format().counted(periods, page.period().noun())),
            "The figure is for another horizon than the one asked here.",
        ),
        Change::DaysInYear(days) => {
            (format!("A year of {days} days"), "The yearly mean and volatility are spread over another number of days.")
        }
        Change::Slip(slip) => (slip.explain().0.to_owned(), slip.explain().1),
        Change::Reversed => (
            "The wrong tail".to_owned(),
            "It comes from the best outcomes, not the worst. That is a mistake, unless the positions are the opposite of these. Applying it reverses them.",
        ),
    }
}

fn verdict(found: &Reconciliation, has_data: bool, format: &Format) -> String {
    let read =
        found.meant.1.as_ref().map(|unit| format!("Taken as {unit}, that is {}. ", format.number(found.meant.0, 6)));
    let outcome = match &found.matches[..] {
        [] => format!(
            "None of the {} combinations of conventions and usual slips gives it. {}",
            format.count(found.tried),
            match has_data {
                true =>
                    "Check that the method, the level, the dates and the positions are the same, and that both use adjusted prices.",
                false => "Follow the working to the first figure that differs from yours.",
            }
        ),
        [only] if only.changes.is_empty() => "It is the figure shown here, to the digits typed.".to_owned(),
        [only] => format!("It is what you get with {}:", format.counted(only.changes.len(), "change")),
        [first, ..] => format!(
            "It is what you get in any of these ways, each with {}:",
            format.counted(first.changes.len(), "change")
        ),
    };
    read.unwrap_or_default() + &outcome
}

/// The figure among those already on the page that differs from the one asked in just one respect.
fn mix_up(page: Page, typed: Typed, shortfall: bool) -> Option<String> {
    let (results, chosen) = (page.results, page.results.chosen_answer()?);
    let (own, label) = (chosen.risk(), chosen.view.method.label());
    let levels = chosen.view.by_level.iter().map(|risk| (risk.clone(), shortfall, label.clone()));
    let answers = results.answers.get().into_iter().flatten().filter(|answer| results.is_current(answer));
    let methods = answers.map(|answer| (answer.risk(), shortfall, answer.view.method.label()));
    let fits = |(risk, shortfall, _): &(Risk, bool, String)| match shortfall {
        true => typed.is(risk.es, risk.es_percent),
        false => typed.is(risk.var, risk.var_percent),
    };
    let (risk, shortfall, method) =
        [(own, !shortfall, label.clone())].into_iter().chain(levels).chain(methods).find(fits)?;
    let (level, measure) = (page.format().number(100.0 * risk.confidence, 10), if shortfall { "ES" } else { "VaR" });
    Some(format!("It matches the {level}% {measure} by {method}, so it may answer another question."))
}

/// The figures that one from elsewhere can be compared with.
fn figures_shown(page: Page) -> Vec<Step> {
    if let Some(solved) = page.exercise.solved.get() {
        return solved.solution.results.iter().filter_map(|symbol| solved.solution.step(symbol).cloned()).collect();
    }
    let risk = page.results.chosen_answer().map(|answer| answer.risk()).unwrap_or_default();
    let figures =
        [("VaR", "VaR", risk.var), ("ES", "ES", risk.es), ("LVaR", "Liquidity-adjusted VaR", risk.liquidity_var)];
    figures.into_iter().filter_map(|(symbol, label, value)| Some(Step::money(symbol, label, value?))).collect()
}

#[component]
pub fn Reconciler() -> impl IntoView {
    let page = Page::get();
    let (task, results) = (page.reconciling, page.results);
    let (typed, wanted) = (RwSignal::new(None::<(String, Typed)>), RwSignal::new("LVaR".to_owned()));
    // Where there is no liquidity-adjusted VaR, the first figure stands in.
    let figures = Memo::new(move |_| figures_shown(page));
    let asked = Memo::new(move |_| {
        figures.with(|all| all.iter().find(|step| step.symbol == wanted.get()).or(all.first()).cloned())
    });
    let symbol = Memo::new(move |_| asked.get().map_or(wanted.get(), |step| step.symbol.to_string()));
    let (found, attempts) = (RwSignal::new(None::<Reconciliation>), Trigger::new());
    Effect::new(move || {
        attempts.track();
        found.set(None);
        task.stop(crate::ui::state::Phase::Idle);
        let Some((_, typed)) = typed.get() else { return };
        let job = Reconcile {
            data: results.study.get().and_then(|study| study.data),
            project: Project { models: Some(results.chosen_method().into_iter().collect()), ..results.question.get() },
            query: Query { typed, symbol: symbol.get() },
        };
        let turn = task.begin("Trying conventions");
        spawn_local(async move {
            if let Some(answer) = turn.end(turn.view(job.output()).await) {
                found.try_set(Some(answer));
            }
        });
    });
    on_cleanup(move || task.stop(crate::ui::state::Phase::Idle));
    let enter = move |text: String| {
        let figure = (!text.trim().is_empty()).then(|| page.format().read_figure(&text)).transpose();
        let entered = figure.clone().ok().flatten().map(|figure| (text, figure));
        // Leaving the field enters it again, which must not take away the button being clicked.
        if typed.get() != entered {
            typed.set(entered);
        }
        figure.map(drop)
    };
    let offer = move |Match { changes, figure }: Match| {
        let item = |&change: &Change| {
            let (name, about) = explain(change, page);
            view! {
                <li>
                    <strong>{name}". "</strong>
                    {about}
                </li>
            }
        };
        let (items, format) = (changes.iter().map(item).collect_view(), page.format());
        let is_slip = changes.iter().any(|change| change.is_slip());
        let gives = asked.get().map(|step| written(&Step { value: figure, ..step }, &format));
        let apply = move |_| {
            page.remember("Conventions changed.".to_owned());
            page.project.update(|project| changes.iter().for_each(|change| change.apply(project)));
        };
        view! {
            <div class="match">
                <ul>{items}</ul>
                <span>"gives "{gives}</span>
                {(!is_slip).then(|| view! { <button on:click=apply>"Apply"</button> })}
            </div>
        }
    };
    let outcome = move || {
        let found = found.get()?;
        let vague = found.vague.then(|| view! {
            <p class="banner warn">
                "With so few digits, many conventions match and this may be chance. Type more digits if you have them."
            </p>
        });
        let noise = found.simulated.then(|| view! {
            <p class="banner warn">
                "Another tool draws other scenarios, so its figure differs by chance, and a match here may be chance too. Compare it with the simulation error instead."
            </p>
        });
        let offers = found.matches.iter().filter(|each| !each.changes.is_empty()).cloned().map(offer).collect_view();
        let other = typed
            .get()
            .filter(|_| found.matches.is_empty())
            .and_then(|typed| mix_up(page, typed.1, symbol.get() == "ES"));
        let is_near = found.matches.is_empty()
            && asked.get().is_some_and(|step| (found.meant.0 / step.value.abs() - 1.0).abs() < 0.003);
        let other = other.or(is_near
            .then(|| "It is within 0.3% of the figure here, so a rounding on the way may explain it.".to_owned()));
        Some(view! {
            {other
                .map(|other| {
                    view! {
                        <p>
                            <strong>{other}</strong>
                        </p>
                    }
                })}
            <p>{verdict(&found, !page.is_assuming(), &page.format())}</p>
            {offers}
            {vague}
            {noise}
        })
    };
    let is_current = move || {
        page.exercise.current.get() || results.chosen_answer().is_some_and(|answer| results.is_current(&answer))
    };
    let ours = move || {
        asked.get().filter(|_| is_current()).map(|step| {
            format!(
                "Here it is {}.",
                if step.in_money { page.format().money(step.value) } else { written(&step, &page.format()) }
            )
        })
    };
    let measures = Signal::derive(move || {
        figures.get().into_iter().map(|step| (step.symbol.to_string(), step.label.to_string())).collect()
    });
    // The dialog would leave the focus on its first button.
    request_animation_frame(|| {
        if let Ok(Some(field)) = document().query_selector("input[aria-label='Their figure']") {
            _ = field.unchecked_into::<web_sys::HtmlElement>().focus();
        }
    });
    let shown = Signal::derive(move || typed.get().map(|typed| typed.0).unwrap_or_default());
    view! {
        <p>
            "Type the figure from your book, spreadsheet or other tool, with all its digits, as an amount or a percentage."
        </p>
        <div class="dials note">
            <Show when=move || !page.exercise.stands_alone.get()>{super::method_picker(page)}</Show>
            {choice("Measure", measures, move || symbol.get(), move |chosen| wanted.set(chosen))}
            <Field label="Their figure" class="wide" shown enter />
        </div>
        <p class="quiet">{ours}</p>
        <AnalysisStatus task retry=move || attempts.notify() />
        <div class="outcome" role="status">
            {outcome}
        </div>
    }
}
