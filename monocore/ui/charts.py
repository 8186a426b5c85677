"""A chart on the page, with its export button."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from monocore.figures.export import Figure
from monocore.figures.formats.interactive import CONFIG, plotly_spec
from monocore.figures.model import Panel
from monocore.ui.exporting import export_dialog
from monocore.ui.link import Link

Maker = Callable[[], Figure]


@dataclass
class Charts:
    """The charts of one run. A figure for export is made only when its dialog opens."""

    link: Link
    _makers: dict[str, Maker] = field(default_factory=dict)

    def show(
        self, key: str, panel: Panel, description: str, maker: Maker | None, height: int = 320
    ) -> None:
        """`maker` is None if it has been offered already."""
        spec = plotly_spec(panel)
        # On a touch screen, dragging over a chart has to scroll the page.
        if key == "curve" or "Mobi" in (st.context.headers.get("User-Agent") or ""):
            spec["layout"]["dragmode"] = False
        # A preview changes the chart in the browser. A spec that is new after every release
        # replaces it even if the slider came back to where it was.
        spec["layout"]["meta"] = st.session_state.get("last release", "")
        with st.container(key=f"figure-{key}", gap=None):
            chart = go.Figure(spec, _validate=False)  # validating would take longer than analysing
            st.plotly_chart(
                chart, key=f"chart-{key}", height=height, config=dict(CONFIG), alt=description
            )
            empty = not any(np.isfinite(series.y).any() for series in panel.series)
            look = {"key": f"export-{key}", "type": "tertiary", "disabled": empty}
            self.button(key, "Export", maker or self._makers[key], **look)

    def offer(self, name: str, maker: Maker) -> None:
        self._makers[name] = maker

    def button(self, name: str, label: str, maker: Maker, /, **look: Any) -> None:
        self.offer(name, maker)
        st.button(
            label,
            icon=":material/download:",
            on_click=partial(self.link.update, {"export": name}),
            **look,
        )

    def finish(self) -> None:
        """Publish the link, and open the export dialog if it names one."""
        options: Mapping[str, str] = dict.fromkeys(["", *self._makers], "")
        name = self.link.among("export", options, omit_default=True)
        self.link.publish()
        if name:
            export_dialog(self.link, name, self._makers[name])
