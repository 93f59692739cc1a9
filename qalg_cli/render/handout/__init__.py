"""A whole lesson on paper: Markdown, HTML or LaTeX, each as one file that needs no other."""

from collections.abc import Iterable

from qalg_cli.render.handout.page import Page
from qalg_cli.transcript.events import Event, Heading, Result


def handout(events: Iterable[Event], suffix: str, terms: int | None = None) -> str:
    page = new_page(suffix, terms)
    seed = 0
    for event in events:
        page.add(event)
        if isinstance(event, Heading):
            seed = event.seed
        elif isinstance(event, Result):
            page.say(f"Repeat this run with --seed {seed}", "aside")
    return page.finish()


def new_page(suffix: str, terms: int | None = None) -> Page:
    if suffix == ".md":
        from qalg_cli.render.handout.markdown import MarkdownPage

        return MarkdownPage(terms)
    if suffix == ".html":
        from qalg_cli.render.handout.html import HtmlPage

        return HtmlPage(terms)
    from qalg_cli.render.handout.latex import LatexPage

    return LatexPage(terms)
