"""A visitor without a browser: it speaks Streamlit's own protocol to a server that the benchmark started."""

import asyncio
import json
from http.cookiejar import CookieJar
from time import perf_counter
from typing import Any, Self
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect

from finlib.ui.live import POST
from tools.driving import Server

_DONE = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


def megabytes(server: Server) -> float:
    return psutil.Process(server.pid).memory_info().rss / 2**20


class Client:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._page = ""
        self._widgets: dict[str, tuple[str, str]] = {}  # the uploader and the post: the widget's id and its fragment's
        self.received = b""  # in the last run
        self.errors = 0
        self._sent = 0

    async def __aenter__(self) -> Self:
        self._socket = await connect(f"ws://localhost:{self._server.port}/_stcore/stream", max_size=None, proxy=None)
        return self

    async def __aexit__(self, *_error: object) -> None:
        await self._socket.close()

    async def open(self, page: str) -> None:
        self._page = page
        await self._run()

    async def move(self, slider: str, value: float) -> float:
        """Returns the seconds until the page was complete."""
        widget, fragment = self._widgets["post"]
        self._sent += 1
        messages = [{"number": self._sent, "to": slider, "value": value}]
        start = perf_counter()
        await self._run(WidgetState(id=widget, json_value=json.dumps({"messages": messages})), fragment)
        return perf_counter() - start

    async def upload(self, content: bytes) -> None:
        await self.open("statements")
        request = BackMsg(
            file_urls_request={"request_id": "1", "file_names": ["data.csv"], "session_id": self._session}
        )
        await self._socket.send(request.SerializeToString())
        while not (message := await self._next()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        await asyncio.to_thread(self._put, urls.upload_url, content)
        widget, fragment = self._widgets["uploader"]
        info = {"name": "data.csv", "size": len(content), "file_id": urls.file_id, "file_urls": urls}
        await self._run(WidgetState(id=widget, file_uploader_state_value={"uploaded_file_info": [info]}), fragment)

    def _put(self, path: str, content: bytes) -> None:
        cookies = CookieJar()
        opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(cookies))
        opener.open(f"{self._server.url}/_stcore/health").close()
        body = b'--part\r\nContent-Disposition: form-data; name="file"; filename="data.csv"\r\n\r\n%b\r\n--part--\r\n'
        headers = {"Content-Type": "multipart/form-data; boundary=part", "X-Xsrftoken": next(iter(cookies)).value or ""}
        opener.open(Request(self._server.url + path, body % content, headers, method="PUT")).close()

    async def _next(self) -> Any:
        data = await asyncio.wait_for(self._socket.recv(decode=False), 120)
        self.received += data
        return ForwardMsg.FromString(data)

    async def _run(self, change: WidgetState | None = None, fragment: str = "") -> None:
        state = {
            "page_name": self._page,
            "fragment_id": fragment,
            "widget_states": {"widgets": [change] if change else []},
        }
        self.received = b""
        await self._socket.send(BackMsg(rerun_script=state).SerializeToString())
        while True:
            message = await self._next()
            element = message.delta.new_element
            kind = element.WhichOneof("type")
            if message.new_session.initialize.session_id:
                self._session = message.new_session.initialize.session_id
            elif kind == "file_uploader":
                self._widgets["uploader"] = element.file_uploader.id, message.delta.fragment_id
            elif kind == "bidi_component" and element.bidi_component.id.endswith(POST):
                self._widgets["post"] = element.bidi_component.id, message.delta.fragment_id
            elif kind == "exception" or (kind == "alert" and element.alert.format == element.alert.ERROR):
                self.errors += 1
            elif message.HasField("script_finished") and message.script_finished in _DONE:
                return
