"""Names of files as Windows spells them."""

import shutil
import subprocess
from pathlib import Path

import pytest
from town import HOMES, TOWN, contents, summary

LONGER_THAN_MAX_PATH = Path(*["a folder with a long name"] * 12)


def verbatim(path):
    return Path(rf"\\?\{path}")


@pytest.mark.parametrize(
    "spell",
    [
        str,
        Path.as_posix,
        verbatim,
        lambda path: str(path).upper(),
        lambda path: str(path).removeprefix(path.drive),
        lambda path: f"{path.drive}{path.name}",
        lambda path: rf"..\{path.parent.name}\.\{path.name}",
    ],
    ids=["drive", "slashes", "verbatim", "capitals", "no drive", "drive only", "relative"],
)
def test_any_spelling_reaches_the_file_and_knows_it_for_an_input(hivesite, tmp_path, spell):
    plan = tmp_path / "plan"
    hivesite.solve(demand=spell(tmp_path / "homes.csv"), out=spell(plan))
    hivesite.solve(facilities=2, out=spell(plan))
    assert summary(plan)["served_demand"] == 135

    refused = hivesite.solve(demand=f"{spell(plan)}\\DEMAND.geojson", status=2)
    assert "is an input of this run" in refused.stderr


@pytest.mark.parametrize("name", ["two words", "Bogotá", "Київ 北京 🏥", "50% & #1 (new)"])
def test_names_with_spaces_and_any_letters(hivesite, tmp_path, name):
    (tmp_path / f"{name}.csv").write_bytes(HOMES)
    for _ in range(2):
        done = hivesite.solve("--format=gpkg", demand=f"{name}.csv", out=f"{name}\\")
    assert summary(tmp_path / name)["settings"]["demand"] == f"{name}.csv"
    assert done.stderr.endswith(f"Open {name}\\report.html\n")


def test_paths_longer_than_260_characters(hivesite, tmp_path):
    deep = verbatim(tmp_path / LONGER_THAN_MAX_PATH)
    deep.mkdir(parents=True)
    (deep / "homes.csv").write_bytes(HOMES)
    for folder in (LONGER_THAN_MAX_PATH, tmp_path / LONGER_THAN_MAX_PATH):
        sweep = ["sweep", folder / "homes.csv", *TOWN, "-p1..2", "--format=gpkg"]
        hivesite.run(*sweep, "--out", folder / "plan")
        assert summary(deep / "plan" / "p2")["served_demand"] == 135
        sites = folder / "plan" / "p2" / "plan.gpkg"
        hivesite.run(
            "evaluate", "homes.csv", *TOWN, "--sites", sites, "--candidate-layer=facilities"
        )
    shutil.rmtree(verbatim(tmp_path / LONGER_THAN_MAX_PATH.parts[0]))


def test_a_file_of_the_users_is_spared_in_any_capitals(hivesite, tmp_path):
    (tmp_path / "plan").mkdir()
    (tmp_path / "plan" / "Facilities.GeoJSON").write_text("mine")
    before = contents(tmp_path)
    assert "was not written by hivesite" in hivesite.solve(status=2).stderr
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("out", "advice"),
    [
        ('plan" --seed 2', "put no \\ before a closing quote"),
        ("what?", "a name without any of"),
        ("A:\\plan", "is on A:\\, which cannot be reached"),
    ],
)
def test_an_impossible_folder_is_refused_before_the_input_is_read(hivesite, tmp_path, out, advice):
    refused = hivesite.solve(demand="absent.csv", out=out, status=2)
    assert advice in refused.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["homes.csv"]


def test_the_summary_has_a_command_line_that_cmd_repeats(hivesite, tmp_path):
    (tmp_path / "Jo's homes & farms.csv").write_bytes(HOMES)
    hivesite.solve(demand="Jo's homes & farms.csv", out="my plan\\", facilities=2)
    first = summary(tmp_path / "my plan")
    shutil.rmtree(tmp_path / "my plan")
    shutil.copy(hivesite.program, tmp_path)
    subprocess.run(first["command_line"], shell=True, cwd=tmp_path, check=True)
    assert summary(tmp_path / "my plan")["settings"] == first["settings"]
