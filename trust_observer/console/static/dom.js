// Small helpers for the other scripts.
// Text from outside reaches the page only as text nodes, never as markup.
"use strict";

const $ = (id) => document.getElementById(id);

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
function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

const say = (id, text) => write($(id), text);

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
  if (seconds >= 172800) return `${Math.round(seconds / 86400)} days ago`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min ago` : `${Math.round(seconds / 3600)} h ago`;
}

function askFirst(title, text, verb, action) {
  say("confirm-title", title);
  say("confirm-text", text);
  say("confirm-yes", verb);
  $("confirm-yes").onclick = action;
  $("confirm").showModal();
}

// A task's result as a class name, a sign and words. A success with help has no value.
function result(value) {
  if (value === null) return { kind: "helped", sign: "!", words: "succeeded with help" };
  if (value < 0) return { kind: "failed", sign: "✗", words: "failed" };
  return value < 1 ? { kind: "partly", sign: "~", words: "partly succeeded" } : { kind: "succeeded", sign: "✓", words: "succeeded" };
}

const badge = (kind, sign) => make("i", { class: `badge ${kind}`, "aria-hidden": true }, sign);
