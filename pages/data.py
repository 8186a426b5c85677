from monocore.ui.navigation import open_page
from monocore.ui.views.data import page

screen = open_page("data")
screen.title("A curve from data")
page.results(screen, page.controls(screen))
screen.finish()
