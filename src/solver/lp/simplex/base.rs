//! The basis as it was at the last factorisation, which all later pivots build on.
//!
//! Its *variables* are the sites' values and the rows' slacks, numbered in four groups: the tight
//! rows and the idle sites, which are zero, and then the basic sites and the loose rows.

use super::lu::{Elimination, Entry, Factored, Lu};
use super::{Relaxation, Row};
use crate::model::{Lists, SiteId};

/// In a table of variables: this site or row is not in the LP.
pub(super) const ABSENT: u32 = u32::MAX;

/// A variable or a place in a vector, and a whole weight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term(pub(super) u32, pub(super) f32);

#[derive(Default)]
pub(super) struct Base {
    /// The tight rows, and then the loose ones.
    pub(super) rows: Vec<Row>,
    /// The idle sites, and then the basic ones.
    pub(super) sites: Vec<SiteId>,
    /// The number of tight rows, and of basic sites.
    pub(super) kernel: usize,
    /// The variable of each site.
    pub(super) variables: Vec<u32>,
    pub(super) lu: Lu,
    /// Each tight row on the idle sites' variables.
    pub(super) idle_terms: Lists<Term>,
    /// Each loose row on the basic sites, counted from the first.
    pub(super) loose_terms: Lists<Term>,
    /// About the processor cycles that making it took.
    pub(super) effort: u64,
}

/// The members of the four groups.
pub(super) struct Groups {
    pub(super) tight: Vec<Row>,
    pub(super) idle: Vec<SiteId>,
    pub(super) basic: Vec<SiteId>,
    pub(super) loose: Vec<Row>,
}

impl Base {
    /// Also returns where each tight row and each basic site was in its group. `None` if the kernel
    /// is singular.
    pub(super) fn new(
        relaxation: &Relaxation,
        Groups { tight, idle, basic, loose }: Groups,
        elimination: &mut Elimination,
    ) -> Option<(Self, [Vec<u32>; 2])> {
        debug_assert_eq!(tight.len(), basic.len());
        let kernel = tight.len();
        let first_basic = (tight.len() + idle.len()) as u32;
        let mut variables = vec![ABSENT; relaxation.matrix.width()];
        for (variable, &site) in (kernel as u32..).zip(idle.iter().chain(&basic)) {
            variables[site] = variable;
        }
        let mut buffer = Vec::new();
        let mut scanned = 0;
        let mut matrix = Lists::default();
        let mut idle_terms = Lists::default();
        for row in &tight {
            scanned += relaxation.sites_of(row).len();
            let terms = terms_within(relaxation, row, &variables, first_basic..ABSENT, &mut buffer);
            matrix.push(terms.iter().map(|term| Entry(term.0 - first_basic, term.1.into())));
        }
        let Factored { lu, order, effort } = elimination.factor(&matrix)?;
        let mut sites = idle;
        sites.extend(order[1].iter().map(|&place| basic[place as usize]));
        for (variable, &site) in (first_basic..).zip(&sites[sites.len() - kernel..]) {
            variables[site] = variable;
        }
        let mut rows: Vec<Row> =
            order[0].iter().map(|&place| tight[place as usize].clone()).collect();
        for row in &rows {
            let terms = terms_within(relaxation, row, &variables, 0..first_basic, &mut buffer);
            idle_terms.push(terms.iter().copied());
        }
        let mut loose_terms = Lists::default();
        for row in &loose {
            scanned += relaxation.sites_of(row).len();
            let terms = terms_within(relaxation, row, &variables, first_basic..ABSENT, &mut buffer);
            loose_terms.push(terms.iter().map(|term| Term(term.0 - first_basic, term.1)));
        }
        rows.extend(loose);
        let effort = effort + 5 * scanned as u64 + 100 * (rows.len() + sites.len()) as u64;
        Some((Self { rows, sites, kernel, variables, lu, idle_terms, loose_terms, effort }, order))
    }

    /// The number of variables that are zero, which is also the first basic site's.
    #[inline]
    pub(super) fn width(&self) -> usize {
        self.sites.len()
    }

    /// The first loose row's variable.
    #[inline]
    pub(super) fn first_loose(&self) -> usize {
        self.sites.len() + self.kernel
    }
}

/// The row's terms on the sites whose variables lie in a range.
#[inline]
pub(super) fn terms_within<'a>(
    relaxation: &Relaxation,
    row: &Row,
    variables: &[u32],
    range: std::ops::Range<u32>,
    buffer: &'a mut Vec<Term>,
) -> &'a [Term] {
    let length = relaxation.sites_of(row).len();
    buffer.resize(buffer.len().max(length + 1), Term(0, 0.0));
    let mut count = 0;
    let sign = row.sign();
    relaxation.for_each_term(row, |site, weight| {
        // Writing every time is faster than a branch that cannot be predicted.
        let variable = variables[site];
        buffer[count] = Term(variable, sign * f32::from(weight));
        count += usize::from(variable.wrapping_sub(range.start) < range.end - range.start);
    });
    &buffer[..count]
}
