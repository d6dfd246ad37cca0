import csv
import html
import io
import json
import pickle
import re
import zipfile
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest

from abc_core import SetupError, headway, limits, links
from abc_core.homework.marking import Marker
from abc_core.recording.events import Move
from abc_ui.cli.writing import write
from abc_ui.exports.worksheets import Worksheets
from abc_ui.exports.zips import zipped
from abc_ui.marking.feedback import addressed, feedback, labels
from abc_ui.marking.gathering import from_uploads
from abc_ui.marking.outputs import WRITERS
from abc_ui.marking.senders import sender_of
from abc_ui.views.mark_pile import Pile
from tests.hand_ins import counter_not_reset, hand_in, moodle_class, wrong_fit
from tests.helpers import events, typed

SETUP = typed("x^2 + y^2", sources=4, limit=1)
FILES = Worksheets(SETUP, 4, "http://lab.example/abc").files()
WHOLE = 4 * 2 + 8 * 5 + 4 + 1  # the start, the moves, the probabilities and the scout
ATTEMPT = "Homework 1_{}_attempt_2026-03-0{}-10-15-00"


def work(student, version=1, *slips):
    return hand_in(FILES, student, version, *slips)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    put({f"set/{name}": content for name, content in FILES.items()})


def put(files):
    for name, content in files.items():
        write({Path(name): content})


@pytest.fixture
def mark(cli):
    """Marks these files as one zip. Gives the JSON's rows by file, and writes all.zip."""

    def run(files):
        put({"class.zip": files if isinstance(files, bytes) else zipped(files)})
        status, out, _ = cli("mark", "set", "class.zip", "--format", "json", "-o", "all.zip")
        assert status == 0
        return {row["file"].removeprefix("class.zip/"): row for row in json.loads(out)}

    return run


def output(name):
    return zipfile.ZipFile("all.zip").read(name)


def gradebook():
    return list(csv.DictReader(io.StringIO(output("gradebook.csv").decode("utf-8-sig"))))


def feedback_files():
    return [name[9:] for name in zipfile.ZipFile("all.zip").namelist() if "feedback/" in name]


def test_a_hand_in_with_a_slip(mark):
    (row,) = mark({"a.csv": work("Student 7", 2, wrong_fit)}).values()
    assert list(row) == ["file", "student", "version", "mark", "out_of", "slips", "remark"]
    assert list(row.values())[1:5] == ["Student 7", 2, WHOLE - 1, WHOLE]
    (slip,) = row["slips"]
    assert slip["cause"] == "The 1 in 1/(1 + f) is missing."
    line = work("Student 7", 2, wrong_fit).decode().splitlines()[slip["row"] - 1]
    assert slip["yours"] in line.split(",")
    page = output("feedback/Student-7-v2.html").decode()
    for words in (f"{WHOLE - 1} of {WHOLE}", slip["cause"], "fit = 1/(1 + ", slip["right"]):
        assert words in page


def test_a_spreadsheet_and_a_column_that_is_left_out(mark):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for n, row in enumerate(csv.reader(work("Student 7").decode().splitlines())):
        cells = [float(text) if re.fullmatch(r"[-.\d]+", text) else text for text in row]
        book.active.append(cells + {2: ["mood"], 3: ["fine"]}.get(n, []))
    book.save(file)
    row = mark({"a.xlsx": file.getvalue()})["a.xlsx"]
    assert row["mark"] == WHOLE
    assert "'mood'" in row["remark"]


def test_a_set_from_an_earlier_release(cli):
    old = Path(__file__).parents[1] / "data/format-1-worksheets"
    put({"a.csv": b"student,Student 7\nversion,1\n" + (old / "versions/001-key.csv").read_bytes()})
    (row,) = json.loads(cli("mark", old, "a.csv", "--format", "json")[1])
    assert row["mark"] == row["out_of"] == 5 * 2 + 10 * 5 + 5 + 1


def test_the_set_as_a_zip_of_its_folder(cli):
    files = {f"Week 3/{name}": content for name, content in FILES.items()}
    put(
        {"a.csv": work("Student 7"), "set.zip": zipped(files | {"__MACOSX/versions/001.json": b""})}
    )
    assert re.search(rf"Student 7 +1 +{WHOLE} +{WHOLE} +100", cli("mark", "set.zip", "a.csv")[1])


def test_course_systems(mark):
    handed_in = {
        "Student 1_101_assignsubmission_file/a.csv": work("Student 1"),
        "student2_LATE_4102_880011_a-1.csv": work("Student 2"),
        f"{ATTEMPT.format('s3', 1)}_a.txt": work("Student 3"),
    }
    litter = ["__MACOSX/._a.csv", ".DS_Store", "b/Thumbs.db", "~$a.xlsx", "b/"]
    litter += [f"{ATTEMPT.format(user, 1)}.txt" for user in ("s3", "s5")]
    inner = {"own.zip": zipped({"b\\a.csv": work("Student 4")})}
    rows = mark(handed_in | inner | dict.fromkeys(litter, b"Name: Student"))
    assert "only a receipt" in rows.pop(litter[-1])["remark"]
    assert {name: row["mark"] for name, row in rows.items()} == dict.fromkeys(
        [*handed_in, "own.zip/b/a.csv"], WHOLE
    )


@pytest.mark.parametrize(
    ("path", "sender"),
    [
        ("c.zip/Student 1_101_assignsubmission_file_/x/a.csv", "Student 1_101"),
        ("Student 1_101_assignsubmission_file_a.csv", "Student 1_101"),
        ("student2_LATE_4102_880011_a.zip/a.csv", "student2_4102"),
        (f"{ATTEMPT.format('s3', 1)}_a.csv", "Homework 1_s3"),
        ("homework_2026_12_a.csv", ""),
        ("hw_2026_20260301_all.zip/student2_4102_880011_a.csv", "student2_4102"),
        ("Student 1_101_assignsubmission_file/hw_2026_20260301_a.csv", "Student 1_101"),
    ],
)
def test_senders(path, sender):
    assert sender_of(path) == sender


@pytest.mark.parametrize("encoding", ["cp437", "utf-8"])
def test_a_name_whose_encoding_the_zip_does_not_state(mark, encoding):
    name = "Übung.csv".encode(encoding)
    archive = zipped({"#" * len(name): work("Student 7")}).replace(b"#" * len(name), name)
    assert list(mark(archive)) == ["Übung.csv"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b"%PDF-1.7", "a PDF"),
        ("a.JPG", bytes(limits.HAND_IN_BYTES + 1), "a picture"),
        ("a.csv", bytes(limits.FILE_BYTES + 1), "2 MB"),
        ("homework.html", b"<!doctype html>", "a web page"),
        ("a.csv", b"", "empty"),
        ("a.csv", work("Student 1").replace(b"version,1", b""), "version"),
        ("a.csv", work("Student 1").replace(b"version,1", b"version,9"), "no version 9"),
        ("a.xlsx", b"PK\x03\x04 cut short", "cannot be read"),
        ("a.zip", zipped({"a.csv": work("Student 1")})[:-30], "damaged"),
        ("a.zip", zipped({}), "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_hand_in_is_listed(mark, name, content, cause):
    rows = mark({name: content, "z.csv": work("Student 7")})
    assert rows[name]["mark"] is None
    assert cause in rows[name]["remark"]
    assert [row["mark"] for row in gradebook()] == [str(WHOLE), ""]
    assert len(feedback_files()) == 2


@pytest.mark.parametrize(("place", "cause"), [(8, "password"), (10, "unusual"), (16, "damaged")])
def test_a_member_that_cannot_be_unpacked(mark, place, cause):
    archive = bytearray(zipped({"a.csv": work("Student 1"), "z.csv": work("Student 7")}))
    archive[archive.index(b"PK\x01\x02") + place] ^= 1  # its flags, its method or its checksum
    rows = mark(bytes(archive))
    assert cause in rows["a.csv"]["remark"]
    assert rows["z.csv"]["mark"] == WHOLE


def test_zips_within_zips_come_to_an_end(mark):
    archive = zipped({"a.csv": work("Student 1")})
    for _ in range(6):
        archive = zipped({"a.zip": archive})
    (row,) = mark(archive).values()
    assert "within too many others" in row["remark"]


def test_a_fault_of_ours_does_not_stop_the_rest(mark, monkeypatch):
    sound = Marker.mark
    monkeypatch.setattr(Marker, "mark", lambda self, n, rows: sound(self, n // (n - 1), rows))
    rows = mark({"a.csv": work("Student 1", 1), "b.csv": work("Student 2", 2)})
    assert [row["mark"] for row in rows.values()] == [None, WHOLE]
    assert "by hand" in rows["a.csv"]["remark"]


def test_duplicates_count_once(mark):
    best = work("Student 7", 1, wrong_fit)
    worse = work("student  7", 1, wrong_fit, counter_not_reset)
    rows = mark({"a.csv": worse, "b.csv": best, "copies/c.csv": best})
    assert "highest mark counts, from class.zip/b.csv" in rows["a.csv"]["remark"]
    assert "very same file as class.zip/b.csv" in rows["copies/c.csv"]["remark"]
    assert [row["mark"] for row in gradebook()] == [str(WHOLE - 1), "", ""]
    assert feedback_files() == ["Student-7-v1.html"]
    assert bars() == {"fit": 1}


def test_a_second_attempt_may_correct_the_version(mark):
    first = work("Student 7", 2).replace(b"version,2", b"version,1")
    attempts = [f"{ATTEMPT.format('s7', day)}_a.csv" for day in (1, 2)]
    rows = mark(dict(zip(attempts, [first, work("Student 7", 2)], strict=True)))
    assert "work of version 2" in rows[attempts[0]]["remark"]
    assert [row["mark"] for row in gradebook()] == [str(WHOLE), ""]


@pytest.mark.parametrize(
    ("one", "other", "version"),
    [
        ("a.csv", "b.csv", 2),
        ("group 1/a.csv", "group 2/a.csv", 1),
        ("student7_4101_880011_a.csv", "student7_4102_880012_a.csv", 1),
    ],
)
def test_two_students_with_one_name_both_count(mark, one, other, version):
    mark({one: work("Student 7"), other: work("Student 7", version, wrong_fit)})
    assert [row["mark"] for row in gradebook()] == [str(WHOLE), str(WHOLE - 1)]
    assert all("the same name" in row["remark"] for row in gradebook())
    assert len(set(feedback_files())) == 2
    assert not any(b"class.zip" in output(f"feedback/{name}") for name in feedback_files())


def test_a_name_stays_text(mark):
    names = ["=1+1", "@SUM(A1)", "007", "<script>alert(1)</script>", "../../CON", "<r>x</r>"]
    names += ["学生 7", "???", "!!!", "a" * 200, "A" * 199, "http://lab.example"]
    mark({f"{n}.csv": work(name) for n, name in enumerate(names)})
    cells = openpyxl.load_workbook(io.BytesIO(output("gradebook.xlsx"))).active["A"][1:]
    assert {(cell.value.strip(), cell.data_type) for cell in cells} == {(n, "s") for n in names}
    assert {"'=1+1", "'@SUM(A1)"} < {row["student"] for row in gradebook()}
    files = feedback_files()
    assert len({name.lower() for name in files}) == len(names)
    assert all(re.fullmatch(r"\w[\w-]{,60}\.html", name) for name in files)
    assert not any(b"<script" in output(f"feedback/{name}") for name in files)


def test_a_name_cannot_steer_the_terminal(cli):
    put({"a.csv": work("Student\x1b[2J 7")})
    assert "Student [2J 7" in cli("mark", "set", "a.csv")[1]


def bars():
    page = output("common-slips.html").decode()
    return {kind: int(n) for kind, n in re.findall(r"<b>(.*?):</b>.*?</span>(\d+)</span>", page)}


def test_the_chart_counts_students_and_links_to_a_step(mark):
    def twice(rows):
        for row in rows:
            row["trials"] = "7" if row["verdict"] == "rejected" else row["trials"]

    rows = mark({f"{n}.csv": work(f"Student {n}", n, wrong_fit) for n in (2, 3)})
    assert bars() == {"fit": 2}
    page = output("common-slips.html").decode()
    assert not re.search(r"Student \d|\.csv", page)
    url = urlsplit(html.unescape(re.search(r'href="(.*?)"', page)[1]))
    assert (url.netloc, url.path) == ("lab.example", "/abc/")  # as the keys' links
    query = parse_qs(url.query)
    shown = events(links.unpack(query["setup"][0]))[int(query["step"][0])]
    assert isinstance(shown, Move)
    assert f"{shown.new.fit:.4f}" == rows["2.csv"]["slips"][0]["right"]

    (row,) = mark({"a.csv": work("Student 7", 1, twice)}).values()
    assert len(row["slips"]) > len(bars())
    assert set(bars().values()) == {1}


@pytest.mark.parametrize("ending", WRITERS)
def test_a_second_run_passes_over_its_own_output(cli, ending):
    put(moodle_class(FILES, 3))  # beside the set, too
    first = cli("mark", "set", ".", "-o", f"marks{ending}")
    assert "Hand-ins: 3. Counted: 3." in first[1]
    assert cli("mark", "set", ".", "-o", f"marks{ending}") == first


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("set in -o in/a.csv", "one of the files to be read"),
        ("set in/a.csv -o in/../in/a.csv", "one of the files to be read"),
        ("set class.zip -o class.zip", "one of the files to be read"),
        ("set in -o set/keys.html", "one of the files to be read"),
        ("set in -o marks.pdf", ".xlsx"),
        ("set nowhere", "Cannot open nowhere"),
        ("set set", "no hand-in"),
        ("in set", "holds no versions"),
        ("in/a.csv set", "is no set"),
        ("class.zip set", "holds no versions"),
    ],
)
def test_refusals(cli, words, cause):
    files = {"in/a.csv": work("Student 7"), "class.zip": zipped({"a.csv": work("Student 1")})}
    put(files)
    status, out, err = cli("mark", *words.split())
    assert (status, out) == (2, "")
    assert cause in err
    assert all(Path(name).read_bytes() == content for name, content in files.items())


def test_limits():
    many = zipped({f"{n}.csv": b"" for n in range(limits.HAND_INS)})
    full = from_uploads([("class.zip", many)])
    with pytest.raises(SetupError, match="Hand-ins: 1,001"):
        from_uploads([("a.pdf", b"")], full)
    large = zipped({f"{n}.csv": bytes(limits.FILE_BYTES) for n in range(26)})
    with pytest.raises(SetupError, match="Bytes in the hand-ins"):
        from_uploads([("class.zip", large)])


OTHER_SET = zipped(Worksheets(SETUP.changed(seed=5), 4).files())


def test_the_wrong_set_is_suspected(cli):
    put({"other.zip": OTHER_SET, "class.zip": zipped(moodle_class(FILES, 4))})
    assert "the set you handed out" in cli("mark", "other.zip", "class.zip")[2]
    assert cli("mark", "set", "class.zip")[2] == ""


def elsewhere(_words, task):
    """As in the queue, the work and its result are copied."""
    return pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(task))()))


def test_the_page_keeps_to_its_set_and_marks_a_hand_in_once():
    pile, told = Pile(elsewhere), []
    pile.follow(OTHER_SET)
    pile.follow(zipped(FILES))
    pile.add([("a.csv", work("Student 1"))])
    pile.follow(OTHER_SET)
    pile.mark("")
    pile.add([("b.csv", work("Student 2"))])
    with headway.told_to(lambda doing, _share: told.append(doing)):
        marks = pile.mark("")
    assert told.count("marking") == 1
    assert [result.marked.mark for result in marks.results] == [WHOLE, WHOLE]


def marks_of(files):
    pile = Pile(elsewhere)
    pile.use(zipped(FILES))
    pile.add(list(files.items()))
    return pile.mark("http://lab.example")


@pytest.mark.parametrize("late", [{}, {"c.csv": work("Student 3")}])
def test_a_dated_zip_of_the_class_is_nobodys_account(late):
    whole = zipped({"a.csv": work("Student 1"), "b.csv": work("Student 2", 2)})
    results = marks_of({"hw_2026_20260301_all.zip": whole} | late).results
    assert {(result.sent.sender, result.remark) for result in results} == {("", "")}


def test_feedback_is_listed_by_student():
    files = {"a.csv": work("Student 1"), "b.csv": work("Student 1", 2), "c.csv": work("Student 3")}
    listed = labels(addressed(marks_of(files).results)).values()
    assert list(listed) == ["Student 1 (a.csv)", "Student 1 (b.csv)", "Student 3"]


def test_the_starts_f_follows_from_nothing_earlier():
    def two_wrong(rows):
        for row in rows[:2]:
            row["f"] = f"{float(row['f']) + 0.37:.4f}"

    (result,) = marks_of({"a.csv": work("Student 1", 1, two_wrong)}).results
    said = re.findall(r"<h2>f \(source ., the start.*?</b>, and (.*?)<b>", feedback(result, ""))
    assert said == ["it should be "] * 2
