// The socket to the console, and small helpers for the other scripts.
// Text from outside reaches the page only as text nodes, never as markup.
"use strict";

const $ = (id) => document.getElementById(id);
const view = {};
const SILENT_SECONDS = 4;
let socket = null, silence = 0;

function make(tag, attributes = {}, ...children) {
  const element = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  element.append(...children);
  return assign(element, attributes);
}

function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// Screen readers announce every change, so leave equal text alone.
function say(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
}

const isOnline = () => socket?.readyState === WebSocket.OPEN;

function send(type, value) {
  refuse("");
  if (isOnline()) socket.send(JSON.stringify({ type, value }));
}

// At most ten calls a second, and always the last.
function throttled(action) {
  let timer = 0;
  return () => {
    timer ||= setTimeout(() => { timer = 0; action(); }, 100);
  };
}

function ago(seconds) {
  if (seconds < 5) return "just now";
  if (seconds < 90) return `${5 * Math.floor(seconds / 5)} s ago`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min ago` : `${Math.round(seconds / 3600)} h ago`;
}

function askFirst(title, text, verb, action) {
  say("confirm-title", title);
  say("confirm-text", text);
  say("confirm-yes", verb);
  $("confirm-yes").onclick = action;
  $("confirm").showModal();
}

// The console speaks every second. A link that drops without a word would look open for minutes.
function connect(update) {
  const scheme = location.protocol === "https:" ? "wss" : "ws";
  socket = new WebSocket(`${scheme}://${location.host}/ws${location.search}`);
  silence = 0;
  const watch = setInterval(() => ++silence >= 2 * SILENT_SECONDS && drop(), 500);
  function drop() {
    clearInterval(watch);
    socket.onmessage = socket.onclose = null;
    socket.close();
    update({});
    setTimeout(() => connect(update), 1000);
  }
  socket.onclose = drop;
  socket.onmessage = (event) => {
    silence = 0;
    update(JSON.parse(event.data));
  };
}
