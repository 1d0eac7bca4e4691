//! Both paths, on one thread. The scripts in `benches/peers` read these results by name.

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use f2gluon::{Decimal, Extraction, Order, Scheme, internal::Basis};
use std::{hint::black_box, time::Duration};

const SCALES: [f64; 10] = [1.0, 10.0, 100.0, 300.0, 1e3, 3e3, 1e4, 1e5, 1e6, 1e8];

/// From 1e-9 to 1, evenly in ln x.
fn grid(points: usize) -> Vec<f64> {
    (0..points).map(|i| 1e-9f64.powf(1.0 - i as f64 / (points - 1) as f64)).collect()
}

fn fast(criterion: &mut Criterion) {
    let paper = Extraction::default();
    let mut group = criterion.benchmark_group("fast");
    // The quadrature rule and its matrices are made once in a process; they count here too. The
    // second x builds the extra table for relative accuracy near x = 1.
    group.bench_function("h3_from_nothing", |bencher| {
        bencher.iter(|| {
            (Basis::build(), paper.at(black_box(20.0)).unwrap().h3_batch(&[1e-9, 0.99]).unwrap())
        })
    });
    let at_order = |order| paper.clone().with_order(order);
    let general_mass = Scheme::general_mass("1.3".parse().unwrap(), "4.5".parse().ok()).unwrap();
    let theories = [
        ("lo", paper.clone()),
        ("nlo", at_order(Order::Nlo).with_scheme(Scheme::variable())),
        ("nlo_general_mass", at_order(Order::Nlo).with_scheme(general_mass)),
        ("nnlo_massless", at_order(Order::Nnlo).with_scheme(Scheme::variable())),
        ("nnlo", at_order(Order::Nnlo)),
    ];
    for (name, extraction) in &theories {
        group.bench_function(format!("{name}_h3_at_new_q2"), |bencher| {
            bencher.iter(|| extraction.at(black_box(20.0)).unwrap().h3_batch(&[1e-9, 0.5]).unwrap())
        });
    }
    let (x, slice) = (grid(100_000), paper.at(20.0).unwrap());
    group.throughput(Throughput::Elements(x.len() as u64));
    group.bench_function("h3_lookups", |bencher| bencher.iter(|| slice.h3_batch(&x).unwrap()));

    for (name, extraction) in theories.iter().filter(|(name, _)| ["nlo", "nnlo"].contains(name)) {
        let slice = extraction.at(20.0).unwrap();
        group.bench_function(format!("{name}_lookups"), |bencher| {
            bencher.iter(|| slice.h3_batch(&x).unwrap())
        });
    }

    let mut shuffled = x.clone();
    fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
    group.bench_function("h3_lookups_shuffled", |bencher| {
        bencher.iter(|| slice.h3_batch(&shuffled).unwrap())
    });

    // Each batch starts from nothing.
    let sizes = SCALES
        .map(|q2| (q2, 10_000))
        .into_iter()
        .chain([100, 1000, 1_000_000].map(|points| (300.0, points)));
    for (q2, points) in sizes {
        let x = grid(points);
        group.throughput(Throughput::Elements(points as u64));
        group.bench_function(format!("gluon_{points}_at_{q2:e}"), |bencher| {
            bencher.iter(|| paper.at(q2).unwrap().gluon_batch(&x).unwrap())
        });
    }
}

fn certified(criterion: &mut Criterion) {
    let paper = Extraction::default();
    let [x, q2]: [Decimal; 2] = ["1e-4", "2000"].map(|text| text.parse().unwrap());
    let mut group = criterion.benchmark_group("certified");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for digits in [10, 30, 100] {
        let path = || paper.certified(&q2, digits).unwrap();
        group.bench_function(format!("h3_{digits}"), |bencher| {
            bencher.iter(|| path().h3(&x).unwrap())
        });
        group.bench_function(format!("gluon_{digits}"), |bencher| {
            bencher.iter(|| path().gluon(&x).unwrap())
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1)).sample_size(20);
    targets = fast, certified
}
criterion_main!(benches);
