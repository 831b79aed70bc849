"""Loading a model's class from its file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from recast.core import catalog, plugins
from recast.core.errors import InputError
from recast.core.text import MAX_YAML_BYTES, read_text
from recast.model.base import Model
from recast.model.external.model import External
from recast.model.slips import check_class, line_of
from recast.model.spectrum.model import SpectrumFile


def load_model(name: str, where: object = "model") -> type[Model]:
    try:
        path = catalog.find("model", name)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if path == catalog.EXTERNAL:
        return External
    if path == catalog.SPECTRUM:
        return SpectrumFile
    model = plugins.only_subclass(plugins.import_file(path), Model, "Model")
    check_class(model, path)
    return model


@contextmanager
def blaming_defaults(
    model: type[Model], name: str, layers: Sequence[Mapping[str, object]], where: str
) -> Iterator[None]:
    """Name the line in the model's own files where a parameter's default is wrong or missing.

    `layers` are the parameters given, of which the first are those of `model.yaml` if it has any.
    """
    try:
        yield
    except InputError as error:
        fault, file = str(error).removeprefix(f"{where}: "), catalog.find("model", name)
        found = re.match(r"(?:unknown parameter '(\w+)'|(\w+)[:.])", fault)
        if not found or model in (External, SpectrumFile):
            raise
        parameter, defaults = found[1] or found[2], file.with_suffix(".yaml")
        if fault.endswith(": is missing."):
            place = defaults if file.name == "model.py" else f"cards/{catalog.model_name(file)}.yaml"
            absent = ", which does not exist yet" * (place == defaults and not defaults.exists())
            fix = f"Give it with --set {parameter}=VALUE, or under 'parameters:' in {place}{absent}."
            raise InputError(f"{file}, line {line_of(file, model, parameter)}: {fault} {fix}") from None
        own = catalog.about_model(name).get("parameters") or {}
        if parameter not in own or (not found[1] and any(parameter in layer for layer in layers[1:])):
            raise
        lines = enumerate(read_text(defaults, MAX_YAML_BYTES).splitlines(), start=1)
        line = next((number for number, text in lines if re.match(rf"[^#]*\b{parameter}\W?\s*:", text)), 1)
        raise InputError(f"{defaults}, line {line}: {fault}") from None
