"""The tables that come with the app."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files


@dataclass(frozen=True)
class Bundled:
    title: str
    file: str
    credit: str
    question: str
    opens_with: Mapping[str, str] = field(default_factory=dict)  # link settings

    @property
    def content(self) -> bytes:
        return files(__package__).joinpath(self.file).read_bytes()


BUNDLED = {
    "mortality": Bundled(
        "US mortality by age",
        "us_mortality_2000.csv",
        "National Center for Health Statistics, U.S. Decennial Life Tables for 1999–2001, total "
        "population. A work of the U.S. government.",
        "From which age does the risk of death only rise? Move the start of the range. Without "
        "the logarithm, the falls are too small to see.",
        {"log": "1"},
    ),
    "nile": Bundled(
        "Flow of the Nile",
        "nile.csv",
        "Yearly flow of the Nile at Aswan, 1871–1970 (Cobb 1978, Biometrika 65). Public domain.",
        "The flow fell over the century, but far from steadily. Try measuring non-increasingness.",
    ),
}
