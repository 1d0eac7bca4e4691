//! Usual mistakes, tried on the fast path against an audit's failures.

use super::{
    entries::Entry,
    judge::{Judgement, Status},
};
use crate::{Coupling, Decimal, Extraction, Order, Result, Scheme};

/// At most this many failures, spread over the table, are tried.
const SAMPLE: usize = 40;

/// The ways in which programs run alpha_s beyond leading order.
const COUPLINGS: [(&str, &str); 3] = [
    ("loops=2", "is the expansion at two loops"),
    ("loops=2,exact", "is the exact solution at two loops"),
    ("loops=3", "runs at three loops"),
];

/// A usual mistake that would explain the failures.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Slip {
    /// The mistake, as a clause.
    pub description: String,
    /// The choice under which the values would be right, if there is one, as in `("scheme", "nf4")`.
    pub setting: Option<(&'static str, String)>,
}

impl Slip {
    fn new(description: impl Into<String>) -> Self {
        Self { description: description.into(), setting: None }
    }
}

/// A slip, as the way to compute what it would give.
struct Candidate {
    slip: Slip,
    extraction: Extraction,
    /// What the table's Q² column would then stand for.
    scale: fn(f64) -> f64,
    /// The factor on the value, given x.
    factor: fn(f64) -> f64,
}

/// A failed entry, its value, and the fast path's.
struct Failure<'a> {
    entry: &'a Entry,
    value: f64,
    right: f64,
}

fn fast(extraction: &Extraction, entry: &Entry, x: f64, q2: f64) -> Option<f64> {
    Some(extraction.at(q2).ok()?.batch(entry.quantity, &[x]).ok()?[0])
}

/// Whether at least four in five of the `items` pass, and there is one.
fn mostly<T>(items: &[T], passes: impl Fn(&T) -> bool) -> bool {
    !items.is_empty() && items.iter().filter(|item| !passes(item)).nth(items.len() / 5).is_none()
}

fn candidates(right: &Extraction) -> Result<Vec<Candidate>> {
    let plain = |description: &str| Candidate {
        slip: Slip::new(description),
        extraction: right.clone(),
        scale: |q2| q2,
        factor: |_| 1.0,
    };
    let mut all = vec![
        Candidate { scale: |q| q * q, ..plain("the column of Q² holds Q") },
        Candidate { scale: f64::sqrt, ..plain("Q was used where Q² belongs") },
        Candidate { factor: f64::recip, ..plain("the values are g, not G = x g") },
        Candidate {
            scale: |q2| q2 * (1.0 - 1e-15),
            ..plain("Q² is rounded to just above a threshold, where alpha_s jumps")
        },
    ];
    let mut add = |description: &str, name, value: &str, extraction| {
        let slip = Slip { setting: Some((name, value.into())), ..Slip::new(description) };
        all.push(Candidate { slip, extraction, ..plain("") });
    };

    for other in Order::ALL.into_iter().filter(|&other| other != right.order()) {
        let description = format!(
            "{} for {}: the values are of {}",
            other.capitals(),
            right.order().capitals(),
            other.in_words()
        );
        // It may have been run with its own defaults, in this scheme, or with this coupling too.
        let switched = right.at_order(other);
        let same_coupling = switched.clone().with_coupling(right.coupling().clone());
        for extraction in [right.clone().with_order(other), switched, same_coupling] {
            add(&description, "qcd", &other.to_string(), extraction);
        }
    }
    let scheme = right.scheme();
    let (charm, bottom) = scheme.masses_or_default();
    if right.order() != Order::Lo {
        let thresholds = scheme.thresholds_option();
        for (loops, how) in COUPLINGS {
            let coupling = Coupling::world_average(&format!("{loops}{thresholds}"));
            let extraction = right.clone().with_coupling(coupling.clone());
            add(&format!("alpha_s {how}"), "alphas", &coupling.to_string(), extraction);
        }
    }
    if let Some(model) =
        right.source().model().filter(|model| model.parameter("a2") == Some(2.301e-3))
    {
        let printed = model.with_parameter("a2", Decimal::literal("2.301e-4"))?;
        let description = "a2 is the misprinted 2.301e-4 of Table I, not 2.301e-3";
        add(description, "f2", "block-durand-printed", right.with_source(printed.into()));
    }
    let with = |scheme: Scheme| right.clone().with_scheme(scheme);
    for flavours in 3..=5 {
        let description = format!("the values are for {flavours} massless flavours");
        add(&description, "scheme", &format!("nf{flavours}"), with(Scheme::massless(flavours)?));
    }
    if scheme.heavy_count() > 0 {
        let lighter = scheme.with_masses(Decimal::literal("1.25"), bottom.clone());
        lighter.into_iter().for_each(|it| add("M_c is 1.25 GeV", "mc", "1.25", with(it)));
        let alone = scheme.with_masses(charm.clone(), None)?;
        add("the bottom flavour is left out", "mb", "none", with(alone));
    }
    if scheme.masses().is_empty() {
        let description = "the values are for massive charm and bottom flavours";
        add(description, "scheme", "massive", with(Scheme::massive(charm, bottom)?));
    }
    if let ([], Ok(exact)) = (scheme.exact_masses(), scheme.to_general_mass()) {
        let description = "the values are for charm and bottom with their exact masses";
        add(description, "scheme", "general-mass", with(exact));
    }
    Ok(all)
}

impl Candidate {
    /// Whether it takes away over 99% of the failure's distance from the fast path's own value.
    fn explains(&self, Failure { entry, value, right }: &Failure) -> bool {
        let (x, q2) = (entry.x.to_f64(), (self.scale)(entry.q2.to_f64()));
        fast(&self.extraction, entry, x, q2).is_some_and(|wrong| {
            (value - wrong * (self.factor)(x)).abs() < 0.01 * (value - right).abs().min(value.abs())
        })
    }
}

/// One factor on every value of the quantities that fail.
fn constant_ratio(rows: &[Judgement], failures: &[Failure]) -> Option<Slip> {
    let affected = rows.iter().filter(|row| {
        row.ratio.is_finite() && failures.iter().any(|it| it.entry.quantity == row.entry.quantity)
    });
    let (mut ratios, points): (Vec<f64>, Vec<_>) =
        affected.map(|row| (row.ratio, (&row.entry.x, &row.entry.q2))).unzip();
    ratios.sort_by(f64::total_cmp);
    let ratio = *ratios.get(ratios.len() / 2)?;
    let spread = (0.05 * (ratio - 1.0).abs()).min(1e-3 * ratio.abs());
    let is_constant = mostly(&ratios, |other| (other - ratio).abs() <= spread);
    let points_differ = points.iter().any(|&other| other != points[0]);
    (is_constant && points_differ && (ratio - 1.0).abs() > 1e-13).then(|| {
        let places = 6 + (-(ratio - 1.0).abs().log10()).clamp(0.0, 9.0) as usize;
        let shown: f64 = format!("{ratio:.places$e}").parse().unwrap_or(ratio);
        let fraction = (1..=30).map(f64::from).find_map(|below| {
            let above = (ratio * below).round();
            ((above / below - ratio).abs() < 1e-6 * (ratio - 1.0).abs().min(1.0))
                .then_some((above, below))
        });
        let fraction = fraction.filter(|(_, below)| *below > 1.0);
        let fraction = fraction.map_or(String::new(), |(a, b)| format!(", which is {a}/{b}"));
        Slip::new(format!(
            "the values are off by a constant ratio, a factor of {shown:?}{fraction}"
        ))
    })
}

/// The powers of ten of a decimal's first and last digits, as it is spelled.
fn places(number: &Decimal) -> [i32; 2] {
    let text = number.to_string();
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let last = match mantissa.split_once('.') {
        Some((_, fraction)) if fraction != "0" => -(fraction.len() as i32),
        Some((whole, _)) => (whole.len() - whole.trim_end_matches('0').len()) as i32,
        None => (mantissa.len() - mantissa.trim_end_matches('0').len()) as i32,
    };
    [number.to_f64().log10().floor() as i32, last + exponent.parse().unwrap_or(0)]
}

/// How far a column's numbers may have been moved by printing, with a fixed count of either
/// significant digits or decimal places. A column of one digit was typed, and not rounded.
fn half_unit<'a>(column: impl Iterator<Item = &'a Decimal>) -> impl Fn(&Decimal) -> f64 {
    let (span, finest) = column.map(places).fold((0, i32::MAX), |(span, finest), [first, last]| {
        (span.max(first - last), finest.min(last))
    });
    move |number| {
        let [first, last] = places(number);
        if span == 0 { 0.0 } else { 0.5 * 10f64.powi(last.min((first - span).max(finest))) }
    }
}

/// Coordinates that were printed with fewer digits than the values were computed with.
fn rounding(right: &Extraction, rows: &[Judgement], failures: &[Failure]) -> Option<Slip> {
    let half_x = half_unit(rows.iter().map(|row| &row.entry.x));
    let half_q2 = half_unit(rows.iter().map(|row| &row.entry.q2));
    // Each failure's error, and the most that rounding x, or Q², could have caused.
    let budget = |failure: &Failure| {
        let Entry { x, q2, .. } = failure.entry;
        let reach = |dx: f64, dq2: f64| {
            let moved = [-1.0, 1.0].into_iter().filter_map(|sign| {
                fast(right, failure.entry, x.to_f64() + sign * dx, q2.to_f64() + sign * dq2)
            });
            moved.fold(0.0, |most, value| (value - failure.right).abs().max(most))
        };
        [(failure.value - failure.right).abs(), reach(half_x(x), 0.0), reach(0.0, half_q2(q2))]
    };
    let budgets: Vec<[f64; 3]> = failures.iter().map(budget).collect();
    let suspects = [("x", [1.0, 0.0]), ("Q²", [0.0, 1.0]), ("x and Q²", [1.0, 1.0])];
    let shares = suspects.map(|(name, [of_x, of_q2])| {
        let share = |[error, x, q2]: &[f64; 3]| error / (of_x * x + of_q2 * q2);
        (name, budgets.iter().map(share).collect::<Vec<_>>())
    });
    let fits = |share: &f64| *share < 1.05;
    // Rounding uses a fair part of its room; much smaller errors have another cause.
    let likely = shares.iter().filter(|(_, shares)| {
        mostly(shares, fits) && shares.iter().any(|share| fits(share) && *share > 0.05)
    });
    let (name, _) =
        likely.min_by_key(|(_, shares)| shares.iter().filter(|it| !fits(it)).count())?;
    Some(Slip::new(format!(
        "the rounding of {name}: the values belong to points with more digits than are given; print them all"
    )))
}

/// The slips that explain four in five of the failures.
pub(super) fn explaining(extraction: &Extraction, rows: &[Judgement]) -> Vec<Slip> {
    let failed = rows.iter().filter(|row| row.status == Status::Fail && row.error.is_finite());
    let failed: Vec<&Entry> = failed.map(|row| &row.entry).collect();
    let sample = failed.iter().step_by(failed.len() / SAMPLE + 1).filter_map(|&entry| {
        let right = fast(extraction, entry, entry.x.to_f64(), entry.q2.to_f64())?;
        Some(Failure { entry, value: entry.value()?.to_f64(), right })
    });
    let failures: Vec<Failure> = sample.collect();
    if failures.is_empty() {
        return Vec::new();
    }
    let fits = |candidate: &Candidate| mostly(&failures, |failure| candidate.explains(failure));
    let candidates = candidates(extraction).unwrap_or_default();
    let mut slips: Vec<Slip> = candidates.into_iter().filter(fits).map(|it| it.slip).collect();
    slips.dedup_by(|a, b| a.description == b.description);
    slips.extend(constant_ratio(rows, &failures));
    if slips.is_empty() {
        slips.extend(rounding(extraction, rows, &failures));
    }
    slips
}
