"""What `audit` returns."""

from __future__ import annotations

from typing import Any

from ._plan import Plan, _Key


class Audit(Plan):
    """How well all the sites cover together. A notebook shows its map.

    It is a plan of every site, whose `status` is "feasible" if they leave no gap and else
    "infeasible". `covered_share` is what they cover, and `gaps` and `holes` have each one's
    `nearest_site` and `nearest_distance`. `verify` proves the status, and nothing about the cost.
    """

    least_depth = _Key[int]("The least number of sites that reach any one point, in any wind.")
    worst = _Key[dict[str, Any] | None](
        "The `place` that is farthest from any site, its nearest `site`, and the `distance`."
    )

    def __repr__(self) -> str:
        return f"<Audit: {self.status}, {self.covered_share:.2%} covered, {len(self.ids)} sites>"
