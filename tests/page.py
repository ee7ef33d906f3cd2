"""The cases of tests/page.sh, which runs this in a scratch folder that holds endless.lp and circle.so."""

import contextlib
import http.client
import json
import os
import re
import socket
import subprocess
import sys
import traceback
import urllib.parse
from pathlib import Path

from support.browser import PATIENCE, Browser, wait_until

COPPICE = os.environ["COPPICE"]
BARE = ["--presolve=off", "--cuts=off", "--heuristics=off", "--granularity=off", "--symmetry=off"]
NAMES = [
    "</script><i>a",
    "<img/src=x/onerror=hurt()>",
    '"&amp;',
    "<!--",
    "caf\u00e9",
    "v",
    "w",
    "x",
    "y",
    "z",
]


def write_two_pentagons():
    """Stable sets in two cycles of five. The LP's only optimum is -5, with all at a half; the model's is -4."""
    lines = ["NAME pentagons", "ROWS", " N cost", *(f" L edge{k}" for k in range(10)), "COLUMNS"]
    for k, name in enumerate(NAMES):
        lines += [f" {name} cost -1 edge{k} 1", f" {name} edge{k // 5 * 5 + (k + 1) % 5} 1"]
    lines += [
        "RHS",
        *(f" rhs edge{k} 1" for k in range(10)),
        "BOUNDS",
        *(f" BV set {name}" for name in NAMES),
    ]
    Path("<b>.mps").write_text("\n".join([*lines, "ENDATA\n"]), encoding="utf-8")
    return "<b>.mps"


def solve(*arguments):
    subprocess.run([COPPICE, "solve", "--threads=1", "--quiet", *arguments], check=True, timeout=PATIENCE)


def data_of(path):
    page = Path(path).read_text(encoding="utf-8")
    return json.loads(re.search('<script id="data" type="application/json">(.*?)</script>', page)[1])


class Served:
    def __init__(self, process):
        self.process = process
        self.address = re.search(r"http://\S+", process.stderr.readline())[0]
        parts = urllib.parse.urlsplit(self.address)
        self.port, self.query = parts.port, f"?{parts.query}"

    def ask(self, path, body=None, headers=None, query=None):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as link:
            query = self.query if query is None else query
            link.request("GET" if body is None else "POST", path + query, body, headers or {})
            response = link.getresponse()
            return response.status, response.read().decode()

    def get(self, path):
        return json.loads(self.ask(path)[1])

    def result(self):
        self.log = self.process.communicate(timeout=PATIENCE)[0]
        assert self.process.returncode == 0
        return json.loads(Path("result.json").read_text(encoding="utf-8"))


@contextlib.contextmanager
def serving(*arguments):
    command = [
        COPPICE,
        "solve",
        "--threads=1",
        "--serve=0",
        "--time-limit=150",
        "--json=result.json",
        *arguments,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield Served(process)
        finally:
            process.kill()


def enter(browser, text=None):
    """Returns what the page says of the inequality, or of the one that is in its box."""
    if text:
        browser.value(f"void (byId('inequality').value = {json.dumps(text)})")
    browser.value("fill('cuts'), fill('entry-error')")
    browser.click("#enter")
    return browser.wait_for("byId('entry-error').textContent || byId('cuts').firstChild?.textContent")


def case_the_report_opens_offline_and_names_stay_text(browser):
    solve(write_two_pentagons(), "--report=report.html", "--presolve=off", "--seed=7")
    browser.open(Path("report.html").absolute().as_uri())
    assert browser.texts("#title, #status, #objective-figure") == ["<b>.mps", "optimal", "-4"]
    names = browser.texts("#solution td:first-child")
    assert len(names) == 4 and set(names) <= set(NAMES)
    assert browser.texts("#changed-options td:first-child") == ["seed", "threads", "presolve"]
    assert " by " in browser.text("#progress .solution title")
    assert browser.texts("#timeline image") and browser.texts("#components-heuristics td")
    assert not browser.texts("img, b, td i") and len(browser.addresses_asked()) == 1


def case_the_report_of_an_infeasible_model_says_so(browser):
    Path("none.lp").write_text("Minimize\n x\nSubject To\n 2 x - 2 y = 1\nBinaries\n x y\nEnd\n")
    solve("none.lp", "--report=report.html")
    browser.open(Path("report.html").absolute().as_uri())
    assert browser.text("#status") == "infeasible" and "coppice explain" in browser.text("#verdict")


def case_an_entered_cut_raises_the_bound(browser):
    with serving(write_two_pentagons(), "--pause=before-branching", "--report=report.html", *BARE) as served:
        browser.open(served.address)
        browser.wait_for(
            "byId('bound-figure')?.textContent === '-5' && byId('status').textContent === 'paused'"
        )
        assert browser.texts(".vertex title") == [f"{name} = 0.5" for name in NAMES]
        assert len(browser.texts(".edge")) == 10
        assert "no column 'u'" in enter(browser, "u <= 1")
        assert "slack 1, not added" in enter(browser, "x + y <= 2")
        for k in range(5):
            browser.click(f".vertex:nth-child({k + 1}) circle")
        assert browser.value("byId('inequality').value").endswith(" <= 2")
        assert "violated by 0.5, added" in enter(browser)
        assert len(browser.texts(".vertex.marked")) == 5
        browser.click("#continue")
        browser.wait_for(
            "byId('bound-figure').textContent === '-4.5' && byId('pause').dataset.serial === '2'"
        )
        browser.wait_for("!byId('enter').disabled")
        assert "violated by 0.5, added" in enter(browser, "2 >= v + w + x + y + z")
        assert not browser.texts("img, td i")
        browser.click("#continue")
        browser.wait_for("/ended/.test(byId('notice').textContent)")
        result = served.result()
        assert (result["objective"], result["nodes"], result["unchecked_cuts"]) == (-4, 1, 2)
        assert re.search("Unchecked cuts +2", served.log)
        assert all(
            address.startswith(f"http://127.0.0.1:{served.port}/") for address in browser.addresses_asked()
        )
        assert not browser.faults()
    browser.open(Path("report.html").absolute().as_uri())
    assert browser.value("!byId('caution').hidden") and "2 entered cuts" in browser.text("#caution")


def case_a_drawing_is_moved_saved_loaded_and_printed(browser):
    with serving(write_two_pentagons(), "--pause=always", *BARE) as served:
        browser.open(served.address)
        browser.wait_for("document.querySelector('.vertex')")
        start = browser.centre(".vertex circle")
        browser.drag(".vertex circle", 30, 20)
        moved = browser.centre(".vertex circle")
        assert [round(b - a) for a, b in zip(start, moved, strict=True)] == [30, 20]
        browser.click("[name=Save]")
        wait_until(Path("drawing.svg").exists, "the download")
        assert "&lt;/script&gt;" in Path("drawing.svg").read_text(encoding="utf-8")
        browser.click("[name=Reset]")
        assert browser.centre(".vertex circle") == start
        for file, remark in (("result.json", "is not a drawing"), ("drawing.svg", "Loaded")):
            Path(file).touch()
            browser.choose_file("#graph input", Path(file).absolute())
            wait_until(lambda remark=remark: remark in browser.text("#graph .note"), remark)
        assert browser.centre(".vertex circle") == moved
        browser.value("print = () => window.printed = document.querySelectorAll('#printed .vertex').length")
        browser.click("[name=Print]")
        assert browser.value("printed") == 10


def case_the_buttons_checkpoint_and_stop_and_the_report_spans_the_resume(browser):
    files = ["endless.lp", "--checkpoint=saved", "--resume", "--report=long.html"]
    with serving(*files) as served:
        browser.open(served.address)
        browser.wait_for("shown?.nodes > 0 && shown.depths.length > 0 && shown.objective !== null")
        browser.click("#checkpoint")
        wait_until(lambda: Path("saved").exists() and Path("long.html").exists(), "the checkpoint")
        assert data_of("long.html")["status"] == "running"
        browser.click("#stop")
        assert served.result()["status"] == "interrupted"
    first = data_of("long.html")
    solve(*files, "--threads=2", "--node-limit=20000")
    second = data_of("long.html")
    assert len(second["resumes"]) == 1 and second["seconds"] > second["resumes"][0] > first["readings"][0][0]
    assert second["improvements"][: len(first["improvements"])] == first["improvements"]
    assert len(second["timeline"]["rows"]) == 2 and second["timeline"]["rows"][1].startswith(".")
    by_depth = [
        sum(depth["sparse"] + depth["kernel"] for depth in data["depths"]) for data in (first, second)
    ]
    assert by_depth[0] < by_depth[1] < 1.1 * second["nodes"] + 100, (
        by_depth,
        first["nodes"],
        second["nodes"],
    )


def case_an_unchecked_cut_is_remembered_and_one_that_removes_the_incumbent_is_refused(_):
    Path("start.sol").write_text("v 1\nx 1\n")
    files = [write_two_pentagons(), "--checkpoint=doubtful", "--resume", *BARE]
    with serving(*files, "--pause=always", "--start=start.sol") as served:
        serial = wait_until(lambda: served.get("/state")["pause"], "a pause")
        assert "removes the incumbent" in served.ask("/cut", f"{serial}\nv + w + x + y + z <= 1")[1]
        assert served.ask("/cut", f"{serial + 1}\nv + w + x + y + z <= 2")[0] == 409
        assert '"added":true' in served.ask("/cut", f"{serial}\nv + w + x + y + z <= 2")[1]
        served.ask("/stop", "")
        assert served.result()["status"] == "interrupted"
    solve(*files, "--json=result.json")
    result = json.loads(Path("result.json").read_text(encoding="utf-8"))
    assert (result["status"], result["objective"], result["unchecked_cuts"]) == ("optimal", -4, 1)


def case_a_plugin_draws_and_checks(browser):
    with serving(
        write_two_pentagons(), "--plugin=./circle.so", "--pause=always", "--report=report.html", *BARE
    ) as served:
        browser.open(served.address)
        browser.wait_for("document.querySelector('#graph .edge') && !byId('enter').disabled")
        browser.click("#graph .edge:nth-child(6)")
        assert browser.value("byId('inequality').value") == "w <= 1"
        assert "the plugin finds it invalid" in enter(browser, "v + w + x <= 1")
        assert "proved it valid" in enter(browser, "v + w + x + y + z <= 2")
        served.ask("/rule", "never")
        result = served.result()
        assert (
            result["unchecked_cuts"] == 0 and result["statistics"]["components"]["cuts.entered"]["used"] == 1
        )
    browser.open(Path("report.html").absolute().as_uri())
    assert browser.texts("#picture .vertex title") == ["</svg><i>"] * 10 and not browser.texts("#picture i")


def case_set_partitioning_shows_its_intersection_graph(_):
    """Seven rows in a cycle, with a cheap column for each two neighbours and a dear one for each row."""
    columns = [f"1 2 {k + 1} {(k + 1) % 7 + 1}" for k in range(7)] + [f"5 1 {k + 1}" for k in range(7)]
    Path("cycle.txt").write_text("\n".join(["7 14", *columns]))
    with serving(
        "cycle.txt",
        "--plugin=spp",
        "--pause=always",
        "--report=report.html",
        *BARE,
        "--spp.reduce=off",
        "--spp.heuristic=off",
        "--spp.fixing=off",
    ) as served:
        serial = wait_until(lambda: served.get("/state")["pause"], "a pause")
        view = served.get("/pause")
        assert [vertex["value"] for vertex in view["graph"]["vertices"]] == [0.5] * 7
        assert len(view["graph"]["edges"]) == 7
        hole = " + ".join(view["terms"].values())
        for side, verdict in ((3, "proved it valid"), (2.999, "nothing has checked")):
            assert (
                verdict
                in json.loads(served.ask("/cut", f"{serial}\n{hole} <= {side}")[1])["cuts"][0]["verdict"]
            )
        served.ask("/rule", "never")
        assert served.result()["unchecked_cuts"] == 1


def case_a_priced_search_pauses(_):
    """Any two of the three items fill a bin, so the LP takes half of each pair."""
    Path("items.txt").write_text("3 10\n4\n4\n4\n")
    with serving("items.txt", "--plugin=binpack", "--pause=always", "--pricing.objective-step=0") as served:
        wait_until(lambda: served.get("/state")["pause"], "a pause")
        assert served.ask("/pause")[0] == 200
        served.ask("/rule", "never")
        assert served.result()["objective"] == 2


def case_a_running_search_pauses_and_goes_on(_):
    with serving("endless.lp", "--threads=2") as served:
        wait_until(lambda: served.get("/report")["nodes"] > 1000, "a tree")
        assert served.ask("/rule", "sometimes")[0] == 400 and served.ask("/rule", "always")[0] == 200
        wait_until(lambda: served.get("/state")["waiting"], "a pause")
        assert served.get("/pause")["graph"]["vertices"]
        nodes = served.get("/report")["nodes"]
        served.ask("/rule", "never")
        wait_until(lambda: served.get("/report")["nodes"] > nodes + 10000, "more nodes")
        assert served.ask("/pause")[0] == 409


def case_bad_requests_are_refused_and_a_stalled_client_holds_nothing_up(_):
    with serving("endless.lp") as served, contextlib.ExitStack() as sockets:
        own = f"localhost:{served.port + 1}"  # as through a tunnel
        wrong = served.query[:-1] + ("0" if served.query[-1] != "0" else "1")
        for query in ("", "?token=", wrong, served.query + "0"):
            assert served.ask("/", query=query)[0] == served.ask("/stop", "", query=query)[0] == 403
        for host in ("example.invalid", "localhost.example.invalid", "127.0.0.1:1@example.invalid", ""):
            assert served.ask("/stop", "", {"Host": host})[0] == 403
        for origin in ("http://example.invalid", "null", f"http://{own}"):
            assert served.ask("/stop", "", {"Origin": origin})[0] == 403
        assert served.ask("/stop", "", {"Content-Length": str(64 * 1024 + 1)})[0] == 413
        assert served.ask("/stop", "", {"Transfer-Encoding": "chunked"})[0] == 411
        assert served.ask("/stop")[0] == 405 and served.ask("/../endless.lp")[0] == 404
        assert served.ask("/state", headers={"Host": own, "Origin": f"http://{own}"})[0] == 200

        listening = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:]]
        hosts = {row[1][:8] for row in listening if row[1].endswith(f":{served.port:04X}") and row[3] == "0A"}
        assert hosts == {f"{int.from_bytes(socket.inet_aton('127.0.0.1'), sys.byteorder):08X}"}
        again = subprocess.run(
            [COPPICE, "solve", "endless.lp", f"--serve={served.port}"], capture_output=True, check=False
        )
        assert again.returncode == 2 and b"cannot serve on port" in again.stderr

        whole = f"GET /{served.query} HTTP/1.1\r\nHost: localhost\r\n\r\n"
        for request in (whole[:20], whole * 40):  # one is never finished, and the other's answers never read
            sockets.enter_context(socket.create_connection(("127.0.0.1", served.port))).send(request.encode())
        nodes = served.get("/report")["nodes"]
        wait_until(lambda: served.get("/report")["nodes"] > nodes + 10000, "more nodes")
        assert served.get("/report")["status"] == "running"


def main():
    cases = {name[5:]: case for name, case in globals().items() if name.startswith("case_")}
    failures = 0
    with contextlib.closing(Browser(Path.cwd())) as browser:
        for name in sys.argv[1:] or cases:
            try:
                browser.open("data:,")
                cases[name](browser)
                assert not browser.faults(), browser.faults()
                print(f"ok {name}", flush=True)
            except Exception:  # noqa: BLE001 - whatever goes wrong fails this case alone
                failures += 1
                print(f"not ok {name}", *traceback.format_exc().splitlines(), sep="\n# ", flush=True)
                print("# the page says:", repr(browser.value("document.body?.innerText.slice(0, 800)")))
    return failures > 0


if __name__ == "__main__":
    sys.exit(main())
