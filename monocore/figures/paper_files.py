"""The paper's figures and tables, as files."""

from monocore.figures.figure import figure
from monocore.figures.formats.tabular import TextTable
from monocore.figures.labels import Label, number_tex
from monocore.teaching import paper

FIGURES = {"3.1": "alpha-curve", "4.1": "waves"}
TABLES = ("4.1", "4.2", "5.1")
_SETTINGS = {
    "4.1": r"$\sin(Mt)$ and $\cos(Mt)$ on $[0, 1]$",
    "5.1": r"$\sin t$ and $\cos t$ on $[0, M]$",
}


def table(number: str) -> TextTable:
    return _patterns() if number == "4.2" else _values(number)


def table_cases(number: str) -> tuple[paper.Case, ...]:
    """The case in each row of a table."""
    return paper.cases("4.1" if number == "4.2" else number)


def _values(number: str) -> TextTable:
    header = ["function", "$M$"]
    for index in "IL":
        header += [
            rf"$\mathcal{{{index}}}$ {source}" for source in ("printed", "computed", "estimator")
        ]
    rows = []
    for case in table_cases(number):
        row = _identity(case)
        for value in (case.I, case.L):
            row += [f"{value.printed:.4f}", f"{value.computed:.8f}", f"{value.estimated:.8f}"]
        rows.append([*row, "yes" if case.I.agrees and case.L.agrees else "no"])
    caption = f"The indices of {_SETTINGS[number]}. "
    caption += f"The estimator uses {paper.ESTIMATOR_POINTS:,} midpoints."
    return _labelled(caption, [*header, "agree"], rows)


def _patterns() -> TextTable:
    header = ["function", "$M$", r"$\mathcal{I}$", "quarters", "merged", "printed", "agree"]
    rows = [
        [
            *_identity(case),
            f"{case.I.computed:.4f}",
            *(f"({signs})" for signs in (case.pattern, case.merged_pattern, case.printed_pattern)),
            "yes" if case.pattern == case.printed_pattern else "no: a misprint",
        ]
        for case in table_cases("4.2")
    ]
    caption = f"Rises (+) and falls (−) of {_SETTINGS['4.1']}, by quarter period."
    return _labelled(caption, header, rows)


def _identity(case: paper.Case) -> list[str]:
    return [f"$\\{case.formula}$", f"${number_tex(case.period)}$"]


def _labelled(caption: str, header: list[str], rows: list[list[str]]) -> TextTable:
    return TextTable(
        Label(caption), list(map(Label, header)), [list(map(Label, row)) for row in rows]
    )


def paper_files() -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for number, kind in FIGURES.items():
        made = figure(kind=kind)
        files |= {
            f"figure-{number}.{ending}": made.render(ending)
            for ending in ("pdf", "svg", "png", "tex", "csv")
        }
    for number in TABLES:
        files |= {
            f"table-{number}.csv": table(number).csv(),
            f"table-{number}.tex": table(number).latex(),
        }
    return files
