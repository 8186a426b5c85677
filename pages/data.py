import streamlit as st

from monocore.ui.charts import Charts
from monocore.ui.messages import refusals, remark
from monocore.ui.navigation import open_page
from monocore.ui.sharing import copy_link_button
from monocore.ui.views import data

link = open_page("data")
charts = Charts(link)
left, right = st.columns([3, 7], gap="medium")
with left:
    st.title("A curve from data")
    selection = data.controls(link)
    copy_link_button()
with right, refusals():
    if selection:
        data.results(charts, selection)
    else:
        remark("Give two columns, x and y, or one column of values. The result will appear here.")
charts.finish()
