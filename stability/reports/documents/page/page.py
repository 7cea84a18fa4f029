"""One page that holds every document. It works offline, and asks for nothing."""

from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from stability.analyses.damage_control.consequence_diagram import lattices
from stability.analyses.damage_control.report_data import Dossier
from stability.reports.document import Document
from stability.reports.documents.page.data import page_data
from stability.reports.translate import Words
from stability.reports.writers.html import Markup

_SCRIPTS = ("basics.js", "sketch.js", "lattice.js", "result.js", "cases.js", "finder.js", "tabs.js")


def _asset(name: str) -> str:
    return (files("stability.reports.documents.page") / name).read_text(encoding="utf-8")


def html_page(
    dossier: Dossier,
    words: Words,
    documents: Sequence[Document],
    penetration: float | None = None,
    height: float | None = None,
) -> str:
    """The finder, then each document under its own tab. `penetration` and `height` are the lattice's."""
    found, markup = lattices(dossier, penetration, height), Markup(words)
    extents = {"penetration": found[0].penetration, "height": found[0].height}
    limits = {key: words("common.max") if value is None else f"{value:g} m" for key, value in extents.items()}
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {
        "ensure_ascii": False,
        "separators": (",", ":"),
        "allow_nan": False,
    }
    return environment.from_string(_asset("page.html")).render(
        name=dossier.ship.name,
        words=words,
        markup=markup,
        limits=limits,
        caution=words.caution("booklet", dossier.verdict),
        documents=documents,
        data=page_data(dossier, words, found),
        style=_asset("page.css"),
        script="\n".join(map(_asset, _SCRIPTS)),
    )
