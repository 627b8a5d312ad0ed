"""The search against brute force, and its proposals against the project's rules and open doubts."""

from collections import Counter
from dataclasses import replace

import pytest

import twxl
from tests.design.plant import LINE, WELL, allowed_wells, passing, random_lines
from tests.support import MM, random_wells
from twxl.assessment import Settings
from twxl.case import Case
from twxl.design.candidates import table
from twxl.design.designs import WELL_SIZES, Limits
from twxl.design.redesign import redesign
from twxl.design.search import Search
from twxl.design.site import Site
from twxl.doubt import Reading
from twxl.inputs.doubts import assess
from twxl.project import Rules


def drawn(cases):
    """With a well that reaches the middle of the pipe."""
    line = cases[0]
    length = 0.005 * round((line["standoff"] + line["pipe_wall"] + line["pipe_id"] / 2) / 0.005)
    return [case | WELL | {"length": length} for case in cases]


def under(rules, rows):
    values = [{name: v for name, v in row.items() if v is not None} for row in rows]
    return assess([Case(row) for row in values], settings=Settings(rules=rules))


def test_none_passes_is_said_only_when_no_allowed_well_passes():
    mendable = hopeless = 0
    for cases in random_lines(60, seed=1):
        checked = twxl.check_many(drawn(cases))
        if checked[0].tag_verdict == "FAIL":
            standoffs = [n * MM for n in range(125, 201, 25) if n * MM <= cases[0]["standoff"]]
            wells = allowed_wells(cases[0], 1 * MM, standoffs)
            wells += [well | {"weld": "machined"} for well in wells]
            some = passing(cases, [{"weld": "as-welded"} | well for well in wells])
            proposals = checked.proposals(0)
            assert bool(proposals.designs) == bool(some)
            assert proposals.obstacle.startswith("No redesign passes") == (not some)
            mendable, hopeless = mendable + bool(some), hopeless + (not some)
    assert mendable > 15 and hopeless > 3


def test_the_search_passes_the_very_wells_that_the_check_passes():
    total = 0
    for cases in random_lines(20, seed=2):
        wells = allowed_wells(cases[0], 1 * MM)
        site = Site(twxl.check_many(drawn(cases)).cases, Limits())
        found = Search(site).among(table({"step_length": 0.0} | well for well in wells))
        sizes = set(zip(found["root_dia"], found["tip_dia"], found["length"], strict=True))
        assert sizes == {(w["root_dia"], w["tip_dia"], w["length"]) for w in passing(cases, wells)}
        total += len(sizes)
    assert total > 1000


def test_the_margin_of_the_search_is_the_margin_of_the_results():
    checked = twxl.check_many(random_wells(500, seed=5))
    compared = 0
    for result in (result for result in checked if result.verdict == "PASS"):
        well = table([{"step_length": 0.0} | result.source.values])
        (ample,) = Search(Site([result.source], Limits(margin=0.25))).grade(well)["ample"]
        if result.duty == "steady":
            assert ample == (result.margin >= 0.25)
            compared += not ample
        else:  # in the band, transient flow is held to its margin of velocity too
            assert ample <= (result.margin >= 0.25)
    assert compared > 10


@pytest.mark.parametrize(
    "rules",
    [
        Rules(velocity_factor=1.4),
        Rules(ratio_limit=0.2, velocity_factor=1.1),
        Rules(margin=0.45),
        Rules(min_standoff=0.175),
        Rules(min_immersion=0.09),
        Rules(nozzle_clearance=0.01),
        Rules(max_conduction_error=0.005),
        Rules(mounting_counts=True),
    ],
    ids=lambda rules: rules.describe("METRIC")[0][:30],
)
def test_every_proposal_passes_under_the_projects_rules(rules):
    for_the_rule = 0
    for cases in map(drawn, random_lines(30, seed=3)):
        designs = under(rules, cases).proposals(0).designs
        for design in designs:
            assert set(under(rules, [case | design.changes for case in cases]).verdicts) == {"PASS"}
        for_the_rule += bool(designs) and twxl.check_many(cases)[0].tag_verdict == "PASS"
    assert for_the_rule


def test_a_proposal_passes_under_every_reading_of_a_doubt():
    well = LINE | WELL | {"velocity": 8.0}
    case = Case(dict(well))
    case.doubt("velocity", "Which?", Reading("typed"), Reading("derived", {"velocity": 10.0}))
    designs = assess([case]).proposals(0).designs
    assert designs and designs != twxl.check(**well).table.proposals(0).designs
    for design in designs:
        both = [well | design.changes | {"tag": v, "velocity": v} for v in (8.0, 10.0)]
        assert twxl.check_many(both).verdicts == ["PASS", "PASS"]


def test_a_proposal_says_that_it_rests_on_a_question_with_no_reading():
    case = Case(LINE | WELL | {"velocity": 8.0})
    case.doubt("velocity", "What is this?")
    designs = assess([case]).proposals(0).designs
    assert designs and all("open question" in design.describe("METRIC") for design in designs)


def test_a_proposal_that_would_fail_as_mounted_is_avoided():
    avoided = 0
    for cases in random_lines(40, seed=4):
        cases = drawn([case | {"pipe_wall": 6 * MM} for case in cases])
        rigid = [case | {"shielded_length": case["standoff"] + 6 * MM} for case in cases]
        rigid = [{k: v for k, v in case.items() if k != "pipe_wall"} for case in rigid]
        designs = twxl.check_many(cases).proposals(0).designs
        for design in designs:
            again = twxl.check_many([case | design.changes for case in cases])
            warned = any("as mounted" in note for result in again for note in result.notes)
            assert warned == ("as mounted" in design.remark)
        assert len({"as mounted" in design.remark for design in designs}) <= 1
        unmounted = twxl.check_many(rigid).proposals(0).designs
        avoided += [replace(d, cautions="") for d in designs[:1]] != [
            replace(d, cautions="") for d in unmounted[:1]
        ]
    assert avoided > 3


def test_each_well_is_graded_as_the_whole_check_finds_it():
    """Shanks are met in two lots, and the cases differ in more than their flow."""
    seen = Counter()
    for well in random_wells(60, seed=6):
        line = well | {"pipe_id": 1.2, "pipe_wall": 9 * MM, "standoff": 50 * MM}
        line |= {"shielded_length": 59 * MM, "length": well["length"] + 0.08, "tag": "T"}
        line["velocity"] /= 3
        other = {"density": 1.3 * well["density"], "modulus": 0.9 * well["modulus"]}
        cases = [
            line | {"case": "A"},
            line | other | {"case": "B", "velocity": line["velocity"] / 2},
        ]
        checked = twxl.check_many(cases)
        if "ERROR" in checked.verdicts:
            continue
        search = Search(Site(checked.cases, Limits()))
        own = {name: checked.cases[0].values.get(name, 0.0) for name in WELL_SIZES}
        for more, saved in ((0.0, 0.0), (2 * MM, 25 * MM)):
            changes = [
                {"root_dia": own["root_dia"] + wider, "length": own["length"] * longer}
                for wider in (more, 2 * more + MM)
                for longer in (1.0, 1.2, 1.45)
            ]
            wells = table(own | change | {"saved": saved} for change in changes)
            graded, sifted = search.grade(wells), Search(search.site, only_held=True).grade(wells)
            moved = {"standoff": 50 * MM - saved, "shielded_length": 59 * MM - saved}
            expected = []
            for change in changes:
                results = twxl.check_many([case | change | moved for case in cases])
                if set(results.verdicts) == {"PASS"}:
                    held = not any("as mounted" in note for r in results for note in r.notes)
                    use = pytest.approx(max(result.utilisation for result in results))
                    expected.append((change["root_dia"], change["length"], use, held))
                    seen[held, bool(own["step_length"])] += 1
            columns = (graded[name] for name in ("root_dia", "length", "use", "held"))
            assert list(zip(*columns, strict=True)) == expected
            assert list(sifted["use"][sifted["held"]]) == [
                use for *_, use, held in expected if held
            ]
    assert len(seen) == 4 and min(seen.values()) > 1


def test_wells_still_pass_when_the_margin_takes_the_velocity_out_of_its_range():
    """The range of the velocity ends at 700 m/s."""
    thin = {"density": 0.01, "viscosity": 2e-5, "velocity": 360.0, "pipe_wall": 5 * MM}
    cases = twxl.check_many([LINE | WELL | thin | {"standoff": 0.0}]).cases
    stubs = ({"root_dia": d * MM, "tip_dia": 30 * MM, "length": 65 * MM} for d in (35, 38))
    graded = Search(Site(cases, Limits(margin=0.99))).grade(table(WELL | stub for stub in stubs))
    assert graded["ample"].tolist() == [False, False]


def test_a_limit_on_the_error_with_no_other_shank_to_machine():
    """The one standard well passes with a thin margin, so the better weld is tried on the rest."""
    rules, line = Rules(max_conduction_error=0.5), LINE | WELL | {"velocity": 7.7}
    limits = Limits(standard_wells=[WELL | {"length": 0.255}], rules=rules, margin=0.5)
    designs = redesign(twxl.check_many([line]).cases, limits).designs
    assert designs and {design.changes["length"] for design in designs} == {0.255}
