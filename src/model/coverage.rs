//! The region of x and Q² that the data behind a model cover.

use serde::Deserialize;

/// An outline bridges a notch in the data only if that is narrower than this factor in Q².
const WIDEST_NOTCH: f64 = 5.0;
/// Keeps a point on the outline inside it, whatever the rounding.
const SLACK: f64 = 1e-12;

/// A box, and within it perhaps two outlines. These are corners [Q², x], by rising Q², joined by
/// lines that are straight in the logarithms.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Coverage {
    pub x: [f64; 2],
    pub q2: [f64; 2],
    #[serde(default)]
    pub lowest_x: Vec<[f64; 2]>,
    #[serde(default)]
    pub highest_x: Vec<[f64; 2]>,
}

fn between([left, right]: [[f64; 2]; 2], q2: f64) -> f64 {
    left[1] * (right[1] / left[1]).powf((q2 / left[0]).ln() / (right[0] / left[0]).ln())
}

/// The hull of `points` [Q², x] towards large x if `side` is 1, and small x if it is -1.
fn outline(mut points: Vec<[f64; 2]>, side: f64) -> Vec<[f64; 2]> {
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then((side * b[1]).total_cmp(&(side * a[1]))));
    points.dedup_by_key(|point| point[0]);
    let mut corners: Vec<[f64; 2]> = Vec::new();
    for point in points {
        while let [.., before, last] = corners[..] {
            let outwards = side * (last[1] / between([before, point], last[0])).ln();
            let is_bridged = outwards < 0.0 && point[0] <= WIDEST_NOTCH * before[0];
            if !is_bridged && outwards.abs() > 1e-3 * SLACK {
                break;
            }
            corners.pop();
        }
        corners.push(point);
    }
    corners
}

fn along(outline: &[[f64; 2]], q2: f64) -> Option<f64> {
    let next = outline.partition_point(|corner| corner[0] < q2);
    if next == 0 || next == outline.len() {
        return outline.get(next).or(outline.last()).map(|corner| corner[1]);
    }
    Some(between([outline[next - 1], outline[next]], q2))
}

impl Coverage {
    /// The region of some points [Q², x].
    pub fn covering(points: Vec<[f64; 2]>) -> Self {
        let extent = |axis: usize| {
            let values = points.iter().map(|point| point[axis]);
            values.fold([f64::INFINITY, 0.0], |[lo, hi], value| [lo.min(value), hi.max(value)])
        };
        let (x, q2) = (extent(1), extent(0));
        Self { x, q2, lowest_x: outline(points.clone(), -1.0), highest_x: outline(points, 1.0) }
    }

    /// The lowest and the highest x at `q2`; [1, 0] if there is none.
    pub fn x_at(&self, q2: f64) -> [f64; 2] {
        if q2 < self.q2[0] || q2 > self.q2[1] {
            return [1.0, 0.0];
        }
        [
            along(&self.lowest_x, q2).map_or(0.0, |x| x * (1.0 - SLACK)).max(self.x[0]),
            along(&self.highest_x, q2).map_or(1.0, |x| x * (1.0 + SLACK)).min(self.x[1]),
        ]
    }

    pub fn has_outline(&self) -> bool {
        !(self.lowest_x.is_empty() && self.highest_x.is_empty())
    }

    pub fn check(&self) -> Result<(), &'static str> {
        if ![self.x, self.q2].iter().all(|&[lo, hi]| 0.0 < lo && lo <= hi && hi.is_finite()) {
            return Err("a range is [lowest, highest], both positive");
        }
        let is_valid = |outline: &Vec<[f64; 2]>| {
            outline.iter().all(|&[q2, x]| q2 > 0.0 && q2.is_finite() && x > 0.0 && x <= 1.0)
                && outline.is_sorted_by(|a, b| a[0] < b[0])
        };
        if !(is_valid(&self.lowest_x) && is_valid(&self.highest_x)) {
            return Err(
                "an outline is a list of [Q², x], with Q² positive and rising, and 0 < x <= 1",
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_point_lies_in_its_region() {
        let mut random = fastrand::Rng::with_seed(0);
        for count in 1..200 {
            let mut point = |_| [1.3f64.powi(random.i32(0..40)), 0.7f64.powi(random.i32(0..30))];
            let points: Vec<[f64; 2]> = (0..count).map(&mut point).collect();
            let range = Coverage::covering(points.clone());
            assert_eq!(range.check(), Ok(()));
            for [q2, x] in points {
                let [lo, hi] = range.x_at(q2);
                assert!(lo <= x && x <= hi, "{x} at {q2} in {range:?}");
            }
        }
    }

    #[test]
    fn a_sparse_row_is_bridged_and_a_missing_corner_is_not() {
        let row = |q2: f64, lowest: f64| [[q2, lowest], [q2, 0.1]];
        let rows =
            [row(2.0, 1e-5), row(3.0, 1e-2), row(4.0, 1e-5), row(30.0, 1e-2), row(1e3, 1e-2)];
        let range = Coverage::covering(rows.concat());
        assert!(range.x_at(3.0)[0] <= 1e-5 && range.x_at(50.0)[0] > 0.99e-2);
    }
}
