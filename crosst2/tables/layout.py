"""What a user can say about where the samples are."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from crosst2.errors import InputError

Design = Literal["one-sample", "paired", "two-sample"]


class Layout(NamedTuple):
    """`paired` and `against` name the second sample's columns; empty, `paired` pairs by row."""

    group: str | None = None
    levels: Sequence[str] | None = None
    columns: Sequence[str] | None = None
    paired: Sequence[str] | None = None
    popmean: Sequence[float] | None = None
    omit: bool = False
    against: Sequence[str] | None = None
    id: str | None = None

    def wanted(self) -> list[str]:
        """Return names that the header must hold."""
        columns = [*(self.columns or ()), *(self.paired or ()), *(self.against or ())]
        return [self.group] if self.group else columns or ([self.id] if self.id else [])

    def design(self, files: int) -> Design:
        """Return the design, or raise an error if the choices do not go together."""
        by_rows = files == 2 or self.group is not None
        paired = self.paired is not None
        two_samples = bool(by_rows or self.against) and not paired
        for broken, rule in (
            (files > 2, "give one file, or one for each of two groups"),
            (files == 2 and self.group is not None, "--group is for one file with both groups"),
            (self.levels and not self.group, "--levels needs --group"),
            (self.paired and by_rows, "with two files or --group, --paired takes no columns"),
            (
                self.paired and not self.columns,
                "--paired COLUMN... needs --columns for their partners",
            ),
            (
                self.against and (by_rows or paired),
                "--against is for two independent groups side by side in one file; "
                "it does not go with --group, --paired or a second file",
            ),
            (two_samples and self.popmean, "--popmean is for one sample or pairs"),
            (two_samples and self.id, "--id pairs the rows, so it needs --paired"),
            (
                not (two_samples or self.popmean or paired),
                "say what to compare: --group COLUMN, a second file, --against, --paired "
                "or --popmean",
            ),
        ):
            if broken:
                raise InputError(rule)
        return "paired" if paired else "two-sample" if two_samples else "one-sample"
