// The one Streamlit component: it holds one of our elements, and passes data in and events out.

export default function ({ data, parentElement, setTriggerValue }) {
  const element = parentElement.own ??= parentElement.appendChild(document.createElement(data.tag));
  const send = (event) => setTriggerValue("event", event);
  customElements.whenDefined(data.tag).then(() => {
    customElements.upgrade(element);
    element.update(data, send);
  });
}
