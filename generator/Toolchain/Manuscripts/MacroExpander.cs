using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Gives a manuscript's tokens with its files included and its simple macros expanded. It runs no TeX.</summary>
/// <param name="files">The manuscript.</param>
/// <param name="skip">Hears of an included file that is not read, and why.</param>
internal sealed class MacroExpander(TexFiles files, Action<Location, string> skip)
{
    private const int MostExpandedTokens = 2_000_000;

    // A paper may restyle these, but they go on meaning what they did.
    private static readonly HashSet<string> Structure =
    [
        .. @"\begin \end \section \subsection \chapter \appendix \caption \label \tag \nonumber \input \[ \] \\ \frac \sqrt".Split(' '),
    ];

    private readonly Dictionary<string, Macro> _macros = [];
    private long _expanded;

    /// <summary>What has not been expanded yet.</summary>
    public TexStream Input { get; } = new(files.ReadMain());

    public List<TexToken>? BodyOf(string command) => _macros.GetValueOrDefault(command)?.Body;

    public void Define(string command, string body) => _macros[command] = new(TexStream.Of(body));

    /// <summary>The next token that is no macro and no definition, or null at the end.</summary>
    public TexToken? Next()
    {
        while (!Input.AtEnd)
        {
            var token = Input.Take();
            if (!token.IsCommand)
                return token;
            if (_macros.TryGetValue(token.Text, out var macro) && macro.IsPrimitive)
                return token with { Text = macro.Body[0].Text };
            if (macro is not null)
                Expand(macro, token);
            else if (!Obeys(token))
                return token;
        }

        return null;
    }

    private void Expand(Macro macro, TexToken call)
    {
        var arguments = Enumerable
            .Range(0, macro.Arguments)
            .Select(i => i == 0 && macro.Default is { } usual ? Input.Optional() ?? usual : Input.Argument())
            .ToList();
        List<TexToken> tokens = [];
        for (var i = 0; i < macro.Body.Count && _expanded + tokens.Count <= MostExpandedTokens; i++)
        {
            var next = i + 1 < macro.Body.Count ? macro.Body[i + 1].Text[0] - '1' : -1;
            var isArgument = macro.Body[i].Text == "#" && next >= 0 && next < arguments.Count;
            tokens.AddRange(isArgument ? arguments[next] : [macro.Body[i] with { Location = call.Location }]);
            i += isArgument ? 1 : 0;
        }

        if ((_expanded += 1 + tokens.Count + arguments.Sum(argument => argument.Count)) > MostExpandedTokens)
        {
            var cause = $"its macros expand to more than {MostExpandedTokens} tokens";
            throw new DiagnosticException(
                LatexErrors.ManuscriptTooLarge.At(call.Location, cause, $"See whether {UserText.Excerpt(call.Text)} uses itself.")
            );
        }

        Input.Push(tokens);
    }

    private bool Obeys(TexToken command)
    {
        switch (command.Text[1..])
        {
            case "newcommand" or "renewcommand" or "providecommand" or "DeclareRobustCommand":
                Input.Accept("*");
                var (name, macro) = (Input.Word(), Definition());
                if (command.Text != @"\providecommand" || !_macros.ContainsKey(name))
                    Learn(name, macro);
                return true;
            case "newenvironment" or "renewenvironment":
                var environment = Input.Word();
                (_macros[$"begin {environment}"], _macros[$"end {environment}"]) = (Definition(), new(Input.Argument()));
                return true;
            case "DeclareMathOperator":
                Input.Accept("*");
                Learn(Input.Word(), new([.. TexStream.Of(@"\operatorname{"), .. Input.Argument(), .. TexStream.Of("}")]));
                return true;
            case "def" or "gdef":
                var (defined, pattern, body) = (Input.Word(), TexStream.Text(Input.Until("{")), Input.Until("}"));
                if ("#1#2#3#4#5#6#7#8#9".StartsWith(pattern, StringComparison.Ordinal))
                    Learn(defined, new(body, pattern.Length / 2));
                return true;
            case "let":
                var (alias, _, meaning) = (Input.Word(), Input.Accept("="), Input.Argument());
                if (meaning is [var only])
                    Learn(alias, _macros.GetValueOrDefault(only.Text) ?? new(meaning) { IsPrimitive = true });
                return true;
            case "input" or "include":
                var file = TexStream.Text(Input.Accept("{") ? Input.Until("}") : Input.Until(" "));
                var (tokens, fault) = files.Include(file, command.Location);
                Input.Push(tokens);
                if (fault is not null)
                    skip(command.Location, $"The file '{UserText.Excerpt(file)}' is not included: {fault}. Later numbers may be wrong.");
                return true;
            case "iffalse":
                SkipConditional();
                return true;
            case "begin" or "end":
                return OpensOwnEnvironment(command);
            default:
                return false;
        }
    }

    private Macro Definition()
    {
        var count = Input.Optional() is [{ IsDigit: true } digit] ? digit.Text[0] - '0' : 0;
        var usual = Input.Optional();
        return new(Input.Argument(), count, usual);
    }

    private void Learn(string name, Macro macro)
    {
        if (!Structure.Contains(name))
            _macros[name] = macro;
    }

    private void SkipConditional()
    {
        for (var depth = 1; depth > 0 && !Input.AtEnd;)
        {
            var text = Input.Take().Text;
            depth +=
                text == @"\fi" || (text == @"\else" && depth == 1) ? -1
                : text.StartsWith(@"\if", StringComparison.Ordinal) && text is not (@"\iff" or @"\ifthenelse") ? 1
                : 0;
        }
    }

    private bool OpensOwnEnvironment(TexToken command)
    {
        var argument = Input.Argument();
        var name = TexStream.Text(argument);
        if (_macros.TryGetValue($"{command.Text[1..]} {name}", out var macro))
        {
            Expand(macro, command);
            return true;
        }

        if (command.Text == @"\begin" && name is "comment" or "verbatim" or "verbatim*" or "lstlisting" or "minted")
        {
            while (!Input.AtEnd && !(Input.Take().Text == @"\end" && Input.Word() == name)) { }

            return true;
        }

        Input.Push([command with { Text = "{" }, .. argument, command with { Text = "}" }]);
        return false;
    }

    private sealed record Macro(List<TexToken> Body, int Arguments = 0, List<TexToken>? Default = null)
    {
        /// <summary>Whether it is another name for a command of LaTeX's, whatever that is later redefined to be.</summary>
        public bool IsPrimitive { get; init; }
    }
}
