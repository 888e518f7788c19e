"""Styles and stacks the result layers as Processing adds them to the project."""

from __future__ import annotations

from qgis.core import (
    QgsExpression,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsVectorLayer,
)

from . import compat, outputs, styles
from .outputs import Output
from .plan import PlanFolder
from .schema import Schema

# From the bottom of the map up. Polygons of demand would hide the circles, so they go lowest.
_STYLES = {
    outputs.DEMAND.name: styles.demand,
    outputs.AREAS.name: styles.areas,
    outputs.ALLOCATIONS.name: styles.allocations,
    outputs.FACILITIES.name: styles.facilities,
}

# QGIS holds only the C++ half of a post-processor, and the Python half must outlive the run.
_waiting: set[_Dresser] = set()


class Loading:
    """The layers of one run."""

    def __init__(self, plans: list[PlanFolder], context: QgsProcessingContext) -> None:
        self._plans = plans
        self._context = context
        self.colours: styles.Colours = {}
        self.shown_plan: int | None = plans[-1].summary["facilities"] if len(plans) > 1 else None
        self._loaded: dict[int, str] = {}

    def expect(self, output: Output, layer_id: str, schema: Schema) -> None:
        if output.name not in _STYLES or not self._context.willLoadLayerOnCompletion(layer_id):
            return
        if output.name == outputs.ALLOCATIONS.name:
            self.colours = styles.palette(self._facilities_south_to_north())
        dresser = _Dresser(self, output.name, schema)
        _waiting.add(dresser)
        details = self._context.layerToLoadOnCompletionDetails(layer_id)
        details.setPostProcessor(dresser)
        if compat.SORTS_LOADED_LAYERS:
            details.layerSortKey = dresser.level

    def _facilities_south_to_north(self) -> list[object]:
        """In this order neighbours are seldom far apart, and so get colours that differ."""
        latitudes = {
            record["properties"]["facility_id"]: record["geometry"]["coordinates"][1]
            for plan in self._plans
            for record in plan.features("facilities")
        }
        return sorted(latitudes, key=latitudes.__getitem__)

    def stack(self, layer: QgsVectorLayer, level: int, project: QgsProject) -> None:
        """Moves a layer that has just been added on top down below those that belong above it."""
        self._loaded[level] = layer.id()
        higher = [other for other in self._loaded if other > level]
        tree = project.layerTreeRoot()
        node = tree.findLayer(layer.id())
        above = tree.findLayer(self._loaded[min(higher)]) if higher else None
        if node is None or above is None:
            return
        group = above.parent()
        # The copy goes in first: a layer that has no node is dropped from the project.
        group.insertChildNode(group.children().index(above) + 1, node.clone())
        node.parent().removeChildNode(node)


class _Dresser(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, loading: Loading, output: str, schema: Schema) -> None:
        super().__init__()
        self._loading = loading
        self._output = output
        self._schema = schema
        self.level = list(_STYLES).index(output)

    def postProcessLayer(
        self, layer: QgsVectorLayer, context: QgsProcessingContext, _: QgsProcessingFeedback
    ) -> None:
        def field(name: str) -> str:
            return str(layer.fields().names()[self._schema.from_end(name)])

        _STYLES[self._output](layer, field, self._loading.colours)
        if self._loading.shown_plan is not None:
            # The plans of a sweep would cover each other.
            column = QgsExpression.quotedColumnRef(field("facilities"))
            layer.setSubsetString(f"{column} = {self._loading.shown_plan}")
        layer.triggerRepaint()
        project = context.project()
        node = project.layerTreeRoot().findLayer(layer.id()) if project else None
        if node is not None:
            node.setExpanded(self._output != outputs.ALLOCATIONS.name)
            if not compat.SORTS_LOADED_LAYERS:
                self._loading.stack(layer, self.level, project)
        _waiting.discard(self)
