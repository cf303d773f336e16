// Uploads the files that are chosen, or dropped anywhere on a page that has a drop zone.

function upload(input) {
  const { mostBytes, tooLarge } = input.form.dataset;
  const bytes = [...input.files].reduce((sum, file) => sum + file.size, 0);
  if (bytes > mostBytes) {
    input.value = "";
    showMessage(tooLarge);
  } else if (input.files.length) {
    input.form.requestSubmit();
  }
}

document.addEventListener("change", ({ target }) => target.id === "files" && upload(target));

// Without these, the browser would leave the page to open the file.
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const input = element("files");
  if (!input) return showMessage("Drop files on the list of plans, or in a replan.");
  input.files = event.dataTransfer.files;
  upload(input);
});

// After Back, the same file must count as a new choice.
addEventListener("pageshow", () => element("files")?.form.reset());
