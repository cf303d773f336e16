"""A workbook's cell styles: a small fixed set, and the number of each."""

from itertools import product

_NUMBER_FORMATS = {
    "general": "General",
    "rounded": "0.00",
    "minute": r"yyyy\-mm\-dd\ hh:mm",
    "second": r"yyyy\-mm\-dd\ hh:mm:ss",
    "weekday": r"ddd\ d\ mmm",
    "weekday minute": r"ddd\ d\ mmm\ hh:mm",
    "weekday second": r"ddd\ d\ mmm\ hh:mm:ss",
}
_APPEARANCES = {
    "plain": (0, 0, 0, ""),
    "title": (2, 0, 0, ""),
    "header": (1, 2, 1, 'horizontal="left" vertical="center"'),
    "editable": (0, 3, 1, ""),
    "ruled header": (1, 2, 1, 'horizontal="center" vertical="center"'),
    "ruled": (0, 0, 1, 'horizontal="center" vertical="center" wrapText="1"'),
}
"""The font, fill and border, as indices into the lists of `styles_xml`, and the alignment."""
STYLES = {style: number for number, style in enumerate(product(_APPEARANCES, _NUMBER_FORMATS))}
"""The number of each pair of an appearance and a number format."""

_FIRST_CUSTOM_FORMAT = 164


def styles_xml() -> str:
    """The content of `xl/styles.xml`."""
    format_ids = {name: number for number, name in enumerate(_NUMBER_FORMATS, _FIRST_CUSTOM_FORMAT)}
    format_ids["general"] = 0  # built in
    formats = [
        f'<numFmt numFmtId="{format_ids[name]}" formatCode="{code}"/>'
        for name, code in _NUMBER_FORMATS.items()
        if name != "general"
    ]
    fonts = [
        f'<font>{weight}<sz val="{size}"/><name val="Calibri"/><family val="2"/></font>'
        for weight, size in (("", 11), ("<b/>", 11), ("<b/>", 16))
    ]
    fills = [  # Excel reserves the first two
        '<fill><patternFill patternType="none"/></fill>',
        '<fill><patternFill patternType="gray125"/></fill>',
        '<fill><patternFill patternType="solid"><fgColor rgb="FFE3E8EE"/></patternFill></fill>',
        '<fill><patternFill patternType="solid"><fgColor rgb="FFFFF8D6"/></patternFill></fill>',
    ]
    sides = "".join(
        f'<{side} style="thin"><color rgb="FFB8C0C8"/></{side}>'
        for side in ("left", "right", "top", "bottom")
    )
    cell_styles = []
    for appearance, number_format in STYLES:
        font, fill, border, alignment = _APPEARANCES[appearance]
        cell_styles.append(
            f'<xf numFmtId="{format_ids[number_format]}" fontId="{font}" fillId="{fill}" '
            f'borderId="{border}" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" '
            f'applyBorder="1" applyAlignment="1"><alignment {alignment}/></xf>'
        )
    lists = {
        "numFmts": formats,
        "fonts": fonts,
        "fills": fills,
        "borders": ["<border/>", f"<border>{sides}</border>"],
        "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
        "cellXfs": cell_styles,
        "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
    }
    return "".join(counted_element(tag, items) for tag, items in lists.items())


def counted_element(tag: str, children: list[str]) -> str:
    """An XML element that states how many children it has. Nothing if it has none."""
    return f'<{tag} count="{len(children)}">{"".join(children)}</{tag}>' if children else ""
