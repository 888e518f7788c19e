"""The run: progress, the log, errors, Cancel, and finding the engine."""

import json
import os
import shutil
import subprocess
import threading
import zipfile
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException, QgsProcessingUtils, QgsVectorLayer
from toolbox import ENGINE, LAYERS, STUDY, TRACTS, Log, layer_of, ogr2ogr, records, run

# The classic colony has no proof that would end it early.
ENDLESS = {**STUDY, "CAPACITY": None, "FACILITIES": 30, "PATIENCE": None, "ALGORITHM": 1}


def failure(parameters):
    with pytest.raises(QgsProcessingException) as raised:
        run(parameters)
    assert "Traceback" not in str(raised.value)
    assert not leftovers()
    return str(raised.value)


def leftovers():
    return list(Path(QgsProcessingUtils.tempFolder()).glob("hivesite-*"))


def has_child_process():
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return False
    return True


@pytest.fixture
def installation(qgis):
    from hivesite import installation

    return installation


@pytest.fixture
def without_bundle(installation):
    """As if the zip without the engine had been installed."""
    aside = installation.BUNDLED.rename(installation.BUNDLED.with_name("aside"))
    yield
    aside.rename(installation.BUNDLED)


@pytest.fixture
def set_engine(qgis):
    from processing.core.ProcessingConfig import ProcessingConfig

    yield lambda path: ProcessingConfig.setSettingValue("HIVESITE_ENGINE", str(path))
    ProcessingConfig.setSettingValue("HIVESITE_ENGINE", "")


def program(path, script):
    path.write_text(script)
    path.chmod(0o755)
    return path


def test_the_bar_moves_and_the_log_has_the_summary():
    log = Log()
    results = run({**ENDLESS, "TIME_LIMIT": 1.5}, log=log)
    assert log.steps == sorted(log.steps)
    assert any(10 < step < 90 for step in log.steps)
    assert log.steps[-1] == 100
    news = [line for line in log.infos if "served from 30 open" in line]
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


@pytest.mark.parametrize("percent", [2, 10.1, 92], ids=["exporting", "searching", "loading"])
def test_cancel_leaves_no_process_and_no_file(percent):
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
    assert not log.errors
    assert any(line.startswith("Cancelled.") for line in log.infos)


def test_cancel_stops_an_engine_that_is_silent(tmp_path, set_engine):
    script = f'#!/bin/sh\n[ "$1" = --version ] && exec "{ENGINE}" --version\nexec sleep 600\n'
    set_engine(program(tmp_path / "silent", script))
    log = Log()
    threading.Timer(0.5, log.cancel).start()
    assert run(STUDY, log=log) == {}
    assert not has_child_process()


def test_an_engine_that_dies_is_reported(tmp_path, set_engine):
    script = f'#!/bin/sh\n[ "$1" = --version ] && exec "{ENGINE}" --version\necho oh >&2; exit 9\n'
    set_engine(program(tmp_path / "dying", script))
    assert "(exit status 9).\noh" in failure(STUDY)


def test_the_engine_is_the_setting_else_the_bundled_copy(installation, set_engine, monkeypatch):
    monkeypatch.setenv("PATH", str(ENGINE.parent))
    installation.BUNDLED.chmod(0o644)
    assert installation.find_engine() == installation.BUNDLED
    set_engine(ENGINE)
    assert installation.find_engine() == ENGINE


def test_a_missing_engine_says_what_to_do(installation, without_bundle, monkeypatch):
    message = failure(STUDY)
    assert f"Install hivesite-qgis-{installation.version()}-<platform>.zip" in message
    assert "Settings > Options > Processing > Providers > hivesite" in message
    monkeypatch.setenv("PATH", str(ENGINE.parent))
    assert run(STUDY)["FACILITY_COUNT"] == 4


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("#!/bin/sh\necho hivesite 99.0.0", "is version 99.0.0, and this plug-in needs version"),
        ("#!/bin/sh\necho something else", "is not the hivesite program"),
        ("made for another system", "cannot be started"),
    ],
)
def test_a_wrong_engine_says_what_to_do(tmp_path, set_engine, script, words):
    set_engine(program(tmp_path / "hivesite", script))
    message = failure(STUDY)
    assert words in message
    assert "or clear that setting" in message


def test_only_one_zip_holds_the_engine(zips, installation):
    version = installation.version()
    assert zips[0].name.startswith(f"hivesite-qgis-{version}-")
    assert zips[1].name == f"hivesite-qgis-{version}.zip"
    full, bare = (set(zipfile.ZipFile(path).namelist()) for path in zips)
    assert {"hivesite/metadata.txt", "hivesite/LICENSE", "hivesite/__init__.py"} <= bare
    assert bare == {name for name in full if not name.startswith("hivesite/bin/")}
    assert {"hivesite/bin/hivesite", "hivesite/bin/LICENSE-MIT"} <= full


def test_qgis_process_runs_it_on_paths_with_spaces_and_accents(tmp_path, installation):
    folder = tmp_path / "données de l'été"
    folder.mkdir()
    installation.BUNDLED.chmod(0o644)
    parameters = {
        **STUDY,
        "INPUT": ogr2ogr(folder / "îlots à café.gpkg", TRACTS, "-t_srs", "EPSG:2226"),
        "OUTPUT_FACILITIES": str(folder / "cliniques prévues.gpkg"),
        "OUTPUT_REPORT": str(folder / "résumé du plan.html"),
    }
    # Debian's wrapper script passes a flag that the program refuses.
    qgis_process = shutil.which("qgis_process.bin") or "qgis_process"
    arguments = [f"--{name}={value}" for name, value in parameters.items()]
    done = subprocess.run(
        [qgis_process, "--json", "run", "hivesite:solve", *arguments],
        env={**os.environ, "LC_ALL": "C.UTF-8"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    results = json.loads(done.stdout)["results"]
    expected = run({**STUDY, "INPUT": parameters["INPUT"]})
    assert results["SERVED_DEMAND"] == expected["SERVED_DEMAND"]
    facilities = records(QgsVectorLayer(results["OUTPUT_FACILITIES"]))
    assert [
        {"fid": f["fid"], **e} for f, e in zip(facilities, records(expected["OUTPUT_FACILITIES"]))
    ] == facilities
    assert len(facilities) == 4
    assert "îlots-à-café" in Path(results["OUTPUT_REPORT"]).read_text(encoding="utf-8")
