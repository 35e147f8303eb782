"""A sheet as pixels, and as the bytes of a PNG, SVG, PDF or GIF file."""

import io
import math
import re
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QSize, QSizeF, Qt
from PySide6.QtGui import QFontInfo, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from polelab.errors import DesignError
from polelab.formats import files
from polelab.formats.export.heading import one_line
from polelab_app.figures.options import CM_PER_INCH
from polelab_app.figures.sheet import Sheet

if TYPE_CHECKING:
    from PIL.Image import Image

_PDF_DPI = 1200
_MOST_GIF_PIXELS = 400e6
_GIF_MS, _GIF_FRAME_MS, _GIF_PAUSE_MS = 4000, (40, 700), 1200


def image_of(sheet: Sheet, index: int = 0, size: tuple[int, int] | None = None) -> QImage:
    page = sheet.page
    if size is None:
        page.check_pixels()
    formats = QImage.Format
    kind = formats.Format_ARGB32_Premultiplied if page.theme.transparent else formats.Format_RGB32
    image = QImage(*(size or page.pixels), kind)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        sheet.paint(painter, image.width(), image.height(), index)
    per_metre = round(page.dpi * 100 / CM_PER_INCH)
    image.setDotsPerMeterX(per_metre)
    image.setDotsPerMeterY(per_metre)
    return image


def png_of(image: QImage) -> bytes:
    """The slow half of making a PNG, which a worker thread may do."""
    buffer = _open_buffer()
    # Qt's quality sets the effort: this is twice as quick as the default, for a slightly larger file.
    image.save(buffer, "PNG", 60)  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg_of(sheet: Sheet) -> bytes:
    page, buffer = sheet.page, _open_buffer()
    width, height = page.pixels
    # The Tiny profile, which is Qt's default, has no clipping.
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setSize(QSize(width, height))
    generator.setViewBox(QRect(0, 0, width, height))
    generator.setResolution(96)
    with QPainter(generator) as painter:
        sheet.paint(painter, width, height)
    text = bytes(buffer.data().data()).decode()
    if page.printed:
        size = f'width="{page.width * CM_PER_INCH:.5g}cm" height="{page.height * CM_PER_INCH:.5g}cm"'
    else:
        size = f'width="{width}" height="{height}"'
    text = re.sub(r'<svg width="[^"]*" height="[^"]*"', f"<svg {size}", text, count=1)
    text = re.sub(r"<(title|desc)>[^<]*</\1>\n", "", text)
    text = text.replace("<defs>", f"<title>{escape(one_line(sheet.title))}</title>\n<defs>", 1)
    # Qt writes a group for every change of pen, and a font's alias, which other programs do not know.
    text = re.sub(r"<g [^>]*>\s*</g>\s*", "", text)
    font = page.theme.font()
    families = escape(f"'{QFontInfo(font).family()}', Verdana, sans-serif", quote=False)
    return text.replace(f'font-family="{escape(font.family())}"', f'font-family="{families}"').encode()


def pdf_of(sheet: Sheet) -> bytes:
    buffer = _open_buffer()
    writer = QPdfWriter(buffer)
    writer.setTitle(one_line(sheet.title))
    writer.setCreator("Polelab")
    writer.setResolution(_PDF_DPI)
    # Qt's pages are a whole number of points.
    points = QSizeF(round(sheet.page.width * 72), round(sheet.page.height * 72))
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        sheet.paint(painter, points.width() * _PDF_DPI / 72, points.height() * _PDF_DPI / 72)
    return bytes(buffer.data().data())


def gif_of(sheet: Sheet) -> bytes:
    from PIL import Image

    if sheet.page.theme.transparent:
        raise DesignError("background", "A GIF cannot be smoothly transparent. Choose light or dark.")
    if len(sheet) * math.prod(sheet.page.pixels) > _MOST_GIF_PIXELS:
        limit = f"the limit of {_MOST_GIF_PIXELS / 1e6:g} million pixels"
        raise DesignError("size", f"The frames together are past {limit}. Use fewer, or a smaller size.")
    # One palette for all the frames, so that nothing flickers.
    samples = [_frame(sheet, index) for index in sorted({0, len(sheet) // 2, len(sheet) - 1})]
    width, height = samples[0].size
    together = Image.frombytes("RGB", (width, height * len(samples)), b"".join(s.tobytes() for s in samples))
    palette = together.quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (
        _frame(sheet, index).quantize(palette=palette, dither=Image.Dither.NONE)
        for index in range(len(sheet))
    )
    each = min(max(round(_GIF_MS / len(sheet), -1), _GIF_FRAME_MS[0]), _GIF_FRAME_MS[1])
    stream = io.BytesIO()
    durations = [each] * len(rest) + [_GIF_PAUSE_MS]
    first.save(stream, "GIF", save_all=True, append_images=rest, duration=durations, loop=0, optimize=False)
    return stream.getvalue()


ENCODERS: dict[str, Callable[[Sheet], bytes]] = {
    ".png": lambda sheet: png_of(image_of(sheet)),
    ".svg": svg_of,
    ".pdf": pdf_of,
    ".gif": gif_of,
}


def write_bytes(path: Path, data: bytes) -> None:
    with files.replacing(path) as scratch:
        scratch.write_bytes(data)


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def _frame(sheet: Sheet, index: int) -> "Image":
    from PIL import Image

    image = image_of(sheet, index).convertToFormat(QImage.Format.Format_RGB888)
    size = image.width(), image.height()
    return Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "RGB", image.bytesPerLine())
