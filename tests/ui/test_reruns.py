"""What the server changes in Streamlit, to hold a hall."""

import gzip
import hashlib
import inspect
import sys
import urllib.error
import urllib.request
from contextlib import contextmanager

import pytest
import streamlit as st
from streamlit import config
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime import Runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.state.safe_session_state import SafeSessionState
from streamlit.runtime.state.session_state_proxy import SessionStateProxy
from websockets.sync.client import connect

from abc_ui.player import assets
from abc_ui.server import reruns
from tests.programs import ROOT
from tests.serving import Server

RELIED_ON = (
    config.get_options_for_section,
    SafeSessionState,
    SessionStateProxy,
    AppSession._on_scriptrunner_event,
    AppSession._handle_scriptrunner_event_on_event_loop,
    AppSession._call_soon_on_event_loop,
    AppSession._enqueue_forward_msg,
    AppSession.flush_browser_queue,
    Runtime._loop_coroutine,
    Runtime._send_message,
)
APP = """
import os, pathlib, time
import streamlit as st
from abc_ui.server import reruns

def main():
    st.session_state.own = 1
    st.number_input("A", value=None, key="a")
    st.text(repr([sorted(st.session_state.to_dict().items()), len(st.session_state)]))
    while not pathlib.Path("go").exists():
        time.sleep(0.02)
    for n in range(1200):
        st.text(n)

if os.environ["LIGHTEN"]:
    reruns.lighten()
app = st.App(main)
"""


def test_streamlit_is_as_it_was_when_its_reruns_were_lightened():
    """If this fails, read these again beside server/reruns.py, and only then change the values."""
    source = "".join(map(inspect.getsource, RELIED_ON))
    digest = hashlib.sha256(source.encode()).hexdigest()[:12]
    assert (st.__version__, digest) == (reruns.PINNED, "bec7d7622e54")


@contextmanager
def rerunning(server):
    stream = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    with connect(stream, origin=server.url, subprotocols=["streamlit"], proxy=None) as socket:
        socket.send(BackMsg(rerun_script={}).SerializeToString())
        yield lambda: ForwardMsg.FromString(socket.recv(60))


def heard(folder, lighten):
    folder.mkdir()
    (folder / "app.py").write_text(APP)
    flags = (
        "--server.headless=true",
        "--server.address=127.0.0.1",
        "--logger.hideWelcomeMessage=1",
    )
    command = (sys.executable, "-m", "streamlit", "run", "app.py", *flags)
    env = {"LIGHTEN": lighten, "PYTHONPATH": str(ROOT), "STREAMLIT_BROWSER_GATHER_USAGE_STATS": "0"}
    with Server(command, "--server.port", folder, env) as server, rerunning(server) as receive:
        messages = []
        while not (message := receive()).HasField("script_finished"):
            text = message.delta.new_element.text.body
            messages.append((message.WhichOneof("type"), list(message.metadata.delta_path), text))
            if text:  # the run goes on only if its first elements have come
                (folder / "go").touch()
    return messages


@pytest.mark.slow
def test_a_long_slow_page_arrives_as_it_would_have(tmp_path):
    light = heard(tmp_path / "light", "yes")
    texts = [text for _, _, text in light if text]
    assert texts == ["[[('a', None), ('own', 1)], 2]", *map(str, range(1200))]
    assert light == heard(tmp_path / "plain", "")


def get(server, path, **headers):
    with urllib.request.urlopen(urllib.request.Request(f"{server.url}/{path}", None, headers)) as r:
        return r.headers, r.read()


def test_lasting_files_are_the_same_from_memory_and_compressed(server):
    index = get(server, "")[1].decode()
    theirs = "static/js/" + index.partition("./static/js/")[2].partition('"')[0]
    for path in (theirs, assets.address("app.js"), assets.address(assets.STYLES)) * 2:
        plain_headers, plain = get(server, path)
        headers, packed = get(server, path, **{"Accept-Encoding": "gzip"})
        assert gzip.decompress(packed) == plain
        for name in ("Content-Type", "Cache-Control"):
            assert headers[name] == plain_headers[name]
    assert get(server, theirs, Range="bytes=0-9", **{"Accept-Encoding": "gzip"})[0]["Content-Range"]
    with pytest.raises(urllib.error.HTTPError, match="404"):
        get(server, assets.address("none.js"), **{"Accept-Encoding": "gzip"})
