//! The figures that change how fast the solver is, and never what it concludes. Tolerances that a
//! conclusion rests on stand beside their code.
//!
//! *Effort* is counted in about processor cycles. Unlike time, it is the same in every run.

/// Sharing the time among presolve and the components.
pub mod method {
    /// Under a time limit, presolve leaves the rest of the time for a good cover and a bound.
    pub const PRESOLVE_SHARE: f64 = 0.1;
    /// A component's first turn, for each of its rows. It is enough for a first
    /// bound and cover, and for all that most small components need.
    pub const FIRST_TURN: u64 = 20_000;
    pub const LEAST_TURN: u64 = 20_000_000;
    /// Turns double up to this many times the first, so that no component waits long.
    pub const LONGEST_TURN: u64 = 8;
    /// `reduce` needs a good upper bound and no proof, so it searches with this effort for each matrix entry.
    pub const SEARCH_EFFORT: u64 = 5_000;
}

/// What a [`Strategy`](super::Strategy) starts from.
pub mod strategy {
    use crate::solver::strategy::LpChoice;

    pub(in crate::solver) const LP_CHOICE: LpChoice = LpChoice {
        // With fewer rows, and under twice as many sites, the simplex method ends sooner than PDHG does.
        small_rows: 200,
        // An LP that spreads each site's worth over fewer sites than the first figure is nearly whole, and
        // exact cuts all but close it. Over more than the second, cuts gain too little for their rows.
        spreads: [2.2, 8.0],
        // An LP that uses fewer sites in all has no distant gaps for cuts to close. The second figure
        // holds where there are more sites than rows.
        few_sites: [30.0, 100.0],
        many_sites: MANY_SITES[0],
        // With more sites above zero, the kernel takes too long to factor.
        large_support: 1_500,
    };
    /// An LP that gains by cuts and uses more sites than this has its nodes bounded by the simplex method.
    /// A cover always has, since its long searches find their optimum too late otherwise. The second
    /// figure is for a backup: a larger one has too many distant gaps for the root's cuts alone.
    pub const MANY_SITES: [f64; 2] = [0.0, 200.0];
    /// The most rounds of cuts: for a proof they tail off long before, and a window must be quick.
    pub const CUT_ROUNDS: usize = 500;
    pub const WINDOW_CUT_ROUNDS: usize = 6;
    /// Cuts that gained less than this share of the gap left at the root only slow the nodes.
    pub const PAYING_SHARE: f64 = 0.5;
    /// The tree of a region that uses this many sites ends in milliseconds.
    pub const REGION_SITES: f64 = 14.0;
    /// A region needs covers only as a cutoff.
    pub const REGION_HEURISTIC_SHARE: f64 = 0.1;
    /// About a third of a second. On small problems dividing costs more than the whole search.
    pub const HEAD_START: u64 = 1_000_000_000;
    /// Depth first is slower to raise the bound, so it waits until the open nodes take this many bytes.
    pub const NODE_MEMORY: usize = 256 << 20;
}

/// Dominance and strong fixing.
pub mod presolve {
    /// Simplifying goes on while a round removes a share of the ones within this range. A round costs
    /// time in all of them, and a long chain can give up one link a round.
    pub const WORTHWHILE_ROUND: [f64; 2] = [0.02, 0.3];
    /// The share is that of the matrix's ones in this many, since the LPs care little for dense rows.
    pub const ONES_FOR_ALL: f64 = 1e7;
    /// The sites of an average row that are in the sample, for each 64 bits of a sketch. Half the bits
    /// then stay clear.
    pub const SAMPLED: usize = 40;
    /// About so many rows of a site are counted to tell how rare it is.
    pub const COUNTED: usize = 64;
    /// Row dominance takes one more thread for each so many sites in an average row. Threads compare
    /// the rows of a block in pairs, which costs more than a short row does.
    pub const SITES_A_THREAD: usize = 32;
    /// Reading the clock costs more than a row does, so it is read once in this many.
    pub const ROWS_A_CHECK: usize = 256;
    /// Full strong fixing costs more than it saves, so by default a site gets a few pivots, and only if
    /// its reduced cost covers this share of the gap.
    pub const NEARLY_FIXED: f64 = 0.7;
    pub const CHEAP_PIVOTS: u64 = 20;
    /// For the similarity of two columns, this many evenly spaced rows stand well for all.
    pub const SIMILARITY_ROWS: usize = 2048;
}

/// Ordering the rows so that the columns have few runs.
pub mod row_order {
    /// Rows shorter than this on average are left in their order: they make few runs in any.
    pub const LONG_ROW: usize = 24;
    /// Near rows share most sites, so they are sought in a few columns, and among so many rows of each.
    /// The second figure is for the improved order.
    pub const COLUMNS: [usize; 2] = [3, 5];
    pub const ROWS_A_COLUMN: usize = 256;
    /// A move puts a row beside one of this many nearest, since others hardly ever shorten the order.
    pub const NEAREST: usize = 6;
    /// A move takes time in the rows that go along, and in the places that they pass.
    pub const LONGEST_STRETCH: usize = 30;
    pub const FURTHEST: usize = 20_000;
}

/// The dual simplex method.
pub mod simplex {
    /// Whole costs tie so often that the simplex method would stall, so the LP lowers each by a random
    /// share. This is the most that the bound may lose by it, in units of cost.
    pub const PERTURBATION: f64 = 1e-4;
    /// Each pivot on one base slows the later ones and adds to their rounding, so there are at most these.
    pub const MOST_ETAS: usize = 200;
    /// Effort between two looks at the stop signal: a millisecond or so.
    pub const EFFORT_BETWEEN_CHECKS: u64 = 4_000_000;
    /// A new base leaves out the matrix's rows with more slack than this, which would only slow each pivot.
    pub const FAR: f64 = 0.05;
    /// Along with violated rows come those with less slack than this, which would be next.
    pub const NEAR: f64 = 0.02;
    /// Finding violated rows takes a pass over all, so this many join at once, or half the kernel's size.
    pub const BATCH: usize = 100;
    /// Neighbouring rows are nearly alike, so of this many in a run only the lowest is taken.
    pub const RUN: u32 = 8;
    /// A pivot is at least this share of the largest entry of its row, which keeps the factors stable.
    pub const THRESHOLD: f64 = 0.1;
    /// Once the sparsest column has one entry in this many, vector code on a dense block is faster.
    pub const DENSE: usize = 8;
}

/// The first-order method.
pub mod pdhg {
    /// A value below this is within the method's own error, and no part of the point.
    pub const SUPPORT: f64 = 1e-4;
    /// The largest dual keeps at least this many digits. More would only lengthen the certificate.
    pub const DIGITS: i32 = 5;
    /// A better arrangement is sought once this effort for each row has gone into the first. The search
    /// takes about half as much, and saves up to a quarter of the runs.
    pub const PATIENCE: u64 = 80_000;
    /// *Nearness* is one for a site of no reduced cost and for a row of no slack. It falls to a quarter
    /// when the slack, or the reduced cost as a share of the cost, is one over this.
    pub const FALL: f64 = 20.0;
    /// Sites and rows that are less near than this in every lane, and at zero, sit the round out. Each round
    /// is thus a different LP, and with these at 0.3 and 0.7 a single lane can swing ever wider.
    pub const NEAR_SITE: f64 = 0.15;
    pub const NEAR_ROW: f64 = 0.4;
    /// A branch's row starts with no dual and will need a large one, so it counts as this near.
    pub const BRANCH_NEARNESS: f64 = 12.0;
    /// Floors that keep a step finite: for a sum of weights, as a share of a cost or a need, and for all together.
    pub const LEAST_SUM: f64 = 0.05;
    pub const LEAST_TOTAL: f64 = 1e-3;
    /// Columns with more runs are not sorted by their number: the end of so long a loop costs little.
    pub const MOST_SORTED: usize = 100;
    /// The first duals add up to this share of a greedy cover, since the LP's value is below that.
    pub const FIRST_DUALS: f64 = 0.7;
    /// No duals that are worth this many covers are on their way to an optimum.
    pub const DIVERGED: f64 = 1e4;
}

/// Separating zero-half cuts. Losses are in the units of `ONE`.
pub mod cuts {
    use crate::solver::cuts::ONE;

    /// Cuts that need more sites than this are dense, and gain little. The second figure is for a backup.
    pub const LARGEST_NEEDS: [u32; 2] = [30, 120];
    /// A patch has so many rows, and a random number more, so that rounds differ. Larger ones make dense cuts.
    pub const PATCH_ROWS: usize = 12;
    pub const MORE_PATCH_ROWS: usize = 24;
    /// About the processor cycles that building and scoring a cut takes.
    pub const EFFORT_A_CUT: u64 = 4_000;
    /// From this value up, capping a site costs a cut next to nothing.
    pub const FULL: f64 = 0.95;
    /// Rows of an even need and less loss than this are left out. Taking one changes next to nothing, and
    /// they would crowd the others out of a patch.
    pub const IDLE_LOSS: i32 = ONE / 2;
    /// A patch starts from a row of less slack than this, since slack counts against a cut.
    pub const TIGHT: i32 = ONE / 20;
    /// A row's *misfit* is its loss, its slack this many times more, and a random amount up to the
    /// jitter, less this share of the values of its sites that the patch has.
    pub const SLACK_WEIGHT: i32 = 3;
    pub const JITTER: usize = ONE as usize / 10;
    pub const SHARED_WEIGHT: f32 = 1.25;
    /// The sum of least slack clears a site, and each of its rows counts this much more, to keep cuts sparse.
    pub const ROW_BURDEN: i32 = ONE / 100;
    /// A sum is noted below this loss. A patch's sums are much alike, so only its few best are kept.
    pub const VIOLATED: i32 = ONE - 2 * ONE / 25;
    pub const KEPT: usize = 4;
    /// A cut that is violated by less moves the bound too little to pay for its row.
    pub const LEAST_VIOLATION: f64 = 0.03;
    /// Of two cuts with a larger cosine between them on the point's sites, only the better is kept.
    pub const MOST_PARALLEL: f32 = 0.85;
    /// A value below this is noise, and takes no part in that cosine.
    pub const SUPPORT: f64 = 1e-4;
}

/// Rounds of cuts, and when they tail off.
pub mod cutting {
    /// Cuts are made of rows with less slack than this, since all slacks together must stay below one.
    pub const NEARLY_TIGHT: f64 = 0.35;
    /// A cut is denser than a row, so it leaves the LP with as little slack as this.
    pub const SLACK_CUT: f64 = 0.03;
    /// A round adds at most this many cuts for each site above zero, since more would not be tight together.
    pub const CUTS_A_SITE: f64 = 0.3;
    /// Seeking cuts gets this share of the LP's effort, at the root and below it, so that neither starves.
    pub const SHARES: [f64; 2] = [0.7, 0.6];
    /// The least and the most effort of a round, for each row of the kernel, which is where cuts are found.
    pub const EFFORT_A_ROW: [f64; 2] = [8e3, 1e5];
    /// A cut returns from the pool when it is violated by this much, and is forgotten after it has been
    /// passed over this often.
    pub const POOL_VIOLATION: f64 = 0.03;
    pub const POOL_AGE: u32 = 60;
    /// Gains are summed over this many rounds, since they vary a lot. The first few rounds are given
    /// half that gain to reach.
    pub const SPAN: usize = 5;
    /// Those rounds must close this share of a very small gap.
    pub const MOST_SHARE: f64 = 0.6;
    /// The share falls by a factor of e with every `fall` sites of gap, down to the least.
    #[derive(Clone, Copy)]
    pub struct Tail {
        pub fall: f64,
        pub least: f64,
    }
    /// The simplex method's nodes are dear, so even a narrow gap is worth many rounds.
    pub const SIMPLEX_TAIL: Tail = Tail { fall: 0.25, least: 0.015 };
    /// First-order nodes are cheap, and close a site's gap sooner than rounds do.
    pub const PDHG_TAIL: Tail = Tail { fall: 1.0, least: 0.04 };
    /// The regions use the time of a large first-order LP better where the gap is wide.
    pub const LARGE_TAIL: Tail = Tail { fall: 0.25, least: 0.1 };
    /// The heuristics take a new core after these rounds, ever more rarely as the LP settles.
    pub const NEW_CORES: [usize; 3] = [4, 16, 64];
}

/// The root of a search.
pub mod root {
    /// Pivots between two looks at the turn's end and the heuristics.
    pub const PIVOTS_A_STEP: u64 = 2_000;
    /// Compacting takes a new base, so the simplex method waits until less than this share of sites is free.
    pub const FREE_SHARE: f64 = 0.75;
    /// PDHG's slacks are rough, so it keeps a cut without a dual up to this much.
    pub const SLACK_CUT: f64 = 0.05;
    /// A round of PDHG is dear, so seeking its cuts gets this much effort for each site above zero.
    pub const EFFORT_A_SITE: u64 = 40_000;
    /// Compacting takes several passes, so PDHG's matrix waits until this share of its sites is fixed.
    pub const FIXED_SHARE: f64 = 0.2;
    /// PDHG's steps in a round, and a primal weight between those of an estimate and of a bound.
    pub const STEPS: usize = 50;
    pub const PRIMAL_WEIGHT: f64 = 2.0;
    /// When PDHG stops: once its bound is within a share of its estimate, or after some rounds.
    pub struct Accuracy {
        pub share: f64,
        pub rounds: usize,
    }
    /// Enough to guide the search for a first cover.
    pub const ROUGH: Accuracy = Accuracy { share: 5e-3, rounds: 40 };
    /// Enough to fix sites, or to seek the next cuts.
    pub const FAIR: Accuracy = Accuracy { share: 1.5e-3, rounds: 8 };
    /// To settle after the last cuts, which have left the duals near their optimum.
    pub const SETTLED: Accuracy = Accuracy { share: 1e-4, rounds: 6 };
    /// For a bound that will stand a long time.
    pub const FINE: Accuracy = Accuracy { share: 1e-4, rounds: 40 };
    /// To take up a new matrix or a better incumbent.
    pub const ONE_ROUND: Accuracy = Accuracy { share: 0.0, rounds: 1 };
}

/// The order of the nodes, and plunges.
pub mod tree {
    /// After this share of a time limit a search is late: it will not finish, so only its bound counts.
    pub const EARLY_SHARE: f64 = 0.8;
    /// Nodes are taken by their bounds, so that the least keeps rising, and a little by their estimates.
    pub const ESTIMATE_WEIGHT: f64 = 0.1;
    /// Effort between two reports of progress: a few hundredths of a second.
    pub const EFFORT_BETWEEN_REPORTS: u64 = 50_000_000;
    /// How often a node's LP may reach the cutoff in vain before its arithmetic counts as unsound.
    pub const FALSE_CUTOFFS: u32 = 100;
    /// A plunge lasts this many times the effort of loading its first node, so that loading costs little.
    pub const PLUNGE_LENGTH: u64 = 20;
    /// The share of a worker's effort that goes into plunges to a leaf, where better covers are found.
    pub const DIVE_SHARE: f64 = 0.5;
    /// The most nodes on a worker's stack. Each may hold a factorisation of its own.
    pub const STACK_DEPTH: usize = 24;
    /// Trials and children all pay for the pivots since the base, so past this staleness it is made anew.
    pub const STALE: f64 = 0.1;
}

/// The sets to branch on, and strong branching by the simplex method.
pub mod branching {
    /// A mass this near to zero or one would leave one child as it is.
    pub const FRACTIONAL: f64 = 1e-4;
    /// The moves of the point by which the stiffness of all sets is judged together: one register's worth.
    pub const TRIALS: usize = 8;
    /// The candidates tried at a node: of those that gained most before, and of the most promising. Each
    /// costs about as much as a node.
    pub const KNOWN: usize = 3;
    pub const FRESH: usize = 4;
    /// Gains are forgotten when there are this many, which bounds their memory.
    pub const MOST_GAINS: usize = 1 << 20;
    /// Each child of a candidate is tried with so few pivots, since the first gain most.
    pub const TRIAL_PIVOTS: u64 = 12;
    /// A gain counts as at least this share of what would close the node, so that a zero hides no other.
    pub const LEAST_GAIN: f64 = 1e-4;
    /// A site above this value counts as chosen already. It leaves room for PDHG's error.
    pub const AT_ONE: f64 = 0.99;
}

/// Nodes that PDHG bounds eight at a time.
pub mod batched_nodes {
    /// The steps between two restarts. Setting up a round costs as much as several.
    pub const STEPS: usize = 40;
    /// After this many rounds the waiting nodes go to the frontier, so that the best come next.
    pub const ROUNDS_A_PLUNGE: usize = 3;
    /// A node has at least this many rounds, and near the root, where a branch matters most, more.
    pub const LEAST_ROUNDS: u32 = 2;
    pub const ROUNDS_AT_ROOT: u32 = 6;
    /// And this many when the search is late, since a bound lags behind an estimate.
    pub const LATE_ROUNDS: u32 = 4;
    /// After this many rounds a node branches, however near it is to closing: its children close sooner.
    pub const MOST_ROUNDS: u32 = 20;
    /// Duals fall about this share short of the optimum, so a node's estimate must pass the cutoff by as much.
    pub const MARGIN: f64 = 3e-4;
    /// After one round an estimate may be this share too low. That falls as the square of the rounds.
    pub const EARLY_ERROR: f64 = 2e-3;
    /// A lane's primal weight: low for a good estimate, and high for the bound that closes its node.
    pub const PRIMAL_WEIGHTS: [f64; 2] = [1.0, 4.0];
    /// Pairs of rows are many, so sets come from this share of the tight rows with high duals, and a few more.
    pub const TIGHT_SHARE: f64 = 0.35;
    pub const TIGHT_ROWS: usize = 20;
    /// Smaller values are many and add little mass, so they take no part in choosing a set.
    pub const LEAST_VALUE: f64 = 3e-3;
    /// The most promising pairs of rows that are looked at, for each set wanted. Most are alike.
    pub const PAIRS_A_SET: usize = 50;
}

/// Strong branching by PDHG.
pub mod strong_branching {
    /// The steps of a trial: fewer than a round, since sets need only be ranked.
    pub const STEPS: usize = 30;
    /// Trials pay only above a large subtree: one batch this many mean gains from the cutoff, or two.
    pub const ROOMS: [f64; 2] = [2.0, 5.0];
    /// So that a zero hides no other, a gain counts as this share of the mean, and that as this of the estimate.
    pub const LEAST_GAIN: f64 = 0.05;
    pub const LEAST_MEAN: f64 = 1e-4;
    /// Gains shrink with depth, so the mean is that of about this many of the last trials.
    pub const MEAN_SPAN: f64 = 50.0;
    /// A set of less balance could be the method's own error.
    pub const LEAST_BALANCE: f64 = 0.1;
    /// Two sets that share this much of the larger one's mass gain alike, so only one is tried.
    pub const ALIKE: f64 = 0.6;
    /// Each node weighs all known sets, so few are kept. So many of its trials are known ones.
    pub const MOST_KNOWN: usize = 150;
    pub const KNOWN_TRIED: usize = 3;
}

/// Regions: their borders, and their share of the effort.
pub mod decomposition {
    /// Gaps, in sites of average cost. The tree closes a narrow one by itself, and a wide one hardly ever.
    pub const NARROW: f64 = 1.0;
    pub const WIDE: f64 = 2.5;
    /// For each effort of the tree, what the regions get at a gap that is neither, and at a wide one
    /// while their bound is the lower and the higher.
    pub const MIDDLE_SHARE: f64 = 0.7;
    pub const WIDE_SHARES: [f64; 2] = [2.0, 10.0];
    /// A turn of the tree is this part of all the effort so far, and of its head start, so switching is rare.
    pub const TURNS: [u64; 2] = [50, 4];
    /// Shares are whole numbers of about this part of a site's cost, so that rounding down loses next to nothing.
    pub const UNIT: f64 = 1e-5;
    /// A larger region needs more averaging of its heights: once for each site's worth, within these limits.
    pub const SMOOTHING_STEPS: [f64; 2] = [20.0, 300.0];
    /// Either side of a border has at least this share of the region, or the best would cut off a corner.
    pub const LEAST_SIDE: f64 = 0.35;
    /// A region's first turn. A later one is this share of what the oldest has had, so that turns stay few.
    pub const FIRST_TURN: u64 = 30_000_000;
    pub const TURN_SHARE: f64 = 0.1;
    /// The share of a region's optimum that is left unproved. The last digits are the dearest.
    pub const GAP: f64 = 1e-4;
    /// A border must weigh this share of the heaviest that one of its sides has: while some regions are
    /// still at work and could become better partners, and when none is.
    pub const LEAST_SHARES: [f64; 2] = [0.7, 0.5];
    /// Cheap joins should come first: borders go by their weight, over this power of their sides' effort.
    pub const EFFORT_POWER: f64 = 0.3;
    /// Starting a search counts as this effort, so that no join looks free.
    pub const START: f64 = 1e7;
}

/// Cores, swaps, windows and dives, and what each may spend.
pub mod heuristics {
    /// A point whose values are this near to one is a cover but for rounding.
    pub const INTEGRAL: f64 = 1e-6;
    /// Good covers use sites of low reduced cost, so a core has this many for each above zero in the LP.
    pub const CORE_SIZE: f64 = 1.6;
    /// Where all costs are equal, reduced costs say little. So a matrix with fewer ones than this is its own core.
    pub const FEW_ONES: usize = 20_000;
    /// The most that each heuristic gets, as a share of the search's effort: where costs differ, and where
    /// all are equal. Annealing is far the best there, and of no use elsewhere.
    pub const WINDOW_SHARES: [f64; 2] = [0.5, 0.1];
    pub const DIVE_SHARES: [f64; 2] = [0.3, 0.06];
    pub const SWAP_SHARES: [f64; 2] = [0.05, 0.15];
    pub const ANNEALING_SHARE: f64 = 0.8;
    /// Where all costs are equal a better cover saves a whole site, and can take long to find. So there
    /// annealing has this share besides, which never falls.
    pub const STEADY_SHARE: f64 = 0.15;
    /// A larger core takes longer to improve, so failure is borne for this effort for each of its entries.
    pub const PATIENCE: f64 = 1_000.0;
    /// However long a heuristic has failed, it keeps this share of the search's effort.
    pub const LEAST_SHARE: f64 = 0.02;
    /// The effort to allow between two looks at the stop signal: a millisecond or two.
    pub const SLICE: u64 = 2_500_000;
    /// With more sites chosen, a step would take too long, so it drops the best of a sample of this size.
    pub const SAMPLE: usize = 2_000;
    /// Steps for which a dropped site may not return, so that no step undoes the last.
    pub const TABU: u64 = 3;
    /// The effort after which a small search gives up: a few milliseconds.
    pub const LIMIT: u64 = 6_000_000;
    /// The sites in the first window, and the fewest in any: a smaller one is nearly always optimal already.
    pub const FIRST_SIZE: f64 = 20.0;
    pub const LEAST_SIZE: f64 = 5.0;
    /// A window grows after one that was easy, and shrinks faster after one left unfinished, which was wasted.
    pub const GROWTH: f64 = 1.05;
    pub const SHRINKAGE: f64 = 0.9;
    /// A site joins a window when random walks have met it this often, so that no stray one does.
    pub const MEETINGS: u8 = 3;
    /// The walks grow by a step after this many. On an island they end after so many for each site wanted.
    pub const WALKS_A_LENGTH: usize = 6;
    pub const MOST_WALKS: usize = 20;
    /// A dive keeps only sites above this value, since below it the LP may yet prefer a rival.
    pub const SETTLED: f64 = 0.5;
    /// At least this share of a cover is kept, and so much that no more than `LEFT` sites are left to find.
    pub const KEPT: f64 = 0.5;
    pub const LEFT: f64 = 30.0;
}

/// Simulated annealing, where a site costs one.
pub mod annealing {
    /// The first prices stand for an LP's duals, so they add up to this share of the first cover.
    pub const FIRST_PRICES: f32 = 0.7;
    /// One site mends several rows, so a sweep considers a new one for one lacking row in this many.
    pub const ROWS_A_NEWCOMER: usize = 4;
    /// Logarithms are dear, so this much noise is drawn once, and then read from random places.
    pub const DRAWS: usize = 4096;
    /// The sweeps of the first run and of the longest. Slower runs end better, so each is this many times the last.
    pub const FIRST_LENGTH: f64 = 500.0;
    pub const LONGEST: f64 = 200_000.0;
    pub const GROWTH: f64 = 4.0;
    /// Where sites move freely, and where they have frozen. Between the two each changes by a steady factor.
    pub const TEMPERATURES: [f64; 2] = [0.045, 0.023];
    pub const RISES: [f64; 2] = [0.004, 0.018];
    pub const FADINGS: [f64; 2] = [1e-3, 1e-6];
    /// Prices change at those rates in a run of this length, and by the square root more slowly in a longer one.
    pub const USUAL_LENGTH: f64 = 3_000.0;
    /// Of the time that was left when a run began, it may hurry after the first share, so as to end by the second.
    pub const TIME_SHARES: [f64; 2] = [0.05, 0.9];
    /// A site's rows are much alike, so its neighbours are chosen by at most about this many.
    pub const SAMPLE: usize = 100;
    /// Where sites crowd, the nearest all cover much the same. So the later neighbours are taken ever
    /// further apart, from this share of the sites that have a row in common with it.
    pub const SPREAD: f64 = 0.06;
    /// Fading passes over all rows, so it comes once in this many sweeps. A price stays above zero.
    pub const FADE_EVERY: u64 = 16;
    pub const LEAST_PRICE: f32 = 1e-9;
}

/// Solving without the whole matrix.
pub mod on_demand {
    /// Shares of the time that is left: for a first cover, for the LP, and for better covers if a search follows.
    pub const FIRST_COVER_SHARE: f64 = 0.1;
    pub const LP_SHARE: f64 = 0.4;
    pub const COVER_SHARE: f64 = 0.3;
    /// The LP gets new rows in this share of its time.
    pub const SEPARATING_SHARE: f64 = 0.85;
    /// The steps between two restarts, and the restarts between two searches for rows.
    pub const STEPS: usize = 50;
    pub const ROUNDS_A_SEPARATION: usize = 3;
    /// After so many searches for rows, the LP ends once the last third of them raised it by less than this share.
    pub const LEAST_SEPARATIONS: usize = 6;
    pub const TAILING_OFF: f64 = 0.0005;
    /// So it does if this many such gains would not raise a whole bound.
    pub const GAINS_TO_COME: f64 = 2.0;
    /// It then goes on until its bound is within this share of its value.
    pub const ACCURACY: f64 = 1e-4;
    /// A row with no dual and less slack than this will soon be violated again, so it stays.
    pub const KEPT_SLACK: f64 = 0.05;
    /// As in [`pdhg`](super::pdhg). Crowded sites differ little in reduced cost, so nearness falls faster, and
    /// their values have far to go, so their steps are longer.
    pub const FALL: f32 = 50.0;
    pub const NEAR_ROW: f32 = 0.2;
    pub const PRIMAL_WEIGHT: f32 = 6.0;
    /// The least and the greatest cost in a step, in usual costs, which keeps single precision finite.
    pub const LEVELS: [f64; 2] = [1e-6, 1e6];
    /// Each try at a cover is this many times as long as the last, up to so many tries.
    pub const GROWTH: f64 = 4.0;
    pub const MOST_TRIES: u32 = 5;
    /// In sites: a search closes a narrow gap sooner than more tries do, and never closes a wide one.
    pub const NARROW_GAP: f64 = 1.5;
    pub const WIDE_GAP: f64 = 4.0;
    /// A search passes the LP's bound only if it has a second for so many matrix entries.
    pub const ENTRIES_A_SECOND: f64 = 50_000.0;
    /// All rows of some sites are made if their number, times those in a row, is below this.
    pub const FEW_SITES: f64 = 2e6;
    /// Where rows may be missing, those of the holes of quick covers are gathered first: in at most this share of
    /// the time and so many rounds, with this effort for each entry.
    pub const GATHERING_SHARE: f64 = 0.2;
    pub const GATHERING_ROUNDS: usize = 30;
    pub const GATHERING_EFFORT: f64 = 200.0;
    /// The first core has so many sites for each of a cover's, and grows by this power of a try's length.
    pub const CORE_SIZE: f64 = 10.0;
    pub const CORE_POWER: f64 = 0.4;
    /// It also has so many places on each side of the best cover's sites.
    pub const CORE_NEIGHBOURS: usize = 2;
    /// The effort of the first try, for each entry of its core.
    pub const CORE_EFFORT: f64 = 2_000.0;
}

/// Moving discs. Lengths are in usual radii, and prices in usual costs.
pub mod discs {
    /// They serve if this share of the sites cost the same.
    pub const USUAL_SHARE: f64 = 0.9;
    /// The length of a line that is a point, and the error of single precision for each unit of a coordinate.
    pub const POINT: f32 = 1e-6;
    pub const ROUNDING: f32 = 1e-6;
    /// A hole counts as this much longer, so that even the smallest is worth closing.
    pub const HOLE_LENGTH: f32 = 0.25;
    /// The longest move, and the chance that a disc weighs long moves and not short ones.
    pub const FAR: f32 = 0.3;
    pub const FAR_CHANCE: f64 = 0.4;
    /// A disc lists the cells that it could reach after moving this far, and lists anew when under half is left.
    pub const LEEWAY: f32 = 0.36;
    /// The neighbours of so many sites are remembered, in 32 MB.
    pub const REMEMBERED: usize = 1 << 18;
    /// One disc closes several holes, so a sweep considers a new one for one hole in this many. It does so by
    /// the holes within this distance, if their price is within so many temperatures of its cost.
    pub const HOLES_A_NEWCOMER: usize = 32;
    pub const NEWCOMER_RANGE: f32 = 1.5;
    pub const NEWCOMER_TEMPERATURES: f32 = 6.0;
    /// The sweeps of the shortest run.
    pub const FIRST_LENGTH: f64 = 600.0;
    /// At the start and at the end of a run: the temperature, what a sweep adds to the price of a cell that has
    /// a hole, the share by which it also raises that, and the share by which all prices fade.
    pub const TEMPERATURES: [f64; 2] = [0.083, 0.0076];
    pub const RISES: [f64; 2] = [0.0021, 0.0087];
    pub const GROWTHS: [f64; 2] = [0.0016, 0.012];
    pub const FADINGS: [f64; 2] = [5.9e-4, 1.3e-5];
    /// Prices change at those rates in a run of this length, and by the square root more slowly in a longer one.
    pub const USUAL_LENGTH: f64 = 5_000.0;
    /// A run means to end in this share of its time. If it has no cover then, it goes on by this factor.
    pub const TIME_SHARE: f64 = 0.93;
    pub const OVERTIME: f64 = 1.1;
}

/// The search of a budget.
pub mod max_coverage {
    /// The steps between two restarts. After every so many rounds they grow by as many, and a plan is sought.
    pub const STEPS: usize = 40;
    pub const ROUNDS_A_LENGTH: usize = 4;
    /// The most rounds on one problem: more at the root, whose fixings hold everywhere, than below it.
    pub const MOST_ROUNDS: [usize; 2] = [100, 12];
    /// A node branches once its bound is within this share of the way from the cutoff to its LP's value.
    pub const NEAR: [f64; 2] = [0.05, 0.8];
    /// How much longer the prices' steps are than the values'. The weights set the scale, so it need not adapt.
    pub const BALANCE: f64 = 0.7;
    /// A piece with more slack than this sits a round out, as does a site that is this share short of paying.
    pub const FAR: f64 = 0.1;
    /// The nearness of a piece, and of a site, falls to a quarter at one over this distance.
    pub const FALLS: [f64; 2] = [10.0, 20.0];
    /// Distances are divided by a margin. It narrows slowly while the bound falls and widens fast when
    /// it rises, until next to nothing sits out.
    pub const MARGIN_FACTORS: [f64; 2] = [0.9, 2.0];
    pub const WIDEST_MARGIN: f64 = 16.0;
    /// A round that raises the bound by this share would take many more to mend.
    pub const FAR_OFF: f64 = 0.01;
    /// The sites tried at a node: so many of those that lost most before, and as many new ones. The
    /// trials are short, since sites need only be ranked.
    pub const TRIED: usize = 3;
    pub const TRIAL_STEPS: usize = 12;
    /// A value this near to zero or one would leave one child much as it is.
    pub const FRACTIONAL: f64 = 0.05;
    /// A loss counts as at least this share of what would close the node, so that a zero hides no other.
    pub const LEAST_LOSS: f64 = 0.01;
    /// The share of the effort for dives. Rounding alone finds the best plan late, after many nodes in vain.
    pub const DIVE_SHARE: f64 = 0.2;
    /// Each step of a dive puts in this share of the fractional sites, so that a large plan takes few steps.
    pub const DIVE_STRIDE: f64 = 0.1;
    /// It drops the sites that are this share short of paying, which would only slow it.
    pub const DIVE_LOSS: f64 = 0.1;
    /// With fewer sites left the budget's remainder decides, and rounding is cheap, so each step is rounded.
    pub const DIVE_END: usize = 60;
    /// Merging pieces costs as much as a dozen steps, so it waits until this share of the sites can be fixed.
    pub const FIXED_SHARE: f64 = 0.2;
    /// An LP that is solved for its prices alone ends once its bound is within this share of its value.
    pub const RELAXED_ACCURACY: f64 = 5e-4;
    /// The root's LP is first solved on a few sites, if it has this many times as many as a plan.
    pub const WIDE: usize = 6;
    /// Its prices need only say which sites come next, so it takes few rounds each time.
    pub const FEW_ROUNDS: usize = 3;
    /// In about processor cycles, how long the search runs before HiGHS may take over.
    #[cfg(feature = "highs")]
    pub const PATIENCE: u64 = 6_000_000_000;
    /// It does so if twice the effort leaves this share of the gap. A search that still gains is well ahead of it.
    pub const STUCK_SHARE: f64 = 0.95;
    /// HiGHS takes long over the first LP of a matrix with more ones than this.
    #[cfg(feature = "highs")]
    pub const MOST_ONES: usize = 400_000;
    /// That LP takes in at least so many sites a round, until the others could move its bound by less than
    /// this share of its distance from the cutoff.
    pub const LEAST_BATCH: usize = 20;
    pub const OUTSIDE_SHARE: f64 = 0.3;
    /// Rounding takes the sites above this value, since two at a half mostly stand in for each other.
    pub const ROUNDED_UP: f64 = 0.55;
    /// Once time is up, greed takes any site that has kept this share of its last known worth.
    pub const HURRIED_SHARE: f64 = 0.5;
}

/// The cheapest covers with and without each site.
pub mod importance {
    /// The root takes at most so many rounds of cuts, and none once it is within this share of the optimum.
    pub const ROOT_ROUNDS: usize = 100;
    pub const TIGHT: f64 = 1e-6;
    /// One site changes the LP only nearby, and so many rounds mostly make it whole again.
    pub const ROUNDS: usize = 3;
    /// A tree that takes more than this for each row is one for the heuristics.
    pub const EFFORT_A_ROW: u64 = 500_000;
    /// Each thread solves the root for itself, which fewer sites than this do not repay.
    pub const SITES_A_THREAD: usize = 32;
    /// The share of the time left that one hard site may take.
    pub const TIME_SHARE: f64 = 0.25;
}
