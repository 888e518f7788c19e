"""A run that goes on until it is proven: its gap in the log, the stop button and Cancel."""

import json

from toolbox import STUDY, Log, has_child_process, leftovers, run

# The capacity makes a proof take hours.
UNPROVABLE = {**STUDY, "FACILITIES": 25, "RADIUS": 4000, "CAPACITY": 59_000, "PROVE": True}


class Impatient(Log):
    """Acts as soon as it is told a gap."""

    def __init__(self, act):
        super().__init__()
        self.act = act

    def setProgressText(self, text):
        super().setProgressText(text)
        if text.startswith("So far") and ", gap " in text:
            self.act(self)


def test_a_proof_ends_at_the_bound(tmp_path):
    summary = tmp_path / "summary.json"
    results = run({**STUDY, "CAPACITY": None, "PROVE": True, "OUTPUT_SUMMARY": str(summary)})
    assert results["SERVED_DEMAND"] == results["UPPER_BOUND"]
    written = json.loads(summary.read_text())
    assert (written["status"], written["settings"]["prove"]) == ("optimal", True)


def test_the_stop_button_keeps_the_best_plan_and_its_bound():
    from hivesite import stopping

    results = run(UNPROVABLE, log=Impatient(lambda _: stopping.stop_all()))
    assert 0 < results["SERVED_DEMAND"] < results["UPPER_BOUND"]
    assert results["OUTPUT_FACILITIES"].featureCount() == 25


def test_cancel_ends_a_proof():
    assert run(UNPROVABLE, log=Impatient(Log.cancel)) == {}
    assert not has_child_process()
    assert not leftovers()
