//! The one standard by which the paper's loose words are read. `docs/ledger.md` states it.

/// "About", "very well", "insensitive" and the like hold to this share of the quantity, and a
/// "significant" difference exceeds it.
pub const ABOUT: f64 = 0.1;
/// "Much" or "considerably" larger is larger by at least this factor.
pub const MUCH: f64 = 2.0;
/// "Small x", where the paper prints no range. Its data begin at the lower end.
pub const SMALL_X: [f64; 2] = [1e-6, 1e-2];
/// Where it prints no range of Q²: that of its data, above the charm threshold.
pub const USUAL_Q2: [f64; 2] = [2.0, 2000.0];
/// The Q² at which it quotes errors and draws the gluon.
pub const QUOTED_Q2: [f64; 3] = [5.0, 20.0, 100.0];
