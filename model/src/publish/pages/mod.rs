//! The report and the clubs' page, which share a frame, a style and a filter.

mod clubs;
mod report;

use minijinja::syntax::SyntaxConfig;
use minijinja::{Environment, Value, context};

use crate::{Error, ErrorKind, Instance};

/// The scripts end in `.txt` here, so that the engine does not take them for JSON.
const TEMPLATES: [(&str, &str); 9] = [
    ("base.html", include_str!("templates/base.html")),
    ("parts.html", include_str!("templates/parts.html")),
    ("base.css", include_str!("templates/base.css")),
    ("filter.txt", include_str!("templates/filter.js")),
    ("report.html", include_str!("templates/report.html")),
    ("report.css", include_str!("templates/report.css")),
    ("clubs.html", include_str!("templates/clubs.html")),
    ("clubs.css", include_str!("templates/clubs.css")),
    ("clubs.txt", include_str!("templates/clubs.js")),
];

/// A template whose name ends in `.html` has its values escaped.
fn render(name: &str, instance: &Instance, own: Value) -> Result<String, Error> {
    let values = context! {
        title => instance.name(),
        version => env!("CARGO_PKG_VERSION"),
        series => instance.league().map_or(1, |league| league.series()),
        zone => instance.league().and_then(|league| league.time_zone()?.iana_name()),
        ..own
    };
    let page = || {
        let mut templates = Environment::new();
        templates
            .set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build()?);
        for (name, source) in TEMPLATES {
            templates.add_template(name, source)?;
        }
        templates.get_template(name)?.render(values)
    };
    page().map_err(|cause| {
        Error::new(ErrorKind::Internal, format!("the page cannot be made: {cause}"))
    })
}
