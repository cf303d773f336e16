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
