"""What lasts from one run to the next."""

from dataclasses import dataclass, field

import streamlit as st

_View = tuple[str, dict[str, str]]  # a page, and its settings


@dataclass
class Visit:
    wishes: dict[str, dict[str, str]] = field(default_factory=dict)  # for each page, what was set
    shown: dict[str, dict[str, str]] = field(default_factory=dict)  # likewise, with the defaults
    started_page: str = ""  # the page of the last run, even if that run was interrupted
    last_page: str = ""  # the page of the last run that published its link
    # The last entry in the browser's history, and the edit that made it. While that goes on, the
    # address is replaced behind Streamlit's back.
    pushed: _View | None = None
    pushed_edit: object = None
    # Callbacks come before the run, and leave these for it.
    has_acted: bool = False
    edit: object = None
    is_typing: bool = False

    @property
    def published(self) -> _View:
        return self.last_page, self.shown.get(self.last_page, {})


def current_visit() -> Visit:
    return st.session_state.setdefault("visit", Visit())


def note_action() -> None:
    """For every control's callback, even if it changes no setting.

    The browser sends its address with each action, and that may be from before the last change.
    Without this note, it would be taken for a link that was opened.
    """
    current_visit().has_acted = True
