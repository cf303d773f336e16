// Names only ever enter the page as text nodes, so none can become markup.
function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const byId = (id) => document.getElementById(id);
const box = (left, right, middle, height) =>
  `M${left.toFixed(1)} ${middle - height / 2}H${right.toFixed(1)}v${height}H${left.toFixed(1)}z`;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "12px system-ui, sans-serif";
const textWidth = (text) => ruler.measureText(text).width;

// The place of the first item that passes a test which all later ones pass too.
function firstWhere(items, passes) {
  let low = 0, high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

// A name in so many pixels. Long names tend to differ at their ends, so the middle goes.
function shortened(name, room) {
  const letters = [...name];
  let text = name;
  for (let kept = Math.min(letters.length - 1, 120); kept > 2 && textWidth(text) > room; kept--) {
    const tail = Math.floor(kept / 3);
    text = letters.slice(0, kept - tail).join("") + "…" + letters.slice(-tail).join("");
  }
  return text;
}
