//! The bounds beside x = 1 and beside a join, on ranges so wide that they are the whole error.

use super::{
    FilterEngine, Solution,
    endpoint::{EndpointBound, logarithmic_integral},
    filter::{Drive, Filters, PanelFilter, response_bound},
};
use crate::{
    certified::{
        PiecewiseTaylor,
        mesh::Mesh,
        piecewise::Engine,
        properties::{BENT, h3, number, problem_of},
    },
    number::{Quadratic, State, TaylorModel},
    paper::{Filter, H3, Operator, Ratio},
};

/// In the first F2 itself dominates, and in the second its derivative in Q².
const BRANCHED: [&str; 2] = ["f2 = '(1 - x)^1.5'", "f2 = '(1 - x)^1.5*(ln(q2/10) + 1e-6)'"];

fn mesh(toml: &str, edge: i32) -> Mesh {
    let mut mesh = h3(&problem_of(toml), 30).mesh().clone();
    mesh.edge = Some(edge);
    mesh
}

#[test]
fn a_filter_carries_the_error_of_each_drive() {
    let [zero, one] = [0.0, 1.0].map(|value| TaylorModel::constant(60, &number(value)));
    let states = |first: &TaylorModel| {
        let [regular, harmonic] =
            [State { y: first, z: &zero }, State { y: &zero, z: first }].map(|terms| {
                let poles = Quadratic::new([4, 3]);
                let drive = Drive { terms: terms.map(Clone::clone), poles, radius: number(0.1) };
                PanelFilter::new(&drive, &State { y: number(0.0), z: number(0.0) }).unwrap()
            });
        let Filters { regular, harmonic } =
            Filters { regular, harmonic }.states(&number(1.0)).unwrap();
        [regular.y, regular.z, harmonic.y, harmonic.z]
    };
    for (rough, fine) in states(&zero.clone().widened(&number(1.0))).iter().zip(states(&one)) {
        assert!(rough.overlaps(&fine));
    }
}

/// An operator with one coefficient, so that the bound is nearly attained.
fn single(filter: usize, place: usize) -> Operator {
    let mut ratios = [[Ratio::ZERO; 4]; 3];
    ratios[filter][place] = Ratio(50, 1);
    let [on_f2, on_evolution, under_harmonic] =
        ratios.map(|[a, b, c, d]| Filter { local: [a, b], memory: [c, d] });
    Operator { denominator: [4, 3], on_f2, on_evolution, under_harmonic }
}

#[test]
fn the_bounds_beside_one_hold_for_each_part_of_an_operator() {
    const EDGE: i32 = -12;
    static PARTS: std::sync::LazyLock<[Operator; 12]> =
        std::sync::LazyLock::new(|| std::array::from_fn(|i| single(i / 4, i % 4)));
    let v = 2f64.powi(EDGE);
    for toml in BRANCHED.into_iter().chain(["f2 = '(1 - x)^1.02'"]) {
        let mesh = mesh(toml, EDGE - 12);
        for (index, operator) in PARTS.iter().enumerate() {
            let bound = EndpointBound::new(operator, &mesh, EDGE).unwrap();
            let mut fine = FilterEngine::new(operator, mesh.clone()).unwrap();
            let (Solution { states, phi, .. }, _) =
                fine.local(0, 0.75 * v, &number(v), 0.0, mesh.precision).unwrap();
            let value =
                fine.around(0, 0.75 * v, &number(v), 0.0, mesh.precision).unwrap().coefficient(0);
            let mut rough_mesh = mesh.clone();
            rough_mesh.edge = Some(EDGE);
            let first = FilterEngine::new(operator, rough_mesh).unwrap().states(0, v).unwrap();
            for (bound, state) in
                [(first.regular, states.regular), (first.harmonic, states.harmonic)]
            {
                assert!(bound.y.overlaps(&state.y) && bound.z.overlaps(&state.z), "{toml} {index}");
            }
            assert!(bound.phi.overlaps(&phi.coefficient(0)), "{toml} {index}");
            assert!(fine.near_start(0, EDGE).unwrap().unwrap().overlaps(&value), "{toml} {index}");
        }
    }
}

#[test]
fn what_lies_before_the_first_panel_is_counted() {
    for toml in BRANCHED {
        let [rough, fine] = [-14, -40].map(|edge| {
            let mut engine = FilterEngine::new(&H3, mesh(toml, edge)).unwrap();
            engine
                .around(0, 0.09375, &number(0.125), 0.0, engine.mesh.precision)
                .unwrap()
                .coefficient(0)
        });
        assert!(rough.overlaps(&fine), "{toml}");
        assert!(fine.width() < 1e-8, "{toml}: {}", fine.width());
    }
}

#[test]
fn the_bound_beside_a_join_holds_both_of_its_ends() {
    // Without a bend there is no logarithm to cover for the regular part.
    for toml in [BENT, &BENT.replace("100*", "1e-9*")] {
        let mut cells = h3(&problem_of(toml), 30);
        let mut engine = FilterEngine::new(&H3, cells.mesh().clone()).unwrap();
        let bound = engine.near_start(1, -12).unwrap().unwrap();
        for y in [2f64.powi(-12), 2f64.powi(-20)] {
            let v = &engine.mesh.starts()[1] + &number(y);
            assert!(bound.overlaps(&cells.over(&v).unwrap()), "{y}");
        }
    }
}

/// With S1 alone and a steady slope the bound is nearly attained, and without S1 it is.
#[test]
fn the_crude_bound_holds_for_each_part_of_an_operator() {
    static PARTS: std::sync::LazyLock<[Operator; 3]> = std::sync::LazyLock::new(|| {
        [(0, 0), (2, 0), (2, 3)].map(|(filter, place)| single(filter, place))
    });
    for toml in ["f2 = 'ln(x) + 1 - x'", "f2 = '(1 - x)^2/x'", BENT] {
        let mesh = h3(&problem_of(toml), 10).mesh().clone();
        for (index, operator) in PARTS.iter().chain([&H3]).enumerate() {
            let engine = FilterEngine::new(operator, mesh.clone()).unwrap();
            let mut cells = PiecewiseTaylor::new(Engine::Filters(engine));
            for v in [0.4, 1.3, 3.9, 12.0] {
                let (bound, value) =
                    (cells.crude_bound(v, 34).unwrap(), cells.at(&number(v)).unwrap());
                assert!(bound.overlaps(&value), "{toml} {index} {v}");
            }
        }
    }
    assert!(h3(&problem_of(BRANCHED[0]), 10).crude_bound(1.0, 34).is_none());
}

/// With these poles, y = 1 evolves into |z| = 1.09.
#[test]
fn no_free_evolution_outgrows_the_response_to_a_drive() {
    let terms = State { y: 0.0, z: 0.0 }.map(|value| TaylorModel::constant(60, &number(value)));
    let drive = Drive { terms, poles: Quadratic::new([4, 2]), radius: number(0.3) };
    let filter = PanelFilter::new(&drive, &State { y: number(1.0), z: number(0.0) }).unwrap();
    let filters = Filters { regular: filter.clone(), harmonic: filter };
    let largest = filters.states(&number(1.0)).unwrap().regular.z.abs();
    assert!(*largest.lo() > 1 && largest.hi() < response_bound(&number(1.0), &number(1.0)).lo());
}

#[test]
fn the_logarithmic_integral_is_within_its_bound() {
    const STEPS: u32 = 2000;
    // Each case lets one term of the bound dominate.
    for (p, edge, share) in [(1.0, 0, 1.0), (1.0, -40, 1.0), (0.02, 0, (-50f64).exp())] {
        let length = 2f64.powi(edge);
        // In r = (w/v)^p the kernel rises, so its values at the left ends sum to less than its integral.
        let kernel = |r: f64| -(-(length * share * (r.powf(1.0 / p) - 1.0)).exp_m1()).ln();
        let mean = (0..STEPS).map(|i| kernel(f64::from(i) / f64::from(STEPS))).sum::<f64>()
            / f64::from(STEPS);
        let integral = length * share.powf(p) / p * mean;
        let bound = logarithmic_integral(&number(p), edge).unwrap().approximate();
        assert!(integral < bound && bound < 3.0 * integral, "{p} {edge}");
    }
}

/// The target's disc comes so near to the end of that range that the kernel's pole is felt.
#[test]
fn what_lies_before_the_first_panel_is_counted_right_behind_it() {
    static OPERATOR: std::sync::LazyLock<Operator> = std::sync::LazyLock::new(|| single(2, 0));
    let [rough, mut fine] = [-6, -20]
        .map(|edge| FilterEngine::new(&OPERATOR, mesh("f2 = '(1 - x)^1.02'", edge)).unwrap());
    let origin = rough.mesh.origin(0);
    let nearest = number(origin) * (65.0 / 64.0);
    fine.panel_at(0, origin).unwrap();
    let truth = fine.far(0, origin, &nearest, 0.0, 40).unwrap().coefficient(0);
    let bound = rough.far(0, origin, &(nearest + origin), origin, 40).unwrap();
    assert!(bound.at(&number(-1.0)).overlaps(&truth) && truth.width() < 1e-3);
}
