// What the guide says and does, and the switch that stops its adjustments.

const FRESH_SECONDS = 20;

const adjustmentName = (reference) => `${reference < 0 ? "Caution" : "Boldness"} ${Math.round(100 * Math.abs(reference))}%`;

function drawGuide({ cue, reference, reason, enabled, stopped, log }, time) {
  say("cue", cue ? cue.text : "No advice so far.");
  say("cue-age", cue ? ago(time - cue.time) : "");
  $("cue-outdated").hidden = !cue?.outdated;
  $("cue-box").className = !cue || cue.outdated ? "none" : time - cue.time < FRESH_SECONDS ? "fresh" : "";
  $("adjusting").hidden = enabled === null;
  let state = reference ? `${adjustmentName(reference)}.` : "";
  if (!state && !reason) state = enabled ? "No adjustment." : "Adjustments are off.";
  say("adjustment", stopped ? "The guide has stopped." : state);
  say("reason", stopped ? "" : reason);
  say("adjustments-name", view.desk.robot ? "Adjustments, all robots" : "Adjustments");
  drawSwitch($("adjustments"), { enabled, stopped });
  if ($("log").open) drawLog(log, time);
}

function drawSwitch(button, { enabled, stopped }) {
  assign(button, { "aria-checked": Boolean(enabled) });
  button.disabled = stopped || !isOnline();
}

function drawLog(log, time) {
  const entry = ([at, kind, text]) =>
    make("li", {}, make("small", {}, `${kind === "cue" ? "Cue" : "Adjustment"}, ${ago(time - at)}`), make("p", { dir: "auto" }, text));
  $("entries").replaceChildren(...(log.length ? log.map(entry).reverse() : [make("li", {}, "None yet.")]));
}

for (const button of document.querySelectorAll("[role=switch]")) {
  button.addEventListener("click", () => send("adjustments", button.getAttribute("aria-checked") !== "true"));
}
$("show-log").addEventListener("click", () => {
  drawLog(view.guide.log, view.time);
  $("log").showModal();
});
