"""The wheel carries everything that the commands need outside the checkout."""

import json
import subprocess
import sys
import zipfile

import pytest

from tests.catalogue import ROOT


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
    )
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder)
    return folder


def test_every_file_of_the_package_and_the_app_is_in_the_wheel(wheel):
    def files(folder):
        return {
            p.relative_to(folder) for p in folder.rglob("*") if p.is_file() and p.suffix != ".pyc"
        }

    assert files(ROOT / "monocore") <= files(wheel / "monocore")
    assert files(ROOT / "pages") == files(wheel / "monocore" / "_app" / "pages")


def test_the_commands_run_from_the_wheel(wheel):
    code = "from monocore.ui.server import app_folder; print(app_folder())"
    folder = subprocess.check_output([sys.executable, "-c", code], cwd=wheel, text=True).strip()
    assert folder == str(wheel.resolve() / "monocore" / "_app")
    report = subprocess.check_output(
        [sys.executable, "-m", "monocore", "index", "-t", "--json"], cwd=wheel
    )
    assert json.loads(report)["I"] == pytest.approx(0.5)
