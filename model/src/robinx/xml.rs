//! XML with limits, line numbers and the validator's way of reading numbers.

use std::cell::RefCell;

use roxmltree::{Document, Node, ParsingOptions};

use crate::{Error, ErrorKind};

const MAX_NODES: u32 = 4_000_000;
const MAX_DEPTH: usize = 64;
const MAX_ATTRIBUTES: usize = 64;

/// A parsed document, and the warnings that reading it has given.
pub(super) struct Xml<'a> {
    document: Document<'a>,
    line_ends: Vec<usize>,
    /// Each distinct warning, with its first line and how often it was given.
    warnings: RefCell<Vec<(String, usize, usize)>>,
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    xml: &'a Xml<'a>,
    node: Node<'a, 'a>,
}

impl<'a> Xml<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        check_shape(text)?;
        let options = ParsingOptions { nodes_limit: MAX_NODES, ..ParsingOptions::default() };
        let document =
            Document::parse_with_options(text, options).map_err(|error| match error {
                roxmltree::Error::NodesLimitReached => {
                    Error::new(ErrorKind::Limit, format!("the XML has more than {MAX_NODES} nodes"))
                }
                roxmltree::Error::DtdDetected => Error::new(
                    ErrorKind::Limit,
                    "XML with a DOCTYPE or its own entities is not read",
                )
                .with_help("remove the <!DOCTYPE ...> declaration"),
                roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                    Error::new(ErrorKind::Syntax, "the XML ends before its elements are closed")
                        .at_line(text.lines().count())
                }
                _ => Error::new(ErrorKind::Syntax, format!("not well-formed XML: {error}"))
                    .at_line(error.pos().row as usize),
            })?;
        let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
        Ok(Self { document, line_ends, warnings: RefCell::default() })
    }

    /// The root element, which must have this name.
    pub fn root(&self, name: &str) -> Result<Element<'_>, Error> {
        let root = Element { xml: self, node: self.document.root_element() };
        if root.tag() == name {
            return Ok(root);
        }
        let message = format!("the root element is <{}>, not the <{name}> of RobinX", root.tag());
        Err(Error::new(ErrorKind::Syntax, message).at_line(root.line()))
    }

    pub fn warnings(&self) -> Vec<String> {
        let describe = |(message, line, count): &(String, usize, usize)| match count - 1 {
            0 => format!("line {line}: {message}"),
            more => format!("line {line} and {more} more: {message}"),
        };
        self.warnings.borrow().iter().map(describe).collect()
    }
}

/// Refuses what would take the parser quadratic time: deep nesting, and crowds of attributes.
fn check_shape(text: &str) -> Result<(), Error> {
    let (mut depth, mut rest) = (0_usize, text);
    while let Some((_, markup)) = rest.split_once('<') {
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>"), ("!", ">")];
        if let Some((_, end)) = skipped.iter().find(|(start, _)| markup.starts_with(start)) {
            rest = markup.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let (mut attributes, mut quote) = (0, None);
        let end = markup.bytes().position(|byte| {
            match quote {
                None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
                None => attributes += usize::from(byte == b'='),
                Some(open) => quote = Some(open).filter(|&open| open != byte),
            }
            quote.is_none() && byte == b'>'
        });
        let (tag, after) = markup.split_at(end.unwrap_or(markup.len()));
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.ends_with('/') {
            depth += 1;
        }
        let fault = if depth > MAX_DEPTH {
            format!("elements are nested more than {MAX_DEPTH} deep")
        } else if attributes > MAX_ATTRIBUTES {
            format!("an element has more than {MAX_ATTRIBUTES} attributes")
        } else {
            rest = after;
            continue;
        };
        let line = text[..text.len() - markup.len()].lines().count();
        return Err(Error::new(ErrorKind::Limit, fault).at_line(line));
    }
    Ok(())
}

impl<'a> Element<'a> {
    /// Warnings past this many distinct ones are counted together.
    const MAX_WARNINGS: usize = 50;

    pub fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn line(self) -> usize {
        self.xml.line_ends.partition_point(|&end| end < self.node.range().start) + 1
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::invalid(message).at_line(self.line())
    }

    pub fn warn(self, message: impl Into<String>) {
        let mut warnings = self.xml.warnings.borrow_mut();
        let full = warnings.len() >= Self::MAX_WARNINGS;
        let message = if full { "further warnings".to_owned() } else { message.into() };
        match warnings.iter_mut().find(|(known, ..)| *known == message) {
            Some((.., count)) => *count += 1,
            None => warnings.push((message, self.line(), 1)),
        }
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    /// The first child of this name.
    pub fn child(self, tag: &str) -> Option<Self> {
        self.children().find(|child| child.tag() == tag)
    }

    pub fn required(self, tag: &str) -> Result<Self, Error> {
        self.child(tag).ok_or_else(|| self.error(format!("<{}> has no <{tag}>", self.tag())))
    }

    /// Warns of children that are not among `known`, or that repeat an earlier one.
    pub fn expect_only(self, known: &[&str]) {
        let mut unseen = known.to_vec();
        for child in self.children() {
            match unseen.iter().position(|&tag| tag == child.tag()) {
                Some(at) => drop(unseen.swap_remove(at)),
                None => child.warn_ignored(self),
            }
        }
    }

    /// The `item` elements in the child `list`, with a warning for anything else in it.
    pub fn items(self, list: &str, item: &'a str) -> Vec<Self> {
        let Some(list) = self.child(list) else { return Vec::new() };
        let (items, others): (Vec<_>, _) = list.children().partition(|child| child.tag() == item);
        others.into_iter().for_each(|other| other.warn_ignored(list));
        items
    }

    pub fn warn_ignored(self, parent: Self) {
        self.warn(format!("<{}> in <{}> is ignored", self.tag(), parent.tag()));
    }

    pub fn text(self) -> &'a str {
        self.node.text().unwrap_or_default().trim()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name)
    }

    /// A whole number that must be there.
    pub fn integer(self, name: &str) -> Result<i64, Error> {
        let text = self.attribute(name);
        let text = text.ok_or_else(|| self.error(format!("<{}> has no `{name}`", self.tag())))?;
        text.trim().parse::<i32>().map(i64::from).map_err(|_| {
            self.error(format!("`{name}` of <{}> is \"{text}\", not a 32-bit integer", self.tag()))
        })
    }

    /// A number as the validator reads it: its leading digits, or -1 if there are none.
    pub fn lenient_integer(self, name: &str) -> Result<i64, Error> {
        let text = self.attribute(name).unwrap_or_default().trim();
        let rest = text.strip_prefix(['-', '+']).unwrap_or(text);
        let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[..text.len() - rest.len()];
        let (tag, is_number) = (self.tag(), digits.ends_with(|c: char| c.is_ascii_digit()));
        if !is_number {
            self.warn(format!("`{name}` of <{tag}> is missing or no number, and is read as -1"));
            return Ok(-1);
        }
        if !rest.is_empty() {
            self.warn(format!("`{name}` of <{tag}> is no integer; only its first digits are read"));
        }
        digits.parse::<i32>().map(i64::from).map_err(|_| {
            let message = format!("`{name}` of <{tag}> does not fit in 32 bits");
            Error::new(ErrorKind::Limit, message).at_line(self.line())
        })
    }

    /// The entries of a list such as `3;1;7;`. A missing attribute is an empty list.
    pub fn list(self, name: &str) -> impl Iterator<Item = &'a str> {
        let entries = self.attribute(name).unwrap_or_default().split(';');
        entries.map(str::trim).filter(|entry| !entry.is_empty())
    }
}

/// Text made safe for an element or an attribute.
pub(super) fn escape(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let printable = text.replace(is_forbidden, " ");
    entities.iter().fold(printable, |text, &(raw, entity)| text.replace(raw, entity))
}
