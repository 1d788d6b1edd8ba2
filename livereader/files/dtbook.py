"""DAISY's text books. DTBook is much like HTML, and is read as that once its own elements have been renamed."""

import re
from collections.abc import Iterator

from livereader.files.declared_encoding import decoded
from livereader.files.flow import Item
from livereader.files.html import html_items

_BLOCKS = (
    "doctitle|covertitle|hd|bridgehead|docauthor|byline|dateline|author|line|prodnote|sidebar|epigraph|poem|linegroup"
)
_TAG = re.compile(
    rf"<(/?)({_BLOCKS}|list|noteref|annoref|note|annotation|pagenum|linenum|lic|caption)(?=[\s/>])([^<>]*)>"
)
_RENAMED = {
    **dict.fromkeys(("doctitle", "covertitle"), "h1"),
    **dict.fromkeys(("hd", "bridgehead"), "h2"),
    **dict.fromkeys(("noteref", "annoref"), "sup"),
    **dict.fromkeys(("note", "annotation"), 'aside role="doc-footnote"'),
    **dict.fromkeys(("pagenum", "linenum"), "span hidden"),
    "lic": "label",
    "list": "ol",
}
_HEAD = re.compile(r"(?s)<head\b.*?</head>")


def dtbook_items(data: bytes) -> Iterator[Item]:
    def renamed(tag: re.Match[str]) -> str:
        name, rest = _RENAMED.get(tag[2], "div"), tag[3]
        if tag[2] == "caption":  # of a table it stays one, and outside a table HTML would drop the tag
            return f"</div>{tag[0]}" if tag[1] else f"{tag[0]}<div>"
        if tag[2] == "list":
            marks = {"ul": "disc", "pl": "none"}.get("".join(re.findall(r"type=[\"'](\w+)", rest)[:1]))
            rest = f' style="list-style:{marks}"' if marks else rest.replace("type=", "kind=").replace("enum=", "type=")
        return f"</{name.split()[0]}>" if tag[1] else f"<{name}{rest}>"

    text = _TAG.sub(renamed, _HEAD.sub("", decoded(data), count=1))
    return html_items(text, is_xhtml=True)
