"""Advice must be buildable: the wells of redesigns.csv, and others of their kinds."""

import re

import pytest

import twxl
from tests.design.plant import FILES, LINE, WELL
from tests.support import MM, batch_rows, check


@pytest.fixture(scope="module")
def offered(tmp_path_factory):
    rows = batch_rows(FILES / "redesigns.csv", tmp_path_factory.mktemp("advice"))
    return {row["tag"][:2]: row["redesigns"] for row in rows}


def test_with_no_standoff_a_shorter_well_says_what_it_assumes(offered, tmp_path, capsys):
    assert offered["R1"][0]["length"] >= (150 + 9.3 + 50) * MM
    assert all("stand-off" in design["assumes"] for design in offered["R1"])
    batch_rows(FILES / "redesigns.csv", tmp_path)
    assert "Assumes that the stand-off" in capsys.readouterr().out


def test_with_no_standoff_a_well_that_loses_no_immersion_comes_first():
    designs = check(LINE | WELL, standoff=None, velocity=8).redesigns
    lost = [design["immersion_lost"] > 0 for design in designs]
    assert not lost[0] and lost == sorted(lost)


def test_a_standoff_leaves_room_for_its_flange(offered):
    assert min(design["standoff"] for design in offered["R4"]) > 127 * MM


def test_a_shallow_tip_in_a_big_line_is_said_to_measure_poorly(offered):
    assert all("measure poorly" in design["remark"] for design in offered["R5"])


def test_a_well_far_from_the_drawn_one_is_found(offered):
    assert offered["R6"]


def test_a_change_to_the_piping_ranks_after_those_to_the_well():
    designs = check(LINE | WELL, standoff=0.225, length=0.35, velocity=9, nozzle_id=0.03).redesigns
    piped = ["standoff" in design for design in designs]
    assert piped == sorted(piped) and len(set(piped)) == 2


@pytest.mark.parametrize(
    "thread",
    ["3/4 NPT", '3/4" NPT', "3/4 in NPT", "NPT 3/4", "¾ NPT", "0.75 NPT", "3/4-14 NPT", '3/4"MNPT',
     "G3/4", "G 3/4 B", "R3/4", "3/4 BSP", "DN20 threaded", "M27x2", "M27", "NPT3/4"],
)  # fmt: skip
def test_a_root_passes_its_thread_however_that_is_spelt(thread):
    well = LINE | WELL | {"root_dia": 19 * MM, "tip_dia": 16 * MM, "standoff": 0.04, "length": 0.2}
    designs = twxl.check(**well | {"connection": thread, "velocity": 14}).redesigns
    assert max(design.get("root_dia", 0) for design in designs) == pytest.approx(22 * MM)


def test_designs_that_all_fail_as_mounted_name_a_line_that_takes_a_sound_well():
    steam = {"density": 67.0, "viscosity": 2.5e-5, "velocity": 18.0, "pressure": 1.8e7}
    line = LINE | WELL | steam | {"connection": '2" 2500# RTJ', "standoff": 0.225, "length": 0.36}
    line |= {"pipe_id": 0.257, "pipe_wall": 0.033}
    proposals = twxl.check_many([line]).proposals(0)
    first, *others = proposals.designs
    assert all("Would fail as mounted" in design.remark for design in proposals.designs)
    assert "least change to the piping" in first.remark
    assert not any("least change" in design.remark for design in others)
    (remedy,) = (remedy for remedy in proposals.remedies if remedy.what == "Line bore")
    bore, root, tip, length = (
        float(mm) * MM for mm in re.findall(r"([\d.]+) mm", f"{remedy.after} {remedy.well}")[:4]
    )
    wider = {"pipe_id": bore, "velocity": 18.0 * (0.257 / bore) ** 2}
    again = check(line | wider, root_dia=root, tip_dia=tip, length=length)
    assert again.verdict == "PASS" and not any("as mounted" in note for note in again.notes)


def test_with_no_standoff_the_well_for_changed_piping_reaches_the_flow_and_says_so(offered):
    remedies = offered["R1"][0]["remark"].partition("for a sound well")[2]
    lengths = [float(mm) for mm in re.findall(r"length ([\d.]+) mm", remedies)]
    assert lengths and min(lengths) >= 150 + 9.27 + 50  # a usual nozzle, the wall, the immersion
    assert remedies.count("assuming that the stand-off, which is not given") == len(lengths)
