from monocore.ui.navigation import open_page
from monocore.ui.views import compare

screen = open_page("compare")
screen.title("Compare two functions")
compare.results(screen, compare.controls(screen))
