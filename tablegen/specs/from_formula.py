"""The spec that stands for the --formula of a check."""

import re
from collections.abc import Sequence

from tablegen.errors import TablegenError, quoted
from tablegen.formulas.functions import CONSTANTS
from tablegen.formulas.scope import FUNCTION_NAMES, check_formula
from tablegen.formulas.syntax import names_in, parse
from tablegen.specs.resolve import resolve
from tablegen.specs.settings import Settings
from tablegen.specs.spec import Spec

_RUN_KEY = re.compile(r"[xy]\.(from|to|step)")


def formula_spec(formula: str, settings: Settings, fit: Sequence[str], takes_runs: bool = False) -> Spec:
    """A spec of one value, `formula`, over x and y. `fit` names the parameters that will be estimated.

    The kinds of x and y, and the decimals, are the file's: those here are never used. With `takes_runs`,
    x.from, x.to and x.step give the arguments of a scan whose own cannot be read.
    """
    try:
        node = parse(formula)
        for name in names_in(node):
            # A function's name without its brackets may as well be meant for a parameter, as beta is.
            if name not in ("x", "y", *settings.given, *settings.preset, *CONSTANTS):
                start = "a starting value" if name in fit else "a value"
                raise TablegenError(
                    f"unknown name {quoted(name)}. The arguments are x and y; "
                    f"give any other name {start}: --set {name}=1."
                    + (f" For the function, write {name}(…)." if name in FUNCTION_NAMES else "")
                )
        check_formula(node, ["x", "y", *settings.given, *settings.preset])
    except TablegenError as error:
        raise TablegenError(f"--formula: {error}") from None
    for name in settings.given:
        if name in ("x", "y") or not (name.isidentifier() or (takes_runs and _RUN_KEY.fullmatch(name))):
            raise TablegenError(f"--set: {quoted(name)} cannot be set. The arguments come from the file.")
    parameters = {
        name: text for name, text in {**settings.preset, **settings.given}.items() if "." not in name
    }
    document = {
        "title": formula,
        "parameters": parameters,
        "rows": _axis("x", settings),
        "columns": _axis("y", settings),
        "values": [{"name": "f(x)", "formula": formula, "decimals": 0}],
    }
    spec = resolve(document, "the formula", "--formula", Settings(method=settings.method))
    return spec.with_method(settings.method or spec.method)


def _axis(name: str, settings: Settings) -> dict[str, object]:
    run = {key: settings.given.get(f"{name}.{key}") for key in ("from", "to", "step")}
    if any(run.values()) and not all(run.values()):
        raise TablegenError(f"--set: give all three of {name}.from, {name}.to and {name}.step.")
    return {"name": name, **run} if all(run.values()) else {"name": name, "values": [0]}
