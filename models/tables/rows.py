"""Makes rows in memory."""

from functools import cache
from typing import Any, TypeVar

from pydantic.fields import FieldInfo
from sqlalchemy.orm import class_mapper
from sqlmodel import SQLModel

Row = TypeVar("Row", bound=SQLModel)


def new_row(model: type[Row], /, **values: Any) -> Row:
    """Makes a row as the database's reader does, which is much quicker than the class's own way."""
    fields = _fields_of(model)
    if unknown := values.keys() - fields.keys():
        raise TypeError(f"{model.__name__} has no column {min(unknown)}")
    row: Row = class_mapper(model).class_manager.new_instance()
    for name, field in fields.items():
        if name in values:
            vars(row)[name] = values[name]
        elif not field.is_required():
            vars(row)[name] = field.get_default(call_default_factory=True)
    return row


def copy_of(row: Row, **changes: Any) -> Row:
    """Returns a new row. Pydantic's `model_copy` would share SQLAlchemy's state with the old one."""
    return new_row(type(row), **row.model_dump() | changes)


@cache
def _fields_of(model: type[SQLModel]) -> dict[str, FieldInfo]:
    return dict(model.model_fields)
