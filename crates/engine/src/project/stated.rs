//! Keeps typed figures as they were typed when the settings that give them their meaning change.

use crate::data::Kind;
use crate::market::{Assumptions, Unit};
use crate::measure::Confidence;
use crate::model::Settings;

pub fn restate(typed: &mut Assumptions, before: &Settings, after: &Settings) {
    let stated = typed.stated;
    let periods = if stated.yearly { before.typed_periods_per_year() / after.typed_periods_per_year() } else { 1.0 };
    let variance = match stated.var_confidence.and_then(|level| Confidence::try_from(level).ok()) {
        // A stand-alone VaR is for one period, however long, and is z deviations.
        Some(level) if stated.unit == Unit::StandAloneVar => {
            (before.z.z(level.tail()) / after.z.z(level.tail())).powi(2)
        }
        _ => periods,
    };
    if !periods.is_normal() || !variance.is_normal() {
        return;
    }
    rescale(typed, periods, variance);
}

/// The figures on the page stay, and become those of a year or of a period.
pub fn state_yearly(typed: &mut Assumptions, yearly: bool, settings: &Settings) {
    let per_year = settings.typed_periods_per_year();
    if std::mem::replace(&mut typed.stated.yearly, yearly) != yearly {
        let ratio = if yearly { per_year.recip() } else { per_year };
        rescale(typed, ratio, if typed.stated.unit == Unit::StandAloneVar { 1.0 } else { ratio });
    }
}

/// The stand-alone VaRs on the page stay, and become those at another level. False where that says nothing.
pub fn state_var_level(typed: &mut Assumptions, old: Confidence, new: Confidence, settings: &Settings) -> bool {
    let variance = (settings.z.z(old.tail()) / settings.z.z(new.tail())).powi(2);
    if variance.is_normal() {
        typed.stated.var_confidence = Some(new.level());
        rescale(typed, 1.0, variance);
    }
    variance.is_normal()
}

/// What grows in proportion to time is multiplied by `periods`, and the square of a volatility by `variance`.
fn rescale(typed: &mut Assumptions, periods: f64, variance: f64) {
    for factor in &mut typed.factors {
        for figure in [&mut factor.mean, &mut factor.alpha, &mut factor.residual_variance].into_iter().flatten() {
            *figure *= periods;
        }
        // A yield is never stated by its VaR.
        let variance = if factor.kind == Some(Kind::Yield) { periods } else { variance };
        factor.volatility = factor.volatility.map(|volatility| volatility * variance.sqrt());
    }
    for covariance in typed.covariance.iter_mut().flatten().flatten() {
        *covariance *= periods;
    }
}
