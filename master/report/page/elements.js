// Numbers, elements and tables. Text reaches the page only as text nodes and attribute values, never as
// markup.

const byId = id => document.getElementById(id);
const canDraw = typeof d3 !== 'undefined';
const NONE = '\u2013';

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const note = text => element('p', {className: 'note'}, text);
const count = value => value.toLocaleString('en-US');
const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
const number = (value, digits = 10) => value == null ? NONE : String(Number(value.toPrecision(digits)));
const percent = share => share == null ? NONE : `${number(100 * share, 3)}%`;
const fixed = seconds => seconds == null ? NONE :
    seconds < 100                        ? seconds.toFixed(3) :
                                           count(Math.round(seconds));

// The unit that suits a span of time, as its name and its seconds.
function timeUnit(seconds) {
  return [['d', 86400, 3], ['h', 3600, 2], ['min', 60, 3], ['s', 1, 1]].find(
             ([, size, least]) => seconds >= size * least) ??
      ['ms', 0.001];
}

function duration(seconds) {
  const [name, size] = timeUnit(seconds);
  return seconds == null ? NONE : `${number(seconds / size, 3)} ${name}`;
}

// A column has a title and gives each row's text. One with `bar` also shows that value against its largest.
function table(rows, columns) {
  const largest = columns.map(column => column.bar ? Math.max(...rows.map(column.bar)) : 0);
  const className = column => column.words ? '' : 'number';
  const cell = (row, column, k) => {
    const node =
        element('td', {className: className(column), title: column.hint?.(row) ?? ''}, column.text(row));
    if (largest[k] > 0) {
      node.classList.add('bar');
      node.style.setProperty('--share', `${100 * column.bar(row) / largest[k]}%`);
    }
    return node;
  };
  return element(
      'table', {},
      element(
          'thead', {},
          element(
              'tr', {},
              ...columns.map(column => element('th', {className: className(column)}, column.title)))),
      element(
          'tbody', {},
          ...rows.map(row => element('tr', {}, ...columns.map((column, k) => cell(row, column, k))))));
}

// Each entry is a name, a colour and perhaps a shape.
function legend(entries) {
  return element('div', {className: 'legend'}, ...entries.map(([name, colour, shape = '']) => {
    const swatch = element('i', {className: shape});
    swatch.style.background = colour;
    return element('span', {}, swatch, name);
  }));
}

// Replaces the contents of a box, which stays scrolled as it was.
function fill(id, ...children) {
  const box = byId(id), scrolled = box.scrollTop;
  box.replaceChildren(...children);
  box.scrollTop = scrolled;
}
