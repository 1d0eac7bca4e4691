use crate::{Folder, HOSTILE, assert_snapshot};
use f2gluon::Extraction;

#[test]
fn the_table_reads_well() {
    let run = Folder::new().run(0, "gluon --x 1e-12,1e-4,0.3,1 --q2 5,1e9 --details");
    assert_snapshot("gluon_table", &format!("{}\n{}", run.out, run.err));
}

#[test]
fn columns_are_as_promised_and_lose_no_digits() {
    let folder = Folder::new();
    let header = |options: &str| {
        folder
            .run(0, &format!("gluon --x 1e-3 --q2 5 --format csv {options}"))
            .out
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(header(""), "x,q2,f2,h3,g,flags");
    assert_eq!(header("--digits 5"), "x,q2,f2,h3,g,h3_rad,g_rad,flags");
    assert_eq!(header("--f2 zeus-refit"), "x,q2,f2,h3,g,g_err,flags");

    let arguments = "gluon --x log:1e-5:0.1:5 --q2 5,100 --format";
    let (csv, json) = (
        folder.run(0, &format!("{arguments} csv")),
        folder.run(0, &format!("{arguments} json")).json(),
    );
    assert_eq!(csv.numbers("x")[..6], [1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1e-5]);
    assert_eq!(csv.column("flags")[3..5], ["", "extrapolated"]);
    for (i, (x, q2)) in csv.numbers("x").into_iter().zip(csv.numbers("q2")).enumerate() {
        let expected = Extraction::default().at(q2).unwrap().gluon(x).unwrap();
        assert!(csv.numbers("g")[i] == expected && json["rows"][i]["g"] == expected);
    }
}

#[test]
fn decimals_are_exact_near_x_equal_1() {
    let arguments = "gluon --x 0.99999999999999,0.9999999999999999999999 --q2 10 --format csv";
    let (fast, certified) = (
        Folder::new().run(0, arguments),
        Folder::new().run(0, &format!("{arguments} --digits 60")),
    );
    assert!(
        fast.numbers("h3")
            .iter()
            .zip(certified.numbers("h3"))
            .all(|(fast, truth)| (fast / truth - 1.0).abs() < 1e-10)
    );
}

#[test]
fn results_do_not_depend_on_the_threads() {
    for points in ["--x log:1e-9:1:40000 --q2 3,300", "--x log:1e-4:1:20 --q2 3,300 --digits 8"] {
        let [one, three] = [1, 3].map(|threads| {
            Folder::new().run(0, &format!("gluon {points} --format csv --threads {threads}")).out
        });
        assert!(one == three);
    }
}

#[test]
fn bad_input_is_refused_before_any_row() {
    let cases = [
        ("--x 0.1,0 --q2 5", "x = 0"),
        ("--x -0.1 --q2 5", "x = -0.1"),
        ("--x 1.00000000000000000001 --q2 5", "0 < x <= 1"),
        ("--x NaN --q2 5", "not a finite number"),
        ("--x 0.1 --q2 inf", "not a finite number"),
        ("--x 0.1 --q2 5,0.02062096", "Lambda²"),
        ("--x 0.1 --q2 log:0.001:5:10", "Lambda²"),
        ("--x 0.1 --q2 -5", "Q² = -5"),
        ("--x log:0:1:5 --q2 5", "must be positive"),
        ("--x log:1e-3:1:0 --q2 5", "whole number"),
        ("--x log:1e-3:1:99999999999999 --q2 5", "whole number"),
        ("--x log:1e-3:1:1000000 --q2 log:2:5:1000000", "the limit"),
        ("--x 0.1 --q2 5 --digits 0", "between 1 and 1000"),
        ("--x 0.1 --q2 5 --digits 1000000", "between 1 and 1000"),
        ("--x 0.1 --q2 5 --order 1000000", "at most 1000"),
        ("--x 0.1 --q2 5 --tolerance 0", "between 1e-12 and 1e-2"),
        ("--x 0.1 --q2 5 --mc -1", "mass -1"),
        ("--x 0.1 --q2 5 --scheme nf4 --mc 1.5", "massive scheme alone"),
        ("--x 0.1 --q2 5 --alphas 0", "alpha_s"),
        ("--x 0.1 --q2 5 --f2 nothing", "no such file"),
        ("--x 0.1 --q2 5 --f2 examples/synthetic-f2.csv", "f2gluon fit"),
        ("--x 0.1 --q2 5 --f2 examples/synthetic-set --digits 5", "only a model can be certified"),
        ("--x 0.1 --q2 5 --shift approx --digits 5", "not available"),
        ("--x 0.1 --q2 5 --plot no/folder.svg", "folder does not exist"),
    ];
    let folder = Folder::new();
    cases
        .iter()
        .for_each(|(arguments, cause)| folder.refuses(&format!("gluon {arguments}"), cause));
}

#[test]
fn a_series_past_the_budget_is_undecided() {
    assert!(
        Folder::new().run(3, "gluon --x 0.9 --q2 1e8 --digits 1000").err.contains("ask for fewer")
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let run = Folder::new()
        .shell("{ f2gluon gluon --x log:1e-6:1e-2:100000000 --q2 5; echo $? >&2; } | head -n 1");
    assert_eq!((run.out.lines().count(), &*run.err), (1, "0\n"));
}

#[test]
fn a_models_name_stays_text_in_a_plot() {
    let folder = Folder::new();
    folder.write(
        "model.toml",
        &format!("format = 1\nname = \"{HOSTILE}\\u0007\"\nf2 = '(1 - x)^3*ln(q2)'"),
    );
    for points in ["--x log:1e-4:0.1:20 --q2 5,10", "--x 0.01 --q2 log:2:100:9", "--x 1 --q2 5"] {
        folder.run(0, &format!("gluon {points} --f2 model.toml --plot g.svg"));
        let svg = folder.read("g.svg");
        assert!(
            svg.contains("&lt;script&gt;")
                && !svg.contains("<script")
                && !svg.contains('\u{7}')
                && !svg.contains("NaN")
        );
    }
}

#[test]
fn a_coarse_grid_owns_up_to_its_error() {
    let folder = Folder::new();
    let points = "--x 1e-5,1e-3,0.04 --q2 10 --format csv";
    let truth = folder.run(0, &format!("gluon {points}")).numbers("g");
    for (x, q2) in [
        (200, "log:2:2000:3"),
        (200, "log:2:2000:4"),
        (200, "5,10,20"),
        (200, "log:2:2000:8"),
        (8, "log:5:20:7"),
    ] {
        folder.run(0, &format!("gluon --x log:1e-6:1:{x} --q2 {q2} --format csv > grid.csv"));
        let run = folder.run(0, &format!("gluon --f2 grid.csv {points}"));
        for ((g, error), truth) in run.numbers("g").iter().zip(run.numbers("g_err")).zip(&truth) {
            assert!((g - truth).abs() < 2.0 * error, "{x} by {q2}: {g} ± {error}, not {truth}");
        }
    }
}

#[test]
fn a_closed_pipe_does_not_lose_the_plot() {
    let folder = Folder::new();
    folder.shell("f2gluon gluon --x log:1e-5:0.1:1000 --q2 5,10,20 --plot g.svg | head -1");
    assert!(folder.read("g.svg").ends_with("</svg>\n"));
    folder.refuses("gluon --x 0.1 --q2 5 --plot g.png", "figures are SVG");
}

#[test]
fn rows_above_a_grid_are_flagged_and_idle_columns_are_told() {
    let folder = Folder::new();
    folder.run(0, "gluon --x log:1e-4:0.5:30 --q2 30,40,50,60 --format csv > grid.csv");
    let run = folder.run(0, "gluon --f2 grid.csv --x 0.5,0.6 --q2 45 --format csv");
    assert_eq!(run.column("flags"), ["", "extrapolated"]);
    assert!(run.err.contains("1 of 2 points lie above the grid's largest x"));
    assert!(folder.run(0, "gluon --x 0.01 --q2 5 --columns x,q2,f2").err.contains("not used"));
}

#[test]
fn further_quantities_come_with_their_radii() {
    let arguments = "gluon --x 1e-4 --q2 20 --scheme nf4 --alphas 0.22 --qcd nlo --also singlet,fl --format csv";
    let folder = Folder::new();
    let (fast, certified) = (
        folder.run(0, &format!("{arguments} --plot g.svg --overlay zeus-refit")),
        folder.run(0, &format!("{arguments} --digits 8")),
    );
    assert!(
        fast.out.starts_with("x,q2,f2,h3,g,fl,singlet,flags\n")
            && folder.read("g.svg").contains("zeus-refit")
    );
    assert!(
        certified
            .out
            .starts_with("x,q2,f2,h3,g,fl,singlet,h3_rad,g_rad,fl_rad,singlet_rad,flags\n")
    );
    for run in [fast, certified] {
        assert!(
            (run.numbers("g")[0] - 17.053_481_015).abs() < 1e-6
                && (run.numbers("fl")[0] - 0.495_955_234).abs() < 1e-8
        );
    }
    folder.refuses("gluon --x 1e-4 --q2 20 --also singlet", "massless quarks");
    folder.refuses("gluon --x 1e-4 --q2 20 --qcd nlo --shift approx", "leading order");
    folder.refuses("bounds --x 1e-4:1e-3 --q2 20:30 --qcd nlo", "leading order");
}

#[test]
fn results_stand_beside_their_exact_coordinates() {
    let points = "--x 0.000123456789012345 --q2 12.3456789012345";
    for command in ["gluon", "gluon --digits 20", "closure examples/synthetic-set"] {
        let table = Folder::new().run(0, &format!("{command} {points}")).out;
        assert!(table.contains("0.000123456789012345  12.3456789012345 "), "{table}");
    }
}

#[test]
fn json_records_the_settings() {
    let json = Folder::new()
        .run(0, "gluon --x 1e-3 --q2 10 --qcd nlo --mur 2 --scheme variable --format json")
        .json();
    let settings = ["qcd", "scheme", "alphas"].map(|name| json["settings"][name].clone());
    assert_eq!(settings, ["nlo", "variable", "0.118@91.2,loops=2"]);
    assert_eq!(json["settings"]["mur"], 2.0);
}

#[test]
fn a_small_x_form_is_told_of_the_continuation() {
    let model = format!("{}/tests/models/h1.toml", crate::ROOT);
    Folder::new().refuses(&format!("gluon --f2 {model} --x 1e-3 --q2 10"), "--continue-above");
}

#[test]
fn a_grid_serves_every_quantity_as_its_formula_does() {
    let folder = Folder::new();
    folder.run(0, "gluon --f2 examples/regge.toml --x log:1e-5:1:400 --q2 log:5:20:15 --format csv > grid.csv");
    let options = "--continue-above 0.05 --x 1e-4,1e-2 --q2 10 --scheme nf4 --qcd nlo --also fl,singlet --format csv";
    let [grid, model] = ["grid.csv", "examples/regge.toml"]
        .map(|f2| folder.run(0, &format!("gluon --f2 {f2} {options}")));
    for name in ["g", "fl", "singlet"] {
        let agrees = |(grid, model): (&f64, f64)| (grid / model - 1.0).abs() < 1e-4;
        assert!(
            grid.numbers(name).iter().zip(model.numbers(name)).all(agrees),
            "{}{}",
            grid.out,
            model.out
        );
    }
}
