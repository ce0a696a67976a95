"""How much a file may hold. Past these it is refused before it fills the memory."""

MEGABYTE = 1_000_000

MAX_TEXT_BYTES = 100 * MEGABYTE
MAX_WORKBOOK_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 300 * MEGABYTE
MAX_ROWS = 1_048_576  # as in a spreadsheet
MAX_CELLS = 20_000_000
MAX_ROWS_ABOVE_HEADER = 50
