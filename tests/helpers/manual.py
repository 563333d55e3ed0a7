"""The code blocks of the manual. This needs only the standard library."""

import re

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def sessions(block):
    """Yield each command of a `console` block, with the lines shown under it."""
    for session in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, *shown = session.splitlines()
        yield command, shown
