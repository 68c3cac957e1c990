"""A hint leads to the key that was meant, or to none."""

import re

import pytest

from physics import InputError
from physics.scenario.hints import key_hint
from physics.scenario.outline import CHOSEN, FIXED, REPEATED
from physics.scenario.reading import read_scenario

SECTIONS = [
    *(FIXED | REPEATED).values(),
    *(option for choice in CHOSEN.values() for option in choice.registry.values()),
]


def refusal(text):
    with pytest.raises(InputError) as error:
        read_scenario(text, "typed")
    return str(error.value)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("[array]\nmomentum = 1", "did you mean momentum_Nms? Its value is in N m s"),
        ("[array]\nmomentun_Nms = 1", "did you mean momentum_Nms"),
        ("[array]\nmaxGimbalRateRadS = 1", "did you mean max_gimbal_rate_rad_s"),
        ("[array]\nmin_gimbal_rate_rad_s = 1", "choose from"),
        ("[array]\nmomentum_erg_s = 1", "in another unit, convert it to one of Nms, mNms"),
        ("[array]\nmomentum_MNms = 1", "mega is not read"),
        ("[spacecraft]\ninertia_kg_m2 = [9, 9, 9, 1, 0, 0]", "products_of_inertia"),
        ("[[targets]]\ndcm = 1", "turns body vectors into inertial ones"),
        ("[array]\nroof_angle_deg = 1", "with type = roof"),
        ("[array]\ngimbal_deg = 1", "under [initial]"),
        ("[array]\nduration_s = 1", "at the top of the file"),
        ("[array]\ntype = 'reaction-wheels'\ndrive = 'torque'", "with type = pyramid or roof"),
        ("[controller]\nkp_Nm = 1", "with type = modal"),
        ("[steering]\nlaw = 'lqr'", "choose from"),
        ("Try this:\n```toml\nduration_s = 1\n```", "not valid TOML"),
        ("title = 'a'\n```\nduration_s = 1", "line 2 is a Markdown fence"),
    ],
)
def test_a_hint_says_what_to_do(text, hint):
    assert hint in refusal(text)


def test_no_key_of_the_format_is_taken_for_a_slip_of_another():
    keys = {one.key: one.name for section in SECTIONS for one in section.parameters().values()}
    for section in SECTIONS:
        own = {key for one in section.parameters().values() for key in one.spellings}
        for key in keys.keys() - own:
            if meant := re.match(r"did you mean (\w+)\?$", key_hint(key, section, (), {})):
                singulars = {f"{one}_".replace("s_", "_") for one in (key, meant[1])}
                assert len(singulars) == 1, "only a plural"


def test_a_quoted_number_is_a_number_but_a_title_stays_text():
    text = 'title = "2024"\nduration_s = " 1e1 "\n[initial]\ngimbal_rad = ["−1", 0, "+.5", "2."]'
    scenario = read_scenario(text, "typed")
    assert (scenario.title, scenario.general.duration) == ("2024", 10)
    assert scenario.initial.gimbal == (-1, 0, 0.5, 2)
    assert "not a finite number" in refusal('duration_s = "1e999"')
