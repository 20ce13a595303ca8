"""Measures repairs: damages true claims with typing slips, checks them, and counts what comes back.

    python3 slips.py PATH/TO/epq held-out.epq [slips in a formula] [trials of a claim] [-v]

Where a section has a definition, the slips go into that. A repair is "as meant" when it restores the formula, up to the order of
terms and factors. Slips that leave a claim true, or with no value, are not counted.
"""
import ast, json, random, re, subprocess, sys, tempfile

FUNCTIONS = {"E", "sqrt", "exp", "ln"}


def parse(text):
    return ast.parse(text.replace("^", "**"), mode="eval").body


def slips(formula, names, rng):
    """Every slip of a formula, by kind."""
    text = formula.replace("^", "**")
    found = {}

    def show(node):
        return text[node.col_offset:node.end_col_offset]

    def add(kind, start, end, new):
        found.setdefault(kind, []).append((text[:start] + new + text[end:]).replace("**", "^"))

    def put(kind, node, new):
        add(kind, node.col_offset, node.end_col_offset, new)

    for node in ast.walk(parse(formula)):
        if isinstance(node, ast.Name) and node.id not in FUNCTIONS:
            put("name", node, rng.choice([name for name in names if name != node.id]))
            if text[node.end_col_offset:][:2] != "**":
                put("exponent", node, node.id + "**2")
                put("stray factor", node, node.id + "*" + rng.choice(names + ["2"]))
        elif isinstance(node, ast.Constant):
            put("number", node, str(rng.choice([n for n in (2, 3, 4, 6) if n != node.value])))
        elif isinstance(node, ast.Call):
            put("function", node, "(" + show(node.args[0]) + ")")
        elif isinstance(node, ast.Subscript) and isinstance(getattr(node.slice, "op", None), ast.Pow):
            put("function", node, f"E[{show(node.slice.left)}]**{show(node.slice.right)}")
        elif isinstance(node, ast.BinOp):
            sign = re.compile(r"\*\*|[-+*/]").search(text, node.left.end_col_offset)
            start = sign.start() - (text[sign.start() - 1] == " ")
            if sign[0] in "+-":
                add("sign", sign.start(), sign.end(), "+" if sign[0] == "-" else "-")
                add("lost term", start, node.end_col_offset, "")
                if text[node.col_offset - 1:][:1] == "(" and text[node.end_col_offset:][:1] == ")":
                    add("brackets", node.col_offset - 1, node.end_col_offset + 1, show(node))
            elif sign[0] == "**":
                add("exponent", start, node.end_col_offset, "")
            else:
                add("lost factor", start, node.end_col_offset, "")
                add("operator", sign.start(), sign.end(), "*" if sign[0] == "/" else rng.choice(["/", " + "]))
                if sign[0] == "/" and isinstance(node.left, ast.Name) and isinstance(node.right, ast.Name):
                    put("operator", node, show(node.right) + "/" + show(node.left))
    return found


def damage(formula, names, rng):
    kinds = slips(formula, names, rng)
    common = [kind for kind in ("sign", "name", "exponent", "lost factor") if kind in kinds]
    kind = rng.choice(sorted(kinds) + common)
    slipped = rng.choice(kinds[kind])
    return (kind, slipped) if not re.search(r"(?<!\w)(sqrt|exp|ln)(?!\()", slipped) else damage(formula, names, rng)


def shape(node):
    """A formula without the order of its terms and factors."""
    def flat(node, join, inverse, sign):
        if isinstance(node, ast.BinOp) and isinstance(node.op, (join, inverse)):
            return flat(node.left, join, inverse, sign) + flat(node.right, join, inverse, sign != isinstance(node.op, inverse))
        return [(sign, shape(node))]

    for join, inverse in ((ast.Add, ast.Sub), (ast.Mult, ast.Div)):
        if isinstance(node, ast.BinOp) and isinstance(node.op, (join, inverse)):
            return join.__name__ + str(sorted(flat(node, join, inverse, False)))
    parts = [shape(child) for child in ast.iter_child_nodes(node)]
    return str((type(node).__name__, getattr(node, "id", ""), node.value if isinstance(node, ast.Constant) else "", parts))


def trials(source, count, each, rng):
    models, sections, truths = [], [], {}
    for block in source.split("\n\n"):
        lines = [line for line in block.splitlines() if not line.startswith("#")]
        if lines[0].startswith("model"):
            models += lines
            names = [name for line in lines if line.startswith("param") for name in re.findall(r"(\w+) = ", line)]
            names += re.findall(r"decide (\w+)", block)
            continue
        definitions = [line for line in lines[1:] if not line.startswith("claim")]
        for claim in lines[1 + len(definitions):]:
            left, formula, clauses = re.match(r"(.*? = )(.*?)( for .*|$)", (definitions or [claim])[0]).groups()
            for _ in range(each):
                kinds, slipped = [], formula
                for _ in range(count):
                    kind, slipped = damage(slipped, names, rng)
                    kinds.append(kind)
                label = str(len(truths))
                truths[label] = (kinds, formula, slipped, bool(definitions))
                own = [left + slipped + clauses] + ([claim] if definitions else [])
                sections += [lines[0]] + [re.sub(r'claim ".*?"', f'claim "{label}"', line) for line in own]
    return "\n".join(models + sections) + "\n", truths


def main(tool, path, count="1", each="10"):
    text, truths = trials(open(path).read(), int(count), int(each), random.Random(int(count)))
    with tempfile.NamedTemporaryFile("w", suffix=".epq") as file:
        file.write(text)
        file.flush()
        run = subprocess.run([tool, "check", file.name, "--format", "json"], capture_output=True, text=True)
    tally = {}
    for result in json.loads(run.stdout or sys.exit(run.stderr))["results"]:
        kinds, formula, slipped, is_definition = truths[result["label"]]
        if result["verdict"] != "refuted":
            continue
        repair = result["repair"]
        is_meant = repair is not None and shape(parse(repair.split(" = ")[-1])) == shape(parse(formula))
        if "-v" in sys.argv and not is_meant:
            print(f"{kinds} {formula}\n  typed {slipped}\n  {result.get('edit')}")
        for group in ("all", "in definitions" if is_definition else "in claims"):
            tally[group] = [a + b for a, b in zip(tally.get(group, [0, 0, 0]), [1, repair is not None, is_meant])]
    for group, (refuted, repaired, meant) in tally.items():
        print(f"{group}: {refuted} refuted, {repaired} repaired ({repaired / refuted:.0%}), {meant} as meant ({meant / refuted:.0%})")


main(*[argument for argument in sys.argv[1:] if argument != "-v"])
