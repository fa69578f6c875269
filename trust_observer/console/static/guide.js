// What the guide says and does, and the switch that stops its adjustments.

const FRESH_SECONDS = 20;

function drawGuide({ cue, reference, reason, enabled, stopped, log }, time) {
  say("cue", cue ? cue.text : "No message from the robot yet.");
  say("cue-age", cue ? ago(time - cue.time) : "");
  $("cue-box").className = !cue ? "none" : time - cue.time < FRESH_SECONDS ? "fresh" : "";
  $("adjusting").hidden = enabled === null;
  const size = Math.round(100 * Math.abs(reference));
  let state = reference ? `${reference < 0 ? "Caution" : "Boldness"} ${size}%.` : "";
  if (!state && !reason) state = enabled ? "No adjustment." : "Adjustments are off.";
  say("adjustment", stopped ? "The guide has stopped." : state);
  say("reason", stopped ? "" : reason);
  assign($("adjustments"), { "aria-checked": Boolean(enabled) });
  $("adjustments").disabled = stopped || !isOnline();
  if ($("log").open) drawLog(log, time);
}

function drawLog(log, time) {
  const entry = ([at, kind, text]) =>
    make("li", {}, make("small", {}, `${kind === "cue" ? "Cue" : "Adjustment"}, ${ago(time - at)}`), make("p", { dir: "auto" }, text));
  $("entries").replaceChildren(...(log.length ? log.map(entry).reverse() : [make("li", {}, "None yet.")]));
}

$("adjustments").addEventListener("click", () => send("adjustments", !view.guide.enabled));
$("show-log").addEventListener("click", () => {
  drawLog(view.guide.log, view.time);
  $("log").showModal();
});
