from monocore.ui.navigation import open_page
from monocore.ui.views import explore

screen = open_page("explore")
screen.title("How far from non-decreasing?")
explore.results(screen, explore.controls(screen))
