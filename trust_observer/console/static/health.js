// What is wrong, if anything: the link, the observer, each input, and the last refused command.

const SIGNS = { good: "✓", idle: "…", unused: "–", warn: "!", bad: "✗" };
let refusal = "", refusalTimer = 0;

function refuse(reason) {
  refusal = reason;
  clearTimeout(refusalTimer);
  if (reason) refusalTimer = setTimeout(() => { refusal = ""; update({}); }, 6000);
}

function drawNotices({ desk, study, ending, page }) {
  const lost = desk && !isOnline();
  const link = desk?.stale && !study ? "○ No observer" : "● Connected";
  say("link", ending ? "" : isOnline() ? link : "○ Not connected. Retrying…");
  const alert = lost ? "The console cannot be reached, so this page is out of date." : desk?.alert;
  const unknown = desk?.phase === "fleet" && page && `There is no robot '${page}' in this fleet.`;
  for (const [id, text] of [["alert", alert], ["error", refusal || desk?.problem || unknown]]) {
    say(id, (!ending && text) || "");
    $(id).hidden = !$(id).textContent;
  }
  drawUnsent();
  drawLoss(view);
  drawRequest(desk, ending);
  drawQuestion(isOnline() && !ending && view.question);
}

function drawHealth({ health: lines, record }) {
  const entry = ([name, state, text, detail]) =>
    make("li", { class: state }, badge(state, SIGNS[state]),
      make("span", {}, `${name}: `, make("b", {}, text), detail && ` (${detail})`));
  const unused = lines.filter(([, state]) => state === "unused").map(([name]) => name);
  $("health").replaceChildren(
    ...lines.filter(([, state]) => state !== "unused").map(entry),
    ...(record ? [entry(["Record", record.saved ? "good" : "unused", `since ${clockTime(record.began)}`, record.saved === false ? "not kept over a restart" : ""])] : []),
    ...(unused.length ? [entry(["Not in use", "unused", unused.join(", "), ""])] : []),
  );
}
