"""How a result shows itself in a notebook."""

import base64
from html import escape

from monocore.analysis.result import Analysis
from monocore.applications.orders import Ordering
from monocore.applications.premiums import Premium
from monocore.figures.figure import figure


def result_html(result: Analysis | Ordering | Premium) -> str:
    """A picture, since a notebook keeps it where it would not run a script."""
    picture = figure(result, kind="combined").render("png", dpi=190, preset="double")
    source = f"data:image/png;base64,{base64.b64encode(picture).decode()}"
    own = result.ratio if isinstance(result, Ordering) else result
    own = own.weight if isinstance(own, Premium) else own
    text = "\n".join([repr(result), *(n for n in own.notices if n not in repr(result))])
    return (
        f"<pre>{escape(text)}</pre>"
        f'<img src="{source}" width="760" alt="Both overlays. Their shaded areas are the indices.">'
    )
