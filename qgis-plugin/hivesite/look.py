"""What the styles need to know of a run."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from .plan import PlanFolder, Record
from .words import tr

# Gives the name that a result field has in the layer, or "" if the layer lacks it.
FieldName = Callable[[str], str]

INK = "#1b2a41"
WORST = "#c23b00"
# For what is overloaded, as in the report.
ALARM = "#b2182b"


@dataclass
class Look:
    summary: Record | None = None
    # Ids and names of those that serve, from south to north. So neighbours come close together,
    # and differ in colour.
    facilities: tuple[tuple[Any, Any], ...] = ()
    any_overloaded: bool = False
    # Whether any facility has more than one server.
    has_teams: bool = False

    @classmethod
    def of(cls, plans: list[PlanFolder]) -> Look:
        look = cls(plans[-1].summary)
        records = [record for plan in plans for record in plan.features("facilities")]
        records.sort(key=lambda it: it["geometry"]["coordinates"][1] if it["geometry"] else 0)
        facilities = [record["properties"] for record in records]
        look.any_overloaded = any(plan.summary["overloaded_facilities"] for plan in plans)
        look.has_teams = any(it.summary["total_servers"] > it.summary["facilities"] for it in plans)
        names = {
            it["facility_id"]: it.get("name") if look.setting("name_field") else None
            for it in facilities
            if not (look.any_overloaded and it["overloaded"])
        }
        look.facilities = tuple(names.items())
        return look

    def setting(self, name: str) -> Any:
        return self.summary["settings"].get(name) if self.summary else None

    @property
    def objective(self) -> str:
        return str(self.summary["objective"]) if self.summary else "coverage"

    @property
    def shows_servers(self) -> bool:
        """Where staff was asked about, or where some have more than the usual one."""
        return self.has_teams or any(map(self.setting, ("total_servers", "server_cost")))

    @property
    def shows_cost(self) -> bool:
        return any(map(self.setting, ("cost_field", "server_cost")))

    @property
    def longest_trip(self) -> float:
        return float(self.summary["max_distance"] or 0) if self.summary else 0

    def trip_unit(self) -> tuple[float, str]:
        """The unit in which to show trips: its size in the results' own, and its symbol."""
        unit = self.summary["distance_unit"] if self.summary else None
        if unit == "metres":
            return (1000, tr("km")) if self.longest_trip >= 2000 else (1, tr("m"))
        return 1, tr("min") if unit == "minutes" else unit or ""
