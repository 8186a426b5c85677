// Copies the address bar, which always holds the whole view.

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // Browsers offer no clipboard object to a page served over plain HTTP.
  const field = Object.assign(document.createElement("textarea"), { value: text });
  (document.querySelector("[role=dialog]") ?? document.body).append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  if (!copied) throw new Error("not copied");
}

export default function ({ parentElement }) {
  const button = parentElement.querySelector("button");
  button.onclick = async () => {
    button.textContent = await copy(location.href).then(() => "Copied", () => "Copy the address bar");
    setTimeout(() => (button.textContent = "Copy link"), 2000);
  };
}
