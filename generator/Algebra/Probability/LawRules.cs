namespace ImperfectEpq.Algebra;

/// <summary>How a law's arguments are written.</summary>
internal enum LawForm
{
    /// <summary>One number for each parameter.</summary>
    Numbers,

    /// <summary>Numbers for the parameters, as many times over as are wanted.</summary>
    List,

    /// <summary>Another law, and two ends.</summary>
    OfLaw,

    /// <summary>A formula, its variable, and two ends.</summary>
    OfFormula,
}

/// <summary>What a law is made from: its numbers, which include a density's formula, and what is known of them.</summary>
internal sealed record LawArguments(IReadOnlyList<Expr> Numbers, Facts Facts)
{
    /// <summary>The law that is truncated.</summary>
    public Distribution? Inner { get; init; }

    /// <summary>The variable of a density.</summary>
    public Symbol? Variable { get; init; }

    public Expr this[int i] => Numbers[i];
}

/// <summary>A law's name, its parameters, and how to make the record that holds its rules.</summary>
internal sealed record LawRules(string Name, string[] Parameters, Func<LawArguments, Distribution> Make, LawForm Form = LawForm.Numbers)
{
    public static IReadOnlyList<LawRules> All { get; } =
    [
        new("Uniform", ["lo", "hi"], a => new UniformLaw(a[0], a[1])),
        new("Triangular", ["lo", "mode", "hi"], a => new TriangularLaw(a[0], a[1], a[2])),
        new("Beta", ["a", "b"], a => new BetaLaw(a[0], a[1])),
        new("Normal", ["mean", "sd"], a => new NormalLaw(a[0], a[1])),
        new("LogNormal", ["mu", "sigma"], a => new LogNormalLaw(a[0], a[1])),
        new("Exponential", ["rate"], a => new ExponentialLaw(a[0])),
        new("Gamma", ["shape", "scale"], a => new GammaLaw(a[0], a[1])),
        new("Weibull", ["shape", "scale"], a => new WeibullLaw(a[0], a[1])),
        new("Poisson", ["mean"], a => new PoissonLaw(a[0])),
        new("Binomial", ["n", "p"], a => new BinomialLaw(a[0], a[1])),
        new("Geometric", ["p"], a => new GeometricLaw(a[0])),
        new("Discrete", ["v", "p"], a => new DiscreteLaw(a.Numbers), LawForm.List),
        new("Truncated", ["law", "lo", "hi"], a => new TruncatedLaw(a.Inner!, a[0], a[1], a.Facts), LawForm.OfLaw),
        new("Density", ["f", "x", "lo", "hi"], a => new DensityLaw(a[0], a.Variable!, a[1], a[2], a.Facts), LawForm.OfFormula),
        new("Moments", ["m"], a => new MomentsLaw(a.Numbers), LawForm.List),
    ];

    /// <summary>A call with the parameters' names, for messages.</summary>
    public string Usage => $"{Name}({string.Join(", ", Form == LawForm.List ? [.. Numbered("1"), .. Numbered("2"), "..."] : Parameters)})";

    public bool Takes(int count) => Form == LawForm.List ? count > 0 && count % Parameters.Length == 0 : count == Parameters.Length;

    public Distribution Create(LawArguments arguments) =>
        Make(arguments) with
        {
            Symbols =
            [
                .. arguments.Numbers.SelectMany(number => number.Symbols).Where(symbol => symbol != arguments.Variable),
                .. arguments.Inner?.Symbols ?? [],
            ],
        };

    private IEnumerable<string> Numbered(string number) => Parameters.Select(name => name + number);
}
