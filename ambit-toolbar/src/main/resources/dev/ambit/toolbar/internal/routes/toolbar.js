// The one script. The server puts the styles and the other files in the places marked for them.
// It builds elements and sets their text, and never parses HTML, so no value can become markup.
(() => {
  'use strict';
  const script = document.currentScript;
  // Not script.src, which a later <base href> would move to another origin.
  const base = new URL('.', new URL(script.getAttribute('src'), location.href));
  const pageRequest = script.dataset.request;
  const styles = '/* styles */';

  function h(tag, attributes, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (typeof value === 'function') element.addEventListener(name, value);
      else element.setAttribute(name, value);
    }
    element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
    return element;
  }

  async function api(path, options) {
    const response = await fetch(new URL('api/' + path, base), options);
    const text = await response.text();
    if (response.ok) return response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : text;
    throw new Error(text.startsWith('{') ? JSON.parse(text).error : text);
  }

  // Outside the body, which htmx and Turbo replace. A constructed sheet needs no style-src.
  function mount(...content) {
    const host = document.createElement('ambit-toolbar');
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    host.attachShadow({ mode: 'open' }).adoptedStyleSheets = [sheet];
    host.shadowRoot.append(...content);
    document.documentElement.append(host);
    return host;
  }

  const millis = (ms) => (ms < 10 ? ms.toFixed(2) : ms.toFixed(0)) + ' ms';

  function statusBadge(request) {
    const level = request.failed || request.status >= 500 ? 'error' : request.status >= 400 ? 'warning' : 'good';
    const text = request.status ?? (request.failed ? 'failed' : request.end ? 'done' : '…');
    return h('span', { class: 'badge ' + level }, String(text));
  }

  /* parts */

  script.remove();
  if (document.querySelector('ambit-toolbar')) return;
  if (pageRequest) showBar();
  else showHistory();
})();
