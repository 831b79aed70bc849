"""Loading a model's class from its file."""

from recast.core import catalog, plugins
from recast.core.errors import InputError
from recast.model.base import Model
from recast.model.external.model import External


def load_model(name: str, where: object = "model") -> type[Model]:
    try:
        path = catalog.find("model", name)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if path == catalog.EXTERNAL:
        return External
    return plugins.only_subclass(plugins.import_file(path), Model, "Model")  # type: ignore[type-abstract]
