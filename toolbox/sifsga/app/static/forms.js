// Sends forms without leaving the page, so that the focus, the scrolling and typed text stay.
//
// form[data-live]     is sent so, and the answer's <main> replaces this one.
// form[data-with]     also sends the fields of the forms with these ids.
// form[data-confirm]  asks first.
// select[data-submits] sends its form once a choice is made.
// button[data-then]   names the control that gets the focus afterwards.

const UNREACHABLE =
  "sifsga does not answer. Start it again, and open its new address. Your plans are safe.";
const element = (id) => document.getElementById(id);
const edited = new Set();
let sending = Promise.resolve();

function showMessage(text) {
  element("message").textContent = text;
  element("message").hidden = !text;
}

function companions(form) {
  return (form.dataset.with ?? "").split(" ").map(element).filter(Boolean);
}

// The fields in which something was typed or chosen that the server has not got.
function unsentFields(main, sentForms) {
  const fields = [...main.querySelectorAll("[id][name]:is(input, select):not([data-submits])")];
  return fields.filter((field) => edited.has(field.id) && !sentForms.includes(field.form));
}

function showFaultyColumn() {
  const heading = document.querySelector("th.at-fault");
  const box = heading?.closest(".sideways");
  box?.scrollTo(heading.offsetLeft + (heading.offsetWidth - box.clientWidth) / 2, 0);
}

function replaceMain(main, sentForms, focusId) {
  const old = element("main");
  const unsent = unsentFields(old, sentForms);
  const offsets = [...old.querySelectorAll(".sideways[id]")].map((box) => [box.id, box.scrollLeft]);
  const top = element(focusId)?.getBoundingClientRect().top;
  old.replaceWith(main);
  edited.clear();
  for (const { id, value, checked } of unsent) {
    Object.assign(element(id) ?? {}, { value, checked });
    edited.add(id);
  }
  for (const [id, left] of offsets) element(id)?.scrollTo(left, 0);
  const focused = element(focusId);
  (focused ?? main).focus({ preventScroll: true });
  if (focused && top !== undefined) scrollBy(0, focused.getBoundingClientRect().top - top);
  showFaultyColumn();
  main.querySelector(".problem")?.scrollIntoView({ block: "nearest" });
  element("announcement").textContent = `Updated. ${main.querySelector("h1").textContent}`;
}

async function send(form, body, submitter) {
  const response = await fetch(form.getAttribute("action"), { method: "POST", body });
  const text = await response.text();
  const main = new DOMParser().parseFromString(text, "text/html").getElementById("main");
  if (main?.className === element("main").className) {
    const focusId = (response.ok && submitter?.dataset.then) || document.activeElement.id;
    const sentForms = response.ok ? [form, ...companions(form)] : [];
    replaceMain(main, sentForms.map((each) => element(each.getAttribute("id")) ?? each), focusId);
  } else if (response.ok) {
    location.assign(response.url);
  } else {
    showMessage(main?.querySelector("#cause")?.textContent ?? text);
  }
}

document.addEventListener("input", ({ target }) => target.type !== "file" && edited.add(target.id));

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return event.preventDefault();
  if (!("live" in form.dataset)) return document.body.setAttribute("aria-busy", true);
  event.preventDefault();
  showMessage("");
  const body = new URLSearchParams(new FormData(form, event.submitter));
  document.body.setAttribute("aria-busy", true);
  const done = (sending = sending
    .then(() => send(form, body, event.submitter))
    .catch(() => showMessage(UNREACHABLE))
    .finally(() => sending === done && document.body.removeAttribute("aria-busy")));
});

document.addEventListener("formdata", ({ target, formData }) => {
  for (const field of companions(target).flatMap((form) => [...form.elements])) {
    if (field.name && field.type !== "submit") formData.set(field.name, field.value);
  }
}, true);

// Arrow keys change a closed drop-down at every step. Such a choice counts at Enter, or on leaving.
let isBrowsing = false;
let undecided = null;

function decide() {
  undecided?.form.requestSubmit();
  undecided = null;
}

document.addEventListener("pointerdown", () => (isBrowsing = false));
document.addEventListener("keyup", () => (isBrowsing = false));
document.addEventListener("keydown", (event) => {
  isBrowsing = event.key !== "Enter";
  if (undecided && !isBrowsing) {
    event.preventDefault();
    decide();
  }
});
document.addEventListener("focusout", decide);
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-submits]")) return;
  undecided = target;
  if (!isBrowsing) decide();
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-back]")) history.back();
  if (target.matches("[data-print]")) print();
  if (target.matches("[aria-controls]")) {
    const editor = element(target.getAttribute("aria-controls"));
    editor.hidden = !editor.hidden;
    target.setAttribute("aria-expanded", !editor.hidden);
    if (!editor.hidden) editor.querySelector("[name=end]").focus();
  }
});

showFaultyColumn();
addEventListener("pageshow", () => document.body.removeAttribute("aria-busy"));

// The cookie has the token now, so it need not stay in sight.
const address = new URL(location);
address.searchParams.delete("token");
history.replaceState(null, "", address);
