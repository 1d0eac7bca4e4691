use crate::{Folder, ROOT, assert_snapshot};
use serde_json::{Value, json};

#[test]
fn the_table_has_every_verdict() {
    assert_snapshot("certify_table", &Folder::new().run(0, "certify").out);
}

#[test]
fn json_has_the_promised_ids() {
    let expected = [
        ("kernel-inverse", "proved"),
        ("h3-forms", "proved"),
        ("bounds-theorem", "proved"),
        ("bounds-always", "refuted"),
        ("table1-a2", "refuted"),
        ("table1-refit", "skipped"),
    ];
    let json = Folder::new()
        .run(0, &format!("certify --format json {}", expected.map(|(id, _)| id).join(" ")))
        .json();
    for (i, (id, verdict)) in expected.into_iter().enumerate() {
        assert!(json["claims"][i]["id"] == id && json["claims"][i]["verdict"] == verdict);
    }
}

#[test]
fn json_tells_how_much_an_error_matters_and_counts_it_once() {
    let ids = "table1-a2 fit-56 table1-chi2 table1-a2-data table1-refit";
    let json = Folder::new().run(0, &format!("certify --format json {ids}")).json();
    let all = |key: &str| (0..5).map(|i| json["claims"][i][key].clone()).collect::<Value>();
    assert_eq!(all("severity"), json!(["major", "minor", "misprint", null, null]));
    assert_eq!(all("counted_under"), json!([null, null, null, "table1-a2", null]));
    assert_eq!(json["claims"][4]["recorded"], "not reproduced");
    assert!(json["claims"][0]["size"].as_str().unwrap().contains("24%"));
}

#[test]
fn a_skipped_claim_says_what_it_needs() {
    let out = Folder::new().run(0, "certify cteq6l-gluon").out;
    assert!(out.contains("skipped") && out.contains("pdf/cteq6l.tbl") && out.contains("--data"));
}

#[test]
fn a_verdict_that_is_not_the_recorded_one_fails() {
    // On other data than ZEUS's, the built-in refit is not reproduced.
    let folder = Folder::new();
    folder
        .shell("mkdir -p data/zeus && cp examples/synthetic-f2.csv data/zeus/paper-selection.csv");
    assert!(
        folder
            .run(3, "certify table1-refit --data data")
            .err
            .contains("recorded as not reproduced but came out undecided")
    );
    folder.refuses("certify no-such-claim", "kernel-inverse");
    folder.refuses("certify --data nowhere", "does not exist");
}

#[test]
fn the_page_of_claims_is_current() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/claims.md")).unwrap();
    assert!(
        Folder::new().run(0, "certify --markdown").out == page,
        "run: f2gluon certify --markdown > docs/claims.md"
    );
}
