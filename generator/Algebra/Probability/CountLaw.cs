namespace ImperfectEpq.Algebra;

/// <summary>A law on 0, 1, 2, ... Its means of k^j * r^k come from its generating function.</summary>
internal abstract record CountLaw : Distribution
{
    public override bool IsWhole => true;

    /// <summary>The probability of a count in the support.</summary>
    public abstract Expr Mass(Expr k);

    /// <summary>The same, in the form that suits the counts up to a last one.</summary>
    public virtual Expr Mass(Expr k, Expr last) => Mass(k);

    /// <summary>E[k^degree * ratio^k], and where that exists.</summary>
    public Provided<Expr> Moment(int degree, Expr ratio)
    {
        // k^j is a sum of the falling powers k*(k - 1)*..., with Stirling's numbers as its coefficients.
        List<Rational> stirling = [1];
        for (var j = 1; j <= degree; j++)
            stirling = [.. Enumerable.Range(0, j + 1).Select(i => i * stirling.ElementAtOrDefault(i) + (i > 0 ? stirling[i - 1] : 0))];
        return new(Converges(ratio), Sum.Of(stirling.Select((count, i) => count.IsZero ? 0 : count * FallingMoment(i, ratio))));
    }

    /// <summary>That the mean of |ratio|^k times any polynomial exists.</summary>
    public virtual Expr Converges(Expr ratio) => Truth.True;

    /// <summary>The part of a moment up to the last count, for a ratio of at least 0; null if it is best summed.</summary>
    public virtual Expr? UpTo(Expr last, int degree, Expr ratio) => null;

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) => new CountMeans(this, x).Of(value, facts);

    protected override Expr Moment(int k) => Moment(k, 1).Result;

    /// <summary>E[k*(k - 1)*...*(k - order + 1) * ratio^k].</summary>
    protected abstract Expr FallingMoment(int order, Expr ratio);

    /// <summary>ratio - 1, which for an exponential is written so that it keeps its digits.</summary>
    protected static Expr Excess(Expr ratio) =>
        ratio is Call { Function: Function.Exp } call ? call.Argument * Call.ExpTail(1, call.Argument) : ratio - 1;
}
