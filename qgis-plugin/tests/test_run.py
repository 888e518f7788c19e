"""The run: progress, the log, errors and Cancel."""

import os
import shutil
import threading
from pathlib import Path

import pytest
from toolbox import (
    ENDLESS,
    LAYERS,
    STUDY,
    Log,
    failure,
    has_child_process,
    layer_of,
    leftovers,
    run,
)


def test_the_bar_moves_and_the_log_has_the_summary():
    log = Log()
    results = run({**ENDLESS, "TIME_LIMIT": 1.5}, log=log)
    assert log.steps == sorted(log.steps)
    assert any(10 < step < 90 for step in log.steps)
    assert log.steps[-1] == 100
    news = [line for line in log.infos if line.startswith("So far, 30 facilities: ")]
    assert 1 <= len(news) == len(set(news)) < 10
    assert any(f"{results['SERVED_DEMAND']:,.0f}" in line for line in log.infos)
    assert not leftovers()


def test_warnings_reach_the_log_in_the_words_of_the_form():
    log = Log()
    run({**STUDY, "CAPACITY": 9000}, log=log)
    assert any("“Split demand between facilities”" in warning for warning in log.warnings)
    assert not any("--" in line or ".geojson" in line for line in log.warnings + log.infos)


@pytest.mark.parametrize(("unit", "warnings"), [(0, 1), (1, 0)], ids=["metres", "kilometres"])
def test_a_radius_left_in_metres_by_mistake_is_pointed_out(unit, warnings):
    log = Log()
    run({**STUDY, "RADIUS": 5, "RADIUS_UNIT": unit}, log=log)
    assert sum("Check the radius and its unit" in warning for warning in log.warnings) == warnings


@pytest.mark.parametrize(("output", "warnings"), list(zip(LAYERS, (1, 1, 0))))
def test_a_result_left_as_the_demand_layer_is_pointed_out(output, warnings):
    log = Log()
    run({"INPUT": run(STUDY)[output], "FACILITIES": 1, "RADIUS": 5000}, log=log)
    assert sum("a result of an earlier plan" in warning for warning in log.warnings) == warnings


@pytest.mark.parametrize("place", ["POINT (6000000 2000000)", "POINT (38 -121)"])
def test_a_layer_with_the_wrong_crs_is_mended_in_qgis(place):
    homes = layer_of("Point?crs=EPSG:4326", [(place,)])
    message = failure({"INPUT": homes, "FACILITIES": 1, "RADIUS": 500})
    assert "“Homes”, feature id 1" in message
    assert "Check the CRS in the layer's properties" in message


def test_an_engine_error_names_the_layer_and_the_feature(tmp_path):
    rows = [("POINT (2 48)", 1), ("POINT (2 48)", 10), ("POINT (2.001 48)", -5)]
    homes = layer_of("Point?crs=EPSG:4326&field=people:int", rows, "Homes / 2020")
    homes.dataProvider().deleteFeatures([1])
    earlier = tmp_path / "facilities.geojson"
    earlier.write_text("an earlier plan")
    study = {"INPUT": homes, "DEMAND_FIELD": "people", "FACILITIES": 1, "RADIUS": 500}
    message = failure({**study, "OUTPUT_FACILITIES": str(earlier)})
    assert message.startswith("Layer “Homes / 2020”, feature id 3: ")
    assert "-5" in message
    assert earlier.read_text() == "an earlier plan"


def test_an_engine_error_names_entries_by_their_labels():
    assert failure({**STUDY, "FACILITIES": 500}).startswith("“Number of facilities” asks for 500")
    message = failure({**STUDY, "THREADS": 10**9})
    assert "“Threads”" in message
    assert "--" not in message


def test_an_output_that_cannot_be_written_is_an_error_with_its_path(tmp_path):
    (tmp_path / "file").touch()
    for output, name in (("OUTPUT_REPORT", "a.html"), ("OUTPUT_DEMAND", "a.gpkg")):
        assert str(tmp_path / "file") in failure({**STUDY, output: str(tmp_path / "file" / name)})


@pytest.mark.parametrize("percent", [2, 10.1, 94, 97], ids=["export", "search", "lines", "demand"])
def test_cancel_leaves_no_process_and_no_file(percent, monkeypatch):
    # Windows could not delete a file that is still open.
    open_files, remove = [], shutil.rmtree

    def remove_folder(folder, *arguments, **keywords):
        links = map(os.path.realpath, Path("/proc/self/fd").glob("*"))
        open_files.extend(link for link in links if link.startswith(str(folder)))
        remove(folder, *arguments, **keywords)

    monkeypatch.setattr(shutil, "rmtree", remove_folder)
    log = Log()
    # From another thread, as the button does it.
    button = threading.Thread(target=log.cancel)

    def press(progress):
        if progress >= percent and not log.isCanceled():
            button.start()
            button.join()

    log.progressChanged.connect(press)
    study = STUDY if percent > 90 else {**ENDLESS, "TIME_LIMIT": 200}
    assert run(study, log=log) == {}
    assert max(log.steps) < percent + 5
    assert not has_child_process()
    assert not leftovers()
    assert not open_files
    assert not log.errors
    assert any(line.startswith("Cancelled.") for line in log.infos)


@pytest.mark.parametrize("percent", [91, 94, 97])
def test_cancel_while_outputs_are_made_leaves_earlier_files_as_they_were(percent, tmp_path):
    files = {name: tmp_path / f"{name}.geojson" for name in LAYERS}
    files["OUTPUT_REPORT"] = tmp_path / "report.html"
    for file in files.values():
        file.write_text("an earlier plan")
    log = Log()
    log.progressChanged.connect(lambda progress: progress >= percent and log.cancel())
    assert run({**STUDY, **{name: str(file) for name, file in files.items()}}, log=log) == {}
    assert {file.read_text() for file in tmp_path.iterdir()} == {"an earlier plan"}
