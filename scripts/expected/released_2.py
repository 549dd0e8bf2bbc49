"""Records analyses that the release of format 2 saved from doubtful files, for tests/cli/released.rs.

Usage, from the project's root: python3 scripts/expected/released_2.py PATH_TO_RELEASED_TILTLAB

It needs pandas and openpyxl.

It was run once, on commit 049a5ad. That release guessed in each of these, where later ones ask or read otherwise.
"""

import json
import random
import sys
import tempfile
from pathlib import Path

import pandas
from released import Json, record

FOLDER = Path("tests/fixtures/released-2")
SAS_FILE = Path("tests/fixtures/table/statistical/unicode.sas7bdat")
SAS_ENCODING_AT, SAS_CP932 = 70, 138
SETS = 24
SAVED = {
    "codes": "study.csv --group outcome --vars age,weight --adjust race,crp --keep 'height > 150'",
    "sets": "study.csv --group outcome --reference Survivor --adjust weight --matched centre",
    "lettered-sets": "study.csv --group outcome --adjust age --matched ward",
    "labels": "study.csv --group outcome --adjust cigs,gene,dx,smoking --categorical dx --firth",
    "merged-levels": "study.csv --group outcome --adjust age,cigs --level cigs 20-29 0-9 --keep 'cigs != 0-9' --firth",
    "swapped-files": "controls.csv cases.csv",
    "layout": "ragged.csv --group outcome --vars age,weight --leave-out Total --leave-out outcome",
    "unmarked-utf-16": "wide.csv --group outcome --vars âge",
    "stray-bytes": "strays.csv --group outcome --adjust age,city --keep 'city != Málaga'",
    "heaped-quantiles": "doses.csv --group outcome --column band 'quantiles(dose, 4)' --adjust band",
    "question-types": "answers.csv --group Outcome --leave-out Response --adjust Smoking",
    "floats": "floats.dta --group outcome --adjust age --keep 'hba1c >= 5.7'",
    "empty-label": "floats.dta --group outcome --adjust snoring",
    "percentages": "percents.xlsx --group outcome --vars age,share",
    "garbled-name": "japanese.sas7bdat --group 锟角楋拷Q --leave-out 3 --vars age --firth",
    "curved-product": "study.csv --group outcome --adjust age,smoking --form age log --product age smoking",
}


def subjects() -> list[dict[str, str]]:
    generator = random.Random(2)
    rows = []
    for row in range(3 * SETS):
        is_case, group = row % 3 == 0, row // 3
        crp = generator.lognormvariate(0, 1)
        rows.append(
            {
                "centre": f"{1 + group // 12}.{1 + group % 12}",
                "ward": f"{group % 16}{'AB'[group // 16]}",
                "outcome": "Non-survivor" if is_case else "Survivor",
                "age": str(round(generator.gauss(50 + 4 * is_case, 9))),
                "height": "999" if row % 31 == 5 else f"{generator.gauss(170, 8):.1f}",
                "weight": "-99" if row % 29 == 4 else f"{generator.gauss(76 + 5 * is_case, 10):.1f}",
                "race": str(generator.randint(1, 3)),
                "crp": "<0.5" if crp < 0.5 else f"{crp:.2f}",
                "cigs": generator.choice(["0-9", "10-19", "10\u201319", "20-29"]),
                "gene": generator.choice(["A/A", "A/a", "other", "null", "other"]),
                "dx": generator.choice(["250.0", "250.1", "250.10"]),
                "smoking": generator.choice(["Ever smoked", "Never smoked"]),
            }
        )
    return rows


def lines(rows: list[dict[str, str]], names: list[str]) -> list[str]:
    return [",".join(names), *(",".join(row[name] for name in names) for row in rows)]


def write_files(folder: Path) -> None:
    rows = subjects()
    (folder / "study.csv").write_text("\n".join(lines(rows, list(rows[0]))))
    for name, outcome, unit in [("cases", "Non-survivor", "kg"), ("controls", "Survivor", "lb")]:
        names, *data = lines([row for row in rows if row["outcome"] == outcome], ["age", "weight"])
        (folder / f"{name}.csv").write_text("\n".join([names, f"years,{unit}", *data]))
    ragged = lines(rows, ["outcome", "age", "height", "weight"])
    ragged[9] = "Survivor,171.5,80.2"
    ragged[20:20] = ["Total,3000,,5000"]
    ragged[50:50] = ["outcome,height,age,weight"]
    (folder / "ragged.csv").write_text("\n".join(ragged))
    wide = "\n".join(lines(rows, ["outcome", "age"])).replace("age", "âge", 1)
    (folder / "wide.csv").write_text(wide, encoding="utf-16-le")


def write_other_readings(folder: Path) -> None:
    rows = subjects()
    cities = ["Zürich", "Málaga", "Köln", "Zürich", "Köln"]
    strays = [f"{row['outcome']},{row['age']},{cities[at % 5]}" for at, row in enumerate(rows)]
    encoded = [line.encode("windows-1252" if at % 11 == 0 else "utf-8") for at, line in enumerate(strays)]
    (folder / "strays.csv").write_bytes(b"\n".join([b"outcome,age,city", *encoded]))
    doses = [f"{row['outcome']},{0 if at % 5 < 2 else row['age']}" for at, row in enumerate(rows)]
    (folder / "doses.csv").write_text("\n".join(["outcome,dose", *doses]))
    answers = [f"{row['outcome']},{row['age']},{row['smoking']}" for row in rows]
    (folder / "answers.csv").write_text(
        "\n".join(["Outcome,Age,Smoking", "Response,Open-Ended Response,Response", *answers])
    )
    sas = bytearray(SAS_FILE.read_bytes())
    sas[SAS_ENCODING_AT] = SAS_CP932
    sas = sas.replace(b"status", "症例群".encode("cp932")).replace("Größe".encode(), "年齢あ ".encode("cp932"))
    (folder / "japanese.sas7bdat").write_bytes(sas)
    table = pandas.DataFrame({"outcome": [row["outcome"] for row in rows], "age": [int(row["age"]) for row in rows]})
    coded = table.assign(hba1c=[5.6 + at % 4 / 10 for at in table.index], snoring=[at % 4 % 3 for at in table.index])
    coded = coded.astype({"hba1c": "float32", "snoring": "int8"})
    coded.to_stata(folder / "floats.dta", write_index=False, value_labels={"snoring": {0: "Never", 1: "", 2: "Often"}})
    with pandas.ExcelWriter(folder / "percents.xlsx", engine="openpyxl") as workbook:
        table.assign(share=[(1 + at * 7 % 23) / 100 for at in table.index]).to_excel(workbook, index=False)
        for cell in workbook.book.active["C"][1:]:
            cell.number_format = "0%"


def main(program: str) -> None:
    FOLDER.mkdir(exist_ok=True)
    saved: list[Json] = []
    with tempfile.TemporaryDirectory() as scratch:
        write_files(Path(scratch))
        write_other_readings(Path(scratch))
        for name, arguments in SAVED.items():
            file = FOLDER.resolve() / f"{name}.tiltlab.json"
            document = record(program, f"fit {arguments} --save {file}", Path(scratch))
            saved.append({"file": file.name, "document": document})
    entries = ",\n".join(json.dumps(entry, ensure_ascii=False) for entry in saved)
    (FOLDER / "saved.json").write_text(f"[\n{entries}\n]\n")


if __name__ == "__main__":
    main(sys.argv[1])
