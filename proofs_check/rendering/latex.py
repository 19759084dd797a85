"""A document as LaTeX with the standard packages only: whole, or as a fragment to input."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from hashlib import sha256
from itertools import chain, islice
from typing import TYPE_CHECKING

from exact.arithmetic.rationals import to_text
from exact.results.table_model import Cell, Content, Table, as_cell, full_text
from exact.version import __version__
from proofs_check.rendering import document as blocks
from proofs_check.rendering.document import Document
from proofs_check.rendering.latex_math import with_mathematics

if TYPE_CHECKING:
    from proofs_check.claims.writing import Formulas

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsthm,booktabs,graphicx,longtable}
\begin{document}
"""
# Closes a table, and shrinks one that is wider than the page, if graphicx is there to do it.
_FITTED = r"""\end{tabular}}%
\ifdim\wd0>\linewidth\ifdefined\resizebox\setbox0=\hbox{\resizebox{\linewidth}{!}{\copy0}}\fi\fi
\leavevmode\box0}
\end{minipage}\smallskip
"""
_SPECIAL = {
    **{character: f"\\{character}" for character in "&%#_{}"},
    **{character: f"{{{character}}}" for character in "[]*`-"},
    **{character: f"${character}$" for character in "<>|"},
    "$": r"{\char36}",
    "\\": r"$\backslash$",
    "~": r"$\sim$",
    "^": r"\^{}",
    '"': r"\texttt{\char34}",
    "≈": r"$\approx$",
    "…": r"\ldots{}",
}
# The accents and letters that TeX's default fonts have.
_ACCENTS = set("\u0300\u0301\u0302\u0303\u0306\u0307\u0308\u030a\u030b\u030c\u0327")
_LETTERS = set("ßæÆøØœŒłŁ")
_WIDEST_CELL = 32
_WIDE_BOX, _HEADING_BOX = "[t]{5.5cm}", "[b]{3.4cm}"
# For a document that has none of its own, as it would have with amsthm.
_ENVIRONMENT = "\\ifcsname {0}\\endcsname\\else\\newtheorem{{{0}}}{{{1}}}\\fi\n"
_PROOF = r"""\ifcsname proof\endcsname\else
\newenvironment{proof}{\par\textit{Proof.}}{\nobreak\hfill\fbox{}\par}\fi
\ifcsname c@seqallocstep\endcsname\else\newcounter{seqallocstep}\fi
"""
# A box cannot stretch, so a long formula needs some slack in the line.
_SLACK = "\\rightskip=0pt plus 8em\\emergencystretch=12em\\relax\n"
_STEP = re.compile(r"\[(\d+)\]")
_MOST_LINES_UNBROKEN = 30
_LONGEST_SOURCE = 10_000


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    base, *marks = list(unicodedata.normalize("NFD", character))
    is_accented = base.isascii() and ord(character) < 0x180 and _ACCENTS.issuperset(marks)
    if character.isascii() or is_accented or character in _LETTERS:
        return character
    return f"{{[}}U+{ord(character):04X}{{]}}"


def _breakable(latex: str) -> str:
    """TeX cannot set a box, or read a line, as long as some exact numbers are."""
    return re.sub(
        r"\d{40,}", lambda run: "\\allowbreak%\n".join(re.findall(".{1,10}", run[0])), latex
    )


def _literal(text: str) -> str:
    return "".join(map(_character, text))


def escape(text: str) -> str:
    return _breakable(with_mathematics(text, _literal))


def _cell(item: Cell | Content, box: str = _WIDE_BOX) -> str:
    cell = as_cell(item)
    content, text = cell.content, full_text(cell.content)
    if len(text) > _WIDEST_CELL:
        return f"\\parbox{box}{{\\raggedright {escape(text)}{_literal(cell.mark)}\\strut}}"
    if isinstance(content, Fraction) and content.denominator != 1:
        top, bottom = to_text(abs(content.numerator)), to_text(content.denominator)
        sign = "-" if content < 0 else ""
        return f"${sign}\\frac{{{top}}}{{{bottom}}}${_literal(cell.mark)}"
    return escape(text) + _literal(cell.mark)


def _row(row: Iterable[Cell | Content], box: str = _WIDE_BOX) -> str:
    return " & ".join(_cell(item, box) for item in row) + " \\\\\n"


def _lines(row: Iterable[Cell | Content]) -> int:
    return 1 + max(len(full_text(as_cell(item).content)) for item in row) // _WIDEST_CELL


def _table(table: Table) -> Iterator[str]:
    """A longtable aligns only on the second run, and can lose its title, so it is a last resort."""
    rows = iter(table.rows)
    first = list(islice(rows, _MOST_LINES_UNBROKEN + 1))
    is_short = sum(map(_lines, first)) <= _MOST_LINES_UNBROKEN
    counts = [
        all(isinstance(as_cell(row[at]).content, int | Decimal) for row in first)
        for at in range(len(table.header))
    ]
    columns = "".join("r" if is_count else "l" for is_count in counts)
    head = f"\\toprule\n{_row(table.header, _HEADING_BOX)}\\midrule\n"
    yield "\n\\medskip\\begin{minipage}{\\linewidth}\n" if is_short else "\n"
    if table.title:
        yield f"\\textbf{{{escape(table.title)}}}\\par\\nopagebreak\\smallskip\n"
    has_fractions = any(isinstance(as_cell(x).content, Fraction) for row in first for x in row)
    yield f"{{\\small\\renewcommand{{\\arraystretch}}{{{1.5 if has_fractions else 1.1}}}\n"
    if is_short:
        yield f"\\setbox0=\\hbox{{\\begin{{tabular}}{{{columns}}}\n{head}"
    else:
        yield f"\\begin{{longtable}}[l]{{{columns}}}\n{head}\\endhead\n"
    yield from map(_row, chain(first, rows))
    yield "\\bottomrule\n"
    yield _FITTED if is_short else "\\end{longtable}}\n"
    yield f"\n{escape(table.note)}\n"


def _key(text: str) -> str:
    return "seqalloc:" + sha256(text.encode()).hexdigest()[:8]


def _defined(key: str, text: str) -> str:
    return f"\\expandafter\\xdef\\csname {key}\\endcsname{{{text}}}%\n"


def _with_formulas(text: str, formulas: "Formulas") -> str:
    """A reference to a step is set apart from those to equations and to the literature."""
    from proofs_check.rendering.latex_formulas import latex_of

    def formula(text: str) -> str:
        if text not in formulas:
            return escape(text)
        if formulas[text].operation != formulas.CITATION:
            return f"${_breakable(latex_of(formulas[text]))}$"
        key = _key(formulas[text].text) + "\\endcsname"
        return f"\\ifcsname {key}\\csname {key}\\else{{}}{escape(text)}\\fi{{}}"

    def prose(part: str) -> str:
        pieces = _STEP.split(part)
        pieces[::2] = map(escape, pieces[::2])
        pieces[1::2] = (f"$\\langle{number}\\rangle$" for number in pieces[1::2])
        return "".join(pieces)

    parts = formulas.MARKED.split(text)
    parts[::2] = map(prose, parts[::2])
    parts[1::2] = map(formula, parts[1::2])
    return "".join(parts)


def _prose(block: blocks.Prose, key: str = "") -> Iterator[str]:
    """Each step has a label made from the `key`, for the author's own text to refer to."""
    for position, (depth, text, label) in enumerate(block.lines):
        words = _with_formulas(text, block.formulas)
        if block.is_displayed:
            yield f"\n{{\\centering {words}\\par}}\n"
        elif label:
            number = label.strip("[]")
            mark = f"\\refstepcounter{{seqallocstep}}\\label{{{key}:{number}}}"
            hanging = f"\\leftskip={min(1.5 * depth, 12) + 2.4}em\\parskip=0.3ex"
            yield (
                f"\n{{\\raggedright{hanging}\\noindent\\llap{{$\\langle{number}\\rangle$\\enspace}}"
                f"{mark}{words}\\par}}\n"
            )
        elif key and position == len(block.lines) - 1:  # the sign for the end stands beside it
            yield f"\n\\vskip-0.7ex\\noindent {words}%\n"
        elif block.is_outline or (key and position):
            indent = f"\\leftskip={min(1.5 * depth, 12)}em\\parskip=0.3ex"
            yield f"\n{{\\raggedright{indent}\\noindent {words}\\par}}\n"
        else:
            yield f"{words}\\par\n"


def _numbered(block: blocks.Numbered, heading: str) -> Iterator[str]:
    """The key stands for its number once it is printed, so one run of TeX gets each citation."""
    statement = "".join(_blocks(block.blocks, heading))
    steps = [line for proof in block.proofs for line in proof.lines]
    key, kind = _key(f"{block.model}{block.name}{statement}{steps}"), block.kind.lower()
    yield "\n" + (_ENVIRONMENT.format(kind, block.kind) if kind else "")
    yield _PROOF if block.proofs else ""
    yield f"\\expandafter\\ifx\\csname {key}\\endcsname\\relax\n"
    yield "{" + _SLACK
    if kind:
        name = f"[{{{_literal(block.name)}}}]" if block.name else ""
        upright = "\\upshape" if kind == "example" else ""
        yield f"\\begin{{{kind}}}{name}\\label{{{key}}}{upright}\n"
        yield _defined(key, f"{block.kind}\\noexpand~\\csname @currentlabel\\endcsname")
        yield f"{statement}\\end{{{kind}}}\n"
    else:
        yield _defined(key, "") + statement
    for number, proof in enumerate(block.proofs, 1):
        yield "\\begin{proof}\\setcounter{seqallocstep}{0}\n"
        yield from _prose(proof, f"{key}:{number}")
        yield "\\end{proof}\n"
    yield "\\par}\\fi\n"
    if block.name:
        yield _defined(_key(block.name), f"\\noexpand\\csname {key}\\noexpand\\endcsname")


def _model(block: blocks.Model, heading: str) -> Iterator[str]:
    text = "".join(_blocks(block.blocks, heading))
    key, current = _key(text), "seqalloc:model"
    yield "\n" + _defined(key, key)
    yield f"\\expandafter\\ifx\\csname {key}\\expandafter\\endcsname\\csname {current}\\endcsname"
    yield f"\\else\n{{{_SLACK}{text}\\par}}\\fi\n"
    yield _defined(current, key)


def _provenance(document: Document) -> Iterator[str]:
    """Who computed it, and from what: in print, and in full in comments."""
    names = " and ".join(f"\\texttt{{{_literal(name)}}}" for name in document.sources)
    origin = f" from {names}" if names else ""
    yield f"\n{{\\footnotesize Computed by seqalloc {__version__}{origin}.\\par}}\n"
    for text in document.sources.values():
        lines = text.encode("ascii", "backslashreplace").decode().splitlines()
        if len(text) <= _LONGEST_SOURCE:
            yield from (f"% {line}\n" for line in lines)


def render(document: Document) -> Iterator[str]:
    yield f"{_PREAMBLE}\\section*{{{escape(document.title)}}}\n"
    yield from _body(document, "subsection")
    yield "\\end{document}\n"


def render_fragment(document: Document) -> Iterator[str]:
    yield f"% {document.title}. It needs \\usepackage{{booktabs,graphicx,longtable}}.\n"
    yield from _body(document, "subsubsection")


def _body(document: Document, heading: str) -> Iterator[str]:
    yield "\\begingroup\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{1ex}\n"
    yield from _blocks(document.flattened(), heading)
    yield from _provenance(document)
    yield "\\endgroup\n"


def _blocks(listed: Iterable[blocks.Block], heading: str) -> Iterator[str]:
    for block in listed:
        match block:
            case blocks.Heading(text):
                yield f"\n\\{heading}*{{{escape(text)}}}\n"
            case blocks.Paragraph(text):
                yield f"\n{{\\raggedright {escape(text)}\\par}}\n"
            case blocks.Bullets(items):
                lines = "".join(f"\\item {escape(item)}\n" for item in items)
                yield f"\n\\begin{{itemize}}\n{lines}\\end{{itemize}}\n"
            case blocks.Outline(steps):
                for depth, text, label in steps:
                    indent = f"\\leftskip={min(2 * depth, 16)}em\\hangindent={2 if label else 0}em"
                    yield f"\n{{\\raggedright{indent}\\relax {label} {escape(text)}\\par}}\n"
            case blocks.Verbatim(text):
                wrapped = [part for line in text.splitlines() for part in textwrap.wrap(line, 95)]
                lines = "".join(f"\\mbox{{}}{_breakable(_literal(line))}\\\\\n" for line in wrapped)
                yield f"\n{{\\small\\ttfamily\\raggedright\n{lines}}}\n"
            case blocks.Equation(_, latex):
                yield f"\n{{\\raggedright$\\displaystyle {_breakable(latex)}$\\par}}\n"
            case Table():
                yield from _table(block)
            case blocks.Prose():
                yield "".join(_prose(block))
            case blocks.Model():
                yield from _model(block, heading)
            case blocks.Numbered():
                yield from _numbered(block, heading)
