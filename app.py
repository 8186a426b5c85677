if __name__ == "__main__":  # worker processes import this file too
    from monocore.ui.navigation import route

    route()
