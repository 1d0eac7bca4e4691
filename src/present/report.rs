//! One HTML page: the gluon, what matters in the paper, its figures, and the ledger's evidence.

use super::{
    figure::short,
    findings::{
        DERIVATION_HOLDS, LESSER, NOT_REPRODUCED, OURS, VERDICTS, major_and_lesser, not_reproduced,
        parts, severity, summary,
    },
    gluon_plot::Dot,
    markup::escaped,
    mathml::equation,
    overview::{Comparison, Overview},
    paper_figures::Captioned,
    symbols::prose,
};
use crate::{
    Result,
    ledger::{self, Claim, Finding, METHOD, UNCHECKED},
};

const SECTIONS: [(&str, &str); 6] = [
    ("gluon", "The gluon, order by order"),
    ("findings", "The findings that matter"),
    ("method", "The method"),
    ("figures", "The paper's figures"),
    ("errata", "Lesser errata"),
    ("ledger", "Every claim"),
];

fn each<T>(items: impl IntoIterator<Item = T>, html: impl Fn(T) -> String) -> String {
    items.into_iter().map(html).collect()
}

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", prose(text))
}

fn badge(word: &str) -> String {
    format!("<span class=\"badge {}\">{word}</span>", word.replace(' ', "-"))
}

fn drawing(label: &str, Captioned { caption, figure, .. }: &Captioned) -> Result<String> {
    let (svg, caption) = (figure.to_svg()?, escaped(caption));
    Ok(format!("<figure>{svg}<figcaption><b>{label}</b> {caption}</figcaption></figure>\n"))
}

fn table_row(Comparison { x, q2, orders }: &Comparison) -> String {
    let cell = |dot: &Option<Dot>| match dot {
        None => "<td>–</td>".into(),
        Some(Dot { value, error, extrapolated, .. }) => {
            let error = if *error > 0.0 { format!("±{error:.2}") } else { String::new() };
            let mark = if *extrapolated { "*" } else { "" };
            let class = if *value < 0.0 { " class=\"warning\"" } else { "" };
            format!("<td{class}>{value:.2}{error}{mark}</td>")
        }
    };
    let ratios = each(orders.windows(2), |pair| match pair {
        [Some(lower), Some(higher)] if lower.value > 0.0 => {
            format!("<td>{:.2}</td>", higher.value / lower.value)
        }
        _ => "<td>–</td>".into(),
    });
    let (x, q2) = (prose(&format!("{x:e}")), short(*q2));
    format!("<tr><td>{q2}</td><td>{x}</td>{}{ratios}</tr>\n", each(orders, cell))
}

fn gluon(overview: &Overview) -> Result<String> {
    let Overview { figures, name, orders, warnings, choices, errors, table } = overview;
    let warnings = each(warnings, |text| format!("<p class=\"warning\">{}</p>\n", escaped(text)));
    let from_hera = drawing("", &figures[0])?;
    let drawings = drawing("", &figures[1])? + &drawing("", &figures[2])?;
    let mut legend = errors.map_or_else(
        || "This F2 has no covariance, so G has no error here.".into(),
        |what| format!("Errors are {what}: they leave out the order, the coupling and the masses."),
    );
    if table.iter().flat_map(|row| row.orders.iter().flatten()).any(|dot| dot.extrapolated) {
        legend += " A star marks what is extrapolated beyond the data.";
    }
    let (name, rows) = (escaped(name), each(table, table_row));
    let gluons = each(orders, |order| format!("<th>G, {order}</th>"));
    let ratios = each(orders.windows(2), |pair| format!("<th>{}/{}</th>", pair[1], pair[0]));
    Ok(format!(
        "<p>The gluon distribution G = x g follows from how F₂ changes with Q². For a gluon to use, take \
         <code>--f2 hera-nnlo</code>: F₂ fitted to HERA's final cross sections with no fixed form, and read at NNLO \
         with exact quark masses. Nothing is assumed of the gluon's shape.</p>\n<div class=\"figures\">{from_hera}</div>\n\
         <p>Below, F₂ is <code>{name}</code>. The paper works at leading order (LO); fits today go to \
         the next order (NLO) or the one after (NNLO).</p>\n{warnings}<div class=\"figures\">{drawings}</div>\n\
         <div class=\"wide\"><table class=\"numbers\">\
         <tr><th>Q²/GeV²</th><th>x</th>{gluons}{ratios}</tr>\n{rows}</table></div>\n<p class=\"small\">{} {}</p>\n",
        prose(&legend),
        prose(choices)
    ))
}

/// What is off in each claim, how far, and where its evidence is.
fn deviations(claims: Vec<&Claim>) -> String {
    let item = |claim: &Claim| {
        let Claim { id, title, erratum, size, .. } = claim;
        let (word, text) = match claim.severity {
            Some(_) => (severity(claim), (*erratum).to_owned()),
            None => (claim.recorded.to_string(), format!("The paper: {title}.")),
        };
        format!(
            "<li>{} <span class=\"small\">{}</span><br>{} <b>{}</b> <a href=\"#{id}\"><code>{id}</code></a></li>\n",
            badge(&word),
            escaped(&claim.places()),
            prose(&text),
            prose(size)
        )
    };
    format!("<ul class=\"deviations\">\n{}</ul>\n", each(claims, item))
}

fn method() -> Result<String> {
    METHOD.iter().map(|(text, step)| Ok(paragraph(text) + &equation(*step)?)).collect()
}

fn entry((claim, finding): &(&Claim, Finding)) -> Result<String> {
    let equations: String =
        claim.equations.iter().map(|&it| equation(it)).collect::<Result<_>>()?;
    let parts = each(parts(claim), |(heading, text)| {
        let equations = if heading == "Statement" { &equations } else { "" };
        let text = if heading == "Data" { escaped(&text) } else { prose(&text) };
        format!("<p><b>{heading}.</b> {text}</p>{equations}")
    });
    let evidence = each(&finding.evidence, |line| format!("<li>{}</li>", prose(line)));
    let (id, verdict, title) = (claim.id, badge(&finding.verdict.to_string()), prose(claim.title));
    Ok(format!(
        "<details><summary>{verdict} {title} <code>{id}</code></summary>\
         <div id=\"{id}\">{parts}<p><b>Evidence.</b></p><ul>{evidence}</ul></div></details>\n"
    ))
}

fn every_claim(findings: &[(&Claim, Finding)]) -> Result<String> {
    let entries = |ours: bool| {
        findings
            .iter()
            .filter(|(claim, _)| claim.ours == ours)
            .map(entry)
            .collect::<Result<String>>()
    };
    let unchecked = each(UNCHECKED, |item| {
        format!(
            "<li><b>{}.</b> {}</li>\n",
            escaped(&ledger::places(item.covers)),
            prose(item.reason)
        )
    });
    Ok(format!(
        "<p>{}</p>\n<p class=\"small\">{VERDICTS} Open a claim for its evidence.</p>\n\
         <h3>The paper's</h3>\n{}<h3>Ours, not the paper's</h3>\n{}{}\
         <h3>Definitions, and what cannot be checked</h3><ul>\n{unchecked}</ul>\n",
        summary(findings).join(" "),
        entries(false)?,
        paragraph(OURS),
        entries(true)?
    ))
}

pub fn html(
    overview: &Overview,
    findings: &[(&Claim, Finding)],
    figures: &[Captioned],
) -> Result<String> {
    let (major, lesser) = major_and_lesser();
    let drawings = (1..).zip(figures).map(|(n, figure)| drawing(&format!("Figure {n}."), figure));
    let bodies = [
        gluon(overview)?,
        paragraph(DERIVATION_HOLDS) + &deviations(major),
        method()?,
        format!(
            "<p>Figures 1 to 6 are the paper's, recomputed at LO from its corrected fit.</p>\n\
             <div class=\"figures\">{}</div>\n",
            drawings.collect::<Result<String>>()?
        ),
        [
            paragraph(LESSER),
            deviations(lesser),
            "<h3>Not reproduced</h3>".into(),
            paragraph(NOT_REPRODUCED),
            deviations(not_reproduced()),
        ]
        .concat(),
        every_claim(findings)?,
    ];
    let links = each(SECTIONS, |(id, title)| format!("<a href=\"#{id}\">{title}</a> "));
    let sections = each(SECTIONS.iter().zip(bodies), |((id, title), body)| {
        format!("<h2 id=\"{id}\">{title}</h2>\n{body}")
    });
    let (style, version) = (include_str!("report.css"), env!("CARGO_PKG_VERSION"));
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>The gluon from F2, certified</title><style>{style}</style></head><body>\n\
         <h1>The gluon from F₂, certified</h1>\n\
         <p>The method of M. M. Block and L. Durand, arXiv:0902.0372, computed and checked by f2gluon {version}.</p>\n\
         <nav>{links}</nav>\n{sections}</body></html>\n"
    ))
}
