"""Start the app."""

from pathlib import Path

from monocore.errors import MonocoreError


def app_folder() -> Path:
    """Where app.py and pages/ are: inside the installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_app" if (package / "_app" / "app.py").exists() else package.parent


def serve(address: str, port: int | None) -> None:
    if port is not None and not 0 < port < 65536:
        raise MonocoreError(f"The port must be from 1 to 65535, not {port}.")
    from streamlit.web import cli

    options = ["--server.address", address, "--browser.gatherUsageStats", "false"]
    options += ["--server.port", str(port)] if port else []
    if address in ("0.0.0.0", "::"):
        options += ["--browser.serverAddress", "localhost"]  # or it looks up its public address
    cli.main(["run", str(app_folder() / "app.py"), *options], prog_name="streamlit")
