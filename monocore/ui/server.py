"""Start the app."""

import gzip
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from monocore.errors import MonocoreError
from monocore.figures.live.bundle import plotly_path
from monocore.ui.undocumented import page_routes

plotly_address = ""  # relative to a page, once this server runs


def app_folder() -> Path:
    """Where app.py and pages/ are: inside the installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_app" if (package / "_app" / "app.py").exists() else package.parent


def serve(address: str, port: int | None) -> None:
    if port is not None and not 0 < port < 65536:
        raise MonocoreError(f"The port must be from 1 to 65535, not {port}.")
    folder = app_folder()
    settings = tomllib.loads((folder / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    config = dict(_flattened(settings)) | {"server.address": address}
    if address in ("0.0.0.0", "::"):
        config["browser.serverAddress"] = "localhost"  # or Streamlit looks up its public address
    if port:
        config["server.port"] = port
    global plotly_address
    plotly_address = f"plotly-{version('plotly')}.js"
    pages = sorted(page.stem for page in folder.glob("pages/*.py"))
    routes = [Route(f"/{plotly_address}", _plotly), *page_routes(pages)]
    with suppress(KeyboardInterrupt):
        st.App(folder / "app.py", routes=routes).run(config=config)


def _plotly(request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("Accept-Encoding", ""):
        return Response(plotly_path().read_bytes(), headers=headers, media_type="text/javascript")
    headers["Content-Encoding"] = "gzip"
    return Response(_packed_plotly(), headers=headers, media_type="text/javascript")


@cache
def _packed_plotly() -> bytes:
    return gzip.compress(plotly_path().read_bytes(), 3)


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
