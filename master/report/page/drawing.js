// A graph that can be panned, zoomed, rearranged, saved, loaded and printed. Its look is in its attributes,
// so that a saved drawing is a plain SVG file.

const WIDTH = 720, HEIGHT = 520, BORDER = 44;
const PICKED = '#9fd6b4', MARKED = '#e06c00';
const LAYOUT_STEPS = 300, LAYOUT_WORK = 3e5; // vertices and edges, times steps
const LABELLED_VERTICES = 150, LONGEST_LABEL = 14;
const groupColour = group => PALETTE[(Math.abs(group) - 1) % PALETTE.length];
const pointerEvent = given => d3.event ?? given; // D3 passes it as an argument from version 6 on

// Scales the points into the drawing, keeping their shape.
function fitInto(points) {
  const [left, right] = d3.extent(points, point => point.x),
               [top, bottom] = d3.extent(points, point => point.y);
  const scale =
      Math.min((WIDTH - 2 * BORDER) / (right - left || 1), (HEIGHT - 2 * BORDER) / (bottom - top || 1));
  for (const point of points) {
    point.x = WIDTH / 2 + scale * (point.x - (left + right) / 2);
    point.y = HEIGHT / 2 + scale * (point.y - (top + bottom) / 2);
  }
}

// Where each vertex goes: at the plugin's coordinates, or else by forces. One that the user has put somewhere
// stays there.
function layOut({vertices, edges}, pinned) {
  const points = vertices.map(vertex => ({x: vertex.x, y: -vertex.y}));
  if (!vertices.every(vertex => 'x' in vertex)) {
    const simulation =
        d3.forceSimulation(points)
            .stop()
            .force(
                'edges', d3.forceLink(edges.map(edge => ({source: edge.from, target: edge.to}))).distance(60))
            .force('apart', d3.forceManyBody().strength(-260))
            .force('room', d3.forceCollide(24))
            .force('x', d3.forceX().strength(0.05))
            .force('y', d3.forceY().strength(0.09));
    const steps = Math.min(LAYOUT_STEPS, Math.ceil(LAYOUT_WORK / (vertices.length + edges.length / 10)));
    simulation.alphaDecay(1 - 0.001 ** (1 / steps));
    for (let step = 0; step < steps; step++) simulation.tick();
  }
  fitInto(points);
  return points.map(({x, y}, k) => ({
                      ...pinned.get(vertices[k].label) ??
                      {
                        x, y
                      }
                    }));
}

class Drawing {
  // `onPick` is given the column of a vertex or an edge that is clicked.
  constructor(box, onPick) {
    Object.assign(this, {onPick, pinned: new Map(), picked: new Set(), marked: new Set()});
    this.svg = d3.create('svg').attr('class', 'drawing').attr('viewBox', [0, 0, WIDTH, HEIGHT]);
    this.layer = this.svg.append('g').attr('font-family', 'sans-serif');
    this.zoom = d3.zoom().scaleExtent([0.2, 40]).on(
        'zoom', event => this.layer.attr('transform', pointerEvent(event).transform));
    this.svg.call(this.zoom).on('dblclick.zoom', null);
    this.remark = element('span', {className: 'note'});
    this.file = element('input', {type: 'file', accept: '.svg', hidden: true, onchange: () => this.load()});
    const tools = {
      Save: () => this.save(),
      Load: () => this.file.click(),
      Print: () => this.print(),
      Reset: () => this.reset()
    };
    box.append(
        this.svg.node(),
        element(
            'div', {className: 'tools'},
            ...Object.entries(tools).map(([name, onclick]) => element('button', {onclick, name}, name)),
            this.file, this.remark));
  }

  show(graph) {
    this.original = graph;
    this.draw(graph, layOut(graph, this.pinned));
    this.remark.textContent = (graph.truncated ? 'The graph is too large to show in full. ' : '') +
        'Drag a vertex to move it; scroll to zoom.';
  }

  draw(graph, points) {
    Object.assign(this, {graph, points});
    const drawing = this, size = Math.min(1, Math.sqrt(60 / graph.vertices.length));
    const hint =
        item => [item.label, 'value' in item ? number(item.value, 6) : ''].filter(Boolean).join(' = ');
    this.layer.selectAll('*').remove();
    this.edges = this.layer.append('g')
                     .selectAll('line')
                     .data(graph.edges)
                     .enter()
                     .append('line')
                     .attr('class', 'edge');
    this.handles = this.layer.append('g')
                       .attr('stroke', 'transparent')
                       .attr('stroke-width', 12) // easier to hit
                       .selectAll('line')
                       .data(graph.edges.filter(edge => 'column' in edge))
                       .enter()
                       .append('line');
    this.handles.append('title').text(hint);
    this.vertices = this.layer.append('g')
                        .selectAll('g')
                        .data(graph.vertices)
                        .enter()
                        .append('g')
                        .attr('class', 'vertex')
                        .attr('cursor', 'pointer');
    this.vertices.append('circle').attr('r', vertex => ('value' in vertex ? 14 : 6) * size);
    this.vertices.append('title').text(hint);
    const write = (text, y, fontSize) => this.vertices.append('text')
                                             .text(text)
                                             .attr('y', y * size)
                                             .attr('text-anchor', 'middle')
                                             .style('font-size', `${fontSize * size}px`);
    write(vertex => 'value' in vertex ? number(vertex.value, 2).replace(/^0\./, '.') : '', 4, 11);
    if (graph.vertices.length <= LABELLED_VERTICES || this.onPick)
      write(
          ({label}) => label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}\u2026` : label,
          -19, 12)
          .attr('stroke', 'white')
          .attr('stroke-width', 3 * size)
          .attr('paint-order', 'stroke');
    this.vertices.each(function(vertex, k) {
      d3.select(this).call(d3.drag().clickDistance(3).subject(() => points[k]).on('drag', event => {
        const {x, y} = pointerEvent(event);
        drawing.pinned.set(vertex.label, Object.assign(points[k], {x, y}));
        drawing.place();
      }));
    });
    for (const items of [this.vertices, this.handles])
      items.each(function(item) {
        this.onclick = () =>
            'column' in item && drawing.graph === drawing.original && drawing.onPick?.(item.column);
      });
    this.place();
    this.paint();
  }

  place() {
    const at = this.points;
    this.vertices.attr('transform', (_, k) => `translate(${at[k].x},${at[k].y})`);
    for (const lines of [this.edges, this.handles])
      lines.attr('x1', edge => at[edge.from].x)
          .attr('y1', edge => at[edge.from].y)
          .attr('x2', edge => at[edge.to].x)
          .attr('y2', edge => at[edge.to].y);
  }

  // Picked columns are filled, and those of the marked cut are ringed.
  paint() {
    if (!this.graph) return;
    const isPicked = item => this.picked.has(item.column), isMarked = item => this.marked.has(item.column);
    const inCut = edge =>
        'column' in edge ? isMarked(edge) : [edge.from, edge.to].every(k => isMarked(this.graph.vertices[k]));
    this.vertices.classed('marked', isMarked)
        .select('circle')
        .attr(
            'fill',
            vertex => isPicked(vertex) ? PICKED :
                vertex.group           ? groupColour(vertex.group) :
                                         'white')
        .attr('stroke', vertex => isMarked(vertex) ? MARKED : '#3c4641')
        .attr('stroke-width', vertex => isMarked(vertex) ? 3 : 1);
    this.edges
        .attr(
            'stroke',
            edge => isPicked(edge) ? PICKED :
                inCut(edge)        ? MARKED :
                edge.group         ? groupColour(edge.group) :
                                     '#b9c1bb')
        .attr(
            'stroke-width',
            edge => 'column' in edge      ? 3 :
                inCut(edge) || edge.group ? 2 :
                                            1)
        .attr('stroke-dasharray', edge => 'value' in edge && !Number.isInteger(edge.value) ? '6 3' : null);
  }

  reset() {
    this.pinned.clear();
    this.svg.call(this.zoom.transform, d3.zoomIdentity);
    this.show(this.original);
  }

  // The file also holds the graph as data, from which it is loaded.
  asFile() {
    const copy = this.svg.node().cloneNode(true);
    d3.select(copy).append('metadata').text(JSON.stringify({graph: this.graph, points: this.points}));
    return new XMLSerializer().serializeToString(copy).replace(/[\0-\x08\x0b\x0c\x0e-\x1f]/g, '?');
  }

  save() {
    const href = URL.createObjectURL(new Blob([this.asFile()], {type: 'image/svg+xml'}));
    element('a', {href, download: 'drawing.svg'}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  async load() {
    const [file] = this.file.files;
    try {
      const svg = new DOMParser().parseFromString(await file.text(), 'image/svg+xml');
      const {graph, points} = JSON.parse(svg.querySelector('metadata').textContent);
      if (!graph.vertices.every(
              (vertex, k) =>
                  typeof vertex.label === 'string' && Number.isFinite(points[k].x + points[k].y)) ||
          !graph.edges.every(edge => graph.vertices[edge.from] && graph.vertices[edge.to]))
        throw new Error('not a graph');
      graph.vertices.forEach((vertex, k) => this.pinned.set(vertex.label, points[k]));
      const isPresent = JSON.stringify(graph) === JSON.stringify(this.original);
      this.draw(isPresent ? this.original : graph, points);
      this.remark.textContent =
          isPresent ? `Loaded ${file.name}.` : `This is ${file.name}, not the present graph; Reset returns.`;
    } catch {
      this.show(this.original);
      this.remark.textContent = `${file.name} is not a drawing that this page has saved.`;
    }
    this.file.value = '';
  }

  print() {
    const sheet = element('div', {id: 'printed'}, this.svg.node().cloneNode(true));
    document.body.append(sheet);
    addEventListener('afterprint', () => sheet.remove(), {once: true});
    print();
  }
}
