//! The set-cover problem as a pseudo-Boolean formula.

use std::collections::HashMap;
use std::fmt;
use std::io::{self, Write};

use crate::certificate::Proof;
use crate::model::Lists;
use crate::verify::rejection::Checked;
use crate::verify::rows::{Needs, Source, Subject};
use crate::verify::space::Reading;

/// Its constraints are the rows, then one for each required site.
#[derive(Debug)]
pub(super) struct Formula {
    /// Whole numbers.
    pub(super) costs: Vec<f64>,
    pub(super) unit: f64,
    pub(super) rows: Lists,
    pub(super) required: Vec<u32>,
    /// Which of `rows` each row of the proof is.
    pub(super) proof_rows: Vec<usize>,
}

impl Formula {
    pub(super) fn new(
        subject: &Subject,
        proof: &Proof,
        allow_gaps: bool,
        costs: Vec<f64>,
        unit: f64,
    ) -> Checked<Self> {
        let mut rows: Lists = match subject.source {
            // The cover has been checked, so an empty row is an allowed gap.
            Source::Matrix(rows) => {
                rows.iter().filter(|row| !row.is_empty()).map(|row| row.iter().copied()).collect()
            }
            Source::Routes(_) if subject.has_region() => Lists::default(),
            Source::Routes(_) => subject.undominated_rows(Reading::all(allow_gaps)[0]),
        };
        let mut known: HashMap<Vec<u32>, usize> = rows.iter().map(Vec::from).zip(0..).collect();
        let mut proof_rows = Vec::new();
        for row in subject.rows(proof, Needs::one(allow_gaps))?.0.iter() {
            let mut row = row.to_vec();
            row.sort_unstable();
            proof_rows.push(*known.entry(row).or_insert_with_key(|row| {
                rows.push(row.iter().copied());
                rows.len() - 1
            }));
        }
        let sites = 0..subject.site_count() as u32;
        let required = sites.filter(|&site| subject.instance.is_required(site as usize)).collect();
        Ok(Self { costs, unit, rows, required, proof_rows })
    }

    pub(super) fn constraint_count(&self) -> usize {
        self.rows.len() + self.required.len()
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let count = self.costs.len();
        writeln!(out, "* #variable= {count} #constraint= {}", self.constraint_count())?;
        writeln!(out, "* Costs are in units of {:?}.", self.unit)?;
        write!(out, "min: ")?;
        self.write_cost(0..count as u32, out)?;
        writeln!(out, ";")?;
        for row in self.rows.iter().chain(self.required.chunks(1)) {
            writeln!(out, "{} ;", Clause(row))?;
        }
        Ok(())
    }

    /// Writes the terms of the cost of some sites.
    pub(super) fn write_cost(
        &self,
        mut sites: impl Iterator<Item = u32>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        sites.try_for_each(|site| {
            write!(out, "{:.0} {} ", self.costs[site as usize], Variable(site))
        })
    }
}

/// Whether a site is chosen.
pub(super) struct Variable(pub(super) u32);

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x{}", self.0 + 1)
    }
}

/// At least one of these distinct sites is chosen.
pub(super) struct Clause<'a>(pub(super) &'a [u32]);

impl fmt::Display for Clause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&site| write!(f, "1 {} ", Variable(site)))?;
        f.write_str(">= 1")
    }
}
