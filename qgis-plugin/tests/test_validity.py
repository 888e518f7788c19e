"""The results work as the input of QGIS's own tools."""

import pytest
from qgis.core import QgsVectorLayer
from toolbox import LAYERS, Log, column, layer_of, run

SQUARE = "POLYGON ((2.001 48, 2.002 48, 2.002 48.001, 2.001 48.001, 2.001 48))"
BOW_TIE = "POLYGON ((2 48, 2.001 48.001, 2.001 48, 2 48.002, 2 48))"
WORLD = "POLYGON ((1 47, 3 47, 3 49, 1 49, 1 47))"


def native(name, parameters):
    import processing

    log = Log()
    results = processing.run(name, parameters, feedback=log)
    assert not log.errors
    return results


@pytest.mark.parametrize(("tool", "facilities"), [("solve", 1), ("sweep", "1..2")])
@pytest.mark.parametrize(
    ("kind", "shapes", "crs", "fid", "values"),
    [
        ("Point", ("POINT (2 48)", "POINT (2.001 48)"), "EPSG:4326", "fid:string", "ab"),
        ("Point", ("POINT (2 48)", "POINT (2.001 48)"), "EPSG:2154", "FID:double", (1.5, 2.5)),
        ("Point", ("POINT (2 48)", "POINT (2 48)"), "EPSG:4326", "fid:int", (7, 7)),
        ("Polygon", (SQUARE, BOW_TIE), "EPSG:4326", "fid:int", (7, 8)),
    ],
    ids=["text fid", "projected", "repeated fid", "invalid polygon"],
)
def test_each_layer_passes_check_validity_clip_dissolve_and_a_save(
    tmp_path, tool, facilities, kind, shapes, crs, fid, values
):
    homes = layer_of(f"{kind}?crs=EPSG:4326&field={fid}", zip(shapes, values))
    if crs != "EPSG:4326":
        moved = {"INPUT": homes, "TARGET_CRS": crs, "OUTPUT": "memory:"}
        homes = native("native:reprojectlayer", moved)["OUTPUT"]
    study = {"INPUT": homes, "CANDIDATES": homes, "FACILITIES": facilities, "RADIUS": 900}
    results = run({**study, "OUTPUT_AREAS": "memory:"}, tool)
    lines = results["OUTPUT_ALLOCATIONS"]
    assert lines.featureCount() == (2 if tool == "solve" else 4)
    assert 0 in column(lines, "distance")

    overlay = layer_of("Polygon?crs=EPSG:4326", [(WORLD,)])
    for name in (*LAYERS, "OUTPUT_AREAS"):
        layer, count = results[name], results[name].featureCount()
        for method in (1, 2):
            check = {"INPUT_LAYER": layer, "METHOD": method}
            assert native("qgis:checkvalidity", check)["VALID_COUNT"] == count, name
        for step, expected in (("clip", count), ("dissolve", 1), ("savefeatures", count)):
            file = str(tmp_path / f"{name}-{step}.gpkg")
            native(f"native:{step}", {"INPUT": layer, "OVERLAY": overlay, "OUTPUT": file})
            assert QgsVectorLayer(file).featureCount() == expected, (name, step)
