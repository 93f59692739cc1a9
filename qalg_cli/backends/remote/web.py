"""HTTP requests that are made once, with certificates checked, and whose failures are sorted."""

from collections.abc import Callable
from typing import Any

import requests
from urllib3.exceptions import ConnectTimeoutError

from qalg_cli.backends.remote.service import REQUEST_SECONDS, RequestError, Service


def send(service: Service, method: str, url: str, **parts: Any) -> requests.Response:
    # A redirect could lead the circuit and the token to another host, or to plain HTTP.
    return checked(
        service,
        lambda: requests.request(
            method, url, timeout=2 * REQUEST_SECONDS, allow_redirects=False, **parts
        ),
    )


def checked(service: Service, request: Callable[[], requests.Response]) -> requests.Response:
    """The reply, if it is a success. The library's messages name the host, so none is shown."""
    try:
        reply = request()
    except requests.RequestException as error:
        raise _connection_error(service, error) from None
    if not 200 <= reply.status_code < 300:
        raise service.status_error(reply.status_code, _explanation(reply))
    return reply


def _connection_error(service: Service, error: requests.RequestException) -> RequestError:
    host = next(v.name for v in service.target.provider.variables if v.kind == "host")
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        cause = f"{service.title}'s TLS certificate cannot be trusted."
        return RequestError(cause, fix=f"Check {host}.", refused=True)
    # urllib3 also files a refused connection and an unknown name under this class.
    reason = getattr(error.args[0], "reason", None) if error.args else None
    if isinstance(reason, ConnectTimeoutError) or isinstance(error, requests.exceptions.ProxyError):
        return RequestError(
            f"{service.title} cannot be reached.",
            fix=f"Check the network, and {host} if it is set.",
            refused=isinstance(reason, ConnectTimeoutError),
            passing=True,
        )
    return RequestError(f"The connection to {service.title} broke.", passing=True)


def _explanation(reply: requests.Response) -> object:
    try:
        body = reply.json()
    except ValueError:
        return "" if reply.text.lstrip().startswith("<") else reply.text
    if not isinstance(body, dict):
        return ""
    return body.get("message") or body.get("detail") or body.get("error") or ""
