import streamlit as st

from monocore.ui.charts import Charts
from monocore.ui.navigation import open_page
from monocore.ui.views import compare

link = open_page("compare")
left, right = st.columns([3, 7], gap="medium")
with left:
    st.title("Compare two functions")
    setup = compare.controls(link)
with right:
    compare.results(Charts(link), setup)
