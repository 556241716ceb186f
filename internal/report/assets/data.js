// The scripts in this folder are joined into one. This one comes first.
"use strict";

/** @typedef {{x: number, y: number}} Point */

/**
 * @typedef {object} Bundle the circuits of a link on any level
 * @property {string} circuits
 * @property {number} capacity
 * @property {number} km
 * @property {number} ms the delay
 */

/** @typedef {Bundle & {parent: number}} Uplink */

/** @typedef {Bundle & {a: number, b: number, weights: [fromA: number, fromB: number]}} Link */

/**
 * @typedef {object} Site
 * @property {string} name
 * @property {number} x
 * @property {number} y
 * @property {"Access" | "Aggregation" | "Backbone"} level
 * @property {string} [router]
 * @property {Uplink} [uplink]
 * @property {Uplink} [backup]
 * @property {number} [send] its gravity factors
 * @property {number} [receive]
 */

/**
 * @typedef {object} Failure
 * @property {string} name
 * @property {number} [node] a location
 * @property {number[]} [links]
 * @property {number[]} [uplinks] the locations that lose their primary uplink
 * @property {number[]} [backups]
 */

/**
 * Ends are numbered through the locations, then the exits, then the stand-ins. A stand-in fares as
 * an access site with its parents would, and sums the traffic of several. Rates may then be negative.
 * @typedef {object} ListedTraffic
 * @property {{parent: number, backup: number}[]} standIns
 * @property {number[]} pairs a source and a destination by turns
 * @property {{name: string, rates: number[]}[]} matrices
 */

/**
 * @typedef {object} Design
 * @property {Site[]} sites
 * @property {Link[]} links
 * @property {{name: string, locations: number[]}[]} exits
 * @property {ListedTraffic} traffic
 * @property {Failure[]} failures the first is the intact network
 * @property {{from: number, to: number, ms: number}[]} delayLimits between ends
 * @property {number} maxDelayMs between any two locations, or 0
 * @property {number} failureLimit the utilisation allowed after a failure
 * @property {{upTo: number, colour: string}[]} bands
 * @property {number} minZoom
 * @property {number} maxZoom
 */

/** @type {Design} */
const design = JSON.parse(one("#design").textContent ?? "");

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {T}
 */
function one(selector, within = document) {
  return /** @type {T} */ (within.querySelector(selector));
}

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {T[]}
 */
function all(selector, within = document) {
  return /** @type {T[]} */ ([...within.querySelectorAll(selector)]);
}

/**
 * Makes an element. Strings become text nodes, so a name is never read as markup.
 * @param {string} tag
 * @param {string} className
 * @param {...(string | Node)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {number} value */
function threeDigits(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

/** @param {number} bitsPerSecond */
function formatRate(bitsPerSecond) {
  const step = Math.min(4, Math.max(0, Math.floor(Math.log10(bitsPerSecond) / 3)));
  return `${threeDigits(bitsPerSecond / 1000 ** step)} ${["", "k", "M", "G", "T"][step]}bit/s`;
}

/** @param {number} share */
function formatPercent(share) {
  return `${Math.round(100 * share).toLocaleString("en")}%`;
}

/**
 * Only no loss at all reads as 0%, and only all of it as 100%.
 * @param {number} share
 */
function formatLoss(share) {
  if (share <= 0) return "0%";
  if (share < 0.001) return "<0.1%";
  if (share < 0.1) return `${Math.round(1000 * share) / 10}%`;
  return share < 1 - 1e-8 ? formatPercent(Math.min(0.99, share)) : "100%";
}

/** @param {number} ms */
function formatDelay(ms) {
  return `${ms.toFixed(2)} ms`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} km */
function formatKm(km) {
  return `${km.toLocaleString("en", { maximumFractionDigits: km < 10 ? 1 : 0 })} km`;
}

/**
 * Makes an SVG path.
 * @param {Point[][]} lines
 * @param {Record<string, string | number>} attributes
 */
function stroke(lines, attributes) {
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  path.setAttribute("d", lines.map((line) => `M${line.map(({ x, y }) => `${x} ${y}`).join(" ")}h0`).join(""));
  for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, String(value));
  return path;
}

/** @param {Link} link */
function linkName(link) {
  return `${design.sites[link.a].name} – ${design.sites[link.b].name}`;
}

/** @param {number} utilization */
function colourOf(utilization) {
  return (design.bands.find((band) => utilization <= band.upTo) ?? design.bands[0]).colour;
}
