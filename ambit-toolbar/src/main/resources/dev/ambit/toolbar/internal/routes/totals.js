// The history's table of routes, and the choice of two recordings to compare.

const ROUTE_COLUMNS = { route: 'Route', count: 'Count', medianMs: 'Median', worstMs: 'Worst', queries: 'Most queries', warnings: 'With warnings' };
const comparisonOf = (before, after) => `#compare/${before}/${after}`;

// The order is the caller's, so that it outlasts a refresh.
function drawRoutes(routes, order) {
  const table = h('table', {});
  function draw() {
    const sorted = routes.toSorted((a, b) => (a[order.by] > b[order.by] ? 1 : a[order.by] < b[order.by] ? -1 : 0) * (order.down ? -1 : 1));
    const sort = (by) => { Object.assign(order, { by, down: by === order.by ? !order.down : by !== 'route' }); draw(); };
    const heading = ([by, name]) => h('th', { scope: 'col', class: by === 'route' ? '' : 'time', 'aria-sort': by !== order.by ? 'none' : order.down ? 'descending' : 'ascending' },
      h('button', { class: 'link', 'data-title': by, click: () => sort(by) }, name, by === order.by && (order.down ? ' ↓' : ' ↑')));
    const figure = (text) => h('td', { class: 'time short' }, text);
    redraw(table,
      h('thead', {}, h('tr', {}, Object.entries(ROUTE_COLUMNS).map(heading), h('td', {}))),
      h('tbody', {}, sorted.map((each) => h('tr', {},
        h('td', { class: 'route' }, h('a', { href: '#' + each.ids.at(-1) }, each.route)),
        [each.count, millis(each.medianMs), millis(each.worstMs), each.queries].map(figure),
        figure(each.warnings ? h('span', { class: 'badge warning' }, each.warnings) : 0),
        figure(each.count > 1 && h('a', { class: 'compare', href: comparisonOf(...each.ids.slice(-2)) }, 'Compare'))))));
  }
  draw();
  return routes.length ? table : h('p', { class: 'note' }, 'No request has finished yet.');
}

// Two lists of one route's recordings.
function drawChoice(requests, pair) {
  const route = requests.find((request) => request.id === pair[1])?.route;
  return h('div', { class: 'choice' }, ['Before', 'After'].map((name, side) => h('label', {}, name,
    h('select', { 'data-title': name, change: (event) => { location.hash = comparisonOf(...pair.with(side, event.target.value)); } },
      requests.filter((request) => request.route === route || request.id === pair[side]).map((request) =>
        h('option', { value: request.id, ...(request.id === pair[side] && { selected: '' }) },
          `${new Date(request.start).toLocaleTimeString()}, ${millis(request.durationMs)}, ${request.name}`))))));
}
