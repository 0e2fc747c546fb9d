"""Takes the pages out of PNG, JPEG, TIFF and PDF files, in grey."""

import math
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError

from fanfold.results import UsageError

MOST_PAGES = 200
MOST_PIXELS = 80_000_000
"""A sheet of 132-column paper at 600 dpi has 59 million."""

_FORMATS = ("PNG", "JPEG", "TIFF")
_PDF_DPI = 300
_PDF_PIXELS = 20_000_000
_POINTS_TO_AN_INCH = 72


def count_pages(file: str) -> int:
    """Refuses a page that is too large, without decoding it. Stops counting past the limit."""
    with _refusing(file):
        if _is_pdf(file):
            with closing(pypdfium2.PdfDocument(file)) as document:
                return len(document)
        with Image.open(file, formats=_FORMATS) as image:
            count = 0
            for count, frame in enumerate(_frames(image), 1):
                if frame.width * frame.height > MOST_PIXELS:
                    raise Image.DecompressionBombError
                if count > MOST_PAGES:
                    break
            return count


def load_page(file: str, index: int) -> Image.Image:
    with _refusing(file):
        if _is_pdf(file):
            with closing(pypdfium2.PdfDocument(file)) as document:
                return _drawn(document[index])
        with Image.open(file, formats=_FORMATS) as image:
            image.seek(index)
            return _grey(ImageOps.exif_transpose(image))


def _is_pdf(file: str) -> bool:
    with Path(file).open("rb") as stream:
        return stream.read(5) == b"%PDF-"


def _frames(image: Image.Image) -> Iterator[Image.Image]:
    """A camera's JPEG may hold a preview as a second frame, which is no page."""
    return ImageSequence.Iterator(image) if image.format == "TIFF" else iter([image])


def _drawn(page: pypdfium2.PdfPage) -> Image.Image:
    width, height = page.get_size()
    scale = min(_PDF_DPI / _POINTS_TO_AN_INCH, math.sqrt(_PDF_PIXELS / max(width * height, 1)))
    drawn: Image.Image = page.render(scale=scale, grayscale=True).to_pil().convert("L")
    return drawn


def _grey(image: Image.Image) -> Image.Image:
    across, down = map(float, image.info.get("dpi", (0, 0)))
    if image.mode.startswith(("I", "F")):
        # Pillow's own conversion clips what has more than eight bits.
        levels = np.asarray(image, np.float32)
        image = Image.fromarray((levels * (255 / (levels.max() or 1))).astype(np.uint8))
    elif image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    image = image.convert("L")
    if across > 0 and down > 0 and 1.5 < across / down < 2.5:
        # A fax has half as many lines to the inch as dots.
        return image.resize((image.width, round(image.height * across / down)))
    return image


@contextmanager
def _refusing(file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError as error:
        raise UsageError(
            f"{file} has a page of more than {MOST_PIXELS:,} pixels; 300 dpi is enough"
        ) from error
    except Exception as error:
        # The decoders raise errors of many kinds at a damaged file.
        reason = getattr(error, "strerror", None)
        if isinstance(error, UnidentifiedImageError):
            reason = "it is not a whole PNG, JPEG, TIFF or PDF file"
        raise UsageError(f"cannot read {file}: {reason or error}") from error
