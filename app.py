from monocore.ui.navigation import route

route()
