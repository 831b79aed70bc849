import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recast.core import units
from recast.core.errors import InputError
from recast.pipeline.card import load_card

CLEAN = "# cτ follows\nmodel: dark-photon\nparameters:\n  m_phi: 40\n  g_d: 1.0e-10\nevents: 100\n"


def from_bytes(tmp_path, content):
    (tmp_path / "card.yaml").write_bytes(content)
    return load_card(tmp_path / "card.yaml")


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(
            CLEAN.replace(*change).encode()
            for change in [
                ("\n", "\r\n"),
                ("\n", "\r"),
                ("1.0e-10", "1e-10"),
                ("1.0e-10", "'1E−10'"),
                ("40", "040"),
                ("40", "0.04 TeV"),
                (": ", ":\u00a0"),
                ("100", "1e2"),
            ]
        ),
    ],
)
def test_cards_as_people_save_them(tmp_path, content):
    card, model = from_bytes(tmp_path, content)
    assert (model.m_phi, model.g_d, model.m_dm, card.events) == (40, 1e-10, 1, 100)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("events", "evnts"), "unknown key 'evnts': did you mean 'events'"),
        (("m_phi", "mphi"), "unknown parameter 'mphi': did you mean 'm_phi'"),
        (("dark-photon", "dark_photon"), "did you mean 'dark-photon'"),
        (("40", "40 Gev"), "m_phi: unknown unit 'Gev': did you mean 'GeV'"),
        (("40", "63"), "must be below m_h/2"),
        (("40", "0.5"), "must be below m_phi"),
        (("40", "-4"), "m_phi: must be greater than 0"),
        (("40", "40,5"), "decimals with a point"),
        (("40", ".nan"), "not a number"),
        (("40", "true"), "not a number"),
        (("40", "1:30"), "not a number"),
        (("40", ".inf"), "must be finite"),
        (("40", ""), "m_phi: has no value"),
        (("m_phi: 40", "ctau: 2 m"), "g_d and ctau set the same thing"),
        (("g_d: 1.0e-10", "ctau: 2"), "needs a unit"),
        (("g_d: 1.0e-10", "ctau: -2 m"), "must not be negative"),
        (("g_d: 1.0e-10", "m_phi: 30"), "line 5: .*'m_phi' is given twice"),
        (("g_d: 1.0e-10", "treatment: papr"), "did you mean 'paper'"),
        (("events: 100", "events: 0"), "events: must be greater"),
        (("events: 100", "events: 2.5"), "whole number"),
        (("events: 100", "format: 2"), "Upgrade"),
        (("events: 100", "a: &a [1]\nb: *a"), "aliases"),
        (("events: 100", "a: " + "[" * 500), "nested"),
        (("  m_phi", "\tm_phi"), "not tabs"),
        (("model: dark-photon\n", ""), "model: is missing"),
        ((CLEAN, ""), "expected lines"),
    ],
)
def test_a_bad_card_gets_one_message_that_names_it(tmp_path, change, message):
    with pytest.raises(InputError, match=f"card.yaml.*{message}"):
        from_bytes(tmp_path, CLEAN.replace(*change).encode())


def test_a_legacy_code_page_is_not_guessed(tmp_path):
    with pytest.raises(InputError, match=r"line 2: .*Save the file as UTF-8"):
        from_bytes(tmp_path, "model: dark-photon\nparameters: {ctau: 5 µm}".encode("latin-1"))


@given(st.text(alphabet="model:parameters dark-photon\n{}[],#&*!|>'\"%@?.1e-", max_size=60))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    try:
        _, model = from_bytes(tmp_path_factory.mktemp("card"), (CLEAN + text).encode())
    except InputError as error:
        assert "card.yaml" in str(error)
    else:
        assert model.m_phi == 40


def test_a_later_lifetime_or_coupling_replaces_the_other():
    _, by_lifetime = load_card("dark-photon", {"ctau": "2m"})
    assert by_lifetime.g_d is None and by_lifetime.ctau_mm == 2000
    assert by_lifetime.replace(g_d=by_lifetime.coupling).ctau_mm == pytest.approx(2000)


@pytest.mark.parametrize(
    ("text", "mm"),
    [("2m", 2000), ("0.1ns", 29.9792458), ("5 µm", 0.005), ("1e-1 km", 1e5), ("0", 0), ("inf", math.inf)],
)
def test_lifetimes(text, mm):
    assert units.ctau_mm(text) == pytest.approx(mm)
    assert units.ctau_mm(units.format_ctau(mm)) == pytest.approx(mm, rel=1e-14)


def test_cross_sections_and_energies():
    assert units.cross_section_pb("0.4 fb") == pytest.approx(4e-4)
    assert units.energy_gev("300 MeV") == pytest.approx(0.3)
    with pytest.raises(InputError, match="unknown unit 'meV'"):
        units.energy_gev("300 meV")
