//! No input makes a reader panic or hang: samples of each format are cut, spliced and seeded with
//! hostile tokens, and the result is opened as data and as a source of F2.

use crate::testing::config;
use f2gluon::{Coupling, Data, Decimal, Extraction, Model, ReadOptions, Source};
use proptest::{prelude::*, sample::Index};

/// File names and texts.
const SAMPLES: [(&str, &str); 8] = [
    ("plain.txt", include_str!("../../formats/plain.txt")),
    ("table.yaml", include_str!("../../formats/hepdata.yaml")),
    ("table.csv", include_str!("../../formats/hepdata.csv")),
    ("xfitter.dat", include_str!("../../formats/xfitter.dat")),
    ("set.tbl", include_str!("../../formats/cteq.tbl")),
    ("member_0000.dat", include_str!("../../formats/member_0000.dat")),
    ("model.toml", include_str!("../../../src/model/block-durand.toml")),
    ("model.toml", include_str!("../../../src/model/zeus-refit.toml")),
];

const TOKENS: [&str; 34] = [
    "",
    "\n",
    " ",
    ",",
    ";",
    "\"",
    "'",
    "-",
    "---\n",
    "#",
    "#: ",
    "&End",
    "*",
    "=",
    "(",
    ")",
    "[",
    "^",
    "/0",
    "ln(",
    "%",
    "²",
    "é",
    "0",
    "-1",
    "nan",
    "inf",
    "1e999",
    "1e-320",
    "1e300",
    "99999999999999999999",
    "999999999*",
    "^999^999",
    "\t",
];

fn damaged() -> impl Strategy<Value = (&'static str, String)> {
    let edits = prop::collection::vec(
        (
            any::<Index>(),
            prop_oneof![4 => 0..6usize, 1 => 0..400usize],
            prop::sample::select(&TOKENS[..]),
        ),
        0..5,
    );
    (prop::sample::select(&SAMPLES[..]), edits).prop_map(|((name, sample), edits)| {
        let mut text: Vec<char> = sample.chars().collect();
        for (place, length, token) in edits {
            let from = place.index(text.len() + 1);
            text.splice(from..text.len().min(from + length), token.chars());
        }
        (name, text.into_iter().collect())
    })
}

fn try_every_reader(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    for point in Data::read(&path, options).map(|data| data.points).unwrap_or_default() {
        assert!(point.x > 0.0 && point.x <= 1.0 && point.q2 > 0.0);
        assert!(point.f2.is_finite() && point.error > 0.0);
    }
    let Ok(source) = Source::open_with(&path, options) else { return };
    if let Some(model) = source.model() {
        assert_eq!(Model::from_toml(&model.to_toml()).unwrap().to_toml(), model.to_toml());
    }
    let value = Extraction::new(source).at(10.0).and_then(|slice| slice.gluon(1e-3));
    assert!(value.is_err() || value.is_ok_and(f64::is_finite));
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn damaged_files_are_read_or_refused((name, text) in damaged(), named: bool) {
        let columns = named.then(|| ["x", "q", "f2", "err"].map(String::from).into());
        let mut options = ReadOptions::default();
        (options.columns, options.r) = (columns, Some(0.2));
        try_every_reader(name, text, &options);
    }

    #[test]
    fn arbitrary_bytes_are_read_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..200), sample in 0..8usize) {
        try_every_reader(SAMPLES[sample].0, bytes, &ReadOptions::default());
    }

    #[test]
    fn formulas_are_read_or_refused(formula in r"(x|q2|\(1-x\)|[0-9.]{1,3}|1e[0-9-]{1,4}|ln\(|exp\(|sqrt\(|[-+*/^(),]|\*\*|²){0,24}") {
        try_every_reader("model.toml", format!("format = 1\nf2 = '{formula}'"), &ReadOptions::default());
    }

    #[test]
    fn numbers_and_couplings_are_read_or_refused(text in r"([0-9]{1,12}|[-+.eE@,]|mc=|mb=|nf=|loops=2|inf|nan|_){0,9}") {
        if let Ok(decimal) = text.parse::<Decimal>() {
            prop_assert_eq!(decimal.to_f64(), text.parse::<f64>().unwrap());
            prop_assert_eq!(decimal.to_string().parse::<Decimal>().unwrap(), decimal);
        }
        if let Ok(alpha_s) = text.parse::<Coupling>().and_then(|coupling| coupling.alpha_s(10.0)) {
            prop_assert!(alpha_s > 0.0 && alpha_s.is_finite());
        }
    }
}
