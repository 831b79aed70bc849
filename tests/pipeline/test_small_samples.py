import pytest

import recast


def test_one_event_that_passes_is_not_taken_for_a_precise_result():
    result = recast.run("inelastic-dm", searches=["faser2"], events=1, jobs=1, lifetimes=[])
    assert result.searches["faser2"].mu_limit.effective_events == pytest.approx(1, abs=0.01)  # and a trace of the Z
    assert any("1 effective events" in warning for warning in result.warnings)


def test_every_higgs_production_mode_generates():
    result = recast.run("dark-photon", {"ctau": "20 m"}, searches=["anubis", "faser2"], events=10, jobs=1, lifetimes=[])
    assert [sample.events for sample in result.searches["anubis"].samples] == [10] * 5
    assert result.searches["anubis"].regions["decay-volume"].signal > 0
