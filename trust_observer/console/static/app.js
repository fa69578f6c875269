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
  if (error) given = null; // The refusal says what became of it.
  const { desk, world, guide, study, ending } = view;
  const phase = ending ? "ending" : desk?.phase;
  const [sheet, focus = desk?.robot ? "context" : "start"] = ((study || ending) && SHEETS[phase]) || [];
  const main = sheet ? "sheet" : phase === "fleet" ? "fleet" : "cockpit";
  const screen = `${sheet ? phase : main} ${desk?.robot} ${study?.code} ${study?.number}`;
  const entered = screen !== shownScreen, relinked = isOnline() !== wasOnline;
  if (entered || error) refuse(entered ? "" : error);
  drawNotices(view);
  if (!desk) return;
  const becameReady = phase === "ready" && $("start").hidden;
  [shownScreen, wasOnline] = [screen, isOnline()];
  const changed = (...names) => entered || relinked || names.some((name) => name in parts);
  drawLayout(main, sheet, view);
  drawHeader(sheet, view);
  if (!study && changed("health", "record")) drawHealth(view);
  if (changed("switch")) drawSwitches(view);
  if (ending && changed("ending")) drawEnding(ending);
  if (entered) {
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    scrollTo(0, 0);
  }
  if (desk.phase === "fleet") return drawFleet(view, changed, entered);
  drawTrust(desk);
  drawSearch(desk, world, guide);
  if (world && changed("world")) drawMap(world);
  if (guide && changed("guide", "switch", "time")) drawGuide(guide, view.time);
  if (study && entered) enterStudy(study, phase);
  if (study && changed("study", "desk")) drawStudy(study, phase);
  if (!study && changed("chances", "tasks")) drawTasks(view);
  if (!study && changed("desk", "estimate", "standing", "chances", "marks", "time")) drawEstimate(view);
  if (!study && changed("events")) drawEvents(view.events);
  if (!study && changed("events", "time")) drawAges(view.time);
  if (entered || becameReady) $(focus).focus({ preventScroll: true });
}

function drawLayout(main, sheet, { desk, guide, study }) {
  const robot = desk.phase === "robot";
  for (const id of ["sheet", "fleet", "cockpit"]) $(id).hidden = id !== main;
  for (const part of $("sheet").children) part.hidden = part.id !== sheet;
  $("cockpit").className = robot ? "robot" : study ? "study" : "search";
  $("search").hidden = $("spread-card").hidden = $("show-events").hidden = robot;
  $("events-card").hidden = !robot;
  $("guide-card").hidden = !guide;
  $("estimate-card").hidden = Boolean(study);
  $("health-card").hidden = Boolean(study || sheet) || !isOnline();
  $("sum-card").hidden = !study;
  $("fleet-note").hidden = !desk.robot;
}

function drawHeader(sheet, { desk, study, world, ending }) {
  $("back").hidden = !desk.robot || Boolean(ending);
  drawDuty(view);
  $("leave").hidden = !study?.code || ["consent", "done"].includes(desk.phase);
  let context = world || study ? "Simulated search" : desk.robot ?? "";
  if (study?.code) {
    const session = `${sessionName(study.number)}${study.number ? ` of ${study.missions}` : ""}`;
    context = sheet === "reading" || desk.phase === "done" ? study.code : `${study.code} · ${session}`;
  }
  say("context", context);
  // The tab may be in the background, where only its title can ask.
  const asks = isOnline() && !ending && (desk.asked || desk.request);
  let lead = asks ? `● Rate ${desk.request ?? "your trust"}` : desk.robot;
  if (!$("ask").hidden) lead = `● ${view.question.robot || "The robot"} has a question`;
  const title = `${lead ? `${lead} · ` : ""}Supervisor's console`;
  if (document.title !== title) document.title = title;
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
  if (key === "escape" && view.desk.robot) $("back").click();
  const button = { j: "lower", k: "same", l: "higher" }[key];
  const nudge = { a: -0.5, d: 0.5 }[key];
  if (button || nudge) event.preventDefault();
  if (button && !event.repeat) $(button).click();
  if (nudge) moveSpread(nudge);
  if (/^\d$/.test(key)) $("difference").focus();
}

addEventListener("hashchange", openWantedPage);
addEventListener("keydown", onKey);
connect(update, leaveSlider);
