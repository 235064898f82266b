//! XML with limits and line numbers, in which nothing that could hold data is passed over.

use std::cell::RefCell;

use roxmltree::{Document, Node, ParsingOptions};

use super::values;
use crate::{Error, ErrorKind};

const MAX_NODES: u32 = 4_000_000;
const MAX_DEPTH: usize = 64;
const MAX_ATTRIBUTES: usize = 64;
/// Warnings past this many distinct ones are counted together.
const MAX_WARNINGS: usize = 50;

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

    pub fn warn(&self, line: usize, message: String) {
        let mut warnings = self.warnings.borrow_mut();
        let full = warnings.len() >= MAX_WARNINGS;
        let message = if full { "further warnings".to_owned() } else { message };
        match warnings.iter_mut().find(|(known, ..)| *known == message) {
            Some((.., count)) => *count += 1,
            None => warnings.push((message, line, 1)),
        }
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
    const QUOTED_CHARACTERS: usize = 80;

    pub fn is(self, other: Self) -> bool {
        self.node == other.node
    }

    pub fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn line(self) -> usize {
        self.xml.line_ends.partition_point(|&end| end < self.node.range().start) + 1
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::invalid(message.into()).at_line(self.line())
    }

    pub fn warn(self, message: impl Into<String>) {
        self.xml.warn(self.line(), message.into());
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

    /// Passes over the children that are not among `known`, or that repeat an earlier one.
    pub fn expect_only(self, known: &[&str]) -> Result<(), Error> {
        self.other_children(known).into_iter().try_for_each(|other| other.pass_over(self, known))
    }

    /// The children that are not among `known`, or that repeat an earlier one.
    pub fn other_children(self, known: &[&str]) -> Vec<Self> {
        let mut unseen = known.to_vec();
        let mut take = |tag| Some(unseen.swap_remove(unseen.iter().position(|&t| t == tag)?));
        self.children().filter(|child| take(child.tag()).is_none()).collect()
    }

    /// The `item` elements in the child `list`.
    pub fn items(self, list: &str, item: &'a str) -> Result<Vec<Self>, Error> {
        let Some(list) = self.child(list) else { return Ok(Vec::new()) };
        let (items, others): (Vec<_>, _) = list.children().partition(|child| child.tag() == item);
        others.into_iter().try_for_each(|other| other.pass_over(list, &[item]))?;
        items.iter().try_for_each(|item| item.expect_only(&[]))?;
        Ok(items)
    }

    /// For an element that the validator does not see: an error, unless nothing is lost with it.
    /// Text alone is a remark at the top of a file, and a value anywhere else.
    pub fn pass_over(self, parent: Self, known: &[&str]) -> Result<(), Error> {
        let (tag, place) = (self.tag(), parent.tag());
        let is_remark = parent.node == self.xml.document.root_element() || self.text().is_empty();
        if is_remark && self.node.attributes().len() == 0 && self.children().next().is_none() {
            self.warn(format!("<{tag}> in <{place}> is ignored"));
            return Ok(());
        }
        Err(match known {
            _ if known.contains(&tag) => self.error(format!("<{place}> has a second <{tag}>")),
            [] => self.error(format!("<{tag}> does not belong in <{place}>")),
            _ => (self.error(format!("<{tag}> does not belong in <{place}>")))
                .with_help(format!("<{place}> holds {}", known.join(", "))),
        })
    }

    /// All of its own text, whatever comments lie in between.
    pub fn text(self) -> String {
        let pieces = self.node.children().filter(Node::is_text).filter_map(|piece| piece.text());
        pieces.collect::<String>().trim().to_owned()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name)
    }

    pub fn required_attribute(self, name: &str) -> Result<&'a str, Error> {
        self.attribute(name).ok_or_else(|| self.error(format!("<{}> has no `{name}`", self.tag())))
    }

    /// The names of the attributes that have a value and are not among `known`. One that is a known
    /// name but for its case, plural or number is an error, since its value was meant to count.
    pub fn other_attributes(self, known: &[impl AsRef<str>]) -> Result<Vec<&'a str>, Error> {
        let stem = |name: &str| {
            name.to_lowercase()
                .trim_end_matches(|c: char| c.is_ascii_digit() || c == 's')
                .to_owned()
        };
        let known = || known.iter().map(AsRef::as_ref);
        let mut others = Vec::new();
        for attribute in self.node.attributes() {
            let (name, value) = (attribute.name(), attribute.value());
            if value.trim().is_empty() || known().any(|known| known == name) {
                continue;
            }
            let alike: Vec<&str> = known().filter(|known| stem(known) == stem(name)).collect();
            if alike.is_empty() {
                others.push(name);
            } else if alike.iter().all(|known| self.attribute(known) != Some(value)) {
                let error = self.error(format!("`{name}` of <{}> is never read", self.tag()));
                return Err(error.with_help(format!("RobinX reads `{}`", alike.join("` and `"))));
            }
        }
        Ok(others)
    }

    /// A whole number that must be there.
    pub fn integer(self, name: &str) -> Result<i64, Error> {
        let text = self.required_attribute(name)?;
        let number = values::integer(text).ok_or_else(|| self.malformed(name, "a whole number"))?;
        self.within_32_bits(name, number)
    }

    /// As [`Self::integer`], but decimals are cut off, as the validator cuts them.
    pub fn truncated_integer(self, name: &str) -> Result<i64, Error> {
        let text = self.required_attribute(name)?;
        let Some(number) = values::truncated(text).filter(|_| values::integer(text).is_none())
        else {
            return self.integer(name);
        };
        let tag = self.tag();
        self.warn(format!("`{name}` of <{tag}> loses its decimals, as in the RobinX validator"));
        self.within_32_bits(name, number)
    }

    /// The ids in a list such as `3;1;7;`. A missing attribute is an empty list.
    pub fn ids(self, name: &str) -> Result<Vec<i64>, Error> {
        values::ids(self.attribute(name).unwrap_or_default())
            .ok_or_else(|| self.malformed(name, "a list of ids such as 0;1;2"))
    }

    /// The pairs in a list such as `0,1;2,3;`. A missing attribute is an empty list.
    pub fn id_pairs(self, name: &str) -> Result<Vec<(i64, i64)>, Error> {
        values::id_pairs(self.attribute(name).unwrap_or_default())
            .ok_or_else(|| self.malformed(name, "a list of pairs such as 0,1;2,3"))
    }

    pub fn malformed(self, name: &str, wanted: &str) -> Error {
        let (tag, text) = (self.tag(), self.attribute(name).unwrap_or_default());
        let more = if text.chars().count() > Self::QUOTED_CHARACTERS { "..." } else { "" };
        let most = Self::QUOTED_CHARACTERS;
        self.error(format!("`{name}` of <{tag}> is \"{text:.most$}{more}\", not {wanted}"))
    }

    fn within_32_bits(self, name: &str, number: i64) -> Result<i64, Error> {
        i32::try_from(number).map(i64::from).map_err(|_| {
            let message = format!("`{name}` of <{}> does not fit in 32 bits", self.tag());
            Error::new(ErrorKind::Limit, message).at_line(self.line())
        })
    }
}

/// Text made safe for an element or an attribute.
pub(super) fn escape(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let printable = text.replace(is_forbidden, " ");
    entities.iter().fold(printable, |text, &(raw, entity)| text.replace(raw, entity))
}
