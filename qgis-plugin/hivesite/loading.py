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
from .look import Look
from .outputs import Output
from .plan import Record
from .schema import Schema

# From the bottom of the map up. Polygons of demand would hide the areas, so they go lowest.
_STYLES = {
    outputs.DEMAND.name: styles.demand,
    outputs.AREAS.name: styles.areas,
    outputs.ALLOCATIONS.name: styles.allocations,
    outputs.TRIP_LINES.name: styles.trips,
    outputs.FACILITIES.name: styles.facilities,
}

# QGIS holds only the C++ half of a post-processor, and the Python half must outlive the run.
_waiting: set[_Dresser] = set()


class Loading:
    """The layers of one run."""

    def __init__(
        self, look: Look, context: QgsProcessingContext, shown_plan: Record | None = None
    ) -> None:
        self.look = look
        self._context = context
        self.shown_plan = shown_plan
        self._loaded: dict[int, str] = {}

    def expect(self, output: Output, layer_id: str, schema: Schema) -> None:
        if output.name not in _STYLES or not self._context.willLoadLayerOnCompletion(layer_id):
            return
        dresser = _Dresser(self, output.name, schema)
        _waiting.add(dresser)
        details = self._context.layerToLoadOnCompletionDetails(layer_id)
        details.setPostProcessor(dresser)
        if compat.SORTS_LOADED_LAYERS:
            details.layerSortKey = dresser.level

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
            position = self._schema.from_end(name)
            return "" if position is None else str(layer.fields().names()[position])

        if layer.isSpatial():
            _STYLES[self._output](layer, field, self._loading.look)
        if self._loading.shown_plan is not None:
            # The plans of a sweep would cover each other.
            [(name, size)] = self._loading.shown_plan.items()
            layer.setSubsetString(f"{QgsExpression.quotedColumnRef(field(name))} = {size}")
        layer.triggerRepaint()
        project = context.project()
        node = project.layerTreeRoot().findLayer(layer.id()) if project else None
        if node is not None:
            node.setExpanded(self._output != outputs.ALLOCATIONS.name)
            if not compat.SORTS_LOADED_LAYERS:
                self._loading.stack(layer, self.level, project)
        _waiting.discard(self)
