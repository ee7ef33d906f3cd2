// The charts. Each fills its box from the report's data.

const PALETTE = [
    '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#7a5cc2', '#8c6d31', '#b5bd22', '#17a2b8',
    '#7f7f7f'
];
const INCUMBENT = '#1d2421', BOUND = '#0072b2';
const ACTIVITIES = {
    lp : [ 'LP', '#0072b2' ],
    kernel : [ 'dense kernel', '#56b4e9' ],
    cuts : [ 'cuts', '#e69f00' ],
    heuristics : [ 'heuristics', '#009e73' ],
    tree : [ 'rest of the tree', '#7a5cc2' ],
    setup : [ 'reading and presolve', '#8c6d31' ],
    messages : [ 'messages', '#d1478c' ],
    idle : [ 'idle', '#e4e7e4' ],
};
const MARGIN = {
    top : 10,
    right : 24,
    bottom : 24,
    left : 76
};
const shortCount = value => d3.format('.3~s')(value).replace('G', 'B');

// Empties the box and starts a chart in it, with the ranges for its scales.
function frame(id, height)
{
    const width = Math.max(byId(id).clientWidth, 280);
    const svg =
        d3.create('svg').attr('width', width).attr('height', height).attr('viewBox', [ 0, 0, width, height ]);
    fill(id, svg.node());
    return {svg, across : [ MARGIN.left, width - MARGIN.right ], up : [ height - MARGIN.bottom, MARGIN.top ]};
}

function drawAxes({svg, across, up}, bottom, left)
{
    svg.append('g')
        .attr('transform', `translate(0,${up[0]})`)
        .call(bottom.tickSize(up[1] - up[0]).tickPadding(7));
    svg.append('g')
        .attr('transform', `translate(${across[0]},0)`)
        .call(left.tickSize(across[0] - across[1]).tickPadding(7));
}

function timeAxis(x, end, logarithmic)
{
    const [name, size] = timeUnit(end), room = (x.range()[1] - x.range()[0]) / 100;
    if (logarithmic) {
        const ticks = [ 0.001, 0.01, 0.1, 1, 10, 60, 600, 3600, 36000, 864000, 8640000 ];
        const label = t => t === 60 ? '1 min' : t === 3600 ? '1 h' : duration(t);
        return d3.axisBottom(x)
            .tickValues(ticks.filter(t => t >= x.domain()[0] && t <= end))
            .tickFormat(label);
    }
    return d3.axisBottom(x)
        .tickValues(d3.ticks(0, end / size, room).map(t => t * size))
        .tickFormat(t => t === 0 ? '0' : `${number(t / size, 4)} ${name}`);
}

function drawSteps(svg, points, x, y, colour)
{
    const line = d3.line().curve(d3.curveStepAfter).x(point => x(point[0])).y(point => y(point[1]));
    svg.append('path')
        .attr('d', line(points))
        .attr('fill', 'none')
        .attr('stroke', colour)
        .attr('stroke-width', 2);
}

function drawResumes({svg, up}, data, x)
{
    svg.append('g')
        .selectAll('line')
        .data(data.resumes)
        .enter()
        .append('line')
        .attr('x1', x)
        .attr('x2', x)
        .attr('y1', up[0])
        .attr('y2', up[1])
        .attr('stroke', '#5a645f')
        .attr('stroke-dasharray', '3 3')
        .append('title')
        .text(time => `resumed at ${duration(time)}`);
}

const resumeNotes = data => data.resumes.length ? [ note('A dashed line marks a resume.') ] : [];

// The first values are often far from the rest, and would flatten it. The view is of the last nine tenths of
// the time, widened by what lies near.
function valueRange(series, end, all)
{
    const values = series.flat().map(point => point[1]);
    let [low, high] = d3.extent(values);
    const late = series.flatMap(points => points.filter((_, k) => (points[k + 1]?.[0] ?? end) >= end / 10));
    const [least, most] = d3.extent(late, point => point[1]), reach = 2 * (most - least);
    if (!all && reach > 0)
        [low, high] = d3.extent(values.filter(value => value >= least - reach && value <= most + reach));
    const pad = (high - low) / 20 || Math.max(Math.abs(high) / 100, 1);
    return [ low - pad, high + pad ];
}

function drawSolutions(svg, data, x, y, colour)
{
    const [low, high] = y.domain(), symbol = d3.symbol().size(64);
    const isOutside = found => found.value < low || found.value > high;
    svg.append('g')
        .selectAll('path')
        .data(data.improvements)
        .enter()
        .append('path')
        .attr('class', 'solution')
        .attr('d', found => symbol.type(isOutside(found) ? d3.symbolTriangle : d3.symbolCircle)())
        .attr('transform',
              found => `translate(${x(found.time)},${y(found.value)}) rotate(${found.value < low ? 180 : 0})`)
        .attr('fill', found => colour(found.source))
        .attr('stroke', 'white')
        .append('title')
        .text(found => `${number(found.value)} by ${found.source} at ${duration(found.time)}`);
    return data.improvements.some(isOutside);
}

const sourceName = source => source.replace(/^heuristics\./, '');

function drawProgress(data)
{
    const bounds = data.readings.filter(reading => reading[1] !== null), end = data.seconds;
    const incumbents = data.improvements.map(found => [found.time, found.value]);
    byId('scales').hidden = bounds.length + incumbents.length === 0;
    if (byId('scales').hidden)
        return fill('progress', note('There is no solution and no bound to draw.'));
    const chart = frame('progress', 260), logarithmic = byId('log-time').checked;
    const first = Math.min(bounds[0]?.[0] ?? end, incumbents[0]?.[0] ?? end, end / 10);
    const x = logarithmic ? d3.scaleLog([ first / 1.2, end ], chart.across)
                          : d3.scaleLinear([ 0, end ], chart.across);
    const y = d3.scaleLinear()
                  .domain(valueRange([ bounds, incumbents ], end, byId('all-values').checked || logarithmic))
                  .range(chart.up)
                  .clamp(true);
    drawAxes(chart, timeAxis(x, end, logarithmic),
             d3.axisLeft(y).ticks(6).tickFormat(value => Math.abs(value) < 1e10 ? number(value)
                                                                                : value.toExponential(4)));
    drawResumes(chart, data, x);
    for (const [points, colour] of [[ bounds, BOUND ], [ incumbents, INCUMBENT ]])
        if (points.length > 0)
            drawSteps(chart.svg, [...points, [ end, points.at(-1)[1] ] ], x, y, colour);
    const colour = d3.scaleOrdinal(PALETTE), clipped = drawSolutions(chart.svg, data, x, y, colour);
    byId('progress')
        .append(legend([
                    ...incumbents.length ? [ [ 'incumbent', INCUMBENT, 'line' ] ] : [],
                    ...bounds.length ? [ [ 'bound', BOUND, 'line' ] ] : [],
                    ...colour.domain().map(source => [sourceName(source), colour(source), 'dot'])
                ]),
                ...clipped ? [ note('A triangle is a solution beyond the edge.') ] : [],
                ...resumeNotes(data));
}

// A pixel for each part of each slot. Rows that are too thin to stack their parts lay them side by side, each
// in another order, lest they form stripes.
function timelinePicture({activities, parts, rows}, stacked)
{
    const slots = rows[0].length / parts, colours = activities.map(name => d3.rgb(ACTIVITIES[name][1]));
    const canvas = element(
        'canvas', {width : stacked ? slots : slots * parts, height : rows.length * (stacked ? parts : 1)});
    const context = canvas.getContext('2d'), image = context.createImageData(canvas.width, canvas.height);
    rows.forEach((digits, row) => {
        for (let k = 0; k < digits.length; k++) {
            const colour = colours[digits[k]];
            const slot = Math.floor(k / parts), part = k % parts;
            const pixel = stacked ? (row * parts + parts - 1 - part) * slots + slot
                                  : (row * slots + slot) * parts + (part + 3 * row) % parts;
            if (colour)
                image.data.set([ colour.r, colour.g, colour.b, 255 ], 4 * pixel);
        }
    });
    context.putImageData(image, 0, 0);
    return canvas.toDataURL();
}

function drawTimeline(data)
{
    const {activities, parts, rows, slot_seconds : slotSeconds} = data.timeline;
    if (rows.length === 0)
        return fill('timeline', note('No rank has reported yet.'));
    const rowHeight = Math.max(Math.min(64, 160 / rows.length + 10, 400 / rows.length), 0.5),
          stacked = rowHeight >= 6;
    const chart = frame('timeline', rows.length * rowHeight + MARGIN.top + MARGIN.bottom),
          {svg, across, up} = chart;
    const x = d3.scaleLinear().domain([ 0, data.seconds ]).range(across);
    const ranks = Math.max(data.ranks, rows.length),
          y = d3.scaleLinear().domain([ ranks - 0.5, -0.5 ]).range(up);
    const ticks =
        d3.ticks(0, ranks - 1, Math.min(ranks, rows.length * rowHeight / 16, 16)).filter(Number.isInteger);
    drawAxes(chart, timeAxis(x, data.seconds),
             d3.axisLeft(y).tickValues(ticks).tickFormat(rank => `rank ${rank}`));
    svg.append('svg')
        .attr('x', across[0])
        .attr('y', up[1])
        .attr('width', across[1] - across[0])
        .attr('height', up[0] - up[1])
        .append('image')
        .attr('href', timelinePicture(data.timeline, stacked))
        .attr('preserveAspectRatio', 'none')
        .attr('width', x(slotSeconds * rows[0].length / parts) - across[0])
        .attr('height', up[0] - up[1])
        .style('image-rendering', stacked ? 'pixelated' : 'auto');
    if (stacked)
        svg.append('g')
            .selectAll('line')
            .data(d3.range(0.5, rows.length - 1))
            .enter()
            .append('line')
            .attr('x1', across[0])
            .attr('x2', across[1])
            .attr('y1', y)
            .attr('y2', y)
            .attr('stroke', 'white')
            .attr('stroke-width', 2);
    drawResumes(chart, data, x);
    const total = name => d3.sum(data.by_rank, rank => rank.seconds_by_activity[name]),
          all = d3.sum(activities, total);
    const share = name =>
        data.by_rank.length === data.ranks && all > 0 ? ` ${(100 * total(name) / all).toFixed(1)}%` : '';
    const seen = activities.filter((name, digit) => total(name) > 0 || rows.some(row => row.includes(digit)));
    byId('timeline')
        .append(legend(seen.map(name => [ACTIVITIES[name][0] + share(name), ACTIVITIES[name][1]])));
    if (data.workers > 1 && data.ramp_up !== null && data.status !== 'running')
        byId('timeline')
            .append(note(`Ramp-up took ${duration(data.ramp_up)} and ramp-down ${duration(data.ramp_down)}` +
                         (data.resumes.length ? '. These and the shares are of the latest run.' : '.')));
}

// A few long dives would squeeze the rest, so the deepest thousandth of the nodes is left out.
function drawDepths(data)
{
    const size = bin => bin.sparse + bin.kernel, all = d3.sum(data.depths, size);
    const depths =
        data.depths.filter((bin, k) => bin.from < 64 || d3.sum(data.depths.slice(k), size) > all / 1000);
    if (depths.length === 0)
        return fill('depths', note('No rank has reported yet.'));
    const chart = frame('depths', 200), width = bin => bin.until - bin.from;
    const x = d3.scaleLinear().domain([ -0.5, Math.max(depths.at(-1).until, 8) - 0.5 ]).range(chart.across);
    const most = d3.max(depths, bin => size(bin) / width(bin));
    const y = d3.scaleLinear().domain([ 0, most ]).nice(5).range(chart.up);
    drawAxes(chart, d3.axisBottom(x).ticks(7, 'd'),
             d3.axisLeft(y).tickValues(y.ticks(5).filter(Number.isInteger)).tickFormat(shortCount));
    const layers = [ [ 'lp', bin => 0, bin => bin.sparse ], [ 'kernel', bin => bin.sparse, size ] ];
    for (const [activity, below, top] of layers)
        chart.svg.append('g')
            .attr('fill', ACTIVITIES[activity][1])
            .selectAll('rect')
            .data(depths)
            .enter()
            .append('rect')
            .attr('x', bin => x(bin.from - 0.45))
            .attr('width', bin => x(bin.until - 0.1) - x(bin.from))
            .attr('y', bin => y(top(bin) / width(bin)))
            .attr('height', bin => y(below(bin) / width(bin)) - y(top(bin) / width(bin)))
            .append('title')
            .text(bin => `depth ${bin.from}${width(bin) > 1 ? ` to ${bin.until - 1}` : ''}: ` +
                         plural(size(bin), 'node'));
    byId('depths').append(legend(
        [ [ 'by the sparse LP', ACTIVITIES.lp[1] ], [ 'in the dense kernel', ACTIVITIES.kernel[1] ] ]));
    if (depths.length < data.depths.length)
        byId('depths').append(note(`A few nodes lie deeper, down to ${data.depths.at(-1).from} or more.`));
}

function drawNodes(data)
{
    const chart = frame('nodes', 200), x = d3.scaleLinear().domain([ 0, data.seconds ]).range(chart.across);
    const most = d3.max(data.readings, reading => Math.max(reading[2], reading[3], 10));
    const y = d3.scaleSymlog().domain([ 0, most ]).range(chart.up), digits = Math.log10(most);
    drawAxes(chart, timeAxis(x, data.seconds),
             d3.axisLeft(y)
                 .tickValues(d3.range(0, digits + 1e-9, Math.ceil(digits / 7)).map(k => 10 ** k))
                 .tickFormat(shortCount));
    drawResumes(chart, data, x);
    const series = [ [ 'searched', BOUND, 'line' ], [ 'open', PALETTE[0], 'line' ] ];
    series.forEach(([, colour ], k) => drawSteps(
                       chart.svg, data.readings.map(reading => [reading[0], reading[2 + k]]), x, y, colour));
    byId('nodes').append(legend(series));
}

function drawCharts(data)
{
    const charts = {progress : drawProgress, timeline : drawTimeline, depths : drawDepths, nodes : drawNodes};
    for (const id of ['depths', 'nodes'])
        byId(id).parentNode.hidden = data.nodes <= 1;
    for (const [id, draw] of Object.entries(charts))
        if (canDraw)
            draw(data);
        else
            fill(id, note('This chart needs D3, and Coppice was built without it.'));
}
