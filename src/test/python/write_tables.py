"""Has NumPy, SciPy, h5py, pandas and openpyxl write seeded random tables, for WritersTest.

Usage: write_tables.py FOLDER SEED COUNT

Each table N is written as N.WRITER.SUFFIX, with its true cycles in N.truth. The first line of that
has the options of the import; the second has the causes for which it may be refused, if any.
"""

import gzip
import random
import sys
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import openpyxl
import pandas as pd
import scipy.io


@dataclass
class Case:
    """The columns of one table, and what its writer has said of the import."""

    dice: random.Random
    columns: dict[str, Any]
    options: str = ""
    excuse: str = ""

    def pick(self, *choices: Any) -> Any:
        return self.dice.choice(choices)

    def keep(self, *names: str) -> None:
        self.columns = {name: self.columns[name] for name in self.columns if name in names}

    def numbers(self) -> dict[str, Any]:
        """The columns in one byte order and precision. Every value fits a float of 4 bytes."""
        kind = self.pick("<f8", ">f8", "<f4", ">f4")
        return {
            name: values if name == "word" else values.astype(kind)
            for name, values in self.columns.items()
        }

    def matrix(self) -> Any:
        """The numbers side by side, with no names."""
        self.keep("T", "Lambda", "shift")
        roles = {"T": "duration", "Lambda": "stability", "shift": "translation"}
        mapping = (f"{roles[name]}={i + 1}" for i, name in enumerate(self.columns))
        self.options = "--columns " + ",".join(mapping)
        matrix = np.column_stack(list(self.numbers().values()))
        return np.asarray(matrix, dtype=self.pick("<f8", ">f8", ">f4"), order=self.pick("C", "F"))

    def as_multipliers(self, arrays: dict[str, Any]) -> dict[str, Any]:
        """Perhaps gives each Λ as a list with a contracting multiplier."""
        if len(arrays) > 1 and self.pick(True, False):
            stability = arrays.pop("Lambda")
            pairs = np.column_stack([stability, 0.25 / stability])
            pairs = pairs.astype(self.pick("<f8", ">f8", "<c16", ">c16"))
            arrays["multipliers"] = pairs.T if len(pairs) > 2 and self.pick(True, False) else pairs
        return arrays

    def records(self) -> Any:
        arrays = self.numbers()
        kinds = [(name, "S24" if name == "word" else each.dtype) for name, each in arrays.items()]
        records = np.zeros(len(arrays["Lambda"]), np.dtype(kinds, align=self.pick(True, False)))
        for name, values in arrays.items():
            records[name] = values
        return records


def random_case(dice: random.Random) -> Case:
    rows = dice.choice([1, 1, 2, 3, 5, 12, 40, 700])
    # Words with their longest run of zeros first and once are prime, and least rotations.
    words = ["0" * 11 + "1" + format(row, "b") + "1" for row in dice.sample(range(1024), rows)]
    sizes = dice.sample(range(9, 4000), rows)
    columns = {
        "word": np.array(words),
        "T": np.array([dice.randrange(4, 900) / 8 for _ in words]),
        "Lambda": np.array([dice.choice([-1, 1]) * size / 4 for size in sizes]),
        "shift": np.array([dice.choice([-2.0, 0, 0, 0, 0.5]) for _ in words]),
    }
    case = Case(dice, columns)
    case.keep(*dice.choice([["Lambda"], ["T", "Lambda"], ["word", "T", "Lambda"], list(columns)]))
    return case


def extras(case: Case) -> dict[str, Any]:
    return case.pick({}, {"r": 28.0}, {"trajectory": np.ones((4, 10_500))}, {"grid": np.ones(33)})


def npy(case: Case, path: Path) -> None:
    array = case.records() if case.pick(True, False) else case.matrix()
    if array.dtype.names is None and case.pick(True, False, False, False):
        array, case.excuse = array.astype(np.longdouble), "long doubles"
    np.save(path, array)


def npz(case: Case, path: Path) -> None:
    more = case.pick(extras(case), {"params": {"r": 28}})
    case.pick(np.savez, np.savez_compressed)(path, **case.as_multipliers(case.numbers()), **more)


def txt(case: Case, path: Path) -> None:
    matrix = case.matrix()
    header = case.pick("", " ".join(case.columns))
    np.savetxt(path, matrix, delimiter=case.pick(" ", ",", "\t"), header=header)
    case.options = "" if header else case.options


def cells(values: Any) -> Any:
    array = np.empty(len(values), dtype=object)
    array[:] = list(values)
    return array


def mat(case: Case, path: Path) -> None:
    arrays = case.as_multipliers(case.numbers())
    if "word" in arrays and case.pick(True, False):
        arrays["word"] = cells(arrays["word"])
    variables = {**case.pick(arrays, {"cycles": arrays}), **extras(case)}
    if len(case.columns["Lambda"]) == 1:
        # MATLAB does not tell one value from a list of one, nor one row from a column.
        case.excuse = "--table" if "multipliers" in arrays else ""
    oned_as, packed = case.pick("row", "column"), case.pick(True, False)
    scipy.io.savemat(path, variables, oned_as=oned_as, do_compression=packed)


def dataset(case: Case, group: h5py.Group, name: str, values: Any) -> None:
    """With any layout. Chunks that hold nothing but the fill value may be left unwritten."""
    options: dict[str, Any] = {}
    if case.pick(True, True, False):
        options = {
            "chunks": tuple(case.dice.randint(1, min(size, 7)) for size in values.shape),
            "maxshape": tuple(case.pick(size, size + 9, None) for size in values.shape),
            "compression": case.pick(None, "gzip", "lzf"),
            "shuffle": case.pick(True, False),
            "fletcher32": values.dtype.kind != "O" and case.dice.random() < 0.1,
        }
        grows = options["maxshape"] not in (values.shape, (None, *values.shape[1:]))
        new = group.file.libver[0] != "earliest"
        if options["fletcher32"] or (grows and new) or name == "shift":
            case.excuse = "h5repack"
    if name == "shift" and options:
        fill = case.pick(0, -2)
        sparse = group.create_dataset(name, values.shape, values.dtype, fillvalue=fill, **options)
        for row in np.flatnonzero(values != fill):
            sparse[row] = values[row]
    else:
        group.create_dataset(name, data=values, **options)


def h5(case: Case, path: Path) -> None:
    version = case.pick("earliest", "earliest", "v110", "v110", "latest")
    case.excuse = "h5repack" if version == "latest" else ""
    with h5py.File(path, "w", libver=(version, version) if version == "v110" else version) as file:
        group = case.pick(file, file.create_group("run/cycles"))
        form = case.pick("arrays", "arrays", "records", "matrix")
        if form != "arrays":
            dataset(case, group, "table", case.records() if form == "records" else case.matrix())
            return
        for name, values in case.as_multipliers(case.numbers()).items():
            text = case.pick("S24", h5py.string_dtype())
            dataset(case, group, name, values.astype(text) if name == "word" else values)
        for name, values in extras(case).items():
            group[name] = values


def mat73(case: Case, path: Path) -> None:
    """As MATLAB lays it out: each array transposed, and a cell as references to its items."""

    def put(group: h5py.Group, name: str, value: Any) -> Any:
        if isinstance(value, str):
            kind, array = "char", np.array([[ord(letter)] for letter in value], np.uint16)
        elif isinstance(value, list):
            table = value if isinstance(value[0], list) else [[item] for item in value]
            links = [[put(items, str(len(items)), item).ref for item in row] for row in table]
            kind, array = "cell", np.array(links, h5py.ref_dtype).T
        else:
            kind, array = "double", np.atleast_2d(value)
        made = group.create_dataset(name, data=array)
        made.attrs["MATLAB_class"] = np.bytes_(kind)
        return made

    lists = {name: values.tolist() for name, values in case.columns.items()}
    with h5py.File(path, "w", userblock_size=512) as file:
        items = file.create_group("#refs#")
        if len(lists) > 1 and case.pick(True, False):
            put(file, "cycles", [list(lists), *map(list, zip(*lists.values(), strict=True))])
        else:
            for name, values in lists.items():
                put(file, name, values if name == "word" else case.pick(values, np.array(values)))
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def frame(case: Case, path: Path) -> None:
    table = pd.DataFrame(case.columns)
    index = case.pick(True, False)
    if path.suffix == ".xlsx":
        corner = {"startrow": case.pick(0, 3), "startcol": case.pick(0, 2)}
        table.to_excel(path, index=index, freeze_panes=case.pick(None, (1, 0)), **corner)
    elif path.suffix == ".h5":
        packing = case.pick({}, {"complevel": 5, "complib": "zlib"})
        if "word" not in table and case.pick(True, False):
            table.to_hdf(path, key="cycles", **packing)
        else:
            table = table.rename(columns={"Lambda": case.pick("Lambda", "Λ")})
            named = case.pick(None, list(table.columns[:1]) if len(table.columns) > 1 else None)
            table.to_hdf(path, key="cycles", format="table", data_columns=named, **packing)
    elif path.suffix == ".json":
        table.to_json(path, orient=case.pick("records", "columns", "index", "split", "table"))
    else:
        separator = case.pick(",", ";", "\t")
        decimal = "," if separator == ";" else "."
        table.to_csv(path, index=index, sep=separator, decimal=decimal)


def xlsx(case: Case, path: Path) -> None:
    book = openpyxl.Workbook(write_only=case.pick(True, False))
    if case.pick(True, False):
        book.create_sheet("notes").append(["r", 28])
    sheet = book.create_sheet("cycles")
    for row in case.pick([], [["The cycles of run 7"], []], [["r", 28], ["b", 2.5], []]):
        sheet.append(row)
    sheet.append(list(case.columns))
    for row in zip(*(values.tolist() for values in case.columns.values()), strict=True):
        sheet.append(row)
    book.save(path)


WRITERS: dict[str, Callable[[Case, Path], None]] = {
    "numpy.npy": npy,
    "numpy.npz": npz,
    "numpy.txt": txt,
    "scipy.mat": mat,
    "h5py.h5": h5,
    "h5py.hdf5": h5,
    "h5py.mat": mat73,
    "pandas.csv": frame,
    "pandas.csv.zip": frame,
    "pandas.h5": frame,
    "pandas.json": frame,
    "pandas.xlsx": frame,
    "openpyxl.xlsx": xlsx,
}


def pack(case: Case, path: Path) -> None:
    """Leaves it, or puts it in gzip or zip under the same name."""
    content, packing = path.read_bytes(), case.pick("", "", "gzip", "zip")
    if packing == "gzip":
        path.write_bytes(gzip.compress(content))
    elif packing == "zip":
        method = case.pick(zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        with zipfile.ZipFile(path, "w", method) as archive:
            archive.writestr("README.txt", "Cycles.")
            archive.writestr("data/" + path.name, content)


def main(folder: Path, seed: int, count: int) -> None:
    for number in range(count):
        case = random_case(random.Random(f"{seed} {number}"))
        name = list(WRITERS)[number % len(WRITERS)]
        WRITERS[name](case, folder / f"{number}.{name}")
        pack(case, folder / f"{number}.{name}")
        truth = pd.DataFrame(case.columns).reindex(columns=["word", "T", "Lambda", "shift"])
        rows = truth.sort_values("Lambda").to_csv(index=False, header=False)
        (folder / f"{number}.truth").write_text(f"{case.options}\n{case.excuse}\n{rows}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
