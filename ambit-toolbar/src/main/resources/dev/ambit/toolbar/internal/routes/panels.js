// Draws what the bar and the history share: a request's actions, a row of tabs, and the chosen panel.

const drawSections = (panel, links = {}) => panel.sections.flatMap((section) => sections[section.type](section, links));

// Links to the request that redirected here, and copies this one. Without a clipboard, it shows the text.
function drawActions(request, open) {
  const NAMES = { curl: 'Copy as curl', markdown: 'Copy as Markdown' };
  const copy = async (button, form) => {
    const text = await api(`requests/${encodeURIComponent(request.id)}/${form}`).catch((error) => error.message);
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = 'Copied';
      setTimeout(() => { button.textContent = NAMES[form]; }, 1500);
    } catch {
      button.getRootNode().querySelector('#panel').append(h('pre', { tabindex: 0 }, text));
      button.getRootNode().querySelector('#panel').lastChild.focus();
    }
  };
  const earlier = request.redirectedFrom;
  return [
    earlier && h('button', { class: 'link earlier', 'data-title': 'Redirected', click: () => open(earlier.id) }, 'Redirected from ' + earlier.name),
    request.exports.map((form) => h('button', { class: 'link', 'data-title': form, click: (event) => copy(event.target, form) }, NAMES[form])),
  ];
}

// One tab stop for the whole row; the arrow keys, Home and End move along it.
function drawTabs(panels, chosen, choose) {
  const tabs = panels.map((panel, i) =>
    h('button', {
      role: 'tab', class: panel.level, 'data-title': panel.title, 'aria-controls': 'panel',
      'aria-selected': panel.title === chosen, tabindex: (chosen ? panel.title === chosen : i === 0) ? 0 : -1,
      click: () => choose(panel.title),
    }, h('b', {}, panel.title), h('span', {}, panel.summary)));
  const move = (event) => {
    const at = tabs.indexOf(event.target);
    const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    tabs.at(to % tabs.length).focus();
  };
  return h('div', { role: 'tablist', 'aria-label': 'Panels', keydown: move }, tabs);
}

// Redraws a part of the page, and gives the focus back to the element that had it.
function redraw(parent, ...content) {
  const name = (element) => element?.dataset.title;
  const focused = name(parent.getRootNode().activeElement);
  parent.replaceChildren(...content.flat(Infinity).filter(Boolean));
  if (focused) [...parent.querySelectorAll('[data-title]')].find((element) => name(element) === focused)?.focus();
}

const isBusy = (request) =>
  !request.end || request.panels.some((panel) => panel.sections.some((section) => section.spans?.some((span) => span.running)));

// Loads a request, and again while its work goes on. Returns a function that stops it.
function follow(id, show, fail) {
  let stopped = false;
  const load = (delay) => api('requests/' + encodeURIComponent(id) + (id === pageRequest ? '?bar=1' : '')).then((request) => {
    if (stopped) return;
    show(request);
    if (isBusy(request) && delay < 10000) setTimeout(load, delay, delay * 1.5);
  }, (error) => stopped || fail(error));
  load(250);
  return () => { stopped = true; };
}
