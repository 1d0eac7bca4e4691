//! One test for each file in `proofs/`: its check reaches the recorded verdict, and measures the
//! recorded size. A claim that declares data is ignored unless asked for, and fails without them.

use f2gluon::ledger::{Claim, Context, claims};
use libtest_mimic::{Arguments, Failed, Trial};
use std::process::ExitCode;

/// The unsigned numbers in `text`, each with half a unit of its last digit.
fn numbers(text: &str) -> impl Iterator<Item = (f64, f64)> {
    text.split(|next: char| !next.is_alphanumeric() && !".-_".contains(next)).filter_map(|word| {
        let word = word.trim_matches(['.', '-']);
        let (mantissa, exponent) = word.split_once('e').unwrap_or((word, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        Some((word.parse().ok()?, 0.5 * 10f64.powi(exponent.parse::<i32>().ok()? - decimals)))
    })
}

fn certify(claim: &Claim) -> Result<(), Failed> {
    let context =
        std::env::var_os("F2GLUON_DATA").map_or_else(Context::default, Context::with_data);
    let finding = claim.run(&context)?;
    let evidence = finding.evidence.join("\n");
    if finding.verdict != claim.recorded {
        return Err(format!("{}, not {}:\n{evidence}", finding.verdict, claim.recorded).into());
    }
    for (quoted, slack) in numbers(claim.size) {
        if !numbers(&evidence).any(|(measured, _)| (measured - quoted).abs() <= 1.001 * slack) {
            return Err(format!("the size quotes {quoted}, which is not in:\n{evidence}").into());
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let test = |claim: &'static Claim| {
        Trial::test(claim.id.replace('-', "_"), || certify(claim))
            .with_ignored_flag(!claim.data.is_empty())
    };
    libtest_mimic::run(&Arguments::from_args(), claims().into_iter().map(test).collect())
        .exit_code()
}
