//! Where a point of the network lies among the posts of a sheet.

/// A polynomial from the network's coordinates to a column and a row, which are whole at the posts.
///
/// Its variables are `(point − center) × scale`. One of a degree above 1 stands for a map projection, and holds
/// only where both lie between −1 and 1. Its sheet is unknown from well within that.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub(crate) center: [f64; 2],
    pub(crate) scale: [f64; 2],
    /// `terms[i][j]` goes with the first variable to the power `i`, and the second to the power `j`.
    pub(crate) terms: Vec<Vec<[f64; 2]>>,
}

impl Chart {
    /// Columns that follow x and rows that follow y, with `center` at this `place`.
    pub(crate) fn upright(center: [f64; 2], place: [f64; 2], spacing: [f64; 2]) -> Self {
        let terms = vec![vec![place, [0.0, 1.0]], vec![[1.0, 0.0]]];
        Self { center, scale: spacing.map(f64::recip), terms }
    }

    /// Whether its degree is 1, so that it holds everywhere.
    pub(crate) fn is_affine(&self) -> bool {
        self.terms.iter().enumerate().all(|(power, terms)| power + terms.len() <= 2)
    }

    /// About the most columns or rows that so much of each coordinate makes, at its centre.
    #[inline]
    pub(crate) fn most_cells(&self, size: [f64; 2]) -> f64 {
        let slope = |i: usize, j: usize| {
            let term = self.terms.get(i).and_then(|terms| terms.get(j));
            term.map_or(0.0, |term| term[0].abs().max(term[1].abs()))
        };
        (size[0] * self.scale[0]).abs() * slope(1, 0)
            + (size[1] * self.scale[1]).abs() * slope(0, 1)
    }

    /// The whole turns, in degrees, that bring a longitude nearest to its centre.
    pub(crate) fn turn(&self, longitude: f64) -> f64 {
        360.0 * ((self.center[0] - longitude) / 360.0).round()
    }

    /// The column and the row, where it holds.
    #[inline]
    pub(crate) fn place(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let [x, y] = [0, 1].map(|k| (point[k] - self.center[k]) * self.scale[k]);
        let horner = |sum: [f64; 2], at: f64, term: [f64; 2]| [0, 1].map(|k| sum[k] * at + term[k]);
        let in_y = |terms: &[[f64; 2]]| terms.iter().rfold([0.0; 2], |sum, &t| horner(sum, y, t));
        let holds = x.abs().max(y.abs()) <= 1.0 || self.is_affine();
        holds.then(|| self.terms.iter().rfold([0.0; 2], |sum, terms| horner(sum, x, in_y(terms))))
    }
}
