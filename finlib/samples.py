"""The datasets of sample_data/. Any other file or folder put there becomes a sample too."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from finlib.locale import Text, Words
from finlib.notices import InputError
from finlib.paths import SAMPLE_FOLDER
from finlib.reading import FILE_TYPES, Document, Reading, open_files, read_documents
from finlib.statements.dataset import Dataset

DEFAULT_SAMPLE = "water_utilities_synthetic"

_SYNTHETIC = Text("Synthetic: every firm and figure is invented.")
_PRIADKO = Text("From Priadko, Yevdokymenko, Yurii and Karvatskyi (2012).")
_DESCRIBED: dict[str, tuple[Words, Words]] = {
    DEFAULT_SAMPLE: (Text("Water utilities (synthetic)"), _SYNTHETIC),
    "machine_builders_synthetic": (Text("Machine builders (synthetic)"), _SYNTHETIC),
    "whole_industry_synthetic": (Text("A whole industry, with outliers (synthetic)"), _SYNTHETIC),
    "chernivtsi_ratios": (Text("Three Chernivtsi firms: ratios"), _PRIADKO),
    "chernivtsi_results": (
        Text("Three Chernivtsi firms: printed and recomputed results"),
        Text("From Priadko, Yevdokymenko, Yurii and Karvatskyi (2012), beside figures recomputed from their tables."),
    ),
    "machinery_group_means": (
        Text("Machine builders: group means"),
        Text("From Zhukova's study of 60 machine builders."),
    ),
    "water_utilities_scores": (
        Text("Water utilities: the regulators' scores"),
        Text("From Andrenko, Mordovtsev and Mordovtsev (2020)."),
    ),
    "printed_forms": (Text("One firm: printed forms (synthetic)"), _SYNTHETIC),
    "xml_filing": (Text("One firm: XML filing (synthetic)"), _SYNTHETIC),
}
_LOWER_IS_BETTER = {
    "water_utilities_scores": ("column:minfin_class", "column:nbu_class"),
    "chernivtsi_results": ("column:distance_printed", "column:distance_with_printed_references"),
}


@dataclass(frozen=True)
class Sample:
    id: str
    name: Words
    origin: Words
    path: Path

    @property
    def lower_is_better(self) -> tuple[str, ...]:
        return _LOWER_IS_BETTER.get(self.id, ())


def samples() -> dict[str, Sample]:
    paths = {
        path.stem: path
        for path in sorted(SAMPLE_FOLDER.iterdir())
        if path.stem not in ("lessons", "README")
        and not path.name.startswith((".", "~"))
        and (path.is_dir() or path.suffix[1:].lower() in FILE_TYPES)
    }
    added = Text("Added to this copy of finlib.")
    return {
        key: Sample(key, *_DESCRIBED.get(key, (key.replace("_", " "), added)), paths[key])
        for key in dict.fromkeys([*_DESCRIBED, *paths])
        if key in paths
    }


@lru_cache(maxsize=16)
def read_sample(sample_id: str) -> tuple[tuple[Document, ...], Reading]:
    """Shared by all visitors, which is safe: samples are public, and a reading is never changed."""
    sample = samples().get(sample_id)
    if sample is None:
        text = Text("There is no sample “{name}”. Choose from: {ids}.", name=sample_id[:60], ids=", ".join(samples()))
        raise InputError("unknown_sample", text)
    files = sorted(path for path in sample.path.iterdir() if path.is_file()) if sample.path.is_dir() else [sample.path]
    opened = open_files((path.name, path.read_bytes()) for path in files)
    reading = read_documents(opened.documents)
    if reading.dataset is None:
        causes = [notice.text for notice in (*opened.failures, *reading.notices)]
        raise InputError(
            "bad_sample", Text("The sample “{name}” cannot be read: {causes}", name=sample.name, causes=causes)
        )
    return opened.documents, reading


def sample_dataset(sample_id: str) -> Dataset:
    dataset = read_sample(sample_id)[1].dataset
    assert dataset is not None
    return dataset
