namespace ImperfectEpq.Language;

/// <summary>The stated limits on input, each well above real use. Past one, the user gets a located refusal.</summary>
internal static class Limits
{
    /// <summary>Characters in a model file.</summary>
    public const int FileLength = 4_000_000;

    /// <summary>Brackets, signs, powers and conditions inside one another. This many fit a 1 MB stack with room to spare.</summary>
    public const int NestingDepth = 200;

    /// <summary>Branches of an <c>else if</c> chain, with those of the chains around it.</summary>
    public const int Branches = 500;

    /// <summary>Characters in a number.</summary>
    public const int NumberLength = 400;

    /// <summary>The size of the exponent in a number such as <c>1e-300</c>.</summary>
    public const int DecimalExponent = 400;

    /// <summary>Characters in a formula in LaTeX.</summary>
    public const int LatexLength = 20_000;

    /// <summary>Braces, brackets and operators inside one another in LaTeX, where each takes several calls to read.</summary>
    public const int LatexDepth = 50;

    /// <summary>Files in a chain of imports, and models in a chain of <c>extends</c>.</summary>
    public const int ChainLength = 100;

    /// <summary>Definitions in a chain in which each uses the next.</summary>
    public const int DefinitionDepth = 5_000;

    /// <summary>The size of a number written as an exponent.</summary>
    public const int Exponent = 1_000_000;

    /// <summary>The order of a derivative or a series.</summary>
    public const int Order = Algebra.Series.MaxOrder;

    /// <summary>Decisions in a model.</summary>
    public const int Decisions = 64;

    /// <summary>Smooth pieces of a model, as its conditions on decisions part it.</summary>
    public const int Regimes = 1024;

    /// <summary>Distinct comparisons that depend on decisions.</summary>
    public const int Switches = 1024;

    /// <summary>Statements in a generated method. Each may declare a local, and .NET allows 65,535 of those.</summary>
    public const int Statements = 60_000;

    /// <summary>Steps of algebra to bind a model, and again to compile it.</summary>
    public const long ModelWork = 20_000_000;
}
