"""Registers the tools, and the setting that names the engine."""

from __future__ import annotations

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import installation
from .evaluate import Evaluate
from .solve import Solve
from .sweep import Sweep


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "hivesite"

    def name(self) -> str:
        return "hivesite"

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(installation.ICON)

    def versionInfo(self) -> str:
        return installation.version()

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(
            Setting(
                self.name(),
                installation.SETTING,
                installation.SETTING_LABEL,
                "",
                valuetype=Setting.FILE,
                placeholder="The copy in the plug-in, else the one on PATH",
            )
        )
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(installation.SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in (Solve, Evaluate, Sweep):
            self.addAlgorithm(algorithm())


class Plugin:
    """The QGIS window calls `initGui`, and `qgis_process` calls `initProcessing`."""

    def __init__(self) -> None:
        self.provider: Provider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
