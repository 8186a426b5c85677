"""A page's settings, kept in the session and mirrored in the address bar."""

from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from monocore.ui.page.elements import mount
from monocore.ui.page.visit import current_visit, note_action

_LONGEST_NAME, LONGEST_VALUE = 220, 4000
_FOREIGN = ("utm_", "fbclid", "gclid")  # added to links by other sites
_ALWAYS_KEPT = "fig."  # export settings outlast their dialog
_MOST_SETTINGS = 200


def shown_on(page: str) -> Mapping[str, str]:
    """The page's link when it was last shown, defaults included."""
    return current_visit().shown.get(page, {})


class Link:
    """Widgets made through this read and write the link parameter of their name."""

    def __init__(self, page: str) -> None:
        visit = current_visit()
        self.page, self.values = page, visit.wishes.setdefault(page, {})
        self._used: dict[str, str] = {}
        self._faults: list[str] = []
        self._arrived: set[str] = set()  # from a link that was opened, and not yet used
        self._edit, self.typing = visit.edit, visit.is_typing
        visit.edit, visit.is_typing = None, False
        st.session_state["typing"] = self.typing

        address = st.query_params.to_dict()
        incoming = {name: text for name, text in address.items() if not name.startswith(_FOREIGN)}
        self.by_navigation = not incoming and visit.last_page != page
        by_action = visit.has_acted and visit.started_page == page
        is_known = (page, incoming) in (visit.published, visit.pushed)
        if incoming and not (by_action or is_known):
            self._open(incoming)
        visit.started_page = page
        self.acknowledge_action()

    def _open(self, settings: Mapping[str, str]) -> None:
        self.values.clear()
        for name, text in islice(settings.items(), _MOST_SETTINGS):
            self.values[name[:_LONGEST_NAME]] = text[:LONGEST_VALUE]
        self._arrived = set(self.values)

    def acknowledge_action(self) -> None:
        """This run answers the viewer's action. After it, a new address is an opened link."""
        current_visit().has_acted = False

    def get(self, name: str, default: str, *, omit_default: bool = False) -> str:
        value = self.values.get(name, default)
        self._arrived.discard(name)
        if omit_default and value == default:
            self._used.pop(name, None)
        else:
            self._used[name] = value
        return value

    def update(self, changes: Mapping[str, str | None], *, forget: tuple[str, ...] = ()) -> None:
        """For callbacks. None restores a default, as `forget` does for all that start so."""
        for name in [name for name in self.values if name.startswith(forget) or name in changes]:
            del self.values[name]
        self.values.update({name: text for name, text in changes.items() if text is not None})
        note_action()

    def continue_edit(self, edit: object, *, typing: bool) -> None:
        """For callbacks. All changes of one edit make one entry in the browser's history."""
        visit = current_visit()
        visit.edit, visit.is_typing = edit, typing

    def keep(self, settings: Mapping[str, str]) -> None:
        """Store settings that the page has worked out itself."""
        self.values.update(settings)
        self._used.update(settings)

    def show(self, settings: Mapping[str, str]) -> None:
        """Put into the address what the page has chosen, but not take it as the viewer's wish."""
        self._used.update(settings)
        self._arrived -= set(settings)

    def rename(self, spelling: Callable[[str], str]) -> None:
        for name in list(self.values):
            self.values[spelling(name)] = self.values.pop(name)
        self._arrived = set(map(spelling, self._arrived))

    def among(
        self,
        name: str,
        options: Mapping[str, str],
        default: str | None = None,
        *,
        omit_default: bool = False,
    ) -> str:
        default = next(iter(options)) if default is None else default
        if self.values.get(name, default) not in options:
            if name in self._arrived:
                self._faults.append(f'"{self.values[name][:40]}" is not a choice for "{name}"')
            del self.values[name]
        return self.get(name, default, omit_default=omit_default)

    def text(
        self, name: str, label: str, default: str, *, omit_default: bool = False, **look: Any
    ) -> str:
        value = self.get(name, default, omit_default=omit_default)
        look |= self.widget(name, value, lambda typed: self.update({name: typed}))
        st.text_input(label, autocomplete="off", **look)
        return value

    def choice(
        self,
        name: str,
        label: str,
        options: Mapping[str, str],
        default: str | None = None,
        *,
        omit_default: bool = False,
        forget: tuple[str, ...] = (),
        **look: Any,
    ) -> str:
        value = self.among(name, options, default, omit_default=omit_default)

        def picked(option: str) -> None:
            self.update({name: option}, forget=forget)

        self.picker(name, label, options, value, picked, **look)
        return value

    def picker(
        self,
        name: str,
        label: str,
        options: Mapping[str, str],
        value: str | None,
        on_pick: Callable[[str], None],
        *,
        buttons: bool = False,
        **look: Any,
    ) -> None:
        """A choice that is no setting itself, but follows from settings and changes them."""
        look |= self.widget(name, value, lambda picked: None if picked is None else on_pick(picked))
        look["format_func"] = options.__getitem__
        if buttons:
            st.segmented_control(label, list(options), required=True, wrap=True, **look)
        else:
            st.selectbox(label, list(options), None if value is None else 0, **look)

    def is_on(self, name: str, default: bool = False) -> bool:
        return self.among(name, {"0": "", "1": ""}, str(int(default)), omit_default=True) == "1"

    def switch(self, name: str, label: str, default: bool = False, **look: Any) -> bool:
        on = self.is_on(name, default)
        st.toggle(
            label, **self.widget(name, on, lambda v: self.update({name: str(int(v))})), **look
        )
        return on

    def widget(self, name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
        """The arguments that make a widget show `value` and report changes."""
        key = f"{self.page}-{name}"
        # Setting it on every run would overwrite what the user is typing.
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        return {"key": key, "on_change": lambda: on_change(st.session_state[key])}

    def publish(self) -> str:
        """Gives a message if the link that was opened had faults."""
        kept = {name: v for name, v in self.values.items() if name.startswith(_ALWAYS_KEPT)}
        settings, visit = self._used | kept, current_visit()
        if self._edit is not None and self._edit == visit.pushed_edit:
            mount("mc-address", "address", {"query": urlencode(settings)})
        else:
            was_replaced = visit.pushed not in (None, visit.published)
            if st.query_params.to_dict() != settings or was_replaced:
                st.query_params.from_dict(settings)
            visit.pushed, visit.pushed_edit = (self.page, settings), self._edit
        visit.last_page, visit.shown[self.page] = self.page, settings

        unused = sorted(self._arrived - set(kept))[:5]
        faults = "; ".join(self._faults + [f'"{name[:40]}" has no use here' for name in unused])
        self._faults, self._arrived, self._edit = [], set(), None
        return f"This link seems damaged: {faults}. The rest of it was opened." if faults else ""
