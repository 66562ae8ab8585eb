"""A command's options under headings, the common ones first."""

import click

_COMMON = "Options"
_HEADINGS = {
    "Long runs": "--estimate --run-dir --shard --scheduler",
    "Auditing": "--audit --seed",
    "Choosing the search": "--solver --strategy",
    "For the solvers sat and cpsat": "--encoding --break --cubes --cardinality --products --backend --loop --proof",
    "If a file is read wrongly": "--codes-in --entries --tolerance --name --join --pad --header",
    "Bits and waveforms": "--polarity --samples-per-chip --rate --gap --carrier",
}
_HEADING_OF = {flag: heading for heading, flags in _HEADINGS.items() for flag in flags.split()}


class Sectioned(click.Command):
    """A flag has the same heading in every command."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in (_COMMON, *_HEADINGS)}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                sections[_HEADING_OF.get(parameter.opts[-1], _COMMON)].append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)
