import datetime
import io
import zipfile

import openpyxl
import pytest

from monocore import MonocoreError, read_data

X, Y = [1, 2, 4, 7], [1203.5, 0.25, -3, 12]
CLEAN = "x,y\n1,1203.5\n2,0.25\n4,-3\n7,12\n"
SAVED_AS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": "année;coût\r\n1;1.203,50 €\r\n2;0,25 €\r\n4;-3,00 €\r\n7;12,00 €\r\n".encode(
        "cp1252"
    ),
    "old Mac": CLEAN.replace("\n", "\r"),
    "declared delimiter": "sep=;\nx;y\n1;1203,5\n2;0,25\n4;-3\n7;12",
    "accounting": 'x,y\n1,"$1,203.50"\n2,$0.25\n4,($3.00)\n7,$12.00',
    "spaces in thousands": "x\ty\n1\t1\u00a0203,5\n2\t0,25\n4\t−3\n7\t12",
    "apostrophes": "x;y\n1;1'203.5\n2;0.25\n4;-3\n7;12",
    "percent": "x,y\n1,120350%\n2,25%\n4,-300%\n7,1200%",
    "title and notes": "Survey of 2020,\nYear:,2020\n\n"
    + CLEAN
    + ",\nTotal,1212.75\nSource: us, 2021\n",
    "units": CLEAN.replace("y\n", "y\n(s),(m)\n"),
    "no header": CLEAN[4:],
    "empty rows": CLEAN.replace("\n", "\n\n,\n"),
    "aligned": "  x       y\n  1  1203.5\n  2    0.25\n  4      -3\n  7      12\n",
    "spaces and decimal commas": "1 1203,5\n2 0,25\n4 -3\n7 12\n",
    "row numbers": ",x,y\n0,1,1203.5\n1,2,0.25\n2,4,-3\n3,7,12\n",
    "a column of words": 'name,x,y\n"Li, A",1,1203.5\nB,2,0.25\nC,4,-3\nD,7,12\n',
    "comments": "# made in 2020\n" + CLEAN,
    "missing": CLEAN + "8,NA\n9,\n,5\n",
    "quoted": '"x","y"\n"1","1203.5"\n"2","0.25"\n"4","-3"\n"7","12"',
}


def read(content, *columns, **options):
    return read_data(
        content if isinstance(content, bytes) else content.encode(), *columns, **options
    )


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_as_people_save_it(content):
    curve = read(content)
    assert (curve.x.tolist(), curve.y.tolist()) == (X, Y)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [("année;coût", "cp1252"), ("год наблюдения;объём воды в реке", "cp1251")],
)
def test_names_in_old_code_pages(names, encoding):
    curve = read(f"{names}\n1;2\n2;1\n".encode(encoding))
    assert [curve.x_name, curve.y_name] == names.split(";")


@pytest.mark.parametrize("text", ["y\n0,5\n0,25\n1,5", "0.5\n0.25\n1.5"])
def test_one_column(text):
    curve = read(text)
    assert (curve.x, curve.y.tolist()) == (None, [0.5, 0.25, 1.5])


def test_a_workbook():
    rows = [["A title"], [], [None, "x", "y"], *([None, x, y] for x, y in zip(X, Y, strict=True))]
    dated = [["day", "v"], *([datetime.date(2020, 1, x), y] for x, y in zip(X, Y, strict=True))]
    content = workbook(about=[["Notes only"]], plain=rows, dated=dated)
    assert read(content).y.tolist() == Y
    assert (read(content, sheet="dated").x - 18261).tolist() == X
    with pytest.raises(MonocoreError, match="about, plain, dated"):
        read(content, sheet="other")


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y",
        "%m/%d/%y",
        "%Y/%m/%d",
        "%d %b %Y",
        '"%B %d, %Y"',
        "%d-%b-%y",
        "%Y%m%d",
        "%Y-%m-%dT00:00:00Z",
        "%m/%d/%Y 12:00 AM",
    ],
)
def test_date_spellings(form):
    days = [datetime.date(2020, 2, 3), datetime.date(2020, 2, 28), datetime.date(2020, 3, 2)]
    curve = read("day,y\n" + "".join(f"{day:{form}},{i}.5\n" for i, day in enumerate(days)))
    assert curve.x.tolist() == [18295, 18320, 18323]


@pytest.mark.parametrize(
    ("first", "second", "days"),
    [
        ("06:00", "6:00 pm", 0.5),
        ("Jan 2020", "Mar 2020", 60),
        ("2020-01", "2020-03", 60),
        ("2020Q1", "2020Q2", 91),
    ],
)
def test_times_months_and_quarters(first, second, days):
    curve = read(f"when;y\n{first};1\n{second};0\n")
    assert curve.x[1] - curve.x[0] == pytest.approx(days)


@pytest.mark.parametrize(
    ("text", "cause", "options", "xs", "ys"),
    [
        ("d,y\n03/04/2020,1\n04/04/2020,0", "date order", {"dates": "dmy"}, [18355, 18356], [1, 0]),
        ("x;y\n1;1,234\n2;2,345", "decimal mark", {"decimal": "comma"}, [1, 2], [1.234, 2.345]),
        ("x;y\n1;1.234\n2;2.345", "decimal mark", {"decimal": "comma"}, [1, 2], [1234, 2345]),
        ('x,y\n1,"1,234"\n2,"2,345"', "decimal mark", {"decimal": "point"}, [1, 2], [1234, 2345]),
        ("1,234\n2,345", "delimiter", {"delimiter": "comma"}, [1, 2], [234, 345]),
    ],
)
def test_ambiguity_is_named_and_an_option_settles_it(text, cause, options, xs, ys):
    with pytest.raises(MonocoreError, match=cause):
        read(text)
    curve = read(text, **options)
    assert (curve.x.tolist(), curve.y.tolist()) == (xs, ys)


def test_thousands_that_the_column_gives_away():
    curve = read('x,y\n1,"1,120"\n2,963\n3,"1,213"')
    assert curve.y.tolist() == [1120, 963, 1213]
    assert "thousands" in curve.notices[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("0.25", "O.25"), 'Line 3, column "y": "O.25"'),
        (CLEAN.replace("1203.5", "12o3"), "Line 2"),
        (CLEAN.replace("7,12", "7,1z"), "Line 5"),
        (CLEAN.replace("1203.5", "1,203.5"), "Line 2 has 3 cells"),
        (CLEAN.replace("-3", "inf"), "Line 4"),
        (CLEAN.replace("-3", "-3%"), "% sign"),
        ("x;y\n1;0,5\n2;0.5\n", "decimal comma"),
        ("d,y\n13/01/2020,1\n01/13/2020,0", "not a valid date"),
        ("d,y\n13/01/50,1\n13/01/85,0", "century"),
        ("only words\nhere", "No column of numbers"),
        ("", "No column of numbers"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a text file"),
        (b"PK\x03\x04 broken", "not a readable xlsx"),
        ("1\n" * 2_000_001, "2,000,000 rows"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_refusals(content, cause):
    with pytest.raises(MonocoreError, match=cause):
        read(content)


def test_workbooks_that_would_exhaust_memory_are_refused():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    sparse = io.BytesIO()
    book.save(sparse)
    with pytest.raises(MonocoreError, match="too large"):
        read(sparse.getvalue())

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(257 * 2**20))
    with pytest.raises(MonocoreError, match="unpacks to over"):
        read(packed.getvalue())


def test_choosing_columns_a_range_and_the_logarithm():
    text = "a,b,c\n1,5,100\n2,6,10\n3,7,1\n"
    assert read(text, y="C").y.tolist() == [100, 10, 1]
    assert read(text, "2", "3", between=(6, 7), log=True).y.tolist() == pytest.approx(
        [2.302585093, 0]
    )
    assert read(text, "", "c").x is None
    with pytest.raises(MonocoreError, match="Choose from: a, b, c"):
        read(text, y="d")
