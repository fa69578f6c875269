// The supervisor's reports. The console joins presses less than a second apart into one.

const ECHO = 500; // Milliseconds for which the slider ignores the console's older value.
const STEP = 5; // As REPORT_STEP in commands.py.
let holding = 0, levelTouched = -Infinity, unsent = false;

// The rating that this page has given and the console is not known to have sent on: its robot, value and
// supervisor, the id of its last command, and whether that was obeyed or the link was lost.
let given = null;

const subject = () => view.desk.robot || (view.world ? "the swarm" : "the robot");

function drawTrust(desk) {
  // The swarm's model was learned from ratings of trust as such. A robot's verdict needs a chance.
  const { trust, rated_at, drafting, can_report, asked } = desk, isChance = !view.world && !view.study;
  say("trust-title", `Your trust in ${subject()}`);
  say("question", `What is the chance that ${subject()} does its next task well, with no help?`);
  say("lowest", isChance ? "No chance" : "None");
  say("highest", isChance ? "Certain" : "Complete");
  for (const control of document.querySelectorAll("[data-change], #level")) {
    control.disabled = !(can_report && isOnline());
  }
  if ($("level").disabled) letGo();
  const moving = holding || performance.now() - levelTouched < ECHO;
  if (!moving) $("level").value = trust;
  say("trust", moving ? $("level").value : `${+trust.toFixed(1)}`);
  $("trust").classList.toggle("chance", isChance);
  $("trust").classList.toggle("unset", !(rated_at !== null || drafting || moving || view.study?.is_rated));
  $("trust-card").classList.toggle("asking", asked);
  $("skip").hidden = !asked || drafting || Boolean(view.study);
  say("prompt", promptText(desk));
  say("rated-age", $("prompt").textContent === "Rated" ? ago(view.time - rated_at) : "");
}

function promptText({ handing_over, drafting, asked, reports, rated_at, counted }) {
  if (handing_over) return "Handing over…";
  if (drafting) return "Sends when you stop";
  if (asked) return view.study ? "Please report now" : "Please rate now";
  if (view.study) return reports ? `${reports} ${reports > 1 ? "reports" : "report"} sent` : "No report yet";
  if (rated_at === null) return "Not rated yet";
  return counted ? "Rated" : view.time - rated_at < 5 ? "Sent" : "Sent, but not counted yet";
}

function give(value, id = Infinity) {
  given = { robot: view.desk.robot, supervisor: view.duty.supervisor, value, id };
}

function onObeyed(id) {
  if (given && !given.isLost && id >= given.id) given.isObeyed = true;
}

// The page sends no lost rating by itself, as the person may think otherwise by the time that it can.
function drawUnsent() {
  const { desk, duty, ending } = view;
  if (given && !isOnline()) given.isLost = true;
  if (given && isOnline() && desk) {
    const isThere = desk.robot === given.robot && desk.trust === given.value && desk.rated_at !== null;
    const isAnothers = ![duty.supervisor, given.supervisor].includes(null) && duty.supervisor !== given.supervisor;
    if (isAnothers || (!desk.drafting && (given.isLost ? given.isObeyed && isThere : given.isObeyed))) given = null;
  }
  $("unsent").hidden = !given?.isLost || Boolean(ending);
  if ($("unsent").hidden) return;
  say("unsent-text", `The link dropped, so your rating of ${given.value}${given.robot ? ` for ${given.robot}` : ""} may not have arrived.`);
  $("unsent-send").disabled = !isOnline();
}

function sendLevel() {
  if (unsent && !$("level").disabled) give(Number($("level").value), send("trust", Number($("level").value)));
  unsent = false;
}

const sendLevelSoon = throttled(sendLevel);

function moveLevel() {
  levelTouched = performance.now();
  unsent = !holding;
  give(Number($("level").value));
  sendLevelSoon();
  update({});
  setTimeout(() => update({}), ECHO + 10);
}

// A finger that rests on the slider has not finished its report, however long it stays.
function takeHold(event) {
  if ($("level").disabled || event.button) return;
  send("hold");
  holding ||= setInterval(() => send("hold"), 300);
}

function letGo() {
  clearInterval(holding);
  holding = 0;
}

// What the slider holds is about the robot on the screen, and must not pass to the next.
function leaveSlider() {
  sendLevel();
  letGo();
  levelTouched = -Infinity;
}

$("level").addEventListener("input", moveLevel);
$("level").addEventListener("pointerdown", takeHold);
addEventListener("pointerup", () => {
  if (!holding) return;
  letGo();
  moveLevel();
});
// The browser took the touch for a scroll, so it reports nothing.
addEventListener("pointercancel", () => {
  if (holding) given = null;
  letGo();
  levelTouched = -Infinity;
  update({});
});
for (const button of document.querySelectorAll("[data-change]")) {
  button.addEventListener("click", () => {
    sendLevel();
    levelTouched = -Infinity;
    const change = Number(button.dataset.change), isAhead = given?.robot === view.desk.robot && !given.isObeyed && !given.isLost;
    const value = (isAhead ? given.value : view.desk.trust) + STEP * change;
    give(Math.min(Math.max(value, 0), 100), send("report", change));
  });
}
$("skip").addEventListener("click", () => send("skip"));
$("unsent-send").addEventListener("click", () => {
  given = { ...given, id: send("trust", given.value, given.robot), isLost: false, isObeyed: false };
  update({});
});
$("unsent-drop").addEventListener("click", () => {
  given = null;
  update({});
});
