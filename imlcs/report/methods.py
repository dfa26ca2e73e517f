"""How a family was scored, in sentences that could stand in a paper."""

from collections.abc import Iterator, Sequence
from typing import Any

from imlcs.errors import counted
from imlcs.report.view import FamilyView
from imlcs.store.manifest import Manifest

STRETCHES = {
    "nearest": "its most similar stretch (nearest windows)",
    "aligned": "the stretch aligned to it (aligned windows)",
    "lockstep": "the stretch at the same positions (lockstep windows)",
}


def methods_of(view: FamilyView, manifest: Manifest) -> str:
    """The earliest results say neither by which version they were made, nor with what settings."""
    settings, facts = manifest.settings or {}, view.facts
    version = f"imlcs {manifest.version}" if manifest.version else "an earlier version of imlcs"
    kind = "nucleotide" if settings.get("alphabet") == "dna" else "protein"
    sequences = counted(facts["sequences"], f"{kind} sequence")
    sentences = [
        f"Conservation was scored with {version} in {sequences}, along the reference "
        f"{facts['reference']}.",
        *on_members(view),
        *(on_windows(settings) if settings else ()),
    ]
    if settings.get("groups"):
        sentences.append(f"Residues within the groups {settings['groups']} counted as equal.")
    if view.structure_note:
        sentences.append(view.structure_note)
    if view.comparison:
        names = listed([name for name, _ in view.comparison["sizes"]])
        sentences.append(
            f"The subfamilies {names} were compared by their identity within less that between "
            "them, with q-values from random divisions and Benjamini and Yekutieli's correction."
        )
    return " ".join(sentences)


def on_members(view: FamilyView) -> Iterator[str]:
    found = view.facts["download"] or {}
    if "search" in found:
        asked = found.get("query") or {}
        e_value = f" at an E-value of {asked['e_value']:g}" if "e_value" in asked else ""
        rounds = counted(found["search"]["rounds"], "round")
        yield f"They were found in {found['source']} with HMMER, in {rounds}{e_value}."
    if not view.aligned_by:
        yield "They were too large to align, so residues were scored on nearest windows."
    elif view.aligned_by == "imlcs":
        yield "They were aligned by imlcs."
    else:
        yield f"The {'search' if 'search' in found else 'input'}'s alignment was used."
    if excluded := view.left_out.get("excluded"):
        yield f"{counted(excluded, 'further sequence')} had been excluded by name."
    if unrelated := view.left_out.get("unrelated"):
        yield f"imlcs left out {counted(unrelated, 'sequence')} as unrelated."


def on_windows(settings: dict[str, Any]) -> Iterator[str]:
    sizes, step, seed = listed(settings["windows"]), settings.get("step", 1), settings.get("seed")
    stretches = [text for sync, text in STRETCHES.items() if sync in settings.get("syncs", ())]
    yield (
        f"Windows of {sizes} residues were moved along the reference in steps of {step}"
        + f", and each was compared in every other sequence with {listed(stretches)}"
        * bool(stretches)
        + "."
    )
    if quorum := settings.get("quorum"):
        yield (
            f"In each, imlcs found the longest subsequence that at least {100 * quorum:g}% of the "
            "sequences have, and a conservation score in which near copies count once."
        )
    if settings.get("shuffles") and settings.get("syncs") != ["lockstep"]:
        shuffles = counted(settings["shuffles"], "shuffle")
        yield f"The chance level is that of {shuffles} (seed {seed})."


def citations_of(view: FamilyView, manifest: Manifest) -> list[str]:
    """As docs/citing.md has them."""
    cited = [
        "Russo, Francisco and Rocher (2020), arXiv 2005.02725, for the incremental MLCS",
        "Capra and Singh (2007), Bioinformatics 23:1875, and Henikoff and Henikoff (1994), "
        "J Mol Biol 243:574, for constraint and grade",
    ]
    if (manifest.settings or {}).get("alphabet") != "dna":
        cited += [
            "Porter, Bartlett and Thornton (2004), Nucleic Acids Res 32:D129, if you use catalytic",
            "Tsuboyama et al. (2023), Nature 620:434, and ProteinGym, Notin et al. (2022), if you "
            "use sensitivity or the substitutions",
        ]
    if "search" in (view.facts["download"] or {}):
        cited.append(
            "Eddy (2011), PLoS Comput Biol 7:e1002195, and Larralde and Zeller (2023), "
            "Bioinformatics 39:btad214, for the search"
        )
    return cited


def listed(items: Sequence[object]) -> str:
    *most, last = [*map(str, items)] or [""]
    return f"{', '.join(most)} and {last}" if most else last
