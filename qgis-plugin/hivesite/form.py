"""The kinds of entry in the form: how each is shown, read, and passed to the engine."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameters,
    QgsProcessingParameterString,
)

from . import compat


class Filled(NamedTuple):
    """What Processing hands to a tool."""

    parameters: dict[str, Any]
    context: QgsProcessingContext

    def text(self, definition: QgsProcessingParameterDefinition) -> str:
        """Unlike the numeric readers, this tells "not set" from zero."""
        return str(QgsProcessingParameters.parameterAsString(definition, *self)).strip()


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
        """The label as messages cite it, without its remark in brackets."""
        return f"“{self.label.partition(' (')[0]}”"

    def definition(self) -> QgsProcessingParameterDefinition:
        definition = self._bare_definition()
        definition.setHelp(self.help)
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
        return QgsProcessingParameterString(self.name, self.label, optional=self.optional)


@dataclass(frozen=True)
class Range(Entry):
    def read(self, filled: Filled) -> Any:
        text = filled.text(self.definition())
        ends = re.fullmatch(r"(\d+) *(?:\.\.|-|–|to) *(\d+)", text)
        if ends is None or not 1 <= int(ends[1]) <= int(ends[2]):
            raise QgsProcessingException(
                f"{self.title} is “{text}”; give the fewest and then the most, such as 5..30."
            )
        return f"{ends[1]}..{ends[2]}"


@dataclass(frozen=True)
class Layer(Entry):
    table: bool = False

    def read(self, filled: Filled) -> Any:
        definition = self.definition()
        source = QgsProcessingParameters.parameterAsSource(definition, *filled)
        if source is None and (filled.text(definition) or not self.optional):
            raise QgsProcessingException(f"The layer for {self.title} cannot be opened.")
        return source

    def arguments(self, value: Any) -> list[str]:
        return [str(value)] if self.name == "INPUT" else super().arguments(value)

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        kinds = [compat.TABLE if self.table else compat.ANY_GEOMETRY]
        return QgsProcessingParameterFeatureSource(
            self.name, self.label, kinds, optional=self.optional
        )


@dataclass(frozen=True)
class Field(Entry):
    """A field of any type, since numbers often come as text."""

    layer: str = "INPUT"
    several: ClassVar[bool] = False

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterField(
            self.name,
            self.label,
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
        return QgsProcessingParameterBoolean(self.name, self.label, defaultValue=False)


@dataclass(frozen=True)
class Choice(Entry):
    """Pairs of the engine's word and the form's. Scripts give a position: add only at the end."""

    choices: tuple[tuple[str, str], ...] = ()

    def read(self, filled: Filled) -> Any:
        return self.choices[QgsProcessingParameters.parameterAsEnum(self.definition(), *filled)][0]

    def arguments(self, value: Any) -> list[str]:
        return [] if value == self.choices[0][0] else super().arguments(value)

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        labels = [label for _, label in self.choices]
        return QgsProcessingParameterEnum(self.name, self.label, labels, defaultValue=0)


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
            kind = "a number" if self.decimals else "a whole number"
            raise QgsProcessingException(f"{self.title} is {text}; it must be {kind}.")
        return number

    def _unit(self, filled: Filled) -> str:
        return ""

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        definition = QgsProcessingParameterNumber(
            self.name,
            self.label,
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
        subject = self.label.partition(" (")[0]
        return Choice(
            f"{self.name}_UNIT",
            f"{subject}: unit",
            f"The unit of {self.title}.",
            advanced=self.advanced,
            choices=self.units,
        )

    def definitions(self) -> list[QgsProcessingParameterDefinition]:
        return [self.definition(), self.unit_choice.definition()]

    def _unit(self, filled: Filled) -> str:
        return str(self.unit_choice.read(filled))
