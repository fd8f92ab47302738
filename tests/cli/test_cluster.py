"""Real schedulers and workers, each in a process of its own, on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.tools import eventually
from trellisgui import CodeError, parse_code, weight_enumerator
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.cli import cluster
from trellisgui.cli.cluster import cluster_executor
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.work import Work
from trellisgui.counting.characters import count_by_signs
from trellisgui.search.question import BestCodes, BestCrcs, Search
from trellisgui.search.running import finished
from trellisgui.version import __version__

pytestmark = [pytest.mark.slow, pytest.mark.timeout(120)]  # a fault here shows as an endless wait

WITHOUT_TRELLISGUI = "sys.modules['trellisgui'] = None"
OTHER_VERSION = "import trellisgui.version; trellisgui.version.__version__ = '0.1'"
SERVER = """
import asyncio, sys
{prelude}
from distributed import Scheduler, Worker
async def serve():
    async with {server}, host='127.0.0.1', dashboard=False, dashboard_address='127.0.0.1:0') as server:
        print(server.address, flush=True)
        await server.finished()
asyncio.run(serve())
"""


class Cluster:
    """Its scheduler has no trellisgui, and needs none."""

    def __init__(self, folder):
        self._folder, self.processes = folder, []
        self.scheduler, self.address = self._start("Scheduler(port=0", WITHOUT_TRELLISGUI)

    def add_worker(self, prelude=""):
        return self._start(f"Worker({self.address!r}, nthreads=1", prelude)

    def _start(self, server, prelude):
        process = subprocess.Popen(
            [sys.executable, "-c", SERVER.format(server=server, prelude=prelude)],
            env={**os.environ, "DASK_TEMPORARY_DIRECTORY": str(self._folder)},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.processes.append(process)
        address = process.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        return process, address


@pytest.fixture
def dask(tmp_path):
    started = Cluster(tmp_path)
    yield started
    for process in started.processes:
        process.kill()
        process.communicate()


def stalling(mark):
    """A worker's prelude: its first job of counting leaves the mark, and never ends."""
    return (
        "import pathlib, time, trellisgui.counting.compiled as compiled\n"
        f"compiled.count_residues = lambda *job: (pathlib.Path({str(mark)!r}).touch(), time.sleep(1000))"
    )


def command_for(address, timeout):
    """In a process of its own, so that all it prints is seen, up to its exit."""
    program = f"from trellisgui.cli import cluster, main; cluster.TIMEOUT = {timeout}; raise SystemExit(main.main())"
    return [sys.executable, "-c", program, "enumerate", "umts", "-N", "70", "--scheduler", address]


def refusal(future):
    with pytest.raises(CodeError) as raised:
        future.result()
    assert "\n" not in str(raised.value)
    return str(raised.value)


def test_a_cluster_gives_the_same_counts_though_it_loses_a_worker(dask, tmp_path):
    code = parse_code("gsm")
    victim, _ = dask.add_worker(stalling(tmp_path / "busy"))
    dask.add_worker()
    with ThreadPoolExecutor(1) as background, cluster_executor(dask.address) as executor:
        counting = background.submit(count_codewords, BlockCode(code, 200, TAIL_BITING), None, Work(executor=executor))
        eventually((tmp_path / "busy").exists)
        victim.kill()
        assert counting.result() == weight_enumerator(code, 200)


def test_a_cluster_gives_the_same_searches_and_crc_counts(dask):
    dask.add_worker()
    code = parse_code("(13, 17)")
    frame = BlockCode(code, 30, crc=Crc(0xB)).frame()
    with cluster_executor(dask.address) as executor:
        for question in (BestCodes(2, 2, 1, 5), BestCrcs(code, 30, TAIL_BITING, 4)):
            assert finished(Search(question), Work(executor=executor)) == finished(Search(question), Work())
        assert list(count_by_signs(frame, 60, Work(executor=executor))) == list(count_by_signs(frame, 60, Work()))


def test_a_worker_without_trellisgui_is_named(dask):
    _, address = dask.add_worker(WITHOUT_TRELLISGUI)
    with cluster_executor(dask.address) as executor:
        said = refusal(executor.submit(parse_code, "ccsds"))
    assert f"{address} cannot import trellisgui" in said


def test_another_version_is_refused_though_it_joins_later(dask):
    dask.add_worker()
    with cluster_executor(dask.address) as executor:
        assert executor.submit(abs, -1).result() == 1
        busy = executor.submit(time.sleep, 1000)
        _, address = dask.add_worker(OTHER_VERSION)
        said = refusal(executor.submit(time.sleep, 1000))
        assert said == f"The worker at {address} has trellisgui 0.1. Every worker needs version {__version__}."
        assert refusal(busy) == said


def test_a_failed_job_takes_one_line(dask):
    dask.add_worker()
    with cluster_executor(dask.address) as executor:
        assert "“first second”" in refusal(executor.submit(exec, "raise MemoryError('first\\nsecond')"))


def test_a_job_that_kills_its_workers(request, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")  # or it would take four of them
    dask = request.getfixturevalue("dask")
    dask.add_worker()
    with cluster_executor(dask.address) as executor:
        assert "died on the same job" in refusal(executor.submit(os._exit, 1))


def test_a_cluster_that_never_gets_a_worker(dask, monkeypatch):
    monkeypatch.setattr(cluster, "TIMEOUT", 2)
    with cluster_executor(dask.address) as executor:
        assert "no worker for 2 s" in refusal(executor.submit(abs, -1))


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize(
    ("victim", "signal_name", "message"),
    [
        ("worker", "SIGKILL", "has had no worker"),
        ("scheduler", "SIGKILL", "has stopped answering"),
        ("scheduler", "SIGSTOP", "has stopped answering"),
    ],
)
def test_a_loss_during_the_work_ends_the_command_in_one_line(dask, tmp_path, victim, signal_name, message):
    worker, _ = dask.add_worker(stalling(tmp_path / "busy"))
    words = command_for(dask.address, timeout=3)
    command = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    dask.processes.append(command)
    eventually(lambda: (tmp_path / "busy").exists() or command.poll() is not None)
    (worker if victim == "worker" else dask.scheduler).send_signal(getattr(signal, signal_name))
    output, errors = command.communicate()
    assert (command.returncode, output, errors.count("\n")) == (2, "", 1), errors
    assert message in errors


@pytest.mark.parametrize(
    ("address", "is_listening"),
    [
        ("127.0.0.1:{port}", False),
        ("127.0.0.1:{port}", True),
        ("127.0.0.1:port", False),
    ],
)
def test_an_address_with_no_scheduler_ends_the_command_in_one_line(address, is_listening):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        if is_listening:
            unused.listen()
        words = command_for(address.format(port=unused.getsockname()[1]), timeout=0.3)
        done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    assert "No Dask scheduler answers" in done.stderr


def test_a_cluster_gives_the_same_error_rates(dask):
    dask.add_worker()
    command = [sys.executable, "-m", "trellisgui", "simulate", "gsm", "-N", "30", "--ebn0", "1,7", "--format", "json"]
    assert subprocess.check_output([*command, "--scheduler", dask.address]) == subprocess.check_output(command)
