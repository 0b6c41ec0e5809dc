"use strict";
// Builds elements. Strings always become text nodes, so no name is ever read as markup.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** The dt and dd elements for a list of [term, description]. */
const definitions = (rows) => rows.flatMap(([term, text]) => [html("dt", {}, term), html("dd", {}, text)]);

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** A job's colour, and the colour of text on it. */
const coloursOf = (job) => RUN.colours[JOBS.colours[job]];

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `100px ${getComputedStyle(document.body).fontFamily}`;
const widthInEms = (text) => ruler.measureText(text).width / 100;

/** Says below each list or table that scrolls whether there is more of it, and on which side. */
function showWhatIsHidden() {
  for (const box of document.querySelectorAll(".scroller")) {
    const sides = [
      box.scrollHeight - box.scrollTop - box.clientHeight > 2 && "↓ more below",
      box.scrollWidth - box.scrollLeft - box.clientWidth > 2 && "more to the right →",
    ];
    const hint = box.nextElementSibling;
    hint.hidden = box.scrollHeight <= box.clientHeight + 2 && box.scrollWidth <= box.clientWidth + 2;
    setText(hint, sides.filter(Boolean).join(" · "));
  }
}
