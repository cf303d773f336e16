// Helpers for making elements and measuring text.

// Appends a new element. Names only ever enter the page as text, so none can become markup.
function addElement(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Appends a path of a CSS class, unless its data `d` is empty.
function addPath(parent, className, d, attributes = {}) {
  if (d) return addElement(parent, "path", { class: className, ...attributes, d });
}

const byId = (id) => document.getElementById(id);

// The path data of a rectangle. Short numbers are much quicker to write and to parse.
function rectangle(left, right, middle, height) {
  const short = (number) => Math.round(10 * number) / 10;
  const start = short(left);
  return `M${start} ${short(middle - height / 2)}H${short(right)}v${short(height)}H${start}z`;
}

const textMeasurer = document.createElement("canvas").getContext("2d");
textMeasurer.font = "12px system-ui, sans-serif";
const textWidth = (text) => textMeasurer.measureText(text).width;

// Binary search: the index of the first item that passes a test which all later ones pass too.
function bisect(items, passes) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

// A name in `width` pixels. Long names tend to differ at their ends, so the middle goes.
function shortened(name, width) {
  const letters = [...name];
  let text = name;
  for (let kept = Math.min(letters.length - 1, 120); kept > 2 && textWidth(text) > width; kept--) {
    const tail = Math.floor(kept / 3);
    text = letters.slice(0, kept - tail).join("") + "…" + letters.slice(-tail).join("");
  }
  return text;
}
