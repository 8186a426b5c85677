import re
from collections import Counter

from monocore.figures.live.bundle import bundle
from tests.catalogue import ROOT


def test_all_modules_can_share_one_scope():
    script = bundle(ROOT / "monocore" / "ui" / "assets" / "elements.js")
    names = re.findall(r"^(?:async )?(?:const|let|function|class) (\w+)", script, re.MULTILINE)
    assert "Chart" in names
    assert [name for name, count in Counter(names).items() if count > 1] == []
    assert not re.search("^(import|export) ", script, re.MULTILINE)
