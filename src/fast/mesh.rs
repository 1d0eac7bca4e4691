//! Panels on which F2 is a polynomial to within the tolerance.
//!
//! Each piece is cut into octaves of the offset y from its start, and each octave into 2^k equal
//! panels, so that the bits of y tell the panel.

use super::basis::{BASIS, Lanes, N, lanes};
use crate::{Error, Remedy, Result, number::power_of_two_below};

/// The damped wave of Eq. (31) needs panels no wider than this.
const MAX_WIDTH: f64 = 1.0;
/// The first panel of a piece is never narrower than this.
pub const MIN_OFFSET: f64 = 1.0 / (1u64 << 54) as f64;
/// Nearer to x = 1 than this, doubles no longer tell x from 1.
pub const NEAREST: f64 = 1e-13;
/// Samples must stay below this, so that the steps after them cannot overflow.
const LARGEST: f64 = 1e200;
/// How the four functions of a profile enter H3, roughly.
const WEIGHTS: [f64; 4] = [12.0, 2.0, 12.0, 1.0];
/// An octave is halved at most this often, for an analytic F2 and for any other.
const MAX_SPLITS: [u32; 2] = [11, 4];

/// F2 at one Q², as a function of v.
pub trait Profile: Send + Sync + std::fmt::Debug {
    /// The v at which each piece starts; the first is 0.
    fn starts(&self) -> &[f64];
    /// F2, dF2/dlnQ², and their slopes in v.
    fn sample(&self, piece: usize, v: &Lanes) -> Result<[Lanes; 4]>;
    /// F2 alone.
    fn sample_f2(&self, piece: usize, v: &Lanes) -> Result<Lanes> {
        Ok(self.sample(piece, v)?[0])
    }
    /// Whether F2 is analytic on each piece. If not, panels are refined only so far.
    fn is_analytic(&self) -> bool;
    /// Whether no narrow feature can lie between samples of this `size` from `left` to `right` in v.
    fn hides_nothing(&self, _piece: usize, _left: f64, _right: f64, _size: f64) -> bool {
        true
    }
    /// An estimate of the rounding in a sample, from above. None if no digit of it is sure.
    fn rounding(&self, _piece: usize, _v: f64) -> Option<[f64; 4]> {
        Some([0.0; 4])
    }
    /// Whether the formula has a constant that is large enough to absorb a term, or to restore one
    /// from an underflow.
    fn has_huge_constant(&self, _piece: usize) -> bool {
        false
    }
    /// Whether a step towards a sample is too large for a double.
    fn overflows(&self, _piece: usize, _v: f64) -> bool {
        false
    }
}

#[derive(Debug, Clone)]
pub struct GaussPanel {
    /// Offsets from the piece's start.
    pub left: f64,
    pub right: f64,
    /// F2, (dF2/dlnQ²)/a, and their slopes, at the nodes.
    pub values: [Lanes; 4],
    /// What rounding in those adds to the result, where that exceeds the tolerance.
    pub noise: f64,
    /// The first Legendre coefficients, weighted as they enter H3.
    pub size: f64,
    /// What the polynomials miss, likewise: their last coefficients, and rounding that is smooth.
    pub tail: f64,
}

impl GaussPanel {
    #[inline(always)]
    pub fn half(&self) -> f64 {
        0.5 * (self.right - self.left)
    }

    #[inline(always)]
    fn is_finite(&self) -> bool {
        self.values.as_flattened().iter().fold(true, |all, value| all & (value.abs() < LARGEST))
    }

    #[inline(always)]
    pub fn offsets(&self) -> Lanes {
        let (half, nodes) = (self.half(), &BASIS.nodes);
        lanes(|i| self.left + half * (1.0 + nodes[i]))
    }
}

#[derive(Debug)]
pub struct MeshedPiece {
    pub start: f64,
    /// The first runs from offset 0 to a power of two; the octaves follow.
    pub panels: Vec<GaussPanel>,
    /// For each octave, the k of its 2^k panels.
    pub splits: Vec<u32>,
    /// Why the panels stop short of the reach, if they do.
    pub obstacle: Option<Error>,
}

/// The range of v that a mesh serves.
#[derive(Debug, Clone, Copy)]
pub struct Reach {
    pub top: f64,
    /// If given, the grading towards v = 0 goes down to here and accuracy is relative.
    pub graded_to: Option<f64>,
}

pub struct Mesher<'a> {
    pub profile: &'a dyn Profile,
    /// 4 pi / alpha_s.
    pub inverse_a: f64,
    pub tolerance: f64,
    pub reach: Reach,
}

impl Mesher<'_> {
    pub fn pieces(&self) -> Result<Vec<MeshedPiece>> {
        let starts = self.profile.starts();
        let mut pieces: Vec<MeshedPiece> = Vec::new();
        for (index, &start) in
            starts.iter().enumerate().take_while(|(_, start)| **start < self.reach.top)
        {
            let length = starts.get(index + 1).map_or(f64::INFINITY, |next| next - start);
            // The previous panel's polynomial is continued over the first one, which must be short.
            let first = match pieces.last().and_then(|piece| piece.panels.last()) {
                Some(last) => last.half() / 8.0,
                None => self.reach.graded_to.unwrap_or(0.5),
            };
            pieces.push(self.piece(index, length, power_of_two_below(first.min(length / 2.0)))?);
            if pieces[index].obstacle.is_some() {
                break;
            }
        }
        Ok(pieces)
    }

    fn piece(&self, index: usize, length: f64, mut first: f64) -> Result<MeshedPiece> {
        let start = self.profile.starts()[index];
        let analytic = self.profile.is_analytic();
        let narrowest = match self.reach.graded_to {
            _ if !analytic => 1e-3,
            // What a fractional power of v leaves unresolved there fades only as that power.
            Some(lowest) if index == 0 => lowest * 0.5f64.powi(36),
            _ => MIN_OFFSET,
        };
        let mut panel = loop {
            match self.tried(index, 0.0, first)? {
                (_, false) if first > narrowest => first /= 2.0,
                (panel, _) => break panel,
            }
        };
        if !panel.is_finite() {
            return Err(self.obstacle(index, &panel));
        }
        if index == 0 && analytic && first <= narrowest {
            self.match_rise(&mut panel)?;
        }
        let mut piece = MeshedPiece {
            start,
            panels: Vec::with_capacity(32),
            splits: Vec::new(),
            obstacle: None,
        };
        piece.panels.push(panel);

        let end = length.min(self.reach.top - start);
        let (mut octave, mut features) = (first, Vec::new());
        while piece.panels[piece.panels.len() - 1].right < end && piece.obstacle.is_none() {
            let before = piece.panels.len();
            let coarsest = (octave / MAX_WIDTH).max(1.0).log2() as u32;
            let finest = coarsest + MAX_SPLITS[usize::from(!analytic)];
            // The result keeps a tail from a narrow feature, where F2 itself is smooth again.
            let allowed = |&(end, width): &(f64, f64)| octave - end + 2.0 * width;
            let widest = features.iter().map(allowed).fold(octave, f64::min);
            'refine: for split in ((octave / widest).log2().ceil() as u32).clamp(coarsest, finest)..
            {
                piece.panels.truncate(before);
                let width = octave / f64::from(1 << split);
                for k in 0..1 << split {
                    let left = octave + f64::from(k) * width;
                    // A sliver at the piece's end joins the panel before it.
                    let right = if left + 1.2 * width >= length { length } else { left + width };
                    let (panel, is_resolved) = self.tried(index, left, right)?;
                    if !is_resolved {
                        // Narrower panels cannot mend an overflow.
                        if split < finest && (panel.is_finite() || !self.overflows(index, &panel)) {
                            continue 'refine;
                        }
                        if analytic || !panel.is_finite() {
                            piece.obstacle = Some(self.obstacle(index, &panel));
                            break;
                        }
                    }
                    piece.panels.push(panel);
                    if right >= end {
                        break;
                    }
                }
                piece.splits.push(split);
                if analytic && piece.obstacle.is_none() && 2.0 * octave < end {
                    features.extend(
                        (coarsest..split)
                            .filter_map(|coarser| self.last_feature(index, octave, coarser)),
                    );
                }
                break;
            }
            octave *= 2.0;
        }
        self.allow_for_smooth_rounding(index, &mut piece);
        Ok(piece)
    }

    /// The end and the width of the last panel that is not resolved, if an octave is halved `split` times.
    fn last_feature(&self, index: usize, octave: f64, split: u32) -> Option<(f64, f64)> {
        let width = octave / f64::from(1 << split);
        let fails = |&left: &f64| !self.tried(index, left, left + width).is_ok_and(|tried| tried.1);
        (0..1 << split)
            .rev()
            .map(|k| octave + f64::from(k) * width)
            .find(fails)
            .map(|left| (left + width, width))
    }

    /// Gives the slopes on the `panel` from x = 1 their true integrals. For the singlet they may be as
    /// singular as v^-0.99, and then most of the integral lies before the first node.
    fn match_rise(&self, panel: &mut GaussPanel) -> Result<()> {
        let [f2, evolution, ..] = self.profile.sample(0, &[panel.right; N])?;
        let rises = [f2[0], self.inverse_a * evolution[0]];
        let [_, _, slopes @ ..] = &mut panel.values;
        for (slope, rise) in slopes.iter_mut().zip(rises) {
            let missing = rise / panel.right - BASIS.legendre(slope)[0];
            *slope = slope.map(|value| value + missing);
        }
        // What else the polynomial misses stays on the panel, whose cells show it.
        panel.tail = 0.0;
        Ok(())
    }

    /// Rounding may be smooth in v, so that no panel shows it: in a part that depends on Q² alone, or
    /// in a term that underflows or is absorbed. To ask every panel is slow, so that takes a sign of it.
    fn allow_for_smooth_rounding(&self, index: usize, piece: &mut MeshedPiece) {
        let excess = |panel: &GaussPanel| {
            let rounding = self.rounding(index, panel, 0.5);
            (rounding > self.tolerance * panel.size && rounding.is_finite()).then_some(rounding)
        };
        let last = piece.panels.len() - 1;
        if self.profile.has_huge_constant(index)
            || [0, last / 2, last].iter().any(|&probe| excess(&piece.panels[probe]).is_some())
        {
            for panel in &mut piece.panels {
                let rounding = excess(panel).unwrap_or(0.0);
                panel.noise += rounding;
                panel.tail += rounding;
            }
        }
    }

    /// At this `share` of the panel's width.
    fn rounding(&self, index: usize, panel: &GaussPanel, share: f64) -> f64 {
        let v = self.profile.starts()[index] + panel.left + share * (panel.right - panel.left);
        let scales = [1.0, self.inverse_a, 1.0, self.inverse_a];
        match self.profile.rounding(index, v) {
            Some(rounding) => (0..4).map(|k| WEIGHTS[k] * scales[k] * rounding[k]).sum(),
            None if v < NEAREST => f64::INFINITY,
            // A pole must not pass as noise.
            None => 0.0,
        }
    }

    fn overflows(&self, index: usize, panel: &GaussPanel) -> bool {
        let start = self.profile.starts()[index];
        let is_huge = |value: &f64| (LARGEST..f64::INFINITY).contains(&value.abs());
        panel.values.as_flattened().iter().any(is_huge)
            || panel.offsets().iter().any(|offset| self.profile.overflows(index, start + offset))
    }

    /// Why no panel can be resolved here.
    fn obstacle(&self, index: usize, panel: &GaussPanel) -> Error {
        let x = (-self.profile.starts()[index] - panel.left).exp();
        if self.overflows(index, panel) {
            return overflow_near(x);
        }
        Error::Hypothesis(match panel.is_finite() {
            true => format!(
                "each piece must be smooth, but near x = {x:.4e} F2 has a pole or a kink, or varies too fast or loses too many digits for the fast path; in the last case, {}",
                Remedy::Digits
            ),
            false => format!(
                "F2 and its derivatives must be defined and finite, and are not near x = {x:.4e}"
            ),
        })
    }

    /// A panel, and whether it is resolved.
    fn tried(&self, index: usize, left: f64, right: f64) -> Result<(GaussPanel, bool)> {
        super::vectorised(
            #[inline(always)]
            || {
                let mut panel = self.panel(index, left, right)?;
                let is_resolved = self.resolved(index, &mut panel);
                Ok((panel, is_resolved))
            },
        )
    }

    #[inline(always)]
    fn panel(&self, index: usize, left: f64, right: f64) -> Result<GaussPanel> {
        let mut panel =
            GaussPanel { left, right, values: [[0.0; N]; 4], noise: 0.0, size: 0.0, tail: 0.0 };
        let (start, offsets) = (self.profile.starts()[index], panel.offsets());
        let [f2, evolution, f2_slope, evolution_slope] =
            self.profile.sample(index, &lanes(|i| start + offsets[i]))?;
        panel.values = [
            f2,
            lanes(|i| self.inverse_a * evolution[i]),
            f2_slope,
            lanes(|i| self.inverse_a * evolution_slope[i]),
        ];
        Ok(panel)
    }

    /// Whether the last Legendre coefficients, weighted as they enter H3, are negligible or mere
    /// rounding, and nothing hides between the nodes.
    ///
    /// On the panel from x = 1, a fractional power of v leaves a long, flat tail. What it omits shows
    /// at v = 0, where the true values are zero.
    #[inline(always)]
    fn resolved(&self, index: usize, panel: &mut GaussPanel) -> bool {
        let from_one = index == 0 && panel.left == 0.0 && self.profile.is_analytic();
        let (mut tail, mut size) = (0.0, 0.0);
        for (values, weight) in panel.values.iter().zip(WEIGHTS) {
            let coefficients = BASIS.legendre(values);
            tail += weight * (coefficients[N - 1].abs() + 0.1 * coefficients[N - 2].abs());
            if from_one {
                tail += 4.0 * weight * coefficients.iter().rfold(0.0, |rest, c| c - rest).abs();
            }
            size += weight * (coefficients[0].abs() + coefficients[1].abs());
        }
        (panel.size, panel.tail) = (size, tail);
        let mut scale = 1.0 + 0.01 * size;
        if self.reach.graded_to.is_some() {
            scale = scale.min(10.0 * size + 1e-280);
        }
        if !panel.is_finite() {
            return false;
        }
        if tail > self.tolerance * scale {
            if [0.5, 0.05, 0.95]
                .iter()
                .all(|&share| tail > 4.0 * self.rounding(index, panel, share))
            {
                return false;
            }
            panel.noise = 10.0 * tail;
        }
        let start = self.profile.starts()[index];
        self.profile.hides_nothing(index, start + panel.left, start + panel.right, size)
    }
}

/// For an F2 that may be sound, but is out of the fast path's reach.
pub fn overflow_near(x: f64) -> Error {
    let problem = format!("its formula overflows the fast path's doubles; {}", Remedy::Digits);
    Error::argument(format!("F2 near x = {x:.4e}"), problem)
}
