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
}
