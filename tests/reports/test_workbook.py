"""The results workbook, CSV and JSON, read back as a user's tools would."""

import csv
import hashlib
import json
import re
import time
import zipfile
from concurrent.futures import CancelledError, Future

import openpyxl
import pytest
from pytest import approx

import twxl
from tests.reports.sheets import Live, names_of
from tests.support import DATA, EXAMPLE, MM, STEP, WATER, batch, convert, random_wells, write_index
from twxl.cli import main
from twxl.reports import volumes

AWKWARD = [
    "A/B", "a/b", "../up", "[1]", "O'Neil", "'quoted'", "=1+1", "+x", "@y", "Summary", "History",
    "CON", "T" * 80, "T" * 81, "温度-1", "<r>x</r>", "a&b <i>", "http://x/y", "A!B1", "50%#1",
]  # fmt: skip


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    path = tmp_path_factory.mktemp("example") / "out.xlsx"
    assert batch(EXAMPLE, path, "--project", "Unit 10", "--by", "=AB") == 0
    return path


def rows_of(sheet):
    header, *rows = sheet.iter_rows(min_row=2, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def text_of(sheet, **area):
    return "\n".join(str(v) for row in sheet.iter_rows(values_only=True, **area) for v in row if v)


def target(cell):
    return re.fullmatch(r"'(.*)'!A1", cell.hyperlink.location)[1]


def test_summary_puts_what_needs_attention_first(example):
    book = openpyxl.load_workbook(example)
    assert book.sheetnames[:3] == ["Summary", "Results", "Redesigns"]
    text = text_of(book["Summary"], max_col=6)
    assert "PASS\nOUT OF SCOPE\nFAIL\nERROR\nTags, each by its worst case.\n8\n1\n5" in text
    order = [
        text.index(tag) for tag in ("10-TW-110\nNormal", "10-TW-112\nNormal", "EXAMPLE 8-2\nPASS")
    ]
    assert order == sorted(order) and order[-1] < text.index("Passes\nCase")
    assert "Operating pressure, in barg" in text
    assert "ASME PTC 19.3 TW-2010" in text and twxl.__version__ in text


def test_results_sheet(example):
    book = openpyxl.load_workbook(example)
    sheet = book["Results"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B3", "A2" + sheet.dimensions[2:])
    labels = [cell.value for cell in sheet[1]]
    assert labels[:5] == ["Tag", "Case", "Service", "Verdict", "Utilisation"] and all(labels)
    names = [cell.value for cell in sheet[2]]
    assert "Installed natural frequency [Hz]" in labels  # a word to a line, at 11 points each
    assert sheet.row_dimensions[1].height > 4 * 13
    assert labels[names.index("v_clear_limit")] == "Clear up to, set by"
    assert sheet.print_area.endswith(
        f"${sheet.cell(1, names.index('reasons') + 1).column_letter}$19"
    )
    assert sum(column.outline_level == 1 for column in sheet.column_dimensions.values()) > 40
    rows = rows_of(sheet)
    assert rows[0]["fnc [Hz]"] == approx(2176, rel=0.002)
    assert rows[1]["pressure_rating [bar]"] == approx(352.0, rel=0.002)
    assert (rows[2]["P&ID"], rows[2]["verdict"], rows[2]["tag_verdict"]) == (
        "10-001",
        "PASS",
        "FAIL",
    )
    assert all(target(cell) == cell.value in book.sheetnames for cell in sheet["A"][2:])


def test_a_datasheet_lists_cases_sources_and_redesigns(example):
    sheet = openpyxl.load_workbook(example, data_only=True)["10-TW-101"]
    text = text_of(sheet)
    wanted = ["Normal", "Max (governs)", "IAPWS-IF97", "NPS 8 Sch 40", "Redesigns that pass", "=AB"]
    wanted += [f"7-{n}" for n in range(1, 11)] + [
        "9-2  Statement",
        "270 °C",
        "Eq. 6-5-1",
        "Unit 10",
    ]
    assert [part for part in wanted if part not in text] == []
    assert len(sheet.data_validations.dataValidation) > 30
    assert len(sheet._charts) == len(sheet._images) == 1


@pytest.mark.parametrize("units", ["metric", "us"])
def test_stored_values_are_what_the_formulas_give(units, tmp_path):
    wells = [well | {"tag": f"W{n}"} for n, well in enumerate(random_wells(14, seed=5))]
    wells += [WATER | {"tag": "bad", "corrosion": "TBA"}, WATER | {"tag": "gap", "length": ""}]
    path = tmp_path / "out.xlsx"
    batch(write_index(tmp_path / "in.csv", wells), path, "--units", "si", "--report-units", units)
    formulas, stored = (openpyxl.load_workbook(path, data_only=only) for only in (False, True))
    live = Live(path, "W0")
    for well in wells:
        live.sheet = formulas.sheetnames.index(well["tag"])
        cells = [c for row in formulas[well["tag"]].iter_rows() for c in row if c.data_type == "f"]
        assert len(cells) > 400
        for cell in cells:
            value = stored[well["tag"]][cell.coordinate].value
            wanted = approx(value, rel=1e-9, abs=1e-12) if isinstance(value, float) else value
            assert live[cell.coordinate] == ("" if value is None else wanted), cell.value


def issue(tmp_path, well):
    path = tmp_path / "out.xlsx"
    batch(write_index(tmp_path / "in.csv", [well | {"tag": "T"}]), path, "--units", "si")
    return Live(path, "T")


def test_a_checker_can_try_another_length(tmp_path):
    sheet = issue(tmp_path, WATER).enter(length=520.0)
    assert sheet["out_verdict"] == "FAIL"
    assert sheet["out_fnc"] == approx(twxl.check(**WATER | {"length": 0.52}).fnc, rel=1e-9)


@pytest.mark.parametrize("error", [{"corrosion": "#N/A"}, {"nozzle_id": 20 * MM}])
def test_a_row_in_error_does_not_pass_once_recalculated(tmp_path, error):
    sheet = issue(tmp_path, WATER | error)
    assert sheet["out_verdict"] == "ERROR"
    assert "(T)" in sheet["out_reasons"]


def test_a_beam_factor_is_not_reused_for_other_dimensions(tmp_path):
    sheet = issue(tmp_path, STEP | {"tip_dia": 16 * MM})
    assert (sheet["out_verdict"], sheet.enter(velocity=2.0)["out_verdict"]) == ("PASS", "PASS")
    assert "beam model" in sheet["out_notes"]
    assert sheet.enter(step_length=100.0)["out_verdict"] == "ERROR"
    assert sheet.enter(hf_new=1.3)["out_verdict"] == "PASS"


@pytest.fixture
def awkward(tmp_path):
    texts = {"case": "=A!B1", "service": '=HYPERLINK("http://x")', "=own": "-2+3"}
    return write_index(tmp_path / "in.csv", [WATER | {"tag": tag} | texts for tag in AWKWARD])


def test_awkward_tags_and_text_stay_text_in_a_workbook(awkward, tmp_path):
    path = tmp_path / "out.xlsx"
    assert batch(awkward, path, "--units", "si") == 0
    book = openpyxl.load_workbook(path)
    assert len({name.casefold() for name in book.sheetnames}) == len(AWKWARD) + 2
    for cell, tag in zip(book["Results"]["A"][2:], AWKWARD, strict=True):
        sheet = book[target(cell)]
        shown = sheet[next(sheet.defined_names["in_tag"].destinations)[1].replace("$", "")]
        assert (cell.value, shown.value, shown.data_type) == (tag, tag, "s")
    for sheet in book:
        formulas = [c.value for row in sheet.iter_rows() for c in row if c.data_type == "f"]
        assert bool(formulas) == (sheet.title not in ("Summary", "Results"))
        assert not any("HYPERLINK" in text or text == "=1+1" for text in formulas)
    with zipfile.ZipFile(path) as archive:
        links = [archive.read(name) for name in archive.namelist() if name.endswith(".rels")]
    assert not any(b"External" in part for part in links)


def test_text_stays_text_in_csv_and_json(awkward, tmp_path):
    for name in ("out.csv", "out.json"):
        assert batch(awkward, tmp_path / name, "--units", "si") == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'=1+1" in cells and not any(cell.startswith(tuple("=+-@")) for cell in cells)
    rows = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))["rows"]
    assert [(row["tag"], row["=own"]) for row in rows] == [(tag, "-2+3") for tag in AWKWARD]


def test_a_large_index_gets_volumes_whose_links_work(tmp_path, monkeypatch):
    monkeypatch.setattr(volumes, "ONE_WORKBOOK", 4)
    monkeypatch.setattr(volumes, "SIZE", 2)
    index = write_index(tmp_path / "in.csv", [WATER | {"tag": f"T/{n}"} for n in range(5)])
    assert batch(index, tmp_path / "unit 10.xlsx", "--units", "si") == 0
    book = openpyxl.load_workbook(tmp_path / "unit 10.xlsx")
    assert book.sheetnames == ["Summary", "Results"]
    for cell in book["Results"]["A"][2:]:
        volume = tmp_path / cell.hyperlink.target.replace("%20", " ")
        at = names_of(volume, target(cell))["in_tag"]
        assert openpyxl.load_workbook(volume)[target(cell)][at].value == cell.value
    recorded = [item.value for item in openpyxl.load_workbook(volume).custom_doc_props]
    assert hashlib.sha256(index.read_bytes()).hexdigest() in recorded
    assert len(list(tmp_path.glob("*-datasheets-*.xlsx"))) == 3


def test_ctrl_c_calls_off_the_volumes_under_way(tmp_path, monkeypatch):
    jobs = []

    def interrupted_once_running(job):
        jobs.append(job)
        while not (job.running() or job.done()):
            time.sleep(0.001)
        raise KeyboardInterrupt

    monkeypatch.setattr(Future, "result", interrupted_once_running)
    wells = [WATER | {"tag": f"T{n}"} for n in range(volumes.ONE_WORKBOOK + 1)]
    index = write_index(tmp_path / "in.csv", wells)
    assert batch(index, tmp_path / "out.xlsx", "--units", "si") == 130
    assert isinstance(jobs[0].exception(), CancelledError)
    assert list(tmp_path.iterdir()) == [index]


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
def test_the_same_input_gives_the_same_bytes_and_its_fingerprint(suffix, tmp_path):
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for path in paths:
        batch(DATA / "site-index.xlsx", path)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    text = (
        text_of(openpyxl.load_workbook(paths[0])["Summary"])
        if suffix == "xlsx"
        else paths[0].read_text(encoding="utf-8")
    )
    assert hashlib.sha256((DATA / "site-index.xlsx").read_bytes()).hexdigest() in text
    assert len(set(re.findall(r"[0-9a-f]{64}", text))) == 2


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_results_fed_back_give_the_same_results(suffix, tmp_path):
    first, second = tmp_path / f"1.{suffix}", tmp_path / f"2.{suffix}"
    batch(DATA / "site-index.xlsx", first)
    batch(first, second)
    for path in (first, second):
        batch(path, tmp_path / f"{path.stem}.json")
    runs = [json.loads((tmp_path / f"{n}.json").read_text(encoding="utf-8")) for n in "12"]
    assert [row["verdict"] for row in runs[0]["rows"]] == [
        "PASS",
        "FAIL",
        "FAIL",
        "PASS",
        *["ERROR"] * 2,
    ]
    assert runs[0]["rows"] == runs[1]["rows"]
    assert runs[0]["columns"] == runs[1]["columns"] and not runs[1]["warnings"]


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_results_saved_by_version_0_1_0_feed_back(suffix):
    saved = twxl.run(DATA / "format-1" / f"results.{suffix}", no_redesign=True)
    fresh = twxl.run(DATA / "site-index.xlsx", no_redesign=True)
    assert saved.table.verdicts == fresh.table.verdicts and not saved.questions
    assert saved.table.column("fnc") == approx(fresh.table.column("fnc"))


def test_an_edited_results_workbook_is_worked_out_again(example, tmp_path):
    book = openpyxl.load_workbook(example)
    sheet = book["Results"]
    column = [cell.value for cell in sheet[2]].index("Mass flow [t/h]") + 1
    before = rows_of(sheet)[3]
    sheet.cell(6, column).value = 8
    book.save(tmp_path / "edited.xlsx")
    batch(tmp_path / "edited.xlsx", tmp_path / "again.xlsx", "--no-datasheets")
    after = rows_of(openpyxl.load_workbook(tmp_path / "again.xlsx")["Results"])[3]
    assert (before["verdict"], after["verdict"]) == ("FAIL", "PASS")
    assert after["used velocity [m/s]"] == approx(before["used velocity [m/s]"] / 3)


def test_the_index_template_can_be_filled_and_run(tmp_path):
    path = tmp_path / "index.xlsx"
    assert main(["template", "--index", "--units", "us", "-o", str(path)]) == 0
    book = openpyxl.load_workbook(path)
    sheet = book["Index"]
    typed = {"tag": "8-1", "mounting": "weld-in", "material": "A105", "fluid": "steam"}
    typed |= {"pressure": 235, "temperature": 450, "velocity": 295, "length": 4.06, "bore": 0.26}
    typed |= {"root_dia": 1.5, "tip_dia": 1.0, "tip_thickness": 0.188}
    for cell in sheet[1]:
        sheet.cell(2, cell.column).value = typed.get(cell.value.split()[0])
    assert any("weld-in" in (rule.formula1 or "") for rule in sheet.data_validations.dataValidation)
    book.save(path)
    assert batch(path, tmp_path / "out.xlsx", "--strict") == 0
    (row,) = rows_of(openpyxl.load_workbook(tmp_path / "out.xlsx")["Results"])
    assert row["v_inline [ft/s]"] == approx(412.0, rel=0.01)


@pytest.mark.libreoffice
@pytest.mark.parametrize(("units", "paper"), [("metric", (595, 842)), ("us", (612, 792))])
def test_a_datasheet_prints_one_page_wide(units, paper, tmp_path):
    from pypdf import PdfReader

    batch(DATA / "worked-examples.csv", tmp_path / "out.xlsx", "--report-units", units)
    (pdf,) = convert([tmp_path / "out.xlsx"], tmp_path / "pdf", "pdf")
    pages = [page for page in PdfReader(pdf).pages if re.search(r"8-2\s*Page", page.extract_text())]
    text = "".join(page.extract_text() for page in pages)
    assert 4 <= len(pages) <= 6
    first = " ".join(pages[0].extract_text().split())
    assert all(part in first for part in ("PASS", "Process cases", "The well", "Band to avoid"))
    assert (pages[0].mediabox.width, pages[0].mediabox.height) == approx(paper, abs=1)
    assert "Eq. 6-13-2" in text and "545.0" in text
    assert not re.search(r"###|#[A-Z/]+[!?]|Err:|not printed", text)
