import streamlit as st

from monocore.ui.charts import Charts
from monocore.ui.messages import NO_RESULT, refusals, remark
from monocore.ui.navigation import open_page
from monocore.ui.sharing import copy_link_button
from monocore.ui.views import applications

link = open_page("applications")
charts = Charts(link)
use = applications.choose_use(link)
left, right = st.columns([3, 7], gap="medium")
with left:
    show = applications.controls(link, use)
    copy_link_button()
with right, refusals(), st.spinner("Drawing…"):
    if show:
        show(charts)
    else:
        remark(NO_RESULT)
charts.finish()
