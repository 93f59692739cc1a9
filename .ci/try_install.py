"""Install qalg outside the checkout, from a wheel and from a git URL, and run lessons there."""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def run(*command: object, status: int = 0) -> str:
            done = subprocess.run(
                list(map(str, command)), cwd=folder, capture_output=True, text=True
            )
            if done.returncode != status:
                sys.exit(f"{command} exited {done.returncode}:\n{done.stdout}{done.stderr}")
            return done.stdout

        run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
        venv.create(folder / "venv", with_pip=True)
        pip, qalg = folder / "venv/bin/pip", folder / "venv/bin/qalg"
        for source in (next(folder.glob("*.whl")), f"git+{ROOT.as_uri()}"):
            run(pip, "uninstall", "--yes", "qalg-cli")
            run(pip, "install", source)
            assert run(qalg, "simon", "--quiet") == "101\n"
            assert "grover-sat" in run(qalg, "lessons")
            assert run(qalg, "run", "grover-sat", "--quiet")
            # Without its extra, a backend must name what is missing.
            run(qalg, "simon", "--backend", "qvm", status=3)
            print(f"Installed and ran {source}")


if __name__ == "__main__":
    main()
