//! The data files that several claims declare, by their places in the folder of real data.

/// The set that the paper compares with.
pub const CTEQ6L: &str = "pdf/cteq6l.tbl";
/// It stands in for the paper's CTEQ6.5.
pub const CTEQ66: &str = "pdf/ctq66.00.pds";
/// The ZEUS points that the paper describes.
pub const ZEUS: &str = "zeus/paper-selection.csv";
