using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>A short model with checks, to start from.</summary>
internal static class Starter
{
    private const string Extension = ".epq";

    public static void Write(string written, Destination destination)
    {
        var stem = written.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? written[..^Extension.Length] : written;
        var name =
            ModelName(Path.GetFileName(stem))
            ?? throw new ModelException($"'{written}' gives no name for a model. Start it with a letter.");
        if (Path.Exists(destination.Path))
            throw new ModelException($"'{destination.Path}' already exists. Choose another name.");
        destination.Write(writer => writer.Write(Text(name).ReplaceLineEndings("\n") + "\n"), []);
    }

    /// <summary>"my-model" gives MyModel. No word of the language has a capital, so the name is never one of them.</summary>
    private static string? ModelName(string stem)
    {
        var words = string.Concat(Names.Plain(stem).Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var name = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        return name.Length > 0 && Names.LetterWidth(name, 0) > 0 ? name : null;
    }

    private static string Text(string name) =>
        $"""
            model {name} "Lot size when some of each lot is defective"

            # Inputs and their defaults. Change one for a run with --set K=400.
            param D = 1000    "demand rate"
            param P = 4000    "production rate"
            param K = 100     "setup cost"
            param h = 2       "holding cost per item and unit of time"
            param c = 5       "production cost per item"
            param beta = 0.1  "largest defective fraction"
            assume D, P, K, h > 0, c >= 0, 0 <= beta < 1

            decide Q in (0, inf)         "lot size"
            random p ~ Uniform(0, beta)  "defective fraction, scrapped as it is made"

            # State one cycle. Means, derivatives and the search are worked out for you.
            T = (1 - p)*Q/D               "cycle length"
            peak = ((1 - p)*P - D)*Q/P    "stock when production ends"
            TC = K + c*Q + h*peak*T/2     "cost per cycle"

            minimize cost = E[TC]/E[T]             "expected cost per unit of time"
            require noShortage: (1 - beta)*P >= D  "good items keep up with demand"

            output runTime = Q/P  "production run time"
            plot "Stock": min(((1 - p)*P - D)*t, D*(T - t)) for t in [0, T]

            # What a paper would print about this model. Break a line, and 'epq check' tells you how it is wrong.
            check {name}

            claim "mean cycle": E[T] = (1 - beta/2)*Q/D
            claim "convexity": convex(cost)
            claim "best lot": stationary Q = sqrt(2*K*D/(h*(1 - beta + beta^2/3 - (1 - beta/2)*D/P)))
            example "defaults": Q = 387.5, cost = 5806.4
            """;
}
