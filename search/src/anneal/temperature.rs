//! Geometric cooling, between temperatures found from sampled moves (Johnson et al., 1989), so that
//! no league's unit of cost needs tuning.

use super::weights::EpochSettings;
use crate::params::{AnnealParams, between};

/// The temperatures that suit a problem's costs.
#[derive(Clone, Copy, Debug)]
pub(super) struct TemperatureRange {
    /// The mean change in cost of a small move.
    pub typical: f64,
    hot: f64,
    cold: f64,
    coldest: f64,
}

impl TemperatureRange {
    /// From sampled changes in cost, in order; `None` if there are none.
    pub fn of(changes: &[f64], staffed: bool, params: &AnnealParams) -> Option<Self> {
        let cooling = &params.cooling;
        let (quartile, least) = (*changes.get(changes.len() / 4)?, changes[changes.len() / 20]);
        let typical = changes.iter().sum::<f64>() / changes.len() as f64;
        let cold = least * cooling.frozen;
        let hot = (typical * quartile).sqrt()
            * if staffed { cooling.hot_with_referees } else { cooling.hot };
        Some(Self { typical, hot, cold, coldest: changes[0] * cooling.frozen })
    }

    /// Moves the range towards the temperature at which a cycle made its last improvement.
    pub fn learn(&mut self, temperature: f64, params: &AnnealParams) {
        let cooling = &params.cooling;
        if temperature > self.hot * cooling.too_cold {
            self.hot =
                (self.hot * cooling.reheat).min(self.typical * cooling.hottest).max(self.hot);
        }
        self.cold = (self.cold * temperature * cooling.cold_target)
            .sqrt()
            .min(self.hot / cooling.least_ratio)
            .max(self.coldest);
    }

    /// The settings at some point of a cooling, from 0 to 1.
    pub fn settings(&self, progress: f64, params: &AnnealParams) -> EpochSettings {
        let AnnealParams { cooling, weights, tolerance, .. } = params;
        // Most is decided at the warm end; what lies below the knee only settles details.
        let knee = self.cold.max(self.hot / cooling.knee_ratio);
        let temperature = match progress < cooling.knee {
            true => between(self.hot, knee, progress / cooling.knee),
            false => between(knee, self.cold, (progress - cooling.knee) / (1.0 - cooling.knee)),
        };
        let (lightest, heaviest) =
            (temperature * weights.lightest, self.typical * weights.heaviest);
        let tolerance = between(tolerance.first, tolerance.last, progress);
        EpochSettings {
            temperature,
            lightest,
            heaviest,
            tolerance,
            warmth: if progress < cooling.knee { weights.warmth } else { 0.0 },
            fixture_weight: 1.0,
            pace: weights.pace,
        }
    }
}

/// The settings where there are no costs, so that the weights alone do the cooling.
pub(super) fn costless_settings(
    progress: f64,
    booked: bool,
    params: &AnnealParams,
) -> EpochSettings {
    let weights = &params.weights;
    let (first, last) = if booked {
        (params.bookings.first_weight, params.bookings.last_weight)
    } else {
        (weights.costless_first, weights.costless_last)
    };
    let weight = between(first, last, progress);
    EpochSettings {
        temperature: 1.0,
        lightest: weight,
        heaviest: weight,
        tolerance: 0.0,
        warmth: 0.0,
        fixture_weight: 1.0,
        pace: weights.pace,
    }
}
