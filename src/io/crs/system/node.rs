//! The tree that WKT and PROJJSON both spell, read by taking it apart.

use super::{is_among, plain, unknown, unsupported};
use crate::error::{Error, Result};
use crate::io::text::clip;

/// Elements that describe a system and have no bearing on where its points are, to a metre or two.
const DESCRIPTIVE: &str = "ID REMARK SCOPE AREA BBOX USAGE VERTICALEXTENT TIMEEXTENT METADATA ANCHOR \
    ANCHOREPOCH MEMBER ENSEMBLEACCURACY DYNAMIC DEFININGTRANSFORMATION GEOIDMODEL VERSION \
    OPERATIONACCURACY AXISMINVALUE AXISMAXVALUE RANGEMEANING LINUNIT";

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// In capitals, and of several synonyms always the same.
    pub(super) keyword: String,
    /// Its names, numbers and bare words, in order.
    pub(super) values: Vec<String>,
    pub(super) children: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    /// In degrees.
    Angle,
    /// In metres.
    Length,
    Scale,
}

impl Node {
    pub(super) fn new(keyword: &str, values: impl IntoIterator<Item = String>) -> Self {
        Self { keyword: keyword.into(), values: values.into_iter().collect(), children: Vec::new() }
    }

    pub(super) fn name(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    pub(super) fn number(&self, index: usize) -> Result<f64> {
        let number = self.values.get(index).and_then(|value| value.parse::<f64>().ok());
        number.filter(|number| number.is_finite()).ok_or_else(|| self.fault("lacks a number"))
    }

    /// Its code, such as `EPSG:4326`.
    pub(super) fn code(&self) -> Option<String> {
        let ids = self.children.iter().filter(|child| child.keyword == "ID");
        let codes = ids.filter_map(|id| Some((id.name().to_uppercase(), id.values.get(1)?)));
        let (authority, number) = codes.min_by_key(|code| code.0 != "EPSG")?;
        Some(format!("{authority}:{number}"))
    }

    pub(super) fn epsg(&self) -> Option<u32> {
        self.code()?.strip_prefix("EPSG:")?.parse().ok()
    }

    pub(super) fn take(&mut self, keyword: &str) -> Option<Self> {
        let index = self.children.iter().position(|child| child.keyword == keyword)?;
        Some(self.children.remove(index))
    }

    pub(super) fn take_all(&mut self, keyword: &str) -> Vec<Self> {
        self.children.extract_if(.., |child| child.keyword == keyword).collect()
    }

    pub(super) fn require(&mut self, keyword: &str) -> Result<Self> {
        self.take(keyword).ok_or_else(|| self.fault(&format!("lacks its {keyword}")))
    }

    /// Takes its unit, if it has one, as so many degrees or metres, or as a factor.
    pub(super) fn take_unit(&mut self, quantity: Quantity) -> Result<Option<f64>> {
        let keyword = match quantity {
            Quantity::Angle => "ANGLEUNIT",
            Quantity::Length => "LENGTHUNIT",
            Quantity::Scale => "SCALEUNIT",
        };
        let Some(unit) = self.take(keyword).or_else(|| self.take("UNIT")) else { return Ok(None) };
        let size = unit.number(1)?;
        // Such a unit packs minutes and seconds into decimals, and no factor undoes that.
        if size <= 0.0 || plain(unit.name()).contains("sexagesimal") {
            return Err(unknown("unit", unit.name()));
        }
        unit.finish(2)?;
        if quantity != Quantity::Angle {
            return Ok(Some(size));
        }
        // Writers round the radians in a degree or a grad, some to six digits.
        let degrees = size.to_degrees();
        let exact = [1.0, 0.9].into_iter().find(|exact| (degrees - exact).abs() < 1e-5);
        Ok(Some(exact.unwrap_or(degrees)))
    }

    /// Refuses what has not been read: values past the first `values`, and children not taken.
    pub(super) fn finish(&self, values: usize) -> Result<()> {
        let child = self.children.iter().find(|child| !is_among(&child.keyword, DESCRIPTIVE));
        match (child, self.values.get(values)) {
            (Some(child), _) => Err(unsupported(format_args!("{child} in {self}"))),
            (_, Some(value)) => Err(unsupported(format_args!("{:?} in {self}", clip(value)))),
            _ => Ok(()),
        }
    }

    pub(super) fn fault(&self, what: &str) -> Error {
        Error::input(format!("{self} {what}"))
    }
}

impl std::fmt::Display for Node {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.name() {
            "" => write!(f, "{}", clip(&self.keyword)),
            name => write!(f, "{} {:?}", clip(&self.keyword), clip(name)),
        }
    }
}
