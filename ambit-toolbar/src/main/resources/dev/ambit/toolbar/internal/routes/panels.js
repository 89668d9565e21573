// Draws a request's panels: a row of tabs, and the sections of the chosen one.

const TIME_COLUMNS = new Set(['At', 'Took', 'Waited']);
const UNWRAPPED_COLUMNS = new Set(['Bound at', 'Called from', 'Opened at', 'Thread']);

const sections = {
  note: (section) => h('p', { class: 'note ' + section.level }, section.text),

  code: (section) => [h('h3', {}, section.title), h('pre', { tabindex: 0 }, section.text)],

  table(section) {
    const kind = (i) => ({ class: TIME_COLUMNS.has(section.columns[i]) ? 'time' : '' });
    const short = (text, i) => text.length < 30 || UNWRAPPED_COLUMNS.has(section.columns[i]);
    const cell = (text, i) => h('td', { class: kind(i).class + (short(text, i) ? ' short' : '') }, text);
    return [
      h('h3', {}, section.title),
      h('table', { class: section.columns.length === 2 ? 'pairs' : '' },
        h('thead', {}, h('tr', {}, section.columns.map((name, i) => h('th', { scope: 'col', ...kind(i) }, name)))),
        h('tbody', {}, section.rows.map((row) => h('tr', {}, row.map(cell))))),
    ];
  },

  timeline(section) {
    const total = Math.max(section.responseMs, ...section.spans.map((span) => span.endMs)) || 1;
    const stretch = (kind, from, to, title) => {
      const element = h('i', { class: kind, title });
      element.style.left = (100 * from) / total + '%';
      element.style.width = (100 * (to - from)) / total + '%';
      return element;
    };
    const lanes = new Map();
    for (const span of section.spans) {
      if (!lanes.has(span.thread)) lanes.set(span.thread, []);
      if (span.startMs > span.queuedMs) {
        lanes.get(span.thread).push(stretch('wait', span.queuedMs, span.startMs, 'waited ' + millis(span.startMs - span.queuedMs)));
      }
      lanes.get(span.thread).push(
        stretch(span.outlived ? 'late' : 'work', span.startMs, span.endMs, span.label + ', ' + millis(span.endMs - span.startMs)));
    }
    const key = (kind, text) => h('span', {}, h('i', { class: kind }), text);
    return [
      h('h3', {}, section.title),
      h('div', { class: 'timeline', role: 'img', 'aria-label': 'A lane for each thread. The table below has the same data.' },
        [...lanes].flatMap(([thread, stretches]) => [
          h('span', {}, thread),
          h('div', { class: 'lane' }, stretches, stretch('response', section.responseMs, section.responseMs, 'the response is complete')),
        ]),
        h('span', {}),
        h('div', { class: 'axis' }, [0, 0.25, 0.5, 0.75, 1].map((part) => h('span', {}, millis(total * part))))),
      h('div', { class: 'legend' },
        key('work', 'working'), key('wait', 'waiting to run'), key('late', 'outlived the response'), key('response', 'response complete')),
    ];
  },
};

const drawSections = (panel) => panel.sections.flatMap((section) => sections[section.type](section));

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
  parent.replaceChildren(...content.flat().filter(Boolean));
  if (focused) [...parent.querySelectorAll('[data-title]')].find((element) => name(element) === focused)?.focus();
}

const isBusy = (request) =>
  !request.end || request.panels.some((panel) => panel.sections.some((section) => section.spans?.some((span) => span.running)));

// Loads a request, and again while its work goes on. Returns a function that stops it.
function follow(id, show, fail) {
  let stopped = false;
  const load = (delay) => api('/' + encodeURIComponent(id)).then((request) => {
    if (stopped) return;
    show(request);
    if (isBusy(request) && delay < 10000) setTimeout(load, delay, delay * 1.5);
  }, (error) => stopped || fail(error));
  load(250);
  return () => { stopped = true; };
}
