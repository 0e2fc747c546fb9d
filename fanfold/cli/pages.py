"""Progress while page images are read, which takes seconds a page."""

from fanfold.cli.console import tell
from fanfold.jobs.messages import printable


def announce_page(file: str, page: int, pages: int) -> None:
    tell(printable(f"fanfold: reading page {page} of {pages} ({file})"))
