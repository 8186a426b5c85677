"""Each figure is described once (`model`), by `panels`, and drawn in every format by `formats`."""
