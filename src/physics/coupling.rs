//! The strong coupling, through a = 4 pi / alpha_s.

use super::Branch;
use crate::{Decimal, Error, Result, number::Interval, spline::Spline};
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
/// takes `,mc=M` and `,mb=M` (1.3 and 4.5 unless given), `,nf=N` for a fixed number of flavours,
/// and `,loops=2`, which is the usual expansion to second order in 1/ln(Q²/Lambda²).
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

fn squared(text: &'static str) -> Rational {
    Decimal::literal(text).exact().clone().square()
}

impl Default for Coupling {
    fn default() -> Self {
        static PAPER: LazyLock<Coupling> = LazyLock::new(|| {
            let lambdas = [(3, "0.1436"), (4, "0.1204"), (5, "0.0878")];
            let branches = lambdas.map(|(nf, lambda)| Branch::with_lambda(1, nf, squared(lambda)));
            Coupling::of(default_thresholds(), branches.into(), Some(3), "paper")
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
        Ok(4.0 * PI / self.inverse(&q2.try_into()?)?)
    }

    fn of(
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

    /// The default at NLO.
    pub(crate) fn two_loop_default() -> Self {
        static DEFAULT: LazyLock<Coupling> =
            LazyLock::new(|| "0.118@91.2,loops=2".parse().expect("a valid coupling"));
        DEFAULT.clone()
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

    /// a = 4 pi / alpha_s.
    pub(crate) fn inverse(&self, q2: &Decimal) -> Result<f64> {
        Ok(self.running(q2.exact())?[0])
    }

    /// a, and its derivative in ln Q².
    pub(crate) fn running(&self, q2: &Rational) -> Result<[f64; 2]> {
        let running = if *q2 > 0 { self.branch(q2).running(q2)? } else { [0.0; 2] };
        if running[0] > 0.0 {
            return Ok(running.map(|part| part / self.factor));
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

    /// Continues `known`, which has `flavours`, across `thresholds`, the first of which is charm's.
    fn through(
        known: Branch,
        flavours: usize,
        thresholds: Vec<Rational>,
        label: String,
    ) -> Result<Self> {
        let mut branches = vec![known];
        for lower in (3..flavours).rev() {
            branches.insert(0, branches[0].matched(&thresholds[lower - 3], lower)?);
        }
        for higher in flavours + 1..=thresholds.len() + 3 {
            branches.push(branches[higher - 4].matched(&thresholds[higher - 4], higher)?);
        }
        Ok(Self::of(thresholds, branches, Some(3), &label))
    }

    /// One or two loops from Lambda for `flavours`, which the `masses` from charm on must reach.
    pub(crate) fn from_lambda(
        loops: usize,
        flavours: usize,
        lambda: f64,
        masses: &[f64],
    ) -> Result<Self> {
        let square = |value: f64| Ok(Decimal::try_from(value)?.exact().clone().square());
        let known = Branch::with_lambda(loops, flavours, square(lambda)?);
        let thresholds = masses.iter().map(|&mass| square(mass)).collect::<Result<_>>()?;
        Self::through(
            known,
            flavours,
            thresholds,
            format!("{loops}-loop, Lambda{flavours} = {lambda} GeV"),
        )
    }

    /// From pairs of Q and alpha_s. Q never falls, and a repeated Q marks a threshold.
    pub(crate) fn from_table(table: &[(f64, f64)]) -> Result<Self> {
        let (mut thresholds, mut branches) = (Vec::new(), Vec::new());
        for run in table.chunk_by(|a, b| a.0 < b.0) {
            let knots: Vec<f64> = run.iter().map(|(q, _)| 2.0 * q.ln()).collect();
            let values: Vec<f64> = run.iter().map(|(_, alpha_s)| 4.0 * PI / alpha_s).collect();
            branches.push(Branch::Table(Arc::new(Spline::through(&knots, &values, 3))));
            thresholds.push(Decimal::try_from(run[run.len() - 1].0)?.exact().clone().square());
        }
        thresholds.pop();
        Ok(Self::of(thresholds, branches, None, "tabulated"))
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
        let forms = "expected 'paper', a fixed value, or VALUE@Q[,mc=M][,mb=M][,nf=N][,loops=2], all between 1e-6 and 1e6";
        let number = |text: &str| match text.parse::<Decimal>() {
            Ok(number) if (1e-6..=1e6).contains(&number.to_f64()) => Ok(number.exact().clone()),
            _ => Err(refuse(forms)),
        };
        let Some((value, rest)) = label.split_once('@') else {
            return Ok(Self::of(Vec::new(), vec![Branch::fixed(number(&label)?)], None, &label));
        };
        let mut options = rest.split(',');
        let reference = number(options.next().unwrap_or_default())?.square();
        let (mut thresholds, mut fixed_flavours) = (default_thresholds(), None);
        let mut two_loops = false;
        for option in options {
            match option.trim().split_once('=') {
                Some(("mc", mass)) => thresholds[0] = number(mass)?.square(),
                Some(("mb", mass)) => thresholds[1] = number(mass)?.square(),
                Some(("nf", count @ ("3" | "4" | "5" | "6"))) => {
                    fixed_flavours = count.parse().ok()
                }
                Some(("loops", count @ ("1" | "2"))) => two_loops = count == "2",
                _ => return Err(refuse(forms)),
            }
        }
        if thresholds[0] >= thresholds[1] {
            return Err(refuse("mc must lie below mb"));
        }
        let flavours =
            fixed_flavours.unwrap_or(3 + thresholds.partition_point(|mass| *mass < reference));
        let known = Branch::fixed(number(value)?);
        let known = match two_loops {
            true => known.two_loop_matched(&reference, flavours)?,
            false => known.matched(&reference, flavours)?,
        };
        match fixed_flavours {
            Some(_) => Ok(Self::of(Vec::new(), vec![known], fixed_flavours, &label)),
            None => Self::through(known, flavours, thresholds, label),
        }
    }
}
