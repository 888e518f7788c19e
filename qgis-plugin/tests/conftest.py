"""One headless QGIS for all tests, with the zip unpacked in a new profile and no engine on PATH."""

import gc
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

# QGIS reads these as it is imported, so they are set before any test module is.
HOME = Path(tempfile.mkdtemp(prefix="hivesite tests é "))
os.environ.update(
    QT_QPA_PLATFORM="offscreen",
    # conda-forge's PROJ would download datum grids.
    PROJ_NETWORK="OFF",
    QGIS_CUSTOM_CONFIG_PATH=str(HOME),
    XDG_RUNTIME_DIR=str(HOME),
    HOME=str(HOME),
    CARGO_HOME=str(HOME),
    TMPDIR=str(HOME),
    PATH=os.pathsep.join(p for p in os.get_exec_path() if not shutil.which("hivesite", path=p)),
)
pytest.register_assert_rewrite("toolbox")


def pytest_unconfigure():
    shutil.rmtree(HOME)


@pytest.fixture(scope="session")
def zips():
    """The zip with the engine, and the one without."""
    from toolbox import ENGINE, ROOT

    package = [sys.executable, ROOT / "qgis-plugin/package.py", "--engine", ENGINE, "--out", HOME]
    return [Path(line) for line in subprocess.check_output(package, text=True).splitlines()]


@pytest.fixture(scope="session", autouse=True)
def qgis(zips):
    import qgis.utils
    from qgis.core import QgsApplication, QgsMapLayer, QgsSettings
    from qgis.PyQt import sip

    # As QGIS names itself, so that qgis_process shares the profile and its settings.
    QgsApplication.setOrganizationName("QGIS")
    QgsApplication.setApplicationName(QgsApplication.QGIS_APPLICATION_NAME)
    application = QgsApplication([], True)
    application.initQgis()
    plugins = Path(application.qgisSettingsDirPath(), "python", "plugins")
    with zipfile.ZipFile(zips[0]) as archive:
        archive.extractall(plugins)
    settings = QgsSettings()
    settings.setValue("PythonPlugins/hivesite", True)
    settings.sync()

    sys.path[:0] = [str(plugins), str(Path(application.pkgDataPath(), "python", "plugins"))]
    from processing.core.Processing import Processing

    Processing.initialize()
    qgis.utils.plugin_paths = [str(plugins)]
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.loadPlugin("hivesite")
    assert qgis.utils.startProcessingPlugin("hivesite")
    yield application
    assert qgis.utils.unloadPlugin("hivesite")
    assert application.processingRegistry().providerById("hivesite") is None
    # A layer that outlives GDAL crashes Python on its way out.
    for layer in [item for item in gc.get_objects() if issubclass(type(item), QgsMapLayer)]:
        if not sip.isdeleted(layer) and sip.ispyowned(layer):
            sip.delete(layer)
    application.exitQgis()


@pytest.fixture(autouse=True)
def project(qgis):
    from qgis.core import QgsProject
    from qgis.PyQt import sip
    from qgis.PyQt.QtWidgets import QDialog

    yield QgsProject.instance()
    # A dialog that is left over would answer the removal of layers, perhaps half collected.
    for widget in qgis.topLevelWidgets():
        if not sip.isdeleted(widget) and isinstance(widget, QDialog):
            sip.delete(widget)
    QgsProject.instance().clear()
