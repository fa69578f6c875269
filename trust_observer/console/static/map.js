// The search: its map, its gauges and the spread slider.
// The square is drawn 100 units wide, with north up.

function drawMap(world) {
  const scale = 100 / world.side;
  const place = ([x, y]) => [x * scale, 100 - y * scale];
  const mark = (point, shape, label) =>
    make("svg:g", { transform: `translate(${place(point)})` }, shape, make("svg:text", {}, label));
  const [cx, cy] = place(world.centre);
  assign($("grid"), { d: [20, 40, 60, 80].map((at) => `M${at} 0V100M0 ${at}H100`).join("") });
  assign($("trail"), { points: world.path.map(place).reverse().join(" ") });
  assign($("ring"), { cx, cy, r: world.radius * scale });
  $("agents").replaceChildren(
    ...world.agents.map(place).map(([x, y]) => make("svg:circle", { cx: x, cy: y, r: 0.8 })),
  );
  const square = { x: -1.7, y: -1.7, width: 3.4, height: 3.4 };
  $("suspected").replaceChildren(...world.suspected.map((p) => mark(p, make("svg:rect", square), "?")));
  $("confirmed").replaceChildren(...world.confirmed.map((p) => mark(p, make("svg:circle", { r: 2 }), "✓")));
  say("found", `${world.confirmed.length} of ${world.survivors}`);
  say("fuel-text", `${Math.ceil(world.fuel)}%`);
  $("fuel").value = world.fuel;
}

function drawSearch({ phase, again, smoke, spread }, world, guide) {
  const [title, text] = {
    ready: ["Find the survivors", "A wide swarm flies faster. A narrow one confirms more of what it passes. Report your trust whenever it changes."],
    paused: ["Paused", "Report your trust to go on, even if it is the same."],
    halted: ["Paused", "The mission will go on by itself once the fault is put right."],
    over: ["Out of fuel", `The swarm found ${world?.confirmed.length} of ${world?.survivors} survivors.`],
  }[phase] ?? ["", ""];
  $("curtain").hidden = !title;
  say("curtain-title", title);
  say("curtain-text", text);
  $("start").hidden = phase !== "ready";
  $("again").hidden = phase !== "over" || !again;
  $("search").classList.toggle("smoky", smoke && phase !== "ready");
  say("air", smoke && phase !== "ready" ? "Smoke" : "");
  $("spread").disabled = !(isOnline() && ["ready", "flying"].includes(phase));
  if (spread && performance.now() - spreadTouched > 1000) $("spread").value = spread;
  showSpread();
  say("adjusted", guide?.reference && phase === "flying" ? `adjusted to ${world.radius.toFixed(1)}` : "");
}

let spreadTouched = -Infinity;
const sendSpread = throttled(() => $("spread").disabled || send("spread", Number($("spread").value)));

function showSpread() {
  say("spread-text", `${Number($("spread").value).toFixed(1)} km`);
}

function moveSpread(by = 0) {
  if ($("spread").disabled) return;
  $("spread").value = Number($("spread").value) + by;
  spreadTouched = performance.now();
  showSpread();
  sendSpread();
}

$("spread").addEventListener("input", () => moveSpread());
$("start").addEventListener("click", () => send("start"));
$("again").addEventListener("click", () => send("next"));
