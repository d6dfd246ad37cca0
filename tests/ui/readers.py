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
