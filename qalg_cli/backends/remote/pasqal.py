"""Pasqal. `cirq_pasqal` compiles and validates. It skips TLS checks, so it never gets the token."""

from typing import Any

import cirq
import cirq_pasqal

from qalg_cli.backends.program import READOUT
from qalg_cli.backends.remote.catalogue import PASQAL_HOST, PASQAL_TOKEN
from qalg_cli.backends.remote.compiling import in_gateset, measured, on_line
from qalg_cli.backends.remote.records import Record
from qalg_cli.backends.remote.service import Compiled, Report, Service, count_rows
from qalg_cli.backends.remote.web import send
from qalg_cli.backends.static import StaticCircuit

_QUBITS = 100
_RESULT_TYPES: dict[str, Any] = {
    "Result": cirq.ResultDict,
    "ResultDict": cirq.ResultDict,
    "ParamResolver": cirq.ParamResolver,
}
"""All that a reply may make Cirq's reader build."""


class Pasqal(Service):
    def most_qubits(self) -> int:
        return _QUBITS

    def compile(self, static: StaticCircuit) -> Compiled:
        names: dict[cirq.Qid, cirq.Qid] = {
            qubit: cirq.NamedQubit(f"q{qubit.x}") for qubit in cirq.LineQubit.range(static.width)
        }
        gates = in_gateset(static, cirq_pasqal.PasqalGateset())
        circuit = measured(gates, static).transform_qubits(names)
        cirq_pasqal.PasqalDevice(list(names.values())).validate_circuit(circuit)
        return on_line(circuit, static)

    def submit(self, compiled: Compiled, job: Record) -> str:
        body = cirq.to_json(compiled.circuit, indent=None)
        return self._request("POST", "simulate/no-noise/submit", body, Repetitions=str(job.shots))

    def poll(self, job: Record) -> Report:
        if not (text := self._request("GET", f"get-result/{job.service_id}")):
            return Report("queued")
        with self.reading_reply():
            result = cirq.read_json(json_text=text, resolvers=[_RESULT_TYPES.get])
            rows = result.measurements[READOUT].tolist()
            return Report("finished", count_rows(rows, len(job.circuit.readout)))

    def _request(self, method: str, path: str, body: str | None = None, **headers: str) -> str:
        address = f"{PASQAL_HOST.value.rstrip('/')}/{path}"
        headers["Authorization"] = PASQAL_TOKEN.value
        return send(self, method, address, headers=headers, data=body).text.strip()


SERVICE = Pasqal
