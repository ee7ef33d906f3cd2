"""Headless Chromium, driven through the DevTools protocol on a pair of pipes. It can reach only 127.0.0.1."""

import base64
import json
import os
import subprocess
import time

PATIENCE = 60  # seconds
FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-extensions",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--hide-scrollbars",
    "--no-sandbox",  # which needs privileges that a container lacks
]


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


class Browser:
    def __init__(self, folder):
        (its_input, self.commands), (self.answers, its_output) = os.pipe(), os.pipe()
        # The protocol's pipes are descriptors 3 and 4, where only a shell can easily put them.
        launcher = ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh"]
        self.process = subprocess.Popen(
            [*launcher, *FLAGS, f"--user-data-dir={folder}/profile", "about:blank"],
            stdin=its_input,
            stdout=its_output,
            env={**os.environ, "HOME": str(folder)},
            stderr=subprocess.DEVNULL,
        )
        os.close(its_input)
        os.close(its_output)
        self.received, self.serial, self.session = b"", 0, {}
        self.events = []
        self.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        target = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", flatten=True, **target)
        for domain in ("Runtime", "Network", "Log"):
            self.send(f"{domain}.enable")
        self.send(
            "Emulation.setDeviceMetricsOverride", width=1200, height=900, deviceScaleFactor=1, mobile=False
        )

    def send(self, method, **parameters):
        self.serial += 1
        command = {"id": self.serial, "method": method, "params": parameters, **self.session}
        os.write(self.commands, json.dumps(command).encode() + b"\0")
        while True:
            while b"\0" not in self.received:
                more = os.read(self.answers, 1 << 20)
                assert more, "Chromium has ended"
                self.received += more
            text, self.received = self.received.split(b"\0", 1)
            message = json.loads(text)
            if message.get("id") == self.serial:
                assert "error" not in message, message
                return message["result"]
            self.events.append(message)

    def value(self, expression):
        answer = self.send("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def wait_for(self, expression):
        return wait_until(lambda: self.value(expression), expression)

    def open(self, address):
        self.send("Page.navigate", url="about:blank")
        self.wait_for("location.href === 'about:blank'")
        self.events.clear()
        self.send("Page.navigate", url=address)
        self.wait_for("document.readyState === 'complete' && location.href !== 'about:blank'")

    def text(self, selector):
        return self.value(f"document.querySelector({json.dumps(selector)}).textContent")

    def texts(self, selector):
        return self.value(
            f"[...document.querySelectorAll({json.dumps(selector)})].map(node => node.textContent)"
        )

    def centre(self, selector):
        return self.value(
            f"""(node => {{
                node.scrollIntoView({{block: 'nearest'}});
                const box = node.getBoundingClientRect();
                return [box.x + box.width / 2, box.y + box.height / 2];
            }})(document.querySelector({json.dumps(selector)}))"""
        )

    def drag(self, selector, right=0, down=0):
        x, y = self.centre(selector)
        for kind, moved in (("mousePressed", 0), ("mouseMoved", 1), ("mouseReleased", 1)):
            place = {"x": x + moved * right, "y": y + moved * down}
            self.send("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **place)

    def click(self, selector):
        self.drag(selector)

    def choose_file(self, selector, path):
        node = self.send("Runtime.evaluate", expression=f"document.querySelector({json.dumps(selector)})")
        self.send("DOM.setFileInputFiles", files=[str(path)], objectId=node["result"]["objectId"])

    def parameters_of(self, method):
        self.value("0")
        return [event["params"] for event in self.events if event.get("method") == method]

    def faults(self):
        """Uncaught exceptions, and whatever the page's security policy has had to block."""
        blocked = [
            log for log in self.parameters_of("Log.entryAdded") if log["entry"]["source"] == "security"
        ]
        return self.parameters_of("Runtime.exceptionThrown") + blocked

    def addresses_asked(self):
        addresses = [event["request"]["url"] for event in self.parameters_of("Network.requestWillBeSent")]
        return [address for address in addresses if not address.startswith("data:")]

    def screenshot(self, path, height=None):
        clip = {
            "x": 0,
            "y": 0,
            "width": 1200,
            "height": height or self.value("document.body.scrollHeight"),
            "scale": 1,
        }
        picture = self.send("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        with open(path, "wb") as file:
            file.write(base64.b64decode(picture["data"]))

    def close(self):
        self.session = {}
        self.send("Browser.close")
        self.process.wait(PATIENCE)
