"""What version 0.1.0 released stays. That version wrote the files in tests/released/0.1.0."""

import json

import pytest
from qgis.core import QgsProcessingModelAlgorithm, QgsVectorLayer
from toolbox import ROOT, Log, column

RELEASED = ROOT / "tests/released/0.1.0"
TOOLBOX = json.loads((RELEASED / "toolbox.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", TOOLBOX)
def test_ids_types_defaults_and_the_positions_of_choices_stay(qgis, name):
    tool = qgis.processingRegistry().algorithmById(f"hivesite:{name}")
    assert set(TOOLBOX[name]["outputs"]) <= {output.name() for output in tool.outputDefinitions()}
    for key, then in TOOLBOX[name]["parameters"].items():
        now = tool.parameterDefinition(key)
        assert (now.type(), now.defaultValue()) == (then["type"], then["default"]), key
        if "choices" in then:
            assert now.options()[: len(then["choices"])] == then["choices"], key
        if "created" in then:
            assert now.createByDefault() == then["created"], key


def test_a_saved_model_runs():
    import processing

    def places(name):
        uri = f"{(RELEASED / name).as_uri()}?xField=lon&yField=lat&crs=EPSG:4326"
        return QgsVectorLayer(uri, name, "delimitedtext")

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(RELEASED / "clinics.model3"))
    outputs = {output.name(): "memory:" for output in model.destinationParameterDefinitions()}
    inputs = {"homes": places("homes.csv"), "plots": places("plots.csv")}
    results = processing.run(model, {**inputs, **outputs}, feedback=Log())
    assert column(results["solve:solve"], "facility_id") == ["A", "B"]
    assert column(results["solve:solve"], "capacity") == [2968, 2968]
    assert sum(column(results["evaluate:evaluate"], "served_demand")) == 2550
    assert column(results["sweep:sweep"], "served_demand")[:2] == [1300, 2550]
