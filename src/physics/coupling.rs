//! The strong coupling, through 1/a = 4 pi/alpha_s.

use super::{Branch, Running, beta::Law};
use crate::{Decimal, Error, Result, number::Interval};
use rug::Rational;
use std::{
    f64::consts::PI,
    str::FromStr,
    sync::{Arc, LazyLock},
};

/// alpha_s as a function of Q². The default is Eq. (55) with the paper's Lambdas.
///
/// It parses from `paper`; from a bare number, which is a fixed value; or from `VALUE@Q`, which
/// runs at one loop from that value at Q GeV and is continuous at the thresholds. The last form
/// takes these options:
///
/// | Option | Meaning |
/// |---|---|
/// | `,mc=M` and `,mb=M` | The thresholds, 1.3 and 4.5 GeV unless given; `,mb=none` stops at four flavours |
/// | `,nf=N` | A fixed number of flavours |
/// | `,loops=2` | The usual expansion to second order in 1/ln(Q²/Lambda²) |
/// | `,loops=2,exact` | The solution of the differential equation at two loops |
/// | `,loops=3` | The same at three loops, where alpha_s jumps at each threshold, a pole mass |
///
/// ```
/// let coupling: f2gluon::Coupling = "0.118@91.1876".parse()?;
/// assert!((coupling.alpha_s(91.1876 * 91.1876)? - 0.118).abs() < 1e-15);
/// # Ok::<(), f2gluon::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Coupling {
    /// Squared masses; at a threshold itself the lower branch holds.
    thresholds: Arc<[Rational]>,
    branches: Arc<[Branch]>,
    /// The flavours of the first branch, if the coupling knows them.
    flavours: Option<usize>,
    /// On alpha_s, to vary it.
    factor: f64,
    /// How this coupling was asked for.
    label: Arc<str>,
}

/// Below charm's threshold.
const LIGHT_FLAVOURS: usize = 3;

fn squared(text: &'static str) -> Rational {
    Decimal::literal(text).exact().clone().square()
}

impl Default for Coupling {
    fn default() -> Self {
        static PAPER: LazyLock<Coupling> = LazyLock::new(|| {
            let lambdas = [(3, "0.1436"), (4, "0.1204"), (5, "0.0878")];
            let law = |flavours| Law { loops: 1, flavours, is_exact: false };
            let branches =
                lambdas.map(|(nf, lambda)| Branch::with_lambda(law(nf), squared(lambda)));
            Coupling::of(default_thresholds(), branches.into(), Some(LIGHT_FLAVOURS), "paper")
        });
        PAPER.clone()
    }
}

fn default_thresholds() -> Vec<Rational> {
    vec![squared("1.3"), squared("4.5")]
}

impl Coupling {
    /// alpha_s at `q2` GeV².
    ///
    /// # Errors
    /// If `q2` is not above Lambda².
    pub fn alpha_s(&self, q2: f64) -> Result<f64> {
        Ok(4.0 * PI / self.running(Decimal::try_from(q2)?.exact())?.inverse_a)
    }

    pub(crate) fn of(
        thresholds: Vec<Rational>,
        branches: Vec<Branch>,
        flavours: Option<usize>,
        label: &str,
    ) -> Self {
        Self {
            thresholds: thresholds.into(),
            branches: branches.into(),
            flavours,
            factor: 1.0,
            label: label.into(),
        }
    }

    /// From 0.118 at 91.2 GeV with these `options`, which must be well formed. If it cannot run down to
    /// its thresholds, it fails when it is used.
    pub(crate) fn world_average(options: &str) -> Self {
        format!("0.118@91.2,{options}").parse().unwrap_or_else(Self::unknown)
    }

    /// The options for the solution of the differential equation at so many `loops`, or at three for more.
    pub(crate) fn solved_at(loops: usize) -> &'static str {
        match loops {
            ..=1 => "",
            2 => ",loops=2,exact",
            _ => ",loops=3",
        }
    }

    /// A coupling that fails for this reason, but only when it is used.
    pub(crate) fn unknown(reason: impl ToString) -> Self {
        Self::of(Vec::new(), vec![Branch::Unknown(reason.to_string())], None, "unknown")
    }

    /// With alpha_s times `factor` at every Q², for the fast path.
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self {
            factor: self.factor * factor,
            label: format!("{factor} × {self}").into(),
            ..self.clone()
        }
    }

    pub(crate) fn running(&self, q2: &Rational) -> Result<Running<f64>> {
        if *q2 > 0
            && let Running { inverse_a, slope } = self.branch(q2).running(q2)?
            && inverse_a > 0.0
        {
            return Ok(Running { inverse_a: inverse_a / self.factor, slope: slope / self.factor });
        }
        let problem = "must be positive and above Lambda², where alpha_s has its pole (for the paper's alpha_s, at 0.0206 GeV²)";
        Err(Error::argument(format!("Q² = {}", Interval::of(64, q2).approximate()), problem))
    }

    /// The flavours at `q2`. A fixed value or a table does not say, and gets the default thresholds.
    pub(crate) fn flavours(&self, q2: &Rational) -> usize {
        match self.flavours {
            Some(first) => first + self.thresholds.partition_point(|threshold| threshold < q2),
            None => Self::default().flavours(q2),
        }
    }

    /// Whether the flavours are the coupling's own.
    pub(crate) fn knows_flavours(&self) -> bool {
        self.flavours.is_some()
    }

    /// The branch at `q2`, for enclosures.
    pub(crate) fn exact_branch(&self, q2: &Rational) -> Result<&Branch> {
        if self.factor == 1.0 { Ok(self.branch(q2)) } else { Err(Branch::not_certifiable()) }
    }

    pub(crate) fn branch(&self, q2: &Rational) -> &Branch {
        &self.branches[self.thresholds.partition_point(|threshold| threshold < q2)]
    }

    pub(crate) fn thresholds(&self) -> &[Rational] {
        &self.thresholds
    }

    /// The loops at which it runs: 0 if it is fixed, and none if that is not known.
    pub(crate) fn loops(&self) -> Option<usize> {
        self.branches[0].loops()
    }

    /// Continues `known`, which runs by `law`, across `thresholds`, the first of which is charm's.
    fn through(known: Branch, law: Law, thresholds: Vec<Rational>, label: &str) -> Result<Self> {
        // The threshold above this many flavours.
        let above = |flavours: usize| &thresholds[flavours - LIGHT_FLAVOURS];
        let mut branches = vec![known];
        for flavours in (LIGHT_FLAVOURS..law.flavours).rev() {
            branches.insert(0, branches[0].matched(above(flavours), Law { flavours, ..law })?);
        }
        for flavours in law.flavours + 1..=thresholds.len() + LIGHT_FLAVOURS {
            let last = &branches[branches.len() - 1];
            branches.push(last.matched(above(flavours - 1), Law { flavours, ..law })?);
        }
        Ok(Self::of(thresholds, branches, Some(LIGHT_FLAVOURS), label))
    }

    /// One or two loops from Lambda for `flavours`, which the `masses` from charm on must reach.
    pub(crate) fn from_lambda(
        loops: usize,
        flavours: usize,
        lambda: f64,
        masses: &[f64],
    ) -> Result<Self> {
        let square = |value: f64| Ok(Decimal::try_from(value)?.exact().clone().square());
        let law = Law { loops, flavours, is_exact: false };
        let thresholds = masses.iter().map(|&mass| square(mass)).collect::<Result<_>>()?;
        let label = format!("{loops}-loop, Lambda{flavours} = {lambda} GeV");
        Self::through(Branch::with_lambda(law, square(lambda)?), law, thresholds, &label)
    }
}

impl std::fmt::Display for Coupling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.label)
    }
}

impl FromStr for Coupling {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let label = text.trim().to_owned();
        if label == "paper" {
            return Ok(Self::default());
        }
        let refuse = |problem: &str| Error::argument(format!("alpha_s '{label}'"), problem);
        let forms = "expected 'paper', a fixed value, or VALUE@Q[,mc=M][,mb=M][,nf=N][,loops=2[,exact] or ,loops=3], all between 1e-6 and 1e6";
        let number = |text: &str| match text.parse::<Decimal>() {
            Ok(number) if (1e-6..=1e6).contains(&number.to_f64()) => Ok(number.exact().clone()),
            _ => Err(refuse(forms)),
        };
        let Some((value, rest)) = label.split_once('@') else {
            return Ok(Self::of(Vec::new(), vec![Branch::fixed(number(&label)?)], None, &label));
        };
        let mut options = rest.split(',');
        let reference = number(options.next().unwrap_or_default())?.square();
        let [mut charm, bottom] = default_thresholds().try_into().expect("two thresholds");
        let mut bottom = Some(bottom);
        let mut fixed_flavours = None;
        let mut loops = 1;
        let mut is_exact = false;
        for option in options.map(str::trim) {
            match option.split_once('=') {
                Some(("mc", mass)) => charm = number(mass)?.square(),
                Some(("mb", "none")) => bottom = None,
                Some(("mb", mass)) => bottom = Some(number(mass)?.square()),
                Some(("nf", count @ ("3" | "4" | "5" | "6"))) => {
                    fixed_flavours = count.parse().ok()
                }
                Some(("loops", count @ ("1" | "2" | "3"))) => {
                    loops = count.parse().unwrap_or(loops)
                }
                None if option == "exact" => is_exact = true,
                _ => return Err(refuse(forms)),
            }
        }
        if bottom.as_ref().is_some_and(|bottom| charm >= *bottom) {
            return Err(refuse("mc must lie below mb"));
        }
        if (loops, fixed_flavours) == (3, Some(6)) {
            return Err(refuse("three loops run with at most five flavours"));
        }
        let thresholds: Vec<_> = std::iter::once(charm).chain(bottom).collect();
        let heavy_flavours = thresholds.partition_point(|threshold| *threshold < reference);
        let flavours = fixed_flavours.unwrap_or(LIGHT_FLAVOURS + heavy_flavours);
        let law = Law { loops, flavours, is_exact: is_exact || loops == 3 };
        let known = Branch::fixed(number(value)?).matched(&reference, law)?;
        match fixed_flavours {
            Some(_) => Ok(Self::of(Vec::new(), vec![known], fixed_flavours, &label)),
            None => Self::through(known, law, thresholds, &label),
        }
    }
}
