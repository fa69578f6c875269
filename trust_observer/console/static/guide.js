// What the guide says and does, and the switches for its cues and its adjustments.

const FRESH_SECONDS = 20;

const adjustmentName = (reference) => `${reference < 0 ? "Caution" : "Boldness"} ${Math.round(100 * Math.abs(reference))}%`;

function drawGuide({ cue, reference, reason, enabled, stopped, log }, time) {
  const outdated = cue && (cue.outdated || stopped);
  const text = cue?.text.startsWith(`${view.desk.robot}: `) ? cue.text.slice(view.desk.robot.length + 2) : cue?.text;
  say("cue", cue ? text : view.switch?.cues === false ? "Cues are off." : "No advice so far.");
  say("cue-age", cue ? ago(time - cue.time) : "");
  $("cue-outdated").hidden = !outdated;
  $("cue-box").className = !cue || outdated ? "none" : time - cue.time < FRESH_SECONDS ? "fresh" : "";
  $("adjusting").hidden = enabled === null;
  let state = reference ? `${adjustmentName(reference)}.` : "";
  if (!state && !reason) state = enabled ? "No adjustment." : "Adjustments are off.";
  say("adjustment", stopped ? "The guide has stopped." : state);
  say("reason", stopped ? "" : reason);
  if ($("log").open) drawLog(log, time);
}

function drawSwitches({ switch: state, desk, study }) {
  for (const pair of document.querySelectorAll(".switches")) pair.hidden = !state;
  $("switches-scope").hidden = !desk.robot;
  for (const button of state ? document.querySelectorAll("[data-lever]") : []) {
    const { lever } = button.dataset, isForbidden = state.forbidden.includes(lever);
    assign(button, { "aria-checked": lever === "cues" ? state.cues : state.enabled });
    button.classList.toggle("forbidden", isForbidden);
    button.title = isForbidden ? "The guide's parameters forbid this." : "";
    button.disabled = state.stopped || isForbidden || !isOnline();
    button.hidden = Boolean(study) && lever === "cues";
  }
}

function drawLog(log, time) {
  const entry = ([at, kind, text]) =>
    make("li", {}, make("small", {}, `${kind === "cue" ? "Cue" : "Adjustment"}, ${ago(time - at)}`), make("p", { dir: "auto" }, text));
  $("entries").replaceChildren(...(log.length ? log.map(entry).reverse() : [make("li", {}, "None yet.")]));
}

for (const button of document.querySelectorAll("[role=switch]")) {
  button.addEventListener("click", () => send(button.dataset.lever, button.getAttribute("aria-checked") !== "true"));
}
$("show-log").addEventListener("click", () => {
  drawLog(view.guide.log, view.time);
  $("log").showModal();
});
