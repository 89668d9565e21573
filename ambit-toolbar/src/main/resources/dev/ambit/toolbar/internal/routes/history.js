// The history page: a list that can be filtered, beside the chosen request's panels.

function showHistory() {
  const LOST = 'lost-context', ROUTES = 'routes';
  const order = { by: 'worstMs', down: true };
  const filter = h('input', { type: 'search', placeholder: 'Method, path, status or mark', 'aria-label': 'Filter', input: drawList });
  const failedOnly = h('input', { type: 'checkbox', change: drawList });
  const list = h('nav', { 'aria-label': 'Requests' });
  const detail = h('main', {});
  let data = { requests: [] }, chosen = 'Request', stop, loaded;

  const selected = () => location.hash.slice(1);
  const say = (text, level = '') => redraw(detail, h('div', { id: 'panel' }, h('p', { class: 'note ' + level }, text)));

  function drawList() {
    const words = filter.value.toLowerCase().split(/\s+/);
    const shown = data.requests.filter((request) =>
      words.every((word) => `${request.name} ${request.status ?? ''} ${request.id} ${request.marks.join(' ')}`.toLowerCase().includes(word))
      && (!failedOnly.checked || request.failed || request.status >= 400)).reverse();
    const link = (id, ...content) => h('a', { href: '#' + id, 'data-title': id, 'aria-current': id === selected() }, content);
    redraw(list,
      data.lostContext?.sections.length > 0
        && link(LOST, h('span', { class: 'badge warning' }, data.lostContext.summary), h('b', {}, 'Lost context'), h('small', {}, 'Work on threads with no context')),
      shown.map((request) => link(request.id, statusBadge(request), h('b', {}, request.name),
        h('small', {}, [new Date(request.start).toLocaleTimeString(), millis(request.durationMs), request.queries + ' SQL'].join(' · '),
          request.marks.map((mark) => h('span', { class: 'mark warning' }, mark))))),
      shown.length === 0 && h('p', { class: 'note' }, data.requests.length ? 'No request matches.' : 'No request has been recorded yet.'));
  }

  function drawRequest(request) {
    const panel = request.panels.find((candidate) => candidate.title === chosen) ?? request.panels[0];
    const earlier = data.requests.findLast((other) => other.route === request.route && Date.parse(other.start) < Date.parse(request.start));
    chosen = panel?.title;
    redraw(detail,
      h('header', {}, statusBadge(request), h('h2', {}, request.name), drawActions(request, (id) => { location.hash = id; }),
        earlier && h('a', { class: 'link', 'data-title': 'Compare', href: comparisonOf(earlier.id, request.id) }, 'Compare'), h('small', {}, request.id)),
      drawTabs(request.panels, chosen, (title) => { chosen = title; drawRequest(request); }),
      h('div', { id: 'panel', role: 'tabpanel', tabindex: 0, 'aria-label': chosen }, panel && drawSections(panel, request.links)));
  }

  // Shows a view of the whole history, unless another has been chosen by the time it has loaded.
  function show(path, draw) {
    const asked = selected();
    api(path).then((answer) => {
      const [title, ...content] = draw(answer);
      if (asked === selected()) redraw(detail, h('header', {}, h('h2', {}, title)), h('div', { id: 'panel' }, content));
    }, (error) => say(error.message, 'warning'));
  }

  function open() {
    stop?.();
    drawList();
    if (selected() === LOST) {
      redraw(detail, h('header', {}, h('h2', {}, 'Lost context')), h('div', { id: 'panel' }, drawSections(data.lostContext, data.lostContext.links)));
    } else if (selected() === ROUTES) {
      show('routes', (answer) => ['Routes', drawRoutes(answer.routes, order)]);
    } else if (selected().startsWith('compare/')) {
      const [, before, after] = selected().split('/');
      show('comparison?' + new URLSearchParams({ before, after }),
        (view) => ['Compare ' + view.summary, drawChoice(data.requests, [before, after]), drawSections(view, view.links)]);
    } else if (selected()) {
      let first = true;
      stop = follow(selected(), (request) => {
        if (first && request.failed) chosen = 'Exception';
        first = false;
        drawRequest(request);
      }, (error) => say(error.message, 'warning'));
    } else {
      say('Choose a request.');
    }
  }

  async function refresh() {
    const fresh = await api('requests');
    if (JSON.stringify(fresh) !== loaded) {
      loaded = JSON.stringify(data = fresh);
      if (selected() === ROUTES) open();
      else drawList();
    }
  }

  const complain = (error) => say(error.message, 'error');
  const clear = () => api('requests', { method: 'DELETE' }).then(refresh).then(() => { location.hash = ''; }, complain);
  mount(h('div', { class: 'history' },
    h('aside', {},
      h('header', {}, h('h1', {}, 'Ambit'), h('a', { class: 'link', 'data-title': 'Routes', href: '#' + ROUTES }, 'Routes'), h('button', { class: 'link', click: clear }, 'Clear history')),
      h('div', { class: 'filters' }, filter, h('label', {}, failedOnly, 'Failed')),
      list),
    detail));
  addEventListener('hashchange', open);
  setInterval(() => document.hidden || refresh().catch(complain), 2000);
  refresh().then(open, complain);
}
