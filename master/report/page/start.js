// A report holds its data; the live view holds none.

const redraw = () => shown && drawCharts(shown);
byId('log-time').onchange = byId('all-values').onchange = onresize = redraw;
byId('filter').oninput = () => showSolution(shown);

if (embedded)
  showReport(embedded);
else
  startLiveView();
