import streamlit as st

from monocore.figures.paper_files import TABLES
from monocore.ui.charts import Charts
from monocore.ui.navigation import open_page
from monocore.ui.views import paper

charts = Charts(open_page("paper"))
st.title("The paper, reproduced")
paper.summary()
left, right = st.columns(2, gap="medium")
with left:
    paper.alpha_curve(charts)
with right:
    paper.waves(charts)
for number in TABLES:
    paper.table(number)
st.header("Misprints and caveats")
st.markdown(paper.MISPRINTS)
charts.finish()
