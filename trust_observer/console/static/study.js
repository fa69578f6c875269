// The study's screens: enrolment, consent, instructions, questionnaires, side task and scores.

const sessionName = (number) => (number ? `Mission ${number}` : "Practice");

// Drawn once for each screen, so that answers and the place in a text stay as they are.
function enterStudy(study, phase) {
  if (phase !== "enrol") $("code").value = "";
  $("difference").value = "";
  if (phase === "questionnaire" || phase === "after_mission") drawQuestionnaire(study);
  say("reading-title", phase === "consent" ? "Before you begin" : "What you will do");
  $("passage").replaceChildren(...study.text.trim().split(/\n\s*\n/).flatMap(paragraph));
  $("agree").hidden = $("decline").hidden = phase !== "consent";
  $("proceed").hidden = phase === "consent";
  $("next").hidden = phase !== "done";
  say("results-title", phase === "done" ? "That was the last mission. Thank you." : "Take a short rest");
}

// Lines that begin with a dash make a list. Nothing else in the text is markup.
function paragraph(text) {
  const [lead, ...points] = text.split(/^\s*- /m);
  return [
    ...(lead.trim() ? [make("p", { dir: "auto" }, lead)] : []),
    ...(points.length ? [make("ul", { dir: "auto" }, ...points.map((point) => make("li", {}, point)))] : []),
  ];
}

function drawStudy(study, phase) {
  say("rest", phase === "rest" ? `The next questionnaire opens in ${study.rest} s.` : "");
  $("scores").replaceChildren(
    ...study.results.map(({ number, found, correct, answered, score }) => {
      const cells = [sessionName(number), found, `${correct} of ${answered}`, +Number(score).toFixed(2)];
      return make("tr", {}, ...cells.map((cell) => make("td", {}, cell)));
    }),
  );
  drawSubtraction(study, phase);
}

function drawQuestionnaire({ prompt, items, ends, answers }) {
  say("questionnaire-prompt", prompt);
  const levels = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, ""];
  const choice = (index, value) =>
    make("label", {}, make("input", { type: "radio", name: `item${index}`, value, required: "" }),
      value === "" ? "N/A" : `${value}${ends.length ? "" : "%"}`);
  $("items").replaceChildren(
    ...items.map((text, index) =>
      make("fieldset", {}, make("legend", { dir: "auto" }, text),
        ends.length ? make("small", {}, `0: ${ends[0]} · 100: ${ends[1]}`) : "",
        make("div", { class: "scale" }, ...levels.map((level) => choice(index, level)))),
    ),
  );
  for (const [index, kept] of answers.entries()) {
    if (kept !== "") $("items").children[index].querySelector(`[value="${kept ?? ""}"]`)?.toggleAttribute("checked", true);
  }
}

// Each item's answer: a number, null for N/A, or "" while it has none.
function chosenAnswers() {
  return [...$("items").children].map((item) => {
    const value = item.querySelector(":checked")?.value;
    return value === undefined ? "" : value === "" ? null : Number(value);
  });
}

// A disabled box loses the focus, so it gets it back after a pause that came in mid-answer.
let wasInterrupted = false;

function drawSubtraction({ question, was_right }, phase) {
  const verdict = was_right === null ? "" : was_right ? "✓ Right. " : "✗ Wrong. ";
  const waiting = phase === "paused" || phase === "halted" ? "Paused." : `${verdict}A subtraction will appear.`;
  say("sum", question ? `${question[0]} − ${question[1]} =` : waiting);
  $("sum").classList.toggle("open", Boolean(question));
  const isOpen = Boolean(question && isOnline()), isPause = phase !== "flying" || !isOnline();
  if (isPause && $("sum-card").contains(document.activeElement)) wasInterrupted = true;
  $("difference").disabled = $("answer").disabled = !isOpen;
  if (isOpen && wasInterrupted) $("difference").focus({ preventScroll: true });
  if (!isPause) wasInterrupted = false;
}

function onSubmit(id, action) {
  $(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

onSubmit("enrol", () => send("enrol", $("code").value.trim()));
onSubmit("questionnaire", () => send("answers", chosenAnswers()));
$("items").addEventListener("change", () => send("draft", chosenAnswers()));
onSubmit("sum-card", () => {
  send("difference", Number($("difference").value));
  $("difference").value = "";
});
for (const [id, command] of Object.entries({ agree: "agree", decline: "leave", proceed: "proceed", next: "leave" })) {
  $(id).addEventListener("click", () => send(command));
}
$("leave").addEventListener("click", () =>
  askFirst("End this session?", "What has been recorded and answered is kept. The same code goes on from here.", "End the session", () => send("leave")),
);
