"""Loading a model's class from its file."""

from recast.core import catalog, plugins
from recast.core.errors import InputError
from recast.model.base import Model
from recast.model.external.model import External
from recast.model.slips import check_class


def load_model(name: str, where: object = "model") -> type[Model]:
    try:
        path = catalog.find("model", name)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if path == catalog.EXTERNAL:
        return External
    model = plugins.only_subclass(plugins.import_file(path), Model, "Model")
    check_class(model, path)
    return model
