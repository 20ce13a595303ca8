namespace ImperfectEpq.Compiler;

/// <summary>What a feature is to the formula. Each is the name of the method of the runtime's <c>BreakPoints</c> that takes it.</summary>
internal enum FeatureKind
{
    /// <summary>The argument of exp or normcdf, which matters where it changes by about one.</summary>
    Exponent,

    /// <summary>What stands under a power or a logarithm, which matters where it changes by about its own size.</summary>
    Base,
}

/// <summary>A part of a loop's body that shows where the body changes quickly.</summary>
/// <param name="Kind">What the part is.</param>
/// <param name="Program">Its value and slope, from the inputs of the body.</param>
internal sealed record Feature(FeatureKind Kind, StraightLineProgram Program);
