"""Makes the changes of release 1.2."""

from pathlib import Path

from alembic import op

revision = "3"
down_revision = "2"


def upgrade() -> None:
    op.get_bind().exec_driver_sql(Path(__file__).with_name("v3.sql").read_text("utf-8").replace("%", "%%"))
