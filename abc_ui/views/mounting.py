"""Puts one of the browser's modules on a Streamlit page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from abc_ui.player import assets

_MOUNT = """
export default function ({ data, parentElement: parent, setTriggerValue }) {
  parent.host ??= import(new URL(data.module, document.baseURI))
    .then(({ Host }) => new Host(parent));
  parent.host.then((host) => host.obey(data, (message) => setTriggerValue("message", message)));
  return () => setTimeout(() => parent.isConnected || parent.host.then((host) => host.close()));
}
"""
_component = st.components.v2.component("abc_lab_host", js=_MOUNT, isolate_styles=False)


def mount(module: str, key: str, on_message: Callable[[], None], **order: Any) -> Any:
    """The module exports a `Host`, with `obey(order, send)` and `close()`. What it sends is
    returned, and is `st.session_state[key]["message"]` for `on_message`.
    """
    order["module"] = assets.address(module)
    return _component(key=key, data=order, on_message_change=on_message).get("message")
