"""A script in place of a person, which takes part in the example study through the page."""

import re

from support.browser import answer, enrol

_NEXT_STEP = """(last) => {
  const { desk, study } = view, step = `${desk.phase} ${study.number} ${desk.reports}`;
  const waits = ["enrol", "loading", "flying", "halted", "over", "rest"].includes(desk.phase);
  return !waits && step !== last && !desk.alert && step;
}"""


def take_part(page, code, trust):
    """It reports only when asked, and has by then moved half of the way to the last cue."""
    enrol(page, code)
    step = ""
    while True:
        step = page.wait_for_function(_NEXT_STEP, arg=step, timeout=90_000).json_value()
        phase = step.split()[0]
        if phase in ("questionnaire", "after_mission"):
            answer(page, trust, trust, "")
        elif phase == "paused":
            cue = re.search(r"(\d+)%", page.evaluate("view.guide?.cue?.text ?? ''"))
            last = int(page.locator("#level").input_value())
            page.locator("#level").fill(str((last + int(cue[1])) // 2 if cue else last))
        else:
            buttons = {"consent": "agree", "instructions": "proceed", "ready": "start"}
            page.locator(f"#{buttons.get(phase, 'next')}").click()
            if phase == "done":
                return
