import streamlit as st

from monocore.ui.navigation import open_page
from monocore.ui.views.learn import page

link = open_page("learn")
steps, function = st.columns([7, 3], gap="medium")
with steps:
    number = page.choose_step(link)
with function:
    page.choose_function(link)
page.show_step(link, number)
