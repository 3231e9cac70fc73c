"""Sizes past which tablegen refuses at once. docs/spec.md lists them for users."""

MAX_CELLS = 1_000_000
MAX_DECIMALS = 200
MAX_POWER_OF_TEN = 300
MAX_FORMULA_LENGTH = 2_000
MAX_NESTING = 50
MAX_FILE_BYTES = 200_000_000
MAX_SPEC_BYTES = 1_000_000
MAX_MARKUP_BYTES = 30_000_000  # HTML, TEI, LaTeX and wikitext: their parsers need 50 times as much memory
MAX_MARKUP_CELLS = 3 * MAX_CELLS  # in all of a file's tables, with those that spans and repeats make
MAX_MARKUP_NESTING = 200
MAX_SCAN_PIXELS = (
    120_000_000  # of one page: A2 at 500 dpi. Decoding a colour picture takes four bytes for each
)
