// The live view: it asks the routes of master/live/live.c, one request at a time.

const STATE_MILLISECONDS = 200, REPORT_MILLISECONDS = 1000;

let pause = null; // the view of the pause that is shown
let graph = null;
let lastRequest = Promise.resolve();

class Refusal extends Error {}

function ask(path, body) {
  const send = async () => {
    const response = await fetch(path + location.search, body === undefined ? {} : {method: 'POST', body});
    if (!response.ok) throw new Refusal(await response.text());
    return response.headers.get('Content-Type') === 'application/json' ? response.json() : response.text();
  };
  return lastRequest = lastRequest.then(send, send);
}

function tell(text) {
  byId('notice').hidden = !text;
  fill('notice', text);
}

const command = (path, body = '') => ask(path, body).then(tell, error => tell(error.message));

function mark(columns) {
  if (graph) {
    graph.marked = new Set(columns);
    graph.paint();
  }
}

// Pointing at a cut marks its vertices, and a click keeps them marked.
function showCuts(chosen) {
  fill(
      'cuts',
      ...pause.cuts.map(
          cut => element(
              'div', {
                className: cut === chosen ? 'cut chosen' : 'cut',
                onmouseenter: () => mark(cut.columns),
                onmouseleave: () => mark(chosen?.columns),
                onclick: () => showCuts(cut === chosen ? null : cut),
              },
              element('b', {}, cut.source.replace(/^cuts\./, '')),
              cut.verdict === 'tight' ? ': tight' :
                                        `: ${cut.violation > 0 ? 'violated by' : 'slack'} ` +
                      `${number(Math.abs(cut.violation), 4)}, ${cut.verdict}`,
              element('code', {}, cut.text))));
  if (pause.cuts.length === 0) fill('cuts', note('No cut is violated or tight here.'));
  mark(chosen?.columns);
}

// Writes the sum of the picked columns, and keeps the right side that was typed.
function showPicked() {
  const columns = [...graph?.picked ?? []], box = byId('inequality');
  const items = [...pause.graph?.vertices ?? [], ...pause.graph?.edges ?? []];
  const sum = columns.reduce((total, column) => total + items.find(item => item.column === column).value, 0);
  const side = box.value.match(/[<>]=[^<>="]*$/)?.[0] ?? '<= 1';
  box.value = columns.length ? `${columns.map(column => pause.terms[column]).join(' + ')} ${side}` : '';
  fill('picked', columns.length ? `${count(columns.length)} picked, with a sum of ${number(sum, 6)}` : '');
  graph?.paint();
}

function pick(column) {
  if (!graph.picked.delete(column)) graph.picked.add(column);
  showPicked();
}

function clearEntry() {
  graph?.picked.clear();
  showPicked();
  fill('entry-error');
}

function showPause(view) {
  pause = view;
  byId('pause').hidden = false;
  byId('pause').dataset.serial = view.serial;
  if (canDraw) {
    graph ??= new Drawing(byId('graph'), pick);
    graph.show(view.graph ?? {vertices: [], edges: []});
  } else {
    fill('graph', table(view.graph?.vertices ?? [], [
           {title: 'Vertex', words: true, text: vertex => vertex.label},
           {title: 'Value', text: vertex => number(vertex.value)}
         ]));
  }
  clearEntry();
  showCuts(view.cuts[0]?.verdict === 'tight' ? null : view.cuts[0]);
}

async function enterCut(event) {
  event.preventDefault();
  try {
    pause = await ask('cut', `${pause.serial}\n${byId('inequality').value}`);
    fill('entry-error');
    if (pause.cuts[0].added) clearEntry();
    showCuts(pause.cuts[0]);
  } catch (error) {
    fill('entry-error', error.message);
  }
}

function showState(state) {
  const isPaused = state.pause !== null && state.pause === pause?.serial;
  if (document.activeElement !== byId('rule')) byId('rule').value = state.rule;
  byId('pause').hidden = !pause || (!isPaused && (state.rule === 'never' || state.ended));
  byId('pause').classList.toggle('over', !isPaused);
  byId('continue').disabled = byId('enter').disabled = !isPaused;
  if (!isPaused) return fill('pause-title', 'Searching');
  fill('status', 'paused');
  fill(
      'pause-title',
      `Worker ${pause.worker} waits at depth ${pause.depth}, with an LP objective of ${
          number(pause.objective)}` +
          (state.waiting > 1 ? `; ${count(state.waiting - 1)} more behind it` : ''));
}

// Returns why the solve can be followed no further.
async function follow() {
  for (let reportIsDue = 0;; await new Promise(wake => setTimeout(wake, STATE_MILLISECONDS))) {
    try {
      const state = await ask('state'), isNewPause = state.pause !== null && state.pause !== pause?.serial;
      if (state.ended || isNewPause || performance.now() >= reportIsDue) {
        showReport(await ask('report'));
        reportIsDue = performance.now() + REPORT_MILLISECONDS;
      }
      if (isNewPause) await ask('pause').then(showPause, () => {}); // it may be over already
      showState(state);
      if (state.ended) return state.error ? `The solve has failed: ${state.error}` : 'The solve has ended.';
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      tell('Coppice does not answer: the solve has ended, or the tunnel is down. This is how it last stood.');
      byId('notice').dataset.lost = true;
      continue;
    }
    if (byId('notice').dataset.lost) {
      delete byId('notice').dataset.lost;
      tell('');
    }
  }
}

async function startLiveView() {
  byId('controls').hidden = false;
  byId('checkpoint').onclick = () => command('checkpoint');
  byId('stop').onclick = () => command('stop');
  byId('rule').onchange = () => command('rule', byId('rule').value);
  byId('continue').onclick = () => command('continue', String(pause.serial));
  byId('clear').onclick = clearEntry;
  byId('cut-form').onsubmit = enterCut;
  byId('inequality').onkeydown = event => event.key === 'Enter' && !event.shiftKey ? enterCut(event) : true;
  tell(await follow());
  byId('controls').hidden = true;
}
