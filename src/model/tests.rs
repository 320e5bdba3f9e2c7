//! Each closed form against quadrature, and each simulation against its closed form.

use serde_json::{Value, json};

use super::Method;
use crate::math::testing::{assert_close, mean_over_tail, students};
use crate::measure::Confidence;
use crate::testing::{of_returns, study};

fn skewed_returns() -> Vec<f64> {
    students(3, 600, 6.0).iter().map(|t| 0.01 * t - 0.0005 * t * t + 0.001).collect()
}

fn method(spec: &Value) -> Method {
    serde_json::from_value(spec.clone()).unwrap()
}

#[test]
fn es_is_the_mean_of_var_over_the_tail() {
    let specs = [
        json!({"method": "normal"}),
        json!({"method": "student_t"}),
        json!({"method": "student_t", "dof": 3}),
        json!({"method": "cornish_fisher"}),
        json!({"method": "lognormal"}),
    ];
    let study = study(&of_returns(&skewed_returns(), json!({"horizon": 5, "scaling": "model"})));
    for spec in specs {
        let losses = study.fit(&method(&spec), &|_| ()).unwrap().losses;
        for level in [950, 999].map(Confidence::per_mille) {
            let integral = mean_over_tail(level.tail(), |tail| losses.exceeded_with(tail).unwrap());
            assert_close(losses.es(level).unwrap(), integral, 1e-5);
        }
    }
}

#[test]
fn relative_losses_average_zero() {
    let study = study(&of_returns(&skewed_returns(), json!({"mean": false, "horizon": 4, "scaling": "model"})));
    for method in Method::defaults() {
        let losses = study.fit(&method, &|_| ()).unwrap().losses;
        let steps = 597 * 40;
        let mean =
            (0..steps).map(|i| losses.exceeded_with((f64::from(i) + 0.5) / f64::from(steps)).unwrap()).sum::<f64>()
                / f64::from(steps);
        assert!(mean.abs() < 1e-4 * losses.var(Confidence::per_mille(990)).unwrap(), "{method:?}: {mean}");
    }
}

#[test]
fn simulation_converges_on_each_closed_form() {
    let pairs = [
        ("simple", json!({"method": "monte_carlo"}), json!({"method": "normal"})),
        (
            "simple",
            json!({"method": "monte_carlo", "distribution": "student_t", "dof": 6}),
            json!({"method": "student_t", "dof": 6}),
        ),
        ("log", json!({"method": "monte_carlo"}), json!({"method": "lognormal"})),
    ];
    for (returns, simulated, exact) in pairs {
        let settings = json!({"returns": returns, "simulations": 400_000, "horizon": 60, "scaling": "model"});
        let study = study(&of_returns(&skewed_returns(), settings));
        let [simulated, exact] = [simulated, exact].map(|spec| study.fit(&method(&spec), &|_| ()).unwrap().losses);
        let level = Confidence::per_mille(975);
        assert_close(simulated.var(level).unwrap(), exact.var(level).unwrap(), 0.015);
        assert_close(simulated.es(level).unwrap(), exact.es(level).unwrap(), 0.015);
    }
}

#[test]
fn the_seed_alone_decides_a_simulation() {
    let var = |seed: u64| {
        let study = study(&of_returns(&skewed_returns(), json!({"seed": seed, "simulations": 5000})));
        study
            .fit(&method(&json!({"method": "monte_carlo"})), &|_| ())
            .unwrap()
            .losses
            .var(Confidence::per_mille(990))
            .unwrap()
    };
    assert_eq!(var(7), var(7));
    assert_ne!(var(7), var(8));
}
