using ImperfectEpq.Analysis;

namespace ImperfectEpq;

/// <summary>An optimum, with what interval branch and bound showed about it.</summary>
public sealed class CertifiedOptimum
{
    private readonly Certificate _certificate;

    internal CertifiedOptimum(Optimum optimum, Certificate certificate) => (Optimum, _certificate) = (optimum, certificate);

    /// <summary>The best point found, which may be better than that of a plain solve.</summary>
    public Optimum Optimum { get; }

    /// <summary>Whether no feasible point in the <see cref="Box"/> is better by over a millionth or, if infeasible, exists.</summary>
    public bool Proved => _certificate.Proved;

    /// <summary>No feasible point in the box has a better objective, proved or not. It is NaN when there is no finite bound.</summary>
    public double Bound => _certificate.Bound;

    /// <summary>How far the bound is from the optimum, as a share of it, or NaN.</summary>
    public double Gap => _certificate.Gap;

    /// <summary>The part of each decision's range that is covered. An infinite range may have been cut.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Box =>
        _certificate.Box.ToDictionary(range => range.Decision, range => (range.Lower, range.Upper));

    /// <summary>Why there is no proof, or null when there is one.</summary>
    public string? Reason => _certificate.Reason;

    /// <summary>What else a reader must know, such as each side that was cut.</summary>
    public IReadOnlyList<string> Notes => [.. _certificate.Notes];
}
