// The report, from the data of master/report/describe.c.

const embedded = JSON.parse(byId('data').textContent); // null in the live view
let shown = null;                                      // the data
let picture = null;

const VERDICTS = {
    infeasible :
        'The model has no solution. The command "coppice explain" names rows and bounds that conflict.',
    unbounded : 'The objective has no limit. The solution below is one of many feasible points.',
    unfinished : 'This page was written during the search, which may have gone on since.',
};

function showHeading(data)
{
    const name = data.file?.split('/').at(-1) ?? 'A model built in memory', {model} = data;
    const status =
        data === embedded && data.status === 'running' ? 'unfinished' : data.status.replace('_', ' ');
    document.title = `${name}: ${status}`;
    fill('title', name);
    fill('status', status);
    byId('status').className = data.status;
    const size = model ? `${model.sense === 'maximize' ? 'Maximise' : 'Minimise'} over ${
                             plural(model.columns, 'column')} ` +
                             `(${count(model.integer_columns)} integer), ${plural(model.rows, 'row')} and ` +
                             `${plural(model.nonzeros, 'nonzero')}. `
                       : '';
    fill('subtitle',
         `${size}${plural(data.workers, 'worker')} on ${plural(data.ranks, 'rank')}, ${data.layout} layout.` +
             (data.resumes.length ? ` Resumed ${plural(data.resumes.length, 'time')}.` : ''));
    byId('verdict').hidden = !VERDICTS[status];
    fill('verdict', VERDICTS[status] ?? '');
    byId('caution').hidden = data.unchecked_cuts === 0;
    fill('caution', `The bound and the status rest on ${
                        plural(data.unchecked_cuts, 'entered cut')} that nothing has checked.`);
    const figures = {
        Objective : number(data.objective),
        Bound : number(data.bound),
        Gap : percent(data.gap),
        Nodes : count(data.nodes),
        Open : count(data.open_nodes),
        'LP iterations' : count(data.lp_iterations),
        Time : duration(data.seconds),
    };
    fill('figures', ...Object.entries(figures).map(
                        ([ title, value ]) => element(
                            'div', {}, element('dt', {}, title),
                            element('dd', {id : title.toLowerCase().replace(' ', '-') + '-figure'}, value))));
    fill('footer',
         `Coppice ${data.version}${
             canDraw ? `, with charts by D3 ${d3.version} (\u00a9 Mike Bostock, BSD licence)` : ''}`);
}

function showImprovements({improvements})
{
    byId('solutions-box').hidden = improvements.length === 0;
    fill('solutions', table([...improvements ].reverse(), [
             {title : 'Found by', words : true, text : found => sourceName(found.source)},
             {title : 'Time', text : found => duration(found.time)},
             {title : 'Objective', text : found => number(found.value)},
         ]));
}

function showRanks(data)
{
    const rows = data.by_rank.map((rank, index) => ({...rank, index}));
    fill('ranks',
         table(rows,
               [
                   {title : 'Rank', text : rank => count(rank.index)},
                   ...data.timeline.activities.map(
                       name => ({
                           title : name === 'lp' ? 'LP' : name[0].toUpperCase() + name.slice(1),
                           text : rank => fixed(rank.seconds_by_activity[name])
                       })),
                   {title : 'Ramp-up', text : rank => fixed(rank.ramp_up)},
                   {title : 'Ramp-down', text : rank => fixed(rank.ramp_down)},
                   {title : 'Sent', text : rank => count(rank.messages_sent)},
                   {title : 'Bytes', text : rank => count(rank.bytes_sent)},
               ]),
         ...rows.length > 0 && rows.length < data.ranks
             ? [ note('The file of --json lists the other ranks.') ]
             : []);
}

function showComponents({components})
{
    const gains = {
        cuts : [ 'Found', 'In the LP' ],
        heuristics : [ 'Solutions', 'Improving' ],
        other : [ 'Reductions' ]
    };
    for (const [kind, titles] of Object.entries(gains)) {
        const rows =
            components.filter(component => component.kind === kind)
                .sort((a, b) => (kind !== 'other' && (b.used > 0) - (a.used > 0)) || b.seconds - a.seconds);
        byId(`components-${kind}`).parentNode.hidden = components.length === 0;
        const gain = (title, k) => {
            const value = row => [row.found, row.used][k];
            return {title, text : row => count(value(row)), bar : k === 1 && value};
        };
        fill(`components-${kind}`, rows.length === 0 ? note('None has run.') : table(rows, [
                 {
                     title : 'Name',
                     words : true,
                     text : row => row.name.replace(`${kind}.`, ''),
                     hint : row => row.meaning
                 },
                 {title : 'Seconds', text : row => fixed(row.seconds), bar : row => row.seconds},
                 {title : 'Calls', text : row => count(row.calls)},
                 ...titles.map(gain),
             ]));
    }
}

function showSolution({solution, status})
{
    const MOST_ROWS = 500, wanted = byId('filter').value;
    byId('filter').hidden = !solution;
    if (!solution)
        return fill('solution', note(status === 'infeasible' ? 'There is none.' : 'None has been found.'));
    const rows = solution.entries.filter(([ name ]) => name.includes(wanted)).slice(0, MOST_ROWS);
    const remark = rows.length === solution.nonzeros
                       ? `${plural(rows.length, 'nonzero')}; all other columns are 0.`
                       : `${count(rows.length)} of ${plural(solution.nonzeros, 'nonzero')}.` +
                             (solution.entries.length < solution.nonzeros
                                  ? ` This page holds the first ${
                                        count(solution.entries.length)}, and the file of --solution all.`
                                  : '');
    fill('solution', note(remark), table(rows, [
             {title : 'Column', words : true, text : entry => entry[0]},
             {title : 'Value', text : entry => number(entry[1], 12)},
         ]));
}

function showOptions({options})
{
    const list = rows => table(
        rows,
        [ 'name', 'value', 'meaning' ].map(
            key =>
                ({title : key[0].toUpperCase() + key.slice(1), words : true, text : option => option[key]})));
    const changed = options.filter(option => option.changed);
    fill('changed-options', changed.length > 0 ? list(changed) : note('All are at their defaults.'));
    fill('default-options', list(options.filter(option => !option.changed)));
}

function showPicture(graph)
{
    byId('picture-box').hidden = !(canDraw && (graph || picture));
    if (!canDraw || !graph || JSON.stringify(graph) === JSON.stringify(picture?.original))
        return;
    picture ??= new Drawing(byId('picture'));
    picture.show(graph);
}

function showReport(data)
{
    if (!shown)
        showOptions(data);
    shown = data;
    showHeading(data);
    drawCharts(data);
    showImprovements(data);
    showRanks(data);
    showComponents(data);
    showSolution(data);
    showPicture(data.picture);
}
