// Draws the view that the console sends, part by part, and takes the keyboard.

// The sheet that a phase shows in place of the cockpit, and where the focus goes.
const SHEETS = {
  loading: ["loading"],
  enrol: ["enrol", "code"],
  consent: ["reading", "reading-title"],
  instructions: ["reading", "reading-title"],
  questionnaire: ["questionnaire", "questionnaire-prompt"],
  after_mission: ["questionnaire", "questionnaire-prompt"],
  rest: ["results", "results-title"],
  done: ["results", "results-title"],
  ending: ["ending", "ending-title"],
};
let shownScreen = "", wasOnline = false;

function update({ error, ...parts }) {
  Object.assign(view, parts);
  const { desk, world, guide, study, ending } = view;
  const phase = ending ? "ending" : desk?.phase;
  const [sheet, focus = "start"] = ((study || ending) && SHEETS[phase]) || [];
  const screen = `${sheet ? phase : "cockpit"} ${study?.code} ${study?.number}`;
  const entered = screen !== shownScreen, relinked = isOnline() !== wasOnline;
  if (entered || error) refuse(entered ? "" : error);
  drawNotices(view);
  if (!desk) return;
  const becameReady = phase === "ready" && $("start").hidden;
  [shownScreen, wasOnline] = [screen, isOnline()];
  const changed = (...names) => entered || relinked || names.some((name) => name in parts);
  drawLayout(sheet, view);
  drawTrust(desk);
  drawSearch(desk, world, guide);
  if (world && changed("world")) drawMap(world);
  if (guide && changed("guide", "time")) drawGuide(guide, view.time);
  if (study && entered) enterStudy(study, phase);
  if (study && changed("study", "desk")) drawStudy(study, phase);
  if (!study && changed("desk", "estimate", "marks", "time")) drawEstimate(view);
  if (!study && changed("health")) drawHealth(view.health);
  if (ending && changed("ending")) drawEnding(ending);
  if (entered) {
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    scrollTo(0, 0);
  }
  if (entered || becameReady) $(focus).focus({ preventScroll: true });
}

function drawLayout(sheet, { desk, guide, study, ending }) {
  const robot = desk.phase === "robot";
  $("sheet").hidden = !sheet;
  $("cockpit").hidden = Boolean(sheet);
  for (const part of $("sheet").children) part.hidden = part.id !== sheet;
  $("cockpit").className = robot ? "robot" : study ? "study" : "";
  $("search").hidden = $("spread-card").hidden = robot;
  $("guide-card").hidden = !guide;
  $("estimate-card").hidden = Boolean(study);
  $("health-card").hidden = Boolean(study) || !isOnline();
  $("sum-card").hidden = !study;
  $("handover").hidden = !desk.again || Boolean(ending);
  $("handover").disabled = !isOnline();
  $("leave").hidden = !study?.code || ["consent", "done"].includes(desk.phase);
  let context = robot ? "" : "Simulated search";
  if (study?.code) {
    const session = `${sessionName(study.number)}${study.number ? ` of ${study.missions}` : ""}`;
    context = sheet === "reading" || desk.phase === "done" ? study.code : `${study.code} · ${session}`;
  }
  say("context", context);
}

function drawEnding({ lines, report }) {
  $("ending-lines").replaceChildren(...lines.map((line) => make("p", {}, line)));
  $("ending-report").hidden = !report;
  say("report-path", report ?? "");
}

function onKey(event) {
  const elsewhere = $("cockpit").hidden || document.querySelector("dialog[open]");
  if (event.ctrlKey || event.metaKey || event.altKey || elsewhere) return;
  const key = event.key.toLowerCase();
  const button = { j: "lower", k: "same", l: "higher" }[key];
  const nudge = { a: -0.5, d: 0.5 }[key];
  if (button || nudge) event.preventDefault();
  if (button && !event.repeat) $(button).click();
  if (nudge) moveSpread(nudge);
  if (/^\d$/.test(key)) $("difference").focus();
}

$("handover").addEventListener("click", () =>
  askFirst("Hand over to someone else?", "The robot forgets your reports and all that it has learned about you, so that the next person starts clean.", "Hand over now", () => send("handover")),
);
addEventListener("keydown", onKey);
connect(update);
