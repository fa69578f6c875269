// The socket to the console, and small helpers for the other scripts.
// Text from outside reaches the page only as text nodes, never as markup.
"use strict";

const $ = (id) => document.getElementById(id);
const view = { desk: null, world: null, estimate: null, study: null };
let socket = null;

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
  if (isOnline()) socket.send(JSON.stringify({ type, value }));
}

function connect(update) {
  const scheme = location.protocol === "https:" ? "wss" : "ws";
  socket = new WebSocket(`${scheme}://${location.host}/ws${location.search}`);
  socket.onmessage = (event) => update(JSON.parse(event.data));
  socket.onclose = () => {
    update({});
    setTimeout(() => connect(update), 1000);
  };
}
