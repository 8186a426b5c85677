"""What leans on Streamlit's insides stays in two files, and still finds what it leans on."""

import re
from pathlib import Path
from unittest.mock import Mock

import pytest
import streamlit
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from monocore import MonocoreError
from monocore.ui import server, undocumented
from tests.catalogue import ROOT

INSIDES = re.compile(
    r"data-testid|__streamlit|net_util|_fullLayout|_validate|emotion-cache|nsewdrag"
)


def test_nothing_else_leans_on_them():
    sources = [p for p in (ROOT / "monocore").rglob("*") if p.suffix in (".py", ".js", ".css")]
    leaning = {path.stem for path in sources if INSIDES.search(path.read_text(encoding="utf-8"))}
    assert leaning == {"undocumented"}


def test_the_front_end_still_has_those_names():
    styles = (ROOT / "monocore" / "ui" / "assets" / "undocumented.css").read_text(encoding="utf-8")
    scripts = b"".join(map(Path.read_bytes, Path(streamlit.__path__[0]).glob("static/**/*.js")))
    names = ["BACKEND_BASE_URL", "data-stale", *re.findall(r'data-testid\^?="(\w+)"', styles)]
    assert [name for name in names if name.encode() not in scripts] == []


def test_without_its_page_streamlit_is_left_to_serve_all(monkeypatch, tmp_path):
    assert b"BACKEND_BASE_URL" in undocumented.page_with_a_hint()(None).body
    monkeypatch.setattr(undocumented, "files", lambda _: tmp_path)
    assert undocumented.page_with_a_hint() is None


def test_the_server_never_looks_up_its_address(monkeypatch):
    look_up = Mock(return_value=None)
    monkeypatch.setattr(net_util, "get_external_ip", look_up)
    monkeypatch.setattr(net_util, "get_internal_ip", look_up)
    monkeypatch.setattr(streamlit, "App", Mock())
    monkeypatch.setattr(server, "plotly_address", "")
    assert not is_url_from_allowed_origins("https://example.edu")
    assert look_up.call_count == 2  # so Streamlit still asks through these two

    server.serve("127.0.0.1", None)
    assert not is_url_from_allowed_origins("https://example.edu")
    assert look_up.call_count == 2


@pytest.mark.parametrize("url", ["example.edu", "https://example.edu/a b", "https://a.edu/?x=1"])
def test_a_public_address_must_be_whole(url):
    with pytest.raises(MonocoreError, match="Write it whole"):
        server.serve("127.0.0.1", None, url)
