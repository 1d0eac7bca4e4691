//! The gluon as an LHAPDF set.

use crate::{Coupling, Error, Extraction, Order, PdfSet, Quantity, Result};
use rayon::prelude::*;
use rug::Rational;
use std::fmt::Write;

const MZ: f64 = 91.1876;
/// The table of alpha_s reaches past M_Z² by this factor, as readers interpolate worst at its ends.
const MARGIN: f64 = 1.5;

/// Readers interpolate with cubics, which the copies of a join at x/eta^n defeat unless the knots
/// are dense. These spacings keep the paper's G to 1e-4 for x <= 1e-2.
fn v_spacing(v: f64) -> f64 {
    if v < 4.5 { 0.03 } else { (0.005 * (0.8 * (v - 4.8).max(0.0)).exp()).min(0.1) }
}

fn t_spacing(t: f64) -> f64 {
    (0.008 * (0.45 * (t - 1.5).max(0.0)).exp()).min(0.1)
}

/// At least five knots from `from` to `to`, no further apart than `spacing` says.
fn knots(from: f64, to: f64, spacing: fn(f64) -> f64) -> Vec<f64> {
    let step = |&at: &f64| (at < to).then(|| at + spacing(at).min((to - from) / 4.0));
    let loose: Vec<f64> = std::iter::successors(Some(from), step).collect();
    let shrink = (to - from) / (loose[loose.len() - 1] - from);
    loose.iter().map(|at| from + (at - from) * shrink).collect()
}

/// `q2`, but off the two `ends`, where a threshold may lie.
fn inside(q2: f64, ends: &[f64]) -> f64 {
    q2.clamp(ends[0] * (1.0 + 1e-13), ends[1] * (1.0 - 1e-13))
}

fn list(values: impl Iterator<Item = f64>, separator: &str) -> String {
    values.map(|value| format!("{value:.10e}")).collect::<Vec<_>>().join(separator)
}

/// G at one Q, at each x for each member.
struct Column {
    q: f64,
    members: Vec<Vec<f64>>,
    /// The x of the knots below 1 at which G is extrapolated, and at which it is negative.
    marked: [Vec<f64>; 2],
}

/// What a user of the set should know about its `knots`, of which these are `marked`; perhaps nothing.
fn note(knots: usize, marked: &[Vec<f64>; 2]) -> String {
    let sentence = |(x, what): (&Vec<f64>, &str)| {
        let (lo, hi) = (x.iter().copied().reduce(f64::min)?, x.iter().copied().reduce(f64::max)?);
        Some(format!(
            "G is {what} at {} of {knots} knots, between x = {lo:.1e} and {hi:.1e}.",
            x.len()
        ))
    };
    let kinds = ["extrapolated beyond the data", "negative"];
    marked.iter().zip(kinds).filter_map(sentence).collect::<Vec<_>>().join(" ")
}

/// One member's part of its file between two thresholds. The package parton cannot read a single
/// column, so a photon of zero stands beside the gluon.
fn block(v: &[f64], columns: &[Column], member: usize) -> String {
    let mut text = format!(
        "{}\n{}\n21 22\n",
        list(v.iter().map(|v| (-v).exp()), " "),
        list(columns.iter().map(|column| column.q), " ")
    );
    for value in (0..v.len()).flat_map(|i| columns.iter().map(move |it| it.members[member][i])) {
        writeln!(text, "{value:.7e} 0").expect("writing to a string cannot fail");
    }
    text + "---\n"
}

impl Extraction {
    /// The gluon as an LHAPDF set called `name`: the name and the text of each file in the set's
    /// folder. A model with a covariance gets an error member for each of its directions. The key `Note`
    /// of the `.info` file, which comes first, says where G is extrapolated or negative.
    ///
    /// The set covers `x_min` <= x <= 1 and the range `q2`; by default a grid's own, or else 1e-9
    /// and a flexible fit's own Q² or 1 to 1e8 GeV², less at NLO the Q² at which alpha_s is too large. `progress`
    /// is told each share of the work that is done.
    ///
    /// ```
    /// let extraction = f2gluon::Extraction::default();
    /// let files = extraction.export("Mine", Some(0.1), Some([30.0, 31.0]), |_| ())?;
    /// assert_eq!([&files[0].0, &files[1].0], ["Mine.info", "Mine_0000.dat"]);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `name` is no plain file name, the range is too narrow, or G cannot be computed in it.
    pub fn export(
        &self,
        name: &str,
        x_min: Option<f64>,
        q2: Option<[f64; 2]>,
        progress: impl Fn(f64) + Sync,
    ) -> Result<Vec<(String, String)>> {
        if name.is_empty() || name.contains(['/', '\\']) {
            return Err(Error::argument(format!("set {name:?}"), "needs a name with no folder"));
        }
        let edges = self.source.q2_edges();
        let own = edges.first().zip(edges.last()).map(|(lo, hi)| [*lo, *hi]);
        // Far beyond its data, the correction of a flexible fit means nothing.
        let flexible = self.source.model().filter(|model| model.is_flexible());
        let own = own.or(flexible.and_then(|it| Some(it.parts().description.range.as_ref()?.q2)));
        let [mut lo, hi] = q2.or(own).unwrap_or([1.0, 1e8]);
        if q2.is_none() && !self.has_paper_kernel() {
            let mut starts = [lo, 1.5, 2.0, 3.0, 3.5, 5.0, 10.0].into_iter();
            lo = starts.find(|&start| start >= lo && self.at(start).is_ok()).unwrap_or(lo);
        }
        let x_min = x_min.unwrap_or((self.source.x_min() * (1.0 + 1e-6)).max(1e-9));
        self.at(hi).and(self.at(lo))?.check(x_min)?;
        if hi < 1.01 * lo || x_min > 0.5 {
            return Err(Error::argument(
                "range",
                "a set needs Q² to rise by at least 1%, and x to start below 0.5",
            ));
        }
        let edges = self.edges(lo, hi);
        let v: Vec<f64> = knots(0.0, -x_min.ln(), v_spacing).into_iter().rev().collect();
        let t: Vec<Vec<f64>> =
            edges.windows(2).map(|ends| knots(ends[0].ln(), ends[1].ln(), t_spacing)).collect();
        let scales = t.iter().map(Vec::len).sum::<usize>();
        let share = 1.0 / scales as f64;

        let mut members = Vec::<String>::new();
        let mut marked = [Vec::new(), Vec::new()];
        for (t, ends) in t.iter().zip(edges.windows(2)) {
            let column = |t: &f64| {
                let q2 = inside(t.exp(), ends);
                self.lhapdf_column(t.exp().sqrt(), q2, &v).inspect(|_| progress(share))
            };
            let columns: Vec<Column> = t.par_iter().map(column).collect::<Result<_>>()?;
            for (kind, all) in marked.iter_mut().enumerate() {
                all.extend(columns.iter().flat_map(|column| &column.marked[kind]));
            }
            members.resize(columns[0].members.len(), String::new());
            let texts = members.par_iter_mut().enumerate();
            texts.for_each(|(member, text)| *text += &block(&v, &columns, member));
        }
        let info =
            self.lhapdf_info(members.len(), x_min, [lo, hi], &note(v.len() * scales, &marked))?;
        let member = |(index, text): (usize, String)| {
            let kind = if index == 0 { "central" } else { "error" };
            (
                format!("{name}_{index:04}.dat"),
                format!("PdfType: {kind}\nFormat: lhagrid1\n---\n{text}"),
            )
        };
        Ok(std::iter::once((format!("{name}.info"), info))
            .chain(members.into_iter().enumerate().map(member))
            .collect())
    }

    /// The ends of a range of Q², and each threshold of the source, the coupling or the kernels between
    /// them: G has a corner or a step there.
    fn edges(&self, lo: f64, hi: f64) -> Vec<f64> {
        let counts_flavours = self.order() != Order::Lo || self.scheme.is_variable();
        let usual = (counts_flavours && !self.coupling.knows_flavours())
            .then(|| Order::Lo.default_coupling(&self.scheme));
        let thresholds = usual.iter().chain([&self.coupling]).flat_map(Coupling::thresholds);
        let k2 = self.scale().to_f64().powi(2);
        let mut edges = self.source.q2_edges();
        edges.extend(thresholds.map(Rational::to_f64).flat_map(|edge| [edge, edge / k2]));
        edges.retain(|edge| (lo * 1.001..hi / 1.001).contains(edge));
        edges.extend([lo, hi]);
        edges.sort_by(f64::total_cmp);
        edges.dedup_by(|a, b| *a < 1.001 * *b);
        edges
    }

    /// Pairs of Q and alpha_s for a range of Q², and on to M_Z, since LHAPDF freezes alpha_s past
    /// its table. Outside the range, `beyond` gives it.
    fn coupling_table(&self, [lo, hi]: [f64; 2], beyond: &Coupling) -> Result<Vec<(f64, f64)>> {
        let mut table = Vec::new();
        for ends in self.edges(lo.min(MZ * MZ / MARGIN), hi.max(MZ * MZ * MARGIN)).windows(2) {
            for t in knots(ends[0].ln(), ends[1].ln(), t_spacing) {
                let q2 = inside(t.exp(), ends);
                let coupling = if (lo..=hi).contains(&q2) { &self.coupling } else { beyond };
                table.push((t.exp().sqrt(), coupling.alpha_s(q2)?));
            }
        }
        Ok(table)
    }

    fn lhapdf_column(&self, q: f64, q2: f64, v: &[f64]) -> Result<Column> {
        let slice = self.at(q2)?;
        let mut members = vec![slice.values(Quantity::Gluon, v)?];
        if self.source.model().is_some() && self.source.has_errors() {
            for shifts in slice.deviations(Quantity::Gluon, v)? {
                members.push(shifts.iter().zip(&members[0]).map(|(shift, g)| g + shift).collect());
            }
        }
        let knots =
            || v.iter().zip(&members[0]).filter(|it| *it.0 > 0.0).map(|(v, &g)| ((-v).exp(), g));
        let marked = [
            knots().filter(|&(x, _)| slice.is_extrapolated(x)).map(|it| it.0).collect(),
            knots().filter(|&(_, g)| g < 0.0).map(|it| it.0).collect(),
        ];
        Ok(Column { q, members, marked })
    }

    /// The `.info` file.
    fn lhapdf_info(
        &self,
        members: usize,
        x_min: f64,
        [lo, hi]: [f64; 2],
        note: &str,
    ) -> Result<String> {
        let mut description = format!(
            "The {} gluon from F2 ({}) by f2gluon; scheme: {}; current: {}; alpha_s: {}, taken at {} Q. No quarks.",
            self.order().in_words().replace(' ', "-"),
            self.source.name(),
            self.scheme,
            self.current(),
            self.coupling,
            self.scale()
        );
        let mut beyond = self.coupling.clone();
        if [1.0 / MARGIN, MARGIN].iter().any(|factor| beyond.alpha_s(factor * MZ * MZ).is_err()) {
            description += " AlphaS_MZ is run at one loop from the end of the set's range.";
            let end = inside(MZ * MZ, &[lo, hi]);
            beyond = format!("{}@{}", self.coupling.alpha_s(end)?, end.sqrt()).parse()?;
        }
        let (at_mz, coupling) = (beyond.alpha_s(MZ * MZ)?, self.coupling_table([lo, hi], &beyond)?);
        for warning in self.warnings() {
            description += &format!(" Warning: {warning}.");
        }
        let highest = hi * (1.0 - 1e-9);
        let coupling_order = match self.coupling.loops() {
            Some(loops) => loops.saturating_sub(1),
            None => self.source.pdf_set().and_then(PdfSet::order).unwrap_or(0),
        };
        let is_fixed = self.scheme.masses().is_empty() && !self.scheme.is_variable();
        let masses = self.scheme.masses().iter().chain(self.scheme.exact_masses());
        let masses = masses.zip(["MCharm", "MBottom"]);
        Ok(format!(
            "SetDesc: {}\n{}SetIndex: 0\nAuthors: f2gluon\nReference: 'arXiv:0902.0372'\nFormat: lhagrid1\nDataVersion: 1\n\
             NumMembers: {members}\nParticle: 2212\nFlavors: [21, 22]\nOrderQCD: {}\nFlavorScheme: {}\nNumFlavors: {}\n\
             ErrorType: {}\nErrorConfLevel: 68.268949\nForcePositive: 0\nXMin: {x_min:.10e}\nXMax: 1.0\nQMin: {:.10e}\nQMax: {:.10e}\n\
             MZ: {MZ}\n{}AlphaS_MZ: {at_mz:.10e}\nAlphaS_OrderQCD: {coupling_order}\nAlphaS_Type: ipol\nAlphaS_Qs: [{}]\nAlphaS_Vals: [{}]\n",
            serde_json::Value::from(super::markup::printable(&description)),
            if note.is_empty() { String::new() } else { format!("Note: '{note}'\n") },
            self.order() as usize,
            if is_fixed { "fixed" } else { "variable" },
            self.at(highest)?.scheme().flavours(),
            if members > 1 { "symmhessian" } else { "replicas" },
            lo.sqrt(),
            hi.sqrt(),
            masses
                .map(|(mass, key)| format!("{key}: {:.10e}\n", mass.to_f64()))
                .collect::<String>(),
            list(coupling.iter().map(|knot| knot.0), ", "),
            list(coupling.iter().map(|knot| knot.1), ", "),
        ))
    }
}
