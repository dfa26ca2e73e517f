"""`--help`, with the options under headings."""

import re

import click

MOST_UNGROUPED = 7  # options, which can be taken in at a glance
# By the option's long name. Those that are not listed go under the first heading.
HEADINGS = {
    "Main options": "",
    "Reading the input": "exclude aligned realign translate genetic-code alphabet groups",
    "Windows": "window step sync quorum no-wrap panel count",
    "Chance": "shuffles seed",
    "Further files to write": (
        "regions sites signatures meme bed jalview a3m aligned-fasta outliers"
    ),
    "Pfam and InterPro families": "",
    "Running": "threads keep-going engine budget time-limit timeout help",
}
# Where an option has another part in one command.
EXCEPTIONS = {
    "profile": {"sync": "Main options"},
    "lcs": {"time-limit": "Main options", "budget": "Main options"},
    "fetch": dict.fromkeys(
        ("members", "domain-only", "max-sequences", "seed"), "Pfam and InterPro families"
    ),
}


class Command(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [option for option in self.get_params(ctx) if isinstance(option, click.Option)]
        sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in HEADINGS}
        for option in options:
            if record := option.get_help_record(ctx):
                heading = self.heading_of(option) if len(options) > MOST_UNGROUPED else "Options"
                # Click puts a default that is given in words between parentheses.
                text = re.sub(r"\[default: \((.*?)\)", r"[default: \1", record[1])
                sections.setdefault(heading, []).append((record[0], text))
        for heading in filter(sections.get, sections):
            with formatter.section(heading):
                formatter.write_dl(sections[heading])

    def heading_of(self, option: click.Option) -> str:
        name = max(option.opts, key=len).removeprefix("--")
        usual = next((own for own, names in HEADINGS.items() if name in names.split()), None)
        return EXCEPTIONS.get(self.name or "", {}).get(name) or usual or next(iter(HEADINGS))
