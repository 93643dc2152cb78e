// Checks an address as it is typed. The server checks again on submit, so a failure here shows nothing and blocks nothing.

const looksWhole = /@.+\..{2,}/;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function ask(input, signal) {
  const form = input.form;
  const clientId = form?.elements.clientId?.value;
  const url = form?.dataset.mvClientPreFlight && clientId
    ? form.dataset.mvClientPreFlight.replace(/\/0(?=\/pre-flight)/, `/${clientId}`)
    : input.dataset.mvPreFlight;
  const token = form?.elements.__RequestVerificationToken?.value;
  return fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...(token && { RequestVerificationToken: token }) },
    body: JSON.stringify({ email: input.value, channel: form?.dataset.mvChannel }),
    signal,
  });
}

function watch(input) {
  const hint = input.nextElementSibling;
  const field = input.closest(".mv-field");
  let timer, request;

  function offer(address) {
    const [before, after] = hint.dataset.suggest.split("%{address}");
    const button = element("button", { type: "button" }, address);
    button.addEventListener("click", () => {
      input.value = address;
      input.focus();
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
    hint.append(element("span", {}, before, button, after ?? ""));
  }

  function show(answer) {
    input.setAttribute("aria-invalid", !answer.ok);
    if (!answer.ok) hint.append(element("span", { className: "mv-hint-bad" }, `${hint.dataset.subject} ${answer.messages[0]}`));
    else if (!answer.suggestion) hint.append(element("span", { className: "mv-hint-good" }, hint.dataset.ok));
    if (answer.suggestion) offer(answer.suggestion);
  }

  async function check() {
    request = new AbortController();
    try {
      const response = await ask(input, request.signal);
      if (response.ok) show(await response.json());
    } catch {
      // Offline, or overtaken by more typing.
    }
  }

  function changed() {
    clearTimeout(timer);
    request?.abort();
    hint.replaceChildren();
    input.removeAttribute("aria-invalid");
    field?.querySelectorAll("[data-mv-superseded]").forEach((stale) => stale.remove());
    // Someone who is halfway through an address is not told at once that it is incomplete.
    if (input.value.trim()) timer = setTimeout(check, looksWhole.test(input.value) ? 350 : 2000);
  }

  input.addEventListener("input", changed);
  if (input.form?.dataset.mvClientPreFlight) input.form.elements.clientId.addEventListener("change", changed);

  const tick = field?.querySelector("[data-mv-suggestion]");
  if (tick) {
    offer(tick.dataset.mvSuggestion);
    tick.remove();
  }
}

document.querySelectorAll("[data-mv-pre-flight]").forEach(watch);
