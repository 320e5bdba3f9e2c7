//! The warnings beside a figure, ranked by how far their remedies would move it.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::data::Dataset;
use crate::math::order::Order;
use crate::model::Method;
use crate::notice::{Code, Notice};
use crate::project::Scope;
use crate::report::{ModelReport, Remedy, Risk, Study, first_risk};

/// Enough to size an effect. More would keep the user waiting for a figure that they may never ask for.
const MOST_SCENARIOS: usize = 100_000;

/// More warnings than this under the headline would not be read.
const MOST_SHOWN: usize = 2;
/// A share of the figure so small that the warning is folded.
const NEGLIGIBLE: f64 = 0.005;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Caution {
    pub warning: Notice,
    pub remedy: Option<Remedy>,
    /// The VaR once the remedy is applied, where it answers the same question.
    pub var_after: Option<f64>,
    /// The share of the figure that is in doubt.
    pub weight: f64,
}

/// For a warning whose effect cannot be measured.
fn usual_weight(warning: &Notice) -> f64 {
    use Code::*;
    match warning.kind() {
        Some(Hedged) => 1.0,
        // The data may have been misread, or the model does not hold at all.
        Some(
            AmbiguousDates | AmbiguousNumbers | AmbiguousSeparator | AmbiguousKind | AmbiguousOrder | AmbiguousColumns
            | SeveralTables | DoubtfulHistory | HoldingsList | OrderedValues | ShiftedDates | MixedPercent | LossSign
            | PriceJump | MixedPeriods | UnmatchedHoldings | ReportedUnit | WeightsSum | CornishFisherDomain
            | LossExceedsValue | GarchHeavyTail,
        ) => 0.5,
        Some(ShortSample | Proxied | SeriesEnded | DatesDropped) => 0.2,
        _ => 0.05,
    }
}

impl Caution {
    fn unmeasured(warning: Notice) -> Self {
        Self { weight: usual_weight(&warning), warning, remedy: None, var_after: None }
    }
}

fn weightiest_first(mut cautions: Vec<Caution>) -> Vec<Caution> {
    cautions.order_by(|a, b| b.weight.total_cmp(&a.weight));
    cautions
}

/// Whether it says anything about a figure for so many periods.
pub fn bears_on(warning: &Notice, horizon: usize) -> bool {
    horizon > 1 || !warning.is(Code::GarchIntegrated)
}

/// Parts ranked warnings into those to show and those to fold. One that is shown moves the figure, and repeats no other.
pub fn shown_and_folded(ranked: Vec<Caution>, horizon: usize) -> (Vec<Caution>, Vec<Caution>) {
    let (mut shown, mut folded) = (Vec::<Caution>::new(), Vec::new());
    for caution in ranked {
        let is_repeated = shown.iter().any(|other| {
            other.warning.code == caution.warning.code || other.remedy.is_some() && other.remedy == caution.remedy
        });
        let matters = caution.weight >= NEGLIGIBLE && bears_on(&caution.warning, horizon);
        if matters && !is_repeated && shown.len() < MOST_SHOWN {
            shown.push(caution);
        } else {
            folded.push(caution);
        }
    }
    (shown, folded)
}

/// What to show until the effects are known.
pub fn unmeasured(warnings: Vec<Notice>) -> Vec<Caution> {
    weightiest_first(warnings.into_iter().map(Caution::unmeasured).collect())
}

/// For the study's one level. `report` is the method's, and `general` are the warnings that bear on every method.
pub fn measured(
    dataset: &Dataset,
    study: &Study,
    (method, report): (&Method, &ModelReport),
    general: Vec<Notice>,
    progress: &dyn Fn(f64),
) -> Vec<Caution> {
    let before = first_risk(report);
    let mut cautions: Vec<Caution> = Vec::new();
    for warning in report.warnings.iter().cloned().chain(general) {
        let (remedy, mut caution) = (Remedy::of(&warning, dataset, study, method), Caution::unmeasured(warning));
        let same = cautions.iter().find(|other| remedy.is_some() && other.remedy == remedy);
        match (remedy, same) {
            (_, Some(same)) => caution = Caution { warning: caution.warning, ..same.clone() },
            (Some(remedy @ Remedy::StressVolatility { loss, .. }), _) => {
                caution.weight = moved_by(before.var, before.var.map(|var| var.max(0.0) + loss));
                caution.remedy = Some(remedy);
            }
            (remedy @ Some(Remedy::Level(_)), _) => caution.remedy = remedy,
            (Some(remedy), _) => {
                // A remedy that leaves no figure is none.
                if let Some(after) = risk_after(dataset, study, method, &remedy, progress) {
                    let effect = moved_by(before.var, after.var).max(moved_by(before.es, after.es));
                    caution = Caution { weight: effect, var_after: after.var, remedy: Some(remedy), ..caution };
                }
            }
            (None, _) => {}
        }
        cautions.push(caution);
    }
    weightiest_first(cautions)
}

fn risk_after(
    dataset: &Dataset,
    study: &Study,
    method: &Method,
    remedy: &Remedy,
    progress: &dyn Fn(f64),
) -> Option<Risk> {
    let mut scope = Scope::clone(&study.scope);
    remedy.change(&mut scope.settings, &mut scope.proxies, scope.positions.as_deref_mut().unwrap_or_default());
    scope.settings.simulations = scope.settings.simulations.min(MOST_SCENARIOS);
    let method = remedy.method().unwrap_or(method);
    let mended = Study::of(dataset, Rc::new(scope)).ok()?.for_method(dataset, method);
    let fit = mended.fit(method, progress).ok()?;
    Some(mended.risk(&fit.losses, study.settings.confidence[0])).filter(|risk| risk.var.is_some())
}

/// As a share of the larger. A figure that appears or vanishes has moved wholly.
fn moved_by(before: Option<f64>, after: Option<f64>) -> f64 {
    match (before, after) {
        _ if before == after => 0.0,
        (Some(before), Some(after)) => (after - before).abs() / before.abs().max(after.abs()),
        _ => 1.0,
    }
}
