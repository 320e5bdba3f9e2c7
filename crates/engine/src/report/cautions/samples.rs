//! Samples that are too short for the level.

use super::Figure;
use crate::math::matrix::dot;
use crate::measure::Confidence;
use crate::measure::Sample;
use crate::model::Settings;
use crate::model::traits::Basis;
use crate::notice::{Code, Notice, rounded};
use crate::report::Study;

/// A year of trading days, the least that regulators accept.
const ADEQUATE_SAMPLE: u64 = 250;

fn highest_level(settings: &Settings) -> Option<Confidence> {
    settings.confidence.iter().max().copied()
}

/// Where a sample of `count` expects no observation beyond the level.
fn empty_tail(count: usize, noun: &str, level: Confidence) -> Option<Notice> {
    let needed = level.observations_needed();
    let further =
        if needed < ADEQUATE_SAMPLE { format!(", and {ADEQUATE_SAMPLE} to rely on it") } else { String::new() };
    let message = format!(
        "Of {count} {noun}, fewer than one is expected beyond the {level} level. It needs at least {needed}{further}."
    );
    (level.tail_count(count).0 == 0).then(|| Notice::new(Code::ShortSample, message))
}

pub fn about_history(study: &Study) -> Option<Notice> {
    let count = Some(study.gains.len()).filter(|_| study.market.assumed.is_none())?;
    let message = format!(
        "{count} changes are a short sample for tail risk. At least {ADEQUATE_SAMPLE} are needed to rely on it."
    );
    empty_tail(count, "changes", highest_level(&study.settings)?)
        .or_else(|| ((count as u64) < ADEQUATE_SAMPLE).then(|| Notice::new(Code::ShortSample, message)))
}

pub fn about_stressed_year(count: usize, level: Confidence) -> Option<Notice> {
    let message = format!(
        "The stressed year has {count} changes, of which {} is expected beyond the {level} level. Its figures rest on the worst one or two, or on a shape fitted to so few.",
        rounded(count as f64 * level.tail(), 2)
    );
    (level.tail_count(count).0 == 0).then(|| Notice::new(Code::ShortSample, message))
}

/// For a model's own sample, where that is not the history itself.
pub fn too_few_in_the_tail(figure: &Figure) -> Option<Notice> {
    let (sample, level) = (figure.fit.losses.sample()?, highest_level(&figure.study.settings)?);
    if sample.len() == figure.study.gains.len() {
        return fading_weights(sample, level);
    }
    let noun = if matches!(figure.method.traits().basis, Basis::PastPeriods | Basis::RescaledPastPeriods) {
        "periods"
    } else {
        "scenarios"
    };
    empty_tail(sample.len(), noun, level)
}

fn fading_weights(sample: &Sample, level: Confidence) -> Option<Notice> {
    // A history that is too short even unweighted has a warning of its own.
    let chances = sample.chances().filter(|_| level.tail_count(sample.len()).0 > 0)?;
    let effective = dot(&chances, &chances).recip();
    // The count is itself an approximation, so one that rounds to 1.0 passes.
    let in_tail = rounded(effective * level.tail(), 1);
    let message = format!(
        "Under these weights the history is worth {effective:.0} changes, of which {in_tail} is expected beyond the {level} level. One change can then set both figures."
    );
    (in_tail < 1.0).then(|| Notice::new(Code::ShortSample, message))
}
