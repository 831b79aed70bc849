"""Tables as HEPData serves them and as spreadsheets save them."""

import awkward as ak
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recast import InputError
from recast.core.table_files import read_tables
from recast.search import Table, read_table

HEPDATA_CSV = """\
#: table_doi: 10.17182/hepdata.1.v1/t1
#: description: Efficiency against $p_T$, for "tight", 1,2 and loose muons
#: keyword cmenergies: 13000.0
#: REGION,,,tight
"pT, muon [GeV]","pT, muon [GeV] LOW","pT, muon [GeV] HIGH",Efficiency [%],stat +,stat -,sys +,sys -
15.0,10,20,25.5,1,-1,2%,-2%
35.0,20,50,50,1,-1,2%,-2%

#: REGION,,,loose
"pT, muon [GeV]","pT, muon [GeV] LOW","pT, muon [GeV] HIGH",Efficiency [%],stat +,stat -
15.0,10,20,-,,
35.0,20,50,90,1,-1

"""
HEPDATA_YAML = """\
---
dependent_variables:
- header: &header {name: Efficiency, units: '%'}
  qualifiers: [{name: REGION, value: tight}]
  values:
  - {value: 25.5, errors: [{symerror: 1, label: stat}]}
  - {value: 5e1}
- header: *header
  qualifiers: [{name: REGION, value: loose}]
  values: [{value: '-'}, {value: '90'}]
independent_variables:
- header: {name: 'pT, muon', units: GeV}
  values: [{low: 10, high: 20}, {low: 20, high: 50, value: 35}]
"""
PLAIN = "pt_min,pt_max,efficiency\n10,20.5,0.255\n20.5,1500,0.5\n"
GERMAN = PLAIN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "table").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "table", **{"outside": "zero"} | options)

    return read


@pytest.mark.parametrize("text", [HEPDATA_CSV, HEPDATA_CSV.replace('"', "'"), HEPDATA_YAML])
def test_hepdata(text, read):
    table = read(text, qualifier="tight")
    assert (table.axes[0].name, table.axes[0].edges, table.values) == ("pT, muon [GeV]", (10, 20, 50), [0.255, 0.5])
    assert read(text, qualifier="loose", missing="zero", percent=False).values == [0, 90]
    with pytest.raises(InputError, match=r"2 of its tables fit.*qualifier 'tight'.*qualifier 'loose'"):
        read(text)
    with pytest.raises(InputError, match=r"1 of 2 cells have no value, the first at pT, muon \[GeV\] = 10"):
        read(text, qualifier="loose")


def test_a_table_is_chosen_by_several_qualifiers(read):
    blocks = [(window, mass) for window in ("[0, 5]", "[2, 5]") for mass in ("100.0", "200.0")]
    text = "".join(f"#: W,{w}\n#: M,{m}\nx,y\n1,{i}\n2,--\n\n" for i, (w, m) in enumerate(blocks))
    assert read(text, qualifier=["[2, 5]", 100], missing="zero").values == [2, 0]


@pytest.mark.parametrize("name", ["EFF [PCT]", r"eff [$\%$]", "eff (in %)", "eff%", "eff_percent", "eff (per cent)"])
def test_percent_is_known_by_its_spellings(name, read):
    assert read(f"x,{name}\n1,0.5\n2,50\n").values == [0.005, 0.5]
    assert read("x,95% CL limit\n1,0.5\n2,50\n").values == [0.5, 50]


def test_a_real_hepdata_download(shared_data):
    table = read_table(
        shared_data / "atlas-susy-2018-42/efficiency_track.csv", outside="zero", qualifier="SR-Inclusive_Low"
    )
    assert table(np.array([0.42, 0.61])).tolist() == [0.000251, 0.019]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((PLAIN, encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        (PLAIN.replace("\n", "\r\n"), "utf-8"),
        (PLAIN.replace(",", "\t"), "utf-16"),
        ("# " + PLAIN.replace(",", "  "), "utf-8"),
        (PLAIN.replace(",", " , ").replace("\n", ",,\n"), "utf-8"),
        ("Muons, 2018\n\n,,\n" + PLAIN.replace("\n20.5", "\n,,\n\n20.5") + "\nSource: a paper\n", "utf-8"),
        ("Table 3,2018,\n" + PLAIN, "utf-8"),
        ("".join(f",{line}\n" for line in PLAIN.splitlines()), "utf-8"),
        (GERMAN, "utf-8-sig"),
        ("Effizienz für µ\r\n" + GERMAN, "cp1252"),
        ("sep=;\nMyonen, Tabelle 3;;\n;;\n" + GERMAN.replace("1500", "1.500"), "utf-16"),
        (GERMAN.replace("1500", "1\u202f500").replace("0,255", "25,5 %"), "utf-8"),
        ('pt_min,pt_max,efficiency\n10,"20,5","0,255"\n"20,5",1500,"5E-1"\n', "utf-8"),
        (PLAIN.replace("1500", '"1,500"'), "utf-8"),
        ("pt,efficiency\n20.5 - 1500,0.5\n10–20.5,0.255\n", "utf-8"),
    ],
)
def test_spreadsheets(text, encoding, read):
    table = read(text, encoding)
    assert (table.axes[0].name, table.axes[0].edges, table.values) == ("pt", (10, 20.5, 1500), [0.255, 0.5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no table"),
        ("1,2\n3,4\n", "line 1: the numbers need a row above them"),
        ("x,y\n1,2\n2,high\n", "line 3: 'high' is not a number"),
        ("x,y\nabout 1,2\n2,3\n3,4\n", "line 2: 'about 1' is not a number"),
        ("x,y\n1,2\n#REF!,3\n3,4\n", "line 3: '#REF!' is not a number"),
        ("x,y\n1,2\n\nthree,four\n3,4\n", "2 of its tables fit"),
        ("x,y\n1,0,5\n2,0,7\n", "line 2: has a cell that the header does not name"),
        ("x;y\n1,500;1\n2,500;2\n", "line 2: '1,500' may be a decimal or thousands"),
        ("x;y\n1;0,5\n2;0.7\n", "has a decimal comma"),
        ("x,y\n1,2\n1,3\n2,4\n", "line 3: an earlier row gives another value"),
        ("x low,x high,y\n0,2,1\n1,3,2\n", "line 3: an earlier row gives another value"),
        ("x low,x high,y\n0,1,1\n2,3,2\n", "1 of 3 cells have no value"),
        ("x low,x high,y\n2,1,1\n", "line 2: '2 to 1' is neither"),
        ("x,y,error\n1,2,1\n2,3,1\n", "name the axes and the value among 'x', 'y', 'error'"),
        (HEPDATA_YAML[:-45], "not valid YAML"),
        (HEPDATA_YAML.replace("  - {value: 5e1}\n", ""), "equally many values"),
    ],
)
def test_what_cannot_be_read_is_refused(text, message, read):
    with pytest.raises(InputError, match=message):
        read(text)


def test_points_and_centres_are_declared(read):
    text = "x,y\n5,1\n15,3\n30,4\n"
    assert read(text)(np.array([4, 10, 30, 31])).tolist() == [0, 2, 4, 0]
    assert read(text, points="centres").axes[0].edges == (0, 10, 20, 40)
    with pytest.raises(InputError, match="do not follow from its centres"):
        read("x,y\n5,1\n15,3\n17,4\n", points="centres")
    assert read("x;y\n1,500;1\n2,500;2\n", decimal=",").axes[0].points == (1.5, 2.5)


@given(st.lists(st.integers(0, 1000), min_size=6, max_size=6), st.permutations(range(6)), st.sampled_from(",;\t"))
def test_rows_in_any_order_give_the_grid(tmp_path_factory, values, order, separator):
    bins = [(f"{x}", f"{x + 1}", y) for x in (-1, 0) for y in ("<-1", "-1 to 2", ">2")]
    rows = [("eff", "x LOW", "x HIGH", "y"), *((f"{values[i] / 1000:.4f}", *bins[i]) for i in order)]
    path = tmp_path_factory.getbasetemp() / "grid.csv"
    path.write_text("\n".join(separator.join(row) for row in rows))
    table = read_table(path, outside="error", axes=["y", "x"], value="eff")
    assert table(np.tile([-9, -1, 2], 2), np.repeat([-1, 1], 3)).tolist() == [value / 1000 for value in values]


def test_each_end_behaves_as_declared(read):
    x = np.array([5, 10, 1500, np.inf, np.nan])
    np.testing.assert_equal(read(PLAIN, outside="zero")(x), [0, 0.255, 0.5, 0, 0])
    np.testing.assert_equal(read(PLAIN, outside="hold")(x), [0.255, 0.255, 0.5, 0.5, np.nan])
    np.testing.assert_equal(read(PLAIN, axes=[{"column": "pt", "above": "hold"}])(x[:4]), [0, 0.255, 0.5, 0.5])
    with pytest.raises(InputError, match="pt = 5 lies outside the table's range, 10 to 1500"):
        read(PLAIN, outside="error")(5.0)


def test_nested_empty_and_missing_arguments():
    axes = [{"name": "x", "points": [0, 1]}, {"name": "y", "edges": [0, 1, 2]}]
    table = Table(axes=axes, values=[[0, 10], [1, 20]], outside="error")
    assert table(ak.Array([[0.5, 1], [], [None]]), ak.Array([1.5, 0, 0])).tolist() == [[15, 20], [], [None]]
    assert table(ak.Array([[], []]), 1.0).tolist() == [[], []]
    assert table(ak.Array([0.5, None]), np.array([0.5, 7])).tolist() == [0.5, None]


def test_a_tables_file(tmp_path):
    (tmp_path / "muon.csv").write_text(PLAIN)
    path, inline = tmp_path / "tables.yaml", "jet: {axes: [{name: x, edges: [0, .inf]}], values: [0.1], outside: zero}"
    path.write_text(f"format: 1\nmuon: {{file: muon.csv, outside: hold}}\n{inline}")
    tables = read_tables(path)
    assert (tables["muon"](1.0), tables["jet"](1.0)) == (0.255, 0.1)
    with pytest.raises(InputError, match="did you mean 'muon'"):
        tables["muons"]
    path.write_text("muon: {file: muon.csv}")
    with pytest.raises(InputError, match="muon: outside: is missing"):
        read_tables(path)
