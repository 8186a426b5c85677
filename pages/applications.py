from monocore.ui.navigation import open_page
from monocore.ui.views.applications import page
from monocore.ui.views.applications.controls import controls

screen = open_page("applications")
use = page.choose_use(screen)
page.results(screen, use, controls(screen, use))
screen.finish()
