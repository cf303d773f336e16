"""How the cells of a workbook look: a small fixed set of styles, and each one's number."""

from itertools import product

NUMBER_FORMATS = {
    "general": "General",
    "rounded": "0.00",
    "minute": "yyyy\\-mm\\-dd\\ hh:mm",
    "second": "yyyy\\-mm\\-dd\\ hh:mm:ss",
    "weekday minute": "ddd\\ d\\ mmm\\ hh:mm",
    "weekday second": "ddd\\ d\\ mmm\\ hh:mm:ss",
}
_LOOKS = {  # font, fill and border, by their place in the lists below; alignment
    "plain": (0, 0, 0, ""),
    "title": (2, 0, 0, ""),
    "header": (1, 2, 1, 'horizontal="left" vertical="center"'),
    "editable": (0, 3, 1, ""),
    "ruled header": (1, 2, 1, 'horizontal="center" vertical="center"'),
    "ruled": (0, 0, 1, 'horizontal="center" vertical="center" wrapText="1"'),
}
STYLES = {style: number for number, style in enumerate(product(_LOOKS, NUMBER_FORMATS))}
"""The number of each pair of a look and a number format."""

_FIRST_CUSTOM_FORMAT = 164


def styles_xml() -> str:
    """The content of `xl/styles.xml`."""
    ids = {name: _FIRST_CUSTOM_FORMAT + place for place, name in enumerate(NUMBER_FORMATS)} | {
        "general": 0
    }
    formats = [
        f'<numFmt numFmtId="{ids[name]}" formatCode="{NUMBER_FORMATS[name]}"/>'
        for name in ids
        if ids[name]
    ]
    fonts = [
        f'<font>{weight}<sz val="{size}"/><name val="Calibri"/><family val="2"/></font>'
        for weight, size in (("", 11), ("<b/>", 11), ("<b/>", 16))
    ]
    fills = [
        f'<fill><patternFill patternType="{pattern}"/></fill>' for pattern in ("none", "gray125")
    ]  # obligatory
    for colour in ("FFE3E8EE", "FFFFF8D6"):
        fills.append(
            f'<fill><patternFill patternType="solid"><fgColor rgb="{colour}"/></patternFill></fill>'
        )
    sides = (
        f'<{side} style="thin"><color rgb="FFB8C0C8"/></{side}>'
        for side in ("left", "right", "top", "bottom")
    )
    borders = ["<border/>", f"<border>{''.join(sides)}</border>"]
    cells = []
    for look, number_format in STYLES:
        font, fill, border, alignment = _LOOKS[look]
        cells.append(
            f'<xf numFmtId="{ids[number_format]}" fontId="{font}" fillId="{fill}" borderId="{border}" xfId="0" '
            'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
            f"<alignment {alignment}/></xf>"
        )
    lists = {
        "numFmts": formats,
        "fonts": fonts,
        "fills": fills,
        "borders": borders,
        "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
        "cellXfs": cells,
        "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
    }
    return "".join(
        f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' for tag, items in lists.items()
    )
