//! The public interface of release 0.1.0, item by item, with its exact types. If this file stops
//! compiling, so do users' programs: add to it at a release, and change nothing in it.

use f2gluon::{
    Bounds, Certified, Counterexample, Coupling, Data, Decimal, Enclosure, Error, Estimate, Expr,
    Extraction, Fit, FitOptions, Measurement, Model, PdfSet, Piece, ReadOptions, Result, Scheme,
    Series, Shift, Slice, Source, StructureFunction,
    ledger::{Claim, Context, Finding, Verdict, claims},
};
use std::{
    fmt::{Debug, Display},
    ops::{Add, Div, Mul, Neg, Sub},
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
};

/// Each function has this signature.
macro_rules! functions {
    ($($function:expr => $signature:ty;)*) => { $(let _: $signature = $function;)* };
}

/// Each type has these public fields.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $kind:ty),* })*) => {
        $($(let _: fn($owner) -> $kind = |owner| owner.$field;)*)*
    };
}

/// Each type has these traits.
macro_rules! traits {
    ($([$($owner:ty),*]: $bounds:tt;)*) => { $($(traits!($owner, $bounds);)*)* };
    ($owner:ty, ($($bounds:tt)*)) => {{
        fn holds<T: $($bounds)*>() {}
        holds::<$owner>();
    }};
}

#[test]
#[expect(clippy::type_complexity, reason = "the signatures are spelled out on purpose")]
fn functions_keep_their_signatures() {
    type Range<'a> = [&'a Decimal; 2];
    functions! {
        Certified::assumes_hypotheses => fn(&Certified) -> bool;
        Certified::f2 => fn(&mut Certified, &Decimal) -> Result<Enclosure>;
        Certified::h3 => fn(&mut Certified, &Decimal) -> Result<Enclosure>;
        Certified::gluon => fn(&mut Certified, &Decimal) -> Result<Enclosure>;
        Claim::places => fn(&Claim) -> String;
        Claim::run => fn(&Claim, &Context) -> Result<Finding>;
        claims => fn() -> Vec<&'static Claim>;
        Context::with_data => fn(PathBuf) -> Context;
        Context::with_data => fn(&'static str) -> Context;
        Coupling::alpha_s => fn(&Coupling, f64) -> Result<f64>;
        Data::read => fn(PathBuf, &ReadOptions) -> Result<Data>;
        Data::read => fn(&'static str, &ReadOptions) -> Result<Data>;
        Decimal::to_f64 => fn(&Decimal) -> f64;
        Enclosure::value => fn(&Enclosure) -> &str;
        Enclosure::radius => fn(&Enclosure) -> &str;
        Enclosure::to_f64 => fn(&Enclosure) -> f64;
        Enclosure::contains => fn(&Enclosure, &Decimal) -> bool;
        Expr::parameter => fn(&str) -> Expr;
        Expr::ln => fn(&Expr) -> Expr;
        Expr::exp => fn(&Expr) -> Expr;
        Expr::pow => fn(&Expr, f64) -> Expr;
        Expr::pow => fn(&Expr, Expr) -> Expr;
        Extraction::new => fn(Model) -> Extraction;
        Extraction::new => fn(PdfSet) -> Extraction;
        Extraction::new => fn(Source) -> Extraction;
        Extraction::with_scheme => fn(Extraction, Scheme) -> Extraction;
        Extraction::with_coupling => fn(Extraction, Coupling) -> Extraction;
        Extraction::with_series => fn(Extraction, Series) -> Extraction;
        Extraction::with_shift => fn(Extraction, Shift) -> Extraction;
        Extraction::with_tolerance => fn(Extraction, f64) -> Extraction;
        Extraction::source => fn(&Extraction) -> &Source;
        Extraction::scheme => fn(&Extraction) -> &Scheme;
        Extraction::at => fn(&Extraction, f64) -> Result<Slice>;
        Extraction::certified => fn(&Extraction, &Decimal, u32) -> Result<Certified>;
        Extraction::bounds => fn(&Extraction, Range, Range, usize, fn(f64)) -> Result<Bounds>;
        Measurement::new => fn(f64, f64, f64, f64) -> Measurement;
        Model::block_durand => fn() -> Model;
        Model::block_durand_printed => fn() -> Model;
        Model::zeus_refit => fn() -> Model;
        Model::new => fn(&Required) -> Result<Model>;
        Model::from_toml => fn(&str) -> Result<Model>;
        Model::to_toml => fn(&Model) -> String;
        Model::parameter => fn(&Model, &str) -> Option<f64>;
        Model::with_parameter => fn(&Model, &str, Decimal) -> Result<Model>;
        Model::f2 => fn(&Model, f64, f64) -> Result<f64>;
        Model::fit => fn(&Model, &[Measurement], &FitOptions) -> Result<Fit>;
        PdfSet::open => fn(PathBuf) -> Result<PdfSet>;
        PdfSet::open => fn(&'static str) -> Result<PdfSet>;
        PdfSet::coupling => fn(&PdfSet) -> &Coupling;
        PdfSet::scheme => fn(&PdfSet, f64) -> Result<Scheme>;
        PdfSet::gluon => fn(&PdfSet, &[f64], f64) -> Result<Vec<f64>>;
        PdfSet::warnings => fn(&PdfSet) -> &[String];
        Piece::up_to => fn(f64, Expr) -> Piece;
        Piece::up_to => fn(Expr, Expr) -> Piece;
        Piece::last => fn(Expr) -> Piece;
        Required::parameters => fn(&Required) -> Vec<(&str, f64)>;
        Scheme::massless => fn(usize) -> Result<Scheme>;
        Scheme::massive => fn(Decimal, Option<Decimal>) -> Result<Scheme>;
        Scheme::effective_charge_sum => fn(&Scheme, f64) -> Result<f64>;
        Scheme::effective_flavours => fn(&Scheme, f64) -> Result<f64>;
        Scheme::flavours => fn(&Scheme) -> usize;
        Slice::alpha_s => fn(&Slice) -> f64;
        Slice::f2 => fn(&Slice, f64) -> Result<f64>;
        Slice::cal_f2 => fn(&Slice, f64) -> Result<f64>;
        Slice::h3 => fn(&Slice, f64) -> Result<f64>;
        Slice::gluon => fn(&Slice, f64) -> Result<f64>;
        Slice::h3_batch => fn(&Slice, &[f64]) -> Result<Vec<f64>>;
        Slice::gluon_batch => fn(&Slice, &[f64]) -> Result<Vec<f64>>;
        Slice::gluon_error => fn(&Slice, f64) -> Result<Option<f64>>;
        Slice::is_extrapolated => fn(&Slice, f64) -> bool;
        Source::open => fn(PathBuf) -> Result<Source>;
        Source::open => fn(&'static str) -> Result<Source>;
        Source::open_with => fn(PathBuf, &ReadOptions) -> Result<Source>;
        Source::name => fn(&Source) -> &str;
        Source::warnings => fn(&Source) -> &[String];
        Source::model => fn(&Source) -> Option<&Model>;
        Source::pdf_set => fn(&Source) -> Option<&PdfSet>;
        Source::has_errors => fn(&Source) -> bool;
    }
}

/// The trait needs no other method than this.
struct Required;

impl StructureFunction for Required {
    fn pieces(&self, x: &Expr, _: &Expr) -> Vec<Piece> {
        vec![Piece::last((1.0 - x).pow(3.0))]
    }
}

#[test]
fn fields_keep_their_types() {
    type Text = &'static str;
    fields! {
        Claim { id: Text, title: Text, covers: &'static [Text], statement: Text, hypotheses: Text }
        Claim { derivation: Text, erratum: Text, recorded: Verdict }
        Counterexample { x: Decimal, q2: Decimal, gluon: Enclosure, h3: Enclosure, relation: Text }
        Data { points: Vec<Measurement>, warnings: Vec<String>, notes: Vec<String> }
        Estimate { name: String, value: f64, error: f64 }
        Finding { verdict: Verdict, evidence: Vec<String>, variants_rejected: usize }
        Fit { model: Model, parameters: Vec<Estimate>, covariance: Vec<Vec<f64>>, kept: Vec<Measurement> }
        Fit { rejected: Vec<(Measurement, f64)>, chi2: f64, degrees_of_freedom: usize, chi2_factor: f64 }
        Fit { error_factor: f64, probability: f64, warnings: Vec<String> }
        FitOptions { x: Option<[f64; 2]>, q2: Option<[f64; 2]>, fixed: Vec<String>, cut: Option<f64> }
        Measurement { x: f64, q2: f64, f2: f64, error: f64, origin: Option<(Arc<Path>, usize)> }
        ReadOptions { columns: Option<Vec<String>>, percent: bool, r: Option<f64> }
    }
}

#[test]
fn variants_keep_their_shapes() {
    functions! {
        |name, problem| Error::Argument { name, problem } => fn(String, String) -> Error;
        |path, line, problem| Error::File { path, line, problem } => fn(PathBuf, Option<usize>, String) -> Error;
        Error::Hypothesis => fn(String) -> Error;
        Error::Singular => fn(&'static str) -> Error;
        Error::Undecided => fn(String) -> Error;
        Series::Finite => fn(Option<usize>) -> Series;
        Series::Accelerated => fn(Option<usize>) -> Series;
        Shift::FromSet => fn(PdfSet) -> Shift;
        || [Shift::None, Shift::Approximate] => fn() -> [Shift; 2];
        Bounds::Refuted => fn(Box<Counterexample>) -> Bounds;
    }
    let _ = |bounds| match bounds {
        Bounds::Proved { slabs, assumes_hypotheses, .. } => {
            let _: (usize, bool) = (slabs, assumes_hypotheses);
        }
        Bounds::Undecided { proved_share, open_q2, .. } => {
            let _: (f64, [f64; 2]) = (proved_share, open_q2);
        }
        _ => {}
    };
    use Verdict::{Checked, Enclosed, Proved, Refuted, Skipped, Undecided};
    assert_eq!(
        [Proved, Enclosed, Checked, Refuted, Undecided, Skipped].map(|it| it as u8),
        [0, 1, 2, 3, 4, 5]
    );
}

#[test]
fn types_keep_their_traits() {
    traits! {
        [Bounds, Certified, Context, Counterexample, Coupling, Data, Decimal, Enclosure, Error, Estimate, Expr,
         Extraction, Finding, Fit, FitOptions, Measurement, Model, PdfSet, Piece, ReadOptions, Scheme, Series, Shift,
         Source, Verdict]: (Debug + Clone + Send + Sync + Unpin + 'static);
        [Claim, Slice]: (Debug + Send + Sync + Unpin + 'static);
        [Context, Coupling, Data, Extraction, FitOptions, ReadOptions, Scheme]: (Default);
        [Coupling, Decimal, Enclosure, Verdict]: (Display);
        [Coupling, Decimal]: (FromStr<Err = Error>);
        [Decimal]: (Ord + TryFrom<f64, Error = Error>);
        [Error]: (std::error::Error);
        [Measurement, Scheme]: (PartialEq);
        [Series, Verdict]: (Copy + Eq);
        [Source]: (From<Model> + From<PdfSet>);
        [Expr]: (From<f64> + for<'a> From<&'a Expr>);
        [Expr, &Expr]: (Neg<Output = Expr> + Arithmetic<f64> + Arithmetic<Expr> + for<'a> Arithmetic<&'a Expr>);
        [f64]: (Arithmetic<Expr> + for<'a> Arithmetic<&'a Expr>);
    }
    let _: fn(std::result::Result<u8, u16>) -> Result<u8, u16> = |same| same;
}

trait Arithmetic<T> {}

impl<T, U> Arithmetic<T> for U where
    U: Add<T, Output = Expr>
        + Sub<T, Output = Expr>
        + Mul<T, Output = Expr>
        + Div<T, Output = Expr>
{
}
