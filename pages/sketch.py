from monocore.ui.navigation import open_page
from monocore.ui.views.sketch import page

screen = open_page("sketch")
screen.title("Draw a function")
page.show(screen)
