"""What release 1.1 changes."""

from alembic import op

revision = "2"
down_revision = "1"


def upgrade() -> None:
    # The solver keeps the list of reasons, so that a new one needs no migration.
    op.drop_constraint(op.f("postponements_reason_check"), "postponements")
