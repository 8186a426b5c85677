"""Messages and readouts. They are HTML of our own, so that a user's text is never Markdown."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape
from uuid import uuid4

import streamlit as st

from monocore.errors import MonocoreError

NO_RESULT = "No result: see the message beside the fields."


def as_text(label: str) -> str:
    """For a widget's label, which Streamlit reads as Markdown."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda sign: "\\" + sign[0], label)


def refuse(message: object) -> None:
    st.html(f'<p class="mc-note mc-refusal" role="alert">{escape(str(message))}</p>')


def notify(messages: Iterable[str]) -> None:
    if text := " ".join(messages):
        st.html(f'<p class="mc-note" role="status">{escape(text)}</p>')


def remark(text: str) -> None:
    st.html(f'<p class="mc-remark">{escape(text)}</p>')


@dataclass
class Attempt:
    failed: bool = False


@contextmanager
def refusals() -> Iterator[Attempt]:
    """Show a refusal where it arises, and go on with the rest of the page."""
    attempt = Attempt()
    try:
        yield attempt
    except MonocoreError as refusal:
        attempt.failed = True
        refuse(refusal)


def slot(name: str, texts: Mapping[str, str]) -> str:
    """Text that a slider may replace while it moves."""
    return f'<span data-live="{name}">{escape(texts[name])}</span>'


def live_html(body: str) -> None:
    # Markup that never repeats is always redrawn, so no preview can outlive its drag.
    st.html(f'<div data-drawn="{uuid4().hex}">{body}</div>')


def readouts(labels: Mapping[str, str], texts: Mapping[str, str]) -> None:
    """Large numbers under their labels (HTML of ours), and the verdict, if there is one."""
    cards = "".join(
        f"<div><dt>{label}</dt><dd>{slot(name, texts)}</dd></div>" for name, label in labels.items()
    )
    verdict = (
        f'<p class="mc-verdict" role="status">{slot("verdict", texts)}</p>'
        if "verdict" in texts
        else ""
    )
    live_html(f'<dl class="mc-readouts">{cards}</dl>{verdict}')


def table_html(header: Sequence[str], rows: Iterable[Sequence[str]], label: str) -> str:
    """From cells that are HTML already. The first of each row is its heading."""
    head = "".join(f'<th scope="col">{cell}</th>' for cell in header)
    body = "".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in rest)}</tr>'
        for first, *rest in rows
    )
    return (
        f'<div class="mc-table" tabindex="0" role="region" aria-label="{escape(label)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )
