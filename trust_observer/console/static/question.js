// A robot's yes-or-no question, which shows on every page.

const SETTLE = 600; // Milliseconds for which a new question takes no answer, which may be meant for the last.
let shownQuestion = "", questionShownAt = 0;

function drawQuestion(question) {
  $("ask").hidden = !question;
  if (!question) return;
  if (question.id !== shownQuestion) {
    [shownQuestion, questionShownAt] = [question.id, performance.now()];
    setTimeout(() => update({}), SETTLE + 10);
  }
  const { robot, text, remaining, more } = question;
  say("ask-who", `${robot || "The robot"} asks:`);
  say("ask-text", text);
  say("ask-left", `${remaining < 120 ? `${remaining} s` : `${Math.round(remaining / 60)} min`} left${more ? ` · ${more} more waiting` : ""}`);
  $("ask-yes").disabled = $("ask-no").disabled = performance.now() - questionShownAt < SETTLE;
}

for (const id of ["ask-yes", "ask-no"]) $(id).addEventListener("click", () => send(id.slice(4), shownQuestion));
