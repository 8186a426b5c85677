import streamlit as st

from monocore.figures.paper_files import TABLES
from monocore.ui.navigation import open_page
from monocore.ui.views import paper

screen = open_page("paper")
with screen.main.container(key="article"):
    st.title("The paper, reproduced", anchor=False)
    paper.summary()
    paper.alpha_curve(screen)
    paper.waves(screen)
    for number in TABLES:
        paper.table(number)
    st.header("Misprints and caveats", anchor=False)
    st.markdown(paper.MISPRINTS)
screen.finish()
