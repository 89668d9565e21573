// The bar at the foot of a page, and the drawer that opens above it.

function showBar() {
  const CALLS = 'Fetch';
  const calls = [];
  const drawer = h('section', { id: 'panel', class: 'drawer', role: 'tabpanel', tabindex: 0, hidden: '' });
  const bar = h('div', { class: 'bar', role: 'region', 'aria-label': 'Ambit debug toolbar' });
  let request, problem, chosen, stop;
  let folded = remembered();

  function remembered(value) {
    try {
      if (value !== undefined) sessionStorage.setItem('ambit-toolbar-folded', value);
      return sessionStorage.getItem('ambit-toolbar-folded') === 'true';
    } catch {
      return Boolean(value); // storage is blocked
    }
  }

  function open(id) {
    stop?.();
    stop = follow(id, (loaded) => { request = loaded; problem = null; draw(); }, (error) => {
      request = null;
      problem = error instanceof TypeError ? 'This page may not fetch the toolbar’s data. Open the history.' : error.message;
      draw();
    });
  }

  function drawCalls() {
    const row = (call) => h('tr', {},
      h('td', { class: 'short' }, call.kind), h('td', { class: 'short' }, String(call.status || '')),
      h('td', {}, call.id
        ? h('button', { class: 'link', 'data-title': call.id, click: () => { chosen = 'Request'; open(call.id); } }, call.path)
        : call.path),
      h('td', { class: 'time short' }, millis(call.ms)));
    return calls.length === 0 ? h('p', { class: 'note' }, 'This page has finished no fetch or XHR call yet.') : [
      h('h3', {}, 'This page’s calls'),
      h('table', {},
        h('thead', {}, h('tr', {}, ['Kind', 'Status', 'URL', 'Took'].map((name) => h('th', { class: name === 'Took' ? 'time' : '' }, name)))),
        h('tbody', {}, calls.map(row))),
    ];
  }

  function draw() {
    const panels = [...(request?.panels ?? []), { title: CALLS, summary: calls.length + (calls.length === 1 ? ' call' : ' calls'), level: 'ok' }];
    const panel = !folded && panels.find((candidate) => candidate.title === chosen);
    const fold = () => { folded = remembered(!folded); draw(); };
    drawer.hidden = !panel;
    drawer.setAttribute('aria-label', chosen ?? '');
    redraw(drawer, panel && h('header', {},
      request && statusBadge(request), h('h2', {}, request?.name ?? ''),
      request && drawActions(request, open),
      request?.id !== pageRequest && h('button', { class: 'link', click: () => open(pageRequest) }, 'Back to this page'),
      h('button', { class: 'plain', 'aria-label': 'Close the panel', click: close }, '✕')),
      panel && (chosen === CALLS ? drawCalls() : drawSections(panel, request.links)));
    bar.classList.toggle('folded', folded);
    redraw(bar,
      h('button', { class: 'brand', 'data-title': 'Ambit', 'aria-expanded': !folded, title: folded ? 'Show the toolbar' : 'Hide the toolbar', click: fold }, 'Ambit'),
      !folded && [
        problem && h('span', { class: 'problem' }, problem),
        drawTabs(panels, chosen, (title) => { chosen = title === chosen ? null : title; draw(); drawer.scrollTop = 0; }),
        h('a', { 'data-title': 'History', href: base + '#' + (request?.id ?? pageRequest), target: '_blank' }, 'History'),
      ]);
  }

  function close() {
    bar.querySelector('[aria-selected=true]')?.focus();
    chosen = null;
    draw();
  }

  const dock = h('div', { class: 'dock', keydown: (event) => event.key === 'Escape' && close() }, bar, drawer);
  const host = mount(dock);
  // On a phone, a page that is wider than the screen is taller too, and its foot is out of sight.
  const keepInSight = () => {
    const { offsetLeft, offsetTop, width, height } = visualViewport;
    Object.assign(dock.style, { left: offsetLeft + 'px', top: offsetTop + 'px', width: width + 'px', height: height + 'px' });
  };
  for (const event of ['resize', 'scroll']) visualViewport.addEventListener(event, keepInSight);
  keepInSight();
  new MutationObserver(() => host.isConnected || document.documentElement.append(host))
    .observe(document.documentElement, { childList: true });

  // The browser's own record of calls: nothing of the page's is patched, and early calls are there too.
  new PerformanceObserver((list) => {
    const before = calls.at(-1);
    for (const entry of list.getEntries()) {
      if (!['fetch', 'xmlhttprequest'].includes(entry.initiatorType) || entry.name.startsWith(base)) continue;
      const url = new URL(entry.name);
      calls.push({
        kind: entry.initiatorType === 'fetch' ? 'fetch' : 'XHR', status: entry.responseStatus, ms: entry.duration,
        path: (url.origin === location.origin ? '' : url.origin) + url.pathname,
        id: entry.serverTiming?.find((timing) => timing.name === 'ambit')?.description,
      });
    }
    calls.splice(0, calls.length - 100);
    if (calls.at(-1) !== before) draw();
  }).observe({ type: 'resource', buffered: true });

  draw();
  open(pageRequest);
}
