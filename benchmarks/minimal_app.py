"""The yardstick: a plain slider and three Plotly charts."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
k = st.slider("k", 1, 100, 20)
t = np.linspace(0, 1, 500)
for position, column in enumerate(st.columns(3)):
    lines = [go.Scatter(x=t, y=wave(k * t / 5 + position)) for wave in (np.sin, np.cos)]
    column.plotly_chart(go.Figure(lines))
