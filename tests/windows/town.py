"""A town small enough to plan by hand, a real city, and a way to run the command on them."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Within 10, one facility serves 70 people and two serve 135.
HOMES = b"id,x,y,pop\r\na,0,0,40\r\nb,3,4,30\r\nc,100,0,45\r\nd,106,8,20\r\ne,200,0,15\r\n"
TOWN = ["--demand-field=pop", "--distance=planar", "--radius=10"]

TRACTS = ROOT / "samples" / "sacramento-tracts.geojson"
# No bound proves this case, so the search goes on until it is stopped.
LONG_SEARCH = [
    *("solve", str(TRACTS), "--demand-field=TOT_POP", "--facilities=25", "--radius=4km"),
    *("--capacity=59000", "--time-limit=10min"),
]


@dataclass
class Command:
    program: Path
    folder: Path

    def run(self, *arguments, status=0, stdin=b""):
        command = [self.program, *arguments]
        done = subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True)
        done.stderr = done.stderr.decode()
        assert done.returncode == status, done.stderr
        return done

    def solve(self, *options, demand="homes.csv", out="plan", facilities=1, **more):
        return self.run("solve", demand, *TOWN, f"-p{facilities}", "--out", out, *options, **more)

    def start(self, *arguments, **more):
        pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [self.program, *arguments, "--progress=json"]
        return subprocess.Popen(command, cwd=self.folder, **pipes, **more)


def wait_for_stage(process, stage):
    assert any(json.loads(line).get("stage") == stage for line in process.stderr)


def summary(folder):
    return json.loads((folder / "summary.json").read_bytes())


def contents(folder):
    """Every entry under a folder, hidden ones too."""
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}
