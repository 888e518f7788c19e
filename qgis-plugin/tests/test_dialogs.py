"""The tools in the dialogs of Processing."""

import json
import time
from unittest.mock import Mock

import pytest
from qgis.core import QgsVectorLayer
from qgis.gui import QgisInterface, QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtWidgets import QMainWindow, QPushButton, QTextEdit
from toolbox import ENDLESS, STANDARD, STUDY, TRACTS, has_child_process, layers_from_top, run


@pytest.fixture
def tracts(project, monkeypatch):
    """The sample in the project, and a stand-in for the main window that dialogs ask for."""
    import processing.gui.AlgorithmDialog
    import processing.gui.BatchAlgorithmDialog

    window = QMainWindow()
    iface = Mock(spec=QgisInterface)
    iface.mainWindow.return_value = window
    iface.mapCanvas.return_value = QgsMapCanvas(window)
    iface.activeLayer.return_value = None
    iface.messageBar.return_value = QgsMessageBar(window)
    monkeypatch.setattr("qgis.utils.iface", iface)
    for module in (processing.gui.AlgorithmDialog, processing.gui.BatchAlgorithmDialog):
        monkeypatch.setattr(module, "iface", iface, raising=False)
    return project.addMapLayer(QgsVectorLayer(str(TRACTS), "Tracts"))


def press_run(qgis, dialog, meanwhile=lambda: None):
    """A dialog's tasks end through the event loop, and QGIS would wait for them on exit."""
    dialog.show()
    dialog.runAlgorithm()
    while qgis.taskManager().countActiveTasks():
        qgis.processEvents()
        meanwhile()
        time.sleep(0.01)


def test_the_dialog_runs_it_and_the_report_is_in_the_results_viewer(qgis, project, tracts):
    from processing.core.ProcessingResults import resultsList
    from processing.gui.AlgorithmDialog import AlgorithmDialog

    dialog = AlgorithmDialog(qgis.processingRegistry().createAlgorithmById("hivesite:solve"))
    dialog.setParameters({**STUDY, **STANDARD, "INPUT": tracts.id()})
    press_run(qgis, dialog)

    served = dialog.results()["SERVED_DEMAND"]
    assert served == run({**STUDY, **STANDARD})["SERVED_DEMAND"]
    names = [layer.name() for layer in layers_from_top(project)]
    assert [name for name in names if name != "Tracts"] == ["Facilities", "Allocations", "Demand"]
    report = resultsList.getResults()[-1]
    assert report.name == "Report"
    with open(report.filename, encoding="utf-8") as page:
        assert f"{served:,.0f}" in page.read()


def test_batch_mode_makes_a_plan_for_each_row(qgis, tracts, tmp_path):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    tool = qgis.processingRegistry().createAlgorithmById("hivesite:solve")
    dialog = BatchAlgorithmDialog(tool)
    panel = dialog.mainWidget()
    panel.addRow()
    names = [parameter.name() for parameter in tool.parameterDefinitions()]
    for row, count in enumerate((2, 3)):
        values = {**STUDY, "INPUT": tracts.id(), "FACILITIES": count}
        for name, value in values.items():
            wrapper = panel.wrappers[row][panel.parameter_to_column[name]]
            wrapper.setParameterValue(value, panel.processing_context)
        for name, file in (("OUTPUT_FACILITIES", "shp"), ("OUTPUT_SUMMARY", "json")):
            cell = panel.tblParameters.cellWidget(row + 1, names.index(name))
            cell.setValue(str(tmp_path / f"{count}.{file}"))
    press_run(qgis, dialog)
    for count in (2, 3):
        assert QgsVectorLayer(str(tmp_path / f"{count}.shp")).featureCount() == count
        assert json.loads((tmp_path / f"{count}.json").read_text())["facilities"] == count


def endless_dialog(qgis, tracts):
    from processing.gui.AlgorithmDialog import AlgorithmDialog

    dialog = AlgorithmDialog(qgis.processingRegistry().createAlgorithmById("hivesite:solve"))
    dialog.setParameters({**ENDLESS, "INPUT": tracts.id(), "TIME_LIMIT": 200})
    return dialog, dialog.findChild(QTextEdit, "txtLog").toPlainText


def test_cancel_ends_quietly(qgis, project, tracts):
    dialog, log = endless_dialog(qgis, tracts)
    press_run(qgis, dialog, lambda: "Searching" in log() and dialog.cancelButton().click())
    assert "Cancelled." in log()
    assert "failed" not in log()
    assert layers_from_top(project) == [tracts]
    assert not has_child_process()


def test_a_button_stops_the_search_and_keeps_the_plan(qgis, project, tracts):
    from hivesite.stopping import Buttons
    from qgis.utils import iface

    buttons = Buttons()
    dialog, log = endless_dialog(qgis, tracts)

    def press_stop():
        for button in iface.messageBar().findChildren(QPushButton):
            if "keep the best plan" in button.text():
                button.click()

    press_run(qgis, dialog, press_stop)
    assert not iface.messageBar().items()
    buttons.remove()
    assert "interrupted" in log().lower()
    assert "failed" not in log()
    [facilities] = project.mapLayersByName("Facilities")
    assert facilities.featureCount() == dialog.results()["FACILITY_COUNT"] == 30
