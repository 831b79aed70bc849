import recast

GRIDS = ["atlas-susy-2018-14-grid", "cms-exo-18-003"]


def verdict(card, searches, **parameters):
    return recast.run(card, parameters, searches=searches, lifetimes=[], jobs=1).verdict


def test_a_point_that_nothing_covers_is_not_called_allowed():
    text = verdict("dark-radiation", GRIDS, ctau="1 um")
    assert text.startswith(f"Not tested. Outside the published range of {', '.join(GRIDS)}.")


def test_a_bound_keeps_its_own_confidence_level():
    assert verdict("charged-parent", [], m_f=400, y=0.05).startswith("Excluded at 90% CL by the bound on μ → eγ")


def test_the_limit_on_heavy_staus_is_not_carried_over_to_light_ones():
    stau = {"flavours": "tau", "chirality": "left", "ctau": "3 cm"}
    assert verdict("slepton", GRIDS[1:], m_slepton=100, **stau).startswith("Not tested.")
    assert verdict("slepton", GRIDS[1:], m_slepton=300, **stau).startswith("Excluded")
