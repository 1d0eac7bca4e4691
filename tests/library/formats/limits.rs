//! What is past a limit is refused by its name. `tests/formats/within_memory.py` runs files at the limits.

use super::{CLEAN, assert_refused, read};
use f2gluon::{Data, FitOptions, Measurement, Model, ReadOptions};

#[test]
fn a_file_or_a_record_may_be_too_large() {
    let folder = tempfile::tempdir().unwrap();
    for (name, size) in [("a.csv", 40 << 20), ("b.csv", 40 << 20), ("c.txt", 1 << 30)] {
        std::fs::File::create(folder.path().join(name)).unwrap().set_len(size).unwrap();
    }
    for path in [folder.path(), &folder.path().join("c.txt")] {
        assert_refused(Data::read(path, &ReadOptions::default()), "limit of 64 MiB");
    }
}

#[test]
fn a_fit_may_have_too_many_slopes() {
    let names: Vec<String> = (0..200).map(|index| format!("c{index}")).collect();
    let (sum, starts) = (names.join(" + "), names.join(" = 1\n"));
    let text = format!("format = 1\nf2 = '({sum})*(1 - x)^3'\n[parameters]\n{starts} = 1");
    let points = vec![Measurement::new(0.1, 10.0, 1.0, 0.1); 100_001];
    let fit = Model::from_toml(&text).unwrap().fit(&points, &FitOptions::default());
    assert!(fit.unwrap_err().to_string().contains("limit of 20000000 points times"));
}

#[test]
fn a_table_may_have_too_much() {
    let wide = |columns: usize, rows: usize| {
        let names: String = (3..columns).map(|index| format!(",sys{index}")).collect();
        format!("x,q2,f2{names}\n{}", format!("1{}\n", ",1".repeat(columns - 1)).repeat(rows))
    };
    for (text, limit) in [
        (format!("{CLEAN}{}", "1,1,1,1,1\n".repeat(999_999)), "1000000 rows"),
        (wide(10_001, 1), "10000 columns"),
        (wide(1000, 10_001), "10000000 cells"),
        (format!("{CLEAN}{}", "\n".repeat(4_000_000)), "4000000 lines"),
        (format!("{CLEAN}{}", ",".repeat(5 << 20)), "bytes in a line"),
    ] {
        assert_refused(read(text, &ReadOptions::default()), limit);
    }
}
