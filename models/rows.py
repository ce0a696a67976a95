from typing import Any, TypeVar

from sqlmodel import SQLModel

Row = TypeVar("Row", bound=SQLModel)


def copy_of(row: Row, **changes: Any) -> Row:
    """A new row. Pydantic's `model_copy` would share SQLAlchemy's state with the old one."""
    return type(row)(**row.model_dump() | changes)
