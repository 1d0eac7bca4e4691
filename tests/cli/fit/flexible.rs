use crate::Folder;

fn matrix(text: &str) -> Vec<Vec<f64>> {
    text.lines().map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
}

#[test]
fn a_built_in_brings_its_choices_and_options_override_them() {
    let folder = Folder::new();
    let at =
        |options: &str| folder.run(0, &format!("gluon --x 1e-3 --q2 30 --format json {options}"));
    let own = at("--f2 hera-nnlo");
    assert!(!own.err.contains("warning") && !own.err.contains("--flexible"), "{own:?}");
    let spelled = at("--f2 hera-nnlo --qcd nnlo --scheme general-mass --mc 1.470 --mb 4.5");
    assert!(spelled.json()["rows"] == own.json()["rows"] && spelled.err == own.err);

    let other = at("--f2 hera-nnlo --qcd nlo --mb 4.75");
    assert_eq!(other.json()["settings"]["scheme"], "general-mass, mc = 1.47, mb = 4.75");
    assert_eq!(other.json()["settings"]["alphas"], "0.118@91.2,loops=2,exact,mc=1.47,mb=4.75");
    assert!(other.err.contains("was fitted with the F_L of order nnlo"), "{other:?}");
    let fixed = at("--f2 hera").err;
    assert!(fixed.contains("F_L of order nlo") && fixed.contains("'f2gluon fit --flexible'"));
}

#[test]
fn the_budget_varies_a_models_own_choices_as_options_would() {
    let folder = Folder::new();
    let point = "--f2 hera-nnlo --x 1e-3 --q2 30 --format csv";
    let budget = folder.run(0, &format!("budget {point}"));
    let change = |options: &str| {
        let varied = folder.run(0, &format!("gluon {point} {options}"));
        (varied.numbers("g")[0] - budget.numbers("g")[0]).abs()
    };
    let charm = change("--mc 1.2495").max(change("--mc 1.6905"));
    let bottom = change("--mb 4.275").max(change("--mb 4.725"));
    assert!((budget.numbers("masses")[0] - charm.hypot(bottom)).abs() < 1e-8);
    assert!((budget.numbers("order")[0] - change("--qcd nlo")).abs() < 1e-8);
    assert!(budget.err.is_empty(), "{budget:?}");
}

#[test]
fn the_start_of_a_fit_is_not_held_to_its_old_choices() {
    let fit =
        "fit examples/synthetic-f2.csv --f2 hera --flexible --plain --q2 2:2000 --format json";
    let run = Folder::new().run(0, fit);
    assert!(!run.err.contains("F_L of") && !run.out.contains("F_L of"), "{run:?}");
    assert!(run.json()["effective_parameters"].as_f64().is_some_and(|it| 5.0 < it && it < 40.0));
}

#[test]
fn the_covariance_and_the_replicas_follow_the_rows() {
    let folder = Folder::new();
    let points = "--x 1e-3,1e-2 --q2 10,100 --format csv";
    let files = "--covariance c.csv --replicas r.csv --count 3";
    let run = folder.run(0, &format!("gluon --f2 hera-nlo {points} {files}"));
    let [covariance, replicas] = ["c.csv", "r.csv"].map(|file| matrix(&folder.read(file)));
    assert_eq!((covariance.len(), replicas.len()), (4, 3));
    for (i, (gluon, error)) in run.numbers("g").into_iter().zip(run.numbers("g_err")).enumerate() {
        assert!((covariance[i][i].sqrt() / error - 1.0).abs() < 1e-7);
        assert!(replicas.iter().all(|replica| (replica[i] - gluon).abs() < 4.0 * error));
    }
    folder.refuses(&format!("gluon {points} --covariance none.csv"), "has no covariance");
    assert!(!folder.path("none.csv").exists());
}

#[test]
fn a_matrix_gives_a_table_its_errors() {
    let folder = Folder::new();
    folder.write("flat.toml", "format = 1\nf2 = 'n'\n[parameters]\nn = 1");
    folder.write("data.csv", "x,q2,f2\n1e-3,10,1.0\n1e-2,10,1.1\n");
    let fit = "fit data.csv --f2 flat.toml --plain --format json --covariance c.csv";
    // The weights of this mean are (9 - 1)/11 and (4 - 1)/11, and its variance is (4·9 - 1)/11.
    folder.write("c.csv", "4e-4, 1e-4\n1e-4, 9e-4\n");
    let mean = &folder.run(0, fit).json()["parameters"]["n"];
    assert!((mean["value"].as_f64().unwrap() - 11.3 / 11.0).abs() < 1e-8, "{mean}");
    assert!((mean["error"].as_f64().unwrap().powi(2) - 35e-4 / 11.0).abs() < 1e-10);
    for (text, cause) in [
        ("4 1\n2 9", "c.csv: is not symmetric"),
        ("4 7\n7 9", "c.csv: is not positive definite"),
        ("4 1\n1 x", "c.csv:2:"),
    ] {
        folder.write("c.csv", text);
        folder.refuses(fit, cause);
    }
}
