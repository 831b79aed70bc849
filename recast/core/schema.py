"""Checking a mapping against a schema, with one readable message when it does not fit."""

from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from recast.core.errors import InputError, unknown
from recast.core.units import number


class Schema(BaseModel):
    """An immutable record that refuses keys it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            names = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in names:
                    raise InputError(unknown("key", key, names))
        return data


def _whole(value: object) -> int:
    if isinstance(value, int) and not isinstance(value, bool):
        return value
    size = number(value)
    if not size.is_integer():
        raise InputError(f"'{value}' must be a whole number.")
    return int(size)


def _readable(version: int) -> int:
    if version != 1:
        raise InputError(f"this release reads format 1, not {version}. Upgrade llp-recast.")
    return version


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


_Item = TypeVar("_Item")
OneOrMany = Annotated[tuple[_Item, ...], BeforeValidator(_listed)]
Whole = Annotated[int, BeforeValidator(_whole)]
FormatOne = Annotated[Whole, AfterValidator(_readable)]

_Parsed = TypeVar("_Parsed", bound=BaseModel)


def parse(schema: type[_Parsed], data: object, where: object) -> _Parsed:
    """Build `schema` from `data`. The error names `where` the data came from, the field and the fault."""
    try:
        return schema.model_validate(data)
    except ValidationError as failure:
        error = failure.errors()[0]
        field = ".".join(str(part) for part in error["loc"])
        if error["type"] == "value_error":
            fault = str(error["ctx"]["error"])
        elif error["type"] == "missing":
            fault = "is missing."
        elif error["type"] == "literal_error":
            choices = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
            fault = unknown("value", error["input"], choices)
        else:
            fault = f"{error['msg'].replace('Input should', 'must')}, not {error['input']!r:.60}."
        raise InputError(": ".join(part for part in (str(where), field, fault) if part)) from None
