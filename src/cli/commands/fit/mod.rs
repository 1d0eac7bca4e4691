//! `f2gluon fit`

mod text;

use crate::cli::{
    options::{DataOptions, Physics, Range},
    output::{self, Format, Outcome, Status, files},
};
use clap::Args;
use f2gluon::{
    Decimal, Error, Extraction, Fit, FitOptions, Model, Result, Systematics,
    internal::{FitRequest, PreparedFit, plots},
};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Fit a model to measurements of F2 or of the reduced cross section
#[derive(Args)]
#[command(after_help = "\
Examples:
  f2gluon fit examples/synthetic-f2.csv --output model.toml
  f2gluon fit examples/synthetic-f2.csv --fix xp=0.09,fp=0.41 --q2 1:1000 --plain
  f2gluon fit examples/synthetic-f2.csv --f2 examples/regge.toml --q2 2:2000 --fix n --bound rise=0:
  f2gluon fit examples/synthetic-f2.csv --f2 hera --flexible --q2 2:2000 --output flexible.toml

--f2 is the model to fit, with its starting values. The options of the gluon, such as --qcd, --scheme
and --alphas, say how --r predicted finds F_L. With --flexible, they become the model's defaults.")]
pub struct Arguments {
    /// Plain tables, HERA or xFitter files, HEPData tables, or a HEPData record's folder
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write the fitted model, which --f2 takes
    #[arg(long, value_name = "MODEL.toml")]
    output: Option<PathBuf>,
    /// Free the form by a smooth correction to it, so that the errors cover the choice of form
    #[arg(long)]
    flexible: bool,
    /// Widen or narrow the prior of that correction by this factor [default: 1]
    #[arg(long, value_name = "FACTOR", requires = "flexible", allow_negative_numbers = true)]
    prior_width: Option<f64>,
    /// A covariance matrix of all points of the files, in their order and with no header, in place of their errors
    #[arg(long, value_name = "FILE")]
    covariance: Option<PathBuf>,
    /// Fit this range of x [default: up to the model's x_max, 0.09 for the paper's form]
    #[arg(long, value_name = "LO:HI", allow_hyphen_values = true)]
    x: Option<Range>,
    /// Fit this range of Q²
    #[arg(long, value_name = "LO:HI", allow_hyphen_values = true)]
    q2: Option<Range>,
    /// Hold parameters, at the model's values or at these
    #[arg(long, value_name = "NAME[=VALUE]", value_delimiter = ',')]
    fix: Vec<String>,
    /// Keep parameters within these bounds; leave one out for none, as in n=3:
    #[arg(long, value_name = "NAME=LO:HI", value_delimiter = ',', value_parser = bound)]
    bound: Vec<(String, [f64; 2])>,
    /// Correlated errors: quadrature ignores the correlations; additive shifts the points together;
    /// t0 does so in proportion to the fit, which avoids a bias
    #[arg(long, value_name = "HOW", default_value_t = FitOptions::default().systematics)]
    systematics: Systematics,
    /// The sieve's cut on a point's chi² [default: 6]
    #[arg(long, allow_negative_numbers = true)]
    cut: Option<f64>,
    /// Minimise plain chi², with no sieve
    #[arg(long, conflicts_with = "cut")]
    plain: bool,
    /// Look for a lower minimum from so many other starts
    #[arg(long, value_name = "N", default_value_t = FitOptions::default().restarts)]
    restarts: usize,
    /// The seed of those starts
    #[arg(long, value_name = "N", default_value_t = FitOptions::default().seed)]
    seed: u32,
    /// Take the lowest minimum that is found, and not the one nearest the start
    #[arg(long)]
    lowest: bool,
    /// How to print the result; CSV has the parameters and their covariance, and JSON everything
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also draw the fit and its pulls
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    physics: Physics,
}

fn bound(text: &str) -> Result<(String, [f64; 2])> {
    let parts = text.split_once('=').and_then(|(name, range)| Some((name, range.split_once(':')?)));
    let (name, (lo, hi)) =
        parts.ok_or_else(|| Error::argument("a bound", "is NAME=LO:HI, NAME=LO: or NAME=:HI"))?;
    let end = |text: &str, none: f64| match text.trim() {
        "" => Ok(none),
        text => text.parse().map(|end: Decimal| end.to_f64()),
    };
    Ok((name.trim().to_owned(), [end(lo, f64::NEG_INFINITY)?, end(hi, f64::INFINITY)?]))
}

impl Arguments {
    fn request(&self) -> Result<FitRequest> {
        let mut options = FitOptions::default();
        options.x = self.x.as_ref().map(Range::to_f64);
        options.q2 = self.q2.as_ref().map(Range::to_f64);
        options.bounds.clone_from(&self.bound);
        options.cut = if self.plain { None } else { self.cut.or(options.cut) };
        options.systematics = self.systematics;
        options.restarts = self.restarts;
        options.seed = self.seed;
        options.lowest = self.lowest;
        options.flexible = self.flexible;
        options.prior_width = self.prior_width.unwrap_or(options.prior_width);
        let mut fix: Vec<(String, Option<Decimal>)> = Vec::new();
        for fixed in &self.fix {
            let (name, value) =
                fixed.split_once('=').map_or((&**fixed, None), |(name, value)| (name, Some(value)));
            let name = name.trim().to_owned();
            if fix.iter().any(|(known, _)| *known == name) {
                return Err(Error::argument("--fix", format!("names '{name}' twice")));
            }
            fix.push((name, value.map(str::parse).transpose()?));
        }
        Ok(FitRequest { data: self.data.files(&self.files)?, fix, options })
    }

    /// All that is needed to repeat the fit.
    fn settings(
        &self,
        extraction: &Extraction,
        start: &Model,
        options: &FitOptions,
        fit: &Fit,
    ) -> Value {
        let names = fit.parameters.iter().map(|parameter| &*parameter.name);
        let bounds = names.clone().filter_map(|name| Some((name, json!(fit.model.bounds(name)?))));
        let own = json!({
            "files": self.files.iter().map(|file| file.to_string_lossy()).collect::<Vec<_>>(),
            "start": names.filter_map(|name| Some((name, start.parameter(name)?))).collect::<Value>(),
            "x": fit.model.provenance().map(|provenance| provenance.x),
            "q2": options.q2,
            "fix": options.fixed,
            "bounds": bounds.collect::<Value>(),
            "systematics": options.systematics.to_string(),
            "cut": options.cut,
            "restarts": options.restarts,
            "seed": options.seed,
            "lowest": options.lowest,
            "warnings": self.physics.given().warnings_before_fit(extraction),
            "flexible": options.flexible,
            "prior_width": options.flexible.then_some(options.prior_width),
            "covariance": self.covariance.as_ref().map(|file| file.to_string_lossy()),
        });
        let parts = [self.physics.settings(extraction), own, self.data.settings()].into_iter();
        parts.filter_map(|part| part.as_object().cloned()).flatten().collect()
    }

    pub fn run(&self) -> Outcome {
        let inputs = [&self.files, self.covariance.as_slice()].concat();
        files::check(self.output.iter().chain(&self.plot), &inputs)?;
        let extraction = self.physics.start_of_fit()?;
        let more = self.data.more(self.files.len(), &self.physics.reading.accept)?;
        let PreparedFit { start, data, options } = self.request()?.prepare_with_covariance(
            &self.physics.given(),
            &extraction,
            &more,
            self.covariance.as_deref(),
        )?;
        output::note_all(&data.notes);
        output::warn_all(&data.warnings);
        let fit = start.fit_owned(data.points, &options)?;
        output::note_all(&fit.notes);
        output::warn_all(&fit.warnings);
        if let Some(path) = &self.output {
            files::write(path, &fit.model.to_toml())?;
        }
        if let Some(path) = &self.plot {
            files::write(path, &plots::fit(&fit)?.to_svg()?)?;
        }
        let text = match self.format {
            Format::Json => {
                let mut json = text::as_json(&fit);
                json["settings"] = self.settings(&extraction, &start, &options, &fit);
                output::json(&json)
            }
            Format::Csv => text::parameters(&fit, Format::Csv),
            Format::Table => text::summary(&fit),
        };
        output::conclude(&text, Status::Done)
    }
}
