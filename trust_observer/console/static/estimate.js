// The estimate's card, and the details behind it. The console withholds an estimate that is to be out of sight.

const BALANCES = {
  calibrated: "Your trust fits how the robot is doing.",
  over_trust: "You may trust the robot more than it deserves.",
  under_trust: "You may trust the robot less than it deserves.",
};
const PATTERNS = {
  ambivalent: "Gains and loses trust about equally fast.",
  pessimistic: "Quick to lose trust, and slow to gain it.",
  optimistic: "Quick to gain trust, and slow to lose it.",
  population: "The average of everyone whom the model was learned from.",
};

function drawEstimate({ desk, estimate, marks, time }) {
  const [at, trust, lower, upper] = estimate?.rows.at(-1) ?? [0, null, null, null];
  const stale = trust !== null && (desk.stale || !isOnline()), never = desk.show_estimate === "never";
  $("estimate-card").classList.toggle("stale", stale);
  say("estimate-title", never ? "Your reports and the robot's tasks" : "Estimated trust");
  say("estimate", trust === null ? "–" : trust.toFixed(0));
  $("estimate").hidden = $("show-details").hidden = never;
  let note = lower === null ? "" : `likely ${lower.toFixed(0)} to ${upper.toFixed(0)}`;
  if (trust === null) note = estimate ? "none yet" : "hidden while you report";
  if (stale) note = time - at >= 5 ? `stale: from ${ago(time - at)}` : "stale";
  say("interval", never ? "" : note);
  say("balance", (!stale && BALANCES[estimate?.balance]) || "");
  drawChart(estimate ?? {}, marks, time);
  if ($("details").open) drawPatterns(estimate);
}

// The general model's many kinds have no names that would tell a person anything, so they are summed.
function drawPatterns(estimate) {
  const { clusters = [], profile = "" } = estimate ?? {};
  const isKind = ([name]) => /^kind_\d+$/.test(name);
  const weighed = clusters.length || !profile ? clusters : [[profile, 1]];
  const patterns = weighed.filter((pattern) => !isKind(pattern)).map(([name, share]) => [
    name, share, PATTERNS[name] ?? "A pattern from this robot's model file.",
  ]);
  if (weighed.some(isKind)) {
    const share = weighed.filter(isKind).reduce((sum, [, part]) => sum + part, 0);
    patterns.unshift(["general", share, "Follows the robot's recent results, as people did in other studies."]);
  }
  const entry = ([name, share, meaning]) =>
    make("li", {}, make("label", {}, `${name} `, make("b", {}, `${Math.round(100 * share)}%`),
      make("progress", { value: share })), make("small", {}, meaning));
  const none = make("li", {}, estimate ? "There is no estimate yet." : "Hidden while you report.");
  $("clusters").replaceChildren(...(patterns.length ? patterns.map(entry) : [none]));
}

$("show-details").addEventListener("click", () => {
  drawPatterns(view.estimate);
  $("details").showModal();
});
new ResizeObserver(() => view.marks && drawEstimate(view)).observe($("chart"));
