//! No input makes a reader panic or hang: samples of each format are cut, spliced and seeded with
//! hostile tokens, and every reader is tried on the result.

use super::{Data, Format, ReadOptions, cteq, f2_grid, format::of_text, lhapdf, text::decode};
use crate::{Coupling, Decimal, Model, testing::config};
use proptest::{prelude::*, sample::Index};
use std::path::Path;

const SAMPLES: [&str; 8] = [
    include_str!("../../tests/formats/plain.txt"),
    include_str!("../../tests/formats/hepdata.yaml"),
    include_str!("../../tests/formats/hepdata.csv"),
    include_str!("../../tests/formats/xfitter.dat"),
    include_str!("../../tests/formats/cteq.tbl"),
    include_str!("../../tests/formats/member_0000.dat"),
    include_str!("../model/block-durand.toml"),
    include_str!("../model/zeus-refit.toml"),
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

fn damaged() -> impl Strategy<Value = String> {
    let edits = prop::collection::vec(
        (
            any::<Index>(),
            prop_oneof![4 => 0..6usize, 1 => 0..400usize],
            prop::sample::select(&TOKENS[..]),
        ),
        0..5,
    );
    (prop::sample::select(&SAMPLES[..]), edits).prop_map(|(sample, edits)| {
        let mut text: Vec<char> = sample.chars().collect();
        for (place, length, token) in edits {
            let from = place.index(text.len() + 1);
            text.splice(from..text.len().min(from + length), token.chars());
        }
        text.into_iter().collect()
    })
}

fn try_every_reader(text: &str, options: &ReadOptions) {
    let path = Path::new("sample_0000.dat");
    for format in [
        of_text(text, path),
        Format::Table,
        Format::HepdataYaml,
        Format::HepdataCsv,
        Format::Xfitter,
    ] {
        for point in
            Data::parse(format, text, path, options).map(|data| data.points).unwrap_or_default()
        {
            assert!(
                point.x > 0.0
                    && point.x <= 1.0
                    && point.q2 > 0.0
                    && point.f2.is_finite()
                    && point.error > 0.0
            );
        }
    }
    for table in [cteq::read(text, path), lhapdf::read(text, path)].into_iter().flatten() {
        assert!(table.blocks.iter().all(|block| block.values.len() == block.x.len() * block.q2.len() * block.ids.len()));
    }
    if let Ok((grid, _)) = f2_grid(text, path, options) {
        assert_eq!(grid.values.len(), grid.x.len() * grid.q2.len());
    }
    if let Ok(model) = Model::from_toml(text) {
        assert_eq!(Model::from_toml(&model.to_toml()).unwrap().to_toml(), model.to_toml());
        let value = crate::Extraction::new(model).at(10.0).and_then(|slice| slice.gluon(1e-3));
        assert!(value.is_err() || value.is_ok_and(f64::is_finite));
    }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn damaged_files_are_read_or_refused(text in damaged(), named: bool) {
        let columns = named.then(|| ["x", "q", "f2", "err"].map(String::from).into());
        try_every_reader(&text, &ReadOptions { columns, r: Some(0.2), ..ReadOptions::default() });
    }

    #[test]
    fn arbitrary_bytes_are_read_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        if let Ok(text) = decode(&bytes) {
            try_every_reader(&text, &ReadOptions::default());
        }
    }

    #[test]
    fn formulas_are_read_or_refused(formula in r"(x|q2|\(1-x\)|[0-9.]{1,3}|1e[0-9-]{1,4}|ln\(|exp\(|sqrt\(|[-+*/^(),]|\*\*|²){0,24}") {
        try_every_reader(&format!("format = 1\nf2 = '{formula}'"), &ReadOptions::default());
    }

    #[test]
    fn numbers_and_couplings_are_read_or_refused(text in r"([0-9]{1,12}|[-+.eE@,]|mc=|mb=|nf=|loops=2|inf|nan|_){0,9}") {
        if let Ok(decimal) = text.parse::<Decimal>() {
            prop_assert_eq!(decimal.to_f64(), text.parse::<f64>().unwrap());
            prop_assert!((rug::Float::with_val(53, decimal.exact()).to_f64() - decimal.to_f64()).abs() < 1e-320);
            prop_assert_eq!(decimal.to_string().parse::<Decimal>().unwrap(), decimal);
        }
        if let Ok(alpha_s) = text.parse::<Coupling>().and_then(|coupling| coupling.alpha_s(10.0)) {
            prop_assert!(alpha_s > 0.0 && alpha_s.is_finite());
        }
    }
}
