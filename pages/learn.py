from monocore.ui.navigation import open_page
from monocore.ui.views.learn import page

screen = open_page("learn")
number = page.choose_step(screen)
screen.title(page.STEPS[number - 1].title)
with screen.lead:
    page.choose_function(screen.link)
page.show_step(screen, number)
