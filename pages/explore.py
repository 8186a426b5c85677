import streamlit as st

from monocore.ui.charts import Charts
from monocore.ui.navigation import open_page
from monocore.ui.views import explore

link = open_page("explore")
left, right = st.columns([3, 7], gap="medium")
with left:
    st.title("How far from non-decreasing?")
    setup = explore.controls(link)
with right:
    explore.results(Charts(link), setup)
