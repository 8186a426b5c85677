// Copies the address bar, which always holds the whole view.

import { define, make } from "../../figures/live/modules/dom.js";

async function copy(text) {
  if (navigator.clipboard) return await navigator.clipboard.writeText(text);
  // Browsers offer no clipboard object to a page served over plain HTTP.
  const field = Object.assign(document.createElement("textarea"), { value: text });
  (document.querySelector("[role=dialog]") ?? document.body).append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  if (!copied) throw new Error("not copied");
}

class CopyLink extends HTMLElement {
  update() {
    const button = make("button", "", {
      type: "button",
      ariaLive: "polite",
      textContent: "Copy link",
    });
    button.onclick = async () => {
      button.textContent = await copy(location.href).then(
        () => "Copied",
        () => "Copy the address bar",
      );
      setTimeout(() => (button.textContent = "Copy link"), 2000);
    };
    if (!this.firstChild) this.append(button);
  }
}

define("mc-copy", CopyLink);
