// A flame graph, with the callers on top. A click on a box widens it, and one on its text opens the editor.

sections.flame = (section, links) => {
  const ROW = 20;
  const graph = h('div', { class: 'flame', role: 'group', 'aria-label': section.title });
  const whole = { offsetMs: 0, ms: section.boxes.filter((box) => box.depth === 0).reduce((sum, box) => sum + box.ms, 0) };
  graph.style.height = ROW * (1 + Math.max(...section.boxes.map((box) => box.depth))) + 'px';

  function draw(shown) {
    redraw(graph, section.boxes.map((box, i) => {
      const from = Math.max(0, (box.offsetMs - shown.offsetMs) / shown.ms);
      const to = Math.min(1, (box.offsetMs + box.ms - shown.offsetMs) / shown.ms);
      if (to - from < 0.002) return null;
      const zoom = (event) => event.target.closest('a') || draw(box === shown ? whole : box);
      const element = h('div', {
        class: 'box ' + box.kind, tabindex: 0, 'data-title': 'box-' + i, title: `${box.label}, about ${millis(box.ms)}`,
        click: zoom, keydown: (event) => event.key === 'Enter' && zoom(event),
      }, h('b', {}, box.ms.toFixed(0) + ' ms '), linked(box.label, links));
      Object.assign(element.style, { top: box.depth * ROW + 'px', left: 100 * from + '%', width: 100 * (to - from) + '%' });
      return element;
    }));
  }

  draw(whole);
  const key = (kind, text) => h('span', {}, h('i', { class: 'box ' + kind }), text);
  return [h('h3', {}, section.title), graph,
    h('div', { class: 'legend' }, key('thread', 'thread'), key('own', 'your line'), key('library', 'library frames, folded'), 'Click a box to widen it, and again to go back.')];
};
