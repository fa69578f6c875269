// "What happened": each thing that the observer counted or ignored, why, and how it moved trust.

// An event's badge, and its words as a subject in bold and the rest.
function describe({ event, task, value, note, assisted, yours }) {
  const name = task && task !== "outcome" ? task : "A task";
  if (event === "outcome") {
    const { kind, sign, words } = result(assisted && value >= 0 ? null : value);
    return { kind, sign, lead: name, rest: words };
  }
  return {
    takeover: { kind: "takeover", sign: "!", lead: yours ? "You took over" : "Taken over", rest: task && `during ${task}` },
    handover: { kind: "handover", sign: "⇄", lead: note || NOBODY, rest: "came on duty", why: "" },
    inferred: { kind: "ignored", sign: "→", lead: "The estimate moved", rest: "" },
    report: { kind: "report", sign: "●", lead: `You rated ${value}`, rest: "" },
    cue: { kind: "cue", sign: "i", lead: "Cue:", rest: `${Math.round(value)}% chance of success` },
  }[event] ?? { kind: "ignored", sign: "–", lead: name, rest: "not counted" };
}

// A run of goals that were ignored for one reason is one entry.
function mergeIgnored(events) {
  const merged = [];
  for (const event of events) {
    const last = merged.at(-1);
    const repeats = event.event === "ignored" && ["event", "task", "note"].every((key) => last?.[key] === event[key]);
    if (repeats) last.count += 1;
    else merged.push({ ...event, count: 1 });
  }
  return merged;
}

function trustChange({ event, before, after }) {
  if (event === "ignored" || before === null || after === null) return "";
  const direction = after < before ? "fell" : after > before ? "rose" : "";
  const text = direction ? `${before} → ${after}` : `stays ${after}`;
  return make("span", { class: `change ${direction}` }, make("span", { class: "spoken" }, "trust "), text);
}

function eventEntry(event) {
  const { kind, sign, lead, rest, why = event.note } = describe(event);
  const note = why && why !== rest ? make("small", { class: "why", dir: "auto" }, why) : "";
  const what = make("p", {}, make("b", {}, lead), ` ${rest}${event.count > 1 ? ` (${event.count} times)` : ""} `, note);
  return make("li", { class: kind }, badge(kind, sign), what, trustChange(event), make("small", { "data-time": event.time }));
}

function drawEvents(events) {
  const none = make("li", { class: "empty" }, "Nothing yet. Each task, takeover and rating will be listed here.");
  $("events-key").hidden = !events.some((event) => event.after !== null);
  $(view.world ? "search-events" : "events").replaceChildren(...(events.length ? mergeIgnored(events).map(eventEntry) : [none]));
}

function drawAges(now) {
  for (const age of document.querySelectorAll("[data-time]")) write(age, `${age.dataset.lead ?? ""}${ago(now - age.dataset.time)}`);
}

$("show-events").addEventListener("click", () => {
  drawEvents(view.events);
  drawAges(view.time);
  $("events-dialog").showModal();
});
