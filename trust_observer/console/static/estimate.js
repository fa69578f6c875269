// The estimate's card, and the details behind it. The console does not send an estimate that is hidden.

const EVEN = "Gains and loses trust about equally fast.";
const QUICK_TO_LOSE = "Quick to lose trust, and slow to gain it.";
const QUICK_TO_GAIN = "Quick to gain trust, and slow to lose it.";
const PATTERNS = {
  even: EVEN,
  quick_to_lose: QUICK_TO_LOSE,
  quick_to_gain: QUICK_TO_GAIN,
  ambivalent: EVEN,
  pessimistic: QUICK_TO_LOSE,
  optimistic: QUICK_TO_GAIN,
  population: "The average of everyone whom the model was learned from.",
};

function drawEstimate(view) {
  const { desk, estimate, standing, marks, time } = view;
  const [at, , lower, upper] = estimate?.rows.at(-1) ?? [0, null, null, null];
  const { trust = null, deserved = null } = standing ?? {};
  const stale = trust !== null && (desk.stale || !isOnline()), never = desk.show_estimate === "never";
  $("estimate-card").classList.toggle("stale", stale);
  $("estimate-card").classList.toggle("blind", never);
  $("figures").hidden = $("show-details").hidden = never;
  $("marks-title").hidden = !never;
  say("estimate", trust === null ? "–" : trust.toFixed(0));
  say("deserved-trust", deserved === null ? "–" : deserved.toFixed(0));
  let note = lower === null ? "" : `likely ${lower.toFixed(0)} to ${upper.toFixed(0)}`;
  if (trust === null) note = estimate ? "none yet" : desk.drafting ? "hidden while you rate" : "hidden until you rate";
  if (stale) note = time - at >= 5 ? `stale: from ${ago(time - at)}` : "stale";
  say("interval", note);
  say("deserved-note", deserved === null && estimate ? "not known yet" : view.chances.length > 1 ? "over all its tasks" : "its chance of success");
  const verdict = estimate && !stale ? verdictText(standing, view) : "";
  let none = "The chances and the verdict are hidden, so that they do not sway your rating.";
  if (estimate) none = stale ? "There is no verdict on a stale estimate." : "There is no verdict before the first task.";
  say("verdict", verdict || (never ? "" : none));
  const isFailing = view.chances.some((own) => own.failing);
  $("verdict").className = !verdict ? "" : isFailing && standing.verdict !== "over_trust" ? "failing" : standing.verdict;
  drawChart(estimate ?? {}, marks, time);
  if ($("details").open) drawPatterns(estimate);
}

// An older model's many kinds have no names that would tell a person anything, so they are summed.
function drawPatterns(estimate) {
  const { profiles = [], profile = "" } = estimate ?? {};
  const isKind = ([name]) => /^kind_\d+$/.test(name);
  const weighed = profiles.length || !profile ? profiles : [[profile, 1]];
  const patterns = weighed.filter((pattern) => !isKind(pattern)).map(([name, share]) => [
    name.replaceAll("_", " "), share, PATTERNS[name] ?? "A pattern from this robot's model file.",
  ]);
  if (weighed.some(isKind)) {
    const share = weighed.filter(isKind).reduce((sum, [, part]) => sum + part, 0);
    patterns.unshift(["general", share, "Follows the robot's recent results, as people did in other studies."]);
  }
  const entry = ([name, share, meaning]) =>
    make("li", {}, make("label", {}, `${name} `, make("b", {}, `${Math.round(100 * share)}%`),
      make("progress", { value: share })), make("small", {}, meaning));
  const none = make("li", {}, estimate ? "There is no estimate yet." : "Hidden while you rate.");
  $("patterns").replaceChildren(...(patterns.length ? patterns.map(entry) : [none]));
}

$("show-details").addEventListener("click", () => {
  drawPatterns(view.estimate);
  $("details").showModal();
});
new ResizeObserver(() => view.marks && drawEstimate(view)).observe($("chart"));
