// Shows how far the search is, and goes on to its plan when it ends.

const POLL_MILLISECONDS = 250;

function showProgress({ status, share, figures }) {
  if (element("status").textContent !== status) element("status").textContent = status;
  if (share !== undefined) element("progress").value = share;
  element("best").hidden = !figures.length;
  element("figures").replaceChildren(
    ...figures.map(([label, text]) => {
      const figure = document.createElement("div");
      figure.appendChild(document.createElement("dt")).textContent = label;
      figure.appendChild(document.createElement("dd")).textContent = text;
      return figure;
    }),
  );
}

async function poll() {
  try {
    const progress = await (await fetch(element("progress").dataset.source)).json();
    if (progress.hasEnded) return location.replace(location.pathname);
    showProgress(progress);
    setTimeout(poll, POLL_MILLISECONDS);
  } catch {
    showMessage(UNREACHABLE);
  }
}

poll();
