import re
from datetime import date

import pytest
from babel import Locale

from jobs.planning.sentences import REASONS, risk_notice
from models.values.notices import NOTICES
from solver import Explanation, Reason
from solver.answer.sentences import JOINED, SENTENCES
from templates.wording.formats import Formats
from templates.wording.phrases import BUILT_IN, load_phrases, placeholders, read_phrases
from templates.wording.wording import Wording
from tests.templates.days import DAY, ROME, notice, postponement

LANGUAGES = sorted(path.stem for path in BUILT_IN.glob("*.toml"))
TRANSLATIONS = [language for language in LANGUAGES if language != "en"]
# Those of the record itself are written in jobs/planning, the others by the solver.
BY_COLUMNS = ("moved", "edited", "unreported", "held_later", "no_vehicle", "no_workers", "road_server_down")
STORED_SENTENCES = {
    name: text.replace("{currency}", "")
    for sentences in (SENTENCES, REASONS, *(NOTICES[kind] for kind in NOTICES if kind not in BY_COLUMNS))
    for name, text in sentences.items()
} | {
    name: SENTENCES[cause] + SENTENCES[advice].replace("helper", "teams" if advice == "unpin" else "team")
    for name, (cause, advice) in JOINED.items()
}
MONDAY = {"intervention": "J-1", "team": "T1", "day": date(2027, 1, 11)}


def wording(language):
    return Wording(load_phrases(Locale(language), None), Formats(Locale(language), ROME, "EUR", DAY))


def names(phrase):
    return {name for name, _ in placeholders(phrase)}


@pytest.mark.parametrize("language", TRANSLATIONS)
def test_a_translation_has_every_phrase_and_sentence_with_all_their_facts(language):
    english = read_phrases(BUILT_IN / "en.toml") | {
        f"why.{name}": text for name, text in STORED_SENTENCES.items()
    }
    translated = read_phrases(BUILT_IN / f"{language}.toml")
    assert {key: names(phrase) for key, phrase in translated.items()} == {
        key: names(phrase) for key, phrase in english.items()
    }


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_reason_has_a_heading_of_its_own_in_the_solvers_order(language):
    assert wording(language).names_in("reason") == list(Reason)
    assert len({wording(language).say(f"reason.{reason}") for reason in Reason}) == len(Reason)


@pytest.mark.parametrize(
    ("sentence", "facts", "words"),
    [
        ("cheaper_later", {"team": "7", "cost_today": 1062.1, "cost_to_wait": 48}, "costerebbe 1.062,10 €"),
        ("more_overtime", {"team": "T3", "minutes": 95}, "T3 potrebbe farlo con 1 h 35 min"),
        ("appointment_passed", {"day": "2027-01-08"}, "del giorno 8 gen 2027"),
        ("no_room overtime needs_date", {"helper": "T3", "minutes": 5}, "percorso. La squadra T3 potrebbe"),
        ("no_length", {"operation": "CHECK"}, "operazione CHECK"),
        ("of_a_later_version", {}, "As stored."),
        ("more_overtime", {"team": "T3"}, "As stored."),
    ],
)
def test_a_reason_is_translated_from_its_facts_or_else_left_as_stored(sentence, facts, words):
    left = postponement(sentence=sentence, facts=facts, detail="As stored.")
    assert words in " ".join(wording("it").why(left).split())


@pytest.mark.parametrize(
    ("kind", "columns", "english", "italian"),
    [
        ("unreported", MONDAY, "T1 on Jan 11, 2027, has not been reported.", "è ancora senza esito."),
        ("unreported", MONDAY | {"presumed": "done"}, "counted as done.", "considerato eseguito."),
        ("unreported", MONDAY | {"presumed": "missed"}, "to be planned again.", "per essere ripianificato."),
        ("unreported", MONDAY | {"recurrence": "R"}, "blocks the recurrence R.", "Blocca la ricorrenza R."),
        ("held_later", MONDAY, "plan of team T1 for Jan 11, 2027.", "T1 del giorno 11 gen 2027."),
        ("no_vehicle", {"team": "T1"}, "T1 has no vehicle.", "T1 non ha un veicolo."),
        ("no_workers", {"team": "T1"}, "T1 has no workers.", "T1 non ha operatori."),
        ("moved", {"team": "T1"}, "is new, for team T1.", "è nuovo, per la squadra T1."),
        ("moved", {"former_team": "T2"}, "taken off team T2.", "tolto alla squadra T2."),
        ("moved", {"team": "T1", "former_team": "T1"}, "at another time.", "a un altro orario."),
        ("moved", {"team": "T1", "former_team": "T2"}, "team T2 to team T1.", "squadra T2 alla squadra T1."),
        ("road_server_down", {}, "old or estimated.", "vecchi o stimati."),
    ],
)
def test_every_notice_is_worded_in_both_languages(kind, columns, english, italian):
    assert wording("en").notice(notice(kind, **columns)).endswith(english)
    assert wording("it").notice(notice(kind, **columns)).endswith(italian)


def test_work_at_risk_is_translated_with_its_cause_though_both_have_a_day():
    why = Explanation(
        Reason.WAITS_FOR_OTHER, "In English.", "after_wait", {"earlier": "A", "day": "2027-01-20"}
    )
    found = risk_notice("B", date(2027, 1, 16), date(2027, 1, 15), why)
    assert re.findall(r"giorno (\d+)", wording("it").notice(found)) == ["16", "15", "20"]
    assert wording("en").notice(found).endswith("On 2027-01-15: In English.")
