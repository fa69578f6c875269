// The socket to the console, and the view that it keeps up to date.

const view = {};
const SILENT_SECONDS = 4;
let socket = null, silence = 0, lastId = 0;

const isOnline = () => socket?.readyState === WebSocket.OPEN;

// In a fleet, an address that ends in #/r1 is the page of the robot r1.
const wantedPage = () => location.hash.replace(/^#\/?/, "").slice(0, 256);
const pageLink = (robot) => `#/${robot}`;

// A command is about the robot that is on the screen, whatever the address says by now.
// The console confirms it by the id that this returns.
function send(type, value, robot = view.desk?.robot) {
  refuse("");
  lastId += 1;
  if (isOnline()) socket.send(JSON.stringify({ type, value, robot, id: lastId }));
  return lastId;
}

const openWantedPage = () => send("open", wantedPage());

// The console speaks every second. A link that drops without a word would look open for minutes.
function connect(update, leavePage) {
  const scheme = location.protocol === "https:" ? "wss" : "ws";
  socket = new WebSocket(`${scheme}://${location.host}/ws${location.search}`);
  silence = 0;
  let sentPage = "";
  const watch = setInterval(() => ++silence >= 2 * SILENT_SECONDS && drop(), 500);
  function drop() {
    clearInterval(watch);
    socket.onmessage = socket.onclose = null;
    socket.close();
    update({});
    setTimeout(() => connect(update, leavePage), 1000);
  }
  socket.onclose = drop;
  socket.onopen = () => wantedPage() && openWantedPage();
  socket.onmessage = (event) => {
    silence = 0;
    const { obeyed, ...parts } = JSON.parse(event.data);
    if (obeyed) onObeyed(obeyed);
    // The console sends a page whole when it is opened, and the home page first on a new link.
    sentPage = parts.page ?? sentPage;
    if (sentPage !== wantedPage()) return;
    if ("page" in parts) {
      leavePage();
      for (const name in view) delete view[name];
    }
    update(parts);
  };
}
