"""The kinds of entry in the form: how each is shown, read, and passed to the engine.

Those that take layers are in `layer_entries`.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameters,
    QgsProcessingParameterString,
    QgsProperty,
)

from . import compat
from .words import later, quoted, tr


class Filled(NamedTuple):
    """What Processing hands to a tool."""

    parameters: dict[str, Any]
    context: QgsProcessingContext

    def text(self, definition: QgsProcessingParameterDefinition) -> str:
        """Unlike the numeric readers, this tells "not set" from zero."""
        return str(QgsProcessingParameters.parameterAsString(definition, *self)).strip()

    def place(self, name: str) -> str:
        """The path or id that a layer's parameter gives, or "" if it gives none."""
        value = self.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self.context.expressionContext())[0]
        return "" if compat.is_null(value) else str(value)


class Amount(NamedTuple):
    """A number and the engine's word for its unit."""

    number: float
    unit: str

    def __str__(self) -> str:
        return f"{Decimal(repr(self.number)).normalize():f}{self.unit}"


@dataclass(frozen=True)
class Entry:
    """An option of the command, as a parameter with the same name in capitals."""

    name: str
    label: str
    help: str
    optional: bool = True
    advanced: bool = False

    @property
    def flag(self) -> str:
        return "--" + self.name.lower().replace("_", "-")

    @property
    def title(self) -> str:
        return quoted(self.label)

    def definition(self) -> QgsProcessingParameterDefinition:
        definition = self._bare_definition()
        definition.setHelp(tr(self.help))
        if self.advanced:
            definition.setFlags(definition.flags() | compat.ADVANCED)
        return definition

    def definitions(self) -> list[QgsProcessingParameterDefinition]:
        return [self.definition()]

    def read(self, filled: Filled) -> Any:
        """The value, or None if it is not set."""
        return filled.text(self.definition()) or None

    def arguments(self, value: Any) -> list[str]:
        # With "=", a value that starts with a dash is not taken for an option.
        return [f"{self.flag}={value}"]

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(self.name, tr(self.label), optional=self.optional)


@dataclass(frozen=True)
class Range(Entry):
    """Whole numbers from the fewest to the most, or only one."""

    number: ClassVar[str] = r"\d+"
    advice: ClassVar[str] = later("give the fewest and then the most, such as 5..30")

    def read(self, filled: Filled) -> Any:
        text = filled.text(self.definition())
        if not text:
            return None
        found = re.fullmatch(rf"({self.number})(?: *(?:\.\.|-|–|to) *({self.number}))?", text)
        if found is None or not 0 < float(found[1]) <= float(found[2] or found[1]):
            raise QgsProcessingException(self.fault(text))
        return "..".join(filter(None, found.groups()))

    def fault(self, text: str) -> str:
        fault = tr("{entry} is “{text}”; {advice}.")
        return fault.format(entry=self.title, text=text, advice=tr(self.advice))


@dataclass(frozen=True)
class Sums(Range):
    number: ClassVar[str] = r"\d+(?:\.\d+)?(?:[eE]\+?\d+)?"
    advice: ClassVar[str] = later("give the least and then the most, such as 40..100, or one sum")


@dataclass(frozen=True)
class Field(Entry):
    """A field of any type, since numbers often come as text."""

    # What the field's layer holds, and the entry whose fields the picker offers.
    of: str = "demand"
    layer: str = "INPUT"
    several: ClassVar[bool] = False

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterField(
            self.name,
            tr(self.label),
            parentLayerParameterName=self.layer,
            allowMultiple=self.several,
            optional=True,
        )

    def read(self, filled: Filled) -> Any:
        return QgsProcessingParameters.parameterAsString(self.definition(), *filled) or None


@dataclass(frozen=True)
class Fields(Field):
    several: ClassVar[bool] = True

    def read(self, filled: Filled) -> Any:
        names = compat.read_fields(self.definition(), *filled)
        if len(names) == 1:  # as the command spells them
            names = names[0].split(",")
        return [name for name in names if name] or None

    def arguments(self, value: Any) -> list[str]:
        return super().arguments(",".join(value))


@dataclass(frozen=True)
class Switch(Entry):
    def read(self, filled: Filled) -> Any:
        return QgsProcessingParameters.parameterAsBoolean(self.definition(), *filled) or None

    def arguments(self, value: Any) -> list[str]:
        return [self.flag]

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBoolean(self.name, tr(self.label), defaultValue=False)


@dataclass(frozen=True)
class Choice(Entry):
    """Pairs of the engine's word and the form's. Scripts give a position: add only at the end."""

    choices: tuple[tuple[str, str], ...] = ()
    # What the form starts with, and what the engine takes if it is told nothing.
    start: str | None = None
    default: str | None = None

    @property
    def words(self) -> list[str]:
        return [word for word, _ in self.choices]

    def title_of(self, word: str) -> str:
        return quoted(dict(self.choices)[word])

    def read(self, filled: Filled) -> Any:
        if not filled.text(self.definition()):
            return self.start
        return self.words[QgsProcessingParameters.parameterAsEnum(self.definition(), *filled)]

    def arguments(self, value: Any) -> list[str]:
        return [] if value == self.default else super().arguments(value)

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterEnum(
            self.name,
            tr(self.label),
            [tr(label) for _, label in self.choices],
            defaultValue=None if self.start is None else self.words.index(self.start),
            optional=self.start is None and self.optional,
        )


@dataclass(frozen=True)
class Number(Entry):
    """A number that is not negative; whole, unless the form shows decimals."""

    decimals: int = 0
    least: int = 0
    default: int | None = None

    def read(self, filled: Filled) -> Any:
        number = self._number(filled)
        return None if number in (None, self.default) else Amount(number, self._unit(filled))

    def _number(self, filled: Filled) -> Any:
        text = filled.text(self.definition())
        if not text:
            return None
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number) or not (self.decimals or number.is_integer()):
            fault = tr("{entry} is {text}; it must be a whole number.")
            if self.decimals:
                fault = tr("{entry} is {text}; it must be a number.")
            raise QgsProcessingException(fault.format(entry=self.title, text=text))
        return number

    def _unit(self, filled: Filled) -> str:
        return ""

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        definition = QgsProcessingParameterNumber(
            self.name,
            tr(self.label),
            compat.NumberType.Double if self.decimals else compat.NumberType.Integer,
            defaultValue=self.default,
            optional=self.optional,
            minValue=self.least,
        )
        definition.setMetadata({"widget_wrapper": {"decimals": self.decimals}})
        return definition


@dataclass(frozen=True)
class Share(Number):
    """A percentage. As in the command, 0.9 means 90% too."""

    decimals: int = 2

    def _unit(self, filled: Filled) -> str:
        return "%" if self._number(filled) > 1 else ""


@dataclass(frozen=True)
class Quantity(Number):
    """A number followed by a choice of unit."""

    decimals: int = 2
    units: tuple[tuple[str, str], ...] = ()

    @property
    def unit_choice(self) -> Choice:
        return Choice(
            f"{self.name}_UNIT",
            tr("{entry}: unit").format(entry=self.title.strip("“”")),
            tr("The unit of {entry}.").format(entry=self.title),
            advanced=self.advanced,
            choices=self.units,
            start=self.units[0][0],
        )

    def definitions(self) -> list[QgsProcessingParameterDefinition]:
        return [self.definition(), self.unit_choice.definition()]

    def _unit(self, filled: Filled) -> str:
        return str(self.unit_choice.read(filled))
