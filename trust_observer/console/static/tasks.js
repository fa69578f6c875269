// A robot's kinds of task, the worst first, and the verdict on the supervisor's trust.

const percent = (value) => (value === null ? "–" : `${value}%`);
const listed = (names) => (names.length > 3 ? `${names.slice(0, 2).join(", ")} and ${names.length - 2} more` : new Intl.ListFormat("en-GB").format(names));

// The observer's counts outlast a restart and its log does not, so marks show only where they are whole.
function recentResults({ task, recent, failures, assists }, scores) {
  const own = scores.find(([name]) => name === task)?.[1] ?? [];
  const mark = ({ kind, sign, words }) => make("i", { class: `badge ${kind}`, role: "img", "aria-label": words, title: words }, sign);
  if (own.length >= recent) return make("span", { class: "marks" }, ...own.slice(-recent).map(result).map(mark));
  return make("small", {}, `${failures} of ${recent} failed${assists ? `, ${assists} helped` : ""}`);
}

function drawTasks({ chances, tasks, world }) {
  const entry = (own) => make("tr", { class: own.failing ? "failing" : "" },
    make("th", { scope: "row" }, own.task || "All tasks", own.failing ? make("span", { class: "state failing" }, "Failing") : ""),
    make("td", {}, recentResults(own, tasks)),
    make("td", { class: "success" }, percent(own.success)),
    make("td", {}, percent(own.takeover)));
  $("tasks").hidden = Boolean(world) || !chances.length;
  $("task-rows").replaceChildren(...chances.map(entry));
}

// A failing task is named first, unless the verdict itself is about it.
function verdictText({ verdict, verdict_tasks }, { chances, desk }) {
  const robot = subject(), failing = chances.filter((own) => own.failing && own.task).map((own) => own.task);
  const at = verdict_tasks.length ? ` at ${listed(verdict_tasks)}` : "";
  if (verdict === "over_trust") return `You may trust ${robot} more than it deserves${at}.`;
  const lead = failing.length ? `${robot.replace(/^the /, "The ")} is failing at ${listed(failing)}. ` : "";
  const [it, overall] = lead ? ["it", " overall"] : [robot, ""];
  return lead + ({
    calibrated: `Your trust fits how ${it} is doing${overall}.`,
    unsure: `Not sure whether your trust fits${desk.rated_at === null ? `: you have not rated ${it} yet` : lead ? "" : ` how ${it} is doing${at}`}.`,
    under_trust: `You may trust ${it} less than it deserves${overall}.`,
  }[verdict] ?? "");
}
