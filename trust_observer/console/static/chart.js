// The live estimate: trust over time, and the clusters' probabilities.

function drawEstimate({ rows, reports, clusters, profile }) {
  const [now, trust, lower, upper] = rows.at(-1) ?? [0, null, null, null];
  say("estimate", trust === null ? "–" : trust.toFixed(0));
  const range = lower === null ? "" : `likely ${lower.toFixed(0)} to ${upper.toFixed(0)}`;
  say("interval", trust === null ? "none yet" : range);
  drawChart(rows, reports, now);
  const bars = clusters.map(([name, share]) =>
    make("label", {}, `${name} `, make("b", {}, `${Math.round(100 * share)}%`), make("progress", { value: share })),
  );
  $("clusters").replaceChildren(...(bars.length > 1 ? bars : [profile && `Profile: ${profile}`]));
}

function drawChart(rows, reports, now) {
  const { width, height } = $("chart").getBoundingClientRect();
  if (!width) return;
  const span = Math.max(now - (rows[0]?.[0] ?? now), 60);
  const x = (time) => 32 + ((width - 50) * (time - now + span)) / span;
  const y = (trust) => 8 + ((height - 30) * (100 - trust)) / 100;
  const axes = [0, 25, 50, 75, 100].flatMap((level) => [
    make("svg:line", { x1: 32, x2: x(now), y1: y(level), y2: y(level) }),
    make("svg:text", { x: 26, y: y(level) + 4, "text-anchor": "end" }, level),
  ]);
  const gap = [15, 30, 60, 120, 300].find((s) => span / s <= 6) ?? 600 * Math.ceil(span / 3600);
  for (let ago = 0; ago <= span; ago += gap) {
    const label = !ago ? "now" : gap < 60 ? `−${ago} s` : `−${ago / 60} min`;
    axes.push(make("svg:text", { x: x(now - ago), y: height - 4, "text-anchor": "middle" }, label));
  }
  $("axes").replaceChildren(...axes);
  const trace = (column) => rows.filter((r) => r[column] !== null).map((r) => [x(r[0]), y(r[column])]);
  assign($("line"), { points: trace(1).join(" ") });
  assign($("band"), { points: [...trace(2), ...trace(3).reverse()].join(" ") });
  $("reports").replaceChildren(
    ...reports
      .filter(([time]) => rows.length && time >= now - span)
      .map(([time, trust]) => make("svg:circle", { cx: x(Math.min(time, now)), cy: y(trust), r: 4.5 })),
  );
}
