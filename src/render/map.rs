//! What a map shows.

use crate::{Error, Instance, Report, Result, Stretch};

/// Sites and stretches that a [`Map`] draws attention to, with a caption for its legend.
#[derive(Clone, Debug)]
#[must_use]
pub struct Highlight {
    pub(super) caption: String,
    pub(super) sites: Vec<usize>,
    pub(super) stretches: Vec<Stretch>,
}

impl Highlight {
    /// A highlight of nothing yet.
    pub fn new(caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), sites: Vec::new(), stretches: Vec::new() }
    }

    /// Marks these sites, given as indices into the instance, and their reaches.
    pub fn sites(self, sites: impl IntoIterator<Item = usize>) -> Self {
        Self { sites: sites.into_iter().collect(), ..self }
    }

    /// Marks these parts of the routes.
    pub fn stretches(self, stretches: Vec<Stretch>) -> Self {
        Self { stretches, ..self }
    }
}

/// A picture of an instance.
#[derive(Clone, Debug)]
#[must_use]
pub struct Map<'a> {
    pub(super) instance: &'a Instance,
    pub(super) report: Option<&'a Report>,
    pub(super) highlights: Vec<Highlight>,
    pub(super) title: String,
    pub(super) text: String,
}

impl<'a> Map<'a> {
    /// A map of the routes and the candidate sites.
    pub fn new(instance: &'a Instance) -> Self {
        let (title, text) = (String::new(), String::new());
        Self { instance, report: None, highlights: Vec::new(), title, text }
    }

    /// Adds the result of solving the instance: the chosen sites and the gaps.
    pub fn report(self, report: &'a Report) -> Self {
        Self { report: Some(report), ..self }
    }

    /// Adds a highlight. Each has its own colour.
    pub fn highlight(mut self, highlight: Highlight) -> Self {
        self.highlights.push(highlight);
        self
    }

    /// Sets the heading.
    pub fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Adds a panel of preformatted text to the page.
    pub fn text(self, text: &str) -> Self {
        Self { text: text.to_owned(), ..self }
    }

    /// The map as an SVG image.
    pub fn svg(&self) -> Result<String> {
        Err(Error::internal("maps are not part of this build"))
    }

    /// The map as one HTML page that needs no network.
    pub fn html(&self) -> Result<String> {
        Err(Error::internal("maps are not part of this build"))
    }
}
