"""Registers the tools, and the setting that names the engine."""

from __future__ import annotations

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator
from qgis.PyQt.QtGui import QIcon

from . import installation, stopping
from .description import TOOLS
from .planning import PlanTool
from .trips import TripTool
from .words import tr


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
                tr(installation.SETTING_LABEL),
                "",
                valuetype=Setting.FILE,
                placeholder=tr("The copy in the plug-in, else one in the usual places"),
            )
        )
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(installation.SETTING)

    def loadAlgorithms(self) -> None:
        for tool in TOOLS:
            self.addAlgorithm(TripTool(tool) if tool.command == "matrix" else PlanTool(tool))


class Plugin:
    """The QGIS window calls `initGui`, and `qgis_process` calls `initProcessing`."""

    def __init__(self) -> None:
        self.provider: Provider | None = None
        self._buttons: stopping.Buttons | None = None
        self._translator = QTranslator()
        language = QLocale(QgsApplication.locale())
        if self._translator.load(language, "hivesite", "_", str(installation.FOLDER / "i18n")):
            QCoreApplication.installTranslator(self._translator)

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self._buttons = stopping.Buttons()

    def unload(self) -> None:
        if self._buttons is not None:
            self._buttons.remove()
            self._buttons = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
        QCoreApplication.removeTranslator(self._translator)
