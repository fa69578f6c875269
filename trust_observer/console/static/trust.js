// The supervisor's reports. The console joins presses less than a second apart into one.

const ECHO = 500; // Milliseconds for which the slider ignores the console's older value.
let holding = 0, levelTouched = -Infinity, unsent = false;

const subject = () => view.desk.robot || (view.world ? "the swarm" : "the robot");

function drawTrust({ trust, reports, drafting, can_report, asked, handing_over, robot }) {
  say("trust-title", `Your trust in ${subject()}`);
  say("question", `How far do you trust ${robot || "it"} to do its next task well?`);
  for (const control of document.querySelectorAll("[data-change], #level")) {
    control.disabled = !(can_report && isOnline());
  }
  if ($("level").disabled) letGo();
  const moving = holding || performance.now() - levelTouched < ECHO;
  if (!moving) $("level").value = trust;
  say("trust", moving ? $("level").value : `${+trust.toFixed(1)}`);
  $("trust").classList.toggle("unset", !(reports || drafting || moving || view.study?.is_rated));
  $("trust-card").classList.toggle("asking", asked);
  $("skip").hidden = !asked || drafting || Boolean(view.study);
  let prompt = reports ? `${reports} ${reports > 1 ? "reports" : "report"} sent` : "No report yet";
  if (asked) prompt = "Please report now";
  if (drafting) prompt = "Sends when you stop";
  say("prompt", handing_over && !view.study ? "Handing over…" : prompt);
}

function sendLevel() {
  if (unsent && !$("level").disabled) send("trust", Number($("level").value));
  unsent = false;
}

const sendLevelSoon = throttled(sendLevel);

function moveLevel() {
  levelTouched = performance.now();
  unsent = !holding;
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
  letGo();
  levelTouched = -Infinity;
  update({});
});
for (const button of document.querySelectorAll("[data-change]")) {
  button.addEventListener("click", () => {
    sendLevel();
    levelTouched = -Infinity;
    send("report", Number(button.dataset.change));
  });
}
$("skip").addEventListener("click", () => send("skip"));
