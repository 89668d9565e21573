// Draws each kind of section that a panel can have.

const NUMBER_COLUMNS = new Set(['At', 'Took', 'Waited', 'Runs', 'Rows', 'Before', 'After', 'Change']);
const UNWRAPPED_COLUMNS = new Set(['Bound at', 'Called from', 'Opened at', 'Thread']);

// Text, with a link to the editor on each call site that the server found a file for.
const linked = (text, links) => text.split(/((?<![\w$.])[\w$]+\.[\w$<>-]+\([\w$.-]+:\d+\))/).map((part, i) =>
  i % 2 && Object.hasOwn(links, part) ? h('a', { href: links[part], title: 'Open in the editor' }, part) : part);

// Begins a line at each clause. Quoted text is one token, so that nothing inside it is touched.
function formatSql(sql) {
  const CLAUSE = /^(from|where|set|values|having|limit|offset|fetch|returning|union|(group|order)\s+by|((left|right|full|inner|cross)\s+(outer\s+)?)?join)$/i;
  const KEYWORD = /^(select|insert|into|update|delete|distinct|on|and|or|not|in|is|null|as|like|exists|case|when|then|else|end|asc|desc)$/i;
  const tokens = sql.match(/'[^']*'?|"[^"]*"?|(?:group|order)\s+by\b|(?:left|right|full|inner|cross)\s+(?:outer\s+)?join\b|[\w.]+|\s+|[^]/gi) ?? [];
  let depth = 0;
  return tokens.map((token, i) => {
    depth = Math.min(Math.max(0, depth + (token === '(') - (token === ')')), 8);
    const breaks = CLAUSE.test(token) && i > 0 && !tokens[i - 1].includes('\n');
    if (token === ',' && !/^\s/.test(tokens[i + 1] ?? ' ')) return ', ';
    return CLAUSE.test(token) || KEYWORD.test(token) ? [breaks && '\n' + '  '.repeat(depth), h('b', {}, token)] : token;
  });
}

const sections = {
  note: (section, links) => h('p', { class: 'note ' + section.level }, linked(section.text, links)),

  code: (section, links) => [h('h3', {}, section.title), h('pre', { tabindex: 0 }, linked(section.text, links))],

  table(section, links) {
    // A statement takes the width, and says below itself where it came from.
    const sql = section.columns.indexOf('SQL');
    const shown = (cells) => (sql < 0 ? cells : cells.slice(0, sql + 1));
    const kind = (i) => ({ class: NUMBER_COLUMNS.has(section.columns[i]) ? 'time' : '' });
    const short = (text, i) => text.length < 30 || UNWRAPPED_COLUMNS.has(section.columns[i]);
    const cell = (text, i, row) => (i === sql
      ? h('td', { class: 'sql' }, h('div', {}, formatSql(text)), h('div', { class: 'origin' }, row.slice(sql + 1).filter(Boolean).map((fact) =>
        h('span', { class: /^#.*(rolled back|no commit|failed)/.test(fact) ? 'badge error' : '' }, linked(fact.replace(/^#/, 'transaction #').replaceAll('\n', ' ← '), links)))))
      : h('td', { class: kind(i).class + (short(text, i) ? ' short' : '') },
        section.columns[i] === 'Recording' && /^https?:\/\//.test(text) ? h('a', { href: text, target: '_blank', rel: 'noreferrer' }, 'Open') : linked(text, links)));
    return [
      h('h3', {}, section.title),
      h('table', { class: section.columns.length === 2 ? 'pairs' : '' },
        h('thead', {}, h('tr', {}, shown(section.columns).map((name, i) => h('th', { scope: 'col', ...kind(i) }, name)))),
        h('tbody', {}, section.rows.map((row) => h('tr', {}, shown(row).map((text, i) => cell(text, i, row)))))),
    ];
  },

  stack(section, links) {
    const run = ({ own, length, frames }) => (own
      ? h('div', { class: 'own' }, linked(frames[0], links))
      : h('details', {}, h('summary', {}, length === 1 ? '1 library frame' : length + ' library frames'),
        h('div', {}, frames.join('\n') + (length > frames.length ? `\n… ${length - frames.length} more` : ''))));
    return [
      h('h3', {}, section.title),
      h('div', { class: 'stack' }, section.causes.map((cause, i) => (i === 0
        ? cause.runs.map(run)
        : h('details', {}, h('summary', {}, 'Wrapped in ' + cause.headline), cause.runs.map(run))))),
    ];
  },

  timeline(section) {
    const KINDS = { sql: 'query', transaction: 'transaction', http: 'outgoing call', render: 'rendering', log: 'log line' };
    const total = Math.max(section.responseMs, ...[...section.spans, ...section.activities].map((each) => each.endMs)) || 1;
    const stretch = (kind, from, to, label = '') => {
      const wide = (to - from) / total > 0.08;
      const element = h('i', { class: kind, title: label + (to - from > 0.005 ? ', ' + millis(to - from) : '') }, wide && kind !== 'wait' && label);
      element.style.left = (100 * from) / total + '%';
      element.style.width = (100 * (to - from)) / total + '%';
      return element;
    };
    // A lane for each thread's work, and below it one for each kind of thing that it did.
    const threads = new Map();
    const lane = (thread, kind) => {
      if (!threads.has(thread)) threads.set(thread, new Map([['', []]]));
      if (!threads.get(thread).has(kind)) threads.get(thread).set(kind, []);
      return threads.get(thread).get(kind);
    };
    for (const span of section.spans) {
      if (span.startMs > span.queuedMs) lane(span.thread, '').push(stretch('wait', span.queuedMs, span.startMs, 'waited'));
      lane(span.thread, '').push(stretch(span.outlived ? 'late' : 'work', span.startMs, span.endMs, span.label));
    }
    for (const each of section.activities) lane(each.thread, each.kind).push(stretch('did-' + each.kind, each.startMs, each.endMs, each.label));
    const key = (kind, text) => h('span', {}, h('i', { class: kind }), text);
    return [
      h('h3', {}, section.title),
      h('div', { class: 'timeline', role: 'img', 'aria-label': 'A lane for each thread. The tables here and in the other panels have the same data.' },
        [...threads].map(([thread, lanes]) => ['', ...Object.keys(KINDS)].filter((kind) => lanes.has(kind)).map((kind) => [
          h('span', { class: kind && 'part' }, KINDS[kind] ?? thread),
          h('div', { class: 'lane' }, lanes.get(kind), stretch('response', section.responseMs, section.responseMs, 'the response is complete')),
        ])),
        h('span', {}),
        h('div', { class: 'axis' }, [0, 0.25, 0.5, 0.75, 1].map((part) => h('span', {}, millis(total * part))))),
      h('div', { class: 'legend' },
        key('work', 'working'), key('wait', 'waiting to run'), key('late', 'outlived the response'), key('response', 'response complete')),
    ];
  },
};
