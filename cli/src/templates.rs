//! The template engine of the HTML pages.

use minijinja::{Environment, Error, Value};

/// With the two filters that the pages use: minijinja's own set is slow to compile. A template
/// whose name ends in `.html` has its values escaped.
pub fn environment() -> Environment<'static> {
    let mut templates = Environment::new();
    templates.add_filter("length", |list: Value| list.len().unwrap_or(0));
    templates.add_filter("join", join);
    templates
}

fn join(list: Value, separator: &str) -> Result<String, Error> {
    Ok(list.try_iter()?.map(|item| item.to_string()).collect::<Vec<_>>().join(separator))
}

#[cfg(test)]
mod tests {
    #[test]
    fn joined_names_are_escaped() {
        let names = minijinja::context! { names => vec!["<b>", "Kim"] };
        let source = r#"{{ names|length }}: {{ names|join(", ") }}"#;
        let page = super::environment().render_named_str("page.html", source, names);
        assert_eq!(page.unwrap(), "2: &lt;b&gt;, Kim");
    }
}
