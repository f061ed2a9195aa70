"""What a page keeps under "Sanitize HTML output", which JupyterLab ticks by default.

nbconvert's own list lacks paragraphs, headings, table heads and images, and prints their tags as text. This one keeps
all that Markdown and our tables are made of. Scripts and event handlers still go.
"""

from dataclasses import replace

from turbohtml.clean import Policy, Sanitizer

USUAL = Policy.relaxed()
TABLE_STYLES = {"border-left", "margin", "margin-bottom", "max-width", "overflow-x", "padding", "table-layout"}
TABLE_STYLES |= {"white-space"}


def embedded_only_if_image(tag: str, _name: str, value: str) -> str | None:
    return None if tag != "img" and value.strip().lower().startswith("data:") else value


POLICY = replace(
    USUAL,
    tags=USUAL.tags | {"details", "summary"},
    attributes={**USUAL.attributes, "*": USUAL.attributes["*"] | {"class", "id", "style"}},
    css_properties=USUAL.css_properties | TABLE_STYLES,
    url_schemes=USUAL.url_schemes | {"data"},
    attribute_filter=embedded_only_if_image,
)
SANITIZER = Sanitizer(POLICY)


def clean_html(html: str) -> str:
    return str(SANITIZER.sanitize(str(html)))
