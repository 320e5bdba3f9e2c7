//! Student's t, with the degrees of freedom given or fitted.

use super::{Evidence, Fit, bad_option, cannot_fit};
use crate::math::student;
use crate::measure::{Law, Losses};
use crate::notice::{Notice, Result, rounded};

pub struct StandardT {
    pub dof: f64,
}

impl Law for StandardT {
    fn var(&self, tail: f64) -> Result<f64> {
        Ok(student::upper_quantile(tail, self.dof))
    }

    fn es(&self, tail: f64) -> Result<f64> {
        if self.dof <= 1.0 {
            let message =
                format!("With {} degrees of freedom the tail has no mean, so ES is infinite.", rounded(self.dof, 3));
            return Err(Notice::new("infinite_es", message));
        }
        Ok(student::tail_mean(tail, self.dof))
    }
}

/// The scale at which a t has variance one.
pub fn unit_scale(dof: f64) -> Result<f64> {
    if dof <= 2.0 {
        return Err(bad_option(format!("A t has a variance only above 2 degrees of freedom, and dof is {dof}.")));
    }
    Ok(((dof - 2.0) / dof).sqrt())
}

pub fn fit(evidence: &Evidence, dof: Option<f64>, periods: usize) -> Result<Fit> {
    let student::Fitted { location, scale, dof } = match dof {
        Some(dof) => {
            let (location, deviation) = evidence.mean_and_deviation();
            student::Fitted { location, scale: deviation * unit_scale(dof)?, dof }
        }
        None => student::fit(evidence.gains).ok_or_else(|| {
            cannot_fit(
                "No t fits best, as the changes are too few or too many are equal. Fix the degrees of freedom instead.",
            )
        })?,
    };
    Ok(Fit::scaled(Losses::of_law(StandardT { dof }), location, scale, periods).with([
        ("dof", dof),
        ("location", location),
        ("scale", scale),
    ]))
}
