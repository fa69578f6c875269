// The map. The square is drawn 100 units wide, with north up.

function drawMap(world) {
  const scale = 100 / world.side;
  const place = ([x, y]) => [x * scale, 100 - y * scale];
  const mark = (point, shape, label) =>
    make("svg:g", { transform: `translate(${place(point)})` }, shape, make("svg:text", {}, label));
  const [cx, cy] = place(world.centre);
  assign($("map"), { viewBox: "-3 -3 106 106" });
  assign($("region"), { width: 100, height: 100 });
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
