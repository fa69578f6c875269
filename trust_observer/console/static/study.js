// The study's screens: enrolment, questionnaire, side task and scores.

const sessionName = (number) => (number ? `Mission ${number}` : "Practice");
let questionnaireFor = "";

function drawStudy(study, phase) {
  $("loading").hidden = phase !== "loading";
  $("enrol").hidden = phase !== "enrol";
  $("questionnaire").hidden = phase !== "questionnaire";
  $("results").hidden = phase !== "rest" && phase !== "done";
  $("leave").hidden = !study.code || phase === "done";
  if (phase === "questionnaire") $("code").value = "";
  $("next").hidden = phase !== "done";
  const session = phase === "questionnaire" ? `${study.code}/${study.number}` : "";
  if (session && session !== questionnaireFor) drawQuestionnaire(study);
  questionnaireFor = session;
  say("results-title", phase === "done" ? "That was the last mission. Thank you." : "Take a short rest");
  say("rest", phase === "rest" ? `The next questionnaire opens in ${study.rest} s.` : "");
  $("scores").replaceChildren(
    ...study.results.map(({ number, found, correct, answered, score }) => {
      const cells = [sessionName(number), found, `${correct} of ${answered}`, +score.toFixed(2)];
      return make("tr", {}, ...cells.map((cell) => make("td", {}, cell)));
    }),
  );
  drawSubtraction(study, phase);
}

function drawQuestionnaire({ prompt, items }) {
  say("questionnaire-prompt", prompt);
  const levels = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, ""];
  const choice = (index, value) =>
    make("label", {}, make("input", { type: "radio", name: `item${index}`, value, required: "" }),
      value === "" ? "N/A" : `${value}%`);
  $("items").replaceChildren(
    ...items.map((text, index) =>
      make("fieldset", {}, make("legend", {}, text),
        make("div", { class: "scale" }, ...levels.map((level) => choice(index, level)))),
    ),
  );
}

function drawSubtraction({ question, was_right }, phase) {
  const verdict = was_right === null ? "" : was_right ? "✓ Right. " : "✗ Wrong. ";
  say("sum", question ? `${question[0]} − ${question[1]} =` : `${verdict}A subtraction will appear here.`);
  $("sum").classList.toggle("open", Boolean(question));
  $("difference").disabled = $("answer").disabled = !(question && phase === "flying" && isOnline());
}

function onSubmit(id, action) {
  $(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

onSubmit("enrol", () => send("enrol", $("code").value.trim()));
onSubmit("questionnaire", () => {
  const chosen = [...$("items").querySelectorAll(":checked")];
  send("answers", chosen.map(({ value }) => (value === "" ? null : Number(value))));
});
onSubmit("sum-card", () => {
  send("difference", Number($("difference").value));
  $("difference").value = "";
});
$("next").addEventListener("click", () => send("leave"));
$("leave").addEventListener("click", () => {
  if (confirm("End this participant's session? What has been recorded is kept.")) send("leave");
});
