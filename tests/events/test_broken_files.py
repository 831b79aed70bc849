"""A broken file is an error that names it and the event, never a smaller sample or a crash."""

import contextlib
import gzip
import re
import time

import pytest
from event_files import higgs_events, pair_lhe, smuon_slha, write_delphes, write_hepmc, written
from hypothesis import given, settings
from hypothesis import strategies as st

import recast
from recast.events import stream
from recast.events.slha import parse_slha

KINDS = ("lhe", "hepmc2", "hepmc3")


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """Four events in each text format."""
    folder, events = tmp_path_factory.mktemp("sound"), higgs_events(4)
    texts = {f"hepmc{v}": write_hepmc(folder / f"{v}", events, v).read_bytes() for v in (2, 3)}
    return texts | {"lhe": pair_lhe(4, slha=smuon_slha(), ctau=30.0).encode()}


@pytest.fixture(scope="module")
def inspect(tmp_path_factory):
    folder, names = tmp_path_factory.mktemp("broken"), iter(range(10**9))

    def run(content, **options):
        return recast.inspect(written(folder / f"sample{next(names)}", content), jobs=1, cache=False, **options)

    return run


def starts(text):
    return [match.start() for match in re.finditer(rb"^(E |<event>)", text, re.MULTILINE)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("into", [0, 9, 300])
def test_a_cut_off_file_needs_an_explicit_request(sound, inspect, kind, into):
    cut = sound[kind][: starts(sound[kind])[3] + into]
    with pytest.raises(recast.InputError, match=r"sample\d+, event 4: .*cut off.* the 3 good events"):
        inspect(cut)
    partial = inspect(cut, allow_partial=True)
    assert (partial.events, inspect(sound[kind]).events) == (3, 4)
    assert any("first 3 events" in warning for warning in partial.warnings)


@given(kind=st.sampled_from(KINDS), share=st.floats(0, 1), packed=st.booleans())
def test_no_cut_goes_unnoticed(sound, inspect, kind, share, packed):
    text = gzip.compress(sound[kind]) if packed else sound[kind].rstrip().removesuffix(b">")
    with pytest.raises(recast.InputError, match="sample"):
        inspect(text[: int(share * (len(text) - 1))])


@pytest.mark.parametrize("kind", KINDS)
def test_no_lost_or_doubled_particle_line_goes_unnoticed(sound, inspect, kind):
    text, (_, start, end, _) = sound[kind], starts(sound[kind])
    for line in re.finditer(rb"^([PV] |-?\d).*\n", text[start:end], re.MULTILINE):
        for copies in (0, 2):
            with pytest.raises(recast.InputError, match="event 2: "):
                inspect(text[: start + line.start()] + line[0] * copies + text[start + line.end() :])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("word", [b"abc", b"nan", b"1e999", b"1,5", b"1_0", b"1.2.3", b"-", b"", b"*****"])
def test_a_damaged_number_is_not_read_as_zero(sound, inspect, kind, word):
    text = sound[kind]
    number = re.compile(rb"\n(?:P \d+ \S+ \S+|2000013 1 1 2 0 0) (\S+)").search(text, starts(text)[2])
    with pytest.raises(recast.InputError, match=r"event 3: .* the 2 good events"):
        inspect(text[: number.start(1)] + word + text[number.end(1) :])


WORDS = [
    b"",
    b"0",
    b"-1",
    b"3",
    b"7",
    b"-3",
    b"99",
    b"2147483647",
    b"-99999999999",
    b"1e308",
    b"nan",
    b"[9]",
    b"@",
    b"\n",
]


@settings(max_examples=150)
@given(
    kind=st.sampled_from(KINDS),
    changes=st.lists(
        st.tuples(st.floats(0, 0.999), st.sampled_from(WORDS) | st.binary(max_size=4)), min_size=1, max_size=3
    ),
)
def test_any_damage_gives_an_input_error_or_all_events(sound, inspect, kind, changes):
    parts = re.split(rb"(\s+)", sound[kind])
    for place, word in changes:
        parts[int(place * len(parts))] = word
    try:
        found = inspect(b"".join(parts))
    except recast.InputError as error:
        assert "sample" in str(error)
    else:
        assert found.events == 4


@given(
    st.lists(st.sampled_from(["BLOCK", "decay", "MASS", "QNUMBERS", "1", "-2", "3e", "1d3", "nan", "#", "\n", "\n"]))
)
def test_any_slha_text_gives_a_spectrum_or_an_input_error(words):
    with contextlib.suppress(recast.InputError):
        assert all(mass >= 0 for mass in parse_slha(" ".join(words), "card").masses.values())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("-4 1\n", "-4 2\n", "announces 2 processes"),
        ("-4 1\n", "-7 1\n", "weighting code"),
        ("0.5 0.001 0.5 1", "0.5 0.001", "needs 4 numbers"),
        ("<init>", "", "<init> block is missing"),
        ("</event>\n<event>", "</event>", "event 2: its <event> tag is missing"),
        ("</event>\n<event>", "<event>", "event 1: it is cut off"),
        ("2000013 1 1 2", "2000013 1 3 3", "own ancestor"),
        ("2000013 1 1 2", "2000013 1 9 9", "mother is not in the event"),
        ("</init>", "</init>\n<eventgroup>", "counter-events"),
        ("<event>\n4", "<event>\n300000", "more than the limit"),
        ("<header>", '<!DOCTYPE x [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><header>&b;', "XML entities"),
        ("</LesHouchesEvents>\n", "</LesHouchesEvents>\n" + pair_lhe(2), "event 5: .* joined"),
    ],
)
def test_lhe_is_strict_about_the_init_block_and_the_events(inspect, old, new, message):
    with pytest.raises(recast.InputError, match=message):
        inspect(pair_lhe(4).replace(old, new, 1))


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"hello\n",
        pair_lhe(0),
        smuon_slha(),
        b"HepMC::Asciiv3-START_EVENT_LISTING\nHepMC::Asciiv3-END_EVENT_LISTING\n",
        b"root\0" + bytes(range(256)),
        b"\x1f\x8b" + bytes(range(256)),
    ],
)
def test_a_file_without_events_is_an_error(inspect, content):
    with pytest.raises(recast.InputError, match="sample"):
        inspect(content)


def test_a_cut_off_root_file_is_an_error(tmp_path, inspect):
    with pytest.raises(recast.InputError, match="cut off"):
        inspect(write_delphes(tmp_path / "whole", higgs_events(3)).read_bytes()[:-900])


def test_joined_hepmc_listings_are_one_sample(sound, inspect):
    assert inspect(sound["hepmc3"] * 2).events == 8
    with pytest.raises(recast.InputError, match="other weights"):
        inspect(sound["hepmc3"] + sound["hepmc3"].replace(b"W Weight", b"W Other"))


@pytest.mark.parametrize(
    ("kind", "event", "filler", "message"),
    [
        ("hepmc3", 1, b"x", "event 1: a line is longer"),
        ("lhe", 0, b"# a comment\n", "header is larger"),
        ("hepmc2", 1, b"\n", "event 1: the event is larger"),
    ],
)
def test_a_huge_compressed_file_is_refused_quickly(sound, inspect, kind, event, filler, message):
    start = sound[kind][: starts(sound[kind])[event]]
    ten_gigabytes = gzip.compress(start) + gzip.compress(filler * (10**6 // len(filler))) * 10_000
    began = time.process_time()
    with pytest.raises(recast.InputError, match=message):
        inspect(ten_gigabytes)
    assert time.process_time() - began < 5


def test_too_many_particles_are_refused(sound, inspect):
    with pytest.raises(recast.InputError, match=f"limit of {stream.MAX_PARTICLES}"):
        inspect(re.sub(rb"\nE 0 (\d+) \d+", rb"\nE 0 \1 999999999", sound["hepmc3"]))


def test_the_command_exits_with_two_and_one_message(sound, cli, tmp_path):
    done = cli("inspect", written(tmp_path / "cut.hepmc", sound["hepmc2"][:-500]), "--json")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "cut.hepmc, event 4" in done.stderr
