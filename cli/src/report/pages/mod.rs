//! The templates of the report and of the clubs' page, which share a frame, a style and a filter.

use matchday_model::Instance;
use minijinja::syntax::SyntaxConfig;
use minijinja::{Value, context};

use crate::failure::{Failure, Result};
use crate::templates;

/// The scripts end in `.txt` here, so that the engine does not take them for JSON.
const TEMPLATES: [(&str, &str); 9] = [
    ("base.html", include_str!("base.html")),
    ("parts.html", include_str!("parts.html")),
    ("base.css", include_str!("base.css")),
    ("filter.txt", include_str!("filter.js")),
    ("report.html", include_str!("report.html")),
    ("report.css", include_str!("report.css")),
    ("clubs.html", include_str!("clubs.html")),
    ("clubs.css", include_str!("clubs.css")),
    ("clubs.txt", include_str!("clubs.js")),
];

pub fn render(name: &str, instance: &Instance, own: Value) -> Result<String> {
    let values = context! {
        title => instance.name(),
        version => env!("CARGO_PKG_VERSION"),
        series => instance.league().map_or(1, |league| league.series()),
        zone => instance.league().and_then(|league| league.time_zone()?.iana_name()),
        ..own
    };
    let page = || {
        let mut templates = templates::environment();
        templates
            .set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build()?);
        for (name, source) in TEMPLATES {
            templates.add_template(name, source)?;
        }
        templates.get_template(name)?.render(values)
    };
    page().map_err(|cause| Failure::new(format_args!("the page cannot be made: {cause}")))
}
