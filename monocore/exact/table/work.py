"""All the slow work for a table, in one process: its proof and its forms."""

from collections.abc import Iterator

from monocore.exact.proving.sign_table import TableProof
from monocore.exact.table import forms, proof
from monocore.exact.table.records import Forms
from monocore.exact.table.result import VariationTable


def findings(table: VariationTable, proof_seconds: float) -> Iterator[Forms | TableProof]:
    """The proof and the forms, as they are found.

    SymPy may never end, so a proof is tried first. It may need the forms, though.
    """
    [first] = proof.findings(table, proof_seconds / 2)
    yield first
    found = Forms()
    for found in forms.findings(table):
        yield found
    located = [x for x in first.places if isinstance(x, float)]
    can_name_more = any(form.tree for x in located if (form := found.of_points.get((x, "x"))))
    if first.wrong_at is None and (can_name_more or not first.proved):
        [second] = proof.findings(table.with_forms(found), proof_seconds / 2)
        yield second if second.proved or not first.proved else first
