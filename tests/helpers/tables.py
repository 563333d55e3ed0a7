"""One small table, and the right p-values for it and for the sample files."""

ROWS = [
    ("a", "1.2", "3.4"),
    ("a", "2.3", "3.1"),
    ("a", "1.9", "4.4"),
    ("a", "2.8", "3.9"),
    ("b", "3.1", "5.2"),
    ("b", "2.7", "4.1"),
    ("b", "3.9", "5.9"),
    ("b", "3.3", "4.6"),
]
BY_GROUP = 0.08535436421121914
AGAINST_2_4 = 0.1622006458262902
PAIRED = 0.008589788488955067
BIG_INTEGERS = 2.838603937166998e-05


def table(header="g,x,y", row="{g},{x},{y}", firsts=range(1, 9)):
    """Return the table as text. `row` may also hold {i}, which is taken from `firsts`."""
    lines = [row.format(i=i, g=g, x=x, y=y) for i, (g, x, y) in zip(firsts, ROWS, strict=True)]
    return "\n".join([header] * bool(header) + lines) + "\n"


GROUPS, XY = table(), table("x,y", "{x},{y}")
