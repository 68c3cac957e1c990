"""Each published figure beside the one computed now. One file for each paper."""

from collections.abc import Callable

from lessons.papers import ashok, fan, kwon, lappas, nanamori
from lessons.papers.findings import HEADINGS

__all__ = ["HEADINGS", "paper_tables"]
_PAPERS = (kwon, lappas, ashok, nanamori, fan)


def paper_tables(
    progress: Callable[[float, str], None] = lambda fraction, message: None,
) -> dict[str, list[list[str]]]:
    """Rows under `HEADINGS`, by the paper's title. `progress` can stop the work by raising."""
    tables = {}
    for done, paper in enumerate(_PAPERS):
        progress(done / len(_PAPERS), f"Flying {paper.TITLE}")
        tables[paper.TITLE] = [list(finding) for finding in paper.findings()]
    return tables
