import shlex
import sys

import psutil
import pytest


def script(source):
    return shlex.join([sys.executable, "-c", source])


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (script("raise SystemExit(7)"), "exited with code 7 without a reply"),
        (script("import os; os.kill(os.getpid(), 9)"), "was ended by signal 9"),
        (script("print('Welcome')"), "printed 'Welcome', but a reply is one line of JSON"),
        (script("print('[1]')"), "printed '[1]'"),
        (script("print(input())"), """printed '{"operation\""""),
        (script("import os; os.write(1, bytes([255, 10]))"), "but a reply is one line of JSON"),
        ("./no-such-port", "cannot be started: No such file"),
        ("'unclosed", "cannot be started: No closing quotation"),
        ("", "cannot be started"),
    ],
)
def test_a_broken_program_gets_one_clear_line(run, command, message):
    ran = run("conformance", "run", "--program", command)
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert message in ran.err
    assert ("The case was streams[" in ran.err or "The case was paper[" in ran.err) != (
        "started" in message
    )


def test_a_program_that_hangs_is_ended_with_its_children(run, tmp_path):
    command = shlex.join(["sh", "-c", f"sleep 100 & echo $! >{tmp_path}/pid; wait"])
    ran = run("conformance", "run", "--program", command, "--timeout", 1)
    assert (ran.code, "no reply in 1 s" in ran.err, "flush" in ran.err) == (2, True, True)
    child = int((tmp_path / "pid").read_text())
    children = [psutil.Process(child)] if psutil.pid_exists(child) else []
    _, alive = psutil.wait_procs(children, timeout=2)
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in alive)
