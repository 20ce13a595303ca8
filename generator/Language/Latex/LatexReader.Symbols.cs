namespace ImperfectEpq.Language;

// Names, with the stars, primes and arguments that follow them.
internal sealed partial class LatexReader
{
    private bool AtArguments => Current is { Kind: TexKind.Brackets, Text: "()" or "[]" or "⦃⦄" };

    private static bool IsStar(TexNode node) => node is { Kind: TexKind.Above, Inner: [{ Text: "*" }, ..] };

    private List<Reading> Symbols()
    {
        List<Reading> factors = [];
        foreach (var symbol in new SymbolSplitter(_nodes, _glossary).Split(_position))
        {
            _position = symbol.End;
            _glossary.Seen?.Add(new(From(symbol.Start), symbol.Meaning.Text, symbol.IsNotation));
            factors.Add(symbol.IsBuiltIn ? BuiltIn(symbol.Meaning.Text, symbol.Start) : Named(symbol.Meaning, symbol.Start));

            // A function without brackets has taken the rest of the letters.
            if (_position > symbol.End)
                break;
        }

        return factors;
    }

    /// <summary>Whether brackets follow that hold only decisions, as in <c>Q^*(m)</c>.</summary>
    private bool AtDecisions() =>
        Current is { Kind: TexKind.Brackets, Text: "()" } brackets
        && _nodes.ElementAtOrDefault(_position + 1)?.Kind != TexKind.Above
        && brackets.Inner.TrueForAll(node => node.IsSymbol || node.Kind == TexKind.Below || IsComma(node))
        && List(brackets.Inner, brackets.Location).TrueForAll(own => _glossary.Find(own.Text)?.Statement is DecisionSyntax);

    private int Primes()
    {
        var count = 0;
        while (Accept("'"))
            count++;
        return count;
    }

    private Reading Named(Reading name, int start)
    {
        if (Accept(TexKind.Below) is { } below)
            name = Member(name.Text, below);
        if (IsStar(Current))
            return Starred(name, start);
        var declaration = _glossary.Find(name.Text);
        var primes = Primes();
        if (declaration?.Statement is DecisionSyntax && AtDecisions())
            throw LatexErrors.Ambiguous(From(start).To(Current.Location), ["a product", "a function of decisions"], "Remove the brackets.");
        if (declaration is { Variables.Count: > 0 })
            return Function(name, declaration, primes, start);
        var (value, arguments) = declaration is { IsInput: false } ? Definition(name, declaration, start) : (name, []);
        if (primes == 0)
            return value;

        // With no argument, T' is as likely to be another symbol.
        var variables = arguments.Count == 0 && IsObjective(declaration) ? _glossary.DecisionsOf(declaration!) : arguments;
        return variables is [var only] && value == name
            ? Differentiated(value, [(only, primes)], From(start))
            : throw LatexErrors.Unreadable(
                From(start),
                "it is not clear what the prime stands for",
                @"Write a derivative as \frac{\partial f}{\partial x}, or give the symbol a 'notation'."
            );
    }

    /// <summary><c>D_i</c>, <c>x_{i,t-1}</c> or <c>c_{ij}</c>, for a name that is indexed by sets.</summary>
    private Reading Member(string family, TexNode below)
    {
        var parts = TexNode.Split(below.Inner, IsComma);
        if (parts is [{ Count: > 1 } letters] && letters.Count == _glossary.IndexedBy(family))
            parts = letters.ConvertAll(List<TexNode> (letter) => [letter]);
        var listed = _glossary.Model.All.Select(own => own.Statement).OfType<SetSyntax>().SelectMany(set => set.Members);
        var subscripts = parts.Select(part =>
            SymbolSplitter.Spelt(part) is var member && listed.Any(own => own.Name == member) ? member : Whole(part, below.Location).Text
        );
        return new($"{family}[{string.Join(", ", subscripts)}]");
    }

    private Reading Starred(Reading name, int start)
    {
        var star = _nodes[_position++];
        if (_glossary.Find(name.Text) is null or { Statement: ParameterSyntax or RandomSyntax })
            throw new DiagnosticException(LatexErrors.UnknownSymbol.At(From(start), UserText.Excerpt(From(start).Text), "name"));
        if (_glossary.Find(name.Text) is { IsInput: false } definition)
            name = Definition(name, definition, start).Value;
        else if (AtDecisions() && !_starIsPlain)
            throw LatexErrors.Unreadable(From(start), "it is the best value for given decisions", "State it after 'stationary'.");
        else if (AtDecisions())
            _position++;
        var value = _starIsPlain ? name : Call("optimal", star.Location, name);

        // Q^{*2} is the square of Q^*.
        return star.Inner.Count > 1 ? value.Raised(Whole([.. star.Inner.Skip(1)], star.Location)) : value;
    }

    private Reading Function(Reading name, Declaration function, int primes, int start)
    {
        var power = Power();
        var arguments =
            AtArguments ? List(Current.Inner, _nodes[_position++].Location)
            : function.Variables.All(own => _glossary.Variables.Contains(own.Name))
                ? [.. function.Variables.Select(own => new Reading(own.Name))]
            : throw LatexErrors.Unreadable(From(start), $"'{function.Name}' is a function", "Give its arguments in brackets.");
        return power(Slope(at => new($"{name}({string.Join(", ", at)})"), arguments, primes, From(start)));
    }

    /// <summary>A function at its arguments, or its derivative there.</summary>
    private Reading Slope(Func<List<Reading>, Reading> function, List<Reading> arguments, int primes, Location place)
    {
        if (primes == 0)
            return function(arguments);
        if (arguments is not [var argument])
            throw LatexErrors.Unreadable(place, "a prime needs a function of one variable", @"Write \frac{\partial f}{\partial x}.");

        // In I'(T), the formula of I may use T too, and that T is not varied.
        if (_glossary.Variables.Contains(argument.Text) && _glossary.Model.Find(argument.Text) is null)
            return Differentiated(function(arguments), [(argument.Text, primes)], place);
        var variable = _glossary.Fresh();
        return Call("subs", place, Differentiated(function([new(variable)]), [(variable, primes)], place), new($"{variable} = {argument}"));
    }

    /// <summary>The power in <c>f^2(x)</c>, as what it does to the function's value.</summary>
    private Func<Reading, Reading> Power()
    {
        if (Accept(TexKind.Above) is not { } above)
            return value => value;
        return above.Inner is [{ Kind: TexKind.Number } exponent]
            ? value => value.Raised(new(exponent.Text))
            : throw LatexErrors.Ambiguous(
                above.Location,
                ["a power", "an inverse, a derivative or a label"],
                "Put a power after the arguments."
            );
    }

    /// <summary>A definition, with the decisions that follow it as arguments. Brackets that are a factor are left unread.</summary>
    private (Reading Value, List<string> Decisions) Definition(Reading name, Declaration definition, int start)
    {
        if (Current is not { Kind: TexKind.Brackets, Text: "()" } brackets)
            return (name, []);
        var (arguments, decisions) = (List(brackets.Inner, brackets.Location), _glossary.DecisionsOf(definition));
        var place = From(start).To(brackets.Location);
        var listed = decisions.FindAll(decision => arguments.Exists(argument => _glossary.Find(argument.Text)?.Name == decision));
        var isRaised = _nodes.ElementAtOrDefault(_position + 1)?.Kind == TexKind.Above;
        if (arguments is [var factor] && listed.Count == 0 && !IsOptimal(factor))
        {
            // Brackets that a product needs are a product's, unless the name is one that papers write as a function.
            var needsBrackets = factor.Binding <= Binding.Negation || factor.Text.Contains('/') || isRaised;
            if (
                decisions.Count == 0
                    ? needsBrackets || !_glossary.Has(factor.Text)
                    : needsBrackets && !IsWrittenAsFunction(definition, start, factor)
            )
                return (name, []);
            var call = decisions is [var only] ? $"subs({name}, {only} = {factor})" : $"{name} at {factor}";
            throw LatexErrors.Ambiguous(
                place,
                [$"{name}*({factor})", call],
                @"Write \cdot for a product, or \left. f \right|_{x = a} for a value."
            );
        }

        _position++;
        if (arguments.TrueForAll(IsOptimal) && arguments.Count == decisions.Count)
            return (Call("optimal", place, name), []);
        var (values, open) = (arguments.FindAll(argument => !_glossary.Has(argument.Text)), decisions.Except(listed).ToList());
        if (values.Count == 0 && (open.Count == 0 || arguments.TrueForAll(own => _glossary.Find(own.Text) is { IsInput: true })))
            return (name, [.. arguments.Select(argument => argument.Text)]);
        return open is [var decision] && arguments.FindAll(argument => !listed.Contains(argument.Text)) is [var value]
            ? (Call("subs", place, name, new($"{decision} = {value}")), [])
            : throw LatexErrors.Unreadable(
                place,
                "it is not clear which decision takes which value",
                @"Write \left. f \right|_{x = a, y = b}."
            );
    }

    private bool IsOptimal(Reading argument) => _glossary.Decisions.Any(decision => argument.Text == $"optimal({decision})");

    private bool IsObjective(Declaration? declaration) =>
        declaration is not null && _glossary.Model.Objective?.Name.Name == declaration.Name;

    // G(m + 1) may be no product where G depends on m, where it is the objective, or where G(m) stands nearby.
    private bool IsWrittenAsFunction(Declaration definition, int start, Reading argument)
    {
        var (symbol, formula) = (TexNode.KeyOf(_nodes.GetRange(start, _position - start)), TexNode.KeyOf(_whole));
        var names = argument.Names();
        var decisions = _glossary.DecisionsOf(definition).Intersect(names).Count();
        return (decisions == 1 && names.Count == 1)
            || (IsObjective(definition) && (argument.Binding > Binding.Sum || decisions > 0))
            || _glossary.Decisions.Any(decision => formula.Contains($"{symbol}({decision})"));
    }

    private Reading BuiltIn(string name, int start)
    {
        var place = From(start);
        if (name == "e")
            return Accept(TexKind.Above) is { } exponent ? Call("exp", place, Bare(Inside(exponent))) : new(name);
        if (name == "pi")
            return new(name);
        if (name is "E" or "Var" or "Prob")
            return Statistic(name, start);
        var (below, primes) = (Accept(TexKind.Below), Primes());
        if (below is not null && name != "log")
            throw LatexErrors.Unreadable(From(start), "a subscript on this function is not read", LatexErrors.WritePlainly);
        if (name == "normcdf" && Current.Key == "^-1")
            (name, _position) = ("norminv", _position + 1);
        var power = Power();
        var hasBrackets = AtArguments;
        var arguments = hasBrackets ? List(Current.Inner, _nodes[_position++].Location) : [BareArgument(name, start)];
        if (hasBrackets && name is "ln" or "log" && Current.Kind == TexKind.Above && !Current.Key.EndsWith("+", StringComparison.Ordinal))
        {
            var raised = Inside(_nodes[_position++]).At(Binding.Atom);
            string[] readings = [$"{name}({arguments[0]})^{raised}", $"{name}(({arguments[0]})^{raised})"];
            throw LatexErrors.Ambiguous(From(start), readings, LatexErrors.AddBrackets);
        }

        var value = Slope(at => Call(name, place, at), arguments, primes, From(start));
        return power(below is null ? value : value.Over(Call("ln", place, Inside(below))));
    }

    /// <summary>The argument of <c>\ln x</c>, which must be a single factor.</summary>
    private Reading BareArgument(string function, int start)
    {
        var factors = Factors();
        var isLast = Current.Kind == TexKind.Word && TexWords.Operators.Contains(Current.Text) || !(AtFactor || Current.Is("/"));
        return factors is [var only] && isLast
            ? only
            : throw LatexErrors.Ambiguous(
                From(start).To(Current.Kind == TexKind.End ? From(start) : Current.Location),
                [$"{function}({factors[0]}) and further factors", $"{function} of them all"],
                LatexErrors.AddBrackets
            );
    }

    private Reading Statistic(string name, int start)
    {
        if (Accept(TexKind.Below) is { } over && Inside(over).Text is var variable)
        {
            if (!_glossary.Model.All.Where(own => own.Statement is RandomSyntax).Select(own => own.Name).SequenceEqual([variable]))
                throw LatexErrors.Unreadable(
                    From(start),
                    "a mean is taken over all random variables",
                    "Remove the subscript if that is meant."
                );
        }

        var power = Power();
        if (!AtArguments)
            throw LatexErrors.Unreadable(From(start), "its operand has no brackets", LatexErrors.AddBrackets);
        var brackets = _nodes[_position++];
        var (operand, given) =
            TexNode.Split(brackets.Inner, node => node.Is("|")) is [var left, var right] && right.Exists(node => node.IsRelation)
                ? (Whole(left, brackets.Location), $" when {Whole(right, brackets.Location)}")
                : (Inside(brackets), "");

        // Many papers print E(1 - p)^2 for the mean of the square, and E[X - r]^+ for the mean shortage.
        var isInDoubt = Current.Key == "^+" || (brackets.Text == "()" && operand.Binding == Binding.Sum);
        if (name == "E" && isInDoubt && Accept(TexKind.Above) is { } above)
        {
            Reading[] values = [new($"E[{operand}]"), new($"({operand})")];
            var raised = Array.ConvertAll(values, value => above.Key == "^+" ? $"max({Bare(value)}, 0)" : value.Raised(Inside(above)).Text);
            throw LatexErrors.Ambiguous(From(start), [raised[0], $"E[{raised[1]}]"], "Write E[(...)^2] or (E[...])^2.");
        }

        return power(new($"{name}[{operand}{given}]"));
    }
}
