//! The hard fits in `tests/fits`.

use crate::{Folder, ROOT, Run, copy};
use std::path::Path;

fn folder() -> Folder {
    let folder = Folder::new();
    copy(&Path::new(ROOT).join("tests/fits"), &folder.path("fits"));
    folder
}

fn number(run: &Run, pointer: &str) -> f64 {
    run.json().pointer(pointer).and_then(serde_json::Value::as_f64).unwrap()
}

#[test]
fn a_lower_minimum_is_told_and_can_be_taken() {
    let fit =
        |more: &str| folder().run(0, &format!("fit fits/two-minima.csv --format json {more}"));
    let nearest = fit("");
    assert!(
        (number(&nearest, "/chi2") - 9.27).abs() < 5e-3
            && number(&nearest, "/lower_minimum/chi2") < 1e-4
    );
    assert!(
        nearest.err.contains("lower minimum") && nearest.err.contains("--lowest"),
        "{nearest:?}"
    );
    assert_eq!(fit("--threads 1").out, nearest.out);
    for truth in [fit("--lowest"), fit("--f2 fits/start-high.toml")] {
        assert!((number(&truth, "/parameters/xp/value") - 0.39).abs() < 1e-3);
        assert!(!truth.err.contains("poor") && !truth.err.contains("lower minimum"), "{truth:?}");
    }
}

#[test]
fn a_far_start_and_a_saddle_reach_the_minimum() {
    let far = folder().run(0, "fit fits/noisy.csv --f2 fits/ones.toml --plain --format json");
    assert!((number(&far, "/chi2") - 25.862).abs() < 5e-4);
    let saddle = folder().run(0, "fit fits/power.csv --f2 fits/saddle.toml --format json");
    assert!((number(&saddle, "/parameters/c/value").abs() - 0.2236).abs() < 5e-5);
}

#[test]
fn an_edge_and_a_bound_are_told() {
    let folder = folder();
    let edge = folder.run(0, "fit fits/power.csv --f2 fits/edge.toml --output edge.toml");
    assert!(
        edge.err.contains("at the edge of its domain") && edge.out.contains("at edge"),
        "{edge:?}"
    );
    assert!(folder.run(0, "gluon --f2 edge.toml --x 1e-3 --q2 10").err.contains("at the edge"));
    let bound = folder
        .run(0, "fit fits/power.csv --f2 fits/power.toml --bound lam=0.11:,norm=:1 --format json");
    assert!(number(&bound, "/parameters/lam/value") == 0.11 && bound.err.contains("on a bound"));
    assert_eq!(bound.json()["settings"]["bounds"]["lam"], serde_json::json!([0.11, null]));
    folder.refuses("fit fits/power.csv --f2 fits/power.toml --bound lam=1", "NAME=LO:HI");
    folder.refuses("fit fits/power.csv --f2 fits/power.toml --bound lam=0:1,lam=0:2", "twice");
}

#[test]
fn a_corner_without_data_is_flagged() {
    let folder = folder();
    folder.run(0, "fit fits/wedge.csv --f2 fits/power.toml --output w.toml");
    let gluon = folder.run(0, "gluon --f2 w.toml --x 1e-5,0.02 --q2 1000 --format csv");
    assert_eq!(gluon.column("flags"), ["extrapolated", ""]);
}

#[test]
fn a_poor_fit_is_repeated_wherever_its_model_is_used() {
    let folder = folder();
    folder.run(0, "fit fits/poor.csv --f2 fits/power.toml --plain --output p.toml");
    for command in ["gluon --x 1e-3 --q2 10", "export --output P --q2 4:10 --x-min 1e-3"] {
        let run = folder.run(0, &format!("{command} --f2 p.toml"));
        assert!(run.err.contains("poor fit: chi² per degree of freedom is 92"), "{run:?}");
    }
}

#[test]
fn a_rejected_points_chi2_says_which_fit_it_belongs_to() {
    let run = folder().run(0, "fit fits/noisy.csv --f2 fits/power.toml");
    assert!(run.out.contains("at the sieve's robust fit, not at the final fit"), "{run:?}");
}
