"""Start the app."""

import tomllib
from collections.abc import Iterator, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import HTMLResponse
from starlette.routing import Route

from monocore.errors import MonocoreError

# Opened at /learn, Streamlit's front end first looks for its server below /learn, and logs two
# errors before it tries the folder above. This tells it where to look.
_SERVER_HINT = (
    '<script>window.__streamlit = {BACKEND_BASE_URL: new URL(".", location).href}</script>'
)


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
    routes = [Route(f"/{page.stem}", _front_end) for page in sorted(folder.glob("pages/*.py"))]
    st.App(folder / "app.py", routes=routes).run(config=config)


def _front_end(_: Request) -> HTMLResponse:
    page = files("streamlit").joinpath("static", "index.html").read_text(encoding="utf-8")
    return HTMLResponse(
        page.replace("<head>", "<head>" + _SERVER_HINT, 1), headers={"Cache-Control": "no-cache"}
    )


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
