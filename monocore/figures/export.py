"""A figure, ready to be saved in any format."""

import os
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from monocore.errors import MonocoreError
from monocore.figures.formats.interactive import to_html
from monocore.figures.formats.pgfplots import to_pgfplots
from monocore.figures.formats.script import Call, to_script
from monocore.figures.formats.tabular import plotted_numbers
from monocore.figures.model import Drawing
from monocore.figures.style import Style, lay_out

FORMATS = {
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
    "png": "image/png",
    "html": "text/html",
    "tex": "application/x-tex",
    "csv": "text/csv",
    "py": "text/x-python",
    "gif": "image/gif",
}


@dataclass(frozen=True, eq=False, repr=False)
class Figure:
    """Shows itself in a notebook.

    Style options: preset ("single", "double", "slide"), width and height in inches, dpi, color,
    title, xlabel, ylabel, legend, shading, values.
    """

    drawing: Drawing
    _call: Call

    def save(self, path: str | os.PathLike[str], **style: Any) -> None:
        """The ending chooses the format: pdf, svg, png, html, tex, csv, py or gif."""
        write_file(Path(path), self.render(Path(path).suffix, **style))

    def render(self, ending: str, **style: Any) -> bytes:
        """The bytes that `save` would write. The same input gives the same bytes."""
        ending = ending.lower().lstrip(".")
        if ending not in FORMATS:
            raise MonocoreError(
                f"The file's ending must be one of {', '.join(FORMATS)}, not {ending!r}."
            )
        if unknown := set(style) - {option.name for option in fields(Style)}:
            known = ", ".join(option.name for option in fields(Style))
            raise MonocoreError(f"There is no style option {min(unknown)}. Choose from: {known}.")
        if ending == "py":
            return to_script(self._call, Style(**style))
        styled = lay_out(self.drawing, Style(**style))
        text_formats = {"html": to_html, "tex": to_pgfplots, "csv": plotted_numbers}
        if ending in text_formats:
            return text_formats[ending](styled)

        from monocore.figures.formats import printed  # Matplotlib is slow to import

        if ending != "gif":
            return printed.to_image(styled, ending)
        if self.drawing.frames is None:
            raise MonocoreError(
                "A GIF sweeps a parameter, and this figure has none. Choose another format."
            )
        for_slides = Style(**{**style, "preset": style.get("preset") or "slide"})
        return printed.to_gif([lay_out(frame, for_slides) for frame in self.drawing.frames()])

    def __repr__(self) -> str:
        return f"<monocore figure: {self.drawing.title.plain or 'untitled'}>"

    def _repr_png_(self) -> bytes:
        return self.render("png", dpi=130, preset="double")


def write_file(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise MonocoreError(
            f"Cannot write {path}: {error.strerror}. Choose another place."
        ) from None
