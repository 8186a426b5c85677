from monocore.ui.shell import route

route()
