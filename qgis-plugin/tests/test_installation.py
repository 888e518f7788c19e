"""Finding the engine, engines that misbehave, and the zips."""

import configparser
import json
import os
import shutil
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import pytest
from qgis.core import QgsVectorLayer
from toolbox import (
    ENGINE,
    ROOT,
    STUDY,
    TRACTS,
    Log,
    failure,
    has_child_process,
    ogr2ogr,
    records,
    run,
)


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


def test_the_engine_is_the_setting_else_the_bundled_copy(installation, monkeypatch):
    monkeypatch.setenv("PATH", str(ENGINE.parent))
    installation.BUNDLED.chmod(0o644)
    assert installation.find_engine() == installation.BUNDLED
    assert installation.find_engine(str(ENGINE)) == ENGINE


def test_an_engine_off_the_path_is_found_behind_one_of_another_version(
    installation, without_bundle, monkeypatch, tmp_path
):
    program(tmp_path / "hivesite", "#!/bin/sh\necho hivesite 99.0.0")
    installed = tmp_path / ".cargo/bin/hivesite"
    installed.parent.mkdir(parents=True)
    installed.symlink_to(ENGINE)
    for name in ("PATH", "HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    assert installation.find_engine() == installed


def test_a_missing_engine_says_what_to_do(installation, without_bundle, monkeypatch):
    message = failure(STUDY)
    assert f"Install hivesite-qgis-{installation.version()}-<platform>.zip" in message
    assert "Settings > Options > Processing > Providers > hivesite" in message
    assert str(Path.home() / ".cargo/bin") in message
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
    first = shutil.which("qgis_process")
    qgis_process = shutil.which(f"{first}.bin") or first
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


def test_contacts_come_only_from_the_arguments(zips, tmp_path):
    def metadata(path):
        parser = configparser.ConfigParser(interpolation=None)
        parser.read_string(zipfile.ZipFile(path).read("hivesite/metadata.txt").decode())
        return parser["general"]

    contacts = {"email": "e", "tracker": "t%20", "repository": "r"}
    assert not set(contacts) & set(metadata(zips[1]))
    package = [
        sys.executable,
        ROOT / "qgis-plugin/package.py",
        "--engine",
        ENGINE,
        "--out",
        tmp_path,
    ]
    package += [f"--{name}={value}" for name, value in contacts.items()]
    made = subprocess.check_output([*package, "--platform=windows-x86_64"], text=True).splitlines()
    assert dict(metadata(made[1])).items() >= {**contacts, "homepage": "r"}.items()
    assert made[0].endswith("-windows-x86_64.zip")
    assert "hivesite/bin/hivesite.exe" in zipfile.ZipFile(made[0]).namelist()
