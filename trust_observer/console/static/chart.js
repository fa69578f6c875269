// Trust over time, with the robot's tasks in a lane of their own below it.

const LONGEST_SPAN = 900, LANE = 24;

function drawChart({ rows = [], deserved = [] }, { reports, outcomes, cues }, time) {
  const { width, height } = $("chart").getBoundingClientRect();
  if (!width) return;
  const series = [rows, reports, outcomes].filter((points) => points.length);
  const now = Math.max(time, ...series.map((points) => points.at(-1)[0]));
  const longest = Math.max(LONGEST_SPAN, rows.length && rows.at(-1)[0] - rows[0][0]);
  const span = Math.min(Math.max(60, ...series.map((points) => now - points[0][0])), longest);
  const recent = (points) => points.filter(([at]) => at >= now - span);
  const floor = height - 22 - (outcomes.length ? LANE : 0);
  const x = (at) => 46 + ((width - 64) * (Math.min(at, now) - now + span)) / span;
  const y = (trust) => 8 + ((floor - 8) * (100 - trust)) / 100;
  const label = (at, level, text, anchor) => make("svg:text", { x: at, y: level + 4, "text-anchor": anchor }, text);

  const axes = (floor > 110 ? [0, 25, 50, 75, 100] : [0, 50, 100]).flatMap((level) => [
    make("svg:line", { x1: 46, x2: x(now), y1: y(level), y2: y(level) }),
    label(32, y(level), level, "end"),
  ]);
  const most = Math.min(6, width / 80);
  const gap = [15, 30, 60, 120, 300].find((s) => span / s <= most) ?? 600 * Math.ceil(span / 600 / most);
  for (let back = 0; back <= span; back += gap) {
    const text = !back ? "now" : gap < 60 ? `−${back} s` : `−${back / 60} min`;
    axes.push(label(x(now - back), height - 8, text, "middle"));
  }
  const lane = floor + LANE / 2 + 4;
  if (outcomes.length) axes.push(label(34, lane, "tasks", "end"));
  $("axes").replaceChildren(...axes);

  const point = (row, column) => [x(row[0]), y(row[column])];
  const trace = (run, column) => run.filter((row) => row[column] !== null).map((row) => point(row, column));
  const runs = unbroken(withDeserved(recent(rows), deserved));
  const path = (points) => ({ d: runs.map(points).filter((run) => run.length).map((run) => `M${run.join("L")}`).join("") });
  assign($("line"), path((run) => trace(run, 1)));
  assign($("band"), path((run) => [...trace(run, 2), ...trace(run, 3).reverse()]));
  assign($("deserved"), path((run) => trace(run, 4)));
  $("reports").replaceChildren(...trace(recent(reports), 1).map(([cx, cy]) => make("svg:circle", { cx, cy, r: 4.5 })));
  $("cues").replaceChildren(...recent(cues).map(([at]) => make("svg:line", { x1: x(at), x2: x(at), y1: y(100), y2: y(0) })));
  // Failures are drawn last, so that a run of successes cannot cover one.
  const tasks = recent(outcomes), failed = tasks.filter(([, value]) => value < 0);
  $("outcomes").replaceChildren(
    ...[...tasks.filter(([, value]) => value >= 0), ...failed].map(([at, value]) => {
      const { kind, sign } = result(value);
      return make("svg:g", { class: kind, transform: `translate(${x(at)} ${lane})` },
        make("svg:circle", { r: 8 }), make("svg:text", {}, sign));
    }),
  );
  const record = tasks.length ? ` ${failed.length} of the robot's last ${tasks.length} tasks failed.` : "";
  assign($("chart"), { "aria-label": `Trust over time.${record}` });
  const shown = { estimate: rows, deserved, cues, helped: tasks.filter(([, value]) => value === null) };
  for (const key of document.querySelectorAll("[data-for]")) key.hidden = !shown[key.dataset.for].length;
}

// Deserved trust comes as its changes, and becomes a last column of the rows.
function withDeserved(rows, changes) {
  let next = 0;
  return rows.map((row) => {
    while (next < changes.length && changes[next][0] <= row[0]) next += 1;
    return [...row, changes[next - 1]?.[1] ?? null];
  });
}

// The lines break where the observer gave no estimates, which come at every step while it runs.
function unbroken(rows) {
  const gaps = rows.map((row, index) => (index ? row[0] - rows[index - 1][0] : Infinity));
  const longest = 2.5 * Math.min(...gaps), runs = [];
  rows.forEach((row, index) => (index && gaps[index] <= longest ? runs.at(-1).push(row) : runs.push([row])));
  return runs;
}
