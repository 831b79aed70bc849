"""The SLHA parser, against pyslha and on the habits of the programs that write such files."""

import pyslha
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recast import InputError
from recast.events.slha import parse_slha

CODES = st.sampled_from([1000006, 1000015, 1000021, 1000022, 1000024, 2000013, 35, 9000005])
NUMBERS = st.floats(1e-30, 1e5)


def assert_same(text):
    ours, theirs = parse_slha(text, "file"), pyslha.readSLHA(text, ignorenomass=True)
    for name, block in theirs.blocks.items():
        if name == "MASS" or name.endswith("MIX"):
            entries = {key if isinstance(key, tuple) else (key,): value for key, value in block.items()}
            assert ours.blocks.get(name.lower(), {}) == entries
    assert ours.widths.keys() <= theirs.decays.keys()
    for code, particle in theirs.decays.items():
        assert ours.widths.get(code, 0) == particle.totalwidth  # pyslha takes a missing width for zero
        listed = sorted((decay.br, tuple(decay.ids)) for decay in particle.decays if decay.br > 0)
        assert sorted(channel for channel in ours.channels.get(code, []) if channel.fraction > 0) == listed
    rates = {(one.sqrts, tuple(sorted(p.pidsfinal))): one.value for p in theirs.xsections.values() for one in p.xsecs}
    assert {(s, codes): rate.pb for s, own in ours.cross_sections.items() for codes, rate in own.items()} == rates


@given(
    masses=st.dictionaries(CODES, st.floats(-1e4, 1e4), min_size=1),
    tables=st.dictionaries(CODES, st.lists(st.tuples(st.floats(1e-9, 1), st.lists(CODES, min_size=2, max_size=4)))),
    rates=st.dictionaries(CODES, NUMBERS),
    width=NUMBERS,
    form=st.sampled_from(["{:.8E}", "{:e}", "{:.16e}"]),
    block=st.sampled_from(["BLOCK", "Block", "block"]),
)
def test_a_written_spectrum_reads_as_in_pyslha(masses, tables, rates, width, form, block):
    number = form.format
    lines = [f"{block} MASS  # GeV", *(f"  {code}   {number(mass)}  # ~x" for code, mass in masses.items())]
    lines += [f"{block} NMIX Q= 1.0E+03", f"  1  2  {number(-width)}"]
    for code, channels in tables.items():
        lines += ["#  PDG  Width", f"DECAY   {code}   {number(width)}"]
        lines += [f"  {number(ratio)}  {len(own)}  {' '.join(map(str, own))} # BR" for ratio, own in channels]
    for code, pb in rates.items():
        lines += [f"XSECTION 1.3E+04 2212 2212 2 {code} {-code}", f"  0 1 0 1 1 0 {number(pb)} Prospino 2.1"]
    assert_same("\n".join(lines))


def test_real_files_read_as_in_pyslha(shared_data):
    files = [*(shared_data / "events").glob("*.slha"), *(shared_data / "events").glob("*.dat")]
    assert len(files) > 3
    for file in files:
        assert_same(file.read_text(encoding="utf-8").replace("\u200b", ""))


@pytest.mark.parametrize("block", ["SPINFO", "dcinfo"])
def test_a_failure_is_refused_and_a_warning_passed_on(block):
    text = f"Block {block}\n 1 SOFTSUSY\n 3 # Warning: stau LSP\nBlock MASS\n 3 0.1\n 4 1.3\n"
    assert parse_slha(text, "a").warnings == ["a, line 3: the program that wrote it warns: 'Warning: stau LSP'."]
    with pytest.raises(InputError, match=r"a, line 3: .* failed \('Point invalid: tachyon'\)"):
        parse_slha(text.replace("3 # Warning: stau LSP", "4 Point invalid: tachyon"), "a")


def test_the_highest_order_at_the_central_scales_counts():
    entries = ["0 0 0 1 1 0 1.0", "0 2 0 2 2 0 4.0", "0 1 0 1 1 0 3.0", "0 1 0 0.5 0.5 0 5.0"]
    text = "XSECTION 13000 2212 2212 2 37 -37\n" + "\n".join(entries) + "\nXSECTION 1960 2212 -2212 1 35\n0 0 0 1 1 0 9"
    ((energy, rates),) = parse_slha(text, "a").cross_sections.items()
    assert (energy, rates[-37, 37].pb) == (13000, 3.0)


def test_the_habits_of_sphenos_isajets_and_pythias_tables():
    text = "DECAY 1000024 1D-15\n 1.0 2 1000022 0 # W1SS+ --> Z1SS PI+\nDECAY1L 1000024 2\n 1 2 11 12\nDECAY 25 -1"
    spectrum = parse_slha(text, "a")
    assert (spectrum.widths, spectrum.channels) == ({1000024: 1e-15}, {1000024: [(1.0, (1000022, 211))]})
