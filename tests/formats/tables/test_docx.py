import pytest

from apps.formats import cells
from apps.formats.problems import ReadError
from apps.formats.tables import read_tables
from tests.formats import makers

UP, DOWN = '<w:vertAlign w:val="superscript"/>', '<w:vertAlign w:val="subscript"/>'
SYMBOL, STRIKE, HIDE = '<w:rFonts w:ascii="Symbol"/>', "<w:strike/>", "<w:vanish/>"
STYLES = f"""
<w:style w:type="character" w:styleId="Up"><w:rPr>{UP}</w:rPr></w:style>
<w:style w:type="character" w:styleId="Mark"><w:basedOn w:val="Up"/></w:style>
<w:style w:type="character" w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>
<w:style w:type="character" w:styleId="Gone"><w:rPr>{STRIKE}</w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Greek"><w:rPr>{SYMBOL}</w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Old"><w:rPr>{STRIKE}</w:rPr></w:style>
<w:style w:type="table" w:styleId="Grid">
  <w:tblStylePr w:type="firstRow"><w:rPr>{SYMBOL}</w:rPr></w:tblStylePr>
  <w:tblStylePr w:type="lastRow"><w:rPr>{STRIKE}</w:rPr></w:tblStylePr>
</w:style>"""


def run(text, look=""):
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>"


def style(name):
    return f'<w:rStyle w:val="{name}"/>'


def cell(content, settings="", paragraph=""):
    content = content if content.startswith("<") else run(content)
    own = f'<w:pPr><w:pStyle w:val="{paragraph}"/></w:pPr>' if paragraph else ""
    return f"<w:tc><w:tcPr>{settings}</w:tcPr><w:p>{own}{content}</w:p></w:tc>"


def read(*rows, settings="", after="", **parts):
    lines = "".join(f"<w:tr>{row}</w:tr>" for row in rows)
    body = f"<w:tbl><w:tblPr>{settings}</w:tblPr>{lines}</w:tbl><w:p>{after}</w:p>"
    return read_tables(makers.word_xml(body, styles=STYLES, **parts), "f")[0]


def text_of(content, **options):
    return read(cell(content, **options)).grid[0][0]


def field(instruction, result=""):
    begin, middle, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{middle}{result}{end}"


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (run("3·10") + run("-", style("Mark")) + run("6", UP), "3·10⁻⁶"),
        (run("3") + run(".", UP) + run("10") + run("-6", '<w:position w:val="6"/>'), "3·10⁻⁶"),
        (run("2") + run("1", style("Up") + '<w:vertAlign w:val="baseline"/>'), "21"),
        (run("2.4") + run("1)", UP), "2.4¹⁾"),
        (run("2.4") + run("m", UP), "2.4ᵐ"),
        (run("2") + run("1", DOWN), "2₁"),
        (run("c") + run("i", DOWN) + run("u") + run("i", DOWN), "c_i u_i"),
        (run("Hz") + run("1/2", UP), "Hz^(1/2)"),
        (run("17") + run("th", UP) + run(" Dec 2015"), "17th Dec 2015"),
        (run("2.4", UP), "2.4"),
        (run("2.4", style("Loop")), "2.4"),
        (run("mW", SYMBOL), "µΩ"),
        ('<w:r><w:sym w:font="Symbol" w:char="F0D6"/><w:t>3</w:t></w:r>', "√3"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F06D"/></w:r>', "□"),
        (field(r'SYMBOL 109 \f "Symbol" \s 10') + run("Gal"), "µGal"),
        (run("10") + field(r" NOTEREF _Ref1 \h ", run("2", UP)), "10"),
        (field("=SUM(ABOVE)", run("7")), "7"),
    ],
)
def test_text_is_read_as_it_looks(content, text):
    assert text_of(content) == text


def test_a_time_may_have_a_raised_h():
    assert str(cells.read_time(text_of(run("16") + run("h", UP) + run("30")))) == "16:30:00"


def test_paragraph_and_table_styles_set_the_look():
    plain = '<w:rFonts w:asciiTheme="minorHAnsi"/>'
    assert text_of(run("m") + run("Gal", plain), paragraph="Greek") == "µGal"
    rows = cell("m"), cell("m"), cell("3")
    table = read(*rows, settings='<w:tblStyle w:val="Grid"/><w:tblLook w:val="0060"/>')
    assert (table.grid, table.struck) == ([["µ"], ["m"], ["3"]], {(2, 0): "3"})
    table = read(*rows, settings='<w:tblStyle w:val="Grid"/><w:tblLook w:firstRow="0"/>')
    assert (table.grid[0], table.struck) == (["m"], {})


def test_struck_text_is_set_apart():
    table = read(
        cell(run("3", STRIKE) + run("2.4"))
        + cell(run("5", "<w:dstrike/>"))
        + cell(run("6", style("Gone")))
        + cell(run("7") + run("8", '<w:strike w:val="0"/>'), paragraph="Old")
        + cell(run("9", style("Gone")), paragraph="Old")
    )
    assert table.grid == [["2.4", "5", "6", "8", "9"]]
    assert table.struck == {(0, 0): "3", (0, 1): "5", (0, 2): "6", (0, 3): "7"}


def test_hidden_text_makes_hidden_rows_and_columns():
    table = read(
        cell("Source") + cell(run("old", HIDE)) + cell("u"),
        cell(run("Laser", HIDE)) + cell("") + cell(run("9", HIDE)),
        cell("Clock") + cell(run("8", HIDE)) + cell(run("1", HIDE) + run("4")),
        cell(run("prompt", HIDE)) + cell("") + cell("5"),
        cell("Tide") + cell("") + cell(run("6", HIDE)),
        '<w:trPr><w:trHeight w:val="1" w:hRule="exact"/></w:trPr>' + cell("Thin"),
    )
    assert (table.hidden_rows, table.hidden_columns) == ({1, 5}, {1})
    assert table.grid[1:4] == [["Laser", "", "9"], ["Clock", "8", "4"], ["", "", "5"]]
    assert "row 3, column C: the hidden text “1”" in makers.said(table.warnings)
    with pytest.raises(cells.CellError, match="hidden by its format"):
        cells.read_number(table.grid[4][2])


def test_merges_go_down_and_across():
    wide = '<w:gridSpan w:val="2"/>'
    table = read(
        cell("a", wide + '<w:vMerge w:val="restart"/>') + cell("b"),
        cell("", wide + "<w:vMerge/>") + cell("c"),
        cell("d") + cell("e", '<w:hMerge w:val="restart"/>') + cell("", "<w:hMerge/>"),
    )
    assert table.spans == {(0, 1): (0, 0), (1, 0): (0, 0), (1, 1): (0, 0), (2, 2): (2, 1)}
    assert table.merged == {(1, 0): "a"}


def test_a_footnote_is_announced_and_its_mark_is_no_digit():
    note = f'<w:footnote w:id="2"><w:p>{run("in mGal")}</w:p></w:footnote>'
    own = '<w:r><w:footnoteReference w:customMarkFollows="1" w:id="2"/><w:t>3</w:t></w:r>'
    usual = '<w:r><w:footnoteReference w:id="2"/></w:r>'
    table = read(cell(run("10") + own) + cell(run("2.4") + usual), footnotes=note)
    assert table.grid == [["10", "2.4"]]
    assert "column B: its footnote is not read: “in mGal”" in makers.said(table.warnings)


def test_a_power_that_may_be_a_typed_mark_is_not_read():
    row = cell(run("10") + run("2", UP)) + cell("10³") + cell("3·10⁻⁶²") + cell("3·10⁻¹²")
    note = run("2", UP) + run(" From the certificate")
    for table in (read(row, after=note), read(row, cell(note))):
        assert [isinstance(t, cells.Unreadable) for t in table.grid[0]] == [True, False] * 2
    assert cells.read_number(read(row).grid[0][0]) == 100


def math(name, settings="", **parts):
    inner = "".join(f"<m:{key}>{terms(value)}</m:{key}>" for key, value in parts.items())
    return f"<m:{name}><m:{name}Pr>{settings}</m:{name}Pr>{inner}</m:{name}>"


def terms(*pieces):
    return "".join(p if p.startswith("<") else f"<m:r><m:t>{p}</m:t></m:r>" for p in pieces)


def equation(*pieces):
    return f"<m:oMath>{terms(*pieces)}</m:oMath>"


ROOT, HALF = math("rad", deg="", e="3"), math("f", num="1", den="2")


@pytest.mark.parametrize(
    ("pieces", "text"),
    [
        ([ROOT], "√3"),
        ([math("rad", deg="3", e="8")], "∛8"),
        ([math("rad", e="a+b")], "√(a+b)"),
        ([math("f", num="1", den=ROOT)], "1/√3"),
        ([math("f", num="0.5", den=terms("2", ROOT))], "0.5/(2√3)"),
        ([math("f", num="a+b", den=HALF)], "(a+b)/(1/2)"),
        ([HALF, "g"], "(1/2)g"),
        (["2.5∙", math("sSup", e="10", sup="-3")], "2.5·10⁻³"),
        ([math("sSup", e=HALF, sup="2")], "(1/2)²"),
        ([math("sSubSup", e="u", sub="c", sup="2"), math("d", e="y")], "u_c²(y)"),
        ([math("d", '<m:begChr m:val="|"/><m:endChr m:val="|"/>', e="c")], "|c|"),
        ([math("nary", '<m:chr m:val="∑"/>', sub="i", sup="", e="x")], "∑_i x"),
        (["2.", f"<w:del>{terms('4')}</w:del>", f"<w:ins>{terms('5')}</w:ins>"], "2.5"),
    ],
)
def test_an_equation_keeps_its_meaning(pieces, text):
    read_text = text_of(equation(*pieces))
    assert (read_text, type(read_text)) == (text, str)


@pytest.mark.parametrize(
    "content",
    [
        equation("1", HALF),
        equation(ROOT, "2"),
        run("1") + equation(HALF),
        equation(math("f", '<m:type m:val="noBar"/>', num="1", den="2")),
        equation(math("m", mr="1")),
        equation(f"<m:r><w:rPr>{STRIKE}</w:rPr><m:t>3</m:t></m:r>", "2"),
        run("3") + "<w:r><w:object/></w:r>",
        "<w:r><w:drawing><wp:inline/></w:drawing></w:r>",
        run("2") + field(r"EQ \r(3)"),
    ],
)
def test_what_is_not_sure_is_unreadable(content):
    with pytest.raises(cells.CellError, match="as text"):
        cells.read_text(text_of(content))


def test_a_name_stays_readable_around_an_object():
    assert cells.read_name(text_of(run("Drift ") + "<w:r><w:object/></w:r>")) == "Drift [picture]"


def test_a_table_keeps_the_paragraphs_near_it():
    table = f"<w:tbl><w:tr>{cell('u')}</w:tr></w:tbl>"
    body = "".join(table if c == "|" else f"<w:p>{run(c)}</w:p>" for c in "abcdT|eU|fghi")
    first, second = read_tables(makers.word_xml(body), "f")
    assert (first.title, first.paragraphs) == ("T", tuple("bcde"))
    assert (second.title, second.paragraphs) == ("U", tuple("efgh"))


def test_an_embedded_workbook_is_named():
    parts = makers.unzipped(makers.word_xml("")) | {"word/embeddings/Sheet1.xlsx": b""}
    with pytest.raises(ReadError, match="embedded workbook"):
        read_tables(makers.zipped(parts), "f")
