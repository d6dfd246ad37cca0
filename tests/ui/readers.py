import subprocess

TITLES = ["<script>alert(1)</script>", "=1+1", r"\input{x}", "50% & $5_a$ #1 ~^{} [*é*] φ 蜂"]


def compile_latex(program, source, folder):
    """pdflatex's log. Beside the source lies an x.tex that must never be read."""
    (folder / "x.tex").write_text(r"\undefinedcommand")
    (folder / "document.tex").write_bytes(source)
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "document.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    return done.stdout


def convert(program, path, ending):
    """Open a file in LibreOffice, and save it again."""
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = [
        program("soffice"),
        profile,
        "--headless",
        "--convert-to",
        ending,
        "--outdir",
        "out",
        path.name,
    ]
    subprocess.run(command, cwd=path.parent, check=True, capture_output=True)
    return path.parent / "out" / f"{path.stem}.{ending}"
