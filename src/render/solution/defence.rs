//! What a plan keeps of an earlier one, and the importance of its sites, in text and in JSON.

use serde_json::{Value, json};

use super::Solution;
use crate::questions::{Changes, CostRange, Importance, Role};
use crate::render::text::{number, plain};
use crate::render::wording::count;

/// The most names in a line, and the most sites in the table, without details.
const NAMED: usize = 12;
const LISTED: usize = 40;

impl Solution<'_> {
    fn ids(&self, sites: &[usize]) -> Vec<&str> {
        sites.iter().map(|&site| self.instance.id(site)).collect()
    }

    pub(super) fn add_defence(&self, document: &mut Value) {
        if let Some(Changes { kept, added, dropped, missing, is_most }) = self.changes {
            document["kept"] = self.ids(kept).into();
            document["added"] = self.ids(added).into();
            document["dropped"] = dropped.clone().into();
            document["missing"] = missing.clone().into();
            document["keeps_most"] = (*is_most).into();
        }
        let entry = |(site, importance): (&str, &Importance)| {
            let [without, with] = [importance.cost_without, importance.cost_with].map(cost);
            json!({"site": site, "role": importance.role, "cost_without": without, "cost_with": with})
        };
        if let Some(all) = self.importance {
            document["importance"] = self.instance.ids().zip(all).map(entry).collect();
        }
    }

    /// A site's importance as names with values, if it is known.
    pub(super) fn importance_of(&self, site: usize) -> Vec<(&'static str, Value)> {
        let keys = |own: &Importance| {
            vec![("importance", json!(own.role)), ("cost_without", cost(own.cost_without))]
        };
        let kept =
            self.changes.map(|changes| ("kept", changes.kept.binary_search(&site).is_ok().into()));
        self.importance
            .and_then(|all| all.get(site))
            .map(keys)
            .into_iter()
            .flatten()
            .chain(kept)
            .collect()
    }

    pub(super) fn changes_text(&self) -> Vec<String> {
        let Some(changes) = self.changes.filter(|_| self.report.cost().is_some()) else {
            return Vec::new();
        };
        let most = if changes.is_most {
            "No plan as cheap keeps more."
        } else {
            "A plan as cheap may keep more."
        };
        let mut lines = vec![format!(
            "Kept {}, added {} and dropped {}. {most}",
            count(changes.kept.len(), "old site"),
            changes.added.len(),
            changes.dropped.len()
        )];
        let dropped: Vec<&str> = changes.dropped.iter().map(String::as_str).collect();
        lines.extend(self.named("Added", &self.ids(&changes.added)));
        lines.extend(self.named("Dropped", &dropped));
        lines
    }

    /// A line of ids, unless there are none.
    fn named(&self, heading: &str, ids: &[&str]) -> Option<String> {
        let (shown, more) = self.first(ids, NAMED, "site");
        let names: Vec<String> =
            shown.iter().map(|id| plain(id).into_owned()).chain(more).collect();
        (!ids.is_empty()).then(|| format!("  {heading}: {}", names.join(", ")))
    }

    /// The sites that are needed most come first. Those in no cheapest plan are only counted, without details.
    pub(super) fn importance_text(&self) -> Vec<String> {
        let Some(Table { mut lines, rows, more }) = self.importance_table() else {
            return Vec::new();
        };
        lines.extend(super::summary::aligned(&rows).filter(|_| rows.len() > 1));
        lines.extend(more.map(|more| format!("  {more}")));
        lines
    }

    pub(super) fn importance_table(&self) -> Option<Table> {
        let all = self.importance.filter(|all| !all.is_empty())?;
        let having = |role: Role| all.iter().filter(|site| site.role == role).count();
        let unknown = Some(having(Role::Unknown)).filter(|&count| count > 0);
        let mut lines = vec![format!(
            "Importance: {} in every cheapest plan, {} in some, and {} in none{}.",
            count(having(Role::Every), "site"),
            having(Role::Some),
            having(Role::None),
            unknown.map(|count| format!("; a limit left {count} unknown")).unwrap_or_default()
        )];
        let listed = (0..all.len()).filter(|&site| self.details || all[site].role != Role::None);
        let (vital, mut sites): (Vec<usize>, Vec<usize>) =
            listed.partition(|&site| all[site].cost_without.low.is_infinite());
        lines.extend(self.named("No plan can do without", &self.ids(&vital)));
        sites.sort_by(|&a, &b| {
            let [a, b] = [all[a], all[b]];
            b.cost_without
                .low
                .total_cmp(&a.cost_without.low)
                .then(a.cost_with.high.total_cmp(&b.cost_with.high))
        });
        let (shown, more) = self.first(&sites, LISTED, "site");
        let row = |&site: &usize| {
            let Importance { role, cost_without, cost_with } = all[site];
            let role = json!(role).as_str().unwrap_or_default().to_owned();
            [
                plain(self.instance.id(site)).into_owned(),
                cost_text(cost_without),
                cost_text(cost_with),
                role,
            ]
        };
        let header = ["Site", "Cost without", "Cost with", "Cheapest plans"].map(String::from);
        let rows: Vec<_> = std::iter::once(header).chain(shown.iter().map(row)).collect();
        Some(Table { lines, rows, more })
    }
}

/// The lines above a table, its header and its rows, and a phrase for those that are left out.
pub(super) struct Table {
    pub(super) lines: Vec<String>,
    pub(super) rows: Vec<[String; 4]>,
    pub(super) more: Option<String>,
}

/// A number, `null` if there is no such plan, or two bounds.
fn cost(range: CostRange) -> Value {
    range.exact().map_or_else(|| json!([range.low, range.high]), Value::from)
}

fn cost_text(range: CostRange) -> String {
    match [range.low, range.high] {
        [low, f64::INFINITY] => format!("at least {}", number(low)),
        [low, high] if low == high => number(low),
        [low, high] => format!("{} to {}", number(low), number(high)),
    }
}
