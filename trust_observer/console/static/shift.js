// Who is on duty, the handover, and the notice that the observer has lost its record.

const NOBODY = "Nobody in particular";
let firstRecord = null, acknowledged = null;

function drawDuty({ desk, duty, ending }) {
  const name = desk.handing_over ? "handing over…" : duty.supervisor || NOBODY.toLowerCase();
  $("handover").hidden = !desk.again || Boolean(ending);
  $("duty").hidden = $("handover").hidden || (duty.supervisor === null && !desk.handing_over);
  $("handover").disabled = !isOnline();
  say("duty-name", name);
}

function handOver(name) {
  leaveSlider();
  send("handover", name);
  $("shift").close();
}

function openHandover() {
  const { supervisor, known } = view.duty;
  const choice = (name) => {
    const isOnDuty = name === supervisor && !view.desk.handing_over;
    const button = make("button", { dir: "auto" }, `${name || NOBODY}${isOnDuty ? " (on duty)" : ""}`);
    button.disabled = isOnDuty;
    button.onclick = () => handOver(name);
    return button;
  };
  $("people").replaceChildren(...[...known, ""].map(choice));
  $("newcomer").value = "";
  $("shift").showModal();
}

function clockTime(seconds) {
  const date = new Date(1000 * seconds), isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString("en-GB", { hour: "2-digit", minute: "2-digit", ...(isToday ? {} : { day: "numeric", month: "short" }) });
}

// A console that restarted with the observer cannot know of the record before, but an open page does.
function drawLoss({ record, ending }) {
  firstRecord ??= record?.began;
  const isLost = record && (record.lost || (record.from_start && record.began !== firstRecord));
  $("loss").hidden = !isLost || record.began === acknowledged || Boolean(ending);
  if (!isLost) return;
  const cure = record.saved === false ? " Its state_file setting would keep the record." : "";
  say("loss-text", `The observer restarted at ${clockTime(record.began)}, and its record was lost.${cure}`);
}

$("handover").addEventListener("click", openHandover);
$("newcomer-form").addEventListener("submit", (event) => {
  event.preventDefault();
  handOver($("newcomer").value.trim());
});
$("loss-close").addEventListener("click", () => {
  acknowledged = view.record.began;
  update({});
});
