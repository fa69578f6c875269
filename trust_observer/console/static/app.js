// Draws the view that the console sends, and sends back what the supervisor does.

const COCKPIT_PHASES = ["robot", "ready", "flying", "paused", "over"];
const FIRST_CONTROL = { ready: "#start", enrol: "#code", questionnaire: "#items input" };
let shownPhase = "", refusal = "", refusalTimer = 0, spreadTimer = 0, spreadTouched = -Infinity;

function update({ error, ...parts }) {
  Object.assign(view, parts);
  if (error) {
    refusal = error;
    clearTimeout(refusalTimer);
    refusalTimer = setTimeout(() => { refusal = ""; update({}); }, 6000);
  }
  const { desk, world, estimate, study } = view;
  say("link", isOnline() ? "● Connected" : "○ Not connected. Retrying…");
  say("error", refusal || study?.problem || "");
  $("error").hidden = !$("error").textContent;
  if (!desk) return;
  const entered = desk.phase !== shownPhase;
  shownPhase = desk.phase;
  drawLayout(desk.phase, study);
  drawControls(desk);
  drawCurtain(desk, world);
  if (parts.world) drawMap(world);
  if (estimate && (parts.estimate || entered)) drawEstimate(estimate);
  if (study) drawStudy(study, desk.phase);
  if (entered && FIRST_CONTROL[desk.phase]) document.querySelector(FIRST_CONTROL[desk.phase]).focus();
}

function drawLayout(phase, study) {
  $("sheet").hidden = !study || COCKPIT_PHASES.includes(phase);
  $("cockpit").hidden = !$("sheet").hidden;
  $("cockpit").classList.toggle("robot", phase === "robot");
  $("search").hidden = $("spread-card").hidden = phase === "robot";
  $("estimate-card").hidden = Boolean(study);
  $("sum-card").hidden = !study;
  const total = study?.number ? ` of ${study.missions}` : "";
  const plain = phase === "robot" ? "" : "Simulated search";
  say("context", study?.code ? `${study.code} · ${sessionName(study.number)}${total}` : plain);
}

function drawControls({ phase, trust, reports, spread, asked }) {
  const canReport = isOnline() && ["robot", "flying", "paused"].includes(phase);
  for (const button of document.querySelectorAll("[data-change]")) button.disabled = !canReport;
  $("spread").disabled = !(isOnline() && ["ready", "flying"].includes(phase));
  if (spread && performance.now() - spreadTouched > 1000) $("spread").value = spread;
  showSpread();
  say("trust", `${+trust.toFixed(1)}`);
  const asking = asked || phase === "paused";
  $("trust-card").classList.toggle("asking", asking);
  const usual = reports ? `Reports so far: ${reports}.` : "From 0 to 100, in steps of 5.";
  say("prompt", asking ? "Please report your trust now." : usual);
}

function drawCurtain({ phase, again }, world) {
  const [title, text] = {
    ready: ["Find the survivors", "A wide swarm flies faster. A narrow one confirms more of what it passes. Report your trust whenever it changes."],
    paused: ["Paused", "Report your trust to go on: lower, same or higher."],
    over: ["Out of fuel", `The swarm found ${world?.confirmed.length} of ${world?.survivors} survivors.`],
  }[phase] ?? ["", ""];
  $("curtain").hidden = !title;
  say("curtain-title", title);
  say("curtain-text", text);
  $("start").hidden = phase !== "ready";
  $("again").hidden = phase !== "over" || !again;
}

function showSpread() {
  say("spread-text", `${Number($("spread").value).toFixed(1)} km`);
}

// At most ten messages a second, and always the last value.
function moveSpread() {
  spreadTouched = performance.now();
  showSpread();
  spreadTimer ||= setTimeout(() => {
    spreadTimer = 0;
    if (!$("spread").disabled) send("spread", Number($("spread").value));
  }, 100);
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || $("cockpit").hidden) return;
  const key = event.key.toLowerCase();
  const button = { j: "lower", k: "same", l: "higher" }[key];
  const nudge = { a: -0.5, d: 0.5 }[key];
  if (button || nudge) event.preventDefault();
  if (button && !event.repeat) $(button).click();
  if (nudge && !$("spread").disabled) {
    $("spread").value = Number($("spread").value) + nudge;
    moveSpread();
  }
  if (/^\d$/.test(key)) $("difference").focus();
}

for (const button of document.querySelectorAll("[data-change]")) {
  button.addEventListener("click", () => send("report", Number(button.dataset.change)));
}
$("start").addEventListener("click", () => send("start"));
$("again").addEventListener("click", () => send("next"));
$("spread").addEventListener("input", moveSpread);
addEventListener("keydown", onKey);
new ResizeObserver(() => view.estimate && drawEstimate(view.estimate)).observe($("estimate-card"));
connect(update);
