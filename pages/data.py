import streamlit as st

from monocore.ui.charts import Charts
from monocore.ui.navigation import open_page
from monocore.ui.sharing import copy_link_button
from monocore.ui.views.data import page

link = open_page("data")
charts = Charts(link)
left, right = st.columns([3, 7], gap="medium")
with left:
    st.title("A curve from data")
    setup = page.controls(link)
    copy_link_button()
with right:
    page.results(charts, setup)
charts.finish()
