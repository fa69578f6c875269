// The fleet's page, with a row for each robot, and the request that names a robot.

const STATES = {
  working: "Working", idle: "Idle", failed: "Task failed", failing: "Failing",
  silent: "Silent", fault: "Input fault", unheard: "Not heard yet", unknown: "No news",
};
const GAPS = { over_trust: "Over-trusted", under_trust: "Under-trusted", calibrated: "Trust fits", unsure: "Not sure" };
const HOLD = 4000; // Milliseconds after a touch, a key or a move of the mouse for which rows stay put.
const rowItems = new Map();
let heldUntil = 0, pressing = false, lastOpened = "";

function drawFleet({ desk, order, time }, changed, entered) {
  for (const [name, item] of rowItems) {
    if (order.includes(name)) continue;
    item.remove();
    rowItems.delete(name);
  }
  for (const name of order) {
    if (!rowItems.has(name)) addRow(name);
    if (changed(`row ${name}`)) drawRow(rowItems.get(name).firstChild, name, view[`row ${name}`]);
  }
  if (entered || !(pressing || performance.now() < heldUntil)) releaseRows(order);
  drawAges(time);
  say("fleet-summary", summary(order.map((name) => view[`row ${name}`])));
  $("fleet").classList.toggle("stale", desk.stale || !isOnline());
  $("fleet").classList.toggle("blind", desk.show_estimate === "never");
  if (entered) rowItems.get(lastOpened)?.firstChild.focus();
}

function summary(rows) {
  const count = (test) => rows.filter(test).length;
  const watch = count((row) => row.watch), unheard = count((row) => row.state === "unheard");
  const parts = [`${rows.length} ${rows.length > 1 ? "robots" : "robot"}`];
  if (watch || count((row) => !["unheard", "unknown"].includes(row.state))) parts.push(watch ? `${watch} to watch` : "none to watch");
  if (unheard) parts.push(`${unheard} not heard yet`);
  return parts.join(" · ");
}

// A row's link lasts as long as the page, so that it keeps the focus. Only what is inside it changes.
function addRow(name) {
  const item = make("li", {}, make("a", { class: "row card", href: pageLink(name), "data-robot": name }));
  rowItems.set(name, item);
  $("robots").append(item);
}

function drawRow(link, name, row) {
  const state = make("span", { class: `state ${row.state}` }, STATES[row.state]);
  assign(link, { "data-state": row.state, "data-verdict": row.verdict });
  link.classList.toggle("watch", row.watch);
  link.classList.toggle("asked", row.asked);
  link.replaceChildren(
    make("span", { class: "who" }, make("b", { class: "name" }, name), " ", state,
      make("small", row.last_task === null ? {} : { "data-time": row.last_task, "data-lead": "Last task " })),
    trustAgainstDeserved(row),
    recentTasks(row),
    remarks(row),
  );
}

function trustAgainstDeserved({ trust, deserved, verdict, verdict_tasks, state, hidden, asked }) {
  if (hidden) return make("span", { class: "standing hidden" }, asked ? "Hidden until you rate it" : "Hidden while you rate it");
  const overall = state === "failing" && ["calibrated", "under_trust"].includes(verdict) ? " overall" : "";
  const words = `${GAPS[verdict] ?? ""}${verdict_tasks.length ? ` ${verdict === "unsure" ? "about" : "at"} ${listed(verdict_tasks)}` : overall}`;
  const known = trust !== null && deserved !== null;
  const bar = make("svg:svg", { class: "bar", "aria-hidden": true },
    make("svg:line", { class: "track", x1: 0, x2: "100%", y1: 10, y2: 10 }),
    known ? make("svg:line", { class: "gap", x1: percent(trust), x2: percent(deserved), y1: 10, y2: 10 }) : "",
    deserved === null ? "" : make("svg:line", { class: "deserves", x1: percent(deserved), x2: percent(deserved), y1: 0, y2: 20 }),
    trust === null ? "" : make("svg:circle", { cx: percent(trust), cy: 10, r: 6 }));
  const figure = (label, value) => make("small", {}, `${label} `, make("b", { class: label }, value ?? "–"), " ");
  return make("span", { class: "standing" }, figure("trust", trust), figure("deserved", deserved), make("span", { class: "verdict" }, words), bar);
}

function recentTasks({ chances, tasks, more_tasks }) {
  const chance = (tag, value, words) => make(tag, {}, make("span", { class: "spoken" }, `${words} `), percent(value));
  const entry = (own) => make("span", { class: `task ${own.failing ? "failed" : ""}` },
    make("span", {}, own.task || "All tasks"), recentResults(own, tasks),
    chance("b", own.success, "success"), chance("span", own.takeover, "takeover"));
  const rest = !chances.length ? "No task yet" : more_tasks ? `and ${more_tasks} more, with better chances` : "";
  const head = make("span", { class: "task head", "aria-hidden": true }, ...["Task", "Latest", "Success", "Takeover"].map((text) => make("span", {}, text)));
  return make("span", { class: "tasks" }, chances.length ? head : "", ...chances.map(entry), rest && make("small", {}, rest));
}

function remarks({ detail, cue, reference }) {
  const texts = [detail, cue && `“${cue}”`, reference && adjustmentName(reference)].filter(Boolean);
  return texts.length ? make("small", { class: "remarks", dir: "auto" }, texts.join(" · ")) : "";
}

// Moving an element drops its focus, so the other rows are moved around the focused one.
function sortRows(order) {
  const items = order.map((name) => rowItems.get(name));
  if (items.every((item, place) => item === $("robots").children[place])) return;
  const focused = items.findIndex((item) => item.contains(document.activeElement));
  if (focused < 0) return $("robots").append(...items);
  items[focused].before(...items.slice(0, focused));
  items[focused].after(...items.slice(focused + 1));
}

function drawRequest(desk, ending) {
  if (desk?.robot) lastOpened = desk.robot;
  const robot = isOnline() && !ending && desk?.request;
  $("request").hidden = !robot || robot === desk.robot;
  if (!robot) return;
  say("request-text", `What is the chance that ${robot} does its next task well?`);
  say("request-open", `Rate ${robot}`);
  assign($("request-open"), { href: pageLink(robot) });
}

function moveFocus(event) {
  if ($("fleet").hidden || event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const links = [...$("robots").querySelectorAll(".row")], place = links.indexOf(document.activeElement);
  const next = { ArrowDown: place + 1, ArrowUp: Math.max(place - 1, 0), Home: 0, End: links.length - 1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  links[next]?.focus();
}

// Heights are held too, as a row that grows would push those below it.
function holdRows() {
  if (!heldUntil) {
    const heights = [...rowItems.values()].map((item) => [item, item.getBoundingClientRect().height]);
    for (const [item, height] of heights) item.style.height = `${height}px`;
  }
  heldUntil = performance.now() + HOLD;
}

function releaseRows(order) {
  if (heldUntil) for (const item of rowItems.values()) item.style.height = "";
  heldUntil = 0;
  sortRows(order);
}

for (const type of ["pointermove", "pointerdown", "pointerup", "pointercancel", "touchmove", "wheel", "keydown"]) {
  $("robots").addEventListener(type, holdRows, { passive: true });
}
$("robots").addEventListener("pointerdown", () => { pressing = true; });
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => { pressing = false; });
addEventListener("keydown", moveFocus);
$("request-skip").addEventListener("click", () => send("skip", undefined, view.desk.request));
