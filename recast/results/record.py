"""What all stored records share."""

import json
import math
import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict

from recast.core.errors import InputError
from recast.core.storage import MAIN_FILE
from recast.core.text import read_text

MAX_RESULT_BYTES = 1_000_000_000

Value = Annotated[float | None, AfterValidator(lambda x: x if x is not None and math.isfinite(x) else None)]


class Record(BaseModel):
    """Keys that a later release adds are kept, so that a result is never opened in part."""

    model_config = ConfigDict(frozen=True, extra="allow")

    def to_json(self) -> str:
        return json.dumps(json.loads(self.model_dump_json()), indent=1)  # ASCII, so that any terminal passes it on


def read_stored(path: str | os.PathLike[str]) -> tuple[Any, Path]:
    """The content of a `result.json`, or of the one in a folder, and that file."""
    file = Path(path) / MAIN_FILE if Path(path).is_dir() else Path(path)
    try:
        return json.loads(read_text(file, MAX_RESULT_BYTES)), file
    except json.JSONDecodeError as error:
        raise InputError(f"{file}, line {error.lineno}: not valid JSON: {error.msg}.") from None
