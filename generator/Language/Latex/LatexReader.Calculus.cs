namespace ImperfectEpq.Language;

// Derivatives, integrals, sums, limits and evaluation bars.
internal sealed partial class LatexReader
{
    private bool AtEvaluationBar => IsEvaluationBar(_position);

    private static bool IsD(TexNode node) => node is { Kind: TexKind.Letter, Text: "d" } || node.Is(@"\partial");

    private static bool EndsTerm(TexNode node) =>
        node.Is("+") || node.Is("-") || node.IsRelation || (node.Kind == TexKind.Word && !node.IsSymbol);

    /// <summary>Whether a d may be a factor, because the model has that name.</summary>
    private bool MayBeName(TexNode d) =>
        d is { Kind: TexKind.Letter, IsUpright: false } && (_glossary.Has("d") || _glossary.Notation.ContainsKey("d"));

    private bool IsEvaluationBar(int at) => at + 1 < _nodes.Count && _nodes[at].Is("|") && _nodes[at + 1].Kind == TexKind.Below;

    /// <summary>The name of the variable that some nodes spell, which need not be declared.</summary>
    private string Variable(List<TexNode> nodes, Location place)
    {
        var name = NameOfVariable(nodes, place);
        _glossary.Seen?.Add(new(TexNode.Span(nodes), name, _glossary.Notation.ContainsKey(TexNode.KeyOf(nodes))));
        return name;
    }

    private string NameOfVariable(List<TexNode> nodes, Location place)
    {
        if (_glossary.Notation.TryGetValue(TexNode.KeyOf(nodes), out var meaning))
            return meaning.Text;
        var name = SymbolSplitter.Spelt(nodes);
        return _glossary.Has(name) ? name
            : nodes is [{ Kind: TexKind.Letter }] or [{ Kind: TexKind.Letter }, { Kind: TexKind.Below }] && name.All(char.IsLetterOrDigit)
                ? new[]
                {
                    SymbolSplitter.Spelt(nodes, "_"),
                    name.StartsWith("var", StringComparison.Ordinal) ? name[3..] : name,
                }.FirstOrDefault(_glossary.Has)
                    ?? name
            : throw LatexErrors.Unreadable(
                nodes.Count > 0 ? TexNode.Span(nodes) : place,
                "a variable is needed here",
                LatexErrors.WritePlainly
            );
    }

    private Reading Differentiated(Reading value, List<(string Variable, int Order)> steps, Location place) =>
        Call(
            "diff",
            place,
            [value, .. steps.Select(step => new Reading(step.Order == 1 ? step.Variable : $"{step.Variable}, {step.Order}"))]
        );

    /// <summary>The derivative that a fraction stands for, or null if it is a quotient.</summary>
    private Reading? Derivative(List<TexNode> above, List<TexNode> below, Location place)
    {
        if (above is not [var d, ..] || !IsD(d) || below is not [var first, _, ..] || !IsD(first))
            return null;
        var body = above.Skip(1).ToList();
        var order = body is [{ Kind: TexKind.Above } power, ..] ? OrderOf(power) : 1;
        body.RemoveRange(0, body is [{ Kind: TexKind.Above }, ..] ? 1 : 0);
        var steps = TexNode
            .Split(below.Skip(1), node => IsD(node) && node.Text == first.Text)
            .ConvertAll(own =>
                own switch
                {
                    [.., { Kind: TexKind.Above } last] => (Nodes: own.GetRange(0, own.Count - 1), Order: OrderOf(last)),
                    [{ Kind: TexKind.Above } lead, ..] => (Nodes: own.GetRange(1, own.Count - 1), Order: OrderOf(lead)),
                    _ => (Nodes: own, Order: 1),
                }
            );
        var names = steps.ConvertAll(step => SoleName(step.Nodes, place));
        var fits = steps.TrueForAll(step => step.Order > 0) && steps.Sum(step => step.Order) == order;
        if (!fits || names.Contains(null) || body.Exists(EndsTerm) || body is [{ Kind: TexKind.Below }, ..])
        {
            if (d.Kind == TexKind.Letter && !d.IsUpright && (fits || MayBeName(d)))
                return null;

            // An unknown symbol below the line is the likeliest cause, and reading it says so.
            steps.ForEach(step => Whole(step.Nodes, place));
            throw LatexErrors.Unreadable(
                place,
                fits ? "it is not a derivative of one term in a variable" : "its orders do not add up",
                LatexErrors.WritePlainly
            );
        }

        var value = body.Count > 0 ? Bare(Whole(body, place)) : Operand(place);

        // Papers write dI(T)/dt, and dTC/dQ (Q^*), for the derivative's value at a point.
        var used = value.Names();
        var isAtPoint =
            names.Exists(name =>
                _glossary.Model.Find(name!) is null
                    ? _glossary.Variables.Contains(name!) && !used.Contains(name!)
                    : used.Contains("optimal") && _glossary.Decisions.Contains(name)
            )
            || (
                body.Count > 0
                && Current is { Kind: TexKind.Brackets, Text: "()" } next
                && !next.Inner.Exists(node => EndsTerm(node) || node.Is("/") || node.Kind == TexKind.Command)
            );
        if (isAtPoint)
            throw LatexErrors.Ambiguous(
                place,
                ["the derivative as it is written", "its value at a point"],
                @"Write \left. f \right|_{x = a} for a value."
            );
        return Differentiated(value, [.. names.Zip(steps, (name, step) => (name!, step.Order))], place);

        static int OrderOf(TexNode power) => power.Inner is [{ Kind: TexKind.Number, Text: [var digit] }] ? digit - '0' : 0;
    }

    private string? SoleName(List<TexNode> nodes, Location place)
    {
        try
        {
            return Whole(nodes, place).Text is var name && _glossary.Has(name) ? name : null;
        }
        catch (DiagnosticException) when (nodes is not [{ IsSymbol: true }])
        {
            return null;
        }
    }

    /// <summary>What <c>\frac{d}{dx}</c> acts on.</summary>
    private Reading Operand(Location operation)
    {
        var start = _position;
        var operand = Product(out var count);
        return count <= 1
            ? Bare(operand)
            : throw LatexErrors.Ambiguous(
                operation.To(From(start)),
                [$"the derivative of {operand}", "that of its first factor alone"],
                LatexErrors.AddBrackets
            );
    }

    /// <summary><c>dTC/dQ</c> and <c>\partial^2 TC/\partial Q^2</c>.</summary>
    private Reading? SlashedDerivative()
    {
        if (!IsD(Current) || MayBeName(Current))
            return null;
        var term = _nodes.Skip(_position).TakeWhile(node => !EndsTerm(node) && !node.Is("|") && !node.Is(@"\cdot")).ToList();
        var slash = term.FindIndex(node => node.Is("/"));
        if (slash < 0)
            return null;
        var start = _position;
        _position += term.Count;
        var derivative = Derivative(term.GetRange(0, slash), [.. term.Skip(slash + 1)], TexNode.Span(term));
        _position = derivative is null ? start : _position;
        return derivative;
    }

    private (TexNode Below, TexNode Above) Ends(TexNode sign) =>
        Accept(TexKind.Below) is { } below && Accept(TexKind.Above) is { } above
            ? (below, above)
            : throw LatexErrors.Unreadable(sign.Location, "it needs both of its ends", "Write them as a subscript and a superscript.");

    private Reading Integral(TexNode sign)
    {
        var (below, above) = Ends(sign);
        var differentials = Differentials(sign);
        for (var (at, open) = (_position, 1); at < _nodes.Count && differentials.Count > 0; at++)
        {
            open += _nodes[at].Is(@"\int") ? 1 : 0;
            if (!differentials.TryGetValue(at, out var letters) || --open > 0)
                continue;
            var variable = Variable(letters, sign.Location);
            var integrand = _nodes.GetRange(_position, Math.Max(at - _position - (_nodes[at - 1].Is(@"\cdot") ? 1 : 0), 0));
            _position = at + 1 + letters.Count;
            if (integrand.Count == 0 && AtFactor)
                throw LatexErrors.Ambiguous(
                    sign.Location.To(Current.Location),
                    ["the integral of 1", "that of what follows"],
                    "Put the differential last."
                );
            var value = integrand.Count == 0 ? new("1") : Bare(Whole(integrand, sign.Location.To(_nodes[at].Location), variable));
            return Call("integral", sign.Location, value, new(variable), Inside(below), Inside(above));
        }

        throw LatexErrors.Unreadable(sign.Location, "no differential ends it", @"End the integrand with \,dt.");
    }

    /// <summary>The differentials from here to the next relation, by their indices. If d is a name, some may only look like one.</summary>
    private Dictionary<int, List<TexNode>> Differentials(TexNode sign)
    {
        var stretch = Enumerable.Range(_position, _nodes.Count - _position).TakeWhile(at => !_nodes[at].IsRelation).ToList();
        var (found, integrals) = (stretch.FindAll(at => DifferentialAt(at) is not null), 1 + stretch.Count(at => _nodes[at].Is(@"\int")));
        if (found.Count > integrals && found.Exists(at => _nodes[at].IsUpright))
            found.RemoveAll(at => MayBeName(_nodes[at]));
        if (found.Count > integrals)
            found.RemoveAll(at =>
                MayBeName(_nodes[at])
                && _glossary.Find(SymbolSplitter.Spelt(DifferentialAt(at)!))?.Statement is ParameterSyntax or DefinitionSyntax
            );
        return found.Count <= integrals
            ? found.ToDictionary(at => at, at => DifferentialAt(at)!)
            : throw LatexErrors.Ambiguous(
                sign.Location.To(_nodes[found[^1] + 1].Location),
                found.Select(at => $"an integral in {SymbolSplitter.Spelt(DifferentialAt(at)!)}"),
                @"Write the differential with \mathrm{d}."
            );
    }

    /// <summary>The variable after a d that ends an integrand.</summary>
    private List<TexNode>? DifferentialAt(int at)
    {
        if (_nodes[at] is not { Kind: TexKind.Letter, Text: "d" } d || _nodes.ElementAtOrDefault(at + 1)?.IsSymbol != true)
            return null;
        var letters = _nodes.GetRange(at + 1, _nodes.ElementAtOrDefault(at + 2)?.Kind == TexKind.Below ? 2 : 1);
        var next = _nodes.ElementAtOrDefault(at + 1 + letters.Count);
        var isLast = next is null || next.Kind is TexKind.Sign || next.IsSpaced || EndsTerm(next) || IsD(next);
        return isLast || (!MayBeName(d) && !next!.IsSymbol && next.Kind != TexKind.Brackets) || d.IsUpright ? letters : null;
    }

    private Reading Series(TexNode sign)
    {
        if (Current.Kind == TexKind.Below && TexNode.Split(Current.Inner, node => node.Is(@"\in")) is [var member, var set])
        {
            var (name, members) = (Variable(member, sign.Location), Whole(set, _nodes[_position++].Location));
            return new($"{sign.Text[1..]}({Scope(sign, name)} for {name} in {members})");
        }

        var (below, above) = Ends(sign);
        if (TexNode.Split(below.Inner, node => node.Is("=")) is not [var letters, var from])
            throw LatexErrors.Unreadable(below.Location, "it names no index", "Write it as i = 1.");
        var index = Variable(letters, below.Location);
        return Call(sign.Text[1..], sign.Location, Scope(sign, index), new(index), Whole(from, below.Location), Inside(above));
    }

    private Reading Limit(TexNode sign)
    {
        if (Accept(TexKind.Below) is not { } below || TexNode.Split(below.Inner, node => node.Is(@"\to")) is not [var letters, var point])
            throw LatexErrors.Unreadable(sign.Location, "it does not say what tends to what", @"Write \lim_{x \to 0}.");

        // A limit is taken from the side that the assumptions allow.
        if (point is [_, .., { Key: "^+" or "^-" }])
            point.RemoveAt(point.Count - 1);
        var variable = Variable(letters, below.Location);
        return Call("limit", sign.Location, Scope(sign, variable), new(variable), Whole(point, below.Location));
    }

    /// <summary>The term after a sum or a limit.</summary>
    private Reading Scope(TexNode sign, string variable)
    {
        var outer = _glossary;
        _glossary = _glossary.With([variable]);
        var term = Signed(() => Product(out _));
        _glossary = outer;

        // A later term cannot use a variable that is declared nowhere, but it can use one of the model's.
        var next = _nodes.ElementAtOrDefault(_position + 1);
        return (Current.Is("+") || Current.Is("-")) && _glossary.Has(variable) && next?.Is(sign.Text) == false
            ? throw LatexErrors.Ambiguous(
                sign.Location.To(next.Location),
                [$"acting on {term} alone", "acting on the whole sum"],
                LatexErrors.AddBrackets
            )
            : Bare(term);
    }

    private int? EvaluationBarAhead()
    {
        var at = _position;
        while (at < _nodes.Count && !EndsTerm(_nodes[at]) && !IsEvaluationBar(at))
            at++;
        return at > _position && IsEvaluationBar(at) ? at : null;
    }

    /// <summary>A formula at the values below a bar or a bracket, or its rise from those to the values above.</summary>
    private Reading Evaluated(List<TexNode> body, Location place, bool isBracketed)
    {
        var (below, above) = (_nodes[_position++], Accept(TexKind.Above));
        var from = Assignments(below, above is null ? null : () => UnknownIn(body, place));
        var value = Whole(body, place, from.Select(own => own.Name));
        if (!isBracketed && value.Binding == Binding.Product && body is not [{ Text: @"\frac" }] and not [{ Kind: TexKind.Number }, _])
            throw LatexErrors.Ambiguous(place, [$"{value} at those values", "only its last factor at them"], LatexErrors.MarkEvaluated);
        if (above is null)
            return At(from);
        var to = Assignments(above, () => from[0].Name);
        return to.Select(own => own.Name).SequenceEqual(from.Select(own => own.Name))
            ? new($"({At(to)} - {At(from)})")
            : throw LatexErrors.Unreadable(above.Location, "the two ends name different variables", "Name the same in both.");

        Reading At(List<(string Name, Reading Value)> point) =>
            point is [var (name, end)] && end.Text is "inf" or "-inf"
                ? Call("limit", place, Bare(value), new(name), end)
                : Call("subs", place, [Bare(value), .. point.Select(own => new Reading($"{own.Name} = {own.Value}"))]);
    }

    private List<(string Name, Reading Value)> Assignments(TexNode script, Func<string>? unnamed) =>
        TexNode
            .Split(script.Inner, IsComma)
            .ConvertAll(part =>
                TexNode.Split(part, node => node.Is("=")) switch
                {
                    [var letters, var value] => (Variable(letters, script.Location), Whole(value, script.Location)),
                    [var value] when unnamed is not null => (unnamed(), Whole(value, script.Location)),
                    _ => throw LatexErrors.Unreadable(script.Location, "it names no variable", "Write it as x = a."),
                }
            );

    /// <summary>The variable of <c>[F]_0^T</c>, which is the one letter in it that is no name.</summary>
    private string UnknownIn(List<TexNode> body, Location place)
    {
        try
        {
            Whole(body, place);
        }
        catch (DiagnosticException error) when (error.Diagnostic.Kind == LatexErrors.UnknownSymbol)
        {
            return Variable(TexParser.Parse(error.Diagnostic.Location), place);
        }

        throw LatexErrors.Unreadable(place, "it is not clear which variable takes the two values", "Write the lower one as x = a.");
    }
}
