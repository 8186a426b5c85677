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
    if first.wrong_at is not None:
        return
    if first.proved and not _names_a_located_turn(found, first):
        return
    [second] = proof.findings(table.with_forms(found), proof_seconds / 2)
    if second.proved or not first.proved:  # a proof is never traded for a failure
        yield second


def _names_a_located_turn(found: Forms, proved: TableProof) -> bool:
    """Whether the forms give an exact place to a turn that the proof has only located."""
    located = [x for x in proved.places if isinstance(x, float)]
    places = [found.of_points.get((x, "x")) for x in located]
    return any(place and place.tree for place in places)
