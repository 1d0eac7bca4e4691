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
    /// An estimate of the rounding in a sample, from above.
    fn rounding(&self, _piece: usize, _v: f64) -> [f64; 4] {
        [0.0; 4]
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
}

impl GaussPanel {
    #[inline(always)]
    pub fn half(&self) -> f64 {
        0.5 * (self.right - self.left)
    }

    #[inline(always)]
    fn is_finite(&self) -> bool {
        self.values.as_flattened().iter().fold(true, |all, value| all & (value.abs() < 1e200))
    }

    /// The weighted size of the values at the middle.
    #[inline(always)]
    fn size(&self) -> f64 {
        self.values.iter().zip(WEIGHTS).map(|(values, weight)| weight * values[N / 2].abs()).sum()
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
        let panel = loop {
            match self.tried(index, 0.0, first)? {
                (_, false) if first > narrowest => first /= 2.0,
                (panel, _) => break panel,
            }
        };
        if !panel.is_finite() {
            return Err(obstacle(&panel, start));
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
                        if split < finest {
                            continue 'refine;
                        }
                        if analytic || !panel.is_finite() {
                            piece.obstacle = Some(obstacle(&panel, start));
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
        self.allow_for_constants(index, &mut piece);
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

    /// Rounding in a part that depends on Q² alone is smooth in v, so no panel shows it.
    fn allow_for_constants(&self, index: usize, piece: &mut MeshedPiece) {
        let relative = |panel: &GaussPanel| self.rounding(index, panel, 0.5) / panel.size();
        let at_end = relative(&piece.panels[piece.panels.len() - 1]);
        if at_end > self.tolerance
            && let relative = at_end.min(relative(&piece.panels[0]))
            && (self.tolerance..f64::INFINITY).contains(&relative)
        {
            piece.panels.iter_mut().for_each(|panel| panel.noise += relative * panel.size());
        }
    }

    /// At this `share` of the panel's width.
    fn rounding(&self, index: usize, panel: &GaussPanel, share: f64) -> f64 {
        let v = self.profile.starts()[index] + panel.left + share * (panel.right - panel.left);
        let scales = [1.0, self.inverse_a, 1.0, self.inverse_a];
        let rounding = self.profile.rounding(index, v);
        (0..4).map(|k| WEIGHTS[k] * scales[k] * rounding[k]).sum()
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
        let mut panel = GaussPanel { left, right, values: [[0.0; N]; 4], noise: 0.0 };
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
        let scale =
            if self.reach.graded_to.is_some() { 10.0 * size + 1e-280 } else { 1.0 + 0.01 * size };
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

fn obstacle(panel: &GaussPanel, start: f64) -> Error {
    let x = (-start - panel.left).exp();
    Error::Hypothesis(match panel.is_finite() {
        true => format!(
            "each piece must be smooth, but near x = {x:.4e} F2 has a pole or a kink, or varies too fast for the fast path; in the last case, {}",
            Remedy::Digits
        ),
        false => format!(
            "F2 and its derivatives must be defined and finite, and are not near x = {x:.4e}"
        ),
    })
}
